//! Between the timing of a Moore spec and that of its game, whose steps hold each input a step late.
//!
//! In a file, the system's outputs read only latches, and the environment may answer them at once.

use super::builder::{Builder, FALSE, Roots, TRUE, negated_if};
use super::{Circuit, Signal};
use flussab_aiger::aig::OrderedAig;
use itertools::{Itertools, izip};
use sepgrk_oracle::Player;

/// Begins the name of a latch that holds the opposite of what the rest names.
pub const INVERTED: &str = "!";

impl Circuit {
    /// The circuit for a file, from a player's circuit in the game.
    pub fn in_moore_timing(&self, player: Player) -> Circuit {
        match player {
            Player::System => self.after_first_step(),
            Player::Environment => self.with_early_outputs(false),
        }
    }

    /// The reverse.
    pub fn in_game_timing(&self, player: Player) -> Circuit {
        match player {
            Player::System => self.with_early_outputs(true),
            Player::Environment => self.with_delayed_outputs(),
        }
    }

    /// The first input of the game means nothing, so the file starts in the state after it. Its
    /// latches also hold the outputs. Those that would start at 1 are inverted.
    fn after_first_step(&self) -> Circuit {
        let zeros = vec![FALSE; self.aig.input_count.max(self.aig.latches.len())];
        let (inputs, latches) = (&zeros[..self.aig.input_count], &zeros[..self.aig.latches.len()]);
        let first = Builder::new(0, 0).embed(self, inputs, latches);
        let mut held = self.aig.latches.iter().map(|latch| latch.next_state).collect_vec();
        let (mut names, mut resets) = (self.latch_names.clone(), first.next);
        names.resize(held.len(), String::new());
        for ((&output, name), reset) in
            self.aig.outputs.iter().zip(&self.output_names).zip(first.outputs)
        {
            if !held.contains(&output) {
                held.push(output);
                names.push(name.clone());
                resets.push(reset);
            }
        }
        let mut gates = Builder::new(self.aig.input_count, held.len());
        let values = izip!(gates.latches(), &held, &resets);
        let values =
            values.map(|(latch, &next, reset)| if next <= TRUE { next } else { latch ^ reset });
        let values = values.collect_vec();
        let all = Circuit {
            aig: OrderedAig { outputs: held.clone(), ..self.aig.clone() },
            ..self.clone()
        };
        let next = gates.embed(&all, &gates.inputs(), &values[..latches.len()]).outputs;
        let next = next
            .iter()
            .zip(&resets)
            .map(|(&next, &reset)| negated_if(next, reset == TRUE))
            .collect_vec();
        let inverted =
            |(name, reset)| if reset == TRUE { format!("{INVERTED}{name}") } else { name };
        gates.latch_names = names.into_iter().zip(resets).map(inverted).collect();
        let holder = |output| {
            held.iter().position(|next| next == output).map_or(FALSE, |latch| values[latch])
        };
        let outputs = self.aig.outputs.iter().map(holder).collect_vec();
        gates.named([self.input_names.clone(), self.output_names.clone()], &outputs, &next)
    }

    fn with_delayed_outputs(&self) -> Circuit {
        let (mut gates, own, added) = self.widened(self.aig.outputs.len());
        let Roots { outputs, next } = gates.embed(self, &gates.inputs(), &own);
        self.rebuilt(gates, &added, &[next, outputs].concat())
    }

    /// For a circuit whose outputs read only latches: takes a step, and shows the outputs of the
    /// state after it. If it `waits`, it takes no step on the first input.
    fn with_early_outputs(&self, waits: bool) -> Circuit {
        let (mut gates, own, has_begun) = self.widened(waits.into());
        let (inputs, steps) = (gates.inputs(), has_begun.first().copied().unwrap_or(TRUE));
        let stepped = gates.embed(self, &inputs, &own).next.into_iter().zip(own);
        let mut next = stepped.map(|(new, old)| gates.mux(steps, new, old)).collect_vec();
        let outputs = gates.embed(self, &inputs, &next).outputs;
        next.extend(waits.then_some(TRUE));
        self.rebuilt(gates, &outputs, &next)
    }

    /// A builder that keeps this circuit's latches and some more, with the signals of both.
    fn widened(&self, more: usize) -> (Builder, Vec<Signal>, Vec<Signal>) {
        let own_count = self.aig.latches.len();
        let mut gates = Builder::new(self.aig.input_count, own_count + more);
        gates.kept_latches = own_count + more;
        let names = gates.latch_names.iter_mut().zip(&self.latch_names);
        names.for_each(|(new, old)| new.clone_from(old));
        let mut own = gates.latches();
        let added = own.split_off(own_count);
        (gates, own, added)
    }

    /// The circuit of such a builder, with this one's names, resets and comment.
    fn rebuilt(&self, gates: Builder, outputs: &[Signal], next: &[Signal]) -> Circuit {
        let names = [self.input_names.clone(), self.output_names.clone()];
        let mut circuit = gates.named(names, outputs, next);
        for (new, old) in circuit.aig.latches.iter_mut().zip(&self.aig.latches) {
            new.initialization = old.initialization;
        }
        circuit.aig.comment.clone_from(&self.aig.comment);
        circuit
    }
}
