//! Adapters whose labels are text. `sepgrk.Adapter` gives them the machines' own labels.

use crate::errors::{OrRaise, chosen, exception, warn};
use crate::job::{self, Limits};
use crate::machine::{Text, Transducer};
use crate::records::{Record, list, record};
use pyo3::prelude::*;
use sepgrk::{
    AdapterFormat, Equivalence, FaithfulAdapter, FaithfulTerms, Mismatch, OwnedSession, Proposal,
    RequestError, Result, RunStep, SymbolPrefix,
};

type Row = (String, String);

/// What `sepgrk.adapt` is asked for. It has made the tables of its arguments.
#[derive(FromPyObject)]
pub struct Terms {
    may_add: Vec<String>,
    may_answer: Vec<String>,
    send: Option<Text>,
    send_rows: Vec<Row>,
    same: Option<Text>,
    same_rows: Vec<Row>,
    traffic: Option<Text>,
    burst: Option<usize>,
    exact: bool,
    closest: bool,
    equivalence: Option<Text>,
    timeout: Option<f64>,
    max_memory: Option<u64>,
}

fn with_file<T>(terms: T, file: Option<Text>, add: fn(T, sepgrk::Source) -> T) -> Result<T> {
    Ok(match file {
        Some(file) => add(terms, file.read()?),
        None => terms,
    })
}

impl Terms {
    fn limits(&self) -> Limits {
        Limits { timeout: self.timeout, max_memory: self.max_memory }
    }

    fn faithful(self) -> Result<FaithfulTerms> {
        let mut terms = self.may_add.into_iter().fold(FaithfulTerms::new(), FaithfulTerms::may_add);
        terms = self.may_answer.into_iter().fold(terms, FaithfulTerms::may_answer);
        terms = self.send_rows.into_iter().fold(terms, |it, row| it.send_row(row.0, row.1));
        terms = self.same_rows.into_iter().fold(terms, |it, row| it.same_row(row.0, row.1));
        terms = self.burst.into_iter().fold(terms, FaithfulTerms::burst);
        terms = with_file(terms, self.send, FaithfulTerms::send)?;
        with_file(
            with_file(terms, self.same, FaithfulTerms::same)?,
            self.traffic,
            FaithfulTerms::traffic,
        )
    }

    fn imitating(self) -> Result<Equivalence> {
        let kind = match self.equivalence {
            Some(file) => Equivalence::parse(&file.read()?)?,
            None if self.exact => Equivalence::exact(),
            None if self.closest => Equivalence::closest(),
            None => Equivalence::recurring_outputs(),
        };
        let terms = with_file(kind.burst(self.burst.unwrap_or(1)), self.same, Equivalence::same)?;
        with_file(terms, self.traffic, Equivalence::traffic)
    }
}

fn how_to_export(py: Python, format: &str, name: &str) -> PyResult<(AdapterFormat, SymbolPrefix)> {
    use AdapterFormat::{C, CHeader, Dot, Hoa, Kiss2, Python, Rust};
    let formats = [
        ("dot", Dot),
        ("kiss2", Kiss2),
        ("hoa", Hoa),
        ("rs", Rust),
        ("c", C),
        ("h", CHeader),
        ("py", Python),
    ];
    Ok((chosen("format", format, &formats).or_raise(py)?, name.parse().or_raise(py)?))
}

fn run<'py>(py: Python<'py>, steps: &[RunStep]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    list(steps, |it| {
        record(py, "RunStep", (&it.target_input, &it.target_output, &it.burst, it.agrees))
    })
}

fn mismatches<'py>(py: Python<'py>, worst: &[Mismatch]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    list(worst, |it| {
        let answer = (!it.is_refused).then_some(&it.answer);
        record(py, "Mismatch", (&it.state, &it.input, &it.output, answer, it.share))
    })
}

/// A faithful adapter.
#[pyclass(frozen, module = "sepgrk._native")]
pub struct Faithful(FaithfulAdapter);

/// Builds a faithful adapter.
#[pyfunction]
pub fn adapt_faithfully(
    py: Python,
    target: &Transducer,
    adaptee: &Transducer,
    terms: Terms,
) -> PyResult<Faithful> {
    let (target, adaptee, must_be_exact) = (target.0.clone(), adaptee.0.clone(), terms.exact);
    let adapter = job::run(py, terms.limits(), move |options| {
        sepgrk::adapt_faithfully(&target, &adaptee, &terms.faithful()?, options)
    })?;
    warn(py, adapter.warnings())?;
    match (must_be_exact && !adapter.is_exact(), adapter.is_exact_undecided()) {
        (false, _) => Ok(Faithful(adapter)),
        (true, true) => {
            Err(exception(py, "TooLargeError", ("the search for an exact adapter does not fit",)))
        }
        (true, false) => {
            let play = run(py, &adapter.report().first_difference)?;
            Err(exception(
                py,
                "NoAdapterError",
                ("no faithful adapter is exact with these terms", play),
            ))
        }
    }
}

impl Faithful {
    fn work<T: Send + 'static>(
        &self,
        py: Python,
        timeout: Option<f64>,
        work: impl FnOnce(FaithfulAdapter) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let adapter = self.0.clone();
        job::run(py, timeout, move |options| work(adapter.with_options(options)))
    }
}

#[pymethods]
impl Faithful {
    /// Whether every answer is right.
    fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    /// Its states between requests, unless they are too many to find.
    fn state_count(&self, py: Python) -> PyResult<Option<usize>> {
        self.work(py, None, |it| it.state_count())
    }

    /// How well it does.
    fn report<'py>(&self, py: Python<'py>) -> Record<'py> {
        let it = self.0.report();
        let added = Vec::from_iter(it.added.iter().map(|it| (&it.input, &it.reply)));
        let answered = Vec::from_iter(it.answered.iter().map(|it| (&it.input, &it.output)));
        let (difference, worst) = (run(py, &it.first_difference)?, mismatches(py, &it.mismatches)?);
        record(
            py,
            "AdapterReport",
            (
                it.sessions,
                it.best_sessions,
                it.wire_sessions,
                it.is_sampled,
                difference,
                worst,
                added,
                answered,
            ),
        )
    }

    /// Further terms that would do better.
    fn proposals<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(&self.work(py, timeout, |it| it.proposals())?.found, |it: &Proposal| {
            record(
                py,
                "Proposal",
                (
                    &it.may_add,
                    &it.may_answer,
                    &it.send_rows,
                    &it.same_rows,
                    it.sessions,
                    it.is_exact,
                    &it.undelivered,
                    &it.unasked,
                ),
            )
        })
    }

    /// Runs a word through both machines.
    fn run<'py>(&self, py: Python<'py>, word: Vec<String>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        run(py, &self.0.run(&word).or_raise(py)?)
    }

    /// The adapter as a file.
    fn export(&self, py: Python, format: &str, name: &str) -> PyResult<String> {
        let (format, prefix) = how_to_export(py, format, name)?;
        self.work(py, None, move |it| it.export_with_prefix(format, &prefix))
    }

    /// The adapter at the start of a session.
    fn session(&self) -> FaithfulSession {
        FaithfulSession(self.0.clone().into_session())
    }
}

/// A faithful adapter between one client and one Adaptee.
#[pyclass(module = "sepgrk._native")]
pub struct FaithfulSession(OwnedSession);

enum Trouble {
    Request(RequestError),
    Send(PyErr),
}

impl From<RequestError> for Trouble {
    fn from(error: RequestError) -> Self {
        Trouble::Request(error)
    }
}

#[pymethods]
impl FaithfulSession {
    /// Answers one input of the Target.
    fn request(&mut self, py: Python, input: &str, send: &Bound<PyAny>) -> PyResult<String> {
        let send = |input: &str| {
            send.call1((input,)).and_then(|it| it.extract::<String>()).map_err(Trouble::Send)
        };
        self.0.try_request(input, send).map_err(|trouble| match trouble {
            Trouble::Send(error) => error,
            Trouble::Request(ref error @ RequestError::Mismatch(ref reply)) => {
                exception(py, "MismatchError", (error.to_string(), reply))
            }
            Trouble::Request(error) => exception(py, "ProtocolError", (error.to_string(),)),
        })
    }
}

/// An adapter that imitates outputs.
#[pyclass(frozen, module = "sepgrk._native")]
pub struct Imitator(sepgrk::Adapter);

/// Builds an adapter that imitates outputs.
#[pyfunction]
pub fn imitate(
    py: Python,
    target: &Transducer,
    adaptee: &Transducer,
    terms: Terms,
) -> PyResult<Imitator> {
    let (target, adaptee) = (target.0.clone(), adaptee.0.clone());
    let (adapter, adaptation) = job::run(py, terms.limits(), move |options| {
        let adaptation = sepgrk::adapt(&target, &adaptee, &terms.imitating()?, options)?;
        Ok((adaptation.adapter()?, adaptation))
    })?;
    warn(py, adaptation.warnings())?;
    if let Some(adapter) = adapter {
        return Ok(Imitator(adapter));
    }
    let (reason, play) = adaptation.obstacle().map_or(("", &[][..]), |it| (&it.reason, &it.play));
    Err(exception(py, "NoAdapterError", (reason, run(py, play)?)))
}

#[pymethods]
impl Imitator {
    /// Whether the outputs match in every step.
    fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    /// The number of states.
    fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// How well it does.
    fn report<'py>(&self, py: Python<'py>) -> Record<'py> {
        let it = self.0.report();
        let (difference, worst) = (run(py, &it.first_difference)?, mismatches(py, &it.mismatches)?);
        record(
            py,
            "AdapterReport",
            (it.agreement, it.baselines.best, it.baselines.wire, it.is_sampled, difference, worst),
        )
    }

    /// Runs a word through both machines.
    fn run<'py>(&self, py: Python<'py>, word: Vec<String>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        run(py, &self.0.run(&word).or_raise(py)?)
    }

    /// The adapter as a file.
    fn export(&self, py: Python, format: &str, name: &str) -> PyResult<String> {
        let (format, prefix) = how_to_export(py, format, name)?;
        py.detach(|| self.0.export_with_prefix(format, &prefix)).or_raise(py)
    }

    /// The next state and the Adaptee's inputs. State 0 is the start.
    fn burst(&self, state: usize, input: &str) -> Option<(usize, &[String])> {
        self.0.burst(state, input)
    }
}
