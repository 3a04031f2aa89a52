//! Tells automata whose edges each receive (`?x`, `x?`, `port?x`) or send (`!y`) one message.

use super::{Output, Step};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::Result;

const HELP: &str = "put each message that is received and its reply on one edge: `request / reply`";

pub(super) fn check(steps: &[Step], doubts: &mut Doubts) -> Result<()> {
    let sends = |step: &&Step| !matches!(step.output, Output::OnEdge(_)) && has_mark(step, '!');
    let Some(send) = steps.iter().find(sends) else { return Ok(()) };
    if !steps.iter().any(|step| has_mark(step, '?')) {
        return Ok(());
    }
    let label = excerpt(send.input);
    let marked = steps.iter().filter(|step| has_mark(step, '?') || has_mark(step, '!')).count();
    if 2 * marked > steps.len() && !matches!(send.output, Output::OnState(_)) {
        let message = format!(
            "`{label}` sends a message in a step of its own, but each step of a machine takes an input"
        );
        return Err(doubts.refusal(send.offset, message, HELP));
    }
    doubts.add(send.offset, HELP, || {
        format!("`{label}` is read as an input, and not as a message that is sent")
    });
    Ok(())
}

fn has_mark(step: &Step, mark: char) -> bool {
    let input = step.input;
    input.contains(char::is_alphanumeric)
        && input.match_indices(mark).any(|(at, _)| !input[at + 1..].starts_with('='))
}
