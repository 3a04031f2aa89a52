//! Strategies without memory, from a game that is harder to win but easier to solve.
//!
//! In it the condition must hold, from some time on, in each window of one or two steps, as if the
//! goals that occur in the window were those that recur. So `GF a -> GF b` asks for a `b` with or
//! next to each `a`. That wins the real game if the sets of goals that win are closed under union,
//! and often otherwise. The verifier decides.

use super::leeway::Leeway;
use crate::bdd::managed::Set;
use crate::engine::general::SymbolicGame;
use crate::game::{Game, Literal};
use crate::job::Job;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// `None` if the player loses the harder game.
pub(super) fn strategy<'a>(
    spec: &Game,
    game: &'a SymbolicGame,
    player: Player,
    window: usize,
    job: &Job,
) -> Option<Leeway<'a>> {
    let manager = &game.manager;
    let fine = fine_steps(spec, game, player, window);
    // The system's moves into a set of steps, or the environment's that leave no way out of it.
    let into = |steps: Set| if player == Player::System { steps } else { !game.answers(!steps) };
    let forces = |steps: Set| {
        job.advance(1);
        match player {
            Player::System => !game.allows(!game.answers(steps)),
            Player::Environment => game.allows(into(steps)),
        }
    };
    let movers = [Player::Environment, Player::System].into_iter().take(1 + player as usize);
    let legal = manager.all(movers.flat_map(|mover| game.rules(mover).cloned()));

    let mut won = forces(manager.constant(false));
    let mut moves = &legal & &won & into(manager.constant(false));
    while !game.starts_in(player, &won) {
        let (escape, mut safe) = (game.next(&won), manager.constant(true));
        let steps = loop {
            let steps = &escape | (&fine & game.next(&safe));
            let kept = forces(steps.clone());
            if std::mem::replace(&mut safe, kept) == safe {
                break steps;
            }
        };
        let (mut fresh, mut steps) = (safe - &won, steps);
        if fresh.is_false() || manager.has_failed() {
            return None;
        }
        while !fresh.is_false() {
            moves = moves | (&legal & &fresh & into(steps));
            won = won | fresh;
            if game.starts_in(player, &won) {
                break;
            }
            steps = game.next(&won);
            fresh = forces(steps.clone()) - &won;
        }
    }
    let first = game.next(&match player {
        Player::System => &game.side(player).initial & &won,
        Player::Environment => &game.side(player).initial - game.answers_first(&!&won),
    });
    Some(Leeway::new(game, player, Vec::new(), [first, moves]))
}

/// The steps that end a window in which the player gets its way.
fn fine_steps(spec: &Game, game: &SymbolicGame, player: Player, window: usize) -> Set {
    let (manager, condition) = (&game.manager, &spec.condition);
    let translate = game.layout.translator(manager);
    let occurs = |atom: Set| if window == 1 { game.next(&atom) } else { game.next(&atom) | atom };
    let occurs = condition.atoms.iter().map(translate).map(occurs).collect_vec();
    let atom = |literal: Literal| occurs[literal.index as usize].clone();
    let holds =
        manager.all(condition.conjuncts.iter().map(|rule| manager.term(rule.term(), &atom)));
    if player == Player::System { holds } else { !holds }
}
