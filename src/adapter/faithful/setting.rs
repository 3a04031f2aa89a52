//! The two machines and the terms, with each name looked up.

use super::terms::FaithfulTerms;
use crate::adapter::chances::Chances;
use crate::adapter::matching::{InputBits, Matching, start_difference};
use crate::adapter::pairing;
use crate::adapter::recording::Recording;
use crate::adapter::transducer::{Tables, Transducer, edges_on};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::Edge;
use itertools::Itertools;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Without a recording, the chance that a session goes on after a step.
pub(super) const GOING_ON: f64 = 0.9;

#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub target: Arc<Tables>,
    pub adaptee: Arc<Tables>,
    pub chances: Arc<Chances>,
    pub recording: Option<Arc<Recording>>,
    /// For each input of the Target, the Adaptee's input that delivers it.
    pub counterparts: Vec<Option<usize>>,
    pub matching: Matching,
    pub may_add: BTreeSet<usize>,
    /// Outputs of the Target, each for one input or for all.
    pub may_answer: BTreeSet<(Option<usize>, usize)>,
    pub burst: usize,
}

impl Setting {
    pub fn new(
        machines: [&Transducer; 2],
        terms: &FaithfulTerms,
        warnings: &mut Vec<Diagnostic>,
        job: &Job,
    ) -> Result<Setting> {
        let longest = job.tuning.adapter.max_faithful_burst;
        if !(1..=longest).contains(&terms.burst) {
            let message = format!("a faithful adapter's bursts have from 1 to {longest} inputs");
            return Err(Diagnostic::new(message).into());
        }
        let target = by_messages(machines[0], false, job)?;
        let adaptee = by_messages(machines[1], true, job)?;
        let tables = [&*target, &*adaptee];
        let mut matching = Matching::new(tables, terms.same.as_ref(), warnings, job)?;
        for row in &terms.same_rows {
            matching.add(pairing::row(row, [&target.outputs, &adaptee.outputs], "output")?);
        }
        warnings.extend(start_difference(tables, &matching));
        let recording = terms.traffic.as_ref().map(|log| Recording::read(&target, log));
        let recording = recording.transpose()?.map(Arc::new);
        let chances = Arc::new(match &recording {
            Some(recording) => Chances::recorded(&target, recording),
            None => Chances::uniform(&target, GOING_ON),
        });
        Ok(Setting {
            counterparts: counterparts(tables, terms, warnings)?,
            may_add: terms.may_add.iter().map(|name| added_input(tables, name)).try_collect()?,
            may_answer: terms.may_answer.iter().map(|it| own_answer(&target, it)).try_collect()?,
            burst: terms.burst,
            target,
            adaptee,
            chances,
            recording,
            matching,
        })
    }

    /// The inputs that the Target accepts in a state, each as its transitions and its chance.
    pub fn requests(&self, state: usize) -> impl Iterator<Item = (&[Edge], f64)> {
        let mut place = 0;
        self.target.machine.rows[state].chunk_by(|a, b| a.input == b.input).map(move |wanted| {
            place += wanted.len();
            (wanted, self.chances.rows[state][place - wanted.len()])
        })
    }

    pub fn wanted(&self, state: usize, input: usize) -> &[Edge] {
        edges_on(&self.target.machine, state, input)
    }

    pub fn replies(&self, state: usize, input: usize) -> &[Edge] {
        edges_on(&self.adaptee.machine, state, input)
    }

    /// The Adaptee's transitions on the counterpart of an input of the Target.
    pub fn deliveries(&self, state: usize, input: usize) -> &[Edge] {
        self.counterparts[input].map_or(&[], |counterpart| self.replies(state, counterpart))
    }

    /// Those of the Target's transitions whose output a reply stands for.
    pub fn matches<'a>(
        &'a self,
        wanted: &'a [Edge],
        reply: usize,
    ) -> impl Iterator<Item = &'a Edge> + Clone {
        wanted.iter().filter(move |edge| self.matching.holds(edge.output, reply))
    }

    pub fn may_answer(&self, wanted: &Edge) -> bool {
        [None, Some(wanted.input)].iter().any(|&it| self.may_answer.contains(&(it, wanted.output)))
    }

    pub fn has_permissions(&self) -> bool {
        !(self.may_add.is_empty() && self.may_answer.is_empty())
    }

    pub fn is_deterministic(&self) -> bool {
        let mut rows = [&self.target, &self.adaptee].into_iter().flat_map(|it| &it.machine.rows);
        rows.all(|row| row.windows(2).all(|pair| pair[0].input != pair[1].input))
    }
}

/// A machine whose labels are single messages. An open output bit of the Adaptee is a choice of
/// replies.
fn by_messages(machine: &Transducer, is_adaptee: bool, job: &Job) -> Result<Arc<Tables>> {
    let tables = &machine.0;
    if tables.signals.is_none() {
        return Ok(tables.clone());
    }
    let members = |label: &str| -> f64 {
        label.split('|').map(|cube| 2f64.powi(cube.matches('-').count() as i32)).sum()
    };
    let transitions = tables.machine.edges().map(|(_, edge)| {
        let replies = if is_adaptee { members(&tables.outputs[edge.output]) } else { 1.0 };
        members(&tables.inputs[edge.input]) * replies
    });
    let most = job.tuning.adapter.max_message_transitions;
    if transitions.sum::<f64>() > most as f64 {
        return Err(Error::Limit(format!(
            "a faithful adapter takes each string of bits as a message, and then {} has more than \
            {most} transitions",
            tables.file
        )));
    }
    let listed = tables.listed();
    Ok(Arc::new(if is_adaptee { listed.with_listed_outputs() } else { listed }))
}

fn counterparts(
    machines @ [target, adaptee]: [&Tables; 2],
    terms: &FaithfulTerms,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Option<usize>>> {
    let (names, mut listed) = ([&target.inputs, &adaptee.inputs], vec![None; target.inputs.len()]);
    let mut pair = |[input, counterpart]: [usize; 2]| {
        let first = *listed[input].get_or_insert(counterpart);
        (first != counterpart).then(|| {
            let [input, first, second] =
                [&names[0][input], &names[1][first], &names[1][counterpart]].map(|it| excerpt(it));
            format!("the input `{input}` has two counterparts, `{first}` and `{second}`")
        })
    };
    if let Some(source) = &terms.send {
        for row in pairing::rows(source, names, "input", warnings)? {
            pair(row.numbers).map_or(Ok(()), |clash| Err(source.error_at(row.place, clash)))?;
        }
    }
    for row in &terms.send_rows {
        let numbers = pairing::row(row, names, "input")?;
        pair(numbers).map_or(Ok(()), |clash| Err(Diagnostic::new(clash)))?;
    }
    let namesakes = InputBits::of(machines).namesakes(machines);
    Ok(listed.into_iter().zip(namesakes).map(|(listed, namesake)| listed.or(namesake)).collect())
}

fn added_input([target, adaptee]: [&Tables; 2], name: &str) -> Result<usize> {
    adaptee.inputs.get_index_of(name).ok_or_else(|| {
        let whose = if target.inputs.contains(name) { ", only the Target has" } else { "" };
        let message = format!("the Adaptee has no input `{}` to add{whose}", excerpt(name));
        Diagnostic::new(message).or_help(did_you_mean(name, &adaptee.inputs)).into()
    })
}

/// What `OUTPUT` or `INPUT/OUTPUT` allows. Labels may hold slashes, so each one is tried.
pub(super) fn own_answer(target: &Tables, text: &str) -> Result<(Option<usize>, usize)> {
    let given = || target.machine.edges().map(|(_, edge)| (edge.input, edge.output));
    let numbers = |input: &str, output: &str| {
        let pair = (target.inputs.get_index_of(input)?, target.outputs.get_index_of(output)?);
        given().contains(&pair).then_some((Some(pair.0), pair.1))
    };
    let at = |cut: usize| numbers(text[..cut].trim(), text[cut + 1..].trim());
    let spaced = text.match_indices(" / ").filter_map(|(cut, _)| at(cut + 1)).collect_vec();
    let mut readings = Vec::from_iter(target.outputs.get_index_of(text).map(|it| (None, it)));
    match spaced.is_empty() {
        true => readings.extend(text.match_indices('/').filter_map(|(cut, _)| at(cut))),
        false => readings.extend(spaced),
    }
    let shown = excerpt(text);
    let error = match readings[..] {
        [only] => return Ok(only),
        // Spaces around the slash ask for the other reading.
        [whole @ (None, _), ..] if !text.contains(" / ") => return Ok(whole),
        [] => {
            let pairs = given().unique().filter(|_| text.contains('/'));
            let pairs = pairs.map(|(i, o)| format!("{}/{}", target.inputs[i], target.outputs[o]));
            Diagnostic::new(format!("the Target never answers `{shown}`"))
                .or_help(did_you_mean(text, target.outputs.iter().cloned().chain(pairs)))
        }
        _ => Diagnostic::new(format!("`{shown}` can be read as more than one answer"))
            .with_help("put spaces around the slash that ends the input, and around no other"),
    };
    Err(error.into())
}
