//! Finds the faithful adapter with the most sessions that have no wrong answer.
//!
//! The states of the machines form a Markov decision process: chance picks the input and each
//! reply, and the adapter picks what to send. `listing` finds its states, `process` lays it out in
//! arrays, `losses` solves it by value iteration, and `choice` reads the adapter off the values.

mod choice;
mod listing;
mod losses;
mod process;
mod recorded;

pub(super) use recorded::best_replay;

use super::program::{NO_WIRE, Program, State};
use super::setting::Setting;
use crate::error::Result;
use crate::job::Job;
use listing::Listing;
use log::debug;
use losses::{Losses, Outlook};
use process::Process;

const START: State = State { target: 0, adaptee: 0, wire: NO_WIRE };

/// How much work a search may do.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// The size of the listing. See [`Listing::size`].
    pub moves: usize,
    /// The moves to look at in all sweeps of value iteration.
    pub work: usize,
    /// Value iteration ends when no value changes by more than this.
    pub precision: f64,
}

pub(super) struct Search<'a> {
    listing: Listing<'a>,
    process: Process,
    losses: Losses,
    budget: Budget,
    job: &'a Job,
}

impl<'a> Search<'a> {
    /// Solves the pairs of states, with no regard for the runs that the wire gets right. What follows
    /// a mismatch does not change the score, and is searched only `for_adapter`.
    pub fn of_pairs(
        setting: &'a Setting,
        budget: Budget,
        for_adapter: bool,
        job: &'a Job,
    ) -> Result<Self> {
        let mut listing = Listing::new(setting);
        listing.extend(START, budget.moves, job)?;
        if for_adapter && setting.has_permissions() {
            listing.extend_past_mismatches(budget.moves, job)?;
        }
        let process = Process::of(&mut listing, job)?;
        let losses = Losses::of(&process, Outlook::Wary, None, budget, job)?;
        Ok(Search { listing, process, losses, budget, job })
    }

    /// Solves again, on triples that add the wire's state, so that the adapter is right on each run
    /// on which the wire is. A move that could break this has an infinite loss.
    pub fn keeping_wire(self, more_moves: usize) -> Result<Self> {
        let Search { mut listing, process, losses, budget, job } = self;
        drop((process, losses.on_entering, losses.of_requests));
        // If the pairs are whole, the triples add none, and they keep their numbers.
        let settled = listing.is_whole().then_some(losses.of_states);
        listing.extend(State { wire: 0, ..START }, listing.size + more_moves, job)?;
        debug!("searching {} states, to keep the wire's runs", listing.states.len());
        let process = Process::of(&mut listing, job)?;
        let losses = Losses::of(&process, Outlook::Wary, settled, budget, job)?;
        Ok(Search { listing, process, losses, budget, job })
    }

    /// Whether every state that right answers reach was searched.
    pub fn is_whole(&self) -> bool {
        self.listing.is_whole()
    }

    pub fn state_count(&self) -> usize {
        self.listing.states.len()
    }

    /// The moves that its sweeps have looked at. Listing one takes about as long as twenty of those.
    pub fn work(&self) -> usize {
        self.losses.work + 20 * self.listing.size
    }

    /// The chance of a session with a wrong answer. It is 0 only if an adapter is exact, and too
    /// high unless the search is whole.
    pub fn loss(&self) -> f64 {
        self.losses.of_states[self.process.start]
    }

    /// Whether no adapter is exact, even if all goes well in the states that were not searched.
    pub fn rules_out_exact(&self) -> Result<bool> {
        if self.is_whole() {
            return Ok(self.loss() > 0.0);
        }
        let budget = Budget { precision: 1.0, ..self.budget };
        let losses = Losses::of(&self.process, Outlook::Hopeful, None, budget, self.job)?;
        Ok(losses.of_states[self.process.start] > 0.0)
    }

    pub fn program(&self) -> Result<Program> {
        choice::program(&self.listing, &self.process, &self.losses, self.job)
    }
}
