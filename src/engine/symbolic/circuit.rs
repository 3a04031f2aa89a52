//! Wires a strategy's BDDs into a circuit.
//!
//! The latches hold whether the game has begun, the number of the goal to look for next, and the
//! player's last move. The environment moves first, so it also latches the outputs that it answers.

use super::choice::Choice;
use super::strategy::SymbolicStrategy;
use crate::bdd::{Bdd, Level, Slot};
use crate::circuit::builder::{Builder, FALSE, TRUE, not};
use crate::circuit::{Circuit, Signal};
use crate::game::Game;
use crate::state::bits_for;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;
use sepgrk_verify::memory_name;

struct Wiring<'a> {
    gates: Builder,
    strategy: &'a SymbolicStrategy,
    own: Vec<Signal>,
    seen: Vec<Signal>,
    /// The bits of the new move that are wired so far.
    next: Vec<Signal>,
}

pub(crate) fn synthesize(game: &Game, strategy: &SymbolicStrategy, player: Player) -> Circuit {
    let (width, seen_width) = (game.width(player), game.width(player.opponent()));
    let memory_width = bits_for(strategy.pursuits.len());
    let delayed = if player == Player::Environment { seen_width } else { 0 };
    let mut gates = Builder::new(seen_width, 1 + memory_width + width + delayed);
    let [own_names, seen_names] =
        [player, player.opponent()].map(|owner| game.wires(owner).into_iter().map(|wire| wire.1));
    let memory_names = (0..memory_width).map(memory_name);
    gates.latch_names =
        chain!([String::new()], memory_names, own_names, seen_names.take(delayed)).collect();
    let (inputs, latches) = (gates.inputs(), gates.latches());
    let (started, memory, rest) =
        (latches[0], &latches[1..=memory_width], &latches[1 + memory_width..]);
    let seen = if player == Player::Environment { rest[width..].to_vec() } else { inputs.clone() };
    let mut wiring =
        Wiring { gates, strategy, own: rest[..width].to_vec(), seen, next: Vec::new() };

    let is_contested = wiring.function(&strategy.other_arena);
    let [settled, is_guided] = [&strategy.settled, &strategy.is_guided].map(|condition| {
        let holds = wiring.function(condition);
        wiring.gates.and(is_contested, holds)
    });
    let (turns, idles) = wiring.turns(memory);
    for index in 0..width {
        let mut bit = |choice: &Choice| wiring.function(&choice.bits[index]);
        let steps = strategy.pursuits.iter().map(|pursuit| bit(&pursuit.step)).collect_vec();
        let [first, idle, guided, fallback] =
            [&strategy.first, &strategy.idle, &strategy.guided, &strategy.fallback].map(bit);
        let travel = wiring.gates.select(turns.iter().copied().zip(steps).chain([(idles, idle)]));
        let unsettled = wiring.gates.mux(is_guided, guided, fallback);
        let later = wiring.gates.mux(settled, travel, unsettled);
        let next = wiring.gates.mux(started, later, first);
        wiring.next.push(next);
    }
    let travels = wiring.gates.and(started, settled);
    let next_memory = wiring.next_memory(memory, &turns, idles, travels);

    let latched =
        chain!([TRUE], next_memory, wiring.next.clone(), inputs.into_iter().take(delayed))
            .collect_vec();
    wiring.gates.circuit(game, player, &wiring.next, &latched)
}

impl Wiring<'_> {
    fn function(&mut self, function: &Bdd) -> Signal {
        multiplexers(&mut self.gates, function, |variable| {
            match self.strategy.space.meaning(variable) {
                ((_, index), Slot::Next) => self.next[index],
                ((group, index), _) if group == self.strategy.group => self.own[index],
                ((_, index), _) => self.seen[index],
            }
        })
    }

    /// For each goal, whether it is the first from `memory` on that occurs; and whether none does.
    fn turns(&mut self, memory: &[Signal]) -> (Vec<Signal>, Signal) {
        let occurs = self
            .strategy
            .pursuits
            .iter()
            .map(|pursuit| self.function(&pursuit.occurs))
            .collect_vec();
        let mut turns = vec![FALSE; occurs.len()];
        // A token starts at `memory`, and passes the goals that do not occur, twice round.
        let mut token = FALSE;
        for (lap, goal) in (0..2).cartesian_product(0..occurs.len()) {
            if lap == 0 {
                let digits = memory.iter().enumerate().rev();
                let digits = digits
                    .map(|(bit, &signal)| if goal >> bit & 1 == 1 { signal } else { not(signal) });
                let starts_here = digits.fold(TRUE, |all, digit| self.gates.and(all, digit));
                token = self.gates.or(token, starts_here);
            }
            let stops = self.gates.and(token, occurs[goal]);
            turns[goal] = self.gates.or(turns[goal], stops);
            token = self.gates.and(token, not(occurs[goal]));
        }
        (turns, occurs.into_iter().fold(TRUE, |none, occurs| self.gates.and(none, not(occurs))))
    }

    fn next_memory(
        &mut self,
        memory: &[Signal],
        turns: &[Signal],
        idles: Signal,
        travels: Signal,
    ) -> Vec<Signal> {
        let (strategy, count) = (self.strategy, turns.len());
        let mut on_new_move = |goal| {
            multiplexers(&mut self.gates, goal, |variable| {
                self.next[strategy.space.meaning(variable).0.1]
            })
        };
        let reached =
            strategy.pursuits.iter().map(|pursuit| on_new_move(&pursuit.goal)).collect_vec();
        let next_bit = |(bit, &kept): (usize, &Signal)| {
            let digit = |goal: usize| if (goal % count) >> bit & 1 == 1 { TRUE } else { FALSE };
            let cases = (0..count).map(|goal| {
                (turns[goal], self.gates.mux(reached[goal], digit(goal + 1), digit(goal)))
            });
            let cases = cases.chain([(idles, kept)]).collect_vec();
            let value = self.gates.select(cases);
            self.gates.and(travels, value)
        };
        memory.iter().enumerate().map(next_bit).collect()
    }
}

/// A multiplexer for each node.
fn multiplexers(gates: &mut Builder, bdd: &Bdd, signal_of: impl Fn(Level) -> Signal) -> Signal {
    bdd.fold([FALSE, TRUE], |level, &low, &high| gates.mux(signal_of(level), high, low))
}
