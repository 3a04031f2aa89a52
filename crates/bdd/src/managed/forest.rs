//! Sets as plain data, which go from one manager to another.

use super::bdd::Bdd;
use super::manager::Manager;
use super::store::{Edge, FALSE, Store, TRUE, index};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Sets that share their nodes. An edge counts the nodes from 1, and children come first.
#[derive(Clone, Debug)]
pub struct Forest {
    nodes: Vec<(usize, [Edge; 2])>,
    roots: Vec<Edge>,
}

impl Forest {
    /// The variables that the sets read, each once.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().map(|&(variable, _)| variable).unique()
    }

    /// The same sets on other variables.
    pub fn renamed(&self, rename: impl Fn(usize) -> Option<usize>) -> Option<Forest> {
        let nodes = self.nodes.iter().map(|&(variable, edges)| Some((rename(variable)?, edges)));
        Some(Forest { nodes: nodes.collect::<Option<_>>()?, roots: self.roots.clone() })
    }

    /// Gives the place of the new set.
    pub fn add_constant(&mut self, value: bool) -> usize {
        self.roots.push(value.into());
        self.roots.len() - 1
    }

    fn add(&mut self, store: &Store, edge: Edge, known: &mut FxHashMap<usize, Edge>) -> Edge {
        if edge <= TRUE {
            return edge;
        }
        let plain = known.get(&index(edge)).copied().unwrap_or_else(|| {
            let node = store.nodes[index(edge)];
            let children = [node.low, node.high].map(|child| self.add(store, child, known));
            self.nodes.push((node.level as usize, children));
            *known.entry(index(edge)).or_insert(2 * self.nodes.len() as Edge)
        });
        plain ^ edge & 1
    }
}

impl Manager {
    pub fn export(&self, sets: &[Bdd]) -> Forest {
        self.lock().with_stack(|kernel| {
            let mut forest = Forest { nodes: Vec::new(), roots: Vec::new() };
            let known = &mut FxHashMap::default();
            forest.roots =
                sets.iter().map(|s| forest.add(&kernel.store, s.edge(), known)).collect();
            forest.nodes.iter_mut().for_each(|node| node.0 = kernel.variables[node.0]);
            forest
        })
    }

    /// A BDD of the other kind, with the variable for each of its levels. It is quick if their order stays.
    pub fn translated(&self, set: &crate::Bdd, variable: impl Fn(crate::Level) -> usize) -> Bdd {
        let mut nodes = Vec::new();
        let root = set.fold([FALSE, TRUE], |level, &low, &high| {
            nodes.push((variable(level), [low, high]));
            2 * nodes.len() as Edge
        });
        self.import(&Forest { nodes, roots: vec![root] }).swap_remove(0)
    }

    /// It is quick if this manager has the order of the one that they came from.
    pub fn import(&self, forest: &Forest) -> Vec<Bdd> {
        let roots = std::cell::RefCell::new(vec![FALSE; forest.roots.len()]);
        let mut kernel = self.lock();
        kernel.run(|kernel| {
            let mut edges = vec![FALSE];
            let image = |edges: &[Edge], edge: Edge| edges[index(edge)] ^ edge & 1;
            for &(variable, children) in &forest.nodes {
                let [low, high] = children.map(|child| image(&edges, child));
                edges.push(kernel.branch(kernel.levels[variable], low, high)?);
            }
            roots.replace(forest.roots.iter().map(|&root| image(&edges, root)).collect());
            Ok(FALSE)
        });
        roots.into_inner().into_iter().map(|edge| self.hold(&mut kernel, edge)).collect()
    }
}
