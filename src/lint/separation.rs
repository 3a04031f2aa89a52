//! The lint of an environment that is not well separated, with the assumptions to blame.

use super::findings::{Lint, NOT_WELL_SEPARATED};
use crate::bdd::managed::Bdd;
use crate::engine::general::{Plays, Sabotage};
use crate::error::Result;
use crate::explain::minimal_core;
use crate::game::{Game, Quote, Rule, rule_role};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::Environment;

/// `goals` are the atoms of the `GF` assumptions.
pub(super) fn lint(
    game: &Game,
    goals: &[usize],
    plays: &Plays,
    sabotage: &Sabotage,
) -> Result<Option<Lint>> {
    let mut goals = goals;
    let mut whole = sabotage.region(&|_| true, goals);
    if whole.is_false() {
        return Ok(None);
    }
    let (is_from_start, is_shielded) =
        (sabotage.is_from_start(&whole), plays.is_shielded(game, goals));
    let is_defeat = |region: &Bdd| {
        if is_from_start { sabotage.is_from_start(region) } else { !region.is_false() }
    };
    // A plant without a move is the plainer fault, so it comes first.
    let stuck = sabotage.region(&|_| true, &[]);
    if is_defeat(&stuck) {
        (goals, whole) = (&[], stuck);
    }

    // One statement can become several rules.
    let quote = |rule: &Rule| game.quote(rule_role(Environment, true), rule);
    let written = game.side(Environment).safety.iter().filter(|rule| !rule.is_added);
    let statements =
        written.map(quote).unique_by(|quote| (quote.line, quote.text.clone())).collect_vec();
    let split = |members: &[usize]| {
        let (rules, atoms) = members.split_at(members.partition_point(|&it| it < statements.len()));
        let atoms = atoms.iter().map(|member| goals[member - statements.len()]).collect_vec();
        (rules.iter().map(|&member| statements[member].clone()).collect_vec(), atoms)
    };
    let core = minimal_core(statements.len() + goals.len(), |members| {
        let (kept, atoms) = split(members);
        let region = sabotage.region(&|rule| kept.contains(&quote(rule)), &atoms);
        region.manager.check()?;
        let fails = is_defeat(&region);
        whole = if fails { region } else { whole.clone() };
        Ok(fails)
    })?;
    let (rules, atoms) = split(&core);
    let named = atoms.iter().filter_map(|&atom| game.goal(Environment, atom));
    let named = named.map(|goal| Quote::new("assumption", goal.line, goal.text));
    let assumptions = chain(rules, named).sorted_by_key(|quote| quote.line).collect_vec();

    let message = format!(
        "{} the system could force the environment to break its assumptions: it can {}",
        if is_from_start { "from the start," } else { "in some plays," },
        if atoms.is_empty() { "leave it without a move" } else { "keep one from recurring" },
    );
    let help = match is_shielded {
        true => "the safety guarantees rule this out, but the assumptions should hold without them",
        false => {
            "weaken these assumptions, so that the environment can keep them whatever the system does"
        }
    };
    let line = assumptions.first().map_or(1, |quote| quote.line);
    let trace = Some(sabotage.play(&whole, &atoms)?);
    Ok(Some(Lint { assumptions, trace, ..Lint::new(NOT_WELL_SEPARATED, line, message, help) }))
}
