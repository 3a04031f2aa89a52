//! Strategies without memory, from a game that is harder to win but easier to solve.
//!
//! In it the condition must hold, from some time on, in each window of one or two steps, as if the
//! goals that occur in the window were those that recur. So `GF a -> GF b` asks for a `b` with or
//! next to each `a`. That wins the real game if the sets of goals that win are closed under union,
//! and often otherwise. The verifier decides.

use crate::bdd::managed::Bdd;
use crate::engine::general::{Permissive, SymbolicGame};
use crate::game::{Game, Literal};
use crate::job::Job;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// `None` if the player loses the harder game.
pub(super) fn strategy(
    game: &Game,
    symbolic: &SymbolicGame,
    player: Player,
    window: usize,
    job: &Job,
) -> Option<Permissive> {
    let manager = &symbolic.manager;
    let fine = fine_steps(game, symbolic, player, window);
    // The system's moves into a set of steps, or the environment's that leave no way out of it.
    let into =
        |steps: Bdd| if player == Player::System { steps } else { !symbolic.answers(!steps) };
    let controllable_predecessor = |steps: Bdd| {
        job.advance(1);
        match player {
            Player::System => !symbolic.allows(!symbolic.answers(steps)),
            Player::Environment => symbolic.allows(into(steps)),
        }
    };
    let movers = [Player::Environment, Player::System].into_iter().take(1 + player as usize);
    let legal = manager.all(movers.flat_map(|mover| symbolic.rules(mover).cloned()));

    let mut won = controllable_predecessor(manager.constant(false));
    let mut moves = &legal & &won & into(manager.constant(false));
    while !symbolic.starts_in(player, &won) {
        let (escape, mut safe) = (symbolic.next(&won), manager.constant(true));
        let steps = loop {
            let steps = &escape | (&fine & symbolic.next(&safe));
            let kept = controllable_predecessor(steps.clone());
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
            if symbolic.starts_in(player, &won) {
                break;
            }
            steps = symbolic.next(&won);
            fresh = controllable_predecessor(steps.clone()) - &won;
        }
    }
    let first = symbolic.next(&match player {
        Player::System => &symbolic.side(player).initial & &won,
        Player::Environment => &symbolic.side(player).initial - symbolic.answers_first(&!&won),
    });
    Some(Permissive::new([first, moves]))
}

/// The steps that end a window in which the player gets its way.
fn fine_steps(game: &Game, symbolic: &SymbolicGame, player: Player, window: usize) -> Bdd {
    let (manager, condition) = (&symbolic.manager, &game.condition);
    let translate = symbolic.layout.translator(manager);
    let occurs =
        |atom: Bdd| if window == 1 { symbolic.next(&atom) } else { symbolic.next(&atom) | atom };
    let occurs = condition.atoms.iter().map(translate).map(occurs).collect_vec();
    let atom = |literal: Literal| occurs[literal.index as usize].clone();
    let holds =
        manager.all(condition.conjuncts.iter().map(|rule| manager.term(rule.term(), &atom)));
    if player == Player::System { holds } else { !holds }
}
