//! The listed states and requests as flat arrays of numbers, for value iteration to sweep.

use super::listing::Listing;
use crate::adapter::faithful::program::{NO_WIRE, Request, State};
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Edge;
use std::ops::Range;

/// Lists laid end to end.
pub(super) struct Rows<T> {
    items: Vec<T>,
    ends: Vec<u32>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Rows { items: Vec::new(), ends: vec![0] }
    }
}

impl<T> Rows<T> {
    fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.ends.push(self.items.len() as u32);
    }

    pub fn places(&self, row: usize) -> Range<usize> {
        self.ends[row] as usize..self.ends[row + 1] as usize
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.items[self.places(row)]
    }
}

/// The states and requests of one state of the Target. A burst stays within them.
pub(super) struct Block {
    pub states: Range<usize>,
    pub requests: Range<usize>,
    /// The chance that a session goes on in these states.
    pub going_on: f64,
}

/// An input that a state accepts.
pub(super) struct Arrival {
    pub chance: f64,
    pub request: u32,
}

/// A reply to an input that may be added.
#[derive(Clone, Copy)]
pub(super) struct Addition {
    pub request: u32,
    /// For the last reply to an input, how many it has. It is 0 for the others.
    pub replies: u32,
}

/// A reply to the counterpart.
pub(super) struct Delivery {
    /// The request that is left if the reply is swallowed, where that is allowed.
    pub again: Option<u32>,
}

/// Numbers are places in the listing. Two more stand for the states that it lacks.
#[derive(Default)]
pub(super) struct Process {
    pub start: usize,
    /// The most inputs that a burst can have.
    pub burst: usize,
    /// Those that were listed last come first, since values flow backwards.
    pub blocks: Vec<Block>,
    /// For each state.
    pub arrivals: Rows<Arrival>,
    pub is_untried: Vec<bool>,
    /// For each arrival, the states after the answers that the adapter may give by itself.
    pub own_answers: Rows<u32>,
    /// For each request, whether the wire is right so far, so that the adapter must be.
    pub is_bound: Vec<bool>,
    /// For each request.
    pub deliveries: Rows<Delivery>,
    /// For each delivery, the states after the answers that its reply stands for.
    pub answers: Rows<u32>,
    /// For each request, the replies to all that may be added, but for the counterpart.
    pub additions: Rows<Addition>,
}

impl Process {
    /// Puts the listing in the order of the blocks.
    pub fn of(listing: &mut Listing, job: &Job) -> Result<Process> {
        job.enter("decision process");
        let setting = listing.setting;
        let mut ranks = vec![0; setting.target.machine.rows.len()];
        for (&target, rank) in listing.targets.iter().rev().zip(0u32..) {
            ranks[target as usize] = rank;
        }
        listing.states.sort_by_cached_key(|&state| (ranks[state.target as usize], state));
        listing.requests.sort_by_cached_key(|&it, _| (ranks[it.target as usize], it));

        let burst = if setting.may_add.is_empty() { 1 } else { setting.burst };
        let start = Process::number(listing, listing.start) as usize;
        let mut process = Process { start, burst, ..Process::default() };
        let (mut states, mut requests) = (0, 0);
        while let Some(&State { target, .. }) = listing.states.get_index(states) {
            job.check()?;
            job.advance(1);
            let first = (states, requests);
            while let Some(&state) = listing.states.get_index(states).filter(|s| s.target == target)
            {
                process.add_state(listing, state);
                states += 1;
            }
            while let Some((&request, &left)) = listing.requests.get_index(requests)
                && request.target == target
            {
                process.add_request(listing, request, left);
                requests += 1;
            }
            let going_on = setting.chances.going_on[target as usize];
            process.blocks.push(Block {
                states: first.0..states,
                requests: first.1..requests,
                going_on,
            });
        }
        Ok(process)
    }

    /// Stands for each state that was not listed, and from which the wire can take over.
    pub fn unlisted(&self) -> usize {
        self.is_untried.len()
    }

    /// An unlisted state that has left the wire gets the number after [`Process::unlisted`]. It is
    /// forbidden, since the adapter might be wrong there while the wire is right.
    pub fn number(listing: &Listing, state: State) -> u32 {
        let is_forbidden = state.wire != NO_WIRE && state.wire != state.adaptee;
        let otherwise = listing.states.len() + usize::from(is_forbidden);
        listing.states.get_index_of(&state).unwrap_or(otherwise) as u32
    }

    /// The moves that one sweep looks at.
    pub fn size(&self) -> usize {
        let in_layer = self.is_bound.len() + self.additions.items.len();
        self.arrivals.items.len() + self.deliveries.items.len() + self.burst * in_layer
    }

    fn add_state(&mut self, listing: &Listing, state: State) {
        let setting = listing.setting;
        let arrivals = setting.requests(state.target as usize).map(|(wanted, chance)| {
            let request = Request::new(setting, state, wanted[0].input);
            let own = wanted.iter().filter(|answer| setting.may_answer(answer));
            let after = |answer: &Edge| request.leading_to(answer.target, state.adaptee as usize);
            self.own_answers.push(own.map(|answer| Process::number(listing, after(answer))));
            Arrival { chance, request: request_number(listing, request) }
        });
        self.arrivals.push(arrivals);
        self.is_untried.push(listing.untried.contains(&state));
    }

    fn add_request(&mut self, listing: &Listing, request: Request, left: u8) {
        let (setting, adaptee, input) =
            (listing.setting, request.adaptee as usize, request.input as usize);
        let wanted = setting.wanted(request.target as usize, input);
        let rest = |reply: &Edge| request_number(listing, request.with_adaptee(reply.target));
        let deliveries = setting.deliveries(adaptee, input).iter().map(|reply| {
            let after = |answer: &Edge| request.leading_to(answer.target, reply.target);
            let answers = setting.matches(wanted, reply.output);
            self.answers.push(answers.map(|answer| Process::number(listing, after(answer))));
            let may_repeat = left > 1 && setting.may_add.contains(&reply.input);
            Delivery { again: may_repeat.then(|| rest(reply)) }
        });
        self.deliveries.push(deliveries);
        let added = setting.may_add.iter().filter(|_| left > 1);
        let added = added.filter(|&&added| Some(added) != setting.counterparts[input]);
        self.additions.push(added.flat_map(|&added| {
            let replies = setting.replies(adaptee, added);
            replies.iter().zip(1..).map(|(reply, count)| Addition {
                request: rest(reply),
                replies: if count as usize == replies.len() { count } else { 0 },
            })
        }));
        self.is_bound.push(request.wire != NO_WIRE);
    }
}

fn request_number(listing: &Listing, request: Request) -> u32 {
    listing.requests.get_index_of(&request).expect("the request was reached") as u32
}
