//! One request, against every reply that the Adaptee can give.

use crate::adapter::check::wrong;
use crate::adapter::faithful::program::{Exchange, Move, Program, Request, State};
use crate::adapter::faithful::setting::Setting;
use crate::error::Result;
use smallvec::{SmallVec, smallvec};

/// A way in which a request can go.
#[derive(Clone, Debug)]
pub(in crate::adapter::faithful) struct Dialogue {
    pub chance: f64,
    /// Each input that was sent, with its reply. Dialogues that go on alike are merged, and this is
    /// then the first of them.
    pub burst: SmallVec<[[usize; 2]; 2]>,
    /// The last reply, if it is to the counterpart.
    pub reply: Option<usize>,
    /// `None` for a mismatch. Any other answer is right.
    pub answer: Option<usize>,
    pub next: State,
}

struct Underway {
    exchange: Exchange,
    adaptee: usize,
    chance: f64,
    burst: SmallVec<[[usize; 2]; 2]>,
}

pub(in crate::adapter::faithful) type Dialogues = SmallVec<[Dialogue; 1]>;

/// Fails if the adapter oversteps its permissions, or gives a wrong answer as a right one.
pub(super) fn all(setting: &Setting, program: &Program, request: Request) -> Result<Dialogues> {
    with_swallowed(setting, program, request, |_, _| {})
}

/// The one in which the Adaptee always gives the first reply in its file.
pub(in crate::adapter::faithful) fn first(
    setting: &Setting,
    program: &Program,
    request: Request,
) -> Result<Dialogue> {
    let has_first_replies = |dialogue: &Dialogue| {
        let step = |state: usize, &[sent, reply]: &[usize; 2]| {
            setting.replies(state, sent).first().filter(|it| it.output == reply).map(|it| it.target)
        };
        dialogue.burst.iter().try_fold(request.adaptee as usize, step).is_some()
    };
    let first = all(setting, program, request)?.into_iter().find(has_first_replies);
    first.ok_or_else(|| wrong("it does not finish a request"))
}

/// `swallow` gets each added input and its reply, with their chance.
pub(in crate::adapter::faithful) fn with_swallowed(
    setting: &Setting,
    program: &Program,
    request: Request,
    mut swallow: impl FnMut([usize; 2], f64),
) -> Result<Dialogues> {
    let (exchange, adaptee) = (program.begin(request), request.adaptee as usize);
    let mut underway: SmallVec<[_; 1]> =
        smallvec![Underway { exchange, adaptee, chance: 1.0, burst: SmallVec::new() }];
    let mut finished = Dialogues::new();
    while !underway.is_empty() {
        for now in std::mem::take(&mut underway) {
            let sent = match program.next(setting, now.exchange) {
                Move::Send(sent) => sent,
                Move::Finish(answer, next) => {
                    let Underway { adaptee, chance, burst, .. } = now;
                    let counterpart = setting.counterparts[request.input as usize];
                    let last = burst.last().copied();
                    let reply = last.filter(|it| Some(it[0]) == counterpart).map(|it| it[1]);
                    last.into_iter().filter(|_| reply.is_none()).for_each(|it| swallow(it, chance));
                    let dialogue = Dialogue { chance, burst, reply, answer, next };
                    judge(setting, request, &dialogue, adaptee)?;
                    finished.push(dialogue);
                    continue;
                }
            };
            if let Some(&last) = now.burst.last() {
                require(setting.may_add.contains(&last[0]), "it adds an input without permission")?;
                swallow(last, now.chance);
            }
            require(now.burst.len() < setting.burst, "a burst is too long")?;
            let replies = setting.replies(now.adaptee, sent);
            require(!replies.is_empty(), "it sends an input that the Adaptee refuses")?;
            for reply in replies {
                let (heard, chance) = ([sent, reply.output], now.chance / replies.len() as f64);
                let exchange = program.hear(setting, now.exchange, heard);
                let exchange = exchange.ok_or_else(|| wrong("it does not know a reply"))?;
                let key = (exchange, reply.target, Some(&heard));
                match underway
                    .iter_mut()
                    .find(|it| (it.exchange, it.adaptee, it.burst.last()) == key)
                {
                    Some(alike) => alike.chance += chance,
                    None => {
                        let burst = now.burst.iter().copied().chain([heard]).collect();
                        underway.push(Underway { exchange, adaptee: reply.target, chance, burst });
                    }
                }
            }
        }
    }
    Ok(finished)
}

/// `adaptee` is the state that the Adaptee has come to.
fn judge(setting: &Setting, request: Request, dialogue: &Dialogue, adaptee: usize) -> Result<()> {
    let (input, &Dialogue { reply, answer, next, .. }) = (request.input as usize, dialogue);
    let wanted = setting.wanted(request.target as usize, input);
    let last = dialogue.burst.last();
    let stands_for = |output| reply.is_some_and(|reply| setting.matching.holds(output, reply));
    let taken = match answer {
        Some(output) => wanted.iter().find(|edge| edge.output == output),
        None => wanted.first(),
    };
    let taken = taken.ok_or_else(|| wrong("it gives an answer that the Target cannot give"))?;
    match (answer, last, reply) {
        (Some(_), None, _) => require(setting.may_answer(taken), "it drops a message")?,
        (Some(output), ..) => require(stands_for(output), "its answer is not the Adaptee's")?,
        (None, _, Some(_)) => {
            let is_wrong = !wanted.iter().any(|edge| stands_for(edge.output));
            require(is_wrong, "it reports a right reply as a mismatch")?;
        }
        (None, _, None) => {
            require(setting.deliveries(adaptee, input).is_empty(), "it drops a message")?;
            let is_allowed = last.is_none_or(|last| setting.may_add.contains(&last[0]));
            require(is_allowed, "it adds an input without permission")?;
        }
    }
    let is_followed = (next.target as usize, next.adaptee as usize) == (taken.target, adaptee);
    require(is_followed, "it loses track of a machine")
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(wrong(fault)) }
}
