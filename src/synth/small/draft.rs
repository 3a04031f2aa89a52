//! Settles a strategy's open moves, one variable at a time and each in the simplest way.

use super::function::Function;
use super::net::Net;
use super::permissive::PermissiveStrategy;
use crate::bdd::managed::Bdd;
use crate::circuit::Circuit;
use crate::circuit::builder::{Builder, FALSE, TRUE};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use fastrand::Rng;
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player;

/// A net with a port for each variable of the game. The system's monitors are left false.
pub(super) struct Draft {
    pub net: Net,
    /// The BDD variable of each input and latch.
    pub columns: Vec<usize>,
    /// The situations that it can reach.
    pub reachable: Bdd,
}

/// Orders in which to settle a player's variables, the most promising first. Those that are state
/// mostly follow from the others, so they come late, and monitors last.
pub(super) fn orders(game: &Game, player: Player) -> impl Iterator<Item = Vec<usize>> {
    let steps = game.side(player).safety.iter().filter(|rule| rule.term().mentions_next());
    let read = steps.flat_map(|rule| rule.term().literals());
    let state: FxHashSet<usize> =
        read.filter(|l| l.player == player && !l.next).map(|l| l.index as usize).collect();
    let (mut shown, mut random) = (game.shown(player), Rng::with_seed(1));
    let monitors = (0..game.width(player)).filter(|v| !shown.contains(v)).collect_vec();
    let order = move |attempt: usize| {
        match attempt {
            0 => {}
            1 => shown.reverse(),
            _ => random.shuffle(&mut shown),
        }
        let by_state = shown.iter().sorted_by_key(|v| attempt < 2 && state.contains(v));
        by_state.chain(&monitors).copied().collect_vec()
    };
    (0..64).map(order).unique()
}

impl Draft {
    /// In the `situations`, it makes only these `moves`, which must not leave them.
    pub fn new(
        game: &Game,
        permissive: &PermissiveStrategy,
        [situations, moves]: [&Bdd; 2],
        order: &[usize],
        job: &Job,
    ) -> Draft {
        let (manager, layout, player) =
            (&permissive.symbolic.manager, permissive.symbolic.layout, permissive.player);
        let variables = |owner, next| layout.variables(owner, next).collect_vec();
        let (seen, moved) = (variables(player.opponent(), true), variables(player, true));
        let own = order.iter().map(|&index| moved[index]);
        let own = own.chain(permissive.memory.iter().map(|bit| bit[1])).collect_vec();

        let mut care = permissive.care(situations);
        // For each variable, the values of it and the earlier ones that the later ones can complete.
        let mut possible = vec![moves.simplified(&care)];
        for &variable in own.iter().skip(1).rev() {
            possible.push(possible[possible.len() - 1].exists(&manager.variables([variable])));
        }

        let latched: FxHashSet<usize> = permissive.latched().collect();
        let latched = manager.order().into_iter().filter(|v| latched.contains(v)).collect_vec();
        let columns = [&seen[..], &latched].concat();
        let mut gates = Builder::new(seen.len(), latched.len());
        let mut signals = vec![FALSE; manager.order().len()];
        columns
            .iter()
            .zip(chain(gates.inputs(), gates.latches()))
            .for_each(|(&v, s)| signals[v] = s);
        let mut random = Rng::with_seed(1);
        for (place, (&variable, possible)) in own.iter().zip(possible.into_iter().rev()).enumerate()
        {
            job.advance(1);
            let [on, off] = possible.cofactors(variable).map(|allowed| &care - allowed);
            let readable = chain!(
                seen.iter().copied().filter(|_| player == Player::System),
                variables(player, false),
                own[..place].iter().copied(),
                variables(player.opponent(), false),
                permissive.memory.iter().map(|bit| bit[0]),
                [permissive.has_begun],
            );
            // Both hold only where no move is allowed, and the verifier will object to that.
            let function =
                Function::between(&on, &(off - &on), &readable.collect_vec(), &mut random, job);
            signals[variable] = function.build(&mut gates, &signals);
            care = care & (manager.literal(variable, false) ^ function.set);
        }

        let next = |&variable: &usize| match permissive.memory.iter().find(|bit| bit[0] == variable)
        {
            Some(bit) => Some(signals[bit[1]]),
            None => {
                Some(if variable == permissive.has_begun { TRUE } else { signals[variable + 1] })
            }
        };
        let mut outputs = vec![FALSE; moved.len()];
        game.shown(player).into_iter().for_each(|index| outputs[index] = signals[moved[index]]);
        let net = Net {
            inputs: seen.len(),
            next: latched.iter().map(next).collect(),
            gates: gates.gates().collect(),
            outputs,
            is_moore: player == Player::Environment,
        };
        let net = net.rebuilt(None).unwrap_or(net);
        Draft { net, columns, reachable: permissive.reachable(&care) }
    }

    /// A latch that holds a variable of the game is named after it.
    pub fn circuit(&self, game: &Game, player: Player) -> Circuit {
        let wires = PLAYERS.iter().flat_map(|&owner| game.wires(owner)).collect_vec();
        let name = |&variable: &usize| match wires.get(variable / 2) {
            Some((_, wire)) => wire.clone(),
            None => format!("@memory{}", variable - 2 * wires.len()),
        };
        let ports = [player.opponent(), player].map(|owner| game.variables(owner).to_vec());
        self.net.circuit(ports, Some(self.columns[self.net.inputs..].iter().map(name).collect()))
    }
}
