//! Checks a circuit by its certificate, in single steps and with no search for what plays reach.
//!
//! By induction on the steps of a play: each latch holds its variable, each position lies in the
//! invariant, each move is legal, and each later move is one of the certificate's. Then its argument
//! shows that no cycle of those is lost. If any of this fails, the check gives up.

mod condition;
mod pullback;
mod ranking;
mod separated;

use super::Proof;
use super::cooperation::{ViableInputs, fair};
use super::layout::Layout;
use super::relation::clustered;
use super::scene::Scene;
use super::sets::{Bit, Set};
use crate::bdd::{Group, Slot};
use crate::budget::{Finished, GaveUp, within};
use crate::certificate::{Argument, Certificate, RankedMoves};
use crate::cooperation::Cooperation;
use crate::game::PLAYERS;
use crate::task::Task;
use crate::tuning::Fault;
use condition::Condition;
use itertools::Itertools;
use pullback::Pullback;
use ranking::{Part, Ranker};
use rustc_hash::FxHashSet;

pub(crate) fn verify(task: &Task, certificate: &Certificate) -> Finished<Proof> {
    task.job.enter("check of the certificate");
    within(task.candidate.open.is_empty() && task.candidate.omitted().is_empty())?;
    let layout = Layout::certified(task, certificate).ok_or(GaveUp)?;
    Scene::run_in(layout, task, |scene| {
        scene.sets.in_one_pass(|| {
            let given = Given(scene.sets.import(&certificate.sets)?);
            let invariants = given.all(&certificate.invariant)?;
            within(invariants.iter().all(|set| scene.sets.is_of_positions(set)))?;
            let proof = match &certificate.argument {
                Argument::Ranked(moves) => ranked(scene, certificate, moves, &given, &invariants),
                Argument::Separated(sides) => separated::check(scene, sides, &given, &invariants),
            };
            proof.inspect(|_| {
                log::debug!("the certificate holds, after {} steps", scene.sets.steps())
            })
        })
    })
}

/// A certificate's sets.
struct Given(Vec<Set>);

impl Given {
    fn get(&self, place: usize) -> Finished<&Set> {
        self.0.get(place).ok_or(GaveUp)
    }

    fn all(&self, places: &[usize]) -> Finished<Vec<Set>> {
        places.iter().map(|&place| self.get(place).cloned()).collect()
    }
}

fn ranked(
    scene: &Scene,
    certificate: &Certificate,
    RankedMoves { next_memory, wanted, near, room, ranking }: &RankedMoves,
    given: &Given,
    invariants: &[Set],
) -> Finished<Proof> {
    let (sets, task) = (&scene.sets, scene.task);
    let (wanted, next_memory) = (given.get(*wanted)?.clone(), given.all(next_memory)?);
    within(next_memory.len() == scene.layout.widths[Group::Memory as usize])?;
    within(next_memory.iter().all(|set| sets.is_of_positions(set)))?;
    let invariant = sets.all(invariants.iter().cloned());
    let kept = Vec::from_iter(invariants.iter().map(|set| sets.shift(set, Slot::Next)));

    let zeros = vec![sets.constant(false); next_memory.len()];
    let first = Pullback::new(scene, true, sets.constant(true), Some(&zeros))?;
    within(first.always_keeps(&[], &kept)?)?;
    let mut later = Pullback::new(scene, false, invariant.clone(), Some(&next_memory))?;
    for (variable, places) in certificate.moves.iter().filter(|(_, places)| !places.is_empty()) {
        later.preconditions.insert(*variable, given.all(places)?);
    }
    // The circuit's own moves are ranked if one BDD holds them, and else the certificate's.
    let (moves, among, wanted) = match later.is_whole() {
        true => (later.begun.clone(), invariant.clone(), None),
        false => {
            let rules = rules_on(scene, near);
            let among = rules.iter().fold(invariant.clone(), |among, rule| among.and(rule));
            (wanted.clone(), among, Some(wanted))
        }
    };
    let condition = Condition::of(scene)?;
    let part = Part {
        among,
        below: sets.constant(false),
        outside: sets.constant(false),
        lost: condition.lost.clone(),
    };
    let room = room.filter(|_| wanted.is_some()).map(|room| given.get(room)).transpose()?;
    let of_pairs = invariants.iter().filter(|set| sets.is_of_pairs(set)).cloned();
    let ranker = Ranker {
        later: &later,
        condition,
        given,
        next_memory: &next_memory,
        moves,
        kept: room.map(|_| sets.all(of_pairs)),
    };
    let mut unproved = Vec::new();
    for (set, next) in invariants.iter().zip(kept) {
        let is_proved = sets.is_of_pairs(set)
            && match room {
                Some(room) => !later.may_enter(&set.not(), room, &invariant)?,
                None => ranker.stays_in(&part.among, set)?,
            };
        unproved.extend((!is_proved).then_some(next));
    }
    let is_trusted = task.job.tuning.has(Fault::CertifiedMovesAreTrusted);
    let wanted = wanted.into_iter().chain(room.cloned()).filter(|_| !is_trusted).collect_vec();
    within(later.always_keeps(&wanted, &unproved)?)?;
    log::debug!("the invariant holds, after {} steps", sets.steps());
    ranker.rank(ranking, part)?;

    let cooperation = Cooperation::judge(task, |assumptions| {
        let hopeful = fair(scene, assumptions, &invariant, |set| later.before(set))?;
        if invariant.is_subset(&hopeful)? {
            return Ok(None);
        }
        let (viable, hopeless) = (ViableInputs::of(scene, assumptions)?, hopeful.not());
        let hopeless = sets.shift(&hopeless.simplified(&invariant), Slot::Next);
        // A defeat may begin where no play leads, so only a search can show one.
        within(!first.can_take(viable.first.and(&hopeless))?)?;
        within(!later.can_take(viable.later.and(&hopeless))?).map(|()| None)
    });
    Ok(Proof(cooperation))
}

/// What the rules say of some bits, up to the controller's move.
fn rules_on(scene: &Scene, near: &[Bit]) -> Vec<Set> {
    let (sets, near) = (&scene.sets, FxHashSet::from_iter(near.iter().copied()));
    let movers = &PLAYERS[..=scene.task.player as usize];
    let rules =
        movers.iter().filter(|_| !near.is_empty()).flat_map(|&player| scene.rules(player, false));
    let projection = |rule: Set| sets.exists(&rule, sets.support(&rule).difference(&near).copied());
    clustered(scene, rules.map(projection).collect())
}
