//! A circuit as a Verilog-2001 module.

use super::names::Scope;
use crate::circuit::{Circuit, Signal, is_negated, variable};
use crate::game::{Game, Role, Values};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

/// Ports start with `in_` or `out_`, so none is a keyword or one of our own names. An integer or an
/// enumeration is a vector that holds the number of its value.
pub(crate) fn verilog(game: &Game, player: Player, circuit: &Circuit) -> String {
    let mut ports = vec!["input wire clk".to_owned(), "input wire rst".to_owned()];
    let [inputs, outputs] =
        [(player.opponent(), "input"), (player, "output")].map(|(owner, way)| {
            let mut signals = game.shown_signals(owner);
            signals.retain(|s| !s.bits.is_empty() && (owner != player || s.role == Role::Port));
            let prefix = if owner == Player::System { "out" } else { "in" };
            let names =
                Scope::new("").claim_all(signals.iter().map(|s| format!("{prefix}_{}", s.name)));
            let mut wires = Vec::new();
            for (signal, name) in signals.iter().zip(names) {
                if signal.values == Values::Bool {
                    ports.push(format!("{way} wire {name}"));
                    wires.push(name);
                } else {
                    ports.push(format!("{way} wire [{}:0] {name}", signal.bits.len() - 1));
                    wires.extend((0..signal.bits.len()).map(|bit| format!("{name}[{bit}]")));
                }
            }
            wires
        });
    let wire = |v: usize| match v {
        0 => "1'b0".to_owned(),
        _ if v < circuit.first_latch() => inputs[v - 1].clone(),
        _ if v < circuit.first_gate() => format!("r{v}"),
        _ => format!("n{v}"),
    };
    let value = |signal: Signal| {
        format!("{}{}", if is_negated(signal) { "~" } else { "" }, wire(variable(signal)))
    };
    let latches = (circuit.first_latch()..).zip(&circuit.aig.latches);
    let body = chain!(
        latches.clone().map(|(v, _)| format!("  reg r{v} = 1'b0;\n")),
        (circuit.first_gate()..).zip(&circuit.aig.and_gates).map(|(v, gate)| {
            format!("  wire n{v} = {} & {};\n", value(gate.inputs[0]), value(gate.inputs[1]))
        }),
        (outputs.iter().zip(&circuit.aig.outputs))
            .map(|(name, &signal)| format!("  assign {name} = {};\n", value(signal))),
        latches.map(|(v, latch)| {
            format!("  always @(posedge clk) r{v} <= ~rst & {};\n", value(latch.next_state))
        }),
    );
    format!(
        "// Each rising edge of clk ends a step. With rst high, it goes back to the first step.\n\
         module controller (\n  {}\n);\n{}endmodule\n",
        ports.iter().format(",\n  "),
        body.format(""),
    )
}
