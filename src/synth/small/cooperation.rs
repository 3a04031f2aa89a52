//! Whether a listed closed loop is cooperative.

use super::board::{Bits, Board};
use super::closed_loop::ClosedLoop;
use super::referee::components;
use crate::engine::Chosen;
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub(super) struct PlantReferee<'a> {
    /// One bit for each.
    assumptions: u64,
    chosen: &'a dyn Chosen,
    /// For a position and an input, whether there is a viable answer.
    known: FxHashMap<(u32, Bits), bool>,
}

impl<'a> PlantReferee<'a> {
    /// The game has at most 64 atoms.
    pub fn new(assumptions: &[usize], chosen: &'a dyn Chosen) -> Self {
        let assumptions = assumptions.iter().fold(0, |all, atom| all | 1 << atom);
        PlantReferee { assumptions, chosen, known: FxHashMap::default() }
    }

    pub fn is_cooperative(&mut self, board: &Board, closed: &ClosedLoop, work: &mut u64) -> bool {
        let arcs = closed.steps.iter().map(|step| (step.from, step.to, step.goals)).collect_vec();
        let mut is_hopeful = vec![false; closed.nodes.len()];
        for component in components(&arcs, work) {
            let met = component.iter().fold(0, |met, arc| met | arc.2);
            is_hopeful[component[0].0 as usize] = self.assumptions & !met == 0;
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            *work += 2 * arcs.len() as u64;
            for &(from, to, _) in arcs.iter().rev() {
                has_grown |= is_hopeful[to as usize]
                    && !std::mem::replace(&mut is_hopeful[from as usize], true);
            }
        }
        !closed.steps.iter().filter(|step| !is_hopeful[step.to as usize]).any(|step| {
            let position = closed.nodes[step.from as usize].0;
            *self.known.entry((position, step.letter)).or_insert_with(|| {
                *work += 20_000;
                self.chosen.has_viable_answer(
                    board.pair(position),
                    &board.state(board.player.opponent(), step.letter),
                )
            })
        })
    }
}
