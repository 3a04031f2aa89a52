//! A solved game, whichever engine solved it.

use super::general::{self, Deferred};
use super::solved::{Chosen, Outlook, Policy, Region, Solved, SolvedSides, States};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::game::{Game, Plant};
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use crate::state::State;
use crate::watch::Watch;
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
/// longer than solving, and cannot be stopped unless [`Solution::find_region`] does it. If
/// they are too large to find, only that method and [`Solution::try_winning_pairs`] can say so. The
/// others then log an error, and answer as if there were no pairs.
#[derive(Clone)]
pub struct Solution {
    spec: Spec,
    engine: Engine,
    phases: Vec<(&'static str, Duration)>,
    pub(crate) solved: Arc<dyn Solved>,
    region: Arc<OnceLock<Arc<dyn Region>>>,
    cooperates: bool,
    /// If it recovers from broken steps: the game with the same outputs, in which none is broken.
    pub(crate) unbroken: Option<Spec>,
    chosen: Arc<OnceLock<Option<Arc<dyn Chosen>>>>,
    pub(crate) job: Job,
}

impl Solution {
    pub(crate) fn new(spec: &Spec, engine: Engine, solved: Arc<dyn Solved>, job: &Job) -> Self {
        let (spec, phases, job) = (spec.clone(), job.phase_times(), job.clone());
        let (region, chosen) = Default::default();
        Solution {
            spec,
            engine,
            phases,
            solved,
            region,
            cooperates: true,
            unbroken: None,
            chosen,
            job,
        }
    }

    /// The same, but further work on it, such as making a controller, is under the watch of these
    /// options, and no longer under that of the job that solved it.
    #[must_use]
    pub fn with_options(self, options: &Options) -> Solution {
        let job = self.job.clone().watched_by(Watch::part(&options.job));
        self.within(&job)
    }

    /// The same, but its controllers need not be cooperative.
    #[must_use]
    pub fn any_strategy(self) -> Solution {
        Solution { cooperates: false, chosen: Arc::default(), ..self }
    }

    /// The solution of [`Spec::recovering`]. After an input that breaks an assumption, its
    /// controllers move into the winning region if they can, and else refuse the step.
    ///
    /// # Errors
    /// If the game is unrealizable, and as [`Spec::recovering`].
    pub fn recovering(&self) -> Result<Solution> {
        if !self.is_realizable() {
            return Err(
                Diagnostic::new("the game is unrealizable, so no controller can recover").into()
            );
        } else if self.unbroken.is_some() {
            return Ok(self.clone());
        }
        let spec = self.spec.recovering()?;
        // It stays realizable, since the system may refuse the broken steps.
        let solved = Arc::new(Deferred { game: spec.game().clone(), is_realizable: true });
        let unbroken = Some(Spec::of(self.game().with_reports()));
        Ok(Solution {
            cooperates: self.cooperates,
            unbroken,
            ..Solution::new(&spec, Engine::Symbolic, solved, &self.job)
        })
    }

    /// The winner's strategy that users get, if that is not its policy.
    pub(crate) fn chosen(&self) -> Result<Option<Arc<dyn Chosen>>> {
        if let Some(chosen) = self.chosen.get() {
            return Ok(chosen.clone());
        }
        let game = self.unbroken.as_ref().unwrap_or(&self.spec).game();
        // Only the symbolic engine plans for cooperation and recovery.
        let must_cooperate =
            self.cooperates && self.is_realizable() && matches!(game.plant(), Plant::Driven { .. });
        let solved =
            match self.unbroken.is_some() || (must_cooperate && self.engine == Engine::Product) {
                true => general::solve(game, &self.job)?,
                false => self.solved.clone(),
            };
        let chosen = solved.chosen(game, self.cooperates, &self.job)?;
        Ok(self.chosen.get_or_init(|| chosen).clone())
    }

    pub(crate) fn outlook(&self) -> Result<Outlook> {
        Ok(match self.unbroken.as_ref().unwrap_or(&self.spec).game().plant() {
            _ if !self.cooperates || !self.is_realizable() => Outlook::NotJudged,
            Plant::Absent => Outlook::NotJudged,
            Plant::Unaffected => Outlook::AnyWinner,
            Plant::Driven { .. } => {
                self.chosen()?.map_or(Outlook::NotJudged, |chosen| chosen.outlook())
            }
        })
    }

    /// The moves of the winner's controllers.
    pub(crate) fn winning_policy(&self) -> Result<Arc<dyn Policy>> {
        self.chosen()?.map_or_else(|| self.policy(self.winner()), |chosen| chosen.policy(&self.job))
    }

    pub(super) fn within(self, job: &Job) -> Self {
        Solution { job: job.clone(), ..self }
    }

    pub(crate) fn separated(&self) -> Option<Arc<dyn SolvedSides>> {
        self.solved.clone().sides()
    }

    /// A player's strategy, whether it wins or not.
    pub(crate) fn policy(&self, player: Player) -> Result<Arc<dyn Policy>> {
        self.job.enter("strategy");
        self.solved.clone().policy(player, &self.job)
    }

    /// Finds the region and the arenas of a general game, under the watch of the job that solved it.
    ///
    /// # Errors
    /// If they are too large, or the job is stopped.
    pub fn find_region(&self) -> Result<()> {
        self.region_within(&self.job).map(drop)
    }

    fn region_within(&self, job: &Job) -> Result<&dyn Region> {
        if let Some(region) = self.region.get() {
            return Ok(&**region);
        }
        let region = self.solved.clone().region(Player::System, job)?;
        Ok(&**self.region.get_or_init(|| region))
    }

    fn pairs(&self) -> &dyn Region {
        let region = self
            .region
            .get()
            .map_or_else(|| self.region_within(&Job::default()), |known| Ok(&**known));
        region.unwrap_or_else(|error| {
            log::error!("the winning region is unknown: {error}");
            &UnknownRegion
        })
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
        self.solved.is_realizable()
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

    /// The same, under the watch of the job that solved the game.
    ///
    /// # Errors
    /// As [`Solution::find_region`].
    pub fn try_winning_pairs(&self) -> Result<BigUint> {
        Ok(self.region_within(&self.job)?.winning_pairs())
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

struct UnknownRegion;

impl Region for UnknownRegion {
    fn arena_size(&self, _: Player) -> BigUint {
        BigUint::ZERO
    }

    fn winning_pairs(&self) -> BigUint {
        BigUint::ZERO
    }

    fn wins(&self, _: &State, _: &State) -> bool {
        false
    }

    fn arena(&self, _: Player) -> States<'_> {
        Box::new(std::iter::empty())
    }

    fn winning_outputs(&self, _: &State) -> States<'_> {
        Box::new(std::iter::empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Error, Limit};

    struct TooLarge;

    impl Solved for TooLarge {
        fn is_realizable(&self) -> bool {
            true
        }

        fn region(self: Arc<Self>, _: Player, _: &Job) -> Result<Arc<dyn Region>> {
            Err(Error::Limit("the BDDs outgrow memory".into()))
        }

        fn policy(self: Arc<Self>, _: Player, _: &Job) -> Result<Arc<dyn Policy>> {
            Err(Error::Limit("the BDDs outgrow memory".into()))
        }
    }

    #[test]
    fn a_region_that_is_too_large_is_an_error_and_no_panic() {
        let spec = "1; 1; 1; 1; 1".parse().unwrap();
        let solution = Solution::new(&spec, Engine::Symbolic, Arc::new(TooLarge), &Job::default());
        assert_eq!(solution.try_winning_pairs().unwrap_err().limit(), Some(Limit::TooLarge));
        assert_eq!((solution.winning_pairs(), solution.region().count()), (BigUint::ZERO, 0));
    }
}
