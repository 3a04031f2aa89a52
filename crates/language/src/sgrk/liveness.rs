//! Reads the fifth section, and checks its shape.

use super::parser::{Located, Parser, Scope};
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};
use crate::game::{Condition, Game, Node, Op, PLAYERS, Rule, Term};
use sepgrk_oracle::Player;

const FIFTH: Scope =
    Scope { role: "fifth section", current: [false; 2], next: [false; 2], collects_goals: true };

impl Parser<'_> {
    /// A conjunction of implications and bare guarantees.
    pub fn implications(&mut self, game: &mut Game) -> Result<()> {
        let section = self.formula(FIFTH)?;
        let (goals, mut implications) = (std::mem::take(&mut self.goals), Vec::new());
        for conjunct in Term(&section.nodes).conjuncts() {
            let written = match conjunct.root() {
                Node::Gate { op: Op::Implies, .. } => conjunct.operands(),
                Node::Const(true) => continue,
                _ => vec![Term(&[Node::Const(true)]), conjunct],
            };
            let line = self.rule(&section, conjunct).line;
            let mut rules = [Vec::new(), Vec::new()];
            for (player, written) in PLAYERS.into_iter().zip(written) {
                for operand in written.conjuncts() {
                    let goal = match operand.root() {
                        Node::Literal(stand_in) => &goals[stand_in.index as usize],
                        Node::Const(true) => continue,
                        _ => return Err(self.wrong_shape(&section, operand, &goals)),
                    };
                    self.check_owner(goal, player)?;
                    rules[player as usize].push(self.rule(goal, Term(&goal.nodes)));
                }
            }
            implications.push((rules, line));
        }
        game.set_implications(implications);
        Ok(())
    }

    /// Any Boolean combination of `GF` and `FG` formulas.
    pub fn condition(&mut self, game: &mut Game) -> Result<()> {
        self.allows_persistence = true;
        let section = self.formula(FIFTH)?;
        let goals = std::mem::take(&mut self.goals);
        let atoms = goals.iter().map(|goal| self.rule(goal, Term(&goal.nodes))).collect();
        let conjuncts = Term(&section.nodes).conjuncts().into_iter();
        let conjuncts = conjuncts.map(|part| self.rule(&section, part)).collect();
        game.condition = Condition { atoms, conjuncts };
        Ok(())
    }

    /// The single `GF` formula of a weak Büchi game.
    pub fn acceptance(&mut self, game: &mut Game) -> Result<()> {
        let section = self.formula(FIFTH)?;
        match (self.goals.pop(), section.offsets.as_slice()) {
            (Some(goal), [_]) => {
                let atom = self.rule(&goal, Term(&goal.nodes));
                let conjuncts = vec![Rule::new([Condition::literal(0, true)], atom.line)];
                game.condition = Condition { atoms: vec![atom], conjuncts };
                Ok(())
            }
            (_, offsets) => {
                let root = offsets[offsets.len() - 1] as usize;
                let message = "the fifth section of a weak Büchi game is one `GF` formula";
                Err(self.source.error_at(root..root + 1, message).into())
            }
        }
    }

    fn check_owner(&self, goal: &Located, player: Player) -> Result<()> {
        for (node, &offset) in goal.nodes.iter().zip(&goal.offsets) {
            if let Node::Literal(literal) = node
                && literal.player != player
            {
                let name = &self.variables[literal.player as usize][literal.index as usize].0;
                let span = offset as usize..offset as usize + name.len() + 2;
                let role = if player == Player::System { "guarantees" } else { "assumptions" };
                let error = self.wrong_side(span, literal.player, &excerpt(name), role);
                return Err(error.with_help("write `GF inputs -> GF outputs`").into());
            }
        }
        Ok(())
    }

    fn wrong_shape(&self, section: &Located, part: Term, goals: &[Located]) -> Error {
        let offset = section.offsets_of(part)[part.0.len() - 1] as usize;
        let operator = match part.root() {
            Node::Gate { op: Op::Implies, .. } => "a nested `->`",
            Node::Gate { op: Op::Iff, .. } => "`<->`",
            Node::Gate { op: Op::Or, .. } => "`|`",
            Node::Gate { op: Op::Xor, .. } => "`^`",
            Node::Gate { .. } => "`!`",
            _ => "`0`",
        };
        let mut literals = part
            .literals()
            .flat_map(|stand_in| Term(&goals[stand_in.index as usize].nodes).literals());
        let subject = literals.next().map_or(String::new(), |literal| {
            let name = &self.variables[literal.player as usize][literal.index as usize].0;
            format!(", as it does for the goal on \"{}\"", excerpt(name))
        });
        let message = format!("the fifth section cannot have {operator} outside `GF`{subject}");
        let help = "write `(GF a & GF b -> GF g & GF h) & (...)`, each implication in parentheses";
        self.source.error_at(offset..offset + 1, message).with_help(help).into()
    }
}
