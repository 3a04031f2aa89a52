//! The parts of UML state machines that have no meaning in a Mealy machine, each refused by name.

use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::labels::plain;
use crate::adapter::read::labels::quotes::Quotes;
use crate::adapter::read::labels::slashes::{separators, spaced};
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Feature {
    Regions,
    ForkOrJoin,
    Choice,
    History,
    Point,
    Receipt,
    StateAction,
    Guard,
}

impl Feature {
    /// `stereotype` is in lower case.
    pub fn of_stereotype(stereotype: &str) -> Option<Feature> {
        Some(match stereotype {
            "fork" | "join" => Feature::ForkOrJoin,
            "choice" | "junction" => Feature::Choice,
            "history" | "history*" => Feature::History,
            "entrypoint" | "exitpoint" | "inputpin" | "outputpin" | "expansioninput"
            | "expansionoutput" => Feature::Point,
            "sdlreceive" => Feature::Receipt,
            _ => return None,
        })
    }

    /// `written` is how the file has it.
    pub fn refusal(self, written: &str, offset: usize, doubts: &Doubts) -> Error {
        let one_state = "a machine is in one state at a time, so draw a state for each combination";
        let (name, help) = match self {
            Feature::Regions => ("starts a parallel region", one_state),
            Feature::ForkOrJoin => ("is a fork or a join", one_state),
            Feature::Choice => (
                "is a choice or a junction",
                "draw an arrow for each case, with its own input or output",
            ),
            Feature::History => ("is a history state", "draw a state for each thing to remember"),
            Feature::Point => {
                ("is an entry or exit point, or a pin", "draw the arrow to the state itself")
            }
            Feature::Receipt => ("is an SDL receive symbol", "write the message on the arrow"),
            Feature::StateAction => {
                ("is an entry, exit or do action", "write it as the output of the arrows")
            }
            Feature::Guard => (
                "is a guard",
                "make the condition part of the input's name, or of the state; \
                with `--faithful`, one input may have several outputs",
            ),
        };
        let message =
            format!("`{}` {name}, which has no meaning in a Mealy machine", excerpt(written));
        doubts.refusal(offset, message, help)
    }
}

/// Refuses a guard. A number in brackets, as in `read[0]`, is part of the name.
pub(super) fn check_label(lines: &[String], offset: usize, doubts: &Doubts) -> Result<()> {
    let text = lines.join(" ");
    let (quotes, end_of_input) = (Quotes::of(&text), separators(&text).first().copied());
    let mut open = None;
    for (at, bracket) in text.match_indices(['[', ']']).filter(|&(at, _)| !quotes.hold(at)) {
        if bracket == "[" {
            open = open.or(Some(at));
        } else if let Some(open) = open.take() {
            let is_on_input = end_of_input.is_none_or(|end| open < end)
                || text[at + 1..].trim_start().starts_with('/');
            if is_on_input && text[open + 1..at].parse::<u64>().is_err() {
                return Err(Feature::Guard.refusal(&text[open..=at], offset, doubts));
            }
        }
    }
    Ok(())
}

/// Text in a state's box is only a description, unless UML gives it a meaning.
pub(super) fn check_description(
    lines: &[String],
    offset: usize,
    doubts: &mut Doubts,
) -> Result<()> {
    for line in lines {
        let Some((head, _)) = line.split_once(['/', ':']) else { continue };
        let word = head.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let word = word.trim_start_matches("on").trim_end_matches("action");
        if ["entry", "enter", "exit", "do"].contains(&word) {
            return Err(Feature::StateAction.refusal(&plain(line), offset, doubts));
        }
        let is_one_word = line[head.len()..].starts_with('/') && !head.trim().contains(' ');
        if is_one_word || !spaced(line).is_empty() {
            doubts.add(offset, "draw a transition as an arrow, also if the state stays", || {
                format!("`{}` is read as a description, and not as a transition", excerpt(line))
            });
        }
    }
    Ok(())
}
