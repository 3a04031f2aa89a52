//! A machine with named states, inputs and outputs.

use super::cube;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::{Error, Result};
use crate::input::Source;
use crate::mealy::{Edge, Mealy};
use crate::tuning::AdapterTuning;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::{Arc, OnceLock};

pub(super) type Names = IndexSet<String, FxBuildHasher>;

/// A Mealy machine, complete or partial. A Moore machine becomes one by giving, in each step, the
/// output of the state that it enters. It is cheap to clone.
///
/// One from [`Transducer::parse_nondeterministic`], [`Transducer::mealy`] or [`Transducer::moore`]
/// may have several outputs for one input. Any other is deterministic.
#[derive(Clone, Debug)]
pub struct Transducer(pub(super) Arc<Tables>);

#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub file: String,
    /// For each state, the names that it goes by. The first is the one that we print.
    pub states: Vec<Vec<String>>,
    pub inputs: Names,
    pub outputs: Names,
    /// The transitions of a state on one input stand together, in the order of the file.
    pub machine: Mealy,
    /// The first place where a state has a second output for an input.
    nondeterminism: Option<Error>,
    /// If labels are strings of bits, what each bit is called.
    pub signals: Option<Signals>,
    /// Whether some input stands for several valuations. Those of one state are disjoint.
    pub has_cubes: bool,
    /// What a Moore machine gives before the first input.
    pub start_output: Option<usize>,
    pub warnings: Vec<Diagnostic>,
    valuations: OnceLock<Names>,
}

#[derive(Clone, Debug)]
pub(super) struct Signals {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    /// Whether the file names the outputs.
    pub has_output_names: bool,
}

impl Transducer {
    /// The number of states. State 0 is the start.
    pub fn state_count(&self) -> usize {
        self.0.machine.rows.len()
    }

    /// The input labels. Those of a machine with over 20 input bits are cubes, in which `-` is
    /// either value.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        let is_listed = self.0.has_few_bits(AdapterTuning::default().max_named_bits);
        if is_listed { self.0.valuations() } else { &self.0.inputs }.iter().map(String::as_str)
    }

    /// Whether some state accepts the input.
    pub fn has_input(&self, input: &str) -> bool {
        self.0.has_input(input)
    }

    /// The next state and the output, if the state exists and accepts the input. An output bit
    /// that the machine leaves open is `-`. Of several transitions, this is the first in the file.
    pub fn step(&self, state: usize, input: &str) -> Option<(usize, &str)> {
        let edge = self.0.edge_on(&self.0.machine, state, input)?;
        Some((edge.target, &self.0.outputs[edge.output]))
    }

    /// Each transition as its state, its input, its output and its next state.
    pub fn transitions(&self) -> impl Iterator<Item = (&str, &str, &str, &str)> {
        let tables = &*self.0;
        tables.machine.edges().map(|(from, Edge { input, output, target })| {
            let (input, output) = (&*tables.inputs[input], &*tables.outputs[output]);
            (tables.state_name(from), input, output, tables.state_name(target))
        })
    }

    /// What was in doubt when the file was read, and how it was decided.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

/// The transitions of a state on an input.
pub(super) fn edges_on(machine: &Mealy, state: usize, input: usize) -> &[Edge] {
    let row = &machine.rows[state];
    let rest = &row[row.partition_point(|edge| edge.input < input)..];
    &rest[..rest.iter().take_while(|edge| edge.input == input).count()]
}

impl Tables {
    pub fn require_deterministic(&self) -> Result<()> {
        self.nondeterminism.clone().map_or(Ok(()), Err)
    }

    /// The transition on a label, of this machine or of another over the same inputs.
    pub fn edge_on(&self, machine: &Mealy, state: usize, label: &str) -> Option<Edge> {
        let row = machine.rows.get(state)?;
        match self.has_cubes {
            true => {
                row.iter().copied().find(|edge| cube::contains(&self.inputs[edge.input], label))
            }
            false => edges_on(machine, state, self.inputs.get_index_of(label)?).first().copied(),
        }
    }

    /// The place in its row of a state's first transition on a label.
    pub fn place_of(&self, state: usize, label: &str) -> Option<usize> {
        let input = self.edge_on(&self.machine, state, label)?.input;
        Some(self.machine.rows[state].partition_point(|edge| edge.input < input))
    }

    pub fn has_input(&self, label: &str) -> bool {
        self.inputs.contains(label)
            || (self.has_cubes && self.inputs.iter().any(|input| cube::contains(input, label)))
    }

    /// Whether the inputs are cubes of at most so many bits.
    pub fn has_few_bits(&self, most: usize) -> bool {
        self.has_cubes && self.inputs[0].len() <= most
    }

    /// What the cubes stand for, in ascending order.
    pub fn valuations(&self) -> &Names {
        self.valuations.get_or_init(|| {
            let all = self.inputs.iter().flat_map(|input| cube::valuations(input));
            let mut names = Names::from_iter(all);
            names.sort_unstable();
            names
        })
    }

    /// The same machine, with a transition for each valuation of a cube.
    pub fn listed(&self) -> Tables {
        let inputs = self.valuations().clone();
        let members = |input: &String| {
            cube::valuations(input).filter_map(|one| inputs.get_index_of(&one)).collect_vec()
        };
        let members = self.inputs.iter().map(members).collect_vec();
        let row = |row: &Vec<Edge>| {
            let edges = row.iter().flat_map(|&edge| {
                members[edge.input].iter().map(move |&input| Edge { input, ..edge })
            });
            edges.sorted_unstable_by_key(|edge| edge.input).collect()
        };
        let machine = Mealy { rows: self.machine.rows.iter().map(row).collect() };
        Tables { inputs, machine, has_cubes: false, ..self.clone() }
    }

    /// The same machine, with a transition for each valuation of an output that has open bits.
    pub fn with_listed_outputs(&self) -> Tables {
        let mut outputs = Names::default();
        let members = |output: &String| {
            let all = output.split('|').flat_map(cube::valuations);
            all.map(|one| outputs.insert_full(one).0).unique().collect_vec()
        };
        let members = self.outputs.iter().map(members).collect_vec();
        let row = |row: &Vec<Edge>| {
            let edges = row.iter().flat_map(|&edge| {
                members[edge.output].iter().map(move |&output| Edge { output, ..edge })
            });
            edges.collect()
        };
        let machine = Mealy { rows: self.machine.rows.iter().map(row).collect() };
        Tables { outputs, machine, ..self.clone() }
    }

    /// Another machine over the same labels. Its states have no names.
    pub fn with_machine(&self, machine: Mealy) -> Tables {
        Tables { states: vec![vec![String::new()]; machine.rows.len()], machine, ..self.clone() }
    }

    /// One input that a transition accepts.
    pub fn letter(&self, input: usize) -> String {
        if self.has_cubes { cube::least(&self.inputs[input]) } else { self.inputs[input].clone() }
    }

    /// The weight of an input in a uniform draw.
    pub fn share(&self, input: usize) -> f64 {
        if self.has_cubes { cube::share(&self.inputs[input]) } else { 1.0 }
    }

    /// Whether every state accepts each of these inputs.
    pub fn always_accepts(&self, inputs: impl Iterator<Item = usize>) -> bool {
        let mut uses = inputs.unique().cartesian_product(0..self.states.len());
        uses.all(|(input, state)| self.machine.edge(state, input).is_some())
    }

    /// The error for a step of a user's run, whose input this Target does not accept.
    pub fn refusal(&self, step: usize, state: usize, label: &str) -> Diagnostic {
        let [state, shown] = [self.state_name(state), label].map(excerpt);
        match self.has_input(label) {
            true => Diagnostic::new(format!(
                "in step {step} the Target is in state `{state}`, which does not accept `{shown}`"
            )),
            false => Diagnostic::new(format!("the Target has no input `{shown}`"))
                .or_help(did_you_mean(label, &self.inputs)),
        }
    }

    pub fn state_name(&self, state: usize) -> &str {
        &self.states[state][0]
    }
}

const SEVERAL_OUTPUTS: &str = "only `--faithful` takes several outputs for one input";
const SAME_OUTPUT: &str = "they give the same output, so no adapter can tell which was taken";

/// Collects a file's transitions, and checks them.
pub(super) struct Builder<'a> {
    source: &'a Source,
    states: Names,
    aliases: Vec<(usize, String)>,
    inputs: Names,
    outputs: Names,
    /// Each with its source state, and its offset in the text.
    transitions: Vec<(usize, Edge, usize)>,
    most_transitions: usize,
    pub start_output: Option<String>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Source, start: &str) -> Self {
        let (aliases, inputs, outputs, transitions, start_output, warnings) = Default::default();
        Builder {
            source,
            states: Names::from_iter([start.to_owned()]),
            aliases,
            inputs,
            outputs,
            transitions,
            most_transitions: AdapterTuning::default().max_machine_transitions,
            start_output,
            warnings,
        }
    }

    /// Gives a state a second name, which messages prefer.
    pub fn alias(&mut self, state: &str, name: &str) {
        self.aliases.push((intern(&mut self.states, state), name.to_owned()));
    }

    pub fn add(&mut self, [from, input, output, to]: [&str; 4], offset: usize) -> Result<()> {
        if self.transitions.len() == self.most_transitions {
            return Err(too_many_transitions(self.source, offset));
        }
        let (from, target) = (intern(&mut self.states, from), intern(&mut self.states, to));
        let edge = Edge {
            input: intern(&mut self.inputs, input),
            output: intern(&mut self.outputs, output),
            target,
        };
        self.transitions.push((from, edge, offset));
        Ok(())
    }

    pub fn finish(mut self, signals: Option<Signals>) -> Result<Transducer> {
        let mut states: Vec<_> = self.states.into_iter().map(|name| vec![name]).collect();
        self.aliases.into_iter().for_each(|(state, name)| states[state].insert(0, name));
        let mut rows = vec![Vec::<Edge>::new(); states.len()];
        self.transitions.sort_by_key(|&(from, edge, _)| (from, edge.input));
        let (mut nondeterminism, mut targets) = (None, FxHashMap::default());
        for group in self.transitions.chunk_by(|a, b| (a.0, a.1.input) == (b.0, b.1.input)) {
            targets.clear();
            for &(from, edge, offset) in group {
                let (state, input) = (&states[from][0], &self.inputs[edge.input]);
                let error = |help: &str| {
                    Error::from(
                        not_deterministic(self.source, state, input, offset).with_help(help),
                    )
                };
                match targets.insert(edge.output, edge.target) {
                    None => rows[from].push(edge),
                    Some(target) if target == edge.target => {}
                    Some(_) => return Err(error(SAME_OUTPUT)),
                }
                if targets.len() > 1 && nondeterminism.is_none() {
                    nondeterminism = Some(error(SEVERAL_OUTPUTS));
                }
            }
        }
        let start_output = self.start_output.map(|output| intern(&mut self.outputs, &output));
        Ok(Transducer(Arc::new(Tables {
            file: self.source.name().to_owned(),
            states,
            has_cubes: signals.is_some() && self.inputs.iter().any(|input| input.contains('-')),
            inputs: self.inputs,
            outputs: self.outputs,
            machine: Mealy { rows },
            nondeterminism,
            signals,
            start_output,
            warnings: self.warnings,
            valuations: OnceLock::new(),
        })))
    }
}

pub(super) fn too_many_transitions(source: &Source, offset: usize) -> Error {
    let most = AdapterTuning::default().max_machine_transitions;
    let message = format!("the machine has more than the limit of {most} transitions");
    error_at(source, offset, message).into()
}

/// A machine that was built in code has no text to point at.
fn error_at(source: &Source, offset: usize, message: String) -> Diagnostic {
    match source.text() {
        "" => Diagnostic::new(message),
        _ => source.error_at(offset..offset + 1, message),
    }
}

pub(super) fn not_deterministic(
    source: &Source,
    state: &str,
    input: &str,
    offset: usize,
) -> Diagnostic {
    let (state, input) = (excerpt(state), excerpt(input));
    let message = format!(
        "the machine is not deterministic: state `{state}` has two transitions on input `{input}`"
    );
    error_at(source, offset, message)
}

pub(super) fn intern(names: &mut Names, name: &str) -> usize {
    names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.to_owned()).0)
}
