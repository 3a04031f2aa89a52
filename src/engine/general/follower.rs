//! Follows a plan one move at a time. It makes the moves of a calm [`Settling`].

use super::course::Course;
use super::game::SymbolicGame;
use super::layout::Layout;
use super::plan::Plan;
use crate::bdd::managed::{Bdd, Manager};
use crate::engine::solved::{Move, Policy};
use crate::game::{Game, Role};
use crate::logic::solution_near;
use crate::state::State;
use fastrand::Rng;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

/// How the variables of a move are settled, one after another.
#[derive(Clone)]
pub(crate) struct Settling {
    /// The player's bits, but for the reports of a controller that recovers.
    pub order: Vec<usize>,
    /// Whether each keeps its last value if it can, and is false at first. Otherwise it gets
    /// whichever function is simplest.
    pub is_calm: bool,
}

impl Settling {
    /// It follows the order of the BDDs. A calm one settles the ports first, and each signal in one
    /// piece, so that a signal changes only if it must or an earlier one could then stay.
    pub(super) fn of(game: &Game, player: Player, manager: &Manager) -> Self {
        let (first, mut levels) =
            (Layout::of(game).bits(player).start, vec![0; game.width(player)]);
        for (level, variable) in manager.order().into_iter().enumerate() {
            if let Some(known) =
                (variable / 2).checked_sub(first).and_then(|bit| levels.get_mut(bit))
            {
                *known = level;
            }
        }
        if game.is_formula {
            return Settling {
                order: (0..levels.len()).sorted_by_key(|&bit| levels[bit]).collect(),
                is_calm: false,
            };
        }
        let reports = if game.refusal.is_some() { 2 } else { 0 };
        let signals = game.signals(player).iter().dropping_back(reports).sorted_by_key(|signal| {
            (
                signal.role != Role::Port,
                signal.role == Role::Monitor,
                signal.bits.iter().map(|&bit| levels[bit]).min(),
            )
        });
        Settling {
            order: signals.flat_map(|signal| signal.bits.iter().rev().copied()).collect(),
            is_calm: true,
        }
    }
}

pub(super) struct Follower {
    pub symbolic: Arc<SymbolicGame>,
    pub course: Course,
    /// Unless it is calm, each variable is false if it can be.
    pub settling: Settling,
}

impl Follower {
    /// It takes the least move that the course allows.
    pub fn least(symbolic: Arc<SymbolicGame>, course: Course) -> Self {
        let order = (0..symbolic.layout.bits(course.player).len()).collect();
        Follower { symbolic, course, settling: Settling { order, is_calm: false } }
    }

    /// Where the plan wants the next pair, best first, with the next memory and the goal.
    pub fn aim(&self, pair: [&State; 2], memory: usize) -> Move<&[Bdd]> {
        let holds = |set: &Bdd| set.evaluate(|variable| self.symbolic.layout.value(pair, variable));
        let won = &self.course.won;
        let (mut plan, mut pursued) = (&*won.plan, None);
        loop {
            plan = match plan {
                Plan::Enter(target) | Plan::Transient(target) => {
                    return Move { state: std::slice::from_ref(target), memory, pursued };
                }
                Plan::Approach(targets) => return Move { state: targets, memory, pursued },
                Plan::Hurry(targets) => return Move { state: targets, memory, pursued },
                Plan::Descend(layers) => {
                    match layers.get(layers.partition_point(|layer| !holds(&layer.0))) {
                        Some((_, plan)) => plan,
                        None => return Move::plain(&[]),
                    }
                }
                Plan::Tour { region, tours, counter } => {
                    let bits = won.counters.bits(*counter);
                    let count = memory >> bits.start & ((1 << bits.len()) - 1);
                    let turn = count.min(tours.len() - 1);
                    pursued = pursued.or(Some(tours[turn].atom()));
                    if holds(&tours[turn].reached) || !holds(region) {
                        let next = (turn + 1) % tours.len();
                        let memory = memory ^ (count ^ next) << bits.start;
                        return Move { state: std::slice::from_ref(region), memory, pursued };
                    }
                    &tours[turn].plan
                }
            }
        }
    }

    /// The values of the `last` pair and of the new input, which at first is in this step's variables.
    pub fn known(&self, last: Option<[&State; 2]>, input: Option<&State>) -> Bdd {
        let layout = self.symbolic.layout;
        let past = last.into_iter().flat_map(|[input, output]| {
            layout.values(Environment, false, input).chain(layout.values(System, false, output))
        });
        let seen =
            input.into_iter().flat_map(|input| layout.values(Environment, last.is_some(), input));
        self.symbolic.manager.cube(past.chain(seen))
    }

    /// A legal answer of the system, if it has any.
    pub fn random_answer(
        &self,
        last: Option<[&State; 2]>,
        input: &State,
        random: &mut Rng,
    ) -> Option<State> {
        let layout = self.symbolic.layout;
        let legal = self.legal(System, last.is_none(), &self.known(last, Some(input)));
        let values =
            solution_near(&legal, &(0..2 * layout.width).map(|_| random.bool()).collect_vec());
        let answer = layout.variables(System, last.is_some()).map(|variable| values[variable]);
        (!legal.is_false()).then(|| answer.collect())
    }

    /// A player's legal moves, with the `known` values put in.
    fn legal(&self, player: Player, is_first: bool, known: &Bdd) -> Bdd {
        let symbolic = &self.symbolic;
        match is_first {
            true => symbolic.side(player).initial.simplified(known),
            false => symbolic.legal_moves(player, known),
        }
    }

    /// One of the first `good` moves that are legal, or else any legal one.
    fn pick(
        &self,
        legal: Bdd,
        good: impl Iterator<Item = Bdd>,
        last: Option<&State>,
    ) -> Option<State> {
        let mut moves =
            good.map(|good| good & &legal).find(|moves| !moves.is_false()).unwrap_or(legal);
        let bits = self.symbolic.layout.bits(self.course.player);
        let mut state = State::zeros(bits.len());
        for &bit in &self.settling.order {
            let halves = moves.cofactors(2 * (bits.start + bit) + usize::from(last.is_some()));
            let wished = self.settling.is_calm && last.is_some_and(|last| last.get(bit));
            let value = wished ^ halves[usize::from(wished)].is_false();
            moves = halves[usize::from(value)].clone();
            state.set(bit, value);
        }
        (!moves.is_false()).then_some(state)
    }
}

impl Policy for Follower {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let (symbolic, Course { player, refuges, .. }) = (&self.symbolic, &self.course);
        let known = self.known(last.map(|(pair, _)| pair), input.filter(|_| *player == System));
        let legal = |player| self.legal(player, last.is_none(), &known);
        let Some((pair, memory)) = last else {
            let good = refuges.iter().map(|set| match player {
                System => set.simplified(&known),
                Environment => !symbolic.answers_first(&!set),
            });
            return self.pick(legal(*player), good, None).map(Move::plain);
        };
        let Move { state: targets, memory, pursued } = self.aim(pair, memory);
        let entering = |target: &Bdd| {
            let target = symbolic.next(target).simplified(&known);
            match player {
                System => target,
                Environment => {
                    !legal(System).and_exists(&!target, &symbolic.variables(System, true))
                }
            }
        };
        // Each target holds those before it.
        let (legal, inner) = (legal(*player), &targets[..targets.len().saturating_sub(1)]);
        let first = inner.partition_point(|target| !entering(target).meets(&legal));
        let good = targets[first..].iter().chain(refuges).map(entering);
        self.pick(legal, good, Some(pair[*player as usize])).map(|state| Move {
            state,
            memory,
            pursued,
        })
    }
}
