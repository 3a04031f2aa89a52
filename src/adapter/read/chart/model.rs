//! What both languages draw: states within states, and the arrows between them.

use super::text::Dialect;
use super::uml;
use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::labels::plain;
use crate::diagnostic::excerpt;
use crate::error::Result;
use rustc_hash::FxHashMap;

/// The node that holds all others.
pub(super) const TOP: usize = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    State,
    Start,
    Final,
}

pub(super) struct Node {
    pub name: String,
    /// What the picture shows in place of the name.
    pub title: Option<String>,
    pub kind: Kind,
    pub parent: usize,
    pub offset: usize,
    is_declared: bool,
}

pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: Vec<String>,
    /// The node in whose braces it is written.
    pub scope: usize,
    pub offset: usize,
}

pub(super) struct Chart {
    dialect: Dialect,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    numbers: FxHashMap<String, usize>,
    /// The start and the final state that `[*]` stands for within a node.
    stars: FxHashMap<(usize, Kind), usize>,
    /// The nodes whose braces are open, each with the offset of its brace.
    open: Vec<(usize, usize)>,
}

impl Chart {
    pub fn new(dialect: Dialect) -> Self {
        let (nodes, arrows, numbers, stars, open) = Default::default();
        let mut chart = Chart { dialect, nodes, arrows, numbers, stars, open };
        chart.add_node(String::new(), Kind::State, 0);
        chart
    }

    pub fn scope(&self) -> usize {
        self.open.last().map_or(TOP, |&(node, _)| node)
    }

    fn add_node(&mut self, name: String, kind: Kind, offset: usize) -> usize {
        let parent = self.scope();
        self.nodes.push(Node { name, title: None, kind, parent, offset, is_declared: false });
        self.nodes.len() - 1
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Names hold in the whole diagram. Mermaid draws a state within the last composite state that
    /// names it, and PlantUML within the first, unless it is declared elsewhere.
    pub fn state(&mut self, name: &str, offset: usize) -> usize {
        let Some(node) = self.find(name) else {
            self.numbers.insert(name.to_owned(), self.nodes.len());
            return self.add_node(name.to_owned(), Kind::State, offset);
        };
        if self.dialect == Dialect::Mermaid && ![TOP, node].contains(&self.scope()) {
            self.nodes[node].parent = self.scope();
        }
        node
    }

    pub fn declare(&mut self, node: usize) {
        if self.dialect == Dialect::PlantUml
            && !self.nodes[node].is_declared
            && node != self.scope()
        {
            self.nodes[node].parent = self.scope();
        }
        self.nodes[node].is_declared = true;
    }

    pub fn is_declared(&self, node: usize) -> bool {
        self.nodes[node].is_declared
    }

    /// What `[*]` stands for here.
    pub fn star(&mut self, kind: Kind, offset: usize) -> usize {
        let key = (self.scope(), kind);
        let node = self.stars.get(&key).copied().unwrap_or_else(|| {
            let name = match self.scope() {
                TOP => "[*]".to_owned(),
                scope => format!("[*] in {}", self.nodes[scope].name),
            };
            self.add_node(name, kind, offset)
        });
        *self.stars.entry(key).or_insert(node)
    }

    /// Takes text that is shown in a state's box. A title is shown in place of the name.
    pub fn describe(
        &mut self,
        node: usize,
        (text, offset): (&str, usize),
        is_title: bool,
        doubts: &mut Doubts,
    ) -> Result<()> {
        let lines = self.dialect.lines(text);
        uml::check_description(&lines, offset, doubts)?;
        if is_title && !lines.is_empty() {
            self.nodes[node].title.get_or_insert_with(|| plain(&lines.join(" ")));
        }
        Ok(())
    }

    pub fn connect(&mut self, from: usize, to: usize, label: &str, offset: usize) {
        let (label, scope) = (self.dialect.lines(label), self.scope());
        self.arrows.push(Arrow { from, to, label, scope, offset });
    }

    pub fn open(&mut self, node: usize, offset: usize) {
        self.open.push((node, offset));
    }

    pub fn close(&mut self, offset: usize, doubts: &Doubts) -> Result<()> {
        let error = || doubts.source.error_at(offset..offset + 1, "this closes no state").into();
        self.open.pop().map(drop).ok_or_else(error)
    }

    pub fn finish(self, doubts: &Doubts) -> Result<Chart> {
        let Some(&(_, offset)) = self.open.last() else { return Ok(self) };
        Err(doubts.refusal(
            offset,
            "this state is never closed",
            "end it with `}` on a line of its own",
        ))
    }

    /// A node's name, for a message.
    pub fn shown(&self, node: usize) -> String {
        excerpt(&self.nodes[node].name)
    }
}
