//! Transitions with words for labels, from any format, on their way to becoming a machine.

mod chances;
mod messages;

use super::doubts::Doubts;
use crate::adapter::transducer::{Builder, Transducer};
use crate::diagnostic::excerpt;
use crate::error::Result;

#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub from: &'a str,
    pub input: &'a str,
    pub output: Output<'a>,
    pub to: &'a str,
    pub offset: usize,
}

/// An output, by where the file has it.
#[derive(Clone, Copy)]
pub(super) enum Output<'a> {
    OnEdge(&'a str),
    OnState(&'a str),
    /// The whole label of the state that is entered, which may only be its name.
    StateLabel(&'a str),
    Missing,
}

impl<'a> Output<'a> {
    pub fn on_edge(text: Option<&'a str>) -> Self {
        text.map_or(Output::Missing, Output::OnEdge)
    }

    fn text(self) -> &'a str {
        match self {
            Output::OnEdge(text) | Output::OnState(text) | Output::StateLabel(text) => text,
            Output::Missing => "",
        }
    }
}

/// Refuses the kinds of automata that are drawn like ours and mean something else.
pub(super) fn check_kind(steps: &[Step], doubts: &mut Doubts) -> Result<()> {
    chances::check(steps, doubts)?;
    messages::check(steps, doubts)
}

pub(super) fn build(
    mut builder: Builder,
    steps: &[Step],
    mut doubts: Doubts,
) -> Result<Transducer> {
    check_kind(steps, &mut doubts)?;
    if let Some(step) = steps.iter().find(|step| matches!(step.output, Output::Missing)) {
        doubts.add(step.offset, "name an output, such as `none`", || {
            format!("`{}` has no output, and is read as giving the empty one", excerpt(step.input))
        });
    }
    for step in steps {
        builder.add([step.from, step.input, step.output.text(), step.to], step.offset)?;
    }
    builder.warnings = doubts.into_warnings();
    builder.finish(None)
}
