//! Names, and functions with guards and patterns.

use super::values::{Evaluator, Global, Value};
use crate::error::{Error, Result};
use crate::input::{MAX_NESTING, descend};
use crate::syntax::span::Span;
use crate::syntax::tree::{Expr, Id, Op};
use crate::temporal::TermId;
use itertools::Itertools;

impl<'a> Evaluator<'_, 'a> {
    /// The value of a name or of a call.
    pub fn named(&mut self, expr: &Expr<'a>) -> Result<Value> {
        if expr.operands.is_empty() {
            return self.lookup(expr.token);
        }
        let number = match self.globals.get(expr.token.text()) {
            Some(&Global::Definition(number)) => number,
            Some(_) => {
                return Err(expr.token.error(format!("{} is no function", expr.token.quoted())));
            }
            None => return Err(expr.token.unknown("function", self.globals.keys())),
        };
        let arguments: Vec<_> = expr.operands.iter().map(|&id| self.evaluate(id)).try_collect()?;
        self.call(number, &arguments, expr.token)
    }

    pub fn lookup(&mut self, name: Span<'a>) -> Result<Value> {
        let text = name.text();
        self.model.spend(self.locals.len() / 16, name)?;
        if let Some(&(_, value)) = self.locals.iter().rfind(|local| local.0 == text) {
            return Ok(value);
        }
        match self.globals.get(text).copied() {
            Some(Global::Known(value)) => Ok(value),
            Some(Global::Pending) => {
                let message = "is needed before it has a value: the definitions are circular";
                Err(name.error(format!("{} {message}", name.quoted())))
            }
            Some(Global::Definition(number)) => {
                self.globals[text] = Global::Pending;
                let value = self.call(number, &[], name);
                let known = value.as_ref().map(|&value| Global::Known(value));
                self.globals[text] = known.unwrap_or(Global::Definition(number));
                value
            }
            None => {
                let locals = self.locals.iter().map(|local| &local.0);
                Err(name.unknown("name", locals.chain(self.globals.keys())))
            }
        }
    }

    fn call(&mut self, number: usize, arguments: &[Value], name: Span<'a>) -> Result<Value> {
        let parameters = &self.document.definitions[number].parameters;
        if parameters.len() != arguments.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("{} takes {wanted} argument{plural}, not {given}", name.quoted());
            return Err(name.error(message));
        }
        if self.calls == MAX_NESTING {
            let name_text = name.quoted();
            let message =
                format!("the recursion of {name_text} does not end within {MAX_NESTING} calls");
            return Err(name.error(message));
        }
        let locals = parameters.iter().map(|name| name.text()).zip(arguments.iter().copied());
        let callers = std::mem::replace(&mut self.locals, locals.collect());
        self.calls += 1;
        let value = self.first_case(number);
        self.calls -= 1;
        self.locals = callers;
        value?.ok_or_else(|| no_case(name, arguments))
    }

    /// The value of the first case whose guard holds, or else that of `otherwise`.
    fn first_case(&mut self, number: usize) -> Result<Option<Value>> {
        let (tree, definition) = (self.tree, &self.document.definitions[number]);
        let (arguments, mut chosen, mut otherwise) = (self.locals.len(), None, None);
        for &case in &definition.cases {
            let (guard, body) = match (tree[case].op, &tree[case].operands[..]) {
                (Op::Colon, &[guard, body]) => (Some(guard), body),
                _ => (None, case),
            };
            if guard.is_some_and(|guard| tree[guard].token.text() == "otherwise") {
                otherwise = otherwise.or(Some(body));
            } else if guard.map_or(Ok(true), |guard| self.holds(guard))? {
                if chosen.is_none() {
                    chosen = Some(self.evaluate(body)?);
                } else if !std::mem::replace(&mut self.overlaps[number], true) {
                    let message =
                        "an earlier case fits too and is taken, where syfco may take this";
                    self.model.warn(tree[case].span, message);
                }
            }
            self.locals.truncate(arguments);
        }
        match (chosen, otherwise) {
            (None, Some(body)) => self.evaluate(body).map(Some),
            _ => Ok(chosen),
        }
    }

    fn holds(&mut self, guard: Id) -> Result<bool> {
        let value = self.evaluate(guard)?;
        match self.canonical(value) {
            Value::Truth(truth) => Ok(truth),
            other => Err(self.tree[guard].span.mistyped(other.kind(), "a constant Boolean")),
        }
    }

    /// Whether a formula is written as a pattern says. Binds the pattern's names.
    pub fn matches(&mut self, term: TermId, pattern: Id) -> Result<bool> {
        let (pattern, term) = (&self.tree[pattern], self.terms.bare(term));
        self.model.spend(1, pattern.span)?;
        let (op, mut parts) = (self.terms[term].op, self.terms[term].operands.to_vec());
        match (pattern.op, pattern.operands.len()) {
            (Op::Name, _) if pattern.token.text() == "_" => return Ok(true),
            (Op::Name, _) => {
                self.locals.push((pattern.token.text(), Value::Formula(term)));
                return Ok(true);
            }
            (Op::Constant(truth), _) => {
                return Ok(parts.is_empty() && self.terms[term].formula == truth.into());
            }
            (Op::And | Op::Or, count) if op == pattern.op && count < parts.len() => {
                // These group to the left.
                let first = Vec::from_iter(parts.drain(..=parts.len() - count));
                self.model.spend(first.len(), pattern.span)?;
                parts.insert(0, self.apply(op, &first, self.terms[term].span)?);
            }
            (Op::And | Op::Or | Op::Not | Op::Implies | Op::Iff, _)
            | (Op::Until | Op::WeakUntil | Op::Release | Op::Since | Op::Triggered, _)
            | (Op::Next | Op::Always | Op::Eventually, 1)
            | (Op::Previous | Op::Historically | Op::Once, 1) => {}
            _ => {
                return Err(pattern.span.error(format!("{} is no pattern", pattern.span.quoted())));
            }
        }
        let mut fits = op == pattern.op && parts.len() == pattern.operands.len();
        for (part, &pattern) in parts.into_iter().zip(&pattern.operands) {
            fits = fits && descend(|| self.matches(part, pattern))?;
        }
        Ok(fits)
    }
}

fn no_case(name: Span, arguments: &[Value]) -> Error {
    let mut arguments = arguments.iter().map(|argument| match argument {
        Value::Number(number) => number.to_string(),
        other => other.kind().to_owned(),
    });
    name.error(format!(
        "no case of {} fits the arguments ({})",
        name.quoted(),
        arguments.join(", ")
    ))
}
