//! The winning condition as a BDD over *colours*: the different sets of pairs that may recur.

use crate::bdd::managed::{Bdd, Manager};
use crate::game::{Game, Literal, Rule};
use crate::job::Job;
use crate::tuning::Fault;
use itertools::Itertools;

#[derive(Clone)]
pub(crate) struct Colour {
    pub pairs: Bdd,
    /// They are the pairs that meet all these atoms of the condition.
    pub atoms: Vec<usize>,
}

pub(crate) struct Colouring {
    pub colours: Vec<Colour>,
    /// Whether the system wins, given which colours recur. It has a manager of its own.
    pub condition: Bdd,
}

impl Colouring {
    pub fn new(game: &Game, translate: impl Fn(&Rule) -> Bdd, job: &Job) -> Self {
        let written = &game.condition;
        let atoms = written.atoms.iter().map(translate).collect_vec();
        let mut colours: Vec<Colour> = Vec::new();
        // Numbering by first use keeps the atoms of each conjunct together.
        let used = written.conjuncts.iter().flat_map(|conjunct| conjunct.term().literals());
        let manager = Manager::new((0..2 * atoms.len()).map(|colour| [colour]), job);
        let mut colour_of = |pairs: Bdd, atom: usize| {
            if pairs.is_true() || pairs.is_false() {
                return manager.constant(pairs.is_true());
            }
            let colour =
                colours.iter().position(|known| known.pairs == pairs).unwrap_or_else(|| {
                    colours.push(Colour { pairs, atoms: vec![atom] });
                    colours.len() - 1
                });
            manager.literal(colour, true)
        };
        let mut meanings = rustc_hash::FxHashMap::default();
        for Literal { index, positive, .. } in used {
            let (atom, pairs) = (index as usize, &atoms[index as usize]);
            meanings.entry((index, positive)).or_insert_with(|| {
                match !positive && job.tuning.has(Fault::PersistenceAsRecurrence) {
                    true => !colour_of(!pairs, atom),
                    false => colour_of(pairs.clone(), atom),
                }
            });
        }
        let meaning = |literal: Literal| meanings[&(literal.index, literal.positive)].clone();
        let conjuncts = written.conjuncts.iter().map(|rule| manager.term(rule.term(), &meaning));
        Colouring { condition: manager.all(conjuncts), colours }
    }

    /// A harder condition than this one: where it asks that two colours both recur, they must do so at
    /// once, if they can among these pairs. Also gives the pairs of all colours that only help.
    pub fn merged(&self, condition: &Bdd, among: &Bdd) -> (Colouring, Bdd) {
        let (manager, mut colours) = (&condition.manager, self.colours.clone());
        let (mut heads, mut renamed, mut all) =
            (Vec::<(usize, Bdd)>::new(), Vec::new(), among.clone());
        for colour in condition.support() {
            let ([without, with], Colour { pairs, atoms }) =
                (condition.cofactors(colour), &self.colours[colour]);
            if !without.is_subset(&with) {
                continue;
            }
            let possible = pairs & among;
            all = all & pairs;
            let fits = |(head, rest): &&(usize, Bdd)| {
                *rest == without && colours[*head].pairs.meets(&possible)
            };
            let Some(&(head, _)) = heads.iter().find(fits) else {
                heads.push((colour, without));
                continue;
            };
            colours[head].pairs = &colours[head].pairs & pairs;
            colours[head].atoms.extend(atoms);
            renamed.push((colour, manager.literal(head, true)));
        }
        (
            Colouring { colours, condition: condition.substitute(&manager.substitution(renamed)) },
            all,
        )
    }

    /// The condition for plays that stay in `pairs`, where some colours never occur and some always.
    pub fn within(&self, condition: &Bdd, pairs: &Bdd) -> Bdd {
        let known = condition.support().into_iter().filter_map(|colour| {
            let coloured = &self.colours[colour].pairs;
            match pairs.meets(coloured) {
                false => Some((colour, false)),
                true => pairs.is_subset(coloured).then_some((colour, true)),
            }
        });
        condition.simplified(&condition.manager.cube(known))
    }
}

/// The children of a vertex of the Zielonka tree, if the condition fails when all colours recur: each
/// as a least set of colours that must cease for it to hold.
pub(super) fn zielonka_children(condition: &Bdd) -> impl Iterator<Item = Vec<usize>> + use<> {
    let mut rest = condition.clone();
    std::iter::from_fn(move || {
        // The greatest solution in the order of the variables is in no other solution.
        let path = rest.path(true)?.into_iter();
        let lost = path.filter(|&(_, recurs)| !recurs).map(|(colour, _)| colour).collect_vec();
        rest = &rest - without(&rest.manager, &lost);
        Some(lost)
    })
}

pub(super) fn without(manager: &Manager, colours: &[usize]) -> Bdd {
    manager.cube(colours.iter().map(|&colour| (colour, false)))
}

/// With each solution, also those in which more colours recur, or else fewer.
pub(super) fn closure(condition: &Bdd, more: bool) -> Bdd {
    let manager = &condition.manager;
    condition.fold([false, true].map(|value| manager.constant(value)), |colour, low, high| {
        let either = low | high;
        let [high, low] = if more { [&either, low] } else { [high, &either] };
        manager.literal(colour, true).ite(high, low)
    })
}
