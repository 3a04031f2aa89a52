//! Brings a goal down to few atoms. A past formula that settles needs none of its own, since it
//! can join any other.

use super::Monitors;
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Shape};

impl Monitors<'_> {
    /// The same goal, as a formula that settles or as a combination of `Recurs` atoms alone.
    pub(super) fn simplify(&mut self, goal: Formula) -> Formula {
        let plain = goal.plain();
        let simple = match self.simplified.get(&plain) {
            Some(&simple) => simple,
            None => descend(|| self.simplify_root(plain)),
        };
        self.simplified.insert(plain, simple);
        simple.negated_if(goal.is_negated())
    }

    fn simplify_root(&mut self, goal: Formula) -> Formula {
        match self.logic.shape(goal) {
            _ if self.logic.is_bounded(goal) => goal,
            Shape::And(..) => self.simplify_conjunction(goal),
            Shape::Xor(a, b) => {
                let [a, b] = [a, b].map(|side| self.simplify(side));
                let [a, b] = [a, b].map(|side| self.as_condition(side));
                self.logic.xor(a, b)
            }
            _ => goal,
        }
    }

    fn simplify_conjunction(&mut self, goal: Formula) -> Formula {
        let (mut settled, mut forbidden, mut rest) = (Formula::TRUE, Formula::FALSE, Vec::new());
        for conjunct in self.logic.conjuncts(goal) {
            let conjunct = self.simplify(conjunct);
            for conjunct in self.logic.conjuncts(conjunct) {
                match self.logic.as_atom(!conjunct) {
                    _ if self.logic.is_bounded(conjunct) => {
                        settled = self.logic.and(settled, conjunct)
                    }
                    Some(Atom::Recurs(event)) => forbidden = self.logic.or(forbidden, event),
                    _ => rest.push(conjunct),
                }
            }
        }
        if forbidden != Formula::FALSE {
            rest.push(!self.recurs(forbidden));
        }
        match rest.last_mut() {
            Some(last) => *last = self.restricted(*last, settled),
            None => return settled,
        }
        self.logic.all(rest)
    }

    /// `goal && settled`, with no more atoms than the goal has.
    fn restricted(&mut self, goal: Formula, settled: Formula) -> Formula {
        match (self.logic.shape(goal), goal.is_negated()) {
            _ if settled.plain() == Formula::FALSE => self.logic.and(goal, settled),
            (Shape::Atom(Atom::Recurs(event)), false) => {
                let event = self.logic.and(event, settled);
                self.recurs(event)
            }
            (Shape::Atom(Atom::Recurs(event)), true) => {
                let event = self.logic.or(event, !settled);
                !self.recurs(event)
            }
            (Shape::And(a, b), false) => {
                let b = descend(|| self.restricted(b, settled));
                self.logic.and(a, b)
            }
            (Shape::And(..), true) if self.spend(1).is_ok() => {
                let ways = self.disjuncts(goal).into_iter();
                let ways =
                    Vec::from_iter(ways.map(|way| descend(|| self.restricted(way, settled))));
                self.logic.any(ways)
            }
            _ => {
                let settled = self.recurs(settled);
                self.logic.and(goal, settled)
            }
        }
    }

    /// A simplified goal as a combination of `Recurs` atoms.
    pub fn as_condition(&mut self, goal: Formula) -> Formula {
        if self.logic.is_bounded(goal) { self.recurs(goal) } else { goal }
    }

    /// Whether a simplified goal plainly stays false once it is false, so that it is a check.
    pub(super) fn falls(&mut self, goal: Formula) -> bool {
        let (mut pending, mut seen) = (vec![goal], rustc_hash::FxHashSet::default());
        while let Some(part) = pending.pop() {
            match self.logic.shape(part) {
                _ if !seen.insert(part) || self.logic.rises(!part) => {}
                Shape::And(a, b) => pending.extend([a, b].map(|x| x.negated_if(part.is_negated()))),
                _ => return false,
            }
        }
        true
    }
}
