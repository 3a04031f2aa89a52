//! The native part of the Python package, on sepgrk's public interface alone. The doc comments of
//! what Python sees are its docstrings, and `python/sepgrk/_native.pyi` has its types.

mod adapter;
mod builder;
mod controller;
mod diagnosis;
mod errors;
mod expr;
mod job;
mod machine;
mod records;
mod solution;
mod spec;
mod testing;
mod values;

use pyo3::prelude::*;

/// The native part of sepgrk. Use what the package itself exports.
#[pymodule]
mod _native {
    #[pymodule_export]
    use super::adapter::{Faithful, FaithfulSession, Imitator, adapt_faithfully, imitate};
    #[pymodule_export]
    use super::builder::SpecBuilder;
    #[pymodule_export]
    use super::controller::Controller;
    #[pymodule_export]
    use super::diagnosis::{Explanation, explain, lint, verify};
    #[pymodule_export]
    use super::expr::{Expr, Variable, all_of, any_of, at_most_one, exactly_one};
    #[pymodule_export]
    use super::machine::Transducer;
    #[pymodule_export]
    use super::solution::{Solution, solve};
    #[pymodule_export]
    use super::spec::Spec;
    #[pymodule_export]
    use super::testing::{crosscheck, random_spec, smaller_specs};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "it is Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
