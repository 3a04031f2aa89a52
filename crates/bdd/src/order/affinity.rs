//! How strongly each two variables belong together.
//!
//! Rules of one shape form a graph on the variables, and an edge of it weighs 1 / (degree × degree).
//! So a rule that links a few neighbours counts, and one that is repeated for all pairs does not.

use crate::game::{Game, Literal, Node, PLAYERS, Rule};
use crate::tuning::OrderTuning;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// For each variable, inputs first, its neighbours with their weights.
pub(super) type Affinities = Vec<Vec<(usize, f64)>>;

/// `merge` gives the weight of an edge that rules of several shapes have.
pub(super) fn affinities(
    game: &Game,
    merge: fn(f64, f64) -> f64,
    tuning: &OrderTuning,
) -> Affinities {
    let inputs = game.sides[0].variables.len();
    let count = inputs + game.sides[1].variables.len();
    let number = |literal: Literal| literal.index as usize + literal.player as usize * inputs;
    let implications = game.implications().iter().map(|implication| {
        let goals = |&player: &_| &game.goals(player)[implication.goals_of(player)];
        PLAYERS.iter().flat_map(goals).collect_vec()
    });
    let rules = game.sides.iter().flat_map(|side| side.initial.iter().chain(&side.safety));
    let rules = rules.chain(game.condition.atoms.iter().filter(|_| !game.is_separated()));

    let mut links = FxHashSet::default();
    let mut last_seen = vec![usize::MAX; count];
    for (place, rules) in rules.map(|rule| vec![rule]).chain(implications.clone()).enumerate() {
        let mentions = rules.iter().flat_map(|rule| rule.term().literals()).map(number);
        let firsts = mentions.filter(|&v| std::mem::replace(&mut last_seen[v], place) != place);
        let variables = firsts.sorted_unstable().collect_vec();
        if (2..=tuning.wide_rule).contains(&variables.len()) {
            links.insert((shape(&rules), variables));
        }
    }
    let mut weights = FxHashMap::<(usize, usize), f64>::default();
    for (_, links) in &links.into_iter().sorted_unstable().chunk_by(|link| link.0) {
        let pairs = links.flat_map(|(_, variables)| variables.into_iter().tuple_combinations());
        let pairs: Vec<(usize, usize)> = pairs.sorted_unstable().dedup().collect();
        let degree = pairs.iter().flat_map(|&(u, v)| [u, v]).counts();
        for (u, v) in pairs {
            let weight = weights.entry((u, v)).or_default();
            *weight = merge(*weight, 1.0 / (degree[&u] * degree[&v]) as f64);
        }
    }
    for pair in twins(implications, count, number) {
        *weights.entry(pair).or_default() += 1.0;
    }
    without_negligible(weights, count, tuning.negligible)
}

/// The operators of the rules, whatever their order, their variables and their signs.
fn shape(rules: &[&Rule]) -> u64 {
    let hash = |node: &Node| match *node {
        Node::Literal(literal) => FxBuildHasher.hash_one((1, literal.player, literal.next)),
        _ => FxBuildHasher.hash_one(node).rotate_left(17),
    };
    rules.iter().flat_map(|rule| &*rule.nodes).map(hash).fold(0, u64::wrapping_add)
}

/// Pairs of variables that alone have the same signs, or opposite signs, in all implications. Where
/// goals name whole states, nothing else shows which output mirrors which input.
fn twins<'a>(
    implications: impl Iterator<Item = Vec<&'a Rule>>,
    count: usize,
    number: impl Fn(Literal) -> usize,
) -> Vec<(usize, usize)> {
    let mut signatures = vec![0i64; count];
    let mut random = fastrand::Rng::with_seed(0);
    for goals in implications {
        let mark = random.i64(..);
        for literal in goals.iter().flat_map(|goal| goal.term().literals()) {
            let signature = &mut signatures[number(literal)];
            *signature =
                signature.wrapping_add(if literal.positive { mark } else { mark.wrapping_neg() });
        }
    }
    let classes = (0..count)
        .filter(|&v| signatures[v] != 0)
        .into_group_map_by(|&v| signatures[v].unsigned_abs());
    classes.into_values().filter_map(|class| class.into_iter().collect_tuple()).collect()
}

fn without_negligible(
    weights: FxHashMap<(usize, usize), f64>,
    count: usize,
    ratio: f64,
) -> Affinities {
    let mut heaviest = vec![0f64; count];
    for (&(u, v), &weight) in &weights {
        heaviest[u] = heaviest[u].max(weight);
        heaviest[v] = heaviest[v].max(weight);
    }
    let mut affinities = vec![Vec::new(); count];
    for ((u, v), weight) in weights.into_iter().sorted_unstable_by_key(|&(pair, _)| pair) {
        if weight * ratio >= heaviest[u].min(heaviest[v]) {
            affinities[u].push((v, weight));
            affinities[v].push((u, weight));
        }
    }
    affinities
}

/// Removes the edges of the variables that have far more neighbours than their neighbours have,
/// such as a mode that all rules test. These belong on top, and would pull the others together.
pub(super) fn detach_hubs(affinities: &mut Affinities, tuning: &OrderTuning) -> Vec<usize> {
    let is_hub = |edges: &Vec<(usize, f64)>| {
        let around: usize = edges.iter().map(|&(other, _)| affinities[other].len()).sum();
        edges.len() >= tuning.hub_degree && edges.len() * edges.len() >= tuning.hub_ratio * around
    };
    let hubs = affinities.iter().positions(is_hub).collect_vec();
    for (variable, edges) in affinities.iter_mut().enumerate() {
        edges.retain(|&(other, _)| {
            [variable, other].iter().all(|end| hubs.binary_search(end).is_err())
        });
    }
    hubs
}
