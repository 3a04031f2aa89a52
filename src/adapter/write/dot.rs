//! Adapters in DOT, in LearnLib's form.

use super::letters::Letters;
use crate::adapter::run::BETWEEN_INPUTS;
use crate::adapter::transducer::Transducer;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Result;
use crate::escape::quoted;
use crate::input::Source;
use html_escape::{decode_html_entities, encode_text};
use itertools::Itertools;

type Form = fn(&str, &str) -> String;

/// Ways to write a label, from the one that most tools read to the one that holds the most.
const FORMS: [Form; 3] = [
    |input, output| quoted(&format!("{}/{}", kept(input), kept(output))),
    |input, output| quoted(&format!("{} / {}", kept(input), kept(output))),
    |input, output| format!("<{}<br/>{}>", as_html(input), as_html(output)),
];

/// Graphviz decodes entities in quoted labels too.
pub(in crate::adapter) fn kept(text: &str) -> String {
    if decode_html_entities(text) == text { text.to_owned() } else { text.replace('&', "&amp;") }
}

fn as_html(text: &str) -> String {
    encode_text(text).replace('|', "&#124;").replace('/', "&#47;")
}

/// Takes the first form that reads back as it was meant.
pub(super) fn text(letters: &Letters) -> Result<String> {
    let replies = letters.adapter.replies.values().flat_map(|reply| &reply.inputs);
    if let Some(input) = replies.clone().find(|input| letters.has_bursts && input.contains(';')) {
        return Err(
            refusal(input, &format!("`{BETWEEN_INPUTS}` parts the inputs of a burst")).into()
        );
    }
    let is_plain = |c: char| c.is_alphanumeric() || "_-+.:()[] ".contains(c);
    let Some(odd) = letters.inputs.iter().chain(replies).find(|label| !label.chars().all(is_plain))
    else {
        return Ok(in_form(letters, FORMS[0]));
    };
    let mut texts = FORMS.iter().map(|&form| in_form(letters, form));
    let text = texts.find(|text| reads_back(letters, text));
    Ok(text.ok_or_else(|| refusal(odd, "no form of label reads back the same"))?)
}

fn refusal(label: &str, reason: &str) -> Diagnostic {
    Diagnostic::new(format!("DOT cannot hold the input `{}`: {reason}", excerpt(label)))
        .with_help("write `.rs` or `.c` instead")
}

/// Each with its source, its input, its output and its target.
fn edges<'a>(letters: &'a Letters) -> impl Iterator<Item = (usize, &'a str, &'a str, usize)> {
    (0..letters.adapter.state_count()).flat_map(move |from| {
        letters.row(from).zip(letters.inputs).filter_map(move |(edge, input)| {
            let reply = &letters.adapter.replies[&edge?.output];
            Some((from, input.as_str(), reply.text.as_str(), edge?.target))
        })
    })
}

fn in_form(letters: &Letters, form: Form) -> String {
    let states = (0..letters.adapter.state_count())
        .map(|state| format!("  s{state} [shape=\"circle\" label=\"s{state}\"];\n"));
    let edges = edges(letters).map(|(from, input, output, to)| {
        format!("  s{from} -> s{to} [label={}];\n", form(input, output))
    });
    let start = "  __start0 [label=\"\" shape=\"none\"];\n  __start0 -> s0;\n";
    format!("digraph adapter {{\n{}{start}}}\n", states.chain(edges).format(""))
}

/// States are in breadth-first order, so an edge has led to each before its own edges come.
fn reads_back(letters: &Letters, text: &str) -> bool {
    Transducer::parse(&Source::new("adapter", text)).is_ok_and(|read| {
        let mut numbers = vec![0; letters.adapter.state_count()];
        read.warnings().is_empty()
            && edges(letters).all(|(from, input, output, to)| {
                let step = read.step(numbers[from], input).filter(|step| step.1 == output);
                step.inspect(|step| numbers[to] = step.0).is_some()
            })
    })
}
