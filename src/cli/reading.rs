//! Reads the spec that a command is about.

use super::console::Console;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sepgrk::{Diagnostic, Language, Result, Source, Spec};
use std::path::{Path, PathBuf};

/// What stands for the file of a `--formula`.
pub const FORMULA: &str = "<formula>";

#[derive(Args)]
pub struct SpecArgs {
    /// The spec's file
    #[arg(id = "spec", value_name = "SPEC", required_unless_present = "formula")]
    path: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Reading {
    /// An LTL formula, in place of a file
    #[arg(short, long, value_name = "LTL", conflicts_with_all = ["spec", "from"])]
    formula: Option<String>,
    /// The inputs of an LTL formula [default: all but its outputs]
    #[arg(long, value_name = "A,B")]
    ins: Option<String>,
    /// Its outputs [default: all but its inputs]
    #[arg(long, value_name = "X,Y")]
    outs: Option<String>,
    /// The spec's language, if its extension or its text does not tell
    #[arg(long, value_name = "LANGUAGE", value_parser = languages())]
    from: Option<Language>,
    /// Refuse a game that is not separated
    #[arg(long)]
    separated: bool,
}

impl SpecArgs {
    pub fn path(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new(FORMULA))
    }

    pub fn read(&self, console: &Console) -> Result<(Spec, Source)> {
        self.reading.read(self.path(), console)
    }
}

impl Reading {
    pub fn read(&self, path: &Path, console: &Console) -> Result<(Spec, Source)> {
        console.watch.enter("parsing");
        let source = match &self.formula {
            Some(formula) => Source::new(FORMULA, formula.as_bytes()),
            None => Source::read(path)?,
        };
        let language = self.from.unwrap_or_else(|| Language::of(&source));
        let spec = if self.formula.is_some() || self.ins.is_some() || self.outs.is_some() {
            self.formula_in(&source, language)?
        } else if self.separated {
            Spec::parse_separated_as(&source, language)?
        } else {
            Spec::parse_as(&source, language)?
        };
        spec.warnings().iter().for_each(|warning| console.warn(&warning.to_string()));
        Ok((spec, source))
    }

    fn formula_in(&self, source: &Source, language: Language) -> Result<Spec> {
        // Any text that is not plainly another language passes for `.sgrk`.
        let is_unknown =
            language == Language::Sgrk && self.from.is_none() && !source.text().contains(';');
        if self.formula.is_none() && language != Language::Ltl && !is_unknown {
            let message = format!(
                "`--ins` and `--outs` are for LTL formulas, but this is {}",
                language.name()
            );
            return Err(Diagnostic::new(message).in_file(source.name()).into());
        }
        let [inputs, outputs] = [&self.ins, &self.outs].map(|list| {
            let names = list.as_ref()?.split(',').map(str::trim);
            Some(Vec::from_iter(names.filter(|name| !name.is_empty())))
        });
        match Spec::parse_ltl(source, inputs.as_deref(), outputs.as_deref())? {
            spec if self.separated && !spec.is_separated() => {
                Err(Diagnostic::new("the game is not separated").in_file(source.name()).into())
            }
            spec => Ok(spec),
        }
    }
}

fn languages() -> impl TypedValueParser<Value = Language> {
    let value =
        |language: &Language| PossibleValue::new(language.name()).alias(language.extension());
    PossibleValuesParser::new(Language::ALL.iter().map(value)).try_map(|name| name.parse())
}
