//! The circuit that makes an engine's own moves.

use crate::controller::wiring::listed;
use crate::engine::{Solution, Wired, solve};
use crate::error::{Error, Result};
use crate::options::{Engine, Options};

/// It has a port for each shown variable.
pub(super) fn circuit(solution: &Solution) -> Result<Wired> {
    Ok(shown(solution, on_all_variables(solution)?))
}

pub(super) fn shown(solution: &Solution, Wired { circuit, certificate }: Wired) -> Wired {
    Wired { circuit: circuit.without_monitors(solution.game(), solution.winner()), certificate }
}

fn on_all_variables(solution: &Solution) -> Result<Wired> {
    if let Some(chosen) = solution.chosen()? {
        return chosen.circuit(&solution.job);
    }
    match solution.solved.circuit(solution.game(), &solution.job)? {
        Some(wired) => Ok(wired),
        None if solution.game().is_separated() => of_listed_game(solution),
        None => listed::of_policy(solution).map(Wired::from),
    }
}

/// It has a port for each variable, and is the same whichever engine has won the race for a
/// separated game.
pub(super) fn repeatable_circuit(solution: &Solution) -> Result<Wired> {
    if solution.game().is_separated() && solution.chosen()?.is_none() {
        of_listed_game(solution)
    } else {
        on_all_variables(solution)
    }
}

/// BDDs give smaller circuits than tables do, and the same whichever engine has solved the game. So
/// they get a short try first, and a long one if the tables are too large.
fn of_listed_game(solution: &Solution) -> Result<Wired> {
    let job = &solution.job;
    let with_bdds = |budget| {
        let mut tuning = (*job.tuning).clone();
        tuning.bdd.budget = budget;
        let options = Options::within(&job.clone().tuned(tuning)).engine(Engine::Symbolic);
        on_all_variables(&solve(solution.spec(), &options)?)
    };
    let otherwise = |failed: Error, next: &dyn Fn() -> Result<Wired>| match failed {
        Error::Limit(_) => job.check().and_then(|()| next()),
        _ => Err(failed),
    };
    with_bdds(job.tuning.synth.symbolic_steps)
        .or_else(|failed| otherwise(failed, &|| listed::of_strategy(solution).map(Wired::from)))
        .or_else(|failed| otherwise(failed, &|| with_bdds(u64::MAX)))
}
