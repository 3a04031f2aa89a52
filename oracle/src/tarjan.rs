//! Tarjan's strongly connected components. petgraph's version recurses, and long paths overflow it.
//!
//! The source is Tarjan, *Depth-First Search and Linear Graph Algorithms* (1972). A component is
//! closed only after all that it leads to.

use crate::graph::narrow;
use bitvec::vec::BitVec;
use petgraph::visit::{IntoNeighbors, NodeCount};

const UNSET: u32 = u32::MAX;

/// The components of a graph, numbered so that no edge leads to a higher number.
#[derive(Debug)]
pub(crate) struct Components {
    component_of: Vec<u32>,
    grouped: Vec<u32>,
    group_starts: Vec<usize>,
    cyclic: BitVec,
}

impl Components {
    pub fn of<G: IntoNeighbors<NodeId = usize> + NodeCount>(graph: G) -> Self {
        let vertex_count = graph.node_count();
        let mut found = Components {
            component_of: vec![UNSET; vertex_count],
            grouped: Vec::with_capacity(vertex_count),
            group_starts: vec![0],
            cyclic: BitVec::new(),
        };
        // A vertex's place on the stack of open vertices serves as its discovery index.
        let mut open = Vec::new();
        let mut low_link = vec![UNSET; vertex_count];
        let mut path = Vec::with_capacity(vertex_count);
        for root in 0..vertex_count {
            let mut discovered = (low_link[root] == UNSET).then_some(root);
            loop {
                if let Some(vertex) = discovered.take() {
                    low_link[vertex] = narrow(open.len());
                    path.push((vertex, open.len(), graph.neighbors(vertex).peekable()));
                    open.push(narrow(vertex));
                }
                let Some(&mut (vertex, place, ref mut successors)) = path.last_mut() else {
                    break;
                };
                match successors.peek().copied() {
                    // The edge stays pending, and is seen again when the search returns.
                    Some(next) if low_link[next] == UNSET => discovered = Some(next),
                    Some(next) => {
                        if found.component_of[next] == UNSET {
                            low_link[vertex] = low_link[vertex].min(low_link[next]);
                        }
                        successors.next();
                    }
                    None => {
                        if low_link[vertex] as usize == place {
                            let cyclic = open.len() - place > 1
                                || graph.neighbors(vertex).any(|next| next == vertex);
                            found.push(open.drain(place..), cyclic);
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }

    fn push(&mut self, members: impl Iterator<Item = u32>, cyclic: bool) {
        for member in members {
            self.component_of[member as usize] = narrow(self.count());
            self.grouped.push(member);
        }
        self.group_starts.push(self.grouped.len());
        self.cyclic.push(cyclic);
    }

    pub fn count(&self) -> usize {
        self.cyclic.len()
    }

    pub fn containing(&self, vertex: usize) -> usize {
        self.component_of[vertex] as usize
    }

    pub fn members(&self, component: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let group = self.group_starts[component]..self.group_starts[component + 1];
        self.grouped[group].iter().map(|&member| member as usize)
    }

    /// Whether the component holds a cycle, rather than one transient vertex.
    pub fn is_cyclic(&self, component: usize) -> bool {
        self.cyclic[component]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;
    use quickcheck::{Gen, QuickCheck};
    use std::collections::BTreeSet;

    fn agrees_with_petgraph(edges: Vec<(u8, u8)>) -> bool {
        let edges: Vec<_> = edges.iter().map(|&(a, b)| (a as u32 % 16, b as u32 % 16)).collect();
        let theirs = petgraph::Graph::<(), ()>::from_edges(&edges);
        let graph = Graph::from_successors(
            theirs.node_indices().map(|from| theirs.neighbors(from).map(|to| to.index())),
        );
        let ours = Components::of(&graph);
        let expected: BTreeSet<BTreeSet<_>> = petgraph::algo::tarjan_scc(&theirs)
            .iter()
            .map(|members| members.iter().map(|member| member.index()).collect())
            .collect();
        let number = |vertex: u32| ours.containing(vertex as usize);
        let has_inner_edge = |c| edges.iter().any(|&(a, b)| number(a) == c && number(b) == c);
        expected == (0..ours.count()).map(|c| ours.members(c).collect()).collect()
            && edges.iter().all(|&(from, to)| number(from) >= number(to))
            && (0..ours.count()).all(|c| ours.is_cyclic(c) == has_inner_edge(c))
    }

    #[test]
    fn components_match_petgraphs_and_come_sinks_first() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(2000);
        check.quickcheck(agrees_with_petgraph as fn(_) -> _);
    }
}
