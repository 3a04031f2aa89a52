//! What a spec demands of a player, cut into parts that can be dropped one by one.

use crate::game::{Game, Node, Op, PLAYERS, Quote, Rule, Statement, Term, rule_role};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Rule {
        player: Player,
        is_safety: bool,
        number: usize,
    },
    /// An atom of a general game's condition.
    Assumed(usize),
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

/// One thing that the author wrote. The rules that we added on our own are no demands, and always stay.
#[derive(Clone)]
pub(crate) struct Demand {
    pub quote: Quote,
    /// The variable of a monitor or a counter, if it defines one.
    pub defines: Option<String>,
    parts: Vec<Part>,
}

/// The initial guarantees, the safety guarantees, and then those of the fifth section.
pub(crate) fn demands(game: &Game) -> Vec<Demand> {
    let mut parts = rules(game, System);
    match game.separation {
        None => {
            for (number, conjunct) in game.condition.conjuncts.iter().enumerate() {
                parts.extend(terms(game, number, conjunct));
            }
        }
        // Other languages list their guarantees, and write no implications.
        Some(_) if game.is_typed() => {
            parts.extend(game.goals(System).iter().enumerate().filter_map(|(goal, rule)| {
                Some((game.goal(System, goal)?, rule.statement.as_deref(), Part::Guarantee(goal)))
            }))
        }
        Some(_) => {
            parts.extend(game.implications().iter().enumerate().map(|(number, implication)| {
                (game.quote_implication(implication), None, Part::Implication(number))
            }))
        }
    }
    gathered(game, parts)
}

/// The same for the environment of a general game. It leaves out each statement that has a part in
/// the condition other than a plain `GF` assumption.
pub(crate) fn assumptions(game: &Game) -> Vec<Demand> {
    let terms = game.condition.conjuncts.iter().map(Rule::term);
    let uses = terms.clone().flat_map(Term::literals).counts_by(|atom| atom.index as usize);
    let assumed = terms.flat_map(Term::assumptions).counts();
    let is_plain =
        |part: &Part| !matches!(part, Part::Assumed(atom) if uses.get(atom) != assumed.get(atom));
    let goals = game.condition.atoms.iter().enumerate().filter_map(|(atom, rule)| {
        let Quote { line, text, .. } =
            game.goal(Environment, atom).filter(|_| rule.text.is_some() || !game.is_typed())?;
        Some((Quote::new("assumption", line, text), rule.statement.as_deref(), Part::Assumed(atom)))
    });
    let mut demands = gathered(game, rules(game, Environment).into_iter().chain(goals).collect());
    demands.retain(|demand| demand.parts.iter().all(is_plain));
    demands
}

type Found<'a> = (Quote, Option<&'a Statement>, Part);

fn section(game: &Game, player: Player, is_safety: bool) -> &[Rule] {
    if is_safety { &game.side(player).safety } else { &game.side(player).initial }
}

fn rules(game: &Game, player: Player) -> Vec<Found<'_>> {
    let found = [false, true].into_iter().flat_map(|is_safety| {
        let written = section(game, player, is_safety)
            .iter()
            .enumerate()
            .filter(|(_, rule)| !rule.is_added || rule.statement.is_some());
        written.map(move |(number, rule)| {
            let quote = game.quote(rule_role(player, is_safety), rule);
            (quote, rule.statement.as_deref(), Part::Rule { player, is_safety, number })
        })
    });
    found.collect()
}

/// One statement of a typed spec can become several rules, also in different sections.
fn gathered(game: &Game, parts: Vec<Found>) -> Vec<Demand> {
    let mut demands = IndexMap::<_, Demand>::new();
    for (quote, statement, part) in parts {
        let (role, defines) = statement.and_then(|it| it.definer.clone()).unzip();
        let quote = match statement {
            Some(whole) => {
                Quote::new(role.unwrap_or(quote.role), whole.line, whole.text.to_string())
            }
            None => quote,
        };
        let key = (quote.line, quote.text.clone(), (!game.is_typed()).then_some(part));
        let demand =
            demands.entry(key).or_insert(Demand { quote: quote.clone(), defines, parts: vec![] });
        demand.quote.role = quote.role;
        demand.parts.push(part);
    }
    demands.into_values().collect()
}

fn terms<'a>(game: &'a Game, number: usize, conjunct: &'a Rule) -> Vec<Found<'a>> {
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
        let mut atoms = term.literals().map(|atom| &game.condition.atoms[atom.index as usize]);
        let source = if conjunct.text.is_some() { Some(conjunct) } else { atoms.next() };
        (quote(term, wanted), source.and_then(|rule| rule.statement.as_deref()), part)
    };
    guarantees.iter().map(part).collect()
}

/// The spec without these of its demands.
pub(crate) fn without<'a>(game: &Game, dropped: impl Iterator<Item = &'a Demand>) -> Game {
    let dropped: FxHashSet<Part> = dropped.flat_map(|demand| &demand.parts).copied().collect();
    let mut weaker = game.retaining(
        |implication| !dropped.contains(&Part::Implication(implication)),
        |player, goal| player != System || !dropped.contains(&Part::Guarantee(goal)),
    );
    for (player, side) in PLAYERS.into_iter().zip(&mut weaker.sides) {
        for (rules, is_safety) in [(&mut side.initial, false), (&mut side.safety, true)] {
            let mut parts = (0..).map(|number| Part::Rule { player, is_safety, number });
            rules.retain(|_| parts.next().is_some_and(|part| !dropped.contains(&part)));
        }
    }

    for part in &dropped {
        if let Part::Assumed(atom) = *part {
            weaker.condition.atoms[atom].nodes = [Node::Const(true)].into();
        } else if let Part::Term { conjunct, start, end, wanted } = *part {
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
    /// Its initial or its safety rules.
    pub fn rules<'a>(&'a self, game: &'a Game, wanted: bool) -> impl Iterator<Item = &'a Rule> {
        self.parts.iter().filter_map(move |&part| match part {
            Part::Rule { player, is_safety, number } if is_safety == wanted => {
                Some(&section(game, player, is_safety)[number])
            }
            _ => None,
        })
    }

    /// The formulas of its `GF` and `FG` parts, but not those of their assumptions.
    pub fn goals<'a>(&'a self, game: &'a Game) -> impl Iterator<Item = &'a Rule> {
        self.parts.iter().flat_map(|&part| match part {
            Part::Rule { .. } => vec![],
            Part::Assumed(atom) => vec![&game.condition.atoms[atom]],
            Part::Guarantee(goal) => vec![&game.goals(System)[goal]],
            Part::Implication(number) => {
                game.goals(System)[game.implications()[number].goals_of(System)].iter().collect()
            }
            Part::Term { conjunct, start, end, .. } => {
                let atoms = Term(&game.condition.conjuncts[conjunct].nodes[start..end]).literals();
                atoms.map(|atom| &game.condition.atoms[atom.index as usize]).collect()
            }
        })
    }

    /// The same without the rules that only keep its variables, so that those stay when it is dropped.
    pub fn bare(&self, game: &Game) -> Demand {
        let is_written = |part: &&Part| match **part {
            Part::Rule { player, is_safety, number } => {
                !section(game, player, is_safety)[number].is_added
            }
            _ => true,
        };
        Demand { parts: self.parts.iter().filter(is_written).copied().collect(), ..self.clone() }
    }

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
