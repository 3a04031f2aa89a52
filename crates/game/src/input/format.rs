//! Tells what a file is that was given in the wrong place.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Sgrk,
    /// A spec in another language that we read, with the values of `--from` for it.
    Spec(&'static str, &'static [&'static str]),
    /// A spec in a language that we do not read.
    Foreign(&'static str),
    Machine(&'static str),
    Other(&'static str),
}

impl Format {
    pub fn of(text: &str) -> Option<Format> {
        let code = after_comments(text);
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| code.starts_with(prefix));
        let has = |parts: &[&str]| parts.iter().any(|part| code.contains(part));
        Some(match () {
            () if starts(&["HOA:"]) => Format::Machine("an HOA automaton"),
            () if starts(&["aag ", "aig "]) => Format::Machine("an AIGER circuit"),
            () if starts(&["digraph", "strict digraph", "graph "]) => {
                Format::Machine("a DOT graph")
            }
            () if starts(&[".i ", ".o ", ".start_kiss", ".model"]) => {
                Format::Machine("a KISS2 machine")
            }
            () if starts(&["stateDiagram"]) => Format::Machine("a Mermaid state diagram"),
            () if starts(&["@startuml"]) => Format::Machine("a PlantUML diagram"),
            () if starts(&["INFO"]) => Format::Spec("a TLSF specification", &["tlsf"]),
            () if starts(&["[INPUT_VARIABLES]"]) => Format::Foreign("an Anzu specification"),
            () if starts(&["[INPUT]", "[OUTPUT]", "[ENV_", "[SYS_"]) => {
                Format::Spec("a slugs specification", &["slugsin", "structuredslugs"])
            }
            () if starts(&["ENV", "SYS"]) && has(&["ENV:", "SYS:"]) => {
                Format::Spec("a gr1c specification", &["gr1c"])
            }
            () if starts(&["module "]) && has(&["endmodule"]) => Format::Other("a Verilog module"),
            () if starts(&["module ", "spec ", "import "])
                && has(&["env ", "sys ", "pattern "]) =>
            {
                Format::Spec("a Spectra specification", &["spectra"])
            }
            () if starts(&["MODULE "]) => Format::Foreign("an SMV model"),
            () if starts(&["never", "ltl ", "mtype", "proctype", "active "]) && has(&["{"]) => {
                Format::Foreign("Promela")
            }
            () if starts(&["always ", "initially ", "assume", "guarantee"]) && has(&["{"]) => {
                Format::Foreign("a TSL specification")
            }
            () if starts(&["======== SETTINGS"]) => Format::Foreign("an LTLMoP specification"),
            () if starts(&["parity "]) => Format::Foreign("a PGSolver parity game"),
            () if starts(&["{", "[{"]) => Format::Other("JSON"),
            () if starts(&["<?xml", "<!", "<html", "<svg"]) => Format::Other("HTML or XML"),
            () if text.contains('\0') => Format::Other("binary data"),
            () if has(&[";"]) && has(&["\"in:", "\"out:"]) => Format::Sgrk,
            () => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Sgrk => "a .sgrk spec",
            Format::Spec(name, _)
            | Format::Foreign(name)
            | Format::Machine(name)
            | Format::Other(name) => name,
        }
    }

    /// Where such a file belongs.
    pub fn help(self) -> Option<String> {
        Some(match self {
            Format::Sgrk | Format::Other(_) => return None,
            Format::Spec(_, from) => {
                format!("a command that takes a SPEC reads it with `--from {}`", from.join("|"))
            }
            Format::Foreign(_) => {
                "sepgrk reads .sgrk, slugs, gr1c, TLSF, Spectra and LTL".to_owned()
            }
            Format::Machine(_) => {
                "`adapt` reads machines, and `verify SPEC FILE` reads controllers".to_owned()
            }
        })
    }
}

/// Skips the comments of every language.
pub fn after_comments(mut text: &str) -> &str {
    loop {
        text = text
            .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}');
        let marks = [("#", "\n"), ("//", "\n"), ("--", "\n"), ("/*", "*/")];
        let Some((open, close)) = marks.into_iter().find(|(open, _)| text.starts_with(open)) else {
            return text;
        };
        text = text[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
    }
}
