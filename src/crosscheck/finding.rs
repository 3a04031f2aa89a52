//! What a campaign finds.

use crate::spec::{Spec, Trace};
use itertools::Itertools;

/// What a campaign made and found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FuzzReport {
    /// For each kind of hard case, and for `realizable`, the number of games that had it.
    pub mix: Vec<(&'static str, u64)>,
    /// The shrunk failures with the seeds of their games, in order.
    pub findings: Vec<(u64, Finding)>,
    /// All failures, shrunk or not, with the seeds of their games, in order.
    pub failures: Vec<(u64, FindingKind)>,
    /// The games that were too large for some check, each with the first such check.
    pub skipped: Vec<(u64, String)>,
}

/// A failure, shrunk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What went wrong.
    pub kind: FindingKind,
    /// A small game on which it does.
    pub spec: Spec,
    /// What happens on that game.
    pub detail: String,
    /// The seed of the [tuning](crate::Options::random_tuning) that it takes, if any.
    pub tuning: Option<u64>,
    /// What an outside solver prints on that game.
    pub output: String,
    /// A play that its controller loses.
    pub trace: Option<Trace>,
}

impl Finding {
    /// The game as files, each an extension with its text: a `.sgrk` file, or for a formula an `.ltl`
    /// file and its `.part` file.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        files(&self.spec)
    }

    pub(super) fn new(kind: FindingKind, spec: &Spec, detail: String) -> Self {
        Finding {
            kind,
            spec: spec.clone(),
            detail,
            tuning: None,
            output: String::new(),
            trace: None,
        }
    }
}

pub(super) fn files(spec: &Spec) -> Vec<(&'static str, String)> {
    let Some(formula) = spec.bare_formula() else { return vec![("sgrk", spec.to_string())] };
    let [inputs, outputs] =
        formula.names.each_ref().map(|names| names.iter().map(|name| format!(" {name}")).join(""));
    vec![("ltl", spec.to_ltl()), ("part", format!(".inputs{inputs}\n.outputs{outputs}\n"))]
}

/// A way to fail a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Our engines differ, or one of them panics.
    Difference,
    /// The outside solver's verdict is not ours.
    WrongVerdict,
    /// The outside solver gives no verdict.
    Crash,
    /// The outside solver takes too long.
    Timeout,
    /// The outside solver's verdict is right, but the controller that it prints does not win.
    WrongController,
}

impl FindingKind {
    /// A name that suits a file, such as `wrong-verdict`.
    pub fn name(self) -> &'static str {
        match self {
            FindingKind::Difference => "difference",
            FindingKind::WrongVerdict => "wrong-verdict",
            FindingKind::Crash => "crash",
            FindingKind::Timeout => "timeout",
            FindingKind::WrongController => "wrong-controller",
        }
    }
}
