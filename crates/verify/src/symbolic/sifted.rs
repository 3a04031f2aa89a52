//! BDDs that reorder themselves, from the kernel that the general engine uses too.

use super::algebra::{Algebra, Bit};
use crate::bdd::managed::{Manager, Set, Substitution};
use crate::bdd::{Slot, Variable};
use crate::game::{Literal, Term};
use crate::job::Job;
use rustc_hash::{FxHashMap, FxHashSet};

/// A bit's number is twice the first place of its variable, plus one after the step.
pub(super) struct Sifted {
    manager: Manager,
    job: Job,
    order: Vec<Variable>,
    places: FxHashMap<Variable, usize>,
    /// Into the slot before the step, and into the one after it.
    shifts: [Substitution; 2],
}

impl Sifted {
    pub fn new(order: Vec<Variable>, job: &Job) -> Self {
        let manager = Manager::new((0..order.len()).map(|place| [2 * place, 2 * place + 1]), job);
        let shifts = [0, 1].map(|to| {
            let bits = (0..order.len()).map(|place| 2 * place + to);
            manager.substitution(bits.map(|bit| (bit ^ 1, manager.literal(bit, true))))
        });
        let places = order.iter().copied().zip(0..).collect();
        Sifted { manager, job: job.clone(), order, places, shifts }
    }

    fn number(&self, (variable, slot): Bit) -> usize {
        2 * self.places[&variable] + usize::from(slot == Slot::Next)
    }
}

impl Algebra for Sifted {
    type Set = Set;
    type Bound = Set;
    type Wire = Set;
    type Board = ();

    fn job(&self) -> &Job {
        &self.job
    }

    fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Self) -> T) -> Option<T> {
        self.manager.attempt(steps, || work(self))
    }

    fn has_failed(&self) -> bool {
        self.manager.has_failed()
    }

    fn cube(&self, literals: impl IntoIterator<Item = (Bit, bool)>) -> Set {
        self.manager.cube(literals.into_iter().map(|(bit, value)| (self.number(bit), value)))
    }

    fn term(&self, term: Term) -> Set {
        self.manager.term(term, &|Literal { player, index, next, .. }| {
            let slot = if next { Slot::Next } else { Slot::Now };
            self.manager.literal(self.number(((player.into(), index as usize), slot)), true)
        })
    }

    fn not(&self, set: &Set) -> Set {
        !set
    }

    fn and(&self, a: &Set, b: &Set) -> Set {
        a & b
    }

    fn or(&self, a: &Set, b: &Set) -> Set {
        a | b
    }

    fn minus(&self, a: &Set, b: &Set) -> Set {
        a - b
    }

    fn iff(&self, a: &Set, b: &Set) -> Set {
        a ^ !b
    }

    fn bound(&self, bits: impl IntoIterator<Item = Bit>) -> Set {
        self.manager.variables(bits.into_iter().map(|bit| self.number(bit)))
    }

    fn and_exists(&self, a: &Set, b: &Set, bound: &Set) -> Set {
        a.and_exists(b, bound)
    }

    fn shift(&self, set: &Set, to: Slot) -> Set {
        set.substitute(&self.shifts[usize::from(to == Slot::Next)])
    }

    fn simplified(&self, set: &Set, care: &Set) -> Set {
        let simplified = set.simplified(care);
        if simplified.size() <= set.size() { simplified } else { set.clone() }
    }

    fn is_empty(&self, set: &Set) -> bool {
        set.is_false()
    }

    fn meet(&self, a: &Set, b: &Set) -> bool {
        a.meets(b)
    }

    fn size(&self, set: &Set) -> usize {
        set.size()
    }

    fn support(&self, set: &Set) -> FxHashSet<Bit> {
        let bit = |number: usize| (self.order[number / 2], [Slot::Now, Slot::Next][number % 2]);
        set.support().into_iter().map(bit).collect()
    }

    fn solution(&self, set: &Set) -> impl Fn(Bit) -> bool {
        let path: FxHashSet<_> = set.path(false).into_iter().flatten().collect();
        move |bit| path.contains(&(self.number(bit), true))
    }

    fn wire(&self, (): &mut (), bit: Option<Bit>) -> Set {
        bit.map_or_else(|| self.manager.constant(false), |bit| self.cube([(bit, true)]))
    }

    fn invert(&self, wire: Set) -> Set {
        !wire
    }

    fn gate(&self, (): &mut (), [a, b]: [Set; 2], care: &Set) -> Set {
        let before = self.manager.steps();
        let both = a & b;
        let is_small = self.manager.steps() - before <= self.job.tuning.verify.gate_steps as u64;
        if is_small || care.is_true() { both } else { self.simplified(&both, care) }
    }

    fn carried(&self, (): &(), wire: Set) -> Set {
        wire
    }
}
