//! A set of moves, and its images.

use super::{Bdd, Group, Ops, Slot, Variable};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Direction::Forward { Direction::Backward } else { Direction::Forward }
    }
}

/// Moves from the `Now` slot to the `Next` slot of some groups. The sets that it acts on may have
/// other variables too, which stay as they are.
pub struct Relation {
    steps: Bdd,
    /// The sets in which a move must begin and end. Kept apart from the steps, their widths add up
    /// instead of multiplying.
    guards: Option<Arc<[Bdd; 2]>>,
    groups: Vec<Group>,
    /// Variables of the groups that neither the moves nor the sets depend on, sorted.
    absent: Arc<[Variable]>,
    whole: OnceLock<Bdd>,
    pub(super) leaps: OnceLock<Option<Box<Relation>>>,
    pub(super) windows: OnceLock<Vec<Relation>>,
}

impl Relation {
    pub fn new(steps: Bdd, groups: &[Group]) -> Self {
        Relation {
            steps,
            guards: None,
            groups: groups.to_vec(),
            absent: Arc::default(),
            whole: OnceLock::new(),
            leaps: OnceLock::new(),
            windows: OnceLock::new(),
        }
    }

    /// The steps that lead from `sources` to `targets`.
    pub fn between(sources: Bdd, steps: Bdd, targets: Bdd, groups: &[Group]) -> Self {
        Relation { guards: Some(Arc::new([sources, targets])), ..Relation::new(steps, groups) }
    }

    /// Moves between states that lack some variables.
    pub fn without(absent: &[Variable], steps: Bdd, groups: &[Group]) -> Self {
        Relation { absent: absent.into(), ..Relation::new(steps, groups) }
    }

    /// Other moves between the same kind of states.
    pub fn with(&self, moves: Bdd) -> Self {
        Relation { absent: self.absent.clone(), ..Relation::new(moves, &self.groups) }
    }

    /// Only the moves that satisfy a condition.
    pub fn such_that(&self, ops: &Ops, condition: &Bdd) -> Self {
        Relation { guards: self.guards.clone(), ..self.with(ops.and(&self.steps, condition)) }
    }

    /// Only the moves that begin outside a set.
    pub fn not_from(&self, ops: &Ops, set: &Bdd) -> Self {
        match self.guards.as_deref() {
            None => self.with(ops.minus(&self.steps, set)),
            Some([sources, targets]) => {
                let guards = Some(Arc::new([ops.minus(sources, set), targets.clone()]));
                Relation { guards, ..self.with(self.steps.clone()) }
            }
        }
    }

    /// All moves as one BDD, which can be far larger than its parts.
    pub fn whole(&self, ops: &Ops) -> &Bdd {
        let Some([sources, targets]) = self.guards.as_deref() else { return &self.steps };
        if let Some(whole) = self.whole.get() {
            return whole;
        }
        let whole = ops.and(&ops.and(&self.steps, sources), &self.primed(ops, targets));
        // A failed job believes no result, and must leave none for the next.
        if ops.has_failed() { &self.steps } else { self.whole.get_or_init(|| whole) }
    }

    /// The variables of its states, from the top.
    pub fn variables(&self, ops: &Ops) -> Vec<Variable> {
        ops.space.top_down(&self.groups).filter(|v| self.absent.binary_search(v).is_err()).collect()
    }

    /// A set of current states as a set of next states.
    pub fn primed(&self, ops: &Ops, set: &Bdd) -> Bdd {
        ops.space.primed(set, &self.groups)
    }

    /// That the state is the same now and in a later slot.
    pub fn identity(&self, ops: &Ops, later: Slot) -> Bdd {
        ops.space.identity_of(self.variables(ops).into_iter(), later)
    }

    /// Only the moves that begin and end in `states`.
    pub fn among(&self, ops: &Ops, states: &Bdd) -> Bdd {
        ops.and(&ops.and(self.whole(ops), states), &self.primed(ops, states))
    }

    /// Cuts the moves down to a set that no path leaves and enters again.
    pub fn confine(&mut self, ops: &Ops, states: &Bdd) {
        let mut leaps = std::mem::take(&mut self.leaps);
        if let Some(Some(leaps)) = leaps.get_mut() {
            leaps.confine(ops, states);
        }
        *self = Relation { leaps, ..self.with(self.among(ops, states)) };
    }

    pub fn image(&self, ops: &Ops, set: &Bdd, direction: Direction) -> Bdd {
        ops.job.advance(1);
        self.uncounted_image(ops, set, direction)
    }

    pub(super) fn uncounted_image(&self, ops: &Ops, set: &Bdd, direction: Direction) -> Bdd {
        let Some(guards) = &self.guards else { return self.step(ops, set, direction) };
        let [start, end] = [direction, direction.opposite()].map(|way| &guards[way as usize]);
        ops.and(&self.step(ops, &ops.and(set, start), direction), end)
    }

    fn step(&self, ops: &Ops, set: &Bdd, direction: Direction) -> Bdd {
        match direction {
            Direction::Forward => {
                let after = ops.and_exists(set, &self.steps, &self.groups, Slot::Now);
                ops.space.rename(after, &self.groups, Slot::Next, Slot::Now)
            }
            Direction::Backward => {
                ops.and_exists(&self.primed(ops, set), &self.steps, &self.groups, Slot::Next)
            }
        }
    }

    pub fn before(&self, ops: &Ops, set: &Bdd) -> Bdd {
        self.image(ops, set, Direction::Backward)
    }

    /// The states that have a move to themselves.
    pub(super) fn self_loops(&self, ops: &Ops) -> Bdd {
        ops.and_exists(self.whole(ops), &self.identity(ops, Slot::Next), &self.groups, Slot::Next)
    }

    /// The paths of `first` followed by those of `second`.
    pub fn compose(&self, ops: &Ops, first: &Bdd, second: &Bdd) -> Bdd {
        ops.job.advance(1);
        let joined =
            ops.and_exists(first, &self.one_step_later(ops, second), &self.groups, Slot::Next);
        ops.space.rename(joined, &self.groups, Slot::Spare, Slot::Next)
    }

    pub fn inverse(&self, ops: &Ops, pairs: &Bdd) -> Bdd {
        let same = self.identity(ops, Slot::Spare);
        ops.and_exists(&self.one_step_later(ops, pairs), &same, &self.groups, Slot::Spare)
    }

    fn one_step_later(&self, ops: &Ops, pairs: &Bdd) -> Bdd {
        let pairs = ops.space.rename(pairs.clone(), &self.groups, Slot::Next, Slot::Spare);
        ops.space.rename(pairs, &self.groups, Slot::Now, Slot::Next)
    }
}
