//! The words of a formula. As in ltlsynt, an operator needs no space after it: `GFa` is `G F a`.

use crate::error::Result;
use crate::syntax::lexer::{BlockComments, Kind, Lexicon, Token};
use crate::syntax::span::Span;
use rustc_hash::FxHashSet;

pub(crate) static LEXICON: Lexicon = Lexicon {
    symbols: &[
        "<-->", "<->", "<=>", "<>", "-->", "->", "=>", "=0", "=1", "&&", "||", "/\\", "\\/", "[]",
        "()", "..",
    ],
    line_comments: &["#", "//"],
    block_comments: BlockComments::Nested,
    word_starts: "",
    word_parts: ".",
    quotes: "\"“",
};

const INFIX_WORDS: [&str; 6] = ["xor", "XOR", "AND", "OR", "IMP", "BIIMP"];

/// A word that is cut into operators and a name, though it may have been meant as one name.
pub(super) struct Doubt<'a> {
    pub word: Span<'a>,
    pub name: Span<'a>,
}

/// The only tokens of the kind [`Kind::Word`] are names. A `listed` one is never cut.
pub(super) fn tokens<'a>(
    text: Span<'a>,
    listed: &FxHashSet<&str>,
) -> Result<(Vec<Token<'a>>, Vec<Doubt<'a>>)> {
    let (mut tokens, mut doubts) = (Vec::<Token>::new(), Vec::new());
    let mut is_in_brackets = false;
    for token in LEXICON.tokens(text)? {
        let (word, mut rest) = (token.span, token.span.text());
        is_in_brackets = rest == "[" || is_in_brackets && rest != "]";
        if token.kind != Kind::Word || is_in_brackets {
            tokens.push(token);
            continue;
        }
        while !rest.is_empty() {
            let length = keyword_length(rest, tokens.last().is_some_and(ends_operand), listed);
            let kind = if length.is_some() { Kind::Symbol } else { Kind::Word };
            let (first, others) = rest.split_at(length.unwrap_or(rest.len()));
            let span = word.of(first);
            if kind == Kind::Word
                && first != word.text()
                && first.len() > 2
                && !listed.contains(first)
            {
                doubts.push(Doubt { word, name: span });
            }
            tokens.push(Token { kind, span });
            rest = others;
        }
    }
    Ok((tokens, doubts))
}

/// The truth value that a token stands for.
pub(super) fn constant(text: &str) -> Option<bool> {
    let is = |spellings: [&str; 2], word: &str| {
        spellings.contains(&text) || text.eq_ignore_ascii_case(word)
    };
    is(["1", "tt"], "true").then_some(true).or(is(["0", "ff"], "false").then_some(false))
}

/// The length of the operator or constant with which a word begins.
fn keyword_length(word: &str, follows_operand: bool, listed: &FxHashSet<&str>) -> Option<usize> {
    let is_constant = constant(word).is_some() && (word.len() > 2 || !listed.contains(word));
    let goes_on_with_digit = word.chars().nth(1).is_some_and(|second| second.is_ascii_digit());
    match word {
        _ if follows_operand && INFIX_WORDS.contains(&word) || is_constant => Some(word.len()),
        "F" | "G" | "X" | "U" | "W" | "R" | "V" | "M" => Some(1),
        _ if listed.contains(word) => None,
        "NOT" => Some(word.len()),
        _ if follows_operand => word.starts_with(['U', 'W', 'R', 'V', 'M']).then_some(1),
        _ => (word.starts_with(['F', 'G', 'X']) && !goes_on_with_digit).then_some(1),
    }
}

fn ends_operand(token: &Token) -> bool {
    let text = token.span.text();
    token.kind != Kind::Symbol || [")", "=0", "=1"].contains(&text) || constant(text).is_some()
}
