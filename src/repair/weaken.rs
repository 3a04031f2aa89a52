//! Makes assumptions that work as weak as they can be while they stay short.

use super::trials::{Set, Trials};
use crate::error::Result;
use crate::explain::{bisect, minimal_core};
use crate::game::{Assumption, Comparison, Relation, Role, Tense, Values, Word};
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};

/// The most values of an enumeration, or conditions on outputs, that are tried in one place.
const TRIES: usize = 12;

impl Trials<'_> {
    /// Drops the statements that are not needed.
    pub fn shortened(&mut self, set: &[Assumption]) -> Result<Set> {
        let part = |kept: &[usize]| kept.iter().map(|&place| set[place].clone()).collect_vec();
        Ok(part(&minimal_core(set.len(), |kept| Ok(!kept.is_empty() && self.works(&part(kept))?))?))
    }

    pub fn weakened(&mut self, mut set: Set) -> Result<Set> {
        for place in 0..set.len() {
            self.make_plain(&mut set, place)?;
            self.thaw(&mut set, place)?;
            let whole = set[place].conclusion.clone();
            let part = |kept: &[usize]| kept.iter().map(|&place| whole[place]).collect_vec();
            let kept = minimal_core(whole.len(), |kept| {
                set[place].conclusion = part(kept);
                Ok(!kept.is_empty() && self.works(&set)?)
            })?;
            set[place].conclusion = part(&kept);
            for part in 0..set[place].comparisons().count() {
                self.widen(&mut set, place, part)?;
            }
        }
        Ok(set.into_iter().sorted().collect())
    }

    /// A rule on nothing but the next input reads better as an invariant.
    fn make_plain(&mut self, set: &mut Set, place: usize) -> Result<()> {
        if set[place].tense == Tense::Step
            && set[place].comparisons().all(|it| it.next && it.words().count() == 1)
        {
            let mut plain = set.clone();
            let Assumption { tense, premise, conclusion } = &mut plain[place];
            *tense = Tense::Always;
            premise.iter_mut().chain(conclusion).for_each(|it| it.next = false);
            if self.works(&plain)? {
                *set = plain;
            }
        }
        Ok(())
    }

    /// Lets one comparison of a conclusion hold of more values, or one of a premise of fewer.
    fn widen(&mut self, set: &mut Set, place: usize, part: usize) -> Result<()> {
        let (vocabulary, premises) = (self.grammar.vocabulary, set[place].premise.len());
        let as_conclusion =
            |it| if part < premises { vocabulary.opposite(it) } else { vocabulary.plainest(it) };
        let old = as_conclusion(set[place].comparisons().nth(part).expect("the part exists"));
        let (values, mut failure) = (vocabulary.values(old.word), Ok(()));
        let last = values.count() - 1;
        // It keeps the last relation that works.
        let mut take = |relation| {
            let mut wider = set.clone();
            let Assumption { premise, conclusion, .. } = &mut wider[place];
            *premise.iter_mut().chain(conclusion).nth(part).expect("the part exists") =
                as_conclusion(Comparison { relation, ..old });
            let works = self.works(&wider).unwrap_or_else(|error| {
                failure = Err(error);
                false
            });
            if works {
                *set = wider;
            }
            works
        };
        match (old.relation, values) {
            (Relation::Is(value), Values::Names(_)) if last > 1 => {
                _ = (0..=last)
                    .filter(|&other| other != value)
                    .take(TRIES)
                    .any(|other| take(Relation::IsNot(other)));
            }
            (Relation::AtLeast(value), _) => _ = bisect(value, 0, |it| take(Relation::AtLeast(it))),
            (Relation::AtMost(value), _) => {
                _ = bisect(value, last, |it| take(Relation::AtMost(it)))
            }
            (Relation::Is(value), Values::Range { .. }) if last > 1 => {
                if value == last || value > 0 && take(Relation::AtLeast(value)) {
                    bisect(value, 0, |it| take(Relation::AtLeast(it)));
                } else if value == 0 || take(Relation::AtMost(value)) {
                    bisect(value, last, |it| take(Relation::AtMost(it)));
                }
            }
            _ => {}
        }
        failure
    }

    /// An input that never changes is no environment. It may be enough that it rests under some command.
    fn thaw(&mut self, set: &mut Set, place: usize) -> Result<()> {
        let is_frozen = |it: &Comparison| it.relation == Relation::Equals(it.word);
        if !set[place].premise.is_empty() || !set[place].conclusion.iter().all(is_frozen) {
            return Ok(());
        }
        for premise in self.commands(&[Relation::Is]) {
            let mut thawed = set.clone();
            thawed[place].premise.push(premise);
            if self.works(&thawed)? {
                *set = thawed;
                break;
            }
        }
        Ok(())
    }

    /// The same with a `GF` assumption excused while the system stands in its way, if then the system
    /// can no longer defeat it.
    pub fn softened(&mut self, set: &[Assumption]) -> Result<Option<Set>> {
        let places = set.iter().positions(|it| it.tense == Tense::Recurring).collect_vec();
        for (premise, place) in
            self.commands(&[Relation::IsNot, Relation::Is]).into_iter().cartesian_product(places)
        {
            let mut softer = set.to_vec();
            softer[place].premise.push(premise);
            if self.works(&softer)? && !self.is_defeatable(&softer)? {
                return Ok(Some(softer));
            }
        }
        Ok(None)
    }

    /// Conditions on the outputs that the spec's own assumptions read, and that so drive its plant.
    fn commands(&self, relations: &[fn(usize) -> Relation]) -> Vec<Comparison> {
        let (game, vocabulary) = (&self.board.game, self.grammar.vocabulary);
        let assumed = self.fairness.atoms(game).into_iter().map(|atom| &game.condition.atoms[atom]);
        let rules = game.side(Environment).safety.iter().chain(assumed);
        let read = rules.flat_map(|rule| rule.term().literals()).filter(|l| l.player == System);
        let read = read.map(|literal| literal.index as usize).unique().collect_vec();
        let words = self.grammar.words.iter().copied().filter(|&word| {
            let Word { player, signal } = &vocabulary.0[word];
            *player == System
                && signal.role == Role::Port
                && signal.bits.iter().any(|bit| read.contains(bit))
        });
        let each = words.flat_map(|word| {
            let values = 0..vocabulary.values(word).count().min(TRIES);
            values.cartesian_product(relations).map(move |(value, relation)| Comparison {
                word,
                next: false,
                relation: relation(value),
            })
        });
        each.map(|it| vocabulary.plainest(it)).unique().take(TRIES).collect()
    }
}
