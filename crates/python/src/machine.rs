//! Machines whose labels are text. `sepgrk.Machine` gives them any labels.

use crate::errors::{OrRaise, warn};
use crate::job;
use pyo3::prelude::*;
use sepgrk::Source;
use std::path::PathBuf;

/// A machine with named states, inputs and outputs.
#[pyclass(frozen, module = "sepgrk._native")]
pub struct Transducer(pub sepgrk::Transducer);

/// A file by its path, or its contents.
#[derive(FromPyObject)]
pub enum Text {
    Contents(pyo3::pybacked::PyBackedBytes),
    Path(PathBuf),
}

impl Text {
    pub fn read(self) -> sepgrk::Result<Source> {
        match self {
            Text::Contents(bytes) => Ok(Source::new("<text>", &*bytes)),
            Text::Path(path) => Source::read(path),
        }
    }
}

#[pymethods]
impl Transducer {
    /// Reads a machine in any format.
    #[staticmethod]
    fn read(py: Python, file: Text) -> PyResult<Self> {
        let machine =
            job::run(py, None, |_| sepgrk::Transducer::parse_nondeterministic(&file.read()?))?;
        warn(py, machine.warnings()).map(|()| Transducer(machine))
    }

    /// A Mealy machine.
    #[staticmethod]
    fn mealy(
        py: Python,
        start: &str,
        transitions: Vec<(String, String, String, String)>,
    ) -> PyResult<Self> {
        sepgrk::Transducer::mealy(start, transitions).map(Transducer).or_raise(py)
    }

    /// A Moore machine.
    #[staticmethod]
    fn moore(
        py: Python,
        start: &str,
        outputs: Vec<(String, String)>,
        transitions: Vec<(String, String, String)>,
    ) -> PyResult<Self> {
        sepgrk::Transducer::moore(start, outputs, transitions).map(Transducer).or_raise(py)
    }

    /// The number of states.
    fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// Each as its state, its input, its output and its next state.
    fn transitions(&self) -> Vec<(&str, &str, &str, &str)> {
        self.0.transitions().collect()
    }

    /// The next state and the output. State 0 is the start.
    fn step(&self, state: usize, input: &str) -> Option<(usize, &str)> {
        self.0.step(state, input)
    }
}
