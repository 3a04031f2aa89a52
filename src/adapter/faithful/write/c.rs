//! A faithful adapter as C99 without allocation, and its header.

use super::rows::{self, Table};
use crate::adapter::faithful::program::Program;
use crate::adapter::faithful::setting::Setting;
use crate::adapter::transducer::Names;
use crate::adapter::write::c::refuse_nulls;
use crate::error::Result;
use crate::escape::c_string;
use crate::prefix::SymbolPrefix;
use itertools::Itertools;

const HEADER: &str = include_str!("header.h.txt");
const RUNTIME: &str = include_str!("runtime.c.txt");

fn with_prefix(code: &str, prefix: &SymbolPrefix) -> String {
    let [name, upper] = prefix.cases();
    code.replace("$name", &name).replace("$NAME", &upper)
}

pub(super) fn header(prefix: &SymbolPrefix) -> String {
    with_prefix(HEADER, prefix)
}

/// It begins with the header's text, so it compiles alone, whatever the files are called.
pub(super) fn text(setting: &Setting, program: &Program, prefix: &SymbolPrefix) -> Result<String> {
    let (lists, [stem, upper]) = (rows::labels(setting), prefix.cases());
    refuse_nulls(lists.iter().flat_map(|list| list.2))?;
    let list = |(name, about, labels): (&str, &str, &Names)| {
        let labels = labels.iter().map(|label| format!("    {},\n", c_string(label))).join("");
        format!(
            "\n/* {about} */\nstatic const char *const {stem}_{name}[] = {{\n{labels}    0\n}};\n"
        )
    };
    // The last cell is there because C has no empty arrays.
    let table = |table: Table| {
        let Table { name, about, width, .. } = &table;
        let (count, rows) = (table.rows().len(), table.rows().map(|row| format!("    {row},\n")));
        format!(
            "\n/* {about} */\nstatic const int_least32_t {stem}_{name}_cells[] = {{\n{}    -1\n}};\n\
            static const {stem}_table {stem}_{name} = {{{stem}_{name}_cells, {count}, {width}}};\n",
            rows.format("")
        )
    };
    Ok(format!(
        "{}\n#include <stdint.h>\n\n\
        /* Whether some plans depend on the wire. */\nenum {{ {upper}_FOLLOWS_WIRE = {} }};\n\n\
        typedef struct {{\n    const int_least32_t *cells;\n    long rows, width;\n}} {stem}_table;\n\
        {}{}\n{}",
        header(prefix),
        u8::from(program.follows_wire),
        lists.map(list).concat(),
        rows::tables(setting, program).map(table).concat(),
        with_prefix(RUNTIME, prefix),
    ))
}
