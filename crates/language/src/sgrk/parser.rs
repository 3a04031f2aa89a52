//! Parses one formula, and keeps the table of variables.

use super::hints::MEMORY;
use super::layout::Joints;
use super::lexer::{Lexer, Token};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::game::{Condition, Literal, MAX_VARIABLES, Node, Op, Rule, Term, signal_kind};
use crate::input::{MAX_NESTING, Source, descend};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use std::ops::Range;

/// The operators that chain, loosest first.
const CHAINS: [(Token, Op); 3] =
    [(Token::Or, Op::Or), (Token::Xor, Op::Xor), (Token::And, Op::And)];

/// What the formula being read may hold.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub role: &'static str,
    /// For each player, whether its variables may appear at all, and under `X`.
    pub current: [bool; 2],
    pub next: [bool; 2],
    /// In the fifth section, outside any `GF`: each `GF` formula is set aside as a goal, and
    /// stands in the formula as a literal with the goal's number.
    pub collects_goals: bool,
}

/// A formula, with the place in the text of each node.
#[derive(Default)]
pub(super) struct Located {
    pub nodes: Vec<Node>,
    pub offsets: Vec<u32>,
}

impl Located {
    /// The places of the nodes of a part of this formula.
    pub fn offsets_of(&self, part: Term) -> &[u32] {
        let start = self.nodes.element_offset(&part.0[0]).expect("the term is part of the formula");
        &self.offsets[start..start + part.0.len()]
    }
}

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub lexer: Lexer<'a>,
    /// For each player, the variables with the place where each first appears.
    pub variables: [Vec<(String, Range<usize>)>; 2],
    pub goals: Vec<Located>,
    /// Whether `FG f` is read, as `!GF !f`.
    pub allows_persistence: bool,
    /// Whether names are machines' labels, which may be any text.
    names_are_labels: bool,
    known: FxHashMap<String, (Player, u32)>,
    joints: Joints,
    /// The place of the arrow just passed, and that of its section if no parenthesis is open.
    arrow: Option<(usize, Option<usize>)>,
    scope: Scope,
    formula: Located,
    depth: usize,
    next_depth: usize,
    /// The last offset whose line was asked for, and that line.
    counted: (usize, usize),
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, names_are_labels: bool) -> Result<Self> {
        let mut lexer = Lexer::new(source);
        lexer.advance()?;
        Ok(Parser {
            source,
            lexer,
            variables: Default::default(),
            goals: Vec::new(),
            allows_persistence: false,
            names_are_labels,
            known: FxHashMap::default(),
            joints: Joints::default(),
            arrow: None,
            scope: Scope { role: "", current: [false; 2], next: [false; 2], collects_goals: false },
            formula: Located::default(),
            depth: 0,
            next_depth: 0,
            counted: (0, 1),
        })
    }

    pub fn formula(&mut self, scope: Scope) -> Result<Located> {
        self.scope = scope;
        self.arrows()?;
        Ok(std::mem::take(&mut self.formula))
    }

    /// A part of a formula as a rule. Taking rules in file order is quickest.
    pub fn rule(&mut self, formula: &Located, part: Term) -> Rule {
        Rule::new(part.0, self.line_of(formula.offsets_of(part)[0] as usize))
    }

    /// As [`crate::Reading::loose_joints`].
    pub fn loose_joints(&mut self) -> Vec<usize> {
        let suspects = std::mem::take(&mut self.joints.suspects).into_iter().sorted();
        suspects.map(|offset| self.line_of(offset)).dedup().collect()
    }

    fn line_of(&mut self, offset: usize) -> usize {
        let (counted, line) = if self.counted.0 <= offset { self.counted } else { (0, 1) };
        let passed = &self.source.text().as_bytes()[counted..offset];
        self.counted = (offset, line + passed.iter().filter(|&&byte| byte == b'\n').count());
        self.counted.1
    }

    pub fn error_here(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error_at(self.lexer.span(), message)
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        self.error_here(match self.lexer.token {
            Token::End => format!("expected {wanted}, but the file ends"),
            _ => {
                format!(
                    "expected {wanted}, found `{}`",
                    excerpt(&self.source.text()[self.lexer.span()])
                )
            }
        })
    }

    fn arrows(&mut self) -> Result<()> {
        let start = self.formula.nodes.len();
        let is_section = self.depth == 0 && !self.scope.collects_goals;
        let (before, section) = match self.arrow.take() {
            Some((arrow, section)) => (Some(arrow), section),
            None => (None, is_section.then(|| self.lexer.start())),
        };
        let mark = self.joints.mark();
        self.chain(0)?;
        let op = match self.lexer.token {
            Token::Implies => Some(Op::Implies),
            Token::Iff => Some(Op::Iff),
            _ => None,
        };
        let offset = self.lexer.start();
        self.joints.close(mark, self.source.text(), [before, op.map(|_| offset)], section);
        let Some(op) = op else { return Ok(()) };
        self.arrow = Some((offset, section));
        self.nested(Self::arrows)?;
        self.push(Node::gate_over(op, &self.formula.nodes, start), offset);
        Ok(())
    }

    fn chain(&mut self, level: usize) -> Result<()> {
        let (token, op) = CHAINS[level];
        let operand = |this: &mut Self| {
            if level + 1 < CHAINS.len() { this.chain(level + 1) } else { this.unary() }
        };
        let start = self.formula.nodes.len();
        operand(self)?;
        if self.lexer.token != token {
            return Ok(());
        }
        let offset = self.lexer.start();
        loop {
            // `(a & b) & c` is one chain.
            if matches!(self.formula.nodes.last(), Some(Node::Gate { op: inner, .. }) if *inner == op)
            {
                self.formula.nodes.pop();
                self.formula.offsets.pop();
            }
            if self.lexer.token != token {
                break;
            }
            let joint = self.lexer.start();
            self.lexer.advance()?;
            if op == Op::And {
                self.joints.note(joint..self.lexer.start());
            }
            operand(self)?;
        }
        self.push(Node::gate_over(op, &self.formula.nodes, start), offset);
        Ok(())
    }

    fn unary(&mut self) -> Result<()> {
        let (start, offset) = (self.formula.nodes.len(), self.lexer.start());
        match self.lexer.token {
            Token::Name => {
                let literal = self.literal()?;
                self.push(Node::Literal(literal), offset);
                self.lexer.advance()
            }
            Token::Const(value) => {
                self.push(Node::Const(value), offset);
                self.lexer.advance()
            }
            Token::Not => {
                self.nested(Self::unary)?;
                match &mut self.formula.nodes[start..] {
                    [Node::Literal(literal)] if !self.scope.collects_goals => {
                        literal.positive ^= true
                    }
                    _ => self.push(Node::gate_over(Op::Not, &self.formula.nodes, start), offset),
                }
                Ok(())
            }
            Token::Next => {
                self.next_depth += 1;
                self.nested(Self::unary)?;
                self.next_depth -= 1;
                if self.next_depth > 0 || self.scope.next == [false; 2] {
                    return Err(self
                        .source
                        .error_at(offset..offset + 1, "`X` is not allowed here")
                        .into());
                }
                Ok(())
            }
            Token::Open => {
                self.nested(Self::arrows)?;
                self.close(offset)
            }
            Token::Always | Token::Eventually => self.goal(),
            Token::Semicolon if start == 0 && self.depth == 0 => Err(self
                .error_here(format!("the {} is empty", self.scope.role))
                .with_help("write `1` for a section that demands nothing")
                .into()),
            _ => Err(self.expected("a formula").into()),
        }
    }

    fn close(&mut self, opened_at: usize) -> Result<()> {
        match self.lexer.token {
            Token::Close => self.lexer.advance(),
            Token::Semicolon | Token::End => Err(self
                .source
                .error_at(opened_at..opened_at + 1, "this `(` is never closed")
                .into()),
            _ => Err(self.expected("an operator or `)`").into()),
        }
    }

    /// `GF f` or `FG f`, also as in `G (F f)`.
    fn goal(&mut self) -> Result<()> {
        let outer = self.scope;
        if !outer.collects_goals {
            return Err(self.misplaced_temporal_operator());
        }
        let offset = self.lexer.start();
        let (first, operator) = (self.lexer.token, self.lexer.clone());
        self.lexer.advance()?;
        let mut parentheses = 0;
        while self.lexer.token == Token::Open {
            parentheses += 1;
            self.lexer.advance()?;
        }
        let written = (first, self.lexer.token);
        let persists = self.allows_persistence && written == (Token::Eventually, Token::Always);
        if !persists && written != (Token::Always, Token::Eventually) {
            let (written, help) = match written {
                (Token::Always, _) if operator.operand_waits() => ("`G` alone", MEMORY),
                (Token::Always, _) => {
                    ("`G` alone", "move the formula under `G` to a safety section")
                }
                (_, Token::Always) => ("`FG`", "only a general game can have `FG`"),
                _ => (
                    "`F` alone",
                    "`GF` means \"infinitely often\"; \"at least once\" needs a variable that remembers it",
                ),
            };
            let held = if self.allows_persistence { "`GF` and `FG`" } else { "`GF`" };
            let message = format!("the fifth section holds {held} formulas, not {written}");
            return Err(self
                .source
                .error_at(offset..self.lexer.span().end, message)
                .with_help(help)
                .into());
        }
        let skeleton = std::mem::take(&mut self.formula);
        self.scope =
            Scope { role: "`GF` formula", current: [true; 2], collects_goals: false, ..outer };
        self.nested(Self::unary)?;
        (0..parentheses).try_for_each(|_| self.close(offset))?;
        self.scope = outer;
        if persists {
            self.formula.nodes = Term(&self.formula.nodes).negation();
            self.formula.offsets.resize(self.formula.nodes.len(), offset as u32);
        }
        let stand_in = Condition::literal(self.goals.len(), !persists);
        self.goals.push(std::mem::replace(&mut self.formula, skeleton));
        self.push(stand_in, offset);
        Ok(())
    }

    fn misplaced_temporal_operator(&self) -> Error {
        let role = self.scope.role;
        let error = self.error_here(format!("`G` and `F` are not allowed in the {role}"));
        let rest = self.source.text()[self.lexer.start() + 1..].trim_start_matches([' ', '(']);
        let is_alone = !rest.starts_with('F');
        let is_always = self.lexer.token == Token::Always;
        match () {
            () if is_always && self.lexer.operand_waits() => error.with_help(MEMORY),
            () if is_always && is_alone && self.scope.next != [false; 2] && self.depth == 0 => {
                error.with_help("a safety section holds in every step already: drop the `G`")
            }
            () if !is_always && self.scope.next != [false; 2] && !rest.starts_with('G') => {
                error.with_help(MEMORY)
            }
            () => error,
        }
        .into()
    }

    fn literal(&mut self) -> Result<Literal> {
        let (player, index) = match self.known.get(&*self.lexer.name) {
            Some(&variable) => variable,
            None => self.declare()?,
        };
        let allowed = match self.next_depth {
            0 => self.scope.current[player as usize],
            1 => self.scope.next[player as usize],
            _ => false,
        };
        if !allowed {
            return Err(self.misplaced_variable(player));
        }
        Ok(Literal { index, player, next: self.next_depth > 0, positive: true })
    }

    #[cold]
    fn declare(&mut self) -> Result<(Player, u32)> {
        let name = &*self.lexer.name;
        let shown = excerpt(name);
        let (player, rest) = match name.split_once(':') {
            Some(("in", rest)) => (Player::Environment, rest),
            Some(("out", rest)) => (Player::System, rest),
            other => {
                let bare = excerpt(other.map_or(name, |(_, rest)| rest));
                let error =
                    self.error_here(format!("\"{shown}\" does not start with `in:` or `out:`"));
                return Err(error
                    .with_help(format!("write \"in:{bare}\" or \"out:{bare}\""))
                    .into());
            }
        };
        let is_plain =
            !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        if !is_plain && !self.names_are_labels {
            let error = self.error_here(format!("\"{shown}\" is not a variable's name"));
            return Err(error
                .with_help("a name holds letters, digits and `_`, between two `\"`")
                .into());
        }
        if self.known.len() == MAX_VARIABLES && !self.names_are_labels {
            return Err(self
                .error_here(format!("more than the limit of {MAX_VARIABLES} variables"))
                .into());
        }
        let variables = &mut self.variables[player as usize];
        let variable = (player, variables.len() as u32);
        variables.push((name.to_owned(), self.lexer.span()));
        self.known.insert(name.to_owned(), variable);
        Ok(variable)
    }

    #[cold]
    fn misplaced_variable(&self, player: Player) -> Error {
        let (name, role) = (excerpt(&self.lexer.name), self.scope.role);
        if self.scope.collects_goals {
            let help = "write `GF a & GF b` for two goals, and `GF (a & b)` for one";
            self.error_here(format!("\"{name}\" is outside any `GF` in the fifth section"))
                .with_help(help)
        } else if !self.scope.current[player as usize] {
            self.wrong_side(self.lexer.span(), player, &name, role)
        } else if self.next_depth > 1 {
            self.error_here(format!("\"{name}\" is under more than one `X`"))
        } else {
            self.error_here(format!("`X` on \"{name}\" is not allowed in the {role}"))
        }
        .into()
    }

    pub fn wrong_side(
        &self,
        span: Range<usize>,
        owner: Player,
        name: &str,
        role: &str,
    ) -> Diagnostic {
        let (its, allowed) = (signal_kind(owner), signal_kind(owner.opponent()));
        let message = format!("\"{name}\" is an {its}, but the {role} may use only {allowed}s");
        self.source.error_at(span, message)
    }

    /// Passes the current token, and reads what it applies to.
    #[inline]
    fn nested(&mut self, inner: fn(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == MAX_NESTING {
            let message =
                format!("the formula nests deeper than the limit of {MAX_NESTING} levels");
            return Err(self.error_here(message).into());
        }
        self.lexer.advance()?;
        self.depth += 1;
        descend(|| inner(self))?;
        self.depth -= 1;
        Ok(())
    }

    #[inline]
    fn push(&mut self, node: Node, offset: usize) {
        self.formula.nodes.push(node);
        self.formula.offsets.push(offset as u32);
    }
}
