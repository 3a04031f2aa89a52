//! Lets another thread follow a long job and stop it, and stops it at a limit.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Asking for the memory in use takes a system call or two.
const MEMORY_POLL_MS: u64 = 5;

/// A handle on a running job. Clones refer to the same job.
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    parent: Option<Watch>,
    /// How the message begins that says why the job ends.
    stopped: OnceLock<String>,
    bound: Option<(Instant, Bound)>,
    steps: AtomicU64,
    phases: Mutex<Vec<(&'static str, Instant)>>,
}

#[derive(Debug)]
enum Bound {
    Time(Duration),
    Memory { bytes: u64, next_poll_ms: AtomicU64 },
}

impl Shared {
    fn why_stopped(&self) -> Option<&str> {
        let passed = || {
            let (start, bound) = self.bound.as_ref()?;
            let limit = bound.passed(start.elapsed())?;
            Some(self.stopped.get_or_init(|| format!("the {limit} was reached")))
        };
        self.stopped.get().or_else(passed).map(String::as_str)
    }
}

impl Bound {
    fn passed(&self, elapsed: Duration) -> Option<String> {
        match self {
            Bound::Time(limit) => {
                (elapsed >= *limit).then(|| format!("time limit of {} s", limit.as_secs_f64()))
            }
            Bound::Memory { bytes, next_poll_ms } => {
                let now = elapsed.as_millis() as u64;
                if now < next_poll_ms.load(Relaxed) {
                    return None;
                }
                next_poll_ms.store(now + MEMORY_POLL_MS, Relaxed);
                let used = memory_stats::memory_stats()?.physical_mem as u64;
                let mebibytes = *bytes as f64 / f64::from(1 << 20);
                (used > *bytes).then(|| format!("memory limit of {mebibytes:.2} MiB"))
            }
        }
    }
}

impl Watch {
    /// A watch for a job that has not begun.
    pub fn new() -> Self {
        Watch::default()
    }

    /// A watch on the same job that also ends it with [`Limit::Timeout`](crate::error::Limit),
    /// once so much time has passed from now.
    #[must_use]
    pub fn timeout(&self, limit: Duration) -> Watch {
        self.bounded(Bound::Time(limit))
    }

    /// A watch on the same job that also ends it with [`Limit::Memory`](crate::error::Limit), once
    /// the whole process has more resident memory than this. That is measured every few
    /// milliseconds, so it can pass the limit briefly.
    #[must_use]
    pub fn max_memory(&self, bytes: u64) -> Watch {
        self.bounded(Bound::Memory { bytes, next_poll_ms: AtomicU64::new(0) })
    }

    fn bounded(&self, bound: Bound) -> Watch {
        let (parent, bound) = (Some(self.clone()), Some((Instant::now(), bound)));
        Watch(Arc::new(Shared { parent, bound, ..Shared::default() }))
    }

    /// Makes the job end soon with [`Error::Limit`], as [`Limit::Cancelled`](crate::error::Limit).
    pub fn stop(&self) {
        self.0.stopped.get_or_init(|| "stopped".to_owned());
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
        self.ancestry().any(|watch| watch.0.why_stopped().is_some())
    }

    /// The error with which the job is to end, if it is stopped or past a limit.
    ///
    /// # Errors
    /// [`Error::Limit`] in that case.
    pub fn check(&self) -> Result<()> {
        // A part may have been stopped only because the whole was, so the outermost reason counts.
        match self.ancestry().filter_map(|watch| watch.0.why_stopped()).last() {
            Some(why) => Err(Error::Limit(format!("{why} in the phase `{}`", self.phase()))),
            None => Ok(()),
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
