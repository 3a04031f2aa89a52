//! A circuit in a form that is cheap to change a little.

use crate::circuit::builder::{Builder, FALSE, negated_if};
use crate::circuit::ports::twins;
use crate::circuit::{Circuit, Signal, is_negated, variable};
use crate::input::descend;
use itertools::{Itertools, chain};

/// Its variables are numbered as in a [`Circuit`]. A latch that nothing reads keeps its number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Net {
    pub inputs: usize,
    /// For each latch its next value, unless it is unused.
    pub next: Vec<Option<Signal>>,
    pub gates: Vec<[Signal; 2]>,
    pub outputs: Vec<Signal>,
    /// Whether the outputs must not read the inputs.
    pub is_moore: bool,
}

pub(crate) fn signal(variable: usize) -> Signal {
    2 * variable as Signal
}

impl Net {
    pub fn of(circuit: &Circuit, is_moore: bool) -> Net {
        let aig = &circuit.aig;
        Net {
            inputs: aig.input_count,
            next: aig.latches.iter().map(|latch| Some(latch.next_state)).collect(),
            gates: aig.and_gates.iter().map(|gate| gate.inputs).collect(),
            outputs: aig.outputs.clone(),
            is_moore,
        }
    }

    /// The latches have names if they are in a good order for BDDs.
    pub fn circuit(&self, ports: [Vec<String>; 2], latch_names: Option<Vec<String>>) -> Circuit {
        let mut gates = Builder::new(self.inputs, self.next.len());
        latch_names.into_iter().for_each(|names| gates.name_latches_in_order(names));
        // The gates are distinct and not trivial, so they keep their numbers.
        self.gates.iter().for_each(|&[a, b]| _ = gates.and(a, b));
        let next = self.next.iter().map(|next| next.unwrap_or(FALSE)).collect_vec();
        gates.named(ports, &self.outputs, &next).tidied()
    }

    pub fn first_latch(&self) -> usize {
        1 + self.inputs
    }

    pub fn first_gate(&self) -> usize {
        self.first_latch() + self.next.len()
    }

    pub fn variable_count(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    /// Gates, and then latches.
    pub fn size(&self) -> (usize, usize) {
        (self.gates.len(), self.next.iter().flatten().count())
    }

    pub fn roots(&self) -> impl Iterator<Item = Signal> + '_ {
        chain(&self.outputs, self.next.iter().flatten()).copied()
    }

    pub fn is_used(&self, variable: usize) -> bool {
        let latch = variable.checked_sub(self.first_latch()).and_then(|latch| self.next.get(latch));
        latch != Some(&None)
    }

    /// A latch, and an earlier variable that always has its value.
    pub fn twin_latches(&self) -> Option<(usize, usize)> {
        let latches = (self.first_latch()..).zip(&self.next);
        let latches = latches.filter_map(|(latch, &next)| Some((signal(latch), next?)));
        let mut pairs = latches.clone().map(|(latch, _)| latch).zip(twins(latches));
        pairs
            .find(|(latch, twin)| latch != twin)
            .map(|(latch, twin)| (variable(latch), variable(twin)))
    }

    /// For each variable, whether it is one of `sources` or reads one within a step.
    pub fn readers(&self, sources: std::ops::Range<usize>) -> Vec<bool> {
        let mut reads = (0..self.variable_count()).map(|v| sources.contains(&v)).collect_vec();
        for (v, gate) in (self.first_gate()..).zip(&self.gates) {
            reads[v] |= gate.iter().any(|&operand| reads[variable(operand)]);
        }
        reads
    }

    /// A new gate, which is out of order until [`Net::rebuilt`].
    pub fn add_gate(&mut self, a: Signal, b: Signal) -> Signal {
        self.gates.push([a, b]);
        signal(self.variable_count() - 1)
    }

    /// The net in order, with nothing unused or built twice, and perhaps with one variable replaced
    /// by a signal that does not read it. `None` if an output would read what it must not.
    pub fn rebuilt(&self, replacement: Option<(usize, Signal)>) -> Option<Net> {
        let mut copy = Copy::of(self, replacement);
        let mut net = copy.whole();
        // Simplifying a gate can leave its operands unused.
        if copy.has_simplified {
            net = Copy::of(&net, None).whole();
        }
        let reads = self.is_moore.then(|| net.readers(1..net.first_latch()));
        let peeks = |reads: Vec<bool>| net.outputs.iter().any(|&output| reads[variable(output)]);
        (!reads.is_some_and(peeks)).then_some(net)
    }
}

struct Copy<'a> {
    from: &'a Net,
    replacement: Option<(usize, Signal)>,
    images: Vec<Option<Signal>>,
    gates: Builder,
    /// The latches that are read, in the order of discovery.
    latches: Vec<usize>,
    has_simplified: bool,
}

impl<'a> Copy<'a> {
    fn of(from: &'a Net, replacement: Option<(usize, Signal)>) -> Self {
        let (images, gates) =
            (vec![None; from.variable_count()], Builder::new(from.inputs, from.next.len()));
        Copy { from, replacement, images, gates, latches: Vec::new(), has_simplified: false }
    }

    fn whole(&mut self) -> Net {
        let from = self.from;
        let outputs = from.outputs.iter().map(|&output| self.image(output)).collect();
        let mut next = vec![None; from.next.len()];
        while let Some(latch) = self.latches.pop() {
            next[latch] = Some(self.image(from.next[latch].unwrap_or(FALSE)));
        }
        Net { next, gates: self.gates.gates().collect(), outputs, ..*from }
    }

    fn image(&mut self, of: Signal) -> Signal {
        let v = variable(of);
        let image = self.images[v].unwrap_or_else(|| descend(|| self.new_image(v)));
        self.images[v] = Some(image);
        negated_if(image, is_negated(of))
    }

    fn new_image(&mut self, v: usize) -> Signal {
        match (self.replacement, v.checked_sub(self.from.first_gate())) {
            (Some((replaced, by)), _) if replaced == v => self.image(by),
            (_, Some(gate)) => {
                let [a, b] = self.from.gates[gate].map(|operand| self.image(operand));
                let result = self.gates.and(a, b);
                self.has_simplified |= result == FALSE;
                result
            }
            (_, None) => {
                self.latches.extend(v.checked_sub(self.from.first_latch()));
                signal(v)
            }
        }
    }
}
