//! Formulas as BDDs.

use super::{Bdd, Level, Ops, Slot};
use crate::game::{Literal, Node, Op, Rule, Term};
use crate::input::descend;
use biodivine_lib_bdd::op_function;
use itertools::Itertools;

impl Ops {
    pub fn rules<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Bdd {
        self.all(rules.into_iter().map(|rule| self.term(rule.term())))
    }

    /// A function that agrees with the rules on a care set, which is asked for if they grow large.
    pub fn rules_where<'a, 'b>(
        &self,
        rules: impl IntoIterator<Item = &'a Rule>,
        care: impl Fn() -> &'b Bdd,
    ) -> Bdd {
        let rules = self.sorted(rules.into_iter().map(|rule| self.term(rule.term())));
        let all = rules.tree_reduce(|left, right| match self.and(&left, &right) {
            both if both.size() > self.job.tuning.bdd.large_rules => both.simplified(care()),
            both => both,
        });
        all.unwrap_or_else(|| self.constant(true))
    }

    pub fn term(&self, term: Term) -> Bdd {
        self.part(term, &[])
    }

    fn part(&self, term: Term, shared: &[Bdd]) -> Bdd {
        match term.root() {
            Node::Const(value) => self.constant(value),
            Node::Literal(literal) => self.space.cube(vec![self.literal(literal, false)]),
            Node::Shared(place) => shared[place as usize].clone(),
            Node::Gate { op, .. } => descend(|| self.gate(op, term, shared)),
        }
    }

    fn gate(&self, op: Op, term: Term, shared: &[Bdd]) -> Bdd {
        let operands = term.operands_backwards().map(|operand| self.part(operand, shared));
        let combined = match op {
            Op::And => Some(self.junction(term, false, shared)),
            Op::Or => Some(self.junction(term, true, shared).not()),
            Op::Not => operands.map(|operand| operand.not()).next(),
            Op::Xor => self.combine(operands, op_function::xor),
            Op::Iff => self.combine(operands, op_function::iff),
            Op::Let => Some(term.fold_shared(|operand, shared| self.part(operand, shared))),
            Op::Implies => operands.reduce(|then, premise| self.implies(&premise, &then)),
        };
        combined.expect("a gate has operands")
    }

    /// The conjunction of the operands or of their negations. The literals become one cube.
    fn junction(&self, term: Term, negated: bool, shared: &[Bdd]) -> Bdd {
        let (mut literals, mut others) = (Vec::new(), Vec::new());
        for operand in term.operands_backwards() {
            match operand.root() {
                Node::Literal(literal) => literals.push(self.literal(literal, negated)),
                _ if negated => others.push(self.part(operand, shared).not()),
                _ => others.push(self.part(operand, shared)),
            }
        }
        others.extend((!literals.is_empty()).then(|| self.space.cube(literals)));
        self.all(others)
    }

    fn literal(&self, literal: Literal, negated: bool) -> (Level, bool) {
        let slot = if literal.next { Slot::Next } else { Slot::Now };
        let variable = self.space.variable((literal.player.into(), literal.index as usize), slot);
        (variable, literal.positive ^ negated)
    }
}
