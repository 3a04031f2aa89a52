//! `crosscheck`.

use super::console::Console;
use super::reading::{FORMULA, Reading};
use super::shared::verdict;
use super::status::Status;
use clap::Args;
use itertools::Itertools;
use sepgrk::{Crosscheck, Engine, Options, Result};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct TuningArgs {
    /// Set sepgrk's thresholds to extremes, as `fuzz` does for the game of this seed
    #[arg(long, value_name = "SEED")]
    tuning: Option<u64>,
}

impl TuningArgs {
    pub fn options(&self, console: &Console) -> Options {
        self.tuning.into_iter().fold(console.options(Engine::Auto), Options::random_tuning)
    }
}

#[derive(Args)]
pub struct CrosscheckArgs {
    /// The specs
    #[arg(id = "spec", value_name = "SPEC", required_unless_present = "formula")]
    specs: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    tuning: TuningArgs,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub json: bool,
}

pub fn crosscheck(args: &CrosscheckArgs, console: &Console) -> Result<Status> {
    let mut statuses = Vec::new();
    let formula = args.specs.is_empty().then(|| PathBuf::from(FORMULA));
    for path in args.specs.iter().chain(&formula) {
        let file = path.display().to_string();
        let report = args
            .reading
            .read(path, console)
            .and_then(|(spec, _)| sepgrk::crosscheck(&spec, &args.tuning.options(console)));
        statuses.push(match report {
            Ok(report) => print_crosscheck(&file, &report, console)?,
            Err(error) => {
                let outcome =
                    if Status::from(&error) == Status::Unknown { "Unknown" } else { "Unreadable" };
                console.print(
                    &format!("{file}: {outcome}\n"),
                    &json!({"file": file, "verdict": outcome, "reason": error.to_string()}),
                )?;
                console.report(&error);
                Status::from(&error)
            }
        });
    }
    // A difference is the news, whatever became of the other files.
    Ok([Status::No, Status::BadInput, Status::Unknown]
        .into_iter()
        .find(|status| statuses.contains(status))
        .unwrap_or(Status::Yes))
}

fn print_crosscheck(file: &str, report: &Crosscheck, console: &Console) -> Result<Status> {
    let (engines, word) = (
        report.engines.iter().map(|engine| engine.name()).collect_vec(),
        verdict(report.is_realizable),
    );
    let outcome = match &report.difference {
        None if engines.len() == 1 => format!("{} finds {word}", engines[0]),
        None => format!("{} agree on {word}", engines.join(", ")),
        Some(difference) => format!("DIFFERENCE: {difference}"),
    };
    let checks = match &report.checks[..] {
        [] => String::new(),
        checks => format!("  also checked: {}\n", checks.join(", ")),
    };
    let skipped = report.skipped.iter().map(|skipped| format!("  skipped {skipped}\n")).join("");
    let json = json!({"file": file, "verdict": word, "engines": engines, "checks": report.checks, "skipped": report.skipped, "difference": report.difference});
    console.print(&format!("{file}: {outcome}\n{checks}{skipped}"), &json)?;
    Ok(report.difference.is_none().into())
}
