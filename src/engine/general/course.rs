//! Picks the plan that a controller follows: a cooperative one where that matters and one exists.

use super::cooperative::{PlantGame, goals};
use super::fixpoint::{Fixpoint, Subgame, Won};
use super::game::SymbolicGame;
use super::plan::Plan;
use crate::bdd::managed::Bdd;
use crate::engine::solved::Outlook;
use crate::error::Result;
use crate::game::{Game, Plant};
use crate::job::Job;
use itertools::chain;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

pub(super) struct Course {
    pub player: Player,
    pub won: Won,
    /// Where to move first, and on an input for which the plan has no answer: into the first of these
    /// that can be entered. The last is the region.
    pub refuges: Vec<Bdd>,
    pub outlook: Outlook,
    /// The viable pairs, if they were needed.
    pub viable: Option<Bdd>,
}

pub(super) struct Planner<'a> {
    pub symbolic: &'a SymbolicGame,
    pub player: Player,
    /// The system wins from no other pair of `open`.
    pub bound: Bdd,
    /// No legal move leaves these pairs.
    pub open: Bdd,
    /// Whether the plan is for the player's whole region, and not just for enough to win the start.
    pub is_whole: bool,
    pub job: &'a Job,
}

/// What is found out about a plant: the outlook, the viable pairs, and a cooperative plan with the
/// pairs that are won beyond the viable ones.
type Findings = (Outlook, Option<Bdd>, Option<(Won, Bdd)>);

impl Planner<'_> {
    /// Any plan that wins.
    pub fn ordinary(&self) -> Result<Course> {
        let (symbolic, player) = (self.symbolic, self.player);
        let (predecessor, wins_start) = (
            |set: &Bdd| symbolic.controllable_predecessor(player, set),
            |set: &Bdd| symbolic.starts_in(player, set),
        );
        let (condition, open) = match player {
            System => (symbolic.colouring.condition.clone(), &self.bound & &self.open),
            Environment => (!&symbolic.colouring.condition, self.open.clone()),
        };
        let fixpoint = Fixpoint::new(&symbolic.colouring, &predecessor, self.job).keeping_plan();
        let mut fixpoint = if self.is_whole { fixpoint } else { fixpoint.until(&wins_start) };
        let won =
            fixpoint.solve(Subgame { condition, open, exit: symbolic.manager.constant(false) })?;
        Ok(Course {
            player,
            refuges: vec![won.region.clone()],
            won,
            outlook: Outlook::NotJudged,
            viable: None,
        })
    }

    /// The player must win the game.
    pub fn cooperative(&self, game: &Game) -> Result<Course> {
        let (manager, tuning) = (&self.symbolic.manager, &self.job.tuning.general);
        let (outlook, viable, plan) = match game.plant() {
            _ if self.player == Environment => (Outlook::NotJudged, None, None),
            Plant::Absent => (Outlook::NotJudged, None, None),
            Plant::Unaffected => (Outlook::AnyWinner, None, None),
            Plant::Driven { assumptions, guarantees } => {
                self.job.enter("cooperative strategy");
                let steps =
                    tuning.cooperation_steps.saturating_add(manager.steps().saturating_mul(10));
                let found =
                    manager.attempt(steps, || self.examine(game, [&assumptions, &guarantees]));
                found.unwrap_or((Outlook::TooLarge, None, None))
            }
        };
        log::info!("cooperation: {outlook:?}, after {} steps", manager.steps());
        self.job.enter("strategy");
        let Some((won, doomed)) = plan else {
            return Ok(Course { outlook, viable, ..self.ordinary()? });
        };
        let rest = if self.is_whole { self.ordinary()?.won } else { Won::staying_in(doomed) };
        let (region, mut counters) = (&won.region | &rest.region, won.counters);
        counters.cover(&rest.counters);
        let refuges = vec![won.region.clone(), region.clone()];
        let plan =
            Arc::new(Plan::Descend(vec![(won.region, won.plan), (region.clone(), rest.plan)]));
        Ok(Course { player: System, won: Won { region, plan, counters }, refuges, outlook, viable })
    }

    fn examine(&self, game: &Game, atoms: [&[usize]; 2]) -> Findings {
        let (symbolic, bound, job) = (self.symbolic, &self.bound, self.job);
        let [assumptions, guarantees] = atoms.map(|atoms| goals(symbolic, game, atoms));
        let plant = PlantGame { symbolic, assumptions, open: self.open.clone(), job };
        let independent = job.tuning.general.tries_any_winner.then(|| plant.independent(bound));
        if independent
            .as_ref()
            .is_some_and(|independent| (bound & &self.open).is_subset(independent))
        {
            return (Outlook::AnyWinner, None, None);
        }
        let viable = plant.viable();
        // After a broken step, a play may be anywhere. So then each winning pair needs the better plan.
        let is_given =
            independent.is_some_and(|it| plant.is_any_winner_cooperative(bound, &it, &viable));
        if is_given && !self.is_whole {
            return (Outlook::AnyWinner, Some(viable), None);
        }
        let doomed = plant.doomed(&viable);
        let won = plant.solve(guarantees, bound, &viable, &doomed);
        let outlook = if won.is_some() { Outlook::Planned } else { Outlook::Impossible };
        (outlook, Some(viable), won.map(|won| (won, doomed)))
    }
}

impl Course {
    /// After a broken step, a win that leaves the plant or the system's own rules in ruins comes last.
    pub fn preferring_sound_pairs(mut self, symbolic: &SymbolicGame) -> Self {
        let region = self.refuges.split_off(self.refuges.len() - 1);
        let sound =
            chain(&self.viable, [&symbolic.side(System).guard]).map(|set| set & &self.won.region);
        self.refuges.extend(chain(sound, region));
        self
    }
}
