//! The typed model that every reader builds: variables, rules on them, and a winning condition.

pub(super) mod integer;
pub(super) mod logic;
mod past;
pub(super) mod value;

use super::syntax::lexer::Lexicon;
use super::syntax::quoting::Quoter;
use super::syntax::span::Span;
use super::syntax::tree::Comparison;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::game::builder::{Formula, Origin};
use crate::game::{MAX_VARIABLES, Naming, Role, Timing, Values};
use crate::input::Source;
use crate::state::bits_for;
use crate::tuning::Tuning;
use integer::Integer;
use logic::{Atom, Logic};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use std::rc::Rc;
use value::Value;

const MAX_WARNINGS: usize = 20;
/// The fewest values that a widened integer gains at each end.
const WIDENING: i64 = 16;

pub(crate) struct Model<'a> {
    pub source: &'a Source,
    pub quoter: Quoter<'a>,
    pub tuning: &'a Tuning,
    pub logic: Logic,
    pub variables: Vec<Variable>,
    pub rules: Vec<Rule>,
    /// For each player, Boolean combinations of [`Atom::Recurs`]. The system wins an endless play
    /// if it meets all of its own, or the environment misses one.
    pub goals: [Vec<(Formula, Origin)>; 2],
    /// Where each [`Atom::Recurs`] was first asked for.
    pub recurrences: FxHashMap<Formula, Origin>,
    /// The premise of each guarantee that is written as an implication, with its own text.
    pub premises: Vec<(Formula, Origin)>,
    /// The integer that gets more values than it is declared with, to see whether they would help.
    pub widened: Option<&'a str>,
    /// The line of each variable.
    pub lines: Vec<usize>,
    pub warnings: Vec<Diagnostic>,
    pub naming: Naming,
    pub timing: Timing,
    pub is_formula: bool,
    /// As [`Reading::has_entangled_assumptions`](crate::Reading::has_entangled_assumptions).
    pub has_entangled_assumptions: bool,
    bits: usize,
    steps: usize,
}

pub(crate) struct Variable {
    pub name: String,
    pub values: Values,
    pub owner: Player,
    pub role: Role,
}

pub(crate) struct Rule {
    pub player: Player,
    pub when: When,
    pub formula: Formula,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum When {
    /// Of the first move.
    Initially,
    /// Of each later move, read in the step before it.
    Transition,
    /// Of every move, read in its own step.
    Invariant,
}

impl<'a> Model<'a> {
    pub fn new(source: &'a Source, lexicon: &'static Lexicon, tuning: &'a Tuning) -> Self {
        Model {
            source,
            quoter: Quoter::new(source, lexicon),
            tuning,
            logic: Logic::default(),
            variables: Vec::new(),
            rules: Vec::new(),
            goals: Default::default(),
            recurrences: FxHashMap::default(),
            premises: Vec::new(),
            widened: None,
            lines: Vec::new(),
            warnings: Vec::new(),
            naming: Naming::Indexed,
            timing: Timing::Mealy,
            is_formula: false,
            has_entangled_assumptions: false,
            bits: 0,
            steps: 0,
        }
    }

    /// Adds a variable, with the rule that its owner keeps it in range.
    pub fn declare(&mut self, mut variable: Variable, span: Span) -> Result<Value> {
        if let Values::Range { min, max } = &mut variable.values
            && self.widened == Some(&variable.name)
        {
            let margin = (*max - *min + 1).max(WIDENING);
            (*min, *max) = (*min - margin, *max + margin);
        }
        let Variable { name, values, owner, .. } = &variable;
        let numbers = self.bits..self.bits + bits_for(values.count());
        if numbers.end.max(self.variables.len() + 1) > MAX_VARIABLES {
            return Err(
                span.error(format!("the spec has more than {MAX_VARIABLES} bits of variables"))
            );
        }
        self.bits = numbers.end;
        let bits = Vec::from_iter(numbers.map(|bit| self.logic.atom(Atom::Bit(bit, *owner))));
        let count = values.count() as i128;
        let is_in_range = Integer::unsigned(bits.clone()).compare(
            Comparison::Less,
            &count.into(),
            &mut self.logic,
        );
        if is_in_range != Formula::TRUE {
            let origin = self.quoter.added(span, format!("{name} is one of {values}"));
            self.rule(*owner, When::Invariant, is_in_range, origin);
        }
        let value = match *values {
            Values::Bool => Value::Bool(bits[0]),
            Values::Range { min, max } => {
                Value::Integer(Integer::new(bits, min.into(), max.into()))
            }
            Values::Names(ref names) => {
                let names = Rc::new(names.iter().cloned().collect());
                Value::Choice(names, Integer::new(bits, 0, count - 1))
            }
        };
        self.variables.push(variable);
        self.lines.push(self.quoter.line(span));
        Ok(value)
    }

    /// The caller sees to it that the player may read what the formula reads.
    pub fn rule(&mut self, player: Player, when: When, formula: Formula, origin: Origin) {
        self.rules.push(Rule { player, when, formula, origin });
    }

    /// Notes the premise of a guarantee, which the author expects to hold at times.
    pub fn premise(&mut self, formula: Formula, span: Span) {
        let facts = self.logic.facts(formula);
        if !facts.is_unbounded && facts.depth <= 1 {
            self.premises.push((formula, self.quoter.written(span)));
        }
    }

    /// `GF` of a bounded formula.
    pub fn recurs(&mut self, formula: Formula, origin: &Origin) -> Formula {
        if formula == Formula::TRUE {
            return formula;
        }
        let depth = self.logic.facts(formula).depth;
        let known = self.logic.roughly_delayed(formula, depth);
        let atom = self.logic.atom(Atom::Recurs(known));
        self.recurrences.entry(atom).or_insert_with(|| origin.clone());
        atom
    }

    /// Adds the goal `GF formula`.
    pub fn goal(&mut self, player: Player, formula: Formula, origin: Origin) {
        let recurs = self.recurs(formula, &origin);
        self.goals[player as usize].push((recurs, origin));
    }

    /// The name of the variable that a bit belongs to.
    pub fn name_of(&self, bit: usize) -> &str {
        let mut end = 0;
        let holds_it = |variable: &&Variable| {
            end += bits_for(variable.values.count());
            bit < end
        };
        self.variables.iter().find(holds_it).map_or("", |variable| &variable.name)
    }

    /// Tells the author of something that is read, but may not mean what it seems to.
    pub fn warn(&mut self, span: Span, message: impl Into<String>) {
        if self.may_warn() {
            self.warnings.push(span.diagnostic(message));
        }
    }

    pub fn may_warn(&self) -> bool {
        self.warnings.len() < MAX_WARNINGS
    }

    /// How large the spec may grow.
    pub fn limit(&self) -> usize {
        self.tuning.language.expansion
            + self.tuning.language.expansion_per_byte * self.source.text().len()
    }

    /// Counts steps of expanding the text at `span`.
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps.saturating_add(self.logic.size()) <= self.limit() {
            return Ok(());
        }
        Err(span.error(format!("the spec expands past the limit of {} steps here", self.limit())))
    }
}
