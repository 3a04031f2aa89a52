//! LTL formulas that are a little smaller than a given one.

use itertools::{Itertools, chain};
use sepgrk_language::Ltl;
use sepgrk_language::Symbol::{
    self, Always, Constant, Eventually, Release, Signal, StrongRelease, Until, WeakUntil,
};
use std::iter::once;

/// The shortest come first. Each is less than the formula by [`size`], so repeating this ends.
pub(super) fn smaller(formula: &Ltl, max_symbols: usize) -> Vec<Ltl> {
    let (symbols, ends) = (&formula.symbols, formula.ends());
    let part = |place: usize| &symbols[place..ends[place]];
    let signals = symbols
        .iter()
        .copied()
        .filter(|symbol| matches!(symbol, Signal(..)))
        .unique()
        .collect_vec();
    // A long formula has too many variants, so only its largest parts are edited.
    let places = (0..symbols.len()).sorted_by_key(|&place| std::cmp::Reverse(part(place).len()));
    let mut variants = Vec::new();
    for place in places.take((max_symbols * max_symbols / symbols.len()).max(3)) {
        let operands =
            std::iter::successors(Some(place + 1), |&operand| ends.get(operand).copied());
        let operands = operands.take(symbols[place].arity()).map(part).collect_vec();
        let leaves = chain([Constant(true), Constant(false)], signals.iter().copied().take(6));
        let unary = match symbols[place] {
            Until | StrongRelease => Some(Eventually),
            WeakUntil | Release => Some(Always),
            _ => None,
        };
        let simpler = chain!(
            operands.iter().map(|operand| operand.to_vec()),
            leaves.map(|leaf| vec![leaf]),
            unary.into_iter().cartesian_product(&operands).map(|(symbol, operand)| [
                &[symbol],
                *operand
            ]
            .concat()),
        );
        for new in simpler {
            variants.push([&symbols[..place], &new, &symbols[ends[place]..]].concat());
            // A fault may need the copies of a subformula to stay equal.
            variants.push(replaced_everywhere(symbols, part(place), &new));
        }
    }
    let named = |symbols: Vec<Symbol>| Ltl { names: formula.names.clone(), symbols };
    let variants = variants.into_iter().unique().map(named).chain(once(formula.clone()));
    let variants = variants.flat_map(|variant| [variant.without_unused_signals(), variant]);
    variants
        .filter(|variant| size(variant) < size(formula))
        .unique()
        .sorted_by_cached_key(size)
        .collect()
}

fn size(formula: &Ltl) -> [usize; 3] {
    let used =
        formula.symbols.iter().filter(|symbol| matches!(symbol, Signal(..))).unique().count();
    [formula.symbols.len(), used, formula.names.iter().flatten().count()]
}

fn replaced_everywhere(mut rest: &[Symbol], old: &[Symbol], new: &[Symbol]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    while !rest.is_empty() {
        let (taken, put) = if rest.starts_with(old) { (old.len(), new) } else { (1, &rest[..1]) };
        symbols.extend(put);
        rest = &rest[taken..];
    }
    symbols
}
