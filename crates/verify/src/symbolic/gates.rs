//! A circuit's step as a definition for each variable that it drives.

use super::algebra::{Algebra, Bit};
use super::layout::Latch;
use super::scene::Scene;
use crate::bdd::{Group, Slot, Variable};
use crate::binding::BoundCircuit;
use crate::circuit::builder::{Builder, FALSE, image, negated_if};
use crate::circuit::{Circuit, Signal, is_negated, variable};
use indexmap::IndexSet;
use itertools::{Itertools, chain};

/// The definitions of the player's variables, and those of the memory. They are right only within
/// `care`: elsewhere a circuit computes what it likes, and the BDDs of that can be huge.
pub(super) fn definitions<A: Algebra>(
    scene: &Scene<A>,
    bound: &BoundCircuit,
    is_first: bool,
    care: &A::Set,
) -> [Vec<A::Set>; 2] {
    let (algebra, player, circuit) = (scene.algebra, scene.task.player, &*bound.circuit);
    let latches = || scene.layout.latches.iter().zip(&circuit.aig.latches);
    let inputs = bound
        .inputs
        .iter()
        .map(|&index| (index.map(|index| ((player.opponent().into(), index), Slot::Next)), false));
    let held =
        latches().map(|(&kind, latch)| match (latch.initialization.filter(|_| is_first), kind) {
            (Some(value), _) | (_, Latch::Constant(value)) => (None, value),
            (_, Latch::Copy { of, negated }) => (Some((of, Slot::Now)), negated),
            (_, Latch::Memory(bit)) => (Some(((Group::Memory, bit), Slot::Now)), false),
        });
    let sources = inputs.chain(held).collect_vec();
    let outputs = bound.outputs.iter().map(|&(index, signal)| (signal, (player.into(), index)));
    let memory = latches().filter_map(|(&kind, latch)| match kind {
        Latch::Memory(bit) => Some((latch.next_state, (Group::Memory, bit))),
        _ => None,
    });
    let (signals, targets): (Vec<Signal>, Vec<Variable>) = outputs.chain(memory).unzip();
    let (circuit, bits) = &specialized(circuit, &sources, &signals);

    let mut board = A::Board::default();
    let sources = chain([None], bits.iter().copied().map(Some));
    let mut wires = sources.map(|bit| Some(algebra.wire(&mut board, bit))).collect_vec();
    wires.resize(circuit.first_gate() + circuit.aig.and_gates.len(), None);
    let mut uses = vec![0; wires.len()];
    let operands = circuit.aig.and_gates.iter().flat_map(|gate| &gate.inputs);
    operands.chain(&circuit.aig.outputs).for_each(|&signal| uses[variable(signal)] += 1);
    // A signal that others read comes before them.
    let mut roots = circuit.aig.outputs.iter().copied().zip(targets);
    let roots = [bound.outputs.len(), usize::MAX].map(|count| roots.by_ref().take(count).sorted());
    let mut evaluator = Evaluator { algebra, circuit, board, wires, uses, care: care.clone() };
    roots.map(|roots| roots.map(|(signal, to)| evaluator.define(to, signal)).collect())
}

/// The gates that compute these signals, once each input and latch is replaced by a constant or by
/// a bit, perhaps negated. The new circuit's inputs are the bits that come with it.
fn specialized(
    circuit: &Circuit,
    sources: &[(Option<Bit>, bool)],
    signals: &[Signal],
) -> (Circuit, Vec<Bit>) {
    let bits: IndexSet<Bit> = sources.iter().filter_map(|&(bit, _)| bit).collect();
    let mut gates = Builder::new(bits.len(), 0);
    let inputs = gates.inputs();
    let source = |&(bit, negated): &(Option<Bit>, bool)| {
        negated_if(
            bit.and_then(|bit| bits.get_index_of(&bit)).map_or(FALSE, |place| inputs[place]),
            negated,
        )
    };
    let mut images = chain([FALSE], sources.iter().map(source)).collect_vec();
    for gate in &circuit.aig.and_gates {
        let [a, b] = gate.inputs.map(|signal| image(&images, signal));
        images.push(gates.and(a, b));
    }
    let outputs = signals.iter().map(|&signal| image(&images, signal)).collect_vec();
    (gates.named(Default::default(), &outputs, &[]), bits.into_iter().collect())
}

fn inverted_if<A: Algebra>(algebra: &A, wire: A::Wire, negated: bool) -> A::Wire {
    if negated { algebra.invert(wire) } else { wire }
}

struct Evaluator<'a, A: Algebra> {
    algebra: &'a A,
    circuit: &'a Circuit,
    board: A::Board,
    wires: Vec<Option<A::Wire>>,
    /// How often each wire is still needed.
    uses: Vec<usize>,
    /// The situations that matter, with some of the definitions so far.
    care: A::Set,
}

impl<A: Algebra> Evaluator<'_, A> {
    /// That `target` is next what `signal` is now. Later gates then read the variable.
    fn define(&mut self, target: Variable, signal: Signal) -> A::Set {
        let (algebra, first_gate) = (self.algebra, self.circuit.first_gate());
        let mut pending = vec![variable(signal)];
        while let Some(&v) = pending.last() {
            if self.wires[v].is_some() {
                pending.pop();
                continue;
            }
            let operands = self.circuit.aig.and_gates[v - first_gate].inputs;
            match operands.into_iter().map(variable).find(|&operand| self.wires[operand].is_none())
            {
                Some(operand) => pending.push(operand),
                None => {
                    let operands = operands.map(|operand| self.take(operand));
                    self.wires[v] = Some(algebra.gate(&mut self.board, operands, &self.care));
                }
            }
        }
        let (value, bit) = (self.take(signal), (target, Slot::Next));
        let value = algebra.carried(&self.board, value);
        let definition = algebra.iff(&algebra.cube([(bit, true)]), &value);
        if variable(signal) >= first_gate {
            let wire = algebra.wire(&mut self.board, Some(bit));
            self.wires[variable(signal)] = Some(inverted_if(algebra, wire, is_negated(signal)));
        }
        if algebra.is_empty(&algebra.not(&self.care)) {
            return definition;
        }
        let short =
            algebra.iff(&algebra.cube([(bit, true)]), &algebra.simplified(&value, &self.care));
        if algebra.size(&self.care) < algebra.job().tuning.verify.care_nodes {
            self.care = algebra.and(&self.care, &definition);
        }
        short
    }

    fn take(&mut self, signal: Signal) -> A::Wire {
        let v = variable(signal);
        self.uses[v] -= 1;
        let wire = if self.uses[v] == 0 { self.wires[v].take() } else { self.wires[v].clone() };
        inverted_if(self.algebra, wire.expect("operands are evaluated first"), is_negated(signal))
    }
}
