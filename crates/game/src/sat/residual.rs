//! What is left of a formula when some of its variables are known.

use crate::game::{Literal, Node, Op, Rule, Term};
use crate::input::descend;

/// The conjunction of some rules, as one formula.
pub fn conjunction<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Node> {
    let mut nodes = vec![Node::Const(true)];
    rules.into_iter().for_each(|rule| nodes.extend(&*rule.nodes));
    nodes.push(Node::gate_over(Op::And, &nodes, 0));
    nodes
}

/// Replaces `out` by the formula with the known values put in. The result is a constant, or has
/// only `And`, `Or`, `Xor` and `Let` gates.
pub fn residual(formula: &[Node], known: impl Fn(Literal) -> Option<bool>, out: &mut Vec<Node>) {
    out.clear();
    if let Some(value) = append(Term(formula), false, &known, &[], out) {
        out.push(Node::Const(value));
    }
}

/// Gives the term's value if that is decided, and else appends what is left.
#[inline]
fn append(
    term: Term,
    negated: bool,
    known: &impl Fn(Literal) -> Option<bool>,
    shared: &[Node],
    out: &mut Vec<Node>,
) -> Option<bool> {
    match term.root() {
        Node::Const(value) => Some(value ^ negated),
        Node::Literal(literal) => {
            let positive = literal.positive ^ negated;
            let value = known(literal);
            if value.is_none() {
                out.push(Node::Literal(Literal { positive, ..literal }));
            }
            value.map(|value| value == positive)
        }
        Node::Shared(place) => match shared[place as usize] {
            Node::Shared(new) => {
                out.push(Node::Shared(new));
                if negated {
                    out.extend([Node::Const(true), Node::Gate { op: Op::Xor, span: 2 }]);
                }
                None
            }
            leaf => append(Term(&[leaf]), negated, known, &[], out),
        },
        Node::Gate { op, span } if span < 64 => append_gate(op, term, negated, known, shared, out),
        Node::Gate { op, .. } => descend(|| append_gate(op, term, negated, known, shared, out)),
    }
}

fn append_gate(
    op: Op,
    term: Term,
    negated: bool,
    known: &impl Fn(Literal) -> Option<bool>,
    shared: &[Node],
    out: &mut Vec<Node>,
) -> Option<bool> {
    let start = out.len();
    let mut kept = 0;
    match op {
        Op::Not => append(Term(&term.0[..term.0.len() - 1]), !negated, known, shared, out),
        Op::Let => append_let(term, negated, known, out),
        Op::Xor | Op::Iff => {
            let mut odd = negated ^ (op == Op::Iff);
            for operand in term.operands_backwards() {
                match append(operand, false, known, shared, out) {
                    Some(value) => odd ^= value,
                    None => kept += 1,
                }
            }
            match out[start..].last_mut() {
                None => return Some(odd),
                Some(Node::Literal(literal)) => literal.positive ^= odd,
                Some(_) if odd => {
                    out.push(Node::Const(true));
                    kept += 1;
                }
                Some(_) => {}
            }
            if kept > 1 {
                out.push(Node::gate_over(Op::Xor, out, start));
            }
            None
        }
        Op::And | Op::Or | Op::Implies => {
            // The value that settles the gate.
            let decisive = (op == Op::And) == negated;
            let result = if decisive { Op::Or } else { Op::And };
            for (place, operand) in term.operands_backwards().enumerate() {
                match append(
                    operand,
                    negated ^ (op == Op::Implies && place == 1),
                    known,
                    shared,
                    out,
                ) {
                    Some(value) if value == decisive => {
                        out.truncate(start);
                        return Some(decisive);
                    }
                    Some(_) => {}
                    None => {
                        let is_same = |node: &mut Node| matches!(node, Node::Gate { op, .. } if *op == result);
                        kept += 1 + usize::from(out.pop_if(is_same).is_some());
                    }
                }
            }
            if kept > 1 {
                out.push(Node::gate_over(result, out, start));
            }
            (kept == 0).then_some(!decisive)
        }
    }
}

/// Shared parts that become constants or literals are put in.
fn append_let(
    term: Term,
    negated: bool,
    known: &impl Fn(Literal) -> Option<bool>,
    out: &mut Vec<Node>,
) -> Option<bool> {
    let (start, operands) = (out.len(), term.operands());
    let (mut shared, mut kept) = (Vec::new(), 0);
    for &operand in &operands[..operands.len() - 1] {
        let value = append(operand, false, known, &shared, out).map(Node::Const);
        let leaf = value.or_else(|| out.pop_if(|node| !matches!(node, Node::Gate { .. })));
        shared.push(leaf.unwrap_or(Node::Shared(kept)));
        kept += u32::from(leaf.is_none());
    }
    let value = append(operands[operands.len() - 1], negated, known, &shared, out);
    match value {
        Some(_) => out.truncate(start),
        None if kept > 0 => out.push(Node::gate_over(Op::Let, out, start)),
        None => {}
    }
    value
}
