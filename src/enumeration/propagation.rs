//! Lists the successors of wide states, by unit propagation on watched clauses.
//!
//! [`Search`](crate::sat::Search) reads all that is left of a formula at each choice. With a variable for
//! each of n places, "exactly one" has n² nodes, of which a choice here touches n.
//!
//! Watching is from Moskewicz et al., *Chaff: Engineering an Efficient SAT Solver* (2001). After
//! propagation, a clause that is not yet true watches two literals that are not false.

use super::clauses::{Clauses, Lit};
use crate::game::{Rule, SideSpec};
use crate::input::descend;
use crate::job::Job;
use crate::sat::Visitor;
use crate::state::State;
use std::ops::ControlFlow::{self, Continue};

/// A table of moves is better split into cases, since each state here looks at every long clause.
pub(super) fn suits(side: &SideSpec, job: &Job) -> bool {
    let (width, tuning) = (side.variables.len(), &job.tuning.engine);
    let nodes: usize = side.safety.iter().map(|rule| rule.nodes.len()).sum();
    width >= tuning.wide_side && nodes <= tuning.wide_nodes_per_pair * width * width
}

pub(super) struct Propagator {
    clauses: Clauses,
    /// For each literal, the longer clauses that have it in one of their first two places.
    watchers: Vec<Vec<u32>>,
    is_true: Vec<bool>,
    trail: Vec<Lit>,
    /// False for the variables that are not assigned.
    next: State,
    /// For each choice so far, the longer clauses that were not satisfied before it.
    open: Vec<u32>,
    work: usize,
}

impl Propagator {
    /// The initial states that break no rule on the current state.
    pub fn of_starts(side: &SideSpec) -> Self {
        let invariants = side.safety.iter().filter(|rule| !rule.term().mentions_next());
        Propagator::new(side, side.initial.iter().chain(invariants))
    }

    /// The moves from such a state to another.
    pub fn of_moves(side: &SideSpec) -> Self {
        Propagator::new(side, side.safety.iter())
    }

    fn new<'a>(side: &SideSpec, rules: impl Iterator<Item = &'a Rule>) -> Self {
        let mut clauses = Clauses::new(side.variables.len());
        rules.for_each(|rule| clauses.require(rule.term(), !rule.term().mentions_next()));
        let mut watchers = vec![Vec::new(); clauses.implied.len()];
        for (number, clause) in (0..).zip(&clauses.longer) {
            clause[..2].iter().for_each(|&literal| watchers[literal as usize].push(number));
        }
        let (is_true, next) = (vec![false; watchers.len()], State::zeros(clauses.width));
        let open = (0..clauses.longer.len() as u32).collect();
        Propagator { clauses, watchers, is_true, trail: Vec::new(), next, open, work: 0 }
    }

    /// Visits each next state that the clauses allow after `current`, once.
    pub fn run<V: Visitor>(&mut self, current: &State, visitor: &mut V) -> ControlFlow<V::Stop> {
        let first = self.clauses.width as Lit;
        (first..).zip(current.iter()).for_each(|(v, value)| _ = self.assign(2 * v + !value as Lit));
        let holds = (0..self.clauses.units.len()).all(|unit| self.assign(self.clauses.units[unit]));
        let flow = if holds { self.search(0, 0, visitor) } else { Continue(()) };
        self.undo(0);
        flow
    }

    /// The trail is new from `fresh` on, and the last choice's open clauses from `open` on.
    fn search<V: Visitor>(
        &mut self,
        fresh: usize,
        open: usize,
        visitor: &mut V,
    ) -> ControlFlow<V::Stop> {
        let holds = self.propagate(fresh);
        visitor.work(std::mem::take(&mut self.work))?;
        if !holds {
            return Continue(());
        }
        let Some(any) = self.first_unassigned() else { return visitor.solution(&self.next) };
        let (mark, still_open) = (self.trail.len(), self.open.len());
        let shortest = self.keep_open(open);
        let choice = shortest.and_then(|clause| self.choice_in(clause)).unwrap_or(any);
        let flow = [choice, choice ^ 1].into_iter().try_for_each(|literal| {
            self.assign(literal);
            let flow = descend(|| self.search(mark, still_open, visitor));
            self.undo(mark);
            flow
        });
        self.open.truncate(still_open);
        flow
    }

    /// Appends the clauses from `open` on that are still open. Gives the one with fewest ways left.
    fn keep_open(&mut self, open: usize) -> Option<u32> {
        let mut shortest = None;
        for place in open..self.open.len() {
            let number = self.open[place];
            let clause = &self.clauses.longer[number as usize];
            let satisfied = clause.iter().position(|&literal| self.is_true[literal as usize]);
            self.work += satisfied.map_or(clause.len(), |place| place + 1);
            if satisfied.is_none() {
                let ways = clause.iter().filter(|&&literal| self.is_unassigned(literal)).count();
                shortest = Some(shortest.unwrap_or((ways, number)).min((ways, number)));
                self.open.push(number);
            }
        }
        shortest.map(|(_, number)| number)
    }

    /// A literal of the next state that works towards satisfying a clause. Choosing a gate instead
    /// could find a state twice. In a cube that names one place, that place is the best choice.
    fn choice_in(&self, clause: u32) -> Option<Lit> {
        let is_choice = |&literal: &Lit| {
            (literal as usize) < 2 * self.clauses.width && self.is_unassigned(literal)
        };
        let ways = self.clauses.longer[clause as usize].iter().copied();
        ways.filter(|&way| self.is_unassigned(way)).find_map(|way| {
            let implied = self.clauses.implied[way as usize].iter().copied().filter(is_choice);
            Some(way).filter(is_choice).or_else(|| implied.min_by_key(|literal| literal & 1))
        })
    }

    fn first_unassigned(&self) -> Option<Lit> {
        (0..self.clauses.width as Lit).map(|v| 2 * v).find(|&literal| self.is_unassigned(literal))
    }

    /// Draws the consequences of the trail from `fresh` on. Says whether they are consistent.
    fn propagate(&mut self, mut fresh: usize) -> bool {
        while let Some(&literal) = self.trail.get(fresh) {
            fresh += 1;
            let implied = std::mem::take(&mut self.clauses.implied[literal as usize]);
            let holds = implied.iter().all(|&then| self.assign(then));
            self.work += 1 + implied.len();
            self.clauses.implied[literal as usize] = implied;
            if !(holds && self.rewatch(literal ^ 1)) {
                return false;
            }
        }
        true
    }

    /// Moves the watches away from a false literal, or else makes the other watched literal true.
    fn rewatch(&mut self, lost: Lit) -> bool {
        let (mut watchers, mut holds) = (std::mem::take(&mut self.watchers[lost as usize]), true);
        watchers.retain(|&number| {
            let clause = &mut self.clauses.longer[number as usize];
            if clause[0] == lost {
                clause.swap(0, 1);
            }
            let other = clause[0];
            self.work += 1;
            if !holds || self.is_true[other as usize] {
                return true;
            }
            let spare = (2..clause.len()).find(|&at| !self.is_true[clause[at] as usize ^ 1]);
            self.work += spare.unwrap_or(clause.len());
            match spare {
                Some(spare) => {
                    clause.swap(1, spare);
                    self.watchers[clause[1] as usize].push(number);
                }
                None => holds = self.assign(other),
            }
            spare.is_none()
        });
        self.watchers[lost as usize] = watchers;
        holds
    }

    fn is_unassigned(&self, literal: Lit) -> bool {
        !self.is_true[literal as usize] && !self.is_true[literal as usize ^ 1]
    }

    /// Says whether the literal is true now.
    #[inline]
    fn assign(&mut self, literal: Lit) -> bool {
        if self.is_unassigned(literal) {
            self.set(literal, true);
            self.trail.push(literal);
        }
        self.is_true[literal as usize]
    }

    fn undo(&mut self, mark: usize) {
        (mark..self.trail.len()).for_each(|place| self.set(self.trail[place], false));
        self.trail.truncate(mark);
    }

    #[inline]
    fn set(&mut self, literal: Lit, holds: bool) {
        self.is_true[literal as usize] = holds;
        if literal & 1 == 0 && (literal as usize) < 2 * self.clauses.width {
            self.next.set(literal as usize / 2, holds);
        }
    }
}
