//! State diagrams in Mermaid and PlantUML, alone in a file or within a document.

mod document;
mod flatten;
mod mermaid;
mod model;
mod plantuml;
mod text;
mod uml;

use super::doubts::Doubts;
use super::labels::mealy::{self, Caption};
use super::steps;
use crate::adapter::transducer::{Builder, Transducer};
use crate::error::Result;
use crate::input::Source;
use flatten::Flat;
use indexmap::IndexMap;
use itertools::Itertools;
use model::Chart;
use text::Dialect;

/// `None` if the text holds no state diagram.
pub(super) fn parse(source: &Source) -> Option<Result<Transducer>> {
    let diagrams = document::diagrams(source.text());
    let (dialect, range) = diagrams.first()?.clone();
    let mut doubts = Doubts::new(source);
    if let Some((_, second)) = diagrams.get(1) {
        let help = "keep each machine in a file of its own";
        return Some(Err(doubts.refusal(
            second.start,
            "the file has a second state diagram",
            help,
        )));
    }
    let chart = match dialect {
        Dialect::Mermaid => mermaid::parse(range, &mut doubts),
        Dialect::PlantUml => plantuml::parse(range, &mut doubts),
    };
    Some(chart.and_then(|chart| machine(&chart, doubts)))
}

fn machine(chart: &Chart, mut doubts: Doubts) -> Result<Transducer> {
    let mut flat = Flat::of(chart, &mut doubts)?;
    let start = flat.start(&doubts)?;
    let mut leaving = IndexMap::<_, (usize, Vec<_>)>::new();
    let mut label_numbers = Vec::new();
    for arrow in &flat.transitions {
        let entry = leaving.entry(&arrow.label);
        label_numbers.push(entry.index());
        entry.or_insert((arrow.offset, Vec::new())).1.push(arrow.from);
    }
    let caption = |(lines, (offset, states)): (&Vec<String>, (usize, Vec<usize>))| {
        uml::check_label(lines, offset, &doubts)?;
        let states = states.into_iter().unique().collect();
        Ok(Caption { lines: lines.clone(), is_html: false, states, offset })
    };
    let captions = leaving.into_iter().map(caption).collect::<Result<Vec<_>>>()?;
    let labels = mealy::transitions(&captions, &mut doubts);
    let pairs = label_numbers.iter().map(|&number| &labels[number][..]).collect_vec();
    let steps = flat.steps(&pairs, &doubts)?;

    let mut builder = Builder::new(doubts.source, &chart.nodes[start].name);
    let mut titles: IndexMap<_, _> =
        chart.nodes.iter().filter_map(|node| Some((&*node.name, node.title.as_ref()?))).collect();
    for name in steps.iter().flat_map(|step| [step.from, step.to]) {
        if let Some(title) = titles.swap_remove(name).filter(|title| *title != name) {
            builder.alias(name, title);
        }
    }
    steps::build(builder, &steps, doubts)
}
