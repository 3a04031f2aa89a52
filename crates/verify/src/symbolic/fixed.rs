//! BDDs of a fixed order, from the library.

use super::algebra::{Algebra, Bit};
use crate::bdd::{Bdd, Group, Level, Link, Nodes, Ops, Slot};
use crate::game::Term;
use crate::job::Job;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Wire {
    Shallow(Link),
    /// If `is_cut`, the BDD is false outside the care set. The library takes linear time to negate.
    Deep {
        bdd: Rc<Bdd>,
        negated: bool,
        is_cut: bool,
    },
}

impl Algebra for Ops {
    type Set = Bdd;
    type Bound = FxHashSet<Level>;
    type Wire = Wire;
    type Board = Nodes;

    fn job(&self) -> &Job {
        &self.job
    }

    fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Self) -> T) -> Option<T> {
        Ops::attempt(self, steps, work)
    }

    fn has_failed(&self) -> bool {
        Ops::has_failed(self)
    }

    fn cube(&self, literals: impl IntoIterator<Item = (Bit, bool)>) -> Bdd {
        let level = |((variable, slot), value)| (self.space.variable(variable, slot), value);
        self.space.cube(literals.into_iter().map(level).collect())
    }

    fn term(&self, term: Term) -> Bdd {
        Ops::term(self, term)
    }

    fn not(&self, set: &Bdd) -> Bdd {
        set.not()
    }

    fn and(&self, a: &Bdd, b: &Bdd) -> Bdd {
        Ops::and(self, a, b)
    }

    fn or(&self, a: &Bdd, b: &Bdd) -> Bdd {
        Ops::or(self, a, b)
    }

    fn minus(&self, a: &Bdd, b: &Bdd) -> Bdd {
        Ops::minus(self, a, b)
    }

    fn iff(&self, a: &Bdd, b: &Bdd) -> Bdd {
        Ops::iff(self, a, b)
    }

    fn bound(&self, bits: impl IntoIterator<Item = Bit>) -> Self::Bound {
        bits.into_iter().map(|(variable, slot)| self.space.variable(variable, slot)).collect()
    }

    fn and_exists(&self, a: &Bdd, b: &Bdd, bound: &Self::Bound) -> Bdd {
        self.and_exists_where(a, b, |level| bound.contains(&level))
    }

    fn shift(&self, set: &Bdd, to: Slot) -> Bdd {
        let from = if to == Slot::Now { Slot::Next } else { Slot::Now };
        self.space.rename(set.clone(), &[Group::Input, Group::Output, Group::Memory], from, to)
    }

    fn simplified(&self, set: &Bdd, care: &Bdd) -> Bdd {
        // This visits no more pairs of nodes than the conjunction does, which can be stopped.
        let within = Ops::and(self, set, care);
        if within.is_false() { within } else { set.simplified(care) }
    }

    fn is_empty(&self, set: &Bdd) -> bool {
        set.is_false()
    }

    fn size(&self, set: &Bdd) -> usize {
        set.size()
    }

    fn support(&self, set: &Bdd) -> FxHashSet<Bit> {
        let mut levels = FxHashSet::default();
        set.fold([(), ()], |level, (), ()| _ = levels.insert(level));
        levels.into_iter().map(|level| self.space.meaning(level)).collect()
    }

    fn solution(&self, set: &Bdd) -> impl Fn(Bit) -> bool {
        let values = set.least_solution();
        move |(variable, slot)| {
            values.as_ref().is_some_and(|of| of(self.space.variable(variable, slot)))
        }
    }

    fn wire(&self, board: &mut Nodes, bit: Option<Bit>) -> Wire {
        let link = |(variable, slot)| board.variable(self.space.variable(variable, slot));
        Wire::Shallow(bit.map_or(0, link))
    }

    fn invert(&self, wire: Wire) -> Wire {
        match wire {
            Wire::Shallow(link) => Wire::Shallow(link ^ 1),
            Wire::Deep { bdd, negated, is_cut } => Wire::Deep { bdd, negated: !negated, is_cut },
        }
    }

    fn gate(&self, board: &mut Nodes, [a, b]: [Wire; 2], care: &Bdd) -> Wire {
        let small = self.job.tuning.verify.gate_steps;
        match (&a, &b) {
            _ if Ops::has_failed(self) => return Wire::Shallow(0),
            (Wire::Shallow(0), _) | (_, Wire::Shallow(1)) => return a,
            (_, Wire::Shallow(0)) | (Wire::Shallow(1), _) => return b,
            (&Wire::Shallow(a), &Wire::Shallow(b))
                if let Some(link) = board.and(self, a, b, small) =>
            {
                return Wire::Shallow(link);
            }
            _ => {}
        }
        let mut operands = [a, b].map(|wire| deep(self, board, wire));
        // First comes an operand that keeps the result within the care set, if there is one.
        operands.sort_by_key(|&(_, negated, is_cut)| (negated, !is_cut));
        let [(a, a_negated, a_is_cut), (b, b_negated, b_is_cut)] = operands;
        let is_small = a.size() * b.size() <= 10 * small || care.is_true();
        let cut = |bdd: Rc<Bdd>, is_cut| {
            if is_cut || is_small { bdd } else { Rc::new(self.and(&bdd, care)) }
        };
        let (bdd, is_cut) = match (a_negated, b_negated) {
            (false, false) => (self.and(&cut(a, a_is_cut), &b), a_is_cut),
            (false, true) => (self.minus(&cut(a, a_is_cut), &b), a_is_cut),
            (true, _) => (self.or(&cut(a, a_is_cut), &cut(b, b_is_cut)), a_is_cut && b_is_cut),
        };
        Wire::Deep { bdd: Rc::new(bdd), negated: a_negated, is_cut: is_cut || !is_small }
    }

    fn carried(&self, board: &Nodes, wire: Wire) -> Bdd {
        let (bdd, negated, _) = deep(self, board, wire);
        if negated { bdd.not() } else { Rc::unwrap_or_clone(bdd) }
    }
}

fn deep(ops: &Ops, board: &Nodes, wire: Wire) -> (Rc<Bdd>, bool, bool) {
    match wire {
        Wire::Shallow(link) => (Rc::new(board.to_bdd(&ops.space, link)), false, false),
        Wire::Deep { bdd, negated, is_cut } => (bdd, negated, is_cut),
    }
}
