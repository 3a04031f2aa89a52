//! Reads the declarations of a Spectra file.

use super::declarations::{
    Body, Clause, Counter, Definition, File, Keyword, Overflow, Parameter, Pattern, Statement,
};
use super::grammar::{array_or_formula, formula, has_operand, range, sizes, type_expression};
use super::regexp::{as_trigger, regexp};
use crate::error::Result;
use crate::game::Role;
use crate::syntax::cursor::{Cursor, Input};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::span::Span;
use sepgrk_oracle::Player::{self, Environment, System};

const KEYWORDS: [&str; 14] = [
    "env",
    "sys",
    "aux",
    "asm",
    "gar",
    "assumption",
    "guarantee",
    "type",
    "define",
    "predicate",
    "pattern",
    "monitor",
    "counter",
    "weight",
];

/// The quoted paths at the start of a file.
pub(super) fn imports<'a>(input: &mut Input<'_, 'a>) -> Result<Vec<Span<'a>>> {
    let mut paths = Vec::new();
    while input.eat("import") {
        paths.push(input.take(Kind::String, "a path in quotes")?);
        input.eat(";");
    }
    Ok(paths)
}

/// The names of a file's predicates and patterns, which must be known before it can be parsed.
pub(super) fn callables<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    let declarations =
        tokens.windows(2).filter(|pair| matches!(pair[0].span.text(), "predicate" | "pattern"));
    declarations.map(|pair| pair[1].span.text().trim_start_matches('^'))
}

pub(super) fn file<'a>(input: &mut Input<'_, 'a>) -> Result<File<'a>> {
    let has_imports = !imports(input)?.is_empty();
    if !input.eat_any(&["module", "spec"]) {
        let source = input.here().source;
        if !has_imports && (input.kind() == Kind::End || source.apparent_format().is_some()) {
            return Err(source.wrong_format("a Spectra spec").into());
        }
        return Err(input.expected("`spec` or `module`, with the spec's name"));
    }
    input.name()?;
    let mut file = File::default();
    while input.kind() != Kind::End {
        declaration(input, &mut file)?;
    }
    Ok(file)
}

fn declaration<'a>(input: &mut Input<'_, 'a>, file: &mut File<'a>) -> Result<()> {
    let keyword = input.take(Kind::Word, "a declaration")?;
    let definition = match keyword.text() {
        "env" | "envvar" | "input" | "in" => variable(input, Environment, Role::Port)?,
        "sys" | "sysvar" | "output" | "out" => variable(input, System, Role::Port)?,
        "aux" | "auxvar" => variable(input, System, Role::Auxiliary)?,
        "type" => {
            let (name, _) = (input.name()?, input.expect("=")?);
            (name, Definition::Type(ended(input, type_expression)?))
        }
        "predicate" => (input.name()?, predicate(input)?),
        "pattern" => (input.name()?, Definition::Pattern(pattern(input)?)),
        "counter" => (input.name()?, Definition::Counter(counter(input)?)),
        "monitor" => {
            let ((name, kind), _) = (parameter(input)?, input.expect("{")?);
            (name, Definition::Monitor { kind, clauses: clauses(input)? })
        }
        _ => return unnamed(input, keyword, file),
    };
    file.definitions.push(definition);
    Ok(())
}

/// The declarations that do not define just one name.
fn unnamed<'a>(input: &mut Input<'_, 'a>, keyword: Span<'a>, file: &mut File<'a>) -> Result<()> {
    match keyword.text() {
        "asm" | "assumption" => file.statements.push(statement(input, Environment)?),
        "gar" | "guarantee" => file.statements.push(statement(input, System)?),
        "define" | "regexp" => loop {
            let (name, sizes, _) = (input.name()?, sizes(input)?, input.expect(":=")?);
            let definition = match keyword.text() {
                "regexp" if sizes.is_empty() => Definition::Regexp(ended(input, regexp)?),
                _ => Definition::Define { sizes, body: ended(input, array_or_formula)? },
            };
            file.definitions.push((name, definition));
            if !matches!(input.text(1), ":=" | "[") || input.text(0) == "regtest" {
                break;
            }
        },
        "weight" => {
            label(input);
            input.eat("-");
            input.number()?;
            file.weights.push((keyword, ended(input, formula)?));
        }
        "regtest" => {
            label(input);
            ended(input, regexp)?;
            file.tests.push(keyword);
        }
        "import" => return Err(keyword.error("an import must stand before the spec's name")),
        _ => return Err(keyword.unknown("declaration", KEYWORDS)),
    }
    Ok(())
}

fn ended<'t, 'a, T>(
    input: &mut Input<'t, 'a>,
    read: impl FnOnce(&mut Input<'t, 'a>) -> Result<T>,
) -> Result<T> {
    let read = read(input)?;
    input.expect(";").map(|_| read)
}

fn label<'a>(input: &mut Input<'_, 'a>) -> Option<Span<'a>> {
    let has_label = input.kind() == Kind::Word && input.text(1) == ":";
    has_label.then(|| (input.advance(), input.advance()).0)
}

fn parameter<'a>(input: &mut Input<'_, 'a>) -> Result<Parameter<'a>> {
    let kind = type_expression(input)?;
    Ok((input.name()?, kind))
}

fn variable<'a>(
    input: &mut Input<'_, 'a>,
    owner: Player,
    role: Role,
) -> Result<(Span<'a>, Definition<'a>)> {
    let (name, kind) = ended(input, parameter)?;
    Ok((name, Definition::Variable { owner, role, kind }))
}

fn predicate<'a>(input: &mut Input<'_, 'a>) -> Result<Definition<'a>> {
    input.expect("(")?;
    let parameters = input.list(")", parameter)?;
    if !input.eat_any(&[":", "{"]) {
        return Err(input.expected("`:` or `{`"));
    }
    let close = if input.behind().text() == ":" { ";" } else { "}" };
    let body = formula(input)?;
    input.expect(close)?;
    Ok(Definition::Predicate { parameters, body })
}

fn pattern<'a>(input: &mut Input<'_, 'a>) -> Result<Pattern<'a>> {
    let parameters =
        if input.eat("(") { input.list(")", |input| input.name())? } else { Vec::new() };
    input.expect("{")?;
    let mut variables = Vec::new();
    while input.eat("var") {
        variables.push(ended(input, parameter)?);
    }
    Ok(Pattern { parameters, variables, clauses: clauses(input)? })
}

fn counter(input: &mut Input) -> Result<Counter> {
    let (initial, reset, steps, overflows) = Default::default();
    let mut counter = Counter { range: range(input)?, initial, reset, steps, overflows, end: 0 };
    input.expect("{")?;
    while !input.eat("}") {
        let (start, label) = (input.here(), label(input));
        let is_repeated = match label.map(Span::text) {
            None => counter.initial.replace(formula(input)?).is_some(),
            Some("reset") => counter.reset.replace(formula(input)?).is_some(),
            Some("inc") => counter.steps[0].replace(formula(input)?).is_some(),
            Some("dec") => counter.steps[1].replace(formula(input)?).is_some(),
            Some("overflow") => counter.overflows[0].replace(overflow(input)?).is_some(),
            Some("underflow") => counter.overflows[1].replace(overflow(input)?).is_some(),
            Some(_) => {
                let parts = ["reset", "inc", "dec", "overflow", "underflow"];
                return Err(start.unknown("part of a counter", parts));
            }
        };
        if is_repeated {
            return Err(start.error("the counter has such a part already"));
        }
        input.expect(";")?;
    }
    Ok(Counter { end: input.behind().bytes().end, ..counter })
}

fn overflow(input: &mut Input) -> Result<Overflow> {
    let ways =
        [("false", Overflow::Forbidden), ("keep", Overflow::Keep), ("modulo", Overflow::Wrap)];
    let found = ways.into_iter().find(|(word, _)| input.eat(word));
    found.map(|(_, way)| way).ok_or_else(|| input.expected("`keep`, `modulo` or `false`"))
}

/// Up to the closing brace.
fn clauses<'a>(input: &mut Input<'_, 'a>) -> Result<Vec<Clause<'a>>> {
    let mut clauses = Vec::new();
    while !input.eat("}") {
        clauses.push(ended(input, clause)?);
    }
    Ok(clauses)
}

fn clause<'a>(input: &mut Input<'_, 'a>) -> Result<Clause<'a>> {
    let start = input.here();
    let keyword = match input.text(0) {
        _ if !has_operand(input, 0) => None,
        "ini" | "initially" => Some(Keyword::Initially),
        "G" | "trans" => Some(Keyword::Transition),
        "alw" | "always" => Some(Keyword::Always),
        _ => None,
    };
    let keyword = keyword.inspect(|_| _ = input.advance()).unwrap_or(Keyword::Initially);
    Ok(Clause { keyword, formula: formula(input)?, span: start.to(input.behind()) })
}

fn statement<'a>(input: &mut Input<'_, 'a>, player: Player) -> Result<Statement<'a>> {
    let (start, mut name, mut parameters) = (input.here(), label(input), Vec::new());
    if name.is_none() && input.text(1) == "{" {
        name = Some(input.name()?);
        input.advance();
        parameters = input.list("}", parameter)?;
        input.expect(":")?;
    }
    let has_operand = has_operand(input, 0) || matches!(input.text(1), "[" | "~");
    let body = match input.text(0) {
        "GE" | "GEF" if has_operand => {
            let keyword = input.here();
            let message =
                format!("existential guarantees ({}) are not supported", keyword.quoted());
            return Err(keyword.error(message));
        }
        "trig" if has_operand => {
            input.advance();
            let (cause, _) = (regexp(input)?, input.expect("|=>")?);
            Body::Trigger([cause, regexp(input)?])
        }
        "G" | "trans" | "GF" | "alwEv" | "alwaysEventually"
            if input.text(1) == "regexp" && input.text(2) == "(" =>
        {
            Body::Trigger(as_trigger(input)?)
        }
        _ => Body::Clause(clause(input)?),
    };
    let span = start.to(input.behind());
    if !input.eat(";") {
        return Err(input.expected("an operator or `;`"));
    }
    Ok(Statement { player, name, parameters, body, span })
}
