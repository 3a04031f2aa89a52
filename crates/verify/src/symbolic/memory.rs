//! Drops the steps that the controller's memory alone shows to lie on no cycle.
//!
//! A controller that takes its goals in turn is, without one of them, a long chain of memories.
//! Pruning would undo that link by link, with a search for each goal each time.

use super::algebra::Algebra;
use super::relation::{Direction, Relation};
use crate::bdd::{Group, Slot};
use itertools::Itertools;
use petgraph::graph::DiGraph;

/// The steps after which the memory can come back, within `set`. `None` if there are too many
/// memories to list, or all can follow each other.
pub(super) fn returning_steps<'a, A: Algebra>(
    moves: &Relation<'a, A>,
    set: &A::Set,
) -> Option<Relation<'a, A>> {
    let (scene, algebra) = (moves.scene, moves.scene.algebra);
    let width = scene.layout.widths[Group::Memory as usize];
    (width <= scene.tuning().listed_memory_bits).then_some(())?;
    let code = |memory: usize, slot| {
        algebra.cube((0..width).map(|bit| (((Group::Memory, bit), slot), memory >> bit & 1 == 1)))
    };
    let holders =
        (0..1 << width).map(|memory| (memory, algebra.and(set, &code(memory, Slot::Now))));
    let holders = holders.filter(|(_, positions)| !algebra.is_empty(positions)).collect_vec();
    let edges = holders.iter().enumerate().flat_map(|(from, (_, positions))| {
        let next = moves.image(positions, Direction::Forward);
        let entered =
            holders.iter().positions(move |(_, positions)| algebra.meet(&next, positions));
        entered.map(move |to| (from, to))
    });
    let components = petgraph::algo::tarjan_scc(&DiGraph::<(), (), usize>::from_edges(edges));
    (components.len() > 1).then_some(())?;
    let staying = components.iter().map(|places| {
        let memories = || places.iter().map(|place| holders[place.index()].0);
        let [now, next] =
            [Slot::Now, Slot::Next].map(|slot| algebra.any(memories().map(|m| code(m, slot))));
        algebra.and(&now, &next)
    });
    let clusters = moves.clusters.iter().cloned().chain([algebra.any(staying)]);
    Some(Relation::new(scene, clusters.collect()))
}
