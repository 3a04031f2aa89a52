//! The expressions of all languages, in one form.

use super::span::Span;
use smallvec::SmallVec;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Name,
    Number(i64),
    Constant(bool),
    Not,
    /// Of any number of operands.
    And,
    /// The same.
    Or,
    Xor,
    Implies,
    Iff,
    Compare(Comparison),
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The low bits of the second operand, replaced with those of the first.
    Overwrite,
    Next,
    Always,
    Eventually,
    Until,
    WeakUntil,
    Release,
    /// A release that must come.
    StrongRelease,
    InfinitelyOften,
    FinallyAlways,
    Previous,
    Once,
    Historically,
    Since,
    Triggered,
    /// An array and an index.
    Index,
    /// A name and its arguments.
    Call,
    /// An operator over the elements of an array or a set.
    Fold(Fold),
    /// An operator over the values of its last operand. The others are [`Op::Member`] or a chain of
    /// comparisons, and each binds a name.
    Big(Fold),
    Member,
    /// Elements in braces.
    List,
    /// The first and the last element, perhaps with the second between them.
    Range,
    Union,
    Intersection,
    Difference,
    /// Of regular expressions: of two, or of none.
    Sequence,
    /// A regular expression, the least count, and perhaps the greatest.
    Repeat,
    Width,
    /// `guard : value`, or `first : last`.
    Colon,
    /// A formula and a pattern.
    Matches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    All,
    Any,
    Sum,
    Product,
    Min,
    Max,
    Count,
    Union,
    Intersection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Comparison::Equal => ordering.is_eq(),
            Comparison::Unequal => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::AtMost => ordering.is_le(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::AtLeast => ordering.is_ge(),
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::Unequal)
    }
}

/// An expression's place in its [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(u32);

#[derive(Debug)]
pub(crate) struct Expr<'a> {
    pub op: Op,
    /// The name, the number or the operator.
    pub token: Span<'a>,
    /// All of it, with its parentheses.
    pub span: Span<'a>,
    pub operands: SmallVec<[Id; 4]>,
}

/// Expressions are stored flat, so that no depth of nesting can overflow the stack as they drop.
#[derive(Debug, Default)]
pub(crate) struct Tree<'a>(Vec<Expr<'a>>);

impl<'a> Tree<'a> {
    pub fn add(&mut self, op: Op, token: Span<'a>, span: Span<'a>, operands: &[Id]) -> Id {
        self.0.push(Expr { op, token, span, operands: operands.into() });
        Id(self.0.len() as u32 - 1)
    }

    /// Operands come first.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.0.len() as u32).map(Id)
    }

    /// The parts of an expression that its outermost conjunctions join, in order.
    pub fn conjuncts(&self, root: Id) -> Vec<Id> {
        let (mut pending, mut conjuncts) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            match self[id].op {
                Op::And => pending.extend(self[id].operands.iter().rev()),
                _ => conjuncts.push(id),
            }
        }
        conjuncts
    }
}

impl<'a> std::ops::Index<Id> for Tree<'a> {
    type Output = Expr<'a>;

    fn index(&self, id: Id) -> &Expr<'a> {
        &self.0[id.0 as usize]
    }
}

impl std::ops::IndexMut<Id> for Tree<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        &mut self.0[id.0 as usize]
    }
}
