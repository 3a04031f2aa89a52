//! Takes what is state, and no signal, off a circuit's ports.

use super::builder::{Builder, FALSE, Roots, TRUE};
use super::{Circuit, LATCH_PREFIX, Signal};
use crate::game::{Game, Literal, PLAYERS, Role};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player;

/// The signals of the last step's variables, and of this step's.
pub struct Step {
    /// False in the first step, when `last` means nothing.
    pub has_begun: Signal,
    pub last: [Vec<Signal>; 2],
    pub now: [Vec<Signal>; 2],
}

impl Step {
    /// How many latches [`Step::new`] takes.
    pub fn latch_count(game: &Game) -> usize {
        1 + PLAYERS.iter().map(|&player| game.width(player)).sum::<usize>()
    }

    /// Computes the monitors from the shown variables of both players.
    pub fn new(
        game: &Game,
        gates: &mut Builder,
        latches: &[Signal],
        shown: [&[Signal]; 2],
    ) -> Step {
        let (inputs, outputs) = latches[1..].split_at(game.width(Player::Environment));
        let now = PLAYERS.map(|player| {
            let mut now = vec![FALSE; game.width(player)];
            let variables = game.shown(player).into_iter();
            variables.zip(shown[player as usize]).for_each(|(v, &signal)| now[v] = signal);
            now
        });
        let mut step = Step { has_begun: latches[0], last: [inputs.into(), outputs.into()], now };
        for monitor in game.monitors() {
            let first = gates.term(monitor.initial.term(), &|literal| step.at_start(literal));
            let later = gates.term(monitor.next.term(), &|literal| step.later(literal));
            step.now[1][monitor.variable] = gates.mux(step.has_begun, later, first);
        }
        step
    }

    /// A variable in a rule on the first step.
    pub fn at_start(&self, literal: Literal) -> Signal {
        self.now[literal.player as usize][literal.index as usize]
    }

    /// A variable in a rule on two steps.
    pub fn later(&self, literal: Literal) -> Signal {
        let pair = if literal.next { &self.now } else { &self.last };
        pair[literal.player as usize][literal.index as usize]
    }

    /// What its latches hold next.
    pub fn next(&self) -> Vec<Signal> {
        [&[TRUE], &self.now[0][..], &self.now[1]].concat()
    }
}

/// For each latch with its next value, the first that always equals it: false, another, or itself.
pub fn twins(latches: impl Iterator<Item = (Signal, Signal)>) -> impl Iterator<Item = Signal> {
    let mut holders = FxHashMap::from_iter([(FALSE, FALSE)]);
    latches.map(move |(latch, next)| *holders.entry(next).or_insert(latch))
}

impl Circuit {
    /// From a circuit on all variables, the same on the shown ones. The environment's computes the
    /// monitors that it reads.
    pub fn without_monitors(self, game: &Game, player: Player) -> Circuit {
        let [input_names, output_names] = [player.opponent(), player].map(|p| game.shown_names(p));
        if game.monitors().is_empty() {
            return Circuit { input_names, output_names, ..self };
        }
        let own_count = self.aig.latches.len();
        let added = if player == Player::Environment { Step::latch_count(game) } else { 0 };
        let mut gates = Builder::new(input_names.len(), own_count + added);
        let (inputs, latches) = (gates.inputs(), gates.latches());
        let (own, added) = latches.split_at(own_count);
        let Roots { outputs, next } = if player == Player::System {
            gates.embed(&self, &inputs, own)
        } else {
            let moves = gates.embed(&self, &vec![FALSE; self.aig.input_count], own).outputs;
            let step = Step::new(game, &mut gates, added, [&moves, &inputs]);
            let mut roots = gates.embed(&self, &step.now[1], own);
            roots.next.extend(step.next());
            roots
        };
        for (name, latched) in gates.latch_names.iter_mut().zip(&self.latch_names) {
            name.clone_from(latched);
        }
        let outputs = game.shown(player).into_iter().map(|v| outputs[v]).collect_vec();
        let mut circuit = gates.named([input_names, output_names], &outputs, &next).tidied();
        circuit.aig.comment = self.aig.comment;
        circuit
    }

    /// From a circuit on the shown variables, that of a file: each auxiliary variable that it
    /// chooses is the next value of a latch with that name.
    pub fn with_ports_only(&self, game: &Game, player: Player) -> Circuit {
        let signals = game.shown_signals(player);
        let is_port = signals.iter().flat_map(|s| s.bits.iter().map(|_| s.role == Role::Port));
        let (ports, hidden): (Vec<_>, Vec<_>) = is_port.enumerate().partition(|&(_, is)| is);
        if game.is_moore() {
            return self.in_moore_timing(player);
        } else if hidden.is_empty() {
            return self.clone();
        }
        let own_count = self.aig.latches.len();
        let mut gates = Builder::new(self.aig.input_count, own_count + hidden.len());
        gates.kept_latches = hidden.len();
        let (inputs, mut latches) = (gates.inputs(), gates.latches());
        // Only the latch that holds a variable may have its name.
        let taken: FxHashSet<_> =
            hidden.iter().map(|&(port, _)| &self.output_names[port]).collect();
        for (name, own) in gates.latch_names.iter_mut().zip(&self.latch_names) {
            *name = if taken.contains(own) { format!("{LATCH_PREFIX}{own}") } else { own.clone() };
        }
        for (latch, &(output, _)) in (own_count..).zip(&hidden) {
            gates.latch_names[latch].clone_from(&self.output_names[output]);
            let copies =
                |own: &usize| self.aig.latches[*own].next_state == self.aig.outputs[output];
            (0..own_count).filter(copies).for_each(|own| latches[own] = latches[latch]);
        }
        let Roots { outputs, mut next } = gates.embed(self, &inputs, &latches[..own_count]);
        next.extend(hidden.iter().map(|&(output, _)| outputs[output]));
        let port =
            |&(output, _): &(usize, bool)| (self.output_names[output].clone(), outputs[output]);
        let (names, outputs): (Vec<_>, Vec<_>) = ports.iter().map(port).unzip();
        let mut circuit = gates.named([self.input_names.clone(), names], &outputs, &next);
        circuit.aig.comment.clone_from(&self.aig.comment);
        circuit
    }

    /// The same without latches that stay false, or that always equal another.
    pub fn tidied(mut self) -> Circuit {
        loop {
            let mut gates = Builder::new(self.aig.input_count, self.aig.latches.len());
            let (inputs, latches) = (gates.inputs(), gates.latches());
            let next = self.aig.latches.iter().map(|latch| latch.next_state);
            let merged = twins(latches.iter().copied().zip(next)).collect_vec();
            if merged == latches {
                return self;
            }
            let Roots { outputs, next } = gates.embed(&self, &inputs, &merged);
            self.latch_names.resize(latches.len(), String::new());
            gates.latch_names = self.latch_names;
            let comment = self.aig.comment;
            self = gates.named([self.input_names, self.output_names], &outputs, &next);
            self.aig.comment = comment;
        }
    }
}
