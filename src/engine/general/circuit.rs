//! Wires a general game's strategy into a circuit.
//!
//! The latches hold whether the game has begun, the memory, and the last pair.

use super::functions::Functions;
use crate::bdd::managed::Bdd;
use crate::circuit::Circuit;
use crate::circuit::builder::{Builder, FALSE, TRUE};
use crate::game::{Game, PLAYERS};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

pub(super) fn wire(game: &Game, player: Player, functions: &Functions) -> Circuit {
    let Functions { manager, layout, memory, next_memory, moves } = functions;
    let order = manager.order();
    let is_latched =
        |v: &usize| memory.contains(v) || (*v < 2 * layout.width && v.is_multiple_of(2));
    let latched = order.iter().copied().filter(is_latched).collect_vec();

    let mut gates = Builder::new(game.width(player.opponent()), 1 + latched.len());
    let (inputs, latches) = (gates.inputs(), gates.latches());
    let mut signals = vec![FALSE; order.len()];
    latched.iter().zip(&latches[1..]).for_each(|(&variable, &latch)| signals[variable] = latch);
    layout.variables(player.opponent(), true).zip(inputs).for_each(|(v, input)| signals[v] = input);
    let mut build = |function: &Bdd, signals: &[_]| {
        function
            .fold([FALSE, TRUE], |variable, &low, &high| gates.mux(signals[variable], high, low))
    };
    let [first, later] = moves.each_ref().map(|functions| {
        let mut signals = signals.clone();
        for (variable, function) in functions {
            signals[*variable] = build(function, &signals);
        }
        signals
    });
    let next_memory = next_memory.iter().map(|bit| build(bit, &signals)).collect_vec();

    let started = latches[0];
    let mut next = |variable: usize| match variable.checked_sub(memory.start) {
        Some(bit) => gates.and(started, next_memory[bit]),
        None => gates.mux(started, later[variable | 1], first[variable | 1]),
    };
    let mut outputs = layout.variables(player, false).map(&mut next).collect_vec();
    let mut next = chain!([TRUE], latched.iter().copied().map(next)).collect_vec();
    if let (Some(line), Some(refusal)) = (game.broken_line(), game.refusal) {
        // A refused step changes nothing but the reports.
        let is_refused = outputs[refusal];
        let last = layout.variables(player, false).map(|variable| signals[variable]);
        let held =
            chain!(outputs.iter_mut().zip(last).take(line.bits[0]), next.iter_mut().zip(latches));
        held.for_each(|(new, old)| *new = gates.mux(is_refused, old, *new));
    }

    let wires = PLAYERS.iter().flat_map(|&side| game.wires(side)).map(|wire| wire.1).collect_vec();
    let name = |variable: usize| match variable.checked_sub(memory.start) {
        Some(bit) => format!("@memory{bit}"),
        None => wires[variable / 2].clone(),
    };
    let names = chain!(["@begun".to_owned()], latched.iter().copied().map(name));
    gates.name_latches_in_order(names.collect());
    gates.circuit(game, player, &outputs, &next)
}
