//! Proposes assumptions against an environment that wins only by stalling the system forever.

use super::evidence::{Evidence, HARMFUL, Sample, Sampler};
use super::learn::Grammar;
use super::prospect::Prospect;
use crate::error::Result;
use crate::explain::{Attempt, Ending, Pair};
use crate::game::{Assumption, Comparison, Relation, Tense, Values};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::Environment;

const PROPOSALS: usize = 10;

/// A cycle in which the counter-strategy starves a goal.
pub(super) struct Stall {
    first: Pair,
    cycle: Vec<Pair>,
    /// The inputs there that keep the system from getting nearer to that goal, and those that let it.
    pub evidence: Evidence,
}

impl Stall {
    pub fn find(sampler: &mut Sampler, prospect: &Prospect) -> Result<Option<Stall>> {
        let board = sampler.board;
        let attempt = Attempt::new(board, Some(&prospect.secure), None)?;
        let played = attempt.best_play()?;
        let Ending::Cycle(start) = played.ending else { return Ok(None) };
        let mut evidence = Evidence::default();
        let count = HARMFUL.div_ceil(played.pairs.len() - start);
        for (number, pair) in played.pairs.iter().enumerate().skip(start) {
            let step = board.step(played.before(number));
            let Some((_, nearer)) = played
                .aim
                .as_ref()
                .zip(step.last)
                .and_then(|(aim, last)| attempt.nearer(aim, last))
            else {
                continue;
            };
            let helpful = step.inputs_into(nearer);
            if !board.holds(&helpful, pair) {
                evidence.harmful.extend(sampler.draw(&step, &(&step.legal[0] - &helpful), count));
                evidence.harmless.extend(sampler.draw(&step, &helpful, count));
            }
        }
        let (first, cycle) = (played.pairs[0].clone(), played.pairs[start..].to_vec());
        Ok(Some(Stall { first, cycle, evidence: sampler.thinned(evidence) }))
    }

    /// `GF` assumptions that the cycle breaks, the likeliest first. They are as strong as they can be, since
    /// weakening one that works is quicker than strengthening one that does not.
    pub fn assumptions(&self, grammar: &Grammar) -> Vec<Assumption> {
        let (vocabulary, Evidence { harmful, harmless, .. }) = (grammar.vocabulary, &self.evidence);
        let inputs =
            grammar.words.iter().copied().filter(|&word| vocabulary.0[word].player == Environment);
        let is = |word, value| Comparison { word, next: false, relation: Relation::Is(value) };
        let share = |samples: &[Sample], comparison: Comparison| {
            let holds = |sample: &&Sample| comparison.holds(|word, _| sample.next[word]);
            samples.iter().filter(holds).count() as f64 / samples.len().max(1) as f64
        };
        // Each value comes with the condition by which its promise is judged.
        let singles = inputs.clone().flat_map(|word| {
            let (values, seen) = (
                vocabulary.values(word),
                self.cycle.iter().map(move |it| vocabulary.number(word, it.each_ref())),
            );
            let (low, high) = seen.minmax().into_option().unwrap_or_default();
            let beyond =
                |value, relation| (is(word, value), Comparison { word, next: false, relation });
            match values {
                Values::Range { .. } => vec![
                    beyond(values.count() - 1, Relation::AtLeast(high + 1)),
                    beyond(0, Relation::AtMost(low.saturating_sub(1))),
                ],
                _ => (0..values.count()).map(|value| (is(word, value), is(word, value))).collect(),
            }
        });
        let singles = singles
            .map(|(strong, weak)| (share(harmless, weak) - share(harmful, weak), vec![strong]));
        let (likely, unlikely): (Vec<_>, Vec<_>) =
            singles.sorted_by(|a, b| b.0.total_cmp(&a.0)).partition(|it| it.0 > 0.25);

        let common = inputs.clone().filter_map(|word| {
            Some(is(word, harmless.iter().map(|it| it.next[word]).all_equal_value().ok()?))
        });
        let helpful = harmless
            .iter()
            .take(2)
            .map(|sample| inputs.clone().map(|word| is(word, sample.next[word])).collect_vec());
        let home = inputs
            .clone()
            .map(|word| is(word, vocabulary.number(word, self.first.each_ref())))
            .collect_vec();
        let [likely, unlikely] =
            [likely, unlikely].map(|singles| singles.into_iter().map(|(_, single)| single));
        let all = chain![likely, [common.collect_vec()], helpful, [home], unlikely].unique();
        let assumptions = all.map(|conclusion| Assumption {
            tense: Tense::Recurring,
            premise: Vec::new(),
            conclusion,
        });
        let is_met = |it: &Assumption| {
            self.cycle
                .iter()
                .any(|pair| it.holds(|word, _| vocabulary.number(word, pair.each_ref())))
        };
        assumptions.filter(|it| !is_met(it)).take(PROPOSALS).collect()
    }
}
