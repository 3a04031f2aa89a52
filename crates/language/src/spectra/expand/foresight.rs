//! Assumptions on values that are yet to be chosen. Spectra refuses the plainest of them, and so do
//! we. The others allow each input that suits some choice of those values.

use super::Expansion;
use crate::error::Result;
use crate::input::descend;
use crate::model::logic::{Atom, Logic, Shape};
use crate::model::{Rule, When};
use crate::spectra::declarations::{Clause, Definition};

use crate::game::builder::{Formula, Origin};
use crate::syntax::span::Span;
use crate::syntax::tree::{Expr, Id, Op};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{Environment, System};

pub(super) type Foreseeing<'a> = (Rule, Span<'a>);

/// A bit that a rule must not read so many steps on.
#[derive(Clone, Copy)]
struct Unchosen {
    bit: usize,
    steps: i32,
}

impl<'s, 'a> Expansion<'s, 'a> {
    pub(super) fn assume(
        &mut self,
        clause: Clause<'a>,
        when: When,
        formula: Formula,
        origin: Origin,
    ) -> Result<()> {
        let rule = Rule { player: Environment, when, formula, origin };
        let Some(unchosen) = self.unchosen(&rule) else {
            self.model.rules.push(rule);
            return Ok(());
        };
        if let Some(name) = self.plainly_read(clause.formula, when) {
            let complaint =
                complaint(when, (name.op == Op::Next).into(), self.variable_in(name).token.text());
            return Err(name.span.error(complaint));
        }
        if self.foreseeing.last().is_none_or(|(_, last)| last.bytes() != clause.span.bytes()) {
            let complaint = complaint(when, unchosen.steps, self.model.name_of(unchosen.bit));
            self.model.warn(
                clause.span,
                format!("{complaint}, so this one allows each input that suits some value"),
            );
        }
        self.foreseeing.push((rule, clause.span));
        Ok(())
    }

    fn unchosen(&mut self, rule: &Rule) -> Option<Unchosen> {
        let (logic, steps) = (&mut self.model.logic, i32::from(rule.when == When::Transition));
        let facts = logic.facts(rule.formula);
        if facts.depth as i32 > steps {
            return Some(Unchosen {
                bit: logic.extreme_bit(rule.formula, |facts| facts.depth),
                steps: 1,
            });
        }
        let bit = || logic.extreme_bit(rule.formula, |facts| facts.output_step);
        (facts.output_step == Some(steps)).then(bit).map(|bit| Unchosen { bit, steps })
    }

    /// A variable, or `next` of nothing but a variable, that the assumption must not read.
    fn plainly_read(&self, id: Id, when: When) -> Option<&'s Expr<'a>> {
        let expr = &self.tree[id];
        let is_barred = match (self.declared(self.variable_in(expr)), expr.op == Op::Next, when) {
            (Some(Definition::Variable { .. }), true, When::Initially) => true,
            (Some(Definition::Variable { owner: System, .. }), is_next, _) => {
                is_next || when == When::Initially
            }
            _ => false,
        };
        let mut operands = expr.operands.iter().filter(|_| expr.op != Op::Previous);
        is_barred
            .then_some(expr)
            .or_else(|| descend(|| operands.find_map(|&id| self.plainly_read(id, when))))
    }

    /// Quantifies those values away, one bit at a time, from the conjuncts that read it.
    pub(super) fn settle_foreseeing(&mut self) -> Result<()> {
        while let Some((rule, span)) = self.foreseeing.pop() {
            let Some(Unchosen { bit, steps }) = self.unchosen(&rule) else {
                self.model.rules.push(rule);
                continue;
            };
            let (logic, mut cofactors) =
                (&mut self.model.logic, Cofactors { bit, done: FxHashMap::default() });
            let mut halves = cofactors.of(rule.formula, steps, logic);
            if halves[0] == rule.formula {
                return Err(span.error(complaint(rule.when, steps, self.model.name_of(bit))));
            }
            self.foreseeing.retain(|(other, _)| {
                let others = cofactors.of(other.formula, steps, logic);
                let is_apart = other.when != rule.when || others[0] == other.formula;
                halves = if is_apart {
                    halves
                } else {
                    [0, 1].map(|half| logic.and(halves[half], others[half]))
                };
                is_apart
            });
            let formula = logic.or(halves[0], halves[1]);
            self.model.spend(cofactors.done.len() + self.foreseeing.len(), span)?;
            self.foreseeing.push((Rule { formula, ..rule }, span));
        }
        Ok(())
    }
}

fn complaint(when: When, steps: i32, name: &str) -> String {
    match (when, steps) {
        (When::Transition, _) => {
            format!("an assumption cannot read the next value of the system's variable `{name}`")
        }
        (_, 0) => format!("an initial assumption cannot read the system's variable `{name}`"),
        _ => format!(
            "an assumption without `G` is initial, and cannot read the next value of `{name}`"
        ),
    }
}

struct Cofactors {
    bit: usize,
    done: FxHashMap<(Formula, i32), [Formula; 2]>,
}

impl Cofactors {
    /// The formula if the bit is false so many steps on, and if it is true. The past is left alone.
    fn of(&mut self, formula: Formula, steps: i32, logic: &mut Logic) -> [Formula; 2] {
        let key = (formula.plain(), steps);
        let halves = self.done.get(&key).copied().unwrap_or_else(|| {
            descend(|| match logic.shape(formula) {
                Shape::Atom(Atom::Bit(bit, _)) if bit == self.bit && steps == 0 => {
                    [Formula::FALSE, Formula::TRUE]
                }
                Shape::Atom(Atom::Next(inner)) => {
                    self.of(inner, steps - 1, logic).map(|half| logic.next(half))
                }
                Shape::And(a, b) => {
                    let (a, b) = (self.of(a, steps, logic), self.of(b, steps, logic));
                    [0, 1].map(|half| logic.and(a[half], b[half]))
                }
                Shape::Xor(a, b) => {
                    let (a, b) = (self.of(a, steps, logic), self.of(b, steps, logic));
                    [0, 1].map(|half| logic.xor(a[half], b[half]))
                }
                _ => [formula.plain(); 2],
            })
        });
        self.done.insert(key, halves);
        halves.map(|half| half.negated_if(formula.is_negated()))
    }
}
