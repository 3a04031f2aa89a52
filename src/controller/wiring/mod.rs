//! Turns each kind of strategy into a circuit.

pub(crate) mod general;
pub(crate) mod listed;
pub(crate) mod support;
mod synthesis;
mod table;

pub(crate) use synthesis::synthesize;
