//! Both players' strategies as Boolean functions, which can be evaluated or built into a circuit.

use super::choice::{self, Choice, Preference};
use super::{Lifetimes, Symbolic};
use crate::bdd::{Bdd, Group, Ops, Slot, Space};
use crate::engine::{Move, Strategy};
use crate::state::State;
use itertools::chain;
use rayon::prelude::*;
use sepgrk_oracle::Player;
use std::sync::Arc;

/// Functions of the player's own last state and the opponent's latest, both in the `Now` slot.
pub(crate) struct SymbolicStrategy {
    pub space: Arc<Space>,
    pub group: Group,
    pub first: Choice,
    /// Unless the opponent is in its arena, the player follows `fallback`.
    pub other_arena: Bdd,
    /// Where the player stays in its component and visits its goals.
    pub settled: Bdd,
    pub pursuits: Vec<Pursuit>,
    /// The move when settled in a component without goals.
    pub idle: Choice,
    /// Where, unless settled, the player follows `guided`.
    pub is_guided: Bdd,
    pub guided: Choice,
    /// The move everywhere else.
    pub fallback: Choice,
    has_first: bool,
    has_next: Bdd,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Each move names the goal that it heads for.
    Stepping,
    /// Only the moves matter. If they are the same for all goals, the strategy counts none.
    Wiring,
}

/// How a settled player heads for one goal.
pub(crate) struct Pursuit {
    pub goal: Bdd,
    /// Whether the goal occurs in the player's component.
    pub occurs: Bdd,
    pub step: Choice,
}

impl SymbolicStrategy {
    pub(super) fn of(ops: &Ops, solved: &Symbolic, player: Player, purpose: Purpose) -> Self {
        let (space, group) = (&*ops.space, Group::from(player));
        let (arena, cycles) = (&solved.arenas[player as usize], &solved.cycles[player as usize]);
        let lifetimes =
            arena.states.is_false().then(|| Lifetimes::of(ops, solved.game.side(player), arena));
        // From the states with the longest future to those with the shortest.
        let (moves, tiers) = match &lifetimes {
            Some(lifetimes) => {
                (lifetimes.moves.whole(ops), lifetimes.surviving.iter().rev().collect())
            }
            None => (arena.moves.whole(ops), vec![&arena.states]),
        };

        let forced =
            &choice::forced(ops, group, ops.rules(&solved.game.side(player).safety), moves);

        let starts = space.primed(&arena.initial, &[group]);
        let mut first = Preference::new(ops, group, &starts, ops.constant(true));
        first.offer(if player == Player::System { &solved.winning } else { &solved.unanswered });
        let somewhere = tiers.last().map_or_else(|| ops.constant(false), |&tier| tier.clone());
        let mut fallback = Preference::new(ops, group, moves, somewhere.clone());
        for tier in tiers {
            first.offer(tier);
            fallback.offer(tier);
        }

        let within_component =
            || Preference::new(ops, group, cycles.inner.whole(ops), cycles.cyclic.clone());
        let mut idle = within_component();
        idle.open = ops.minus(&idle.open, &ops.any(cycles.occurs.iter().cloned()));
        idle.offer(&cycles.cyclic);
        let towards = |(goal, occurs): (&Bdd, &Bdd)| {
            let mut step = within_component();
            step.open = ops.and(&step.open, occurs);
            step.approach(goal.clone());
            step.allowed
        };
        let batch = if solved.game.is_tiny() { usize::MAX } else { 1 };
        let goals = || cycles.goals.par_iter().zip(&cycles.occurs).with_min_len(batch);
        let mut steps: Vec<Bdd> = goals().map(towards).collect();
        if purpose == Purpose::Wiring
            && let Some(all) = choice::united(ops, group, chain(&steps, [&idle.allowed]))
        {
            (idle.allowed, steps) = (all, Vec::new());
        }
        let pursuit = |((goal, occurs), step): ((&Bdd, &Bdd), Bdd)| Pursuit {
            goal: goal.clone(),
            occurs: occurs.clone(),
            step: Choice::least(ops, group, step, forced),
        };
        let pursuits = goals().zip(steps).map(pursuit).collect();

        let (settled, guided) = settled_and_guided(ops, solved, player);
        let other_arena = &solved.arenas[player.opponent() as usize].states;
        let pairs = ops.and(&somewhere, other_arena);
        let is_guided = ops.exists(&guided, &[group], Slot::Next);
        SymbolicStrategy {
            space: ops.space.clone(),
            group,
            first: first.choice(&[]),
            other_arena: other_arena.clone(),
            is_guided: is_guided.simplified(&ops.minus(&pairs, &settled)),
            settled: settled.simplified(&pairs),
            pursuits,
            idle: idle.choice(forced),
            guided: Choice::least(ops, group, guided, forced),
            has_first: !arena.initial.is_false(),
            has_next: fallback.open.not(),
            fallback: fallback.choice(forced),
        }
    }

    fn holds(&self, function: &Bdd, own: &State, seen: &State, next: &State) -> bool {
        function.evaluate(|variable| match self.space.meaning(variable) {
            ((_, index), Slot::Next) => next.get(index),
            ((group, index), _) if group == self.group => own.get(index),
            ((_, index), _) => seen.get(index),
        })
    }
}

/// Where the player is settled, and its moves where it is not but can still steer for a win.
fn settled_and_guided(ops: &Ops, solved: &Symbolic, player: Player) -> (Bdd, Bdd) {
    let (own, other) = (player as usize, player.opponent() as usize);
    let (arena, other_arena) = (&solved.arenas[own], &solved.arenas[other]);
    let other_cyclic = &solved.cycles[other].cyclic;
    let pairs = ops.and(&arena.states, &other_arena.states);
    let (wins, content, wins_after_move) = match player {
        Player::System => {
            (solved.winning.clone(), solved.accepting.clone(), solved.winning.clone())
        }
        Player::Environment => (
            ops.minus(&pairs, &solved.winning),
            solved.accepting.not(),
            ops.minus(&pairs, &other_arena.moves.before(ops, &solved.winning)),
        ),
    };
    let settled =
        ops.and(&ops.and(&wins, &solved.cycles[own].cyclic), &ops.implies(other_cyclic, &content));
    let mut guided =
        Preference::new(ops, arena.group, arena.moves.whole(ops), ops.minus(&pairs, &settled));
    guided.offer(&ops.minus(&wins_after_move, other_cyclic));
    guided.approach(ops.and(&settled, other_cyclic));
    (settled, guided.allowed)
}

impl Strategy for SymbolicStrategy {
    fn first(&self, seen: Option<&State>) -> Option<State> {
        let nothing = State::default();
        let seen = seen.unwrap_or(&nothing);
        self.has_first.then(|| self.first.apply(|bit, next| self.holds(bit, &nothing, seen, next)))
    }

    fn next(&self, own: &State, memory: usize, seen: &State) -> Option<Move> {
        let holds = |function: &Bdd| self.holds(function, own, seen, own);
        let take = |choice: &Choice| choice.apply(|bit, next| self.holds(bit, own, seen, next));
        let is_contested = holds(&self.other_arena);
        if !(is_contested && holds(&self.settled)) {
            let choice =
                if is_contested && holds(&self.is_guided) { &self.guided } else { &self.fallback };
            return holds(&self.has_next).then(|| Move::plain(take(choice)));
        }
        let count = self.pursuits.len();
        let Some(goal) =
            (memory..count).chain(0..memory).find(|&goal| holds(&self.pursuits[goal].occurs))
        else {
            return Some(Move { state: take(&self.idle), memory, pursued: None });
        };
        let state = take(&self.pursuits[goal].step);
        let reached = self.holds(&self.pursuits[goal].goal, &state, seen, &state);
        Some(Move::pursuing(state, goal, reached, count))
    }
}
