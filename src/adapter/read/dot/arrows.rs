//! Tells the edges that are transitions from those that mark the start or only shape the picture.

use super::label::{Backslashes, Label};
use super::start;
use super::syntax::{Attributes, DotEdge, DotGraph, Key};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Result;
use crate::input::Source;
use itertools::Itertools;

/// An edge that stands for one or more transitions.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The number of its label among the distinct ones.
    pub label: usize,
    pub offset: usize,
}

pub(super) struct Arrows {
    pub start: usize,
    pub all: Vec<Arrow>,
    pub labels: Vec<Label>,
}

pub(super) fn edge_error(
    source: &Source,
    graph: &DotGraph,
    (from, to, offset): (usize, usize, usize),
    fault: &str,
) -> Diagnostic {
    let [from, to] = [from, to].map(|node| excerpt(graph.node_name(node)));
    source.error_at(offset..offset + 1, format!("the edge from `{from}` to `{to}` {fault}"))
}

impl Arrows {
    pub fn of(graph: &DotGraph, backslashes: Backslashes, doubts: &mut Doubts) -> Result<Arrows> {
        let edges = as_drawn(graph, doubts);
        let markers = start_markers(graph, &edges);
        let (marking, edges): (Vec<_>, Vec<_>) = edges.into_iter().partition(|e| markers[e.from]);
        let start = start::find(graph, &marking, &edges, doubts)?;
        let (mut all, mut labels) = (Vec::with_capacity(edges.len()), Vec::new());
        let mut numbers = vec![None; graph.texts.len()];
        for &DotEdge { from, to, attributes, offset } in &edges {
            let Some(text) = label_text(graph, &attributes) else {
                if [&attributes, &graph.nodes[from], &graph.nodes[to]]
                    .iter()
                    .any(|a| is_hidden(graph, a))
                {
                    continue;
                }
                return Err(
                    edge_error(doubts.source, graph, (from, to, offset), "has no label").into()
                );
            };
            let label = numbers[text].unwrap_or_else(|| {
                let (tail, head) = (graph.node_name(from), graph.node_name(to));
                let whole = format!("{tail}->{head}");
                let names = [('T', tail), ('H', head), ('E', &whole), ('G', &graph.name)];
                labels.push(Label::of_edge(&graph.texts[text], &names, backslashes));
                if !["\\T", "\\H", "\\E"].iter().any(|name| graph.texts[text].text.contains(name)) {
                    numbers[text] = Some(labels.len() - 1);
                }
                labels.len() - 1
            });
            all.push(Arrow { from, to, label, offset });
        }
        Ok(Arrows { start, all, labels })
    }
}

fn label_text(graph: &DotGraph, attributes: &Attributes) -> Option<usize> {
    let mut keys = [Key::Label, Key::Xlabel].into_iter();
    attributes.get(keys.find(|&key| !graph.value(attributes, key).trim().is_empty())?)
}

fn is_hidden(graph: &DotGraph, attributes: &Attributes) -> bool {
    graph.value(attributes, Key::Style).contains("invis")
        || graph.value(attributes, Key::Shape) == "point"
}

/// The edges in the directions of their arrowheads.
fn as_drawn(graph: &DotGraph, doubts: &mut Doubts) -> Vec<DotEdge> {
    let mut edges = Vec::with_capacity(graph.edges.len());
    for &edge in &graph.edges {
        let back = DotEdge { from: edge.to, to: edge.from, ..edge };
        match graph.value(&edge.attributes, Key::Dir) {
            dir @ ("back" | "both") => {
                doubts.add(edge.offset, "write each edge in its own direction", || {
                    format!("an edge with `dir={dir}` is read as its arrowheads point")
                });
                edges.extend([back].into_iter().chain((dir == "both").then_some(edge)));
            }
            _ => edges.push(edge),
        }
    }
    edges
}

/// For each node, whether it is no state, and only points at the start.
fn start_markers(graph: &DotGraph, edges: &[DotEdge]) -> Vec<bool> {
    let mut markers = graph.nodes.keys().map(|name| name.starts_with("__start")).collect_vec();
    if edges.iter().any(|edge| markers[edge.from]) {
        return markers;
    }
    let shown = edges.iter().filter(|edge| !is_hidden(graph, &edge.attributes));
    for edge in shown.clone() {
        markers[edge.from] = true;
    }
    for edge in shown {
        let node = &graph.nodes[edge.from];
        let is_blank = node.get(Key::Label).is_some()
            && graph.value(node, Key::Label).trim().is_empty()
            && ["none", "plain", "plaintext"].contains(&graph.value(node, Key::Shape));
        let is_labelled = label_text(graph, &edge.attributes).is_some();
        markers[edge.from] &= !is_labelled || is_blank || is_hidden(graph, node);
        markers[edge.to] = false;
    }
    markers
}
