//! Finds the solutions of a formula without BDDs.

mod cases;
mod residual;
mod search;

pub use cases::Cases;
pub use residual::{conjunction, residual};
pub use search::{Search, Visitor};
