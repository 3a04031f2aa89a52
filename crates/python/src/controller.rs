//! Strategies to step.

use crate::errors::{exception, raised};
use crate::job;
use crate::spec::Spec;
use crate::values::{add_value, dict_of};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyMapping};
use sepgrk::{ControllerFile, Error, Player, Valuation};
use std::path::PathBuf;

/// A strategy that a program steps: the system's controller, or the environment's counter-strategy.
#[pyclass(module = "sepgrk")]
pub struct Controller(pub sepgrk::Controller);

/// A controller's file, as a path, its bytes or an `Export`.
pub enum File {
    Path(PathBuf),
    Bytes(Vec<u8>),
}

impl FromPyObject<'_, '_> for File {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if let Some(format) =
            object.getattr_opt("format")?.and_then(|it| it.extract::<String>().ok())
            && !["aag", "aig", "hoa", "json"].contains(&format.as_str())
        {
            let message =
                format!("`{format}` cannot be read back; export `aag`, `aig`, `hoa` or `json`");
            return Err(exception(object.py(), "InputError", (message,)));
        }
        let data = object.getattr_opt("data")?.unwrap_or_else(|| object.to_owned());
        match data.cast::<PyBytes>() {
            Ok(bytes) => Ok(File::Bytes(bytes.as_bytes().to_vec())),
            Err(_) => object.extract().map(File::Path),
        }
    }
}

impl File {
    pub fn parse(self) -> sepgrk::Result<ControllerFile> {
        match self {
            File::Path(path) => ControllerFile::read(path),
            File::Bytes(bytes) => ControllerFile::parse("<bytes>", &bytes),
        }
    }
}

pub fn player(is_counter: bool) -> Player {
    if is_counter { Player::Environment } else { Player::System }
}

impl Controller {
    fn refusal(&self, py: Python, seen: &Valuation, error: &Error) -> PyErr {
        let (spec, Ok(Some(quote))) = (self.0.spec(), self.0.rule_broken_by(seen)) else {
            return raised(py, error);
        };
        let (file, rule) = (spec.source().map(sepgrk::Source::name), spec.rule_name(&quote));
        let (column, help) = (None::<usize>, None::<&str>);
        exception(py, "IllegalMoveError", (error.to_string(), file, quote.line, column, help, rule))
    }
}

#[pymethods]
impl Controller {
    /// The strategy that a file holds, in AIGER, HOA or JSON. Nothing is solved or verified, but
    /// each move is held to the spec's rules. `counter` says that it is the environment's.
    #[staticmethod]
    #[pyo3(signature = (spec, file, *, counter = false))]
    fn read(py: Python, spec: &Spec, file: File, counter: bool) -> PyResult<Controller> {
        let spec = spec.0.clone();
        job::run(py, None, move |options| {
            sepgrk::Controller::of_file(&spec, &file.parse()?, player(counter), options)
        })
        .map(Controller)
    }

    /// Answers the opponent's move, which is given as keywords, as a mapping, or as both.
    ///
    /// Each variable needs a value. A wrong one is an `InputError`, and a move that breaks a rule an
    /// `IllegalMoveError`. The controller then stays as it was.
    #[pyo3(signature = (values = None, /, **named))]
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        values: Option<&Bound<'py, PyMapping>>,
        named: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let mut seen = Valuation::new();
        for item in values.map(PyMappingMethods::items).transpose()?.into_iter().flatten() {
            add_value(&mut seen, &item.get_item(0)?, &item.get_item(1)?)?;
        }
        named
            .into_iter()
            .flatten()
            .try_for_each(|(name, value)| add_value(&mut seen, &name, &value))?;
        match self.0.step_values(&seen) {
            Ok(own) => dict_of(py, &own),
            Err(error) => Err(self.refusal(py, &seen, &error)),
        }
    }

    /// Its latest move. A counter-strategy has one before any step, since the environment moves first.
    #[getter]
    fn last_move<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        self.0.last_values().map(|values| dict_of(py, &values)).transpose()
    }

    /// The game that it plays.
    #[getter]
    fn spec(&self) -> Spec {
        Spec(self.0.spec().clone())
    }

    /// Goes back to the start of the game.
    fn reset(&mut self) {
        self.0.reset();
    }

    /// A controller at the same point of the play, which steps on its own.
    fn copy(&self) -> Controller {
        Controller(self.0.clone())
    }

    fn __copy__(&self) -> Controller {
        self.copy()
    }

    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Controller {
        self.copy()
    }
}
