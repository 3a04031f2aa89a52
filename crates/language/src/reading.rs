//! What a reader makes of a text.

use crate::diagnostic::Diagnostic;
use crate::formula::Ltl;
use crate::game::{Game, Rule, TraceStep};
use crate::input::Source;
use crate::state::State;
use crate::{Language, Partition};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::System;

/// A game, and what its reader has to say about it.
#[derive(Debug, Default)]
pub struct Reading {
    pub game: Game,
    /// The reduction that made the game, if it is not the text's own.
    pub reduction: Option<EarlyLoss>,
    /// What the spec means, if it is one formula that has no past operator and is not too long.
    pub formula: Option<Ltl>,
    /// Whether the text is nothing but that formula.
    pub is_bare_formula: bool,
    pub warnings: Vec<Diagnostic>,
    /// The lines with an `&` that seems to end a rule, but lies inside an arrow's operand.
    pub loose_joints: Vec<usize>,
    /// The premises of the guarantees that a typed spec writes as implications.
    pub premises: Vec<Rule>,
    /// Whether the monitors of some guarantees hold a copy of the assumptions.
    pub has_entangled_assumptions: bool,
    /// The line on which each variable of a typed spec is declared.
    pub declarations: FxHashMap<String, usize>,
    /// What was read, unless the game was made in code.
    pub text: Option<Text>,
}

/// A spec's text, with all that it takes to read that again.
#[derive(Clone, Debug)]
pub struct Text {
    pub source: Source,
    pub language: Language,
    pub partition: Partition,
}

impl From<Game> for Reading {
    fn from(game: Game) -> Self {
        Reading { game, ..Reading::default() }
    }
}

/// The reduction that makes the system lose as soon as it breaks a safety guarantee.
///
/// In TLSF it loses only if the environment then keeps its assumptions forever. Where the
/// environment always *can*, both games have the same winner, and a controller for the system wins
/// both or neither. A counter-strategy must really keep them, so it is made and checked in the
/// original game.
#[derive(Debug)]
pub struct EarlyLoss {
    pub original: Game,
}

impl EarlyLoss {
    /// A play of the original game as one of the `reduced` game, which has the same ports and other
    /// monitors. A cycle is repeated until those repeat too. Gives the steps and where it starts.
    pub fn reduce_play(
        &self,
        reduced: &Game,
        steps: &[TraceStep],
        cycle_start: Option<usize>,
    ) -> (Vec<TraceStep>, Option<usize>) {
        let ports = [&self.original, reduced].map(|game| game.shown(System));
        let (mut play, mut place) = (IndexSet::<(usize, [Option<State>; 2])>::new(), 0);
        let repeated = loop {
            let step = &steps[place];
            let output = step.output.as_ref().map(|original| {
                let mut output = State::zeros(reduced.width(System));
                ports[0].iter().zip(&ports[1]).for_each(|(&a, &b)| output.set(b, original.get(a)));
                for monitor in reduced.monitors() {
                    let rule = if play.is_empty() { &monitor.initial } else { &monitor.next };
                    let value = rule.term().holds(&|l| {
                        let state = match play.last().filter(|_| !l.next) {
                            Some((_, last)) => last[l.player as usize].as_ref(),
                            None => [step.input.as_ref(), Some(&output)][l.player as usize],
                        };
                        state.is_some_and(|state| state.get(l.index as usize))
                    });
                    output.set(monitor.variable, value);
                }
                output
            });
            if let (known, false) = play.insert_full((place, [step.input.clone(), output])) {
                break Some(known);
            }
            let Some(next) = Some(place + 1).filter(|&next| next < steps.len()).or(cycle_start)
            else {
                break None;
            };
            place = next;
        };
        (
            play.into_iter().map(|(_, [input, output])| TraceStep::new(input, output)).collect(),
            repeated,
        )
    }
}
