//! A deterministic parity automaton for any formula.
//!
//! A row of `guesses` that fits a play is right just if it puts off no `U` forever. Safra's construction
//! finds out whether there is such a row. Its trees are those of Schewe and Varghese, *Tight Bounds
//! for the Determinisation and Complementation of Generalised Büchi Automata* (2012), and its
//! priorities those of Piterman (2006). Each row of a node's guesses has met each `U` in turn, one
//! for each time that the node has *flashed*.

use super::Monitors;
use super::automaton::{Automaton, Edge};
use super::diagrams::Diagrams;
use super::expansion::{Expansion, Negations};
use crate::bdd::managed::Bdd;
use crate::game::builder::Formula;
use indexmap::IndexSet;
use itertools::Itertools;

/// The priority of a step in which no node flashes or ends.
const IDLE: usize = usize::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    parent: Option<usize>,
    /// The number of its set of guesses. Its children have disjoint parts of that.
    guesses: usize,
    /// The promise that it waits for.
    turn: usize,
}

/// The oldest node comes first.
type Tree = Vec<Node>;

/// That of a `U` formula: if it holds, its goal will come.
struct Promise {
    /// The guesses in which it holds.
    is_made: Bdd,
    /// The letters and next guesses with which it does not hold, or its goal does.
    is_kept: Bdd,
}

struct Trees {
    diagrams: Diagrams,
    promises: Vec<Promise>,
    /// The guesses that are right for some play.
    possible: Bdd,
}

impl Monitors<'_> {
    /// `None` if it is too large.
    pub(super) fn by_safra_trees(
        &mut self,
        formula: Formula,
        max_trees: usize,
    ) -> Option<Automaton> {
        let positive =
            self.occurrences(formula).ok()?.into_iter().map(|part| part.formula).collect_vec();
        let (tuning, logic) = (self.tuning, &mut *self.logic);
        let expansion = Expansion::new(logic, formula, Negations::Shared, &tuning.ltl);
        let manager = &expansion.manager();
        let automaton = manager.attempt(tuning.ltl.automaton_steps, || {
            let promise = |(place, &part): (usize, &Formula)| {
                let (_, goal) = logic.as_until(part)?;
                let is_kept = !expansion.law(manager, part) | expansion.law(manager, goal);
                Some((
                    part,
                    Promise { is_made: manager.literal(expansion.variable(place), true), is_kept },
                ))
            };
            let all = expansion.later.iter().enumerate().filter_map(promise).collect_vec();
            let possible = expansion
                .steps_back(manager)
                .fair(&all.iter().map(|(_, promise)| &promise.is_kept).collect_vec());
            // A `U` that occurs only negated does the formula no good by being guessed true.
            let needed = all.into_iter().filter(|(until, _)| positive.contains(until));
            let mut promises = needed.map(|(_, promise)| promise).collect_vec();
            if promises.is_empty() {
                promises.push(Promise {
                    is_made: manager.constant(false),
                    is_kept: manager.constant(true),
                });
            }
            let start = &possible & manager.literal(expansion.variable(0), !formula.is_negated());
            let mut trees = Trees { diagrams: Diagrams::new(manager), promises, possible };
            let root = (!start.is_false()).then(|| trees.node(None, &start, 0));
            let (step, mut known) =
                (expansion.step(manager), IndexSet::from([Tree::from_iter(root)]));
            let mut states = Vec::new();
            while let Some(tree) = known.get_index(states.len()).cloned() {
                (known.len() <= max_trees && !manager.has_failed()).then_some(())?;
                let moved = tree.iter().flat_map(|node| {
                    let next =
                        trees.diagrams.function(node.guesses).substitute(&step) & &trees.possible;
                    [&next & &trees.promises[node.turn].is_kept, next]
                });
                let moved = moved.collect_vec();
                let cases = trees.diagrams.cases(&moved, expansion.letters.len());
                let edge = |(sets, guard): (Vec<Bdd>, Bdd)| {
                    let (next, priority) = trees.after(&tree, &sets);
                    Edge { guard, target: known.insert_full(next).0, priority }
                };
                states.push(cases.into_iter().map(edge).collect());
            }
            Some(Automaton::new(states, &expansion.letters, &mut trees.diagrams, tuning))
        });
        automaton.flatten()
    }
}

impl Trees {
    /// It waits for the first promise from `turn` on that one of its guesses makes.
    fn node(&mut self, parent: Option<usize>, guesses: &Bdd, turn: usize) -> Node {
        let mut turns = (0..self.promises.len()).map(|later| (turn + later) % self.promises.len());
        let turn = turns.find(|&turn| guesses.meets(&self.promises[turn].is_made)).unwrap_or(0);
        Node { parent, guesses: self.diagrams.number(guesses), turn }
    }

    /// `sets` has two for each node: its next guesses that keep its promise in this step, and all.
    fn after(&mut self, tree: &Tree, sets: &[Bdd]) -> (Tree, usize) {
        if sets.get(1) == Some(&self.possible) {
            return (vec![self.node(None, &sets[1], 0)], 0);
        }
        let (mut next, mut places, mut sprouts) =
            (Tree::new(), Vec::<Option<usize>>::new(), Vec::new());
        let mut priority = IDLE;
        for (age, (node, (kept, guesses))) in tree.iter().zip(sets.iter().tuples()).enumerate() {
            let parent = node.parent.map(|parent| places[parent]);
            if guesses.is_false() || parent == Some(None) {
                priority = priority.min(2 * age + 1);
                places.push(None);
                continue;
            }
            let children = tree.iter().positions(|child| child.parent == Some(age));
            let waiting = children.fold(guesses.clone(), |rest, child| rest - &sets[2 * child + 1]);
            let flashes = waiting.is_subset(kept);
            // The children of a node that flashes end, so they find no place for it.
            places.push((!flashes).then_some(next.len()));
            if flashes {
                priority = priority.min(2 * age + 2);
            } else if waiting.meets(kept) {
                sprouts.push((next.len(), waiting & kept));
            }
            let moved_on = self.node(parent.flatten(), guesses, node.turn + 1);
            next.push(if flashes { moved_on } else { Node { turn: node.turn, ..moved_on } });
        }
        next.extend(sprouts.iter().map(|(parent, guesses)| self.node(Some(*parent), guesses, 0)));
        (next, priority)
    }
}
