//! An engine's reasons why its circuit wins. The check believes none of them, so wrong ones can only
//! cost time.

use crate::bdd::managed::Forest;
use crate::bdd::{Slot, Variable};
use std::ops::Range;
use std::sync::Arc;

/// It speaks of *positions*: a pair, and a memory of its own, which is false after the first step. Each
/// latch of the circuit holds the variable that it is named after. A set goes by its place in `sets`.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// All variables of a position, in a good order for BDDs.
    pub order: Vec<Variable>,
    /// They number a variable by twice its place in the order, plus one in the next step.
    pub sets: Forest,
    /// Variables that have one value in all steps.
    pub constants: Vec<(Variable, bool)>,
    /// Each of these holds all positions that a play reaches.
    pub invariant: Vec<usize>,
    /// The variables of a move, in the order in which they are chosen. Each may have a *precondition*:
    /// sets that hold each later step, and within which its value keeps all that is asked of it.
    pub moves: Vec<(Variable, Vec<usize>)>,
    pub argument: Argument,
}

/// Why no cycle within the invariant is lost.
#[derive(Clone, Debug)]
pub enum Argument {
    Ranked(RankedMoves),
    /// For each side of a separated game. The memory is what the latches hold, and counts the
    /// controller's goals.
    Separated([Components; 2]),
}

#[derive(Clone, Debug)]
pub struct RankedMoves {
    /// Each bit of the memory after a later step.
    pub next_memory: Vec<usize>,
    /// It holds all moves from the invariant.
    pub wanted: usize,
    /// Of its moves, only those count that keep what the rules say of these bits.
    pub near: Vec<(Variable, Slot)>,
    /// It holds those moves too, if they are *hurried*. They then hardly read the last pair. The room keeps the legal
    /// ones in the invariant, and the ranking holds only for those.
    pub room: Option<usize>,
    pub ranking: Arc<Ranking>,
}

/// What is known of one side's components, within the invariant.
#[derive(Clone, Debug)]
pub struct Components {
    /// It holds the side's moves that lie on a cycle.
    pub inner: usize,
    /// For each of its goals, the states in whose component that occurs.
    pub occurs: Vec<usize>,
}

/// Why no cycle among some positions is lost.
#[derive(Debug)]
pub enum Ranking {
    /// The goals that all of them meet, and those that none meets, decide the condition.
    Flat,
    /// Each step leads to an earlier layer, or ends a turn.
    Transient,
    /// Ever larger sets of pairs that no step leaves, each with the ranking of what it adds.
    Layers(Vec<(usize, Arc<Ranking>)>),
    /// Some bits of the memory count turns. To go through all of them wins.
    Turns { counter: Range<usize>, turns: Vec<Turn> },
}

#[derive(Debug)]
pub struct Turn {
    /// It ends at a position that meets one atom of each list.
    pub awaited: Vec<Vec<usize>>,
    /// That of the steps before.
    pub ranking: Arc<Ranking>,
}

/// The name of a latch that holds a bit of a certificate's memory.
pub fn memory_name(bit: usize) -> String {
    format!("@memory{bit}")
}
