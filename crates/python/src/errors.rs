//! sepgrk's errors and warnings as the classes of `sepgrk.errors`.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use sepgrk::{Diagnostic, Error, Limit};
use std::fmt::Display;

pub fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    match py.import("sepgrk.errors").and_then(|it| it.getattr(class)?.call1(arguments)) {
        Ok(exception) => PyErr::from_value(exception),
        Err(error) => error,
    }
}

pub fn raised(py: Python, error: &Error) -> PyErr {
    let class = match (error, error.limit()) {
        (Error::Input(mistake), _) => {
            let (line, column) = mistake.position().unzip();
            let (message, file) = (mistake.message(), mistake.file());
            let arguments = (message, file, line, column, mistake.help(), mistake.rule());
            return exception(py, "InputError", arguments);
        }
        (_, Some(Limit::Timeout)) => "TimeLimitError",
        (_, Some(Limit::Memory)) => "MemoryLimitError",
        (_, Some(Limit::TooLarge)) => "TooLargeError",
        (_, Some(_)) => "LimitError",
        (_, None) => "InternalError",
    };
    exception(py, class, (error.to_string(),))
}

pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> OrRaise<T> for sepgrk::Result<T> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| raised(py, &error))
    }
}

pub fn warn(py: Python, messages: impl IntoIterator<Item: Display>) -> PyResult<()> {
    messages.into_iter().try_for_each(|message| {
        let category = py.import("sepgrk.errors")?.getattr("SepgrkWarning")?;
        py.import("warnings")?.call_method1("warn", (message.to_string(), category)).map(drop)
    })
}

/// The choice that an argument names.
pub fn chosen<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> sepgrk::Result<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(", ");
        Diagnostic::new(format!("unknown {what} `{name}`"))
            .with_help(format!("use one of {names}"))
            .into()
    })
}
