//! Turns states within states into plain ones, by the rules of UML.
//!
//! An arrow into a composite state goes on to its start. An arrow from it leaves each state within
//! that has no arrow of its own for that input. One with no label is taken when the composite state
//! reaches its final state.

use super::model::{Arrow, Chart, Kind, TOP};
use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::labels::mealy::Pair;
use crate::adapter::read::steps::{Output, Step};
use crate::adapter::transducer::too_many_transitions;
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};
use crate::tuning::AdapterTuning;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

pub(super) struct Flat<'a> {
    chart: &'a Chart,
    /// The arrows that take an input.
    pub transitions: Vec<&'a Arrow>,
    children: Vec<Vec<usize>>,
    /// For each node, the one to which it leads at once.
    onward: Vec<Option<usize>>,
}

impl<'a> Flat<'a> {
    pub fn of(chart: &'a Chart, doubts: &mut Doubts) -> Result<Self> {
        let (nodes, mut transitions) = (&chart.nodes, Vec::new());
        let mut children = vec![Vec::new(); nodes.len()];
        (1..nodes.len()).for_each(|node| children[nodes[node].parent].push(node));
        let (mut starts, mut unlabelled) = (IndexMap::<_, Vec<_>>::new(), Vec::new());
        for arrow in &chart.arrows {
            match (nodes[arrow.from].kind, nodes[arrow.to].kind) {
                (Kind::Final, _) | (_, Kind::Start) => {
                    return Err(fault(chart, arrow, "leaves an end or enters a start", doubts));
                }
                (Kind::Start, _) => {
                    doubt_label_of_start(arrow, doubts);
                    starts
                        .entry(nodes[arrow.from].parent)
                        .or_default()
                        .push((arrow.to, arrow.offset));
                }
                _ if arrow.label.is_empty() => unlabelled.push(arrow),
                _ => transitions.push(arrow),
            }
        }
        let mut onward = vec![None; nodes.len()];
        for (node, marks) in starts {
            onward[node] = doubts.only_start(marks, |node| &nodes[node].name)?;
        }
        let mut flat = Flat { chart, transitions, children, onward };
        flat.complete(&unlabelled, doubts)?;
        doubt_homes(chart, doubts);
        Ok(flat)
    }

    /// An arrow with no label marks a state as final, or says what follows a composite state's end.
    fn complete(&mut self, unlabelled: &[&Arrow], doubts: &Doubts) -> Result<()> {
        let (chart, nodes) = (self.chart, &self.chart.nodes);
        let is_final = |node: usize| nodes[node].kind == Kind::Final;
        let ends = (0..nodes.len()).filter(|&node| is_final(node));
        let ends = ends.into_group_map_by(|&node| nodes[node].parent);
        let mut goes_on = FxHashSet::default();
        for arrow in unlabelled.iter().unique_by(|arrow| (arrow.from, arrow.to)) {
            match ends.get(&arrow.from) {
                Some(ends) if goes_on.insert(arrow.from) => {
                    ends.iter().for_each(|&end| self.onward[end] = Some(arrow.to));
                }
                None if is_final(arrow.to) => {}
                _ => return Err(fault(chart, arrow, NO_INPUT, doubts)),
            }
        }
        // A plain state would be left at once, and without an input.
        for arrow in unlabelled.iter().filter(|arrow| !ends.contains_key(&arrow.from)) {
            let rest = self.resting_place(arrow.to, doubts)?;
            if !is_final(rest) {
                return Err(fault(chart, arrow, NO_INPUT, doubts));
            }
        }
        Ok(())
    }

    pub fn start(&mut self, doubts: &Doubts) -> Result<usize> {
        if self.onward[TOP].is_none() {
            let error = doubts.source.error("the state diagram has no start state");
            return Err(error.with_help("add an arrow such as `[*] --> Idle`").into());
        }
        self.resting_place(TOP, doubts)
    }

    /// The plain state in which the machine is after it enters a node.
    fn resting_place(&mut self, entered: usize, doubts: &Doubts) -> Result<usize> {
        let (chart, mut passed, mut node) = (self.chart, Vec::new(), entered);
        while let Some(next) = self.onward[node] {
            passed.push(node);
            node = next;
            if passed.len() > chart.nodes.len() {
                let message = format!("`{}` leads back to itself with no input", chart.shown(node));
                return Err(doubts.refusal(chart.nodes[node].offset, message, LABEL_IT));
            }
        }
        if !self.children[node].is_empty() {
            let message =
                format!("the composite state `{}` is entered, but has no start", chart.shown(node));
            let help = "add an arrow from `[*]` within its braces";
            return Err(doubts.refusal(chart.nodes[node].offset, message, help));
        }
        passed.into_iter().for_each(|passed| self.onward[passed] = Some(node));
        Ok(node)
    }

    /// `pairs` has the inputs and outputs of each of the transitions.
    pub fn steps(&mut self, pairs: &[&'a [Pair]], doubts: &Doubts) -> Result<Vec<Step<'a>>> {
        let nodes = &self.chart.nodes;
        let mut own = vec![IndexMap::<&str, Vec<Step>>::new(); nodes.len()];
        for (arrow, &pairs) in self.transitions.clone().into_iter().zip(pairs) {
            let to = &nodes[self.resting_place(arrow.to, doubts)?].name;
            for (input, output) in pairs {
                if input.is_empty() {
                    return Err(fault(self.chart, arrow, NO_INPUT, doubts));
                }
                let (output, offset) = (Output::on_edge(output.as_deref()), arrow.offset);
                let step = Step { from: "", input, output, to, offset };
                own[arrow.from].entry(input).or_default().push(step);
            }
        }
        self.inherited(&own, doubts)
    }

    /// Gives each plain state, for each input, the steps of the nearest node around it.
    fn inherited(
        &self,
        own: &[IndexMap<&'a str, Vec<Step<'a>>>],
        doubts: &Doubts,
    ) -> Result<Vec<Step<'a>>> {
        let (nodes, most) = (&self.chart.nodes, AdapterTuning::default().max_machine_transitions);
        let (mut steps, mut owners) = (Vec::new(), IndexMap::<&str, Vec<usize>>::new());
        let (mut to_visit, mut is_open) = (vec![TOP], vec![false; nodes.len()]);
        while let Some(node) = to_visit.pop() {
            if std::mem::replace(&mut is_open[node], true) {
                own[node].keys().for_each(|input| _ = owners[input].pop());
                while owners.last().is_some_and(|(_, stack)| stack.is_empty()) {
                    owners.pop();
                }
                continue;
            }
            own[node].keys().for_each(|input| owners.entry(input).or_default().push(node));
            to_visit.push(node);
            to_visit.extend(self.children[node].iter().rev());
            let is_plain = self.children[node].is_empty() && self.onward[node].is_none();
            if is_plain && nodes[node].kind != Kind::Start {
                let nearest =
                    owners.iter().flat_map(|(input, stack)| &own[stack[stack.len() - 1]][input]);
                steps.extend(nearest.map(|&step| Step { from: &nodes[node].name, ..step }));
                if steps.len() > most {
                    return Err(too_many_transitions(doubts.source, nodes[node].offset));
                }
            }
        }
        let Some(node) = is_open.iter().position(|&is_open| !is_open) else { return Ok(steps) };
        let message =
            format!("`{}` lies within a state that lies within itself", self.chart.shown(node));
        Err(doubts.refusal(nodes[node].offset, message, ONE_HOME))
    }
}

const NO_INPUT: &str = "has no input";
const LABEL_IT: &str = "label each arrow between states `input / output`";
const ONE_HOME: &str = "give each state a name of its own, and write an arrow that leaves a composite state outside it";

fn fault(chart: &Chart, arrow: &Arrow, fault: &str, doubts: &Doubts) -> Error {
    let [from, to] = [arrow.from, arrow.to].map(|node| chart.shown(node));
    doubts.refusal(arrow.offset, format!("the arrow from `{from}` to `{to}` {fault}"), LABEL_IT)
}

fn doubt_label_of_start(arrow: &Arrow, doubts: &mut Doubts) {
    if !arrow.label.is_empty() {
        doubts.add(arrow.offset, "if it is an input, add a state before it", || {
            format!(
                "`{}` is ignored, since this arrow only marks the start",
                excerpt(&arrow.label.join(" "))
            )
        });
    }
}

/// A state that is named in several places is drawn in only one, which may not be the one meant.
fn doubt_homes(chart: &Chart, doubts: &mut Doubts) {
    let owner = |arrow: &Arrow| match chart.nodes[arrow.from].kind {
        Kind::Start => arrow.to,
        _ => arrow.from,
    };
    let is_at_home = |arrow: &&Arrow| chart.nodes[owner(arrow)].parent == arrow.scope;
    let settled: FxHashSet<_> = chart.arrows.iter().filter(is_at_home).map(owner).collect();
    let is_astray = |arrow: &&Arrow| {
        let node = owner(arrow);
        let is_settled = settled.contains(&node) || chart.is_declared(node);
        !(is_at_home(arrow) || arrow.scope == node || (arrow.scope == TOP && is_settled))
    };
    if let Some(arrow) = chart.arrows.iter().find(is_astray) {
        doubts.add(arrow.offset, ONE_HOME, || {
            let home = match chart.nodes[owner(arrow)].parent {
                TOP => "outside all others".to_owned(),
                parent => format!("within `{}`", chart.shown(parent)),
            };
            format!(
                "`{}` is one state, and lies {home}, as in the picture",
                chart.shown(owner(arrow))
            )
        });
    }
}
