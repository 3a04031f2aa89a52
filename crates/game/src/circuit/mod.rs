//! And-inverter graphs with latches.

mod aiger;
pub mod builder;
mod moore;
pub mod ports;

pub use aiger::LATCH_PREFIX;
pub use moore::INVERTED;

use flussab_aiger::aig::OrderedAig;

/// A signal as AIGER numbers it: twice its variable, plus one if it is negated.
pub type Signal = u32;

/// Variable 0 is false. The inputs come next, then the latches, then the gates, each after its
/// operands.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub aig: OrderedAig<Signal>,
    pub input_names: Vec<String>,
    pub output_names: Vec<String>,
    /// A latch past the end, or with an empty name, has none.
    pub latch_names: Vec<String>,
}

pub fn variable(signal: Signal) -> usize {
    (signal >> 1) as usize
}

pub fn is_negated(signal: Signal) -> bool {
    signal & 1 == 1
}

/// A signal's values in many runs of a circuit at once, one in each bit.
pub type Lanes = [u64; 4];

#[inline]
pub fn read(values: &[Lanes], signal: Signal) -> Lanes {
    // `array::map` is not always inlined, which halves the speed of a simulation.
    let ([a, b, c, d], sign) = (values[variable(signal)], u64::from(signal & 1).wrapping_neg());
    [a ^ sign, b ^ sign, c ^ sign, d ^ sign]
}

impl Circuit {
    pub fn first_latch(&self) -> usize {
        1 + self.aig.input_count
    }

    pub fn first_gate(&self) -> usize {
        self.first_latch() + self.aig.latches.len()
    }

    /// Given the inputs and latches in `values`, fills in the gates.
    pub fn simulate(&self, values: &mut Vec<Lanes>) {
        values.truncate(self.first_gate());
        for gate in &self.aig.and_gates {
            let (a, b) = (read(values, gate.inputs[0]), read(values, gate.inputs[1]));
            values.push([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]]);
        }
    }
}
