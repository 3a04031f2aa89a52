//! Deterministic Büchi automata with marks on their edges, and how they are made small.
//!
//! The marks are first put in a canonical form, as in Löding, *Efficient Minimization of
//! Deterministic Weak ω-Automata* (2001), and then states that behave alike are merged. Each state
//! keeps its language. A weak automaton comes out minimal.

use super::diagrams::Diagrams;
use crate::bdd::managed::Bdd;
use crate::tuning::{Fault, Tuning};
use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::graph::DiGraph;
use std::collections::BTreeMap;

/// It starts in state 0. A state's guards are disjoint, and one of them always holds.
pub(super) struct Buchi {
    pub states: Vec<Vec<Edge>>,
}

pub(super) struct Edge {
    pub guard: Bdd,
    pub target: usize,
    pub is_marked: bool,
}

impl Buchi {
    pub fn minimized(mut self, diagrams: &mut Diagrams, tuning: &Tuning) -> Buchi {
        self.settle_marks();
        let sees_marks = !tuning.has(Fault::MergingIgnoresMarks);
        let mut classes = vec![0; self.states.len()];
        loop {
            let mut behaviours = IndexSet::<Vec<_>>::new();
            let finer = Vec::from_iter((0..classes.len()).map(|state| {
                let edges = self.merged_edges(state, &classes).into_iter();
                let edges =
                    edges.map(|e| (e.target, e.is_marked && sees_marks, diagrams.number(&e.guard)));
                behaviours.insert_full(edges.chain([(classes[state], false, 0)]).collect()).0
            }));
            if finer == classes {
                break;
            }
            classes = finer;
        }
        let mut states = Vec::new();
        for (state, &class) in classes.iter().enumerate() {
            if class == states.len() {
                states.push(self.merged_edges(state, &classes));
            }
        }
        Buchi { states }
    }

    /// Whether each run has a mark on all of its edges from some step on, or on none.
    pub fn is_weak(&self) -> bool {
        let (components, component_of) = self.components(|_| true);
        components.iter().all(|members| {
            let inner = self
                .edges_of(members)
                .filter(|e| component_of[e.target] == component_of[members[0]]);
            inner.map(|edge| edge.is_marked).all_equal()
        })
    }

    /// The state that accepts every word, or the one that accepts none.
    pub fn sink(&self, accepts: bool) -> Option<usize> {
        (0..self.states.len()).find(|&state| {
            self.states[state].iter().all(|edge| edge.target == state && edge.is_marked == accepts)
        })
    }

    fn merged_edges(&self, state: usize, classes: &[usize]) -> Vec<Edge> {
        let mut guards = BTreeMap::<_, Bdd>::new();
        for Edge { guard, target, is_marked } in &self.states[state] {
            let known = guards.entry((classes[*target], *is_marked));
            known.and_modify(|known| *known = &*known | guard).or_insert_with(|| guard.clone());
        }
        guards
            .into_iter()
            .map(|((target, is_marked), guard)| Edge { guard, target, is_marked })
            .collect()
    }

    /// A component's rank counts how often a run from it can change between accepting and rejecting.
    /// An edge is marked if it leads to an even rank, unless its component has cycles of both kinds.
    fn settle_marks(&mut self) {
        let (components, component_of) = self.components(|_| true);
        let (_, unmarked_of) = self.components(|edge| !edge.is_marked);
        let (mut ranks, mut is_mixed) = (Vec::new(), Vec::new());
        for (component, members) in components.iter().enumerate() {
            let is_inner = |edge: &&Edge| component_of[edge.target] == component;
            let accepts = self.edges_of(members).filter(is_inner).any(|edge| edge.is_marked);
            let rejects = members.iter().any(|&state| {
                let mut edges = self.states[state].iter();
                edges.any(|edge| !edge.is_marked && unmarked_of[edge.target] == unmarked_of[state])
            });
            let exits = self.edges_of(members).filter(|edge| !is_inner(edge));
            let below: usize =
                exits.map(|edge| ranks[component_of[edge.target]]).max().unwrap_or(0);
            let changes = (accepts || rejects) && rejects == below.is_multiple_of(2);
            ranks.push(below + usize::from(changes));
            is_mixed.push(accepts && rejects);
        }
        for (state, edges) in self.states.iter_mut().enumerate() {
            for edge in edges {
                let entered = component_of[edge.target];
                if entered != component_of[state] || !is_mixed[entered] {
                    edge.is_marked = ranks[entered].is_multiple_of(2);
                }
            }
        }
    }

    fn edges_of<'s>(&'s self, states: &'s [usize]) -> impl Iterator<Item = &'s Edge> {
        states.iter().flat_map(|&state| &self.states[state])
    }

    /// The components of some edges, each after those that it leads to, and that of each state.
    fn components(&self, is_kept: impl Fn(&Edge) -> bool) -> (Vec<Vec<usize>>, Vec<usize>) {
        let edges = self.states.iter().enumerate().flat_map(|(state, edges)| {
            let targets = edges.iter().filter(|edge| is_kept(edge)).map(|edge| edge.target);
            targets.chain([state]).map(move |target| (state, target))
        });
        let components = petgraph::algo::kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges));
        let components: Vec<Vec<usize>> = components
            .iter()
            .map(|members| members.iter().map(|node| node.index()).collect())
            .collect();
        let mut component_of = vec![0; self.states.len()];
        for (component, members) in components.iter().enumerate() {
            members.iter().for_each(|&state| component_of[state] = component);
        }
        (components, component_of)
    }
}
