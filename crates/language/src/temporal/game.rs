//! Makes a game of a contract.
//!
//! In a game, the first player to break a rule loses. In TLSF, a broken assumption excuses some
//! guarantees only, but also those that were broken before it. So a check becomes a rule where that
//! comes to the same. The other checks of its group share a bit that remembers a breach.

use super::assumptions::{are_settled_at_start, can_be_kept};
use super::contract::{Contract, Statement};
use super::monitors::{Check, Monitors, TooLarge};
use crate::error::{Error, Result};
use crate::game::builder::{Formula, Origin};
use crate::model::logic::Atom;
use crate::model::{Model, When};
use crate::syntax::span::Span;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player::{Environment, System};

/// The checks and goals of some statements.
#[derive(Default)]
struct Group {
    checks: Vec<(Check, Origin)>,
    goals: Vec<(Formula, Origin)>,
}

impl Group {
    fn ends_with_first_step(&self) -> bool {
        self.goals.is_empty() && self.checks.iter().all(|(check, _)| check.is_initial)
    }
}

struct Game<'g, 'a> {
    model: &'g mut Model<'a>,
    places: Vec<(Formula, Span<'a>)>,
}

/// Says whether it has made the reduction [`EarlyLoss`](crate::EarlyLoss).
pub(super) fn build<'a>(
    model: &mut Model<'a>,
    contract: Contract<'a>,
    may_reduce: bool,
) -> Result<bool> {
    let Contract { outer, strict, inner, places } = contract;
    let mut game = Game { model, places };
    let (mut initially, mut preset) = (game.group(&outer[0])?, game.group(&outer[1])?);
    let (mut assumed, mut guaranteed) = (game.group(&inner[0])?, game.group(&inner[1])?);

    game.assume(&mut initially, false);
    let mut is_reduced = false;
    let mut is_sure = |game: &mut Game, goals: &[_], is_late| -> Result<bool> {
        if are_settled_at_start(game.model, goals) {
            return Ok(true);
        }
        let is_sure = may_reduce && can_be_kept(game.model, goals, is_late)?;
        is_reduced |= is_sure;
        Ok(is_sure)
    };
    let is_preset_binding = preset.checks.is_empty() && strict[1].is_empty()
        || is_sure(&mut game, &initially.goals, false)?;
    let has_strict_rules = !strict[1].is_empty()
        && is_preset_binding
        && preset.ends_with_first_step()
        && game.add_strict_rules(&strict);
    if !has_strict_rules {
        game.spell_out(&strict, &mut preset, &mut assumed)?;
    }
    let excuses_all = !has_strict_rules && is_preset_binding && preset.ends_with_first_step();
    // `PRESET` must hold even if the first input breaks an assumption.
    let is_late = excuses_all && !preset.checks.is_empty() && game.limits_first_input(&assumed);
    game.guarantee(&mut preset, is_preset_binding, false);

    let is_assumption_binding = excuses_all || assumed.checks.is_empty();
    match is_assumption_binding {
        true => game.assume(&mut assumed, is_late),
        false => game.remember(&mut assumed, "the safety assumptions: "),
    }
    let all_assumed = [initially.goals.clone(), assumed.goals.clone()].concat();
    let is_binding = guaranteed.checks.is_empty()
        || is_assumption_binding && is_sure(&mut game, &all_assumed, is_late)?;
    game.guarantee(&mut guaranteed, is_binding, is_late);

    game.model.goals = if preset.goals.is_empty() {
        [all_assumed, guaranteed.goals]
    } else {
        let logic = &mut game.model.logic;
        let premise = logic.all(assumed.goals.iter().map(|&(goal, _)| goal));
        let excused = guaranteed
            .goals
            .into_iter()
            .map(|(goal, origin)| (logic.implies(premise, goal), origin));
        [initially.goals, preset.goals.into_iter().chain(excused).collect()]
    };
    Ok(is_reduced)
}

/// Goals that a play meets just if the formula holds in its first step.
pub(crate) fn goals_of<'a>(
    model: &mut Model<'a>,
    formula: Formula,
    origin: &Origin,
    span: Span<'a>,
) -> Result<Vec<Formula>> {
    let (mut game, mut group) = (Game { model, places: Vec::new() }, Group::default());
    game.add(formula, origin, span, &mut group)?;
    game.remember(&mut group, "");
    Ok(group.goals.into_iter().map(|(goal, _)| goal).collect())
}

impl<'a> Game<'_, 'a> {
    fn monitors(&mut self) -> Monitors<'_> {
        let steps = self.model.limit();
        Monitors::new(&mut self.model.logic, steps, self.model.tuning)
    }

    fn group(&mut self, statements: &[Statement<'a>]) -> Result<Group> {
        let mut group = Group::default();
        for statement in statements {
            let Statement { formula, is_always, .. } = *statement;
            let formula = if is_always { self.model.logic.always(formula) } else { formula };
            self.add(formula, &statement.origin, statement.span, &mut group)?;
        }
        Ok(group)
    }

    fn add(
        &mut self,
        formula: Formula,
        origin: &Origin,
        span: Span<'a>,
        group: &mut Group,
    ) -> Result<()> {
        let mut monitors = self.monitors();
        let (duties, left) = (monitors.duties(formula), monitors.steps);
        let duties = duties.map_err(|cause| self.too_large(cause, span))?;
        let spent = self.model.spend(self.model.limit() - left, span);
        spent.map_err(|_| self.too_large(TooLarge(None), span))?;
        group.checks.extend(duties.checks.into_iter().map(|check| (check, origin.clone())));
        duties.goals.into_iter().for_each(|goal| self.add_goal(goal, origin, group));
        Ok(())
    }

    /// Only an atom that is a whole goal is quoted by the text of its statement.
    fn add_goal(&mut self, goal: Formula, origin: &Origin, group: &mut Group) {
        let Model { logic, recurrences, .. } = &mut *self.model;
        for atom in Vec::from_iter(logic.atoms(goal)) {
            let atom = logic.atom(atom);
            let known = recurrences.entry(atom).or_insert(Origin { text: None, ..origin.clone() });
            if atom == goal && known.text.is_none() {
                known.clone_from(origin);
            }
        }
        group.goals.push((goal, origin.clone()));
    }

    fn too_large(&self, TooLarge(culprit): TooLarge, statement: Span<'a>) -> Error {
        let places =
            self.places.iter().filter(|place| Some(place.0) == culprit.map(Formula::plain));
        let is_outside = |span: &Span| !statement.bytes().contains(&span.bytes().start);
        let span = places.map(|place| place.1).min_by_key(is_outside).unwrap_or(statement);
        span.too_large("the automaton that follows it outgrows the limit")
    }

    /// Strict semantics is that of a game, if the formulas are a game's rules. Says if they are.
    fn add_strict_rules(&mut self, strict: &[Vec<Statement>; 2]) -> bool {
        let rules = [Environment, System].into_iter().zip(strict);
        let rules = rules.flat_map(|(player, side)| side.iter().map(move |rule| (player, rule)));
        let are_rules = rules.clone().all(|(player, rule)| {
            let facts = self.model.logic.facts(rule.formula);
            !facts.is_unbounded
                && facts.depth <= 1
                && (player == System || facts.output_step < Some(1))
        });
        for (player, rule) in rules.filter(|_| are_rules) {
            self.model.rule(player, When::Transition, rule.formula, rule.origin.clone());
        }
        are_rules
    }

    /// Strict semantics as LTL.
    fn spell_out(
        &mut self,
        [required, asserted]: &[Vec<Statement<'a>>; 2],
        preset: &mut Group,
        assumed: &mut Group,
    ) -> Result<()> {
        let is_kept = self.model.logic.all(required.iter().map(|statement| statement.formula));
        self.model.has_entangled_assumptions = !required.is_empty() && !asserted.is_empty();
        for statement in asserted {
            let formula = self.model.logic.weak_until(statement.formula, !is_kept);
            self.add(formula, &statement.origin, statement.span, preset)?;
        }
        let Group { checks, goals } = self.group(required)?;
        assumed.checks.extend(checks);
        assumed.goals.extend(goals);
        Ok(())
    }

    /// Whether the checks may forbid a first input that the rules so far allow.
    fn limits_first_input(&mut self, group: &Group) -> bool {
        let Model { logic, rules, .. } = &mut *self.model;
        let initial =
            rules.iter().filter(|rule| rule.player == Environment && rule.when != When::Transition);
        let given = FxHashSet::from_iter(initial.flat_map(|rule| logic.conjuncts(rule.formula)));
        let literals = given.iter().filter_map(|&conjunct| logic.as_literal(conjunct));
        let values =
            FxHashMap::from_iter(literals.map(|literal| (literal.index, literal.positive)));
        group.checks.iter().any(|(check, _)| {
            let facts = logic.facts(check.breach);
            facts.depth == 0 && facts.output_step < Some(0) && !given.contains(&!check.breach) && {
                let rest =
                    logic.substitute(check.breach, |gates, atom| match values.get(&atom.index) {
                        Some(&value) => value.into(),
                        None => gates.literal(atom),
                    });
                rest != Formula::FALSE
            }
        })
    }

    /// Makes the checks rules of the environment. If a check reads the output that follows its last
    /// input, the environment is left without a move after that. So it is after a wrong first
    /// input, if `is_late`.
    fn assume(&mut self, group: &mut Group, is_late: bool) {
        let mut postponed = Vec::new();
        for (check, origin) in std::mem::take(&mut group.checks) {
            let facts = self.model.logic.facts(check.breach);
            let reads_answer = facts.output_step >= Some(facts.depth as i32);
            if reads_answer && facts.depth == 1 {
                postponed.push((check, origin));
            } else if reads_answer || is_late || facts.depth == 1 {
                let mut breach = self.monitors().breach(check);
                if !reads_answer && facts.depth == 0 && !check.is_initial {
                    let next = self.model.logic.next(breach);
                    breach = self.model.logic.or(breach, next);
                }
                self.model.rule(Environment, When::Transition, !breach, origin);
            } else {
                self.model.rule(Environment, when(check), !check.breach, origin);
            }
        }
        if !postponed.is_empty() {
            let breach = self.monitors().just_held(postponed.iter().map(|(check, _)| check.breach));
            self.model.rule(Environment, When::Transition, !breach, joined("", &postponed));
        }
    }

    /// If `is_late`, no check applies before the environment has made its second move.
    fn guarantee(&mut self, group: &mut Group, is_binding: bool, is_late: bool) {
        if !is_binding {
            return self.remember(group, "the safety guarantees: ");
        }
        for (check, origin) in std::mem::take(&mut group.checks) {
            if is_late || self.model.logic.facts(check.breach).depth == 1 {
                let breach = self.monitors().breach(check);
                self.model.rule(System, When::Transition, !breach, origin);
            } else {
                self.model.rule(System, when(check), !check.breach, origin);
            }
        }
    }

    /// Turns the checks into the goal that none ever fails.
    fn remember(&mut self, group: &mut Group, heading: &str) {
        let checks = std::mem::take(&mut group.checks);
        if !checks.is_empty() {
            let is_safe = !self.monitors().broken(checks.iter().map(|&(check, _)| check));
            let goal = self.model.logic.atom(Atom::Recurs(is_safe));
            self.add_goal(goal, &joined(heading, &checks), group);
            group.goals.rotate_right(1);
        }
    }
}

fn when(check: Check) -> When {
    if check.is_initial { When::Initially } else { When::Invariant }
}

/// One origin for several checks.
fn joined(heading: &str, checks: &[(Check, Origin)]) -> Origin {
    let origins = checks.iter().map(|(_, origin)| origin);
    let mut texts = origins
        .filter_map(|origin| origin.text.as_ref())
        .dedup_by(|a, b| std::sync::Arc::ptr_eq(a, b));
    let written = checks.iter().find(|(_, origin)| !origin.is_added).unwrap_or(&checks[0]);
    Origin { text: Some(format!("{heading}{}", texts.join("; ")).into()), ..written.1.clone() }
}
