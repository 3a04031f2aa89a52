//! What the sets of one game share: variables, nodes, limits.

use super::kernel::Kernel;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::tuning::Fault;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Once its job is stopped or its budget or memory is spent, every operation gives `false` at once,
/// and [`Manager::check`] must come before a result is believed. The same calls always take the
/// same steps and lead to the same order. Clones are the same manager, and threads take turns.
#[derive(Clone)]
pub struct Manager(Arc<Mutex<Kernel>>);

impl Manager {
    /// From the top, the blocks of variables that reordering keeps together and in order. Each
    /// number from 0 up is in one of them.
    pub fn new<B: IntoIterator<Item = usize>>(
        blocks: impl IntoIterator<Item = B>,
        job: &Job,
    ) -> Self {
        let (mut kernel, mut variables) = (Kernel::new(job), Vec::new());
        for block in blocks {
            let start = variables.len();
            variables.extend(block);
            kernel.blocks.push(variables.len() - start);
        }
        kernel.set_order(variables);
        Manager(Arc::new(Mutex::new(kernel)))
    }

    /// New variables above all others, in so many blocks of one size.
    pub fn add_variables(&self, blocks: usize, size: usize) -> Range<usize> {
        let count = blocks * size;
        self.lock().with_stack(|kernel| {
            let added = kernel.variables.len()..kernel.variables.len() + count;
            kernel.store.nodes[1..].iter_mut().for_each(|node| node.level += count as u32);
            kernel.blocks.splice(..0, vec![size; blocks]);
            kernel.set_order(added.clone().chain(kernel.variables.iter().copied()).collect());
            added
        })
    }

    /// The variables from the top.
    pub fn order(&self) -> Vec<usize> {
        self.lock().variables.clone()
    }

    pub fn variable_count(&self) -> usize {
        self.lock().variables.len()
    }

    /// For `work` that builds each set once, unlike a fixpoint. Nothing is sifted unless it asks.
    pub fn in_one_pass<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = std::mem::replace(&mut self.lock().is_one_pass, true);
        let result = self.on_one_stack(work);
        self.lock().is_one_pass = before;
        result
    }

    /// With thousands of variables, each operation of `work` would otherwise map a stack of its own.
    pub fn on_one_stack<T>(&self, work: impl FnOnce() -> T) -> T {
        let needed = self.lock().stack_bytes() * 3 / 2;
        stacker::maybe_grow(needed, 2 * needed, work)
    }

    /// Sifts now, for the sets that are alive.
    pub fn reorder(&self) {
        self.lock().with_stack(Kernel::sift);
    }

    /// Marks a moment between two rounds of a fixpoint, when few sets live and sifting is cheap.
    pub fn rest(&self) {
        self.lock().with_stack(Kernel::rest);
    }

    /// The work so far. A step takes some tens of nanoseconds.
    pub fn steps(&self) -> u64 {
        self.lock().steps
    }

    /// Fails once its steps pass `budget`, which another thread may lower.
    pub fn limit(&self, budget: Arc<AtomicU64>) {
        self.lock().budget = budget;
    }

    /// The result of `work`, unless that takes more steps than `budget`. The manager goes on.
    pub fn attempt<T>(&self, budget: u64, work: impl FnOnce() -> T) -> Option<T> {
        let (outer, had_failed) = {
            let mut kernel = self.lock();
            let end = kernel.steps.saturating_add(budget).min(kernel.attempt_ends);
            (std::mem::replace(&mut kernel.attempt_ends, end), kernel.has_failed)
        };
        let result = work();
        let mut kernel = self.lock();
        kernel.attempt_ends = outer;
        (!std::mem::replace(&mut kernel.has_failed, had_failed)).then_some(result)
    }

    /// Goes on for another job, with no budget. Sets from before a failure are still right.
    pub fn resume(&self, job: &Job) {
        let mut kernel = self.lock();
        (kernel.job, kernel.budget) = (job.clone(), Arc::new(u64::MAX.into()));
        kernel.has_failed = false;
    }

    /// Whether a test has planted this fault in its job.
    pub fn has(&self, fault: Fault) -> bool {
        self.lock().job.tuning.has(fault)
    }

    pub fn has_failed(&self) -> bool {
        self.lock().has_failed
    }

    pub fn check(&self) -> Result<()> {
        let kernel = self.lock();
        kernel.job.check()?;
        match kernel.has_failed {
            true => Err(Error::Limit("the game is too large: its BDDs outgrow memory".into())),
            false => Ok(()),
        }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Kernel> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
