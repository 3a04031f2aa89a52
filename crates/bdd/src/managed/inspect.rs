//! Reads a set's nodes.

use super::bdd::Bdd;
use super::manager::Manager;
use super::store::{Edge, FALSE, TRUE};
use num_bigint::BigUint;

impl Manager {
    /// The variables that any of the sets depends on, in ascending order.
    pub fn support(&self, sets: &[Bdd]) -> Vec<usize> {
        let mut kernel = self.lock();
        let levels = kernel.store.levels(sets.iter().map(Bdd::edge));
        itertools::sorted(levels.into_iter().map(|level| kernel.variables[level as usize]))
            .collect()
    }
}

impl Bdd {
    /// Computes a value for each subfunction from its variable and the values of its low and high
    /// branch, and gives the root's. `node` may work on sets.
    pub fn fold<T>(&self, terminals: [T; 2], mut node: impl FnMut(usize, &T, &T) -> T) -> T {
        let forest = self.manager.export(std::slice::from_ref(self));
        let mut values = Vec::from(terminals);
        for (variable, [low, high]) in forest.nodes {
            values.push(node(variable, &values[low as usize], &values[high as usize]));
        }
        values.swap_remove(forest.roots[0] as usize)
    }

    /// The number of nodes. A function and its negation share theirs.
    pub fn size(&self) -> usize {
        self.manager.lock().store.reached([self.edge()]).len()
    }

    /// The variables that it depends on, in ascending order.
    pub fn support(&self) -> Vec<usize> {
        self.manager.support(std::slice::from_ref(self))
    }

    /// The number of solutions, if the function depends on at most `width` variables.
    pub fn count(&self, width: usize) -> BigUint {
        self.fold([BigUint::ZERO, BigUint::from(1u8) << width], |_, low, high| (low + high) >> 1)
    }

    /// `value` must not work on sets.
    pub fn evaluate(&self, value: impl Fn(usize) -> bool) -> bool {
        self.follow(|variable, branches| branches[usize::from(value(variable))])
    }

    /// A path to true that takes the `preferred` branch wherever it can.
    pub fn path(&self, preferred: bool) -> Option<Vec<(usize, bool)>> {
        self.path_near(|_| preferred)
    }

    /// The same with a preference for each variable.
    pub fn path_near(&self, preference: impl Fn(usize) -> bool) -> Option<Vec<(usize, bool)>> {
        let mut path = Vec::new();
        let found = self.follow(|variable, branches| {
            let preferred = preference(variable);
            let value = preferred ^ (branches[usize::from(preferred)] == FALSE);
            path.push((variable, value));
            branches[usize::from(value)]
        });
        found.then_some(path)
    }

    fn follow(&self, mut branch: impl FnMut(usize, [Edge; 2]) -> Edge) -> bool {
        let kernel = self.manager.lock();
        let mut edge = self.edge();
        while edge > TRUE {
            let level = kernel.store.level(edge);
            edge = branch(kernel.variables[level as usize], kernel.store.branches(edge, level));
        }
        edge == TRUE
    }
}
