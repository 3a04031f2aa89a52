//! Small circuits from strategies on BDDs.

use super::draft::{Draft, orders};
use super::permissive::PermissiveStrategy;
use super::resubstitute::Stamina;
use super::{care, replay, windows};
use crate::circuit::Circuit;
use crate::engine::Chosen;
use crate::engine::general::{Choices, SymbolicGame};
use crate::game::Game;
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::Arc;

/// Where a strategy comes from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// The game in which the condition must hold in windows of so many steps.
    Windows(usize),
    /// The general engine.
    Fixpoint,
    Circuit(&'a Circuit),
}

impl std::fmt::Display for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Source::Windows(steps) => write!(f, "the strategy for windows of {steps}"),
            Source::Fixpoint => f.write_str("the general engine's strategy"),
            Source::Circuit(_) => f.write_str("the plain circuit's strategy"),
        }
    }
}

pub(super) struct Search<'a> {
    pub game: &'a Game,
    pub player: Player,
    pub effort: u64,
    /// If only some winners are cooperative: the assumptions, and the engine's strategy.
    pub plant: Option<(Vec<usize>, Arc<dyn Chosen>)>,
    pub job: &'a Job,
}

impl Search<'_> {
    /// A circuit with a port for each variable, unless the source has no strategy or finding one
    /// takes more BDD `steps`. Shrinking it may take as many again.
    pub fn circuit_from(&self, source: Source, steps: u64) -> Option<Circuit> {
        let (game, player, job) = (self.game, self.player, self.job);
        job.enter("looking for a simple strategy");
        let symbolic = &SymbolicGame::within(game, matches!(source, Source::Fixpoint), steps, job);
        let permissive = match source {
            Source::Windows(window) => windows::strategy(game, symbolic, player, window, job)?,
            Source::Fixpoint => PermissiveStrategy::of_choices(
                symbolic,
                player,
                Choices::find(game, symbolic, player, self.plant.is_some(), job)?,
            ),
            Source::Circuit(circuit) => replay::strategy(symbolic, player, circuit),
        };
        log::debug!("strategy after {} steps", symbolic.manager.steps());
        job.enter("drafting circuits");
        let mut best = self.best_draft(&permissive)?;
        job.enter("shrinking the circuit");
        symbolic.manager.resume(job);
        symbolic.manager.limit(Arc::new(symbolic.manager.steps().saturating_add(steps).into()));
        let tuning = &job.tuning.small;
        let stamina = Stamina {
            idle_passes: tuning.idle_passes.saturating_mul(self.effort as usize),
            work: tuning.rewiring_work.saturating_mul(self.effort),
        };
        best.net = care::shrink(&best, &permissive.care(&best.reachable), stamina, job);
        log::debug!("shrunk to {:?} after {} steps", best.net.size(), symbolic.manager.steps());
        Some(best.circuit(game, player))
    }

    /// Each draft reaches fewer situations than the strategy could, so the next may ignore more.
    fn best_draft(&self, permissive: &PermissiveStrategy) -> Option<Draft> {
        let (manager, tuning) = (&permissive.symbolic.manager, &self.job.tuning.small);
        let (possible, mut best) = (permissive.reachable(&permissive.moves), None::<Draft>);
        log::debug!(
            "reachable {} moves {} after {} steps",
            possible.size(),
            permissive.moves.size(),
            manager.steps()
        );
        let enough =
            manager.steps().saturating_add(tuning.drafting_steps.saturating_mul(self.effort));
        let count = tuning.orders.saturating_mul(self.effort as usize);
        for order in orders(self.game, self.player).take(count) {
            let (mut situations, mut moves) = (possible.clone(), permissive.moves.clone());
            for _ in 0..tuning.redrafts {
                let draft =
                    Draft::new(self.game, permissive, [&situations, &moves], &order, self.job);
                if manager.has_failed() {
                    return best;
                }
                log::debug!("draft {:?} after {} steps", draft.net.size(), manager.steps());
                let is_settled =
                    std::mem::replace(&mut situations, draft.reachable.clone()) == situations;
                best = best.into_iter().chain([draft]).min_by_key(|draft| draft.net.size());
                if is_settled {
                    break;
                }
                moves = permissive.moves_within(&situations);
            }
            if manager.steps() > enough {
                break;
            }
        }
        best
    }
}
