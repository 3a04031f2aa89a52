//! A picture of a faithful adapter, which marks the messages that it adds or makes itself.

use crate::adapter::faithful::machine::{Action, Machine};
use crate::adapter::faithful::program::Program;
use crate::adapter::faithful::setting::Setting;
use crate::adapter::run::BETWEEN_INPUTS;
use crate::adapter::write::dot::kept;
use crate::error::{Error, Result};
use crate::escape::quoted;
use crate::job::Job;
use crate::mealy::Edge;
use indexmap::IndexMap;
use itertools::Itertools;

const LEGEND: &str = "request / what is sent (its reply) = the answer\\l\
    blue, +: the adapter adds an input, and swallows its reply\\l\
    green and dashed: it answers by itself, and sends nothing\\l\
    red: it reports a mismatch\\l";

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Mark {
    Plain,
    Added,
    SelfMade,
    Mismatch,
}

/// A state in which the adapter waits for a reply is drawn only if several can come.
pub(super) fn text(setting: &Setting, program: &Program, job: &Job) -> Result<String> {
    let machine = Machine::of(setting, program, job)?.ok_or_else(|| {
        Error::Limit("the adapter is too large to draw; write `.py`, `.rs` or `.c`".to_owned())
    })?;
    let rows = &machine.mealy.rows;
    let is_drawn = |state: usize| !machine.is_waiting(state) || rows[state].len() > 1;
    let drawn = (0..rows.len()).filter(|&state| is_drawn(state)).collect_vec();
    let name = |state: usize| format!("s{}", drawn.partition_point(|&other| other < state));
    let nodes = drawn.iter().map(|&state| match machine.is_waiting(state) {
        true => format!("  {} [shape=\"diamond\" label=\"\" width=0.2 height=0.2];\n", name(state)),
        false => format!("  {0} [shape=\"circle\" label=\"{0}\"];\n", name(state)),
    });
    let mut arrows = IndexMap::<_, Vec<_>>::new();
    for (from, edge) in machine.mealy.edges().filter(|&(from, _)| is_drawn(from)) {
        let next = |edge: &Edge| (!is_drawn(edge.target)).then(|| rows[edge.target][0]);
        let path = std::iter::successors(Some(edge), next).collect_vec();
        let (label, mark) = caption(setting, &machine, &path);
        let literal = quoted(&kept(&label.replace(char::is_control, " ")));
        let lines = arrows.entry((from, path[path.len() - 1].target, mark)).or_default();
        lines.push(literal[1..literal.len() - 1].to_owned());
    }
    let arrows = arrows.iter().map(|(&(from, to, mark), lines)| {
        let style = match mark {
            Mark::Plain => "",
            Mark::Added => " color=\"blue\" fontcolor=\"blue\" style=\"bold\"",
            Mark::SelfMade => " color=\"darkgreen\" fontcolor=\"darkgreen\" style=\"dashed\"",
            Mark::Mismatch => " color=\"red\" fontcolor=\"red\"",
        };
        format!("  {} -> {} [label=\"{}\"{style}];\n", name(from), name(to), lines.join("\\n"))
    });
    let start = "  __start0 [label=\"\" shape=\"none\"];\n  __start0 -> s0;\n";
    let body = nodes.chain(arrows).format("");
    Ok(format!("digraph adapter {{\n  label=\"{LEGEND}\";\n{body}{start}}}\n"))
}

/// What is heard and done along a path.
fn caption(setting: &Setting, machine: &Machine, path: &[Edge]) -> (String, Mark) {
    let (target, adaptee) = (&setting.target, &setting.adaptee);
    let (mut label, mut strongest) = (String::new(), Mark::Plain);
    for (place, edge) in path.iter().enumerate() {
        label += &match edge.input.checked_sub(machine.first_reply) {
            None => target.inputs[edge.input].clone(),
            Some(reply) if place == 0 => format!("({})", adaptee.outputs[reply]),
            Some(reply) => format!(" ({})", adaptee.outputs[reply]),
        };
        let (joint, action, mark) = match machine.actions[edge.output] {
            Action::Deliver(input) => (BETWEEN_INPUTS, adaptee.inputs[input].clone(), Mark::Plain),
            Action::Add(input) => {
                (BETWEEN_INPUTS, format!("+{}", adaptee.inputs[input]), Mark::Added)
            }
            Action::Answer(output) => (" ", format!("= {}", target.outputs[output]), Mark::Plain),
            Action::AnswerItself(output) => {
                (" ", format!("by itself = {}", target.outputs[output]), Mark::SelfMade)
            }
            Action::Mismatch => (" ", "mismatch".to_owned(), Mark::Mismatch),
        };
        label += if place == 0 { " / " } else { joint };
        label += &action;
        strongest = strongest.max(mark);
    }
    (label, strongest)
}
