//! Formulas as sets.

use super::bdd::Bdd;
use super::manager::Manager;
use crate::game::{Literal, Node, Op, Term};
use crate::input::descend;
use itertools::Itertools;

impl Manager {
    /// `variable` gives the set in which a literal's variable is true.
    pub fn term(&self, term: Term, variable: &impl Fn(Literal) -> Bdd) -> Bdd {
        self.part(term, variable, &[])
    }

    fn part(&self, term: Term, variable: &impl Fn(Literal) -> Bdd, shared: &[Bdd]) -> Bdd {
        let op = match term.root() {
            Node::Const(value) => return self.constant(value),
            Node::Literal(literal) if literal.positive => return variable(literal),
            Node::Literal(literal) => return !variable(literal),
            Node::Shared(place) => return shared[place as usize].clone(),
            Node::Gate { op, .. } => op,
        };
        let operands =
            term.operands_backwards().map(|operand| self.part(operand, variable, shared));
        let combined = descend(|| match op {
            Op::And => Some(self.all(operands)),
            Op::Or => Some(self.any(operands)),
            Op::Xor => operands.tree_reduce(|a, b| a ^ b),
            Op::Not | Op::Iff => operands.reduce(|a, b| a ^ b).map(|odd| !odd),
            Op::Implies => operands.reduce(|then, premise| then | !premise),
            Op::Let => {
                Some(term.fold_shared(|operand, shared| self.part(operand, variable, shared)))
            }
        });
        combined.expect("a gate has operands")
    }
}
