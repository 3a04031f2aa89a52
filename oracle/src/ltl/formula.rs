//! Formulas of LTL. Each operator is defined by `and`, `not`, `next` and `until`.

use crate::Player;
use indexmap::IndexSet;

/// A formula among its [`Formulas`]. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula {
    node: usize,
    pub(super) is_negated: bool,
}

impl std::ops::Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula { is_negated: !self.is_negated, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    True,
    Signal(Player, usize),
    And(Formula, Formula),
    Next(Formula),
    Until(Formula, Formula),
}

/// Builds formulas. It shares equal ones, and simplifies nothing.
#[derive(Clone, Debug, Default)]
pub struct Formulas(IndexSet<Node>);

impl Formulas {
    /// `true` or `false`.
    pub fn constant(&mut self, value: bool) -> Formula {
        Formula { is_negated: !value, ..self.add(Node::True) }
    }

    /// That a bit of a player's move is set.
    pub fn signal(&mut self, player: Player, bit: usize) -> Formula {
        self.add(Node::Signal(player, bit))
    }

    /// `a & b`
    pub fn and(&mut self, a: Formula, b: Formula) -> Formula {
        self.add(Node::And(a, b))
    }

    /// `a | b`
    pub fn or(&mut self, a: Formula, b: Formula) -> Formula {
        !self.and(!a, !b)
    }

    /// `a <-> b`
    pub fn iff(&mut self, a: Formula, b: Formula) -> Formula {
        let (both, neither) = (self.and(a, b), self.and(!a, !b));
        self.or(both, neither)
    }

    /// `X a`
    pub fn next(&mut self, a: Formula) -> Formula {
        self.add(Node::Next(a))
    }

    /// `a U b`
    pub fn until(&mut self, a: Formula, b: Formula) -> Formula {
        self.add(Node::Until(a, b))
    }

    /// `F a`
    pub fn eventually(&mut self, a: Formula) -> Formula {
        let anything = self.constant(true);
        self.until(anything, a)
    }

    /// `a W b`
    pub fn weak_until(&mut self, a: Formula, b: Formula) -> Formula {
        let (ends, lasts) = (self.until(a, b), !self.eventually(!a));
        self.or(ends, lasts)
    }

    /// Its root, without the negation.
    pub(super) fn node(&self, formula: Formula) -> Node {
        self.0[formula.node]
    }

    fn add(&mut self, node: Node) -> Formula {
        Formula { node: self.0.insert_full(node).0, is_negated: false }
    }
}
