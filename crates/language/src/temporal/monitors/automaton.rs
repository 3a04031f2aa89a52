//! Deterministic parity automata, and how they are made small.
//!
//! The priorities are first made as low as they can be, as in Carton and Maceiras, *Computing the
//! Rabin Index of a Parity Automaton* (1999). Then states that behave alike are merged. Each state
//! keeps its language. A weak automaton comes out minimal, as in Löding, *Efficient Minimization of
//! Deterministic Weak ω-Automata* (2001).

use super::diagrams::Diagrams;
use crate::bdd::managed::Bdd;
use crate::game::builder::Formula;
use crate::tuning::{Fault, Tuning};
use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::BTreeMap;

/// It starts in state 0, and accepts a run if the least priority that recurs in it is even.
pub(super) struct Automaton {
    /// A state's guards are disjoint, and one of them always holds.
    pub states: Vec<Vec<Edge>>,
    /// What the variables of the guards stand for.
    pub letters: Vec<Formula>,
}

pub(super) struct Edge {
    pub guard: Bdd,
    pub target: usize,
    pub priority: usize,
}

impl Edge {
    pub fn is_even(&self) -> bool {
        self.priority.is_multiple_of(2)
    }
}

/// A state, and the number of one of its edges.
type Place = (usize, usize);

impl Automaton {
    pub fn new(
        states: Vec<Vec<Edge>>,
        letters: &IndexSet<Formula>,
        diagrams: &mut Diagrams,
        tuning: &Tuning,
    ) -> Self {
        let mut automaton = Automaton { states, letters: letters.iter().copied().collect() };
        automaton.lower_priorities();
        automaton.color_transient_edges();
        automaton.merge_states(diagrams, tuning);
        automaton
    }

    /// Whether each run has one priority from some step on.
    pub fn is_weak(&self) -> bool {
        let components = self.components(self.places());
        components.iter().all(|component| {
            component.inner.iter().map(|&place| self.edge(place).priority).all_equal()
        })
    }

    /// The state that accepts every word, or the one that accepts none.
    pub fn sink(&self, accepts: bool) -> Option<usize> {
        (0..self.states.len()).find(|&state| {
            self.states[state].iter().all(|edge| edge.target == state && edge.is_even() == accepts)
        })
    }

    /// The least priority of a component decides each cycle through it, so the other edges can be
    /// looked at alone.
    fn lower_priorities(&mut self) {
        let mut pending = vec![(self.places(), 0)];
        let mut lowered = FxHashMap::default();
        while let Some((places, floor)) = pending.pop() {
            for Component { inner, .. } in self.components(places) {
                let Some(least) = inner.iter().map(|&place| self.edge(place).priority).min() else {
                    continue;
                };
                let priority = floor + (floor % 2 + least % 2) % 2;
                lowered.extend(inner.iter().map(|&place| (place, priority)));
                pending.push((
                    inner.into_iter().filter(|&place| self.edge(place).priority > least).collect(),
                    priority,
                ));
            }
        }
        for ((state, edge), priority) in lowered {
            self.states[state][edge].priority = priority;
        }
    }

    /// No run takes such an edge twice, so any priority will do. The one that lets most states merge
    /// follows from a component's rank: how often a run from it can change between even and odd.
    fn color_transient_edges(&mut self) {
        let mut ranks = vec![0; self.states.len()];
        for Component { states, inner } in self.components(self.places()) {
            let is_left = |edge: &&mut Edge| states.binary_search(&edge.target).is_err();
            let mut below = 0;
            for &state in &states {
                for edge in self.states[state].iter_mut().filter(is_left) {
                    edge.priority = ranks[edge.target] % 2;
                    below = below.max(ranks[edge.target]);
                }
            }
            let least = inner.iter().map(|&place| self.edge(place).priority).min();
            let rank = below + least.map_or(0, |least| (least + below) % 2);
            states.iter().for_each(|&state| ranks[state] = rank);
        }
    }

    fn merge_states(&mut self, diagrams: &mut Diagrams, tuning: &Tuning) {
        let weight = usize::from(!tuning.has(Fault::MergingIgnoresPriorities));
        let mut classes = vec![0; self.states.len()];
        loop {
            let mut behaviours = IndexSet::<(usize, Vec<_>), FxBuildHasher>::default();
            let finer = Vec::from_iter((0..classes.len()).map(|state| {
                let edges = self.merged_edges(state, &classes).into_iter();
                let edges = edges.map(|edge| {
                    (edge.target, weight * edge.priority, diagrams.number(&edge.guard))
                });
                behaviours.insert_full((classes[state], edges.collect())).0
            }));
            if finer == classes {
                break;
            }
            classes = finer;
        }
        let firsts = (0..classes.len()).unique_by(|&state| classes[state]);
        self.states = firsts.map(|state| self.merged_edges(state, &classes)).collect();
    }

    fn merged_edges(&self, state: usize, classes: &[usize]) -> Vec<Edge> {
        let mut guards = BTreeMap::<_, Bdd>::new();
        for Edge { guard, target, priority } in &self.states[state] {
            let known = guards.entry((classes[*target], *priority));
            known.and_modify(|known| *known = &*known | guard).or_insert_with(|| guard.clone());
        }
        guards
            .into_iter()
            .map(|((target, priority), guard)| Edge { guard, target, priority })
            .collect()
    }

    fn places(&self) -> Vec<Place> {
        let rows = self.states.iter().enumerate();
        rows.flat_map(|(state, edges)| (0..edges.len()).map(move |edge| (state, edge))).collect()
    }

    fn edge(&self, (state, edge): Place) -> &Edge {
        &self.states[state][edge]
    }

    /// Those of the graph of some edges, each after those that it leads to.
    fn components(&self, places: Vec<Place>) -> Vec<Component> {
        let ends = |&place: &Place| (place.0, self.edge(place).target);
        let graph = DiGraphMap::<_, (), FxBuildHasher>::from_edges(places.iter().map(ends));
        let (mut components, mut numbers) = (Vec::new(), FxHashMap::default());
        for mut states in petgraph::algo::kosaraju_scc(&graph) {
            states.sort_unstable();
            numbers.extend(states.iter().map(|&state| (state, components.len())));
            components.push(Component { states, inner: Vec::new() });
        }
        for place in places.into_iter().filter(|place| numbers[&place.0] == numbers[&ends(place).1])
        {
            components[numbers[&place.0]].inner.push(place);
        }
        components
    }
}

struct Component {
    /// In ascending order.
    states: Vec<usize>,
    /// The edges within it.
    inner: Vec<Place>,
}
