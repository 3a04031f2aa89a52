//! The solvers, and the one interface that each gives to a solved game.

mod auto;
pub(crate) mod factored;
pub(crate) mod general;
pub(crate) mod listed;
pub(crate) mod product;
mod prompted;
mod solution;
mod solved;
pub(crate) mod symbolic;
pub(crate) mod zielonka;

pub use general::Class;
pub use solution::Solution;
pub(crate) use solved::{
    Chosen, Move, Outlook, Policy, Region, Solved, SolvedSides, States, Strategy, Wired,
};

use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;

/// Solves a game.
///
/// # Errors
/// [`Error::Limit`] if the game is too large for the engine, or the watch stops the job.
/// [`Error::Input`] for a general game and [`Engine::Factored`].
pub fn solve(spec: &Spec, options: &Options) -> Result<Solution> {
    let job = &options.job.part();
    job.check()?;
    let mut solution = by_engine(spec, options.engine, job)?;
    solution.solved = prompted::prompted(solution.solved, spec.game(), job);
    Ok(solution)
}

fn by_engine(spec: &Spec, engine: Engine, job: &Job) -> Result<Solution> {
    let (engine, solved) = match (engine, spec.is_separated()) {
        (Engine::Auto, true) => return auto::solve(spec, job),
        (Engine::Product, true) => (Engine::Product, product::solve(spec.game(), job)?),
        (Engine::Factored, true) => (Engine::Factored, factored::solve(spec.game(), job)?),
        (Engine::Symbolic, true) => (Engine::Symbolic, symbolic::solve(spec.game(), job)?),
        (Engine::Factored, false) => return Err(not_separated(spec)),
        (Engine::Product, false) => (Engine::Product, product::solve_general(spec.game(), job)?),
        (Engine::Auto | Engine::Symbolic, false) => {
            if log::log_enabled!(log::Level::Info) {
                spec.game().crossings().iter().for_each(|rule| log::info!("not separated: {rule}"));
                log::info!("the symbolic engine solves it as a game of class {}", spec.class());
            }
            (Engine::Symbolic, general::solve(spec.game(), job)?)
        }
    };
    Ok(Solution::new(spec, engine, solved, job))
}

fn not_separated(spec: &Spec) -> Error {
    let cause = spec.game().crossings().first().map(|quote| format!("; this one has {quote}"));
    let message = format!(
        "the factored engine solves each side alone, so it refuses a game that is not separated{}",
        cause.unwrap_or_default()
    );
    Diagnostic::new(message).with_help("use `--engine symbolic` or `--engine product`").into()
}
