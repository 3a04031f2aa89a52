//! The *prompt* strategy of a separated game: in each step in which an assumption of an implication
//! holds, it meets all the guarantees of that one. Keeping that up is a safety game, and needs no memory.

use super::chosen::ChosenStrategy;
use super::course::Course;
use super::fixpoint::{Won, fixpoint};
use super::game::SymbolicGame;
use super::race::Decided;
use super::solver::Solver;
use crate::bdd::managed::Bdd;
use crate::engine::solved::{Chosen, Move, Policy};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::logic::solution_near;
use crate::state::State;
use crate::tuning::Fault;
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

pub(crate) struct Prompt {
    strategy: Arc<ChosenStrategy>,
    /// An input from which the environment cannot go on forever. All those get the same answer.
    pub doomed_input: Option<State>,
}

impl Prompt {
    /// `None` unless it soon shows that this wins from the start.
    pub fn find(game: &Game, job: &Job) -> Result<Option<Prompt>> {
        let symbolic = SymbolicGame::within(game, false, job.tuning.engine.prompt_steps, job);
        let (manager, layout) = (symbolic.manager.clone(), symbolic.layout);
        let (region, doomed) = manager.in_one_pass(|| region(game, &symbolic, job));
        if !symbolic.starts_in(System, &region) || manager.has_failed() {
            return job.check().map(|()| None);
        }
        log::info!("the system can meet each guarantee in the step in which it is due");
        let doomed_input = (!doomed.is_false()).then(|| {
            let values = solution_near(&doomed, &vec![false; 2 * layout.width]);
            layout.variables(Environment, false).map(|variable| values[variable]).collect()
        });
        let course = Course::of(System, Won::staying_in(region.clone()));
        let decided = Decided { symbolic, is_realizable: true, bound: region, is_searched: false };
        let strategy =
            Arc::new(ChosenStrategy::following(Solver::new(decided, job)?, game, course));
        Ok(Some(Prompt { strategy, doomed_input }))
    }

    /// It is for legal plays only.
    pub fn chosen(&self) -> Arc<dyn Chosen> {
        self.strategy.clone()
    }

    /// The move after any input, if it is one from which the system can go on like that.
    pub fn answer(&self, last: Option<&State>, input: &State) -> Option<Move> {
        // The system's rules do not read the last input.
        let answer = self.strategy.play(last.map(|output| ([input, output], 0)), Some(input))?;
        self.strategy.is_in_region([input, &answer.state]).then_some(answer)
    }
}

/// The pairs from which the system can be prompt, unless the start is lost, and the doomed inputs.
fn region(game: &Game, symbolic: &SymbolicGame, job: &Job) -> (Bdd, Bdd) {
    let (manager, translate) = (&symbolic.manager, symbolic.layout.translator(&symbolic.manager));
    let met = manager.all(game.implications().iter().map(|implication| {
        let [assumed, guaranteed] = PLAYERS
            .map(|player| game.goals(player)[implication.goals_of(player)].iter().map(&translate));
        let is_due = match assumed.len() == 0 || job.tuning.has(Fault::PromptWaitsForAll) {
            true => manager.all(assumed),
            false => manager.any(assumed),
        };
        !is_due | manager.all(guaranteed)
    }));
    let everything = manager.constant(true);
    let doomed = !fixpoint(everything.clone(), job, |set| symbolic.allows(symbolic.next(set)));
    // The system stays in its arena even once it has won, like the canonical strategy.
    let lasting = fixpoint(everything, job, |set| symbolic.answers(symbolic.next(set)));
    let region =
        fixpoint(lasting & (met | &doomed), job, |set| match symbolic.starts_in(System, set) {
            true => set & symbolic.controllable_predecessor(System, set),
            false => set.clone(),
        });
    (region, doomed)
}
