//! Runs a finished adapter against both machines as a user would, in every way that they allow.

use super::case::{Case, Position};
use crate::adapter::faithful::program::State;
use crate::{RequestError, Session};
use indexmap::IndexMap;

/// A way in which a request goes.
pub struct Outcome {
    pub chance: f64,
    /// Each input that was sent, with its reply.
    pub burst: Vec<(usize, usize)>,
    pub answer: Option<usize>,
    /// The place of the next node.
    pub next: usize,
}

pub struct Node {
    pub at: Position,
    /// For each input that the Target accepts.
    pub requests: Vec<(usize, Vec<Outcome>)>,
}

fn number(label: &str) -> usize {
    label[1..].parse().unwrap()
}

/// All that sessions reach, also after a mismatch. Fails with the first promise that is broken.
pub fn explore(case: &Case, start: Session) -> Result<Vec<Node>, &'static str> {
    let mut found = IndexMap::<(Position, State), _>::from([((case.start(), start.state), start)]);
    let mut nodes = Vec::new();
    while let Some((&(at, _), session)) = found.get_index(nodes.len()) {
        let (session, mut requests) = (session.clone(), Vec::new());
        for input in case.inputs(at.0) {
            // A script picks the first replies. Each later choice is met once, and adds scripts.
            let (mut outcomes, mut scripts) = (Vec::new(), vec![Vec::new()]);
            while let Some(mut script) = scripts.pop() {
                let (mut session, mut adaptee) = (session.clone(), at.1);
                let (mut burst, mut chance) = (Vec::new(), 1.0);
                let result = session.request(&format!("i{input}"), |sent| {
                    let replies = &case.adaptee[adaptee][number(sent)];
                    if burst.len() == script.len() {
                        scripts.extend((1..replies.len()).map(|n| [&script[..], &[n]].concat()));
                        script.push(0);
                    }
                    let (reply, next) = replies[script[burst.len()]];
                    (adaptee, chance) = (next, chance / replies.len() as f64);
                    burst.push((number(sent), reply));
                    format!("o{reply}")
                });
                let wire = case.wire_after(at, input);
                let target = judge(case, (at.0, adaptee, wire), input, &burst, &result)?;
                let next = found.insert_full(((target, adaptee, wire), session.state), session).0;
                outcomes.push(Outcome { chance, burst, answer: result.ok().map(number), next });
            }
            requests.push((input, outcomes));
        }
        nodes.push(Node { at, requests });
    }
    Ok(nodes)
}

/// Gives the Target's next state. The Adaptee and the wire have moved already.
fn judge(
    case: &Case,
    (target, adaptee, wire): Position,
    input: usize,
    burst: &[(usize, usize)],
    result: &Result<&str, RequestError>,
) -> Result<usize, &'static str> {
    let (wanted, counterpart) = (&case.target[target][input], case.counterparts[input]);
    let reply = burst.last().filter(|last| last.0 == counterpart).map(|last| last.1);
    let added = &burst[..burst.len() - usize::from(reply.is_some())];
    let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
    require(burst.len() <= case.burst, "too long")?;
    require(added.iter().all(|(sent, _)| case.may_add.contains(sent)), "added")?;
    let Ok(answer) = result.as_ref().map(|answer| number(answer)) else {
        let shown = reply.map(|reply| format!("o{reply}"));
        require(*result == Err(RequestError::Mismatch(shown)), "not a mismatch")?;
        require(wire.is_none(), "worse than the wire")?;
        require(reply.is_some() || case.adaptee[adaptee][counterpart].is_empty(), "dropped")?;
        let is_right =
            |it: &(usize, usize)| reply.is_some_and(|reply| case.stands_for(reply, it.0));
        return require(!wanted.iter().any(is_right), "false alarm").map(|()| wanted[0].1);
    };
    match reply {
        Some(reply) => require(case.stands_for(reply, answer), "not the reply")?,
        None => require(burst.is_empty() && case.may_answer(input, answer), "dropped")?,
    }
    wanted.iter().find(|it| it.0 == answer).map(|it| it.1).ok_or("wrong answer")
}

pub fn request_loss(outcomes: &[Outcome], losses: &[f64]) -> f64 {
    let loss = |it: &Outcome| it.chance * it.answer.map_or(1.0, |_| 0.9 * losses[it.next]);
    outcomes.iter().map(loss).sum()
}

/// For each node, the chance of a wrong answer from there on.
pub fn losses(nodes: &[Node]) -> Vec<f64> {
    (0..280).fold(vec![0.0; nodes.len()], |later, _| {
        let loss = |node: &Node| {
            let each = node.requests.iter().map(|(_, outcomes)| request_loss(outcomes, &later));
            each.sum::<f64>() / node.requests.len().max(1) as f64
        };
        nodes.iter().map(loss).collect()
    })
}
