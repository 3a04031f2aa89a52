//! The operations on BDDs that the check needs. It builds all its searches from these.

use crate::bdd::{Slot, Variable};
use crate::game::Term;
use crate::job::Job;
use rustc_hash::FxHashSet;

/// A variable, before or after a step.
pub(super) type Bit = (Variable, Slot);

/// Once a budget is spent, every operation gives `false`, so loops run out. Only
/// [`Algebra::attempt`] tells whether a result can be believed.
pub(super) trait Algebra: Sized {
    type Set: Clone;
    /// Bits to quantify.
    type Bound;
    /// The value of a signal in a circuit.
    type Wire: Clone;
    /// What the wires of one circuit share.
    type Board: Default;

    fn job(&self) -> &Job;
    /// The result of `work`, unless it takes more steps.
    fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Self) -> T) -> Option<T>;
    fn has_failed(&self) -> bool;

    fn cube(&self, literals: impl IntoIterator<Item = (Bit, bool)>) -> Self::Set;
    fn term(&self, term: Term) -> Self::Set;
    fn not(&self, set: &Self::Set) -> Self::Set;
    fn and(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn or(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn minus(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn iff(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn bound(&self, bits: impl IntoIterator<Item = Bit>) -> Self::Bound;
    fn and_exists(&self, a: &Self::Set, b: &Self::Set, bound: &Self::Bound) -> Self::Set;
    /// Moves a set that reads only the other slot into this one.
    fn shift(&self, set: &Self::Set, to: Slot) -> Self::Set;
    /// A set that agrees with this one within `care`, and is mostly smaller.
    fn simplified(&self, set: &Self::Set, care: &Self::Set) -> Self::Set;

    fn is_empty(&self, set: &Self::Set) -> bool;
    fn size(&self, set: &Self::Set) -> usize;
    fn support(&self, set: &Self::Set) -> FxHashSet<Bit>;
    /// The values in one solution, which has few true bits.
    fn solution(&self, set: &Self::Set) -> impl Fn(Bit) -> bool;

    /// The wire of a bit, or the one that is always false.
    fn wire(&self, board: &mut Self::Board, bit: Option<Bit>) -> Self::Wire;
    fn invert(&self, wire: Self::Wire) -> Self::Wire;
    /// An AND gate, which need be right only within `care`.
    fn gate(&self, board: &mut Self::Board, wires: [Self::Wire; 2], care: &Self::Set)
    -> Self::Wire;
    fn carried(&self, board: &Self::Board, wire: Self::Wire) -> Self::Set;

    fn everything(&self) -> Self::Set {
        self.cube([])
    }

    fn nothing(&self) -> Self::Set {
        self.not(&self.everything())
    }

    fn meet(&self, a: &Self::Set, b: &Self::Set) -> bool {
        !self.is_empty(&self.and(a, b))
    }

    fn exists(&self, set: &Self::Set, bits: impl IntoIterator<Item = Bit>) -> Self::Set {
        self.and_exists(set, &self.everything(), &self.bound(bits))
    }

    fn all(&self, sets: impl IntoIterator<Item = Self::Set>) -> Self::Set {
        let all = itertools::Itertools::tree_reduce(sets.into_iter(), |a, b| self.and(&a, &b));
        all.unwrap_or_else(|| self.everything())
    }

    fn any(&self, sets: impl IntoIterator<Item = Self::Set>) -> Self::Set {
        let any = itertools::Itertools::tree_reduce(sets.into_iter(), |a, b| self.or(&a, &b));
        any.unwrap_or_else(|| self.nothing())
    }
}
