//! Writes a faithful adapter as source code, or draws it. Labels appear only in string literals.

mod c;
mod dot;
mod python;
mod rows;
mod rust;

use super::program::Program;
use super::setting::Setting;
use crate::adapter::write::AdapterFormat;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::job::Job;
use crate::prefix::SymbolPrefix;

pub(super) fn text(
    setting: &Setting,
    program: &Program,
    format: AdapterFormat,
    prefix: &SymbolPrefix,
    job: &Job,
) -> Result<String> {
    job.enter("writing");
    match format {
        AdapterFormat::Python => Ok(python::text(setting, program)),
        AdapterFormat::Rust => Ok(rust::text(setting, program)),
        AdapterFormat::C => c::text(setting, program, prefix),
        AdapterFormat::CHeader => Ok(c::header(prefix)),
        AdapterFormat::Dot => dot::text(setting, program, job),
        AdapterFormat::Kiss2 | AdapterFormat::Hoa => {
            let message = "KISS2 and HOA cannot hold a faithful adapter, which reads replies too";
            Err(Diagnostic::new(message).with_help("write `.py`, `.rs`, `.c` or `.dot`").into())
        }
    }
}
