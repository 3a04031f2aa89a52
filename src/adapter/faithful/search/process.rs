//! The listed states and requests as flat arrays of numbers, for value iteration to sweep.

use super::listing::Listing;
use crate::adapter::faithful::program::{NO_WIRE, Request, State};
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Edge;
use itertools::chain;
use smallvec::SmallVec;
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
    fn end_row(&mut self) {
        self.ends.push(self.items.len() as u32);
    }

    /// Some rows, one after another.
    pub fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = &[T]> {
        let ends = self.ends[rows.start..=rows.end].windows(2);
        ends.map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }
}

/// The states and requests for one state of the Target. A burst stays within them.
pub(super) struct Block {
    /// Whether the wire is right so far, so that the adapter must be.
    pub is_bound: bool,
    pub states: Range<usize>,
    pub requests: Range<usize>,
    pub gambles: Range<usize>,
    /// The chance that a session goes on in these states.
    pub going_on: f64,
}

/// An input that a state accepts.
pub(super) struct Arrival {
    pub chance: f64,
    pub request: u32,
    /// The states after the answers that the adapter may give by itself.
    pub own_answers: Range<u32>,
}

/// An input to send that has several replies, or a reply that stands for several answers.
pub(super) struct Gamble {
    pub request: u32,
    pub outcomes: Box<[Outcome]>,
}

pub(super) struct Outcome {
    /// The states after the answers that the reply stands for.
    pub answers: Range<u32>,
    /// The request that is left if the reply is swallowed, where that is allowed.
    pub rest: Option<u32>,
}

/// What a step may lead to, besides a listed state. Their numbers follow those of the states.
#[derive(Clone, Copy)]
pub(super) enum Sink {
    /// A state that was not listed, and from which the wire can take over.
    Unlisted,
    Mismatch,
    /// A mismatch where the wire is right, or an unlisted state that might lead to one.
    Forbidden,
}

/// Numbers are places in the listing.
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
    /// For each request, where delivery leads. If that is a gamble, this is a mismatch.
    pub delivered: Vec<u32>,
    /// For each request, those that are left after adding an input with one reply.
    pub additions: Rows<u32>,
    pub gambles: Vec<Gamble>,
    /// The states that ranges of answers refer to.
    pub answers: Vec<u32>,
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
        let block_of = |target: u32, wire: u32| (wire != NO_WIRE, ranks[target as usize], target);
        let Listing { states, requests, .. } = listing;
        states.sort_by_cached_key(|it| (block_of(it.target, it.wire), it.adaptee));
        requests.sort_by_cached_key(|it, _| (block_of(it.target, it.wire), it.input));

        let burst = if setting.may_add.is_empty() { 1 } else { setting.burst };
        let start = Process::number(listing, listing.start) as usize;
        let mut process = Process { start, burst, ..Process::default() };
        let mut states = listing.states.iter().peekable();
        let mut requests = listing.requests.iter().peekable();
        loop {
            let of_state = states.peek().map(|it| block_of(it.target, it.wire));
            let of_request = requests.peek().map(|(it, _)| block_of(it.target, it.wire));
            let Some(block @ (is_bound, _, target)) = chain(of_state, of_request).min() else {
                return Ok(process);
            };
            job.check()?;
            job.advance(1);
            let first = (process.state_count(), process.delivered.len(), process.gambles.len());
            while let Some(&state) = states.next_if(|it| block_of(it.target, it.wire) == block) {
                process.add_state(listing, state);
            }
            while let Some((&request, &left)) =
                requests.next_if(|(it, _)| block_of(it.target, it.wire) == block)
            {
                process.add_request(listing, request, left);
            }
            process.blocks.push(Block {
                is_bound,
                states: first.0..process.state_count(),
                requests: first.1..process.delivered.len(),
                gambles: first.2..process.gambles.len(),
                going_on: setting.chances.going_on[target as usize],
            });
        }
    }

    pub fn state_count(&self) -> usize {
        self.is_untried.len()
    }

    pub fn sink(listing: &Listing, sink: Sink) -> u32 {
        listing.states.len() as u32 + sink as u32
    }

    pub fn number(listing: &Listing, state: State) -> u32 {
        let has_left_wire = state.wire != NO_WIRE && state.wire != state.adaptee;
        let sink = if has_left_wire { Sink::Forbidden } else { Sink::Unlisted };
        listing.states.get_index_of(&state).map_or(Process::sink(listing, sink), |it| it as u32)
    }

    /// The moves that a sweep of a block looks at.
    pub fn size(&self, Block { states, requests, gambles, .. }: &Block) -> usize {
        let items =
            |ends: &[u32], rows: &Range<usize>| (ends[rows.end] - ends[rows.start]) as usize;
        let in_layer = requests.len() + items(&self.additions.ends, requests) + 8 * gambles.len();
        10 + 2 * items(&self.arrivals.ends, states) + self.burst * in_layer
    }

    /// Notes where answers lead, with the Adaptee in the request's state.
    fn add_answers<'a>(
        &mut self,
        listing: &Listing,
        request: Request,
        answers: impl Iterator<Item = &'a Edge>,
    ) -> Range<u32> {
        let first = self.answers.len() as u32;
        let after = |answer: &Edge| request.leading_to(answer.target, request.adaptee as usize);
        self.answers.extend(answers.map(|answer| Process::number(listing, after(answer))));
        first..self.answers.len() as u32
    }

    fn add_state(&mut self, listing: &Listing, state: State) {
        let setting = listing.setting;
        for (wanted, chance) in setting.requests(state.target as usize) {
            let request = Request::new(setting, state, wanted[0].input);
            let own = wanted.iter().filter(|answer| setting.may_answer(answer));
            let own_answers = self.add_answers(listing, request, own);
            let request = request_number(listing, request);
            self.arrivals.items.push(Arrival { chance, request, own_answers });
        }
        self.arrivals.end_row();
        self.is_untried.push(listing.untried.contains(&state));
    }

    fn add_request(&mut self, listing: &Listing, request: Request, left: u8) {
        let (setting, number) = (listing.setting, self.delivered.len() as u32);
        let counterpart = setting.counterparts[request.input as usize];
        let wanted = setting.wanted(request.target as usize, request.input as usize);
        let wrong = if request.wire == NO_WIRE { Sink::Mismatch } else { Sink::Forbidden };
        let mut delivered = Process::sink(listing, wrong);
        let added =
            setting.may_add.iter().copied().filter(|&it| left > 1 && Some(it) != counterpart);
        for sent in counterpart.into_iter().chain(added) {
            let is_counterpart = Some(sent) == counterpart;
            let may_swallow = !is_counterpart || (left > 1 && setting.may_add.contains(&sent));
            let outcome = |reply: &Edge| {
                let rest = request.with_adaptee(reply.target);
                let answers =
                    setting.matches(if is_counterpart { wanted } else { &[] }, reply.output);
                let answers = self.add_answers(listing, rest, answers);
                Outcome { answers, rest: may_swallow.then(|| request_number(listing, rest)) }
            };
            let replies = setting.replies(request.adaptee as usize, sent);
            let outcomes: SmallVec<[_; 1]> = replies.iter().map(outcome).collect();
            match &outcomes[..] {
                [] => {}
                [Outcome { answers, rest }] if answers.len() < 2 => {
                    delivered =
                        self.answers.drain(answers.start as usize..).next().unwrap_or(delivered);
                    self.additions.items.extend(rest.filter(|&rest| rest != number));
                }
                _ => self
                    .gambles
                    .push(Gamble { request: number, outcomes: outcomes.into_boxed_slice() }),
            }
        }
        self.delivered.push(delivered);
        self.additions.end_row();
    }
}

fn request_number(listing: &Listing, request: Request) -> u32 {
    listing.requests.get_index_of(&request).expect("the request was reached") as u32
}
