//! What a Spectra file declares.

use crate::game::Role;
use crate::syntax::span::Span;
use crate::syntax::tree::Id;
use sepgrk_oracle::Player;

#[derive(Default)]
pub(super) struct File<'a> {
    pub definitions: Vec<(Span<'a>, Definition<'a>)>,
    pub statements: Vec<Statement<'a>>,
    /// Each with its keyword.
    pub weights: Vec<(Span<'a>, Id)>,
    /// The keyword of each `regtest`, which only asks an editor for examples.
    pub tests: Vec<Span<'a>>,
}

/// What a name stands for.
pub(super) enum Definition<'a> {
    Type(Id),
    Variable { owner: Player, role: Role, kind: Id },
    Define { sizes: Vec<Id>, body: Id },
    Monitor { kind: Id, clauses: Vec<Clause<'a>> },
    Counter(Counter),
    Predicate { parameters: Vec<Parameter<'a>>, body: Id },
    Pattern(Pattern<'a>),
    Regexp(Id),
}

/// A name without the `^` that lets a keyword be one.
pub(super) fn name_of<'a>(name: Span<'a>) -> &'a str {
    name.text().strip_prefix('^').unwrap_or(name.text())
}

/// A name with its type.
pub(super) type Parameter<'a> = (Span<'a>, Id);

pub(super) struct Pattern<'a> {
    pub parameters: Vec<Span<'a>>,
    pub variables: Vec<Parameter<'a>>,
    pub clauses: Vec<Clause<'a>>,
}

pub(super) struct Counter {
    /// The offset just past its closing brace.
    pub end: usize,
    pub range: Id,
    pub initial: Option<Id>,
    pub reset: Option<Id>,
    /// Counting up, and down.
    pub steps: [Option<Id>; 2],
    /// What a step past the maximum does, and one past the minimum.
    pub overflows: [Option<Overflow>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overflow {
    Forbidden,
    Keep,
    Wrap,
}

/// An assumption or a guarantee.
pub(super) struct Statement<'a> {
    pub player: Player,
    pub name: Option<Span<'a>>,
    pub parameters: Vec<Parameter<'a>>,
    pub body: Body<'a>,
    /// From its name to the end of its body.
    pub span: Span<'a>,
}

pub(super) enum Body<'a> {
    Clause(Clause<'a>),
    /// Two regular expressions: after a match of the first, the second must match.
    Trigger([Id; 2]),
}

/// A formula, and the keyword before it.
#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub keyword: Keyword,
    pub formula: Id,
    pub span: Span<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    /// None, or `ini`. `GF` and `FG` are parts of the formula.
    Initially,
    /// `G` or `trans`.
    Transition,
    /// `alw` or `always`.
    Always,
}
