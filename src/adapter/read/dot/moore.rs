//! Nodes that hold their outputs: Moore machines and DFAs.

use super::arrows::Arrows;
use super::label::{Backslashes, Label};
use super::syntax::{DotGraph, Key};
use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::labels::mealy::Caption;
use crate::adapter::read::labels::quotes::Quotes;
use crate::adapter::read::labels::slashes::{is_path, separators, spaced};
use crate::adapter::read::labels::{lists, plain};
use itertools::Itertools;

/// What a node shows.
#[derive(Default)]
pub(super) struct Face {
    pub name: Option<String>,
    pub output: Option<String>,
}

/// For each node, its name and output. In a Mealy machine, none has an output.
pub(super) fn faces(
    graph: &DotGraph,
    arrows: &Arrows,
    captions: &[Caption],
    backslashes: Backslashes,
    doubts: &mut Doubts,
) -> Vec<Face> {
    let label = |node: usize| {
        let (attributes, names) =
            (&graph.nodes[node], [('N', graph.node_name(node)), ('G', &graph.name)]);
        let is_record = graph.value(attributes, Key::Shape).ends_with("record");
        Some(Label::of_node(
            &graph.texts[attributes.get(Key::Label)?],
            &names,
            backslashes,
            is_record,
        ))
    };
    let labels = (0..graph.nodes.len()).map(label).collect_vec();
    let entered = arrows.all.iter().map(|arrow| arrow.to).unique().collect_vec();
    let split_by = |split: fn(&Label) -> Option<(String, String)>| {
        let face = |label: &Label| match split(label) {
            Some((name, output)) => Face { name: Some(name), output: Some(output) },
            None => Face { name: Some(label.text()), output: None },
        };
        labels.iter().map(|label| label.as_ref().map(face).unwrap_or_default()).collect_vec()
    };
    let with_output =
        |faces: &[Face]| entered.iter().filter(|&&n| faces[n].output.is_some()).count();
    let names = split_by(|_| None);
    let Some(first) = captions.first() else { return names };

    let slashed = captions.iter().filter(|caption| caption.has_output()).collect_vec();
    let are_paths =
        slashed.iter().flat_map(|caption| &caption.lines).all(|l| l.contains('/') && is_path(l));
    let are_all_slashed = slashed.len() == captions.len();
    let mut doubt = |help, message: &str| doubts.add(first.offset, help, || message.to_owned());
    let fields = split_by(Label::fields);
    if are_all_slashed && !are_paths {
        if with_output(&fields) < entered.len() {
            return names;
        }
        let is_mealy = answers_vary(captions);
        let message = match is_mealy {
            true => "both nodes and edges seem to hold outputs, and those of the edges are taken",
            false => "the nodes hold outputs, so a slash on an edge is read as part of the input",
        };
        doubt("keep outputs either on the edges or on the nodes", message);
        return if is_mealy { names } else { fields };
    } else if with_output(&fields) > if are_all_slashed { entered.len() - 1 } else { 0 } {
        return fields;
    } else if !are_paths && 2 * slashed.len() >= captions.len() {
        return names;
    }

    let halves = split_by(halves);
    let shown = |node: usize| names[node].name.as_deref().unwrap_or(graph.node_name(node));
    let are_distinct = entered.iter().map(|&node| shown(node)).all_unique();
    let are_state_names = are_distinct
        && entered
            .iter()
            .all(|&node| shown(node) == graph.node_name(node) || is_numbered(shown(node)));
    let has_finals = (0..names.len()).any(|node| is_final(graph, node));
    let with = |output: &dyn Fn(usize) -> Face| (0..names.len()).map(output).collect_vec();
    if with_output(&halves) == entered.len() {
        halves
    } else if are_distinct
        && slashed.iter().flat_map(|caption| &caption.lines).any(|line| !spaced(line).is_empty())
    {
        // A Mealy machine in which most events have no action.
        names
    } else if has_finals && are_distinct {
        if !are_state_names || !are_paths {
            let message = "the machine is read as a DFA, and its nodes' labels as names";
            doubt("for a Moore machine, write `name|output` on each node", message);
        }
        with(&|node| Face {
            name: names[node].name.clone(),
            output: Some(if is_final(graph, node) { "accept" } else { "reject" }.to_owned()),
        })
    } else if with_output(&halves) > 0
        && slashed.is_empty()
        && 2 * with_output(&halves) >= entered.len()
    {
        halves
    } else if entered.iter().all(|&node| names[node].name.is_none())
        || (are_state_names && !slashed.is_empty())
        || (are_all_slashed && entered.iter().all(|&node| shown(node).parse() == Ok(node)))
    {
        names
    } else {
        if are_distinct || are_all_slashed {
            let message = "the edges have no outputs, so each node's label is read as its output";
            doubt("label each edge `input/output`, or each node `name|output`", message);
        }
        with(&|node| Face { name: None, output: Some(shown(node).to_owned()) })
    }
}

/// For each caption, its inputs.
pub(super) fn inputs(captions: &[Caption], doubts: &mut Doubts) -> Vec<Vec<String>> {
    let (owners, lines): (Vec<_>, Vec<_>) = (captions.iter().enumerate())
        .flat_map(|(number, caption)| {
            let is_separator = |c| c == '|' && caption.is_html;
            let texts = caption.lines.iter().flat_map(move |line| line.split(is_separator));
            texts.map(move |text| (number, caption.line(text.trim().to_owned())))
        })
        .unzip();
    let mut found = vec![Vec::new(); captions.len()];
    for (owner, inputs) in owners.into_iter().zip(lists::inputs(&lines, doubts)) {
        found[owner].extend(inputs.into_iter().map(plain));
    }
    found
}

/// `name / output`, or the one above the other.
fn halves(label: &Label) -> Option<(String, String)> {
    let lines = label.lines();
    let text = lines.join(" ");
    let quotes = Quotes::of(&text);
    match separators(&text).iter().find(|&&cut| !quotes.hold(cut)) {
        Some(&cut) => Some((plain(&text[..cut]), plain(&text[cut + 1..]))),
        None => (lines.len() > 1).then(|| (plain(&lines[0]), plain(&lines[1..].join(" ")))),
    }
}

/// Whether the edges read as a Mealy machine that answers one input in several ways.
fn answers_vary(captions: &[Caption]) -> bool {
    let lines = captions.iter().flat_map(|caption| caption.lines.iter().map(move |l| (caption, l)));
    let before = |line: &'_ String| line.split('/').next().map(|input| input.trim().to_owned());
    let mut uses = lines
        .clone()
        .flat_map(|(caption, line)| caption.states.iter().map(move |state| (state, before(line))));
    uses.all_unique() && !lines.map(|(_, line)| line).unique().map(before).all_unique()
}

/// As `s0` or `q_12`.
fn is_numbered(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < name.len()
        && ["s", "q", "state"].contains(&stem.to_lowercase().trim_end_matches(['_', ' ']))
}

fn is_final(graph: &DotGraph, node: usize) -> bool {
    let value = |key| graph.value(&graph.nodes[node], key);
    value(Key::Shape).starts_with("double") || value(Key::Peripheries) == "2"
}
