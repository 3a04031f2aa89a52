//! Results as the data classes of `sepgrk.records`.

use crate::errors::OrRaise;
use crate::values::dict_of;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use sepgrk::{Cooperation, Quote, Spec, StepValues, Trace};

pub type Record<'py> = PyResult<Bound<'py, PyAny>>;

/// The fields are in the order of the class.
pub fn record<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> Record<'py> {
    py.import("sepgrk.records")?.getattr(class)?.call1(fields)
}

pub fn list<'py, T>(
    items: &[T],
    convert: impl Fn(&T) -> Record<'py>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    items.iter().map(convert).collect()
}

pub fn rule<'py>(py: Python<'py>, spec: &Spec, quote: &Quote) -> Record<'py> {
    record(py, "Rule", (spec.rule_name(quote), quote.role, quote.line, &quote.text))
}

pub fn trace<'py>(py: Python<'py>, spec: &Spec, trace: &Trace) -> Record<'py> {
    trace_with_table(py, spec, trace, trace.table(spec))
}

pub fn trace_with_table<'py>(
    py: Python<'py>,
    spec: &Spec,
    trace: &Trace,
    table: String,
) -> Record<'py> {
    let step = |step: &StepValues| {
        let [inputs, outputs] =
            [&step.input, &step.output].map(|it| it.as_ref().map(|it| dict_of(py, it)));
        record(py, "Step", (inputs.transpose()?, outputs.transpose()?))
    };
    let steps = list(&trace.values(spec).or_raise(py)?, step)?;
    record(py, "Trace", (steps, trace.cycle_start, table))
}

pub fn is_cooperative(cooperation: &Cooperation) -> Option<bool> {
    match cooperation {
        Cooperation::Holds => Some(true),
        Cooperation::Broken(_) => Some(false),
        _ => None,
    }
}
