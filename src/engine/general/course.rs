//! Picks the plan that a controller follows: a cooperative one where that matters and one exists.

use super::condition::Colouring;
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
    pub hurry: Option<Hurry>,
}

/// What goes with a plan that [hurries](Plan::Hurry).
pub(super) struct Hurry {
    /// The plan that it was made from. It makes some of that one's moves.
    pub ranked: Arc<Plan>,
    /// A simple set that a legal move from the region enters just if it stays in the region.
    pub room: Bdd,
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

/// What is found out about a plant.
struct Findings {
    outlook: Outlook,
    viable: Option<Bdd>,
    /// A cooperative plan, with the pairs that are won beyond the viable ones.
    plan: Option<(Won, Bdd)>,
    /// Pairs that no winner's play reaches, and from which a winner need not be cooperative.
    avoided: Option<Bdd>,
}

impl From<Outlook> for Findings {
    fn from(outlook: Outlook) -> Self {
        Findings { outlook, viable: None, plan: None, avoided: None }
    }
}

impl Planner<'_> {
    /// Any plan that wins.
    pub fn ordinary(&self) -> Result<Course> {
        let (condition, open) = self.task();
        Ok(self.winning(&self.symbolic.colouring, (condition, open), false)?.0)
    }

    /// If it can, one that meets all its goals in every step, or else many at once, or else needs
    /// only the top of the condition's tree. Those have less memory, and fewer cases.
    pub fn simplest(&self) -> Result<Course> {
        let (symbolic, (condition, open)) = (self.symbolic, self.task());
        let wins = |course: &Course| symbolic.starts_in(self.player, &course.won.region);
        let steps = self.job.tuning.wiring.merging_steps.saturating_add(symbolic.manager.steps());
        let condition = symbolic.colouring.within(&condition, &open);
        let shallowest = |colouring: &Colouring, task: (Bdd, Bdd)| match self.winning(
            colouring,
            task.clone(),
            true,
        )? {
            (course, true) if !wins(&course) => Ok(self.winning(colouring, task, false)?.0),
            (course, _) => Ok(course),
        };
        let merged = symbolic.manager.attempt(steps, || {
            let (colouring, goals) = symbolic.colouring.merged(&condition, &open);
            let is_new = colouring.condition != condition;
            chain((goals != open).then_some(goals), is_new.then(|| open.clone())).find_map(|open| {
                shallowest(&colouring, (colouring.condition.clone(), open)).ok().filter(wins)
            })
        });
        merged.flatten().map_or_else(|| shallowest(&symbolic.colouring, (condition, open)), Ok)
    }

    /// The player's condition, and the pairs among which it may win.
    fn task(&self) -> (Bdd, Bdd) {
        let condition = &self.symbolic.colouring.condition;
        match self.player {
            System => (condition.clone(), &self.bound & &self.open),
            Environment => (!condition, self.open.clone()),
        }
    }

    /// Also says whether being shallow has left anything out.
    fn winning(
        &self,
        colouring: &Colouring,
        (condition, open): (Bdd, Bdd),
        is_shallow: bool,
    ) -> Result<(Course, bool)> {
        let (symbolic, player) = (self.symbolic, self.player);
        let (predecessor, wins_start) = (
            |set: &Bdd| symbolic.controllable_predecessor(player, set),
            |set: &Bdd| symbolic.starts_in(player, set),
        );
        let fixpoint = Fixpoint::new(colouring, &predecessor, self.job).keeping_plan();
        let fixpoint = if is_shallow { fixpoint.shallow() } else { fixpoint };
        let mut fixpoint = if self.is_whole { fixpoint } else { fixpoint.until(&wins_start) };
        let won =
            fixpoint.solve(Subgame { condition, open, exit: symbolic.manager.constant(false) })?;
        Ok((Course::of(player, won), fixpoint.is_cut))
    }

    /// The player must win the game.
    pub fn cooperative(&self, game: &Game) -> Result<Course> {
        let (manager, tuning) = (&self.symbolic.manager, &self.job.tuning.general);
        let Findings { outlook, viable, plan, avoided } = match game.plant() {
            _ if self.player == Environment => Outlook::NotJudged.into(),
            Plant::Absent => Outlook::NotJudged.into(),
            Plant::Unaffected => Outlook::AnyWinner.into(),
            Plant::Driven { assumptions, guarantees } => {
                self.job.enter("cooperative strategy");
                let steps =
                    tuning.cooperation_steps.saturating_add(manager.steps().saturating_mul(10));
                let found =
                    manager.attempt(steps, || self.examine(game, [&assumptions, &guarantees]));
                found.unwrap_or(Outlook::TooLarge.into())
            }
        };
        log::info!("cooperation: {outlook:?}, after {} steps", manager.steps());
        self.job.enter("strategy");
        let Some((won, doomed)) = plan else {
            let bound = avoided.iter().fold(self.bound.clone(), |bound, avoided| bound - avoided);
            let narrower = Planner { bound, open: self.open.clone(), ..*self };
            return Ok(Course { outlook, viable, ..narrower.ordinary()? });
        };
        let rest = if self.is_whole { self.ordinary()?.won } else { Won::staying_in(doomed) };
        let (region, mut counters) = (&won.region | &rest.region, won.counters);
        counters.cover(&rest.counters);
        let refuges = vec![won.region.clone(), region.clone()];
        // The doomed pairs are none of the others, and no play leaves them.
        let plan = Arc::new(Plan::Descend(match self.is_whole {
            true => vec![(won.region, won.plan), (region.clone(), rest.plan)],
            false => vec![(rest.region, rest.plan), (region.clone(), won.plan)],
        }));
        Ok(Course {
            player: System,
            won: Won { region, plan, counters },
            refuges,
            outlook,
            viable,
            hurry: None,
        })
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
            return Outlook::AnyWinner.into();
        }
        let viable = plant.viable();
        // After a broken step, a play may be anywhere. So then each winning pair needs the better plan.
        let enough = independent.filter(|it| plant.is_any_winner_cooperative(bound, it, &viable));
        if let Some(independent) = enough.filter(|_| !self.is_whole) {
            let avoided = Some(&viable - independent);
            return Findings { viable: Some(viable), avoided, ..Outlook::AnyWinner.into() };
        }
        let doomed = plant.doomed(&viable);
        let won = plant.solve(guarantees, bound, &viable, &doomed);
        let outlook = if won.is_some() { Outlook::Planned } else { Outlook::Impossible };
        Findings {
            outlook,
            viable: Some(viable),
            plan: won.map(|won| (won, doomed)),
            avoided: None,
        }
    }
}

impl Course {
    pub fn of(player: Player, won: Won) -> Self {
        let (refuges, outlook) = (vec![won.region.clone()], Outlook::NotJudged);
        Course { player, refuges, won, outlook, viable: None, hurry: None }
    }

    /// After a broken step, a win that leaves the plant or the system's own rules in ruins comes last.
    pub fn preferring_sound_pairs(mut self, symbolic: &SymbolicGame) -> Self {
        let region = self.refuges.split_off(self.refuges.len() - 1);
        let sound =
            chain(&self.viable, [&symbolic.side(System).guard]).map(|set| set & &self.won.region);
        self.refuges.extend(chain(sound, region));
        self
    }
}
