//! One step of the closed loop, and the ways in which the controller can lose in it.

use super::algebra::Algebra;
use super::gates::definitions;
use super::layout::GROUPS;
use super::relation::{Direction, Relation, clustered};
use super::scene::Scene;
use crate::bdd::{Group, Slot};
use crate::binding::Machine;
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
struct Trap<'a, A: Algebra> {
    among: Rc<Relation<'a, A>>,
    steps: A::Set,
    slip: Slip,
}

/// The first step, or any later one.
pub(super) struct Step<'a, A: Algebra> {
    /// Where it leads, from a position in which the controller cannot lose at once.
    pub moves: Rc<Relation<'a, A>>,
    traps: Vec<Trap<'a, A>>,
}

impl<'a, A: Algebra> Step<'a, A> {
    /// `opposed` are the conditions on the opponent's move. The step is right only within `care`,
    /// which may read the position and the environment's move if that is the opponent's.
    pub fn new(scene: &'a Scene<A>, is_first: bool, opposed: Vec<A::Set>, care: &A::Set) -> Self {
        let (algebra, player) = (scene.algebra, scene.task.player);
        let relation = |parts: &[&[A::Set]]| Rc::new(Relation::new(scene, parts.concat()));
        let mut traps = Vec::new();
        let mut trap = |among: &Rc<Relation<'a, A>>, steps, slip| {
            traps.push(Trap { among: among.clone(), steps, slip })
        };
        let [choice, memory] = match &scene.task.candidate.machine {
            Machine::Circuit(bound) => definitions(scene, bound, is_first, care),
            Machine::Automaton(automaton) => {
                let edges = edges(scene, automaton, is_first);
                let without = |groups| algebra.exists(&edges, scene.bits(groups, Slot::Next));
                let choice = without(&GROUPS[1..]);
                if player == Player::System {
                    trap(&relation(&[&opposed]), algebra.not(&choice), Slip::Stuck);
                    [Vec::new(), vec![edges]]
                } else {
                    trap(&relation(&[]), algebra.not(&without(&GROUPS)), Slip::Stuck);
                    let unread = algebra.minus(&choice, &without(&GROUPS[2..]));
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
            trap(&made, algebra.not(&rule), Slip::Illegal);
        }
        let moves =
            if choices.is_empty() { offered } else { relation(&[&offered.clusters, &choices]) };
        Step { moves, traps }
    }

    /// Whether the controller can lose at once from a position of the set.
    pub fn endangers(&self, set: &A::Set) -> bool {
        self.traps.iter().any(|trap| !self.moves.scene.algebra.is_empty(&trap.after(set)))
    }

    /// The positions of the set from which it can.
    pub fn endangered(&self, set: &A::Set) -> A::Set {
        let algebra = self.moves.scene.algebra;
        let before =
            |trap: &Trap<A>| trap.among.product(&algebra.and(set, &trap.steps), Slot::Next);
        algebra.any(self.traps.iter().map(before))
    }

    /// The end of a play that is lost at once from a position of the set.
    pub fn loss(&self, set: &A::Set) -> Option<Lost> {
        let scene = self.moves.scene;
        let mut sprung = self.traps.iter().map(|trap| (trap.after(set), trap.slip));
        let (after, slip) = sprung.find(|(after, _)| !scene.algebra.is_empty(after))?;
        let step = scene.step(&after);
        let steps = match (slip, scene.task.player) {
            (Slip::Illegal, Player::System) => vec![step],
            (Slip::Illegal, _) | (Slip::Stuck, Player::System) => {
                vec![TraceStep::new(step.input, None)]
            }
            (Slip::Stuck, _) => vec![TraceStep::default()],
            (Slip::StuckOnAnswer, _) => vec![step, TraceStep::default()],
        };
        let loss = if matches!(slip, Slip::Illegal) { Loss::IllegalMove } else { Loss::NoMove };
        Some(Lost { steps, loss })
    }
}

impl<A: Algebra> Trap<'_, A> {
    fn after(&self, set: &A::Set) -> A::Set {
        self.among.image(&self.among.scene.algebra.and(set, &self.steps), Direction::Forward)
    }
}

/// The player's rules, sorted by what they mean for a controller that hides some variables.
struct Duties<A: Algebra> {
    /// Give the monitors their values.
    definitions: Vec<A::Set>,
    /// Limit the values of the open variables, and of the monitors if there are such.
    choices: Vec<A::Set>,
    /// The controller must obey these.
    rules: Vec<A::Set>,
}

impl<A: Algebra> Duties<A> {
    fn of(scene: &Scene<A>, is_first: bool) -> Self {
        let (algebra, candidate) = (scene.algebra, scene.task.candidate);
        let rules = scene.rules(scene.task.player, is_first);
        let bit = |variable| ((Group::Output, variable), Slot::Next);
        if candidate.open.is_empty() {
            let definitions = candidate.monitors.iter().map(|monitor| {
                let value =
                    scene.rule(if is_first { &monitor.initial } else { &monitor.next }, is_first);
                algebra.iff(&algebra.cube([(bit(monitor.variable), true)]), &value)
            });
            return Duties { definitions: definitions.collect(), choices: Vec::new(), rules };
        }
        let hidden = candidate.hidden().into_iter().map(bit).collect_vec();
        // Rules that share hidden variables must be satisfied together.
        let mut rules = rules.into_iter().map(|rule| (algebra.support(&rule), rule)).collect_vec();
        let reads_hidden =
            rules.iter().filter(|(bits, _)| hidden.iter().any(|bit| bits.contains(bit)));
        let choices = reads_hidden.map(|(_, rule)| rule.clone()).collect();
        for bit in hidden {
            let readers = rules.extract_if(.., |(bits, _)| bits.contains(&bit));
            let possible = algebra.exists(&algebra.all(readers.map(|(_, rule)| rule)), [bit]);
            rules.push((algebra.support(&possible), possible));
        }
        Duties {
            definitions: Vec::new(),
            choices,
            rules: rules.into_iter().map(|(_, rule)| rule).collect(),
        }
    }
}

/// What the memory can be before the first step.
pub(super) fn resets<A: Algebra>(scene: &Scene<A>) -> A::Set {
    match &scene.task.candidate.machine {
        Machine::Circuit(_) => scene.algebra.everything(),
        Machine::Automaton(automaton) => {
            scene.algebra.any(automaton.starts.iter().map(|&start| code(scene, start, Slot::Now)))
        }
    }
}

fn code<A: Algebra>(scene: &Scene<A>, state: usize, slot: Slot) -> A::Set {
    let code = State::from_number(state, scene.layout.widths[Group::Memory as usize]);
    scene.algebra.cube((0..).map(|bit| ((Group::Memory, bit), slot)).zip(code.iter()))
}

fn edges<A: Algebra>(scene: &Scene<A>, automaton: &Automaton, is_first: bool) -> A::Set {
    let algebra = scene.algebra;
    let row = |state: usize| {
        let edges = automaton.states[state].edges.iter().take_while(|_| !algebra.has_failed()).map(
            |edge| {
                algebra.and(&algebra.term(Term(&edge.label)), &code(scene, edge.target, Slot::Next))
            },
        );
        algebra.and(&code(scene, state, Slot::Now), &algebra.any(edges))
    };
    let others = 0..if is_first { 0 } else { automaton.states.len() };
    algebra.any(chain(automaton.starts.iter().copied(), others).map(row))
}
