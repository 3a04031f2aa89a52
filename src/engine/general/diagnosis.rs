//! What explanations and repairs ask of a game that they keep changing, in one store of BDDs.
//!
//! No legal move leaves the pairs of an `open` set. No answer means anything once the manager has failed.

use super::condition::Colouring;
use super::cooperative::{PlantGame, goals};
use super::course::Planner;
use super::fixpoint::{Fixpoint, Subgame};
use super::follower::{Follower, Settling};
use super::game::SymbolicGame;
use super::separation::Sabotage;
use crate::bdd::managed::{Bdd, Manager};
use crate::engine::solved::Policy;
use crate::error::{Error, Result};
use crate::game::{Game, Plant, Rule};
use crate::job::Job;
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

/// The result of `work`, unless that takes more than so many steps or is too large.
pub(crate) fn unless_too_large<T>(
    manager: &Manager,
    steps: u64,
    job: &Job,
    work: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    match manager.attempt(steps, || manager.on_one_stack(work)) {
        Some(Err(Error::Limit(_))) | None => job.check().map(|()| None),
        Some(result) => result.map(Some),
    }
}

impl SymbolicGame {
    /// A game that has the rules of this one, and these initial and safety assumptions too.
    pub fn assuming(&self, game: &Game, [initial, safety]: [&[Rule]; 2], job: &Job) -> Self {
        let (mut sides, translate) = (self.sides.clone(), self.layout.translator(&self.manager));
        sides[0].initial = &sides[0].initial & self.manager.all(initial.iter().map(&translate));
        safety.iter().for_each(|rule| sides[0].moves.add(translate(rule)));
        SymbolicGame::with_sides(game, self.manager.clone(), sides, job)
    }

    pub fn is_realizable(&self, open: &Bdd, job: &Job) -> Result<bool> {
        let (predecessor, wins_start) = (
            |set: &Bdd| self.controllable_predecessor(System, set),
            |set: &Bdd| self.starts_in(System, set),
        );
        let mut fixpoint = Fixpoint::new(&self.colouring, &predecessor, job).until(&wins_start);
        Ok(wins_start(&fixpoint.solve(self.whole(&self.colouring, open))?.region))
    }

    /// Whether the winner, which must be the system, can win without getting in the plant's way.
    pub fn can_cooperate(&self, game: &Game, open: &Bdd, job: &Job) -> Result<bool> {
        let planner = Planner {
            symbolic: self,
            player: System,
            bound: open.clone(),
            open: open.clone(),
            is_whole: false,
            job,
        };
        Ok(!matches!(game.plant(), Plant::Driven { .. })
            || planner.cooperative(game)?.outlook.is_cooperative())
    }

    /// The pairs after which the two players can move into a set together.
    pub fn predecessor(&self, set: &Bdd) -> Bdd {
        self.allows(self.answers(self.next(set)))
    }

    /// The pairs from which some endless play stays `within`, and meets the condition of `game`.
    pub fn cooperative_region(&self, game: &Game, within: &Bdd, job: &Job) -> Result<Bdd> {
        let colouring = Colouring::new(game, self.layout.translator(&self.manager), job);
        let predecessor = |set: &Bdd| self.predecessor(set);
        let mut fixpoint = Fixpoint::new(&colouring, &predecessor, job);
        Ok(fixpoint.solve(self.whole(&colouring, within))?.region)
    }

    /// The pairs from which some endless play meets these atoms again and again, and the other pairs
    /// from which the system can keep its rules.
    pub fn viable_and_doomed(
        &self,
        game: &Game,
        atoms: &[usize],
        open: &Bdd,
        job: &Job,
    ) -> [Bdd; 2] {
        let plant = PlantGame {
            symbolic: self,
            assumptions: goals(self, game, atoms),
            open: open.clone(),
            job,
        };
        let viable = plant.viable();
        let doomed = plant.doomed(&viable);
        [viable, doomed]
    }

    /// The pairs from which the environment can meet these atoms again and again, against all moves `within` a set.
    pub fn independent(&self, game: &Game, atoms: &[usize], within: &Bdd, job: &Job) -> Bdd {
        PlantGame {
            symbolic: self,
            assumptions: goals(self, game, atoms),
            open: within.clone(),
            job,
        }
        .independent(within)
    }

    /// Whether not even a system without guarantees could defeat the safety assumptions or these atoms.
    pub fn is_well_separated(&self, game: &Game, atoms: &[usize], job: &Job) -> bool {
        Sabotage::new(game, self, job).region(&|_| true, atoms).is_false()
    }

    /// The game must be unrealizable. The strategy changes no input that it need not change.
    pub fn counter_strategy(
        self: &Arc<Self>,
        game: &Game,
        open: &Bdd,
        job: &Job,
    ) -> Result<Box<dyn Policy>> {
        let (bound, open) = (open.clone(), open.clone());
        let planner =
            Planner { symbolic: self, player: Environment, bound, open, is_whole: false, job };
        let settling = Settling { is_calm: true, ..Settling::of(game, Environment, &self.manager) };
        Ok(Box::new(Follower { symbolic: self.clone(), course: planner.ordinary()?, settling }))
    }

    fn whole(&self, colouring: &Colouring, open: &Bdd) -> Subgame {
        Subgame {
            condition: colouring.condition.clone(),
            open: open.clone(),
            exit: self.manager.constant(false),
        }
    }
}
