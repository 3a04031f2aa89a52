//! Values and types, to and from Python's own.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    PyBool, PyBytes, PyDict, PyInt, PyList, PyRange, PyRangeMethods, PyString, PyTuple, PyType,
};
use sepgrk::{MAX_VARIABLES, Type, Valuation, Value};

/// As in Spectra. It also ends a list that holds itself.
const MAX_DIMENSIONS: usize = 32;

pub fn value_of(object: &Bound<PyAny>) -> PyResult<Value> {
    nested_value(object, MAX_DIMENSIONS)
}

fn nested_value(object: &Bound<PyAny>, dimensions: usize) -> PyResult<Value> {
    let elements = |inner| object.try_iter()?.map(|it| nested_value(&it?, inner)).collect();
    let is_list = object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>();
    if let Ok(value) = object.cast::<PyBool>() {
        Ok(value.is_true().into())
    } else if object.is_instance_of::<PyInt>() {
        // A number that does not fit is outside every range, and gets that error.
        Ok(object.extract().unwrap_or(i64::MAX).into())
    } else if let Ok(name) = object.cast::<PyString>() {
        Ok(name.to_str()?.into())
    } else if let Some(inner) = dimensions.checked_sub(1).filter(|_| is_list) {
        elements(inner)
    } else if dimensions > 0 && object.hasattr("tolist")? {
        // The numbers and arrays of NumPy.
        nested_value(&object.call_method0("tolist")?, dimensions - 1)
    } else {
        let kind = object.get_type().name()?;
        Err(PyTypeError::new_err(format!(
            "a value is a bool, an int, a str or a list of those, not {kind}"
        )))
    }
}

fn object_of<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(value) => value.into_bound_py_any(py),
        Value::Int(value) => value.into_bound_py_any(py),
        Value::Array(elements) => {
            let elements: PyResult<Vec<_>> = elements.iter().map(|it| object_of(py, it)).collect();
            elements?.into_bound_py_any(py)
        }
        name => name.to_string().into_bound_py_any(py),
    }
}

/// A `sepgrk.Values`.
pub fn dict_of<'py>(py: Python<'py>, values: &Valuation) -> PyResult<Bound<'py, PyDict>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let dict = CLASS.import(py, "sepgrk.records", "Values")?.call0()?.cast_into::<PyDict>()?;
    values.iter().try_for_each(|(name, value)| dict.set_item(name, object_of(py, value)?))?;
    Ok(dict)
}

/// A key is a name, or what prints as one: a variable, or an element of one.
pub fn add_value(values: &mut Valuation, key: &Bound<PyAny>, value: &Bound<PyAny>) -> PyResult<()> {
    let (name, py) = (key.str()?, key.py());
    let named = |error: PyErr| PyTypeError::new_err(format!("`{name}`: {}", error.value(py)));
    values.set(name.to_str()?, value_of(value).map_err(named)?);
    Ok(())
}

/// `values` is `bool`, a `range` or some names, and `shape` a length or a tuple of lengths.
pub fn type_of(values: Option<&Bound<PyAny>>, shape: Option<&Bound<PyAny>>) -> PyResult<Type> {
    let lengths: Vec<usize> = match shape {
        Some(shape) if shape.is_instance_of::<PyTuple>() || shape.is_instance_of::<PyList>() => {
            shape.extract()?
        }
        Some(length) => vec![length.extract()?],
        None => Vec::new(),
    };
    if lengths.len() > MAX_DIMENSIONS || lengths.iter().any(|&length| length > MAX_VARIABLES) {
        let limits = format!("{MAX_DIMENSIONS} dimensions and {MAX_VARIABLES} elements");
        return Err(PyValueError::new_err(format!("an array has at most {limits}")));
    }
    let single = values.map_or(Ok(Type::Bool), single_type)?;
    Ok(lengths.into_iter().rev().fold(single, Type::array))
}

fn single_type(values: &Bound<PyAny>) -> PyResult<Type> {
    if values.is(values.py().get_type::<PyBool>()) {
        return Ok(Type::Bool);
    } else if let Ok(range) = values.cast::<PyRange>() {
        let (start, stop) = (range.start()? as i64, range.stop()? as i64);
        return match range.step()? {
            1 => Ok(Type::Int(start..=stop.saturating_sub(1))),
            _ => Err(PyValueError::new_err("the range of a variable must have the step 1")),
        };
    }
    let is_text = values.is_instance_of::<PyString>() || values.is_instance_of::<PyBytes>();
    let names = values.try_iter().and_then(|all| all.map(|name| name?.extract()).collect());
    names.ok().filter(|_| !is_text).map(Type::Enum).ok_or_else(|| {
        PyTypeError::new_err("the values of a variable are `bool`, a `range`, or a list of names")
    })
}

/// The arguments that [`type_of`] makes this type from.
pub fn parts_of<'py>(
    py: Python<'py>,
    mut kind: &Type,
) -> PyResult<(Bound<'py, PyAny>, Vec<usize>)> {
    let mut shape = Vec::new();
    while let Type::Array(element, length) = kind {
        shape.push(*length);
        kind = element;
    }
    let values = match kind {
        Type::Int(range) => {
            PyRange::new(py, *range.start() as isize, *range.end() as isize + 1)?.into_any()
        }
        Type::Enum(names) => PyTuple::new(py, names)?.into_any(),
        _ => py.get_type::<PyBool>().into_any(),
    };
    Ok((values, shape))
}
