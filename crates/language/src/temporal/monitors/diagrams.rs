//! Numbers BDDs, so that they can be keys. Their manager must keep its variables in ascending order.

use crate::bdd::managed::{Bdd, Manager};
use indexmap::IndexMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub(super) struct Diagrams {
    manager: Manager,
    /// By its variable and its two branches, which have lower numbers. The constants come first.
    nodes: IndexMap<[usize; 3], Bdd, rustc_hash::FxBuildHasher>,
}

impl Diagrams {
    pub fn new(manager: &Manager) -> Self {
        let constant = |value: bool| ([usize::MAX, value.into(), 0], manager.constant(value));
        Diagrams {
            manager: manager.clone(),
            nodes: [false, true].into_iter().map(constant).collect(),
        }
    }

    pub fn number(&mut self, function: &Bdd) -> usize {
        function.fold([0, 1], |variable, &low, &high| {
            self.nodes.get_index_of(&[variable, low, high]).unwrap_or_else(|| {
                let node =
                    self.manager.literal(variable, true).ite(&self.nodes[high], &self.nodes[low]);
                self.nodes.insert_full([variable, low, high], node).0
            })
        })
    }

    pub fn function(&self, number: usize) -> Bdd {
        self.nodes[number].clone()
    }

    /// What values for the variables before `end` can leave of a function, each with those values.
    pub fn branches(&self, number: usize, end: usize) -> Vec<(usize, Bdd)> {
        let mut pending = BTreeMap::from([(Reverse(number), self.manager.constant(true))]);
        let mut branches = Vec::new();
        while let Some((Reverse(number), guard)) = pending.pop_first() {
            let (&[variable, low, high], _) =
                self.nodes.get_index(number).expect("it has a number");
            if variable >= end {
                branches.push((number, guard));
                continue;
            }
            for (branch, value) in [(low, false), (high, true)] {
                let more = &guard & self.manager.literal(variable, value);
                let known = pending.entry(Reverse(branch)).or_insert_with(|| more.clone());
                *known = &*known | more;
            }
        }
        branches
    }

    /// The same for several functions at once.
    pub fn cases(&mut self, functions: &[Bdd], end: usize) -> Vec<(Vec<Bdd>, Bdd)> {
        let mut cases = vec![(Vec::new(), self.manager.constant(true))];
        for function in functions {
            let mut finer = Vec::new();
            let number = self.number(function);
            let branches = self.branches(number, end);
            for (rests, guard) in cases.iter().take_while(|_| !self.manager.has_failed()) {
                for (rest, more) in branches.iter().filter(|(_, more)| more.meets(guard)) {
                    finer.push(([&rests[..], &[self.function(*rest)]].concat(), guard & more));
                }
            }
            cases = finer;
        }
        cases
    }
}
