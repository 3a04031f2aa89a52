//! Rewrites a spec for formats in which formulas share nothing. Writing shared parts out can take
//! exponential space, so large ones become helper variables, which rules of their player define.

use super::builder::{Formula, Formulas};
use super::{Game, Literal, Node, Op, PLAYERS, Rule, Term};
use crate::input::descend;
use crate::tuning::DiagnosisTuning;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player;

/// The operators that a format takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operators {
    All,
    /// No `^` or `<->`, and `!` only on variables.
    Plain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Initial,
    Safety,
    Goals,
}

struct Rewriter<'a> {
    operators: Operators,
    tuning: &'a DiagnosisTuning,
    game: Game,
    names: FxHashSet<String>,
}

impl Game {
    /// A game with the same winner, whose rules and goals share nothing.
    pub fn unshared(&self, operators: Operators, tuning: &DiagnosisTuning) -> Game {
        if self.all_rules().chain(&self.condition.conjuncts).all(|rule| operators.take(rule.term()))
        {
            return self.clone();
        }
        let names = PLAYERS.iter().flat_map(|&player| self.variables(player)).cloned().collect();
        let game = self.clone();
        let mut rewriter = Rewriter { operators, tuning, game, names };
        for player in PLAYERS {
            let (side, at) = (self.side(player), player as usize);
            for (number, rule) in side.initial.iter().enumerate() {
                rewriter.game.sides[at].initial[number] =
                    rewriter.rule(rule, player, Section::Initial);
            }
            for (number, rule) in side.safety.iter().enumerate() {
                rewriter.game.sides[at].safety[number] =
                    rewriter.rule(rule, player, Section::Safety);
            }
        }
        for (number, atom) in self.condition.atoms.iter().enumerate() {
            // Only an assumption of a separated game may have a helper of the environment.
            let is_assumed = self.is_separated() && number < self.goals(Player::Environment).len();
            let least = if is_assumed { Player::Environment } else { Player::System };
            let player = atom.term().literals().map(|l| l.player).fold(least, Player::max);
            rewriter.game.condition.atoms[number] = rewriter.rule(atom, player, Section::Goals);
        }
        // No variable can stand for a part of a winning condition, so a large one stays as it is.
        for (number, conjunct) in self.condition.conjuncts.iter().enumerate() {
            if let Ok(nodes) = rewriter.written(conjunct) {
                rewriter.game.condition.conjuncts[number].nodes = nodes.into();
            }
        }
        rewriter.game.untyped()
    }
}

impl Operators {
    fn take(self, term: Term) -> bool {
        term.0.iter().all(|node| match node {
            Node::Gate { op: Op::Let, .. } => false,
            Node::Gate { op: Op::Not | Op::Xor | Op::Iff, .. } => self == Operators::All,
            _ => true,
        })
    }

    /// The opposite of a formula that these operators take, in the same operators.
    pub fn negation(self, term: Term) -> Vec<Node> {
        let mut formulas = Formulas::default();
        let formula = self.formula(&mut formulas, term, &[]);
        formulas.nodes(!formula, usize::MAX)
    }

    /// `shared` holds the earlier operands of the `Let` around the term.
    pub fn formula(self, formulas: &mut Formulas, term: Term, shared: &[Formula]) -> Formula {
        let op = match term.root() {
            Node::Const(value) => return value.into(),
            Node::Literal(literal) => return formulas.literal(literal),
            Node::Shared(place) => return shared[place as usize],
            Node::Gate { op: Op::Let, .. } => {
                return term.fold_shared(|part, shared| self.formula(formulas, part, shared));
            }
            Node::Gate { op, .. } => op,
        };
        let (terms, is_negated) = match op {
            Op::Not | Op::Xor | Op::Iff => parity(term),
            _ => (term.operands(), false),
        };
        let operand = |part| descend(|| self.formula(formulas, part, shared));
        let operands = terms.into_iter().map(operand).collect_vec();
        match op {
            Op::And => formulas.all(operands),
            Op::Or => formulas.any(operands),
            Op::Implies => formulas.implies(operands[0], operands[1]),
            // Each level of a plain `^` doubles its operands, so the tree must be shallow.
            _ => {
                let odd = operands.into_iter().tree_reduce(|a, b| self.xor(formulas, a, b));
                odd.unwrap_or(Formula::FALSE).negated_if(is_negated)
            }
        }
    }

    fn xor(self, formulas: &mut Formulas, a: Formula, b: Formula) -> Formula {
        if self == Operators::All { formulas.xor(a, b) } else { formulas.ite(a, !b, b) }
    }
}

/// A nest of `!`, `^` and `<->` as one `^` of other formulas, and whether that is negated.
fn parity(term: Term) -> (Vec<Term>, bool) {
    let (mut pending, mut operands, mut is_negated) = (vec![term], Vec::new(), false);
    while let Some(term) = pending.pop() {
        match term.root() {
            Node::Gate { op: op @ (Op::Not | Op::Xor | Op::Iff), .. } => {
                is_negated ^= op != Op::Xor;
                pending.extend(term.operands_backwards());
            }
            _ => operands.push(term),
        }
    }
    (operands, is_negated)
}

impl Rewriter<'_> {
    /// The rule in one piece, or as a `Let` if that would be too large.
    fn written(&self, rule: &Rule) -> Result<Vec<Node>, Vec<Node>> {
        if self.operators.take(rule.term()) {
            return Ok(rule.nodes.to_vec());
        }
        let mut formulas = Formulas::default();
        let formula = self.operators.formula(&mut formulas, rule.term(), &[]);
        let shared = formulas.nodes(formula, 0);
        let most = self.tuning.written_nodes.max(self.tuning.written_growth * rule.nodes.len());
        match Term(&shared).root() {
            Node::Gate { op: Op::Let, .. } if Term(&shared).unshared_size() > most => Err(shared),
            _ => Ok(formulas.nodes(formula, usize::MAX)),
        }
    }

    fn rule(&mut self, rule: &Rule, player: Player, section: Section) -> Rule {
        let nodes = self.written(rule).unwrap_or_else(|shared| {
            let (mut formulas, mut parts) = (Formulas::default(), Vec::new());
            let (operands, mut nodes) = (Term(&shared).operands(), Vec::new());
            for (place, &operand) in operands.iter().enumerate() {
                let mut part = self.operators.formula(&mut formulas, operand, &parts);
                nodes = formulas.nodes(part, usize::MAX);
                if place + 1 < operands.len() && nodes.len() > self.tuning.helper_nodes {
                    part = self.helper(&mut formulas, part, player, section, rule.line);
                }
                parts.push(part);
            }
            nodes
        });
        Rule { nodes: nodes.into(), ..rule.clone() }
    }

    /// A new variable that says the same as `part` wherever the section reads it. A goal's helper
    /// is free in the first step, on which no goal depends.
    fn helper(
        &mut self,
        formulas: &mut Formulas,
        part: Formula,
        player: Player,
        section: Section,
        line: usize,
    ) -> Formula {
        let side = &mut self.game.sides[player as usize];
        let index = side.variables.len() as u32;
        let prefix = if player == Player::System { "out" } else { "in" };
        let mut names = (index..).map(|number| format!("{prefix}:helper{number}"));
        side.variables.extend(names.find(|name| self.names.insert(name.clone())));
        let [now, next] = [false, true]
            .map(|next| formulas.literal(Literal { index, player, next, positive: true }));
        let (read, defined, value, rules) = match section {
            Section::Initial => (now, now, part, &mut side.initial),
            Section::Safety => (next, next, part, &mut side.safety),
            Section::Goals => (now, next, formulas.next(part), &mut side.safety),
        };
        let definition = !self.operators.xor(formulas, defined, value);
        rules.push(Rule::new(formulas.nodes(definition, usize::MAX), line));
        read
    }
}
