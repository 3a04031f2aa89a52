//! From a plan to a circuit, and to the certificate that makes its check quick.
//!
//! A plan becomes a `permissive` strategy on a `stage`. A `draft` picks one of its moves, as gates.
//! Relations stay conjunctions of small BDDs throughout, since the whole can be their product.

mod attempt;
mod care;
mod certificate;
mod draft;
mod functions;
mod gates;
mod options;
mod permissive;
mod plays;
mod recovery;
mod stage;
mod wishes;

pub(crate) use draft::{Draft, Style};
pub(super) use functions::Functions;
pub(crate) use permissive::Permissive;
pub(crate) use stage::Stage;
