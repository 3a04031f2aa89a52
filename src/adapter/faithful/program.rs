//! A faithful adapter as data, and how it runs. Generated code does the same in its own language.
//!
//! The adapter follows the states of both machines. For a few requests it has a plan, and it
//! delivers all others. So it grows with what it must change, and not with the pairs of states.

use super::setting::Setting;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// In place of the wire's state, once the wire has been wrong or if it is not followed.
pub(super) const NO_WIRE: u32 = u32::MAX;
/// The number of [`Plan::Deliver`].
pub(super) const DELIVER: u32 = 0;

/// What an adapter remembers between requests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State {
    pub target: u32,
    pub adaptee: u32,
    /// The state that the Adaptee would be in behind the wire.
    pub wire: u32,
}

/// An input that is to be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Request {
    pub target: u32,
    pub input: u32,
    /// The wire has taken its step already.
    pub wire: u32,
    pub adaptee: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Plan {
    /// Send the counterpart, and pass its reply on.
    Deliver,
    /// Send an input, and go on with the plan for its reply. There is one for each reply.
    Send {
        input: u32,
        then: Vec<(u32, u32)>,
    },
    /// Give this output of the Target.
    Answer(u32),
    Mismatch,
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    pub follows_wire: bool,
    /// The requests that are not just delivered, each with the number of its plan.
    pub planned: IndexMap<Request, u32, FxBuildHasher>,
    pub plans: IndexSet<Plan, FxBuildHasher>,
}

/// A request, part of the way through its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Exchange {
    pub request: Request,
    stage: Stage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Plan(u32),
    /// The counterpart has got this reply.
    Delivered(u32),
}

pub(super) enum Move {
    Send(usize),
    /// The answer, or `None` for a mismatch, and the state for the next request.
    Finish(Option<usize>, State),
}

impl Request {
    /// The Target must accept the input.
    pub fn new(setting: &Setting, state: State, input: usize) -> Request {
        let State { target, adaptee, wire } = state;
        let wire = (wire != NO_WIRE).then(|| setting.deliveries(wire as usize, input).first());
        let wire = wire.flatten().filter(|reply| {
            setting.matches(setting.wanted(target as usize, input), reply.output).next().is_some()
        });
        let wire = wire.map_or(NO_WIRE, |reply| reply.target as u32);
        Request { target, input: input as u32, wire, adaptee }
    }

    /// The state in which the request leaves the adapter, if the two machines are then in these.
    pub fn leading_to(self, target: usize, adaptee: usize) -> State {
        State { target: target as u32, adaptee: adaptee as u32, wire: self.wire }
    }

    pub fn with_adaptee(self, state: usize) -> Request {
        Request { adaptee: state as u32, ..self }
    }
}

impl Program {
    /// The adapter that delivers everything.
    pub fn wire() -> Program {
        let plans = IndexSet::from_iter([Plan::Deliver]);
        Program { follows_wire: false, planned: IndexMap::default(), plans }
    }

    pub fn number(&mut self, plan: Plan) -> u32 {
        self.plans.insert_full(plan).0 as u32
    }

    /// The state in which the adapter and the wire have left the Adaptee alike.
    pub fn in_step_with_wire(&self, target: u32, adaptee: u32) -> State {
        State { target, adaptee, wire: if self.follows_wire { adaptee } else { NO_WIRE } }
    }

    pub fn start(&self) -> State {
        self.in_step_with_wire(0, 0)
    }

    pub fn begin(&self, request: Request) -> Exchange {
        let plan = self.planned.get(&request).copied().unwrap_or(DELIVER);
        Exchange { request, stage: Stage::Plan(plan) }
    }

    pub fn next(&self, setting: &Setting, Exchange { request, stage }: Exchange) -> Move {
        let (input, adaptee) = (request.input as usize, request.adaptee as usize);
        let wanted = || setting.wanted(request.target as usize, input);
        let answer = match stage {
            Stage::Delivered(reply) => setting.matches(wanted(), reply as usize).next(),
            Stage::Plan(plan) => match self.plans[plan as usize] {
                Plan::Deliver => match setting.deliveries(adaptee, input).first() {
                    Some(delivery) => return Move::Send(delivery.input),
                    None => None,
                },
                Plan::Send { input, .. } => return Move::Send(input as usize),
                Plan::Answer(output) => wanted().iter().find(|it| it.output == output as usize),
                Plan::Mismatch => None,
            },
        };
        // After a mismatch, the Target is taken to have given its first output.
        let target = answer.unwrap_or(&wanted()[0]).target;
        Move::Finish(answer.map(|edge| edge.output), request.leading_to(target, adaptee))
    }

    /// `None` if the Adaptee cannot give this reply to what was sent.
    pub fn hear(
        &self,
        setting: &Setting,
        Exchange { request, stage }: Exchange,
        [sent, reply]: [usize; 2],
    ) -> Option<Exchange> {
        let replies = setting.replies(request.adaptee as usize, sent);
        let request = request.with_adaptee(replies.iter().find(|it| it.output == reply)?.target);
        let Stage::Plan(plan) = stage else { return None };
        let stage = match &self.plans[plan as usize] {
            Plan::Send { then, .. } => Stage::Plan(then.iter().find(|it| it.0 == reply as u32)?.1),
            _ => Stage::Delivered(reply as u32),
        };
        Some(Exchange { request, stage })
    }
}
