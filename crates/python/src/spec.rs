//! Reading specs, and writing them for other tools.

use crate::errors::{OrRaise, chosen, warn};
use crate::expr::Variable;
use crate::job;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use sepgrk::{Language, PictureFormat, Player, SolverInput, Source};
use std::path::PathBuf;

/// A game between the environment and the system. `str` of it is the text that it was read from.
#[pyclass(frozen, module = "sepgrk")]
pub struct Spec(pub sepgrk::Spec);

const FORMS: [(&str, SolverInput); 7] = [
    ("sgrk", SolverInput::Sgrk),
    ("ltl", SolverInput::Ltl),
    ("formula", SolverInput::Formula),
    ("tlsf", SolverInput::Tlsf),
    ("tlsf-strict", SolverInput::StrictTlsf),
    ("slugsin", SolverInput::Slugsin),
    ("gr1c", SolverInput::Gr1c),
];

fn parse(source: &Source, language: Option<String>) -> sepgrk::Result<sepgrk::Spec> {
    sepgrk::Spec::parse_as(source, language.map_or(Ok(Language::of(source)), |name| name.parse())?)
}

fn by_name<'py>(py: Python<'py>, variables: &[sepgrk::Variable]) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    variables.iter().try_for_each(|it| dict.set_item(it.name(), Variable::of(py, it)?))?;
    Ok(dict)
}

fn borrowed(names: &Option<Vec<String>>) -> Option<Vec<&str>> {
    Some(names.as_ref()?.iter().map(String::as_str).collect())
}

impl Spec {
    pub fn warned(py: Python, spec: sepgrk::Spec) -> PyResult<Spec> {
        warn(py, spec.warnings()).map(|()| Spec(spec))
    }
}

#[pymethods]
impl Spec {
    /// Reads a file. Its extension or its text tells the language, unless `language` does.
    #[staticmethod]
    #[pyo3(signature = (path, language = None, *, timeout = None))]
    fn read(
        py: Python,
        path: PathBuf,
        language: Option<String>,
        timeout: Option<f64>,
    ) -> PyResult<Spec> {
        Spec::warned(py, job::run(py, timeout, move |_| parse(&Source::read(path)?, language))?)
    }

    /// Parses a text. Errors give `name` as its file, and Spectra's imports are found beside that.
    #[staticmethod]
    #[pyo3(signature = (text, language = None, *, name = "<text>", timeout = None))]
    fn parse(
        py: Python,
        text: &str,
        language: Option<String>,
        name: &str,
        timeout: Option<f64>,
    ) -> PyResult<Spec> {
        let source = Source::new(name, text);
        Spec::warned(py, job::run(py, timeout, move |_| parse(&source, language))?)
    }

    /// Parses one LTL formula. A list that is left out holds the formula's other names.
    #[staticmethod]
    #[pyo3(signature = (formula, inputs = None, outputs = None, *, timeout = None))]
    fn ltl(
        py: Python,
        formula: &str,
        inputs: Option<Vec<String>>,
        outputs: Option<Vec<String>>,
        timeout: Option<f64>,
    ) -> PyResult<Spec> {
        let source = Source::new("<formula>", formula);
        let spec = job::run(py, timeout, move |_| {
            sepgrk::Spec::parse_ltl(
                &source,
                borrowed(&inputs).as_deref(),
                borrowed(&outputs).as_deref(),
            )
        });
        Spec::warned(py, spec?)
    }

    /// The environment's variables by their names. In a `.sgrk` file, `"in:x"` is the Boolean `x`.
    #[getter]
    fn inputs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        by_name(py, self.0.inputs())
    }

    /// The system's variables by their names.
    #[getter]
    fn outputs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        by_name(py, self.0.outputs())
    }

    /// The class of the game: `separated`, `gr1`, `grk` or `emerson-lei`.
    #[getter]
    fn kind(&self, py: Python) -> &'static str {
        py.detach(|| self.0.class().name())
    }

    /// The same spec with these lines at the end of its text, such as `asm GF !fault;`.
    #[pyo3(signature = (*statements))]
    fn with_statements(&self, py: Python, statements: Vec<String>) -> PyResult<Spec> {
        let spec = self.0.clone();
        job::run(py, None, move |_| spec.with_statements(&statements)).map(Spec)
    }

    /// The game for another tool, as `sgrk`, `ltl`, `formula`, `tlsf`, `tlsf-strict`, `slugsin` or `gr1c`.
    fn export(&self, py: Python, format: &str) -> PyResult<String> {
        let (spec, form) = (self.0.clone(), chosen("format", format, &FORMS).or_raise(py)?);
        job::run(py, None, move |_| form.try_write(&spec))
    }

    /// The names that `export` gives the Boolean inputs and outputs in this format.
    fn signals(&self, py: Python, format: &str) -> PyResult<(Vec<String>, Vec<String>)> {
        let (spec, form) = (self.0.clone(), chosen("format", format, &FORMS).or_raise(py)?);
        job::run(py, None, move |_| form.signals(&spec)).map(<(_, _)>::from)
    }

    /// A picture of who wins from where: a page of `html`, or `dot` for Graphviz.
    #[pyo3(signature = (format = "html", *, timeout = None))]
    fn draw(&self, py: Python, format: &str, timeout: Option<f64>) -> PyResult<String> {
        let formats = [("html", PictureFormat::Html), ("dot", PictureFormat::Dot)];
        let (spec, format) = (self.0.clone(), chosen("format", format, &formats).or_raise(py)?);
        let title = spec.source().map_or("game", Source::name).to_owned();
        job::run(py, timeout, move |options| sepgrk::draw(&spec, &title, format, options))
    }

    pub fn _repr_html_(&self, py: Python) -> PyResult<String> {
        py.import("sepgrk._notebook")?.call_method1("game_html", (Spec(self.0.clone()),))?.extract()
    }

    fn __str__(&self) -> String {
        self.0.source().map_or_else(|| self.0.to_string(), |source| source.text().to_owned())
    }

    fn __repr__(&self) -> String {
        let bits = [Player::Environment, Player::System].map(|it| self.0.variables(it).len());
        let name = self.0.source().map_or("game", Source::name);
        format!("<Spec {name}: {} input bits, {} output bits>", bits[0], bits[1])
    }
}
