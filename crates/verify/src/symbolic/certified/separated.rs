//! The argument for a separated game.
//!
//! A cycle of the closed loop is made of a cycle on each side, so all its moves are *inner* ones.
//! Along those, it stays the same which goals *occur*. No goal of the opponent recurs unless it
//! occurs, and each of the controller's that occurs does recur. So the controller wins the cycle if it
//! is *content*, which is that it wins on the goals that occur. And no cycle is anywhere else.

use super::Given;
use super::pullback::Pullback;
use crate::bdd::{Group, Slot};
use crate::budget::{Finished, within};
use crate::certificate::Components;
use crate::cooperation::Cooperation;
use crate::game::PLAYERS;
use crate::symbolic::Proof;
use crate::symbolic::layout::GROUPS;
use crate::symbolic::relation::{Direction::Backward, Relation};
use crate::symbolic::scene::Scene;
use crate::symbolic::sets::{Bit, Set};
use crate::tuning::Fault;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

pub(super) fn check(
    scene: &Scene,
    claims: &[Components; 2],
    given: &Given,
    invariants: &[Set],
) -> Finished<Proof> {
    let (sets, task) = (&scene.sets, scene.task);
    within(task.game.is_separated() && task.assumptions.is_none())?;
    // A circuit has no latch for a bit of the memory that it never reads.
    let (memory, unread): (Vec<Bit>, Vec<Bit>) = scene
        .bits(&[Group::Memory], Slot::Now)
        .sorted_by_key(|&(variable, _)| variable)
        .partition(|&(variable, _)| scene.layout.is_claimed(variable));
    let invariants = invariants.iter().map(|set| sets.exists(set, unread.clone())).collect_vec();
    let invariant = sets.all(invariants.iter().cloned());
    let kept = invariants.iter().map(|set| sets.shift(set, Slot::Next)).collect_vec();
    within(Pullback::new(scene, true, sets.constant(true), None)?.always_keeps(&[], &kept)?)?;
    let later = Pullback::new(scene, false, invariant.clone(), None)?;
    within(later.always_keeps(&[], &kept)?)?;
    log::debug!("the invariant holds, after {} steps", sets.steps());

    let [input, output] = PLAYERS
        .map(|owner| Side::confirmed(scene, owner, &claims[owner as usize], given, &invariant));
    let sides = [input?, output?];
    log::debug!("the components hold, after {} steps", sets.steps());
    let satisfied = task.game.implications().iter().map(|implication| {
        let [assumed, guaranteed] = PLAYERS.map(|owner| {
            sets.all(sides[owner as usize].occurs[implication.goals_of(owner)].iter().cloned())
        });
        assumed.not().or(&guaranteed)
    });
    let satisfied = sets.all(satisfied);
    let content = if task.player == Player::System { satisfied } else { satisfied.not() };
    let inner = later.moves_among(&sides[0].inner.and(&sides[1].inner));

    if !task.job.tuning.has(Fault::CertifiedDeparturesAreTrusted) {
        let restless = Relation::new(scene, vec![inner.minus(&content)]);
        within(restless.trimmed(sets.constant(true), Backward)?.is_empty()?)?;
    }
    if !task.job.tuning.has(Fault::CertifiedToursAreTrusted) {
        let opposed = [Group::from(task.player.opponent())];
        let opposed = chain(scene.bits(&opposed, Slot::Now), scene.bits(&opposed, Slot::Next));
        let steps = sets.exists(&later.remembering(inner.and(&content)), opposed);
        sides[task.player as usize].visits_goals(scene, steps, &memory)?;
    }
    Ok(Proof(Cooperation::NotJudged))
}

struct Side {
    /// It holds the side's move in each step of a cycle.
    inner: Set,
    goals: Vec<Set>,
    /// No inner move leaves one of these, so a cycle lies within it or outside it.
    occurs: Vec<Set>,
}

impl Side {
    fn confirmed(
        scene: &Scene,
        owner: Player,
        claims: &Components,
        given: &Given,
        invariant: &Set,
    ) -> Finished<Side> {
        let (sets, group) = (&scene.sets, Group::from(owner));
        let goals = scene.task.game.goals(owner).iter().map(|goal| sets.term(goal.term()));
        let (goals, occurs) = (goals.collect_vec(), given.all(&claims.occurs)?);
        let (claimed, is_own) =
            (given.get(claims.inner)?, |set| sets.support(set).iter().all(|bit| bit.0.0 == group));
        within(is_own(claimed) && goals.len() == occurs.len())?;
        within(occurs.iter().all(|set| is_own(set) && sets.is_of_positions(set)))?;

        let others = scene.bits(&GROUPS, Slot::Now).filter(|bit| bit.0.0 != group);
        let states = sets.exists(invariant, others);
        let inner = claimed.and(&states).and(&sets.shift(&states, Slot::Next));
        if !scene.task.job.tuning.has(Fault::CertifiedComponentsAreTrusted) {
            let steps = scene.tuning().component_steps;
            sets.attempt(steps, || holds_all_cycles(scene, owner, &inner, states))?;
        }
        let cyclic = sets.exists(&inner, scene.bits(&[group], Slot::Next));
        for (goal, occurs) in goals.iter().zip(&occurs) {
            within(!inner.meets(&occurs.minus(&sets.shift(occurs, Slot::Next)))?)?;
            within(owner == scene.task.player || !cyclic.meets(&goal.minus(occurs))?)?;
        }
        Ok(Side { inner, goals, occurs })
    }

    /// Gives up unless each cycle of these steps meets each goal that occurs there.
    ///
    /// If the memory gets past a goal only by meeting it, then it stands still on a cycle that does
    /// not. So one search among the steps that keep the memory mostly does for all goals.
    fn visits_goals(&self, scene: &Scene, steps: Set, memory: &[Bit]) -> Finished<()> {
        let sets = &scene.sets;
        let [now, next] = [Slot::Now, Slot::Next]
            .map(|slot| memory.iter().map(|&(bit, _)| sets.bit((bit, slot))).collect_vec());
        let is_kept = sets.all(now.iter().zip(&next).map(|(now, next)| now.iff(next)));
        let falls = now.iter().zip(&next).fold(sets.constant(false), |falls, (now, next)| {
            now.minus(next).or(&now.iff(next).and(&falls))
        });
        let at_most = |bits: &[Set], number: usize| {
            bits.iter().zip(0..).fold(sets.constant(true), |below, (bit, place)| {
                match number.checked_shr(place).unwrap_or(0) & 1 {
                    1 => below.or(&bit.not()),
                    _ => below.minus(bit),
                }
            })
        };
        let missed = self.goals.iter().zip(&self.occurs).map(|(goal, occurs)| occurs.minus(goal));
        let missed = missed.collect_vec();
        let into = |set: &Set| sets.shift(set, Slot::Next);
        let stalled = Relation::new(scene, vec![steps.and(&is_kept)]);
        let stalling = stalled.trimmed(sets.any(missed.iter().cloned()), Backward)?;
        let all = Relation::new(scene, vec![steps.clone()]);
        for (number, missed) in missed.iter().enumerate() {
            let [was_due, is_due] = [&now, &next].map(|bits| at_most(bits, number));
            let passes = was_due.minus(&is_due).or(&was_due.iff(&is_due).and(&falls));
            let avoiding = match steps.meets(&passes.and(&into(missed)))? {
                true => all.trimmed(missed.clone(), Backward)?,
                false => stalled.trimmed(stalling.and(missed), Backward)?,
            };
            within(avoiding.is_empty()?)?;
        }
        Ok(())
    }
}

/// Gives up unless each cycle of a side's legal moves among these states has only inner moves. The
/// states of any other cycle are never dropped, since inner moves lead from each to one that is not.
fn holds_all_cycles(scene: &Scene, owner: Player, inner: &Set, mut states: Set) -> Finished<()> {
    let others = chain(scene.rules(owner, false), [inner.not()]).collect();
    let others = Relation::new(scene, others).from(&states);
    let inner = Relation::new(scene, vec![inner.clone()]);
    while !states.is_empty()? {
        let kept = inner.reach(&others.image(&states, Backward), &states, Backward)?;
        within(!states.is_subset(&kept)?)?;
        states = kept;
    }
    Ok(())
}
