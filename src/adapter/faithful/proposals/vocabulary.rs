//! Guesses which labels of the Adaptee are other spellings of which labels of the Target.
//!
//! One row alone seldom gains, so they are guessed together, by a beam search that gives one input
//! after another a counterpart. Only labels that have no partner yet are paired, and each once: a
//! row that turns one known message into another would gain, but it would drop the message.

use super::candidates::unmatched_outputs;
use super::change::{Change, Changes};
use crate::adapter::faithful::setting::Setting;
use crate::adapter::report::likeness;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::Edge;
use itertools::{Itertools, chain};
use rayon::prelude::*;

/// The pairs of states on which a guess is tried.
const PAIRS: usize = 64;
const WIDEST_BEAM: usize = 400;
/// A guess of counterparts must get at least so many steps right for each that it gets wrong.
const LEAST_FIT: u64 = 2;
/// The guesses that are passed on, to be rated by solving.
const KEPT: usize = 6;

#[derive(Clone, Default)]
struct Guess {
    /// An input to add at the start, such as a greeting.
    opener: Option<usize>,
    /// For the first of the inputs that lack a counterpart, the one that they get, if any.
    counterparts: Vec<Option<usize>>,
    /// The outputs that it takes to be the same.
    same: Vec<[usize; 2]>,
    /// The weights of the steps that go wrong and that go right, with early steps the heaviest.
    wrong: u64,
    right: u64,
    likeness: f64,
}

struct Guesser<'a> {
    setting: &'a Setting,
    /// The Target's inputs that lack a counterpart, in ascending order.
    lacking: Vec<usize>,
    unmatched: [Vec<bool>; 2],
}

pub(super) fn guesses(setting: &Setting, job: &Job) -> Result<Vec<Changes>> {
    let lacking = setting.counterparts.iter().positions(Option::is_none).collect_vec();
    let mut is_spare = vec![true; setting.adaptee.inputs.len()];
    chain(setting.counterparts.iter().flatten(), &setting.may_add)
        .for_each(|&it| is_spare[it] = false);
    let spare = is_spare.iter().positions(|&is_spare| is_spare).collect_vec();
    let guesser = Guesser { setting, lacking, unmatched: unmatched_outputs(setting) };
    let tries = (guesser.lacking.len() + 1) * (spare.len() + 1);
    let steps = PAIRS * setting.target.inputs.len().max(1);
    let width = (job.tuning.adapter.vocabulary_work / tries / steps).min(WIDEST_BEAM);

    let leaves_start = |&input: &usize| setting.replies(0, input).iter().any(|it| it.target != 0);
    let openers = chain(&setting.may_add, &spare).copied().filter(leaves_start);
    let openers = chain([None], openers.filter(|_| setting.burst > 1).map(Some)).take(width);
    let mut beam =
        guesser.best(openers.map(|opener| Guess { opener, ..Guess::default() }).collect(), width);
    for &input in &guesser.lacking {
        job.check()?;
        let longer = |guess: &Guess| {
            let is_free =
                |&it: &Option<usize>| it != guess.opener && !guess.counterparts.contains(&it);
            let free = chain(spare.iter().copied().map(Some).filter(is_free), [None]);
            let with = |counterpart: Option<usize>| {
                let mut guess = guess.clone();
                let [own, other] = [&setting.target.inputs, &setting.adaptee.inputs];
                guess.likeness += counterpart.map_or(0.0, |it| likeness(&own[input], &other[it]));
                guess.counterparts.push(counterpart);
                guess
            };
            free.map(with).collect_vec()
        };
        beam = guesser.best(beam.par_iter().flat_map_iter(longer).collect(), width);
    }
    // A poor fit is no evidence of what a message means, and one that fits less is no rival.
    let is_likely = |guess: &&Guess| {
        let has_sends = guess.counterparts.iter().any(Option::is_some);
        !has_sends || (guess.wrong == beam[0].wrong && guess.wrong * LEAST_FIT <= guess.right)
    };
    let all = beam.iter().filter(is_likely).map(|guess| guesser.changes(guess));
    Ok(all
        .filter(|changes| !changes.iter().all(Change::is_permission))
        .unique()
        .take(KEPT)
        .collect())
}

impl Guesser<'_> {
    fn best(&self, mut guesses: Vec<Guess>, width: usize) -> Vec<Guess> {
        guesses.par_iter_mut().for_each(|guess| self.try_out(guess));
        guesses.sort_by(|a, b| {
            (a.wrong, b.right).cmp(&(b.wrong, a.right)).then(b.likeness.total_cmp(&a.likeness))
        });
        guesses.truncate(width);
        guesses
    }

    /// Follows right answers from the start. The opener is added whenever the Adaptee is there.
    fn try_out(&self, guess: &mut Guess) {
        let setting = self.setting;
        let opening =
            guess.opener.and_then(|it| setting.replies(0, it).iter().find(|e| e.target != 0));
        let opened = |state| opening.filter(|_| state == 0).map_or(state, |reply| reply.target);
        let mut pairs = vec![((0, opened(0)), 1u64 << 32)];
        (guess.wrong, guess.right, guess.same) = (0, 0, Vec::new());
        let mut done = 0;
        while let Some(&((own, other), weight)) = pairs.get(done) {
            for (wanted, _) in setting.requests(own) {
                let counterpart = match self.lacking.binary_search(&wanted[0].input) {
                    Ok(place) if place >= guess.counterparts.len() => continue,
                    Ok(place) => guess.counterparts[place],
                    Err(_) => setting.counterparts[wanted[0].input],
                };
                let replies = counterpart.map_or(&[][..], |input| setting.replies(other, input));
                let mut matched = 0;
                for reply in replies {
                    let Some(answer) = self.answer(wanted, reply.output, &mut guess.same) else {
                        continue;
                    };
                    matched += 1;
                    let next = (answer.target, opened(reply.target));
                    if pairs.len() < PAIRS && pairs.iter().all(|&(pair, _)| pair != next) {
                        pairs.push((next, (weight / 2).max(1)));
                    }
                }
                let right = weight * matched / replies.len().max(wanted.len()) as u64;
                (guess.right, guess.wrong) = (guess.right + right, guess.wrong + weight - right);
            }
            done += 1;
        }
    }

    /// The transition that a reply stands for. Two unmatched outputs are paired where they first meet.
    fn answer<'e>(
        &self,
        wanted: &'e [Edge],
        reply: usize,
        same: &mut Vec<[usize; 2]>,
    ) -> Option<&'e Edge> {
        let is_known = |edge: &&Edge| {
            self.setting.matching.holds(edge.output, reply) || same.contains(&[edge.output, reply])
        };
        if let Some(known) = wanted.iter().find(is_known) {
            return Some(known);
        }
        let is_free = |side: usize, output: usize| {
            self.unmatched[side][output] && same.iter().all(|row| row[side] != output)
        };
        let new = wanted.iter().find(|edge| is_free(0, edge.output) && is_free(1, reply))?;
        same.push([new.output, reply]);
        Some(new)
    }

    fn changes(&self, guess: &Guess) -> Changes {
        let rows = self.lacking.iter().zip(&guess.counterparts);
        let send =
            rows.filter_map(|(&input, counterpart)| Some(Change::Send([input, (*counterpart)?])));
        let opener = guess.opener.filter(|input| !self.setting.may_add.contains(input));
        chain!(send, guess.same.iter().copied().map(Change::Same), opener.map(Change::Add))
            .collect()
    }
}
