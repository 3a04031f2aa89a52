//! The symbolic engine for general games.

mod afresh;
mod choices;
mod chosen;
mod circuit;
mod class;
mod condition;
mod cooperative;
mod course;
mod fixpoint;
mod follower;
mod force;
mod functions;
mod game;
mod layout;
mod plan;
mod plays;
mod product;
mod race;
mod region;
mod separation;
mod solver;

pub(crate) use choices::Choices;
pub use class::Class;
pub(crate) use class::gr1_form;
pub(crate) use game::SymbolicGame;
pub(crate) use plays::Plays;
pub(crate) use separation::Sabotage;

use super::solved::{Chosen, Policy, Region, Solved};
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use fixpoint::{Fixpoint, Subgame};
use sepgrk_oracle::Player;
use solver::Solver;
use std::sync::{Arc, Mutex};

pub(super) fn solve(game: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    job.enter("fixpoint");
    let race::Decided { symbolic, is_realizable, bound } = race::decide(game, job)?;
    let solver = Solver { symbolic: Arc::new(symbolic), is_realizable, bound: Mutex::new(bound) };
    solver.working_for(job, |_| Ok(()))?;
    Ok(Arc::new(solver))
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
        Ok(Some(Arc::new(chosen::ChosenStrategy::new(self, game, cooperates, job)?)))
    }

    fn bdd_order(&self) -> Option<Vec<usize>> {
        let is_of_game = |&variable: &usize| variable < 2 * self.symbolic.layout.width;
        Some(self.symbolic.manager.order().into_iter().filter(is_of_game).collect())
    }
}
