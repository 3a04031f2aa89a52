//! A finished adapter.

use super::boards::Boards;
use super::report::AdapterReport;
use super::run::{BETWEEN_INPUTS, RunStep};
use crate::error::Result;
use crate::mealy::{Edge, Mealy};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// A minimal, verified Mealy machine from the Target's inputs to the Adaptee's. It accepts the
/// words that the Target accepts, and no others unless its
/// [search was partial](crate::AdapterSearch::partial_pairs).
#[derive(Clone, Debug)]
pub struct Adapter {
    pub(super) boards: Arc<Boards>,
    pub(super) machine: Mealy,
    /// Each reply that it gives, by its number.
    pub(super) replies: IndexMap<usize, Reply, FxBuildHasher>,
    report: AdapterReport,
    is_exact: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Reply {
    pub inputs: Vec<String>,
    pub text: String,
}

impl Adapter {
    pub(super) fn new(
        boards: Arc<Boards>,
        machine: Mealy,
        report: AdapterReport,
        is_exact: bool,
    ) -> Self {
        let reply = |number: usize| {
            let inputs = boards.bursts.inputs(number).into_iter();
            let inputs = inputs.map(|input| boards.adaptee.tables.letter(input)).collect_vec();
            (number, Reply { text: inputs.join(BETWEEN_INPUTS), inputs })
        };
        let replies = machine.edges().map(|(_, edge)| edge.output).unique().map(reply).collect();
        Adapter { boards, machine, replies, report, is_exact }
    }

    /// The number of states. State 0 is the start.
    pub fn state_count(&self) -> usize {
        self.machine.rows.len()
    }

    /// How well it imitates the Target.
    pub fn report(&self) -> &AdapterReport {
        &self.report
    }

    /// Whether the outputs are known to match at every step of every run.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The most inputs that it gives the Adaptee in one step.
    pub fn longest_burst(&self) -> usize {
        self.replies.values().map(|reply| reply.inputs.len()).max().unwrap_or(1)
    }

    /// The next state and the Adaptee's input, if the state exists and accepts the Target's input.
    /// The inputs of a burst have `; ` between them.
    pub fn step(&self, state: usize, input: &str) -> Option<(usize, &str)> {
        let edge = self.edge(state, input)?;
        Some((edge.target, &self.replies[&edge.output].text))
    }

    /// As [`Adapter::step`], with the inputs of a burst apart.
    pub fn burst(&self, state: usize, input: &str) -> Option<(usize, &[String])> {
        let edge = self.edge(state, input)?;
        Some((edge.target, &self.replies[&edge.output].inputs))
    }

    fn edge(&self, state: usize, input: &str) -> Option<Edge> {
        self.boards.target.tables.edge_on(&self.machine, state, input)
    }

    /// Whether it drives the Adaptee the same way whatever it reads, though it has a choice of
    /// inputs. The equivalence is then probably too weak.
    pub fn ignores_input(&self) -> bool {
        // The states that words of one length lead to must all give one output. It is enough to
        // join them pairwise, as in Hopcroft and Karp's test.
        let mut together = petgraph::unionfind::UnionFind::<usize>::new(self.state_count());
        let rows = &self.machine.rows;
        let mut pending = (0..rows.len()).map(|state| (state, state)).collect_vec();
        while let Some((a, b)) = pending.pop() {
            for (x, y) in rows[a].iter().chain(&rows[b]).tuple_windows() {
                if x.output != y.output {
                    return false;
                } else if !rows[x.target].is_empty()
                    && !rows[y.target].is_empty()
                    && together.union(x.target, y.target)
                {
                    pending.push((x.target, y.target));
                }
            }
        }
        rows.iter().any(|row| row.len() > 1)
    }

    /// Runs a word through the Target, and through this adapter and the Adaptee.
    ///
    /// # Errors
    /// If the Target does not accept the word.
    pub fn run(&self, word: &[impl AsRef<str>]) -> Result<Vec<RunStep>> {
        let target = &self.boards.target.tables;
        let mut states = [0; 3];
        let step = |(number, label): (usize, &str)| {
            let wanted = target.edge_on(&target.machine, states[0], label);
            let Some((wanted, reply)) = wanted.zip(self.edge(states[1], label)) else {
                return Err(target.refusal(number, states[0], label).into());
            };
            let step = RunStep::new(&self.boards, wanted, Some((states[2], reply.output)));
            let given = self.boards.perform(states[2], reply.output).and_then(|mut all| all.pop());
            states = [wanted.target, reply.target, given.map_or(0, |given| given.target)];
            Ok(RunStep { target_input: label.to_owned(), ..step })
        };
        word.iter().map(AsRef::as_ref).enumerate().map(step).collect()
    }
}
