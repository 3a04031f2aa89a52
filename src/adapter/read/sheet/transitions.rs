//! The transitions that a table's rows stand for: one for each input listed, and for each state.

use super::entries::Entry;
use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::labels::lists;
use crate::adapter::read::labels::mealy::{self, Caption, Pair};
use crate::adapter::read::labels::slashes::Line;
use crate::adapter::read::steps::{Output, Step};
use crate::adapter::transducer::too_many_transitions;
use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::tuning::AdapterTuning;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each entry, its inputs and outputs. With no column of outputs, an input is a whole label.
pub(super) fn pairs(entries: &[Entry], has_outputs: bool, doubts: &mut Doubts) -> Vec<Vec<Pair>> {
    let mut states = IndexSet::new();
    let caption = |entry: &Entry<'_>, state| {
        // Labels have entities, and cells have none.
        let text =
            if has_outputs { entry.input.to_owned() } else { entry.input.replace('&', "&amp;") };
        Caption {
            lines: lines(&text).map(str::to_owned).collect(),
            is_html: false,
            states: vec![state],
            offset: entry.offset,
        }
    };
    let captions =
        entries.iter().map(|entry| caption(entry, states.insert_full(entry.state).0)).collect_vec();
    if !has_outputs {
        return mealy::transitions(&captions, doubts);
    }
    let cells: Vec<Line> =
        captions.iter().map(|caption| caption.line(caption.lines.join("\n"))).collect();
    let pairs = |(entry, inputs): (&Entry, Vec<&str>)| {
        let output = (!entry.output.is_empty()).then(|| lines(entry.output).join(" "));
        inputs.into_iter().map(|input| (lines(input).join(" "), output.clone())).collect()
    };
    entries.iter().zip(lists::inputs(&cells, doubts)).map(pairs).collect()
}

fn lines(cell: &str) -> impl Iterator<Item = &str> {
    cell.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// A row from `*` holds in each state that has no row of its own for the input.
pub(super) fn steps<'a>(
    entries: &[Entry<'a>],
    pairs: &'a [Vec<Pair>],
    doubts: &mut Doubts,
) -> Result<Vec<Step<'a>>> {
    let all = entries.iter().zip(pairs).flat_map(|(entry, pairs)| {
        let Entry { state: from, next: to, offset, .. } = *entry;
        pairs.iter().map(move |(input, output)| Step {
            from,
            input,
            output: Output::on_edge(output.as_deref()),
            to,
            offset,
        })
    });
    let (general, mut steps): (Vec<_>, Vec<_>) = all.partition(|step| step.from == "*");
    if let Some(step) = steps.iter().chain(&general).find(|step| step.input.is_empty()) {
        return Err(doubts.refusal(
            step.offset,
            "this label has no input",
            "write `input / output`",
        ));
    } else if let Some(step) = steps.iter().chain(&general).find(|step| step.to == "*") {
        return Err(doubts.refusal(
            step.offset,
            "the next state is left open",
            "name it, also if the state stays",
        ));
    } else if general.is_empty() {
        return Ok(steps);
    }
    let own: FxHashSet<_> = steps.iter().map(|step| (step.from, step.input)).collect();
    let named = steps.iter().chain(&general).flat_map(|step| [step.from, step.to]);
    let states = named.filter(|&state| state != "*").unique().collect_vec();
    if states.len().saturating_mul(general.len()) > AdapterTuning::default().max_machine_transitions
    {
        return Err(too_many_transitions(doubts.source, general[0].offset));
    }
    let spread =
        states.iter().cartesian_product(&general).map(|(from, &step)| Step { from, ..step });
    steps.extend(spread.filter(|step| !own.contains(&(step.from, step.input))));
    Ok(steps)
}

/// Any text is a state's name, so a slip of the pen, or a word such as `same`, makes a new state.
pub(super) fn doubt_states(start: &str, steps: &[Step], doubts: &mut Doubts) {
    let help = "spell each state in one way, and give it rows of its own";
    let entered: FxHashSet<_> = steps.iter().map(|step| step.to).chain([start]).collect();
    if let Some(step) = steps.iter().find(|step| !entered.contains(step.from)) {
        doubts.add(step.offset, help, || {
            format!("no row leads to the state `{}`", excerpt(step.from))
        });
    }
    let left: FxHashSet<_> = steps.iter().map(|step| step.from).collect();
    let folded = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let stays = ["", "same", "samestate", "self", "stay", "unchanged", "nochange", "none", "na"];
    let known: FxHashSet<_> = left.iter().copied().chain(stays).map(folded).collect();
    if let Some(step) =
        steps.iter().find(|step| !left.contains(step.to) && known.contains(&folded(step.to)))
    {
        doubts.add(step.offset, help, || {
            format!("`{}` is read as a state of its own, which no row leaves", excerpt(step.to))
        });
    }
}

/// Any text is an input's name too.
pub(super) fn doubt_inputs(steps: &[Step], doubts: &mut Doubts) {
    let has_guard = |step: &&Step| step.input.ends_with(']') && step.input.contains(" [");
    if let Some(step) = steps.iter().find(has_guard) {
        doubts.add(step.offset, "a Mealy machine has no guards, so give each case a name", || {
            format!("`{}` is read as the name of one input", excerpt(step.input))
        });
    }
    let mut spellings = FxHashMap::default();
    for step in steps.iter().filter(|step| step.input.len() > 1) {
        let first = *spellings.entry(look(step.input)).or_insert(step.input);
        if first != step.input {
            doubts.add(step.offset, "if they are one, spell it in one way", || {
                format!("`{}` and `{}` are read as two inputs", excerpt(first), excerpt(step.input))
            });
        }
    }
    if let Some(step) = steps.iter().find(|step| step.input == "*") {
        doubts.add(step.offset, "write a row for each input", || {
            "`*` is read as the name of one input".to_owned()
        });
    }
}

/// What stays of a name when a spreadsheet makes capitals or adds a period, or when a keyboard
/// gives full-width letters, or an accent as a character of its own.
fn look(name: &str) -> String {
    const ACCENTED: char = '\u{fffd}';
    let mut look = String::new();
    for character in name.trim_end_matches('.').to_lowercase().chars() {
        match character {
            '\u{300}'..='\u{36f}' => {
                look.pop();
                look.push(ACCENTED);
            }
            'à'..='ɏ' => look.push(ACCENTED),
            '！'..='～' => {
                look.extend(char::from_u32(character as u32 - '！' as u32 + '!' as u32))
            }
            _ => look.push(character),
        }
    }
    look
}
