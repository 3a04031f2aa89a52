//! Writes comparisons as each language spells them.

use crate::Language;
use crate::game::builder::{Formula, Formulas, Gate};
use crate::game::{Assumption, Comparison, Game, Relation, Values, Vocabulary, Word};
use itertools::Itertools;

pub(crate) struct Phrasing<'a> {
    pub language: Language,
    pub game: &'a Game,
    pub vocabulary: &'a Vocabulary,
}

/// Comparisons for a person to read, whatever the spec's language: `!alarm & level >= 3`.
pub fn conjunction_text(
    game: &Game,
    vocabulary: &Vocabulary,
    comparisons: &[Comparison],
) -> String {
    Phrasing { language: Language::Spectra, game, vocabulary }.conjunction(comparisons)
}

impl Language {
    /// Whether it can say that two variables have the same value.
    #[doc(hidden)]
    pub fn compares_variables(self, values: &Values) -> bool {
        match self {
            Language::Gr1c | Language::Tlsf => *values == Values::Bool,
            _ => true,
        }
    }
}

impl Phrasing<'_> {
    /// The formula of an assumption, without its tense.
    pub fn formula(&self, assumption: &Assumption) -> String {
        if self.language == Language::Slugs {
            let formulas = &mut Formulas::default();
            let formula = assumption.formula(self.vocabulary, formulas);
            return self.prefix(formula, formulas);
        }
        let conclusion = self.conjunction(&assumption.conclusion);
        match assumption.premise.is_empty() {
            true => conclusion,
            false => format!("{} -> {conclusion}", self.conjunction(&assumption.premise)),
        }
    }

    fn conjunction(&self, comparisons: &[Comparison]) -> String {
        let and = if self.language == Language::Tlsf { " && " } else { " & " };
        comparisons.iter().map(|&comparison| self.comparison(comparison)).join(and)
    }

    fn comparison(&self, Comparison { word, next, relation }: Comparison) -> String {
        let (own, values) = (self.variable(word, next), self.vocabulary.values(word));
        let equals = if self.language == Language::Tlsf { "==" } else { "=" };
        let is_bit = *values == Values::Bool;
        let (sign, other) = match relation {
            Relation::Is(1) | Relation::IsNot(0) if is_bit => return own,
            Relation::Is(_) | Relation::IsNot(_) if is_bit => return self.negation(word, next),
            Relation::Equals(other) if is_bit && self.language != Language::Spectra => {
                return format!("({own} <-> {})", self.variable(other, false));
            }
            Relation::Differs(other) if is_bit && self.language != Language::Spectra => {
                return format!("({own} <-> {})", self.negation(other, false));
            }
            Relation::Is(value) => (equals, values.text(value)),
            Relation::IsNot(value) => ("!=", values.text(value)),
            Relation::AtMost(value) => ("<=", values.text(value)),
            Relation::AtLeast(value) => (">=", values.text(value)),
            Relation::Equals(other) => (equals, self.variable(other, false)),
            Relation::Differs(other) => ("!=", self.variable(other, false)),
            Relation::Moves(order, by, holds) => {
                let signs = [[">=", "<"], ["!=", "="], ["<=", ">"]];
                let (sign, now) = (
                    signs[(order as i8 + 1) as usize][usize::from(holds)],
                    self.variable(word, false),
                );
                match by {
                    0 => (sign, now),
                    1.. => (sign, now + " + 1"),
                    _ if self.language == Language::Spectra => (sign, now + " - 1"),
                    // slugs cannot subtract.
                    _ => return format!("{own} + 1 {sign} {now}"),
                }
            }
        };
        match self.language {
            Language::Tlsf if next => format!("X ({} {sign} {other})", self.variable(word, false)),
            _ => format!("{own} {sign} {other}"),
        }
    }

    fn negation(&self, word: usize, next: bool) -> String {
        match self.language {
            Language::Sgrk | Language::Tlsf | Language::Ltl if next => {
                format!("X !{}", self.variable(word, false))
            }
            _ => format!("!{}", self.variable(word, next)),
        }
    }

    fn variable(&self, word: usize, next: bool) -> String {
        let Word { player, signal } = &self.vocabulary.0[word];
        let is_plain = || {
            signal.name.starts_with(|c: char| c.is_ascii_lowercase())
                && signal.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
                && !["true", "false", "xor"].contains(&signal.name.as_str())
        };
        let name = match self.language {
            Language::Sgrk => format!("\"{}\"", self.game.variables(*player)[signal.bits[0]]),
            Language::Ltl if !is_plain() => {
                format!("\"{}\"", signal.name.replace('\\', "\\\\").replace('"', "\\\""))
            }
            _ => signal.name.clone(),
        };
        match self.language {
            _ if !next => name,
            Language::Spectra => format!("next({name})"),
            Language::Sgrk | Language::Tlsf | Language::Ltl => format!("X {name}"),
            Language::Slugs | Language::StructuredSlugs | Language::Gr1c => format!("{name}'"),
        }
    }

    /// The prefix form of slugs, in which each bit is a signal.
    pub fn prefix(&self, formula: Formula, formulas: &Formulas) -> String {
        let (not, text) =
            (if formula.is_negated() { "! " } else { "" }, |it| self.prefix(it, formulas));
        match formulas.root(formula) {
            Gate::False => u8::from(formula.is_negated()).to_string(),
            Gate::Variable(literal) => {
                let name = &self.game.signals(literal.player)[literal.index as usize].name;
                format!("{not}{name}{}", if literal.next { "'" } else { "" })
            }
            Gate::And([a, b]) if formula.is_negated() => format!("| {} {}", text(!a), text(!b)),
            Gate::And([a, b]) => format!("& {} {}", text(a), text(b)),
            Gate::Xor([a, b]) => format!("{not}^ {} {}", text(a), text(b)),
        }
    }
}
