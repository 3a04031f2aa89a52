//! The system's strategy in the JSON of gr1c, version 1. A node is a whole step, with its inputs and
//! outputs, and lists the nodes that may follow it.

use super::machine::Machine;
use super::plays::{Numbered, UNANSWERED, too_many_edges};
use crate::error::Result;
use crate::game::{Game, PLAYERS, Signal, Values, plain_name};
use crate::job::Job;
use crate::mealy::Edge;
use crate::state::State;
use itertools::{Itertools, chain};
use serde_json::{Value, json};

/// The text, and the number of nodes. The machine has edges for the legal inputs only.
pub(crate) fn write(game: &Game, machine: &Machine, job: &Job) -> Result<(String, usize)> {
    let [inputs, outputs] = &named_signals(game);
    let mut nodes = Numbered::<Edge>::default();
    let mut number_row = |row: &Vec<Edge>| {
        let edges = row.iter().filter(|edge| edge.input != UNANSWERED);
        edges.map(|&edge| nodes.insert_full(edge).0).collect_vec()
    };
    let rows = machine.mealy.rows.iter().map(&mut number_row).collect_vec();
    let most = job.tuning.synth.max_edges;
    if nodes.iter().map(|node| rows[node.target].len()).sum::<usize>() > most {
        return Err(too_many_edges(most));
    }
    let lists = rows.iter().map(|row| row.iter().map(|node| format!("\"{node}\"")).join(", "));
    let lists = lists.collect_vec();
    let mut lines = Vec::new();
    for (number, &Edge { input, output, target }) in nodes.iter().enumerate() {
        job.check()?;
        let state = chain(
            numbers(inputs, &machine.letters[input]),
            numbers(outputs, &machine.moves[output]),
        );
        // gr1c keeps its memory in `mode`, and has -1 for an `rgrad` that is unknown.
        lines.push(format!(
            r#"  "{number}": {{"state": [{}], "mode": {target}, "rgrad": -1, "initial": {}, "trans": [{}]}}"#,
            state.format(", "),
            number < rows[0].len(),
            lists[target]
        ));
    }
    let legend = chain(inputs, outputs).filter_map(|signal| match &signal.values {
        Values::Names(names) => {
            let names = names.iter().enumerate().map(|(number, name)| format!("{number}={name}"));
            Some(format!("{}: {}", signal.name, names.format(", ")))
        }
        _ => None,
    });
    let extra = Value::from(chain(["Written by sepgrk".to_owned()], legend).join("; "));
    let [inputs, outputs] = [inputs, outputs].map(|side| Value::from_iter(side.iter().map(domain)));
    let text = format!(
        "{{\"version\": 1,\n \"gr1c\": \"\",\n \"date\": \"\",\n \"extra\": {extra},\n \
         \"ENV\": {inputs},\n \"SYS\": {outputs},\n \"nodes\": {{\n{}\n}}}}\n",
        lines.join(",\n")
    );
    Ok((text, nodes.len()))
}

/// TuLiP keeps a step in one dictionary, so if `in:x` and `out:x` both exist, all names say their side.
fn named_signals(game: &Game) -> [Vec<Signal>; 2] {
    let mut sides = PLAYERS.map(|player| game.shown_signals(player));
    if !game.is_typed() && !sides.iter().flatten().map(|signal| &signal.name).all_unique() {
        for (signals, player) in sides.iter_mut().zip(PLAYERS) {
            for (signal, variable) in signals.iter_mut().zip(game.variables(player)) {
                signal.name = plain_name(variable);
            }
        }
    }
    sides
}

fn domain(Signal { name, values, .. }: &Signal) -> Value {
    match values {
        Values::Bool => json!({name: "boolean"}),
        Values::Range { min, max } => json!({name: [min, max]}),
        Values::Names(names) => json!({name: [0, names.len() - 1]}),
    }
}

fn numbers<'a>(signals: &'a [Signal], state: &'a State) -> impl Iterator<Item = i64> + 'a {
    signals.iter().map(|signal| match signal.values {
        Values::Range { min, .. } => min + signal.number(state) as i64,
        _ => signal.number(state) as i64,
    })
}
