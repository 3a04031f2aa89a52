//! Picks the repairs to show, and puts the weakest first.

use super::Repair;
use super::evidence::Sample;
use super::learn::Grammar;
use crate::bdd::managed::Bdd;
use crate::explain::Board;
use crate::game::{Assumption, Comparison, Relation, Tense};
use itertools::Itertools;
use rustc_hash::FxHashSet;

pub(super) const MOST_REPAIRS: usize = 5;

/// What one more comparison costs, as a share of all legal inputs forbidden.
const COMPARISON_COST: f64 = 0.04;
/// The same for a statement that forbids anything at all, and for a `GF` of something that is never true.
const SAFETY_COST: f64 = 0.06;
const RARITY_COST: f64 = 0.02;
/// The same for a `GF` that meets a guarantee all by itself, and so makes that pointless.
const IDLING_COST: f64 = 0.15;
const DEPARTURE_COST: f64 = 0.05;
/// No one would pick a repair with so many more comparisons than the shortest.
const EXCESS_LENGTH: f64 = 6.0;

pub(super) struct Ranked {
    pub repair: Repair,
    /// What it asks of the first input, and of each step.
    safety: [Bdd; 2],
    /// What must recur, and what does so since it always holds.
    recurring: [Vec<Bdd>; 2],
    /// The words that it reads, each with whether a `GF` does so.
    subjects: FxHashSet<(usize, bool)>,
    length: f64,
    cost: f64,
}

impl Ranked {
    /// `legal` is a sample of the inputs that the spec itself allows.
    pub fn new(
        repair: Repair,
        set: &[Assumption],
        board: &Board,
        grammar: &Grammar,
        legal: &[Sample],
    ) -> Self {
        let all = |comparisons: &[Comparison]| board.conjunction(grammar.vocabulary, comparisons);
        let of = |tense: Tense| set.iter().filter(move |it| it.tense == tense);
        let sets =
            |tense| of(tense).map(|it| !all(&it.premise) | all(&it.conclusion)).collect_vec();
        let [initially, always, step] = [Tense::Initially, Tense::Always, Tense::Step]
            .map(|tense| board.symbolic.manager.all(sets(tense)));

        let is_allowed = |sample: &&Sample| {
            of(Tense::Always).all(|it| it.holds(|word, _| sample.next[word]))
                && of(Tense::Step).all(|it| it.holds(|word, next| sample.number(word, next)))
        };
        let forbidden =
            1.0 - (legal.iter().filter(is_allowed).count() + 1) as f64 / (legal.len() + 1) as f64;
        let share = |comparison: &Comparison| {
            let count = grammar.vocabulary.values(comparison.word).count();
            let values = match comparison.relation {
                Relation::Is(_) | Relation::Equals(_) => 1,
                Relation::IsNot(_) | Relation::Differs(_) => count - 1,
                Relation::Moves(..) => count / 2,
                Relation::AtMost(value) => value + 1,
                Relation::AtLeast(value) => count - value,
            };
            values as f64 / count as f64
        };
        let strength = |it: &Assumption| match it.tense {
            Tense::Recurring => {
                RARITY_COST * (1.0 - it.conclusion.iter().map(share).product::<f64>())
            }
            Tense::Initially => SAFETY_COST / 2.0,
            Tense::Always | Tense::Step => SAFETY_COST,
        };
        let length: f64 =
            set.iter().flat_map(Assumption::comparisons).map(|it| grammar.oddness(it)).sum();
        let goals = board.goals().collect_vec();
        let idling = sets(Tense::Recurring)
            .iter()
            .filter(|it| goals.iter().any(|goal| it.is_subset(goal)))
            .count();
        let cost = forbidden
            + IDLING_COST * idling as f64
            + set.iter().map(strength).sum::<f64>()
            + COMPARISON_COST * length;
        let safety = [initially & &always, step & board.symbolic.next(&always)];
        let subjects = set
            .iter()
            .flat_map(|it| {
                it.comparisons()
                    .flat_map(Comparison::words)
                    .map(|word| (word, it.tense == Tense::Recurring))
            })
            .collect();
        Ranked {
            repair,
            subjects,
            safety,
            recurring: [sets(Tense::Recurring), vec![always]],
            length,
            cost,
        }
    }

    /// The less the evidence pointed to its premises, the likelier it works by a trick.
    pub fn after(self, departures: usize) -> Self {
        Ranked { cost: self.cost + DEPARTURE_COST * departures as f64, ..self }
    }

    /// Whether this is no shorter, and either asks no less, or says something else about the same variables.
    fn is_outdone_by(&self, other: &Ranked) -> bool {
        let is_variant = other.subjects.is_subset(&self.subjects) && !other.implies(self);
        self.implies(other) && other.implies(self)
            || other.length <= self.length && (self.implies(other) || is_variant)
    }

    /// Whether it plainly asks all that the other does.
    fn implies(&self, other: &Ranked) -> bool {
        let is_met =
            |wanted: &Bdd| self.recurring.iter().flatten().any(|own| own.is_subset(wanted));
        self.safety.iter().zip(&other.safety).all(|(own, other)| own.is_subset(other))
            && other.recurring[0].iter().all(is_met)
    }
}

/// None comes before one that it implies, and none is shown that another outdoes.
pub(super) fn best(found: &[Ranked]) -> Vec<Repair> {
    let has_sound = found.iter().any(|it| !it.repair.is_defeatable);
    let sound = found.iter().filter(|it| !(has_sound && it.repair.is_defeatable));
    let mut kept = Vec::<&Ranked>::new();
    for ranked in sound.sorted_by(|a, b| a.cost.total_cmp(&b.cost)) {
        if !kept.iter().any(|other| ranked.is_outdone_by(other)) {
            kept.retain(|other| !other.is_outdone_by(ranked));
            kept.push(ranked);
        }
    }
    let shortest = kept.iter().map(|it| it.length).fold(f64::INFINITY, f64::min);
    kept.retain(|it| it.length <= shortest + EXCESS_LENGTH);
    kept.truncate(MOST_REPAIRS);
    let next = || {
        let is_weakest = |&place: &usize| {
            (0..kept.len()).all(|other| other == place || !kept[place].implies(kept[other]))
        };
        let place = (0..kept.len()).find_or_first(is_weakest)?;
        Some(kept.remove(place).repair.clone())
    };
    std::iter::from_fn(next).collect()
}
