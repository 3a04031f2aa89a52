//! Types, and the variables and values that they have.

use super::Expansion;
use crate::error::Result;
use crate::game::{Role, Values};
use crate::model::Variable;
use crate::model::value::{Typed, Value};
use crate::spectra::declarations::{Definition, name_of};
use crate::spectra::scope::Space;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Op};
use indexmap::{IndexMap, IndexSet};
use sepgrk_oracle::Player;
use std::rc::Rc;

const MAX_DIMENSIONS: usize = 32;

#[derive(Clone)]
pub(super) struct Type {
    values: Rc<Values>,
    /// Those of an array, outermost first.
    sizes: Vec<usize>,
}

impl Type {
    pub fn of(values: Values) -> Type {
        Type { values: values.into(), sizes: Vec::new() }
    }

    /// Checks an argument's shape and kind. As in Spectra, its range may be another.
    pub fn admit(&self, argument: &Typed) -> Result<()> {
        let mut value = &argument.value;
        for &size in &self.sizes {
            match value {
                Value::Array(elements) if elements.len() == size => value = &elements[0],
                Value::Array(elements) => {
                    let [found, wanted] =
                        [elements.len(), size].map(|size| format!("an array of {size}"));
                    return Err(argument.span.mistyped(&found, &wanted));
                }
                _ => return Err(argument.span.mistyped(value.kind(), "an array")),
            }
        }
        let wanted = match (&*self.values, value) {
            (Values::Names(names), Value::Integer(_)) if names[0].parse::<i64>().is_ok() => {
                return Ok(());
            }
            (values, _) => constant(values, 0).kind(),
        };
        if wanted == value.kind() {
            Ok(())
        } else {
            Err(argument.span.mistyped(value.kind(), wanted))
        }
    }
}

fn constant(values: &Values, number: usize) -> Value {
    match values {
        Values::Bool => Value::Bool((number == 1).into()),
        Values::Range { min, .. } => Value::number(min + number as i64),
        Values::Names(names) => Value::named(&names[number]),
    }
}

impl<'a> Expansion<'_, 'a> {
    pub(super) fn type_of(&mut self, id: Id) -> Result<Type> {
        let expr = &self.tree[id];
        self.model.spend(expr.operands.len(), expr.span)?;
        match (expr.op, &expr.operands[..]) {
            (Op::Range, &[min, max]) => match (self.constant(min)?, self.constant(max)?) {
                (min, max) if min <= max => Ok(Type::of(Values::Range { min, max })),
                (min, max) => Err(expr.span.error(format!("the range {min}..{max} is empty"))),
            },
            (Op::List, []) => Err(expr.span.error("an enumeration needs a value")),
            (Op::List, names) => {
                let (mut names, mut seen) =
                    (names.iter().map(|&id| self.tree[id].token), IndexSet::new());
                match names.find(|&name| !seen.insert(name_of(name).to_owned())) {
                    Some(name) => Err(name.declared_twice()),
                    None => Ok(Type::of(Values::Names(seen.into_iter().collect()))),
                }
            }
            (Op::Index, &[element, ref sizes @ ..]) => {
                let element = self.type_of(element)?;
                Ok(Type { sizes: self.sizes(sizes, &element.sizes)?, ..element })
            }
            _ if expr.token.text() == "boolean" => Ok(Type::of(Values::Bool)),
            _ => self.named_type(expr.token),
        }
    }

    fn named_type(&mut self, name: Span<'a>) -> Result<Type> {
        let (place, definition) = self.scope.get(Space::Types, name)?;
        if let (Definition::Type(kind), false) = (definition, self.types.contains_key(&place)) {
            let kind = self.within(place, name, IndexMap::new(), |this| this.type_of(*kind))?;
            self.types.insert(place, kind);
        }
        Ok(self.types[&place].clone())
    }

    /// The sizes of an array whose elements have the `inner` ones.
    fn sizes(&mut self, written: &[Id], inner: &[usize]) -> Result<Vec<usize>> {
        let mut sizes = Vec::new();
        for &id in written {
            let span = self.tree[id].span;
            if sizes.len() + inner.len() == MAX_DIMENSIONS {
                return Err(span.error(format!("an array has at most {MAX_DIMENSIONS} dimensions")));
            }
            match self.constant(id)? {
                size @ ..=0 => {
                    return Err(span.error(format!("an array cannot have {size} elements")));
                }
                size => sizes.push(size as usize),
            }
        }
        Ok([&sizes, inner].concat())
    }

    /// Declares a variable, or one for each element of an array.
    pub(super) fn declare(
        &mut self,
        name: &str,
        kind: &Type,
        of: (Player, Role),
        span: Span,
    ) -> Result<Value> {
        let Some((&size, inner)) = kind.sizes.split_first() else {
            let values = (*kind.values).clone();
            let names = if let Values::Names(names) = &values { names.len() } else { 0 };
            self.model.spend(name.len() + names, span)?;
            return self
                .model
                .declare(Variable { name: name.into(), values, owner: of.0, role: of.1 }, span);
        };
        let inner = Type { values: kind.values.clone(), sizes: inner.to_vec() };
        let mut elements = Vec::new();
        for index in 0..size {
            elements.push(self.declare(&format!("{name}[{index}]"), &inner, of, span)?);
        }
        Ok(Value::Array(elements.into()))
    }

    /// The value of a `define`, which has sizes if it is an array.
    pub(super) fn define(&mut self, sizes: &[Id], body: Id) -> Result<Value> {
        let sizes = self.sizes(sizes, &[])?;
        self.elements(&sizes, body)
    }

    fn elements(&mut self, sizes: &[usize], id: Id) -> Result<Value> {
        let expr = &self.tree[id];
        match sizes.split_first() {
            Some((&size, inner)) if expr.op == Op::List && expr.operands.len() == size => {
                let elements = expr.operands.iter().map(|&element| self.elements(inner, element));
                let elements: Rc<[Value]> = elements.collect::<Result<_>>()?;
                let is_odd = |element: &Value| element.kind() != elements[0].kind();
                match elements.iter().position(is_odd) {
                    Some(odd) => Err(self.tree[expr.operands[odd]]
                        .span
                        .mistyped(elements[odd].kind(), elements[0].kind())),
                    None => Ok(Value::Array(elements)),
                }
            }
            Some((size, _)) => Err(expr.span.error(format!("expected {size} elements in braces"))),
            None => match self.evaluate(id)?.value {
                Value::Array(_) => Err(expr.span.mistyped("an array", "a single value")),
                value => Ok(value),
            },
        }
    }

    /// Runs `body` with a name bound to each value of a type, whose text it is given.
    pub(super) fn for_each(
        &mut self,
        (name, kind): (Span<'a>, Id),
        body: &mut dyn FnMut(&mut Self, String) -> Result<()>,
    ) -> Result<()> {
        let Type { values, sizes } = self.type_of(kind)?;
        if !sizes.is_empty() {
            return Err(self.tree[kind].span.mistyped("a type of arrays", "one of single values"));
        }
        self.model.spend(values.count(), self.tree[kind].span)?;
        let hidden = self.locals.get(name_of(name)).cloned();
        for number in 0..values.count() {
            self.locals.insert(name_of(name), constant(&values, number));
            crate::input::descend(|| body(self, values.text(number)))?;
        }
        match hidden {
            Some(hidden) => self.locals[name_of(name)] = hidden,
            None => drop(self.locals.pop()),
        }
        Ok(())
    }
}
