//! The symbolic engine for general games.

mod afresh;
mod choices;
mod circuit;
mod class;
mod condition;
mod fixpoint;
mod follower;
mod force;
mod game;
mod layout;
mod plan;
mod plays;
mod product;
mod race;
mod region;

pub(crate) use choices::Choices;
pub use class::Class;
pub(crate) use class::gr1_form;
pub(crate) use game::SymbolicGame;
pub(crate) use plays::Plays;

use super::solved::{Policy, Region, Solved};
use crate::bdd::managed::Bdd;
use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use fixpoint::{Fixpoint, Subgame, Won};
use sepgrk_oracle::Player;
use std::sync::{Arc, Mutex, PoisonError};

struct Solver {
    symbolic: Arc<SymbolicGame>,
    is_realizable: bool,
    /// The system wins from no other reachable pair. Whoever holds the lock has the managers.
    bound: Mutex<Bdd>,
}

pub(super) fn solve(game: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    job.enter("fixpoint");
    let race::Decided { symbolic, is_realizable, bound } = race::decide(game, job)?;
    let solver = Solver { symbolic: Arc::new(symbolic), is_realizable, bound: Mutex::new(bound) };
    solver.working_for(job, |_| Ok(()))?;
    Ok(Arc::new(solver))
}

impl Solver {
    /// Outside of this, no job can stop the managers, so regions and policies stay right.
    fn working_for<T>(&self, job: &Job, work: impl FnOnce(&mut Bdd) -> Result<T>) -> Result<T> {
        let mut bound = self.bound.lock().unwrap_or_else(PoisonError::into_inner);
        let managers = [&self.symbolic.manager, &self.symbolic.colouring.condition.manager];
        managers.iter().for_each(|manager| manager.resume(job));
        let result = work(&mut bound);
        let checked = managers.iter().try_for_each(|manager| manager.check());
        let unwatched = job.clone().watched_by(Default::default());
        managers.iter().for_each(|manager| manager.resume(&unwatched));
        checked.and(result)
    }

    /// With `whole`, for the player's whole region, and else for enough to win the start.
    fn plan(&self, player: Player, whole: bool, bound: &Bdd, job: &Job) -> Result<Won> {
        job.enter("strategy");
        let (symbolic, condition) = (&self.symbolic, &self.symbolic.colouring.condition);
        let (predecessor, wins_start) = (
            |set: &Bdd| symbolic.controllable_predecessor(player, set),
            |set: &Bdd| symbolic.starts_in(player, set),
        );
        let (condition, open) = match player {
            Player::System => (condition.clone(), bound.clone()),
            Player::Environment => (!condition, symbolic.manager.constant(true)),
        };
        let open = if whole { open } else { open & symbolic.around_reachable(job) };
        let fixpoint = Fixpoint::new(&symbolic.colouring, &predecessor, job).keeping_plan();
        let mut fixpoint = if whole { fixpoint } else { fixpoint.until(&wins_start) };
        fixpoint.solve(Subgame { condition, open, exit: symbolic.manager.constant(false) })
    }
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
            let subgame = Subgame { condition, open: &reachable & &*bound, exit };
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
        let won = self.working_for(job, |bound| self.plan(player, true, bound, job))?;
        if won.counters.width() >= usize::BITS as usize {
            return Err(Error::Limit("the strategy needs too much memory to be played".into()));
        }
        Ok(Arc::new(follower::Follower { symbolic: self.symbolic.clone(), player, won }))
    }

    fn circuit(&self, game: &Game, job: &Job) -> Result<Option<Circuit>> {
        let winner = if self.is_realizable { Player::System } else { Player::Environment };
        self.working_for(job, |bound| {
            let won = self.plan(winner, false, bound, job)?;
            job.enter("circuit");
            let choices = Choices::of(&self.symbolic, winner, &won);
            drop(won);
            Ok(Some(circuit::wire(game, winner, choices)))
        })
    }

    fn bdd_order(&self) -> Option<Vec<usize>> {
        let is_of_game = |&variable: &usize| variable < 2 * self.symbolic.layout.width;
        Some(self.symbolic.manager.order().into_iter().filter(is_of_game).collect())
    }
}
