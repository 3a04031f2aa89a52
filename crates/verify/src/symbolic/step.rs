//! One step of the closed loop, and the ways in which the controller can lose in it.

use super::gates::values;
use super::layout::GROUPS;
use super::relation::{Direction, Relation, clustered};
use super::scene::Scene;
use super::sets::Set;
use crate::bdd::{Group, Slot};
use crate::binding::Machine;
use crate::budget::{Finished, GaveUp};
use crate::game::{Term, TraceStep};
use crate::hoa::Automaton;
use crate::report::{Loss, Lost};
use crate::state::State;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;
use std::rc::Rc;

#[derive(Clone, Copy)]
enum Slip {
    Illegal,
    Stuck,
    /// The environment's automaton has no edge for the system's answer.
    StuckOnAnswer,
}

/// The controller loses by any step of `among` that is in `steps`.
struct Trap<'a> {
    among: Rc<Relation<'a>>,
    steps: Set,
    slip: Slip,
}

/// The first step, or any later one.
pub(super) struct Step<'a> {
    /// Where it leads, from a position in which the controller cannot lose at once.
    pub moves: Rc<Relation<'a>>,
    traps: Vec<Trap<'a>>,
}

impl<'a> Step<'a> {
    /// `opposed` are the conditions on the opponent's move. The step is right only within `care`,
    /// which may read the position and the environment's move if that is the opponent's.
    pub fn new(scene: &'a Scene, is_first: bool, opposed: Vec<Set>, care: &Set) -> Self {
        let (sets, player) = (&scene.sets, scene.task.player);
        let relation = |parts: &[&[Set]]| Rc::new(Relation::new(scene, parts.concat()));
        let mut traps = Vec::new();
        let mut trap = |among: &Rc<Relation<'a>>, steps, slip| {
            traps.push(Trap { among: among.clone(), steps, slip })
        };
        let [choice, memory] = match &scene.task.candidate.machine {
            Machine::Circuit(bound) => values(scene, bound, is_first, (care, true)).map(|values| {
                values.iter().map(|(variable, value)| sets.equation(*variable, value)).collect()
            }),
            Machine::Automaton(automaton) => {
                let edges = edges(scene, automaton, is_first);
                let without = |groups| sets.exists(&edges, scene.bits(groups, Slot::Next));
                let choice = without(&GROUPS[1..]);
                if player == Player::System {
                    trap(&relation(&[&opposed]), choice.not(), Slip::Stuck);
                    [Vec::new(), vec![edges]]
                } else {
                    trap(&relation(&[]), without(&GROUPS).not(), Slip::Stuck);
                    let unread = choice.minus(&without(&GROUPS[2..]));
                    // An answer counts only after a legal move.
                    let legal = scene.rules(player, is_first);
                    trap(&relation(&[&opposed, &legal]), unread, Slip::StuckOnAnswer);
                    [vec![choice], vec![edges]]
                }
            }
        };
        let Duties { definitions, choices, rules } = Duties::of(scene, is_first);
        let offered = relation(&[&opposed, &choice, &memory, &definitions]);
        let made = if player == Player::System { offered.clone() } else { relation(&[&choice]) };
        for rule in clustered(scene, rules) {
            trap(&made, rule.not(), Slip::Illegal);
        }
        let moves =
            if choices.is_empty() { offered } else { relation(&[&offered.clusters, &choices]) };
        Step { moves, traps }
    }

    /// Whether the controller can lose at once from a position of the set.
    pub fn endangers(&self, set: &Set) -> Finished<bool> {
        Ok(self.sprung(set)?.is_some())
    }

    /// The positions of the set from which it can.
    pub fn endangered(&self, set: &Set) -> Set {
        let sets = &self.moves.scene.sets;
        let before = |trap: &Trap| trap.among.product(&set.and(&trap.steps), Slot::Next);
        sets.any(self.traps.iter().map(before))
    }

    /// The first trap that a position of the set can spring, with the positions that follow.
    fn sprung(&self, set: &Set) -> Finished<Option<(Set, Slip)>> {
        for trap in &self.traps {
            let after = trap.among.image(&set.and(&trap.steps), Direction::Forward);
            if !after.is_empty()? {
                return Ok(Some((after, trap.slip)));
            }
        }
        Ok(None)
    }

    /// The end of a play that is lost at once from a position of the set.
    pub fn loss(&self, set: &Set) -> Finished<Lost> {
        let scene = self.moves.scene;
        let (after, slip) = self.sprung(set)?.ok_or(GaveUp)?;
        let step = scene.step(&after)?;
        let steps = match (slip, scene.task.player) {
            (Slip::Illegal, Player::System) => vec![step],
            (Slip::Illegal, _) | (Slip::Stuck, Player::System) => {
                vec![TraceStep::new(step.input, None)]
            }
            (Slip::Stuck, _) => vec![TraceStep::default()],
            (Slip::StuckOnAnswer, _) => vec![step, TraceStep::default()],
        };
        let loss = if matches!(slip, Slip::Illegal) { Loss::IllegalMove } else { Loss::NoMove };
        Ok(Lost { steps, loss })
    }
}

/// The player's rules, sorted by what they mean for a controller that hides some variables.
struct Duties {
    /// Give the monitors their values.
    definitions: Vec<Set>,
    /// Limit the values of the open variables, and of the monitors if there are such.
    choices: Vec<Set>,
    /// The controller must obey these.
    rules: Vec<Set>,
}

impl Duties {
    fn of(scene: &Scene, is_first: bool) -> Self {
        let (sets, candidate) = (&scene.sets, scene.task.candidate);
        let rules = scene.rules(scene.task.player, is_first);
        let bit = |variable| ((Group::Output, variable), Slot::Next);
        if candidate.open.is_empty() {
            let definitions = candidate.monitors.iter().map(|monitor| {
                let value =
                    scene.rule(if is_first { &monitor.initial } else { &monitor.next }, is_first);
                sets.equation((Group::Output, monitor.variable), &value)
            });
            return Duties { definitions: definitions.collect(), choices: Vec::new(), rules };
        }
        let hidden = candidate.hidden().into_iter().map(bit).collect_vec();
        // Rules that share hidden variables must be satisfied together.
        let mut rules = rules.into_iter().map(|rule| (sets.support(&rule), rule)).collect_vec();
        let reads_hidden =
            rules.iter().filter(|(bits, _)| hidden.iter().any(|bit| bits.contains(bit)));
        let choices = reads_hidden.map(|(_, rule)| rule.clone()).collect();
        for bit in hidden {
            let readers = rules.extract_if(.., |(bits, _)| bits.contains(&bit));
            let possible = sets.exists(&sets.all(readers.map(|(_, rule)| rule)), [bit]);
            rules.push((sets.support(&possible), possible));
        }
        Duties {
            definitions: Vec::new(),
            choices,
            rules: rules.into_iter().map(|(_, rule)| rule).collect(),
        }
    }
}

/// What the memory can be before the first step.
pub(super) fn resets(scene: &Scene) -> Set {
    match &scene.task.candidate.machine {
        Machine::Circuit(_) => scene.sets.constant(true),
        Machine::Automaton(automaton) => {
            scene.sets.any(automaton.starts.iter().map(|&start| code(scene, start, Slot::Now)))
        }
    }
}

fn code(scene: &Scene, state: usize, slot: Slot) -> Set {
    let code = State::from_number(state, scene.layout.widths[Group::Memory as usize]);
    scene.sets.cube((0..).map(|bit| ((Group::Memory, bit), slot)).zip(code.iter()))
}

fn edges(scene: &Scene, automaton: &Automaton, is_first: bool) -> Set {
    let sets = &scene.sets;
    let row = |state: usize| {
        let edges = automaton.states[state]
            .edges
            .iter()
            .map(|edge| sets.term(Term(&edge.label)).and(&code(scene, edge.target, Slot::Next)));
        code(scene, state, Slot::Now).and(&sets.any(edges))
    };
    let others = 0..if is_first { 0 } else { automaton.states.len() };
    sets.any(chain(automaton.starts.iter().copied(), others).map(row))
}
