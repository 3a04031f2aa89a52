//! Runs operations within their limits, and between them collects garbage and reorders.

use super::cache::{Cache, MAX_NODES};
use super::sift::Sifter;
use super::store::{Edge, FALSE, Store};
use crate::job::Job;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

/// The operation was given up: for good, or to be tried again in a better order.
pub(super) struct Abort;

pub(super) type Attempt<T = Edge> = Result<T, Abort>;

pub(super) struct Kernel {
    pub store: Store,
    pub cache: Cache,
    pub job: Job,
    /// The variable at each level, and the level of each variable.
    pub variables: Vec<usize>,
    pub levels: Vec<u32>,
    /// From the top, the sizes of the blocks of variables that stay together.
    pub blocks: Vec<usize>,
    /// The edges that users hold, and some that they have dropped.
    roots: Vec<Arc<AtomicU32>>,
    /// The finished parts of an aborted operation, which show sifting what went wrong.
    pub partial: Vec<Edge>,
    pub substitutions: u32,
    pub steps: u64,
    pub budget: Arc<AtomicU64>,
    /// The step at which the innermost attempt fails.
    pub attempt_ends: u64,
    pub has_failed: bool,
    pub is_one_pass: bool,
    operation_began: u64,
    next_poll: u64,
    next_rest: u64,
    abort_at_nodes: usize,
    /// Sifting did not help an operation that made half as many nodes.
    harmless_swell: usize,
    collect_at_nodes: usize,
    /// The nodes that survived the last collection.
    live: usize,
    sifted_at_step: u64,
    /// How many times the expected cost of sifting is spent on operations first.
    patience: f64,
}

impl Kernel {
    pub fn new(job: &Job) -> Self {
        Kernel {
            store: Store::new(),
            cache: Cache::new(),
            job: job.clone(),
            variables: Vec::new(),
            levels: Vec::new(),
            blocks: Vec::new(),
            roots: Vec::new(),
            partial: Vec::new(),
            substitutions: 0,
            steps: 0,
            budget: Arc::new(u64::MAX.into()),
            attempt_ends: u64::MAX,
            has_failed: false,
            is_one_pass: false,
            operation_began: 0,
            next_poll: 0,
            next_rest: job.tuning.managed.first_rest,
            abort_at_nodes: usize::MAX,
            harmless_swell: 0,
            collect_at_nodes: job.tuning.managed.first_collection,
            live: 0,
            sifted_at_step: 0,
            patience: job.tuning.managed.patience[0],
        }
    }

    pub fn hold(&mut self, edge: Edge) -> Arc<AtomicU32> {
        if self.roots.len() == self.roots.capacity() {
            self.roots.retain(|root| Arc::strong_count(root) > 1);
            self.roots.reserve(self.roots.len() + 16);
        }
        let root = Arc::new(AtomicU32::new(edge));
        self.roots.push(root.clone());
        root
    }

    /// `operation` must read its operands anew in each call, since nodes move between calls.
    pub fn run(&mut self, operation: impl Fn(&mut Kernel) -> Attempt) -> Edge {
        self.with_stack(|kernel| {
            kernel.steps += 1;
            if !kernel.has_failed && kernel.store.nodes.len() > kernel.collect_at_nodes {
                kernel.tidy();
            }
            let tuning = &kernel.job.tuning.managed;
            let usual = tuning.swell * kernel.live.max(tuning.first_collection);
            let (mut allowance, largest) = (usual.max(kernel.harmless_swell), tuning.largest_swell);
            while !kernel.has_failed {
                kernel.abort_at_nodes = match allowance <= largest && !kernel.is_one_pass {
                    true => kernel.store.nodes.len() + allowance,
                    false => usize::MAX,
                };
                kernel.operation_began = kernel.steps;
                match operation(kernel) {
                    Ok(edge) => return edge,
                    Err(Abort) if kernel.has_failed => kernel.partial.clear(),
                    Err(Abort) => {
                        if !kernel.sift() {
                            kernel.harmless_swell = 2 * allowance + 1;
                        }
                    }
                }
                allowance = 4 * allowance + 1;
            }
            FALSE
        })
    }

    /// Recursions on nodes go as deep as there are levels, and may call each other.
    pub fn with_stack<T>(&mut self, work: impl FnOnce(&mut Kernel) -> T) -> T {
        let needed = self.stack_bytes();
        stacker::maybe_grow(needed, 2 * needed, || work(self))
    }

    pub fn stack_bytes(&self) -> usize {
        (64 << 10) + 1024 * self.variables.len()
    }

    /// Counts a result that the cache did not have.
    #[inline(always)]
    pub fn step(&mut self) -> Attempt<()> {
        self.steps += 1;
        if self.steps < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Attempt<()> {
        let (tuning, nodes) = (&self.job.tuning.managed, self.store.nodes.len());
        self.next_poll = self.steps + tuning.poll;
        let small = tuning.small_cache.min(4 * self.collect_at_nodes);
        // A long operation that makes few nodes may be doing the same work again and again.
        let this_operation = (self.steps - self.operation_began) as usize / 4;
        let wanted =
            (self.steps as usize).min(small.max(nodes / self.thrift()).max(this_operation));
        while self.cache.size() < wanted.min(tuning.max_cache) {
            self.cache.double();
        }
        self.has_failed |= nodes > tuning.max_nodes.min(MAX_NODES / 2) || self.must_stop(0);
        if self.has_failed || nodes > self.abort_at_nodes { Err(Abort) } else { Ok(()) }
    }

    fn thrift(&self) -> usize {
        if self.is_one_pass { self.job.tuning.managed.thrift } else { 1 }
    }

    fn must_stop(&self, more_steps: u64) -> bool {
        self.steps + more_steps > self.budget.load(Relaxed).min(self.attempt_ends)
            || self.job.is_stopped()
    }

    fn tidy(&mut self) {
        self.collect();
        if self.steps >= self.sifting_is_due(self.live) {
            self.sift();
        }
        let tuning = &self.job.tuning.managed;
        let roomier = (2 * self.collect_at_nodes).min(tuning.roomy / self.thrift());
        self.collect_at_nodes = roomier.max(tuning.growth * self.live);
    }

    /// The step from which sifting so many nodes takes no more than its share of the time.
    fn sifting_is_due(&self, nodes: usize) -> u64 {
        if self.is_one_pass {
            return u64::MAX;
        }
        self.sifted_at_step + (self.patience * (nodes * self.blocks.len()) as f64) as u64
    }

    /// Sifts if that is due. Counting the live nodes keeps the cache, unlike collecting.
    pub fn rest(&mut self) {
        if self.steps >= self.next_rest && !self.is_one_pass {
            let held = self.roots.iter().filter(|root| Arc::strong_count(root) > 1);
            let live = self.store.reached(held.map(|root| root.load(Relaxed))).len();
            if self.steps >= self.sifting_is_due(live) {
                self.sift();
            }
            self.next_rest = self.sifting_is_due(live).max(self.steps + 10 * live as u64);
        }
    }

    /// Gives the edges that are still in use.
    pub fn collect(&mut self) -> Vec<Edge> {
        self.roots.retain(|root| Arc::strong_count(root) > 1);
        let held = self.roots.iter().map(|root| root.load(Relaxed));
        let mut edges: Vec<Edge> = held.chain(self.partial.drain(..)).collect();
        self.store.compact(&mut edges);
        self.roots.iter().zip(&edges).for_each(|(root, &edge)| root.store(edge, Relaxed));
        let tuning = &self.job.tuning.managed;
        self.cache.clear((self.collect_at_nodes / self.thrift()).max(tuning.small_cache));
        self.live = self.store.nodes.len();
        edges
    }

    /// Says whether it helped.
    pub fn sift(&mut self) -> bool {
        let roots = self.collect();
        let mut nodes = std::mem::take(&mut self.store.nodes);
        let mut sifter = Sifter::new(&mut nodes, &roots, &self.blocks, &self.job.tuning);
        sifter.sift(|steps| self.must_stop(steps));
        let (before, after, steps) = (self.live, sifter.size, sifter.steps());
        let (old_levels, blocks) = sifter.finish();
        (self.store.nodes, self.blocks) = (nodes, blocks);
        self.set_order(old_levels.iter().map(|&old| self.variables[old as usize]).collect());
        self.has_failed |= self.must_stop(steps);
        log::debug!("sifted {before} nodes to {after} in {steps} steps, after {}", self.steps);
        self.steps += steps;
        self.sifted_at_step = self.steps;
        let [least, most] = self.job.tuning.managed.patience;
        let helped = (after as f64) < before as f64 * self.job.tuning.managed.good_sift;
        self.patience = if helped { least } else { (3.0 * self.patience).min(most) };
        helped
    }

    /// The nodes must have the new levels already.
    pub fn set_order(&mut self, variables: Vec<usize>) {
        self.levels.resize(variables.len(), 0);
        (0..).zip(&variables).for_each(|(level, &variable)| self.levels[variable] = level);
        self.variables = variables;
        self.collect();
    }
}
