//! Writes a game in the languages of other tools.

pub mod formula;
pub mod gr1c;
pub mod slugs;
pub mod temporal;
