//! Measures which hard cases a game holds.

mod general;
mod ltl;
mod separated;

pub(super) use general::features as of_general;
pub(super) use ltl::features as of_ltl;
pub(super) use separated::features as of_separated;

/// Each kind of hard case, and whether the game has it.
pub(super) type Features = Vec<(&'static str, bool)>;
