//! Proposes the fewest further permissions, and the rows of the two tables, that gain most.
//!
//! Many candidates are rated by a quick search. The few that are shown are then solved and checked
//! as the adapter itself is.

mod candidates;
mod change;
mod ratings;
mod vocabulary;

use super::setting::Setting;
use super::synthesis::Synthesis;
use super::terms::FaithfulTerms;
use crate::error::Result;
use crate::job::Job;
use change::{Change, Changes};
use itertools::{Itertools, chain};
use ratings::{LEAST_GAIN, Rated, Ratings};
use rayon::prelude::*;

/// The most permissions that are added one at a time.
const ROUNDS: usize = 4;
/// The most proposals of each kind: those that deliver everything, and the others.
const SHOWN: usize = 3;
/// The most proposals in all, if the machines are large.
const MEASURED_IF_LARGE: usize = 3;
/// How far a rating may be from the real figure.
const BLUR: f64 = 0.2;
/// A smaller gain may be chance, if it comes from random sessions.
const LEAST_SAMPLED_GAIN: f64 = 0.01;

/// Further terms that would do better.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proposals {
    /// Each stands alone. First come those under which the Adaptee gets just the client's messages
    /// and some that the client does not have, then those that drop a message, and last those that
    /// send one unasked. Within each kind, the fewest permissions come first.
    pub found: Vec<Proposal>,
    /// Whether the machines are too large for all candidates to be tried in full.
    pub is_cut_short: bool,
}

/// Terms to add, and what an adapter then reaches. A machine does not show what its messages mean,
/// so a person must judge them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proposal {
    /// For [`FaithfulTerms::may_add`].
    pub may_add: Vec<String>,
    /// For [`FaithfulTerms::may_answer`].
    pub may_answer: Vec<String>,
    /// For [`FaithfulTerms::send_row`].
    pub send_rows: Vec<(String, String)>,
    /// For [`FaithfulTerms::same_row`].
    pub same_rows: Vec<(String, String)>,
    /// The chance of a session without one wrong answer.
    pub sessions: f64,
    /// How much more that is than now.
    pub gain: f64,
    /// Whether the adapter is then exact.
    pub is_exact: bool,
    /// Whether the figure comes from random sessions, or from a smaller search than the real one.
    pub is_estimate: bool,
    /// The Target's inputs that the adapter would then answer by itself, at least at times, and now
    /// does not.
    pub undelivered: Vec<String>,
    /// The Target's inputs whose counterparts it may then send unasked, or twice.
    pub unasked: Vec<String>,
}

impl Proposal {
    /// These terms, with the proposed ones added.
    pub fn applied_to(&self, mut terms: FaithfulTerms) -> FaithfulTerms {
        terms.may_add.extend(self.may_add.iter().cloned());
        terms.may_answer.extend(self.may_answer.iter().cloned());
        terms.send_rows.extend(self.send_rows.iter().cloned().map(<[String; 2]>::from));
        terms.same_rows.extend(self.same_rows.iter().cloned().map(<[String; 2]>::from));
        terms
    }
}

pub(super) fn find(setting: &Setting, now: &Synthesis, job: &Job) -> Result<Proposals> {
    if now.is_exact {
        return Ok(Proposals::default());
    }
    job.enter("proposals");
    let mut ratings = Ratings::new(setting, job);
    let unchanged = ratings.rate(vec![Changes::new()])?.remove(0);
    // Where a quick search falls so far short of the real one, its ratings say nothing.
    if now
        .least_loss
        .or(now.is_sampled.then(|| 1.0 - now.score.flawless_share()))
        .is_some_and(|loss| unchanged.loss > loss + BLUR)
    {
        return Ok(Proposals { found: Vec::new(), is_cut_short: true });
    }
    let (adds, answers) = (candidates::adds(setting, job), candidates::answers(setting, now, job));
    let guesses = ratings.rate(vocabulary::guesses(setting, job)?)?;
    let rows = guesses.into_iter().next().filter(|rows| rows.gains_on(&unchanged));
    let rows = rows.map(|rows| ratings.pruned(rows, |change| !change.is_send())).transpose()?;
    // Without a counterpart nothing is delivered, so such rows go under all else.
    let base = rows.as_ref().filter(|rows| rows.changes.iter().any(Change::is_send));
    let base = base.unwrap_or(&unchanged);

    let mut found = with_adds(&mut ratings, base, rows.as_ref(), &adds)?;
    if found.iter().all(|it| it.loss > 0.0) {
        found.extend(ratings.rate(Vec::from_iter(candidates::spellings(setting, now)))?);
    }
    let delivering = front(found, |it| it.gains_on(&unchanged));

    let mut found = ratings.grown(base, &answers, 2)?;
    found.extend(ratings.grown(base, &[adds, answers.clone()].concat(), ROUNDS)?);
    for start in delivering.iter().take(2) {
        found.extend(ratings.grown(start, &answers, 1)?);
    }
    // A forged message, such as a good key after a bad one, may do more harm than a dropped one.
    let is_harmless = |it: &Rated| !change::adds_counterpart(setting, &it.changes);
    let dropping = front(found, |it| {
        let beats = |rival: &Rated| {
            if is_harmless(rival) { it.gains_on(rival) } else { !rival.gains_on(it) }
        };
        it.changes.iter().any(Change::is_answer)
            && delivering.iter().filter(|rival| rival.size() <= it.size()).all(beats)
    });

    let mut chosen = chain(delivering, dropping).collect_vec();
    chosen.sort_by_key(|it| !is_harmless(it));
    if ratings.is_cut_short && chosen.len() > MEASURED_IF_LARGE {
        chosen.drain(MEASURED_IF_LARGE - 1..chosen.len() - 1);
    }
    job.enter("measuring proposals");
    let measured = chosen.par_iter().map(|it| measure(setting, now, &it.changes, &job.part()));
    let found: Vec<_> = measured.collect::<Result<_>>()?;
    Ok(Proposals {
        found: found.into_iter().flatten().collect(),
        is_cut_short: ratings.is_cut_short,
    })
}

/// Sets of changes that still deliver every message.
fn with_adds(
    ratings: &mut Ratings,
    base: &Rated,
    rows: Option<&Rated>,
    adds: &[Change],
) -> Result<Vec<Rated>> {
    let mut found = Vec::from_iter(rows.cloned());
    found.extend(ratings.grown(base, adds, ROUNDS)?);
    // A handshake of several inputs gains nothing until it is whole.
    let with_all = chain(rows, [base]).map(|it| chain(&it.changes, adds).copied().collect());
    for all in ratings.rate(with_all.collect())? {
        if chain(&found, [base]).all(|it| all.gains_on(it)) {
            let needed = ratings.pruned(all, Change::is_permission)?;
            found.extend(Some(needed).filter(|it| it.size() <= ROUNDS || it.loss == 0.0));
        }
    }
    Ok(found)
}

/// The best of each size, as long as it gains on the smaller ones. On a tie, the one that drops least.
fn front(mut found: Vec<Rated>, is_worthwhile: impl Fn(&Rated) -> bool) -> Vec<Rated> {
    let answers = |it: &Rated| it.changes.iter().filter(|change| change.is_answer()).count();
    found.sort_by_key(|it| (it.size(), it.order(), answers(it)));
    let mut front = Vec::<Rated>::new();
    for next in found.into_iter().filter(is_worthwhile) {
        if front.last().is_none_or(|last| next.is_worth_more_than(last)) {
            front.push(next);
        }
    }
    if front.len() > SHOWN {
        front.drain(SHOWN - 1..front.len() - 1);
    }
    front
}

/// `None` if the gain is not borne out, or is won by never talking to the Adaptee.
fn measure(
    setting: &Setting,
    now: &Synthesis,
    changes: &Changes,
    job: &Job,
) -> Result<Option<Proposal>> {
    let thrift = job.tuning.adapter.proposal_thrift;
    let changed = change::applied(setting, changes);
    let then = Synthesis::of(&changed, thrift, job)?;
    let sessions = then.score.flawless_share();
    let gain = sessions - now.score.flawless_share();
    let least = if now.is_sampled || then.is_sampled { LEAST_SAMPLED_GAIN } else { LEAST_GAIN };
    if (gain < least && !then.is_exact) || then.score.delivered.not_any() {
        return Ok(None);
    }
    let is_partial = then.partial_states.is_some() || then.is_wire_rule_partial || then.is_sampled;
    let mut proposal = Proposal {
        sessions,
        gain,
        is_exact: then.is_exact,
        is_estimate: is_partial && !then.is_exact,
        ..Proposal::default()
    };
    let (target, adaptee) = (&setting.target, &setting.adaptee);
    for &change in changes {
        match change {
            Change::Add(input) => {
                proposal.may_add.push(adaptee.inputs[input].clone());
                let own = changed.counterparts.iter().positions(|&it| it == Some(input));
                proposal.unasked.extend(own.map(|own| target.inputs[own].clone()));
            }
            Change::Answer(output) => {
                proposal.may_answer.push(change::narrowest_answer(setting, &then.uses, output));
            }
            Change::Send([own, other]) => {
                proposal
                    .send_rows
                    .push((target.inputs[own].clone(), adaptee.inputs[other].clone()));
            }
            Change::Same([own, other]) => {
                proposal
                    .same_rows
                    .push((target.outputs[own].clone(), adaptee.outputs[other].clone()));
            }
        }
    }
    let inputs = |it: &Synthesis| it.uses.answered.iter().map(|it| it[0]).dedup().collect_vec();
    let (before, after) = (inputs(now), inputs(&then));
    let new = after.into_iter().filter(|input| before.binary_search(input).is_err());
    proposal.undelivered = new.map(|input| target.inputs[input].clone()).collect();
    Ok(Some(proposal))
}
