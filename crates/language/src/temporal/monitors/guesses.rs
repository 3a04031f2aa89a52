//! A *guess* gives a value to each formula of an expansion. The letters of a step and the guess of the
//! next fix that of this step, so the guesses that can be right are found backwards.

use super::expansion::Expansion;
use crate::bdd::managed::{Bdd, Manager, Substitution};

pub(super) struct StepsBack {
    /// The spare variables hold the guess before.
    steps: Bdd,
    bound: Bdd,
    renamed: Substitution,
}

impl Expansion {
    pub fn steps_back(&self, manager: &Manager) -> StepsBack {
        let variables = (0..self.later.len()).map(|place| self.variable(place));
        let law = |(variable, &formula)| {
            !(manager.literal(variable + 1, true) ^ self.law(manager, formula))
        };
        StepsBack {
            steps: manager.all(variables.clone().zip(&self.later).map(law)),
            bound: manager.variables((0..self.letters.len()).chain(variables.clone())),
            renamed: manager.substitution(variables.map(|v| (v + 1, manager.literal(v, true)))),
        }
    }
}

impl StepsBack {
    /// `set` may read the letters of the step.
    fn before(&self, set: &Bdd) -> Bdd {
        self.steps.and_exists(set, &self.bound).substitute(&self.renamed)
    }

    /// The guesses from which steps `within` a set lead to these.
    pub fn leading_to(&self, mut leading: Bdd, within: &Bdd) -> Bdd {
        let mut more = leading.clone();
        while !more.is_false() {
            more = (self.before(&more) & within) - &leading;
            leading = leading | &more;
        }
        leading
    }

    /// Those from which steps can go on forever, and meet each goal again and again. This is the
    /// fair-cycle fixpoint of Emerson and Lei (1986).
    pub fn fair(&self, goals: &[&Bdd]) -> Bdd {
        let mut fair = self.steps.manager.constant(true);
        loop {
            let earlier = fair.clone();
            fair = self.before(&fair) & &fair;
            for &goal in goals {
                fair = self.leading_to(self.before(&(&fair & goal)) & &fair, &fair);
            }
            if fair == earlier || fair.manager.has_failed() {
                return fair;
            }
        }
    }
}
