//! Adapter synthesis: given a Target that is wanted and an Adaptee that is at hand, finds the
//! machine that translates inputs so that the Adaptee behaves like the Target.

mod boards;
mod built;
mod burst;
mod chances;
mod check;
mod composition;
mod cube;
mod equivalence;
mod exact;
mod faithful;
mod game;
mod imitate;
mod machine;
mod matching;
mod pairing;
mod read;
mod recording;
mod recurrence;
mod report;
mod run;
mod table;
#[cfg(test)]
mod tests;
mod transducer;
mod write;

pub use equivalence::Equivalence;
pub use faithful::{
    AddedInput, FaithfulAdapter, FaithfulReport, FaithfulTerms, OwnAnswer, OwnedSession, Proposal,
    Proposals, RequestError, Session, adapt_faithfully,
};
pub use machine::Adapter;
pub use report::{AdapterReport, AdapterSearch, Baselines, Mismatch, MissingOutput};
pub use run::{Obstacle, RunStep};
pub use transducer::Transducer;
pub use write::AdapterFormat;

use crate::diagnostic::Diagnostic;
use crate::engine::factored::Factored;
use crate::engine::listed::GraphSolution;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Mealy;
use crate::options::Options;
use boards::{Boards, ENDLESS, Terms};
use composition::{Composition, Driver};
use equivalence::Kind;
use exact::ExactGame;
use game::Demand;
use imitate::Found;
use imitate::baselines::{self, Effort};
use recurrence::Region;
use std::sync::Arc;

/// The answer to whether an adapter exists.
pub struct Adaptation {
    boards: Arc<Boards>,
    /// `None` if equal outputs are asked for.
    demands: Option<Vec<Demand>>,
    outcome: Outcome,
    is_exact_undecided: bool,
    job: Job,
}

enum Outcome {
    Exact(Mealy),
    Recurrent(Arc<Factored>),
    Approximate,
    Impossible(Obstacle),
}

/// Decides whether an adapter exists.
///
/// ```
/// use sepgrk::{Equivalence, Options, Source, Transducer};
///
/// let machine = |edges: &str| {
///     Transducer::parse(&Source::new("machine", format!("digraph {{ __start0 -> s; {edges} }}")))
/// };
/// let target = machine(r#"s -> s [label="on/light"]; s -> s [label="off/dark"]"#)?;
/// let adaptee = machine(r#"s -> s [label="0/dark"]; s -> s [label="1/light"]"#)?;
/// let adaptation = sepgrk::adapt(&target, &adaptee, &Equivalence::default(), &Options::new())?;
/// let adapter = adaptation.adapter()?.expect("there is an adapter");
/// assert_eq!(adapter.step(0, "on"), Some((0, "1")));
/// assert_eq!(adapter.report().agreement, 1.0);
/// # Ok::<(), sepgrk::Error>(())
/// ```
///
/// # Errors
/// If a machine is not deterministic, one of the equivalence's files is wrong, the machines are too
/// large, or the job is stopped.
pub fn adapt(
    target: &Transducer,
    adaptee: &Transducer,
    equivalence: &Equivalence,
    options: &Options,
) -> Result<Adaptation> {
    [target, adaptee].iter().try_for_each(|machine| machine.0.require_deterministic())?;
    let (kind, job) = (&equivalence.kind, options.job.clone());
    let mut boards = Boards::new([target, adaptee], &equivalence.terms, &job)?;
    let demands = match kind {
        Kind::Exact => None,
        Kind::Closest => Some(Vec::new()),
        Kind::RecurringOutputs => Some(game::same_recurring_outputs(&boards)),
        Kind::Implications(implications) => Some(implications.demands(&boards)?),
    };
    let (is_default, tuning) = (matches!(kind, Kind::RecurringOutputs), &job.tuning.adapter);
    let mut outcome = match &demands {
        None => match ExactGame::solve(&boards, tuning.max_exact_moves, &job)? {
            game if game.is_won() => Outcome::Exact(game.adapter()),
            game => Outcome::Impossible(game.obstacle()),
        },
        Some(_) if matches!(kind, Kind::Closest) && boards.can_last(0, 0) => Outcome::Approximate,
        Some(demands) => match Factored::of(game::game(&boards, demands.iter(), &job)?, &job)? {
            solved if solved.is_realizable() => Outcome::Recurrent(Arc::new(solved)),
            _ => Outcome::Impossible(recurrence::obstacle(&boards, demands, is_default, &job)?),
        },
    };
    // An exact adapter meets the default too, so there is one only if that game is won.
    let mut is_exact_undecided = false;
    if matches!((&outcome, is_default), (Outcome::Recurrent(_), true) | (Outcome::Approximate, _)) {
        match ExactGame::solve(&boards, tuning.bonus_exact_moves, &job) {
            Ok(game) if game.is_won() => outcome = Outcome::Exact(game.adapter()),
            game => is_exact_undecided = game.is_err(),
        }
    }
    if matches!(kind, Kind::RecurringOutputs | Kind::Implications(_))
        && matches!(outcome, Outcome::Recurrent(_))
        && boards.target.life(0) != ENDLESS
    {
        let message = "every run of the Target ends, so what recurs says nothing about it";
        let help = "use `--exact` or `--closest`, or go by the agreement";
        boards.warnings.push(Diagnostic::new(message).with_help(help));
    }
    job.check()?;
    Ok(Adaptation { boards: Arc::new(boards), demands, outcome, is_exact_undecided, job })
}

impl Adaptation {
    /// Whether there is an adapter.
    pub fn is_realizable(&self) -> bool {
        self.obstacle().is_none()
    }

    /// Whether the adapter that was found gives equal outputs at every step.
    pub fn is_exact(&self) -> bool {
        matches!(self.outcome, Outcome::Exact(_))
    }

    /// Whether the search for an exact adapter was cut short. [`Equivalence::exact`] goes further.
    pub fn is_exact_undecided(&self) -> bool {
        self.is_exact_undecided
    }

    /// Why there is no adapter, if there is none.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        if let Outcome::Impossible(obstacle) = &self.outcome { Some(obstacle) } else { None }
    }

    /// What is doubtful about comparing these two machines in this way.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.boards.warnings
    }

    /// The outputs of the Target that the Adaptee never gives.
    pub fn missing_outputs(&self) -> Vec<MissingOutput> {
        report::missing_outputs(&self.boards, &self.job)
    }

    /// What the wire and the best adapter reach, as far as a moment's work tells. An adapter's own
    /// [report](Adapter::report) goes further.
    ///
    /// # Errors
    /// If the job is stopped.
    pub fn baselines(&self) -> Result<Baselines> {
        let best = match self.is_exact() {
            true => Some(1.0),
            false => baselines::best(&self.boards, Effort::Small, &self.job)?,
        };
        baselines::with_wire(best, &self.boards, Effort::Small, &self.job)
    }

    /// The shortest longer burst that allows an exact adapter, if a moment's work finds one.
    pub fn exact_burst(&self) -> Option<usize> {
        let (boards, tuning) = (&self.boards, &self.job.tuning.adapter);
        let machines =
            [&boards.target, &boards.adaptee].map(|board| Transducer(board.tables.clone()));
        let [own, other] = machines.each_ref().map(|machine| machine.0.machine.edges().count());
        let is_exact = |&burst: &usize| {
            let terms = Terms { burst, traffic: None, ..boards.terms.clone() };
            Boards::new(machines.each_ref(), &terms, &self.job).is_ok_and(|boards| {
                ExactGame::solve(&boards, tuning.bonus_exact_moves, &self.job)
                    .is_ok_and(|game| game.is_won())
            })
        };
        let is_small = own.saturating_mul(other) <= tuning.hint_transitions;
        (boards.terms.burst.saturating_add(1)..=tuning.hint_burst)
            .filter(|_| is_small)
            .find(is_exact)
    }

    /// Builds, minimizes and verifies the adapter, if there is one. Unless it is exact, it agrees
    /// with the Target as often as the search can make it.
    ///
    /// # Errors
    /// If it is too large, or the job is stopped.
    pub fn adapter(&self) -> Result<Option<Adapter>> {
        self.adapter_with(Effort::Full)
    }

    /// As [`Adaptation::adapter`], but gives up at once unless the machines are small.
    ///
    /// # Errors
    /// If the adapter is not small, or the job is stopped.
    pub fn small_adapter(&self) -> Result<Option<Adapter>> {
        self.adapter_with(Effort::Small)
    }

    /// The game as a `.sgrk` text. For [`Equivalence::exact`] it is a
    /// [`WeakBuchiGame`](crate::WeakBuchiGame), since equal outputs tie the two sides together.
    ///
    /// # Errors
    /// If the game is too large to list.
    pub fn game_text(&self) -> Result<String> {
        game::text(&self.boards, self.demands.as_deref(), &self.job)
    }

    fn adapter_with(&self, effort: Effort) -> Result<Option<Adapter>> {
        let (boards, job) = (&*self.boards, &self.job);
        let Found { machine, baselines, search } = match &self.outcome {
            Outcome::Impossible(_) => return Ok(None),
            Outcome::Exact(machine) => Found {
                machine: machine.clone(),
                baselines: baselines::with_wire(Some(1.0), boards, effort, job)?,
                search: AdapterSearch::default(),
            },
            Outcome::Recurrent(solved) => {
                imitate::adapter(boards, Some(&Region::new(boards, solved)), effort, job)?
            }
            Outcome::Approximate => imitate::adapter(boards, None, effort, job)?,
        };
        job.enter("minimizing");
        let machine = machine.minimized();
        job.enter("verifying");
        let most_moves = job.tuning.adapter.composed_moves;
        let composition = Composition::of(boards, Driver::Adapter(&machine), most_moves, job)?;
        let composition = composition.ok_or_else(|| check::wrong("it gets stuck"))?;
        match self.outcome {
            Outcome::Approximate if composition.is_whole() => {}
            Outcome::Approximate => check::never_stuck(boards, &machine, job)?,
            _ => {
                let demands = self.demands.as_deref().filter(|_| !self.is_exact());
                check::keeps(boards, &machine, demands, job)?;
            }
        }
        job.enter("measuring");
        let report = AdapterReport::of(boards, &composition, baselines, search, job)?;
        let is_exact =
            self.is_exact() || (composition.is_whole() && report.first_difference.is_empty());
        drop(composition);
        Ok(Some(Adapter::new(self.boards.clone(), machine, report, is_exact)))
    }
}

impl std::fmt::Debug for Adaptation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Adaptation").field("obstacle", &self.obstacle()).finish_non_exhaustive()
    }
}
