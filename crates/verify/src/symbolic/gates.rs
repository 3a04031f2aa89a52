//! A circuit's step as a value for each variable that it drives.

use super::layout::Latch;
use super::scene::Scene;
use super::sets::{Bit, Set};
use crate::bdd::{Group, Slot, Variable};
use crate::binding::BoundCircuit;
use crate::circuit::builder::{Builder, FALSE, image, negated_if};
use crate::circuit::{Circuit, Signal, is_negated, variable};
use indexmap::IndexSet;
use itertools::{Itertools, chain};

/// The next values of the player's variables, and of those that its latches hold. Each may read the
/// earlier ones. They are right only within `care`: elsewhere a circuit computes what it likes, and
/// the BDDs of that can be huge. If the care `narrows`, they also need the earlier ones to hold.
pub(super) fn values(
    scene: &Scene,
    bound: &BoundCircuit,
    is_first: bool,
    (care, narrows): (&Set, bool),
) -> [Vec<(Variable, Set)>; 2] {
    let (sets, player, circuit) = (&scene.sets, scene.task.player, &*bound.circuit);
    let latches = || scene.layout.latches.iter().zip(&circuit.aig.latches);
    let inputs = bound
        .inputs
        .iter()
        .map(|&index| (index.map(|index| ((player.opponent().into(), index), Slot::Next)), false));
    let held =
        latches().map(|(&kind, latch)| match (latch.initialization.filter(|_| is_first), kind) {
            (Some(value), _) | (_, Latch::Constant(value)) => (None, value),
            (_, Latch::Copy { of, negated } | Latch::Claimed { of, negated }) => {
                (Some((of, Slot::Now)), negated)
            }
            (_, Latch::Memory(bit)) => (Some(((Group::Memory, bit), Slot::Now)), false),
        });
    let sources = inputs.chain(held).collect_vec();
    let outputs = bound.outputs.iter().map(|&(index, signal)| (signal, (player.into(), index)));
    let memory = latches().filter_map(|(&kind, latch)| match kind {
        Latch::Memory(bit) => Some((latch.next_state, (Group::Memory, bit))),
        Latch::Claimed { of, negated } => Some((negated_if(latch.next_state, negated), of)),
        _ => None,
    });
    let (signals, targets): (Vec<Signal>, Vec<Variable>) = outputs.chain(memory).unzip();
    let (circuit, bits) = &specialized(circuit, &sources, &signals);

    let sources = chain([sets.constant(false)], bits.iter().map(|&bit| sets.bit(bit)));
    let mut wires = sources.map(Some).collect_vec();
    wires.resize(circuit.first_gate() + circuit.aig.and_gates.len(), None);
    let mut uses = vec![0; wires.len()];
    let operands = circuit.aig.and_gates.iter().flat_map(|gate| &gate.inputs);
    operands.chain(&circuit.aig.outputs).for_each(|&signal| uses[variable(signal)] += 1);
    // A signal that others read comes before them.
    let mut roots = circuit.aig.outputs.iter().copied().zip(targets);
    let turn = |&(signal, variable): &(Signal, Variable)| {
        (scene.layout.turns.get(&variable), signal, variable)
    };
    let roots = [bound.outputs.len(), usize::MAX]
        .map(|count| roots.by_ref().take(count).sorted_by_key(turn));
    let mut evaluator = Evaluator { scene, circuit, wires, uses, care: care.clone(), narrows };
    roots.map(|roots| roots.map(|(signal, to)| (to, evaluator.define(to, signal))).collect())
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

struct Evaluator<'a> {
    scene: &'a Scene<'a>,
    circuit: &'a Circuit,

    wires: Vec<Option<Set>>,
    /// How often each wire is still needed.
    uses: Vec<usize>,
    /// The situations that matter, with some of the definitions so far.
    care: Set,
    narrows: bool,
}

impl Evaluator<'_> {
    /// The value of a signal, which `target` has next. Later gates then read that variable.
    fn define(&mut self, target: Variable, signal: Signal) -> Set {
        let (sets, first_gate) = (&self.scene.sets, self.circuit.first_gate());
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
                    let [a, b] = operands.map(|operand| self.take(operand));
                    let (before, both) = (sets.steps(), a.and(&b));
                    let is_cheap = sets.steps() - before <= self.scene.tuning().gate_steps;
                    self.wires[v] = Some(if is_cheap { both } else { both.simplified(&self.care) });
                }
            }
        }
        let value = self.take(signal);
        if variable(signal) >= first_gate {
            self.wires[variable(signal)] = Some(signed(sets.bit((target, Slot::Next)), signal));
        }
        let value = value.simplified(&self.care);
        // A constant has no nodes, and a care set of everything stays so.
        if self.narrows && (1..self.scene.tuning().care_nodes).contains(&self.care.size()) {
            self.care = self.care.and(&sets.equation(target, &value));
        }
        value
    }

    fn take(&mut self, signal: Signal) -> Set {
        let v = variable(signal);
        self.uses[v] -= 1;
        let wire = if self.uses[v] == 0 { self.wires[v].take() } else { self.wires[v].clone() };
        signed(wire.expect("operands are evaluated first"), signal)
    }
}

fn signed(wire: Set, signal: Signal) -> Set {
    if is_negated(signal) { wire.not() } else { wire }
}
