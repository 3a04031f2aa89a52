//! The Target beside the Adaptee and whatever drives it, and how often the two agree.
//!
//! Only the machines themselves are consulted here, and nothing that a search has found.

use super::boards::Boards;
use super::chances::draw;
use super::cube;
use super::recording::Recording;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

/// The steps over which agreement is taken.
pub(super) const HORIZON: usize = 100;

#[derive(Clone, Copy)]
pub(super) enum Driver<'a> {
    Adapter(&'a Mealy),
    Wire,
}

/// The states of the Target, the driver and the Adaptee.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub target: u32,
    driver: u32,
    pub adaptee: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The place of the Target's transition in its row.
    pub place: u32,
    pub reply: u32,
    pub answer: u32,
    pub agrees: bool,
    pub chance: f64,
}

/// The positions that runs reach, in breadth-first order, as far as they fit.
pub(super) struct Composition<'a> {
    boards: &'a Boards,
    driver: Driver<'a>,
    pub positions: IndexSet<Position, FxBuildHasher>,
    /// For each position, its steps and where they lead.
    pub rows: Vec<Vec<(Step, u32)>>,
}

/// The expected numbers of steps and of mismatches in one stretch of a run.
#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    pub steps: f64,
    pub mismatches: f64,
}

impl Score {
    pub fn agreement(self) -> f64 {
        if self.steps > 0.0 { (1.0 - self.mismatches / self.steps).max(0.0) } else { 1.0 }
    }

    fn add(&mut self, step: &Step, weight: f64) {
        self.steps += weight;
        self.mismatches += if step.agrees { 0.0 } else { weight };
    }
}

impl<'a> Composition<'a> {
    /// `None` if the driver or the Adaptee gets stuck within the part that is listed.
    pub fn of(
        boards: &'a Boards,
        driver: Driver<'a>,
        most_moves: usize,
        job: &Job,
    ) -> Result<Option<Self>> {
        let positions = IndexSet::from_iter([Position::default()]);
        let mut all = Composition { boards, driver, positions, rows: Vec::new() };
        let moves_from = |position: Position| boards.target.row(position.target as usize).len();
        let mut moves = moves_from(Position::default());
        while let Some(&from) = all.positions.get_index(all.rows.len())
            && moves <= most_moves
        {
            job.check()?;
            job.advance(1);
            let mut row = Vec::with_capacity(moves_from(from));
            for place in 0..moves_from(from) {
                let Some(steps) = all.steps(from, place) else { return Ok(None) };
                moves += steps.len() - 1;
                for (step, next) in steps {
                    let (number, is_new) = all.positions.insert_full(next);
                    moves += if is_new { moves_from(next) } else { 0 };
                    row.push((step, number as u32));
                }
            }
            all.rows.push(row);
        }
        Ok(Some(all))
    }

    pub fn is_whole(&self) -> bool {
        self.rows.len() == self.positions.len()
    }

    pub fn wanted(&self, from: Position, step: &Step) -> Edge {
        self.boards.target.row(from.target as usize)[step.place as usize]
    }

    /// What one transition of the Target leads to. Only the wire can tell apart the valuations of
    /// a cube, and so have several steps.
    fn steps(&self, from: Position, place: usize) -> Option<SmallVec<[(Step, Position); 1]>> {
        let Boards { target, adaptee, chances, matching, .. } = self.boards;
        let (own, other) = (from.target as usize, from.adaptee as usize);
        let (wanted, chance) = (target.row(own)[place], chances.rows[own][place]);
        let step = |reply: usize, given: Edge, driver: usize, chance| {
            let agrees = matching.holds(wanted.output, given.output);
            let [place, reply, answer] = [place, reply, given.output].map(|n| n as u32);
            let [target, driver, adaptee] = [wanted.target, driver, given.target].map(|n| n as u32);
            (Step { place, reply, answer, agrees, chance }, Position { target, driver, adaptee })
        };
        if let Driver::Adapter(adapter) = self.driver {
            let reply = adapter.edge(from.driver as usize, wanted.input)?;
            let given = *self.boards.perform(other, reply.output)?.last()?;
            return Some(smallvec![step(reply.output, given, reply.target, chance)]);
        } else if let Some(given) = self.boards.namesake(other, wanted.input) {
            return Some(smallvec![step(given.input, given, 0, chance)]);
        } else if !target.tables.has_cubes {
            return None;
        }
        let edges = adaptee.tables.machine.rows[other].iter();
        let parts = edges.filter_map(|&e| Some((e, self.boards.passed_as(wanted.input, e.input)?)));
        let parts = parts.collect_vec();
        let cover = parts.iter().map(|(_, part)| part.as_str()).collect_vec();
        let part = |(given, part): &(Edge, String)| {
            let share = cube::share(part) / target.tables.share(wanted.input);
            step(given.input, *given, 0, chance * share)
        };
        cube::is_covered(&target.tables.inputs[wanted.input], &cover)
            .then(|| parts.iter().map(part).collect())
    }

    /// The scores of `N` stretches of [`HORIZON`] steps, from `samples` runs unless all is listed.
    /// A recording is replayed instead, and is one stretch however long its runs are.
    /// `note` gets each step with how often the first stretch is expected to take it.
    pub fn scores<const N: usize>(
        &self,
        samples: usize,
        job: &Job,
        mut note: impl FnMut(Position, &Step, f64),
    ) -> Result<[Score; N]> {
        if let Some(recording) = &self.boards.recording {
            let first = self.replayed(recording, note);
            return Ok(std::array::from_fn(|n| if n == 0 { first } else { Score::default() }));
        } else if !self.is_whole() {
            return self.sampled(samples, job, note);
        }
        let mut scores = [Score::default(); N];
        let (mut now, mut next) = (vec![0.0; self.rows.len()], vec![0.0; self.rows.len()]);
        now[0] = 1.0;
        for (stretch, score) in scores.iter_mut().enumerate() {
            let mut visits = vec![0.0; self.rows.len()];
            for _ in 0..HORIZON {
                job.check()?;
                job.advance(1);
                for (row, mass, visits) in itertools::izip!(&self.rows, &mut now, &mut visits) {
                    let mass = std::mem::take(mass);
                    if mass > 0.0 {
                        *visits += mass;
                        row.iter().for_each(|(step, to)| next[*to as usize] += mass * step.chance);
                    }
                }
                std::mem::swap(&mut now, &mut next);
            }
            for (&from, row, visits) in itertools::izip!(&self.positions, &self.rows, visits) {
                for (step, _) in row {
                    score.add(step, visits * step.chance);
                    if stretch == 0 {
                        note(from, step, visits * step.chance);
                    }
                }
            }
        }
        Ok(scores)
    }

    fn replayed(&self, recording: &Recording, mut note: impl FnMut(Position, &Step, f64)) -> Score {
        let (mut score, mut positions) = (Score::default(), vec![Some(Position::default())]);
        for prefix in &recording.prefixes[1..] {
            let label = recording.label(prefix);
            let next = positions[prefix.parent].and_then(|from| {
                let place = self.boards.target.tables.place_of(from.target as usize, label)?;
                let steps = self.steps(from, place)?;
                let is_taken = |step: &Step| {
                    let input = self.wanted(from, step).input;
                    let part = self.boards.passed_as(input, step.reply as usize);
                    part.is_some_and(|part| cube::contains(&part, label))
                };
                let (step, next) = steps.iter().find(|it| steps.len() == 1 || is_taken(&it.0))?;
                score.add(step, prefix.runs as f64);
                note(from, step, prefix.runs as f64);
                Some(*next)
            });
            positions.push(next);
        }
        score
    }

    /// Whether the scores come from random runs.
    pub fn is_sampled(&self) -> bool {
        !self.is_whole() && self.boards.recording.is_none()
    }

    /// All drivers get the same inputs, so the difference of two scores is surer than either.
    fn sampled<const N: usize>(
        &self,
        samples: usize,
        job: &Job,
        mut note: impl FnMut(Position, &Step, f64),
    ) -> Result<[Score; N]> {
        let (mut scores, mut seeds) = ([Score::default(); N], fastrand::Rng::with_seed(1));
        for _ in 0..samples {
            job.check()?;
            job.advance(1);
            let (mut at, mut inputs, mut parts) = (Position::default(), seeds.fork(), seeds.fork());
            for number in 0..N * HORIZON {
                let place = self.boards.chances.draw(at.target as usize, &mut inputs);
                let Some(steps) = place.and_then(|place| self.steps(at, place)) else { break };
                let chances = steps.iter().map(|(step, _)| step.chance);
                let point = parts.f64() * chances.clone().sum::<f64>();
                let (step, next) = steps[draw(chances, point).unwrap_or(0)];
                scores[number / HORIZON].add(&step, 1.0);
                if number < HORIZON {
                    note(at, &step, 1.0 / samples as f64);
                }
                at = next;
            }
        }
        let mean = |total: f64| total / samples as f64;
        Ok(scores.map(|sum| Score { steps: mean(sum.steps), mismatches: mean(sum.mismatches) }))
    }

    pub fn agreement(&self, samples: usize, job: &Job) -> Result<f64> {
        let [score] = self.scores(samples, job, |_, _, _| {})?;
        Ok(score.agreement())
    }

    /// A shortest run that ends in such a step, if the listed part has one.
    pub fn shortest_run(&self, is_end: impl Fn(Position, &Step) -> bool) -> Vec<(Position, Step)> {
        let mut parents: Vec<Option<(usize, Step)>> = vec![None; self.positions.len()];
        for (from, row) in self.rows.iter().enumerate() {
            if let Some(&(last, _)) =
                row.iter().find(|(step, _)| is_end(self.positions[from], step))
            {
                let run = std::iter::successors(Some((from, last)), |&(at, _)| parents[at]);
                let mut run = run.map(|(at, step)| (self.positions[at], step)).collect_vec();
                run.reverse();
                return run;
            }
            for &(step, to) in row.iter().filter(|&&(_, to)| to > 0) {
                parents[to as usize].get_or_insert((from, step));
            }
        }
        Vec::new()
    }
}
