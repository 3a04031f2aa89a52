//! Small circuits from strategies on BDDs.

use super::{replay, windows};
use crate::bdd::managed::Bdd;
use crate::circuit::Circuit;
use crate::engine::Chosen;
use crate::engine::general::{Draft, Permissive, Settling, Stage, Style, SymbolicGame};
use crate::game::Game;
use crate::job::Job;
use crate::logic::resubstitute::Stamina;
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashSet;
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
        let (stage, permissive) = match source {
            Source::Windows(window) => {
                let permissive = windows::strategy(game, symbolic, player, window, job)?;
                (Stage::new(game, symbolic, player, 0, job), permissive)
            }
            Source::Fixpoint => {
                Permissive::find(game, symbolic, player, self.plant.is_some(), job)?
            }
            Source::Circuit(circuit) => replay::strategy(game, symbolic, player, circuit, job),
        };
        log::debug!("strategy after {} steps", symbolic.manager.steps());
        job.enter("drafting circuits");
        let (mut best, situations) = self.best_draft(&stage, &permissive)?;
        job.enter("shrinking the circuit");
        symbolic.manager.resume(job);
        symbolic.manager.limit(Arc::new(symbolic.manager.steps().saturating_add(steps).into()));
        let tuning = &job.tuning.small;
        let stamina = Stamina {
            idle_passes: tuning.idle_passes.saturating_mul(self.effort as usize),
            work: tuning.rewiring_work.saturating_mul(self.effort),
        };
        best.shrink(&stage, &situations, stamina);
        log::debug!("shrunk to {:?} after {} steps", best.net.size(), symbolic.manager.steps());
        Some(best.circuit(&stage))
    }

    /// With the situations that it reaches. Those are fewer than the strategy's, so the next draft
    /// may ignore more.
    fn best_draft(&self, stage: &Stage, permissive: &Permissive) -> Option<(Draft, Bdd)> {
        let (manager, tuning) = (stage.manager(), &self.job.tuning.small);
        let (possible, mut best) = (permissive.reachable(stage), None::<(Draft, Bdd)>);
        let enough =
            manager.steps().saturating_add(tuning.drafting_steps.saturating_mul(self.effort));
        let count = tuning.orders.saturating_mul(self.effort as usize);
        for order in orders(self.game, self.player).take(count) {
            let style = Style { settling: &Settling { order, is_calm: false }, reads_all: true };
            let (mut situations, mut moves) = (possible.clone(), permissive.clone());
            for _ in 0..tuning.redrafts {
                let draft = Draft::new(stage, &moves, &situations, &style);
                let reached = permissive.reached_in(stage, &draft);
                if manager.has_failed() {
                    return best;
                }
                log::debug!("draft {:?} after {} steps", draft.net.size(), manager.steps());
                let is_settled = std::mem::replace(&mut situations, reached.clone()) == situations;
                best = best.into_iter().chain([(draft, reached)]).min_by_key(|it| it.0.net.size());
                if is_settled {
                    break;
                }
                moves = permissive.within(stage, &situations);
            }
            if manager.steps() > enough {
                break;
            }
        }
        best
    }
}

/// Orders in which to settle a player's variables, the most promising first. Those that are state
/// mostly follow from the others, so they come late, and monitors last.
fn orders(game: &Game, player: Player) -> impl Iterator<Item = Vec<usize>> {
    let steps = game.side(player).safety.iter().filter(|rule| rule.term().mentions_next());
    let read = steps.flat_map(|rule| rule.term().literals());
    let state: FxHashSet<usize> =
        read.filter(|l| l.player == player && !l.next).map(|l| l.index as usize).collect();
    let (mut shown, mut random) = (game.shown(player), Rng::with_seed(1));
    let monitors = (0..game.width(player)).filter(|v| !shown.contains(v)).collect_vec();
    let order = move |attempt: usize| {
        match attempt {
            0 => {}
            1 => shown.reverse(),
            _ => random.shuffle(&mut shown),
        }
        let by_state = shown.iter().sorted_by_key(|v| attempt < 2 && state.contains(v));
        by_state.chain(&monitors).copied().collect_vec()
    };
    (0..64).map(order).unique()
}
