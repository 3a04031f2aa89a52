//! LTL formulas as they are written, which patterns and quotations need, each with its meaning.

use crate::error::Result;
use crate::game::MAX_VARIABLES;
use crate::game::builder::Formula;
use crate::model::Model;
use crate::syntax::span::Span;
use crate::syntax::tree::Op;
use smallvec::SmallVec;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

pub(crate) struct Term<'a> {
    /// Beside the logical operators: [`Op::Name`] is any formula without parts, [`Op::Call`] stands
    /// for its operand under another text, and [`Op::Number`] says that its operand is the instance
    /// of a big operator in which the name at `span` has that value.
    pub op: Op,
    pub operands: SmallVec<[TermId; 4]>,
    pub span: Span<'a>,
    pub formula: Formula,
}

#[derive(Default)]
pub(crate) struct Terms<'a>(Vec<Term<'a>>);

impl<'a> std::ops::Index<TermId> for Terms<'a> {
    type Output = Term<'a>;

    fn index(&self, id: TermId) -> &Term<'a> {
        &self.0[id.0 as usize]
    }
}

impl<'a> Terms<'a> {
    pub fn leaf(&mut self, formula: Formula, span: Span<'a>) -> TermId {
        self.add(Term { op: Op::Name, operands: SmallVec::new(), span, formula })
    }

    pub fn apply(
        &mut self,
        model: &mut Model,
        op: Op,
        operands: &[TermId],
        span: Span<'a>,
    ) -> Result<TermId> {
        let logic = &mut model.logic;
        let formulas = SmallVec::<[_; 4]>::from_iter(operands.iter().map(|&id| self[id].formula));
        let is_past =
            matches!(op, Op::Previous | Op::Once | Op::Historically | Op::Since | Op::Triggered);
        if is_past && !formulas.iter().all(|&formula| logic.is_bounded(formula)) {
            let help = "under a past operator, the only future operator may be `X`";
            return Err(span.error_with_help(format!("{} is not supported", span.quoted()), help));
        }
        let formula = match (op, &formulas[..]) {
            (Op::Next, &[a]) => logic.next(a),
            (Op::Previous, &[a]) => logic.previous(a),
            (Op::Once, &[a]) => logic.once(a),
            (Op::Historically, &[a]) => logic.historically(a),
            (Op::Since, &[a, b]) => logic.since(a, b),
            (Op::Triggered, &[a, b]) => !logic.since(!a, !b),
            _ => {
                let known = logic.connect(op, &formulas).or_else(|| logic.unbounded(op, &formulas));
                known.unwrap_or_else(|| formulas[0])
            }
        };
        if logic.facts(formula).depth as usize > MAX_VARIABLES {
            return Err(span.too_large(&format!("it looks more than {MAX_VARIABLES} steps ahead")));
        }
        model.spend(1, span)?;
        Ok(self.add(Term { op, operands: operands.into(), span, formula }))
    }

    pub fn repeat(
        &mut self,
        model: &mut Model,
        op: Op,
        times: i64,
        term: TermId,
        span: Span<'a>,
    ) -> Result<TermId> {
        (0..times).try_fold(term, |term, _| self.apply(model, op, &[term], span))
    }

    /// `G`, `F`, `H` or `O` over these steps only. There must be at least one.
    pub fn window(
        &mut self,
        model: &mut Model,
        op: Op,
        steps: RangeInclusive<i64>,
        each: TermId,
        span: Span<'a>,
    ) -> Result<TermId> {
        let step = if matches!(op, Op::Always | Op::Eventually) { Op::Next } else { Op::Previous };
        let join = if matches!(op, Op::Always | Op::Historically) { Op::And } else { Op::Or };
        let mut window = each;
        for _ in *steps.start()..*steps.end() {
            let rest = self.apply(model, step, &[window], span)?;
            window = self.apply(model, join, &[each, rest], span)?;
        }
        let window = self.repeat(model, step, *steps.start(), window, span)?;
        self.apply(model, Op::Call, &[window], span)
    }

    /// The term behind any other texts for it.
    pub fn bare(&self, mut id: TermId) -> TermId {
        while matches!(self[id].op, Op::Call | Op::Number(_)) {
            id = self[id].operands[0];
        }
        id
    }

    /// Each `U`, `W`, `R`, `M`, `G` and `F`, with the place where it is written.
    pub fn unbounded(&self) -> Vec<(Formula, Span<'a>)> {
        const OPS: [Op; 6] =
            [Op::Until, Op::WeakUntil, Op::Release, Op::StrongRelease, Op::Always, Op::Eventually];
        let terms = self.0.iter().filter(|term| OPS.contains(&term.op));
        terms.map(|term| (term.formula.plain(), term.span)).collect()
    }

    fn add(&mut self, term: Term<'a>) -> TermId {
        self.0.push(term);
        TermId(self.0.len() as u32 - 1)
    }
}
