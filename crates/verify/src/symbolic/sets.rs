//! The check's only access to BDDs.
//!
//! Once a manager's budget is spent, its operations give the empty set, which would read as "no
//! loss". So each question that a set can be asked here gives up instead, from then on.

use crate::bdd::managed::{self, Forest, Manager, Substitution};
use crate::bdd::{Group, Slot, Variable};
use crate::budget::{Finished, GaveUp, within};
use crate::game::{Literal, Term};
use crate::job::Job;
use rustc_hash::{FxHashMap, FxHashSet};

/// A variable, before or after a step.
pub(super) type Bit = (Variable, Slot);

/// A set of positions or of steps.
#[derive(Clone)]
pub(super) struct Set(managed::Bdd);

impl Set {
    pub fn not(&self) -> Set {
        Set(!&self.0)
    }

    pub fn and(&self, other: &Set) -> Set {
        Set(&self.0 & &other.0)
    }

    /// The intersection, unless it has more nodes than `most`.
    pub fn and_within(&self, other: &Set, most: usize) -> Option<Set> {
        self.0.and_within(&other.0, most).map(Set)
    }

    pub fn or(&self, other: &Set) -> Set {
        Set(&self.0 | &other.0)
    }

    pub fn minus(&self, other: &Set) -> Set {
        Set(&self.0 - &other.0)
    }

    pub fn iff(&self, other: &Set) -> Set {
        Set(&self.0 ^ !&other.0)
    }

    /// `bound` comes from [`Sets::bound`].
    pub fn and_exists(&self, other: &Set, bound: &Set) -> Set {
        Set(self.0.and_exists(&other.0, &bound.0))
    }

    /// A set that agrees with this one within `care`, and is no larger.
    pub fn simplified(&self, care: &Set) -> Set {
        Set(self.0.shrunk(&care.0))
    }

    /// The number of nodes. It is only for choosing between ways to the same answer.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    pub fn is_empty(&self) -> Finished<bool> {
        self.believed(self.0.is_false())
    }

    pub fn meets(&self, other: &Set) -> Finished<bool> {
        self.believed(self.0.meets(&other.0))
    }

    pub fn is_same(&self, other: &Set) -> Finished<bool> {
        self.believed(self.0 == other.0)
    }

    pub fn is_subset(&self, other: &Set) -> Finished<bool> {
        self.believed(self.0.is_subset(&other.0))
    }

    fn believed<T>(&self, answer: T) -> Finished<T> {
        self.0.manager.check().map(|()| answer).map_err(|_| GaveUp)
    }
}

/// Makes sets. A bit's number is twice the first place of its variable, plus one after the step.
pub(super) struct Sets {
    manager: Manager,
    order: Vec<Variable>,
    places: FxHashMap<Variable, usize>,
    /// Formulas and circuits read these values in place of their variables.
    constants: FxHashMap<Variable, bool>,
    /// Into the slot before the step, and into the one after it.
    shifts: [Substitution; 2],
}

impl Sets {
    pub fn new(order: Vec<Variable>, constants: FxHashMap<Variable, bool>, job: &Job) -> Self {
        let manager = Manager::new((0..order.len()).map(|place| [2 * place, 2 * place + 1]), job);
        let shift = |to| {
            let bits = (0..order.len()).map(|place| 2 * place + to);
            manager.substitution(bits.map(|bit| (bit ^ 1, manager.literal(bit, true))))
        };
        let shifts = manager.on_one_stack(|| [0, 1].map(shift));
        let places = order.iter().copied().zip(0..).collect();
        Sets { manager, order, places, constants, shifts }
    }

    /// The result of `work`, unless it takes more steps. The other sets stay right either way.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce() -> Finished<T>) -> Finished<T> {
        self.manager.attempt(steps, work).ok_or(GaveUp)?
    }

    pub fn in_one_pass<T>(&self, work: impl FnOnce() -> T) -> T {
        self.manager.in_one_pass(work)
    }

    pub fn steps(&self) -> u64 {
        self.manager.steps()
    }

    pub fn constant(&self, value: bool) -> Set {
        Set(self.manager.constant(value))
    }

    pub fn cube(&self, literals: impl IntoIterator<Item = (Bit, bool)>) -> Set {
        Set(self.manager.cube(literals.into_iter().map(|(bit, value)| (self.number(bit), value))))
    }

    pub fn bit(&self, bit: Bit) -> Set {
        match self.constants.get(&bit.0) {
            Some(&value) => self.constant(value),
            None => Set(self.manager.literal(self.number(bit), true)),
        }
    }

    /// That a variable has this value after the step.
    pub fn equation(&self, variable: Variable, value: &Set) -> Set {
        self.bit((variable, Slot::Next)).iff(value)
    }

    pub fn term(&self, term: Term) -> Set {
        self.term_of(term, &|Literal { player, index, next, .. }| {
            let slot = if next { Slot::Next } else { Slot::Now };
            self.bit(((player.into(), index as usize), slot))
        })
    }

    /// `variable` gives the set in which a literal's variable is true.
    pub fn term_of(&self, term: Term, variable: &impl Fn(Literal) -> Set) -> Set {
        Set(self.manager.term(term, &|literal| variable(literal).0))
    }

    /// A forest's variables are the numbers of bits. None may be a constant.
    pub fn import(&self, forest: &Forest) -> Finished<Vec<Set>> {
        let is_bit = |number: usize| {
            self.order.get(number / 2).is_some_and(|v| !self.constants.contains_key(v))
        };
        within(forest.variables().all(is_bit))?;
        Ok(self.manager.import(forest).into_iter().map(Set).collect())
    }

    /// The set with a value in place of a variable of the next step.
    pub fn replaced(&self, set: &Set, variable: Variable, value: &Set) -> Set {
        let [low, high] = set.0.cofactors(self.number((variable, Slot::Next)));
        Set(value.0.ite(&high, &low))
    }

    pub fn is_of_positions(&self, set: &Set) -> bool {
        self.support(set).iter().all(|&(_, slot)| slot == Slot::Now)
    }

    pub fn is_of_pairs(&self, set: &Set) -> bool {
        self.support(set)
            .iter()
            .all(|&((group, _), slot)| slot == Slot::Now && group != Group::Memory)
    }

    pub fn all(&self, sets: impl IntoIterator<Item = Set>) -> Set {
        Set(self.manager.all(sets.into_iter().map(|set| set.0)))
    }

    pub fn any(&self, sets: impl IntoIterator<Item = Set>) -> Set {
        Set(self.manager.any(sets.into_iter().map(|set| set.0)))
    }

    /// Bits to quantify.
    pub fn bound(&self, bits: impl IntoIterator<Item = Bit>) -> Set {
        self.cube(bits.into_iter().map(|bit| (bit, true)))
    }

    pub fn exists(&self, set: &Set, bits: impl IntoIterator<Item = Bit>) -> Set {
        Set(set.0.exists(&self.bound(bits).0))
    }

    /// Moves a set that reads only the other slot into this one.
    pub fn shift(&self, set: &Set, to: Slot) -> Set {
        Set(set.0.substitute(&self.shifts[usize::from(to == Slot::Next)]))
    }

    /// The bits that a set reads. They are only for building further sets.
    pub fn support(&self, set: &Set) -> FxHashSet<Bit> {
        let bit = |number: usize| (self.order[number / 2], [Slot::Now, Slot::Next][number % 2]);
        set.0.support().into_iter().map(bit).collect()
    }

    /// The values in one solution, which has few true bits. It gives up on the empty set.
    pub fn solution(&self, set: &Set) -> Finished<impl Fn(Bit) -> bool> {
        let path = FxHashSet::from_iter(set.believed(set.0.path(false))?.ok_or(GaveUp)?);
        Ok(move |bit| path.contains(&(self.number(bit), true)))
    }

    fn number(&self, (variable, slot): Bit) -> usize {
        2 * self.places[&variable] + usize::from(slot == Slot::Next)
    }
}
