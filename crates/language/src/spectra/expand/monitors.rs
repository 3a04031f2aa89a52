//! The rules of monitors and counters, whose variables the system keeps.

use super::Expansion;
use crate::error::Result;
use crate::game::Statement;
use crate::game::builder::{Formula, Origin};
use crate::model::integer::Integer;
use crate::model::value::Typed;
use crate::spectra::declarations::{Clause, Counter, Definition, Keyword, Overflow, name_of};
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Id};
use sepgrk_oracle::Player::System;
use std::sync::Arc;

impl<'a> Expansion<'_, 'a> {
    /// Their rules come last, since these may use any definition that uses them.
    pub(super) fn define_monitors(&mut self) -> Result<()> {
        while let Some(place) = self.waiting.pop() {
            match self.scope.definitions[place] {
                (name, Definition::Monitor { clauses, .. }) => {
                    for &clause in clauses {
                        let Origin { line, text, .. } = self.model.quoter.written(clause.span);
                        let text =
                            format!("{} {{ {} }}", name.text(), text.unwrap_or_default()).into();
                        self.defining(
                            clause,
                            &Arc::new(Statement {
                                line,
                                text,
                                definer: Some(("monitor", name_of(*name).into())),
                            }),
                        )?;
                    }
                }
                &(name, Definition::Counter(ref counter)) => {
                    let variable = Typed { value: self.defined(place, name)?, span: name };
                    self.counter(name, counter, variable.integer()?)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn defining(&mut self, clause: Clause<'a>, whole: &Arc<Statement>) -> Result<()> {
        let (formula, origin) = (self.boolean(clause.formula)?, self.origin(clause.span, "")?);
        let keyword = self.settled_keyword(System, clause, [formula]);
        self.rule(
            System,
            Clause { keyword, ..clause },
            formula,
            Origin { is_added: true, statement: Some(whole.clone()), ..origin },
        )
    }

    /// One added rule always gives a next value. The author's own rules can be broken: by counting
    /// past an end, or by parts that ask for different values at once.
    fn counter(&mut self, name: Span<'a>, counter: &Counter, now: &Integer) -> Result<()> {
        let clause =
            |keyword, formula: Id| Clause { keyword, formula, span: self.tree[formula].span };
        let Origin { line, text, .. } =
            self.model.quoter.written(Span::new(name.source, name.bytes().start..counter.end));
        let whole = Arc::new(Statement {
            line,
            text: text.unwrap_or_default(),
            definer: Some(("counter", name_of(name).into())),
        });
        let initial = counter.initial.map(|id| clause(Keyword::Initially, id));
        let parts = [counter.steps[0], counter.steps[1], counter.reset];
        let parts = parts.map(|part| part.map(|id| clause(Keyword::Transition, id)));
        initial.map(|initial| self.defining(initial, &whole)).transpose()?;
        let (next, mut chosen) = (now.map(|bit| self.model.logic.next(bit)), now.clone());
        for (part, clause) in parts.into_iter().enumerate() {
            let Some(clause) = clause else { continue };
            let (test, origin) = (self.bounded(clause.formula)?, self.origin(clause.span, "")?);
            let (value, is_allowed) = match counter.overflows.get(part) {
                Some(overflow) => {
                    self.step(now, part == 0, overflow.unwrap_or(Overflow::Forbidden))
                }
                None => (now.min.into(), Formula::TRUE),
            };
            let logic = &mut self.model.logic;
            chosen = Integer::select(test, &value, &chosen, logic);
            let is_taken = next.compare(Comparison::Equal, &value, logic);
            let is_right = logic.and(is_allowed, is_taken);
            let formula = logic.implies(test, is_right);
            let (name, label) = (name.text(), ["inc", "dec", "reset"][part]);
            let text =
                origin.text.map(|text| format!("counter {name} {{ {label}: {text} }}").into());
            self.rule(
                System,
                clause,
                formula,
                Origin { text, statement: Some(whole.clone()), ..origin },
            )?;
        }
        let formula = next.compare(Comparison::Equal, &chosen, &mut self.model.logic);
        let origin = self.model.quoter.added(name, format!("counter {}", name.text()));
        self.rule(
            System,
            Clause { keyword: Keyword::Transition, formula: counter.range, span: name },
            formula,
            Origin { statement: Some(whole), ..origin },
        )
    }

    /// The value after counting by one, and whether that is allowed.
    fn step(&mut self, now: &Integer, is_up: bool, overflow: Overflow) -> (Integer, Formula) {
        let logic = &mut self.model.logic;
        let (step, end, other_end) =
            if is_up { (1, now.max, now.min) } else { (-1, now.min, now.max) };
        let is_at_end = now.compare(Comparison::Equal, &end.into(), logic);
        let past_end = if overflow == Overflow::Wrap { other_end } else { end };
        let value =
            Integer::select(is_at_end, &past_end.into(), &now.add(&step.into(), logic), logic);
        (value, if overflow == Overflow::Forbidden { !is_at_end } else { Formula::TRUE })
    }
}
