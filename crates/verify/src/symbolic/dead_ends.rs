//! Checks the steps that a listing left out: the opponent's moves that break one of its invariants.
//!
//! The opponent is stuck after such a move, but the controller must still get there. The system must
//! answer the move. The environment must read it, and then make one more legal move.

use super::algebra::Algebra;
use super::layout::GROUPS;
use super::relation::Direction;
use super::scene::Scene;
use super::step::{Step, resets};
use crate::bdd::{Group, Slot};
use crate::state::State;
use crate::tuning::Fault;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// Whether the controller survives each such move at the start, and from each of these positions.
pub(super) fn are_survived<A: Algebra>(scene: &Scene<A>, positions: &[[&State; 3]]) -> bool {
    let (algebra, opponent) = (scene.algebra, scene.task.player.opponent());
    let dead =
        algebra.not(&algebra.all(scene.task.invariants().map(|rule| scene.rule(rule, true))));
    let dying = |is_first| [scene.rules(opponent, is_first), vec![dead.clone()]].concat();
    let (start, first) =
        (resets(scene), Step::new(scene, true, dying(true), &algebra.everything()));
    if first.endangers(&start) {
        return false;
    }
    if opponent == Player::Environment {
        let is_safe = |from: A::Set, opposed| {
            !Step::new(scene, false, opposed, &algebra.and(&from, &dead)).endangers(&from)
        };
        // Many controllers answer whatever their memory and the last input are, and that is far
        // cheaper to show.
        let outputs = projection(scene, positions, &[Group::Output]);
        return is_safe(outputs, vec![dead.clone()])
            || is_safe(projection(scene, positions, &GROUPS), dying(false));
    }
    let from = projection(scene, positions, &GROUPS);
    let into = Step::new(scene, false, dying(false), &from);
    if !scene.task.job.tuning.has(Fault::DeadEndAnswerUnread) && into.endangers(&from) {
        return false;
    }
    let ends = [(first, start), (into, from)]
        .map(|(step, from)| step.moves.image(&from, Direction::Forward));
    let ends = algebra.any(ends);
    !Step::new(scene, false, vec![algebra.nothing()], &ends).endangers(&ends)
}

/// The positions as a set that reads only these groups.
fn projection<A: Algebra>(scene: &Scene<A>, positions: &[[&State; 3]], groups: &[Group]) -> A::Set {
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
    let is_wanted = |_: &_| !scene.task.job.is_stopped();
    // Neighbours in this order share the tops of their BDDs.
    let points = positions
        .iter()
        .take_while(is_wanted)
        .unique_by(|position| key(position))
        .map(point)
        .sorted_unstable();
    let points = points.take_while(|_| !scene.algebra.has_failed());
    scene
        .algebra
        .any(points.map(|point| scene.algebra.cube(variables.iter().copied().zip(point.iter()))))
}
