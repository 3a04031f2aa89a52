//! Giving up, which is never an answer.

use crate::job::Job;

/// A budget is spent, or the job is stopped. It says nothing about the controller.
#[derive(Clone, Copy, Debug)]
pub(super) struct GaveUp;

/// The result of work that has run to its end.
pub(super) type Finished<T> = Result<T, GaveUp>;

/// Gives up unless a limit is kept.
pub(super) fn within(is_kept: bool) -> Finished<()> {
    is_kept.then_some(()).ok_or(GaveUp)
}

/// The steps that a listing has left.
pub(super) struct Budget<'a> {
    pub steps: u64,
    pub job: &'a Job,
}

impl Budget<'_> {
    pub fn spend(&mut self, steps: usize) -> Finished<()> {
        self.steps = self.steps.checked_sub(steps as u64).ok_or(GaveUp)?;
        within(!self.job.is_stopped())
    }
}
