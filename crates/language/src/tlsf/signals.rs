//! Declares signals, buses and buses of an enumeration.

use super::document::{Declaration, Enumeration, Form};
use super::values::{Evaluator, Global, Value};
use crate::error::Result;
use crate::game::builder::Formula;
use crate::game::{Naming, Role, Timing, Values};
use crate::model::Variable;
use crate::model::value::Value as Declared;
use crate::syntax::span::Span;
use crate::temporal::Range;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player;

/// A bus of an enumeration up to this width shows its values by name.
const MAX_NAMED_WIDTH: usize = 8;

impl<'a> Evaluator<'_, 'a> {
    pub fn declare_signals(&mut self) -> Result<Vec<Range<'a>>> {
        let document = self.document;
        self.model.naming = Naming::Flat;
        if document.has_moore_semantics || document.has_moore_target {
            self.model.timing = Timing::Moore;
        }
        let mut enumerations = FxHashMap::default();
        for enumeration in &document.enumerations {
            self.check_disjoint(enumeration)?;
            if enumerations.insert(enumeration.name.text(), enumeration).is_some() {
                return Err(enumeration.name.declared_twice());
            }
        }
        let (mut ranges, mut wires) = (Vec::new(), FxHashSet::default());
        for signal @ &Declaration { owner, name, .. } in &document.signals {
            let bits = match signal.form {
                Form::Single => self.declare(signal, name.text().into(), Values::Bool)?,
                Form::Bus(id) => match usize::try_from(self.number(id)?) {
                    Ok(width) => self.declare_bus(signal, width)?,
                    Err(_) => {
                        return Err(self.tree[id].span.error("a negative width is out of range"));
                    }
                },
                Form::Enumerated(kind) => {
                    let Some(enumeration) = enumerations.get(kind.text()) else {
                        return Err(kind.unknown("enumeration", enumerations.keys().sorted()));
                    };
                    let bits = self.declare_enumerated(signal, enumeration)?;
                    let patterns = enumeration.values.iter().flat_map(|value| value.1.clone());
                    let patterns = Vec::from_iter(patterns);
                    if !cover_all(&patterns) {
                        let formula = self.fits_any(&bits, &patterns, name)?;
                        ranges.push(Range { owner, formula, declaration: name });
                    }
                    bits
                }
            };
            let is_single = matches!(signal.form, Form::Single);
            for place in 0..bits.len() {
                let suffix = if is_single { String::new() } else { format!("_{place}") };
                if let Some(wire) = wires.replace(format!("{}{suffix}", name.text())) {
                    return Err(name.error(format!("two signals are called `{wire}` in a circuit")));
                }
            }
            let value = match is_single {
                true => Value::Formula(self.terms.leaf(bits[0], name)),
                false => {
                    self.buses.push(bits);
                    Value::Bus(self.buses.len() - 1)
                }
            };
            self.globals[name.text()] = Global::Known(value);
        }
        Ok(ranges)
    }

    /// Whether the bits fit one of the patterns.
    pub fn fits_any(&mut self, bits: &[Formula], patterns: &[&str], span: Span) -> Result<Formula> {
        self.model.spend(bits.len() * patterns.len(), span)?;
        let logic = &mut self.model.logic;
        let cubes = Vec::from_iter(patterns.iter().map(|pattern| {
            let fixed = bits.iter().zip(pattern.chars()).filter(|&(_, mark)| mark != '*');
            logic.all(fixed.map(|(bit, mark)| bit.negated_if(mark == '0')))
        }));
        Ok(logic.any(cubes))
    }

    /// The bits of a new variable, as formulas read them. A Moore machine sees each input a step
    /// late, and needs that step for its outputs if the spec is meant for a Mealy machine.
    fn declare(
        &mut self,
        signal: &Declaration,
        name: String,
        values: Values,
    ) -> Result<Vec<Formula>> {
        let variable = Variable { name, values, owner: signal.owner, role: Role::Port };
        let bits = match self.model.declare(variable, signal.name)? {
            Declared::Bool(bit) => vec![bit],
            Declared::Choice(_, code) => code.bits_from(0, &mut self.model.logic),
            _ => unreachable!("a signal is Boolean or has names"),
        };
        let is_late = self.model.timing == Timing::Moore
            && (signal.owner == Player::Environment || !self.document.has_moore_semantics);
        Ok(bits.into_iter().map(|bit| self.model.logic.ahead(bit, is_late.into())).collect())
    }

    fn declare_bus(&mut self, signal: &Declaration, width: usize) -> Result<Vec<Formula>> {
        let name = signal.name.text();
        let bit = |place| self.declare(signal, format!("{name}[{place}]"), Values::Bool);
        (0..width).map(bit).flatten_ok().collect()
    }

    fn declare_enumerated(
        &mut self,
        signal: &Declaration,
        kind: &Enumeration,
    ) -> Result<Vec<Formula>> {
        if kind.width > MAX_NAMED_WIDTH {
            return self.declare_bus(signal, kind.width);
        }
        self.model.spend(kind.values.len() << kind.width, signal.name)?;
        let names = (0..1 << kind.width).map(|code: usize| {
            let bits = (0..kind.width).map(|place| code >> place & 1).join("");
            let fits = |pattern: &&str| overlap(pattern, &bits);
            match kind.values.iter().find(|value| value.1.iter().any(fits)) {
                Some((name, patterns)) if patterns[..] == [&bits] => name.text().to_owned(),
                Some((name, _)) => format!("{}.{bits}", name.text()),
                None => format!("{}.{bits}", kind.name.text()),
            }
        });
        self.declare(signal, signal.name.text().into(), Values::Names(names.collect()))
    }

    fn check_disjoint(&mut self, enumeration: &Enumeration) -> Result<()> {
        let values = enumeration.values.iter();
        let patterns = values.flat_map(|(name, all)| all.iter().map(move |&one| (name, one)));
        let patterns = Vec::from_iter(patterns);
        self.model.spend(patterns.len().pow(2) / 4, enumeration.name)?;
        match patterns.iter().tuple_combinations().find(|(a, b)| overlap(a.1, b.1)) {
            Some((a, b)) => Err(b.0.error(format!(
                "a pattern of {} overlaps one of {}",
                b.0.quoted(),
                a.0.quoted()
            ))),
            None => Ok(()),
        }
    }
}

fn overlap(a: &str, b: &str) -> bool {
    a.chars().zip(b.chars()).all(|(a, b)| a == b || a == '*' || b == '*')
}

/// Whether disjoint patterns plainly leave no value out.
fn cover_all(patterns: &[&str]) -> bool {
    let width = patterns[0].len();
    width < 64 && patterns.iter().map(|p| 1 << p.matches('*').count()).sum::<u64>() == 1 << width
}
