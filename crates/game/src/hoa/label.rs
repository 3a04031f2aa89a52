//! The tokens of a HOA file, and the Boolean labels of its edges.

use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::game::{Literal, Node, Op};
use crate::input::{MAX_NESTING, Scanner, descend};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// Aliases can double a label's size with each line.
const MAX_COPIED_NODES: usize = 50_000_000;

pub(super) struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub aliases: FxHashMap<&'a str, Vec<Node>>,
    /// The highest proposition that a label uses, and where.
    pub highest: Option<(usize, usize)>,
    copied: usize,
}

impl<'a> Reader<'a> {
    pub fn new(scanner: Scanner<'a>) -> Self {
        Reader { scanner, aliases: FxHashMap::default(), highest: None, copied: 0 }
    }

    /// Skips blanks and comments, which nest, and gives the offset after them.
    pub fn skip(&mut self) -> usize {
        let mut depth = 0usize;
        loop {
            self.scanner.skip_blanks(&[]);
            if self.scanner.eat("/*") {
                depth += 1;
            } else if depth > 0 && self.scanner.eat("*/") {
                depth -= 1;
            } else if let Some(inside) = self.scanner.rest().chars().next().filter(|_| depth > 0) {
                self.scanner.offset += inside.len_utf8();
            } else {
                return self.scanner.offset;
            }
        }
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.skip();
        self.scanner.eat(token)
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.scanner.expected(&format!("`{token}`")).into())
        }
    }

    pub fn word(&mut self) -> &'a str {
        self.skip();
        self.scanner.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'))
    }

    pub fn string(&mut self) -> Result<Option<String>> {
        self.skip();
        Ok(self.scanner.quoted(true)?.map(String::from))
    }

    pub fn is_at_number(&mut self) -> bool {
        self.skip();
        self.scanner.rest().starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&mut self) -> Result<usize> {
        if !self.is_at_number() {
            return Err(self.scanner.expected("a number").into());
        }
        let start = self.scanner.offset;
        let number = self.scanner.take_while(|c| c.is_ascii_digit()).parse::<u32>();
        number
            .map(|number| number as usize)
            .map_err(|_| self.error(start, "this number is too large"))
    }

    pub fn proposition(&mut self) -> Result<usize> {
        let (start, number) = (self.skip(), self.number()?);
        self.highest = self.highest.max(Some((number, start)));
        Ok(number)
    }

    pub fn error(&self, start: usize, message: impl Into<String>) -> crate::error::Error {
        self.scanner.source.error_at(self.scanner.since(start), message).into()
    }

    /// A formula whose literals' indices are the numbers of propositions.
    pub fn label(&mut self) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        self.chain(Op::Or, &mut nodes, 0)?;
        Ok(nodes)
    }

    /// Counts a copy of a label against the limit.
    pub fn copy(&mut self, nodes: usize) -> Result<()> {
        self.copied += nodes;
        match self.copied > MAX_COPIED_NODES {
            true => {
                Err(self.error(self.scanner.offset, "the labels expand to too large a formula"))
            }
            false => Ok(()),
        }
    }

    fn chain(&mut self, op: Op, nodes: &mut Vec<Node>, depth: usize) -> Result<()> {
        let (start, mut operands) = (nodes.len(), 0);
        while operands == 0 || self.eat(if op == Op::Or { "|" } else { "&" }) {
            if op == Op::Or { self.chain(Op::And, nodes, depth) } else { self.atom(nodes, depth) }?;
            operands += 1;
        }
        if operands > 1 {
            nodes.push(Node::gate_over(op, nodes, start));
        }
        Ok(())
    }

    fn atom(&mut self, nodes: &mut Vec<Node>, depth: usize) -> Result<()> {
        let (start, offset) = (nodes.len(), self.skip());
        if depth > MAX_NESTING {
            return Err(self.error(
                offset,
                format!("the label nests deeper than the limit of {MAX_NESTING} levels"),
            ));
        } else if self.eat("!") {
            descend(|| self.atom(nodes, depth + 1))?;
            match &mut nodes[start..] {
                [Node::Literal(literal)] => literal.positive ^= true,
                _ => nodes.push(Node::gate_over(Op::Not, nodes, start)),
            }
        } else if self.eat("(") {
            descend(|| self.chain(Op::Or, nodes, depth + 1))?;
            self.expect(")")?;
        } else if self.eat("@") {
            let name = self.word();
            let unknown =
                || self.error(offset, format!("the alias `@{}` is not defined", excerpt(name)));
            self.copy(self.aliases.get(name).ok_or_else(unknown)?.len())?;
            nodes.extend(&self.aliases[name]);
        } else if self.is_at_number() {
            nodes.push(literal(self.proposition()?, true));
        } else if self.eat("t") {
            nodes.push(Node::Const(true));
        } else if self.eat("f") {
            nodes.push(Node::Const(false));
        } else {
            return Err(self.scanner.expected("a label").into());
        }
        Ok(())
    }
}

pub(super) fn literal(proposition: usize, positive: bool) -> Node {
    Node::Literal(Literal {
        index: proposition as u32,
        player: Player::Environment,
        next: false,
        positive,
    })
}
