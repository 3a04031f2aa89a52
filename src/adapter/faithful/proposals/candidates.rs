//! The terms that are worth a try, the likeliest first.

use super::change::{Change, Changes};
use crate::adapter::faithful::setting::Setting;
use crate::adapter::faithful::synthesis::Synthesis;
use crate::job::Job;
use itertools::Itertools;
use std::collections::BTreeMap;

/// Inputs that deliver nothing of the Target's come first, since adding those does the least harm.
pub(super) fn adds(setting: &Setting, job: &Job) -> Vec<Change> {
    let inputs = (0..setting.adaptee.inputs.len()).filter(|input| !setting.may_add.contains(input));
    let mut is_counterpart = vec![false; setting.adaptee.inputs.len()];
    setting.counterparts.iter().flatten().for_each(|&input| is_counterpart[input] = true);
    let inputs = inputs.sorted_by_key(|&input| is_counterpart[input]).filter(|_| setting.burst > 1);
    inputs.take(job.tuning.adapter.candidates).map(Change::Add).collect()
}

/// The outputs that are missed most come first.
pub(super) fn answers(setting: &Setting, now: &Synthesis, job: &Job) -> Vec<Change> {
    let mut missed = vec![0.0; setting.target.outputs.len()];
    for (&([state, input], _), weight) in &now.score.missed {
        setting.wanted(state, input).iter().for_each(|edge| missed[edge.output] += weight);
    }
    let outputs = (0..missed.len()).filter(|&output| !setting.may_answer.contains(&(None, output)));
    let outputs = outputs.sorted_by(|&a, &b| f64::total_cmp(&missed[b], &missed[a]));
    outputs.take(job.tuning.adapter.candidates).map(Change::Answer).collect()
}

/// For each output of the Target and of the Adaptee, whether it matches none of the other's.
pub(super) fn unmatched_outputs(setting: &Setting) -> [Vec<bool>; 2] {
    let replies = |output| setting.matching.answers(output);
    let wanted = 0..setting.target.outputs.len();
    let mut given = vec![true; setting.adaptee.outputs.len()];
    wanted.clone().flat_map(replies).for_each(|&reply| given[reply] = false);
    [wanted.map(|output| replies(output).is_empty()).collect(), given]
}

/// Rows for outputs that one machine tells apart and the other does not, as with `200` and `201`.
/// The output that matches nothing must always meet the same one. A reply that the Adaptee gives
/// in place of another, such as `busy`, is no spelling.
pub(super) fn spellings(setting: &Setting, now: &Synthesis) -> Option<Changes> {
    let mut is_alternative = vec![false; setting.adaptee.outputs.len()];
    let groups =
        setting.adaptee.machine.rows.iter().flat_map(|row| row.chunk_by(|a, b| a.input == b.input));
    groups.filter(|it| it.len() > 1).flatten().for_each(|edge| is_alternative[edge.output] = true);
    let met = now.score.missed.keys().filter_map(|&([state, input], reply)| {
        Some([setting.wanted(state, input)[0].output, reply?])
    });
    let met = met.unique().collect_vec();
    let unmatched = unmatched_outputs(setting);
    let mut partners = BTreeMap::<_, usize>::new();
    for (row, side) in met.iter().cartesian_product(0..2) {
        *partners.entry((side, row[side])).or_default() += 1;
    }
    let is_spelling = |row: &[usize; 2]| {
        let is_lone = |side: usize| unmatched[side][row[side]] && partners[&(side, row[side])] == 1;
        (is_lone(0) || is_lone(1)) && !is_alternative[row[1]]
    };
    let rows: Changes = met.into_iter().filter(is_spelling).map(Change::Same).collect();
    (!rows.is_empty()).then_some(rows)
}
