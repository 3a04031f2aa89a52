//! Finds the faults in definitions and cases that no formula happens to use.

use super::sets::binder;
use super::values::Evaluator;
use crate::error::Result;
use crate::input::descend;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Op};
use itertools::Itertools;

impl<'a> Evaluator<'_, 'a> {
    pub fn check_names(&mut self) -> Result<()> {
        for definition in &self.document.definitions {
            let parameters = definition.parameters.iter();
            if let Some(name) = parameters.clone().duplicates_by(|name| name.text()).next() {
                return Err(name.declared_twice());
            }
            let mut locals = parameters.map(|name| name.text()).chain(["otherwise"]).collect();
            definition.cases.iter().try_for_each(|&case| self.check_scope(case, &mut locals))?;
        }
        let mut formulas = self.document.formulas.iter();
        formulas.try_for_each(|&(_, _, formula)| self.check_scope(formula, &mut Vec::new()))
    }

    pub fn check_constants(&mut self) -> Result<()> {
        let mut constants = self.document.definitions.iter().filter(|d| d.parameters.is_empty());
        constants.try_for_each(|constant| self.lookup(constant.name).map(drop))
    }

    /// The names that a pattern binds stay in `locals` up to the end of their case.
    fn check_scope(&mut self, id: Id, locals: &mut Vec<&'a str>) -> Result<()> {
        let (tree, outer) = (self.tree, locals.len());
        let mut operands = &tree[id].operands[..];
        match (tree[id].op, operands) {
            (Op::Name | Op::Call | Op::Index, _) => self.check_name(tree[id].token, locals)?,
            (Op::Big(_), [binders @ .., _]) => {
                for &id in binders {
                    locals.push(binder(tree, id)?.0.text());
                }
            }
            (Op::Matches, &[_, pattern]) => {
                let mut pending = vec![pattern];
                while let Some(part) = pending.pop().map(|part| &tree[part]) {
                    locals.extend((part.op == Op::Name).then(|| part.token.text()));
                    pending.extend(&part.operands);
                }
                operands = &operands[..1];
            }
            _ => {}
        }
        descend(|| operands.iter().try_for_each(|&operand| self.check_scope(operand, locals)))?;
        if matches!(tree[id].op, Op::Big(_) | Op::Colon) {
            locals.truncate(outer);
        }
        Ok(())
    }

    fn check_name(&mut self, name: Span, locals: &[&'a str]) -> Result<()> {
        self.model.spend(locals.len() / 16, name)?;
        match self.globals.contains_key(name.text()) || locals.contains(&name.text()) {
            true => Ok(()),
            false => Err(name.unknown("name", locals.iter().chain(self.globals.keys()))),
        }
    }
}
