//! Checks the steps that a listing left out: the opponent's moves that break one of its invariants.
//!
//! The opponent is stuck after such a move, but the controller must still get there. The system must
//! answer the move. The environment must read it, and then make one more legal move.

use super::layout::GROUPS;
use super::relation::Direction;
use super::scene::Scene;
use super::sets::Set;
use super::step::{Step, resets};
use crate::bdd::{Group, Slot};
use crate::budget::{Finished, GaveUp};
use crate::state::State;
use crate::tuning::Fault;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// Whether the controller survives each such move at the start, and from each of these positions.
pub(super) fn are_survived(scene: &Scene, positions: &[[&State; 3]]) -> Finished<bool> {
    let (sets, opponent) = (&scene.sets, scene.task.player.opponent());
    let dead = sets.all(scene.task.invariants().map(|rule| scene.rule(rule, true))).not();
    let dying = |is_first| [scene.rules(opponent, is_first), vec![dead.clone()]].concat();
    let (start, first) = (resets(scene), Step::new(scene, true, dying(true), &sets.constant(true)));
    if first.endangers(&start)? {
        return Ok(false);
    }
    if opponent == Player::Environment {
        let is_safe = |from: Set, opposed| {
            Ok(!Step::new(scene, false, opposed, &from.and(&dead)).endangers(&from)?)
        };
        // Many controllers answer whatever their memory and the last input are, and that is far
        // cheaper to show.
        let outputs = projection(scene, positions, &[Group::Output])?;
        return Ok(is_safe(outputs, vec![dead.clone()])?
            || is_safe(projection(scene, positions, &GROUPS)?, dying(false))?);
    }
    let from = projection(scene, positions, &GROUPS)?;
    let into = Step::new(scene, false, dying(false), &from);
    if !scene.task.job.tuning.has(Fault::DeadEndAnswerUnread) && into.endangers(&from)? {
        return Ok(false);
    }
    let ends = [(first, start), (into, from)]
        .map(|(step, from)| step.moves.image(&from, Direction::Forward));
    let ends = sets.any(ends);
    Ok(!Step::new(scene, false, vec![sets.constant(false)], &ends).endangers(&ends)?)
}

/// The positions as a set that reads only these groups.
fn projection(scene: &Scene, positions: &[[&State; 3]], groups: &[Group]) -> Finished<Set> {
    let variables = scene.bits(groups, Slot::Now).collect_vec();
    let mut values = vec![false; scene.layout.order.len()];
    let key = |position: &[&State; 3]| {
        GROUPS.map(|group| groups.contains(&group).then(|| position[group as usize].clone()))
    };
    let point = |&position: &[&State; 3]| {
        scene
            .layout
            .values(position)
            .for_each(|(variable, value)| values[scene.layout.places[&variable]] = value);
        variables
            .iter()
            .map(|(variable, _)| values[scene.layout.places[variable]])
            .collect::<State>()
    };
    let distinct = positions.iter().unique_by(|position| key(position)).map(point);
    let unless_stopped = |point| if scene.task.job.is_stopped() { Err(GaveUp) } else { Ok(point) };
    let mut points: Vec<State> = distinct.map(unless_stopped).try_collect()?;
    // Neighbours in this order share the tops of their BDDs.
    points.sort_unstable();
    let cubes = points.iter().map(|point| {
        let cube = scene.sets.cube(variables.iter().copied().zip(point.iter()));
        cube.is_empty().map(|_| cube)
    });
    cubes.process_results(|cubes| scene.sets.any(cubes))
}
