//! A faithful adapter as one minimal Mealy machine, which reads both requests and replies.

use super::program::{Exchange, Move, Program, Request, State};
use super::setting::Setting;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::Mealy;
use indexmap::IndexSet;

/// What the adapter does on a request or a reply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Action {
    /// Sends an input that is not the counterpart, or sends the counterpart again.
    Add(usize),
    Deliver(usize),
    /// Passes a reply on as this output.
    Answer(usize),
    AnswerItself(usize),
    Mismatch,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Resting(State),
    /// For the reply to this input.
    Waiting(Exchange, usize),
}

/// The inputs of `mealy` are the Target's inputs, and after those the Adaptee's replies. Its outputs
/// are places in `actions`.
pub(super) struct Machine {
    pub mealy: Mealy,
    pub actions: IndexSet<Action>,
    pub first_reply: usize,
}

impl Machine {
    /// `None` if it is too large.
    pub fn of(setting: &Setting, program: &Program, job: &Job) -> Result<Option<Machine>> {
        job.enter("minimizing");
        let (first_reply, mut actions) = (setting.target.inputs.len(), IndexSet::new());
        let mut room = job.tuning.adapter.max_drawn_transitions;
        let mut edge = |letter: usize, exchange: Exchange, last_sent: Option<usize>| {
            let counterpart = setting.counterparts[exchange.request.input as usize];
            let (action, next) = match program.next(setting, exchange) {
                Move::Send(input) if Some(input) == counterpart && last_sent != counterpart => {
                    (Action::Deliver(input), Node::Waiting(exchange, input))
                }
                Move::Send(input) => (Action::Add(input), Node::Waiting(exchange, input)),
                Move::Finish(Some(output), state) if last_sent.is_none() => {
                    (Action::AnswerItself(output), Node::Resting(state))
                }
                Move::Finish(answer, state) => {
                    (answer.map_or(Action::Mismatch, Action::Answer), Node::Resting(state))
                }
            };
            (letter, actions.insert_full(action).0, next)
        };
        let row = |node: &Node| {
            job.check()?;
            let mut row = Vec::new();
            match *node {
                Node::Resting(state) => {
                    for (wanted, _) in setting.requests(state.target as usize) {
                        let exchange = program.begin(Request::new(setting, state, wanted[0].input));
                        row.push(edge(wanted[0].input, exchange, None));
                    }
                }
                Node::Waiting(exchange, sent) => {
                    for reply in setting.replies(exchange.request.adaptee as usize, sent) {
                        let heard = program.hear(setting, exchange, [sent, reply.output]);
                        row.extend(
                            heard.map(|it| edge(first_reply + reply.output, it, Some(sent))),
                        );
                    }
                    row.sort_unstable_by_key(|edge| edge.0);
                }
            }
            room = room.checked_sub(row.len()).ok_or(None)?;
            Ok(row)
        };
        let explored: Result<_, Option<Error>> =
            Mealy::explore(Node::Resting(program.start()), row);
        match explored {
            Ok(mealy) => Ok(Some(Machine { mealy: mealy.minimized(), actions, first_reply })),
            Err(error) => error.map_or(Ok(None), Err),
        }
    }

    pub fn is_waiting(&self, state: usize) -> bool {
        self.mealy.rows[state].first().is_some_and(|edge| edge.input >= self.first_reply)
    }

    pub fn resting_states(&self) -> impl Iterator<Item = usize> {
        (0..self.mealy.rows.len()).filter(|&state| !self.is_waiting(state))
    }
}
