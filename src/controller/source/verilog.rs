//! A circuit as a Verilog-2001 module.

use super::Style;
use super::names::Scope;
use crate::circuit::{Circuit, Signal, is_negated, variable};
use crate::game::{self, Game, Role, Values};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

/// Those of Verilog-2001, and those of SystemVerilog that could name a controller.
const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos \
    config deassign default defparam design disable edge else end endcase endconfig endfunction \
    endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork \
    function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance \
    integer join large liblist library localparam macromodule medium module nand negedge nmos nor \
    noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown \
    pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos \
    rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0 strong1 \
    supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned \
    use uwire vectored wait wand weak0 weak1 while wire wor xnor xor bit byte checker class int \
    interface logic package priority program property sequence";

/// The module's ports, with the lines that go between them and the circuit.
#[derive(Default)]
struct Ports {
    declared: Vec<String>,
    conversions: Vec<String>,
    /// The name and the value of each member of an enumeration.
    constants: Vec<(String, String)>,
}

/// Ports start with `in_` or `out_`, so none is a keyword or one of our own names. An enumeration is
/// a vector that holds the number of its value, and so is an integer unless its port `is_typed`.
pub(crate) fn verilog(
    game: &Game,
    player: Player,
    circuit: &Circuit,
    style: &Style,
    is_typed: bool,
) -> String {
    let mut ports = Ports::default();
    let [inputs, outputs] = [player.opponent(), player].map(|owner| {
        let mut signals = game.shown_signals(owner);
        signals.retain(|s| !s.bits.is_empty() && (owner != player || s.role == Role::Port));
        let prefix = if owner == Player::System { "out" } else { "in" };
        let names =
            Scope::new("").claim_all(signals.iter().map(|s| format!("{prefix}_{}", s.name)));
        let wires = signals
            .iter()
            .zip(names)
            .flat_map(|(signal, name)| ports.add(signal, &name, owner == player, is_typed));
        wires.collect_vec()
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
    let ([name, capitals], Ports { declared, conversions, constants }) = (&style.prefix, ports);
    let names = Scope::new("").claim_all(constants.iter().map(|constant| constant.0.clone()));
    let constants = names.iter().zip(constants.iter().map(|constant| &constant.1));
    let macros =
        constants.clone().map(|(name, value)| format!("`define {capitals}_{name} {value}\n"));
    let latches = (circuit.first_latch()..).zip(&circuit.aig.latches);
    let body = chain!(
        constants.map(|(name, value)| format!("  localparam {name} = {value};\n")),
        conversions,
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
    let escape = if KEYWORDS.split(' ').any(|keyword| keyword == name) { "\\" } else { "" };
    format!(
        "// A circuit, written by sepgrk.{}\n\
         // Each rising edge of clk ends a step. With rst high, it goes back to the first step.\n\
         {}module {escape}{name} (\n  input wire clk,\n  input wire rst{}\n);\n{}endmodule\n",
        style.notes("// "),
        macros.format(""),
        declared.iter().format_with("", |port, write| write(&format_args!(",\n  {port}"))),
        body.format(""),
    )
}

impl Ports {
    /// Gives the wires of the signal's bits.
    fn add(
        &mut self,
        signal: &game::Signal,
        name: &str,
        is_output: bool,
        is_typed: bool,
    ) -> Vec<String> {
        let (way, bits) = (if is_output { "output" } else { "input" }, signal.bits.len());
        let wires = |vector: &str| (0..bits).map(|bit| format!("{vector}[{bit}]")).collect();
        match signal.values {
            Values::Bool => {
                self.declared.push(format!("{way} wire {name}"));
                return vec![name.to_owned()];
            }
            Values::Range { min, max } if is_typed && min != 0 => {
                let digits = |number: i64| 64 - number.max(!number).leading_zeros();
                let (width, sign) = (
                    digits(min).max(digits(max)) + u32::from(min < 0),
                    if min < 0 { "signed " } else { "" },
                );
                let least = format!("{width}'d{}", min.cast_unsigned() & u64::MAX >> (64 - width));
                self.declared.push(format!("{way} wire {sign}[{}:0] {name}", width - 1));
                self.conversions.push(match is_output {
                    true => format!(
                        "  wire [{}:0] code_{name};\n  assign {name} = code_{name} + {least};\n",
                        bits - 1
                    ),
                    false => format!("  wire [{}:0] code_{name} = {name} - {least};\n", width - 1),
                });
                return wires(&format!("code_{name}"));
            }
            Values::Names(ref members) => {
                let constant = |(number, member)| {
                    (format!("{name}_{member}").to_ascii_uppercase(), format!("{bits}'d{number}"))
                };
                self.constants.extend(members.iter().enumerate().map(constant));
            }
            Values::Range { .. } => {}
        }
        self.declared.push(format!("{way} wire [{}:0] {name}", bits - 1));
        wires(name)
    }
}
