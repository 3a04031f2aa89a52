//! Which labels of the Adaptee count as which labels of the Target.

use super::transducer::{Names, Signals, Tables};
use super::{cube, pairing};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::input::Source;
use crate::job::Job;
use itertools::Itertools;
use smallvec::SmallVec;
use std::borrow::Cow;

/// For each output of the Target, the Adaptee's that match it, in ascending order.
#[derive(Clone, Debug)]
pub(super) struct Matching(Vec<SmallVec<[usize; 2]>>);

impl Matching {
    pub fn new(
        [target, adaptee]: [&Tables; 2],
        same: Option<&Source>,
        warnings: &mut Vec<Diagnostic>,
        job: &Job,
    ) -> Result<Matching> {
        let (labels, listed) = match target.signals.as_ref().zip(adaptee.signals.as_ref()) {
            Some((wanted, given)) => {
                let partners = partners([wanted, given], same, warnings)?;
                let reorder = |output: &String| {
                    output.split('|').map(|bits| cube::select(bits, &partners)).unique().join("|")
                };
                (adaptee.outputs.iter().map(reorder).collect_vec(), Vec::new())
            }
            None => {
                let names = [&target.outputs, &adaptee.outputs];
                let rows = same.map(|same| pairing::rows(same, names, "output", warnings));
                (adaptee.outputs.iter().cloned().collect(), rows.transpose()?.unwrap_or_default())
            }
        };
        let givers = labels.iter().map(String::as_str).zip(0..).into_group_map();
        let mut answers = vec![SmallVec::new(); target.outputs.len()];
        listed.iter().for_each(|row| answers[row.numbers[0]].push(row.numbers[1]));
        let mut count = 0;
        for (wanted, answers) in target.outputs.iter().zip(&mut answers) {
            if target.signals.is_some() && wanted.contains(['-', '|']) {
                job.check()?;
                let cover = wanted.split('|').collect_vec();
                let fits =
                    |label: &str| label.split('|').all(|bits| cube::is_covered(bits, &cover));
                answers.extend(labels.iter().positions(|label| fits(label)));
            } else {
                answers.extend(givers.get(wanted.as_str()).into_iter().flatten().copied());
            }
            answers.sort_unstable();
            count += answers.len();
            if count > job.tuning.adapter.max_replies {
                return Err(Error::Limit("too many pairs of outputs match each other".into()));
            }
        }
        Ok(Matching(answers))
    }

    pub fn add(&mut self, [wanted, given]: [usize; 2]) {
        if let Err(place) = self.0[wanted].binary_search(&given) {
            self.0[wanted].insert(place, given);
        }
    }

    pub fn answers(&self, wanted: usize) -> &[usize] {
        &self.0[wanted]
    }

    pub fn holds(&self, wanted: usize, given: usize) -> bool {
        self.0[wanted].binary_search(&given).is_ok()
    }
}

/// For each output signal of the Target, the Adaptee's that it is compared with: the one that the
/// table gives, else its namesake, else the next that is left over.
fn partners(
    signals: [&Signals; 2],
    same: Option<&Source>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Option<usize>>> {
    let [wanted, given] = signals.map(|signals| Names::from_iter(signals.outputs.iter().cloned()));
    let mut partners = vec![None; wanted.len()];
    if let Some(source) = same {
        for row in pairing::rows(source, [&wanted, &given], "output signal", warnings)? {
            let [own, other] = row.numbers;
            if *partners[own].get_or_insert(other) != other {
                let message = format!("the signal `{}` has two partners", excerpt(&wanted[own]));
                return Err(source.error_at(row.place, message).into());
            }
        }
    }
    let are_named = signals.iter().all(|signals| signals.has_output_names);
    for (partner, name) in partners.iter_mut().zip(&wanted).filter(|_| are_named) {
        *partner = partner.or(given.get_index_of(name));
    }
    let single = partners.iter().positions(Option::is_none).collect_vec();
    let spare = (0..given.len()).filter(|&other| !partners.contains(&Some(other))).collect_vec();
    let list = |names: &Names, numbers: &[usize]| {
        excerpt(&numbers.iter().map(|&number| format!("`{}`", names[number])).join(", "))
    };
    let doubt = if single.len() == spare.len() {
        single.iter().zip(&spare).for_each(|(&own, &other)| partners[own] = Some(other));
        let [own, other] = [list(&wanted, &single), list(&given, &spare)];
        (are_named && !single.is_empty()).then(|| {
            format!("for want of equal names, the Target's {own} and the Adaptee's {other} are paired by position")
        })
    } else if single.is_empty() {
        let other = list(&given, &spare);
        same.is_none().then(|| format!("the Target has no signal {other}, so it is not compared"))
    } else {
        let own = list(&wanted, &single);
        Some(format!("no signal of the Adaptee stands for the Target's {own}, so it never matches"))
    };
    let help = "pair the output signals with `--same`";
    warnings.extend(doubt.map(|message| Diagnostic::new(message).with_help(help)));
    Ok(partners)
}

pub(super) fn start_difference(
    [target, adaptee]: [&Tables; 2],
    matching: &Matching,
) -> Option<Diagnostic> {
    let (wanted, given) = target.start_output.zip(adaptee.start_output)?;
    (!matching.holds(wanted, given)).then(|| {
        let [wanted, given] =
            [&target.outputs[wanted], &adaptee.outputs[given]].map(|o| excerpt(o));
        Diagnostic::new(format!(
            "the start outputs differ: the Target's is `{wanted}`, and the Adaptee's `{given}`"
        ))
        .with_help("they come before the first input, so no adapter can mend that")
    })
}

/// If both machines have the same input signals in another order, the Target's bit for each of the
/// Adaptee's.
#[derive(Debug)]
pub(super) struct InputBits(Option<Vec<Option<usize>>>);

impl InputBits {
    pub fn of(machines: [&Tables; 2]) -> InputBits {
        let [own, other] =
            machines.map(|tables| tables.signals.as_ref().map(|signals| &signals.inputs));
        InputBits(own.zip(other).filter(|(own, other)| own != other).and_then(|(own, other)| {
            let bits = other.iter().map(|name| own.iter().position(|it| it == name)).collect_vec();
            (own.len() == other.len() && !bits.contains(&None)).then_some(bits)
        }))
    }

    /// An input of the Target, as the Adaptee spells it.
    pub fn passed<'a>(&self, label: &'a str) -> Cow<'a, str> {
        self.0.as_ref().map_or(label.into(), |bits| cube::select(label, bits).into())
    }

    pub fn passed_back(&self, label: String) -> String {
        let Some(bits) = &self.0 else { return label };
        bits.iter().zip(label.chars()).sorted().map(|(_, bit)| bit).collect()
    }

    /// For each input of the Target, the Adaptee's input of that name.
    pub fn namesakes(&self, [target, adaptee]: [&Tables; 2]) -> Vec<Option<usize>> {
        let namesake = |label: &String| adaptee.inputs.get_index_of(&*self.passed(label));
        target.inputs.iter().map(namesake).collect()
    }
}
