//! Runs a controller's file one step at a time. Where it leaves a choice, the first is taken.

use super::answers::runner_of;
use super::runner::Question;
use crate::binding::{BoundCircuit, Candidate, Machine};
use crate::budget::Budget;
use crate::completion::Completion;
use crate::error::{Error, Result};
use crate::file::ControllerFile;
use crate::game::{Game, Literal, Rule};
use crate::job::Job;
use crate::sat::conjunction;
use crate::state::State;
use sepgrk_oracle::Player;
use std::borrow::Cow;

pub struct Stepper {
    game: Game,
    player: Player,
    candidate: Candidate<'static>,
    /// The spec's own state, which the rules fill in.
    hidden: Vec<usize>,
    /// The memory before the first step.
    pub reset: State,
    job: Job,
}

impl Stepper {
    pub fn new(game: &Game, file: &ControllerFile, player: Player, job: &Job) -> Result<Self> {
        let plain = Candidate::bind(game, file, player, job)?;
        let hidden = plain.hidden();
        let Candidate { machine, driven, .. } =
            plain.with_hints(game, file, player).unwrap_or(plain);
        let machine = match machine {
            Machine::Circuit(BoundCircuit { circuit, inputs, outputs, omitted }) => {
                Machine::Circuit(BoundCircuit {
                    circuit: Cow::Owned(circuit.into_owned()),
                    inputs,
                    outputs,
                    omitted,
                })
            }
            Machine::Automaton(automaton) => Machine::Automaton(automaton),
        };
        let candidate =
            Candidate { machine, driven, monitors: Vec::new(), open: Vec::new(), is_hinted: false };
        let resets =
            runner_of(game, player, &candidate).resets(&mut Budget { steps: u64::MAX, job });
        let reset = resets.ok().and_then(|resets| resets.into_iter().next());
        let reset =
            reset.ok_or_else(|| Error::Limit("the controller has no start, or too many".into()))?;
        Ok(Stepper { game: game.clone(), player, candidate, hidden, reset, job: job.clone() })
    }

    /// The move after the `last` pair, and the next memory. The system also sees the new `input`.
    pub fn play(
        &self,
        memory: &State,
        last: Option<[&State; 2]>,
        input: Option<&State>,
    ) -> Option<(State, State)> {
        let mut runner = runner_of(&self.game, self.player, &self.candidate);
        let budget = &mut Budget { steps: self.job.tuning.verify.listing_steps[0], job: &self.job };
        let mut ask = |memory: &State, seen: Option<&State>, own: Option<&State>| {
            runner.react(&[Question { memory, seen, own }], budget).ok()?.pop()?.into_iter().next()
        };
        if self.player == Player::Environment {
            let memory = match last {
                Some([own, seen]) => ask(memory, Some(seen), Some(own))?.1,
                None => memory.clone(),
            };
            return Some((ask(&memory, None, None)?.0, memory));
        }
        let (output, memory) = ask(memory, input, None)?;
        Some((self.completed(last, [input?, &output], budget).unwrap_or(output), memory))
    }

    /// The output with hidden variables that keep the rules, or else at least their own definitions.
    fn completed(
        &self,
        last: Option<[&State; 2]>,
        next: [&State; 2],
        budget: &mut Budget,
    ) -> Option<State> {
        let mut completion = Completion::new(next[1].len(), self.hidden.clone());
        let (is_hidden, side) = (completion.mask(), self.game.side(Player::System));
        let known = |l: Literal| {
            let is_new = l.player == Player::System && (l.next || last.is_none());
            (!is_new || !is_hidden.get(l.index as usize)).then(|| l.read(last, next))
        };
        let rules = if last.is_some() { &side.safety } else { &side.initial };
        let mut keeping = |is_kept: fn(&&Rule) -> bool| {
            completion
                .some(&conjunction(rules.iter().filter(is_kept)), known, next[1], 1, budget)
                .ok()?
                .pop()
        };
        keeping(|_| true).or_else(|| keeping(|rule| rule.is_added))
    }
}
