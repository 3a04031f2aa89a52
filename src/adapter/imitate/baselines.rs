//! The agreements of the wire and of the best adapter.

use super::guide::Guide;
use super::pairs::Pairs;
use crate::adapter::boards::Boards;
use crate::adapter::composition::{Composition, Driver, Score};
use crate::adapter::recording::Recording;
use crate::adapter::report::Baselines;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use itertools::Itertools;

/// How much work figures are worth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::adapter) enum Effort {
    /// Nobody has asked to see them.
    Small,
    Full,
}

impl Effort {
    pub(super) fn pair_moves(self, job: &Job) -> usize {
        let tuning = &job.tuning.adapter;
        if self == Effort::Small { tuning.small_pair_moves } else { tuning.pair_moves }
    }
}

pub(in crate::adapter) fn best(boards: &Boards, effort: Effort, job: &Job) -> Result<Option<f64>> {
    if !boards.can_last(0, 0) {
        return Ok(None);
    }
    let guide = Guide::new(boards, None, job);
    if let Some(recording) = &boards.recording {
        return best_replay(&guide, recording, effort);
    }
    Pairs::all(&guide, effort.pair_moves(job))?.map(|pairs| pairs.best_agreement()).transpose()
}

/// The most that an adapter could reach on the recorded runs, by backward induction.
fn best_replay(guide: &Guide, recording: &Recording, effort: Effort) -> Result<Option<f64>> {
    let (Boards { target, adaptee, .. }, job) = (guide.boards, guide.job);
    let states = 0..adaptee.state_count();
    let replies: usize = states.clone().map(|state| adaptee.row(state).len()).sum();
    let most_work = effort.pair_moves(job) * job.tuning.adapter.answers_per_move;
    if replies.saturating_mul(recording.prefixes.len()) > most_work {
        return Ok(None);
    }
    // For each prefix and state of the Adaptee, the mismatches of all the runs after it.
    let (mut later, mut steps) = (vec![Vec::new(); recording.prefixes.len()], 0.0);
    for (number, prefix) in recording.prefixes.iter().enumerate().skip(1).rev() {
        job.check()?;
        let (own, runs) = (recording.prefixes[prefix.parent].states[0], prefix.runs as f64);
        let place = target.tables.place_of(own, recording.label(prefix));
        let wanted = target.row(own)[place.expect("the Target accepts what is recorded")];
        let after: Vec<f64> = std::mem::take(&mut later[number]);
        let cost = |given: Edge| {
            runs * guide.cost(wanted.output, given.output) + after.get(given.target).unwrap_or(&0.0)
        };
        later[prefix.parent].resize(states.len(), 0.0);
        for (state, sum) in later[prefix.parent].iter_mut().enumerate() {
            *sum += guide.replies(wanted, state).map(cost).fold(f64::INFINITY, f64::min);
        }
        steps += runs;
    }
    Ok(Some(Score { steps, mismatches: later[0][0] }.agreement()))
}

/// The wire's figures, beside a known `best`.
pub(in crate::adapter) fn with_wire(
    best: Option<f64>,
    boards: &Boards,
    effort: Effort,
    job: &Job,
) -> Result<Baselines> {
    job.enter("wire");
    let tuning = &job.tuning.adapter;
    let (moves, samples) = match effort {
        Effort::Small => (tuning.small_pair_moves, tuning.small_samples),
        Effort::Full => (tuning.composed_moves, tuning.samples),
    };
    let is_always_accepted = || {
        !boards.namesakes.contains(&None)
            && boards.adaptee.tables.always_accepts(boards.namesakes.iter().flatten().copied())
    };
    let wire = Composition::of(boards, Driver::Wire, moves, job)?;
    let wire = wire.filter(|wire| wire.is_whole() || is_always_accepted());
    Ok(Baselines {
        best,
        is_wire_sampled: wire.as_ref().is_some_and(Composition::is_sampled),
        wire: wire.map(|wire| wire.agreement(samples, job)).transpose()?,
    })
}

/// The wire as an adapter that accepts the Target's words, if each input has a namesake.
pub(super) fn wire(boards: &Boards) -> Option<Mealy> {
    let passed = |edge: &Edge| Some((edge.input, boards.namesakes[edge.input]?, edge.target));
    let row =
        |&state: &usize| boards.target.row(state).iter().map(|e| passed(e).ok_or(())).try_collect();
    Mealy::explore(0, row).ok()
}
