//! Reads the adapter off the losses, and uses a permission only where that gains something.

use super::listing::Listing;
use super::losses::Losses;
use super::process::{Process, Sink};
use crate::adapter::faithful::program::{DELIVER, NO_WIRE, Plan, Program, Request, State};
use crate::adapter::faithful::setting::Setting;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::Edge;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A permission must gain at least the first of these. Where value iteration was cut short, it must
/// gain more, up to the second.
const MARGINS: [f64; 2] = [1e-7, 1e-4];

struct Chooser<'a> {
    setting: &'a Setting,
    listing: &'a Listing<'a>,
    process: &'a Process,
    losses: &'a Losses,
    margin: f64,
    program: Program,
    /// The plans that are known, by the request and the inputs that it takes.
    plans: FxHashMap<(Request, usize), u32>,
    is_reached: Vec<bool>,
    pending: Vec<State>,
}

/// Has plans only for the states that the adapter reaches.
pub(super) fn program(
    listing: &Listing,
    process: &Process,
    losses: &Losses,
    job: &Job,
) -> Result<Program> {
    job.enter("adapter");
    let mut chooser = Chooser {
        setting: listing.setting,
        listing,
        process,
        losses,
        margin: (20.0 * losses.last_change()).clamp(MARGINS[0], MARGINS[1]),
        program: Program { follows_wire: listing.start.wire != NO_WIRE, ..Program::wire() },
        plans: FxHashMap::default(),
        is_reached: vec![false; process.state_count()],
        pending: Vec::new(),
    };
    chooser.reach(listing.start);
    while let Some(state) = chooser.pending.pop() {
        job.check()?;
        job.advance(1);
        for (wanted, _) in listing.setting.requests(state.target as usize) {
            let request = Request::new(listing.setting, state, wanted[0].input);
            match chooser.first_plan(request, wanted) {
                Some(DELIVER) => {}
                Some(plan) => _ = chooser.program.planned.insert(request, plan),
                None => return Err(Error::Internal("no plan has the loss that was found".into())),
            }
        }
    }
    chooser.program.planned.sort_unstable_keys();
    Ok(chooser.program)
}

impl Chooser<'_> {
    fn reach(&mut self, state: State) {
        let number = Process::number(self.listing, state) as usize;
        if self.is_reached.get_mut(number).is_some_and(|it| !std::mem::replace(it, true)) {
            self.pending.push(state);
        }
    }

    /// Being exact from here on is a gain, however small the other loss is.
    fn is_as_good(&self, loss: f64, best: f64) -> bool {
        loss <= best + self.margin && (best > 0.0 || loss == 0.0)
    }

    /// The first of these answers that is as good as any, with the state after it and the least
    /// loss.
    fn best_answer<'e>(
        &self,
        request: Request,
        answers: impl Iterator<Item = &'e Edge> + Clone,
    ) -> Option<(usize, State, f64)> {
        let mut valued = answers.map(|answer| {
            let state = request.leading_to(answer.target, request.adaptee as usize);
            let loss = self.losses.on_entering[Process::number(self.listing, state) as usize];
            (answer.output, state, loss)
        });
        let best = valued.clone().map(|(.., loss)| loss).reduce(f64::min)?;
        valued
            .find(|it| self.is_as_good(it.2, best))
            .map(|(output, state, _)| (output, state, best))
    }

    fn loss(&self, request: Request, left: usize) -> f64 {
        let number = self.listing.requests.get_index_of(&request);
        number.map_or(f64::INFINITY, |number| self.losses.of_requests[left - 1][number])
    }

    fn first_plan(&mut self, request: Request, wanted: &[Edge]) -> Option<u32> {
        let (setting, burst) = (self.setting, self.process.burst);
        let own = self.best_answer(request, wanted.iter().filter(|edge| setting.may_answer(edge)));
        let can_be_exact = self.loss(request, burst) == 0.0 || own.is_some_and(|it| it.2 == 0.0);
        match own {
            _ if !can_be_exact && self.leaves_search(request, wanted) => Some(DELIVER),
            Some((output, state, loss)) if !self.is_as_good(self.loss(request, burst), loss) => {
                self.reach(state);
                Some(self.program.number(Plan::Answer(output as u32)))
            }
            _ => self.plan(request, wanted, burst),
        }
    }

    /// Whether delivery is right, and leads only to states that were not searched. That those are
    /// valued low is no reason to use a permission, unless the adapter is then known to be exact.
    fn leaves_search(&self, request: Request, wanted: &[Edge]) -> bool {
        let replies = self.setting.deliveries(request.adaptee as usize, request.input as usize);
        let leaves = |reply: &Edge| {
            self.setting.matches(wanted, reply.output).next().is_some_and(|answer| {
                let state = request.leading_to(answer.target, reply.target);
                Process::number(self.listing, state) == Process::sink(self.listing, Sink::Unlisted)
            })
        };
        !replies.is_empty() && replies.iter().all(leaves)
    }

    /// The plan with the fewest inputs that is as good as any with up to `left`.
    fn plan(&mut self, request: Request, wanted: &[Edge], left: usize) -> Option<u32> {
        let best = self.loss(request, left);
        let inputs =
            (1..=left).find(|&inputs| self.is_as_good(self.loss(request, inputs), best))?;
        if inputs == 1 {
            return self.delivering(request, wanted, 0);
        } else if let Some(&plan) = self.plans.get(&(request, inputs)) {
            return Some(plan);
        }
        let setting = self.setting;
        let counterpart = setting.counterparts[request.input as usize];
        let candidates = counterpart.into_iter().chain(setting.may_add.iter().copied());
        let first = candidates.into_iter().find(|&input| {
            let replies = setting.replies(request.adaptee as usize, input);
            let loss = |reply: &Edge| match Some(input) == counterpart {
                true => self.after_delivery(request, wanted, reply, inputs - 1).0,
                false => self.loss(request.with_adaptee(reply.target), inputs - 1),
            };
            let mean = replies.iter().map(loss).sum::<f64>() / replies.len() as f64;
            !replies.is_empty() && self.is_as_good(mean, best)
        })?;
        let plan = match Some(first) == counterpart {
            true => self.delivering(request, wanted, inputs - 1)?,
            false => self.adding(request, wanted, first, inputs - 1)?,
        };
        self.plans.insert((request, inputs), plan);
        Some(plan)
    }

    fn adding(
        &mut self,
        request: Request,
        wanted: &[Edge],
        input: usize,
        left: usize,
    ) -> Option<u32> {
        let replies = self.setting.replies(request.adaptee as usize, input).iter();
        let then = replies.map(|reply| {
            Some((
                reply.output as u32,
                self.plan(request.with_adaptee(reply.target), wanted, left)?,
            ))
        });
        let then = then.collect::<Option<_>>()?;
        Some(self.program.number(Plan::Send { input: input as u32, then }))
    }

    /// The least loss once the counterpart has got a reply, and whether to swallow that and go on.
    fn after_delivery(
        &self,
        request: Request,
        wanted: &[Edge],
        reply: &Edge,
        left: usize,
    ) -> (f64, bool) {
        let rest = request.with_adaptee(reply.target);
        let wrong = if request.wire == NO_WIRE { 1.0 } else { f64::INFINITY };
        let answers = self.setting.matches(wanted, reply.output);
        let answered = self.best_answer(rest, answers).map_or(wrong, |(.., loss)| loss);
        let may_repeat = left > 0 && self.setting.may_add.contains(&reply.input);
        let repeated = if may_repeat { self.loss(rest, left) } else { f64::INFINITY };
        (answered.min(repeated), !self.is_as_good(answered, repeated))
    }

    /// Sends the counterpart. After its reply, `left` more inputs may be sent.
    fn delivering(&mut self, request: Request, wanted: &[Edge], left: usize) -> Option<u32> {
        let setting = self.setting;
        let replies = setting.deliveries(request.adaptee as usize, request.input as usize);
        if replies.is_empty() {
            self.reach(request.leading_to(wanted[0].target, request.adaptee as usize));
        }
        let (mut then, mut is_plain) = (Vec::new(), true);
        for reply in replies {
            let rest = request.with_adaptee(reply.target);
            let answers = || setting.matches(wanted, reply.output);
            let plan = if left > 0 && self.after_delivery(request, wanted, reply, left).1 {
                is_plain = false;
                Ok(self.plan(rest, wanted, left)?)
            } else if let Some((output, state, _)) = self.best_answer(rest, answers()) {
                self.reach(state);
                is_plain &= answers().next().is_some_and(|first| first.output == output);
                Err(Plan::Answer(output as u32))
            } else {
                self.reach(rest.leading_to(wanted[0].target, reply.target));
                Err(Plan::Mismatch)
            };
            then.push((reply.output as u32, plan));
        }
        if is_plain {
            return Some(DELIVER);
        }
        let numbered = |(reply, plan): (u32, Result<u32, Plan>)| {
            (reply, plan.unwrap_or_else(|ending| self.program.number(ending)))
        };
        let then = then.into_iter().map(numbered).collect_vec();
        Some(self.program.number(Plan::Send { input: replies[0].input as u32, then }))
    }
}
