//! Checks a winner's cooperation on BDDs.
//!
//! The hopeful positions and the viable pairs both come from the fair-cycle fixpoint of Emerson and
//! Lei (1986). The set that it narrows always holds all of them.

use super::layout::GROUPS;
use super::relation::Direction::{Backward, Forward};
use super::relation::Relation;
use super::scene::Scene;
use super::sets::Set;
use super::step::{Step, resets};
use crate::bdd::{Group, Slot};
use crate::binding::Machine;
use crate::budget::{Finished, GaveUp};
use crate::cooperation::{Defeat, Missed};
use crate::state::State;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::{Environment, System};

/// The inputs that have a viable answer, in the `Next` slot. The later ones read the last pair.
pub(super) struct ViableInputs {
    pub first: Set,
    pub later: Set,
}

impl ViableInputs {
    pub fn of(scene: &Scene, assumptions: &[usize]) -> Finished<Self> {
        let sets = &scene.sets;
        let moves = Relation::new(
            scene,
            [scene.rules(Environment, false), scene.rules(System, false)].concat(),
        );
        let viable =
            fair(scene, assumptions, &sets.constant(true), |set| moves.image(set, Backward))?;
        let answered = |rules: Vec<Set>| {
            let outputs = scene.bits(&[Group::Output], Slot::Next);
            sets.exists(
                &rules.iter().fold(sets.shift(&viable, Slot::Next), |all, rule| all.and(rule)),
                outputs,
            )
        };
        Ok(ViableInputs {
            first: answered(scene.rules(System, true)),
            later: answered(scene.rules(System, false)),
        })
    }

    pub fn has(&self, scene: &Scene, last: Option<[&State; 2]>, input: &State) -> Finished<bool> {
        let values = |group, state: &State, slot| {
            state
                .iter()
                .enumerate()
                .map(move |(index, value)| (((group, index), slot), value))
                .collect_vec()
        };
        let past = last
            .into_iter()
            .flatten()
            .zip(GROUPS)
            .flat_map(|(state, group)| values(group, state, Slot::Now));
        let step = scene.sets.cube(chain(past, values(Group::Input, input, Slot::Next)));
        step.meets(if last.is_some() { &self.later } else { &self.first })
    }
}

pub(super) fn defeat(
    [first, later]: [&Step; 2],
    [start, reached]: [&Set; 2],
    assumptions: &[usize],
) -> Finished<Option<Defeat>> {
    let (scene, moves) = (later.moves.scene, &later.moves.from(reached));
    let (sets, candidate) = (&scene.sets, scene.task.candidate);
    let has_choices = matches!(candidate.machine, Machine::Automaton(_))
        || !candidate.open.is_empty()
        || !candidate.omitted().is_empty();
    let whole = has_choices.then(|| sets.all(moves.clusters.iter().cloned()));
    let predecessor = |set: &Set| {
        let Some(whole) = &whole else { return moves.image(set, Backward) };
        let inputs_into = |set: &Set| {
            whole.and_exists(
                &sets.shift(set, Slot::Next),
                &sets.bound(scene.bits(&GROUPS[1..], Slot::Next)),
            )
        };
        sets.exists(
            &inputs_into(set).minus(&inputs_into(&set.not())),
            scene.bits(&GROUPS[..1], Slot::Next),
        )
    };
    let hopeless = reached.minus(&fair(scene, assumptions, reached, predecessor)?);
    if hopeless.is_empty()? {
        return Ok(None);
    }

    let viable = ViableInputs::of(scene, assumptions)?;
    let mut fatal = first.moves.image(&resets(scene).and(&viable.first), Forward).and(&hopeless);
    let mut path = Vec::new();
    if fatal.is_empty()? {
        let steps = reached.and(&viable.later).and(&sets.shift(&hopeless, Slot::Next));
        let sources = moves.product(&steps, Slot::Next);
        if sources.is_empty()? {
            return Ok(None);
        }
        path = moves.path(start, &sources, reached)?;
        fatal = moves.image(&path.last().ok_or(GaveUp)?.and(&steps), Forward);
    }
    let (position, fatal) = (scene.pick(&fatal)?, path.len());
    let onward = moves.reach(&position, reached, Forward)?;
    let missed = Missed::find(assumptions, |goals| {
        fair(scene, goals, &onward, predecessor)?.meets(&position)
    })?;
    path.extend(match missed {
        Missed::Move => {
            moves.path(&position, &onward.minus(&moves.image(&onward, Backward)), &onward)?
        }
        _ => vec![position],
    });
    let steps = path.iter().map(|at| scene.step(at)).try_collect()?;
    Ok(Some(Defeat { steps, fatal, missed }))
}

/// The part of a set from which such steps within it can go on forever, and meet each goal.
pub(super) fn fair(
    scene: &Scene,
    goals: &[usize],
    within: &Set,
    predecessor: impl Fn(&Set) -> Set,
) -> Finished<Set> {
    let atoms = &scene.task.game.condition.atoms;
    let goals = goals.iter().map(|&atom| scene.sets.term(atoms[atom].term())).collect_vec();
    let mut kept = within.clone();
    loop {
        let mut narrower = kept.and(&predecessor(&kept));
        let is_lasting = kept.is_subset(&narrower)?;
        for goal in goals.iter().filter(|_| is_lasting) {
            let mut leading = narrower.and(goal);
            while !narrower.is_subset(&leading)? {
                let more = predecessor(&leading).and(&narrower);
                if more.is_subset(&leading)? {
                    break;
                }
                leading = leading.or(&more);
            }
            narrower = leading;
        }
        if kept.is_subset(&narrower)? {
            return Ok(kept);
        }
        kept = narrower;
    }
}
