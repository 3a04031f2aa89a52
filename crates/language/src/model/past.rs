//! Past operators, and turning a look ahead into a look back. All operands here are bounded.

use super::logic::{Atom, Logic, Shape};
use crate::game::builder::Formula;
use crate::input::descend;

impl Logic {
    /// True in the first step alone.
    pub fn first(&mut self) -> Formula {
        !self.previous(Formula::TRUE)
    }

    pub fn previous(&mut self, formula: Formula) -> Formula {
        match self.facts(formula).depth {
            _ if formula == Formula::FALSE => formula,
            0 | 1 => self.atom(Atom::Previous(formula)),
            depth => {
                let known = self.delayed(formula, depth, false);
                self.ahead(known, depth - 1)
            }
        }
    }

    pub fn since(&mut self, stay: Formula, start: Formula) -> Formula {
        if stay == Formula::FALSE || stay == start || self.rises(start) {
            return start;
        }
        let first = self.first();
        match self.as_atom(start) {
            _ if stay == Formula::TRUE && start == first => return Formula::TRUE,
            Some(Atom::Previous(earlier)) if stay == Formula::TRUE => {
                let once = descend(|| self.once(earlier));
                return self.previous(once);
            }
            _ => {}
        }
        let depth = self.facts(stay).depth.max(self.facts(start).depth);
        let (stay, start) = (self.roughly_delayed(stay, depth), self.delayed(start, depth, false));
        let since = self.atom(Atom::Since(stay, start));
        self.ahead(since, depth)
    }

    pub fn once(&mut self, formula: Formula) -> Formula {
        self.since(Formula::TRUE, formula)
    }

    pub fn historically(&mut self, formula: Formula) -> Formula {
        !self.once(!formula)
    }

    /// Whether a formula plainly stays true once it is true.
    pub fn rises(&self, mut formula: Formula) -> bool {
        loop {
            match self.as_atom(formula) {
                Some(Atom::Previous(inner) | Atom::Next(inner)) => formula = inner,
                Some(Atom::Since(stay, _)) => return stay == Formula::TRUE,
                _ => return formula.plain() == Formula::FALSE,
            }
        }
    }

    /// The formula's value as soon as it is known, and `at_first` until then. It looks no step ahead.
    pub fn known(&mut self, formula: Formula, at_first: bool) -> Formula {
        let depth = self.facts(formula).depth;
        self.delayed(formula, depth, at_first)
    }

    /// The value that the formula had `steps` ago, and `at_first` before that step exists. It looks
    /// so many steps less ahead.
    pub fn delayed(&mut self, formula: Formula, steps: u32, at_first: bool) -> Formula {
        let (late, covered) = self.delay(formula, steps, at_first);
        if covered == steps {
            return late;
        }
        let started = (0..steps).fold(Formula::TRUE, |started, _| self.previous(started));
        self.and(started, late.negated_if(at_first)).negated_if(at_first)
    }

    /// The same with any values at first.
    pub fn roughly_delayed(&mut self, formula: Formula, steps: u32) -> Formula {
        self.delay(formula, steps, formula == Formula::TRUE).0
    }

    /// Also gives the number of first steps in which the result is sure to be `at_first`.
    fn delay(&mut self, formula: Formula, steps: u32, at_first: bool) -> (Formula, u32) {
        if steps == 0 {
            return (formula, 0);
        }
        let (plain, negated) = (formula.plain(), formula.is_negated());
        let key = (plain, steps, at_first != negated);
        let (late, covered) = match self.delays.get(&key) {
            Some(&done) => done,
            None => descend(|| self.delay_root(plain, steps, key.2)),
        };
        self.delays.insert(key, (late, covered));
        (late.negated_if(negated), covered)
    }

    fn delay_root(&mut self, formula: Formula, steps: u32, at_first: bool) -> (Formula, u32) {
        match self.shape(formula) {
            Shape::False => (formula, if at_first { 0 } else { steps }),
            Shape::Atom(Atom::Next(inner)) => self.delay(inner, steps - 1, at_first),
            Shape::And(..) if !self.is_stored_whole(formula, steps) => {
                // The conjuncts that must be stored share their bits.
                let conjuncts = self.conjuncts(formula).into_iter();
                let (stored, mut parts): (Vec<_>, Vec<_>) =
                    conjuncts.partition(|&part| self.is_stored_whole(part, steps));
                parts.extend((!stored.is_empty()).then(|| self.all(stored)));
                let (parts, covered): (Vec<_>, Vec<_>) =
                    parts.into_iter().map(|part| self.delay(part, steps, at_first)).unzip();
                let covered = if at_first { covered.iter().min() } else { covered.iter().max() };
                (self.all(parts), covered.copied().unwrap_or(0))
            }
            Shape::Xor(a, b) if !self.is_stored_whole(formula, steps) => {
                let (a, b) = (self.delay(a, steps, at_first), self.delay(b, steps, false));
                (self.xor(a.0, b.0), a.1.min(b.1))
            }
            _ => {
                let (late, covered) = self.delay(formula, steps - 1, at_first);
                (self.previous(late.negated_if(at_first)).negated_if(at_first), covered + 1)
            }
        }
    }

    /// Whether the value is known in time to be stored, and dropping some `X` would not do instead.
    fn is_stored_whole(&mut self, formula: Formula, steps: u32) -> bool {
        let facts = self.facts(formula);
        facts.depth <= steps && facts.lead < steps
    }
}
