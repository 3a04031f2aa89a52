//! Adapters whose letters are strings of bits.

use crate::adapter::machine::Adapter;
use crate::adapter::transducer::Tables;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Result;
use crate::escape::quoted;
use crate::game::short_name;
use crate::hoa::{cube_label, document};
use itertools::Itertools;

const OTHER_FORMATS: &str = "write `.dot`, `.rs` or `.c` instead";

/// The names of a machine's input bits.
fn signals(tables: &Tables) -> Result<Vec<String>> {
    if let Some(signals) = &tables.signals {
        return Ok(signals.inputs.clone());
    }
    let width = tables.inputs.first().map_or(0, String::len);
    match tables
        .inputs
        .iter()
        .find(|label| label.len() != width || label.contains(|c| c != '0' && c != '1'))
    {
        None => Ok((0..width).map(|bit| format!("i{bit}")).collect()),
        Some(label) => {
            let message = format!(
                "KISS2 and HOA need inputs that are bits of one length, not `{}`",
                excerpt(label)
            );
            Err(Diagnostic::new(message).in_file(&tables.file).with_help(OTHER_FORMATS).into())
        }
    }
}

/// The adapter's inputs and outputs. If the machines share a name, a prefix tells them apart.
fn both_signals(adapter: &Adapter) -> Result<[Vec<String>; 2]> {
    if adapter.longest_burst() > 1 {
        let message = format!(
            "KISS2 and HOA give one output for each input, so they cannot hold a burst of {}",
            adapter.longest_burst()
        );
        return Err(Diagnostic::new(message).with_help(OTHER_FORMATS).into());
    }
    let boards = &adapter.boards;
    let [inputs, outputs] = [&boards.target, &boards.adaptee].map(|board| signals(&board.tables));
    let [inputs, outputs] = [inputs?, outputs?];
    if !inputs.iter().any(|name| outputs.contains(name)) {
        return Ok([inputs, outputs]);
    }
    Ok([("in", inputs), ("out", outputs)].map(|(side, names)| {
        let can_shorten = names.iter().map(|name| short_name(name)).all_unique();
        names
            .iter()
            .map(|name| format!("{side}:{}", if can_shorten { short_name(name) } else { name }))
            .collect()
    }))
}

pub(super) fn kiss(adapter: &Adapter) -> Result<String> {
    let [inputs, outputs] = both_signals(adapter)?;
    let word = |name: &String| match name.is_empty()
        || name.contains(|c: char| !c.is_ascii_graphic() || "#\"".contains(c))
    {
        true => quoted(&name.replace('\n', " ")),
        false => name.clone(),
    };
    let rows = adapter.machine.edges().map(|(from, edge)| {
        format!(
            "{} s{from} s{} {}",
            adapter.boards.target.tables.inputs[edge.input],
            edge.target,
            adapter.replies[&edge.output].text
        )
        .trim()
        .to_owned()
    });
    let header = [
        format!(".i {}", inputs.len()),
        format!(".o {}", outputs.len()),
        format!(".ilb {}", inputs.iter().map(word).format(" ")),
        format!(".ob {}", outputs.iter().map(word).format(" ")),
        format!(".p {}", adapter.machine.edges().count()),
        format!(".s {}", adapter.state_count()),
        ".r s0".to_owned(),
    ];
    Ok(header.into_iter().chain(rows).join("\n") + "\n.e\n")
}

pub(super) fn hoa(adapter: &Adapter) -> Result<String> {
    let [inputs, outputs] = both_signals(adapter)?;
    let cube = |label: &str, first| {
        let fixed = label.chars().enumerate().filter(|&(_, bit)| bit != '-');
        cube_label(&fixed.map(|(place, bit)| (place, bit == '1')).collect(), first)
    };
    let rows = adapter.machine.rows.iter().map(|row| {
        row.iter().map(|edge| {
            let label = [
                cube(&adapter.boards.target.tables.inputs[edge.input], 0),
                cube(&adapter.replies[&edge.output].text, inputs.len()),
            ];
            (label.join(" & "), edge.target)
        })
    });
    let names = inputs.iter().chain(&outputs).collect_vec();
    Ok(document(&names, inputs.len()..names.len(), rows))
}
