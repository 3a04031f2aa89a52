//! What the verifier finds.

/// The result of [`verify`](crate::verify()).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// The strategy wins every play.
    Verified,
    /// The strategy loses this play.
    Refuted(Failure),
    /// The check reached its limit, and proves nothing.
    TooLarge,
}

/// A play that a strategy loses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The play from its start.
    pub steps: Vec<Step>,
    /// The rule that it breaks.
    pub fault: Fault,
}

/// One step of a play. Only the last step of a finite play can lack a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The environment's move.
    pub input: Option<usize>,
    /// The system's move.
    pub output: Option<usize>,
}

/// How a strategy loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Its first state is not initial.
    Initial,
    /// Its move in the last step is not an edge.
    Safety,
    /// It has no move in the last step.
    NoMove,
    /// The system's strategy lets a guarantee starve while the assumptions recur.
    Starved {
        /// The steps from this one on repeat forever.
        cycle_start: usize,
        /// The number of the implication.
        implication: usize,
        /// The number of the guarantee, among all goals of the output side.
        guarantee: usize,
    },
    /// The environment's strategy lets the system satisfy every implication.
    Satisfied {
        /// The steps from this one on repeat forever.
        cycle_start: usize,
    },
}
