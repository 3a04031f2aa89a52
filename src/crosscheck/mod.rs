//! Differential testing: of our engines against each other, and of other solvers against ours.

mod campaign;
mod certificates;
mod controllers;
mod cooperation;
mod damage;
mod depth;
mod finding;
mod formula;
mod general;
mod generate;
mod judgement;
mod mix;
mod outside;
#[cfg(test)]
mod planted;
mod printed;
mod recovery;
mod replay;
mod report;
mod sameness;
mod separated;
mod shrink;
#[cfg(test)]
mod tests;

pub use campaign::Fuzz;
pub use depth::Depth;
pub use finding::{Finding, FindingKind, FuzzReport};
pub use generate::RandomGames;
pub use outside::{OutsideSolver, Question};
pub use report::Crosscheck;
pub use shrink::smaller_specs;

use crate::engine::zielonka::SolvedPairs;
use crate::engine::{Solution, Solved, SolvedSides};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use crate::tuning::Tuning;
use crate::weak_buchi::WeakBuchiGame;
use itertools::Itertools;
use report::{Checked, Stop};
use std::sync::Arc;

/// Solves a game with every engine that it fits, and compares the verdicts and the regions. The
/// oracle verifies that each player's strategy wins on its part. A separated game's strategies are
/// compared move by move, and it is also solved as a general one. Last, all modes of the verifier
/// must accept the controllers of a small game, and agree on damaged ones. If the spec is a small
/// LTL formula, the oracle also model-checks the winner's circuit against that.
///
/// # Errors
/// [`Error::Limit`] if the game fits fewer than two engines, or the job is stopped.
pub fn crosscheck(spec: &Spec, options: &Options) -> Result<Crosscheck> {
    run(spec, &options.job, Depth::default())
}

type Contestant = (Engine, Arc<dyn SolvedSides>);

fn run(spec: &Spec, job: &Job, depth: Depth) -> Result<Crosscheck> {
    // A formula is read again, so that the job's thresholds apply to its monitors.
    let again =
        spec.bare_formula().map(|formula| Spec::of_formula(formula, &job.tuning)).transpose()?;
    let spec = again.as_ref().unwrap_or(spec);
    reported(job, |report| {
        let most = job.tuning.crosscheck.monitors_for_listing;
        if again.is_some() && spec.game().monitors().len() > most {
            report.skipped.push(format!("comparing engines: the formula has over {most} monitors"));
            // Extreme thresholds are for small games, and would make this one take minutes.
            let mut tuning = Tuning { fault: job.tuning.fault, ..Tuning::default() };
            tuning.general.max_steps = job.tuning.general.max_steps;
            let is_proved = check_formula(spec, &job.part().tuned(tuning), report)?;
            return if is_proved { Ok(()) } else { report.note_engines(&[]) };
        }
        let checked = match spec.is_separated() {
            true => check_separated(spec, job, depth, report),
            false => check_general(spec, job, depth, report),
        };
        match checked {
            Ok(()) => check_formula(spec, job, report).map(drop),
            // A proof from the formula needs no second engine.
            Err(Stop::Error(Error::Limit(_))) if check_formula(spec, job, report)? => Ok(()),
            failed => failed,
        }
    })
}

/// The verdict that an outside solver is held to. It is checked if that is quick.
fn verdict(spec: &Spec, job: &Job) -> Result<Crosscheck> {
    if spec.0.formula.is_none() && spec.game().is_tiny() {
        return run(spec, job, Depth::Strategies);
    }
    let solution = crate::engine::solve(spec, &Options::within(job))?;
    reported(job, |report| {
        report.is_realizable = solution.is_realizable();
        match spec.0.formula.as_ref().filter(|formula| formula::is_small(formula, job, report)) {
            Some(formula) => formula::prove(&solution, formula, job, report).map(drop),
            None => Ok(()),
        }
    })
}

fn reported(job: &Job, check: impl FnOnce(&mut Crosscheck) -> Checked) -> Result<Crosscheck> {
    let mut report = Crosscheck::default();
    let checked = check(&mut report);
    job.check()?;
    match checked {
        Ok(()) => {}
        Err(Stop::Difference(difference)) => report.difference = Some(difference),
        Err(Stop::Error(error)) => return Err(error),
    }
    Ok(report)
}

/// Says whether the verdict is proved from the spec's formula.
fn check_formula(spec: &Spec, job: &Job, report: &mut Crosscheck) -> Checked<bool> {
    let Some(formula) = &spec.0.formula else { return Ok(false) };
    if !formula::is_small(formula, job, report) {
        return Ok(false);
    }
    let Some((engine, solution)) = solve(spec, &[Engine::Symbolic], job, report)?.pop() else {
        return Ok(false);
    };
    if report.engines.is_empty() {
        (report.engines, report.is_realizable) = (vec![engine], solution.is_realizable());
    }
    formula::prove(&solution, formula, job, report)
}

fn check_separated(spec: &Spec, job: &Job, depth: Depth, report: &mut Crosscheck) -> Checked {
    let mut solutions =
        solve(spec, &[Engine::Product, Engine::Factored, Engine::Symbolic], job, report)?;
    report.note_engines(&solutions)?;
    if depth >= Depth::Algorithms {
        let auto = solve(spec, &[Engine::Auto], job, report)?;
        report.checks.extend(auto.first().map(|_| "auto"));
        solutions.extend(auto);
    }
    let contestants = (solutions.iter())
        .filter_map(|(engine, solution)| Some((*engine, solution.separated()?)))
        .collect_vec();
    if let Some(found) =
        separated::first_difference(spec.game(), &contestants, job, &mut report.skipped)?
    {
        return Err(Stop::Difference(found));
    } else if depth < Depth::Algorithms {
        return Ok(());
    }

    // These algorithms use none of the paper's theorems.
    let (spec, small) = (Spec::of(spec.game().as_general()), &for_small_games(job));
    let Some(reference) =
        report.attempt("as a general game", SolvedPairs::of(spec.game(), small))?
    else {
        return Ok(());
    };
    report.checks.push("as a general game");
    let reference = Arc::new(reference);
    general::check_theorems(&reference, &*contestants[0].1)?;
    let mut general = vec![general_solution(&spec, &reference, job)];
    general.extend(solve(&spec, &[Engine::Symbolic], job, report)?);
    general::compare(&reference, &general, job, report)?;
    check_as_weak_buchi(&spec, job, report)?;
    // All engines give the same files.
    solutions.retain(|(engine, _)| *engine == Engine::Symbolic);
    controllers::check(&reference.pairs, &solutions, depth, job, report)
}

fn check_general(spec: &Spec, job: &Job, depth: Depth, report: &mut Crosscheck) -> Checked {
    // The monitors of a short formula can make a large game, and its verdict has another proof.
    let listing = if spec.bare_formula().is_some() { for_small_games(job) } else { job.part() };
    let reference =
        report.attempt("product", SolvedPairs::of(spec.game(), &listing))?.map(Arc::new);
    let Some(reference) = reference else { return report.note_engines(&[]) };
    let mut solutions = vec![general_solution(spec, &reference, job)];
    solutions.extend(solve(spec, &[Engine::Symbolic], job, report)?);
    report.note_engines(&solutions)?;
    general::compare(&reference, &solutions, job, report)?;
    cooperation::check(&reference, &solutions[solutions.len() - 1].1, job, report)?;
    if depth < Depth::Algorithms {
        return Ok(());
    }
    for (_, auto) in solve(spec, &[Engine::Auto], job, report)? {
        report.checks.push("auto");
        general::compare_regions(&reference, Engine::Auto, &auto, job, report)?;
    }
    check_as_weak_buchi(spec, job, report)?;
    controllers::check(&reference.pairs, &solutions, depth, job, report)
}

/// The solutions of those engines that the game fits.
fn solve(
    spec: &Spec,
    engines: &[Engine],
    job: &Job,
    report: &mut Crosscheck,
) -> Checked<Vec<(Engine, Solution)>> {
    let mut solutions = Vec::new();
    for &engine in engines {
        let solution = crate::engine::solve(spec, &Options::within(job).engine(engine));
        solutions.extend(report.attempt(engine, solution)?.map(|solution| (engine, solution)));
    }
    Ok(solutions)
}

fn general_solution(spec: &Spec, reference: &Arc<SolvedPairs>, job: &Job) -> (Engine, Solution) {
    let solved: Arc<dyn Solved> = reference.clone();
    (Engine::Product, Solution::new(spec, Engine::Product, solved, &job.part()))
}

/// The same job, but listing gives up sooner.
fn for_small_games(job: &Job) -> Job {
    let mut tuning = (*job.tuning).clone();
    tuning.enumeration.max_moves = tuning.crosscheck.moves_as_general;
    tuning.enumeration.max_pair_work = tuning.crosscheck.work_as_general;
    tuning.enumeration.max_recursion_work = tuning.crosscheck.work_as_general;
    job.part().tuned(tuning)
}

fn check_as_weak_buchi(spec: &Spec, job: &Job, report: &mut Crosscheck) -> Checked {
    let Some(game) = WeakBuchiGame::of_general(spec) else { return Ok(()) };
    match game.crosscheck(&Options::within(job)) {
        // It is not weak.
        Err(Error::Input(_)) => {}
        outcome => {
            let name = "as a weak Büchi game";
            let solved = report.attempt(name, outcome)?;
            report.checks.extend(solved.map(|_| name));
        }
    }
    Ok(())
}
