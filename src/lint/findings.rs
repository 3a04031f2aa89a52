//! The words for each mistake that shows in how a game is played.

use super::advice;
use crate::diagnostic::excerpt;
use crate::game::{Game, Quote, Rule, player_name, rule_role};
use crate::spec::{Spec, Trace};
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

const NO_INPUT: &str = "no-initial-input";
pub(super) const DOOMED: &str = "doomed-environment";
pub(super) const VACUOUS: &str = "vacuous-win";
pub(super) const FORCED: &str = "forced-win";
pub(super) const NOT_WELL_SEPARATED: &str = "not-well-separated";
pub(super) const ACYCLIC: &str = "acyclic-guarantee";
pub(super) const DEAD_END: &str = "dead-end";
/// The lints which say that the environment cannot keep its assumptions.
pub(super) const UNEARNED: [&str; 3] = [NO_INPUT, DOOMED, VACUOUS];

/// That of the first rule that the author wrote.
pub(super) fn first_line(rules: &[Rule]) -> Option<usize> {
    rules.iter().find(|rule| !rule.is_added).map(|rule| rule.line)
}

pub(super) fn no_start(game: &Game, player: Player) -> Lint {
    let (code, result) = match player {
        Environment => (NO_INPUT, "any controller wins"),
        System => ("no-initial-output", "no controller can start"),
    };
    let message = format!("nothing satisfies the {}, so {result}", rule_role(player, false));
    let line = first_line(&game.side(player).initial).unwrap_or(1);
    Lint::new(code, line, message, "look for conjuncts that contradict each other")
}

pub(super) fn unanswered_start(spec: &Spec, input: &str) -> Lint {
    let message = format!(
        "nothing satisfies the initial guarantee after the first input `{}`",
        excerpt(input)
    );
    let help = format!(
        "if the environment cannot start like that, say so in {}",
        advice::section(spec, Environment, false)
    );
    Lint { message, help, ..no_start(spec.game(), System) }
}

pub(super) fn doomed(spec: &Spec) -> Lint {
    Lint::new(
        DOOMED,
        first_line(&spec.game().side(Environment).safety).unwrap_or(1),
        "the environment must run into a dead end, so no `GF` guarantee is ever tested",
        format!(
            "weaken {}, so that some play goes on forever",
            advice::section(spec, Environment, true)
        ),
    )
}

pub(super) fn vacuous(spec: &Spec, line: usize) -> Lint {
    let message = match spec.game().is_typed() {
        true => "the system wins only because the liveness assumptions cannot all recur",
        false => "the system wins only because no implication's assumptions can all recur",
    };
    Lint::new(
        VACUOUS,
        line,
        message,
        format!("check the assumptions against {}", advice::section(spec, Environment, true)),
    )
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

pub(super) fn acyclic(spec: &Spec, goal: &Quote) -> Lint {
    let message =
        format!("the guarantee `{}` occurs on no cycle, so it cannot recur", excerpt(&goal.text));
    Lint::new(
        ACYCLIC,
        goal.line,
        message,
        format!("check it against {}", advice::section(spec, System, true)),
    )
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

pub(super) fn dead_end(spec: &Spec, player: Player, rule: &Rule) -> Lint {
    let role = rule_role(player, true);
    let (text, who) = (excerpt(&spec.game().quote(role, rule).text), player_name(player));
    let message = format!(
        "the {role} `{text}` is on the current state only, so the {who} can step into a dead end"
    );
    Lint::new(DEAD_END, rule.line, message, advice::invariant(spec, player, rule, &text))
}
