//! Value iteration, in place, for the least chance of a wrong answer in the rest of a session.
//!
//! Values rise from 0. So the first sweeps also solve two safety games: a loss stays 0 just where
//! the adapter can always be right, and becomes infinite just where it cannot keep up with the wire.
//! After that, values that move geometrically are extrapolated (Aitken's method).

use super::Budget;
use super::process::{Block, Gamble, Outcome, Process};
use crate::error::Result;
use crate::job::Job;
use itertools::izip;
use std::ops::Range;

/// A state that was not searched is taken to be only a little better than a wrong answer.
const UNLISTED_LOSS: f64 = 0.999;
/// A loss that is very far off must not round to 0.
const LEAST_LOSS: f64 = 1e-200;
/// Two sweeps move geometrically if their rates differ by less than this part of what they lack to 1.
const STEADY_RATE: f64 = 0.05;
/// A jump may miss, and so there are only so many.
const MOST_JUMPS: usize = 30;

/// What is expected of the states that were not searched in full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Wary,
    Hopeful,
}

pub(super) struct Losses {
    /// For each state, given that the session takes another step.
    pub of_states: Vec<f64>,
    /// For each state as a step enters it, and then for each sink.
    pub on_entering: Vec<f64>,
    /// For each request, if it may take 1, 2, ... more inputs.
    pub of_requests: Vec<Vec<f64>>,
    /// For each state, what the last sweep added.
    changes: Vec<f64>,
    pub work: usize,
}

impl Losses {
    /// `settled` holds the final losses of the states that the wire does not bind, if they are known.
    pub fn of(
        process: &Process,
        outlook: Outlook,
        settled: Option<Vec<f64>>,
        budget: Budget,
        job: &Job,
    ) -> Result<Losses> {
        job.enter("value iteration");
        let blocks = process.blocks.iter().filter(|block| block.is_bound || settled.is_none());
        let blocks: Vec<_> = blocks.collect();
        let size: usize = blocks.iter().map(|block| process.size(block)).sum();
        let mut losses = Losses::new(process, outlook, settled.unwrap_or_default());
        let (mut total, mut rate, mut jumps) = (f64::NAN, f64::NAN, 0);
        loop {
            job.advance(1);
            let mut are_games_solved = true;
            for block in &blocks {
                job.check()?;
                losses.update_requests(process, block);
                are_games_solved &= losses.update_states(process, block, outlook);
            }
            losses.work += size;
            if are_games_solved
                && (losses.last_change() <= budget.precision || losses.work >= budget.work)
            {
                // The requests now follow from the last values, and not from some that were older.
                blocks.iter().for_each(|block| losses.update_requests(process, block));
                return Ok(losses);
            }
            let last_total =
                std::mem::replace(&mut total, losses.changes.iter().map(|it| it.abs()).sum());
            let last_rate = std::mem::replace(&mut rate, total / last_total);
            if are_games_solved
                && jumps < MOST_JUMPS
                && (rate - last_rate).abs() < STEADY_RATE * (1.0 - rate)
            {
                blocks.iter().for_each(|block| losses.jump(block, rate / (1.0 - rate)));
                (total, jumps) = (f64::NAN, jumps + 1);
            }
        }
    }

    fn new(process: &Process, outlook: Outlook, settled: Vec<f64>) -> Losses {
        let (states, is_settled) = (process.state_count(), !settled.is_empty());
        let mut losses = Losses {
            of_states: settled,
            on_entering: vec![0.0; states],
            of_requests: vec![vec![0.0; process.delivered.len()]; process.burst],
            changes: vec![0.0; states],
            work: 0,
        };
        losses.of_states.resize(states, 0.0);
        let unlisted = if outlook == Outlook::Wary { UNLISTED_LOSS } else { 0.0 };
        losses.on_entering.extend([unlisted, 1.0, f64::INFINITY]);
        let settled = process.blocks.iter().filter(|block| is_settled && !block.is_bound);
        settled.clone().for_each(|block| losses.jump(block, 0.0));
        settled.for_each(|block| losses.update_requests(process, block));
        losses
    }

    /// The most by which the last sweep changed a finite loss.
    pub fn last_change(&self) -> f64 {
        self.changes.iter().fold(0.0, |most, change| change.abs().max(most))
    }

    /// Repeats the last change so many times. No loss stops or starts being 0 or infinite.
    fn jump(&mut self, block: &Block, times: f64) {
        for state in block.states.clone() {
            let loss = &mut self.of_states[state];
            if self.changes[state] != 0.0 {
                *loss = (*loss + times * self.changes[state]).clamp(LEAST_LOSS, 1.0);
            }
            self.on_entering[state] = block.going_on * *loss;
        }
    }

    fn best_answer(&self, process: &Process, answers: &Range<u32>, otherwise: f64) -> f64 {
        let states = process.answers[answers.start as usize..answers.end as usize].iter();
        states.fold(otherwise, |loss, &state| least(loss, self.on_entering[state as usize]))
    }

    fn update_requests(&mut self, process: &Process, block: &Block) {
        let requests = block.requests.clone();
        for layer in 0..process.burst {
            let (shorter, longer) = self.of_requests.split_at_mut(layer);
            let losses = &mut longer[0][requests.clone()];
            if let Some(shorter) = shorter.last() {
                let rows = process.additions.rows(requests.clone());
                for (loss, &before, rests) in izip!(losses, &shorter[requests.clone()], rows) {
                    *loss = rests
                        .iter()
                        .fold(before, |loss, &rest| least(loss, shorter[rest as usize]));
                }
            } else {
                for (loss, &state) in losses.iter_mut().zip(&process.delivered[requests.clone()]) {
                    *loss = self.on_entering[state as usize];
                }
            }
            for gamble in &process.gambles[block.gambles.clone()] {
                let mean = self.of_gamble(process, block, gamble, layer);
                let loss = &mut self.of_requests[layer][gamble.request as usize];
                *loss = least(*loss, mean);
            }
        }
    }

    /// `left` more inputs may follow it.
    fn of_gamble(&self, process: &Process, block: &Block, gamble: &Gamble, left: usize) -> f64 {
        let wrong = if block.is_bound { f64::INFINITY } else { 1.0 };
        let loss = |Outcome { answers, rest }: &Outcome| {
            let rest =
                rest.filter(|_| left > 0).map(|rest| self.of_requests[left - 1][rest as usize]);
            self.best_answer(process, answers, rest.unwrap_or(wrong))
        };
        gamble.outcomes.iter().map(loss).sum::<f64>() / gamble.outcomes.len() as f64
    }

    /// Gives false if a loss has stopped being 0, or being finite.
    fn update_states(&mut self, process: &Process, block: &Block, outlook: Outlook) -> bool {
        let mut is_steady = true;
        for (state, arrivals) in
            block.states.clone().zip(process.arrivals.rows(block.states.clone()))
        {
            if outlook == Outlook::Hopeful && process.is_untried[state] {
                continue;
            }
            let (sending, mut loss) = (&self.of_requests[process.burst - 1], 0.0);
            for arrival in arrivals {
                let sent = sending[arrival.request as usize];
                loss += arrival.chance * self.best_answer(process, &arrival.own_answers, sent);
            }
            let loss = if loss > 0.0 { loss.max(LEAST_LOSS) } else { loss };
            let before = std::mem::replace(&mut self.of_states[state], loss);
            self.on_entering[state] = block.going_on * loss;
            self.changes[state] = if loss.is_finite() { loss - before } else { 0.0 };
            is_steady &= (before > 0.0, before.is_finite()) == (loss > 0.0, loss.is_finite());
        }
        is_steady
    }
}

/// No loss is NaN, so this need not be as careful as `f64::min`.
fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
