//! A faithful adapter as a typed Python module, with tables that a person can read.

use crate::adapter::faithful::program::{NO_WIRE, Plan, Program};
use crate::adapter::faithful::setting::Setting;
use crate::adapter::transducer::Tables;
use crate::escape::python_string as text_of;
use crate::mealy::Edge;
use itertools::Itertools;

const RUNTIME: &str = include_str!("runtime.py.txt");

fn lines(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("    {item},\n")).collect()
}

fn machine(tables: &Tables) -> String {
    let outputs = |edges: &[Edge]| {
        let output =
            |edge: &Edge| format!("{}: {}", text_of(&tables.outputs[edge.output]), edge.target);
        format!(
            "{}: {{{}}}",
            text_of(&tables.inputs[edges[0].input]),
            edges.iter().map(output).format(", ")
        )
    };
    let state = |row: &Vec<Edge>| {
        format!("{{{}}}", row.chunk_by(|a, b| a.input == b.input).map(outputs).format(", "))
    };
    lines(tables.machine.rows.iter().map(state))
}

pub(super) fn text(setting: &Setting, program: &Program) -> String {
    let Setting { target, adaptee, .. } = setting;
    let send =
        target.inputs.iter().zip(&setting.counterparts).filter_map(|(input, counterpart)| {
            Some(format!("{}: {}", text_of(input), text_of(&adaptee.inputs[(*counterpart)?])))
        });
    let same = target.outputs.iter().enumerate().map(|(number, output)| {
        let replies = setting.matching.answers(number).iter();
        let replies = replies.map(|&reply| text_of(&adaptee.outputs[reply]));
        format!("{}: [{}]", text_of(output), replies.format(", "))
    });
    let plans = program.plans.iter().map(|plan| match plan {
        Plan::Deliver => "('deliver', '', {})".to_owned(),
        Plan::Send { input, then } => {
            let sequel = |&(reply, plan): &(u32, u32)| {
                format!("{}: {plan}", text_of(&adaptee.outputs[reply as usize]))
            };
            let input = text_of(&adaptee.inputs[*input as usize]);
            format!("('send', {input}, {{{}}})", then.iter().map(sequel).format(", "))
        }
        Plan::Answer(output) => {
            format!("('answer', {}, {{}})", text_of(&target.outputs[*output as usize]))
        }
        Plan::Mismatch => "('mismatch', '', {})".to_owned(),
    });
    let planned = program.planned.iter().map(|(request, plan)| {
        let wire = if request.wire == NO_WIRE { -1 } else { i64::from(request.wire) };
        let input = text_of(&target.inputs[request.input as usize]);
        format!("({}, {input}, {wire}, {}): {plan}", request.target, request.adaptee)
    });
    format!(
        "{RUNTIME}

# The counterpart of each input of the Target.
SEND: dict[str, str] = {{
{}}}

# For each output of the Target, the replies of the Adaptee that stand for it.
SAME: dict[str, list[str]] = {{
{}}}

# For each state, input and output of a machine, the next state.
_TARGET: list[dict[str, dict[str, int]]] = [
{}]
_ADAPTEE: list[dict[str, dict[str, int]]] = [
{}]

# What each plan does, with which label, and the plan that follows each reply.
_PLANS: list[tuple[str, str, dict[str, int]]] = [
{}]

# Where not just to deliver: by the Target's state, the input, the wire and the Adaptee's state.
_PLANNED: dict[tuple[int, str, int, int], int] = {{
{}}}
_FOLLOWS_WIRE = {}
",
        lines(send),
        lines(same),
        machine(target),
        machine(adaptee),
        lines(plans),
        lines(planned),
        if program.follows_wire { "True" } else { "False" },
    )
}
