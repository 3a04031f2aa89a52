//! Explicit enumeration, or *listing*: turns a game into labelled graphs by evaluating its formulas,
//! never through a BDD.

mod clauses;
mod pairs;
mod propagation;
mod side;

pub(crate) use pairs::Pairs;

use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Engine;
use crate::parallel::both_sides;
use crate::state::State;
use crate::tuning::EnumerationTuning;
use sepgrk_oracle::{Implication, Player, Side};
use std::cell::Cell;
use std::sync::OnceLock;

/// Which of the states that break a rule on the current state to list. Each state can have
/// exponentially many such successors, and they matter only to a player whose arena is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeadEnds {
    All,
    /// Only where one is a state's least successor, which is all that a strategy can choose.
    Least,
    /// None, or as `Least` on a side that has no arena.
    Skipped,
}

impl DeadEnds {
    /// As many as the reference can afford.
    pub fn for_oracle(spec: &Game, job: &Job) -> Self {
        let is_narrow = |&player| spec.width(player) <= job.tuning.enumeration.all_dead_ends_up_to;
        if PLAYERS.iter().all(is_narrow) { DeadEnds::All } else { DeadEnds::Skipped }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub states: u64,
    pub edges: u64,
}

/// Whether sides of these sizes can be listed, or why not.
pub(crate) fn fits(sizes: [Size; 2], job: &Job) -> Result<(), String> {
    let EnumerationTuning { max_states, max_edges, .. } = job.tuning.enumeration;
    match () {
        () if sizes.iter().any(|size| size.states > max_states) => {
            Err(format!("a side has more than {max_states} states"))
        }
        () if sizes.iter().any(|size| size.edges > max_edges) => {
            Err(format!("a side has more than {max_edges} moves"))
        }
        () => Ok(()),
    }
}

/// Gives the sizes of both sides without listing them, if that is cheap.
pub(crate) type Census = fn(&Game, &Job) -> Option<[Size; 2]>;

pub(crate) struct Enumeration {
    /// For each player, the state that each vertex stands for, in ascending order.
    pub states: [Vec<State>; 2],
    pub game: sepgrk_oracle::Game,
}

pub(crate) struct Enumerator<'a> {
    spec: &'a Game,
    /// The engine that errors name.
    engine: Engine,
    job: &'a Job,
    fits: Box<dyn Fn([Size; 2]) -> Result<(), String> + Sync + 'a>,
    max_work: usize,
    count: Census,
    census: OnceLock<Option<[Size; 2]>>,
}

impl<'a> Enumerator<'a> {
    pub fn new(spec: &'a Game, engine: Engine, job: &'a Job) -> Self {
        let (max_work, census) = (usize::MAX, OnceLock::new());
        Enumerator {
            spec,
            engine,
            job,
            fits: Box::new(|_| Ok(())),
            max_work,
            count: |_, _| None,
            census,
        }
    }

    /// When listing takes long, asks `count` whether the rest will fit.
    pub fn counting(self, count: Census) -> Self {
        Enumerator { count, ..self }
    }

    /// Sets a tighter limit on the sizes.
    pub fn fitting(self, fits: impl Fn([Size; 2]) -> Result<(), String> + Sync + 'a) -> Self {
        Enumerator { fits: Box::new(fits), ..self }
    }

    /// Gives up on a side after visiting this many formula nodes, and takes no census.
    pub fn within(self, max_work: usize) -> Self {
        Enumerator { max_work, census: OnceLock::from(None), ..self }
    }

    pub fn list(&self, dead_ends: DeadEnds) -> Result<Enumeration> {
        self.job.enter("listing");
        let attempt = self.job.part();
        let refusal = OnceLock::new();
        let sides = both_sides(self.spec, self.job, |player| {
            let side = self.list_side(player, dead_ends, &attempt);
            // One side's refusal ends the other's work.
            side.map_err(|error| {
                refusal.get_or_init(|| error);
                attempt.stop();
            })
        });
        let [Ok((inputs, input)), Ok((outputs, output))] = sides else {
            return Err(refusal.into_inner().expect("a side that fails says why"));
        };
        self.check([&input, &output].map(|side| Size {
            states: side.graph.vertex_count() as u64,
            edges: side.graph.edge_count() as u64,
        }))?;
        let implications = self.spec.implications().iter().map(|implication| {
            let [assumptions, guarantees] = implication.goals.clone();
            Implication::new(assumptions, guarantees)
        });
        Ok(Enumeration {
            states: [inputs, outputs],
            game: sepgrk_oracle::Game::new(input, output, implications.collect()),
        })
    }

    fn list_side(
        &self,
        player: Player,
        dead_ends: DeadEnds,
        job: &Job,
    ) -> Result<(Vec<State>, Side)> {
        let (side, goals) = (self.spec.side(player), self.spec.goals(player));
        let (work, counted) = (Cell::new(0usize), Cell::new(0));
        let report = |size: Size, more_work: usize| {
            job.check()?;
            self.job.advance(size.states.saturating_sub(counted.replace(size.states)) as usize);
            work.set(work.get() + more_work);
            if work.get() > self.max_work {
                return Err(self.engine.too_large("listing it takes too long"));
            }
            if size.states * (goals.len() + side.variables.len()) as u64
                > job.tuning.enumeration.max_bits
            {
                return Err(self.engine.too_large("its states and goals take too much memory"));
            }
            if work.get() > job.tuning.enumeration.census_after
                && let Some(sizes) = self.census.get_or_init(|| (self.count)(self.spec, job))
            {
                self.check(*sizes)?;
            }
            self.check([size, Size::default()])
        };
        let listed = side::list_side((side, goals), dead_ends, &report, job)?;
        let has_lookahead = side.safety.iter().any(|rule| !rule.term().mentions_next());
        match dead_ends == DeadEnds::Skipped && has_lookahead && !has_cycle(&listed.1) {
            true => side::list_side((side, goals), DeadEnds::Least, &report, job),
            false => Ok(listed),
        }
    }

    fn check(&self, sizes: [Size; 2]) -> Result<()> {
        (self.fits)(sizes)
            .and_then(|()| fits(sizes, self.job))
            .map_err(|reason| self.engine.too_large(reason))
    }
}

/// Removes sources until none is left.
fn has_cycle(side: &Side) -> bool {
    let graph = &side.graph;
    let vertices = 0..graph.vertex_count();
    let mut entries = vec![0u32; vertices.len()];
    vertices.clone().flat_map(|from| graph.successors(from)).for_each(|to| entries[to] += 1);
    let mut sources: Vec<_> = vertices.filter(|&vertex| entries[vertex] == 0).collect();
    while let Some(source) = sources.pop() {
        for to in graph.successors(source) {
            entries[to] -= 1;
            sources.extend((entries[to] == 0).then_some(to));
        }
    }
    entries.iter().any(|&count| count > 0)
}
