//! What a campaign against another solver is made of.

use crate::errors::{OrRaise, chosen};
use crate::job;
use crate::spec::Spec;
use pyo3::prelude::*;
use sepgrk::{Class, Error, RandomGames};

/// The random game of a seed, which is the same on every machine.
///
/// `kind` is `separated`, `gr1`, `grk`, `emerson-lei`, `plant` or `ltl`. A side has up to
/// `max_variables` Booleans, and at most 8.
#[pyfunction]
#[pyo3(signature = (seed, kind = "separated", *, max_variables = 4))]
pub fn random_spec(py: Python, seed: u64, kind: &str, max_variables: usize) -> PyResult<Spec> {
    const FORMULA_SYMBOLS: u8 = 25;
    let games = RandomGames::new().max_variables(max_variables);
    let mut kinds = Vec::from_iter(Class::ALL.iter().map(|&it| (it.name(), games.class(it))));
    kinds.extend([("plant", games.plants()), ("ltl", games.formulas(FORMULA_SYMBOLS))]);
    let games = chosen("kind of game", kind, &kinds).or_raise(py)?;
    Ok(Spec(py.detach(|| games.spec(seed))))
}

/// Games a little smaller than this one, the boldest steps first. Repeating this always ends.
#[pyfunction]
pub fn smaller_specs(py: Python, spec: &Spec) -> PyResult<Vec<Spec>> {
    let spec = spec.0.clone();
    job::run(py, None, move |_| Ok(sepgrk::smaller_specs(&spec).map(Spec).collect()))
}

/// Whether a game is realizable, once every engine that it fits agrees and the oracle has checked that.
#[pyfunction]
#[pyo3(signature = (spec, *, timeout = None))]
pub fn crosscheck(py: Python, spec: &Spec, timeout: Option<f64>) -> PyResult<bool> {
    let spec = spec.0.clone();
    job::run(py, timeout, move |options| {
        let report = sepgrk::crosscheck(&spec, options)?;
        report.difference.map_or(Ok(report.is_realizable), |it| Err(Error::Internal(it)))
    })
}
