//! Solves GR(1), GR(k) and Emerson-Lei games, and synthesizes verified controllers and adapters.
//!
#![doc = include_str!("../docs/library.md")]

mod adapter;
mod controller;
mod crosscheck;
mod draw;
mod engine;
mod enumeration;
mod explain;
mod export;
mod lint;
mod logic;
mod options;
mod parallel;
mod prefix;
mod repair;
mod spec;
mod synth;
mod typed;
mod verify;
mod weak_buchi;

use sepgrk_bdd as bdd;
use sepgrk_game::{
    circuit, diagnostic, error, escape, game, hoa, input, job, mealy, sat, state, tuning, watch,
};

pub use adapter::{
    Adaptation, Adapter, AdapterFormat, AdapterReport, AdapterSearch, AddedInput, Baselines,
    Equivalence, FaithfulAdapter, FaithfulReport, FaithfulTerms, Mismatch, MissingOutput, Obstacle,
    OwnAnswer, OwnedSession, Proposal, Proposals, RequestError, RunStep, Session, Transducer,
    adapt, adapt_faithfully,
};
pub use controller::{Controller, Reply};
pub use crosscheck::{
    Crosscheck, Depth, Finding, FindingKind, Fuzz, FuzzReport, OutsideSolver, Question,
    RandomGames, crosscheck, smaller_specs,
};
pub use diagnostic::Diagnostic;
pub use draw::{PictureFormat, draw};
pub use engine::{Class, Solution, solve};
pub use error::{Error, Limit, Result};
pub use explain::{Coach, Explanation, WayOut, explain};
pub use export::SolverInput;
pub use game::{MAX_VARIABLES, Quote, TraceStep};
pub use input::{MAX_FILE_BYTES, MAX_NESTING, Source};
pub use lint::{Lint, Review};
pub use num_bigint::BigUint;
pub use options::{Engine, Options};
pub use prefix::SymbolPrefix;
pub use repair::{Repair, Repairs};
pub use sepgrk_language::Language;
pub use sepgrk_oracle::Player;
pub use sepgrk_verify::{Check, ControllerFile};
pub use spec::{Family, Spec, SpecBuilder, StepValues, Trace};
/// ```
/// let state: sepgrk::State = "011".parse()?;
/// assert_eq!(state, [false, true, true].into_iter().collect());
/// assert!(state < "100".parse()?);
/// # Ok::<(), sepgrk::Error>(())
/// ```
pub use state::State;
pub use synth::{ControllerFormat, ControllerSize, Export, ExportCheck, ExportOptions};
pub use typed::{Expr, Type, Valuation, Value, Variable};
pub use verify::{Cooperation, Failure, Verification, verify, verify_cooperative};
/// ```
/// use sepgrk::{Error, Limit, Options, Spec, Watch};
///
/// let spec: Spec = r#"1; 1; 1; 1; GF "out:a""#.parse()?;
/// let watch = Watch::new();
/// watch.stop();
/// let stopped = sepgrk::solve(&spec, &Options::new().watch(watch));
/// assert_eq!(stopped.unwrap_err().limit(), Some(Limit::Cancelled));
/// # Ok::<(), Error>(())
/// ```
pub use watch::Watch;
pub use weak_buchi::{WeakBuchiGame, WeakBuchiSolution, solve_as_in_paper};
