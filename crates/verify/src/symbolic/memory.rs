//! Drops the steps that the controller's memory alone shows to lie on no cycle.
//!
//! A controller that takes its goals in turn is, without one of them, a long chain of memories.
//! Pruning would undo that link by link, with a search for each goal each time.

use super::relation::{Direction, Relation};
use super::sets::Set;
use crate::bdd::{Group, Slot};
use crate::budget::Finished;
use petgraph::graph::DiGraph;

/// The steps after which the memory can come back, within `set`. `None` if there are too many
/// memories to list, or all can follow each other.
pub(super) fn returning_steps<'a>(
    moves: &Relation<'a>,
    set: &Set,
) -> Finished<Option<Relation<'a>>> {
    let (scene, sets) = (moves.scene, &moves.scene.sets);
    let width = scene.layout.widths[Group::Memory as usize];
    if width > scene.tuning().listed_memory_bits {
        return Ok(None);
    }
    let code = |memory: usize, slot| {
        sets.cube((0..width).map(|bit| (((Group::Memory, bit), slot), memory >> bit & 1 == 1)))
    };
    let (mut holders, mut edges) = (Vec::new(), Vec::new());
    for memory in 0..1 << width {
        let positions = set.and(&code(memory, Slot::Now));
        holders.extend((!positions.is_empty()?).then_some((memory, positions)));
    }
    for (from, (_, positions)) in holders.iter().enumerate() {
        let next = moves.image(positions, Direction::Forward);
        for (to, (_, entered)) in holders.iter().enumerate() {
            edges.extend(next.meets(entered)?.then_some((from, to)));
        }
    }
    let components = petgraph::algo::tarjan_scc(&DiGraph::<(), (), usize>::from_edges(edges));
    if components.len() <= 1 {
        return Ok(None);
    }
    let staying = components.iter().map(|places| {
        let memories = || places.iter().map(|place| holders[place.index()].0);
        let [now, next] =
            [Slot::Now, Slot::Next].map(|slot| sets.any(memories().map(|m| code(m, slot))));
        now.and(&next)
    });
    let clusters = moves.clusters.iter().cloned().chain([sets.any(staying)]);
    Ok(Some(Relation::new(scene, clusters.collect())))
}
