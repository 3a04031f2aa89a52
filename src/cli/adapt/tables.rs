//! Runs, mismatches and other lists, as columns and as JSON.

use itertools::{Itertools, chain};
use sepgrk::{Mismatch, RunStep};
use serde_json::{Value, json};

/// A wider cell pushes its own line only.
const WIDEST_COLUMN: usize = 100;

/// The most rows of a list in the text. JSON has more.
const SHOWN: usize = 5;

/// Only all is `100%`, and only nothing is `0%`.
pub fn percent(share: f64) -> String {
    match share {
        1.0.. => "100%".to_owned(),
        ..=0.0 => "0%".to_owned(),
        _ => format!("{:.2}%", (100.0 * share).clamp(0.01, 99.99)),
    }
}

pub fn shown<T>(list: &[T]) -> &[T] {
    &list[..list.len().min(SHOWN)]
}

/// The line under a list that is not shown in full.
pub fn rest(total: usize) -> String {
    match total.saturating_sub(SHOWN) {
        0 => String::new(),
        more => format!("  and {more} more, which `--json` lists\n"),
    }
}

/// Lines whose first cell is set to the right, and the others to the left.
pub fn columns<const N: usize>(header: [&str; N], rows: Vec<[String; N]>) -> Vec<String> {
    let rows = chain([header.map(str::to_owned)], rows);
    let rows = rows.map(|row| row.map(|cell| plain(&cell))).collect_vec();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|c| width(c).unwrap_or(0).min(WIDEST_COLUMN));
    let line = |row: &[String; N]| {
        let mut cells = row.iter().zip(widths).enumerate().map(|(c, (cell, width))| match c {
            0 => format!("{cell:>width$}"),
            _ => format!("{cell:width$}"),
        });
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn plain(label: &str) -> String {
    label.replace(char::is_control, " ")
}

pub fn run(steps: &[RunStep], cycle_start: Option<usize>) -> String {
    let row = |(number, step): (usize, &RunStep)| {
        let inputs = step.burst.iter().map(|(input, _)| input).join("; ");
        let swallowed = step.burst.iter().dropping_back(usize::from(step.adaptee.is_some()));
        let swallowed = swallowed.map(|(_, lost)| format!("({lost}); ")).join("");
        let adaptee = match &step.adaptee {
            Some((_, output)) => format!("{inputs} / {swallowed}{output}"),
            None if step.agrees => "(the adapter answers by itself)".to_owned(),
            None if step.burst.is_empty() => "(no move)".to_owned(),
            None => format!("{inputs} / {swallowed}(no move)"),
        };
        [number.to_string(), format!("{} / {}", step.target_input, step.target_output), adaptee]
    };
    let mut lines =
        columns(["step", "Target", "Adaptee"], steps.iter().enumerate().map(row).collect());
    if let Some(start) = cycle_start.filter(|&start| start < steps.len()) {
        lines.insert(start + 1, "      -- repeated forever from here --\n".to_owned());
    }
    lines.concat()
}

pub fn run_json(steps: &[RunStep]) -> Value {
    let step = |step: &RunStep| {
        let (input, output) = step.adaptee.clone().unzip();
        let burst =
            step.burst.iter().map(|(input, output)| json!({"input": input, "output": output}));
        json!({
            "target_input": step.target_input,
            "target_output": step.target_output,
            "adaptee_input": input,
            "adaptee_output": output,
            "agrees": step.agrees,
            "burst": Value::from_iter(burst),
        })
    };
    steps.iter().map(step).collect()
}

/// The larger ones under their heading, if there are any.
pub fn mismatches(mismatches: &[Mismatch]) -> String {
    if mismatches.is_empty() {
        return String::new();
    }
    let row = |Mismatch { state, input, output, answer, is_refused, share, .. }: &Mismatch| {
        [
            format!("{:.0}%", 100.0 * share),
            state.clone(),
            format!("{input} / {output}"),
            if *is_refused { "(no move)".to_owned() } else { answer.clone() },
        ]
    };
    let large = mismatches.iter().take_while(|it| it.share >= 0.005).count();
    let rows = shown(&mismatches[..large.max(1)]).iter().map(row).collect();
    let table = columns(["share", "state", "Target", "Adaptee"], rows).concat();
    format!("\nThe Target's transitions that cause most of the mismatches:\n{table}")
}

pub fn mismatches_json(mismatches: &[Mismatch]) -> Value {
    let row = |Mismatch { state, input, output, answer, is_refused, share, .. }: &Mismatch| {
        let answer = (!is_refused).then_some(answer);
        json!({"state": state, "input": input, "output": output, "answer": answer, "share": share})
    };
    mismatches.iter().map(row).collect()
}

pub fn swallowed(outputs: &[(String, f64)]) -> String {
    let row = |(output, often): &(String, f64)| [format!("{often:.2}"), output.clone()];
    columns(["times", "output"], outputs.iter().map(row).collect()).concat()
}
