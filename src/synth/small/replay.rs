//! A finished circuit as a strategy on BDDs, so that it can be built again for the plays that occur.

use crate::bdd::managed::Bdd;
use crate::circuit::builder::TRUE;
use crate::circuit::{Circuit, Signal, is_negated, variable};
use crate::engine::general::{Permissive, Stage, SymbolicGame};
use crate::game::Game;
use crate::job::Job;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// `circuit` has a port for each variable of the game. The rules give the monitors their values.
pub(super) fn strategy<'a>(
    game: &'a Game,
    symbolic: &'a SymbolicGame,
    player: Player,
    circuit: &Circuit,
    job: &'a Job,
) -> (Stage<'a>, Permissive) {
    let (manager, aig) = (&symbolic.manager, &circuit.aig);
    let seen = symbolic.layout.variables(player.opponent(), true).collect_vec();
    let moved = symbolic.layout.variables(player, true).collect_vec();
    let own = game.shown(player).into_iter().map(|v| (aig.outputs[v], moved[v])).collect_vec();
    let ports = (1..).map(|v| 2 * v).zip(seen.iter().copied()).chain(own.iter().copied());
    let ports: FxHashMap<Signal, usize> = ports.collect();

    // A latch that copies a port is a variable of the last pair, and any other is memory.
    let is_memory = |next: &Signal| *next != TRUE && !ports.contains_key(next);
    let memory_bits = aig.latches.iter().map(|latch| latch.next_state).filter(is_memory).count();
    let stage = Stage::new(game, symbolic, player, memory_bits, job);
    let (mut memory, mut roots) = (stage.memory.iter(), own);
    let latch = |next: Signal| match ports.get(&next) {
        _ if next == TRUE => manager.constant(true),
        Some(&port) => manager.literal(port - 1, true),
        None => {
            let [now, later] = *memory.next().expect("each such latch is counted");
            roots.push((next, later));
            manager.literal(now, true)
        }
    };
    let later = aig.latches.iter().map(|latch| latch.next_state).map(latch).collect_vec();
    let first = vec![manager.constant(false); later.len()];
    let rules = [
        symbolic.next(&symbolic.side(player).initial),
        manager.all(symbolic.rules(player).cloned()),
    ];
    let moves = [(first, &rules[0]), (later, &rules[1])].map(|(latches, rules)| {
        let inputs = seen.iter().map(|&v| manager.literal(v, true));
        let sources = chain!([manager.constant(false)], inputs, latches).collect();
        relation(circuit, sources, &roots, rules)
    });
    (stage, Permissive::new(moves))
}

/// That each of the `roots`' variables has its signal's value, within the `rules`.
fn relation(
    circuit: &Circuit,
    mut values: Vec<Bdd>,
    roots: &[(Signal, usize)],
    rules: &Bdd,
) -> Bdd {
    let manager = &rules.manager;
    let read = |values: &[Bdd], signal: Signal| match is_negated(signal) {
        true => !&values[variable(signal)],
        false => values[variable(signal)].clone(),
    };
    let (mut relation, mut roots) = (rules.clone(), roots.iter().sorted().peekable());
    let mut gates = circuit.aig.and_gates.iter();
    loop {
        while let Some(&(signal, own)) = roots.next_if(|root| variable(root.0) < values.len()) {
            relation = relation & (manager.literal(own, false) ^ read(&values, signal));
            // Later gates read the variable, which keeps their BDDs small.
            if variable(signal) >= circuit.first_gate() {
                values[variable(signal)] = manager.literal(own, !is_negated(signal));
            }
        }
        let Some(gate) = gates.next() else { return relation };
        values.push(read(&values, gate.inputs[0]) & read(&values, gate.inputs[1]));
    }
}
