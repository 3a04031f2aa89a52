//! The winning region, from the cycles of the two sides.
//!
//! It is our own, and rests on the delay property of Amram et al., *Adapting Behaviors via Reactive
//! Synthesis*. `won` only grows and holds only winning pairs, and `bad` is the rejecting cyclic
//! pairs that are not yet in it.

use super::{Arena, Cycles};
use crate::bdd::{Bdd, Direction, Ops};
use crate::game::Game;
use rayon::prelude::*;

/// On pairs of cyclic states, whether their components satisfy every implication.
pub(super) fn accepting(ops: &Ops, game: &Game, [input, output]: &[Cycles; 2]) -> Bdd {
    let batch = ops.job.tuning.engine.batch;
    let satisfied = game.implications().par_iter().with_min_len(batch).map(|implication| {
        let [assumptions, guarantees] = implication.goals.clone();
        ops.implies(&input.with_all(ops, assumptions), &output.with_all(ops, guarantees))
    });
    ops.all(satisfied.collect::<Vec<_>>())
}

/// A search along one side's moves does not need to know the other side's arena, whose BDD would
/// multiply with all its sets. So `bad` means nothing outside the output arena, and the other sets
/// mean nothing outside the input arena.
pub(super) fn winning(
    ops: &Ops,
    arenas: &[Arena; 2],
    cycles: &[Cycles; 2],
    accepting: &Bdd,
) -> Bdd {
    let [input, output] = arenas;
    let (anywhere, loosely) = (&ops.constant(true), |set: Bdd| set.simplified(&input.states));
    let [input_leaving, output_leaving] =
        [0, 1].map(|side| arenas[side].moves.not_from(ops, &cycles[side].cyclic));
    let output_transient = ops.minus(&output.states, &cycles[1].cyclic);
    let input_transient = loosely(ops.minus(&input.states, &cycles[0].cyclic));
    let both_transient = ops.and(&input_transient, &output_transient);
    let rejecting = ops.minus(&cycles[1].cyclic.simplified(&output.states), accepting);
    let mut bad = ops.and(&rejecting, &cycles[0].cyclic);
    // The pairs with a transient output from which no move of the system wins yet.
    let mut unanswered = output_transient;
    let mut won = ops.constant(false);
    loop {
        // The system can wait in a cycle, unless the environment can reach a bad one meanwhile.
        let at_risk = loosely(input.moves.reach(ops, bad.clone(), anywhere, Direction::Backward));
        let safe = ops.minus(&ops.minus(&cycles[1].cyclic, &at_risk), &won);
        // Arriving late does no harm, since only the infinite part of a play counts.
        let late =
            output.moves.extend(ops, ops.or(&won, &safe), safe, anywhere, Direction::Backward);
        let mut fresh = ops.minus(&late, &won);
        won = late;
        // Where both must move on, the system sees where the environment goes before it chooses.
        while !fresh.is_false() && !both_transient.is_false() {
            unanswered = ops.minus(&unanswered, &output_leaving.before(ops, &fresh));
            let escapes = loosely(input_leaving.before(ops, &unanswered));
            fresh = ops.minus(&ops.minus(&both_transient, &won), &escapes);
            won = ops.or(&won, &fresh);
        }
        if !ops.overlap(&bad, &won) {
            return ops.and(&won, &input.states);
        }
        bad = ops.minus(&bad, &won);
    }
}
