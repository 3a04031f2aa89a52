//! One step of a circuit as statements, or as a table for a loop if it has too many gates for a
//! compiler.

use crate::circuit::{Circuit, Signal, is_negated, variable};
use itertools::Itertools;

/// How a language writes false, true, negation and conjunction.
pub(super) struct Operators {
    pub constants: [&'static str; 2],
    pub not: &'static str,
    pub and: &'static str,
}

/// Expressions over the array `bit` of inputs, and over local names.
pub(super) struct Statements {
    /// Each local name with its value. The latches are read from the array `latch` first.
    pub locals: Vec<(String, String)>,
    pub outputs: Vec<String>,
    pub next: Vec<String>,
}

impl Statements {
    pub fn of(circuit: &Circuit, operators: &Operators) -> Self {
        let name = |v: usize| match v {
            _ if v < circuit.first_latch() => format!("bit[{}]", v - 1),
            _ if v < circuit.first_gate() => format!("l{}", v - circuit.first_latch()),
            _ => format!("g{}", v - circuit.first_gate()),
        };
        let value = |signal: Signal| match variable(signal) {
            0 => operators.constants[signal as usize].to_owned(),
            v => format!("{}{}", if is_negated(signal) { operators.not } else { "" }, name(v)),
        };
        let latches = (0..circuit.aig.latches.len()).map(|latch| format!("latch[{latch}]"));
        let gates = circuit.aig.and_gates.iter().map(|g| g.inputs.map(value).join(operators.and));
        Statements {
            locals: (circuit.first_latch()..).map(name).zip(latches.chain(gates)).collect(),
            outputs: circuit.aig.outputs.iter().copied().map(value).collect(),
            next: circuit.aig.latches.iter().map(|latch| value(latch.next_state)).collect(),
        }
    }
}

/// A program over an array of wires, which begins with false, the inputs and the latches. An operand
/// is twice a wire's place, plus one if it is negated. A wire is reused once nothing needs it.
pub(super) struct Instructions {
    pub wires: usize,
    /// For each gate its wire and its two operands; then an operand for each output and each latch.
    pub code: Vec<usize>,
}

impl Instructions {
    pub fn of(circuit: &Circuit) -> Self {
        let (aig, first_gate) = (&circuit.aig, circuit.first_gate());
        let roots = aig.outputs.iter().copied().chain(aig.latches.iter().map(|l| l.next_state));
        let mut uses = vec![0; first_gate + aig.and_gates.len()];
        let operands = aig.and_gates.iter().flat_map(|gate| gate.inputs);
        operands.chain(roots.clone()).for_each(|signal| uses[variable(signal)] += 1);
        let (mut places, mut free) = ((0..first_gate).collect_vec(), Vec::new());
        let operand = |places: &[usize], s: Signal| 2 * places[variable(s)] + (s & 1) as usize;
        let (mut wires, mut code) = (first_gate, Vec::new());
        for gate in &aig.and_gates {
            for v in gate.inputs.map(variable) {
                uses[v] -= 1;
                free.extend((uses[v] == 0 && v >= first_gate).then_some(places[v]));
            }
            let place = free.pop().unwrap_or(wires);
            wires = wires.max(place + 1);
            code.extend([
                place,
                operand(&places, gate.inputs[0]),
                operand(&places, gate.inputs[1]),
            ]);
            places.push(place);
        }
        code.extend(roots.map(|signal| operand(&places, signal)));
        Instructions { wires, code }
    }

    /// The code as lines of numbers, each followed by `separator`.
    pub fn lines(&self, separator: &'static str) -> impl Iterator<Item = String> {
        self.code
            .chunks(12)
            .map(move |line| format!("{}{separator}", line.iter().format(&format!("{separator} "))))
    }
}
