//! Model-checks a closed loop on BDDs. Like the oracle, it uses only the rules of the game. Its
//! images, reachability and cycle search are its own, and no engine uses them.

mod algebra;
mod cycles;
mod dead_ends;
mod fixed;
mod gates;
mod layout;
mod memory;
mod relation;
mod scene;
mod sifted;
mod step;

use super::binding::Machine;
use super::report::{Check, Loss, Lost};
use super::task::{Effort, Finding, Task};
use crate::bdd::{Ops, Slot, Space};
use crate::game::PLAYERS;
use crate::state::State;
use crate::tuning::Fault;
use algebra::Algebra;
use layout::Layout;
use relation::{Direction, Relation};
use scene::Scene;
use sepgrk_oracle::Player;
use sifted::Sifted;
use std::sync::Arc;
use step::{Step, resets};

/// `None` if the check takes too many steps.
pub(super) fn verify(task: &Task) -> Option<Finding> {
    task.job.enter("symbolic check");
    #[expect(clippy::redundant_closure, reason = "each closure serves scenes of any lifetime")]
    let lost = on_either(task, |scene| losing_play(scene), |scene| losing_play(scene))?;
    Some(Finding { check: Check::Symbolic, lost })
}

/// Whether the controller survives each move of its opponent that breaks an invariant, at the start
/// and from these positions. `None` if that takes too many steps to tell.
pub(super) fn answers_dead_ends(task: &Task, positions: &[[&State; 3]]) -> Option<bool> {
    task.job.enter("dead ends");
    on_either(
        task,
        |scene| dead_ends::are_survived(scene, positions),
        |scene| dead_ends::are_survived(scene, positions),
    )
}

/// Works on the library's BDDs, and only if those cannot finish on the ones that reorder.
fn on_either<T>(
    task: &Task,
    fixed: impl FnOnce(&Scene<Ops>) -> T,
    sifted: impl FnOnce(&Scene<Sifted>) -> T,
) -> Option<T> {
    let (layout, tuning) = (&Layout::of(task), &task.job.tuning.verify);
    let space = (layout.order.len() <= Space::CAPACITY).then(|| Space::new(layout.order.clone()));
    let found = space.and_then(|space| {
        let algebra = &Ops::new(Arc::new(space), task.job);
        Scene { algebra, task, layout }.attempt(task.budget(tuning.fixed_steps), fixed)
    });
    let found = found.or_else(|| {
        task.job.check().ok()?;
        log::info!("the check's BDDs are too large in a fixed order: it goes on with reordering");
        let is_bounded = task.effort != Effort::Thorough;
        let steps = if is_bounded { task.budget(tuning.sifted_steps) } else { u64::MAX };
        let algebra = &Sifted::new(layout.order.clone(), task.job);
        Scene { algebra, task, layout }.attempt(steps, sifted)
    });
    found.filter(|_| !task.job.is_stopped())
}

fn losing_play<A: Algebra>(scene: &Scene<A>) -> Option<Lost> {
    let (algebra, opponent) = (scene.algebra, scene.task.player.opponent());
    let everything = &algebra.everything();
    let first = Step::new(scene, true, scene.rules(opponent, true), everything);
    if let Some(lost) = first.loss(&resets(scene)) {
        return Some(lost);
    }
    let start = first.moves.image(&resets(scene), Direction::Forward);
    let later = Step::new(scene, false, scene.rules(opponent, false), &care(scene));
    let sizes = || later.moves.clusters.iter().map(|cluster| algebra.size(cluster));
    log::debug!("the closed loop's steps are clusters of {:?} nodes", Vec::from_iter(sizes()));

    // Past an illegal move the search finds nonsense, but the nearest loss is a real one.
    let (mut reached, mut is_in_danger) = (start.clone(), false);
    let rounds =
        if scene.task.job.tuning.has(Fault::VerifierReachStopsEarly) { 2 } else { usize::MAX };
    for (round, (_, all)) in
        later.moves.rounds(&start, everything, Direction::Forward).take(rounds).enumerate()
    {
        reached = all;
        is_in_danger = [2, 16, 128].contains(&round) && later.endangers(&reached);
        if is_in_danger {
            break;
        }
    }
    log::debug!("the reached positions take {} nodes", algebra.size(&reached));
    let trace = |path: &[A::Set]| Vec::from_iter(path.iter().map(|position| scene.step(position)));
    if is_in_danger || later.endangers(&reached) {
        let path = later.moves.path(&start, &later.endangered(&reached), &reached);
        let end = later.loss(path.last()?)?;
        return Some(Lost { steps: [trace(&path), end.steps].concat(), ..end });
    }
    log::debug!("no rule is broken");
    let mut cycle = cycles::losing_cycle(&later.moves, &reached)?;
    let mut stem = later.moves.path(&start, &algebra.any(cycle.iter().cloned()), &reached);
    let entry = stem.pop()?;
    let place = cycle.iter().position(|position| algebra.meet(position, &entry))?;
    cycle.rotate_left(place);
    Some(Lost {
        steps: trace(&[&stem[..], &cycle].concat()),
        loss: Loss::Cycle { start: stem.len() },
    })
}

/// Holds the situation before each move, up to the first illegal one. In a separated game, each side
/// is then in a state that its own rules can reach, and a large circuit is far simpler on those.
fn care<A: Algebra>(scene: &Scene<A>) -> A::Set {
    let (task, algebra) = (scene.task, scene.algebra);
    let is_large = matches!(&task.candidate.machine, Machine::Circuit(bound)
        if bound.circuit.aig.and_gates.len() > scene.tuning().care_gates);
    if !is_large || !task.game.is_separated() {
        return algebra.everything();
    }
    let [inputs, outputs] = PLAYERS.map(|owner| {
        let possible = scene.attempt(scene.tuning().care_steps, |scene| {
            let initial =
                scene.algebra.shift(&scene.algebra.all(scene.rules(owner, true)), Slot::Now);
            let moves = Relation::new(scene, scene.rules(owner, false));
            moves.reach(&initial, &scene.algebra.everything(), Direction::Forward)
        });
        possible.unwrap_or_else(|| algebra.everything())
    });
    match task.player {
        Player::System => algebra.and(&outputs, &algebra.shift(&inputs, Slot::Next)),
        Player::Environment => algebra.and(&outputs, &inputs),
    }
}
