//! What all parts of a running job share.

use crate::tuning::Tuning;
use crate::watch::Watch;
use std::sync::Arc;

/// A job's watch, whose methods it has, and its thresholds.
#[derive(Clone, Debug, Default)]
pub struct Job {
    watch: Watch,
    pub tuning: Arc<Tuning>,
}

impl Job {
    pub fn watched_by(self, watch: Watch) -> Job {
        Job { watch, ..self }
    }

    pub fn tuned(self, tuning: Tuning) -> Job {
        Job { tuning: Arc::new(tuning), ..self }
    }

    /// A part of the job, which can be stopped and timed alone.
    pub fn part(&self) -> Job {
        Job { watch: self.watch.part(), tuning: self.tuning.clone() }
    }
}

impl std::ops::Deref for Job {
    type Target = Watch;

    fn deref(&self) -> &Watch {
        &self.watch
    }
}
