//! Splits a formula into what it asks of this step and what it leaves for the next.
//!
//! It uses the expansion laws of LTL, such as `a U b = b | (a & X (a U b))`, so a formula and its
//! unfolding hold on the same words.

use super::{Attempt, Monitors, TooLarge};
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Shape};
use itertools::Itertools;
use std::collections::BTreeMap;

/// A disjunction, sorted. The empty one is false.
pub(super) type Clause = Vec<Formula>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub target: Clause,
    /// The weak operators, such as `G`, that go on along this edge. They may do so forever.
    pub lasting: Vec<Formula>,
}

/// Whenever an edge's bounded guard holds, its target is due in the next step.
pub(super) type Edges = BTreeMap<Edge, Formula>;

impl Monitors<'_> {
    pub(super) fn unfold(&mut self, formula: Formula) -> Attempt<Edges> {
        if self.logic.is_bounded(formula) {
            return Ok(Edges::from_iter(
                (formula != Formula::TRUE).then(|| (Edge::default(), !formula)),
            ));
        }
        let edges = match self.unfoldings.get(&formula) {
            Some(edges) => edges.clone(),
            None => {
                let edges = descend(|| self.unfold_root(formula))?;
                self.unfoldings.entry(formula).or_insert(edges).clone()
            }
        };
        self.spend(edges.len()).map(|()| edges)
    }

    fn unfold_root(&mut self, formula: Formula) -> Attempt<Edges> {
        let later = |target, lasting| Edges::from([(Edge { target, lasting }, Formula::TRUE)]);
        match (self.logic.shape(formula), formula.is_negated()) {
            _ if self.logic.facts(formula).is_limit => Ok(later(vec![formula], Vec::new())),
            (Shape::And(..), false) => self.unfold_all(self.logic.conjuncts(formula), Edges::new()),
            (Shape::And(..), true) => {
                let (guard, others) = self.guarded(formula);
                self.unfold_any([guard].into_iter().chain(others))
            }
            (Shape::Xor(a, b), negated) => {
                let b = b.negated_if(negated);
                let halves = vec![self.logic.or(a, b), self.logic.or(!a, !b)];
                self.unfold_all(halves, Edges::new())
            }
            (Shape::Atom(Atom::Next(inner)), negated) => {
                let conjuncts = self.logic.conjuncts(inner.negated_if(negated)).into_iter();
                Ok(conjuncts.flat_map(|c| later(self.disjuncts(c), Vec::new())).collect())
            }
            (Shape::Atom(Atom::Until(stay, goal)), false) => {
                let goes_on = self.unfold_all(vec![stay], later(vec![formula], Vec::new()))?;
                let ends = self.unfold(goal)?;
                self.either(&ends, &goes_on)
            }
            (Shape::Atom(Atom::Until(stay, goal)), true) => {
                let ends = self.unfold(!stay)?;
                let edges = self.either(&ends, &later(vec![formula], vec![formula]))?;
                self.unfold_all(vec![!goal], edges)
            }
            _ => Err(TooLarge(None)),
        }
    }

    fn unfold_all(&mut self, conjuncts: Vec<Formula>, mut edges: Edges) -> Attempt<Edges> {
        for conjunct in conjuncts {
            for (edge, guard) in self.unfold(conjunct)? {
                self.add_edge(&mut edges, edge, guard);
            }
        }
        Ok(edges)
    }

    pub(super) fn unfold_any(
        &mut self,
        disjuncts: impl Iterator<Item = Formula>,
    ) -> Attempt<Edges> {
        let mut edges = self.unfold(Formula::FALSE)?;
        for disjunct in disjuncts {
            let more = self.unfold(disjunct)?;
            edges = self.either(&edges, &more)?;
        }
        Ok(edges)
    }

    fn either(&mut self, left: &Edges, right: &Edges) -> Attempt<Edges> {
        if left.len().min(right.len()) > 1
            && left.len() * right.len() > self.tuning.ltl.tableau_edges
        {
            return Err(TooLarge(None));
        }
        let union = |a: &[Formula], b: &[Formula]| a.iter().merge(b).dedup().copied().collect_vec();
        let mut edges = Edges::new();
        for ((a, &a_guard), (b, &b_guard)) in left.iter().cartesian_product(right) {
            let (target, lasting) = (union(&a.target, &b.target), union(&a.lasting, &b.lasting));
            self.spend(1 + target.len())?;
            let guard = self.both(a_guard, b_guard);
            if guard != Formula::FALSE && !target.iter().tuple_windows().any(|(&a, &b)| a == !b) {
                let target = self.without_subsumed(target);
                self.add_edge(&mut edges, Edge { target, lasting }, guard);
            }
        }
        Ok(edges)
    }

    /// A conjunction that sees a conjunct clash with the other side.
    fn both(&mut self, a: Formula, b: Formula) -> Formula {
        let denies = |a: Formula, b: Formula| {
            !a.is_negated() && matches!(self.logic.shape(a), Shape::And(x, y) if x == !b || y == !b)
        };
        if denies(a, b) || denies(b, a) { Formula::FALSE } else { self.logic.and(a, b) }
    }

    fn add_edge(&mut self, edges: &mut Edges, edge: Edge, guard: Formula) {
        let known = edges.entry(edge).or_insert(Formula::FALSE);
        *known = self.logic.or(*known, guard);
    }

    /// Drops `b` beside `a U b` or `a W b`, whose unfolding holds that of `b` anyway. A limit
    /// formula stays, since only its place in the clause says that it would do.
    fn without_subsumed(&mut self, mut clause: Clause) -> Clause {
        if clause.len() > 1 {
            let ends = |&formula: &Formula| match self.logic.shape(formula) {
                Shape::Atom(Atom::Until(_, goal)) if !formula.is_negated() => self.disjuncts(goal),
                Shape::Atom(Atom::Until(stay, goal)) => {
                    let (mut ends, holds) = (self.disjuncts(!stay), self.disjuncts(!goal));
                    ends.retain(|end| holds.binary_search(end).is_ok());
                    ends
                }
                _ => Vec::new(),
            };
            let subsumed = Vec::from_iter(clause.iter().flat_map(ends).sorted());
            clause.retain(|formula| {
                subsumed.binary_search(formula).is_err() || self.logic.facts(*formula).is_limit
            });
        }
        clause
    }
}
