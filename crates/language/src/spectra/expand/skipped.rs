//! Monitors and counters that are named only where a guard keeps them from being evaluated. Spectra
//! has each one in the game that the text names, and its rules may be impossible to keep.

use super::Expansion;
use crate::error::{Error, Result};
use crate::syntax::tree::Id;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Skipped {
    operands: FxHashSet<Id>,
    /// The places of the definitions that those name.
    named: Vec<usize>,
}

impl Expansion<'_, '_> {
    pub(super) fn skip(&mut self, operand: Id) {
        if self.skipped.operands.insert(operand) {
            let mut bound = self.locals.keys().copied().collect();
            // An unknown name is reported with the statement or the definition that holds it.
            _ = self.scope.check_names(operand, &mut bound, &mut self.skipped.named);
        }
    }

    /// Nothing reads these monitors, so an error in one is only a warning.
    pub(super) fn keep_skipped_monitors(&mut self) {
        let (variables, rules) = (self.model.variables.len(), self.model.rules.len());
        let Err(error) = self.define_skipped() else { return };
        self.model.variables.truncate(variables);
        self.model.rules.truncate(rules);
        self.waiting.clear();
        if let Error::Input(error) = error {
            let help = "so the monitors and counters that are named but never read are ignored";
            self.model.warnings.push(error.with_help(help));
        }
    }

    fn define_skipped(&mut self) -> Result<()> {
        let mut seen = FxHashSet::default();
        while let Some(place) = self.skipped.named.pop() {
            let (name, definition) = self.scope.definitions[place];
            if definition.has_state() {
                self.defined(place, *name)?;
                self.define_monitors()?;
            } else if seen.insert(place) {
                let named = self.scope.check_definition(definition);
                self.skipped.named.extend(named.unwrap_or_default());
            }
        }
        Ok(())
    }
}
