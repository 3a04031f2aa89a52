//! Formulas and terms, which a program builds from variables and values.

use super::value::Value;
use std::sync::Arc;

/// A formula, or an integer, a value of an enumeration or an array. It is cheap to clone, and prints
/// as in Spectra. Types are checked when the game is [built](crate::SpecBuilder::build).
///
/// It has the operators `!`, `&`, `|`, `^`, `+`, `-`, `*`, `/` and `%`, also on references. Wherever
/// an operand is asked for, a `bool`, an integer or the name of a value will do. Arithmetic is exact,
/// `/` rounds towards zero, and `%` is never negative.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    form: Form,
    /// The number of nodes if all that is shared is written out.
    size: usize,
    is_temporal: bool,
}

pub(crate) enum Form {
    Constant(Value),
    /// A variable or a definition.
    Named(String),
    Apply(Op, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Index,
    Next,
    Previous,
    Once,
    Historically,
    Since,
    Always,
    Eventually,
    Until,
    WeakUntil,
    Release,
}

macro_rules! unary {
    ($($(#[$doc:meta])* $name:ident => $op:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self) -> Expr {
            Expr::apply(Op::$op, vec![self.clone()])
        }
    )*};
}

macro_rules! binary {
    ($($(#[$doc:meta])* $name:ident => $op:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self, other: impl Into<Expr>) -> Expr {
            Expr::apply(Op::$op, vec![self.clone(), other.into()])
        }
    )*};
}

impl Expr {
    binary! {
        /// The two are equal.
        eq => Equal;
        /// The two differ.
        ne => Unequal;
        /// This is less than the other. The values of an enumeration are in the order of its type.
        lt => Less;
        /// This is at most the other.
        le => AtMost;
        /// This is greater than the other.
        gt => Greater;
        /// This is at least the other.
        ge => AtLeast;
        /// If this holds, so does the other.
        implies => Implies;
        /// Both hold, or neither.
        iff => Iff;
        /// The other has held, and this has in each step after that.
        since => Since;
        /// The other will hold, and this does in each step before that.
        until => Until;
        /// The same, or this holds forever.
        weak_until => WeakUntil;
        /// The other holds up to and including the first step in which this does, or forever.
        release => Release;
    }

    unary! {
        /// Its value in the next step.
        next => Next;
        /// It held in the step before. In the first step, this is false.
        previous => Previous;
        /// It holds now, or has held.
        once => Once;
        /// It holds now, and has always held.
        historically => Historically;
        /// It holds in this step and in all later ones.
        always => Always;
        /// It holds in this step or in a later one.
        eventually => Eventually;
    }

    /// It holds again and again: `GF`.
    #[must_use]
    pub fn infinitely_often(&self) -> Expr {
        self.eventually().always()
    }

    /// From some step on, it always holds: `FG`.
    #[must_use]
    pub fn eventually_always(&self) -> Expr {
        self.always().eventually()
    }

    /// An element of an array, counted from 0. The index may depend on variables.
    #[must_use]
    pub fn at(&self, index: impl Into<Expr>) -> Expr {
        let index = index.into();
        match (self.operand_of(Op::Next), index.form()) {
            (Some(array), Form::Constant(_)) => {
                Expr::apply(Op::Index, vec![array.clone(), index]).next()
            }
            _ => Expr::apply(Op::Index, vec![self.clone(), index]),
        }
    }

    /// It equals one of these.
    #[must_use]
    pub fn is_in(&self, values: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        Expr::any(values.into_iter().map(|value| self.eq(value)))
    }

    /// All of these hold. That is true of none.
    pub fn all(formulas: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        Expr::fold(Op::And, true.into(), formulas)
    }

    /// At least one of these holds.
    pub fn any(formulas: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        Expr::fold(Op::Or, false.into(), formulas)
    }

    /// The sum of these integers.
    pub fn sum(terms: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        Expr::fold(Op::Add, 0.into(), terms)
    }

    /// No two of these hold.
    pub fn at_most_one(formulas: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        let mut conditions = Vec::new();
        exclude_halves(&Vec::from_iter(formulas.into_iter().map(Into::into)), &mut conditions);
        Expr::all(conditions)
    }

    /// One of these holds, and no other.
    pub fn exactly_one(formulas: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        let formulas = Vec::from_iter(formulas.into_iter().map(Into::into));
        Expr::all([Expr::any(&formulas), Expr::at_most_one(&formulas)])
    }

    fn fold(op: Op, neutral: Expr, operands: impl IntoIterator<Item: Into<Expr>>) -> Expr {
        let mut operands = Vec::from_iter(operands.into_iter().map(Into::into));
        if operands.len() < 2 {
            operands.pop().unwrap_or(neutral)
        } else {
            Expr::apply(op, operands)
        }
    }

    pub(crate) fn named(name: &str) -> Expr {
        Expr(Arc::new(Node { form: Form::Named(name.to_owned()), size: 1, is_temporal: false }))
    }

    pub(super) fn apply(op: Op, operands: Vec<Expr>) -> Expr {
        let size = operands.iter().map(Expr::size).fold(1, usize::saturating_add);
        let is_temporal = operands.iter().any(Expr::is_temporal)
            || matches!(op, Op::Always | Op::Eventually | Op::Until | Op::WeakUntil | Op::Release);
        Expr(Arc::new(Node { form: Form::Apply(op, operands), size, is_temporal }))
    }

    pub(crate) fn form(&self) -> &Form {
        &self.0.form
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size
    }

    /// Whether it looks ahead without a bound.
    pub(crate) fn is_temporal(&self) -> bool {
        self.0.is_temporal
    }

    /// The first operand, if this is its outermost operator.
    pub(crate) fn operand_of(&self, wanted: Op) -> Option<&Expr> {
        match self.form() {
            Form::Apply(op, operands) if *op == wanted => operands.first(),
            _ => None,
        }
    }

    /// Its operands from left to right, and theirs, for as long as `opens` accepts their operators.
    pub(crate) fn parts(&self, opens: impl Fn(Op) -> bool) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let expr = pending.pop()?;
                match expr.form() {
                    Form::Apply(op, operands) if opens(*op) => {
                        pending.extend(operands.iter().rev())
                    }
                    _ => return Some(expr),
                }
            }
        })
    }
}

/// Says that at most one holds in n log n nodes, where all pairs would take n².
fn exclude_halves(formulas: &[Expr], conditions: &mut Vec<Expr>) {
    if formulas.len() > 1 {
        let halves = <[_; 2]>::from(formulas.split_at(formulas.len() / 2));
        conditions.push(Expr::apply(Op::Not, vec![Expr::all(halves.map(Expr::any))]));
        halves.into_iter().for_each(|half| exclude_halves(half, conditions));
    }
}

impl<T: Into<Value>> From<T> for Expr {
    fn from(value: T) -> Expr {
        Expr(Arc::new(Node { form: Form::Constant(value.into()), size: 1, is_temporal: false }))
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Expr {
        expr.clone()
    }
}

/// A formula that grew in a loop is as deep as it is long, so it is not dropped by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let Form::Apply(_, pending) = &mut self.form else { return };
        while let Some(Expr(operand)) = pending.pop() {
            if let Some(Node { form: Form::Apply(_, operands), .. }) = &mut Arc::into_inner(operand)
            {
                pending.append(operands);
            }
        }
    }
}
