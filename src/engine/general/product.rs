//! A conjunction kept in clusters, so that each variable is quantified as soon as it can be.
//!
//! The source is Burch, Clarke and Long, *Symbolic Model Checking with Partitioned Transition
//! Relations* (1991). No variable is quantified before the last cluster that reads it.

use crate::bdd::managed::{Bdd, Manager};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Each cluster, with the variables that no later one reads.
#[derive(Clone)]
pub(crate) struct Product(Vec<(Bdd, Bdd)>);

impl Product {
    /// Joins neighbouring conjuncts while they stay within `limit` nodes.
    pub fn new(manager: &Manager, conjuncts: &[Bdd], bound: &[usize], limit: usize) -> Self {
        let levels: FxHashMap<usize, usize> = manager.order().into_iter().zip(0..).collect();
        let mut bound: FxHashSet<usize> = bound.iter().copied().collect();
        let span = |set: &Bdd| {
            let read = set.support().into_iter().filter(|variable| bound.contains(variable));
            Reverse(read.map(|variable| levels[&variable]).minmax().into_option())
        };
        let mut clusters = conjuncts.iter().cloned().sorted_by_cached_key(span).collect_vec();
        let mut is_last_of_cluster = vec![false; clusters.len()];
        while merge_pairs(&mut clusters, &mut is_last_of_cluster, limit) {}

        let mut steps = Vec::new();
        for cluster in clusters.into_iter().rev() {
            let last_read = cluster.support().into_iter().filter(|variable| bound.remove(variable));
            steps.push((cluster, last_read.collect_vec()));
        }
        match steps.last_mut() {
            Some((_, first)) => first.extend(bound),
            None => steps.push((manager.constant(true), bound.into_iter().collect())),
        }
        let steps = steps.into_iter().rev();
        Product(steps.map(|(cluster, bound)| (cluster, manager.variables(bound))).collect())
    }

    /// Adds a conjunct as a cluster of its own.
    pub fn add(&mut self, conjunct: Bdd) {
        let nothing = conjunct.manager.variables([]);
        self.0.insert(0, (conjunct, nothing));
    }

    /// The conjunction with `set`, for some values of the bound variables.
    pub fn apply(&self, set: Bdd) -> Bdd {
        self.0.iter().fold(set, |set, (cluster, bound)| set.and_exists(cluster, bound))
    }

    pub fn clusters(&self) -> impl Iterator<Item = &Bdd> {
        self.0.iter().map(|(cluster, _)| cluster)
    }
}

/// One round of a balanced tree of conjunctions. Says whether any pair was tried.
fn merge_pairs(sets: &mut Vec<Bdd>, is_last_of_cluster: &mut Vec<bool>, limit: usize) -> bool {
    let mut merged: Vec<(Bdd, bool)> = Vec::new();
    let (mut is_waiting, mut tried) = (false, false);
    for (set, is_last) in sets.drain(..).zip(is_last_of_cluster.drain(..)) {
        if let Some((left, left_is_last)) = merged.last_mut().filter(|_| is_waiting) {
            tried = true;
            let allowed = limit.max(left.size()).max(set.size());
            match left.and_within(&set, allowed) {
                Some(both) => {
                    (*left, *left_is_last, is_waiting) = (both, is_last, false);
                    continue;
                }
                None => *left_is_last = true,
            }
        }
        is_waiting = !is_last;
        merged.push((set, is_last));
    }
    (*sets, *is_last_of_cluster) = merged.into_iter().unzip();
    tried
}
