//! Asks a controller each question once, and numbers the states that come up.

use super::automaton::AutomatonRunner;
use super::circuit::CircuitRunner;
use super::runner::{Question, Reaction, Runner};
use crate::binding::{Candidate, Machine};
use crate::budget::{Budget, Finished};
use crate::game::Game;
use crate::labels::Labels;
use crate::state::State;
use crate::task::Task;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::Player;

/// Numbers the states of either side, and the controller's memories.
#[derive(Default)]
pub(super) struct Numbers(IndexSet<State, FxBuildHasher>);

impl Numbers {
    pub fn of(&mut self, state: State) -> u32 {
        self.0.insert_full(state).0 as u32
    }

    pub fn state(&self, number: u32) -> &State {
        &self.0[number as usize]
    }
}

pub(super) struct Answers<'a> {
    runner: Box<dyn Runner + 'a>,
    /// Each question so far, with where its reactions end.
    asked: IndexMap<Question<u32>, u32, FxBuildHasher>,
    reactions: Vec<Reaction<u32>>,
}

pub(super) fn runner_of<'a>(
    game: &Game,
    player: Player,
    candidate: &'a Candidate,
) -> Box<dyn Runner + 'a> {
    match &candidate.machine {
        Machine::Circuit(bound) => Box::new(CircuitRunner::new(bound, game.width(player))),
        Machine::Automaton(automaton) => Box::new(AutomatonRunner::new(
            automaton,
            player,
            Labels::new(game, player, &candidate.driven),
        )),
    }
}

impl<'a> Answers<'a> {
    pub fn new(task: &'a Task) -> Self {
        let runner = runner_of(task.game, task.player, task.candidate);
        Answers { runner, asked: IndexMap::default(), reactions: Vec::new() }
    }

    pub fn resets(&self, numbers: &mut Numbers, budget: &mut Budget) -> Finished<Vec<u32>> {
        Ok(self.runner.resets(budget)?.into_iter().map(|memory| numbers.of(memory)).collect())
    }

    /// As [`Runner::react`].
    pub fn ask(
        &mut self,
        questions: impl Iterator<Item = Question<u32>>,
        numbers: &mut Numbers,
        budget: &mut Budget,
    ) -> Finished<Vec<&[Reaction<u32>]>> {
        let known = self.asked.len();
        let place = |question| {
            let entry = self.asked.entry(question);
            let place = entry.index();
            entry.or_default();
            place
        };
        let places = questions.map(place).collect_vec();
        let state = |number| numbers.state(number);
        let new = self.asked[known..].keys().map(|&Question { memory, seen, own }| Question {
            memory: state(memory),
            seen: seen.map(state),
            own: own.map(state),
        });
        let answers = self.runner.react(&new.collect_vec(), budget)?;
        for (end, reactions) in self.asked[known..].values_mut().zip(answers) {
            let number = |(own, memory)| (numbers.of(own), numbers.of(memory));
            self.reactions.extend(reactions.into_iter().map(number));
            *end = self.reactions.len() as u32;
        }
        let start = |place: usize| place.checked_sub(1).map_or(0, |last| self.asked[last] as usize);
        Ok(places
            .into_iter()
            .map(|place| &self.reactions[start(place)..start(place + 1)])
            .collect())
    }
}
