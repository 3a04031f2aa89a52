//! Strongly connected sets, in which a play can stay forever, and cycles through them.

use crate::Graph;
use crate::tarjan::Components;

/// A strongly connected set of vertices that holds a cycle, in ascending order.
pub(crate) type Scc = Vec<usize>;

impl Graph {
    /// The strongly connected components with a cycle among these vertices, which come in ascending order.
    pub(crate) fn cyclic_sccs(&self, vertices: impl IntoIterator<Item = usize>) -> Vec<Scc> {
        let vertices = Vec::from_iter(vertices);
        let components = Components::of(&self.subgraph(&vertices));
        let cyclic = (0..components.count()).filter(|&c| components.is_cyclic(c));
        let sorted_members = |component| {
            let mut scc: Scc = components.members(component).map(|v| vertices[v]).collect();
            scc.sort_unstable();
            scc
        };
        cyclic.map(sorted_members).collect()
    }

    /// A cycle within the component, from its least vertex, that meets each goal that the component meets.
    pub(crate) fn cycle(
        &self,
        scc: &Scc,
        goals: std::ops::Range<usize>,
        meets: impl Fn(usize, usize) -> bool,
    ) -> Vec<usize> {
        let graph = self.subgraph(scc);
        let reversed = graph.reversed();
        // Extends the walk by at least one move.
        let walk_to = |walk: &mut Vec<usize>, target: usize| {
            let distances = reversed.distances([target], |_, _| true);
            loop {
                let next = graph.successors(walk[walk.len() - 1]).min_by_key(|&v| distances[v]);
                walk.push(next.expect("a component has no dead end"));
                if next == Some(target) {
                    break;
                }
            }
        };
        let mut walk = vec![0];
        for goal in goals {
            let is_goal = |&place: &usize| meets(scc[place], goal);
            if let Some(target) = (0..scc.len()).find(is_goal)
                && !walk.iter().any(is_goal)
            {
                walk_to(&mut walk, target);
            }
        }
        walk_to(&mut walk, 0);
        walk.pop();
        walk.into_iter().map(|place| scc[place]).collect()
    }

    /// The graph on these sorted vertices, which are numbered by their place in the slice.
    fn subgraph(&self, vertices: &[usize]) -> Graph {
        Graph::from_successors(
            vertices.iter().map(|&from| {
                self.successors(from).filter_map(|to| vertices.binary_search(&to).ok())
            }),
        )
    }
}
