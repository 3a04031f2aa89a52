//! The Boolean game: its variables, the rules of each player, and the winning condition.

pub mod builder;
mod condition;
mod formula;
mod implications;
mod oracle;
mod printer;
mod signals;
mod step;
mod unshare;
mod wires;

pub use condition::Condition;
pub use formula::{Literal, Node, Op, Term};
pub use implications::recurrence;
pub use oracle::oracle_condition;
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
use std::borrow::Cow;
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
    pub implications: Vec<Implication>,
    /// A general game has this, and neither implications nor goals.
    pub condition: Option<Condition>,
    pub monitors: Vec<Monitor>,
    pub naming: Naming,
    pub timing: Timing,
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

    /// Keeps the implications and the goals that the filters accept, by their numbers.
    pub fn retain(
        &mut self,
        implication: impl Fn(usize) -> bool,
        goal: impl Fn(Player, usize) -> bool,
    ) {
        let goals = self.sides.each_mut().map(|side| std::mem::take(&mut side.goals));
        let mut numbers = 0..;
        self.implications.retain(|_| numbers.next().is_some_and(&implication));
        for kept in &mut self.implications {
            kept.goals = PLAYERS.map(|player| {
                let side = &mut self.sides[player as usize].goals;
                let first = side.len();
                let numbers = kept.goals_of(player).filter(|&number| goal(player, number));
                side.extend(numbers.map(|number| goals[player as usize][number].clone()));
                first..side.len()
            });
        }
    }
}

/// Everything that a spec says about one player.
#[derive(Clone, Debug, Default)]
pub struct SideSpec {
    pub variables: Vec<String>,
    pub signals: Vec<Signal>,
    pub initial: Vec<Rule>,
    pub safety: Vec<Rule>,
    /// The assumptions or guarantees of all implications, in file order.
    pub goals: Vec<Rule>,
}

/// A conjunct or a goal, with the line on which it begins.
#[derive(Clone, Debug)]
pub struct Rule {
    pub nodes: Arc<[Node]>,
    pub line: usize,
    /// What its author wrote, in a language of other names and values. Several rules may share it.
    pub text: Option<Arc<str>>,
    /// Whether we added it, to keep a signal in range or to define a monitor. It is never blamed.
    pub is_added: bool,
}

impl Rule {
    pub fn new(nodes: impl Into<Arc<[Node]>>, line: usize) -> Self {
        Rule { nodes: nodes.into(), line, text: None, is_added: false }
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

    /// A player's goal by its number. In a general game, both have all the atoms of the condition.
    pub fn goal(&self, player: Player, number: usize) -> Option<Quote> {
        let (role, goals) = match (&self.condition, player) {
            (Some(condition), _) => ("goal", &condition.atoms),
            (None, Player::System) => ("guarantee", &self.side(player).goals),
            (None, Player::Environment) => ("assumption", &self.side(player).goals),
        };
        let goal = goals.get(number)?;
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
        let value = |literal: Literal| {
            let pair = last.filter(|_| !literal.next).unwrap_or(next);
            pair[literal.player as usize].get(literal.index as usize)
        };
        let broken = rules.iter().find(|rule| !rule.term().holds(&value));
        broken.map(|rule| self.quote(rule_role(player, last.is_some()), rule))
    }

    /// Whether assumptions use only inputs and guarantees only outputs, and the fifth section is a
    /// conjunction of implications between them.
    pub fn is_separated(&self) -> bool {
        self.condition.is_none()
    }

    /// The fifth section of any game.
    pub fn condition(&self) -> Cow<'_, Condition> {
        match &self.condition {
            Some(condition) => Cow::Borrowed(condition),
            None => Cow::Owned(Condition::of_implications(self)),
        }
    }

    /// The same game as a general one, which no engine takes for separated.
    pub fn as_general(&self) -> Game {
        let mut game = Game { condition: Some(self.condition().into_owned()), ..self.clone() };
        game.retain(|_| false, |_, _| false);
        game
    }

    /// What keeps a game from being separated: the rules and goals that read both sides, and the
    /// conjuncts of the fifth section that are not of the form `GF inputs -> GF outputs`.
    pub fn crossings(&self) -> Vec<Quote> {
        let Some(condition) = &self.condition else { return Vec::new() };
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
        &self.implications
    }

    pub fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        let sides = self.sides.iter();
        let rules =
            sides.flat_map(|side| side.initial.iter().chain(&side.safety).chain(&side.goals));
        rules.chain(self.condition.iter().flat_map(|condition| &condition.atoms))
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
