//! The values of expressions.

use super::Expansion;
use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::value::{Typed, Value};
use crate::spectra::declarations::{Definition, name_of};
use crate::spectra::scope::Space;
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Expr, Fold, Id, Op};
use indexmap::IndexMap;
use itertools::Itertools;

impl<'s, 'a> Expansion<'s, 'a> {
    pub(super) fn boolean(&mut self, id: Id) -> Result<Formula> {
        self.evaluate(id)?.boolean()
    }

    /// A formula that looks only a fixed number of steps ahead.
    pub(super) fn bounded(&mut self, id: Id) -> Result<Formula> {
        let formula = self.boolean(id)?;
        self.check_bounded(formula, self.tree[id].span).map(|()| formula)
    }

    pub(super) fn check_bounded(&mut self, formula: Formula, span: Span) -> Result<()> {
        if self.model.logic.is_bounded(formula) {
            return Ok(());
        }
        let help = "`F`, `G`, `U`, `W`, `R`, `GF` and `FG` may stand in an assumption or a guarantee, \
                    but not under a past operator or in a monitor, a counter, a pattern or a trigger";
        Err(span.error_with_help(format!("{} cannot stand here", span.quoted()), help))
    }

    /// A size or a bound. There a name alone is never a value of an enumeration.
    pub(super) fn constant(&mut self, id: Id) -> Result<i64> {
        let expr = &self.tree[id];
        if self.is_global(expr)
            && let Some(place) = self.scope.find(Space::Values, expr.token)
        {
            return Typed { value: self.defined(place, expr.token)?, span: expr.span }.constant();
        }
        self.evaluate(id)?.constant()
    }

    pub(super) fn evaluate(&mut self, id: Id) -> Result<Typed<'a>> {
        let expr = &self.tree[id];
        self.model.spend(1, expr.span)?;
        Ok(Typed { value: descend(|| self.value_of(expr))?, span: expr.span })
    }

    fn value_of(&mut self, expr: &Expr<'a>) -> Result<Value> {
        match (expr.op, &expr.operands[..]) {
            (Op::Name, _) => self.named(expr.token),
            (Op::Call, arguments) => self.call(expr.token, arguments),
            (Op::Index, &[array, index]) => self.element(array, index),
            (Op::Fold(fold), &[array]) => self.fold(fold, array),
            (Op::Big(fold), &[kind, body]) => {
                self.quantify(fold, (expr.token, kind), body, Self::boolean).map(Value::Bool)
            }
            (Op::Member, &[tested, ref members @ ..]) => {
                self.is_member(tested, members).map(Value::Bool)
            }
            (Op::Compare(comparison), &[a, b]) => {
                let values = [self.evaluate(a)?, self.evaluate(b)?];
                if comparison.is_equality() {
                    self.check_range((a, &values[0]), (b, &values[1]))?;
                    self.check_range((b, &values[1]), (a, &values[0]))?;
                }
                self.model
                    .spend(values[0].value.weight().min(values[1].value.weight()), expr.span)?;
                self.model.logic.compare(comparison, &values[0], &values[1]).map(Value::Bool)
            }
            (Op::And | Op::Or | Op::Implies, operands) => {
                self.connective(expr.op, operands).map(Value::Bool)
            }
            (Op::Previous | Op::Once | Op::Historically | Op::Since | Op::Triggered, _) => {
                self.past(expr).map(Value::Bool)
            }
            (Op::List, _) => Err(expr.span.mistyped("an array", "a single value")),
            (op, operands) => {
                let operands: Vec<_> =
                    operands.iter().map(|&id| self.evaluate(id)).try_collect()?;
                let weight = match (op, &operands[..]) {
                    // It shares the names, and goes over the bits alone.
                    (Op::Next, [Typed { value: Value::Choice(_, code), .. }]) => {
                        Value::Integer(code.clone()).weight()
                    }
                    _ => operands.iter().map(|operand| operand.value.weight()).product(),
                };
                self.model.spend(weight, expr.span)?;
                self.model.logic.apply(op, &operands, expr.span)
            }
        }
    }

    fn named(&mut self, name: Span<'a>) -> Result<Value> {
        if let Some(value) = self.locals.get(name_of(name)).cloned() {
            self.warn_of_hidden(name);
            return Ok(value);
        }
        match self.scope.referent(name) {
            Some(place) => self.defined(place, name),
            None if self.scope.constants.contains(name_of(name)) => Ok(Value::named(name_of(name))),
            None => Err(self.scope.unknown(Space::Values, name, self.locals.keys().copied())),
        }
    }

    fn warn_of_hidden(&mut self, local: Span<'a>) {
        if let Some(place) = self.scope.find(Space::Values, local)
            && self.scope.clashes.outranks_local(local, self.scope.definitions[place])
            && self.hidden.insert(place)
        {
            let cause = "is the local name here, but Spectra would read the global one: rename one";
            self.model.warn(local, format!("{} {cause}", local.quoted()));
        }
    }

    /// Where names are bound, a guard such as `i < N` keeps `a[i + 1]` from being evaluated.
    fn connective(&mut self, op: Op, operands: &[Id]) -> Result<Formula> {
        let (mut all, mut first) = (Formula::TRUE, None);
        for (place, &operand) in operands.iter().enumerate() {
            if all != Formula::FALSE || self.locals.is_empty() {
                let is_negated = op == Op::Or || (op == Op::Implies && place == 1);
                let operand = self.boolean(operand)?.negated_if(is_negated);
                all = self.model.logic.and(all, operand);
                first = first.or(Some(operand));
            } else {
                self.skip(operand);
            }
        }
        self.premise = first.filter(|_| op == Op::Implies).unwrap_or(self.premise);
        Ok(all.negated_if(op != Op::And))
    }

    fn past(&mut self, expr: &Expr<'a>) -> Result<Formula> {
        let operands: Vec<_> = expr.operands.iter().map(|&id| self.bounded(id)).try_collect()?;
        let logic = &mut self.model.logic;
        if operands.iter().any(|&operand| logic.facts(operand).depth > 1) {
            return Err(expr.span.error("`next` cannot be nested"));
        }
        Ok(match (expr.op, operands[0], operands[operands.len() - 1]) {
            (Op::Previous, a, _) => logic.previous(a),
            (Op::Once, a, _) => logic.once(a),
            (Op::Historically, a, _) => logic.historically(a),
            (Op::Since, a, b) => logic.since(a, b),
            (_, a, b) => {
                let (always, since) = (logic.historically(a), logic.since(a, b));
                logic.or(always, since)
            }
        })
    }

    pub(super) fn quantify(
        &mut self,
        fold: Fold,
        variable: (Span<'a>, Id),
        body: Id,
        value: fn(&mut Self, Id) -> Result<Formula>,
    ) -> Result<Formula> {
        let mut all = Formula::TRUE;
        self.for_each(variable, &mut |this, _| {
            let instance = value(this, body)?.negated_if(fold == Fold::Any);
            all = this.model.logic.and(all, instance);
            Ok(())
        })?;
        Ok(all.negated_if(fold == Fold::Any))
    }

    fn call(&mut self, name: Span<'a>, arguments: &[Id]) -> Result<Value> {
        let (place, Definition::Predicate { parameters, body }) =
            self.scope.get(Space::Calls, name)?
        else {
            return Err(name.error(format!(
                "the pattern {} must be a whole assumption or guarantee",
                name.quoted()
            )));
        };
        let arguments = self.arguments(name, arguments, parameters.len())?;
        self.within(place, name, IndexMap::new(), |this| {
            for (&(name, kind), argument) in parameters.iter().zip(arguments) {
                this.type_of(kind)?.admit(&argument)?;
                this.locals.insert(name_of(name), argument.value);
            }
            this.boolean(*body).map(Value::Bool)
        })
    }

    pub(super) fn arguments(
        &mut self,
        name: Span,
        written: &[Id],
        wanted: usize,
    ) -> Result<Vec<Typed<'a>>> {
        if written.len() != wanted {
            let (ending, given) = (if wanted == 1 { "" } else { "s" }, written.len());
            return Err(name
                .error(format!("{} takes {wanted} argument{ending}, not {given}", name.quoted())));
        }
        written.iter().map(|&id| self.evaluate(id)).collect()
    }

    fn element(&mut self, array: Id, index: Id) -> Result<Value> {
        let (array, index) = (self.evaluate(array)?, self.evaluate(index)?);
        let (elements, number) = (array.array()?, index.integer()?);
        if let Some(outside) = [number.min, number.max]
            .into_iter()
            .find(|end| !(0..elements.len() as i128).contains(end))
        {
            let verb = if number.min == number.max { "is" } else { "can be" };
            let (array, last) = (array.span.quoted(), elements.len() - 1);
            return Err(index.span.error(format!(
                "the index {verb} {outside}, which is out of range: {array} has 0..{last}"
            )));
        }
        let mut chosen = elements[number.max as usize].clone();
        for place in number.min..number.max {
            self.model.spend(chosen.weight(), index.span)?;
            let logic = &mut self.model.logic;
            let is_it = number.compare(Comparison::Equal, &place.into(), logic);
            let selected = Value::select(is_it, &elements[place as usize], &chosen, logic);
            chosen = selected.ok_or_else(|| {
                array.span.mistyped("an array of mixed types", "one of a single type")
            })?;
        }
        Ok(chosen)
    }

    fn fold(&mut self, fold: Fold, array: Id) -> Result<Value> {
        let array = self.evaluate(array)?;
        let typed = |value| Typed { value, span: array.span };
        let mut result = match fold {
            Fold::All | Fold::Any => Value::Bool((fold == Fold::All).into()),
            Fold::Sum | Fold::Product => Value::number((fold == Fold::Product).into()),
            _ => array.array()?[0].clone(),
        };
        for element in array.array()? {
            self.model.spend(element.weight() * result.weight(), array.span)?;
            let (pair, logic) = ([typed(element.clone()), typed(result)], &mut self.model.logic);
            let op = match fold {
                Fold::All => Op::And,
                Fold::Any => Op::Or,
                Fold::Sum => Op::Add,
                Fold::Product => Op::Multiply,
                _ => {
                    result = Value::Integer(pair[0].integer()?.extreme(
                        fold == Fold::Max,
                        pair[1].integer()?,
                        logic,
                    ));
                    continue;
                }
            };
            result = logic.apply(op, &pair, array.span)?;
        }
        Ok(result)
    }

    fn is_member(&mut self, tested: Id, members: &[Id]) -> Result<Formula> {
        let (value, mut any) = (self.evaluate(tested)?, Formula::FALSE);
        for &member in members {
            let expr = &self.tree[member];
            let tests = match expr.op {
                Op::Range => vec![
                    (Comparison::AtLeast, expr.operands[0]),
                    (Comparison::AtMost, expr.operands[1]),
                ],
                _ => vec![(Comparison::Equal, member)],
            };
            let mut all = Formula::TRUE;
            for (comparison, id) in tests {
                let other = self.member(id)?;
                self.check_range((tested, &value), (id, &other))?;
                let holds = self.model.logic.compare(comparison, &value, &other)?;
                all = self.model.logic.and(all, holds);
            }
            any = self.model.logic.or(any, all);
        }
        Ok(any)
    }

    /// In a set, Spectra takes a name for a value of an enumeration, whatever else has that name.
    fn member(&mut self, id: Id) -> Result<Typed<'a>> {
        let expr = &self.tree[id];
        if self.is_global(expr) && self.scope.may_be_value(expr.token) {
            self.model.spend(1, expr.span)?;
            return Ok(Typed { value: Value::named(name_of(expr.token)), span: expr.span });
        }
        self.evaluate(id)
    }

    fn is_global(&self, expr: &Expr) -> bool {
        expr.op == Op::Name && !self.locals.contains_key(name_of(expr.token))
    }

    /// What is left of an expression without its indices and `next`.
    pub(super) fn variable_in(&self, mut expr: &'s Expr<'a>) -> &'s Expr<'a> {
        expr = if expr.op == Op::Next { &self.tree[expr.operands[0]] } else { expr };
        while expr.op == Op::Index {
            expr = &self.tree[expr.operands[0]];
        }
        expr
    }

    /// The definition that an expression is the name of.
    pub(super) fn declared(&self, expr: &Expr<'a>) -> Option<&'s Definition<'a>> {
        let place = self.is_global(expr).then(|| self.scope.referent(expr.token))??;
        Some(&self.scope.definitions[place].1)
    }

    /// Refuses to compare a variable with a constant that it cannot be.
    fn check_range(&self, variable: (Id, &Typed), constant: (Id, &Typed)) -> Result<()> {
        let (name, written) = (self.variable_in(&self.tree[variable.0]), &self.tree[constant.0]);
        if !self.declared(name).is_some_and(Definition::has_state)
            || !(self.is_global(written) || matches!(written.op, Op::Number(_)))
        {
            return Ok(());
        }
        let values = match (&variable.1.value, &constant.1.value) {
            (Value::Integer(a), Value::Integer(b))
                if b.as_constant().is_some_and(|b| b < a.min || b > a.max) =>
            {
                format!("{}..{}", a.min, a.max)
            }
            (Value::Choice(names, _), Value::Choice(one, _))
                if one.len() == 1 && !names.contains(&one[0]) =>
            {
                excerpt(&names.iter().join(", "))
            }
            _ => return Ok(()),
        };
        let (constant, variable) = (constant.1.span, name.token.quoted());
        Err(constant.error(format!(
            "{} is out of range: the values of {variable} are {values}",
            constant.quoted()
        )))
    }
}
