//! The DOT language: its whole grammar, and the attributes that say something about a machine.
//!
//! No parser crate fits. `dot-parser` is under the GPL. `graphviz-rust` and `layout-rs` read
//! neither `a, b -> c` nor `{a b} -> c`, and their trees hold no places for our messages.

use crate::adapter::transducer::too_many_transitions;
use crate::error::Result;
use crate::input::{MAX_NESTING, Scanner, Source, descend};
use crate::tuning::AdapterTuning;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::borrow::Cow;
use std::collections::BTreeSet;

pub(in crate::adapter::read) const COMMENTS: &[(&str, &str)] =
    &[("//", "\n"), ("#", "\n"), ("/*", "*/")];

/// An identifier. Its escapes are as written, except for those of quotes and line ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Text<'a> {
    pub text: Cow<'a, str>,
    pub is_html: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Key {
    Label,
    Xlabel,
    Shape,
    Style,
    Peripheries,
    Dir,
    Initial,
    Color,
    Fillcolor,
    Fontcolor,
    Penwidth,
}

const KEYS: [&str; 11] = [
    "label",
    "xlabel",
    "shape",
    "style",
    "peripheries",
    "dir",
    "initial",
    "color",
    "fillcolor",
    "fontcolor",
    "penwidth",
];

impl Key {
    pub fn name(self) -> &'static str {
        KEYS[self as usize]
    }
}

/// For each key, the number of its value among the graph's texts.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes([Option<u32>; KEYS.len()]);

impl Attributes {
    pub fn get(&self, key: Key) -> Option<usize> {
        self.0[key as usize].map(|text| text as usize)
    }

    pub fn over(self, older: Attributes) -> Attributes {
        Attributes(std::array::from_fn(|key| self.0[key].or(older.0[key])))
    }
}

#[derive(Clone, Copy)]
pub(super) struct DotEdge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub offset: usize,
}

#[derive(Default)]
pub(super) struct DotGraph<'a> {
    pub name: Cow<'a, str>,
    pub is_strict: bool,
    pub nodes: IndexMap<Cow<'a, str>, Attributes, FxBuildHasher>,
    pub edges: Vec<DotEdge>,
    pub texts: IndexSet<Text<'a>, FxBuildHasher>,
}

impl DotGraph<'_> {
    pub fn node_name(&self, node: usize) -> &str {
        self.nodes.get_index(node).map_or("", |(name, _)| name)
    }

    /// An attribute's value, or the empty text.
    pub fn value(&self, attributes: &Attributes, key: Key) -> &str {
        attributes.get(key).map_or("", |text| &self.texts[text].text)
    }
}

/// What is known inside a pair of braces.
#[derive(Clone, Default)]
struct Scope {
    node_defaults: Attributes,
    edge_defaults: Attributes,
    members: BTreeSet<usize>,
    depth: usize,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    graph: DotGraph<'a>,
    /// A subgraph with a name may be opened again.
    subgraphs: FxHashMap<Cow<'a, str>, Scope>,
    /// Where a strict graph has joined two nodes.
    joined: FxHashMap<(usize, usize), usize>,
    most_edges: usize,
}

pub(super) fn parse(source: &Source) -> Result<DotGraph<'_>> {
    let (graph, subgraphs, joined) = Default::default();
    let most_edges = AdapterTuning::default().max_machine_transitions;
    let mut parser = Parser { scanner: Scanner::new(source), graph, subgraphs, joined, most_edges };
    parser.graph.is_strict = parser.keyword("strict");
    if !parser.keyword("digraph") {
        return Err(parser.scanner.expected("`digraph`").into());
    }
    parser.graph.name = parser.text()?.map(|name| name.text).unwrap_or_default();
    parser.body(&mut Scope::default())?;
    parser.eat(";");
    match parser.skip() == source.text().len() {
        true => Ok(parser.graph),
        false => Err(parser.scanner.expected("one graph, and nothing after it").into()),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || c.is_whitespace())
}

impl<'a> Parser<'a> {
    fn body(&mut self, scope: &mut Scope) -> Result<()> {
        if scope.depth > MAX_NESTING {
            let message = format!("subgraphs nest deeper than the limit of {MAX_NESTING} levels");
            return Err(self
                .scanner
                .source
                .error_at(self.scanner.since(self.scanner.offset), message)
                .into());
        } else if !self.eat("{") {
            return Err(self.scanner.expected("`{`").into());
        }
        while !self.eat("}") {
            if self.keyword("node") {
                scope.node_defaults = self.attributes()?.over(scope.node_defaults);
            } else if self.keyword("edge") {
                scope.edge_defaults = self.attributes()?.over(scope.edge_defaults);
            } else if self.keyword("graph") {
                self.attributes()?;
            } else if !(self.eat(";") || self.eat(",") || self.graph_attribute()?) {
                self.nodes_and_edges(scope)?;
            }
        }
        Ok(())
    }

    fn graph_attribute(&mut self) -> Result<bool> {
        let start = self.scanner.offset;
        if self.text()?.is_some() && self.eat("=") {
            return self.required("a value").map(|_| true);
        }
        self.scanner.offset = start;
        Ok(false)
    }

    fn nodes_and_edges(&mut self, scope: &mut Scope) -> Result<()> {
        let offset = self.skip();
        let mut ends = vec![self.end(scope, "a node, an edge or `}`")?];
        while self.eat("->") {
            ends.push(self.end(scope, "a node or a subgraph after `->`")?);
        }
        if self.scanner.rest().starts_with("--") {
            return Err(self.scanner.expected("`->`, since a transition has a direction").into());
        }
        let own = self.attributes()?;
        if let [(nodes, true)] = &ends[..] {
            for &node in nodes {
                self.graph.nodes[node] = own.over(self.graph.nodes[node]);
            }
        }
        for ((tails, _), (heads, _)) in ends.iter().tuple_windows() {
            if self.graph.edges.len() + tails.len() * heads.len() > self.most_edges {
                return Err(too_many_transitions(self.scanner.source, offset));
            }
            for (&from, &to) in tails.iter().cartesian_product(heads) {
                self.join(DotEdge { from, to, attributes: own, offset }, scope.edge_defaults);
            }
        }
        Ok(())
    }

    /// In a strict graph, an edge that is named again without a label only gains attributes.
    fn join(&mut self, edge: DotEdge, defaults: Attributes) {
        let edges = &mut self.graph.edges;
        if self.graph.is_strict {
            let known = *self.joined.entry((edge.from, edge.to)).or_insert(edges.len());
            let has_label = |edge: &DotEdge| edge.attributes.get(Key::Label).is_some();
            if let Some(known) = edges.get_mut(known)
                && !(has_label(known) && has_label(&edge))
            {
                known.attributes = edge.attributes.over(known.attributes);
                return;
            }
        }
        edges.push(DotEdge { attributes: edge.attributes.over(defaults), ..edge });
    }

    /// The nodes at one end of an edge, and whether they are a list and not a subgraph.
    fn end(&mut self, scope: &mut Scope, wanted: &str) -> Result<(Vec<usize>, bool)> {
        let is_subgraph = self.keyword("subgraph") || self.scanner.rest().starts_with('{');
        let nodes = if is_subgraph { self.subgraph(scope)? } else { self.list(scope, wanted)? };
        if scope.depth > 0 {
            scope.members.extend(&nodes);
        }
        Ok((nodes, !is_subgraph))
    }

    fn subgraph(&mut self, outer: &Scope) -> Result<Vec<usize>> {
        let name = self.text()?.map(|name| name.text);
        let known = name.as_ref().and_then(|name| self.subgraphs.remove(name));
        let is_reference = known.is_some() && !self.is_at("{");
        let known = known.unwrap_or_default();
        let mut scope = Scope {
            node_defaults: known.node_defaults.over(outer.node_defaults),
            edge_defaults: known.edge_defaults.over(outer.edge_defaults),
            members: known.members,
            depth: outer.depth + 1,
        };
        if !is_reference {
            descend(|| self.body(&mut scope))?;
        }
        let nodes = scope.members.iter().copied().collect();
        self.subgraphs.extend(name.zip(Some(scope)));
        Ok(nodes)
    }

    fn list(&mut self, scope: &Scope, wanted: &str) -> Result<Vec<usize>> {
        let (mut nodes, mut next) = (Vec::new(), Some(self.required(wanted)?));
        while let Some(name) = next {
            while self.eat(":") {
                self.required("a port")?;
            }
            let entry = self.graph.nodes.entry(name.text);
            nodes.push(entry.index());
            entry.or_insert(scope.node_defaults);
            next = if self.eat(",") { self.text()? } else { None };
        }
        Ok(nodes)
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.eat("[") {
            while !self.eat("]") {
                let name = self.required("an attribute or `]`")?;
                let value = self.eat("=").then(|| self.required("a value")).transpose()?;
                if let Some((key, value)) = KEYS.iter().position(|key| name.text == *key).zip(value)
                {
                    attributes.0[key] = Some(self.graph.texts.insert_full(value).0 as u32);
                }
                _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }
}

/// The tokens.
impl<'a> Parser<'a> {
    fn skip(&mut self) -> usize {
        self.scanner.skip_blanks(COMMENTS);
        self.scanner.offset
    }

    fn is_at(&mut self, token: &str) -> bool {
        self.skip();
        self.scanner.rest().starts_with(token)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip();
        self.scanner.eat(token)
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        self.skip();
        let found =
            self.scanner.rest().split_at_checked(keyword.len()).is_some_and(|(word, rest)| {
                word.eq_ignore_ascii_case(keyword) && !rest.starts_with(is_in_word)
            });
        self.scanner.offset += if found { keyword.len() } else { 0 };
        found
    }

    fn required(&mut self, wanted: &str) -> Result<Text<'a>> {
        self.text()?.ok_or_else(|| self.scanner.expected(wanted).into())
    }

    fn text(&mut self) -> Result<Option<Text<'a>>> {
        let start = self.skip();
        let rest = self.scanner.rest();
        if rest.starts_with('<') {
            let mut depth = 0;
            let end = rest.find(|c| {
                depth += i64::from(c == '<') - i64::from(c == '>');
                depth == 0
            });
            let end = end.ok_or_else(|| {
                self.scanner.source.error_at(start..start + 1, "this `<` is never closed")
            })?;
            self.scanner.offset += end + 1;
            return Ok(Some(Text { text: rest[1..end].into(), is_html: true }));
        }
        if !rest.starts_with(|c: char| c.is_ascii_alphanumeric())
            && let Some(mut text) = self.quoted()?
        {
            while self.eat("+") {
                self.skip();
                *text.to_mut() +=
                    &self.quoted()?.ok_or_else(|| self.scanner.expected("a string"))?;
            }
            return Ok(Some(Text { text, is_html: false }));
        }
        if let [b'-', b'0'..=b'9' | b'.', ..] = rest.as_bytes() {
            self.scanner.offset += 1;
        }
        self.scanner.take_while(is_in_word);
        let word = &rest[..self.scanner.offset - start];
        Ok((!word.is_empty()).then(|| Text { text: word.into(), is_html: false }))
    }

    /// The scanner would make `\\n` and `\n` alike, so it only finds the end.
    fn quoted(&mut self) -> Result<Option<Cow<'a, str>>> {
        let (start, rest) = (self.scanner.offset, self.scanner.rest());
        let text = self.scanner.quoted(true)?;
        let mut inside = rest[..self.scanner.offset - start].chars();
        _ = (inside.next(), inside.next_back());
        if !inside.as_str().contains("\\\\") {
            return Ok(text);
        }
        let unescaped = |part: &str| part.replace("\\\"", "\"").replace("\\\n", "");
        Ok(Some(inside.as_str().split("\\\\").map(unescaped).join("\\\\").into()))
    }
}
