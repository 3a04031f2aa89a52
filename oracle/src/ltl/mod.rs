//! A model checker for LTL. A machine that passes it proves who wins the game of a formula.
//!
//! ```
//! use sepgrk_oracle::Player::{Environment, System};
//! use sepgrk_oracle::general::Outcome;
//! use sepgrk_oracle::ltl::{Formulas, verify};
//!
//! // `G (request -> F grant)`, and a machine that grants a step late.
//! let mut formulas = Formulas::default();
//! let (request, grant) = (formulas.signal(Environment, 0), formulas.signal(System, 0));
//! let granted = formulas.eventually(grant);
//! let served = formulas.or(!request, granted);
//! let formula = !formulas.eventually(!served);
//! let machine = |&pending: &usize, request: usize| (pending, request);
//! assert_eq!(verify(&formulas, formula, System, 1, (0, machine), 1000), Outcome::Verified);
//! ```

mod formula;
mod tableau;

pub use formula::{Formula, Formulas};

use crate::general::Outcome;
use crate::{Graph, Player};
use indexmap::{IndexMap, IndexSet};
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::Hash;
use tableau::{Tableau, Way};

/// The environment's move and the system's, each with a bit for each of its signals.
pub type Step = [usize; 2];

/// Why a machine does not win.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The environment's move depends on the answer to it.
    Foresight,
    /// It loses the play in which the first steps are followed by the second, forever.
    Play(Vec<Step>, Vec<Step>),
}

/// Checks that all plays of the system's machine satisfy the formula, or none of the environment's.
///
/// The machine is its first memory and a function. That gets the memory and the opponent's move in
/// a step, which has `opposed_bits` bits, and gives its own move and the next memory. `limit` bounds
/// the edges of the product with the tableau.
pub fn verify<Memory: Eq + Hash>(
    formulas: &Formulas,
    formula: Formula,
    player: Player,
    opposed_bits: u8,
    machine: (Memory, impl FnMut(&Memory, usize) -> (usize, Memory)),
    limit: usize,
) -> Outcome<Flaw> {
    let Some(states) = listed(machine, player, opposed_bits, limit) else {
        return Outcome::TooLarge;
    };
    let foresees = |edges: &Vec<(Step, usize)>| edges.iter().any(|edge| edge.0[0] != edges[0].0[0]);
    if player == Player::Environment && states.iter().any(foresees) {
        return Outcome::Refuted(Flaw::Foresight);
    }
    let lost = if player == Player::System { !formula } else { formula };
    match Product::of(&states, formulas, lost, limit) {
        Some(product) => product.fair_play().map_or(Outcome::Verified, Outcome::Refuted),
        None => Outcome::TooLarge,
    }
}

/// For each state of the machine, the steps that it can take and the states that they lead to.
fn listed<Memory: Eq + Hash>(
    (reset, mut react): (Memory, impl FnMut(&Memory, usize) -> (usize, Memory)),
    player: Player,
    opposed_bits: u8,
    limit: usize,
) -> Option<Vec<Vec<(Step, usize)>>> {
    let moves = 1usize.checked_shl(opposed_bits.into())?;
    let (mut memories, mut states) = (IndexSet::from([reset]), Vec::new());
    while states.len() < memories.len() {
        (memories.len() <= limit / moves).then_some(())?;
        let edges = (0..moves).map(|seen| {
            let (own, next) = react(&memories[states.len()], seen);
            let step = if player == Player::System { [seen, own] } else { [own, seen] };
            (step, memories.insert_full(next).0)
        });
        states.push(Vec::from_iter(edges));
    }
    Some(states)
}

/// The plays of a machine, each with the ways in which it may satisfy a formula.
struct Product {
    ways: IndexSet<Way>,
    /// A state with the number of a way, and the position from which it was first reached.
    positions: IndexMap<(usize, usize), Option<usize>>,
    /// For each position, those that can follow it, each with a step that leads there.
    edges: Vec<BTreeMap<usize, Step>>,
}

impl Product {
    fn of(
        states: &[Vec<(Step, usize)>],
        formulas: &Formulas,
        formula: Formula,
        limit: usize,
    ) -> Option<Product> {
        let mut ways = IndexSet::from([Way { due: BTreeSet::from([formula]), ..Way::default() }]);
        let (mut positions, mut edges) = (IndexMap::from([((0, 0), None)]), Vec::new());
        let (mut tableau, mut following) = (Tableau::new(formulas, limit.isqrt()), HashMap::new());
        let mut budget = 0..limit;
        while let Some((&(state, way), _)) = positions.get_index(edges.len()) {
            let mut row = BTreeMap::new();
            for &(step, target) in &states[state] {
                if let Entry::Vacant(entry) = following.entry((way, step)) {
                    let next = tableau.ways_of_all(&ways[way].due, step)?.into_iter();
                    entry.insert(Vec::from_iter(next.map(|way| ways.insert_full(way).0)));
                }
                for &next in &following[&(way, step)] {
                    budget.next()?;
                    let entry = positions.entry((target, next));
                    row.insert(entry.index(), step);
                    entry.or_insert(Some(edges.len()));
                }
            }
            edges.push(row);
        }
        Some(Product { ways, positions, edges })
    }

    /// A play that puts off no `U` forever, and so satisfies the formula.
    fn fair_play(&self) -> Option<Flaw> {
        let graph = Graph::from_successors(self.edges.iter().map(|row| row.keys().copied()));
        let way_of = Vec::from_iter(self.positions.keys().map(|&(_, way)| &self.ways[way]));
        let untils =
            Vec::from_iter(BTreeSet::from_iter(self.ways.iter().flat_map(|way| &way.put_off)));
        let meets =
            |position: usize, until: usize| !way_of[position].put_off.contains(untils[until]);
        let is_fair = |scc: &Vec<usize>| {
            (0..untils.len()).all(|until| scc.iter().any(|&position| meets(position, until)))
        };
        let scc = graph.cyclic_sccs(0..graph.vertex_count()).into_iter().find(is_fair)?;
        let mut cycle = graph.cycle(&scc, 0..untils.len(), meets);
        cycle.push(cycle[0]);
        let mut stem =
            Vec::from_iter(std::iter::successors(Some(cycle[0]), |&p| self.positions[p]));
        stem.reverse();
        let steps =
            |path: &[usize]| path.windows(2).map(|pair| self.edges[pair[0]][&pair[1]]).collect();
        Some(Flaw::Play(steps(&stem), steps(&cycle)))
    }
}
