//! A solved game, whichever engine solved it.

use super::solved::{Policy, Region, Solved, SolvedGeneral};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use crate::options::Engine;
use crate::spec::Spec;
use crate::state::State;
use num_bigint::BigUint;
use sepgrk_oracle::Player;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A solved game. It is cheap to clone.
///
/// A player's *arena* is the states that it can reach and from which it can go on forever. The
/// *winning region* is the pairs of arena states from which the system wins.
///
/// In a general game, the region is the reachable pairs from which the system wins, and an arena is
/// a player's half of the reachable pairs. They are found when first asked for, which can take
/// longer than solving, and cannot be stopped unless [`Solution::find_region`] does it.
#[derive(Clone)]
pub struct Solution {
    spec: Spec,
    engine: Engine,
    phases: Vec<(&'static str, Duration)>,
    answer: Answer,
    pub(crate) job: Job,
}

#[derive(Clone)]
pub(crate) enum Answer {
    Separated(Arc<dyn Solved>),
    General(Arc<dyn SolvedGeneral>, Arc<OnceLock<Arc<dyn Region>>>),
}

impl From<Arc<dyn Solved>> for Answer {
    fn from(solved: Arc<dyn Solved>) -> Self {
        Answer::Separated(solved)
    }
}

impl From<Arc<dyn SolvedGeneral>> for Answer {
    fn from(solved: Arc<dyn SolvedGeneral>) -> Self {
        Answer::General(solved, Arc::default())
    }
}

impl Solution {
    pub(crate) fn new<A: Into<Answer>>(spec: &Spec, engine: Engine, answer: A, job: &Job) -> Self {
        let phases = job.phase_times();
        Solution { spec: spec.clone(), engine, phases, answer: answer.into(), job: job.clone() }
    }

    pub(super) fn within(self, job: &Job) -> Self {
        Solution { job: job.clone(), ..self }
    }

    pub(crate) fn separated(&self) -> Option<&Arc<dyn Solved>> {
        if let Answer::Separated(solved) = &self.answer { Some(solved) } else { None }
    }

    pub(crate) fn general(&self) -> Option<&Arc<dyn SolvedGeneral>> {
        if let Answer::General(solved, _) = &self.answer { Some(solved) } else { None }
    }

    /// The symbolic engine, if it solved this as a general game.
    pub(crate) fn general_solver(&self) -> Option<&super::general::Solver> {
        (&**self.general()? as &dyn std::any::Any).downcast_ref()
    }

    /// A player's strategy, whether it wins or not.
    pub(crate) fn policy(&self, player: Player) -> Result<Arc<dyn Policy>> {
        self.job.enter("strategy");
        match self.answer.clone() {
            Answer::Separated(solved) => {
                Ok(Arc::new((player, solved.strategy(player, &self.job)?)))
            }
            Answer::General(solved, _) => solved.policy(player, &self.job),
        }
    }

    /// Finds the region and the arenas of a general game, under the watch of the job that solved it.
    ///
    /// # Errors
    /// If they are too large, or the job is stopped.
    pub fn find_region(&self) -> Result<()> {
        self.region_within(&self.job).map(drop)
    }

    fn region_within(&self, job: &Job) -> Result<&dyn Region> {
        match &self.answer {
            Answer::Separated(solved) => Ok(&**solved),
            Answer::General(_, known) if let Some(region) = known.get() => Ok(&**region),
            Answer::General(solved, known) => {
                let region = solved.region(Player::System, job)?;
                Ok(&**known.get_or_init(|| region))
            }
        }
    }

    fn pairs(&self) -> &dyn Region {
        self.region_within(&Job::default()).expect("the region fits in memory; `find_region` tells")
    }

    /// The game.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    pub(crate) fn game(&self) -> &Game {
        self.spec.game()
    }

    /// The engine that found the solution; never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// How long each of the engine's phases took.
    pub fn phases(&self) -> &[(&'static str, Duration)] {
        &self.phases
    }

    /// Whether the system wins from the start.
    pub fn is_realizable(&self) -> bool {
        match &self.answer {
            Answer::Separated(solved) => solved.is_realizable(),
            Answer::General(solved, _) => solved.is_realizable(),
        }
    }

    /// The player who wins from the start.
    pub fn winner(&self) -> Player {
        if self.is_realizable() { Player::System } else { Player::Environment }
    }

    /// The number of states in a player's arena.
    pub fn arena_size(&self, player: Player) -> BigUint {
        self.pairs().arena_size(player)
    }

    /// The number of pairs in the winning region.
    pub fn winning_pairs(&self) -> BigUint {
        self.pairs().winning_pairs()
    }

    /// Whether a pair is in the winning region. States of the wrong length are not.
    pub fn wins(&self, input: &State, output: &State) -> bool {
        input.len() == self.spec.game().width(Player::Environment)
            && output.len() == self.spec.game().width(Player::System)
            && self.pairs().wins(input, output)
    }

    /// The states of a player's arena, in ascending order.
    pub fn arena(&self, player: Player) -> impl Iterator<Item = State> + '_ {
        self.pairs().arena(player)
    }

    /// The winning region as pairs of input and output, in ascending order.
    pub fn region(&self) -> impl Iterator<Item = (State, State)> + '_ {
        self.arena(Player::Environment).flat_map(|input| {
            self.pairs().winning_outputs(&input).map(move |output| (input.clone(), output))
        })
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Solution");
        fields.field("engine", &self.engine).field("winner", &self.winner()).finish_non_exhaustive()
    }
}
