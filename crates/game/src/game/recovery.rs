//! The game in which the environment may break its rules, and the system must say so and go on.

use super::{Condition, Game, Literal, Node, Op, Role, Rule, Signal, Values};
use crate::state::{State, bits_for};
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};
use std::collections::BTreeMap;

impl Game {
    /// The environment's rules that its author wrote, by their lines.
    pub fn assumptions_by_line(&self, is_safety: bool) -> BTreeMap<usize, Vec<&Rule>> {
        let side = self.side(Environment);
        let rules = if is_safety { &side.safety } else { &side.initial };
        let written = rules.iter().filter(|rule| !rule.is_added);
        written.into_group_map_by(|rule| rule.line.max(1)).into_iter().collect()
    }

    /// The same game with two more outputs, which no rule reads. `broken_line` is for the line of an
    /// assumption that the input breaks, or 0. `refused` is for a step that is passed over.
    pub fn with_reports(&self) -> Game {
        let mut game = self.as_general();
        let lines =
            [false, true].map(|is_safety| self.assumptions_by_line(is_safety).into_keys().max());
        let max = lines.into_iter().flatten().max().unwrap_or(1) as i64;
        game.add_output("broken_line", Values::Range { min: 0, max });
        game.add_output("refused", Values::Bool);
        Game { refusal: Some(game.width(System) - 1), ..game }
    }

    /// The signal `broken_line`, if the game has it.
    pub fn broken_line(&self) -> Option<&Signal> {
        self.refusal.and(self.signals(System).iter().nth_back(1))
    }

    pub fn is_refusal(&self, output: &State) -> bool {
        self.refusal.is_some_and(|bit| output.get(bit))
    }

    /// From a game [with reports](Game::with_reports), the one in which any input in range is legal.
    /// The reports must be true. The system keeps its rules unless it refuses a broken step, and its
    /// condition unless steps are broken forever. A refusal changes no state, so the play ends there.
    pub fn allowing_broken_steps(&self) -> Game {
        let (Some(line), Some(refusal)) = (self.broken_line(), self.refusal) else {
            return self.clone();
        };
        let is_line = |number: usize, next| {
            let bits = line.bits.iter().enumerate();
            gate(Op::And, bits.map(|(place, &bit)| output(bit, next, number >> place & 1 == 1)))
        };
        let is_other_line = |number, next| gate(Op::Not, [is_line(number, next)]);
        let or = |rule: &Rule, other| Rule {
            nodes: gate(Op::Or, [rule.nodes.to_vec(), other]).into(),
            ..rule.clone()
        };
        let mut game = self.clone();
        for is_safety in [false, true] {
            let assumed = self.assumptions_by_line(is_safety);
            let mut reports = vec![
                gate(Op::Or, assumed.keys().chain([&0]).map(|&number| is_line(number, is_safety))),
                gate(Op::Or, [is_other_line(0, is_safety), output(refusal, is_safety, false)]),
            ];
            for (&number, rules) in &assumed {
                let hold = gate(Op::And, rules.iter().map(|rule| rule.nodes.to_vec()));
                reports.push(gate(Op::Or, [hold.clone(), is_other_line(0, is_safety)]));
                reports
                    .push(gate(Op::Or, [gate(Op::Not, [hold]), is_other_line(number, is_safety)]));
            }
            let [assumptions, guarantees] = game
                .sides
                .each_mut()
                .map(|side| if is_safety { &mut side.safety } else { &mut side.initial });
            assumptions.retain(|rule| rule.is_added);
            guarantees
                .iter_mut()
                .for_each(|rule| *rule = or(rule, output(refusal, is_safety, true)));
            guarantees
                .extend(reports.into_iter().map(|nodes| added(nodes, "the reports are true")));
        }
        game.sides[0].safety.push(added(output(refusal, false, false), "a refusal ends the play"));
        let Condition { atoms, conjuncts } = &mut game.condition;
        let recurs = vec![Condition::literal(atoms.len(), true)];
        conjuncts.iter_mut().for_each(|rule| *rule = or(rule, recurs.clone()));
        atoms.push(added(is_other_line(0, false), "an assumption is broken"));
        game
    }

    /// The same game, in which the system may not refuse a step.
    pub fn without_refusals(&self) -> Game {
        let mut game = self.clone();
        let never =
            |next| self.refusal.map(|bit| added(output(bit, next, false), "no step is refused"));
        game.sides[1].initial.extend(never(false));
        game.sides[1].safety.extend(never(true));
        game
    }

    fn add_output(&mut self, stem: &str, values: Values) {
        let mut name = stem.to_owned();
        let is_taken = |name: &str| {
            self.sides.iter().flat_map(|side| &side.signals).any(|s| s.name.starts_with(name))
        };
        while is_taken(&name) {
            name.push('_');
        }
        let side = &mut self.sides[System as usize];
        let bits = (side.variables.len()..).take(bits_for(values.count())).collect_vec();
        side.variables.extend((0..bits.len()).map(|place| match values {
            Values::Bool => format!("out:{name}"),
            _ => format!("out:{name}_{place}"),
        }));
        side.signals.push(Signal { name, values, role: Role::Port, bits });
    }
}

fn output(bit: usize, next: bool, positive: bool) -> Vec<Node> {
    vec![Node::Literal(Literal { index: bit as u32, player: System, next, positive })]
}

fn gate(op: Op, operands: impl IntoIterator<Item = Vec<Node>>) -> Vec<Node> {
    let operands = operands.into_iter().collect_vec();
    let mut nodes = operands.concat();
    if op == Op::Not || operands.len() > 1 {
        nodes.push(Node::gate_over(op, &nodes, 0));
    }
    nodes
}

fn added(nodes: Vec<Node>, text: &str) -> Rule {
    Rule { text: Some(text.into()), is_added: true, ..Rule::new(nodes, 0) }
}
