//! Faithful adapters: they deliver every message, and depart from that only where a user allows it.

mod check;
mod machine;
mod program;
mod proposals;
mod report;
mod search;
mod session;
mod setting;
mod synthesis;
mod terms;
#[cfg(test)]
mod tests;
mod write;

pub use proposals::{Proposal, Proposals};
pub use report::{AddedInput, FaithfulReport, OwnAnswer};
pub use session::{RequestError, Session};
pub use terms::FaithfulTerms;

use super::run::RunStep;
use super::transducer::Transducer;
use super::write::AdapterFormat;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::job::Job;
use crate::options::Options;
use crate::prefix::SymbolPrefix;
use program::Program;
use setting::Setting;
use std::sync::Arc;
use synthesis::Synthesis;

/// A checked adapter that sends the Adaptee the counterpart of each input, and passes its reply on.
/// It adds inputs, or answers by itself, only where its [terms](FaithfulTerms) allow that and it
/// gains something. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct FaithfulAdapter {
    setting: Arc<Setting>,
    synthesis: Arc<Synthesis>,
    report: FaithfulReport,
    warnings: Vec<Diagnostic>,
    job: Job,
}

/// Builds the faithful adapter with the most sessions that have no wrong answer. With deterministic
/// machines, it is right on each run on which passing inputs on unchanged would be.
///
/// ```
/// use sepgrk::{FaithfulTerms, Options, Source, Transducer};
///
/// let machine = |edges: &str| {
///     Transducer::parse(&Source::new("machine", format!("digraph {{ __start0 -> s; {edges} }}")))
/// };
/// let target = machine(r#"s -> s [label="PUT/ok"]"#)?;
/// let adaptee = machine(r#"s -> t [label="HELLO/hi"]; t -> t [label="PUT/ok"]"#)?;
/// let terms = FaithfulTerms::new().may_add("HELLO");
/// let adapter = sepgrk::adapt_faithfully(&target, &adaptee, &terms, &Options::new())?;
/// assert!(adapter.is_exact());
///
/// let mut sent = Vec::new();
/// let answer = adapter.session().request("PUT", |input| {
///     sent.push(input);
///     if input == "HELLO" { "hi" } else { "ok" }
/// });
/// assert_eq!((answer, sent), (Ok("ok"), vec!["HELLO", "PUT"]));
/// # Ok::<(), sepgrk::Error>(())
/// ```
///
/// # Errors
/// If the terms name something that the machines do not have, one of their files is wrong, or the
/// job is stopped.
pub fn adapt_faithfully(
    target: &Transducer,
    adaptee: &Transducer,
    terms: &FaithfulTerms,
    options: &Options,
) -> Result<FaithfulAdapter> {
    let (job, mut warnings) = (options.job.clone(), Vec::new());
    let setting = Setting::new([target, adaptee], terms, &mut warnings, &job)?;
    let synthesis = Synthesis::of(&setting, 1, &job)?;
    let report = FaithfulReport::of(&setting, &synthesis, &job)?;
    let (setting, synthesis) = (Arc::new(setting), Arc::new(synthesis));
    Ok(FaithfulAdapter { setting, synthesis, report, warnings, job })
}

impl FaithfulAdapter {
    /// The same, but further work on it, such as finding proposals, is under the watch of these options.
    #[must_use]
    pub fn with_options(self, options: &Options) -> Self {
        FaithfulAdapter { job: options.job.clone(), ..self }
    }

    /// Whether every answer is right, whatever the client asks and the Adaptee replies.
    pub fn is_exact(&self) -> bool {
        self.synthesis.is_exact
    }

    /// Whether an exact adapter might lie in a part of the search that did not fit.
    pub fn is_exact_undecided(&self) -> bool {
        self.synthesis.is_exact_undecided
    }

    /// How well it does, and what it does besides delivering.
    pub fn report(&self) -> &FaithfulReport {
        &self.report
    }

    /// What is doubtful about the terms.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Looks for further terms that would do better, and measures each by solving with it.
    ///
    /// # Errors
    /// If the job is stopped.
    pub fn proposals(&self) -> Result<Proposals> {
        proposals::find(&self.setting, &self.synthesis, &self.job)
    }

    /// The states that it has between requests, as one minimal machine. `None` if that is too large
    /// to build. Generated code does not need it.
    ///
    /// # Errors
    /// If the job is stopped.
    pub fn state_count(&self) -> Result<Option<usize>> {
        let machine = machine::Machine::of(&self.setting, self.program(), &self.job)?;
        Ok(machine.map(|machine| machine.resting_states().count()))
    }

    /// The adapter at the start of a session.
    pub fn session(&self) -> Session<'_> {
        Session::new(&self.setting, self.program())
    }

    /// The same for a session that holds its adapter, and so can be stored or sent to a thread.
    pub fn into_session(self) -> OwnedSession {
        OwnedSession { state: self.program().start(), adapter: self }
    }

    /// Runs a word through the adapter and the Adaptee's machine. Where that has several replies, it
    /// gives the first in its file.
    ///
    /// # Errors
    /// If the Target does not accept the word.
    pub fn run(&self, word: &[impl AsRef<str>]) -> Result<Vec<RunStep>> {
        let (setting, mut state) = (&self.setting, self.program().start());
        let step = |(number, label): (usize, &str)| {
            let (target, at) = (&setting.target, state.target as usize);
            let input = target.inputs.get_index_of(label);
            let input = input.filter(|&input| !setting.wanted(at, input).is_empty());
            let input = input.ok_or_else(|| target.refusal(number, at, label))?;
            let request = program::Request::new(setting, state, input);
            let dialogue = check::first_dialogue(setting, self.program(), request)?;
            state = dialogue.next;
            Ok(report::run_step(setting, [at, input], &dialogue))
        };
        word.iter().map(AsRef::as_ref).enumerate().map(step).collect()
    }

    /// The adapter as source code, or as a picture in DOT.
    ///
    /// # Errors
    /// For KISS2 and HOA, and if the format cannot hold the labels or the adapter.
    pub fn export(&self, format: AdapterFormat) -> Result<String> {
        self.export_with_prefix(format, &SymbolPrefix::default())
    }

    /// As [`FaithfulAdapter::export`], with another prefix for the names in C.
    ///
    /// # Errors
    /// As [`FaithfulAdapter::export`].
    pub fn export_with_prefix(
        &self,
        format: AdapterFormat,
        prefix: &SymbolPrefix,
    ) -> Result<String> {
        write::text(&self.setting, self.program(), format, prefix, &self.job)
    }

    fn program(&self) -> &Program {
        &self.synthesis.program
    }
}

/// A [`Session`] that holds its adapter.
#[derive(Clone, Debug)]
pub struct OwnedSession {
    adapter: FaithfulAdapter,
    state: program::State,
}

impl OwnedSession {
    /// As [`Session::request`].
    ///
    /// # Errors
    /// As that.
    pub fn request<Reply: AsRef<str>>(
        &mut self,
        input: &str,
        mut send: impl FnMut(&str) -> Reply,
    ) -> Result<String, RequestError> {
        self.try_request(input, |input| Ok(send(input)))
    }

    /// As [`Session::try_request`].
    ///
    /// # Errors
    /// As that.
    pub fn try_request<Reply: AsRef<str>, E: From<RequestError>>(
        &mut self,
        input: &str,
        send: impl FnMut(&str) -> Result<Reply, E>,
    ) -> Result<String, E> {
        let mut session = self.adapter.session();
        session.state = self.state;
        let answer = session.try_request(input, send);
        self.state = session.state;
        answer.map(String::from)
    }
}
