//! Sets as plain data, which go from one manager to another.

use super::bdd::Bdd;
use super::manager::Manager;
use super::store::{Edge, FALSE, Store, TRUE};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Sets that share their nodes. Places 0 and 1 are false and true, and the nodes follow, children first.
#[derive(Clone, Debug)]
pub struct Forest {
    /// A variable, and the places of its low and its high branch.
    pub(super) nodes: Vec<(usize, [u32; 2])>,
    pub(super) roots: Vec<u32>,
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

    /// Gives the number of the new set.
    pub fn add_constant(&mut self, value: bool) -> usize {
        self.roots.push(value.into());
        self.roots.len() - 1
    }

    fn add(&mut self, store: &Store, edge: Edge, places: &mut FxHashMap<Edge, u32>) -> u32 {
        if let Some(&place) = places.get(&edge) {
            return place;
        }
        let level = store.level(edge);
        let branches = store.branches(edge, level).map(|child| self.add(store, child, places));
        self.nodes.push((level as usize, branches));
        *places.entry(edge).or_insert(1 + self.nodes.len() as u32)
    }
}

impl Manager {
    pub fn export(&self, sets: &[Bdd]) -> Forest {
        self.lock().with_stack(|kernel| {
            let mut forest = Forest { nodes: Vec::new(), roots: Vec::new() };
            let places = &mut FxHashMap::from_iter([(FALSE, 0), (TRUE, 1)]);
            forest.roots =
                sets.iter().map(|s| forest.add(&kernel.store, s.edge(), places)).collect();
            forest.nodes.iter_mut().for_each(|node| node.0 = kernel.variables[node.0]);
            forest
        })
    }

    /// A BDD of the other kind, with the variable for each of its levels. It is quick if their order stays.
    pub fn translated(&self, set: &crate::Bdd, variable: impl Fn(crate::Level) -> usize) -> Bdd {
        let mut nodes = Vec::new();
        let root = set.fold([0, 1], |level, &low, &high| {
            nodes.push((variable(level), [low, high]));
            1 + nodes.len() as u32
        });
        self.import(&Forest { nodes, roots: vec![root] }).swap_remove(0)
    }

    /// It is quick if this manager has the order of the one that they came from.
    pub fn import(&self, forest: &Forest) -> Vec<Bdd> {
        let roots = std::cell::RefCell::new(vec![FALSE; forest.roots.len()]);
        let mut kernel = self.lock();
        kernel.run(|kernel| {
            let mut edges = vec![FALSE, TRUE];
            for &(variable, branches) in &forest.nodes {
                let [low, high] = branches.map(|place| edges[place as usize]);
                edges.push(kernel.branch(kernel.levels[variable], low, high)?);
            }
            roots.replace(forest.roots.iter().map(|&root| edges[root as usize]).collect());
            Ok(FALSE)
        });
        roots.into_inner().into_iter().map(|edge| self.hold(&mut kernel, edge)).collect()
    }
}
