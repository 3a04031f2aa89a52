//! A game in the shape that GR(1) tools take.

use crate::diagnostic::Diagnostic;
use crate::engine::Class;
use crate::engine::general::gr1_form;
use crate::error::Result;
use crate::game::builder::Formulas;
use crate::game::{Game, Operators, Rule};
use crate::job::Job;
use itertools::Itertools;

/// The game with its assumptions and guarantees as the goals of the two sides. They may read both
/// sides, so the result is only for printing.
pub(super) fn normal_form(game: &Game, tool: &str) -> Result<Game> {
    if game.is_separated() && game.implications().len() <= 1 {
        return Ok(game.clone());
    }
    let condition = &game.condition;
    let Some(form) = gr1_form(game, &Job::default())? else {
        let class = Class::of_general(game);
        let line = condition.conjuncts.iter().map(|conjunct| conjunct.line).min().unwrap_or(1);
        let message = format!(
            "{tool} takes only GR(1) games, which have one list of `GF` assumptions for all `GF` \
             guarantees; the winning condition from line {line} on is of the class `{class}`"
        );
        return Err(Diagnostic::new(message).with_help("TLSF and LTL hold any game").into());
    };
    let goal = |atoms: Vec<usize>| match atoms[..] {
        [only] => condition.atoms[only].clone(),
        _ => {
            let mut formulas = Formulas::default();
            let terms = atoms.iter().map(|&atom| condition.atoms[atom].term());
            let each =
                terms.map(|term| Operators::All.formula(&mut formulas, term, &[])).collect_vec();
            let any = formulas.any(each);
            Rule::new(formulas.nodes(any, 1), 0)
        }
    };
    let mut normal = game.clone();
    normal.set_implications([(form.map(|goals| goals.into_iter().map(goal).collect()), 0)]);
    Ok(normal)
}
