//! BDDs that share their nodes, a cache of results and an order that improves as they grow.
//!
//! Fixpoints on general games repeat much of each round in the next, and their best order shows
//! only while they run. The library of the parent module keeps no cache and cannot reorder.

mod apply;
mod bdd;
mod cache;
mod cover;
mod forest;
mod formula;
mod inspect;
mod kernel;
mod manager;
mod sift;
mod store;

pub use bdd::{Bdd, Substitution};
pub use cover::Cover;
pub use forest::Forest;
pub use manager::Manager;
