//! Repairs for the unrealizable specs of other tools, each tried as its user would.

use crate::process::{self, Bench};
use crate::{Settings, print_header, print_row};
use itertools::Itertools;
use std::path::Path;

const LIMIT: u64 = 20;
/// The lints which say that the system wins for no merit.
const UNEARNED: [&str; 4] = ["no-initial-input", "doomed-environment", "vacuous-win", "forced-win"];

pub fn repairs(bench: &Bench, settings: &Settings) {
    let Some(folder) = settings.folder("field") else { return };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = table.lines().filter(|row| row.starts_with("spectra/") && settings.wants(row));
    let names =
        rows.filter_map(|row| row.split_once("\tUnrealizable")).map(|(name, _)| name).collect_vec();
    print_header(&["file", "time", "repairs", "of which hold", "statements in the first"]);
    let (mut repaired, mut hopeless) = (0, 0);
    for name in &names {
        let file = folder.join(name);
        let run = process::sepgrk("explain", &[&file], &["--json"], LIMIT);
        let (json, name) =
            (run.json(), name.rsplit('_').take(2).collect_vec().iter().rev().join("_"));
        let repairs = json["repairs"].as_array().map_or(&[][..], Vec::as_slice);
        let statements = repairs
            .iter()
            .map(|it| it.as_array().unwrap().iter().filter_map(|it| it.as_str()).collect_vec())
            .collect_vec();
        let holding = statements.iter().filter(|repair| holds(bench, &file, repair)).count();
        repaired += usize::from(holding > 0 && holding == repairs.len());
        hopeless += usize::from(json["hopeless"] == true);
        let count = if json["hopeless"] == true {
            "none can help".to_owned()
        } else {
            repairs.len().to_string()
        };
        print_row([
            name,
            run.to_string(),
            count,
            holding.to_string(),
            statements.first().map_or(0, Vec::len).to_string(),
        ]);
    }
    println!(
        "\nOf {} files, {repaired} get repairs that all hold, and for {hopeless} no assumption can help.",
        names.len()
    );
}

/// Appends the repair, and runs `solve` and `lint`.
fn holds(bench: &Bench, file: &Path, repair: &[&str]) -> bool {
    let folder = file.canonicalize().unwrap().with_file_name("");
    let text = sepgrk::Source::read(file)
        .unwrap()
        .text()
        .replace("import \"", &format!("import \"{}", folder.display()));
    let repaired = bench.path("repaired.spectra");
    std::fs::write(&repaired, format!("{text}\n{}\n", repair.join("\n"))).unwrap();
    let is_realizable = process::sepgrk("solve", &[&repaired], &[], LIMIT).status == Some(0);
    let lints = process::sepgrk("lint", &[&repaired], &["--json"], 10 * LIMIT).json();
    let is_earned = |lints: &Vec<serde_json::Value>| {
        !lints.iter().any(|lint| UNEARNED.iter().any(|code| lint["code"] == *code))
    };
    is_realizable && lints["lints"].as_array().is_some_and(is_earned)
}
