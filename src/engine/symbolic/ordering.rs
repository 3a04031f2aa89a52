//! Finds an order in which both sides' rules are small. The first guess nearly always is.

use super::rules::SideRules;
use crate::bdd::{Group, Ops, Space, Variable, order_by_strongest_rules, sifted, variable_order};
use crate::game::{Game, PLAYERS, player_name};
use crate::job::Job;
use crate::parallel::both_sides;
use log::info;
use sepgrk_oracle::Player;
use std::sync::Arc;

pub(super) fn ordered_rules(game: &Game, job: &Job) -> (Ops, [SideRules; 2]) {
    let in_order = |order: &[Variable]| Ops::new(Arc::new(Space::new(order.to_vec())), job);
    let mut order = variable_order(game, &job.tuning.order);
    let ops = in_order(&order);
    let swollen = match both_sides(game, job, |player| cheap_rules(&ops, game, player, 1)) {
        [Some(input), Some(output)] => return (ops, [input, output]),
        rules => PLAYERS.into_iter().filter(move |&player| rules[player as usize].is_none()),
    };
    for player in swollen.take_while(|_| !job.is_stopped()) {
        info!("symbolic: trying a second order, because the {}'s rules swell", player_name(player));
        let (group, mut second) = (player.into(), order.clone());
        let strongest = order_by_strongest_rules(game, &job.tuning.order);
        replace_side(&mut second, group, side_order(&strongest, group));
        let patience = job.tuning.order.second_chance;
        let tries = [(&second, 1), (&order, patience), (&second, patience)];
        let works = |&(order, times): &(&Vec<_>, _)| {
            cheap_rules(&in_order(order), game, player, times).is_some()
        };
        let good = tries.into_iter().find(works).map(|(order, _)| order.clone());
        if let Some(good) = good {
            order = good;
        } else {
            info!("symbolic: sifting, because they swell in both orders");
            let improved = sifted(game.side(player), &side_order(&order, group), job);
            replace_side(&mut order, group, improved);
        }
    }
    let ops = in_order(&order);
    let rules =
        both_sides(game, job, |player| SideRules::of(&ops, game.side(player), player.into()));
    (ops, rules)
}

fn cheap_rules(ops: &Ops, game: &Game, player: Player, times: u64) -> Option<SideRules> {
    let ([base, per_node], side) = (ops.job.tuning.order.rule_steps, game.side(player));
    let nodes: usize = side.safety.iter().map(|rule| rule.nodes.len()).sum();
    let budget = times * (base + per_node * nodes as u64);
    ops.attempt(budget, |ops| SideRules::of(ops, side, player.into()))
}

fn side_order(order: &[Variable], group: Group) -> Vec<usize> {
    order.iter().filter(|variable| variable.0 == group).map(|variable| variable.1).collect()
}

/// The side keeps its places among the other side's variables.
fn replace_side(order: &mut [Variable], group: Group, side: Vec<usize>) {
    let places = order.iter_mut().filter(|variable| variable.0 == group);
    places.zip(side).for_each(|(place, index)| place.1 = index);
}
