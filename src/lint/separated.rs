//! The lints of a separated game, which look at each side alone.

use super::findings::{self, Lint};
use crate::bdd::{Direction, Ops, Relation};
use crate::engine::{Solution, SolvedSides};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::sat::{Search, conjunction, residual};
use sepgrk_oracle::Player::{self, Environment, System};

pub(super) fn lints(solution: &Solution, solved: &dyn SolvedSides) -> Result<Vec<Lint>> {
    let game = solution.game();
    let mut lints = Vec::from_iter(vacuity(solution, solved)?);
    if solved.arena_size(System).bits() == 0 && !has_start(solution, System)? {
        lints.push(findings::no_start(game, System));
    } else {
        let goals = 0..game.goals(System).len();
        let acyclic = goals.filter(|&goal| !solved.can_recur(System, goal..goal + 1));
        lints.extend(acyclic.filter_map(|goal| {
            Some(findings::acyclic(solution.spec(), &game.goal(System, goal)?))
        }));
    }
    for player in PLAYERS {
        lints.extend(dead_ends(solution, player)?);
    }
    Ok(lints)
}

pub(super) fn vacuity(solution: &Solution, solved: &dyn SolvedSides) -> Result<Option<Lint>> {
    let game = solution.game();
    if solved.arena_size(Environment).bits() == 0 {
        return Ok(Some(match has_start(solution, Environment)? {
            true => findings::doomed(solution.spec()),
            false => findings::no_start(game, Environment),
        }));
    }
    let mut implications = game.implications().iter();
    let first = game.implications().first().filter(|_| solved.system_wins());
    let is_vacuous =
        |_: &_| !implications.any(|i| solved.can_recur(Environment, i.goals_of(Environment)));
    Ok(first.filter(is_vacuous).map(|first| findings::vacuous(solution.spec(), first.line)))
}

/// Whether a player's initial rules, which read only its side, can hold; unless the search gives up.
pub(super) fn search_start(game: &Game, player: Player) -> Option<bool> {
    let mut initial = Vec::new();
    residual(&conjunction(&game.side(player).initial), |_| None, &mut initial);
    Search::new(game.width(player)).least(&initial).map(|least| least.is_some())
}

fn has_start(solution: &Solution, player: Player) -> Result<bool> {
    let game = solution.game();
    let by_bdds = || {
        let ops = Ops::of(game, &solution.job);
        let initial = ops.rules(&game.side(player).initial);
        ops.check().map(|()| !initial.is_false())
    };
    search_start(game, player).map_or_else(by_bdds, Ok)
}

fn dead_ends(solution: &Solution, player: Player) -> Result<Vec<Lint>> {
    let (game, side) = (solution.game(), solution.game().side(player));
    let mut invariants = findings::invariants(game, player);
    if invariants.is_empty() {
        return Ok(Vec::new());
    }
    let ops = Ops::of(game, &solution.job);
    let moves = Relation::new(ops.rules(&side.safety), &[player.into()]);
    let reached =
        moves.reach(&ops, ops.rules(&side.initial), &ops.constant(true), Direction::Forward);
    let entered = moves.image(&ops, &reached, Direction::Forward);
    invariants.retain(|rule| !ops.minus(&entered, &ops.term(rule.term())).is_false());
    ops.check()?;
    Ok(invariants
        .into_iter()
        .map(|rule| findings::dead_end(solution.spec(), player, rule))
        .collect())
}
