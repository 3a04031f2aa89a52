//! One further term.

use crate::adapter::faithful::setting::{Setting, own_answer};
use crate::adapter::faithful::synthesis::Uses;
use itertools::Itertools;
use std::collections::BTreeSet;

/// A row has the Target's number first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Change {
    Send([usize; 2]),
    Same([usize; 2]),
    Add(usize),
    Answer(usize),
}

pub(super) type Changes = BTreeSet<Change>;

impl Change {
    pub fn is_send(&self) -> bool {
        matches!(self, Change::Send(_))
    }

    pub fn is_answer(&self) -> bool {
        matches!(self, Change::Answer(_))
    }

    pub fn is_permission(&self) -> bool {
        matches!(self, Change::Add(_) | Change::Answer(_))
    }
}

pub(super) fn applied(setting: &Setting, changes: &Changes) -> Setting {
    let mut setting = setting.clone();
    for &change in changes {
        match change {
            Change::Send([input, counterpart]) => setting.counterparts[input] = Some(counterpart),
            Change::Same(row) => setting.matching.add(row),
            Change::Add(input) => _ = setting.may_add.insert(input),
            Change::Answer(output) => _ = setting.may_answer.insert((None, output)),
        }
    }
    setting
}

/// Whether the adapter could then send one of the client's own messages unasked.
pub(super) fn adds_counterpart(setting: &Setting, changes: &Changes) -> bool {
    let counterparts = applied(setting, changes).counterparts;
    counterparts.into_iter().flatten().any(|input| changes.contains(&Change::Add(input)))
}

/// `INPUT/OUTPUT` if the adapter needs the answer for one input only, and else `OUTPUT`.
pub(super) fn narrowest_answer(setting: &Setting, uses: &Uses, output: usize) -> String {
    let target = &setting.target;
    let inputs = uses.answered.iter().filter(|it| it[1] == output).map(|it| it[0]);
    let inputs = inputs.filter(|&input| !setting.may_answer.contains(&(Some(input), output)));
    let narrow = inputs.exactly_one().ok().and_then(|input| {
        let text = |slash| format!("{}{slash}{}", target.inputs[input], target.outputs[output]);
        let is_meant = |text: &String| own_answer(target, text).ok() == Some((Some(input), output));
        ["/", " / "].map(text).into_iter().find(is_meant)
    });
    narrow.unwrap_or_else(|| target.outputs[output].clone())
}
