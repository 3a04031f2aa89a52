//! Solves a game in two variable orders at once. The second keeps to the reachable pairs, if those
//! are simple.
//!
//! The one that takes fewer steps wins, not the one that ends first, so that a spec always gets the
//! same order and the same strategy.

use super::fixpoint::{Fixpoint, Subgame};
use super::game::SymbolicGame;
use super::layout::{Layout, Words};
use crate::bdd::managed::{Bdd, Manager};
use crate::error::{Error, Result};
use crate::game::Game;
use crate::job::Job;
use sepgrk_oracle::Player::System;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(super) struct Decided {
    pub symbolic: SymbolicGame,
    pub is_realizable: bool,
    /// The system wins from no other reachable pair.
    pub bound: Bdd,
    /// Whether it is known that holding most inputs false does not win it for the environment.
    pub is_searched: bool,
}

/// A small game is not worth a race.
pub(super) fn head_start(game: &Game, job: &Job) -> Option<Decided> {
    run_alone(game, job.tuning.general.head_start, job).ok()
}

pub(super) fn run_alone(game: &Game, steps: u64, job: &Job) -> Result<Decided> {
    run(game, Words::Interleaved, &Arc::new(steps.into()), job)
}

pub(super) fn joined<T>(thread: std::thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

pub(super) fn decide(game: &Game, job: &Job) -> Result<Decided> {
    let has_integers = game.sides.iter().flat_map(|side| &side.signals).any(|s| s.bits.len() > 2);
    let rival = if has_integers { Words::Apart } else { Words::AsWritten };
    job.check()?;
    let max_steps = job.tuning.general.max_steps;
    let budget = Arc::new(AtomicU64::new(max_steps));
    let runner = |words| run(game, words, &budget, job);
    let (first, second) = std::thread::scope(|scope| {
        let second = scope.spawn(|| runner(rival));
        (runner(Words::Interleaved), joined(second))
    });
    let steps =
        |result: &Result<Decided>| result.as_ref().map_or(u64::MAX, |d| d.symbolic.manager.steps());
    let (winner, result) =
        if steps(&second) < steps(&first) { (rival, second) } else { (Words::Interleaved, first) };
    log::info!("two variable orders raced, and `{winner:?}` took fewer steps");
    match result {
        Err(_) if max_steps < u64::MAX && budget.load(Relaxed) == max_steps => {
            job.check().and(Err(Error::Limit(format!("solving it takes over {max_steps} steps"))))
        }
        result => result,
    }
}

fn run(game: &Game, words: Words, budget: &Arc<AtomicU64>, job: &Job) -> Result<Decided> {
    let manager = Layout::of(game).manager(game, words, job);
    manager.limit(budget.clone());
    manager.on_one_stack(|| run_in(&manager, game, words, budget, job))
}

fn run_in(
    manager: &Manager,
    game: &Game,
    words: Words,
    budget: &AtomicU64,
    job: &Job,
) -> Result<Decided> {
    let symbolic = SymbolicGame::new(game, manager.clone(), job);
    let (predecessor, wins_start) = (
        |set: &Bdd| symbolic.controllable_predecessor(System, set),
        |set: &Bdd| symbolic.starts_in(System, set),
    );
    let condition = symbolic.colouring.condition.clone();
    let open = match words {
        Words::Interleaved => manager.constant(true),
        _ => symbolic.around_reachable(job),
    };
    let whole = Subgame { condition, open: open.clone(), exit: manager.constant(false) };
    let is_shrinking = symbolic.colouring.within(&whole.condition, &whole.open).evaluate(|_| true);
    let solved =
        Fixpoint::new(&symbolic.colouring, &predecessor, job).until(&wins_start).solve(whole);
    if solved.is_err() && !manager.has_failed() {
        // The condition is at fault, and no order will help.
        budget.fetch_min(manager.steps(), Relaxed);
    }
    let region = solved?.region;
    let is_realizable = wins_start(&region);
    let bound = if is_shrinking { region } else { open };
    manager.check()?;
    budget.fetch_min(manager.steps(), Relaxed);
    log::debug!("{words:?} takes {} steps", manager.steps());
    Ok(Decided { symbolic, is_realizable, bound, is_searched: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_with_fewer_steps_wins_whichever_ends_first() {
        let mut tuning = crate::tuning::Tuning::default();
        tuning.managed.poll = 1;
        let job = &Job::default().tuned(tuning);
        let steps = |decided: Result<Decided>| decided.unwrap().symbolic.manager.steps();
        let rival_wins = (0..200).filter(|&seed| {
            let spec =
                crate::crosscheck::RandomGames::new().class(crate::engine::Class::Grk).spec(seed);
            let alone = |words| steps(run(spec.game(), words, &Arc::new(u64::MAX.into()), job));
            let [own, rival] = [Words::Interleaved, Words::AsWritten].map(alone);
            assert_eq!(steps(decide(spec.game(), job)), own.min(rival), "{spec}");
            rival < own
        });
        assert!((5..195).contains(&rival_wins.count()));
    }
}
