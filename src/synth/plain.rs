//! The circuit that makes an engine's own moves.

use crate::circuit::Circuit;
use crate::controller::wiring::{self, listed};
use crate::engine::symbolic::SymbolicStrategy;
use crate::engine::{Solution, solve};
use crate::error::{Error, Result};
use crate::options::{Engine, Options};
use std::any::Any;

/// It has a port for each variable of the game.
pub(super) fn circuit(solution: &Solution) -> Result<Circuit> {
    match (solution.game().is_separated(), solution.engine()) {
        (true, Engine::Symbolic) => of_bdds(solution),
        (true, _) => of_listed_game(solution),
        (false, _) => match solution.general_solver() {
            Some(solver) => solver.with_choices(&solution.job, |choices| {
                wiring::general::wire(solution.game(), solution.winner(), choices)
            }),
            None => listed::of_policy(solution),
        },
    }
}

/// The same, whichever engine has won the race for a separated game.
pub(super) fn repeatable_circuit(solution: &Solution) -> Result<Circuit> {
    if solution.game().is_separated() { of_listed_game(solution) } else { circuit(solution) }
}

/// BDDs give smaller circuits than tables do, and the same whichever engine has solved the game. So
/// they get a short try first, and a long one if the tables are too large.
fn of_listed_game(solution: &Solution) -> Result<Circuit> {
    let job = &solution.job;
    let with_bdds = |budget| {
        let mut tuning = (*job.tuning).clone();
        tuning.bdd.budget = budget;
        let options = Options::within(&job.clone().tuned(tuning)).engine(Engine::Symbolic);
        of_bdds(&solve(solution.spec(), &options)?)
    };
    let otherwise = |failed: Error, next: &dyn Fn() -> Result<Circuit>| match failed {
        Error::Limit(_) => job.check().and_then(|()| next()),
        _ => Err(failed),
    };
    with_bdds(job.tuning.synth.symbolic_steps)
        .or_else(|failed| otherwise(failed, &|| listed::of_strategy(solution)))
        .or_else(|failed| otherwise(failed, &|| with_bdds(u64::MAX)))
}

fn of_bdds(solution: &Solution) -> Result<Circuit> {
    let strategy = solution.strategy()?;
    let Some(functions) = (&*strategy as &dyn Any).downcast_ref::<SymbolicStrategy>() else {
        return listed::of_strategy(solution);
    };
    solution.job.enter("circuit");
    Ok(wiring::synthesize(solution.game(), functions, solution.winner()))
}
