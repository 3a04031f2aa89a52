//! Games that are built in code.

use crate::expr::{Expr, Operand, Term, Variable};
use crate::job;
use crate::spec::Spec;
use crate::values::{type_of, value_of};
use pyo3::prelude::*;

/// Builds a game from variables and named rules. `str` of it is a Spectra file that reads back the same.
#[pyclass(module = "sepgrk")]
pub struct SpecBuilder(sepgrk::SpecBuilder);

type Argument<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

#[pymethods]
impl SpecBuilder {
    #[new]
    #[pyo3(signature = (name = "Game"))]
    fn new(name: &str) -> Self {
        SpecBuilder(sepgrk::SpecBuilder::new(name))
    }

    /// Declares a variable of the environment.
    ///
    /// `values` is `bool`, which is the default, a `range`, or a list of names. With a `shape`,
    /// which is a length or a tuple of lengths, the variable is an array.
    #[pyo3(signature = (name, values = None, *, shape = None))]
    fn input<'py>(
        &mut self,
        py: Python<'py>,
        name: &str,
        values: Argument,
        shape: Argument,
    ) -> PyResult<Bound<'py, Variable>> {
        Variable::of(py, &self.0.input(name, type_of(values, shape)?))
    }

    /// Declares a variable of the system, as `input` does.
    #[pyo3(signature = (name, values = None, *, shape = None))]
    fn output<'py>(
        &mut self,
        py: Python<'py>,
        name: &str,
        values: Argument,
        shape: Argument,
    ) -> PyResult<Bound<'py, Variable>> {
        Variable::of(py, &self.0.output(name, type_of(values, shape)?))
    }

    /// Declares a variable of the system that is only its state, and no output of a circuit.
    #[pyo3(signature = (name, values = None, *, shape = None))]
    fn auxiliary<'py>(
        &mut self,
        py: Python<'py>,
        name: &str,
        values: Argument,
        shape: Argument,
    ) -> PyResult<Bound<'py, Variable>> {
        Variable::of(py, &self.0.auxiliary(name, type_of(values, shape)?))
    }

    /// Names a formula or a term, which is then written only once.
    ///
    /// It may also be a list of constants, or a list of such lists, in which rules look up: `wall[y, x]`.
    fn define(&mut self, name: &str, body: &Bound<PyAny>) -> PyResult<Term> {
        if let Ok(expr) = body.cast::<Expr>() {
            let Expr { inner, shape } = expr.get();
            return Ok(Term(Expr { inner: self.0.define(name, inner), shape: shape.clone() }));
        }
        let table = value_of(body)?;
        let rows = std::iter::successors(table.as_array(), |row| row.first()?.as_array());
        Ok(Term(Expr { shape: rows.map(<[_]>::len).collect(), inner: self.0.define(name, table) }))
    }

    /// Adds a rule that the environment keeps. Without a temporal operator it speaks of the first step.
    ///
    /// Its name may be any text, and several rules may share one.
    fn assume(&mut self, name: &str, rule: Operand) {
        self.0.assume(name, rule.0);
    }

    /// Adds a rule that the system keeps, as `assume` does.
    fn guarantee(&mut self, name: &str, rule: Operand) {
        self.0.guarantee(name, rule.0);
    }

    /// Checks the game and makes it. The first mistake is an `InputError`, whose `rule` names it.
    #[pyo3(signature = (*, timeout = None))]
    fn build(slf: &Bound<Self>, timeout: Option<f64>) -> PyResult<Spec> {
        let builder = slf.borrow().0.clone();
        Spec::warned(slf.py(), job::run(slf.py(), timeout, move |_| builder.build())?)
    }

    /// A builder with the same variables and rules, which goes on by itself.
    fn copy(&self) -> Self {
        SpecBuilder(self.0.clone())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn _repr_html_(slf: &Bound<Self>) -> PyResult<String> {
        Self::build(slf, None)?._repr_html_(slf.py())
    }
}
