//! Where a function matters, as far as small BDDs can say.

use crate::bdd::managed::{Bdd, Manager};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// A conjunction in clusters. To leave a conjunct out only makes a function right in more places.
pub(super) struct Care {
    manager: Manager,
    clusters: Vec<(Bdd, FxHashSet<usize>)>,
    most_nodes: usize,
}

impl Care {
    pub fn new(manager: &Manager, conjuncts: Vec<Bdd>, most_nodes: usize) -> Self {
        let mut care = Care { manager: manager.clone(), clusters: Vec::new(), most_nodes };
        conjuncts.into_iter().for_each(|conjunct| care.add(conjunct));
        care
    }

    pub fn add(&mut self, conjunct: Bdd) {
        let support = conjunct.support();
        let shared = |(_, read): &&mut (Bdd, FxHashSet<usize>)| {
            support.iter().filter(|v| read.contains(v)).count()
        };
        let nearest = self.clusters.iter_mut().max_by_key(shared).filter(|it| shared(it) > 0);
        if let Some((cluster, read)) = nearest
            && let Some(both) = cluster.and_within(&conjunct, self.most_nodes)
        {
            *cluster = both;
            read.extend(support);
        } else if !conjunct.is_true() {
            self.clusters.push((conjunct, support.into_iter().collect()));
        }
    }

    /// All that it reads.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.clusters.iter().flat_map(|(_, read)| read).copied()
    }

    /// A set that holds it, and reads only these variables.
    pub fn on(&self, variables: &FxHashSet<usize>) -> Bdd {
        let steps = (self.most_nodes as u64).saturating_mul(16);
        let clusters = self
            .clusters
            .iter()
            .filter(|(set, read)| set.is_false() || !read.is_disjoint(variables));
        clusters.fold(self.manager.constant(true), |care, (cluster, read)| {
            let others = self.manager.variables(read.difference(variables).copied().collect_vec());
            let part = self.manager.attempt(steps, || cluster.exists(&others));
            match part {
                Some(part) if care.is_true() => part,
                _ => part.and_then(|part| care.and_within(&part, self.most_nodes)).unwrap_or(care),
            }
        })
    }
}
