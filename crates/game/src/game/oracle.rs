//! A spec's winning condition in the oracle's terms.

use crate::game::{Condition, Node, Op, Term};
use crate::input::descend;
use sepgrk_oracle::general::{self, Gate};

/// Each atom is the goal of the same number.
pub fn oracle_condition(condition: &Condition) -> general::Condition {
    let mut gates = Gates(Vec::new());
    let conjuncts = condition.conjuncts.iter().flat_map(|rule| rule.term().conjuncts());
    let conjuncts = conjuncts.map(|conjunct| gates.term(conjunct, &[])).collect();
    gates.add(Gate::And(conjuncts));
    general::Condition::new(gates.0)
}

struct Gates(Vec<Gate>);

impl Gates {
    fn add(&mut self, gate: Gate) -> usize {
        self.0.push(gate);
        self.0.len() - 1
    }

    fn negated_if(&mut self, is_negated: bool, gate: usize) -> usize {
        if is_negated { self.add(Gate::Not(gate)) } else { gate }
    }

    fn term(&mut self, term: Term, shared: &[usize]) -> usize {
        match term.root() {
            Node::Const(true) => self.add(Gate::And(Vec::new())),
            Node::Const(false) => self.add(Gate::Or(Vec::new())),
            Node::Literal(literal) => {
                let recurs = self.add(Gate::Recurs(literal.index as usize));
                self.negated_if(!literal.positive, recurs)
            }
            Node::Shared(place) => shared[place as usize],
            Node::Gate { op, .. } => descend(|| self.gate(op, term, shared)),
        }
    }

    fn gate(&mut self, op: Op, term: Term, shared: &[usize]) -> usize {
        if op == Op::Let {
            return term.fold_shared(|operand, shared| self.term(operand, shared));
        }
        let mut operands: Vec<_> =
            term.operands().into_iter().map(|operand| self.term(operand, shared)).collect();
        match op {
            Op::And => self.add(Gate::And(operands)),
            Op::Or | Op::Implies => {
                operands[0] = self.negated_if(op == Op::Implies, operands[0]);
                self.add(Gate::Or(operands))
            }
            _ => {
                let odd = operands.into_iter().reduce(|one, other| self.xor(one, other));
                self.negated_if(op != Op::Xor, odd.expect("a gate has operands"))
            }
        }
    }

    fn xor(&mut self, one: usize, other: usize) -> usize {
        let both = self.add(Gate::And(vec![one, other]));
        let halves = vec![self.add(Gate::Or(vec![one, other])), self.add(Gate::Not(both))];
        self.add(Gate::And(halves))
    }
}
