//! The rows of a spreadsheet's text. A quoted cell may hold separators and line breaks.

use crate::adapter::table::{DELIMITERS, letters};
use itertools::Itertools;
use std::iter;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub delimiter: u8,
    quote: u8,
}

pub(super) struct Row {
    /// Trimmed, and at least one is not empty.
    pub cells: Vec<String>,
    pub offset: usize,
}

impl Row {
    pub fn cell(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

impl Dialect {
    /// Those that the text could be in, the usual ones first.
    pub fn possible_in(text: &str) -> impl Iterator<Item = Dialect> {
        let occurs = move |byte: &u8| text.contains(char::from(*byte));
        let quotes = iter::once(b'"').chain(Some(b'\'').filter(occurs));
        let delimiters = DELIMITERS.into_iter().chain(*b"|: ").filter(occurs);
        delimiters.cartesian_product(quotes).map(|(delimiter, quote)| Dialect { delimiter, quote })
    }

    /// Whether these headings are in quotes of another kind.
    pub fn leaves_quotes_on(self, headings: &Row) -> bool {
        headings.filled().all(|cell| cell.starts_with('\'') && !letters(cell).is_empty())
    }

    /// The rows that are not empty, and the offset of a quote that is never closed.
    pub fn rows(self, text: &str) -> (Vec<Row>, Option<usize>) {
        let (bytes, unclosed) = self.with_quotes_first(text);
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter)
            .quote(self.quote)
            .from_reader(&bytes[..]);
        let row = |record: csv::StringRecord| {
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let offset = start + bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
            let cells =
                record.iter().map(|cell| cell.trim_matches(is_padding).replace('\u{a0}', " "));
            let cells = cells.filter(|cell| self.delimiter != b' ' || !cell.is_empty());
            Row { cells: cells.collect(), offset }
        };
        // A rule, as under the headings of a table in Markdown, has only dashes.
        let is_rule = |cell: &str| cell.contains("--") && cell.chars().all(|c| "-:+".contains(c));
        let rows = reader.records().flatten().map(row).filter(|row| !row.filled().all(is_rule));
        (rows.collect(), unclosed)
    }

    /// After a space, a quote would be text, so it changes places with the space.
    fn with_quotes_first(self, text: &str) -> (Vec<u8>, Option<usize>) {
        let mut bytes = text.as_bytes().to_vec();
        let (mut cell_start, mut open, mut at) = (Some(0), None, 0);
        while let Some(&byte) = bytes.get(at) {
            let is_quote = byte == self.quote;
            match (open, cell_start) {
                (Some(_), _) if is_quote && bytes.get(at + 1) == Some(&byte) => at += 1,
                (Some(_), _) if is_quote => open = None,
                (Some(_), _) => {}
                _ if byte == self.delimiter || byte == b'\n' => cell_start = Some(at + 1),
                (None, Some(start)) if is_quote => {
                    bytes.swap(start, at);
                    (open, cell_start) = (Some(at), None);
                }
                _ if byte != b' ' => cell_start = None,
                _ => {}
            }
            at += 1;
        }
        (bytes, open)
    }
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}
