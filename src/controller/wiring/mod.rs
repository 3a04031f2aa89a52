//! Circuits for the strategies of engines that wire none themselves.

pub(crate) mod listed;
mod table;
