//! Reads the rows under the headings, with what merged cells leave blank filled in.

use super::columns::{Columns, Role};
use super::rows::Row;
use super::start;
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::Result;

/// A row that holds transitions.
pub(super) struct Entry<'a> {
    pub state: &'a str,
    pub input: &'a str,
    pub output: &'a str,
    pub next: &'a str,
    pub offset: usize,
}

pub(super) struct Body<'a> {
    pub entries: Vec<Entry<'a>>,
    /// The states that are marked as the start, each with its offset.
    pub starts: Vec<(&'a str, usize)>,
    headings: &'a Row,
    columns: &'a Columns,
    state_above: &'a str,
}

impl<'a> Body<'a> {
    pub fn new(headings: &'a Row, columns: &'a Columns) -> Self {
        Body { entries: Vec::new(), starts: Vec::new(), headings, columns, state_above: "" }
    }

    pub fn read(&mut self, row: &'a Row, doubts: &mut Doubts) -> Result<()> {
        let [state, input, output, next, flag] =
            [Role::State, Role::Input, Role::Output, Role::Next, Role::Start]
                .map(|role| row.cell(self.columns.find(role)));
        let offset = row.offset;
        let is_whole = !input.is_empty() && !next.is_empty();
        if let Some(name) = start::named_in(row).filter(|_| !is_whole) {
            self.starts.push((name, offset));
            return Ok(());
        } else if self.is_comment(row, is_whole) || row.filled().eq(self.headings.filled()) {
            return Ok(());
        }
        self.check_width(row, doubts)?;
        self.columns.check_row(row, doubts)?;
        let (is_merged, next) = (state.is_empty(), start::unmarked(next).0);
        let is_marker = start::is_marker(state) && (self.entries.is_empty() || !is_merged);
        if is_marker && is_blank(input) && is_blank(output) && !is_blank(next) {
            self.starts.push((next, offset));
            return Ok(());
        }
        let (state, is_start) =
            if is_merged { (self.state_above, false) } else { start::unmarked(state) };
        self.state_above = state;
        let start = start::flagged(flag, state).or(is_start.then_some(state));
        self.starts.extend(start.map(|start| (start, offset)));
        if [input, output, next] == [""; 3] {
            return Ok(());
        } else if row.filled().count() == 1 && !row.cells[0].is_empty() {
            doubts.add(offset, "start a remark with `#`", || {
                "this row is read as a remark".to_owned()
            });
            return Ok(());
        }
        let above = self.entries.last().filter(|above| is_merged && above.state == state);
        let input = match above.filter(|_| input.is_empty() && !next.is_empty()) {
            Some(above) => {
                doubts.add(offset, "write the input in each row", || {
                    format!(
                        "this row has no input, so it takes `{}` from above",
                        excerpt(above.input)
                    )
                });
                above.input
            }
            None => input,
        };
        let lacks = [
            (state.is_empty(), "state"),
            (input.is_empty(), "input"),
            (is_blank(next), "next state"),
        ];
        if let Some((_, name)) = lacks.iter().find(|(is_lacking, _)| *is_lacking) {
            let help =
                "name it, also if the state stays; leave out the row if there is no transition";
            return Err(doubts.refusal(offset, format!("this row has no {name}"), help));
        }
        self.entries.push(Entry { state, input, output, next, offset });
        Ok(())
    }

    /// `#` may also be a key, or start the number of a row.
    fn is_comment(&self, row: &Row, is_whole: bool) -> bool {
        let first = &row.cells[0];
        first.starts_with('#')
            && (!is_whole || first.starts_with("# ") || self.columns.0[0] == Some(Role::State))
    }

    fn check_width(&self, row: &Row, doubts: &mut Doubts) -> Result<()> {
        let width = self.headings.cells.len();
        let Some(cell) = row.cells.iter().skip(width).find(|cell| !cell.is_empty()) else {
            return Ok(());
        };
        let message = || format!("`{}` is in a column that has no heading", excerpt(cell));
        let help = "put a cell that holds the separator in quotes";
        if self.columns.0[width - 1].is_some() {
            return Err(doubts.refusal(row.offset, message(), help));
        }
        // What spills over from notes in the last column is likely to be more notes.
        doubts.add(row.offset, help, message);
        Ok(())
    }
}

fn is_blank(cell: &str) -> bool {
    ["", "-", "–", "—"].contains(&cell)
}
