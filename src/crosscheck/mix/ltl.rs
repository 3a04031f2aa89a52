//! The hard cases of an LTL formula.

use super::Features;
use crate::crosscheck::generate::Shape;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_language::Ltl;
use sepgrk_language::Symbol::{
    self, Iff, Implies, Not, Release, Signal, StrongRelease, Until, WeakUntil, Xor,
};
use sepgrk_oracle::Player::{Environment, System};

pub(in crate::crosscheck) fn features(
    formula: &Ltl,
    shape: Shape,
    is_realizable: bool,
) -> Features {
    let (symbols, ends) = (&formula.symbols, formula.ends());
    let parts = || (0..symbols.len()).map(|place| &symbols[place..ends[place]]);
    let is_binary = |symbol: &Symbol| matches!(symbol, Until | WeakUntil | Release | StrongRelease);
    let is_temporal = |s: &Symbol| is_binary(s) || s.arity() == 1 && *s != Not;
    let polarities = polarities(formula);
    let lacks = |player| {
        !polarities.keys().any(|signal| matches!(signal, &Signal(owner, _) if owner == player))
    };
    vec![
        ("realizable", is_realizable),
        (
            "a subformula that is repeated",
            !parts().filter(|part| part.len() > 1 && part[0] != Not).all_unique(),
        ),
        (
            "`<->` or `xor` over a temporal formula",
            parts().any(|p| matches!(p[0], Iff | Xor) && p.iter().any(is_temporal)),
        ),
        (
            "`U`, `W` or `R` inside another",
            parts().any(|p| is_binary(&p[0]) && p[1..].iter().any(is_binary)),
        ),
        ("a signal of one polarity", polarities.values().any(|signs| signs.len() == 1)),
        (
            "a signal that it does not use",
            polarities.len() < formula.names.iter().flatten().count(),
        ),
        ("no input, or no output", lacks(Environment) || lacks(System)),
        ("made as parts that share no output", shape == Shape::Split),
        ("made as an obligation", shape == Shape::Obligation),
        ("made as inputs that `GF` or `FG` must mirror", shape == Shape::Mirror),
        ("made with an invariant", shape == Shape::Invariant),
        ("made as assumptions and guarantees", shape == Shape::Contract),
    ]
}

/// For each signal that occurs, whether it does so positively, negatively, or both.
fn polarities(formula: &Ltl) -> FxHashMap<Symbol, FxHashSet<bool>> {
    let (mut found, mut pending) = (FxHashMap::<_, FxHashSet<_>>::default(), vec![vec![true]]);
    for &symbol in &formula.symbols {
        let signs = pending.pop().unwrap_or_default();
        let flipped = signs.iter().map(|sign| !sign).collect_vec();
        match symbol {
            Signal(..) => found.entry(symbol).or_default().extend(signs),
            Not => pending.push(flipped),
            Implies => pending.extend([signs, flipped]),
            Iff | Xor => pending.extend([vec![true, false], vec![true, false]]),
            _ => pending.extend(vec![signs; symbol.arity()]),
        }
    }
    found
}
