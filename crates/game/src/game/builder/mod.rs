//! Builds a spec in code.

mod formulas;

pub use formulas::{Formula, Formulas, Gate};

use super::{
    Condition, Game, Literal, Monitor, Naming, Node, Op, Role, Rule, Signal, Statement, Values,
};
use crate::state::bits_for;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player;
use std::sync::Arc;

/// Where a rule comes from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub line: usize,
    /// As [`Rule::text`], [`Rule::is_added`] and [`Rule::statement`].
    pub text: Option<Arc<str>>,
    pub is_added: bool,
    pub statement: Option<Arc<Statement>>,
}

pub struct Builder {
    /// Formulas over the variables.
    pub formulas: Formulas,
    /// Formulas over the results of [`Builder::recurs`].
    pub conditions: Formulas,
    /// As in [`Formulas::nodes`].
    growth: usize,
    pub game: Game,
    /// The number of nodes in the rules so far.
    nodes: usize,
    names: FxHashSet<String>,
    atoms: IndexMap<Formula, Origin>,
    demands: Vec<(Formula, Origin)>,
    /// What the demands assume. It is kept even if there are none, since it also models the plant.
    pub assumed: Formula,
}

impl Builder {
    pub fn new(growth: usize) -> Self {
        let (formulas, conditions, names, atoms, demands) = Default::default();
        let game = Game { naming: Naming::Indexed, ..Game::default() };
        Builder {
            formulas,
            conditions,
            growth,
            game,
            nodes: 0,
            names,
            atoms,
            demands,
            assumed: Formula::TRUE,
        }
    }

    /// How large the spec has grown.
    pub fn size(&self) -> usize {
        self.formulas.size() + self.conditions.size() + self.nodes
    }

    /// Declares a signal, and gives its bits, least significant first. No rule keeps it in range.
    pub fn signal(
        &mut self,
        owner: Player,
        name: &str,
        values: Values,
        role: Role,
    ) -> Vec<Formula> {
        let side = &mut self.game.sides[owner as usize];
        let bits = side.variables.len()..side.variables.len() + bits_for(values.count());
        let stem = name.trim_end_matches(']').replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        for place in 0..bits.len() {
            let prefix = if owner == Player::System { "out" } else { "in" };
            let suffix = if values == Values::Bool { String::new() } else { format!("_{place}") };
            let mut variable = format!("{prefix}:{stem}{suffix}");
            while !self.names.insert(variable.clone()) {
                variable += &format!("_{}", self.names.len());
            }
            side.variables.push(variable);
        }
        side.signals.push(Signal { name: name.into(), values, role, bits: bits.clone().collect() });
        let bit = |bit| Literal { index: bit as u32, player: owner, next: false, positive: true };
        bits.map(|index| self.formulas.literal(bit(index))).collect()
    }

    /// Defines the bit of a Boolean signal whose role is [`Role::Monitor`], as [`Monitor`] says.
    pub fn define(&mut self, monitor: Formula, initial: Formula, next: Formula, line: usize) {
        let origin = Origin { line, is_added: true, ..Origin::default() };
        let variable = self.formulas.as_literal(monitor).expect("a monitor is a variable");
        let later = self.formulas.next(monitor);
        let rules = [self.formulas.iff(monitor, initial), self.formulas.iff(later, next)];
        self.initially(Player::System, rules[0], &origin);
        self.always(Player::System, rules[1], &origin);
        let [initial, next] =
            [initial, next].map(|value| self.rule(&self.formulas, value, &origin));
        self.game.monitors.push(Monitor { variable: variable.index as usize, initial, next });
    }

    /// Adds to θI or θO. The caller sees to it that the section may use the formula's variables.
    pub fn initially(&mut self, player: Player, formula: Formula, origin: &Origin) {
        let rules = self.rules(formula, origin);
        self.game.sides[player as usize].initial.extend(rules);
    }

    /// The same for ρI or ρO.
    pub fn always(&mut self, player: Player, formula: Formula, origin: &Origin) {
        let rules = self.rules(formula, origin);
        self.game.sides[player as usize].safety.extend(rules);
    }

    /// `GF formula`, as one of the `conditions`. `FG f` is `!recurs(!f)`.
    pub fn recurs(&mut self, formula: Formula, origin: &Origin) -> Formula {
        let atom = self.atoms.entry(formula);
        let index = atom.index() as u32;
        atom.or_insert_with(|| origin.clone());
        self.conditions.literal(Literal {
            index,
            player: Player::System,
            next: false,
            positive: true,
        })
    }

    /// Adds one of the `conditions` to the fifth section, as a conjunct.
    pub fn demand(&mut self, condition: Formula, origin: &Origin) {
        let conjuncts = self.conditions.conjuncts(condition).into_iter();
        self.demands.extend(conjuncts.map(|conjunct| (conjunct, origin.clone())));
    }

    /// The game, as a separated one if it has that shape.
    pub fn finish(mut self) -> Game {
        let atoms =
            self.atoms.iter().map(|(&atom, origin)| self.rule(&self.formulas, atom, origin));
        let atoms: Vec<Rule> = atoms.collect();
        let implications = self.demands.iter().map(|(demand, _)| self.implication(*demand, &atoms));
        let implications: Option<Vec<_>> = implications.collect();
        match implications.filter(|_| self.game.crossing_rules().next().is_none()) {
            Some(implications) => {
                let rules =
                    |numbers: Vec<usize>| numbers.iter().map(|&atom| atoms[atom].clone()).collect();
                let lines = self.demands.iter().map(|(_, origin)| origin.line);
                self.game.set_implications(
                    implications.into_iter().map(|goals| goals.map(rules)).zip(lines),
                );
            }
            None => {
                let rule = |(demand, origin): &(_, _)| self.rule(&self.conditions, *demand, origin);
                let mut conjuncts: Vec<Rule> = self.demands.iter().map(rule).collect();
                if conjuncts.is_empty() && self.assumed != Formula::TRUE {
                    let mut nodes = self.conditions.nodes(self.assumed, self.growth);
                    nodes.push(Node::Const(true));
                    nodes.push(Node::gate_over(Op::Implies, &nodes, 0));
                    conjuncts.push(Rule::new(nodes, atoms[0].line));
                }
                self.game.condition = Condition { atoms, conjuncts };
            }
        }
        self.game
    }

    /// Each player's atoms, if the demand is an implication of a separated game.
    fn implication(&self, demand: Formula, atoms: &[Rule]) -> Option<[Vec<usize>; 2]> {
        let goal_of = |player: Player, formula: Formula| {
            let atom = self.conditions.as_literal(formula).filter(|atom| atom.positive)?.index;
            let mut literals = atoms[atom as usize].term().literals();
            literals.all(|literal| literal.player == player).then_some(atom as usize)
        };
        // A play breaks it by meeting all the assumptions, and not all the guarantees.
        let breach = self.conditions.conjuncts(!demand);
        let assumed = |&part: &Formula| goal_of(Player::Environment, part);
        let [&missed] = Vec::from_iter(breach.iter().filter(|part| assumed(part).is_none()))[..]
        else {
            return None;
        };
        let guarantees = self.conditions.conjuncts(!missed).into_iter();
        let guarantees = guarantees.map(|goal| goal_of(Player::System, goal));
        Some([breach.iter().filter_map(assumed).collect(), guarantees.collect::<Option<_>>()?])
    }

    fn rules(&mut self, formula: Formula, origin: &Origin) -> Vec<Rule> {
        let conjuncts = self.formulas.conjuncts(formula).into_iter();
        let rules = Vec::from_iter(conjuncts.map(|part| self.rule(&self.formulas, part, origin)));
        self.nodes += rules.iter().map(|rule| rule.nodes.len()).sum::<usize>();
        rules
    }

    pub fn rule(&self, formulas: &Formulas, formula: Formula, origin: &Origin) -> Rule {
        let Origin { line, text, is_added, statement } = origin.clone();
        Rule { nodes: formulas.nodes(formula, self.growth).into(), line, text, is_added, statement }
    }
}
