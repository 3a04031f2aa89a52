//! Smaller games by editing formulas.

use crate::game::{Condition, Game, Node, PLAYERS, Rule, Term};
use crate::sat::residual;
use crate::tuning::CrosscheckTuning;
use itertools::{Itertools, chain, iproduct};
use std::ops::Range;

type Edit = Box<dyn FnOnce(&mut Game)>;

fn edited(game: &Game, edits: Vec<Edit>) -> impl Iterator<Item = String> + use<> {
    let game = game.clone();
    edits.into_iter().map(move |edit| {
        let mut smaller = game.clone();
        edit(&mut smaller);
        smaller.to_string()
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

/// The initial and the safety rules of each side, and the condition's atoms and conjuncts.
fn sections(smaller: &mut Game) -> [&mut Vec<Rule>; 6] {
    let ([input, output], Condition { atoms, conjuncts }) =
        (&mut smaller.sides, &mut smaller.condition);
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
    Box::new(move |smaller| drop(sections(smaller)[section].drain(run)))
}

pub(super) fn without_goals_or_variables(game: &Game) -> impl Iterator<Item = String> + use<> {
    let implications = runs(game.implications().len()).map(|run| {
        Box::new(move |smaller: &mut Game| {
            *smaller = smaller.retaining(|number| !run.contains(&number), |_, _| true)
        }) as Edit
    });
    let goals = PLAYERS
        .into_iter()
        .filter(|_| game.is_separated())
        .flat_map(|player| (0..game.goals(player).len()).map(move |goal| (player, goal)));
    let goals = goals.map(|dropped| {
        Box::new(move |smaller: &mut Game| {
            *smaller = smaller.retaining(|_| true, |p, g| (p, g) != dropped)
        }) as Edit
    });
    let variables = PLAYERS
        .into_iter()
        .flat_map(|player| iproduct!([player], 0..game.width(player) as u32, [false, true]));
    let variables = variables.map(|(player, index, value)| {
        Box::new(move |smaller: &mut Game| {
            for rule in sections(smaller).into_iter().take(CONJUNCTS).flatten() {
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
    let conjuncts = if game.is_separated() { 0 } else { game.condition.conjuncts.len() };
    let conjuncts = runs(conjuncts).map(|run| drop_run(CONJUNCTS, run));
    edited(game, chain!(implications, conjuncts, goals, variables).collect())
}

pub(super) fn simpler_rules(game: &Game) -> impl Iterator<Item = String> + use<> {
    let mut smaller = game.clone();
    let all = sections(&mut smaller);
    let mut edits = Vec::<Edit>::new();
    for (section, rules) in all[..GOALS].iter().enumerate() {
        edits.extend(runs(rules.len()).map(|run| drop_run(section, run)));
    }
    let most = CrosscheckTuning::default().max_edited_nodes;
    // A separated game's conjuncts change only with its implications.
    for (section, rules) in all[..CONJUNCTS + usize::from(!game.is_separated())].iter().enumerate()
    {
        for (number, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.nodes.len() <= most)
        {
            edits.extend(simpler_formulas(&rule.nodes).map(|nodes| {
                Box::new(move |smaller: &mut Game| {
                    sections(smaller)[section][number].nodes = nodes.into()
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
