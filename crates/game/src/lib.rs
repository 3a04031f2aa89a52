//! The game that every reader makes and every engine takes, with what they all share: states,
//! circuits, machines, messages and thresholds.
//!
//! This crate is internal to `sepgrk`, and promises no stable interface.

#![allow(missing_docs)]

pub mod circuit;
pub mod diagnostic;
pub mod error;
pub mod escape;
pub mod game;
pub mod hoa;
pub mod input;
pub mod job;
pub mod mealy;
pub mod sat;
pub mod state;
pub mod tuning;
pub mod watch;
