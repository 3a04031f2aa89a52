//! A controller that can be run.

use crate::budget::{Budget, Finished};
use crate::state::State;

/// The system is asked for its answer to an input. The environment is asked twice in a step: for its
/// move, having seen nothing, and then for its memory, having seen the answer to that move.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question<T> {
    pub memory: T,
    /// The opponent's move in this step.
    pub seen: Option<T>,
    /// The move that the controller has made in this step.
    pub own: Option<T>,
}

/// A move, and the memory after the step.
pub(super) type Reaction<T> = (T, T);

pub(super) trait Runner {
    /// What the memory can be before the first step.
    fn resets(&self, budget: &mut Budget) -> Finished<Vec<State>>;

    /// For each question, all that the controller might do. Nothing means that it might be stuck.
    fn react(
        &mut self,
        questions: &[Question<&State>],
        budget: &mut Budget,
    ) -> Finished<Vec<Vec<Reaction<State>>>>;
}
