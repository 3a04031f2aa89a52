//! Finds short conjunctions that hold of many harmful samples and few harmless ones, by beam search.
//! A safety assumption then forbids one of them.

use super::evidence::{Evidence, HARMFUL, HARMLESS, Sample};
use crate::game::{Assumption, Comparison, Relation, Role, Tense, Values, Vocabulary};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::Environment;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// How much it counts against a conjunction that it forbids harmless inputs. A search that minds that needs
/// more and longer statements, and one that does not ends with stronger ones. So each is tried.
pub(super) const CAUTIONS: [f64; 3] = [0.5, 1.0, 0.15];
const BEAM: usize = 24;
const MOST_COMPARISONS: usize = 4;
const PROPOSALS: usize = 10;
const ODDNESS_COST: f64 = 0.3;
/// Each comparison must cut the harm for each gain to this share.
const TELLING: f64 = 0.7;
/// It is no chance that a comparison holds of so many samples.
const CONVINCING: f64 = 8.0;
/// The most values of one integer that are tried as constants.
const CONSTANTS: usize = 10;
/// Up to so many values, an input may be compared with another variable, whatever the order of their bits.
const COMPARABLE_VALUES: usize = 64;

/// How an integer may be compared with its last value.
const MOVES: [(Ordering, i8); 6] =
    [(Greater, 0), (Less, 0), (Equal, 1), (Equal, -1), (Greater, 1), (Less, -1)];

const WORDS: usize = (HARMFUL + HARMLESS) / 128;

/// A conjunction, with a bit for each sample of which it holds. The first word has the harmful ones.
#[derive(Clone)]
struct Cube {
    comparisons: Vec<Comparison>,
    hits: [u128; WORDS],
    /// How far it is from what a person would write.
    oddness: f64,
}

/// What an assumption may say in some language and game.
pub(super) struct Grammar<'a> {
    pub vocabulary: &'a Vocabulary,
    /// The words that it may read.
    pub words: Vec<usize>,
    /// Those that it may compare with each other.
    pub comparable: Vec<usize>,
}

impl Grammar<'_> {
    /// For each of the cautions, the best assumptions first.
    pub fn forbidding(&self, evidence: &Evidence) -> [Vec<Assumption>; 3] {
        let Some(first) = evidence.harmful.first() else { return Default::default() };
        let is_start = first.now.is_empty();
        let literals = self.literals(evidence, is_start);
        CAUTIONS.map(|caution| {
            let cubes = best_cubes(&literals, evidence, caution);
            cubes.iter().flat_map(|cube| self.assumptions(&cube.comparisons, is_start)).collect()
        })
    }

    /// One on the next input alone is plainest as an invariant, but the first input may rule that out.
    fn assumptions(&self, cube: &[Comparison], is_start: bool) -> Vec<Assumption> {
        let tenses: &[Tense] = match cube.iter().all(|it| it.next && it.words().count() == 1) {
            _ if is_start => &[Tense::Initially],
            true => &[Tense::Always, Tense::Step],
            false => &[Tense::Step],
        };
        let assumption = |&tense: &Tense| {
            let mut premise = cube
                .iter()
                .map(|&it| Comparison { next: it.next && tense == Tense::Step, ..it })
                .collect_vec();
            let conclusion =
                premise.pop().map(|last| self.vocabulary.opposite(last)).into_iter().collect();
            Assumption { tense, premise, conclusion }
        };
        tenses.iter().map(assumption).collect()
    }

    fn literals(&self, evidence: &Evidence, is_start: bool) -> Vec<Cube> {
        let words = &self.vocabulary.0;
        let readable = self.words.iter().cartesian_product([true, false]).filter(
            |&(&word, next)| match next {
                true => words[word].player == Environment,
                false => !is_start,
            },
        );
        let comparisons = readable.flat_map(|(&word, next)| {
            let mut relations =
                relations(&words[word].signal.values, evidence, |sample| sample.number(word, next));
            if next && !is_start && self.comparable.contains(&word) {
                let values = &words[word].signal.values;
                if matches!(values, Values::Range { .. }) && values.count() > 2 {
                    let moves = MOVES.into_iter().cartesian_product([true, false]);
                    relations.extend(
                        moves.map(|((order, by), holds)| Relation::Moves(order, by, holds)),
                    );
                }
                let is_alike = |other: usize| {
                    words[other].signal.values == *values
                        && (3..=COMPARABLE_VALUES).contains(&values.count())
                };
                let others =
                    self.comparable.iter().filter(|&&other| other == word || is_alike(other));
                relations.extend(
                    others.flat_map(|&other| [Relation::Differs(other), Relation::Equals(other)]),
                );
            }
            relations
                .into_iter()
                .map(move |relation| self.vocabulary.plainest(Comparison { word, next, relation }))
        });
        let cube = |comparison: Comparison| {
            let hits =
                hits(evidence, |sample| comparison.holds(|word, next| sample.number(word, next)));
            Cube { comparisons: vec![comparison], hits, oddness: self.oddness(comparison) }
        };
        comparisons.unique().map(cube).filter(|cube| cube.hits[0] != 0).collect()
    }

    /// An assumption should speak of what the environment can see.
    pub fn oddness(&self, comparison: Comparison) -> f64 {
        let words = comparison.words().map(|word| &self.vocabulary.0[word].signal);
        let unseen = words.filter(|signal| signal.role != Role::Port).count() as f64;
        let is_integer = matches!(self.vocabulary.values(comparison.word), Values::Range { .. });
        let count = self.vocabulary.values(comparison.word).count();
        let strained = match comparison.relation {
            Relation::Equals(other) | Relation::Differs(other) if other != comparison.word => 0.5,
            Relation::Equals(_) => 0.5,
            Relation::Moves(..) => 1.0,
            Relation::Differs(_) if !is_integer => 0.25,
            Relation::Is(_) | Relation::IsNot(_) if count > CONSTANTS => 0.75,
            Relation::IsNot(_) if is_integer => 0.25,
            _ => 0.0,
        };
        1.0 + 0.75 * unseen + strained
    }
}

/// The relations to constants that the samples suggest.
fn relations(
    values: &Values,
    evidence: &Evidence,
    number: impl Fn(&Sample) -> usize,
) -> Vec<Relation> {
    let last = values.count() - 1;
    let seen = |samples: &[Sample]| {
        let all = samples
            .iter()
            .map(&number)
            .filter(|&value| value <= last)
            .sorted()
            .dedup()
            .collect_vec();
        let spread = (0..CONSTANTS).filter_map(|place| {
            all.get(place * all.len().saturating_sub(1) / (CONSTANTS - 1)).copied()
        });
        if all.len() <= CONSTANTS || !matches!(values, Values::Range { .. }) {
            all
        } else {
            spread.collect()
        }
    };
    let mut relations = seen(&evidence.harmless).into_iter().map(Relation::IsNot).collect_vec();
    for value in seen(&evidence.harmful) {
        relations.push(Relation::Is(value));
        if matches!(values, Values::Range { .. }) {
            relations.extend((value < last).then_some(Relation::AtMost(value)));
            relations.extend((value > 0).then_some(Relation::AtLeast(value)));
        }
    }
    relations
}

/// Each reads a next input, and no two compare the same things.
fn best_cubes(literals: &[Cube], evidence: &Evidence, caution: f64) -> Vec<Cube> {
    // How many harmful samples it holds of, and what share of the harmless ones. No share counts as nothing.
    let measures = |hits: &[u128; WORDS]| {
        (count(&hits[..1]), count(&hits[1..]) / evidence.harmless.len().max(1) as f64 + 0.01)
    };
    let best_first = |cubes: Vec<Cube>, count: usize| {
        let score = |cube: &Cube| {
            let (gain, harm) = measures(&cube.hits);
            gain.ln() - caution * harm.ln() - ODDNESS_COST * cube.oddness
        };
        let sorted = cubes
            .into_iter()
            .map(|cube| (score(&cube), cube))
            .sorted_by(|a, b| b.0.total_cmp(&a.0));
        let subjects = |cube: &Cube| {
            cube.comparisons
                .iter()
                .map(|it| {
                    (it.next, it.words().collect_vec(), matches!(it.relation, Relation::Moves(..)))
                })
                .collect_vec()
        };
        sorted.map(|(_, cube)| cube).unique_by(subjects).take(count).collect_vec()
    };
    let hits_of = FxHashMap::from_iter(literals.iter().map(|it| (it.comparisons[0], it.hits)));
    let everything = hits(evidence, |_| true);
    // A comparison that tells nothing apart would only hand the system a way to switch an input off.
    let is_telling = |cube: &Cube, comparison: &Comparison| {
        let others = cube.comparisons.iter().filter(|&other| other != comparison);
        let without = others.map(|other| hits_of[other]).fold(everything, both);
        let [(gain, harm), (more_gain, more_harm)] = [&cube.hits, &without].map(measures);
        // By chance alone it would keep so many of the harmless samples.
        let [kept, expected] = [count(&cube.hits[1..]), count(&without[1..]) * gain / more_gain];
        let is_only_input =
            comparison.next && cube.comparisons.iter().filter(|it| it.next).count() == 1;
        harm / gain <= TELLING * more_harm / more_gain && expected - kept >= 1.5 * expected.sqrt()
            || is_only_input
                && cube.comparisons.len() > 1
                && gain == more_gain
                && gain >= CONVINCING
    };
    let mut beam =
        best_first(literals.iter().filter(|it| it.comparisons[0].next).cloned().collect(), BEAM);
    let mut found = beam.clone();
    for _ in 1..MOST_COMPARISONS {
        let longer = beam.iter().cartesian_product(literals).filter_map(|(cube, literal)| {
            let hits = both(cube.hits, literal.hits);
            let is_new = cube.comparisons.iter().all(|&it| {
                !fixes(it, literal.comparisons[0]) && !fixes(literal.comparisons[0], it)
            });
            (is_new && hits[0] != 0 && hits[1..] != cube.hits[1..]).then(|| Cube {
                comparisons: cube
                    .comparisons
                    .iter()
                    .chain(&literal.comparisons)
                    .copied()
                    .sorted()
                    .collect(),
                hits,
                oddness: cube.oddness + literal.oddness,
            })
        });
        beam = best_first(
            longer.filter(|cube| cube.comparisons.iter().all(|it| is_telling(cube, it))).collect(),
            BEAM,
        );
        found.extend(beam.iter().cloned());
    }
    // If nothing tells them apart, anything is worth a try.
    let (telling, others): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|cube| cube.comparisons.iter().all(|it| is_telling(cube, it)));
    best_first(if telling.is_empty() { others } else { telling }, PROPOSALS)
}

/// Whether one comparison gives the value of something that the other reads, which a constant says more plainly.
fn fixes(one: Comparison, other: Comparison) -> bool {
    let is_read = (one.word, one.next) == (other.word, other.next)
        || !one.next && other.words().nth(1) == Some(one.word);
    matches!(one.relation, Relation::Is(_)) && is_read
}

fn hits(evidence: &Evidence, holds: impl Fn(&Sample) -> bool) -> [u128; WORDS] {
    let mut hits = [0; WORDS];
    for (sample, place) in
        evidence.harmful.iter().zip(0..).chain(evidence.harmless.iter().zip(HARMFUL..))
    {
        hits[place / 128] |= u128::from(holds(sample)) << (place % 128);
    }
    hits
}

fn count(hits: &[u128]) -> f64 {
    hits.iter().map(|word| word.count_ones()).sum::<u32>().into()
}

fn both(a: [u128; WORDS], b: [u128; WORDS]) -> [u128; WORDS] {
    std::array::from_fn(|word| a[word] & b[word])
}
