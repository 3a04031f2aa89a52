//! A spec as input for other tools.

mod gr1;
#[cfg(test)]
mod tests;

use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::game::{Operators, plain_name};
use crate::spec::Spec;
use crate::tuning::DiagnosisTuning;
use sepgrk_language::Ltl;
use sepgrk_language::export::temporal::{self, Strictness};
use sepgrk_language::export::{formula, gr1c, slugs};
use sepgrk_oracle::Player;

/// The form in which a solver gets its games. In all but `.sgrk` and LTL, `in:x` is named `in_x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverInput {
    /// The strict grammar of the paper's tool.
    #[default]
    Sgrk,
    /// As [`Spec::to_ltl`].
    Ltl,
    /// As [`Spec::to_tlsf`].
    Tlsf,
    /// TLSF that leaves strictness to its `SEMANTICS`, which syfco can convert for GR(1) tools.
    StrictTlsf,
    /// The prefix form of slugs. It holds only GR(1) games.
    Slugsin,
    /// The language of gr1c. It holds only GR(1) games.
    Gr1c,
    /// The LTL formula of a spec in TLSF or LTL, with no monitors, and with its own names in
    /// lower case, unless two would then be equal. A Moore spec has
    /// each input under an `X`, so that a Mealy solver finds its verdict. For any other spec this is
    /// [`SolverInput::Ltl`].
    Formula,
}

impl SolverInput {
    /// A game in this form. If the form cannot hold it, which [`SolverInput::try_write`] tells,
    /// the text is an error message that no solver reads as a game.
    pub fn write(self, spec: &Spec) -> String {
        self.try_write(spec).unwrap_or_else(|error| format!("error: {error}\n"))
    }

    /// A game in this form. Where a formula would grow too large, the text has further variables
    /// that stand for its parts.
    ///
    /// # Errors
    /// With the reason, if the form holds only GR(1) games and this is none, or if a formula has
    /// past operators.
    pub fn try_write(self, spec: &Spec) -> Result<String> {
        self.write_tuned(spec, &DiagnosisTuning::default()).map(|(text, _)| text)
    }

    /// The names of the inputs and of the outputs in that text.
    ///
    /// # Errors
    /// As [`SolverInput::try_write`].
    pub fn signals(self, spec: &Spec) -> Result<[Vec<String>; 2]> {
        self.write_tuned(spec, &DiagnosisTuning::default()).map(|(_, names)| names)
    }

    /// The text, and the names that it gives each player's variables.
    pub(crate) fn write_tuned(
        self,
        spec: &Spec,
        tuning: &DiagnosisTuning,
    ) -> Result<(String, [Vec<String>; 2])> {
        if let Some(own) = self.own_formula(spec)? {
            return Ok(own);
        }
        let spec = spec.game();
        let spec = match self {
            SolverInput::Sgrk | SolverInput::Ltl | SolverInput::Formula => {
                spec.unshared(Operators::All, tuning)
            }
            SolverInput::Tlsf | SolverInput::StrictTlsf => spec.unshared(Operators::Plain, tuning),
            SolverInput::Slugsin => gr1::normal_form(spec, "slugs")?,
            SolverInput::Gr1c => {
                gr1c::adapted(&gr1::normal_form(spec, "gr1c")?.unshared(Operators::All, tuning))
            }
        };
        let text = match self {
            SolverInput::Sgrk => spec.to_string(),
            SolverInput::Ltl | SolverInput::Formula => temporal::ltl(&spec),
            SolverInput::Tlsf => temporal::tlsf(&spec, Strictness::Stated),
            SolverInput::StrictTlsf => temporal::tlsf(&spec, Strictness::Declared),
            SolverInput::Slugsin => slugs::write(&spec),
            SolverInput::Gr1c => gr1c::write(&spec),
        };
        let is_quoted = matches!(self, SolverInput::Sgrk | SolverInput::Ltl | SolverInput::Formula);
        let name = |name: &String| if is_quoted { name.clone() } else { plain_name(name) };
        let names = |player| spec.variables(player).iter().map(name).collect();
        Ok((text, [Player::Environment, Player::System].map(names)))
    }

    /// `None` if the game must be written in its place.
    fn own_formula(self, spec: &Spec) -> Result<Option<(String, [Vec<String>; 2])>> {
        let own = match self {
            SolverInput::Formula if spec.game().is_formula => {
                Some(spec.0.formula.as_ref().ok_or_else(|| {
                    Diagnostic::new("the formula has a past operator, or is too long to write out")
                        .with_help("`--to ltl` writes the game, with monitors as further outputs")
                })?)
            }
            _ => spec.bare_formula(),
        };
        // ltlsynt puts its lists of signals in lower case, as syfco does the formula.
        let lowered = own.filter(|_| self == SolverInput::Formula).and_then(Ltl::in_lower_case);
        Ok(lowered.as_ref().or(own).and_then(|own| {
            let text = match self {
                SolverInput::Ltl | SolverInput::Formula => formula::ltl(own),
                SolverInput::Tlsf | SolverInput::StrictTlsf => formula::tlsf(own)?,
                _ => return None,
            };
            Some((text, own.names.clone()))
        }))
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            SolverInput::Sgrk => "sgrk",
            SolverInput::Ltl | SolverInput::Formula => "ltl",
            SolverInput::Tlsf | SolverInput::StrictTlsf => "tlsf",
            SolverInput::Slugsin => "slugsin",
            SolverInput::Gr1c => "spc",
        }
    }
}

impl Spec {
    /// The spec's meaning as one line of LTL, with the variables in quotes. A spec that was
    /// read as LTL gives its own formula.
    pub fn to_ltl(&self) -> String {
        SolverInput::Ltl.write(self)
    }

    /// The spec in basic TLSF, with `in:x` named `in_x` and `out:y` named `out_y`.
    ///
    /// TLSF's strict Mealy semantics is ours. Some tools ignore `Strict`, so `PRESET` also states
    /// what strictness adds, and the file means the same to them.
    pub fn to_tlsf(&self) -> String {
        SolverInput::Tlsf.write(self)
    }
}
