//! Reads an automaton that accepts every run, which is how HOA holds a Mealy machine.

use super::label::{Reader, literal};
use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::game::{Node, Op};
use crate::input::{Scanner, Source};
use indexmap::IndexSet;

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub propositions: Vec<String>,
    pub controllable: Option<Vec<usize>>,
    pub starts: Vec<usize>,
    /// Numbered in order of first mention.
    pub states: Vec<HoaState>,
}

#[derive(Clone, Debug, Default)]
pub struct HoaState {
    /// Its number in the file.
    pub number: usize,
    pub name: Option<String>,
    pub edges: Vec<HoaEdge>,
    is_defined: bool,
}

impl HoaState {
    pub fn with_edges(edges: Vec<HoaEdge>) -> Self {
        HoaState { edges, ..HoaState::default() }
    }
}

#[derive(Clone, Debug)]
pub struct HoaEdge {
    pub label: Vec<Node>,
    pub target: usize,
    pub offset: usize,
}

struct Parser<'a> {
    reader: Reader<'a>,
    automaton: Automaton,
    declared_states: Option<usize>,
    numbers: IndexSet<usize>,
}

impl Automaton {
    pub fn parse(source: &Source) -> Result<Automaton> {
        let reader = Reader::new(Scanner::new(source));
        let mut parser = Parser {
            reader,
            automaton: Automaton::default(),
            declared_states: None,
            numbers: IndexSet::new(),
        };
        // ltlsynt and Strix print their verdict first.
        _ = parser.reader.eat("REALIZABLE") || parser.reader.eat("UNREALIZABLE");
        parser.reader.expect("HOA:")?;
        let start = parser.reader.skip();
        if !parser.reader.word().starts_with("v1") {
            return Err(parser.reader.error(start, "only version v1 of HOA is supported"));
        }
        while !parser.reader.eat("--BODY--") {
            parser.header()?;
        }
        while !parser.reader.eat("--END--") {
            parser.state()?;
        }
        if parser.reader.skip() < source.text().len() {
            return Err(parser
                .reader
                .scanner
                .expected("one automaton, and nothing after it")
                .into());
        }
        let count = parser.automaton.propositions.len();
        if let Some((number, offset)) = parser.reader.highest.filter(|&(number, _)| number >= count)
        {
            let message = format!("there is no proposition {number}: `AP:` declares {count}");
            return Err(source.error_at(offset..offset + 1, message).into());
        }
        if parser.automaton.starts.is_empty() {
            return Err(source
                .error("the machine has no start state")
                .with_help("add `Start: 0`")
                .into());
        }
        Ok(parser.automaton)
    }
}

impl Parser<'_> {
    fn header(&mut self) -> Result<()> {
        let start = self.reader.skip();
        let name = self.reader.word();
        if name.is_empty() || !self.reader.scanner.eat(":") {
            self.reader.scanner.offset = start;
            return Err(self.reader.scanner.expected("a header item or `--BODY--`").into());
        }
        match name {
            "States" => self.declared_states = Some(self.reader.number()?),
            "Start" => {
                let state = self.target()?;
                self.automaton.starts.push(state);
            }
            "AP" => {
                let count = self.reader.number()?;
                while let Some(name) = self.reader.string()? {
                    self.automaton.propositions.push(name);
                }
                let given = self.automaton.propositions.len();
                if given != count {
                    return Err(self.reader.error(
                        start,
                        format!("`AP:` declares {count} propositions, and names {given}"),
                    ));
                }
            }
            "controllable-AP" => {
                let numbers = self.automaton.controllable.insert(Vec::new());
                while self.reader.is_at_number() {
                    numbers.push(self.reader.proposition()?);
                }
            }
            "Alias" => {
                self.reader.expect("@")?;
                let (alias, label) = (self.reader.word(), self.reader.label()?);
                self.reader.aliases.insert(alias, label);
            }
            "Acceptance" => {
                self.reader.number()?;
                if self.reader.word() != "t" {
                    return Err(self
                        .reader
                        .error(start, "an acceptance condition other than `t` is not supported"));
                }
            }
            "spot-state-player" => {
                return Err(self.reader.error(
                    start,
                    "a machine with split steps is not supported; unsplit it first",
                ));
            }
            // A capital letter marks an item that a reader must not ignore.
            _ if name.starts_with(char::is_uppercase) => {
                return Err(self.reader.error(
                    start,
                    format!("the header item `{}:` is not supported", excerpt(name)),
                ));
            }
            _ => self.skip_values()?,
        }
        Ok(())
    }

    fn skip_values(&mut self) -> Result<()> {
        loop {
            let start = self.reader.skip();
            if self.reader.string()?.is_none() {
                let word = self.reader.word();
                if word.is_empty() || word.starts_with("--") || self.reader.scanner.eat(":") {
                    self.reader.scanner.offset = start;
                    return Ok(());
                }
            }
        }
    }

    fn state(&mut self) -> Result<()> {
        let start = self.reader.skip();
        if !self.reader.eat("State:") {
            return Err(self.reader.scanner.expected("`State:`, an edge or `--END--`").into());
        }
        let state_label = self.bracketed_label()?;
        let state = self.target()?;
        if std::mem::replace(&mut self.automaton.states[state].is_defined, true) {
            return Err(self.reader.error(start, "this state is defined twice"));
        }
        self.automaton.states[state].name = self.reader.string()?;
        self.skip_marks()?;
        let mut implicit = 0usize;
        loop {
            let offset = self.reader.skip();
            let label = match (self.bracketed_label()?, &state_label) {
                (Some(_), Some(_)) => {
                    return Err(self
                        .reader
                        .error(offset, "both this edge and its state have a label"));
                }
                (Some(label), None) => label,
                (None, _) if !self.reader.is_at_number() => break,
                (None, Some(label)) => label.clone(),
                (None, None) => {
                    implicit += 1;
                    implicit_label(implicit - 1, self.automaton.propositions.len())
                }
            };
            self.reader.copy(if implicit > 0 || state_label.is_some() {
                label.len()
            } else {
                0
            })?;
            let target = self.target()?;
            self.skip_marks()?;
            self.automaton.states[state].edges.push(HoaEdge { label, target, offset });
        }
        let letters = 1usize.checked_shl(self.automaton.propositions.len() as u32);
        if implicit > 0
            && (Some(implicit) != letters || implicit != self.automaton.states[state].edges.len())
        {
            return Err(self
                .reader
                .error(start, "a state without edge labels needs one edge for each valuation"));
        }
        Ok(())
    }

    fn bracketed_label(&mut self) -> Result<Option<Vec<Node>>> {
        if !self.reader.eat("[") {
            return Ok(None);
        }
        let label = self.reader.label()?;
        self.reader.expect("]").map(|()| Some(label))
    }

    fn skip_marks(&mut self) -> Result<()> {
        if self.reader.eat("{") {
            while !self.reader.eat("}") {
                self.reader.number()?;
            }
        }
        Ok(())
    }

    fn target(&mut self) -> Result<usize> {
        let (start, number) = (self.reader.skip(), self.reader.number()?);
        if let Some(count) = self.declared_states.filter(|&count| number >= count) {
            return Err(self
                .reader
                .error(start, format!("there is no state {number}: `States:` declares {count}")));
        } else if self.reader.eat("&") {
            return Err(self.reader.error(start, "alternating automata are not supported"));
        }
        let (state, is_new) = self.numbers.insert_full(number);
        if is_new {
            self.automaton.states.push(HoaState { number, ..HoaState::default() });
        }
        Ok(state)
    }
}

/// The label of an edge that has none: proposition `n` is bit `n` of the edge's place.
fn implicit_label(place: usize, propositions: usize) -> Vec<Node> {
    let mut nodes = vec![Node::Const(true)];
    nodes.extend(
        (0..propositions).map(|n| literal(n, place.checked_shr(n as u32).unwrap_or(0) & 1 == 1)),
    );
    nodes.push(Node::gate_over(Op::And, &nodes, 0));
    nodes
}
