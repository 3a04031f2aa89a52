//! The Boolean game: its variables, the rules of each player, and the winning condition.

mod assumption;
pub mod builder;
mod comparison;
mod condition;
mod formula;
mod implications;
mod oracle;
mod plant;
mod printer;
mod recovery;
mod signals;
mod step;
mod unshare;
mod wires;

pub use assumption::{Assumption, Tense};
pub use comparison::{Comparison, Relation, Vocabulary, Word};
pub use condition::Condition;
pub use formula::{Literal, Node, Op, Term};
pub use implications::recurrence;
pub use oracle::oracle_condition;
pub use plant::Plant;
pub use printer::{Printer, Syntax, cube_text};
pub use signals::{Monitor, Naming, Role, Signal, Timing, Values};
pub use step::TraceStep;
pub use unshare::Operators;
pub use wires::project;

use crate::error::Result;

use crate::diagnostic::Diagnostic;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::Arc;

/// The most variables that a spec may have. The BDD library numbers its variables in 16 bits, and
/// each of ours takes three.
pub const MAX_VARIABLES: usize = 10_000;

pub const PLAYERS: [Player; 2] = [Player::Environment, Player::System];

/// A game between the environment and the system. It prints as a `.sgrk` file.
#[derive(Clone, Debug, Default)]
pub struct Game {
    pub sides: [SideSpec; 2],
    pub condition: Condition,
    /// Where the condition's implications have their atoms, if the game is known to be separated.
    /// It only indexes the condition, and [`Game::set_implications`] sets both.
    pub separation: Option<Vec<Implication>>,
    pub monitors: Vec<Monitor>,
    pub naming: Naming,
    pub timing: Timing,
    /// Whether the spec is one LTL formula. Its assumptions then model no plant, and any win will do.
    pub is_formula: bool,
    /// The output with which the system passes over a step, if it is to recover from broken ones.
    pub refusal: Option<usize>,
}

impl Game {
    /// The rules that read the other side, each with its role.
    pub fn crossing_rules(&self) -> impl Iterator<Item = (&'static str, &Rule)> {
        itertools::iproduct!([false, true], PLAYERS).flat_map(|(is_safety, player)| {
            let side = &self.sides[player as usize];
            let rules = if is_safety { &side.safety } else { &side.initial };
            let crosses = move |rule: &&Rule| rule.term().literals().any(|l| l.player != player);
            rules.iter().filter(crosses).map(move |rule| (rule_role(player, is_safety), rule))
        })
    }

    /// The safety rules that are written on the current state alone. That leaves out a part of one that is
    /// not, such as that `x` is below its maximum in `next(x) = x + 1`.
    pub fn state_rules(&self, player: Player) -> impl Iterator<Item = &Rule> {
        let (steps, states): (Vec<_>, Vec<_>) =
            self.side(player).safety.iter().partition(|rule| rule.term().mentions_next());
        let place = |rule: &Rule| rule.text.clone().map(|text| (rule.line, text));
        let steps = rustc_hash::FxHashSet::from_iter(steps.into_iter().filter_map(place));
        states
            .into_iter()
            .filter(move |rule| place(rule).is_none_or(|place| !steps.contains(&place)))
    }

    /// Makes the condition a conjunction of implications, each with its assumptions and guarantees and
    /// its line. The caller sees to it that no rule and no goal reads the other side.
    pub fn set_implications(&mut self, written: impl IntoIterator<Item = ([Vec<Rule>; 2], usize)>) {
        let mut goals = [Vec::new(), Vec::new()];
        let implication = |(mut own, line): ([Vec<Rule>; 2], usize)| {
            let goals = [0, 1].map(|side| {
                let first = goals[side].len();
                goals[side].append(&mut own[side]);
                first..goals[side].len()
            });
            Implication { goals, line }
        };
        let implications = written.into_iter().map(implication).collect_vec();
        self.condition = Condition::of_implications(&implications, goals);
        self.separation = Some(implications);
    }

    /// The same game with only the implications and the goals that the filters accept, by their numbers.
    #[must_use]
    pub fn retaining(
        &self,
        implication: impl Fn(usize) -> bool,
        goal: impl Fn(Player, usize) -> bool,
    ) -> Game {
        let kept =
            self.implications().iter().enumerate().filter(|&(number, _)| implication(number));
        let kept = kept.map(|(_, kept)| {
            let goals = PLAYERS.map(|player| {
                let numbers = kept.goals_of(player).filter(|&number| goal(player, number));
                numbers.map(|number| self.goals(player)[number].clone()).collect()
            });
            (goals, kept.line)
        });
        let mut game = self.clone();
        if self.is_separated() {
            game.set_implications(kept);
        }
        game
    }
}

/// Everything that a spec says about one player.
#[derive(Clone, Debug, Default)]
pub struct SideSpec {
    pub variables: Vec<String>,
    pub signals: Vec<Signal>,
    /// Integers whose bits were declared as Boolean signals. A person sees them whole.
    pub compiled: Vec<Signal>,
    pub initial: Vec<Rule>,
    pub safety: Vec<Rule>,
}

/// A conjunct or a goal, with the line on which it begins.
#[derive(Clone, Debug)]
pub struct Rule {
    pub nodes: Arc<[Node]>,
    pub line: usize,
    /// What its author wrote, in a language of other names and values. Several rules may share it.
    pub text: Option<Arc<str>>,
    /// Whether it keeps a signal in range or defines a monitor, and so is no demand of its own.
    pub is_added: bool,
    /// What it stands or falls with, if its text is not all of that.
    pub statement: Option<Arc<Statement>>,
}

/// Something that the author wrote, and that became several rules.
#[derive(Debug)]
pub struct Statement {
    pub line: usize,
    pub text: Arc<str>,
    /// If it defines a variable: its keyword, `monitor` or `counter`, and the variable.
    pub definer: Option<(&'static str, String)>,
}

impl Rule {
    pub fn new(nodes: impl Into<Arc<[Node]>>, line: usize) -> Self {
        Rule { nodes: nodes.into(), line, text: None, is_added: false, statement: None }
    }

    pub fn term(&self) -> Term<'_> {
        Term(&self.nodes)
    }
}

#[derive(Clone, Debug)]
pub struct Implication {
    /// For each player, the numbers of its goals.
    pub goals: [Range<usize>; 2],
    pub line: usize,
}

impl Implication {
    pub fn goals_of(&self, player: Player) -> Range<usize> {
        self.goals[player as usize].clone()
    }
}

/// A part of a spec, quoted for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quote {
    /// What the part is, such as `safety assumption`.
    pub role: &'static str,
    /// The line on which it begins.
    pub line: usize,
    /// The formula.
    pub text: String,
}

impl Quote {
    #[doc(hidden)]
    pub fn new(role: &'static str, line: usize, text: String) -> Self {
        Quote { role, line, text }
    }
}

impl std::fmt::Display for Quote {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = crate::diagnostic::excerpt(&self.text);
        write!(f, "the {} on line {}, `{text}`", self.role, self.line)
    }
}

impl Game {
    /// The full names of a player's variables, such as `in:x`, in order of first appearance.
    pub fn variables(&self, player: Player) -> &[String] {
        &self.side(player).variables
    }

    /// A separated game's assumptions or guarantees, in file order. In a general game, both players
    /// have all the atoms of the condition.
    pub fn goals(&self, player: Player) -> &[Rule] {
        let Some(implications) = &self.separation else { return &self.condition.atoms };
        let assumed = implications.last().map_or(0, |last| last.goals[0].end);
        <[_; 2]>::from(self.condition.atoms.split_at(assumed))[player as usize]
    }

    pub fn goal(&self, player: Player, number: usize) -> Option<Quote> {
        let role =
            if self.is_separated() { ["assumption", "guarantee"][player as usize] } else { "goal" };
        let goal = self.goals(player).get(number)?;
        Some(Quote { role, line: goal.line, text: self.goal_text(goal) })
    }

    /// The first rule that a player breaks by moving from `last` to `next`, or by starting at `next`.
    /// The environment's rules never read the output of `next`.
    pub fn rule_broken_by(
        &self,
        player: Player,
        last: Option<[&State; 2]>,
        next: [&State; 2],
    ) -> Option<Quote> {
        let side = self.side(player);
        let rules = if last.is_some() { &side.safety } else { &side.initial };

        let broken = rules.iter().find(|rule| !rule.term().holds(&|l| l.read(last, next)));
        broken.map(|rule| self.quote(rule_role(player, last.is_some()), rule))
    }

    /// Whether assumptions use only inputs and guarantees only outputs, and the fifth section is a
    /// conjunction of implications between them.
    pub fn is_separated(&self) -> bool {
        self.separation.is_some()
    }

    /// The same game as a general one, which no engine takes for separated.
    pub fn as_general(&self) -> Game {
        Game { separation: None, ..self.clone() }
    }

    /// What keeps a game from being separated: the rules and goals that read both sides, and the
    /// conjuncts of the fifth section that are not of the form `GF inputs -> GF outputs`.
    pub fn crossings(&self) -> Vec<Quote> {
        if self.is_separated() {
            return Vec::new();
        }
        let condition = &self.condition;
        let written = self.all_rules().chain(&condition.conjuncts).filter(|rule| !rule.is_added);
        let texts: rustc_hash::FxHashMap<_, _> =
            written.filter_map(|rule| Some((rule.line, rule.text.as_deref()?))).collect();
        let rules = self.crossing_rules().map(|(role, rule)| match rule.is_added {
            true => {
                let text = texts.get(&rule.line).unwrap_or(&"a temporal formula").to_string();
                Quote { role: "monitored statement", line: rule.line, text }
            }
            false => self.quote(role, rule),
        });
        let conjuncts = condition.conjuncts.iter().filter(|rule| !condition.is_separated(rule));
        rules
            .chain(conjuncts.map(|rule| self.quote_conjunct(rule)))
            .unique_by(|quote| (quote.line, quote.text.clone()))
            .collect()
    }

    pub fn check_width(&self, player: Player, state: &State) -> Result<()> {
        let (wanted, given) = (self.width(player), state.len());
        if wanted == given {
            return Ok(());
        }
        let kind = signal_kind(player);
        Err(Diagnostic::new(format!("the spec has {wanted} {kind}s, but {given} bits are given"))
            .into())
    }

    pub fn side(&self, player: Player) -> &SideSpec {
        &self.sides[player as usize]
    }

    /// The number of a player's variables.
    pub fn width(&self, player: Player) -> usize {
        self.variables(player).len()
    }

    pub fn implications(&self) -> &[Implication] {
        self.separation.as_deref().unwrap_or_default()
    }

    pub fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        let rules = self.sides.iter().flat_map(|side| side.initial.iter().chain(&side.safety));
        rules.chain(&self.condition.atoms)
    }

    pub fn is_tiny(&self) -> bool {
        PLAYERS.iter().all(|&player| self.width(player) <= 6)
    }

    /// The number of nodes in all formulas.
    pub fn size(&self) -> usize {
        self.all_rules().map(|rule| rule.nodes.len()).sum()
    }
}

pub fn rule_role(player: Player, is_safety: bool) -> &'static str {
    match (player, is_safety) {
        (Player::Environment, false) => "initial assumption",
        (Player::System, false) => "initial guarantee",
        (Player::Environment, true) => "safety assumption",
        (Player::System, true) => "safety guarantee",
    }
}

pub fn signal_kind(player: Player) -> &'static str {
    if player == Player::System { "output" } else { "input" }
}

pub fn player_name(player: Player) -> &'static str {
    if player == Player::System { "system" } else { "environment" }
}

/// `in:x` as `in_x`, for formats that allow no colon. Different names stay different.
pub fn plain_name(variable: &str) -> String {
    variable.replacen(':', "_", 1)
}

/// `in:x` as `x`.
pub fn short_name(variable: &str) -> &str {
    variable.split_once(':').map_or(variable, |(_, name)| name)
}
