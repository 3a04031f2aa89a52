//! What an engineer needs to know before shipping an adapter.

use super::boards::Boards;
use super::composition::{Composition, Position, Step};
use super::run::RunStep;
use super::transducer::Tables;
use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Mealy;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

/// How well an adapter imitates the Target, measured on its composition with both machines.
///
/// *Agreement* is the expected share of the first 100 steps in which the Adaptee's answer matches
/// the Target's output. Steps after the end of a run do not count. With recorded traffic, it is
/// that share of the recorded steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdapterReport {
    /// From 0 to 1.
    pub agreement: f64,
    /// The same for steps 101 to 200, if runs are so long.
    pub later_agreement: Option<f64>,
    /// Whether the composition was too large to list, so that the figures come from random runs.
    pub is_sampled: bool,
    /// What to compare the agreement with.
    pub baselines: Baselines,
    /// How the adapter was found.
    pub search: AdapterSearch,
    /// A shortest run whose last outputs differ. It is empty if none was found.
    pub first_difference: Vec<RunStep>,
    /// A shortest run whose last step does not deliver the Target's input, though the Adaptee has an
    /// input of that name. It is empty if none was found.
    pub first_dropped: Vec<RunStep>,
    /// The Target's transitions that cause the most mismatches, the worst first.
    pub mismatches: Vec<Mismatch>,
    /// Each output that a burst swallows, with how often per 100 steps, the most frequent first.
    pub swallowed: Vec<(String, f64)>,
}

/// The agreements that an adapter is measured against.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Baselines {
    /// That of the best adapter, whether or not it keeps the equivalence. `None` if the pairs of
    /// states do not fit, or the Adaptee must get stuck.
    pub best: Option<f64>,
    /// That of passing each input on unchanged. `None` if the Adaptee may refuse one.
    pub wire: Option<f64>,
    /// Whether the wire's comes from random runs.
    pub is_wire_sampled: bool,
}

/// What an adapter does besides choosing the best reply, and what its search left out.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct AdapterSearch {
    /// If not all pairs of states fit, how many of those that good play reaches were searched.
    pub partial_pairs: Option<usize>,
    /// Whether the adapter only keeps the equivalence, because imitating took too many states.
    pub only_keeps_equivalence: bool,
    /// After this many steps that leave a demand unmet, the adapter goes round the outputs that
    /// the equivalence asks for.
    pub patience: Option<usize>,
    /// If the adapter counts its first 100 steps, the agreement of the best one found that does
    /// not, in those steps and in the next 100.
    pub steady: Option<[f64; 2]>,
}

/// A transition of the Target that the Adaptee often fails to match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// The state that it leaves.
    pub state: String,
    /// Its input.
    pub input: String,
    /// Its output.
    pub output: String,
    /// What the Adaptee most often gives instead.
    pub answer: String,
    /// Whether it most often refuses the input's counterpart instead, so that `answer` is empty.
    pub is_refused: bool,
    /// Its part of all mismatches, from 0 to 1.
    pub share: f64,
}

/// An output of the Target that nothing of the Adaptee's matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MissingOutput {
    /// The Target's label.
    pub output: String,
    /// The Adaptee's labels that are most like it. Only the first outputs of a long list have any.
    pub nearest: Vec<String>,
}

pub(super) type Weights<Key> = IndexMap<Key, f64, FxBuildHasher>;

pub(super) fn heaviest_first<Key>(weights: Weights<Key>) -> impl Iterator<Item = (Key, f64)> {
    weights.sorted_by(|_, a, _, b| b.total_cmp(a))
}

impl AdapterReport {
    pub(super) fn of(
        boards: &Boards,
        composition: &Composition,
        mut baselines: Baselines,
        search: AdapterSearch,
        job: &Job,
    ) -> Result<Self> {
        let tuning = &job.tuning.adapter;
        let (mut missed, mut bursts) = (Weights::default(), Weights::default());
        let [first, later] = composition.scores(tuning.samples, job, |from, step, weight| {
            if !step.agrees && weight > 0.0 {
                let key = (from.target as usize, step.place as usize, Some(step.answer as usize));
                *missed.entry(key).or_default() += weight;
            }
            if !boards.bursts.is_single(step.reply as usize) {
                *bursts.entry((from.adaptee, step.reply)).or_default() += weight;
            }
        })?;
        let agreement = first.agreement();
        // The two are summed in different orders.
        let is_rounding = |best: f64| (best - agreement).abs() < 1e-9;
        baselines.best =
            baselines.best.map(|best| if is_rounding(best) { agreement } else { best });
        let step = |(from, step)| {
            let wanted = composition.wanted(from, &step);
            RunStep::new(boards, wanted, Some((from.adaptee as usize, step.reply as usize)))
        };
        let run_to = |is_end: &dyn Fn(Position, &Step) -> bool| {
            composition.shortest_run(is_end).into_iter().map(step).collect()
        };
        let drops = |from: Position, step: &Step| {
            let input = composition.wanted(from, step).input;
            boards.drops(input, from.adaptee as usize, step.reply as usize)
        };
        Ok(AdapterReport {
            agreement,
            later_agreement: (later.steps > 0.0).then(|| later.agreement()),
            is_sampled: composition.is_sampled(),
            baselines,
            search,
            first_difference: run_to(&|_, step| !step.agrees),
            first_dropped: run_to(&drops),
            mismatches: mismatches(
                [&boards.target.tables, &boards.adaptee.tables],
                missed,
                first.mismatches,
            )
            .take(tuning.max_listed)
            .collect(),
            swallowed: swallowed(boards, bursts, first.steps),
        })
    }
}

/// `missed` is by the Target's state, the place of its transition, and the answer.
pub(super) fn mismatches(
    [target, adaptee]: [&Tables; 2],
    missed: Weights<(usize, usize, Option<usize>)>,
    total: f64,
) -> impl Iterator<Item = Mismatch> {
    let mut transitions = IndexMap::<_, _, FxBuildHasher>::default();
    for ((state, place, answer), weight) in heaviest_first(missed) {
        transitions.entry((state, place)).or_insert((answer, 0.0)).1 += weight;
    }
    let worst_first = transitions.sorted_by(|_, a, _, b| f64::total_cmp(&b.1, &a.1));
    worst_first.map(move |((state, place), (answer, weight))| {
        let edge = target.machine.rows[state][place];
        Mismatch {
            state: target.state_name(state).to_owned(),
            input: target.inputs[edge.input].clone(),
            output: target.outputs[edge.output].clone(),
            answer: answer.map_or(String::new(), |answer| adaptee.outputs[answer].clone()),
            is_refused: answer.is_none(),
            share: weight / total,
        }
    })
}

/// `bursts` is by the Adaptee's state and the reply.
fn swallowed(boards: &Boards, bursts: Weights<(u32, u32)>, steps: f64) -> Vec<(String, f64)> {
    let mut outputs = Weights::default();
    for ((state, reply), weight) in bursts {
        let edges = boards.perform(state as usize, reply as usize).unwrap_or_default();
        for edge in edges.iter().dropping_back(1) {
            *outputs.entry(edge.output).or_default() += 100.0 * weight / steps;
        }
    }
    let labels = &boards.adaptee.tables.outputs;
    heaviest_first(outputs).map(|(output, often)| (labels[output].clone(), often)).collect()
}

pub(super) fn missing_outputs(boards: &Boards, job: &Job) -> Vec<MissingOutput> {
    let (target, adaptee) = (&boards.target.tables, &boards.adaptee.tables);
    let [wanted, given] = [target, adaptee].map(|tables| outputs_given(&tables.machine));
    let is_missing = |&&output: &&usize| {
        boards.matching.answers(output).iter().all(|answer| given.binary_search(answer).is_err())
    };
    let missing = |(number, &output): (usize, &usize)| {
        let output = target.outputs[output].clone();
        let labels = given.iter().filter(|_| number < job.tuning.adapter.max_listed);
        let nearest = nearest(&output, labels.map(|&given| &adaptee.outputs[given]));
        MissingOutput { output, nearest }
    };
    wanted.iter().filter(is_missing).enumerate().map(missing).collect()
}

/// Those of the states that runs reach, in ascending order.
fn outputs_given(machine: &Mealy) -> Vec<usize> {
    let (mut is_reached, mut pending) = (vec![false; machine.rows.len()], vec![0]);
    let mut outputs = Vec::new();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state], true) {
            outputs.extend(machine.rows[state].iter().map(|edge| edge.output));
            pending.extend(machine.rows[state].iter().map(|edge| edge.target));
        }
    }
    outputs.into_iter().sorted_unstable().dedup().collect()
}

/// From 0 to 2. Edits suit short labels, and shared pairs of letters suit long ones.
pub(super) fn likeness(label: &str, other: &str) -> f64 {
    let [label, other] = [label, other].map(|text| excerpt(text).to_lowercase());
    strsim::normalized_levenshtein(&label, &other) + strsim::sorensen_dice(&label, &other)
}

/// The likest label, and the next if it comes close.
fn nearest<'a>(label: &str, others: impl Iterator<Item = &'a String>) -> Vec<String> {
    let ranked = heaviest_first(others.map(|other| (other, likeness(label, other))).collect());
    let ranked = ranked.take(2).collect_vec();
    let close = ranked.iter().filter(|(_, likeness)| *likeness >= 0.9 * ranked[0].1);
    close.map(|(other, _)| (*other).clone()).collect()
}
