//! The words for each mistake that shows in how a game is played.

use crate::diagnostic::excerpt;
use crate::game::{Game, Quote, Rule, player_name, rule_role};
use crate::spec::Trace;
use sepgrk_oracle::Player::{self, Environment, System};

/// A likely mistake in a spec.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lint {
    /// A fixed name for this kind of mistake, such as `dead-end`.
    pub code: &'static str,
    /// The line to look at.
    pub line: usize,
    /// What is suspicious.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// If the system can defeat the assumptions: a minimal set of those that it can defeat.
    pub assumptions: Vec<Quote>,
    /// A play in which it does.
    pub trace: Option<Trace>,
}

impl Lint {
    pub(super) fn new(
        code: &'static str,
        line: usize,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Lint {
            code,
            line,
            message: message.into(),
            help: help.into(),
            assumptions: Vec::new(),
            trace: None,
        }
    }
}

pub(super) const DOOMED: &str = "doomed-environment";
pub(super) const VACUOUS: &str = "vacuous-win";
pub(super) const FORCED: &str = "forced-win";
pub(super) const NOT_WELL_SEPARATED: &str = "not-well-separated";
pub(super) const ACYCLIC: &str = "acyclic-guarantee";
pub(super) const DEAD_END: &str = "dead-end";

/// That of the first rule that the author wrote.
pub(super) fn first_line(rules: &[Rule]) -> Option<usize> {
    rules.iter().find(|rule| !rule.is_added).map(|rule| rule.line)
}

pub(super) fn no_start(game: &Game, player: Player) -> Lint {
    let (code, result) = match player {
        Environment => ("no-initial-input", "any controller wins"),
        System => ("no-initial-output", "no controller can start"),
    };
    let message = format!("nothing satisfies the {}, so {result}", rule_role(player, false));
    let line = first_line(&game.side(player).initial).unwrap_or(1);
    Lint::new(code, line, message, "look for conjuncts that contradict each other")
}

pub(super) fn unanswered_start(game: &Game, input: &str) -> Lint {
    let message = format!(
        "nothing satisfies the initial guarantee after the first input `{}`",
        excerpt(input)
    );
    let help = "if the environment cannot start like that, say so in the initial assumption";
    Lint { message, help: help.to_owned(), ..no_start(game, System) }
}

pub(super) fn doomed(game: &Game) -> Lint {
    Lint::new(
        DOOMED,
        first_line(&game.side(Environment).safety).unwrap_or(1),
        "the environment must run into a dead end, so no implication is ever tested",
        "weaken the safety assumption, so that some play goes on forever",
    )
}

pub(super) fn vacuous(line: usize) -> Lint {
    let message = "the system wins only because no implication's assumptions can all recur";
    Lint::new(VACUOUS, line, message, "check the assumptions against the safety assumption")
}

/// `by_goal` if an assumption of the fifth section is broken, and else a safety assumption is.
pub(super) fn forced(line: usize, by_goal: bool) -> Lint {
    let how =
        if by_goal { "keeps an assumption from recurring" } else { "leaves it without a move" };
    let message = format!(
        "the system wins only by forcing the environment to break its assumptions: it {how}"
    );
    let help = "weaken the assumptions that read outputs, so that the environment can keep them \
                whatever the system does";
    Lint::new(FORCED, line, message, help)
}

pub(super) fn acyclic(goal: &Quote) -> Lint {
    let message =
        format!("the guarantee `{}` occurs on no cycle, so it cannot recur", excerpt(&goal.text));
    Lint::new(ACYCLIC, goal.line, message, "check it against the safety guarantee")
}

/// A player's safety rules that read only the current state, and only that player's half of it.
/// One that reads the other half is meant to react to it.
pub(super) fn invariants(game: &Game, player: Player) -> Vec<&Rule> {
    let is_invariant = |rule: &&Rule| {
        let mut literals = rule.term().literals().peekable();
        !rule.is_added
            && literals.peek().is_some()
            && literals.all(|l| !l.next && l.player == player)
    };
    game.side(player).safety.iter().filter(is_invariant).collect()
}

pub(super) fn dead_end(game: &Game, player: Player, rule: &Rule) -> Lint {
    let (role, initial) = (rule_role(player, true), rule_role(player, false));
    let (text, who) = (excerpt(&game.quote(role, rule).text), player_name(player));
    let message = format!(
        "the {role} `{text}` is on the current state only, so the {who} can step into a dead end"
    );
    let help = match game.is_typed() {
        true => format!("state it of the next values, and also as an {initial}"),
        false => format!("write `X ({text})`, and put `{text}` in the {initial}"),
    };
    Lint::new(DEAD_END, rule.line, message, help)
}
