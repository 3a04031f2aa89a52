//! The search for sets of assumptions. It follows its best proposals until a set works, and then tries the
//! paths that depart least from them.

use super::Repairs;
use super::evidence::Sampler;
use super::examine::{Outcome, examine};
use super::harvest::Harvest;
use super::learn::{CAUTIONS, Grammar};
use super::prospect::{Fairness, Prospect, contradiction};
use super::trials::{Set, Trials};
use crate::error::Result;
use crate::explain::Board;
use crate::game::{Tense, Vocabulary};
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_language::Text;
use sepgrk_oracle::Player::Environment;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// How many departures it is worth that an assumption can leave the environment without a move.
const STRANDING_COST: usize = 4;
/// A set, and the place among its proposals of the one to add.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Lead {
    departures: usize,
    /// Deeper leads go first, and then older ones.
    order: (Reverse<usize>, usize),
    set: Set,
    caution: usize,
    proposal: usize,
    /// Whether it has been put off already.
    is_stranding: bool,
}

struct Search<'a> {
    trials: Trials<'a>,
    text: &'a Text,
    outcomes: FxHashMap<Set, Rc<Outcome>>,
    leads: BinaryHeap<Reverse<Lead>>,
    pushed: usize,
    harvest: Harvest<'a>,
}

pub(super) fn search(
    board: &Board,
    text: &Text,
    progress: &mut dyn FnMut(&Repairs),
) -> Result<Repairs> {
    let (vocabulary, tuning) = (&Vocabulary::of(&board.game), &board.job.tuning.diagnosis);
    let left = || tuning.repair_steps.saturating_sub(board.symbolic.manager.steps());
    let hope = || match Prospect::of(board, Fairness::All)? {
        Some(prospect) => Ok(Some((Fairness::All, prospect))),
        None => Ok(Prospect::of(board, Fairness::Common)?.map(|it| (Fairness::Common, it))),
    };
    let Some(hoped) = board.attempt(left() / 2, hope)? else { return Ok(Repairs::default()) };
    let Some((fairness, prospect)) = hoped else {
        let contradiction = board.attempt(left(), || contradiction(board))?.unwrap_or_default();
        return Ok(Repairs { is_hopeless: true, contradiction, ..Repairs::default() });
    };
    let first_steps = board.symbolic.manager.steps();
    let legal =
        board.attempt(left() / 3, || Ok(Sampler::new(board, vocabulary).walks(&prospect).legal))?;
    let harvest = Harvest::new(text, legal.unwrap_or_default(), first_steps);
    let trials = Trials::new(board, grammar(board, vocabulary, text), fairness);
    let (outcomes, leads) = Default::default();
    let mut search = Search { trials, text, outcomes, leads, pushed: 0, harvest };
    for caution in 0..CAUTIONS.len() {
        search.push(Lead { caution, ..Lead::default() });
    }
    let mut repairs = Repairs::default();
    while !search.trials.is_spent()
        && !search.harvest.is_spent()
        && let Some(Reverse(lead)) = search.leads.pop()
    {
        search.follow(lead)?;
        repairs.found.clone_from(&search.harvest.best);
        repairs.tried = search.trials.count;
        progress(&repairs);
    }
    log::info!(
        "the search for repairs made {} trials in {} steps",
        repairs.tried,
        search.trials.steps()
    );
    Ok(repairs)
}

fn grammar<'a>(board: &Board, vocabulary: &'a Vocabulary, text: &Text) -> Grammar<'a> {
    // A Moore spec's text pairs each output with another input than its game does.
    let is_readable =
        |&word: &usize| vocabulary.0[word].player == Environment || !board.game.is_moore();
    let words = (0..vocabulary.0.len())
        .filter(is_readable)
        .filter(|&word| vocabulary.values(word).count() > 1)
        .collect_vec();
    let comparable = words
        .iter()
        .copied()
        .filter(|&word| text.language.compares_variables(vocabulary.values(word)))
        .collect();
    Grammar { vocabulary, words, comparable }
}

impl Search<'_> {
    fn push(&mut self, lead: Lead) {
        self.pushed += 1;
        self.leads.push(Reverse(Lead { order: (Reverse(lead.set.len()), self.pushed), ..lead }));
    }

    fn follow(&mut self, lead: Lead) -> Result<()> {
        let Outcome::Lacks(proposals) = &*self.outcome(&lead.set)? else { return Ok(()) };
        let Some(added) = proposals[lead.caution].get(lead.proposal) else { return Ok(()) };
        let set = chain(&lead.set, [added]).cloned().sorted().dedup().collect_vec();
        let sibling = |cost| Lead {
            departures: lead.departures + cost,
            proposal: lead.proposal + 1,
            ..lead.clone()
        };
        if !lead.is_stranding && added.tense != Tense::Recurring && self.strands(&lead.set, &set)? {
            self.push(sibling(0));
            self.push(Lead {
                departures: lead.departures + STRANDING_COST,
                is_stranding: true,
                ..lead
            });
            return Ok(());
        }
        let outcome = if set.len() > lead.set.len() {
            self.outcome(&set)?
        } else {
            Rc::new(Outcome::Useless)
        };
        if !lead.is_stranding {
            self.push(sibling(usize::from(!matches!(*outcome, Outcome::Useless))));
        }
        match *outcome {
            Outcome::Works => self.harvest.add(&mut self.trials, &set, lead.departures)?,
            Outcome::Lacks(_)
                if set.len() < self.trials.board.job.tuning.diagnosis.repair_statements =>
            {
                self.push(Lead { set, proposal: 0, is_stranding: false, ..lead });
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether the larger set can leave the environment without a move where the smaller one does not.
    fn strands(&mut self, smaller: &Set, larger: &Set) -> Result<bool> {
        let (board, vocabulary) = (self.trials.board, self.trials.grammar.vocabulary);
        let strands = board.attempt(board.job.tuning.diagnosis.repair_steps / 8, || {
            let [before, after] = [smaller, larger].map(|set| board.assuming(vocabulary, set));
            let [could, can] = [&before, &after].map(|it| it.symbolic.allows(board.constant(true)));
            let (stranded, first) = (could - can, after.first_pairs());
            Ok(after.rings(&stranded, &board.open).any(|ring| ring.meets(&first)))
        });
        Ok(strands? != Some(false))
    }

    fn outcome(&mut self, set: &Set) -> Result<Rc<Outcome>> {
        if let Some(known) = self.outcomes.get(set) {
            return Ok(known.clone());
        }
        let fairness = self.trials.fairness;
        let outcome = self.trials.run(set, |board, grammar| examine(board, grammar, fairness))?;
        let outcome = Rc::new(outcome.unwrap_or(Outcome::Useless));
        if log::log_enabled!(log::Level::Debug) {
            let statements = self
                .text
                .amended(&self.trials.board.game, self.trials.grammar.vocabulary, set)?
                .statements;
            let verdict = match *outcome {
                Outcome::Useless => "is useless",
                Outcome::Works => "works",
                Outcome::Lacks(_) => "is not enough",
            };
            log::debug!("{statements:?} {verdict}, after {} steps", self.trials.steps());
        }
        self.trials.works.insert(set.clone(), matches!(*outcome, Outcome::Works));
        self.outcomes.insert(set.clone(), outcome.clone());
        Ok(outcome)
    }
}
