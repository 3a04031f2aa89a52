//! Lists the solutions of a formula, by unit propagation and splitting.
//!
//! This is the search of Davis, Logemann and Loveland (1962), on a formula and not on clauses. What
//! is left of the formula has just the solutions that extend the values chosen so far.

use super::residual::residual;
use crate::game::{Node, Op, Term};
use crate::input::descend;
use crate::state::State;
use crate::tuning::EnumerationTuning;
use std::ops::ControlFlow::{self, Break, Continue};

/// Follows a search, and may end it.
pub trait Visitor {
    type Stop;
    fn solution(&mut self, state: &State) -> ControlFlow<Self::Stop>;
    /// The search is about to pass over this many nodes.
    fn work(&mut self, nodes: usize) -> ControlFlow<Self::Stop>;
}

struct Collector {
    states: Vec<State>,
    most: usize,
    work: usize,
}

impl Visitor for Collector {
    type Stop = ();

    fn solution(&mut self, state: &State) -> ControlFlow<()> {
        self.states.push(state.clone());
        if self.states.len() > self.most { Break(()) } else { Continue(()) }
    }

    fn work(&mut self, nodes: usize) -> ControlFlow<()> {
        self.work += nodes;
        if self.work > EnumerationTuning::default().search_work { Break(()) } else { Continue(()) }
    }
}

/// A search over the variables of one side. It keeps its buffers between formulas.
pub struct Search {
    /// False for the variables that are not assigned.
    values: State,
    assigned: Vec<Option<bool>>,
    trail: Vec<usize>,
    spare_buffers: Vec<Vec<Node>>,
}

impl Search {
    pub fn new(width: usize) -> Self {
        let (values, assigned) = (State::zeros(width), vec![None; width]);
        Search { values, assigned, trail: Vec::new(), spare_buffers: Vec::new() }
    }

    /// All solutions of a result of [`residual`], unless they are more than `most` or hard to find.
    pub fn all(&mut self, formula: &[Node], most: usize) -> Option<Vec<State>> {
        let mut found = Collector { states: Vec::new(), most, work: 0 };
        (self.run(formula, &mut found).is_continue()).then_some(found.states)
    }

    /// The least solution if there is any, unless that is hard to find out.
    pub fn least(&mut self, formula: &[Node]) -> Option<Option<State>> {
        let mut found = Collector { states: Vec::new(), most: 0, work: 0 };
        (self.run(formula, &mut found).is_continue() || !found.states.is_empty())
            .then(|| found.states.pop())
    }

    /// Visits each solution of a result of [`residual`] once, the least of them first.
    pub fn run<V: Visitor>(&mut self, formula: &[Node], visitor: &mut V) -> ControlFlow<V::Stop> {
        let term = Term(formula);
        let mark = self.trail.len();
        let flow = match term.root() {
            Node::Const(true) => self.complete(visitor),
            Node::Const(false) => Continue(()),
            _ if self.assign_units(term) => self.simplify_and_run(formula, visitor),
            _ => {
                let variable = term.literals().map(|literal| literal.index).min().unwrap_or(0);
                [false, true].into_iter().try_for_each(|value| {
                    self.undo(mark);
                    self.assign(variable as usize, value);
                    self.simplify_and_run(formula, visitor)
                })
            }
        };
        self.undo(mark);
        flow
    }

    /// Units that contradict each other show when the formula is simplified.
    fn assign_units(&mut self, term: Term) -> bool {
        let mark = self.trail.len();
        let mut assign_if_unit = |conjunct: Term| {
            if let Node::Literal(literal) = conjunct.root() {
                self.assign(literal.index as usize, literal.positive);
            }
        };
        match term.root() {
            Node::Gate { op: Op::And, .. } => term.operands_backwards().for_each(assign_if_unit),
            _ => assign_if_unit(term),
        }
        self.trail.len() > mark
    }

    fn simplify_and_run<V: Visitor>(
        &mut self,
        formula: &[Node],
        visitor: &mut V,
    ) -> ControlFlow<V::Stop> {
        visitor.work(formula.len())?;
        let mut rest = self.spare_buffers.pop().unwrap_or_default();
        residual(formula, |literal| self.assigned[literal.index as usize], &mut rest);
        let flow = descend(|| self.run(&rest, visitor));
        self.spare_buffers.push(rest);
        flow
    }

    /// Visits every way to give values to the unassigned variables.
    fn complete<V: Visitor>(&self, visitor: &mut V) -> ControlFlow<V::Stop> {
        visitor.solution(&self.values)?;
        if self.trail.len() == self.assigned.len() {
            return Continue(());
        }
        let free: Vec<_> =
            (0..self.assigned.len()).filter(|&v| self.assigned[v].is_none()).collect();
        let mut state = self.values.clone();
        while let Some(place) = free.iter().rposition(|&variable| !state.get(variable)) {
            state.set(free[place], true);
            free[place + 1..].iter().for_each(|&variable| state.set(variable, false));
            visitor.work(1)?;
            visitor.solution(&state)?;
        }
        Continue(())
    }

    fn assign(&mut self, variable: usize, value: bool) {
        if self.assigned[variable].is_none() {
            self.assigned[variable] = Some(value);
            self.values.set(variable, value);
            self.trail.push(variable);
        }
    }

    fn undo(&mut self, mark: usize) {
        for variable in self.trail.drain(mark..) {
            self.assigned[variable] = None;
            self.values.set(variable, false);
        }
    }
}
