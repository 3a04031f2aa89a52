//! Value iteration, in place, for the least chance of a wrong answer in the rest of a session.
//!
//! Values only rise, from 0. So the sweeps also solve two safety games: in the end, a loss is 0 just
//! where the adapter can always be right, and infinite just where it cannot keep up with the wire.

use super::Budget;
use super::process::{Block, Process};
use crate::error::Result;
use crate::job::Job;

/// A state that was not searched is taken to be only a little better than a wrong answer.
const UNLISTED_LOSS: f64 = 0.999;
/// A loss that is very far off must not round to 0.
const LEAST_LOSS: f64 = 1e-200;

/// What is expected of the states that were not searched in full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Wary,
    Hopeful,
}

pub(super) struct Losses {
    /// For each state, given that the session takes another step.
    pub of_states: Vec<f64>,
    /// For each state, as a step enters it.
    pub on_entering: Vec<f64>,
    /// For each request, if it may take 1, 2, ... more inputs.
    pub of_requests: Vec<Vec<f64>>,
    /// The most by which the last sweep changed a value.
    pub last_change: f64,
    pub work: usize,
}

impl Losses {
    /// `first_guess` must not be above a state's true loss.
    pub fn of(
        process: &Process,
        outlook: Outlook,
        first_guess: impl Fn(usize) -> f64,
        budget: Budget,
        job: &Job,
    ) -> Result<Losses> {
        job.enter("value iteration");
        let of_states: Vec<_> = (0..process.unlisted()).map(first_guess).collect();
        let entering = |block: &Block| {
            let going_on = block.going_on;
            of_states[block.states.clone()].iter().map(move |loss| going_on * loss)
        };
        let mut on_entering: Vec<_> = process.blocks.iter().flat_map(entering).collect();
        let unlisted = if outlook == Outlook::Wary { UNLISTED_LOSS } else { 0.0 };
        on_entering.extend([unlisted, f64::INFINITY]);
        let of_requests = vec![vec![0.0; process.is_bound.len()]; process.burst];
        let mut losses = Losses { of_states, on_entering, of_requests, last_change: 0.0, work: 0 };
        loop {
            job.advance(1);
            (losses.last_change, losses.work) = (0.0, losses.work + process.size() + 100);
            let mut are_games_solved = true;
            for block in &process.blocks {
                job.check()?;
                losses.update_requests(process, block);
                are_games_solved &= losses.update_states(process, block, outlook);
            }
            let is_enough = losses.last_change <= budget.precision || losses.work >= budget.work;
            if are_games_solved && is_enough {
                // The requests now follow from the last values, and not from some that were older.
                process.blocks.iter().for_each(|block| losses.update_requests(process, block));
                return Ok(losses);
            }
        }
    }

    /// The loss of a wrong answer.
    pub fn of_mismatch(process: &Process, request: usize) -> f64 {
        if process.is_bound[request] { f64::INFINITY } else { 1.0 }
    }

    fn least_on_entering(&self, states: &[u32], otherwise: f64) -> f64 {
        states.iter().fold(otherwise, |loss, &state| least(loss, self.on_entering[state as usize]))
    }

    /// The loss of sending the counterpart, when `left` more inputs may follow it.
    fn of_delivering(&self, process: &Process, request: usize, left: usize) -> f64 {
        let (wrong, places) =
            (Losses::of_mismatch(process, request), process.deliveries.places(request));
        let (count, mut sum) = (places.len(), 0.0);
        for (place, delivery) in places.zip(process.deliveries.row(request)) {
            let answered = self.least_on_entering(process.answers.row(place), wrong);
            sum += match delivery.again.filter(|_| left > 0) {
                Some(again) => least(answered, self.of_requests[left - 1][again as usize]),
                None => answered,
            };
        }
        if count == 0 { wrong } else { mean(sum, count) }
    }

    fn update_requests(&mut self, process: &Process, block: &Block) {
        for request in block.requests.clone() {
            self.of_requests[0][request] = self.of_delivering(process, request, 0);
        }
        for layer in 1..process.burst {
            for request in block.requests.clone() {
                let (shorter, mut sum) = (&self.of_requests[layer - 1], 0.0);
                let mut loss = shorter[request];
                if process.deliveries.row(request).first().is_some_and(|it| it.again.is_some()) {
                    loss = least(loss, self.of_delivering(process, request, layer));
                }
                for addition in process.additions.row(request) {
                    sum += shorter[addition.request as usize];
                    if addition.replies > 0 {
                        loss =
                            least(loss, mean(std::mem::take(&mut sum), addition.replies as usize));
                    }
                }
                self.of_requests[layer][request] = loss;
            }
        }
    }

    /// Gives false if a loss has stopped being 0, or being finite.
    fn update_states(&mut self, process: &Process, block: &Block, outlook: Outlook) -> bool {
        let mut is_steady = true;
        for state in block.states.clone() {
            if outlook == Outlook::Hopeful && process.is_untried[state] {
                continue;
            }
            let mut loss = 0.0;
            for (place, arrival) in process.arrivals.places(state).zip(process.arrivals.row(state))
            {
                let sending = self.of_requests[process.burst - 1][arrival.request as usize];
                loss += arrival.chance
                    * self.least_on_entering(process.own_answers.row(place), sending);
            }
            let loss = if loss > 0.0 { loss.max(LEAST_LOSS) } else { loss };
            let before = std::mem::replace(&mut self.of_states[state], loss);
            self.on_entering[state] = block.going_on * loss;
            is_steady &= (before > 0.0, before.is_finite()) == (loss > 0.0, loss.is_finite());
            if loss.is_finite() {
                self.last_change = self.last_change.max(loss - before);
            }
        }
        is_steady
    }
}

/// No loss is NaN, so this need not be as careful as `f64::min`.
fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

fn mean(sum: f64, count: usize) -> f64 {
    if count == 1 { sum } else { sum / count as f64 }
}
