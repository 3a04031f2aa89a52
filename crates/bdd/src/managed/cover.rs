//! Minato and Morreale's irredundant sum of products, with equal sums shared.
//!
//! The source is Minato, *Fast Generation of Prime-Irredundant Covers from Binary Decision Diagrams*
//! (1993). Each cover holds all of its lower bound, and nothing outside its upper one.

use super::bdd::Bdd;
use super::kernel::{Attempt, Kernel};
use super::store::{Edge, FALSE, TRUE};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::RefCell;

/// A sum of products. Sum 0 has no product, sum 1 has just the empty one, and the others follow.
#[derive(Default)]
pub struct Cover {
    /// A variable, and the sums of the products in which it is false, true and absent.
    sums: IndexSet<(usize, [usize; 3]), FxBuildHasher>,
    root: usize,
}

impl Cover {
    /// Computes a value for each sum from its variable and its three parts, and gives the root's.
    pub fn fold<T>(&self, terminals: [T; 2], mut sum: impl FnMut(usize, [&T; 3]) -> T) -> T {
        let mut values = Vec::from(terminals);
        for &(variable, parts) in &self.sums {
            values.push(sum(variable, parts.map(|part| &values[part])));
        }
        values.swap_remove(self.root)
    }
}

struct Coverer {
    cover: Cover,
    known: FxHashMap<[Edge; 2], (Edge, usize)>,
    most_sums: usize,
}

impl Coverer {
    /// Once there are too many sums, the result means nothing.
    fn between(&mut self, kernel: &mut Kernel, lower: Edge, upper: Edge) -> Attempt<(Edge, usize)> {
        if lower == FALSE || self.cover.sums.len() > self.most_sums {
            return Ok((FALSE, 0));
        } else if upper == TRUE {
            return Ok((TRUE, 1));
        } else if let Some(&known) = self.known.get(&[lower, upper]) {
            return Ok(known);
        }
        kernel.step()?;
        let (level, lowers, uppers) = kernel.split(lower, upper);
        let (mut parts, mut rest) = ([(FALSE, 0); 2], FALSE);
        for side in 0..2 {
            let needs_literal = kernel.minus(lowers[side], uppers[1 - side])?;
            parts[side] = self.between(kernel, needs_literal, uppers[side])?;
            let left = kernel.minus(lowers[side], parts[side].0)?;
            rest = kernel.or(rest, left)?;
        }
        let either = kernel.and(uppers[0], uppers[1])?;
        let (shared, absent) = self.between(kernel, rest, either)?;
        let [low, high] = [kernel.or(parts[0].0, shared)?, kernel.or(parts[1].0, shared)?];
        let sum = match [parts[0].1, parts[1].1, absent] {
            [0, 0, absent] => absent,
            parts => 2 + self.cover.sums.insert_full((kernel.variables[level as usize], parts)).0,
        };
        let found = (kernel.store.node(level, low, high), sum);
        self.known.insert([lower, upper], found);
        Ok(found)
    }
}

impl Bdd {
    /// A function from this one up to `upper`, and its cover, unless that takes more sums.
    pub fn cover(&self, upper: &Bdd, most_sums: usize) -> Option<(Bdd, Cover)> {
        let found = RefCell::new(None);
        let set = self.manager.run(|kernel| {
            let mut coverer =
                Coverer { cover: Cover::default(), known: FxHashMap::default(), most_sums };
            let (edge, root) = coverer.between(kernel, self.edge(), upper.edge())?;
            found.replace(Some(Cover { root, ..coverer.cover }));
            Ok(edge)
        });
        Some((set, found.into_inner().filter(|cover| cover.sums.len() <= most_sums)?))
    }
}
