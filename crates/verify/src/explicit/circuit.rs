//! Runs a circuit, on many questions at once. Its memory is its latches.

use super::runner::{Question, Reaction, Runner};
use crate::binding::BoundCircuit;
use crate::budget::{Budget, Finished, within};
use crate::circuit::{Lanes, Signal, read};
use crate::state::State;
use crate::tuning::Fault;
use itertools::Itertools;

const LANES: usize = 8 * size_of::<Lanes>();

/// What a further move costs, in steps of the budget. It keeps them within memory.
const MOVE_STEPS: usize = 100;

pub(super) struct CircuitRunner<'a> {
    bound: &'a BoundCircuit<'a>,
    /// The number of the player's variables.
    width: usize,
    values: Vec<Lanes>,
}

impl<'a> CircuitRunner<'a> {
    pub fn new(bound: &'a BoundCircuit, width: usize) -> Self {
        CircuitRunner { bound, width, values: Vec::new() }
    }

    fn simulate(&mut self, batch: &[Question<&State>]) -> impl Iterator<Item = Reaction<State>> {
        let BoundCircuit { circuit, inputs, outputs, .. } = self.bound;
        self.values.clear();
        self.values.resize(circuit.first_gate(), Lanes::default());
        for (lane, question) in batch.iter().enumerate() {
            let seen = |&index: &Option<usize>| Some(question.seen?.get(index?));
            let inputs = inputs.iter().map(|index| seen(index).unwrap_or(false));
            for (words, value) in
                self.values[1..].iter_mut().zip(inputs.chain(question.memory.iter()))
            {
                words[lane / 64] |= u64::from(value) << (lane % 64);
            }
        }
        circuit.simulate(&mut self.values);
        let (values, width) = (&self.values, self.width);
        (0..batch.len()).map(move |lane| {
            let bit = |signal: Signal| read(values, signal)[lane / 64] >> (lane % 64) & 1 == 1;
            let mut own = State::zeros(width);
            outputs.iter().for_each(|&(index, signal)| own.set(index, bit(signal)));
            (own, circuit.aig.latches.iter().map(|latch| bit(latch.next_state)).collect())
        })
    }
}

impl Runner for CircuitRunner<'_> {
    fn resets(&self, budget: &mut Budget) -> Finished<Vec<State>> {
        let tuning = &budget.job.tuning;
        let either = if tuning.has(Fault::VerifierIgnoresOpenReset) { 1 } else { 2 };
        let values = self.bound.circuit.aig.latches.iter().map(|latch| {
            latch.initialization.map_or([false, true][..either].to_vec(), |value| vec![value])
        });
        let resets = values.multi_cartesian_product().take(tuning.verify.max_moves + 1);
        let resets =
            resets.map(|values| budget.spend(values.len()).map(|()| State::from_iter(values)));
        let resets: Vec<State> = resets.try_collect()?;
        within(resets.len() <= tuning.verify.max_moves).map(|()| resets)
    }

    fn react(
        &mut self,
        questions: &[Question<&State>],
        budget: &mut Budget,
    ) -> Finished<Vec<Vec<Reaction<State>>>> {
        let mut reactions = Vec::with_capacity(questions.len());
        for batch in questions.chunks(LANES) {
            let circuit = &self.bound.circuit;
            budget.spend(circuit.aig.and_gates.len() + batch.len() * circuit.first_gate())?;
            let omitted = &self.bound.omitted;
            let count = 1usize.checked_shl(omitted.len() as u32).unwrap_or(usize::MAX);
            within(omitted.is_empty() || count <= budget.job.tuning.verify.max_moves)?;
            budget.spend((count - 1) * batch.len() * MOVE_STEPS)?;
            for (question, (own, memory)) in batch.iter().zip(self.simulate(batch)) {
                let completed = |values: usize| {
                    let mut own = own.clone();
                    omitted
                        .iter()
                        .zip(0..)
                        .for_each(|(&port, bit)| own.set(port, values >> bit & 1 == 1));
                    (own, memory.clone())
                };
                reactions.push(match question.own {
                    _ if omitted.is_empty() => vec![(own, memory)],
                    Some(made) => vec![(made.clone(), memory)],
                    None => (0..count).map(completed).collect(),
                });
            }
        }
        Ok(reactions)
    }
}
