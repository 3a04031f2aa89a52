//! What an engineer needs to know before shipping a faithful adapter.

use super::check::{Dialogue, Score};
use super::search;
use super::setting::Setting;
use super::synthesis::{self, Synthesis};
use crate::adapter::report::{Mismatch, heaviest_first, mismatches};
use crate::adapter::run::{BETWEEN_INPUTS, RunStep};
use crate::error::Result;
use crate::job::Job;
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// How a faithful adapter does, measured on its composition with both machines.
///
/// A *session* has at least one step. Each input is drawn uniformly from those that the Target
/// accepts, and each reply from those that the Adaptee can give. After each step, the session ends
/// with a chance of 0.1. With recorded traffic, the sessions are the recorded runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FaithfulReport {
    /// The chance of a session without one wrong answer.
    pub sessions: f64,
    /// The most that any adapter with these terms reaches, even one that spoils a run which the wire
    /// gets right. `None` if the states do not fit.
    pub best_sessions: Option<f64>,
    /// What the wire reaches: the adapter without permissions.
    pub wire_sessions: f64,
    /// Whether a composition was too large to list, so that the figures come from random sessions.
    pub is_sampled: bool,
    /// The number of recorded sessions, if the figures are for those.
    pub recorded_sessions: Option<usize>,
    /// If not all pairs of states fit, how many were searched. In the others it is the wire.
    pub partial_pairs: Option<usize>,
    /// Whether not all the ways to keep the wire's runs were searched, so that it may stay closer to
    /// the wire than it must.
    pub is_wire_rule_partial: bool,
    /// The most inputs that it sends in one step.
    pub longest_burst: usize,
    /// All that it ever adds and swallows, the most frequent first.
    pub added: Vec<AddedInput>,
    /// All that it ever answers by itself, the most frequent first.
    pub answered: Vec<OwnAnswer>,
    /// The Target's inputs that have no counterpart, and so are never delivered.
    pub undeliverable: Vec<String>,
    /// A shortest run that ends in a mismatch. It is empty if none was found.
    pub first_difference: Vec<RunStep>,
    /// The Target's transitions that spoil the most sessions, the worst first.
    pub mismatches: Vec<Mismatch>,
}

/// An input that the adapter sends of its own accord.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddedInput {
    /// The Adaptee's input.
    pub input: String,
    /// The reply, which the adapter keeps to itself.
    pub reply: String,
    /// How often, counted up to each session's first wrong answer.
    pub per_100_steps: f64,
}

/// An answer that the adapter gives without sending anything.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OwnAnswer {
    /// The Target's input, which is not delivered.
    pub input: String,
    /// The answer.
    pub output: String,
    /// How often, counted up to each session's first wrong answer.
    pub per_100_steps: f64,
}

impl FaithfulReport {
    pub(super) fn of(setting: &Setting, synthesis: &Synthesis, job: &Job) -> Result<Self> {
        let (Setting { target, adaptee, .. }, Synthesis { score, uses, .. }) = (setting, synthesis);
        let sessions = score.flawless_share();
        let best = match &setting.recording {
            _ if synthesis.is_exact => Some(1.0),
            Some(_) if sessions == 1.0 => Some(1.0),
            Some(recording) => {
                search::best_replay(setting, recording, synthesis::budget(4, job), job)?
            }
            None => synthesis.least_loss.map(|loss| 1.0 - loss),
        };
        // The search and the check sum in different orders, and a sample may be lucky.
        let best = best.map(|best| if best < sessions + 1e-7 { sessions } else { best });
        let added = frequencies(&uses.added, &score.added, score).map(|([input, reply], often)| {
            let (input, reply) = (adaptee.inputs[input].clone(), adaptee.outputs[reply].clone());
            AddedInput { input, reply, per_100_steps: often }
        });
        let answered = frequencies(&uses.answered, &score.answered, score);
        let answered = answered.map(|([input, output], per_100_steps)| {
            let (input, output) = (target.inputs[input].clone(), target.outputs[output].clone());
            OwnAnswer { input, output, per_100_steps }
        });
        let missed = score.missed.iter().filter(|(_, weight)| **weight > 0.0);
        let missed = missed.map(|(&([state, input], reply), &weight)| {
            let place = target.machine.rows[state].partition_point(|edge| edge.input < input);
            ((state, place, reply), weight)
        });
        let mismatches = mismatches([target, adaptee], missed.collect(), score.lost_sessions());
        let undeliverable = setting.counterparts.iter().positions(Option::is_none);
        let wrong_run = synthesis.wrong_run.iter();
        Ok(FaithfulReport {
            sessions,
            best_sessions: best,
            wire_sessions: synthesis.wire_score.flawless_share(),
            is_sampled: synthesis.is_sampled,
            recorded_sessions: setting.recording.as_ref().map(|recording| recording.runs()),
            partial_pairs: synthesis.partial_states.filter(|_| !synthesis.is_exact),
            is_wire_rule_partial: synthesis.is_wire_rule_partial,
            longest_burst: uses.longest_burst,
            added: added.collect(),
            answered: answered.collect(),
            undeliverable: undeliverable.map(|input| target.inputs[input].clone()).collect(),
            first_difference: wrong_run.map(|(at, step)| run_step(setting, *at, step)).collect(),
            mismatches: mismatches.take(job.tuning.adapter.max_listed).collect(),
        })
    }
}

fn frequencies(
    all: &BTreeSet<[usize; 2]>,
    counts: &BTreeMap<[usize; 2], f64>,
    score: &Score,
) -> impl Iterator<Item = ([usize; 2], f64)> {
    let often = |key| counts.get(key).map_or(0.0, |count| 100.0 * count / score.steps);
    heaviest_first(all.iter().map(|key| (*key, often(key))).collect())
}

/// A step from a state of the Target on an input, in the machines' labels.
pub(super) fn run_step(setting: &Setting, [state, input]: [usize; 2], step: &Dialogue) -> RunStep {
    let (target, adaptee) = (&setting.target, &setting.adaptee);
    let labels = |&[sent, reply]: &[usize; 2]| {
        (adaptee.inputs[sent].clone(), adaptee.outputs[reply].clone())
    };
    let burst = step.burst.iter().map(labels).collect_vec();
    let inputs = burst.iter().map(|(sent, _)| sent).join(BETWEEN_INPUTS);
    let output = step.answer.unwrap_or(setting.wanted(state, input)[0].output);
    RunStep {
        target_input: target.inputs[input].clone(),
        target_output: target.outputs[output].clone(),
        adaptee: step.reply.map(|reply| (inputs, adaptee.outputs[reply].clone())),
        burst,
        agrees: step.answer.is_some(),
    }
}
