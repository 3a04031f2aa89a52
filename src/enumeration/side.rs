//! Lists the reachable states and the moves of one side.

use super::propagation::{self, Propagator};
use super::{DeadEnds, Size};
use crate::error::{Error, Result};
use crate::game::{Literal, Node, Op, Rule, SideSpec, Term};
use crate::job::Job;
use crate::sat::{Cases, Search, Visitor, conjunction, residual};
use crate::state::State;
use bitvec::vec::BitVec;
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::{Graph, Side};
use std::ops::ControlFlow::{self, Break, Continue};

/// Hears the size so far and the work since the last report, and may refuse to go on.
pub(super) type Report<'a> = &'a dyn Fn(Size, usize) -> Result<()>;

/// The states in ascending order, and the side that numbers them so.
pub(super) fn list_side(
    (spec, goals): (&SideSpec, &[Rule]),
    dead_ends: DeadEnds,
    report: Report,
    job: &Job,
) -> Result<(Vec<State>, Side)> {
    let mut rows = Rows {
        states: IndexSet::default(),
        targets: Vec::new(),
        ends: vec![0],
        least_only: false,
        unreported: 0,
        report_every: job.tuning.enumeration.report_every,
        report,
    };
    if dead_ends == DeadEnds::Skipped && propagation::suits(spec, job) {
        rows.propagate(spec)?;
        return Ok(rows.into_sorted_side(spec, goals));
    }
    // A state that breaks a rule on the current state alone is a dead end.
    let is_lookahead = |rule: &&Rule| dead_ends != DeadEnds::All && !rule.term().mentions_next();
    let mut lookahead = conjunction(spec.safety.iter().filter(is_lookahead));
    for node in &mut lookahead {
        if let Node::Literal(literal) = node {
            literal.next = true;
        }
    }
    let mut search = Search::new(spec.variables.len());
    let (mut moves, mut live_moves) = (Vec::new(), Vec::new());
    let mut add_row = |rows: &mut Rows, formula: &[Node], from: Option<&State>| {
        rows.unreported += formula.len();
        let known = |l: Literal| from.filter(|_| !l.next).map(|state| state.get(l.index as usize));
        residual(formula, known, &mut moves);
        if dead_ends == DeadEnds::Least {
            rows.run(&mut search, &moves, true)?;
        }
        if Term(&lookahead).operands_backwards().nth(1).is_some() {
            moves.extend(&lookahead);
            moves.push(Node::gate_over(Op::And, &moves, 0));
            residual(&moves, |_| None, &mut live_moves);
            std::mem::swap(&mut moves, &mut live_moves);
        }
        rows.run(&mut search, &moves, false)?;
        rows.ends.push(rows.targets.len());
        Ok::<(), Error>(())
    };
    add_row(&mut rows, &conjunction(&spec.initial), None)?;
    let mut safety = Cases::new(conjunction(&spec.safety), job);
    while let Some(state) = rows.states.get_index(rows.ends.len() - 2).cloned() {
        add_row(&mut rows, safety.for_state(&state), Some(&state))?;
    }
    report(rows.size(), rows.unreported)?;
    Ok(rows.into_sorted_side(spec, goals))
}

/// Row 0 holds the initial states, and row `n + 1` the successors of the state found as number `n`.
struct Rows<'a> {
    states: IndexSet<State, FxBuildHasher>,
    targets: Vec<u32>,
    ends: Vec<usize>,
    least_only: bool,
    unreported: usize,
    report_every: usize,
    report: Report<'a>,
}

impl Rows<'_> {
    fn run(&mut self, search: &mut Search, formula: &[Node], least_only: bool) -> Result<()> {
        self.least_only = least_only;
        let mut run = || {
            self.work(1)?;
            search.run(formula, self)
        };
        run().break_value().flatten().map_or(Ok(()), Err)
    }

    /// Fills all rows, with no state that breaks a rule on the current state.
    fn propagate(&mut self, spec: &SideSpec) -> Result<()> {
        let add_row = |rows: &mut Rows, successors: &mut Propagator, from: &State| {
            let stop = successors.run(from, rows).break_value().flatten();
            rows.ends.push(rows.targets.len());
            stop.map_or(Ok(()), Err)
        };
        add_row(self, &mut Propagator::of_starts(spec), &State::default())?;
        let mut moves = Propagator::of_moves(spec);
        while let Some(state) = self.states.get_index(self.ends.len() - 2).cloned() {
            add_row(self, &mut moves, &state)?;
        }
        (self.report)(self.size(), self.unreported)
    }

    fn size(&self) -> Size {
        Size { states: self.states.len() as u64, edges: self.targets.len() as u64 }
    }

    fn into_sorted_side(self, spec: &SideSpec, goals: &[Rule]) -> (Vec<State>, Side) {
        let mut sorted: Vec<_> = self.states.into_iter().zip(0..).collect();
        sorted.sort_unstable();
        let (states, found_as): (Vec<State>, Vec<usize>) = sorted.into_iter().unzip();
        let mut rank = vec![0; states.len()];
        found_as.iter().enumerate().for_each(|(place, &number)| rank[number] = place);
        let row = |row: usize| {
            self.targets[self.ends[row]..self.ends[row + 1]].iter().map(|&to| rank[to as usize])
        };
        let graph = Graph::from_successors(found_as.iter().map(|&number| row(number + 1)));
        let side = Side::new(graph, row(0).collect(), goal_sets(spec, goals, &states));
        (states, side)
    }
}

impl Visitor for Rows<'_> {
    /// `None` when the one wanted solution is found.
    type Stop = Option<Error>;

    fn solution(&mut self, state: &State) -> ControlFlow<Self::Stop> {
        let known = self.states.get_index_of(state);
        let number = known.unwrap_or_else(|| self.states.insert_full(state.clone()).0);
        self.targets.push(number as u32);
        self.unreported += 8;
        if self.least_only { Break(None) } else { Continue(()) }
    }

    fn work(&mut self, nodes: usize) -> ControlFlow<Self::Stop> {
        self.unreported += nodes;
        if self.unreported >= self.report_every
            && let Err(error) = (self.report)(self.size(), std::mem::take(&mut self.unreported))
        {
            return Break(Some(error));
        }
        Continue(())
    }
}

/// Evaluates each goal on a word of states at a time.
fn goal_sets(spec: &SideSpec, goals: &[Rule], states: &[State]) -> Vec<BitVec> {
    let width = spec.variables.len();
    let mut columns = vec![Vec::new(); states.len().div_ceil(usize::BITS as usize)];
    for (column, states) in columns.iter_mut().zip(states.chunks(usize::BITS as usize)) {
        let word =
            |v| states.iter().rev().fold(0, |word, state| word << 1 | usize::from(state.get(v)));
        column.extend((0..width).map(word));
    }
    let set = |goal: &Rule| {
        let cube = as_cube(goal.term());
        let word = |column: &Vec<usize>| match &cube {
            Some(literals) => {
                let narrowed = |all: usize, &(variable, flip): &(usize, usize)| {
                    Some(all & (column[variable] ^ flip)).filter(|&all| all != 0)
                };
                literals.iter().try_fold(usize::MAX, narrowed).unwrap_or(0)
            }
            None => goal.term().evaluate(&|l| column[l.index as usize]),
        };
        let mut set = BitVec::from_vec(columns.iter().map(word).collect());
        set.truncate(states.len());
        set
    };
    goals.par_iter().with_min_len(64).map(set).collect()
}

/// A conjunction's variables, each with the mask that negates it if need be. The first come first:
/// sorted states differ least in those, so most words are ruled out at once.
fn as_cube(term: Term) -> Option<Vec<(usize, usize)>> {
    let nodes = term.0.iter().filter(|node| !matches!(node, Node::Gate { op: Op::And, .. }));
    let literal = |node: &Node| match *node {
        Node::Literal(l) => Some((l.index as usize, if l.positive { 0 } else { usize::MAX })),
        _ => None,
    };
    let mut literals = nodes.map(literal).collect::<Option<Vec<_>>>()?;
    literals.sort_unstable();
    Some(literals)
}
