//! The symbolic engine for general games.

mod afresh;
mod chosen;
mod class;
mod condition;
mod cooperative;
mod course;
mod deferred;
mod diagnosis;
mod fixpoint;
mod follower;
mod force;
mod game;
mod hurry;
mod layout;
mod plan;
mod plays;
mod product;
mod prompt;
mod race;
mod refuted;
mod region;
mod restriction;
mod separation;
mod solver;
mod wiring;

pub use class::Class;
pub(crate) use class::gr1_form;
pub(super) use deferred::Deferred;
pub(crate) use diagnosis::unless_too_large;
pub(crate) use follower::Settling;
pub(crate) use game::SymbolicGame;
pub(crate) use plays::Plays;
pub(super) use prompt::Prompt;
pub(crate) use separation::Sabotage;
pub(crate) use wiring::{Draft, Permissive, Stage, Style};

use super::solved::{Chosen, Policy, Region, Solved};
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use fixpoint::{Fixpoint, Subgame};
use race::Decided;
use restriction::Restriction;
use sepgrk_oracle::Player;
use solver::Solver;
use std::sync::Arc;

pub(super) fn solve(game: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    job.enter("fixpoint");
    let search = job.part();
    // The second core is idle during the head start.
    let (quick, restriction) = std::thread::scope(|scope| {
        let refuter = Restriction::is_worth_trying(game, job)
            .then(|| scope.spawn(|| Restriction::find(game, &search)));
        let quick = race::head_start(game, job).inspect(|_| search.stop());
        (quick, refuter.and_then(race::joined))
    });
    Ok(match (quick, restriction) {
        (Some(decided), _) => Solver::new(decided, job)?,
        (None, Some(restriction)) => Arc::new(refuted::Refuted::new(game, restriction)),
        (None, None) => {
            Solver::new(Decided { is_searched: true, ..race::decide(game, job)? }, job)?
        }
    })
}

impl Solved for Solver {
    fn is_realizable(&self) -> bool {
        self.is_realizable
    }

    fn region(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Region>> {
        let symbolic = &self.symbolic;
        self.working_for(job, |bound| {
            job.enter("reachable pairs");
            let reachable = symbolic.reachable(job);
            job.enter("region");
            let predecessor = |set: &Bdd| symbolic.controllable_predecessor(Player::System, set);
            let (condition, exit) =
                (symbolic.colouring.condition.clone(), symbolic.manager.constant(false));
            let subgame = Subgame { condition, open: &reachable & bound, exit };
            let won = Fixpoint::new(&symbolic.colouring, &predecessor, job).solve(subgame)?.region;
            Ok(Arc::new(region::Pairs {
                layout: symbolic.layout,
                arenas: PLAYERS
                    .map(|side| reachable.exists(&symbolic.variables(side.opponent(), false))),
                won: if player == Player::System { won } else { reachable - won },
            }) as _)
        })
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        let symbolic = &self.symbolic;
        let course = self.working_for(job, |bound| {
            let (bound, open) = (bound.clone(), symbolic.manager.constant(true));
            course::Planner { symbolic, player, bound, open, is_whole: true, job }.ordinary()
        })?;
        course.won.counters.check_width()?;
        Ok(Arc::new(follower::Follower::least(symbolic.clone(), course)))
    }

    fn chosen(
        self: Arc<Self>,
        game: &Game,
        cooperates: bool,
        job: &Job,
    ) -> Result<Option<Arc<dyn Chosen>>> {
        Ok(Some(Arc::new(chosen::ChosenStrategy::of(self, game, cooperates, job)?)))
    }

    fn bdd_order(&self) -> Option<Vec<usize>> {
        let is_of_game = |&variable: &usize| variable < 2 * self.symbolic.layout.width;
        Some(self.symbolic.manager.order().into_iter().filter(is_of_game).collect())
    }
}
