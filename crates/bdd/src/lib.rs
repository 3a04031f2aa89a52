//! Binary decision diagrams over a game's variables, with operations that can be stopped.
//!
//! This crate is internal to `sepgrk`, and promises no stable interface.

#![allow(missing_docs)]

mod changes;
mod diagram;
mod formula;
pub mod managed;
mod order;
mod product;
mod relation;
mod search;
mod space;

pub use diagram::{Bdd, Level};
pub use order::{order_by_strongest_rules, sifted, variable_order};
pub use relation::{Direction, Relation};
pub use space::{Group, Slot, Space, Variable};

use crate::error::{Error, Result};
use crate::job::Job;
use sepgrk_game::{error, game, input, job, state, tuning};

use crate::game::Game;
use crate::tuning::BddTuning;
use biodivine_lib_bdd::{self as library, op_function};
use itertools::Itertools;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Runs operations until it is stopped or its budget is spent. From then on every operation gives
/// `false` at once, so loops run out, and [`Ops::check`] must come before a result is believed.
pub struct Ops {
    pub space: Arc<Space>,
    pub job: Job,
    budget: u64,
    spent: AtomicU64,
    failed: AtomicBool,
}

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

impl Ops {
    pub fn new(space: Arc<Space>, job: &Job) -> Self {
        let budget = job.tuning.bdd.budget;
        Ops { space, job: job.clone(), budget, spent: 0.into(), failed: false.into() }
    }

    /// Operations on a spec's variables, in an order that suits it.
    pub fn of(game: &Game, job: &Job) -> Self {
        Ops::new(Arc::new(Space::new(variable_order(game, &job.tuning.order))), job)
    }

    /// The result of `work`, unless it takes more steps than `budget`.
    pub fn attempt<T>(&self, budget: u64, work: impl FnOnce(&Ops) -> T) -> Option<T> {
        let budget = budget.min(self.budget.saturating_sub(self.spent()));
        let limited = Ops { budget, ..Ops::new(self.space.clone(), &self.job) };
        let result = work(&limited);
        self.spend(limited.spent());
        (!limited.has_failed()).then_some(result)
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    pub fn check(&self) -> Result<()> {
        self.job.check()?;
        match self.has_failed() {
            true => Err(Error::Limit(
                "the game is too large for the symbolic engine: its BDDs outgrow memory; use \
                 `--engine factored`"
                    .into(),
            )),
            false => Ok(()),
        }
    }

    pub fn constant(&self, value: bool) -> Bdd {
        self.space.constant(value)
    }

    pub fn and(&self, left: &Bdd, right: &Bdd) -> Bdd {
        if right.is_true() {
            return self.metered(|_| left.clone());
        }
        self.apply(left, right, op_function::and)
    }

    pub fn or(&self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::or)
    }

    pub fn minus(&self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::and_not)
    }

    pub fn implies(&self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::imp)
    }

    pub fn iff(&self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::iff)
    }

    pub fn xor(&self, left: &Bdd, right: &Bdd) -> Bdd {
        self.apply(left, right, op_function::xor)
    }

    /// The conjunction, with one slot of these groups quantified existentially.
    pub fn and_exists(&self, left: &Bdd, right: &Bdd, groups: &[Group], slot: Slot) -> Bdd {
        self.product(left, right, self.space.levels_of(groups, slot))
    }

    pub fn exists(&self, set: &Bdd, groups: &[Group], slot: Slot) -> Bdd {
        self.and_exists(set, &self.constant(true), groups, slot)
    }

    pub fn all(&self, sets: impl IntoIterator<Item = Bdd>) -> Bdd {
        self.combine(sets, op_function::and).unwrap_or_else(|| self.constant(true))
    }

    pub fn any(&self, sets: impl IntoIterator<Item = Bdd>) -> Bdd {
        self.combine(sets, op_function::or).unwrap_or_else(|| self.constant(false))
    }

    /// Combines as a balanced tree.
    fn combine(&self, sets: impl IntoIterator<Item = Bdd>, op: Operator) -> Option<Bdd> {
        self.sorted(sets).tree_reduce(|left, right| self.apply(&left, &right, op))
    }

    /// Puts operands with the same variables together, whatever order the file has them in.
    fn sorted(&self, sets: impl IntoIterator<Item = Bdd>) -> impl Iterator<Item = Bdd> {
        let mut sets = Vec::from_iter(sets);
        if sets.len() > self.job.tuning.bdd.unsorted_operands {
            sets.sort_by_cached_key(Bdd::sort_key);
        }
        sets.into_iter()
    }

    #[inline]
    fn apply(
        &self,
        left: &Bdd,
        right: &Bdd,
        op: impl Fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Bdd {
        self.metered(|meter| Bdd(library::Bdd::binary_op(&left.0, &right.0, meter.wrap(op))))
    }

    #[inline]
    fn metered(&self, operation: impl FnOnce(&Meter) -> Bdd) -> Bdd {
        let BddTuning { check_every, setup_steps, .. } = self.job.tuning.bdd;
        let meter = Meter {
            ops: self,
            unchecked: check_every - 1,
            steps: Cell::new(0),
            failed: Cell::new(false),
        };
        if !self.has_failed() {
            let result = operation(&meter);
            if self.spend(setup_steps + (meter.steps.get() & meter.unchecked)) {
                return result;
            }
        }
        self.constant(false)
    }

    /// Says whether to go on.
    fn spend(&self, steps: u64) -> bool {
        if self.spent.fetch_add(steps, Relaxed) > self.budget || self.job.is_stopped() {
            self.failed.store(true, Relaxed);
        }
        !self.has_failed()
    }
}

/// Counts the steps of one operation. The library cannot be interrupted, but it asks the operator
/// at every step, and an operator that always answers ends the recursion.
struct Meter<'a> {
    ops: &'a Ops,
    /// The bits of `steps` that count from one check to the next.
    unchecked: u64,
    steps: Cell<u64>,
    failed: Cell<bool>,
}

impl Meter<'_> {
    #[inline]
    fn wrap(
        &self,
        op: impl Fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> impl Fn(Option<bool>, Option<bool>) -> Option<bool> {
        move |left, right| if self.step() { op(left, right) } else { Some(false) }
    }

    /// Says whether to go on.
    #[inline]
    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        if self.steps.get() & self.unchecked == 0 {
            self.check();
        }
        !self.failed.get()
    }

    #[cold]
    fn check(&self) {
        if self.steps.get() > self.ops.job.tuning.bdd.max_steps {
            self.ops.failed.store(true, Relaxed);
        }
        self.failed.set(!self.ops.spend(self.unchecked + 1));
    }
}
