//! Evaluates expressions: arithmetic, comparisons and LTL operators.

use super::values::{Evaluator, Value};
use crate::error::Result;
use crate::game::builder::Formula;
use crate::input::{MAX_NESTING, descend};
use crate::syntax::cursor::{MAX_NUMBER, out_of_range};
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Expr, Id, Op};
use crate::temporal::TermId;

/// Leaves room for the expressions inside [`MAX_NESTING`] calls.
const MAX_DEPTH: usize = 10 * MAX_NESTING;

impl<'a> Evaluator<'_, 'a> {
    pub fn evaluate(&mut self, id: Id) -> Result<Value> {
        let expr = &self.tree[id];
        self.model.spend(1, expr.span)?;
        if self.depth == MAX_DEPTH {
            let message = format!("the evaluation does not end within {MAX_DEPTH} levels");
            return Err(expr.token.error(message));
        }
        self.depth += 1;
        let value = descend(|| self.evaluate_root(expr));
        self.depth -= 1;
        value
    }

    pub fn number(&mut self, id: Id) -> Result<i64> {
        let value = self.evaluate(id)?;
        self.as_number(value, id)
    }

    pub fn term(&mut self, id: Id) -> Result<TermId> {
        let value = self.evaluate(id)?;
        self.as_term(value, self.tree[id].span)
    }

    pub fn apply(&mut self, op: Op, operands: &[TermId], span: Span<'a>) -> Result<TermId> {
        self.terms.apply(self.model, op, operands, span)
    }

    fn evaluate_root(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let span = expr.span;
        Ok(match (expr.op, &expr.operands[..]) {
            (Op::Constant(truth), _) => Value::Truth(truth),
            (Op::Number(number), _) => Value::Number(number),
            (Op::Name | Op::Call, _) => match self.named(expr)? {
                Value::Formula(term) => Value::Formula(self.apply(Op::Call, &[term], span)?),
                value => value,
            },
            (Op::Index, &[index]) => self.bit_of_bus(expr, index)?,
            (Op::Width, &[bus]) => {
                let value = self.evaluate(bus)?;
                Value::Number(self.as_bus(value, self.tree[bus].span)?.len() as i64)
            }
            (Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder, &[a, b]) => {
                Value::Number(calculate(expr.op, self.number(a)?, self.number(b)?, span)?)
            }
            (Op::Compare(comparison), &[a, b]) => self.compare(comparison, a, b, span)?,
            (Op::Matches, &[formula, pattern]) => {
                let term = self.term(formula)?;
                Value::Truth(self.matches(term, pattern)?)
            }
            (Op::Colon, _) => {
                return Err(expr.token.error("a guard may stand only in the body of a definition"));
            }
            (Op::Big(fold), _) => self.big_operator(fold, expr)?,
            (Op::List | Op::Range | Op::Fold(_) | Op::Member, _)
            | (Op::Union | Op::Intersection | Op::Difference, _) => self.set_operator(expr)?,
            (Op::Next | Op::Previous, &[steps, operand]) => {
                let (steps, term) = (self.steps(steps)?, self.term(operand)?);
                Value::Formula(self.terms.repeat(self.model, expr.op, steps, term, span)?)
            }
            (Op::Always | Op::Eventually | Op::Historically | Op::Once, &[steps, operand]) => {
                self.window(expr, steps, operand)?
            }
            _ => self.logical(expr)?,
        })
    }

    fn logical(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let mut terms = Vec::new();
        for &operand in &expr.operands {
            let value = self.evaluate(operand)?;
            // In a guard, a false premise may keep its conclusion from being an error.
            if (expr.op, value) == (Op::Implies, Value::Truth(false))
                && terms.is_empty()
                && self.calls > 0
            {
                return Ok(Value::Truth(true));
            }
            terms.push(self.as_term(value, self.tree[operand].span)?);
        }
        self.apply(expr.op, &terms, expr.span).map(Value::Formula)
    }

    fn bit_of_bus(&mut self, expr: &Expr<'a>, index: Id) -> Result<Value> {
        let (bus, place) = (self.lookup(expr.token)?, self.number(index)?);
        let bits = self.as_bus(bus, expr.token)?;
        let Some(&bit) = usize::try_from(place).ok().and_then(|place| bits.get(place)) else {
            let (name, width) = (expr.token.quoted(), bits.len());
            let message = format!("the index {place} is out of range: {name} has width {width}");
            return Err(self.tree[index].span.error(message));
        };
        Ok(Value::Formula(self.terms.leaf(bit, expr.span)))
    }

    fn steps(&mut self, id: Id) -> Result<i64> {
        match self.number(id)? {
            steps @ 0.. => Ok(steps),
            steps => Err(self.tree[id].span.error(format!("{steps} steps is out of range"))),
        }
    }

    /// `G[first:last]`, and its like. An empty window is true for all four, as in syfco.
    fn window(&mut self, expr: &Expr<'a>, steps: Id, operand: Id) -> Result<Value> {
        let steps = &self.tree[steps];
        let (Op::Colon, &[first, last]) = (steps.op, &steps.operands[..]) else {
            return Err(steps.span.error("expected the first and the last step, as in `[0:3]`"));
        };
        let (first, last) = (self.steps(first)?, self.number(last)?);
        if first > last {
            return Ok(Value::Truth(true));
        }
        let each = self.term(operand)?;
        self.terms.window(self.model, expr.op, first..=last, each, expr.span).map(Value::Formula)
    }

    fn compare(&mut self, comparison: Comparison, a: Id, b: Id, span: Span<'a>) -> Result<Value> {
        if !comparison.is_equality() {
            return Ok(Value::Truth(comparison.accepts(self.number(a)?.cmp(&self.number(b)?))));
        }
        let (left, right) = (self.evaluate(a)?, self.evaluate(b)?);
        let (left, right) = (self.canonical(left), self.canonical(right));
        let is_negated = comparison == Comparison::Unequal;
        let equal = match (left.min(right), left.max(right)) {
            (signal @ (Value::Formula(_) | Value::Bus(_)), Value::Named(enumeration, value)) => {
                let enumeration = &self.document.enumerations[enumeration];
                let bits = self.bits(signal, enumeration.width, span)?;
                self.fits_any(&bits, &enumeration.values[value].1, span)?
            }
            (signal @ (Value::Formula(_) | Value::Bus(_)), Value::Bus(other)) => {
                let (other, mut equal) = (self.buses[other].clone(), Formula::TRUE);
                for (a, b) in self.bits(signal, other.len(), span)?.into_iter().zip(other) {
                    let same = self.model.logic.iff(a, b);
                    equal = self.model.logic.and(equal, same);
                }
                equal
            }
            (Value::Truth(_) | Value::Formula(_), Value::Formula(_)) => {
                if self.calls == 0 {
                    let message =
                        "this compares how two formulas are written; `<->` compares values";
                    self.model.warn(span, message);
                }
                return Ok(Value::Truth((left == right) != is_negated));
            }
            _ if left.kind() == right.kind() => {
                return Ok(Value::Truth((left == right) != is_negated));
            }
            _ => return Err(self.tree[b].span.mistyped(right.kind(), left.kind())),
        };
        Ok(Value::Formula(self.terms.leaf(equal.negated_if(is_negated), span)))
    }

    /// The bits of a bus or of a single signal, which is compared with so many others.
    fn bits(&mut self, signal: Value, width: usize, span: Span) -> Result<Vec<Formula>> {
        let bits = match signal {
            Value::Formula(term) => vec![self.terms[term].formula],
            _ => self.as_bus(signal, span)?.to_vec(),
        };
        if bits.len() != width {
            let message =
                format!("type error: the two sides have widths {} and {width}", bits.len());
            return Err(span.error(message));
        }
        self.model.spend(width, span).map(|()| bits)
    }
}

/// Division rounds down, and a remainder has the divisor's sign.
pub(super) fn calculate(op: Op, a: i64, b: i64, span: Span) -> Result<i64> {
    let (a, b) = (i128::from(a), i128::from(b));
    let quotient = || (a * b.signum()).div_euclid(b.abs());
    let result = match op {
        Op::Add => a + b,
        Op::Subtract => a - b,
        Op::Multiply => a * b,
        _ if b == 0 => return Err(span.error(format!("{} divides by zero", span.quoted()))),
        Op::Divide => quotient(),
        _ => a - b * quotient(),
    };
    if result.abs() > MAX_NUMBER.into() { Err(out_of_range(span)) } else { Ok(result as i64) }
}
