//! A trigger waits for the shortest match of its cause, then for that of its effect, and starts
//! over. It is met unless it waits for an effect forever.

use super::Expansion;
use super::types::Type;
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::game::{Role, Values};
use crate::input::descend;
use crate::model::When;
use crate::model::value::Typed;
use crate::spectra::declarations::{Definition, Statement, name_of};
use crate::spectra::derivatives::{Regexp, Regexps};
use crate::spectra::scope::Space;
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Id, Op};
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::System;

struct Automaton {
    regexps: Regexps,
    tests: IndexSet<Formula>,
    /// What is left to match, and whether no effect is owed.
    states: IndexSet<(Regexp, bool)>,
    /// For each state, the guard of the way to each successor.
    edges: Vec<IndexMap<usize, Formula>>,
}

impl<'a> Expansion<'_, 'a> {
    pub(super) fn trigger(
        &mut self,
        statement: &Statement<'a>,
        written: [Id; 2],
        origin: Origin,
    ) -> Result<()> {
        let (tests, states, edges) = Default::default();
        let mut automaton = Automaton { regexps: Regexps::new(), tests, states, edges };
        let cause = self.regexp(written[0], &mut automaton)?;
        let effect = self.regexp(written[1], &mut automaton)?;
        if automaton.regexps.matches_empty(effect) {
            return Ok(());
        }
        self.explore(&mut automaton, [cause, effect], statement.span)?;
        let name = self.fresh_name(statement.name.map_or("trigger", name_of), "state");
        let kind = Type::of(Values::Range { min: 0, max: automaton.states.len() as i64 - 1 });
        let value = self.declare(&name, &kind, (System, Role::Auxiliary), statement.span)?;
        let (variable, logic) = (Typed { value, span: statement.span }, &mut self.model.logic);
        let (now, numbers) = (variable.integer()?, 0..automaton.states.len() as i128);
        let is_in = Vec::from_iter(
            numbers.map(|number| now.compare(Comparison::Equal, &number.into(), logic)),
        );
        let (mut steps, mut is_met) = (Formula::FALSE, Formula::FALSE);
        for (from, edges) in automaton.edges.iter().enumerate() {
            for (&to, &guard) in edges {
                let arrives = logic.next(is_in[to]);
                let step = logic.all([is_in[from], guard, arrives]);
                steps = logic.or(steps, step);
            }
            is_met = if automaton.states[from].1 { logic.or(is_met, is_in[from]) } else { is_met };
        }
        let added = Origin { is_added: true, ..origin.clone() };
        self.model.rule(System, When::Initially, is_in[0], added.clone());
        self.model.rule(System, When::Transition, steps, added);
        self.model.goal(statement.player, is_met, origin);
        Ok(())
    }

    fn explore(
        &mut self,
        automaton: &mut Automaton,
        [cause, effect]: [Regexp; 2],
        span: Span,
    ) -> Result<()> {
        let Automaton { regexps, tests, states, edges } = automaton;
        let is_caused_at_once = regexps.matches_empty(cause);
        let start = (if is_caused_at_once { effect } else { cause }, true);
        states.insert(start);
        while let Some(&(left, is_met)) = states.get_index(edges.len()) {
            let awaits_cause = is_met && !is_caused_at_once;
            let mut successors = IndexMap::new();
            let mut cases = vec![(FxHashMap::default(), Formula::TRUE)];
            while let Some((outcomes, guard)) = cases.pop() {
                self.model.spend(outcomes.len() + std::mem::take(&mut regexps.work), span)?;
                let logic = &mut self.model.logic;
                let state = match regexps.derive(left, &outcomes) {
                    Ok(rest) if !regexps.matches_empty(rest) => (rest, awaits_cause),
                    Ok(_) if awaits_cause => (effect, false),
                    Ok(_) => start,
                    Err(test) => {
                        for outcome in [false, true] {
                            let mut outcomes = outcomes.clone();
                            outcomes.insert(test, outcome);
                            cases.push((
                                outcomes,
                                logic.and(guard, tests[test].negated_if(!outcome)),
                            ));
                        }
                        continue;
                    }
                };
                let way = successors.entry(states.insert_full(state).0).or_insert(Formula::FALSE);
                *way = logic.or(*way, guard);
            }
            edges.push(successors);
        }
        Ok(())
    }

    fn regexp(&mut self, id: Id, automaton: &mut Automaton) -> Result<Regexp> {
        let expr = &self.tree[id];
        self.model.spend(1 + std::mem::take(&mut automaton.regexps.work), expr.span)?;
        match (expr.op, &expr.operands[..]) {
            (Op::Name, _) => {
                let (place, Definition::Regexp(body)) =
                    self.scope.get(Space::Regexps, expr.token)?
                else {
                    return Err(expr.span.mistyped("something else", "a regular expression"));
                };
                self.within(place, expr.token, IndexMap::new(), |this| {
                    this.regexp(*body, automaton)
                })
            }
            (Op::List, &[test]) => match self.bounded(test)? {
                Formula::FALSE => Ok(Regexp::NOTHING),
                Formula::TRUE => Ok(Regexp::ANY_STEP),
                test if self.model.logic.facts(test).depth > 0 => {
                    Err(expr.span.error("a regular expression cannot use `next`"))
                }
                test => Ok(automaton
                    .regexps
                    .step(automaton.tests.insert_full(test.plain()).0, !test.is_negated())),
            },
            (Op::Repeat, &[inner, ref counts @ ..]) => {
                let inner = descend(|| self.regexp(inner, automaton))?;
                let counts: Vec<_> =
                    counts.iter().map(|&count| self.constant(count)).try_collect()?;
                let (min, max) = (counts[0], counts[counts.len() - 1]);
                if min < 0 || min > max {
                    return Err(expr.span.error(format!("nothing repeats {min} to {max} times")));
                }
                self.model.spend(max as usize, expr.span)?;
                let regexps = &mut automaton.regexps;
                let tail = if counts.len() == 1 { regexps.star(inner) } else { Regexp::EMPTY_WORD };
                Ok((0..max).rev().fold(tail, |tail, count| {
                    let more = regexps.sequence(inner, tail);
                    if count < min { more } else { regexps.union([Regexp::EMPTY_WORD, more]) }
                }))
            }
            (op, operands) => {
                let operands: Vec<_> = descend(|| {
                    operands.iter().map(|&id| self.regexp(id, automaton)).try_collect()
                })?;
                Ok(match (op, &operands[..]) {
                    (Op::Not, &[inner]) => automaton.regexps.complement(inner),
                    (Op::Union, &[a, b]) => automaton.regexps.union([a, b]),
                    (Op::Intersection, &[a, b]) => automaton.regexps.intersection([a, b]),
                    (_, &[a, b]) => automaton.regexps.sequence(a, b),
                    _ => Regexp::EMPTY_WORD,
                })
            }
        }
    }
}
