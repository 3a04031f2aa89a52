//! What slugs and gr1c have in common: a flat list of variables, and six sections of formulas.

use super::model::integer::{Integer, width};
use super::model::value::{Typed, Value};
use super::model::{Model, Variable, When};
use super::syntax::span::Span;
use super::syntax::tree::{Id, Op, Tree};
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::game::{Role, Values, signal_kind};
use crate::input::descend;
use indexmap::IndexMap;
use sepgrk_oracle::Player;

pub(super) struct Flat<'a> {
    pub model: Model<'a>,
    /// A name with a prime is that of the next value.
    pub names: IndexMap<String, (Value, Player)>,
    /// That of the last implication.
    premise: Formula,
}

#[derive(Clone, Copy)]
pub(super) struct Section {
    pub name: &'static str,
    pub player: Player,
    /// `None` for goals.
    pub when: Option<When>,
    /// Whether it may read inputs and outputs, and their next values.
    pub reads: [[bool; 2]; 2],
}

impl<'a> Flat<'a> {
    pub fn new(model: Model<'a>) -> Self {
        Flat { model, names: IndexMap::new(), premise: Formula::TRUE }
    }

    pub fn declare(&mut self, name: Span, values: Values, owner: Player) -> Result<Value> {
        let text = name.text();
        let taken = [Some(text), text.strip_suffix('\''), Some(&format!("{text}'"))]
            .map(|name| name.is_some_and(|name| self.names.contains_key(name)));
        if taken.contains(&true) {
            return Err(name.declared_twice());
        }
        let variable = Variable { name: text.to_owned(), values, owner, role: Role::Port };
        let value = self.model.declare(variable, name)?;
        self.names.insert(text.to_owned(), (value.clone(), owner));
        Ok(value)
    }

    pub fn add(&mut self, section: Section, formula: Formula, origin: Origin) {
        match section.when {
            Some(when) => self.model.rule(section.player, when, formula, origin),
            None => self.model.goal(section.player, formula, origin),
        }
    }

    /// Adds a formula as a goal, or each of its conjuncts as a rule.
    pub fn add_expression(&mut self, section: Section, tree: &Tree<'a>, root: Id) -> Result<()> {
        for id in if section.when.is_some() { tree.conjuncts(root) } else { vec![root] } {
            let formula = self.evaluate(section, tree, id, false)?.boolean()?;
            if tree[id].op == Op::Implies
                && section.player == Player::System
                && section.when != Some(When::Initially)
            {
                self.model.premise(self.premise, tree[tree[id].operands[0]].span);
            }
            self.add(section, formula, self.model.quoter.written(tree[id].span));
        }
        Ok(())
    }

    pub fn variable(&mut self, section: Section, written: Span, is_next: bool) -> Result<Value> {
        let primed =
            written.text().strip_suffix('\'').filter(|_| !self.names.contains_key(written.text()));
        let name = written.of(primed.unwrap_or(written.text()));
        let Some((value, owner)) = self.names.get(name.text()) else {
            return Err(name.unknown("variable", self.names.keys()));
        };
        if is_next && primed.is_some() {
            return Err(written.error(format!("{} is primed under a next operator", name.quoted())));
        }
        let is_next = is_next || primed.is_some();
        if !section.reads[usize::from(is_next)][*owner as usize] {
            let (time, kind) =
                (if is_next { "the next value of " } else { "" }, signal_kind(*owner));
            let (section, name) = (section.name, name.quoted());
            return Err(written.error(format!("{section} cannot read {time}the {kind} {name}")));
        }
        Ok(if is_next { value.next(&mut self.model.logic) } else { value.clone() })
    }

    fn evaluate(
        &mut self,
        section: Section,
        tree: &Tree<'a>,
        id: Id,
        is_next: bool,
    ) -> Result<Typed<'a>> {
        let expr = &tree[id];
        self.model.spend(1, expr.span)?;
        if expr.op == Op::Next && is_next {
            return Err(expr.token.error("next operators cannot be nested"));
        }
        let is_next = is_next || expr.op == Op::Next;
        let operands = expr.operands.iter().map(|&id| self.evaluate(section, tree, id, is_next));
        let operands = descend(|| operands.collect::<Result<Vec<_>>>())?;
        if expr.op == Op::Implies {
            self.premise = operands[0].boolean()?;
        }
        let value = match (expr.op, &operands[..]) {
            (Op::Name, _) => self.variable(section, expr.token, is_next)?,
            (Op::Next, [inner]) => inner.value.clone(),
            (Op::Overwrite, [low, high]) => {
                let count = self.stored_width(tree, expr.operands[0]);
                let [mut bits, high] = [low.integer()?, high.integer()?]
                    .map(|x| x.bits_from(0, &mut self.model.logic));
                if count >= self.stored_width(tree, expr.operands[1]).min(60) {
                    return Err(expr
                        .token
                        .error("the left side must have fewer bits than the right"));
                }
                bits.resize(count, Formula::FALSE);
                bits.extend(high.iter().skip(count));
                Value::Integer(Integer::unsigned(bits))
            }
            (Op::Compare(comparison), [left, right]) => {
                left.integer()?;
                if comparison.is_equality() && tree[expr.operands[0]].op != Op::Add {
                    self.warn_of_range(left, right);
                }
                self.model.logic.apply(expr.op, &operands, expr.span)?
            }
            _ => self.model.logic.apply(expr.op, &operands, expr.span)?,
        };
        Ok(Typed { value, span: expr.span })
    }

    /// The tools take such a comparison as it stands, but it is most often a slip.
    fn warn_of_range(&mut self, variable: &Typed, number: &Typed) {
        if let (Value::Integer(x), Ok(value)) = (&variable.value, number.constant())
            && x.min < x.max
            && !(x.min..=x.max).contains(&value.into())
        {
            let (name, values) = (variable.span.quoted(), format!("{}..{}", x.min, x.max));
            self.model
                .warn(number.span, format!("{name} is never {value}: its values are {values}"));
        }
    }

    /// The number of bits that slugs gives an integer expression: each sum takes one more.
    fn stored_width(&self, tree: &Tree, id: Id) -> usize {
        let of_sum = |a: usize, b: usize| a.max(b) + usize::from(a > 0 && b > 0);
        let of = |operand: usize| descend(|| self.stored_width(tree, tree[id].operands[operand]));
        match (tree[id].op, self.names.get(tree[id].token.text().trim_end_matches('\''))) {
            (Op::Number(number), _) => width(number.into()),
            (Op::Name, Some((Value::Integer(x), _))) => of_sum(width(x.max - x.min), width(x.min)),
            (Op::Add, _) => of_sum(of(0), of(1)),
            (Op::Overwrite, _) => of(1),
            (Op::Next, _) => of(0),
            _ => 0,
        }
    }
}
