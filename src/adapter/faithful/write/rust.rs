//! A faithful adapter as a Rust module, which needs only `core`.

use super::rows::{self, Table};
use crate::adapter::faithful::program::Program;
use crate::adapter::faithful::setting::Setting;
use crate::adapter::transducer::Names;
use itertools::Itertools;

const RUNTIME: &str = include_str!("runtime.rs.txt");

pub(super) fn text(setting: &Setting, program: &Program) -> String {
    let list = |(name, about, labels): (&str, &str, &Names)| {
        let (name, count) = (name.to_uppercase(), labels.len());
        let labels = labels.iter().map(|label| format!("    {label:?},\n")).join("");
        format!(
            "\n/// {about}\n#[rustfmt::skip]\npub static {name}: [&str; {count}] = [\n{labels}];\n"
        )
    };
    let table = |table: Table| {
        let (Table { about, width, .. }, name) = (&table, table.name.to_uppercase());
        let (count, rows) = (table.rows().len(), table.rows().map(|row| format!("    [{row}],\n")));
        let rows = rows.format("");
        format!(
            "\n/// {about}\n#[rustfmt::skip]\nstatic {name}: [[i32; {width}]; {count}] = [\n{rows}];\n"
        )
    };
    format!(
        "{RUNTIME}\n/// Whether some plans depend on the wire.\nconst FOLLOWS_WIRE: bool = {};\n{}{}",
        program.follows_wire,
        rows::labels(setting).map(list).concat(),
        rows::tables(setting, program).map(table).concat(),
    )
}
