//! Turns a model into a Boolean game. A past operator gets a monitor only if a rule reads its value
//! of the step before.

use super::model::logic::{Atom, Shape};
use super::model::{Model, When};
use super::syntax::span::Span;
use crate::Reading;
use crate::error::Result;
use crate::game::builder::{Builder, Formula, Formulas, Origin};
use crate::game::{Game, Literal, MAX_VARIABLES, Role, Rule, Values};
use crate::input::descend;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// The step in which a formula is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    First,
    Now,
    Next,
    /// Not a step: the formula is a winning condition.
    Limit,
}

struct Lowering<'m, 'a> {
    model: &'m Model<'a>,
    builder: Builder,
    bits: Vec<Formula>,
    done: FxHashMap<(Formula, Frame), Formula>,
    /// Each monitor's bit, its past operator, and the line that first needed it.
    monitors: Vec<(Formula, Formula, usize)>,
    line: usize,
}

pub(super) fn lower(model: &Model) -> Result<Reading> {
    let mut builder = Builder::new(model.tuning.language.unshared_growth);
    let bits = model.variables.iter().flat_map(|variable| {
        builder.signal(variable.owner, &variable.name, variable.values.clone(), variable.role)
    });
    let (bits, done) = (bits.collect(), FxHashMap::default());
    let mut lowering = Lowering { model, builder, bits, done, monitors: Vec::new(), line: 1 };
    lowering.rules()?;
    lowering.goals()?;
    lowering.define_monitors()?;
    log::info!(
        "lowered {} variables to {} bits, and added {} monitors",
        model.variables.len(),
        lowering.bits.len(),
        lowering.monitors.len()
    );
    let premises = lowering.premises();
    let names = model.variables.iter().map(|variable| variable.name.clone());
    let declarations = names.zip(model.lines.iter().copied()).collect();
    let game = Game {
        naming: model.naming,
        timing: model.timing,
        is_formula: model.is_formula,
        ..lowering.builder.finish()
    };
    Ok(Reading {
        warnings: model.warnings.clone(),
        premises,
        declarations,
        has_entangled_assumptions: model.has_entangled_assumptions,
        ..game.into()
    })
}

impl Lowering<'_, '_> {
    fn rules(&mut self) -> Result<()> {
        for rule in &self.model.rules {
            self.line = rule.origin.line;
            if rule.when != When::Transition {
                let formula = self.at(rule.formula, Frame::First);
                self.builder.initially(rule.player, formula, &rule.origin);
            }
            if rule.when != When::Initially {
                let frame = if rule.when == When::Invariant { Frame::Next } else { Frame::Now };
                let formula = self.at(rule.formula, frame);
                self.builder.always(rule.player, formula, &rule.origin);
            }
            self.check_size()?;
        }
        Ok(())
    }

    fn goals(&mut self) -> Result<()> {
        let [assumed, guaranteed] = &self.model.goals;
        let assumed = Vec::from_iter(assumed.iter().map(|&(goal, _)| self.at(goal, Frame::Limit)));
        let assumed = self.builder.conditions.all(assumed);
        if !self.model.is_formula {
            self.builder.assumed = assumed;
        }
        // Plain goals share one implication, as they do in a GR(1) game.
        let mut plain: Option<(Formula, Origin)> = None;
        for (goal, origin) in guaranteed {
            let is_plain = self.model.logic.as_atom(*goal).is_some() && assumed != Formula::TRUE;
            let goal = self.at(*goal, Frame::Limit);
            let conditions = &mut self.builder.conditions;
            match &mut plain {
                Some((all, _)) if is_plain => *all = conditions.and(*all, goal),
                None if is_plain => {
                    plain = Some((goal, Origin { line: origin.line, ..Origin::default() }))
                }
                _ => self.demand(assumed, goal, origin),
            }
        }
        plain.into_iter().for_each(|(all, origin)| self.demand(assumed, all, &origin));
        self.check_size()
    }

    fn demand(&mut self, assumed: Formula, goal: Formula, origin: &Origin) {
        let implication = self.builder.conditions.implies(assumed, goal);
        self.builder.demand(implication, origin);
    }

    fn define_monitors(&mut self) -> Result<()> {
        let mut defined = 0;
        while let Some(&(bit, operator, line)) = self.monitors.get(defined) {
            self.line = line;
            let (first, next) = (self.at(operator, Frame::First), self.at(operator, Frame::Next));
            self.builder.define(bit, first, next, line);
            self.check_size()?;
            defined += 1;
        }
        Ok(())
    }

    /// Those that need no monitor of their own. One would, if its rule came to a constant.
    fn premises(&mut self) -> Vec<Rule> {
        let (model, side) = (self.model, self.builder.game.side(Player::System));
        let (width, signals) = (side.variables.len(), side.signals.len());
        let lower = |(formula, origin): &(Formula, Origin)| {
            let formula = self.at(*formula, Frame::Now);
            self.builder.rule(&self.builder.formulas, formula, origin)
        };
        let mut rules = Vec::from_iter(model.premises.iter().map(lower));
        let is_known = |l: Literal| l.player != Player::System || (l.index as usize) < width;
        rules.retain(|rule| rule.term().literals().all(is_known));
        let side = &mut self.builder.game.sides[Player::System as usize];
        side.variables.truncate(width);
        side.signals.truncate(signals);
        rules
    }

    fn check_size(&self) -> Result<()> {
        let message = if self.bits.len() + self.monitors.len() > MAX_VARIABLES {
            format!("with its monitors, the spec has more than {MAX_VARIABLES} bits of variables")
        } else if self.builder.size() > self.model.limit() {
            format!("the spec expands past the limit of {} nodes here", self.model.limit())
        } else {
            return Ok(());
        };
        let line = Span::line(self.model.source, self.line);
        Err(if self.model.is_formula { line.too_large(&message) } else { line.error(message) })
    }

    fn at(&mut self, formula: Formula, frame: Frame) -> Formula {
        let key = (formula.plain(), frame);
        let lowered = self.done.get(&key).copied().unwrap_or_else(|| {
            let lowered = descend(|| self.root_at(formula.plain(), frame));
            self.done.insert(key, lowered);
            lowered
        });
        lowered.negated_if(formula.is_negated())
    }

    fn root_at(&mut self, formula: Formula, frame: Frame) -> Formula {
        let shape = self.model.logic.shape(formula);
        let mut gate = |a, b, join: fn(&mut Formulas, Formula, Formula) -> Formula| {
            let (a, b) = (self.at(a, frame), self.at(b, frame));
            let Builder { formulas, conditions, .. } = &mut self.builder;
            join(if frame == Frame::Limit { conditions } else { formulas }, a, b)
        };
        let atom = match shape {
            Shape::False => return Formula::FALSE,
            Shape::And(a, b) => return gate(a, b, Formulas::and),
            Shape::Xor(a, b) => return gate(a, b, Formulas::xor),
            Shape::Atom(atom) => atom,
        };
        match (atom, frame) {
            (Atom::Bit(bit, _), Frame::First | Frame::Now) => self.bits[bit],
            (Atom::Bit(bit, _), Frame::Next) => self.builder.formulas.next(self.bits[bit]),
            (Atom::Next(inner), Frame::Now) => self.at(inner, Frame::Next),
            (Atom::Previous(_) | Atom::Register(_), Frame::First) => Formula::FALSE,
            (Atom::Previous(inner), Frame::Next) => self.at(inner, Frame::Now),
            (Atom::Register(number), Frame::Next) => {
                self.at(self.model.logic.registers[number].next, Frame::Now)
            }
            (Atom::Since(_, start), Frame::First) => self.at(start, frame),
            (Atom::Since(stay, start), Frame::Next) => {
                let held = self.at(formula, Frame::Now);
                let (stay, start) = (self.at(stay, frame), self.at(start, frame));
                let goes_on = self.builder.formulas.and(held, stay);
                self.builder.formulas.or(start, goes_on)
            }
            (Atom::Previous(_) | Atom::Since(..) | Atom::Register(_), Frame::Now) => {
                let name = format!("monitor{}", self.monitors.len());
                let bit =
                    self.builder.signal(Player::System, &name, Values::Bool, Role::Monitor)[0];
                self.monitors.push((bit, formula, self.line));
                bit
            }
            (Atom::Recurs(inner), Frame::Limit) => {
                let origin = &self.model.recurrences[&formula];
                self.line = origin.line;
                let inner = self.at(inner, Frame::Now);
                self.builder.recurs(inner, origin)
            }
            _ => {
                unreachable!("the readers refuse a rule that looks further ahead than its section")
            }
        }
    }
}
