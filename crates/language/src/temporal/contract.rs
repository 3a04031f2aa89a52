//! Cuts the formulas into statements, and sorts those by what excuses what.

use super::sections::{Range, Section, Sections};
use super::terms::{TermId, Terms};
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::input::descend;
use crate::model::Model;
use crate::syntax::span::Span;
use crate::syntax::tree::Op;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player::{self, Environment, System};

const ENV: usize = Environment as usize;
const SYS: usize = System as usize;

/// A conjunct as its author wrote it.
#[derive(Clone)]
pub(super) struct Statement<'a> {
    pub formula: Formula,
    /// Whether the formula must hold in every step, or only in the first.
    pub is_always: bool,
    pub origin: Origin,
    pub span: Span<'a>,
    term: TermId,
}

/// `outer[ENV] -> outer[SYS] && (strict[SYS] W !strict[ENV])
///     && (G strict[ENV] && inner[ENV] -> inner[SYS])`
#[derive(Default)]
pub(super) struct Contract<'a> {
    pub outer: [Vec<Statement<'a>>; 2],
    pub strict: [Vec<Statement<'a>>; 2],
    pub inner: [Vec<Statement<'a>>; 2],
    /// Where each formula with an unbounded root is written.
    pub places: Vec<(Formula, Span<'a>)>,
}

/// What stands around a term that is being cut.
#[derive(Clone, Default)]
struct Context {
    is_always: bool,
    /// Whether a `G` that was cut through says so, and not the section.
    shows_always: bool,
    /// Under `W`, a `G` is no longer the same as its operand.
    is_strict: bool,
    /// The values of the names that big operators bind.
    instance: String,
}

impl<'a> Contract<'a> {
    pub fn of(model: &mut Model<'a>, sections: Sections<'a>) -> Result<Self> {
        let Sections { terms, is_strict, ranges, formulas } = sections;
        Cutter { model, terms, is_strict }.contract(ranges, formulas)
    }
}

struct Cutter<'c, 'a> {
    model: &'c mut Model<'a>,
    terms: Terms<'a>,
    is_strict: bool,
}

impl<'a> Cutter<'_, 'a> {
    fn contract(
        mut self,
        ranges: Vec<Range<'a>>,
        formulas: Vec<(Player, Section, TermId)>,
    ) -> Result<Contract<'a>> {
        let mut contract = Contract::default();
        let is_strict = self.is_strict;
        for Range { owner, formula, declaration: span } in ranges {
            let text = format!("{} holds a value of its enumeration", span.text());
            let (origin, term) =
                (self.model.quoter.added(span, text), self.terms.leaf(formula, span));
            let tier = if is_strict { &mut contract.strict } else { &mut contract.inner };
            tier[owner as usize].push(Statement { formula, is_always: true, origin, span, term });
        }
        for (player, section, term) in formulas {
            let tier = match section {
                Section::Initial => &mut contract.outer,
                Section::Invariant if is_strict => &mut contract.strict,
                _ => &mut contract.inner,
            };
            let is_always = section == Section::Invariant;
            let context =
                Context { is_always, is_strict: is_strict && is_always, ..Context::default() };
            self.cut(term, &context, &mut tier[player as usize])?;
        }
        while self.open_implication(&mut contract)? {}
        self.find_strictness(&mut contract)?;
        Ok(Contract { places: self.terms.unbounded(), ..contract })
    }

    fn cut(&mut self, id: TermId, context: &Context, into: &mut Vec<Statement<'a>>) -> Result<()> {
        let term = &self.terms[id];
        let (formula, span, operands) = (term.formula, term.span, term.operands.clone());
        let mut inside = context.clone();
        match term.op {
            _ if formula == Formula::TRUE => return Ok(()),
            Op::And => {}
            Op::Always if !context.is_strict => {
                inside.shows_always |= !context.is_always;
                inside.is_always = true;
            }
            Op::Number(value) => {
                let before = if context.instance.is_empty() { " for" } else { "," };
                inside.instance += &format!("{before} {} = {value}", span.text());
            }
            _ => {
                self.model.spend(span.text().len() / 8, span)?;
                let mut origin = self.model.quoter.written(span);
                let always = if context.shows_always { "G " } else { "" };
                origin.text =
                    origin.text.map(|text| format!("{always}{text}{}", context.instance).into());
                into.push(Statement {
                    formula,
                    is_always: context.is_always,
                    origin,
                    span,
                    term: id,
                });
                return Ok(());
            }
        }
        self.model.spend(inside.instance.len() / 8, span)?;
        operands.into_iter().try_for_each(|operand| descend(|| self.cut(operand, &inside, into)))
    }

    /// Treats a guarantee `assumptions -> guarantees` as if it were written in sections.
    fn open_implication(&mut self, contract: &mut Contract<'a>) -> Result<bool> {
        let Contract { outer, strict, inner, .. } = contract;
        let is_implication = |statement: &Statement| {
            let term = &self.terms[statement.term];
            term.op == Op::Implies
                && !statement.is_always
                && !self.model.logic.is_bounded(statement.formula)
        };
        let Ok(place) = inner[SYS].iter().positions(is_implication).exactly_one() else {
            return Ok(false);
        };
        let term = &self.terms[inner[SYS][place].term];
        let (premise, conclusion) = (term.operands[0], term.operands[1]);
        if inner[SYS].len() > 1 {
            // The other guarantees are excused only by what was assumed so far.
            let is_free = outer[SYS].is_empty() && strict.iter().all(Vec::is_empty);
            if !is_free || self.model.logic.is_bounded(self.terms[premise].formula) {
                return Ok(false);
            }
            outer[ENV].append(&mut inner[ENV]);
            inner[SYS].remove(place);
            outer[SYS].append(&mut inner[SYS]);
        }
        inner[SYS].clear();
        self.cut(premise, &Context::default(), &mut inner[ENV])?;
        self.cut(conclusion, &Context::default(), &mut inner[SYS])?;
        Ok(true)
    }

    /// Finds strict semantics where it is spelled out, as `guarantee W !assumption`.
    fn find_strictness(&mut self, contract: &mut Contract<'a>) -> Result<()> {
        let Contract { outer, strict, inner, .. } = contract;
        let is_strict = self.is_strict;
        let is_invariant = |statement: &mut Statement| statement.is_always && !is_strict;
        let mut invariants = Vec::from_iter(inner[ENV].extract_if(.., is_invariant));
        let assumed = self.conjuncts(invariants.iter().chain(&strict[ENV]));
        let spells_it = |statement: &mut Statement| {
            let term = &self.terms[statement.term];
            term.op == Op::WeakUntil && !statement.is_always && {
                let conjuncts = self.model.logic.conjuncts(!self.terms[term.operands[1]].formula);
                conjuncts.len() == assumed.len() && conjuncts.iter().all(|c| assumed.contains(c))
            }
        };
        let mut spelled = Vec::new();
        for statement in Vec::from_iter(outer[SYS].extract_if(.., spells_it)) {
            let context = Context { is_always: true, is_strict: true, ..Context::default() };
            self.cut(self.terms[statement.term].operands[0], &context, &mut spelled)?;
        }
        let known = self.conjuncts(&strict[SYS]);
        spelled.retain(|new| !self.conjuncts([new]).is_subset(&known));
        strict[SYS].append(&mut spelled);
        if strict[SYS].is_empty() {
            invariants.append(&mut strict[ENV]);
            inner[ENV].splice(..0, invariants);
        } else {
            strict[ENV].append(&mut invariants);
            let known = self.conjuncts(&strict[SYS]);
            inner[SYS].retain(|s| !s.is_always || !self.conjuncts([s]).is_subset(&known));
        }
        Ok(())
    }

    fn conjuncts<'s>(
        &self,
        statements: impl IntoIterator<Item = &'s Statement<'s>>,
    ) -> FxHashSet<Formula> {
        statements.into_iter().flat_map(|s| self.model.logic.conjuncts(s.formula)).collect()
    }
}
