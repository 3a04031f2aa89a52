//! The public face of a game.

mod builder;
pub(crate) mod encode;
mod families;
mod interface;
mod moves;
mod text;
mod trace;
mod values;

pub use builder::SpecBuilder;
pub use families::Family;
pub use trace::{StepValues, Trace};

use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::game::{Game, Quote, rule_role};
use crate::input::Source;
use crate::state::State;
use crate::tuning::Tuning;
use interface::Interface;
use sepgrk_language::{EarlyLoss, Language, Ltl, Partition, Reading};
use sepgrk_oracle::Player;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use text::Parts;

/// A game, separated or general. It prints as a `.sgrk` file, a separated one in the strict grammar
/// of the paper's tool. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Spec(pub(crate) Arc<Reading>, Arc<Face>);

/// What only a spec's users need.
#[derive(Debug, Default)]
struct Face {
    parts: Parts,
    interfaces: OnceLock<[Interface; 2]>,
}

impl Spec {
    /// Parses a text in the language that [`Language::of`] finds.
    ///
    /// # Errors
    /// With the place and the cause, if the text is not a spec. [`Error::Limit`] names a part of
    /// an LTL formula that is too large.
    pub fn parse(source: &Source) -> Result<Spec> {
        Spec::parse_as(source, Language::of(source))
    }

    /// Parses a text in this language. Spectra's imports, and the `.part` file of an LTL formula,
    /// are read from the folder that the source's name is in.
    ///
    /// # Errors
    /// As [`Spec::parse`].
    pub fn parse_as(source: &Source, language: Language) -> Result<Spec> {
        sepgrk_language::read(language, source, &Tuning::default()).map(Spec::of)
    }

    /// Parses one LTL formula. A list that is left out holds the formula's other names. If both are,
    /// they come from the `.part` file.
    ///
    /// ```
    /// use sepgrk::{Options, Source, Spec};
    ///
    /// let source = Source::new("formula", "G (request -> F grant)");
    /// let spec = Spec::parse_ltl(&source, Some(&["request"]), None)?;
    /// assert!(sepgrk::solve(&spec, &Options::new())?.is_realizable());
    /// # Ok::<(), sepgrk::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Spec::parse`], and if a name is in both lists or in neither.
    pub fn parse_ltl(
        source: &Source,
        inputs: Option<&[&str]>,
        outputs: Option<&[&str]>,
    ) -> Result<Spec> {
        let lists =
            [inputs, outputs].map(|list| Some(list?.iter().map(|&name| name.into()).collect()));
        sepgrk_language::read_partitioned(
            Language::Ltl,
            source,
            &Partition(lists),
            &Tuning::default(),
        )
        .map(Spec::of)
    }

    /// Reads and parses a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// As [`Source::read`] and [`Spec::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Spec> {
        Spec::parse(&Source::read(path)?)
    }

    /// Parses a text that must be a separated game.
    ///
    /// # Errors
    /// As [`Spec::parse`], and with the first place that keeps the game from being separated.
    pub fn parse_separated(source: &Source) -> Result<Spec> {
        Spec::parse_separated_as(source, Language::of(source))
    }

    /// The same in this language.
    ///
    /// # Errors
    /// As [`Spec::parse_separated`].
    pub fn parse_separated_as(source: &Source, language: Language) -> Result<Spec> {
        sepgrk_language::read_separated(language, source, &Tuning::default()).map(Spec::of)
    }

    /// What the reader has to say of parts that it ignored, or that may not mean what they seem to.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The full names of a player's variables, such as `in:x`, in order of first appearance.
    pub fn variables(&self, player: Player) -> &[String] {
        self.game().variables(player)
    }

    /// An assumption (of the environment) or a guarantee (of the system) of the fifth section, by
    /// its number in file order. A general game has one list for both: its `GF` and `FG` formulas.
    pub fn goal(&self, player: Player, number: usize) -> Option<Quote> {
        self.game().goal(player, number)
    }

    /// Whether assumptions use only inputs and guarantees only outputs, and the fifth section is a
    /// conjunction of implications between them.
    pub fn is_separated(&self) -> bool {
        self.game().is_separated()
    }

    /// A state as one types it: the names that are true and `name=value` for what is no Boolean, or
    /// `-` if that leaves nothing. The monitors that we added are left out.
    pub fn describe(&self, player: Player, state: &State) -> String {
        self.game().describe(player, state)
    }

    /// As [`Spec::describe`]. A `.sgrk` spec's state has its bits in front: `010 [b]`.
    pub fn show(&self, player: Player, state: &State) -> String {
        self.game().show(player, state)
    }

    /// The first rule that a player breaks by moving from `last` to `next`, or by starting at
    /// `next` if there is no `last`.
    ///
    /// # Errors
    /// If a state has the wrong number of variables, or a rule reads the other side.
    pub fn broken_rule(
        &self,
        player: Player,
        last: Option<&State>,
        next: &State,
    ) -> Result<Option<Quote>> {
        let game = self.game();
        last.into_iter().chain([next]).try_for_each(|state| game.check_width(player, state))?;
        let role = rule_role(player, last.is_some());
        if let Some((_, rule)) = game.crossing_rules().find(|&(crossing, _)| crossing == role) {
            let message = format!("{} reads both sides", game.quote(role, rule));
            return Err(Diagnostic::new(message).into());
        }
        Ok(game.rule_broken_by(player, last.map(|last| [last; 2]), [next; 2]))
    }

    /// The game in which any input in range is legal, and a controller must recover from those that
    /// break an assumption. It has two more outputs: `broken_line` is the line of such an assumption,
    /// or 0, and `refused` says that the controller has passed over the step.
    ///
    /// # Errors
    /// If the spec is one LTL formula, as in TLSF.
    pub fn recovering(&self) -> Result<Spec> {
        match self.game() {
            game if game.refusal.is_some() => Ok(self.clone()),
            game if !game.is_formula => Ok(Spec::of(game.with_reports().allowing_broken_steps())),
            _ => Err(Diagnostic::new(
                "a spec in TLSF or LTL is one formula, so it has no broken step to recover from",
            )
            .with_help("write the plant in Spectra, or in the language of slugs or gr1c")
            .into()),
        }
    }

    pub(crate) fn of(reading: impl Into<Reading>) -> Spec {
        Spec(Arc::new(reading.into()), Arc::default())
    }

    pub(crate) fn of_formula(formula: &Ltl, tuning: &Tuning) -> Result<Spec> {
        let source = Source::new("<formula>", sepgrk_language::export::formula::ltl(formula));
        let partition = Partition(formula.names.clone().map(Some));
        sepgrk_language::read_partitioned(Language::Ltl, &source, &partition, tuning).map(Spec::of)
    }

    /// The formula, if the spec was written as nothing but that.
    pub(crate) fn bare_formula(&self) -> Option<&Ltl> {
        self.0.formula.as_ref().filter(|_| self.0.is_bare_formula)
    }

    pub(crate) fn game(&self) -> &Game {
        &self.0.game
    }

    /// The reduction that must be undone to make or check a controller for this player.
    pub(crate) fn reduction_against(&self, player: Player) -> Option<&EarlyLoss> {
        self.0.reduction.as_ref().filter(|_| player == Player::Environment)
    }
}

impl std::str::FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Spec> {
        Spec::parse(&Source::new("<text>", text))
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.game().fmt(f)
    }
}
