//! The ways in which a formula can hold, given the moves of its first step.
//!
//! This is the tableau of Gerth, Peled, Vardi and Wolper, *Simple On-the-Fly Automatic Verification
//! of Linear Temporal Logic* (1995). A play satisfies a formula just if it can take a way in each
//! step that meets what the last one left due, and puts off no `U` forever.

use super::Step;
use super::formula::{Formula, Formulas, Node};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Way {
    /// What must hold in the next step.
    pub due: BTreeSet<Formula>,
    /// The `U` formulas that had to hold in this step, and whose goals are yet to come.
    pub put_off: BTreeSet<Formula>,
}

pub(super) struct Tableau<'f> {
    formulas: &'f Formulas,
    known: HashMap<(Formula, Step), Vec<Way>>,
    /// The most ways of one formula. Past that, there is no answer.
    limit: usize,
}

impl<'f> Tableau<'f> {
    pub fn new(formulas: &'f Formulas, limit: usize) -> Self {
        Tableau { formulas, known: HashMap::new(), limit }
    }

    pub fn ways_of_all(&mut self, formulas: &BTreeSet<Formula>, step: Step) -> Option<Vec<Way>> {
        let mut ways = vec![Way::default()];
        for &formula in formulas {
            ways = both(ways, self.ways(formula, step)?);
            (ways.len() <= self.limit).then_some(())?;
        }
        Some(ways)
    }

    fn ways(&mut self, formula: Formula, step: Step) -> Option<Vec<Way>> {
        if let Some(ways) = self.known.get(&(formula, step)) {
            return Some(ways.clone());
        }
        let at_once = |holds: bool| Vec::from_iter(holds.then(Way::default));
        let later = |due| Way { due: BTreeSet::from([due]), put_off: BTreeSet::new() };
        let node = self.formulas.node(formula);
        let mut of = |operand| self.ways(operand, step);
        let ways = match (node, formula.is_negated) {
            (Node::True, is_negated) => at_once(!is_negated),
            (Node::Signal(player, bit), is_negated) => {
                at_once((step[player as usize] >> bit & 1 == 1) != is_negated)
            }
            (Node::And(a, b), false) => both(of(a)?, of(b)?),
            (Node::And(a, b), true) => either(of(!a)?, of(!b)?),
            (Node::Next(a), false) => vec![later(a)],
            (Node::Next(a), true) => vec![later(!a)],
            (Node::Until(a, b), false) => {
                let waiting = Way { put_off: BTreeSet::from([formula]), ..later(formula) };
                either(of(b)?, both(of(a)?, vec![waiting]))
            }
            (Node::Until(a, b), true) => both(of(!b)?, either(of(!a)?, vec![later(formula)])),
        };
        self.known.insert((formula, step), ways.clone());
        (ways.len() <= self.limit).then_some(ways)
    }
}

fn either(some: Vec<Way>, others: Vec<Way>) -> Vec<Way> {
    least(some.into_iter().chain(others))
}

fn both(some: Vec<Way>, others: Vec<Way>) -> Vec<Way> {
    let join = |a: &Way, b: &Way| Way { due: &a.due | &b.due, put_off: &a.put_off | &b.put_off };
    least(some.iter().flat_map(|a| others.iter().map(move |b| join(a, b))))
}

/// Drops each way that asks for more than another, or for a formula and its negation.
fn least(ways: impl Iterator<Item = Way>) -> Vec<Way> {
    let is_within = |a: &Way, b: &Way| a.due.is_subset(&b.due) && a.put_off.is_subset(&b.put_off);
    let mut kept = Vec::<Way>::new();
    for way in ways.filter(|way| way.due.iter().all(|&due| !way.due.contains(&!due))) {
        if !kept.iter().any(|other| is_within(other, &way)) {
            kept.retain(|other| !is_within(&way, other));
            kept.push(way);
        }
    }
    kept
}
