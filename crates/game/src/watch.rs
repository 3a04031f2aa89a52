//! Lets another thread follow a long job, and stop it.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A handle on a running job. Clones refer to the same job.
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    parent: Option<Watch>,
    stopped: AtomicBool,
    steps: AtomicU64,
    phases: Mutex<Vec<(&'static str, Instant)>>,
}

impl Watch {
    /// A watch for a job that has not begun.
    pub fn new() -> Self {
        Watch::default()
    }

    /// Makes the job end soon with [`Error::Limit`].
    pub fn stop(&self) {
        self.0.stopped.store(true, Relaxed);
    }

    /// What the job is doing, in a few words.
    pub fn phase(&self) -> &'static str {
        self.phases().last().map_or("starting", |&(phase, _)| phase)
    }

    /// How many steps of the current phase are done: states listed, images taken or games tested.
    pub fn steps(&self) -> u64 {
        self.0.steps.load(Relaxed)
    }

    /// Notes that a new phase begins.
    pub fn enter(&self, phase: &'static str) {
        for (depth, watch) in self.ancestry().enumerate() {
            let mut phases = watch.phases();
            // Only the job that owns a phase times it.
            if depth > 0 {
                phases.clear();
            }
            phases.push((phase, Instant::now()));
            watch.0.steps.store(0, Relaxed);
        }
    }

    /// A watch on a part of the job, which can be stopped and timed alone.
    #[doc(hidden)]
    pub fn part(&self) -> Watch {
        Watch(Arc::new(Shared { parent: Some(self.clone()), ..Shared::default() }))
    }

    #[doc(hidden)]
    pub fn advance(&self, steps: usize) {
        for watch in self.ancestry() {
            watch.0.steps.fetch_add(steps as u64, Relaxed);
        }
    }

    #[doc(hidden)]
    pub fn is_stopped(&self) -> bool {
        self.ancestry().any(|watch| watch.0.stopped.load(Relaxed))
    }

    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        match self.is_stopped() {
            true => Err(Error::Limit(format!("stopped in the phase `{}`", self.phase()))),
            false => Ok(()),
        }
    }

    /// How long each phase took; the last one ends now.
    #[doc(hidden)]
    pub fn phase_times(&self) -> Vec<(&'static str, Duration)> {
        let phases = self.phases();
        let ends = phases.iter().skip(1).map(|&(_, start)| start).chain([Instant::now()]);
        phases.iter().zip(ends).map(|(&(phase, start), end)| (phase, end - start)).collect()
    }

    fn ancestry(&self) -> impl Iterator<Item = &Watch> {
        std::iter::successors(Some(self), |watch| watch.0.parent.as_ref())
    }

    fn phases(&self) -> std::sync::MutexGuard<'_, Vec<(&'static str, Instant)>> {
        self.0.phases.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
