//! The values that a conjunction leaves open for each of a move's variables.

use super::care::Care;
use crate::bdd::managed::Bdd;
use rustc_hash::FxHashMap;

pub(super) struct Options {
    /// Where a variable may be false, and where it may be true.
    pub halves: [Bdd; 2],
    /// A conjunction within which it may be one of them.
    pub needs: Vec<Bdd>,
}

pub(super) fn exactly(value: &Bdd) -> Options {
    Options { halves: [!value, value.clone()], needs: Vec::new() }
}

/// For each variable, its options once the earlier ones are settled, and such that the later ones can
/// be. This is bucket elimination: each step reads only the conjuncts that hold its variable.
pub(super) fn options(conjuncts: &[Bdd], order: &[usize], care: &Care) -> Vec<Options> {
    let places: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let mut buckets = vec![Vec::new(); order.len()];
    let file = |buckets: &mut Vec<Vec<Bdd>>, conjunct: Bdd| {
        let last =
            conjunct.support().iter().filter_map(|variable| places.get(variable)).max().copied();
        last.into_iter().for_each(|last| buckets[last].push(conjunct.clone()));
    };
    conjuncts.iter().for_each(|conjunct| file(&mut buckets, conjunct.clone()));
    let mut options = Vec::new();
    while let Some(bucket) = buckets.pop() {
        let halves = conjuncts[0].manager.all(bucket).cofactors(order[buckets.len()]);
        let possible = &halves[0] | &halves[1];
        let care = care.on(&possible.support().into_iter().collect());
        let possible = possible.shrunk(&care);
        file(&mut buckets, possible.clone());
        options.push(Options { halves, needs: vec![possible, care] });
    }
    options.reverse();
    options
}
