//! Runs of the Target beside the Adaptee, in the machines' own labels.

use super::boards::Boards;
use crate::mealy::Edge;
use itertools::Itertools;

/// What stands between the inputs of a burst, where they are one text.
pub(super) const BETWEEN_INPUTS: &str = "; ";

/// One step of the Target beside the adapted Adaptee.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStep {
    /// What the Target reads.
    pub target_input: String,
    /// What it gives.
    pub target_output: String,
    /// What the Adaptee reads and answers, unless it has no fitting transition, or a faithful
    /// adapter answers by itself. The inputs of a
    /// burst have `; ` between them.
    pub adaptee: Option<(String, String)>,
    /// Each input that the Adaptee reads, with its output. All but the answer are swallowed.
    pub burst: Vec<(String, String)>,
    /// Whether the answer matches the Target's output.
    pub agrees: bool,
}

impl RunStep {
    /// `reply` is the Adaptee's state, and what it is given there.
    pub(super) fn new(boards: &Boards, wanted: Edge, reply: Option<(usize, usize)>) -> Self {
        let (target, adaptee) = (&boards.target.tables, &boards.adaptee.tables);
        let edges =
            reply.and_then(|(state, reply)| boards.perform(state, reply)).unwrap_or_default();
        let labels =
            |edge: &Edge| (adaptee.letter(edge.input), adaptee.outputs[edge.output].clone());
        let burst = edges.iter().map(labels).collect_vec();
        let inputs = burst.iter().map(|(input, _)| input).join(BETWEEN_INPUTS);
        RunStep {
            target_input: target.letter(wanted.input),
            target_output: target.outputs[wanted.output].clone(),
            adaptee: burst.last().map(|(_, answer)| (inputs, answer.clone())),
            burst,
            agrees: edges.last().is_some_and(|e| boards.matching.holds(wanted.output, e.output)),
        }
    }
}

/// Why there is no adapter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    /// The cause, as a sentence.
    pub reason: String,
    /// A minimal set of outputs that the Adaptee cannot keep giving, or of implications that it
    /// cannot keep.
    pub demands: Vec<String>,
    /// Target inputs that force this, against one way of driving the Adaptee. Other ways may take
    /// other inputs.
    pub play: Vec<RunStep>,
    /// The steps from this one on repeat forever.
    pub cycle_start: Option<usize>,
}
