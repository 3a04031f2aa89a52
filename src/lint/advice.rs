//! The parts of a lint's advice that depend on the language of the file.

use crate::game::Rule;
use crate::spec::Spec;
use sepgrk_language::Language;
use sepgrk_oracle::Player;
use std::sync::Arc;

fn language(spec: &Spec) -> Language {
    spec.0.text.as_ref().map_or(Language::Sgrk, |text| text.language)
}

/// Where a player's initial or safety rules are written.
pub(super) fn section(spec: &Spec, player: Player, is_safety: bool) -> &'static str {
    let sections = match language(spec) {
        Language::Spectra => [
            ["an `asm` without `G` or `alw`", "the `asm` statements with `G` or `alw`"],
            ["a `gar` without `G` or `alw`", "the `gar` statements with `G` or `alw`"],
        ],
        Language::Slugs | Language::StructuredSlugs => {
            [["`[ENV_INIT]`", "`[ENV_TRANS]`"], ["`[SYS_INIT]`", "`[SYS_TRANS]`"]]
        }
        Language::Gr1c => [["`ENVINIT`", "`ENVTRANS`"], ["`SYSINIT`", "`SYSTRANS`"]],
        Language::Tlsf => [["`INITIALLY`", "`REQUIRE`"], ["`PRESET`", "`ASSERT`"]],
        _ => [
            ["the initial assumption", "the safety assumption"],
            ["the initial guarantee", "the safety guarantee"],
        ],
    };
    sections[player as usize][usize::from(is_safety)]
}

/// How to make a rule on the current state, which has this text, bind each move.
pub(super) fn invariant(spec: &Spec, player: Player, rule: &Rule, text: &str) -> String {
    let initial = section(spec, player, false);
    let (game, mut steps) = (
        spec.game(),
        spec.game().side(player).safety.iter().filter(|it| it.term().mentions_next()),
    );
    let is_sibling = |other: &Rule| {
        rule.statement
            .as_ref()
            .zip(other.statement.as_ref())
            .is_some_and(|(a, b)| Arc::ptr_eq(a, b))
    };
    match language(spec) {
        _ if !game.state_rules(player).any(|it| std::ptr::eq(it, rule)) => {
            "in some states no next value keeps it, such as at the end of a range; say what happens there".to_owned()
        }
        Language::Spectra if steps.any(is_sibling) => "give the part without `next` a statement of its own, and begin that with `alw`".to_owned(),
        Language::Spectra => "write `alw` in place of `G`".to_owned(),
        Language::Slugs | Language::StructuredSlugs | Language::Gr1c => format!("put a prime on each of its variables, and put it without them in {initial}"),
        Language::Tlsf | Language::Ltl => format!("put it under `X`, and put it without that in {initial}"),
        _ => format!("write `X ({text})`, and put `{text}` in {initial}"),
    }
}
