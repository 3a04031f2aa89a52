//! Lines of small tables, as people type them and as spreadsheets save them.

use crate::input::Source;
use std::ops::Range;

pub(super) const DELIMITERS: [u8; 3] = *b"\t,;";
/// A heading is looked for in so many lines.
pub(super) const MOST_TITLES: usize = 100;

/// Each line without the blanks around it, and its place. Excel's `sep=` line is left out.
pub(super) fn lines(source: &Source) -> impl Iterator<Item = (&str, Range<usize>)> {
    let lines = source.text().split_inclusive('\n').scan(0, |offset, line| {
        let start = *offset + line.len() - line.trim_start_matches(is_padding).len();
        *offset += line.len();
        let line = line.trim_matches(is_padding);
        Some((line, start..start + line.len()))
    });
    lines.filter(|(line, place)| !(place.start == 0 && line.trim_matches('"').starts_with("sep=")))
}

/// A tab may stand for an empty cell, so it stays. Files that were joined keep their marks.
fn is_padding(c: char) -> bool {
    (c.is_whitespace() && c != '\t') || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .buffer_capacity(text.len().min(1 << 16) + 1)
        .from_reader(text.as_bytes())
}

fn trimmed(record: &csv::StringRecord) -> Vec<String> {
    record.iter().map(|cell| cell.trim_matches(is_padding).trim().to_owned()).collect()
}

/// The cells of a line, each in its column.
pub(super) fn columns(line: &str, delimiter: u8) -> Vec<String> {
    // After a space, a quote would be text.
    let mark = char::from(delimiter);
    let line = line.replace(&format!("{mark} \""), &format!("{mark}\""));
    trimmed(&reader(&line, delimiter).records().next().and_then(Result::ok).unwrap_or_default())
}

/// The cells of a line, without the empty ones at its ends.
pub(super) fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let cells = columns(line, delimiter).into_iter().skip_while(String::is_empty);
    let mut cells: Vec<_> = cells.collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// The rows under a heading that ends at `start`, with their places. A quoted cell may have several
/// lines, and blank lines are a row without cells.
pub(super) fn rows_below(
    source: &Source,
    start: usize,
    delimiter: u8,
) -> impl Iterator<Item = (Vec<String>, Range<usize>)> {
    let text = source.text();
    let start = text[start..].find('\n').map_or(text.len(), |end| start + end + 1);
    let (mut reader, mut record) = (reader(&text[start..], delimiter), csv::StringRecord::new());
    let rows = std::iter::from_fn(move || {
        let from = start + reader.position().byte() as usize;
        reader.read_record(&mut record).ok().filter(|&is_read| is_read)?;
        let to = start + reader.position().byte() as usize;
        let row = text[from..to].trim_start_matches('\n');
        let first = to - row.len();
        let cells = if row.contains(" \"") { columns(row, delimiter) } else { trimmed(&record) };
        let blank = (first > from).then(|| (Vec::new(), from..from));
        Some(blank.into_iter().chain([(cells, first..first + row.trim_end().len())]))
    });
    rows.flatten()
}

/// Whether the first cell that holds anything begins with `#`.
pub(super) fn is_comment(cells: &[String]) -> bool {
    cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| cell.starts_with('#'))
}

pub(super) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
}

/// Only the letters, in lower case: the form in which headings are compared.
pub(super) fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}
