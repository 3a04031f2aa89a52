//! An adapter as sorted tables of numbers, which C and Rust search by their first columns.

use crate::adapter::faithful::program::{Plan, Program};
use crate::adapter::faithful::setting::Setting;
use crate::adapter::transducer::{Names, Tables};
use itertools::Itertools;

pub(super) struct Table {
    pub name: &'static str,
    pub about: &'static str,
    pub width: usize,
    /// The cells of one row after another. -1 stands for none.
    pub cells: Vec<i32>,
}

impl Table {
    /// Rows that are equal in the first two columns keep their order.
    fn new<const N: usize>(
        name: &'static str,
        about: &'static str,
        rows: impl Iterator<Item = [i32; N]>,
    ) -> Table {
        let cells = rows.sorted_by_key(|row| [row[0], row[1]]).flatten().collect();
        Table { name, about, width: N, cells }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = String> {
        self.cells.chunks(self.width).map(|row| row.iter().join(", "))
    }
}

/// Each list of labels, with its name and what it holds.
pub(super) fn labels(setting: &Setting) -> [(&'static str, &'static str, &Names); 4] {
    [
        ("requests", "The Target's inputs.", &setting.target.inputs),
        ("answers", "The Target's outputs.", &setting.target.outputs),
        ("inputs", "The Adaptee's inputs.", &setting.adaptee.inputs),
        ("replies", "The Adaptee's outputs.", &setting.adaptee.outputs),
    ]
}

pub(super) fn tables(setting: &Setting, program: &Program) -> [Table; 7] {
    let transitions = |tables: &Tables| {
        let edges = tables.machine.edges();
        edges.map(|(from, e)| [from, e.input, e.output, e.target].map(|n| n as i32)).collect_vec()
    };
    let counterparts = setting.counterparts.iter().zip(0..);
    let send = counterparts.filter_map(|(input, request)| Some([request, (*input)? as i32]));
    let same = (0..setting.target.outputs.len()).flat_map(|answer| {
        setting.matching.answers(answer).iter().map(move |&reply| [answer as i32, reply as i32])
    });
    let planned = program.planned.iter().map(|(request, &plan)| {
        [request.target, request.input, request.wire, request.adaptee, plan].map(|n| n as i32)
    });
    let plans = program.plans.iter().zip(0..).map(|(plan, number)| match *plan {
        Plan::Deliver => [number, 0, -1],
        Plan::Send { input, .. } => [number, 1, input as i32],
        Plan::Answer(output) => [number, 2, output as i32],
        Plan::Mismatch => [number, 2, -1],
    });
    let sequels = program.plans.iter().zip(0..).flat_map(|(plan, number)| {
        let then = if let Plan::Send { then, .. } = plan { &then[..] } else { &[] };
        then.iter().map(move |&(reply, next)| [number, reply as i32, next as i32])
    });
    [
        Table::new(
            "target",
            "The Target: a state, a request, an answer, and the next state.",
            transitions(&setting.target).into_iter(),
        ),
        Table::new(
            "adaptee",
            "The Adaptee: a state, an input, a reply, and the next state.",
            transitions(&setting.adaptee).into_iter(),
        ),
        Table::new("counterparts", "A request, and the input that delivers it.", send),
        Table::new("same", "An answer, and a reply that stands for it.", same),
        Table::new(
            "planned",
            "Where not just to deliver: the Target's state, the request, the wire, the Adaptee's state, a plan.",
            planned.sorted_unstable(),
        ),
        Table::new(
            "plans",
            "A plan, and what it does: 0 delivers, 1 sends an input, 2 gives an answer or none.",
            plans,
        ),
        Table::new("sequels", "A plan that sends, a reply, and the plan that follows.", sequels),
    ]
}
