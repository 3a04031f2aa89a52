//! Logic synthesis: few gates for functions that matter only in some situations.

mod function;
pub(crate) mod net;
pub(crate) mod patterns;
pub(crate) mod resubstitute;
mod shrink;
pub(crate) mod support;

pub(crate) use function::{Function, Interval, solution_near};
pub(crate) use shrink::shrink;
