//! Smaller games by editing formulas.

use crate::game::{Game, Node, PLAYERS, Rule, Term};
use crate::sat::residual;
use crate::tuning::CrosscheckTuning;
use itertools::{Itertools, chain, iproduct};
use std::ops::Range;

type Edit = Box<dyn FnOnce(&mut Game)>;

fn edited(game: &Game, edits: Vec<Edit>) -> impl Iterator<Item = String> + use<> {
    let game = game.clone();
    edits.into_iter().map(move |edit| {
        let mut parts = game.clone();
        edit(&mut parts);
        Game::from(parts).to_string()
    })
}

/// Halves, then quarters, and so on down to single items.
fn runs(count: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let lengths = std::iter::successors(Some(count.div_ceil(2)), |&length| {
        (length > 1).then(|| length.div_ceil(2))
    });
    lengths.flat_map(move |length| {
        (0..count).step_by(length.max(1)).map(move |start| start..count.min(start + length))
    })
}

/// The initial rules, the safety rules and the goals of each side. In a general game, the atoms and
/// the conjuncts of the fifth section stand for the goals.
fn sections(parts: &mut Game) -> [&mut Vec<Rule>; 6] {
    let [input, output] = &mut parts.sides;
    let [atoms, conjuncts] = match &mut parts.condition {
        Some(condition) => [&mut condition.atoms, &mut condition.conjuncts],
        None => [&mut input.goals, &mut output.goals],
    };
    [
        &mut input.initial,
        &mut input.safety,
        &mut output.initial,
        &mut output.safety,
        atoms,
        conjuncts,
    ]
}

/// The sections before this one hold rules that can be dropped.
const GOALS: usize = 4;
const CONJUNCTS: usize = 5;

fn drop_run(section: usize, run: Range<usize>) -> Edit {
    Box::new(move |parts| drop(sections(parts)[section].drain(run)))
}

pub(super) fn without_goals_or_variables(game: &Game) -> impl Iterator<Item = String> + use<> {
    let implications = runs(game.implications().len()).map(|run| {
        Box::new(move |parts: &mut Game| parts.retain(|number| !run.contains(&number), |_, _| true))
            as Edit
    });
    let goals = PLAYERS
        .into_iter()
        .flat_map(|player| (0..game.side(player).goals.len()).map(move |goal| (player, goal)));
    let goals = goals.map(|dropped| {
        Box::new(move |parts: &mut Game| parts.retain(|_| true, |p, g| (p, g) != dropped)) as Edit
    });
    let variables = PLAYERS
        .into_iter()
        .flat_map(|player| iproduct!([player], 0..game.width(player) as u32, [false, true]));
    let variables = variables.map(|(player, index, value)| {
        Box::new(move |parts: &mut Game| {
            let over_variables = if parts.condition.is_some() { CONJUNCTS } else { CONJUNCTS + 1 };
            for rule in sections(parts).into_iter().take(over_variables).flatten() {
                let mut rest = Vec::new();
                residual(
                    &rule.nodes,
                    |literal| ((literal.player, literal.index) == (player, index)).then_some(value),
                    &mut rest,
                );
                rule.nodes = rest.into();
            }
        }) as Edit
    });
    let conjuncts = game.condition.as_ref().map_or(0, |condition| condition.conjuncts.len());
    let conjuncts = runs(conjuncts).map(|run| drop_run(CONJUNCTS, run));
    edited(game, chain!(implications, conjuncts, goals, variables).collect())
}

pub(super) fn simpler_rules(game: &Game) -> impl Iterator<Item = String> + use<> {
    let mut parts = game.clone();
    let all = sections(&mut parts);
    let mut edits = Vec::<Edit>::new();
    for (section, rules) in all[..GOALS].iter().enumerate() {
        edits.extend(runs(rules.len()).map(|run| drop_run(section, run)));
    }
    let most = CrosscheckTuning::default().max_edited_nodes;
    for (section, rules) in all.iter().enumerate() {
        for (number, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.nodes.len() <= most)
        {
            edits.extend(simpler_formulas(&rule.nodes).map(|nodes| {
                Box::new(move |parts: &mut Game| {
                    sections(parts)[section][number].nodes = nodes.into()
                }) as Edit
            }));
        }
    }
    edited(game, edits)
}

/// The formula with one part replaced by a constant, outermost parts first.
fn simpler_formulas(nodes: &[Node]) -> impl Iterator<Item = Vec<Node>> {
    let replaced = (0..nodes.len()).rev().cartesian_product([true, false]).map(|(root, value)| {
        let start =
            if let Node::Gate { span, .. } = nodes[root] { root - span as usize } else { root };
        let mut edited = [&nodes[..start], &[Node::Const(value)], &nodes[root + 1..]].concat();
        for (place, node) in edited.iter_mut().enumerate().skip(start + 1) {
            // The gates around the part get shorter.
            if let Node::Gate { span, .. } = node
                && place - start <= *span as usize
            {
                *span -= (root - start) as u32;
            }
        }
        let mut rest = Vec::new();
        residual(&edited, |_| None, &mut rest);
        rest
    });
    let operands = matches!(Term(nodes).root(), Node::Gate { .. }).then(|| Term(nodes).operands());
    replaced.chain(operands.into_iter().flatten().map(|operand| operand.0.to_vec()))
}
