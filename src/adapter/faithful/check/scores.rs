//! The chance of a session without a wrong answer, and how often permissions are used.

use super::composition::Composition;
use super::dialogue::{self, Dialogue, Dialogues};
use crate::adapter::chances::draw;
use crate::adapter::faithful::program::{Request, State};
use crate::adapter::recording::Recording;
use crate::error::Result;
use crate::job::Job;
use bitvec::vec::BitVec;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeMap;

/// The chance of the sessions that are left unfinished.
const NEGLIGIBLE: f64 = 1e-13;

/// All that is counted here ends with a session's first wrong answer.
#[derive(Clone, Debug, Default)]
pub(in crate::adapter::faithful) struct Score {
    sessions: f64,
    pub steps: f64,
    /// By the input that was added, and its reply.
    pub added: BTreeMap<[usize; 2], f64>,
    /// By the Target's input, and the answer that the adapter gave by itself.
    pub answered: BTreeMap<[usize; 2], f64>,
    /// The Target's inputs that are ever delivered.
    pub delivered: BitVec,
    /// By the Target's state and input, and the reply to the counterpart if it was accepted.
    pub missed: IndexMap<([usize; 2], Option<usize>), f64, FxBuildHasher>,
}

impl Score {
    pub fn flawless_share(&self) -> f64 {
        // The digits that are dropped hold only the errors of the sums.
        let (lost, scale) = (self.lost_sessions() / self.sessions, 1e11);
        let lost = (lost * scale).round().clamp(f64::from(lost > 0.0), scale);
        (scale - lost) / scale
    }

    fn miss(&mut self, state: State, input: usize, dialogue: &Dialogue, weight: f64) {
        *self.missed.entry(([state.target as usize, input], dialogue.reply)).or_default() += weight;
    }

    pub fn lost_sessions(&self) -> f64 {
        self.missed.values().sum()
    }
}

impl Composition<'_> {
    /// Replays the recording if there is one. Otherwise the score is exact, unless `samples` asks
    /// for random sessions, as it must if the composition is not whole.
    pub fn score(&self, samples: Option<usize>, job: &Job) -> Result<Score> {
        match (&self.setting.recording, samples) {
            (Some(recording), _) => self.replayed(recording, job),
            (None, Some(samples)) => self.sampled(samples, job),
            (None, None) => self.expected(job),
        }
    }

    /// Counts a request that is made `weight` times.
    fn count(
        &self,
        state: State,
        input: usize,
        weight: f64,
        score: &mut Score,
    ) -> Result<Dialogues> {
        let request = Request::new(self.setting, state, input);
        let dialogues =
            dialogue::with_swallowed(self.setting, self.program, request, |it, chance| {
                *score.added.entry(it).or_default() += weight * chance;
            })?;
        score.steps += weight;
        score.delivered.resize(self.setting.counterparts.len(), false);
        if dialogues.iter().any(|dialogue| dialogue.reply.is_some()) {
            score.delivered.set(input, true);
        }
        for dialogue in dialogues.iter().filter(|dialogue| dialogue.burst.is_empty()) {
            if let Some(output) = dialogue.answer {
                *score.answered.entry([input, output]).or_default() += weight;
            }
        }
        Ok(dialogues)
    }

    fn expected(&self, job: &Job) -> Result<Score> {
        let going_on = |state: &State| self.setting.chances.going_on[state.target as usize];
        let going_on = self.states.iter().map(going_on).collect_vec();
        // The chance that waits in each state is passed on, until all sessions have ended.
        let (mut waiting, mut visits) = (vec![0.0; self.rows.len()], vec![0.0; self.rows.len()]);
        waiting[0] = 1.0;
        while waiting.iter().sum::<f64>() > NEGLIGIBLE {
            job.check()?;
            job.advance(1);
            for (number, row) in self.rows.iter().enumerate() {
                let mass = std::mem::take(&mut waiting[number]);
                visits[number] += mass;
                for &(chance, next) in row.iter().filter(|_| mass > 0.0) {
                    waiting[next as usize] += mass * chance * going_on[next as usize];
                }
            }
        }
        let mut score = Score { sessions: 1.0, ..Score::default() };
        for (&state, visits) in self.states.iter().zip(visits) {
            job.check()?;
            for (wanted, chance) in self.setting.requests(state.target as usize) {
                let (input, weight) = (wanted[0].input, visits * chance);
                let dialogues = self.count(state, input, weight, &mut score)?;
                for miss in dialogues.iter().filter(|dialogue| dialogue.answer.is_none()) {
                    score.miss(state, input, miss, weight * miss.chance);
                }
            }
        }
        Ok(score)
    }

    /// Every adapter gets the same inputs, so the difference of two scores is surer than either.
    fn sampled(&self, samples: usize, job: &Job) -> Result<Score> {
        let (chances, rows) = (&self.setting.chances, &self.setting.target.machine.rows);
        let mut score = Score { sessions: samples as f64, ..Score::default() };
        let mut seeds = fastrand::Rng::with_seed(1);
        for _ in 0..samples {
            job.check()?;
            job.advance(1);
            let (mut state, mut client, mut server) =
                (self.program.start(), seeds.fork(), seeds.fork());
            while let Some(place) = chances.draw(state.target as usize, &mut client) {
                let input = rows[state.target as usize][place].input;
                let dialogues = self.count(state, input, 1.0, &mut score)?;
                let drawn = draw(dialogues.iter().map(|dialogue| dialogue.chance), server.f64());
                let dialogue = &dialogues[drawn.unwrap_or(0)];
                if dialogue.answer.is_none() {
                    score.miss(state, input, dialogue, 1.0);
                    break;
                }
                state = dialogue.next;
                if client.f64() >= chances.going_on[state.target as usize] {
                    break;
                }
            }
        }
        Ok(score)
    }

    /// Where the Target has taken another way than in the recording, and does not accept the next
    /// input, the session ends.
    fn replayed(&self, recording: &Recording, job: &Job) -> Result<Score> {
        let mut score = Score { sessions: recording.runs() as f64, ..Score::default() };
        // For each prefix, the states that right answers to it lead to, with their chances.
        let mut after = vec![vec![(self.program.start(), 1.0)]];
        for prefix in &recording.prefixes[1..] {
            job.check()?;
            job.advance(1);
            let input = self.setting.target.inputs.get_index_of(recording.label(prefix));
            let mut next = BTreeMap::<State, f64>::new();
            for (&(state, chance), input) in after[prefix.parent].iter().cartesian_product(input) {
                if self.setting.wanted(state.target as usize, input).is_empty() {
                    continue;
                }
                let weight = chance * prefix.runs as f64;
                for dialogue in self.count(state, input, weight, &mut score)? {
                    match dialogue.answer {
                        Some(_) => {
                            *next.entry(dialogue.next).or_default() += chance * dialogue.chance
                        }
                        None => score.miss(state, input, &dialogue, weight * dialogue.chance),
                    }
                }
            }
            after.push(next.into_iter().collect());
        }
        Ok(score)
    }
}
