//! Typed values, and the operators that the languages share.

use super::integer::{Integer, width};
use super::logic::Logic;
use crate::error::Result;
use crate::game::builder::Formula;
use crate::syntax::cursor::out_of_range;
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Op};
use indexmap::IndexSet;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(Formula),
    Integer(Integer),
    /// Some names, and the number of one of them. A constant has just its own name.
    Choice(Rc<IndexSet<String>>, Integer),
    Array(Rc<[Value]>),
}

/// A value, and where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Typed<'a> {
    pub value: Value,
    pub span: Span<'a>,
}

impl Value {
    pub fn number(number: i64) -> Value {
        Value::Integer(i128::from(number).into())
    }

    pub fn named(name: &str) -> Value {
        Value::Choice(Rc::new([name.to_owned()].into()), 0.into())
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Value::Bool(_) => "a Boolean",
            Value::Integer(_) => "an integer",
            Value::Choice(..) => "a value of an enumeration",
            Value::Array(_) => "an array",
        }
    }

    /// About how many steps it takes to go over it.
    pub fn weight(&self) -> usize {
        match self {
            Value::Bool(_) => 1,
            Value::Integer(integer) => 1 + width(integer.max - integer.min),
            Value::Choice(names, _) => names.len(),
            Value::Array(elements) => elements.iter().map(Value::weight).sum(),
        }
    }

    pub fn next(&self, logic: &mut Logic) -> Value {
        match self {
            Value::Bool(formula) => Value::Bool(logic.next(*formula)),
            Value::Integer(integer) => Value::Integer(integer.map(|bit| logic.next(bit))),
            Value::Choice(names, code) => {
                Value::Choice(names.clone(), code.map(|bit| logic.next(bit)))
            }
            Value::Array(elements) => {
                Value::Array(elements.iter().map(|e| e.next(logic)).collect())
            }
        }
    }

    /// `None` if the two are not of one type.
    pub fn select(
        test: Formula,
        then: &Value,
        otherwise: &Value,
        logic: &mut Logic,
    ) -> Option<Value> {
        Some(match (then, otherwise) {
            (&Value::Bool(a), &Value::Bool(b)) => Value::Bool(logic.ite(test, a, b)),
            (Value::Integer(a), Value::Integer(b)) => {
                Value::Integer(Integer::select(test, a, b, logic))
            }
            (Value::Choice(names, a), Value::Choice(others, b)) if same_order(names, others) => {
                Value::Choice(others.clone(), Integer::select(test, a, b, logic))
            }
            (Value::Choice(names, a), Value::Choice(others, b)) => {
                let (mut union, mut code) = ((**others).clone(), b.clone());
                for (number, name) in names.iter().enumerate() {
                    let is_it = a.compare(Comparison::Equal, &(number as i128).into(), logic);
                    let place = union.insert_full(name.clone()).0 as i128;
                    code = Integer::select(logic.and(test, is_it), &place.into(), &code, logic);
                }
                Value::Choice(Rc::new(union), code)
            }
            (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
                let pairs = a.iter().zip(b.iter());
                Value::Array(
                    pairs.map(|(a, b)| Value::select(test, a, b, logic)).collect::<Option<_>>()?,
                )
            }
            _ => return None,
        })
    }
}

fn same_order(names: &Rc<IndexSet<String>>, others: &Rc<IndexSet<String>>) -> bool {
    Rc::ptr_eq(names, others) || names.as_slice() == others.as_slice()
}

impl Typed<'_> {
    pub fn boolean(&self) -> Result<Formula> {
        match self.value {
            Value::Bool(formula) => Ok(formula),
            _ => Err(self.span.mistyped(self.value.kind(), "a Boolean")),
        }
    }

    pub fn integer(&self) -> Result<&Integer> {
        match &self.value {
            Value::Integer(integer) => Ok(integer),
            other => Err(self.span.mistyped(other.kind(), "an integer")),
        }
    }

    /// Its place in the order that it shares with another value. Enumerations are in declared order.
    fn rank(&self, other: &Typed) -> Result<Integer> {
        match (&self.value, &other.value) {
            (Value::Choice(names, code), Value::Choice(..)) if names.len() > 1 => Ok(code.clone()),
            (Value::Choice(name, _), Value::Choice(others, _)) if others.len() > 1 => {
                let place = others.get_index_of(&name[0]).map(|place| (place as i128).into());
                place.ok_or_else(|| {
                    self.span.mistyped(
                        "of another enumeration",
                        &format!("a value of {}", other.span.quoted()),
                    )
                })
            }
            _ => self.integer().cloned(),
        }
    }

    pub fn array(&self) -> Result<&[Value]> {
        match &self.value {
            Value::Array(elements) => Ok(elements),
            other => Err(self.span.mistyped(other.kind(), "an array")),
        }
    }

    pub fn constant(&self) -> Result<i64> {
        let constant = self.integer()?.as_constant().map(|constant| constant as i64);
        constant.ok_or_else(|| self.span.mistyped("a variable integer", "a constant"))
    }
}

impl Logic {
    /// Applies a Boolean, arithmetic or comparing operator, or `next`.
    pub fn apply(&mut self, op: Op, operands: &[Typed], span: Span) -> Result<Value> {
        let integer = match (op, operands) {
            (Op::Number(number), []) => return Ok(Value::number(number)),
            (Op::Next, [a]) => return Ok(a.value.next(self)),
            (Op::Compare(comparison), [a, b]) => {
                return self.compare(comparison, a, b).map(Value::Bool);
            }
            (Op::Negate, [a]) => a.integer()?.negate(self),
            (Op::Add, [a, b]) => a.integer()?.add(b.integer()?, self),
            (Op::Subtract, [a, b]) => a.integer()?.subtract(b.integer()?, self),
            (Op::Multiply, [a, b]) => a.integer()?.multiply(b.integer()?, self),
            (Op::Divide | Op::Remainder, [_, b]) if b.integer()?.min <= 0 => {
                let divisor = b.span.quoted();
                return Err(b.span.error(format!("the divisor {divisor} can be zero or negative")));
            }
            (Op::Divide, [a, b]) => a.integer()?.divide(b.integer()?, self),
            (Op::Remainder, [a, b]) => a.integer()?.modulo(b.integer()?, self),
            _ => {
                let operands: Vec<_> =
                    operands.iter().map(Typed::boolean).collect::<Result<_>>()?;
                let unsupported = || span.error(format!("{} is not supported here", span.quoted()));
                let formula = self.connect(op, &operands).or_else(|| self.unbounded(op, &operands));
                return formula.map(Value::Bool).ok_or_else(unsupported);
            }
        };
        if integer.is_in_range() { Ok(Value::Integer(integer)) } else { Err(out_of_range(span)) }
    }

    /// Applies a Boolean connective, if it is one.
    pub fn connect(&mut self, op: Op, operands: &[Formula]) -> Option<Formula> {
        Some(match (op, operands) {
            (Op::Constant(value), []) => value.into(),
            (Op::Not, &[a]) => !a,
            (Op::And, _) => self.all(operands.iter().copied()),
            (Op::Or, _) => self.any(operands.iter().copied()),
            (Op::Xor, &[a, b]) => self.xor(a, b),
            (Op::Iff, &[a, b]) => self.iff(a, b),
            (Op::Implies, &[a, b]) => self.implies(a, b),
            _ => return None,
        })
    }

    pub fn compare(&mut self, comparison: Comparison, a: &Typed, b: &Typed) -> Result<Formula> {
        match comparison {
            Comparison::Equal => self.equal(a, b),
            Comparison::Unequal => self.equal(a, b).map(|equal| !equal),
            _ => Ok(a.rank(b)?.compare(comparison, &b.rank(a)?, self)),
        }
    }

    fn equal(&mut self, a: &Typed, b: &Typed) -> Result<Formula> {
        let mut is =
            |code: &Integer, number: i128| code.compare(Comparison::Equal, &number.into(), self);
        let cases: Vec<_> = match (&a.value, &b.value) {
            (&Value::Bool(a), &Value::Bool(b)) => return Ok(self.iff(a, b)),
            (Value::Integer(a), Value::Integer(b)) => {
                return Ok(a.compare(Comparison::Equal, b, self));
            }
            (Value::Choice(names, a), Value::Choice(others, b)) if same_order(names, others) => {
                return Ok(a.compare(Comparison::Equal, b, self));
            }
            (Value::Choice(names, _), Value::Choice(others, _)) if names.len() > others.len() => {
                return self.equal(b, a);
            }
            // Values of different enumerations are equal if their names are.
            (Value::Choice(names, a), Value::Choice(others, b)) => {
                let places = names.iter().map(|name| others.get_index_of(name));
                let shared = (0..).zip(places).filter_map(|(i, j)| Some((i, j? as i128)));
                shared.map(|(i, j)| (is(a, i), is(b, j))).collect()
            }
            (Value::Choice(names, code), Value::Integer(integer))
            | (Value::Integer(integer), Value::Choice(names, code))
                if names.iter().any(|name| name.parse::<i64>().is_ok()) =>
            {
                let numbers = (0..)
                    .zip(names.iter())
                    .filter_map(|(i, name)| Some((i, name.parse::<i64>().ok()?)));
                numbers.map(|(i, number)| (is(code, i), is(integer, number.into()))).collect()
            }
            (Value::Array(_), _) => return Err(a.span.mistyped("an array", "a single value")),
            (wanted, found) => return Err(b.span.mistyped(found.kind(), wanted.kind())),
        };
        let cases = Vec::from_iter(cases.into_iter().map(|(a, b)| self.and(a, b)));
        Ok(self.any(cases))
    }
}
