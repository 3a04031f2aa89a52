//! Machines that a program lists.

use super::transducer::{Builder, Transducer};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::input::Source;
use indexmap::IndexMap;
use itertools::Itertools;

impl Transducer {
    /// A Mealy machine from its start and its transitions: a state, an input, an output and the next
    /// state. Labels are taken as they are. A state may lack an input, or have several outputs for it.
    ///
    /// ```
    /// let server = sepgrk::Transducer::mealy("new", [
    ///     ("new", "HELLO", "hi", "ready"),
    ///     ("ready", "PUT", "ok", "ready"),
    /// ])?;
    /// assert_eq!(server.step(0, "HELLO"), Some((1, "hi")));
    /// # Ok::<(), sepgrk::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no transition leaves the start, or if an input and its output leave the next state open.
    pub fn mealy<S: AsRef<str>, I: AsRef<str>, O: AsRef<str>>(
        start: &str,
        transitions: impl IntoIterator<Item = (S, I, O, S)>,
    ) -> Result<Self> {
        let all = Vec::from_iter(transitions);
        let rows = all.iter().map(|t| [t.0.as_ref(), t.1.as_ref(), t.2.as_ref(), t.3.as_ref()]);
        listed(start, None, &rows.collect_vec())
    }

    /// A Moore machine from its start, each state with its output, and its transitions: a state, an
    /// input and the next state. A step gives the output of the state that it enters.
    ///
    /// # Errors
    /// As [`Transducer::mealy`], and if a state has no output, or two.
    pub fn moore<S: AsRef<str>, I: AsRef<str>, O: AsRef<str>>(
        start: &str,
        outputs: impl IntoIterator<Item = (S, O)>,
        transitions: impl IntoIterator<Item = (S, I, S)>,
    ) -> Result<Self> {
        let (outputs, all) = (Vec::from_iter(outputs), Vec::from_iter(transitions));
        let mut known = IndexMap::new();
        for (state, output) in outputs.iter().map(|(state, it)| (state.as_ref(), it.as_ref())) {
            if known.insert(state, output).is_some_and(|other| other != output) {
                let message = format!("the state `{}` has two outputs", excerpt(state));
                return Err(Diagnostic::new(message).into());
            }
        }
        let output_of = |state: &str| {
            known.get(state).copied().ok_or_else(|| {
                Diagnostic::new(format!("the state `{}` has no output", excerpt(state)))
                    .or_help(did_you_mean(state, known.keys()))
            })
        };
        let rows = all.iter().map(|(from, input, to)| {
            output_of(from.as_ref())?;
            Ok([from.as_ref(), input.as_ref(), output_of(to.as_ref())?, to.as_ref()])
        });
        listed(start, Some(output_of(start)?), &rows.collect::<Result<Vec<_>>>()?)
    }
}

fn listed(start: &str, start_output: Option<&str>, rows: &[[&str; 4]]) -> Result<Transducer> {
    let sources = rows.iter().map(|row| row[0]);
    if !sources.clone().contains(&start) {
        let message = format!("no transition leaves the start, `{}`", excerpt(start));
        return Err(Diagnostic::new(message).or_help(did_you_mean(start, sources)).into());
    }
    let source = Source::new("<machine>", "");
    let mut builder = Builder::new(&source, start);
    builder.start_output = start_output.map(String::from);
    rows.iter().try_for_each(|&row| builder.add(row, 0))?;
    builder.finish(None)
}
