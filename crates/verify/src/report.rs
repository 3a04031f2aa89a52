//! What a verification found.

use crate::game::{Game, PLAYERS, Quote, Rule, TraceStep, player_name, signal_kind};

use sepgrk_oracle::Player;

/// A way to check a controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The oracle searched the listed closed loop.
    Explicit,
    /// The closed loop was searched on BDDs.
    Symbolic,
    /// As `Explicit`, but the opponent's moves into dead ends were too many to list, and were
    /// checked on BDDs.
    Mixed,
    /// Some random plays were followed. This can refute a controller, and never verify one.
    Sampled,
}

impl std::fmt::Display for Check {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Check::Explicit => "explicit",
            Check::Symbolic => "symbolic",
            Check::Mixed => "explicit and symbolic",
            Check::Sampled => "sampling",
        })
    }
}

/// A play that the controller loses, and why.
#[derive(Debug)]
pub struct Refutation {
    pub reason: String,
    pub rule: Option<Quote>,
    /// In the game's timing.
    pub steps: Vec<TraceStep>,
    pub cycle_start: Option<usize>,
}

/// A lost play, as a check finds it.
pub(super) struct Lost {
    pub steps: Vec<TraceStep>,
    pub loss: Loss,
}

#[derive(Clone, Copy)]
pub(super) enum Loss {
    /// The controller's move in the last step breaks a rule.
    IllegalMove,
    NoMove,
    /// The steps from `start` on repeat forever.
    Cycle {
        start: usize,
    },
}

impl Refutation {
    pub(super) fn new(game: &Game, player: Player, Lost { steps, loss }: Lost) -> Self {
        let cycle_start = if let Loss::Cycle { start } = loss { Some(start) } else { None };
        let shown = game.is_moore().then(|| in_moore_timing(steps.clone(), cycle_start).len());
        let (last, name) = (shown.unwrap_or(steps.len()) - 1, player_name(player));
        let (reason, rule) = match loss {
            Loss::IllegalMove => {
                let rule = broken_rule(game, player, &steps);
                let quoted = rule.as_ref().map_or("a rule".to_owned(), Quote::to_string);
                let reason = match game.is_moore() {
                    true => format!("by step {last}, the {name} has broken {quoted}"),
                    false => format!("the {} in step {last} breaks {quoted}", signal_kind(player)),
                };
                (reason, rule)
            }
            Loss::NoMove if game.is_moore() && player == Player::System => {
                (format!("no edge goes with the input and the output of step {last}"), None)
            }
            Loss::NoMove => (format!("the {name} has no move in step {last}"), None),
            Loss::Cycle { start } if player == Player::System => blame_cycle(game, &steps[start..]),
            Loss::Cycle { .. } if game.is_separated() => {
                ("the cycle satisfies every implication".to_owned(), None)
            }
            Loss::Cycle { .. } => ("the cycle satisfies the winning condition".to_owned(), None),
        };
        Refutation { reason, rule, steps, cycle_start }
    }
}

/// The game of a Moore spec holds each input a step later than a controller's ports do.
pub fn in_moore_timing(mut steps: Vec<TraceStep>, cycle_start: Option<usize>) -> Vec<TraceStep> {
    let mut later = cycle_start.and_then(|start| steps[start].input.clone());
    steps.iter_mut().rev().for_each(|step| std::mem::swap(&mut step.input, &mut later));
    while steps.len() > 1 && steps.last() == Some(&TraceStep::default()) {
        steps.pop();
    }
    steps
}

/// The rule that the player breaks in the last step.
fn broken_rule(game: &Game, player: Player, steps: &[TraceStep]) -> Option<Quote> {
    let (next, earlier) = steps.split_last()?;
    let own = next.of(player).filter(|own| own.len() == game.width(player))?;
    let last = earlier.last().map(|step| PLAYERS.map(|owner| step.of(owner).unwrap_or(own)));
    game.rule_broken_by(player, last, PLAYERS.map(|owner| next.of(owner).unwrap_or(own)))
}

/// Why the system loses by repeating these steps.
fn blame_cycle(game: &Game, cycle: &[TraceStep]) -> (String, Option<Quote>) {
    let (condition, recurring) = (&game.condition, game.recurring(cycle));
    if let Some((reason, quote)) = game.starved(&recurring) {
        return (reason, Some(quote));
    }
    let Some(conjunct) = condition.broken(|atom| recurring[atom]) else {
        return ("the cycle breaks the winning condition".to_owned(), None);
    };
    // A goal that the cycle misses is to blame if meeting it would have helped.
    let would_help = |&missed: &usize| {
        conjunct
            .term()
            .holds(&|atom| recurring[atom.index as usize] || atom.index as usize == missed)
    };
    let atoms = conjunct.term().literals().map(|atom| atom.index as usize);
    // A goal that only monitors state would tell the author nothing.
    let is_written = |goal: &Rule| !goal.is_added && (goal.text.is_some() || !game.is_typed());
    let missed = atoms.filter(|&atom| is_written(&condition.atoms[atom])).find(would_help);
    let quote = game.quote_conjunct(conjunct);
    let reason = match missed.and_then(|atom| game.goal(Player::System, atom)) {
        Some(goal) if goal.text != quote.text => {
            format!("the cycle breaks {quote}, and never meets {goal}")
        }
        _ => format!("the cycle breaks {quote}"),
    };
    (reason, Some(quote))
}
