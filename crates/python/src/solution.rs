//! Solving a game, and what can be had of the solution.

use crate::controller::Controller;
use crate::errors::{OrRaise, chosen, exception, warn};
use crate::job::{self, Limits};
use crate::records::{Record, is_cooperative, record};
use crate::spec::Spec;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use sepgrk::{
    BigUint, ControllerFormat, ControllerSize, Cooperation, ExportOptions, Options, Result,
};
use std::path::PathBuf;

/// A solved game. It is true if the game is realizable.
#[pyclass(frozen, module = "sepgrk")]
pub struct Solution(sepgrk::Solution);

/// Solves a game.
///
/// `engine` is `auto`, `product`, `factored` or `symbolic`. `timeout` is in seconds, and
/// `max_memory` in bytes, for the whole process. A job that gives up raises a `LimitError`.
#[pyfunction]
#[pyo3(signature = (spec, *, engine = "auto", timeout = None, max_memory = None))]
pub fn solve(
    py: Python,
    spec: &Spec,
    engine: &str,
    timeout: Option<f64>,
    max_memory: Option<u64>,
) -> PyResult<Solution> {
    let (spec, engine) = (spec.0.clone(), engine.parse().or_raise(py)?);
    let (solution, vacuity) = job::run(py, Limits { timeout, max_memory }, move |options| {
        let solution = sepgrk::solve(&spec, &options.clone().engine(engine))?;
        Ok((solution.clone(), solution.vacuity()))
    })?;
    warn(py, vacuity.map(|lint| format!("line {}: {} ({})", lint.line, lint.message, lint.help)))?;
    Ok(Solution(solution))
}

const FORMATS: [(&str, ControllerFormat); 9] = [
    ("aag", ControllerFormat::Aag),
    ("aig", ControllerFormat::Aig),
    ("hoa", ControllerFormat::Hoa),
    ("dot", ControllerFormat::Dot),
    ("json", ControllerFormat::Json),
    ("v", ControllerFormat::Verilog),
    ("c", ControllerFormat::C),
    ("rs", ControllerFormat::Rust),
    ("py", ControllerFormat::Python),
];

impl Solution {
    fn work<T: Send + 'static>(
        &self,
        py: Python,
        limits: impl Into<Limits>,
        work: impl FnOnce(sepgrk::Solution, &Options) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let solution = self.0.clone();
        job::run(py, limits, move |options| work(solution.with_options(options), options))
    }

    fn require_winner(&self, py: Python, is_counter: bool) -> PyResult<()> {
        let (class, message) = match (self.0.is_realizable(), is_counter) {
            (false, false) => (
                "UnrealizableError",
                "the game is unrealizable, so it has no controller; `sepgrk.explain` shows why",
            ),
            (true, true) => {
                ("InputError", "the game is realizable, so the environment has no winning strategy")
            }
            _ => return Ok(()),
        };
        Err(exception(py, class, (message,)))
    }
}

fn warn_of(py: Python, cooperation: &Cooperation) -> PyResult<()> {
    let message =
        "every controller that wins gets in the environment's way; `sepgrk.lint` shows how";
    warn(py, (is_cooperative(cooperation) == Some(false)).then_some(message))
}

#[pymethods]
impl Solution {
    /// Whether the system wins from the start.
    #[getter]
    fn realizable(&self) -> bool {
        self.0.is_realizable()
    }

    /// The game.
    #[getter]
    fn spec(&self) -> Spec {
        Spec(self.0.spec().clone())
    }

    /// The engine that found the solution.
    #[getter]
    fn engine(&self) -> &'static str {
        self.0.engine().name()
    }

    /// The system's strategy, to step. It is cooperative if one can be.
    ///
    /// Raises `UnrealizableError` if the system cannot win.
    #[pyo3(signature = (*, timeout = None, max_memory = None))]
    fn controller(
        &self,
        py: Python,
        timeout: Option<f64>,
        max_memory: Option<u64>,
    ) -> PyResult<Controller> {
        self.require_winner(py, false)?;
        let limits = Limits { timeout, max_memory };
        let (controller, cooperation) =
            self.work(py, limits, |it, _| Ok((it.controller()?, it.cooperation()?)))?;
        warn_of(py, &cooperation).map(|()| Controller(controller))
    }

    /// The environment's strategy in an unrealizable game. Its first input is its `last_move`.
    #[pyo3(signature = (*, timeout = None, max_memory = None))]
    fn counter_strategy(
        &self,
        py: Python,
        timeout: Option<f64>,
        max_memory: Option<u64>,
    ) -> PyResult<Controller> {
        self.require_winner(py, true)?;
        self.work(py, Limits { timeout, max_memory }, |it, _| it.controller()).map(Controller)
    }

    /// The same solution, but its controllers need not be cooperative.
    fn any_strategy(&self) -> Solution {
        Solution(self.0.clone().any_strategy())
    }

    /// The solution whose controllers go on after an input that breaks an assumption.
    ///
    /// They have two more outputs: `broken_line` is the line of that assumption or 0, and `refused`
    /// says that the step was passed over.
    fn recovering(&self, py: Python) -> PyResult<Solution> {
        self.require_winner(py, false)?;
        self.work(py, None, |it, _| it.recovering()).map(Solution)
    }

    /// The number of pairs of an input and an output from which the system wins.
    #[pyo3(signature = (*, timeout = None))]
    fn winning_pairs(&self, py: Python, timeout: Option<f64>) -> PyResult<BigUint> {
        self.work(py, timeout, |it, _| it.try_winning_pairs())
    }

    /// The controller as a file, which is verified unless `verify` is false.
    ///
    /// `format` is an extension: `aag`, `aig`, `hoa`, `dot`, `json`, `v`, `c`, `rs` or `py`. `small`
    /// searches for few gates or states, and `counter` asks for the environment's strategy. `name`
    /// begins the names in C, and names the Verilog module.
    #[pyo3(signature = (format, *, small = false, counter = false, name = None, verify = true, timeout = None))]
    #[expect(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn export<'py>(
        &self,
        py: Python<'py>,
        format: &str,
        small: bool,
        counter: bool,
        name: Option<&str>,
        verify: bool,
        timeout: Option<f64>,
    ) -> Record<'py> {
        let extension = format.trim_start_matches('.').to_lowercase();
        let format = chosen("format", &extension, &FORMATS).or_raise(py)?;
        self.require_winner(py, counter)?;
        let mut how = ExportOptions::default();
        (how.small, how.name) =
            (small.then_some(1), name.map(str::parse).transpose().or_raise(py)?);
        let (export, checked) = self.work(py, timeout, move |it, options| {
            let export = it.export_with(format, &how)?;
            let checked = verify.then(|| export.check(it.spec(), options)).transpose()?;
            Ok((export, checked))
        })?;
        let (check, cooperation) =
            checked.map_or((None, Cooperation::NotJudged), |it| (it.check, it.cooperation));
        warn(
            py,
            (verify && check.is_none())
                .then_some("the controller is not verified: the check could not finish"),
        )?;
        warn_of(py, &cooperation)?;
        let (states, gates, latches) = match export.size {
            ControllerSize::Machine { states, .. } => (Some(states), None, None),
            ControllerSize::Circuit { gates, latches, .. } => (None, Some(gates), Some(latches)),
            _ => (None, None, None),
        };
        let (data, header) =
            (PyBytes::new(py, &export.bytes), export.header.map(|it| PyBytes::new(py, &it)));
        record(
            py,
            "Export",
            (
                extension,
                data,
                header,
                check.is_some(),
                is_cooperative(&cooperation),
                states,
                gates,
                latches,
            ),
        )
    }

    /// Exports the controller in the format that the path's extension names, and writes it there.
    ///
    /// The options are those of `export`.
    #[pyo3(signature = (path, **options))]
    fn write<'py>(
        slf: &Bound<'py, Self>,
        path: PathBuf,
        options: Option<&Bound<'py, PyDict>>,
    ) -> Record<'py> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let export = slf.call_method("export", (extension,), options)?;
        export.call_method1("write", (&path,)).map(|_| export)
    }

    fn __bool__(&self) -> bool {
        self.0.is_realizable()
    }

    fn __repr__(&self) -> &'static str {
        if self.0.is_realizable() { "<Solution: realizable>" } else { "<Solution: unrealizable>" }
    }
}
