//! The tables of `--same` and `--send`, which pair a name of the Target with one of the Adaptee.

use super::table::{self, DELIMITERS};
use super::transducer::Names;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::input::Source;
use itertools::Itertools;
use std::ops::Range;

/// A row, as numbers of the Target's name and the Adaptee's.
pub(super) struct Row {
    pub numbers: [usize; 2],
    pub place: Range<usize>,
}

/// `noun` says what the names are.
pub(super) fn rows(
    source: &Source,
    names: [&Names; 2],
    noun: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Row>> {
    let lines = headed(source, names).unwrap_or_else(|| two_columns(source, names, noun, warnings));
    if lines.is_empty() {
        let help = format!("give a Target {noun} and an Adaptee {noun} on each line");
        return Err(source.error_at(0..0, "the table has no rows").with_help(help).into());
    }
    let row = |(cells, place): Line| match numbers(&cells, names, noun) {
        Ok(numbers) => Ok(Row { numbers, place }),
        Err((message, help)) => Err(source.error_at(place, message).or_help(help).into()),
    };
    lines.into_iter().map(row).collect()
}

/// A row that is given by itself, and not in a file.
pub(super) fn row(cells: &[String; 2], names: [&Names; 2], noun: &str) -> Result<[usize; 2]> {
    numbers(cells, names, noun)
        .map_err(|(message, help)| Diagnostic::new(message).or_help(help).into())
}

/// Cells, the Target's first, and their place.
type Line = (Vec<String>, Range<usize>);

fn is_known(cell: &String, names: [&Names; 2]) -> bool {
    !cell.is_empty() && names.iter().any(|names| names.contains(cell))
}

/// The two columns that count, if a heading names them among others.
fn headed(source: &Source, names: [&Names; 2]) -> Option<Vec<Line>> {
    let is_known = |cell: &String| is_known(cell, names);
    let readings = table::lines(source).filter(|(line, _)| !line.is_empty());
    let readings = readings.take(table::MOST_TITLES).flat_map(|(line, place)| {
        DELIMITERS.map(|delimiter| (table::columns(line, delimiter), delimiter, place.end))
    });
    let mut above = readings.take_while(|(cells, ..)| !cells.iter().any(is_known));
    let (columns, delimiter, end) = above.find_map(|(cells, delimiter, end)| {
        // Beside `target`, there may be a `note on the target`.
        let column = |word| {
            let headings = cells.iter().map(|cell| table::letters(cell)).enumerate();
            let fitting = headings.filter(|(_, heading)| heading.contains(word));
            fitting.min_by_key(|(_, heading)| heading.len()).map(|(column, _)| column)
        };
        let columns = [column("target")?, column("adaptee")?];
        let has_others = cells.iter().filter(|cell| !cell.is_empty()).count() > 2;
        let is_prose = cells[0].starts_with("# ") && delimiter == b',';
        (has_others && !is_prose && columns[0] != columns[1]).then_some((columns, delimiter, end))
    })?;
    let rows = table::rows_below(source, end, delimiter).filter_map(|(cells, place)| {
        let pair = columns.map(|column| cells.get(column).cloned().unwrap_or_default());
        let is_comment = table::is_comment(&cells) && !is_known(&pair[0]);
        (!is_comment && pair != ["", ""]).then(|| (pair.to_vec(), place))
    });
    Some(rows.collect())
}

/// Each line is split in the way that gives the most known names.
fn two_columns(
    source: &Source,
    names: [&Names; 2],
    noun: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Line> {
    let is_known = |cell: &String| is_known(cell, names);
    let split = |line| {
        // A machine may have the empty output, and then an empty cell names it.
        let is_pair = |cells: &Vec<String>| {
            cells.len() == 2 && cells.iter().all(|cell| names.iter().any(|it| it.contains(cell)))
        };
        let readings = DELIMITERS.iter().rev().map(|&delimiter| {
            let columns = Some(table::columns(line, delimiter)).filter(is_pair);
            columns.unwrap_or_else(|| table::cells(line, delimiter))
        });
        let merit = |cells: &Vec<String>| {
            (cells.iter().filter(|cell| is_known(cell)).count(), cells.len() == 2, cells.len())
        };
        readings.max_by_key(merit).unwrap_or_default()
    };
    let lines = table::lines(source).filter(|(line, _)| !table::is_blank(line));
    let mut lines = lines.map(|(line, place)| (split(line), place)).collect_vec();
    lines.retain(|(cells, _)| cells.first().is_some_and(|c| is_known(c) || !c.starts_with('#')));

    // Titles and a heading come before the first line that has a known name.
    let above = lines.iter().take_while(|(cells, _)| !cells.iter().any(is_known)).count();
    let heading =
        lines[..above].last().filter(|(cells, _)| cells.len() == 2 && above < lines.len());
    let mut is_swapped = false;
    if let Some((cells, place)) = heading {
        let has = |column: usize, word| table::letters(&cells[column]).contains(word);
        is_swapped = has(0, "adaptee") && has(1, "target");
        let is_plain = is_swapped || (has(0, "target") && has(1, "adaptee"));
        if !is_plain && above == 1 {
            let message = format!("this line names no {noun}, and is skipped as a heading");
            let help = "a heading of `target` and `adaptee` leaves no doubt";
            warnings.push(source.error_at(place.clone(), message).with_help(help));
        }
        if is_plain || above == 1 {
            lines.drain(..above);
        }
    }
    lines.iter_mut().filter(|_| is_swapped).for_each(|(cells, _)| cells.reverse());
    lines
}

/// The error is a message and its help.
fn numbers(
    cells: &[String],
    names: [&Names; 2],
    noun: &str,
) -> Result<[usize; 2], (String, Option<String>)> {
    let [wanted, given] = cells else {
        let message = format!(
            "a row has two cells, a Target {noun} and an Adaptee {noun}, and this has {}",
            cells.len()
        );
        let help = "part them with a comma or a tab, and put a name that has a comma in quotes; \
            beside other columns, head these two `target` and `adaptee`";
        return Err((message, Some(help.to_owned())));
    };
    let [wanted, given] =
        [(0, "Target", wanted), (1, "Adaptee", given)].map(|(side, role, name)| {
            names[side].get_index_of(name).ok_or_else(|| {
                let help = match names[0].contains(given) && names[1].contains(wanted) {
                    true => Some("the Target's column comes first".to_owned()),
                    false => did_you_mean(name, names[side]),
                };
                (format!("the {role} has no {noun} `{}`", excerpt(name)), help)
            })
        });
    Ok([wanted?, given?])
}
