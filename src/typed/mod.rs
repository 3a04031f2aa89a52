//! Values, variables and formulas as a program holds them.

mod expr;
mod operators;
pub(crate) mod spectra;
mod valuation;
mod value;
mod variable;

pub use expr::Expr;
pub(crate) use expr::{Form, Op};
pub use valuation::Valuation;
pub use value::{Type, Value};
pub use variable::Variable;
