//! Model-checks a closed loop on BDDs: it finds the reachable positions, then looks among them for
//! an illegal move, and then for a losing cycle. Like the oracle, it uses only the rules of the game.
//! Its images, reachability and cycle search are its own, and no engine uses them.

pub(super) mod certified;
mod cooperation;
mod cycles;
mod dead_ends;
mod gates;
mod layout;
mod memory;
mod relation;
mod scene;
mod sets;
mod step;

use super::binding::Machine;
use super::budget::{Finished, GaveUp};
use super::cooperation::Cooperation;
use super::report::{Check, Loss, Lost};
use super::task::{Outcome, Task};
use crate::bdd::Slot;
use crate::game::PLAYERS;
use crate::state::State;
use crate::tuning::Fault;
use itertools::Itertools;
use relation::Direction::Forward;
use relation::Relation;
use scene::Scene;
use sepgrk_oracle::Player;
use sets::Set;
use step::{Step, resets};

/// Only a symbolic check that has run to its end makes one.
#[derive(Debug)]
pub struct Proof(Cooperation);

impl Proof {
    pub(super) fn is_undecided(&self) -> bool {
        matches!(self.0, Cooperation::Undecided)
    }

    pub(super) fn cooperation(self) -> Cooperation {
        self.0
    }
}

pub(super) fn verify(task: &Task) -> Finished<Outcome<Proof>> {
    task.job.enter("symbolic check");
    Scene::run(task, check)
}

/// Whether the controller survives each move of its opponent that breaks an invariant, at the start
/// and from these positions.
pub(super) fn answers_dead_ends(task: &Task, positions: &[[&State; 3]]) -> Finished<bool> {
    task.job.enter("dead ends");
    Scene::run(task, |scene| dead_ends::are_survived(scene, positions))
}

/// The place of the first of these inputs, each with the pair before it, that has a viable answer.
pub(super) fn first_viable<'s>(
    task: &Task,
    assumptions: &[usize],
    inputs: impl Iterator<Item = (Option<[&'s State; 2]>, &'s State)>,
) -> Finished<Option<usize>> {
    Scene::run(task, |scene| {
        let viable = cooperation::ViableInputs::of(scene, assumptions)?;
        let answers = inputs.map(|(last, input)| viable.has(scene, last, input));
        answers.process_results(|mut answers| answers.position(|is_viable| is_viable))
    })
}

fn check(scene: &Scene) -> Finished<Outcome<Proof>> {
    let (sets, opponent) = (&scene.sets, scene.task.player.opponent());
    let everything = &sets.constant(true);
    let first = Step::new(scene, true, scene.rules(opponent, true), everything);
    if first.endangers(&resets(scene))? {
        return Ok(Outcome::Lost(Check::Symbolic, first.loss(&resets(scene))?));
    }
    let start = first.moves.image(&resets(scene), Forward);
    let later = Step::new(scene, false, scene.rules(opponent, false), &care(scene));
    let sizes = || later.moves.clusters.iter().map(Set::size);
    log::debug!("the closed loop's steps are clusters of {:?} nodes", Vec::from_iter(sizes()));

    // Past an illegal move the search finds nonsense, but the nearest loss is a real one.
    let mut round = 0;
    let reached = later.moves.search(&start, everything, Forward, |_, all| {
        round += 1;
        let is_cut = round == 2 && scene.task.job.tuning.has(Fault::VerifierReachStopsEarly);
        Ok(is_cut || [3, 17, 129].contains(&round) && later.endangers(all)?)
    })?;
    log::debug!("the reached positions take {} nodes", reached.size());
    let trace = |path: &[Set]| path.iter().map(|at| scene.step(at)).collect::<Finished<Vec<_>>>();
    if later.endangers(&reached)? {
        let path = later.moves.path(&start, &later.endangered(&reached), &reached)?;
        let end = later.loss(path.last().ok_or(GaveUp)?)?;
        let lost = Lost { steps: [trace(&path)?, end.steps].concat(), ..end };
        return Ok(Outcome::Lost(Check::Symbolic, lost));
    }

    log::debug!("no rule is broken");
    let Some(mut cycle) = cycles::losing_cycle(&later.moves, &reached)? else {
        // Giving up on this leaves the win proved.
        let search = |assumptions: &[usize]| {
            sets.attempt(u64::MAX, || {
                cooperation::defeat([&first, &later], [&start, &reached], assumptions)
            })
        };
        return Ok(Outcome::Won(Proof(Cooperation::judge(scene.task, search))));
    };
    let mut stem = later.moves.path(&start, &sets.any(cycle.iter().cloned()), &reached)?;
    let entry = stem.pop().ok_or(GaveUp)?;
    let is_entry: Vec<bool> = cycle.iter().map(|position| position.meets(&entry)).try_collect()?;
    cycle.rotate_left(is_entry.iter().position(|&is_entry| is_entry).ok_or(GaveUp)?);
    let loss = Loss::Cycle { start: stem.len() };
    Ok(Outcome::Lost(Check::Symbolic, Lost { steps: trace(&[stem, cycle].concat())?, loss }))
}

/// Holds the situation before each move, up to the first illegal one. In a separated game, each side
/// is then in a state that its own rules can reach, and a large circuit is far simpler on those.
fn care(scene: &Scene) -> Set {
    let (task, sets) = (scene.task, &scene.sets);
    let is_large = matches!(&task.candidate.machine, Machine::Circuit(bound)
        if bound.circuit.aig.and_gates.len() > scene.tuning().care_gates);
    if !is_large || !task.game.is_separated() {
        return sets.constant(true);
    }
    let [inputs, outputs] = PLAYERS.map(|owner| {
        let possible = sets.attempt(scene.tuning().care_steps, || {
            let initial = sets.shift(&sets.all(scene.rules(owner, true)), Slot::Now);
            let moves = Relation::new(scene, scene.rules(owner, false));
            moves.reach(&initial, &sets.constant(true), Forward)
        });
        possible.unwrap_or_else(|GaveUp| sets.constant(true))
    });
    match task.player {
        Player::System => outputs.and(&sets.shift(&inputs, Slot::Next)),
        Player::Environment => outputs.and(&inputs),
    }
}
