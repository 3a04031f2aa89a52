//! Makes a failing game small, while it keeps failing.

mod formulas;
mod graphs;
mod ltl;

use crate::error::Result;
use crate::game::PLAYERS;
use crate::spec::Spec;
use crate::tuning::Tuning;
use itertools::Either;

/// Games a little smaller than this one, the boldest steps first: without an implication, a goal,
/// a variable, a state, an edge or a part of a formula. Repeating this always ends, so it can serve
/// as a property test's shrinker. A spec that was read as LTL gives smaller formulas.
pub fn smaller_specs(spec: &Spec) -> impl Iterator<Item = Spec> + use<> {
    if let Some(formula) = spec.bare_formula() {
        let tuning = Tuning::default();
        let formulas = ltl::smaller(formula, tuning.crosscheck.max_edited_nodes).into_iter();
        return Either::Left(
            formulas.filter_map(move |formula| Spec::of_formula(&formula, &tuning).ok()),
        );
    }
    // The edits know neither shared subformulas nor typed signals, which a `.sgrk` text has not.
    let plain = spec.game().is_typed().then(|| spec.to_string().parse().ok()).flatten();
    let spec = plain.as_ref().unwrap_or(spec);
    let size = size(spec);
    let texts = formulas::without_goals_or_variables(spec.game())
        .chain(graphs::variants(spec.game()))
        .chain(formulas::simpler_rules(spec.game()));
    // Parsing drops the variables that are no longer used.
    let specs = texts.filter_map(|text| text.parse().ok());
    Either::Right(specs.filter(move |smaller| self::size(smaller) < size))
}

/// What counts, most important first.
fn size(spec: &Spec) -> [usize; 4] {
    let total =
        |count: &dyn Fn(sepgrk_oracle::Player) -> usize| PLAYERS.into_iter().map(count).sum();
    let graphs = graphs::listed(spec.game()).map_or(usize::MAX, |game| {
        total(&|player| {
            game.side(player).graph.vertex_count() + game.side(player).graph.edge_count()
        })
    });
    let conjuncts = spec.game().condition.conjuncts.iter();
    [
        total(&|player| spec.game().width(player)),
        spec.game().condition.atoms.len(),
        graphs,
        spec.game().size() + conjuncts.map(|conjunct| conjunct.nodes.len()).sum::<usize>(),
    ]
}

/// Takes smaller games that still fail, until there is none or `tests` are used up.
pub(super) fn shrink(
    spec: &Spec,
    mut tests: usize,
    mut fails: impl FnMut(&Spec) -> Result<bool>,
) -> Result<Spec> {
    let mut smallest = spec.clone();
    let mut tried = rustc_hash::FxHashSet::default();
    'smaller: loop {
        for candidate in smaller_specs(&smallest)
            .filter(|candidate| tried.insert(super::finding::files(candidate)))
            .take(tests)
        {
            tests -= 1;
            if fails(&candidate)? {
                smallest = candidate;
                continue 'smaller;
            }
        }
        return Ok(smallest);
    }
}
