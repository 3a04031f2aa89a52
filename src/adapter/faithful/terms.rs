//! What a user allows a faithful adapter to do, in the machines' own names.

use crate::input::Source;

/// The usual limit on the inputs that an adapter sends in one step.
const DEFAULT_BURST: usize = 4;

/// The terms of a [faithful adapter](crate::adapt_faithfully). Without any, it passes each input on
/// under its own name. Names are looked up, and files are read, when the adapter is built.
#[derive(Clone, Debug)]
pub struct FaithfulTerms {
    pub(super) may_add: Vec<String>,
    pub(super) may_answer: Vec<String>,
    pub(super) send: Option<Source>,
    pub(super) send_rows: Vec<[String; 2]>,
    pub(super) same: Option<Source>,
    pub(super) same_rows: Vec<[String; 2]>,
    pub(super) traffic: Option<Source>,
    pub(super) burst: usize,
}

impl Default for FaithfulTerms {
    fn default() -> Self {
        let (may_add, may_answer, send, send_rows, same, same_rows, traffic) = Default::default();
        let burst = DEFAULT_BURST;
        FaithfulTerms { may_add, may_answer, send, send_rows, same, same_rows, traffic, burst }
    }
}

impl FaithfulTerms {
    /// No permission at all.
    pub fn new() -> Self {
        FaithfulTerms::default()
    }

    /// The adapter may send this input of the Adaptee of its own accord, and keep the reply to
    /// itself.
    #[must_use]
    pub fn may_add(mut self, input: impl Into<String>) -> Self {
        self.may_add.push(input.into());
        self
    }

    /// Where the Target can give this output, the adapter may give it by itself, and send nothing.
    /// `INPUT/OUTPUT` allows that for one input only.
    #[must_use]
    pub fn may_answer(mut self, output: impl Into<String>) -> Self {
        self.may_answer.push(output.into());
        self
    }

    /// A table in CSV or TSV, whose rows are an input of the Target and its counterpart at the
    /// Adaptee. The counterpart of any other input is the one of the same name.
    #[must_use]
    pub fn send(mut self, table: Source) -> Self {
        self.send = Some(table);
        self
    }

    /// One more row of [that table](FaithfulTerms::send).
    #[must_use]
    pub fn send_row(mut self, input: impl Into<String>, counterpart: impl Into<String>) -> Self {
        self.send_rows.push([input.into(), counterpart.into()]);
        self
    }

    /// A table in CSV or TSV, whose rows are an output of the Target and one of the Adaptee that
    /// counts as the same. Equal names still match.
    #[must_use]
    pub fn same(mut self, table: Source) -> Self {
        self.same = Some(table);
        self
    }

    /// One more row of [that table](FaithfulTerms::same).
    #[must_use]
    pub fn same_row(mut self, output: impl Into<String>, reply: impl Into<String>) -> Self {
        self.same_rows.push([output.into(), reply.into()]);
        self
    }

    /// Recorded inputs of the Target, as for [`Equivalence::traffic`](crate::Equivalence::traffic).
    /// The adapter is chosen for sessions like these, and measured on these.
    #[must_use]
    pub fn traffic(mut self, runs: Source) -> Self {
        self.traffic = Some(runs);
        self
    }

    /// The most inputs to send in one step, from 1 to 100. It is 4 by default.
    #[must_use]
    pub fn burst(mut self, most: usize) -> Self {
        self.burst = most;
        self
    }
}
