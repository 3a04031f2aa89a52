//! Finds out whether the environment can always keep its assumptions. If it can, the system gains
//! nothing by breaking a guarantee, so that safety guarantees can be plain rules.

use crate::bdd::{Bdd, Group, Ops, Slot};
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::lower::lower;
use crate::model::logic::{Atom, Logic, Shape};
use crate::model::{Model, When};
use sepgrk_oracle::Player::{Environment, System};

const BOTH: [Group; 2] = [Group::Input, Group::Output];

pub(super) fn are_settled_at_start(model: &Model, goals: &[(Formula, Origin)]) -> bool {
    let mut rules = model.rules.iter().filter(|rule| rule.player == Environment);
    goals.is_empty() && rules.all(|rule| rule.when == When::Initially)
}

/// Whether, after any legal moves of its own and any outputs, the environment can keep its rules
/// in the model and meet these goals. It may say no where the proof is hard.
pub(super) fn can_be_kept(
    model: &mut Model,
    goals: &[(Formula, Origin)],
    skips_first_step: bool,
) -> Result<bool> {
    let stronger = goals.iter().map(|&(goal, _)| recurrences_implying(&model.logic, goal));
    let Some(stronger) = stronger.collect::<Option<Vec<_>>>() else { return Ok(false) };

    let guarantees = Vec::from_iter(model.rules.extract_if(.., |rule| rule.player == System));
    let as_goal = |goal| (goal, Origin::default());
    model.goals[System as usize] = stronger.into_iter().flatten().map(as_goal).collect();
    let assumptions = lower(model);
    model.goals[System as usize].clear();
    model.rules.extend(guarantees);

    let (assumptions, budget) = (assumptions?.game, model.tuning.language.assumption_steps);
    let ops = Ops::of(&assumptions, &Job::default());
    let answer = ops.attempt(budget, |ops| is_never_doomed(ops, &assumptions, skips_first_step));
    log::info!("whether the environment can always keep its assumptions: {answer:?}");
    Ok(answer == Some(true))
}

/// `GF` atoms that together imply a goal.
fn recurrences_implying(logic: &Logic, goal: Formula) -> Option<Vec<Formula>> {
    let are_recurrences = |way: Formula| {
        let conjuncts = logic.conjuncts(way);
        let is_recurrence = |&part: &Formula| matches!(logic.as_atom(part), Some(Atom::Recurs(_)));
        conjuncts.iter().all(is_recurrence).then_some(conjuncts)
    };
    match logic.shape(goal) {
        Shape::And(..) if goal.is_negated() => {
            logic.conjuncts(!goal).into_iter().find_map(|way| are_recurrences(!way))
        }
        _ => are_recurrences(goal),
    }
}

/// The system's only rules in the spec are those of the monitors.
fn is_never_doomed(ops: &Ops, game: &Game, skips_first_step: bool) -> bool {
    let [moves, answers] = PLAYERS.map(|player| ops.rules(&game.side(player).safety));
    let after = |pairs: &Bdd| {
        let next = ops.and_exists(&ops.and(pairs, &moves), &answers, &BOTH, Slot::Now);
        ops.space.rename(next, &BOTH, Slot::Next, Slot::Now)
    };
    let forces = |goal: &Bdd| {
        let missed = ops.space.primed(goal, &BOTH).not();
        let escapes = ops.and_exists(&answers, &missed, &[Group::Output], Slot::Next);
        ops.and_exists(&moves, &escapes.not(), &[Group::Input], Slot::Next)
    };
    let closure = |mut set: Bdd, step: &dyn Fn(&Bdd) -> Bdd| loop {
        let new = ops.minus(&step(&set), &set);
        if new.is_false() {
            return set;
        }
        set = ops.or(&set, &new);
    };
    let first = ops.rules(PLAYERS.iter().flat_map(|&player| &game.side(player).initial));
    let reachable = closure(if skips_first_step { after(&first) } else { first }, &after);
    let covers = |set: Bdd| ops.minus(&reachable, &set).is_false();
    covers(forces(&ops.constant(true)))
        && game.condition.atoms.iter().all(|goal| {
            covers(closure(ops.term(goal.term()), &|set| ops.and(&forces(set), &reachable)))
        })
}
