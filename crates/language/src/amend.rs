//! Adds assumptions to a spec's text, in its own language.

use crate::error::Result;
use crate::game::{Assumption, Comparison, Game, Tense, Vocabulary};
use crate::input::Source;
use crate::phrase::Phrasing;
use crate::syntax::span::Span;
use crate::{Language, Text, gr1c, ltl, sgrk, tlsf};
use itertools::Itertools;
use std::ops::Range;

pub struct Amendment {
    /// What was added, as an author would write it.
    pub statements: Vec<String>,
    /// The whole spec with them.
    pub text: Text,
}

impl Text {
    /// The text with these assumptions on the words of its game.
    pub fn amended(
        &self,
        game: &Game,
        vocabulary: &Vocabulary,
        assumptions: &[Assumption],
    ) -> Result<Amendment> {
        let phrasing = Phrasing { language: self.language, game, vocabulary };
        let has_invariants =
            matches!(self.language, Language::Spectra | Language::Tlsf | Language::Ltl);
        let parts = assumptions
            .iter()
            .flat_map(|it| if has_invariants { vec![it.clone()] } else { as_rules(it) });
        let (mut text, mut statements) = (self.source.text().to_owned(), Vec::new());
        for part in parts {
            let source = Source::new(self.source.name(), text);
            let (statement, amended) = add(self.language, &source, &part, phrasing.formula(&part))?;
            statements.push(statement);
            text = amended;
        }
        let text = Text {
            source: Source::new(self.source.name(), text),
            language: self.language,
            partition: self.partition.clone(),
        };
        Ok(Amendment { statements, text })
    }
}

impl Language {
    /// Where an author puts the statements of an [`Amendment`], as a sentence.
    #[doc(hidden)]
    pub fn place_of_assumptions(self) -> &'static str {
        match self {
            Language::Spectra | Language::Slugs | Language::StructuredSlugs => {
                "Append it to the file."
            }
            Language::Gr1c => "Append it to the file, but join an `ENVINIT` to any that is there.",
            Language::Tlsf => "Put it inside `MAIN`.",
            Language::Ltl => "Put each of its formulas before yours, as in `A -> (formula)`.",
            Language::Sgrk => {
                "A `GF` joins the assumptions of each implication, a formula with `X` the safety \
                 assumption, and any other the initial assumption."
            }
        }
    }
}

/// An invariant as an initial condition and a rule on the next step.
fn as_rules(assumption: &Assumption) -> Vec<Assumption> {
    if assumption.tense != Tense::Always {
        return vec![assumption.clone()];
    }
    let [premise, conclusion] = [&assumption.premise, &assumption.conclusion]
        .map(|comparisons| comparisons.iter().map(|&it| Comparison { next: true, ..it }).collect());
    vec![
        Assumption { tense: Tense::Initially, ..assumption.clone() },
        Assumption { tense: Tense::Step, premise, conclusion },
    ]
}

/// The statement, and the text with it.
fn add(
    language: Language,
    source: &Source,
    assumption: &Assumption,
    formula: String,
) -> Result<(String, String)> {
    let (text, tense) = (source.text(), assumption.tense);
    let is_bare = assumption.comparisons().count() == 1;
    let operand = if is_bare { formula.clone() } else { format!("({formula})") };
    let appended = |statement: String| {
        let gap = if text.ends_with('\n') { "" } else { "\n" };
        let text = format!("{text}{gap}{statement}\n");
        (statement, text)
    };
    let wrapped = |part: Range<usize>, before: String| {
        format!("{}{before}({}){}", &text[..part.start], &text[part.clone()], &text[part.end..])
    };
    Ok(match (language, tense) {
        (Language::Spectra, Tense::Initially) => appended(format!("asm {formula};")),
        (Language::Spectra, Tense::Always) => appended(format!("asm alw {formula};")),
        (Language::Spectra, Tense::Step) => appended(format!("asm G {formula};")),
        (Language::Spectra, Tense::Recurring) => appended(format!("asm GF {operand};")),
        (Language::Slugs | Language::StructuredSlugs, _) => {
            let section = match tense {
                Tense::Initially => "INIT",
                Tense::Recurring => "LIVENESS",
                Tense::Always | Tense::Step => "TRANS",
            };
            appended(format!("[ENV_{section}]\n{formula}"))
        }
        (Language::Gr1c, Tense::Initially) => match gr1c::initial_assumption(source)? {
            Some(old) => (format!("ENVINIT: {formula};"), wrapped(old, format!("{operand} & "))),
            None => appended(format!("ENVINIT: {formula};")),
        },
        (Language::Gr1c, Tense::Recurring) => appended(format!("ENVGOAL: []<>({formula});")),
        (Language::Gr1c, _) => appended(format!("ENVTRANS: []({formula});")),
        (Language::Sgrk, _) => {
            let (section, joint, statement) = match tense {
                Tense::Initially => (0, format!("{operand} & "), formula),
                Tense::Always | Tense::Step => (2, format!("{operand} & "), formula),
                Tense::Recurring => (4, format!("GF {operand} -> "), format!("GF {operand}")),
            };
            (statement, wrapped(sgrk::sections(source)?[section].clone(), joint))
        }
        (Language::Tlsf, _) => {
            let statement = match tense {
                Tense::Initially => format!("INITIALLY {{ {formula}; }}"),
                Tense::Always | Tense::Step => format!("REQUIRE {{ {formula}; }}"),
                Tense::Recurring => format!("ASSUME {{ G F ({formula}); }}"),
            };
            let tokens = tlsf::LEXICON.tokens(Span::whole(source))?;
            let end = tokens
                .iter()
                .rfind(|token| token.span.text() == "}")
                .map_or(0, |it| it.span.bytes().start);
            let text = format!("{}  {statement}\n{}", &text[..end], &text[end..]);
            (statement, text)
        }
        (Language::Ltl, _) => {
            let statement = match tense {
                Tense::Initially => operand,
                Tense::Always | Tense::Step => format!("G {operand}"),
                Tense::Recurring => format!("G F {operand}"),
            };
            let tokens = ltl::LEXICON.tokens(Span::whole(source))?;
            let (first, last) = tokens
                .iter()
                .map(|token| token.span.bytes())
                .minmax_by_key(|it| it.end)
                .into_option()
                .unwrap_or_default();
            let text = wrapped(first.start..last.end, format!("{statement} -> "));
            (statement, text)
        }
    })
}
