//! Regular expressions over numbered tests of a step, and their derivatives (Brzozowski, 1964).

use crate::input::descend;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A handle on a term of [`Regexps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Regexp(usize);

impl Regexp {
    pub const NOTHING: Regexp = Regexp(0);
    pub const EMPTY_WORD: Regexp = Regexp(1);
    pub const ANY_STEP: Regexp = Regexp(2);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    /// Sorted, and of no unions. That keeps the number of derivatives finite.
    Union(Vec<Regexp>),
    EmptyWord,
    AnyStep,
    /// One step in which this test has this outcome.
    Step(usize, bool),
    Sequence(Regexp, Regexp),
    Star(Regexp),
    Complement(Regexp),
}

pub(super) struct Regexps {
    /// Each with whether it matches the empty word.
    terms: IndexSet<(Term, bool), FxBuildHasher>,
    /// The steps taken so far.
    pub work: usize,
}

impl Regexps {
    pub fn new() -> Self {
        let terms =
            [(Term::Union(Vec::new()), false), (Term::EmptyWord, true), (Term::AnyStep, false)];
        Regexps { terms: terms.into_iter().collect(), work: 0 }
    }

    pub fn matches_empty(&self, regexp: Regexp) -> bool {
        self.terms[regexp.0].1
    }

    fn add(&mut self, term: Term, matches_empty: bool) -> Regexp {
        self.work += 1;
        Regexp(self.terms.insert_full((term, matches_empty)).0)
    }

    pub fn step(&mut self, test: usize, outcome: bool) -> Regexp {
        self.add(Term::Step(test, outcome), false)
    }

    pub fn sequence(&mut self, first: Regexp, second: Regexp) -> Regexp {
        match (first, second) {
            (Regexp::NOTHING, _) | (_, Regexp::NOTHING) => Regexp::NOTHING,
            (Regexp::EMPTY_WORD, other) | (other, Regexp::EMPTY_WORD) => other,
            _ => self.add(
                Term::Sequence(first, second),
                self.matches_empty(first) && self.matches_empty(second),
            ),
        }
    }

    pub fn star(&mut self, inner: Regexp) -> Regexp {
        self.add(Term::Star(inner), true)
    }

    pub fn complement(&mut self, inner: Regexp) -> Regexp {
        match self.terms[inner.0] {
            (Term::Complement(original), _) => original,
            (_, matches_empty) => self.add(Term::Complement(inner), !matches_empty),
        }
    }

    pub fn union(&mut self, regexps: impl IntoIterator<Item = Regexp>) -> Regexp {
        let mut parts = Vec::new();
        for regexp in regexps {
            match &self.terms[regexp.0].0 {
                Term::Union(inner) => parts.extend(inner),
                _ => parts.push(regexp),
            }
        }
        self.work += parts.len();
        parts.sort_unstable();
        parts.dedup();
        let matches_empty = parts.iter().any(|&part| self.matches_empty(part));
        if let [only] = parts[..] { only } else { self.add(Term::Union(parts), matches_empty) }
    }

    pub fn intersection(&mut self, regexps: [Regexp; 2]) -> Regexp {
        let complements = regexps.map(|regexp| self.complement(regexp));
        let either = self.union(complements);
        self.complement(either)
    }

    /// What must follow a step with these outcomes, or else a test whose outcome is still needed.
    pub fn derive(
        &mut self,
        regexp: Regexp,
        outcomes: &FxHashMap<usize, bool>,
    ) -> Result<Regexp, usize> {
        self.derivative(regexp, outcomes, &mut FxHashMap::default())
    }

    fn derivative(
        &mut self,
        regexp: Regexp,
        outcomes: &FxHashMap<usize, bool>,
        done: &mut FxHashMap<Regexp, Regexp>,
    ) -> Result<Regexp, usize> {
        if let Some(&derivative) = done.get(&regexp) {
            return Ok(derivative);
        }
        self.work += 1;
        let mut of = |this: &mut Self, inner| descend(|| this.derivative(inner, outcomes, done));
        let derivative = match self.terms[regexp.0].0.clone() {
            Term::AnyStep => Regexp::EMPTY_WORD,
            Term::Step(test, wanted) if *outcomes.get(&test).ok_or(test)? == wanted => {
                Regexp::EMPTY_WORD
            }
            Term::Step(..) | Term::EmptyWord => Regexp::NOTHING,
            Term::Union(parts) => {
                let parts: Result<Vec<_>, _> =
                    parts.into_iter().map(|part| of(self, part)).collect();
                self.union(parts?)
            }
            Term::Sequence(first, second) => {
                let skipped =
                    if self.matches_empty(first) { of(self, second)? } else { Regexp::NOTHING };
                let rest = of(self, first)?;
                let begun = self.sequence(rest, second);
                self.union([begun, skipped])
            }
            Term::Star(inner) => of(self, inner).map(|rest| self.sequence(rest, regexp))?,
            Term::Complement(inner) => of(self, inner).map(|rest| self.complement(rest))?,
        };
        done.insert(regexp, derivative);
        Ok(derivative)
    }
}
