//! Our own type for the library's BDDs, and what the library lacks.

use biodivine_lib_bdd::{self as library, BddNode, BddPointer, BddVariable};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

/// A Boolean function that owns its nodes.
#[derive(Clone, Debug)]
pub struct Bdd(pub(super) library::Bdd);

/// A variable of the BDDs, by its place from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub(super) BddVariable);

/// The unmetered operations here take time linear in the BDD.
impl Bdd {
    /// The first two nodes are the terminals, and the last is the root.
    pub(super) fn assemble(nodes: &[BddNode]) -> Bdd {
        let bdd = library::Bdd::from_nodes(nodes);
        Bdd(bdd.expect("the nodes are ordered, and children come first"))
    }

    pub fn is_false(&self) -> bool {
        self.0.is_false()
    }

    pub fn is_true(&self) -> bool {
        self.0.is_true()
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    pub fn not(&self) -> Bdd {
        Bdd(self.0.not())
    }

    /// The function with these values put in.
    pub fn restrict(&self, values: &[(Level, bool)]) -> Bdd {
        Bdd(self.0.restrict(&Vec::from_iter(values.iter().map(|&(level, value)| (level.0, value)))))
    }

    /// The values in the least solution, if there is any.
    pub fn least_solution(&self) -> Option<impl Fn(Level) -> bool + use<>> {
        self.0.first_valuation().map(|values| move |level: Level| values.value(level.0))
    }

    /// Disjoint cubes that cover the function.
    pub fn cubes(&self) -> impl Iterator<Item = Vec<(Level, bool)>> + '_ {
        let literal = |(variable, value)| (Level(variable), value);
        self.0.sat_clauses().map(move |path| path.to_values().into_iter().map(literal).collect())
    }

    /// Computes a value for each node from those of its low and high child, and gives the root's.
    pub fn fold<T>(&self, terminals: [T; 2], mut node: impl FnMut(Level, &T, &T) -> T) -> T {
        let mut values = Vec::from(terminals);
        for pointer in (2..self.size()).map(BddPointer::from_index) {
            let [low, high] = [false, true].map(|value| child(&self.0, pointer, value).to_index());
            values.push(node(Level(self.0.var_of(pointer)), &values[low], &values[high]));
        }
        values.swap_remove(self.0.root_pointer().to_index())
    }

    pub fn evaluate(&self, value: impl Fn(Level) -> bool) -> bool {
        let mut node = self.0.root_pointer();
        while !node.is_terminal() {
            node = child(&self.0, node, value(Level(self.0.var_of(node))));
        }
        node.is_one()
    }

    /// The number of solutions, if the function depends on at most `width` variables.
    pub fn count(&self, width: usize) -> BigUint {
        self.fold([BigUint::ZERO, BigUint::from(1u8) << width], |_, low, high| (low + high) >> 1)
    }

    /// Orders BDDs by their top and bottom variables, and then by a path that tells cubes apart.
    pub(super) fn sort_key(&self) -> (usize, usize, u64) {
        let bdd = &self.0;
        let variables =
            (2..bdd.size()).map(|node| bdd.var_of(BddPointer::from_index(node)).to_index());
        let (mut node, mut path) = (bdd.root_pointer(), 0);
        for bit in (0..64).rev() {
            if node.is_terminal() {
                break;
            }
            let goes_high = bdd.low_link_of(node).is_terminal();
            path |= u64::from(goes_high) << bit;
            node = child(bdd, node, goes_high);
        }
        (bdd.var_of(bdd.root_pointer()).to_index(), variables.max().unwrap_or(0), path)
    }

    /// A BDD that is no larger than this, and agrees with it on `care`: a node of which `care` uses
    /// only one edge is skipped.
    pub fn simplified(&self, care: &Bdd) -> Bdd {
        if care.is_false() {
            return care.clone();
        }
        let (bdd, care) = (&self.0, &care.0);
        let mut used = vec![[false; 2]; bdd.size()];
        let mut seen = FxHashSet::default();
        let mut pending = vec![(bdd.root_pointer(), care.root_pointer())];
        while let Some((node, cared)) = pending.pop() {
            if node.is_terminal() || !seen.insert((node, cared)) {
                continue;
            }
            let top = bdd.var_of(node).min(care.var_of(cared));
            for value in [false, true] {
                let step = |bdd: &library::Bdd, node| {
                    if bdd.var_of(node) == top { child(bdd, node, value) } else { node }
                };
                if !step(care, cared).is_zero() {
                    used[node.to_index()][usize::from(value)] |= bdd.var_of(node) == top;
                    pending.push((step(bdd, node), step(care, cared)));
                }
            }
        }
        let mut nodes = vec![BddNode::mk_zero(bdd.num_vars()), BddNode::mk_one(bdd.num_vars())];
        let mut unique = FxHashMap::default();
        let mut replacement = vec![BddPointer::zero(), BddPointer::one()];
        for node in (2..bdd.size()).map(BddPointer::from_index) {
            let [low, high] =
                [false, true].map(|value| replacement[child(bdd, node, value).to_index()]);
            replacement.push(match used[node.to_index()] {
                [true, true] if low != high => {
                    *unique.entry((bdd.var_of(node), low, high)).or_insert_with(|| {
                        nodes.push(BddNode::mk_node(bdd.var_of(node), low, high));
                        BddPointer::from_index(nodes.len() - 1)
                    })
                }
                [true, _] => low,
                [false, _] => high,
            });
        }
        Bdd::assemble(&nodes[..=replacement[bdd.root_pointer().to_index()].to_index()])
    }
}

fn child(bdd: &library::Bdd, node: BddPointer, value: bool) -> BddPointer {
    if value { bdd.high_link_of(node) } else { bdd.low_link_of(node) }
}
