//! Tables of transitions, as spreadsheets save them: a row for each, under headings.

mod columns;
mod entries;
mod rows;
mod start;
mod transitions;

use super::doubts::Doubts;
use super::steps;
use crate::adapter::transducer::{Builder, Transducer};
use crate::error::{Error, Result};
use crate::input::Source;
use columns::{Columns, LAYOUT, Role};
use entries::Body;
use rows::{Dialect, Row};

/// The headings are looked for in this many bytes.
const OPENING: usize = 1 << 16;

/// `None` if no row has the headings of such a table.
pub(super) fn parse(source: &Source) -> Option<Result<Transducer>> {
    let (dialect, position) = openings(source).find_map(|(dialect, rows)| {
        let are_headings = |row: &Row| {
            let columns = Columns::of(row);
            // Prose has spaces too, and may happen to hold the words.
            let is_prose = dialect.delimiter == b' ' && columns.0.contains(&None);
            columns.missing().is_empty() && !is_prose && !dialect.leaves_quotes_on(row)
        };
        Some((dialect, rows.iter().position(are_headings)?))
    })?;
    Some(machine(source, dialect, position))
}

/// What is wrong with a text that [`parse`] did not take, if it is a table all the same.
pub(super) fn near_miss(source: &Source) -> Option<Error> {
    let mut openings = openings(source).filter(|(dialect, _)| !b": ".contains(&dialect.delimiter));
    openings.find_map(|(_, rows)| columns::near_miss(&rows, &Doubts::new(source)))
}

fn openings(source: &Source) -> impl Iterator<Item = (Dialect, Vec<Row>)> {
    let text = &source.text()[..source.text().floor_char_boundary(OPENING)];
    Dialect::possible_in(text).map(|dialect| (dialect, dialect.rows(text).0))
}

fn machine(source: &Source, dialect: Dialect, position: usize) -> Result<Transducer> {
    let (mut doubts, (rows, unclosed)) = (Doubts::new(source), dialect.rows(source.text()));
    if let Some(offset) = unclosed {
        return Err(source.error_at(offset..offset + 1, "this quote is never closed").into());
    }
    let (titles, headings, rows) = (&rows[..position], &rows[position], &rows[position + 1..]);
    let columns = Columns::of(headings);
    columns.check_headings(headings, &doubts)?;
    let mut body = Body::new(headings, &columns);
    body.starts.extend(titles.iter().filter_map(|row| Some((start::named_in(row)?, row.offset))));
    for row in rows {
        if dialect.delimiter == b' '
            && row.cells.len() < headings.cells.len()
            && start::named_in(row).is_none()
        {
            let message = "this row lacks a cell, and spaces do not show which";
            return Err(doubts.refusal(row.offset, message, "part the cells with commas or tabs"));
        }
        body.read(row, &mut doubts)?;
    }
    if body.entries.is_empty() {
        return Err(doubts.refusal(headings.offset, "the table has no transitions", LAYOUT));
    }
    let pairs =
        transitions::pairs(&body.entries, columns.find(Role::Output).is_some(), &mut doubts);
    let steps = transitions::steps(&body.entries, &pairs, &mut doubts)?;
    let start = start::choose(&body.starts, &steps, &mut doubts)?;
    transitions::doubt_states(start, &steps, &mut doubts);
    transitions::doubt_inputs(&steps, &mut doubts);
    steps::build(Builder::new(source, start), &steps, doubts)
}
