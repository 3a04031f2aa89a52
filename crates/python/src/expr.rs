//! Formulas, with Python's operators.

use crate::values::{parts_of, value_of};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyIterator, PyList, PyTuple};

/// A formula, or an integer, a value of an enumeration or an array.
///
/// It has the operators `~ & | ^`, `== != < <= > >=`, `+ - * // %` and `[...]`. An operand may be a
/// bool, an int or the name of a value. Put each comparison in parentheses: `(x == 1) & (y < 2)`.
#[pyclass(frozen, subclass, module = "sepgrk")]
pub struct Expr {
    pub inner: sepgrk::Expr,
    /// The lengths of an array, outermost first, as far as they are known.
    pub shape: Vec<usize>,
}

/// An `Expr`, or a value.
pub struct Operand(pub sepgrk::Expr);

impl FromPyObject<'_, '_> for Operand {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        match object.cast::<Expr>() {
            Ok(expr) => Ok(Operand(expr.get().inner.clone())),
            Err(_) => Ok(Operand(value_of(&object)?.into())),
        }
    }
}

/// An `Expr` that is no variable.
// As a plain `Expr`, Python would turn `x + 1 < y` round, since it asks a subclass first.
#[pyclass(frozen, extends = Expr, module = "sepgrk._native")]
pub struct Formula;

/// A [`Formula`] on its way to Python.
pub struct Term(pub Expr);

impl From<sepgrk::Expr> for Term {
    fn from(inner: sepgrk::Expr) -> Self {
        Term(Expr { inner, shape: Vec::new() })
    }
}

impl<'py> IntoPyObject<'py> for Term {
    type Target = Formula;
    type Output = Bound<'py, Formula>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Bound::new(py, PyClassInitializer::from(self.0).add_subclass(Formula))
    }
}

fn operands(items: &Bound<PyAny>) -> PyResult<Vec<sepgrk::Expr>> {
    items.try_iter()?.map(|item| Ok(item?.extract::<Operand>()?.0)).collect()
}

/// Python's `//` rounds down, and Spectra's `/` towards zero.
fn floor_divide(dividend: &sepgrk::Expr, divisor: &sepgrk::Expr) -> Term {
    ((dividend - dividend % divisor) / divisor).into()
}

impl Expr {
    fn at(&self, index: impl Into<sepgrk::Expr>) -> Term {
        Term(Expr {
            inner: self.inner.at(index),
            shape: self.shape.iter().skip(1).copied().collect(),
        })
    }

    /// A number is checked at once, and counts from the end if it is negative, as in a list.
    fn element(&self, index: &Bound<PyAny>) -> PyResult<Term> {
        let (Some(&length), Ok(number)) = (self.shape.first(), index.extract::<i64>()) else {
            return Ok(self.at(index.extract::<Operand>()?.0));
        };
        match if number < 0 { number + length as i64 } else { number } {
            place if (0..length as i64).contains(&place) => Ok(self.at(place)),
            _ => Err(PyIndexError::new_err(format!("`{}` has no element {number}", self.inner))),
        }
    }
}

#[pymethods]
impl Expr {
    /// If this holds, so does the other.
    fn implies(&self, other: Operand) -> Term {
        self.inner.implies(other.0).into()
    }

    /// Both hold, or neither.
    fn iff(&self, other: Operand) -> Term {
        self.inner.iff(other.0).into()
    }

    /// It equals one of these.
    fn is_in(&self, values: &Bound<PyAny>) -> PyResult<Term> {
        Ok(self.inner.is_in(operands(values)?).into())
    }

    /// Its value in the next step.
    fn next(&self) -> Term {
        Term(Expr { inner: self.inner.next(), shape: self.shape.clone() })
    }

    /// It holds in this step and in all later ones.
    fn always(&self) -> Term {
        self.inner.always().into()
    }

    /// It holds in this step or in a later one.
    fn eventually(&self) -> Term {
        self.inner.eventually().into()
    }

    /// It holds again and again: `GF`.
    fn infinitely_often(&self) -> Term {
        self.inner.infinitely_often().into()
    }

    /// From some step on, it always holds: `FG`.
    fn eventually_always(&self) -> Term {
        self.inner.eventually_always().into()
    }

    /// The other will hold, and this does in each step before that.
    fn until(&self, other: Operand) -> Term {
        self.inner.until(other.0).into()
    }

    /// As `until`, or this holds forever.
    fn weak_until(&self, other: Operand) -> Term {
        self.inner.weak_until(other.0).into()
    }

    /// The other holds up to and including the first step in which this does, or forever.
    fn release(&self, other: Operand) -> Term {
        self.inner.release(other.0).into()
    }

    /// It held in the step before. In the first step, this is false.
    fn previous(&self) -> Term {
        self.inner.previous().into()
    }

    /// It holds now, or has held.
    fn once(&self) -> Term {
        self.inner.once().into()
    }

    /// It holds now, and has always held.
    fn historically(&self) -> Term {
        self.inner.historically().into()
    }

    /// The other has held, and this has in each step after that.
    fn since(&self, other: Operand) -> Term {
        self.inner.since(other.0).into()
    }

    fn __richcmp__(&self, other: &Bound<PyAny>, comparison: CompareOp) -> PyResult<Term> {
        // Declining a wrong operand would let Python answer `x == 1.5` with False.
        let (own, Operand(other)) = (&self.inner, other.extract()?);
        Ok(Term::from(match comparison {
            CompareOp::Eq => own.eq(other),
            CompareOp::Ne => own.ne(other),
            CompareOp::Lt => own.lt(other),
            CompareOp::Le => own.le(other),
            CompareOp::Gt => own.gt(other),
            CompareOp::Ge => own.ge(other),
        }))
    }

    /// By identity, so that a dictionary never needs `==` to tell two keys apart.
    fn __hash__(&self) -> usize {
        std::ptr::from_ref(self).addr() >> 4
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "a formula is neither True nor False yet: write `&`, `|` and `~` for `and`, `or` and \
             `not`, `all_of`, `any_of` and `is_in` for `all`, `any` and `in`, and put each \
             comparison in parentheses, as in `(x == 1) & (y < 2)`",
        ))
    }

    fn __getitem__(&self, index: &Bound<PyAny>) -> PyResult<Term> {
        let Ok(indices) = index.cast::<PyTuple>() else { return self.element(index) };
        let whole = Term(Expr { inner: self.inner.clone(), shape: self.shape.clone() });
        indices.iter().try_fold(whole, |array, index| array.0.element(&index))
    }

    fn __len__(&self) -> PyResult<usize> {
        let not_array = || PyTypeError::new_err(format!("`{}` is not an array", self.inner));
        self.shape.first().copied().ok_or_else(not_array)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, (0..self.__len__()?).map(|index| self.at(index)))?.try_iter()
    }

    fn __invert__(&self) -> Term {
        (!&self.inner).into()
    }

    fn __neg__(&self) -> Term {
        (-&self.inner).into()
    }

    fn __str__(&self) -> String {
        self.inner.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Expr {}>", self.inner)
    }

    fn __and__(&self, other: Operand) -> Term {
        (&self.inner & other.0).into()
    }

    fn __rand__(&self, other: Operand) -> Term {
        (other.0 & &self.inner).into()
    }

    fn __or__(&self, other: Operand) -> Term {
        (&self.inner | other.0).into()
    }

    fn __ror__(&self, other: Operand) -> Term {
        (other.0 | &self.inner).into()
    }

    fn __xor__(&self, other: Operand) -> Term {
        (&self.inner ^ other.0).into()
    }

    fn __rxor__(&self, other: Operand) -> Term {
        (other.0 ^ &self.inner).into()
    }

    fn __add__(&self, other: Operand) -> Term {
        (&self.inner + other.0).into()
    }

    fn __radd__(&self, other: Operand) -> Term {
        (other.0 + &self.inner).into()
    }

    fn __sub__(&self, other: Operand) -> Term {
        (&self.inner - other.0).into()
    }

    fn __rsub__(&self, other: Operand) -> Term {
        (other.0 - &self.inner).into()
    }

    fn __mul__(&self, other: Operand) -> Term {
        (&self.inner * other.0).into()
    }

    fn __rmul__(&self, other: Operand) -> Term {
        (other.0 * &self.inner).into()
    }

    fn __floordiv__(&self, other: Operand) -> Term {
        floor_divide(&self.inner, &other.0)
    }

    fn __rfloordiv__(&self, other: Operand) -> Term {
        floor_divide(&other.0, &self.inner)
    }

    fn __mod__(&self, other: Operand) -> Term {
        (&self.inner % other.0).into()
    }

    fn __rmod__(&self, other: Operand) -> Term {
        (other.0 % &self.inner).into()
    }
}

/// A variable of a game. It is an `Expr` in rules, and a key in moves.
#[pyclass(frozen, extends = Expr, module = "sepgrk")]
pub struct Variable(sepgrk::Variable);

impl Variable {
    pub fn of<'py>(py: Python<'py>, variable: &sepgrk::Variable) -> PyResult<Bound<'py, Variable>> {
        let expr = Expr { inner: variable.into(), shape: parts_of(py, variable.kind())?.1 };
        Bound::new(py, PyClassInitializer::from(expr).add_subclass(Variable(variable.clone())))
    }
}

#[pymethods]
impl Variable {
    /// Its name.
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    /// What it or each of its elements can be: `bool`, a `range`, or a tuple of names.
    #[getter]
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(parts_of(py, self.0.kind())?.0)
    }

    /// The lengths of an array, or `()`.
    #[getter]
    fn shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, parts_of(py, self.0.kind())?.1)
    }

    /// Whether it is state that the system keeps for the spec's own use.
    #[getter]
    fn auxiliary(&self) -> bool {
        self.0.is_auxiliary()
    }

    fn __repr__(&self) -> String {
        format!("<Variable {} {}>", self.0.kind(), self.0)
    }
}

/// All of these hold. That is true of none.
#[pyfunction]
pub fn all_of(formulas: &Bound<PyAny>) -> PyResult<Term> {
    Ok(sepgrk::Expr::all(operands(formulas)?).into())
}

/// At least one of these holds.
#[pyfunction]
pub fn any_of(formulas: &Bound<PyAny>) -> PyResult<Term> {
    Ok(sepgrk::Expr::any(operands(formulas)?).into())
}

/// No two of these hold.
#[pyfunction]
pub fn at_most_one(formulas: &Bound<PyAny>) -> PyResult<Term> {
    Ok(sepgrk::Expr::at_most_one(operands(formulas)?).into())
}

/// One of these holds, and no other.
#[pyfunction]
pub fn exactly_one(formulas: &Bound<PyAny>) -> PyResult<Term> {
    Ok(sepgrk::Expr::exactly_one(operands(formulas)?).into())
}
