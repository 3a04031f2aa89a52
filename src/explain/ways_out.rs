//! Names the rule that forbids each output that the system would like to make.

use super::board::{Board, Step};
use super::core::minimal_core;
use super::demands::Demand;
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::game::{Comparison, Game, Node, Quote, Relation, Rule, Values, Vocabulary};
use crate::state::State;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_language::conjunction_text;
use sepgrk_oracle::Player::System;
use std::sync::Arc;

/// The most alternatives by which a set of outputs is described.
const ALTERNATIVES: usize = 3;

/// Some outputs that the system cannot take in one step, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WayOut {
    /// A condition on them, such as `door = open & floor >= 2`, or `any output`, or `any other output`.
    pub outputs: String,
    /// What they break. If there is none, the environment can make the system break a rule later.
    pub rule: Option<Quote>,
}

/// The outputs after one input. All its sets are over the outputs that have names.
pub(super) struct Choice<'a> {
    step: &'a Step<'a>,
    vocabulary: Vocabulary,
    input: Bdd,
    /// The next variables that are no such outputs.
    hidden: Bdd,
    /// What no demand is needed for: the ranges, and the monitors that we added.
    given: Bdd,
    /// The formulas of the game's [`Game::state_rules`].
    state_rules: FxHashSet<Arc<[Node]>>,
}

impl<'a> Choice<'a> {
    pub fn new(step: &'a Step<'a>, input: &State) -> Self {
        let (board, vocabulary) = (step.board, Vocabulary::of(&step.board.game));
        let (layout, side) = (board.symbolic.layout, board.game.side(System));
        let named = vocabulary.of_player(System).flat_map(|word| &vocabulary.0[word].signal.bits);
        let named = named.map(|bit| layout.inputs + bit).collect_vec();
        let hidden = (0..layout.width).filter(|bit| !named.contains(bit)).map(|bit| 2 * bit + 1);
        let hidden = board.symbolic.manager.variables(hidden);
        let state_rules = board.game.state_rules(System).map(|rule| rule.nodes.clone()).collect();
        let mut choice = Choice {
            step,
            vocabulary,
            state_rules,
            input: step.input(input),
            hidden,
            given: board.constant(true),
        };
        let is_ours = |rule: &&Rule| rule.is_added && rule.statement.is_none();
        choice.given =
            choice.keeping(side.initial.iter().filter(is_ours), side.safety.iter().filter(is_ours));
        choice
    }

    fn board(&self) -> &Board {
        self.step.board
    }

    /// The moves that keep these rules. One on the current state is applied to the state that they make.
    fn keeping<'r>(
        &self,
        initial: impl Iterator<Item = &'r Rule>,
        safety: impl Iterator<Item = &'r Rule>,
    ) -> Bdd {
        let (board, step) = (self.board(), self.step);
        let (moves, states): (Vec<_>, Vec<_>) =
            safety.partition(|rule| !self.state_rules.contains(&rule.nodes));
        let initial = initial.filter(|_| step.last.is_none());
        let each =
            states.into_iter().chain(initial).map(|rule| board.symbolic.next(&board.all([rule])));
        let later = moves
            .into_iter()
            .filter(|_| step.last.is_some())
            .map(|rule| board.all([rule]).simplified(&step.known));
        each.chain(later).fold(&self.input & &self.given, |all, rule| all & rule)
    }

    /// The outputs of some moves.
    pub fn outputs(&self, moves: &Bdd) -> Bdd {
        moves.exists(&self.hidden)
    }

    /// A few demands that together forbid all of the `wanted` outputs that any do, each with its share. The
    /// legal ones among them that lead into the `trap` come last. The demands are those of `game`.
    pub fn ways_out(
        &self,
        game: &Game,
        demands: &[Demand],
        wanted: &Bdd,
        trap: &Bdd,
    ) -> Result<Vec<WayOut>> {
        let (manager, possible) = (&self.given.manager, self.outputs(&self.given));
        let kept = demands
            .iter()
            .map(|it| self.keeping(it.rules(game, false), it.rules(game, true)))
            .collect_vec();
        let allowed = |members: &[usize]| {
            members.iter().fold(self.given.clone(), |all, &member| all & &kept[member])
        };
        let legal = allowed(&(0..demands.len()).collect_vec());
        let mut rest = (wanted & &possible) - self.outputs(&legal);
        let blamed = minimal_core(demands.len(), |members| Ok(!allowed(members).meets(&rest)))?;
        let forbidden = blamed
            .into_iter()
            .map(|member| (!self.outputs(&kept[member]), Some(&demands[member].quote)));
        let mut causes = forbidden
            .sorted_by_cached_key(|(outputs, _)| outputs.simplified(&possible).size())
            .collect_vec();
        let risky = self.outputs(&legal) - self.outputs(&(legal - trap));
        if risky.meets(wanted) {
            rest = rest | (&risky & wanted);
            causes.push((risky, None));
        }
        let (count, mut ways) = (causes.len(), Vec::new());
        for (outputs, rule) in causes {
            let (text, is_whole) = self.described(&rest & &outputs, &(&outputs | !&possible));
            rest = rest - outputs;
            let outputs = match is_whole {
                true => text,
                false if ways.len() + 1 == count && count > 1 && possible.is_subset(wanted) => {
                    "any other output".to_owned()
                }
                false => text + " | ...",
            };
            ways.push(WayOut { outputs, rule: rule.cloned() });
        }
        manager.check().map(|()| ways)
    }

    /// A few conjunctions within `upper`, and whether they hold all of `lower`.
    fn described(&self, mut lower: Bdd, upper: &Bdd) -> (String, bool) {
        let (board, vocabulary, mut texts) = (self.board(), &self.vocabulary, Vec::new());
        let zeros = State::zeros(board.game.width(System));
        while let Some(output) =
            board.pick(System, &lower, &zeros).filter(|_| texts.len() < ALTERNATIVES)
        {
            let is = |word| Comparison {
                word,
                next: true,
                relation: Relation::Is(vocabulary.0[word].signal.number(&output)),
            };
            let mut cube = vocabulary.of_player(System).map(is).collect_vec();
            for place in (0..cube.len()).rev() {
                let own = cube.remove(place);
                let outside = self.all(&cube) - upper;
                if !outside.is_false() {
                    cube.insert(place, self.widest(own, &outside));
                }
            }
            lower = lower - self.all(&cube);
            let cube = cube.into_iter().map(|it| Comparison { next: false, ..it }).collect_vec();
            texts.push(if cube.is_empty() {
                "any output".to_owned()
            } else {
                conjunction_text(&board.game, vocabulary, &cube)
            });
        }
        (texts.join(" | "), lower.is_false())
    }

    fn all(&self, comparisons: &[Comparison]) -> Bdd {
        self.board().conjunction(&self.vocabulary, comparisons)
    }

    /// The comparison that holds of the most values, among them its own, and of no output that is `outside`.
    fn widest(&self, own: Comparison, outside: &Bdd) -> Comparison {
        let (board, signal) = (self.board(), &self.vocabulary.0[own.word].signal);
        let with = |relation| self.vocabulary.plainest(Comparison { relation, ..own });
        let fits = |relation| !outside.meets(&board.comparison(&self.vocabulary, with(relation)));
        let other = board.pick(System, outside, &State::zeros(board.game.width(System)));
        let (Relation::Is(value), Some(other)) = (own.relation, other) else { return own };
        let (is_ordered, last) =
            (matches!(signal.values, Values::Range { .. }), signal.values.count() - 1);
        with(match signal.number(&other) {
            other
                if fits(Relation::IsNot(other)) && !(is_ordered && [0, last].contains(&other)) =>
            {
                Relation::IsNot(other)
            }
            _ if is_ordered && fits(Relation::AtLeast(value)) => {
                Relation::AtLeast(bisect(value, 0, |it| fits(Relation::AtLeast(it))))
            }
            _ if is_ordered && fits(Relation::AtMost(value)) => {
                Relation::AtMost(bisect(value, last, |it| fits(Relation::AtMost(it))))
            }
            _ => own.relation,
        })
    }
}

/// The number nearest to `bad` that still `fits`. `good` does, and `bad` does not.
pub(crate) fn bisect(
    mut good: usize,
    mut bad: usize,
    mut fits: impl FnMut(usize) -> bool,
) -> usize {
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        if fits(middle) { good = middle } else { bad = middle }
    }
    good
}
