//! Deterministic Mealy machines over numbered letters, and their minimization.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sepgrk_oracle::Graph;
use std::hash::Hash;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub input: usize,
    pub output: usize,
    pub target: usize,
}

/// State 0 is the start. Each row is sorted by input, and need not have every input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mealy {
    pub rows: Vec<Vec<Edge>>,
}

impl Mealy {
    /// Explores from `start`. `row` gives a state's input, output and target for each edge, by
    /// ascending input.
    pub fn explore<S: Eq + Hash, E>(
        start: S,
        mut row: impl FnMut(&S) -> Result<Vec<(usize, usize, S)>, E>,
    ) -> Result<Mealy, E> {
        let mut states = IndexSet::<S, FxBuildHasher>::from_iter([start]);
        let mut rows = Vec::new();
        while let Some(state) = states.get_index(rows.len()) {
            let edges = row(state)?.into_iter();
            let edge =
                |(input, output, to)| Edge { input, output, target: states.insert_full(to).0 };
            rows.push(edges.map(edge).collect());
        }
        Ok(Mealy { rows })
    }

    pub fn edge(&self, state: usize, input: usize) -> Option<Edge> {
        let row = &self.rows[state];
        row.binary_search_by_key(&input, |edge| edge.input).ok().map(|place| row[place])
    }

    /// All edges with their sources.
    pub fn edges(&self) -> impl Iterator<Item = (usize, Edge)> + Clone + '_ {
        self.rows
            .iter()
            .enumerate()
            .flat_map(|(from, row)| row.iter().map(move |&edge| (from, edge)))
    }

    /// Which states lead to which.
    pub fn graph(&self) -> Graph {
        Graph::from_successors(self.rows.iter().map(|row| row.iter().map(|edge| edge.target)))
    }

    /// The smallest machine that accepts the same words and gives the same outputs, with its
    /// states in breadth-first order.
    pub fn minimized(&self) -> Mealy {
        let blocks = self.equivalent_states();
        let row = |&block: &usize| {
            let edges = self.rows[blocks.members[block][0]].iter();
            Ok::<_, std::convert::Infallible>(
                edges.map(|e| (e.input, e.output, blocks.of[e.target])).collect(),
            )
        };
        let Ok(machine) = Mealy::explore(blocks.of[0], row);
        machine
    }

    /// Hopcroft's algorithm.
    fn equivalent_states(&self) -> Partition {
        let mut blocks = Partition::by(
            self.rows.iter().map(|row| row.iter().map(|e| (e.input, e.output)).collect_vec()),
        );
        let mut entering = vec![Vec::new(); self.rows.len()];
        self.edges().for_each(|(from, edge)| entering[edge.target].push((edge.input, from)));
        // The smaller half of each split becomes a new block, so each block is used once.
        let mut splitter = 0;
        while splitter < blocks.members.len() {
            let edges = blocks.members[splitter].iter().flat_map(|&state| &entering[state]);
            let edges = edges.copied().sorted_unstable().collect_vec();
            for sources in edges.chunk_by(|a, b| a.0 == b.0) {
                blocks.split(sources.iter().map(|&(_, from)| from));
            }
            splitter += 1;
        }
        blocks
    }
}

struct Partition {
    members: Vec<Vec<usize>>,
    /// For each state, its block and its place there.
    of: Vec<usize>,
    place: Vec<usize>,
}

impl Partition {
    fn by<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Self {
        let mut partition = Partition { members: Vec::new(), of: Vec::new(), place: Vec::new() };
        let mut numbers = FxHashMap::default();
        for (state, key) in keys.enumerate() {
            let block = *numbers.entry(key).or_insert_with(|| {
                partition.members.push(Vec::new());
                partition.members.len() - 1
            });
            partition.of.push(block);
            partition.place.push(partition.members[block].len());
            partition.members[block].push(state);
        }
        partition
    }

    /// Parts the `marked` states, which are all different, from the others in their blocks.
    fn split(&mut self, marked: impl Iterator<Item = usize>) {
        let marked = marked.map(|state| (self.of[state], state)).sorted_unstable().collect_vec();
        for group in marked.chunk_by(|a, b| a.0 == b.0) {
            let block = group[0].0;
            let leaving = match 2 * group.len() <= self.members[block].len() {
                true => group.iter().map(|&(_, state)| state).collect_vec(),
                false => {
                    let members = self.members[block].iter().copied();
                    members.filter(|&state| group.binary_search(&(block, state)).is_err()).collect()
                }
            };
            for (place, &state) in leaving.iter().enumerate() {
                let hole = self.place[state];
                self.members[block].swap_remove(hole);
                if let Some(&moved) = self.members[block].get(hole) {
                    self.place[moved] = hole;
                }
                (self.of[state], self.place[state]) = (self.members.len(), place);
            }
            if !leaving.is_empty() {
                self.members.push(leaving);
            }
        }
    }
}
