//! Mealy machines, Moore machines and DFAs in DOT, as tools and people write them.
//!
//! DOT only says how to draw a graph. What its labels mean is decided from the whole file, and
//! each decision that the file leaves in doubt becomes a warning.

mod arrows;
mod label;
mod moore;
mod start;
mod syntax;

pub(super) use syntax::COMMENTS;

use super::doubts::Doubts;
use super::labels::mealy::{self, Caption};
use super::steps::{self, Output, Step};
use crate::adapter::transducer::{Builder, Transducer};
use crate::error::Result;
use crate::input::Source;
use arrows::{Arrow, Arrows, edge_error};
use itertools::Itertools;
use label::Backslashes;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn parse(source: &Source) -> Result<Transducer> {
    let graph = syntax::parse(source)?;
    let (mut doubts, backslashes) = (Doubts::new(source), Backslashes::of(&graph.texts));
    let arrows = Arrows::of(&graph, backslashes, &mut doubts)?;
    let captions = captions(&arrows, &mut doubts);
    let faces = moore::faces(&graph, &arrows, &captions, backslashes, &mut doubts);
    let is_moore = arrows.all.iter().any(|arrow| faces[arrow.to].output.is_some());
    let labels = match is_moore {
        true => (moore::inputs(&captions, &mut doubts).into_iter())
            .map(|inputs| inputs.into_iter().map(|input| (input, None)).collect())
            .collect(),
        false => mealy::transitions(&captions, &mut doubts),
    };
    let has_outputs = labels.iter().flatten().any(|(_, output)| output.is_some());
    let (mut transitions, mut mute) = (Vec::with_capacity(arrows.all.len()), None);
    for arrow in &arrows.all {
        let (pairs, face) = (&labels[arrow.label], &faces[arrow.to]);
        if pairs.is_empty() || !(has_outputs || face.output.is_some()) {
            mute = mute.or(Some(arrow));
        }
        let [from, to] = [arrow.from, arrow.to].map(|node| graph.node_name(node));
        transitions.extend(pairs.iter().map(|(input, on_edge)| {
            let output = match (&face.output, &face.name) {
                (Some(output), Some(_)) => Output::OnState(output),
                (Some(output), None) => Output::StateLabel(output),
                (None, _) => Output::on_edge(on_edge.as_deref()),
            };
            (arrow, Step { from, input, output, to, offset: arrow.offset })
        }));
    }
    if graph.is_strict {
        drop_replaced(&mut transitions, &mut doubts);
    }
    let steps = transitions.into_iter().map(|(_, step)| step).collect_vec();
    if let Some(arrow) = mute {
        steps::check_kind(&steps, &mut doubts)?;
        let error =
            edge_error(source, &graph, (arrow.from, arrow.to, arrow.offset), "has no output");
        let help = "label each edge `input/output`, or each node `name|output`; \
            for a DFA, give the accepting states `shape=doublecircle`";
        return Err(error.with_help(help).into());
    }

    let mut builder = Builder::new(source, graph.node_name(arrows.start));
    let mut is_state = vec![false; faces.len()];
    let ends = arrows.all.iter().flat_map(|arrow| [arrow.from, arrow.to]);
    ends.chain([arrows.start]).for_each(|node| is_state[node] = true);
    for (node, face) in faces.iter().enumerate().filter(|&(node, _)| is_state[node]) {
        let name = graph.node_name(node);
        if let Some(alias) = face.name.as_ref().filter(|alias| !alias.is_empty() && *alias != name)
        {
            builder.alias(name, alias);
        }
    }
    builder.start_output = faces[arrows.start].output.clone().filter(|_| is_moore);
    steps::build(builder, &steps, doubts)
}

fn captions(arrows: &Arrows, doubts: &mut Doubts) -> Vec<Caption> {
    if let Some(arrow) = arrows.all.iter().find(|arrow| arrows.labels[arrow.label].has_crlf) {
        doubts.add(arrow.offset, "put the text in quotes, or write `\\\\r\\\\n`", || {
            "`\\r\\n` is read as the end of a line of the label, and not as text".to_owned()
        });
    }
    let caption = |label: &label::Label| Caption {
        lines: label.lines(),
        is_html: label.is_html,
        states: Vec::new(),
        offset: 0,
    };
    let mut captions = arrows.labels.iter().map(caption).collect_vec();
    for arrow in arrows.all.iter().rev() {
        captions[arrow.label].states.push(arrow.from);
        captions[arrow.label].offset = arrow.offset;
    }
    for caption in &mut captions {
        caption.states.sort_unstable();
        caption.states.dedup();
    }
    captions
}

/// In a strict graph, a later label between two nodes replaces the earlier one in the picture. It
/// replaces a transition only if both have the same input, so that none is lost by mistake.
fn drop_replaced(transitions: &mut Vec<(&Arrow, Step)>, doubts: &mut Doubts) {
    let (mut drawn, mut kept) = (FxHashMap::default(), FxHashSet::default());
    transitions.reverse();
    transitions.retain(|&(arrow, Step { input, .. })| {
        let is_drawn = *drawn.entry((arrow.from, arrow.to)).or_insert(arrow.label) == arrow.label;
        let is_new = kept.insert((arrow.from, arrow.to, input));
        if is_new && !is_drawn {
            doubts.add(arrow.offset, "remove `strict`", || {
                "this edge is read, though a strict graph draws only the last one between two nodes"
                    .to_owned()
            });
        }
        is_new || is_drawn
    });
    transitions.reverse();
}
