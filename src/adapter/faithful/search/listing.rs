//! Lists the states that right answers reach, and the requests that arise in them.
//!
//! Not all may fit. So states in which the two machines look alike come first, and where plain
//! delivery looks good, the permissions are tried late.

use crate::adapter::faithful::program::{NO_WIRE, Request, State};
use crate::adapter::faithful::setting::Setting;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Edge;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The unlikeness of a state in which the wire gets every input wrong. A step counts for 1.
const UNLIKE: u32 = 1000;
/// How much later it is to try the permissions where delivery looks good, or to leave the wire.
const DETOUR: u32 = 300;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    List(State),
    TryPermissions(State),
}

pub(super) struct Listing<'a> {
    pub setting: &'a Setting,
    pub start: State,
    pub states: IndexSet<State, FxBuildHasher>,
    /// The Target's states among them, in the order in which they were first listed.
    pub targets: IndexSet<u32, FxBuildHasher>,
    /// The states in which some permissions have not been tried.
    pub untried: FxHashSet<State>,
    /// Each with the most inputs that may be left to send for it. Added inputs lead to more.
    pub requests: IndexMap<Request, u8, FxBuildHasher>,
    /// A measure of memory, in which an added input's reply counts for 1.
    pub size: usize,
    /// Each state that was met, with its unlikeness.
    met: FxHashMap<State, u32>,
    /// By the unlikeness that was passed on the way.
    tasks: BinaryHeap<Reverse<(u32, Task)>>,
    after_mismatches: Vec<State>,
    is_whole: bool,
}

impl<'a> Listing<'a> {
    pub fn new(setting: &'a Setting) -> Self {
        let (states, targets, untried, requests, met, tasks, after_mismatches) = Default::default();
        let (start, size, is_whole) = (super::START, 0, true);
        Listing {
            setting,
            start,
            states,
            targets,
            untried,
            requests,
            size,
            met,
            tasks,
            after_mismatches,
            is_whole,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Lists from a new start, until nothing is left or the size is passed.
    pub fn extend(&mut self, start: State, most_size: usize, job: &Job) -> Result<()> {
        job.enter("pairs of states");
        // What was met and left out may be met again.
        self.tasks.clear();
        self.met.retain(|state, _| self.states.contains(state));
        self.start = start;
        self.meet(start, 0);
        self.work_off(most_size.max(self.size + 1), job)?;
        self.is_whole &= self.tasks.is_empty();
        Ok(())
    }

    /// Uses what room is left for the states in which a session goes on after a wrong answer.
    pub fn extend_past_mismatches(&mut self, most_size: usize, job: &Job) -> Result<()> {
        while self.tasks.is_empty() && !self.after_mismatches.is_empty() {
            for state in std::mem::take(&mut self.after_mismatches) {
                self.meet(state, 0);
            }
            self.work_off(most_size, job)?;
        }
        Ok(())
    }

    fn work_off(&mut self, most_size: usize, job: &Job) -> Result<()> {
        while self.size < most_size
            && let Some(Reverse((distance, task))) = self.tasks.pop()
        {
            job.check()?;
            match task {
                Task::List(state) => {
                    job.advance(1);
                    self.list(state, distance);
                }
                Task::TryPermissions(state) => {
                    self.untried.remove(&state);
                    for (wanted, _) in self.setting.requests(state.target as usize) {
                        self.try_permissions(state, wanted, distance);
                    }
                }
            }
        }
        Ok(())
    }

    fn list(&mut self, state: State, distance: u32) {
        let (setting, unlikeness) = (self.setting, self.met[&state]);
        self.states.insert(state);
        self.targets.insert(state.target);
        for (wanted, _) in setting.requests(state.target as usize) {
            let request = Request::new(setting, state, wanted[0].input);
            self.size += 1;
            self.reach(request, wanted, 1, distance);
            if !setting.has_permissions() {
                continue;
            } else if !self.delivery_looks_good(request, wanted, unlikeness) {
                self.try_permissions(state, wanted, distance);
            } else if self.untried.insert(state) {
                let later = distance.saturating_add(DETOUR);
                self.tasks.push(Reverse((later, Task::TryPermissions(state))));
            }
        }
    }

    fn delivery_looks_good(&self, request: Request, wanted: &[Edge], unlikeness: u32) -> bool {
        let replies = self.setting.deliveries(request.adaptee as usize, request.input as usize);
        let is_good = |reply: &Edge| {
            self.setting.matches(wanted, reply.output).any(|answer| {
                let next = self.met.get(&request.leading_to(answer.target, reply.target));
                next.is_some_and(|&next| next <= unlikeness)
            })
        };
        !replies.is_empty() && replies.iter().all(is_good)
    }

    fn try_permissions(&mut self, state: State, wanted: &[Edge], distance: u32) {
        let setting = self.setting;
        let request = Request::new(setting, state, wanted[0].input);
        for answer in wanted.iter().filter(|answer| setting.may_answer(answer)) {
            self.meet(request.leading_to(answer.target, state.adaptee as usize), distance);
        }
        if !setting.may_add.is_empty() && setting.counterparts[wanted[0].input].is_some() {
            self.reach(request, wanted, setting.burst as u8, distance);
        }
    }

    /// Notes a request for which `left` inputs may still be sent, and all that it leads to.
    fn reach(&mut self, request: Request, wanted: &[Edge], left: u8, distance: u32) {
        let (setting, adaptee) = (self.setting, request.adaptee as usize);
        let most_left = self.requests.entry(request).or_insert(0);
        let before = std::mem::replace(most_left, left.max(*most_left));
        if before == 0 {
            self.size += setting.burst.max(4);
            self.meet_deliveries(request, wanted, distance);
        }
        if left > before.max(1) {
            for reply in setting.may_add.iter().flat_map(|&input| setting.replies(adaptee, input)) {
                self.size += usize::from(before < 2);
                self.reach(request.with_adaptee(reply.target), wanted, left - 1, distance);
            }
        }
    }

    fn meet_deliveries(&mut self, request: Request, wanted: &[Edge], distance: u32) {
        let (setting, adaptee) = (self.setting, request.adaptee as usize);
        let replies = setting.deliveries(adaptee, request.input as usize);
        let note_mismatch = |listing: &mut Self, adaptee| {
            if request.wire == NO_WIRE && setting.has_permissions() {
                listing.after_mismatches.push(request.leading_to(wanted[0].target, adaptee));
            }
        };
        if replies.is_empty() {
            note_mismatch(self, adaptee);
        }
        for reply in replies {
            let mut is_right = false;
            for answer in setting.matches(wanted, reply.output) {
                self.meet(request.leading_to(answer.target, reply.target), distance);
                is_right = true;
            }
            if !is_right {
                note_mismatch(self, reply.target);
            }
            self.size += usize::from(replies.len() > 1);
        }
    }

    fn meet(&mut self, state: State, distance: u32) {
        if !self.met.contains_key(&state) {
            let unlikeness = unlikeness(self.setting, state);
            self.met.insert(state, unlikeness);
            self.size += 2;
            self.tasks.push(Reverse((distance.saturating_add(1 + unlikeness), Task::List(state))));
        }
    }
}

/// Goes by the share of the inputs that plain delivery may get wrong.
fn unlikeness(setting: &Setting, state: State) -> u32 {
    let (mut inputs, mut wrong) = (0u64, 0);
    for (wanted, _) in setting.requests(state.target as usize) {
        let replies = setting.deliveries(state.adaptee as usize, wanted[0].input);
        let is_wrong = |reply: &Edge| setting.matches(wanted, reply.output).next().is_none();
        inputs += 1;
        wrong += u64::from(replies.is_empty() || replies.iter().any(is_wrong));
    }
    let has_left_wire = state.wire != NO_WIRE && state.wire != state.adaptee;
    (u64::from(UNLIKE) * wrong / inputs.max(1)) as u32 + DETOUR * u32::from(has_left_wire)
}
