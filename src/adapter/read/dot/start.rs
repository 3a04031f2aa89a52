//! Finds the state in which a machine starts.

use super::syntax::{DotEdge, DotGraph, Key};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::Result;
use itertools::Itertools;

const HELP: &str = "add an edge such as `__start0 -> s0;`";

/// The attributes that make a node stand out, the most telling first.
const LOOKS: [Key; 6] =
    [Key::Color, Key::Fillcolor, Key::Fontcolor, Key::Penwidth, Key::Style, Key::Shape];

/// Values that do not catch the eye.
const PLAIN: [&str; 11] =
    ["", "black", "white", "#000000", "#ffffff", "1", "1.0", "solid", "circle", "ellipse", "oval"];

/// The `marking` edges only point at the start, and the `others` join states.
pub(super) fn find(
    graph: &DotGraph,
    marking: &[DotEdge],
    others: &[DotEdge],
    doubts: &mut Doubts,
) -> Result<usize> {
    let is_initial = |node| graph.value(node, Key::Initial).eq_ignore_ascii_case("true");
    let flagged = graph.nodes.values().positions(is_initial).map(|node| (node, 0));
    let starts = marking.iter().map(|edge| (edge.to, edge.offset)).chain(flagged);
    if let Some(start) = doubts.only_start(starts, |node| graph.node_name(node))? {
        return Ok(start);
    }
    let (key, leaving) = highlighted(graph, others)
        .ok_or_else(|| doubts.source.error("the machine has no start state").with_help(HELP))?;
    doubts.add(leaving.offset, HELP, || {
        let [name, value] =
            [graph.node_name(leaving.from), graph.value(&graph.nodes[leaving.from], key)]
                .map(excerpt);
        format!("`{name}` is taken as the start, since it alone has `{}={value}`", key.name())
    });
    Ok(leaving.from)
}

/// An edge from the one state that looks unlike the others, and the attribute that does it.
fn highlighted(graph: &DotGraph, edges: &[DotEdge]) -> Option<(Key, DotEdge)> {
    let states = edges.iter().flat_map(|edge| [edge.from, edge.to]).unique().collect_vec();
    LOOKS.into_iter().find_map(|key| {
        let by_look = states
            .iter()
            .into_group_map_by(|&&node| graph.value(&graph.nodes[node], key).to_lowercase());
        // A double outline marks a final state.
        let stands_out = |look: &str| !PLAIN.contains(&look) && !look.starts_with("double");
        let alone = by_look.iter().filter(|(look, nodes)| nodes.len() == 1 && stands_out(look));
        // A state that nothing leaves is marked as an error or as an end.
        let leaving = alone.take(3).map(|(_, nodes)| edges.iter().find(|e| e.from == *nodes[0]));
        let leaving = leaving.collect_vec();
        let edge = leaving.iter().flatten().exactly_one().ok().filter(|_| leaving.len() < 3)?;
        Some((key, **edge))
    })
}
