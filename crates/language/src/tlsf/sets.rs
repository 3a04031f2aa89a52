//! Sets, and the big operators that range over them.

use super::evaluate::calculate;
use super::values::{Evaluator, Value};
use crate::error::Result;
use crate::input::descend;
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Expr, Fold, Id, Op, Tree};
use itertools::Itertools;
use std::rc::Rc;

impl<'a> Evaluator<'_, 'a> {
    pub fn set_operator(&mut self, expr: &Expr<'a>) -> Result<Value> {
        let (span, ids) = (expr.span, &expr.operands);
        let values: Vec<_> = ids.iter().map(|&id| self.evaluate(id)).try_collect()?;
        match expr.op {
            Op::List => Ok(self.set_of(values)),
            Op::Range => {
                let number = |place: usize| self.as_number(values[place], ids[place]);
                let (first, second, last) = (number(0)?, number(1)?, number(2)?);
                let elements = self.range(first, second - first, last, span)?;
                Ok(self.set_of(elements))
            }
            Op::Member => {
                let (element, set) = (self.canonical(values[0]), self.as_set(values[1], ids[1])?);
                Ok(Value::Truth(set.contains(&element)))
            }
            Op::Fold(Fold::Count) => {
                Ok(Value::Number(self.as_set(values[0], ids[0])?.len() as i64))
            }
            Op::Fold(fold) => {
                let set = self.as_set(values[0], ids[0])?;
                match if fold == Fold::Min { set.first() } else { set.last() } {
                    Some(&number @ Value::Number(_)) => Ok(number),
                    Some(_) => Err(span.error("type error: this needs a set of numbers")),
                    None => Err(span.error(format!("the set in {} is empty", span.quoted()))),
                }
            }
            op => self.combine(op, (values[0], ids[0]), (values[1], ids[1])),
        }
    }

    fn combine(&mut self, op: Op, a: (Value, Id), b: (Value, Id)) -> Result<Value> {
        let (a, b) = (self.as_set(a.0, a.1)?, self.as_set(b.0, b.1)?);
        if op == Op::Union {
            return Ok(self.set_of(a.iter().chain(&*b).copied()));
        }
        let is_kept = |value: &Value| b.binary_search(value).is_ok() == (op == Op::Intersection);
        Ok(self.set_of(a.iter().copied().filter(is_kept)))
    }

    fn range(&mut self, first: i64, step: i64, last: i64, span: Span) -> Result<Vec<Value>> {
        if step == 0 {
            return Err(span.error("the range does not end: its first two elements are equal"));
        }
        let count = (((last - first) * step.signum()).div_euclid(step.abs()) + 1).max(0);
        self.model.spend(count as usize, span)?;
        Ok((0..count).map(|place| Value::Number(first + place * step)).collect())
    }

    pub fn big_operator(&mut self, fold: Fold, expr: &Expr<'a>) -> Result<Value> {
        let (binders, body) = expr.operands.split_at(expr.operands.len() - 1);
        self.fold_over(fold, binders, body[0], expr.span)
    }

    fn fold_over(&mut self, fold: Fold, binders: &[Id], body: Id, span: Span<'a>) -> Result<Value> {
        let Some((&first, inner)) = binders.split_first() else { return self.evaluate(body) };
        let (name, domain) = binder(self.tree, first)?;
        let elements = self.elements(domain, self.tree[first].span)?;
        let (scope, mut values) = (self.locals.len(), Vec::new());
        for &element in elements.iter() {
            self.locals.push((name.text(), element));
            let value = descend(|| self.fold_over(fold, inner, body, span))?;
            self.locals.truncate(scope);
            values.push(match (value, element) {
                (Value::Formula(term), Value::Number(number)) => {
                    Value::Formula(self.apply(Op::Number(number), &[term], name)?)
                }
                _ => value,
            });
        }
        self.fold(fold, values, body, span)
    }

    fn fold(&mut self, fold: Fold, values: Vec<Value>, body: Id, span: Span<'a>) -> Result<Value> {
        let mut values = values.into_iter();
        match fold {
            Fold::All | Fold::Any => {
                let written = self.tree[body].span;
                let terms: Vec<_> =
                    values.map(|value| self.as_term(value, written)).try_collect()?;
                let op = if fold == Fold::All { Op::And } else { Op::Or };
                self.apply(op, &terms, span).map(Value::Formula)
            }
            Fold::Sum | Fold::Product => {
                let (op, unit) = if fold == Fold::Sum { (Op::Add, 0) } else { (Op::Multiply, 1) };
                let step = |sum, value| calculate(op, sum, self.as_number(value, body)?, span);
                values.try_fold(unit, step).map(Value::Number)
            }
            Fold::Union => {
                let sets: Vec<_> = values.map(|value| self.as_set(value, body)).try_collect()?;
                Ok(self.set_of(sets.concat()))
            }
            _ => {
                let first = values.next().ok_or_else(|| span.error("this intersects no sets"))?;
                self.as_set(first, body)?;
                values.try_fold(first, |a, b| self.combine(Op::Intersection, (a, body), (b, body)))
            }
        }
    }

    fn elements(&mut self, domain: Domain, span: Span) -> Result<Rc<[Value]>> {
        match domain {
            Domain::Set(set) => {
                let value = self.evaluate(set)?;
                self.as_set(value, set)
            }
            Domain::Between([(low, above), (high, below)]) => {
                let (first, last) = (self.number(low)? + above, self.number(high)? - below);
                Ok(self.range(first, 1, last, span)?.into())
            }
        }
    }
}

/// What a big operator's name ranges over.
pub(super) enum Domain {
    Set(Id),
    /// Each bound with 1 if it is left out, and else 0.
    Between([(Id, i64); 2]),
}

/// The name in `i IN set` or `low <= i < high`, and its domain.
pub(super) fn binder<'a>(tree: &Tree<'a>, id: Id) -> Result<(Span<'a>, Domain)> {
    let name = |id: Id| (tree[id].op == Op::Name).then_some(tree[id].token);
    let bound = |id: Id| match (tree[id].op, &tree[id].operands[..]) {
        (Op::Compare(Comparison::Less), &[a, b]) => Some((a, 1, b)),
        (Op::Compare(Comparison::AtMost), &[a, b]) => Some((a, 0, b)),
        _ => None,
    };
    if let (Op::Member, &[element, set]) = (tree[id].op, &tree[id].operands[..])
        && let Some(name) = name(element)
    {
        return Ok((name, Domain::Set(set)));
    }
    if let Some((rest, below, high)) = bound(id)
        && let Some((low, above, element)) = bound(rest)
        && let Some(name) = name(element)
    {
        return Ok((name, Domain::Between([(low, above), (high, below)])));
    }
    Err(tree[id].span.error("expected a range such as `0 <= i < n`, or `i IN set`"))
}
