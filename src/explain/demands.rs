//! What a spec demands of the system, cut into parts that can be dropped one by one.

use crate::game::{Game, Node, Op, Quote, Rule, Term, rule_role};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player::System;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Initial(usize),
    Safety(usize),
    Implication(usize),
    Guarantee(usize),
    /// The nodes of a conjunct of a general game's condition from `start` to `end`, and the value
    /// that the system wants of them.
    Term {
        conjunct: usize,
        start: usize,
        end: usize,
        wanted: bool,
    },
}

/// One thing that the author wrote. The rules that we added are no demands, and always stay.
pub(super) struct Demand {
    pub quote: Quote,
    parts: Vec<Part>,
}

/// The initial guarantees, the safety guarantees, and then those of the fifth section.
pub(super) fn demands(game: &Game) -> Vec<Demand> {
    let side = game.side(System);
    let mut parts = Vec::new();
    for (rules, is_safety) in [(&side.initial, false), (&side.safety, true)] {
        let part = if is_safety { Part::Safety } else { Part::Initial };
        let written = rules.iter().enumerate().filter(|(_, rule)| !rule.is_added);
        let role = rule_role(System, is_safety);
        parts.extend(written.map(|(number, rule)| (game.quote(role, rule), part(number))));
    }
    match game.separation {
        None => {
            for (number, conjunct) in game.condition.conjuncts.iter().enumerate() {
                parts.extend(terms(game, number, conjunct));
            }
        }
        // Other languages list their guarantees, and write no implications.
        Some(_) if game.is_typed() => parts.extend(
            (0..).map_while(|goal| Some((game.goal(System, goal)?, Part::Guarantee(goal)))),
        ),
        Some(_) => {
            parts.extend(game.implications().iter().enumerate().map(|(number, implication)| {
                (game.quote_implication(implication), Part::Implication(number))
            }))
        }
    }
    // One statement of a typed spec can become several rules, also in different sections.
    let mut demands = IndexMap::<_, Demand>::new();
    for (quote, part) in parts {
        let key = (quote.line, quote.text.clone(), (!game.is_typed()).then_some(part));
        let demand = demands.entry(key).or_insert(Demand { quote: quote.clone(), parts: vec![] });
        demand.quote.role = quote.role;
        demand.parts.push(part);
    }
    demands.into_values().collect()
}

fn terms(game: &Game, number: usize, conjunct: &Rule) -> Vec<(Quote, Part)> {
    let guarantees = conjunct.term().guarantees();
    let quote = |term: Term, wanted: bool| match guarantees.len() {
        1 if !game.is_typed() || conjunct.text.is_some() => {
            let mut quote = game.quote_conjunct(conjunct);
            quote.role = "guarantee";
            quote
        }
        _ if wanted => game.quote_guarantee(conjunct, term),
        _ => game.quote_guarantee(conjunct, Term(&term.negation())),
    };
    let part = |&(term, wanted): &(Term, bool)| {
        let start = conjunct.nodes.element_offset(&term.0[0]).expect("the term is in the rule");
        let part = Part::Term { conjunct: number, start, end: start + term.0.len(), wanted };
        (quote(term, wanted), part)
    };
    guarantees.iter().map(part).collect()
}

/// The spec without these of its demands.
pub(super) fn without<'a>(game: &Game, dropped: impl Iterator<Item = &'a Demand>) -> Game {
    let dropped: FxHashSet<Part> = dropped.flat_map(|demand| &demand.parts).copied().collect();
    let mut weaker = game.retaining(
        |implication| !dropped.contains(&Part::Implication(implication)),
        |player, goal| player != System || !dropped.contains(&Part::Guarantee(goal)),
    );
    let side = &mut weaker.sides[System as usize];
    let sections: [(_, fn(_) -> _); 2] =
        [(&mut side.initial, Part::Initial), (&mut side.safety, Part::Safety)];
    for (rules, part) in sections {
        let mut numbers = 0..;
        rules.retain(|_| numbers.next().is_some_and(|number| !dropped.contains(&part(number))));
    }

    for part in &dropped {
        if let Part::Term { conjunct, start, end, wanted } = *part {
            // The constant takes as many nodes, so the gates around it stay right.
            let nodes =
                &mut Arc::make_mut(&mut weaker.condition.conjuncts[conjunct].nodes)[start..end];
            nodes.fill(Node::Const(wanted));
            if let [operands @ .., root] = nodes
                && !operands.is_empty()
            {
                *root = Node::gate_over(Op::And, operands, 0);
            }
        }
    }
    weaker
}

impl Demand {
    /// Whether this is the reason why the system loses a play of a general game in which just these
    /// atoms recur, and if so whether it comes with assumptions.
    pub fn is_broken(&self, game: &Game, recurs: &[bool]) -> Option<bool> {
        let holds = |term: Term| term.holds(&|atom| recurs[atom.index as usize]);

        let broken = self.parts.iter().filter_map(|&part| {
            let Part::Term { conjunct, start, end, wanted } = part else { return None };
            let whole = game.condition.conjuncts[conjunct].term();
            let is_broken = !holds(whole) && holds(Term(&whole.0[start..end])) != wanted;
            is_broken.then(|| !whole.assumptions().is_empty())
        });
        broken.find_or_first(|&has_assumptions| has_assumptions)
    }
}
