//! Mealy machines in HOA, whose controllable propositions are the outputs.

use super::rules::{Rule, Splitter};
use crate::adapter::cube;
use crate::adapter::transducer::{Builder, Signals, Transducer};
use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::game::{Literal, Node, Term};
use crate::hoa::Automaton;
use crate::input::{Source, descend};
use crate::sat::residual;
use crate::tuning::AdapterTuning;
use itertools::Itertools;

pub(super) fn parse(source: &Source) -> Result<Transducer> {
    let mut automaton = Automaton::parse(source)?;
    let signals = separate_signals(source, &mut automaton)?;
    let (width, tuning) = (signals.inputs.len(), AdapterTuning::default());
    if width > tuning.max_bits[0] || signals.outputs.len() > tuning.max_bits[1] {
        let [inputs, outputs] = tuning.max_bits;
        let message = format!("the limit is {inputs} inputs and {outputs} outputs");
        return Err(source.error(message).into());
    }
    let Ok(&start) = automaton.starts.iter().all_equal_value() else {
        let message = "the machine is not deterministic: it has several start states";
        return Err(source.error(message).into());
    };
    let number = |state: usize| automaton.states[state].number.to_string();
    let (mut builder, mut splitter) = (Builder::new(source, &number(start)), Splitter::new(source));
    let mut expansion = Expansion {
        bits: vec![b'-'; automaton.propositions.len()],
        cubes: Vec::new(),
        work_left: tuning.max_label_work,
    };
    for (from, state) in automaton.states.iter().enumerate() {
        let mut rules = Vec::new();
        for edge in &state.edges {
            expansion.expand(&edge.label).ok_or_else(|| {
                let message = "the labels are too hard to turn into a list of cubes";
                source.error_at(edge.offset..edge.offset + 1, message)
            })?;
            for (input, cubes) in &expansion.cubes.drain(..).chunk_by(|all| all[..width].to_owned())
            {
                let outputs = cubes.map(|all| all[width..].to_owned()).collect_vec();
                let (output, target) = (union(&outputs), Some(edge.target));
                rules.push(Rule { input, output, target, offset: edge.offset });
            }
        }
        let from = number(from);
        state.name.iter().for_each(|name| builder.alias(&from, name));
        let name = state.name.as_ref().unwrap_or(&from);
        for rule in splitter.disjoint(name, &rules.iter().collect_vec())? {
            let to = rule.target.map(number).unwrap_or_default();
            builder.add([&from, &rule.input, &rule.output, &to], rule.offset)?;
        }
    }
    builder.finish(Some(signals))
}

/// Numbers the propositions of the labels anew: the inputs, and then the outputs.
fn separate_signals(source: &Source, automaton: &mut Automaton) -> Result<Signals> {
    let controllable = automaton.controllable.take().ok_or_else(|| {
        source
            .error("the file does not say which propositions are outputs")
            .with_help("add `controllable-AP:`")
    })?;
    let names = &automaton.propositions;
    if let Some(name) = names.iter().duplicates().next() {
        let message = format!("the proposition `{}` is declared twice", excerpt(name));
        return Err(source.error(message).into());
    }
    let (outputs, inputs): (Vec<_>, Vec<_>) =
        (0..names.len()).partition(|number| controllable.contains(number));
    let mut places = vec![0; names.len()];
    inputs.iter().chain(&outputs).zip(0..).for_each(|(&number, place)| places[number] = place);
    let edges = automaton.states.iter_mut().flat_map(|state| &mut state.edges);
    for node in edges.flat_map(|edge| &mut edge.label) {
        if let Node::Literal(literal) = node {
            literal.index = places[literal.index as usize];
        }
    }
    let [inputs, outputs] =
        [inputs, outputs].map(|side| side.iter().map(|&number| names[number].clone()).collect());
    Ok(Signals { inputs, outputs, has_output_names: true })
}

/// One cube if that says the same.
fn union(cubes: &[String]) -> String {
    let either = |a: String, b: String| {
        a.chars().zip(b.chars()).map(|(a, b)| if a == b { a } else { '-' }).collect()
    };
    let around = cubes.iter().cloned().reduce(either).unwrap_or_default();
    let is_whole = cubes.len() == 1
        || cube::is_covered(&around, &cubes.iter().map(String::as_str).collect_vec());
    if is_whole { around } else { cubes.join("|") }
}

/// Lists a label as disjoint cubes. It splits on inputs first, so equal inputs are neighbours.
struct Expansion {
    bits: Vec<u8>,
    cubes: Vec<String>,
    work_left: usize,
}

impl Expansion {
    fn expand(&mut self, formula: &[Node]) -> Option<()> {
        self.work_left = self.work_left.checked_sub(formula.len())?;
        let known = |literal: Literal| match self.bits[literal.index as usize] {
            b'-' => None,
            bit => Some(bit == b'1'),
        };
        let mut rest = Vec::new();
        residual(formula, known, &mut rest);
        let Some(place) = Term(&rest).literals().map(|literal| literal.index as usize).min() else {
            if Term(&rest).root() == Node::Const(true) {
                // A cube that is kept costs as much as a label of this size.
                self.work_left = self.work_left.checked_sub(100 + self.bits.len())?;
                self.cubes.push(self.bits.iter().copied().map(char::from).collect());
            }
            return Some(());
        };
        for bit in [b'0', b'1'] {
            self.bits[place] = bit;
            descend(|| self.expand(&rest))?;
        }
        self.bits[place] = b'-';
        Some(())
    }
}
