//! Recognises the gates of a circuit that merely spell out a BDD, or do little more.
//!
//! The library copies both operands in each operation, so rebuilding a BDD gate by gate would take
//! quadratic time. Here such a gate costs one node, and the whole is handed to the library once.

use super::{Bdd, Level, Ops, Space};
use biodivine_lib_bdd::{BddNode, BddPointer};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// 0 is false and 1 is true. Any other is twice (1 + the place of a node), plus one if negated.
pub type Link = usize;

#[derive(Default)]
pub struct Nodes(IndexSet<(Level, [Link; 2]), FxBuildHasher>);

impl Nodes {
    pub fn variable(&mut self, variable: Level) -> Link {
        self.node(variable, [0, 1])
    }

    /// The conjunction, unless it takes more steps than `most`, or than one.
    pub fn and(&mut self, ops: &Ops, a: Link, b: Link, most: usize) -> Option<Link> {
        let mut steps = most + 1;
        let both = self.apply(a, b, &mut FxHashMap::default(), &mut steps);
        ops.spend((most + 1 - steps) as u64);
        both
    }

    fn apply(
        &mut self,
        a: Link,
        b: Link,
        done: &mut FxHashMap<[Link; 2], Link>,
        steps: &mut usize,
    ) -> Option<Link> {
        if let Some(link) = trivial_and(a, b).or_else(|| done.get(&[a, b]).copied()) {
            return Some(link);
        }
        *steps = steps.checked_sub(1)?;
        let top = self.0[a / 2 - 1].0.min(self.0[b / 2 - 1].0);
        let ([a_low, a_high], [b_low, b_high]) = (self.branches(a, top), self.branches(b, top));
        let branches =
            [self.apply(a_low, b_low, done, steps)?, self.apply(a_high, b_high, done, steps)?];
        Some(*done.entry([a, b]).or_insert(self.node(top, branches)))
    }

    pub fn to_bdd(&self, space: &Space, root: Link) -> Bdd {
        if root < 2 {
            return space.constant(root == 1);
        }
        let mut nodes = space.terminals().to_vec();
        let mut made = FxHashMap::from_iter([(0, BddPointer::zero()), (1, BddPointer::one())]);
        let mut pending = vec![root];
        while let Some(&link) = pending.last() {
            let variable = self.0[link / 2 - 1].0;
            let [low, high] = self.branches(link, variable);
            match [low, high].into_iter().find(|branch| !made.contains_key(branch)) {
                Some(branch) => pending.push(branch),
                None => {
                    nodes.push(BddNode::mk_node(variable.0, made[&low], made[&high]));
                    made.insert(link, BddPointer::from_index(nodes.len() - 1));
                    pending.pop();
                }
            }
        }
        Bdd::assemble(&nodes)
    }

    fn branches(&self, link: Link, variable: Level) -> [Link; 2] {
        let (its_variable, branches) = self.0[link / 2 - 1];
        if its_variable == variable {
            branches.map(|branch| branch ^ (link & 1))
        } else {
            [link; 2]
        }
    }

    fn node(&mut self, variable: Level, [low, high]: [Link; 2]) -> Link {
        let negated = low & 1;
        match low == high {
            true => low,
            false => {
                2 * (1 + self.0.insert_full((variable, [low ^ negated, high ^ negated])).0)
                    + negated
            }
        }
    }
}

fn trivial_and(a: Link, b: Link) -> Option<Link> {
    match (a.min(b), a.max(b)) {
        (0, _) => Some(0),
        (1, other) => Some(other),
        _ if a == b => Some(a),
        _ => (a == b ^ 1).then_some(0),
    }
}
