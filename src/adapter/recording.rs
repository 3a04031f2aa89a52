//! Recorded runs of the Target: the file of `--traffic`.

use super::table::{self, DELIMITERS};
use super::transducer::{Names, Tables, edges_on, intern};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::input::Source;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// What the column of inputs may be called. An earlier name wins.
const INPUT_HEADINGS: &str =
    "input inputs targetinput targetinputs request command message event target traffic";
/// The same for a column that tells the runs apart. Each may have `id` after it.
const RUN_HEADINGS: &str = "run session connection conn trace case client";

/// The runs as a prefix tree. Prefix 0 is the empty one, and each other comes after its parent.
#[derive(Debug)]
pub(super) struct Recording {
    pub prefixes: Vec<Prefix>,
    labels: Names,
}

#[derive(Debug)]
pub(super) struct Prefix {
    pub parent: usize,
    label: usize,
    /// How many runs begin so.
    pub runs: usize,
    /// How many of those end here.
    pub ends: usize,
    /// The states that the Target may be in after it.
    pub states: SmallVec<[usize; 2]>,
}

impl Recording {
    pub fn read(target: &Tables, source: &Source) -> Result<Recording> {
        let empty = Prefix { parent: 0, label: 0, runs: 0, ends: 0, states: smallvec![0] };
        let recording = Recording { prefixes: vec![empty], labels: Names::default() };
        let mut reader =
            Reader { target, source, recording, children: <_>::default(), open: <_>::default() };
        match Heading::of(target, source) {
            Some(heading) => reader.read_log(&heading)?,
            None => reader.read_lines()?,
        }
        reader.end_runs();
        match reader.recording.runs() {
            0 => Err(source.error_at(0..0, "the file records no input").into()),
            _ => Ok(reader.recording),
        }
    }

    pub fn runs(&self) -> usize {
        self.prefixes[0].runs
    }

    /// The last input of a prefix.
    pub fn label(&self, prefix: &Prefix) -> &str {
        &self.labels[prefix.label]
    }
}

/// The first line of a log with several columns.
struct Heading {
    cells: Vec<String>,
    delimiter: u8,
    end: usize,
    input: usize,
    run: Option<usize>,
}

impl Heading {
    fn of(target: &Tables, source: &Source) -> Option<Heading> {
        let lines = table::lines(source).filter(|(line, _)| !line.is_empty());
        let above = lines.take_while(|(line, _)| label(target, line).is_none());
        let above = above.filter(|(line, _)| !line.starts_with("# ")).take(table::MOST_TITLES);
        above.cartesian_product(DELIMITERS).find_map(|((line, place), delimiter)| {
            let cells = table::columns(line, delimiter);
            let names = cells.iter().map(|cell| table::letters(cell)).collect_vec();
            let column = |headings: &str| {
                let is = |name: &String, it| {
                    name.strip_prefix(it).is_some_and(|rest| matches!(rest, "" | "id"))
                };
                headings.split(' ').find_map(|it| names.iter().position(|name| is(name, it)))
            };
            let (input, run) = (column(INPUT_HEADINGS)?, column(RUN_HEADINGS));
            let is_row = cells.iter().any(|cell| target.has_input(cell));
            let has_others = cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
            (has_others && !is_row).then_some(Heading {
                cells,
                delimiter,
                end: place.end,
                input,
                run,
            })
        })
    }
}

struct Reader<'a> {
    target: &'a Tables,
    source: &'a Source,
    recording: Recording,
    /// For a prefix and a label, the longer prefix.
    children: FxHashMap<(usize, usize), usize>,
    /// The prefix so far of each run that has not ended, by its name.
    open: FxHashMap<String, usize>,
}

impl Reader<'_> {
    fn read_lines(&mut self) -> Result<()> {
        let mut labels = FxHashMap::default();
        for (line, place) in table::lines(self.source) {
            let is_heading = |runs: usize| {
                runs == 0 && INPUT_HEADINGS.split(' ').contains(&table::letters(line).as_str())
            };
            match labels.entry(line).or_insert_with(|| label(self.target, line)) {
                Some(label) => self.take("", label, place)?,
                None if table::is_blank(line) => self.end_runs(),
                None if is_heading(self.recording.runs()) => {}
                None if line.trim_start_matches('"').starts_with('#') => {}
                None => return Err(self.unknown(line, place).into()),
            }
        }
        Ok(())
    }

    /// Runs that have names may be interleaved. Others end at a blank line, or where a second file
    /// begins.
    fn read_log(&mut self, heading: &Heading) -> Result<()> {
        for (cells, place) in table::rows_below(self.source, heading.end, heading.delimiter) {
            let cell = |column: usize| cells.get(column).map_or("", String::as_str);
            let input = cell(heading.input);
            if cells == heading.cells || cells.iter().all(String::is_empty) {
                if heading.run.is_none() || cells == heading.cells {
                    self.end_runs();
                }
            } else if input.is_empty() && !table::is_comment(&cells) {
                let column = excerpt(&heading.cells[heading.input]);
                let message = format!("this row has nothing in the column `{column}`");
                return Err(self.source.error_at(place, message).into());
            } else if self.target.has_input(input) {
                let run = heading.run.map_or("", cell);
                if heading.run.is_some() && run.is_empty() {
                    return Err(self.source.error_at(place, "this row names no run").into());
                }
                self.take(run, input, place)?;
            } else if !table::is_comment(&cells) {
                return Err(self.unknown(input, place).into());
            }
        }
        Ok(())
    }

    fn take(&mut self, run: &str, label: &str, place: Range<usize>) -> Result<()> {
        let (target, Recording { prefixes, labels }) = (self.target, &mut self.recording);
        let parent = self.open.get(run).copied().unwrap_or(0);
        let number = intern(labels, label);
        let child = *self.children.entry((parent, number)).or_insert(prefixes.len());
        if child == prefixes.len() {
            let edges = |&state: &usize| {
                let first = target.edge_on(&target.machine, state, label);
                first.map_or(&[][..], |first| edges_on(&target.machine, state, first.input))
            };
            let after = prefixes[parent].states.iter().flat_map(edges).map(|edge| edge.target);
            let states: SmallVec<_> = after.sorted_unstable().dedup().collect();
            if states.is_empty() {
                let [state, label] =
                    [target.state_name(prefixes[parent].states[0]), label].map(excerpt);
                let message = format!(
                    "here the Target is in state `{state}`, which does not accept `{label}`"
                );
                let help = "put a blank line before each new run, or name the runs in a column";
                return Err(self.source.error_at(place, message).with_help(help).into());
            }
            prefixes.push(Prefix { parent, label: number, runs: 0, ends: 0, states });
        }
        prefixes[0].runs += usize::from(parent == 0);
        prefixes[child].runs += 1;
        self.open.insert(run.to_owned(), child);
        Ok(())
    }

    fn end_runs(&mut self) {
        let open = std::mem::take(&mut self.open);
        open.into_values().for_each(|prefix| self.recording.prefixes[prefix].ends += 1);
    }

    fn unknown(&self, text: &str, place: Range<usize>) -> Diagnostic {
        let has_columns = text.bytes().any(|byte| DELIMITERS.contains(&byte));
        let help = match &self.target.signals {
            _ if has_columns && self.recording.runs() == 0 => {
                Some("a log with several columns needs a heading, in which one is `input`".into())
            }
            Some(signals) if signals.inputs.len() != text.len() => Some(format!(
                "an input is {} bits; a spreadsheet keeps leading zeros only in a column of text",
                signals.inputs.len()
            )),
            Some(_) => None,
            None => did_you_mean(text, &self.target.inputs),
        };
        let message = format!("the Target has no input `{}`", excerpt(text));
        self.source.error_at(place, message).or_help(help)
    }
}

/// The input that a line holds: as it stands, in one cell, or with a cell for each bit.
fn label(target: &Tables, line: &str) -> Option<String> {
    let in_cells = DELIMITERS.iter().filter_map(|&delimiter| {
        let cells = table::cells(line, delimiter);
        let are_bits = target.signals.is_some() && cells.iter().all(|cell| cell.len() == 1);
        (cells.len() == 1 || are_bits).then(|| cells.concat())
    });
    let mut readings = std::iter::once(line.to_owned()).chain(in_cells);
    readings.find(|label| !label.is_empty() && target.has_input(label))
}
