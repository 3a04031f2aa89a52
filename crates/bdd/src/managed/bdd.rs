//! Boolean functions as values, with their operators.

use super::apply::Replacements;
use super::kernel::{Attempt, Kernel};
use super::manager::Manager;
use super::store::{Edge, FALSE, TRUE};
use itertools::Itertools;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A Boolean function, or the set of its solutions. It is cheap to clone, negate and compare.
/// `&`, `|`, `^` and `-` take sets of one manager, by value or by reference.
#[derive(Clone)]
pub struct Bdd {
    root: Arc<AtomicU32>,
    sign: Edge,
    pub manager: Manager,
}

/// Functions that take the places of some variables, all at once.
pub struct Substitution {
    /// Tells it from others in the cache.
    number: u32,
    pairs: Vec<(usize, Bdd)>,
}

impl Manager {
    pub(super) fn run(&self, operation: impl Fn(&mut Kernel) -> Attempt) -> Bdd {
        let mut kernel = self.lock();
        let edge = kernel.run(operation);
        self.hold(&mut kernel, edge)
    }

    pub(super) fn hold(&self, kernel: &mut Kernel, edge: Edge) -> Bdd {
        Bdd { root: kernel.hold(edge), sign: 0, manager: self.clone() }
    }

    pub fn constant(&self, value: bool) -> Bdd {
        self.run(|_| Ok(value.into()))
    }

    pub fn literal(&self, variable: usize, value: bool) -> Bdd {
        self.run(|kernel| {
            Ok(kernel.store.node(kernel.levels[variable], (!value).into(), value.into()))
        })
    }

    /// The conjunction of literals.
    pub fn cube(&self, literals: impl IntoIterator<Item = (usize, bool)>) -> Bdd {
        let literals = literals.into_iter().collect_vec();
        self.run(|kernel| {
            let levels = literals.iter().map(|&(variable, value)| (kernel.levels[variable], value));
            levels.sorted_unstable().rev().try_fold(TRUE, |below, (level, value)| {
                let literal = kernel.store.node(level, (!value).into(), value.into());
                kernel.and(literal, below)
            })
        })
    }

    /// Variables in the form that quantifiers take.
    pub fn variables(&self, variables: impl IntoIterator<Item = usize>) -> Bdd {
        self.cube(variables.into_iter().map(|variable| (variable, true)))
    }

    pub fn all(&self, sets: impl IntoIterator<Item = Bdd>) -> Bdd {
        sets.into_iter().tree_reduce(|a, b| a & b).unwrap_or_else(|| self.constant(true))
    }

    pub fn any(&self, sets: impl IntoIterator<Item = Bdd>) -> Bdd {
        !self.all(sets.into_iter().map(|set| !set))
    }

    pub fn substitution(&self, pairs: impl IntoIterator<Item = (usize, Bdd)>) -> Substitution {
        let pairs = pairs.into_iter().collect();
        let mut kernel = self.lock();
        kernel.substitutions += 1;
        Substitution { number: kernel.substitutions, pairs }
    }
}

impl Bdd {
    /// Nodes move, so this holds only while the manager is locked, unless it is a constant.
    pub(super) fn edge(&self) -> Edge {
        self.root.load(Relaxed) ^ self.sign
    }

    pub fn is_false(&self) -> bool {
        self.edge() == FALSE
    }

    pub fn is_true(&self) -> bool {
        self.edge() == TRUE
    }

    pub fn meets(&self, other: &Bdd) -> bool {
        self.manager.lock().run(|kernel| kernel.meet(self.edge(), other.edge())) == TRUE
    }

    pub fn is_subset(&self, other: &Bdd) -> bool {
        !self.meets(&!other)
    }

    /// `then` where this holds, and `otherwise` elsewhere.
    pub fn ite(&self, then: &Bdd, otherwise: &Bdd) -> Bdd {
        self.manager.run(|kernel| kernel.ite(self.edge(), then.edge(), otherwise.edge()))
    }

    /// `bound` comes from [`Manager::variables`].
    pub fn exists(&self, bound: &Bdd) -> Bdd {
        self.and_exists(self, bound)
    }

    pub fn for_all(&self, bound: &Bdd) -> Bdd {
        !(!self).exists(bound)
    }

    pub fn and_exists(&self, other: &Bdd, bound: &Bdd) -> Bdd {
        self.manager.run(|kernel| kernel.and_exists(self.edge(), other.edge(), bound.edge()))
    }

    /// A function, mostly smaller, that agrees with this on `care` and reads no further variable.
    /// For a cube, it is this with the cube's values put in.
    pub fn simplified(&self, care: &Bdd) -> Bdd {
        self.manager.run(|kernel| kernel.simplify(self.edge(), care.edge()))
    }

    /// The smaller of this and [`Bdd::simplified`].
    pub fn shrunk(&self, care: &Bdd) -> Bdd {
        let simplified = self.simplified(care);
        if simplified == *self || simplified.size() <= self.size() {
            simplified
        } else {
            self.clone()
        }
    }

    /// The conjunction, unless it has more nodes than `most`.
    pub fn and_within(&self, other: &Bdd, most: usize) -> Option<Bdd> {
        let both = self.manager.attempt((most as u64).saturating_mul(16), || self & other);
        both.filter(|both| both.size() <= most)
    }

    /// The function with one variable false, and with it true.
    pub fn cofactors(&self, variable: usize) -> [Bdd; 2] {
        [false, true].map(|value| self.simplified(&self.manager.literal(variable, value)))
    }

    pub fn substitute(&self, with: &Substitution) -> Bdd {
        if self.edge() <= TRUE {
            return self.clone();
        }
        self.manager.run(|kernel| {
            let end = with.pairs.iter().map(|&(variable, _)| kernel.levels[variable] + 1).max();
            let levels = 0..end.unwrap_or(0);
            let mut edges = levels.map(|level| kernel.store.node(level, FALSE, TRUE)).collect_vec();
            for (variable, set) in &with.pairs {
                edges[kernel.levels[*variable] as usize] = set.edge();
            }
            kernel.substitute(self.edge(), &Replacements { number: with.number, edges })
        })
    }
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Bdd) -> bool {
        let _nodes_stay = self.manager.lock();
        self.edge() == other.edge()
    }
}

impl std::ops::Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        Bdd { sign: self.sign ^ 1, ..self }
    }
}

impl std::ops::Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        !self.clone()
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $apply:expr) => {
        operator!($name, $method, $apply, Bdd);
        operator!($name, $method, $apply, &Bdd);
    };
    ($name:ident, $method:ident, $apply:expr, $left:ty) => {
        impl<Right: std::borrow::Borrow<Bdd>> std::ops::$name<Right> for $left {
            type Output = Bdd;

            fn $method(self, right: Right) -> Bdd {
                self.manager.run(|kernel| $apply(kernel, self.edge(), right.borrow().edge()))
            }
        }
    };
}

operator!(BitAnd, bitand, Kernel::and);
operator!(BitOr, bitor, Kernel::or);
operator!(BitXor, bitxor, Kernel::xor);
operator!(Sub, sub, Kernel::minus);
