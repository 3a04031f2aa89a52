//! The search for sets of assumptions. It follows its best proposals until a set works, and then tries the
//! paths that depart least from them.

use super::confirm::is_repaired;
use super::evidence::{Sample, Sampler};
use super::fairness::Stall;
use super::learn::{CAUTIONS, Grammar};
use super::prospect::{Fairness, Prospect, contradiction};
use super::rank::{Ranked, best};
use super::trials::{Set, Trials};
use super::{Repair, Repairs};
use crate::error::Result;
use crate::explain::Board;
use crate::game::{Assumption, Tense, Vocabulary};
use itertools::{Itertools, chain};
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_language::Text;
use sepgrk_oracle::Player::Environment;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// How many departures it is worth that an assumption can leave the environment without a move.
const STRANDING_COST: usize = 4;
/// The search ends once it has checked so many repairs.
const MOST_CHECKS: usize = 12;
/// It ends soon after a repair of at most so many comparisons.
const SHORT: usize = 6;

/// What a set of assumptions comes to.
enum Outcome {
    /// It leaves no play that keeps all statements, or takes too long to judge.
    Useless,
    Works,
    /// For each of the cautions, what to add next, the best first.
    Lacks([Vec<Assumption>; 3]),
}

/// A set, and the place among its proposals of the one to add.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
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
    /// The sets that have been weakened or checked.
    seen: FxHashSet<Set>,
    checks: usize,
    first_steps: u64,
    legal: Vec<Sample>,
    found: Vec<Ranked>,
}

pub(super) fn search(
    board: &Board,
    text: &Text,
    progress: &mut dyn FnMut(&Repairs),
) -> Result<Repairs> {
    let (vocabulary, tuning) = (&Vocabulary::of(&board.game), &board.job.tuning.diagnosis);
    let hope = |fairness| {
        board.attempt(tuning.repair_steps, || {
            Ok(Prospect::of(board, fairness)?.map(|it| (fairness, it)))
        })
    };
    let Some(mut hoped) = hope(Fairness::All)? else { return Ok(Repairs::default()) };
    if hoped.is_none() {
        let Some(common) = hope(Fairness::Common)? else { return Ok(Repairs::default()) };
        hoped = common;
    }
    let Some((fairness, prospect)) = hoped else {
        let contradiction =
            board.attempt(tuning.repair_steps, || contradiction(board))?.unwrap_or_default();
        return Ok(Repairs { is_hopeless: true, contradiction, ..Repairs::default() });
    };
    let first_steps = board.symbolic.manager.steps();
    let legal = board.attempt(tuning.repair_steps / 3, || {
        Ok(Sampler::new(board, vocabulary).walks(&prospect).legal)
    })?;
    let (outcomes, leads, seen, found) = Default::default();
    let trials = Trials::new(board, grammar(board, vocabulary, text), fairness);
    let mut search = Search {
        trials,
        text,
        outcomes,
        leads,
        pushed: 0,
        seen,
        checks: 0,
        first_steps,
        legal: legal.unwrap_or_default(),
        found,
    };
    search.outcome(&Set::new())?;
    for caution in 0..CAUTIONS.len() {
        search.push(Lead {
            departures: 0,
            order: Default::default(),
            set: Set::new(),
            caution,
            proposal: 0,
            is_stranding: false,
        });
    }
    let mut repairs = Repairs::default();
    while let Some(Reverse(lead)) =
        search.leads.pop().filter(|_| !search.trials.is_spent() && search.checks < MOST_CHECKS)
    {
        let known = search.found.len();
        search.follow(lead)?;
        if search.found.len() > known {
            repairs.found = best(&search.found);
        }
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
            Outcome::Works => self.finish(&set, lead.departures)?,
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

    /// Weakens a set that works, and keeps it if its text passes the check.
    fn finish(&mut self, set: &Set, departures: usize) -> Result<()> {
        let short = self.trials.shortened(set)?;
        if !self.seen.insert(short.clone()) {
            return Ok(());
        }
        let mut weak = self.trials.weakened(short.clone())?;
        if weak != short && !self.seen.insert(weak.clone()) {
            return Ok(());
        }
        let mut is_defeatable = self.trials.is_defeatable(&weak)?;
        if is_defeatable && let Some(softer) = self.trials.softened(&weak)? {
            (weak, is_defeatable) = (softer, false);
        }
        if is_defeatable && self.found.iter().any(|it| !it.repair.is_defeatable) {
            return Ok(());
        }
        if !self.keep(&weak, is_defeatable, departures)? && weak != short {
            let is_defeatable = self.trials.is_defeatable(&short)?;
            self.keep(&short, is_defeatable, departures)?;
        }
        Ok(())
    }

    fn keep(&mut self, set: &Set, is_defeatable: bool, departures: usize) -> Result<bool> {
        let (board, grammar) = (self.trials.board, &self.trials.grammar);
        let amendment = self.text.amended(&board.game, grammar.vocabulary, &merged(set))?;
        let repair = Repair {
            statements: amendment.statements,
            place: self.text.language.place_of_assumptions(),
            text: amendment.text.source.text().to_owned(),
            is_defeatable,
        };
        let doubt = if set.iter().any(|it| !it.premise.is_empty()) { departures } else { 0 };
        self.found.push(Ranked::new(repair.clone(), set, board, grammar, &self.legal).after(doubt));
        // One that would not be shown is not worth its check.
        let is_shown = best(&self.found).contains(&repair);
        self.checks += usize::from(is_shown);
        // Its steps are taken elsewhere, and are about twice those of a first look at the game.
        self.trials.end.0 =
            self.trials.end.0.saturating_sub(if is_shown { 2 * self.first_steps } else { 0 });
        let is_kept = is_shown && is_repaired(&amendment.text, &board.job)?;
        log::info!(
            "{:?} {}",
            repair.statements,
            if is_kept {
                "is a repair"
            } else if is_shown {
                "fails the check"
            } else {
                "is outdone"
            }
        );
        if !is_kept {
            self.found.pop();
            return Ok(!is_shown);
        }
        if !is_defeatable && set.iter().flat_map(Assumption::comparisons).count() <= SHORT {
            let (tuning, (steps, count)) = (&board.job.tuning.diagnosis, self.trials.end);
            self.trials.end = (
                steps.min(self.trials.steps() + tuning.further_repair_steps),
                count.min(self.trials.count + tuning.repair_trials[1]),
            );
        }
        Ok(true)
    }
}

fn examine(board: &Board, grammar: &Grammar, fairness: Fairness) -> Result<Outcome> {
    let Some(prospect) = Prospect::of(board, fairness)? else { return Ok(Outcome::Useless) };
    let sampler = &mut Sampler::new(board, grammar.vocabulary);
    if !prospect.is_secure(board) {
        let moves = grammar.forbidding(&sampler.walks(&prospect));
        let wanted = if prospect.secure.meets(&board.first_pairs()) {
            &prospect.secure
        } else {
            &prospect.hopeful
        };
        let mut starts = grammar.forbidding(&sampler.starts(&prospect, wanted)).into_iter();
        return Ok(Outcome::Lacks(moves.map(|moves| {
            moves.into_iter().interleave(starts.next().unwrap_or_default()).collect()
        })));
    } else if board.is_realizable()? {
        return Ok(if board.can_cooperate()? { Outcome::Works } else { Outcome::Useless });
    }
    let Some(mut stall) = Stall::find(sampler, &prospect)? else { return Ok(Outcome::Useless) };
    let recurring = stall.assumptions(grammar);
    stall.evidence.harmless.extend(sampler.walks(&prospect).harmless);
    let mut proposals = grammar.forbidding(&sampler.thinned(stall.evidence));
    // A search that minds no harm goes straight for a safety assumption.
    for (proposals, caution) in proposals.iter_mut().zip(CAUTIONS) {
        let (fair, safe) = (recurring.iter().cloned(), std::mem::take(proposals));
        *proposals = match caution {
            1.0.. => fair.chain(safe).collect(),
            0.5.. => fair.interleave(safe).collect(),
            _ => safe.into_iter().interleave(fair).collect(),
        };
    }
    Ok(Outcome::Lacks(proposals))
}

/// Safety assumptions with the same premise as one statement.
fn merged(set: &Set) -> Set {
    let join = |a: Assumption, b: Assumption| match a.tense != Tense::Recurring
        && (a.tense, &a.premise) == (b.tense, &b.premise)
    {
        true => Ok(Assumption { conclusion: [a.conclusion, b.conclusion].concat(), ..a }),
        false => Err((a, b)),
    };
    set.iter().cloned().sorted().coalesce(join).collect()
}
