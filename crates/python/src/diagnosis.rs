//! Why a game is lost, what is suspicious in it, and whether a controller wins it.

use crate::controller::{File, player};
use crate::errors::warn;
use crate::job::{self, Limits};
use crate::records::{self, Record, is_cooperative, list, record};
use crate::spec::Spec;
use pyo3::prelude::*;
use sepgrk::{Cooperation, Lint};

/// Why the system cannot win. `str` of it is a report for a person.
#[pyclass(frozen, module = "sepgrk")]
pub struct Explanation {
    spec: sepgrk::Spec,
    inner: sepgrk::Explanation,
}

/// Says why a game is unrealizable, or gives None if it is realizable.
#[pyfunction]
#[pyo3(signature = (spec, *, timeout = None, max_memory = None))]
pub fn explain(
    py: Python,
    spec: &Spec,
    timeout: Option<f64>,
    max_memory: Option<u64>,
) -> PyResult<Option<Explanation>> {
    let spec = spec.0.clone();
    job::run(py, Limits { timeout, max_memory }, move |options| {
        Ok(sepgrk::explain(&spec, options)?.map(|inner| Explanation { spec, inner }))
    })
}

#[pymethods]
impl Explanation {
    /// Guarantees that cannot all be kept, though they can without any one of them.
    #[getter]
    fn core<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(&self.inner.core, |quote| records::rule(py, &self.spec, quote))
    }

    /// How the environment beats a system that is bound by the core alone.
    #[getter]
    fn trace<'py>(&self, py: Python<'py>) -> Record<'py> {
        records::trace_with_table(py, &self.spec, &self.inner.play, self.inner.table())
    }

    /// How that play ends, as a sentence.
    #[getter]
    fn outcome(&self) -> &str {
        &self.inner.outcome
    }

    /// The names of the variables that matter to the core.
    #[getter]
    fn shown(&self) -> &[String] {
        &self.inner.shown
    }

    /// The step of the trace in which the system loses, unless the game is too large to tell.
    #[getter]
    fn lost_at(&self) -> Option<usize> {
        self.inner.lost_at
    }

    /// What the system would like to do in that step, and why it cannot.
    #[getter]
    fn ways_out<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(&self.inner.ways_out, |way| {
            let rule = way.rule.as_ref().map(|quote| records::rule(py, &self.spec, quote));
            record(py, "WayOut", (&way.outputs, rule.transpose()?))
        })
    }

    /// Searches for assumptions that make the game realizable. That may take some ten seconds, and find none.
    #[pyo3(signature = (*, timeout = None, max_memory = None))]
    fn repairs<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
        max_memory: Option<u64>,
    ) -> Record<'py> {
        let (spec, explanation) = (self.spec.clone(), self.inner.clone());
        let (found, repairs) = job::run(py, Limits { timeout, max_memory }, move |options| {
            let repairs = explanation.repairs(options)?;
            let mended = repairs.found.iter().map(|it| Ok((it.clone(), spec.with_text(&it.text)?)));
            Ok((mended.collect::<sepgrk::Result<Vec<_>>>()?, repairs))
        })?;
        let found = list(&found, |(it, spec)| {
            record(py, "Repair", (&it.statements, Spec(spec.clone()), it.is_defeatable))
        })?;
        let contradiction =
            list(&repairs.contradiction, |quote| records::rule(py, &self.spec, quote))?;
        record(py, "Repairs", (found, repairs.is_hopeless, contradiction))
    }

    fn __str__(&self) -> String {
        let sepgrk::Explanation { core, outcome, .. } = &self.inner;
        let core = String::from_iter(
            core.iter().map(|it| format!("  line {}, {}: {}\n", it.line, it.role, it.text)),
        );
        format!(
            "These guarantees cannot all be kept:\n{core}In this play, {outcome}:\n{}",
            self.inner.table().trim_end()
        )
    }

    fn __repr__(&self) -> String {
        format!("<Explanation: {}>", self.inner.outcome)
    }
}

/// The likely mistakes in a spec, by line. It warns of those that would take too long to look for.
///
/// With `notes`, the statements that the spec could do without come after them.
#[pyfunction]
#[pyo3(signature = (spec, *, notes = false, timeout = None, max_memory = None))]
pub fn lint<'py>(
    py: Python<'py>,
    spec: &Spec,
    notes: bool,
    timeout: Option<f64>,
    max_memory: Option<u64>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (spec, own) = (&spec.0, spec.0.clone());
    let mut review = job::run(py, Limits { timeout, max_memory }, move |options| {
        sepgrk::solve(&own, options)?.review()
    })?;
    if notes {
        review.lints.append(&mut review.notes);
        review.unchecked.append(&mut review.unchecked_notes);
    }
    warn(
        py,
        review.unchecked.iter().map(|code| format!("the game is too large for the lint `{code}`")),
    )?;
    list(&review.lints, |Lint { code, line, message, help, assumptions, trace, .. }| {
        let assumptions = list(assumptions, |quote| records::rule(py, spec, quote))?;
        let trace = trace.as_ref().map(|trace| records::trace(py, spec, trace)).transpose()?;
        record(
            py,
            "Lint",
            (code, line, spec.rule_on_line(*line), message, help, assumptions, trace),
        )
    })
}

/// Checks that a controller from any tool wins every play.
///
/// It is a path, bytes or an `Export`, in AIGER, HOA, or the JSON of slugs or gr1c. `counter` says
/// that it is the environment's. `cooperative` also asks whether the system's is that.
#[pyfunction]
#[pyo3(signature = (spec, controller, *, counter = false, cooperative = false, timeout = None, max_memory = None))]
pub fn verify<'py>(
    py: Python<'py>,
    spec: &Spec,
    controller: File,
    counter: bool,
    cooperative: bool,
    timeout: Option<f64>,
    max_memory: Option<u64>,
) -> Record<'py> {
    let (spec, own) = (&spec.0, spec.0.clone());
    let found = job::run(py, Limits { timeout, max_memory }, move |options| {
        match cooperative && !counter {
            true => sepgrk::verify_cooperative(&own, &controller.parse()?, options),
            false => sepgrk::verify(&own, &controller.parse()?, player(counter), options),
        }
    })?;
    let failure = match &found.cooperation {
        Cooperation::Broken(Some(failure)) => Some(&**failure),
        _ => found.failure.as_ref(),
    };
    let rule = failure.and_then(|it| it.rule.as_ref()).map(|quote| records::rule(py, spec, quote));
    let trace = failure.map(|it| records::trace(py, spec, &it.trace)).transpose()?;
    let (wins, reason) = (found.failure.is_none(), failure.map(|it| &it.reason));
    let fields = (
        wins,
        is_cooperative(&found.cooperation),
        found.check.to_string(),
        reason,
        rule.transpose()?,
        trace,
    );
    record(py, "Verification", fields)
}
