//! Finds out whether the system wins only by making the environment break its assumptions.

use super::class::gr1_parts;
use super::fixpoint::{Fixpoint, Subgame};
use super::game::SymbolicGame;
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::job::Job;
use sepgrk_oracle::Player::System;

/// Whether the game is realizable, but each winning strategy lets a play come to a point from which
/// it cannot go on with the assumptions kept, though the environment has made no fatal move itself.
/// The assumptions are the safety rules, and `with_goals` those too if the condition means GR(1).
pub(super) fn wins_only_by_force(
    symbolic: &SymbolicGame,
    with_goals: bool,
    job: &Job,
) -> Result<bool> {
    let (manager, condition) = (&symbolic.manager, &symbolic.colouring.condition);
    let solve = |predecessor: &dyn Fn(&Bdd) -> Bdd,
                 condition: &Bdd,
                 open: Bdd,
                 exit: &Bdd|
     -> Result<Bdd> {
        let subgame =
            Subgame { condition: condition.clone(), open: open - exit, exit: exit.clone() };
        Ok(Fixpoint::new(&symbolic.colouring, predecessor, job).solve(subgame)?.region)
    };
    let forced = |set: &Bdd| symbolic.controllable_predecessor(System, set);
    let together = |set: &Bdd| symbolic.predecessor(set);
    let outputs = [false, true].map(|next| symbolic.variables(System, next));
    let with_any_outputs = |set: &Bdd| symbolic.allows(symbolic.next(set).exists(&outputs[1]));

    let [nothing, everything] = [false, true].map(|value| manager.constant(value));
    let mut region = solve(&forced, condition, symbolic.around_reachable(job), &nothing)?;
    if !symbolic.starts_in(System, &region) {
        return manager.check().map(|()| false);
    }
    let assumed = gr1_parts(condition)
        .filter(|_| with_goals)
        .map_or(condition.manager.constant(true), |[assumed, _]| assumed);
    let hopeful = solve(&with_any_outputs, &assumed, everything, &nothing)?;
    let fatal_inputs = &region - hopeful.exists(&outputs[0]);
    loop {
        let fair = solve(&together, &(&assumed & condition), &region - &fatal_inputs, &nothing)?;
        let kept = solve(&forced, condition, fair, &fatal_inputs)?;
        let needs_force = !symbolic.starts_in(System, &kept);
        if needs_force || kept == region {
            return manager.check().map(|()| needs_force);
        }
        region = kept;
    }
}
