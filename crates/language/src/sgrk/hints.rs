//! Advice for text that is no part of the `.sgrk` language, by what its author probably meant.

use crate::diagnostic::excerpt;

const BOOLEAN: &str = "variables are Boolean here; a .spectra file can have integers and arrays";
const OPERATORS: &str = "the operators are ! & | ^ -> <->";
const TEMPORAL: &str = "the only temporal operators are `X`, `GF` and `FG`";
pub(super) const MEMORY: &str = "this needs a variable that remembers what is still owed; add one, \
                                 or write the spec in TLSF or Spectra, whose readers add it";

/// For the symbol at the start of `rest`.
pub(super) fn for_symbol(rest: &str) -> Option<&'static str> {
    // Longer symbols come before their prefixes.
    let hints: &[(&[&str], &str)] = &[
        (&["=>", "==>", "<=>", "<==>", "-->", "<--", "<-", "- >"], "the arrows are `->` and `<->`"),
        (&["→", "↔", "⇒", "⇔"], "the arrows are `->` and `<->`"),
        (&["!=", "~=", "/=", "≠", "⊕"], "write `^` for \"differs from\""),
        (&["[]<>", "[] <>", "<>[]", "<> []"], "write `GF` for `[]<>`, and `FG` for `<>[]`"),
        (&["[]", "□"], "a safety section holds in every step, and `GF` means \"infinitely often\""),
        (&["<>", "◇", "◊"], TEMPORAL),
        (&["<", ">", "≤", "≥"], BOOLEAN),
        (&["=", ":="], "write `a <-> b` for \"equals\", and `a` or `!a` to give a value"),
        (&["'", "`", "′"], "put a variable in double quotes, and write `X` for its next value"),
        (&["~", "¬"], "write `!` for negation"),
        (&[",", "∧", "/\\"], "write `&` for conjunction"),
        (&["∨", "\\/"], "write `|` for disjunction"),
        (&["+", "*", "-"], "there is no arithmetic; write `|`, `&` and `!` for or, and, not"),
        (&["[", "{"], "group with `(` and `)`"),
        (&["/*", "%"], "a comment starts with `#` or `//`"),
    ];
    let starts = |symbols: &[&str]| symbols.iter().any(|symbol| rest.starts_with(symbol));
    hints.iter().find(|(symbols, _)| starts(symbols)).map(|&(_, hint)| hint)
}

/// The message and the advice for an unknown word, which stands before `rest`.
pub(super) fn for_word(word: &str, rest: &str) -> (String, String) {
    let shown = excerpt(word);
    // Only an operator can stand straight before an operand.
    let rest = rest.trim_start_matches([' ', '\t']);
    let has_operand = rest.starts_with(['"', '“', '(', '!']) && !rest.starts_with("!=")
        || rest.starts_with(['X', 'G', 'F']);
    let hint = match word.to_ascii_lowercase().as_str() {
        "and" | "or" | "not" | "xor" | "implies" | "iff" => OPERATORS,
        "true" | "false" => "write `true` or `false` in lower case",
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => "the only constants are `0` and `1`",
        _ if word.contains(':') || !has_operand => {
            let help = match word.contains(':') {
                true => format!("write \"{shown}\""),
                false => format!("write \"in:{shown}\" or \"out:{shown}\""),
            };
            return (format!("the variable `{shown}` is not in quotes"), help);
        }
        "x" | "g" | "f" | "gf" | "fg" => "write `X`, `GF` and `FG` in upper case",
        "next" => "write `X` for the next value",
        "y" | "z" | "prev" | "previous" | "yesterday" => {
            "there are no past operators; in a safety rule, `a` is the step before `X a`"
        }
        "h" | "o" | "s" | "t" | "once" | "since" | "historically" => {
            "there are no past operators; a .spectra file can have them"
        }
        "u" | "w" | "r" | "m" | "v" | "until" | "always" | "eventually" | "alw" | "alwev" => {
            TEMPORAL
        }
        _ => OPERATORS,
    };
    (format!("`{shown}` is not part of the spec language"), hint.to_owned())
}
