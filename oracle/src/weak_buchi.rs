//! Weak Büchi games on any graph, in linear time.
//!
//! The source is Amram et al., *Adapting Behaviors via Reactive Synthesis*. A component is decided
//! only after all that it leads to.

use crate::tarjan::Components;
use crate::{Graph, Player};
use bitvec::{bitvec, vec::BitVec};
use petgraph::visit::{IntoNeighbors, NodeCount};
use std::fmt;

/// Two vertices on a common cycle, of which only one is accepting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotWeak {
    /// The accepting one.
    pub accepting: usize,
    /// The other one.
    pub rejecting: usize,
}

impl fmt::Display for NotWeak {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NotWeak { accepting, rejecting } = self;
        write!(f, "accepting vertex {accepting} shares a cycle with rejecting vertex {rejecting}")
    }
}

impl std::error::Error for NotWeak {}

/// The vertices from which the system wins: it must visit accepting vertices forever, or leave the
/// environment without a move.
///
/// `accepting` gives `None` for a vertex that does not count either way, such as the middle of a
/// step. A cycle of only such vertices rejects.
///
/// # Errors
/// If a component holds both accepting and rejecting vertices.
pub fn solve_weak_buchi(
    graph: &Graph,
    owner: impl Fn(usize) -> Player,
    accepting: impl Fn(usize) -> Option<bool>,
) -> Result<BitVec, NotWeak> {
    let components = Components::of(graph);
    let mut accepts = Vec::new();
    for component in 0..components.count() {
        let find = |mark| components.members(component).find(|&v| accepting(v) == Some(mark));
        if let (Some(accepting), Some(rejecting)) = (find(true), find(false)) {
            return Err(NotWeak { accepting, rejecting });
        }
        accepts.push(find(true).is_some());
    }
    Ok(winning_vertices(graph, &graph.reversed(), &components, owner, &accepts))
}

/// Decides the components sinks first. What the attractors leave undecided in a component, neither
/// player can profitably leave, so it goes to the player whom the component favours.
pub(crate) fn winning_vertices<G: IntoNeighbors<NodeId = usize> + NodeCount>(
    graph: G,
    reversed: G,
    components: &Components,
    owner: impl Fn(usize) -> Player,
    component_accepts: &[bool],
) -> BitVec {
    let vertices = 0..graph.node_count();
    let mut attractors = Attractors {
        reversed,
        owner: &owner,
        moves_not_lost: vertices.clone().map(|v| graph.neighbors(v).count() as u32).collect(),
        decided: bitvec![0; vertices.len()],
        system_wins: bitvec![0; vertices.len()],
        pending: Vec::new(),
    };
    for dead_end in vertices.filter(|&vertex| graph.neighbors(vertex).next().is_none()) {
        attractors.decide(dead_end, owner(dead_end).opponent());
    }
    for (component, &accepts) in component_accepts.iter().enumerate() {
        attractors.propagate();
        let winner = if accepts { Player::System } else { Player::Environment };
        for member in components.members(component) {
            attractors.decide(member, winner);
        }
    }
    attractors.system_wins
}

/// Both players' attractors, grown together by counting. Each edge is looked at once.
struct Attractors<G, Owner> {
    reversed: G,
    owner: Owner,
    moves_not_lost: Vec<u32>,
    decided: BitVec,
    system_wins: BitVec,
    pending: Vec<(usize, Player)>,
}

impl<G: IntoNeighbors<NodeId = usize>, Owner: Fn(usize) -> Player> Attractors<G, Owner> {
    fn decide(&mut self, vertex: usize, winner: Player) {
        if !self.decided.replace(vertex, true) {
            self.system_wins.set(vertex, winner == Player::System);
            self.pending.push((vertex, winner));
        }
    }

    fn propagate(&mut self) {
        while let Some((vertex, winner)) = self.pending.pop() {
            for before in self.reversed.neighbors(vertex) {
                if (self.owner)(before) == winner {
                    self.decide(before, winner);
                } else {
                    self.moves_not_lost[before] -= 1;
                    if self.moves_not_lost[before] == 0 {
                        self.decide(before, winner);
                    }
                }
            }
        }
    }
}
