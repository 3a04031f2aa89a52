//! The pairs of states as a Markov decision process, and the mismatches to expect from each.

use super::explore::{PairSet, likely_pairs};
use super::guide::{Guide, cheapest};
use crate::adapter::boards::{Boards, Vertex};
use crate::adapter::composition::{HORIZON, Score};
use crate::error::{Error, Result};
use crate::mealy::Edge;
use itertools::Itertools;

/// For each pair, the mismatches to expect from there on. One more entry stands for all the pairs
/// that are not listed, and expects the worst.
pub(super) type Costs = Vec<f64>;

pub(super) struct Pairs<'a> {
    pub guide: &'a Guide<'a>,
    pairs: PairSet,
    /// For each pair, where its moves end.
    move_ends: Vec<u32>,
    /// For each move of the Target, its chance and where its answers end.
    moves: Vec<(f64, u32)>,
    /// Twice the number of the next pair, plus one for a mismatch.
    answers: Vec<u32>,
    pub is_whole: bool,
}

impl<'a> Pairs<'a> {
    /// All pairs that allowed replies reach, if they have at most so many moves.
    pub fn all(guide: &'a Guide<'a>, most_moves: usize) -> Result<Option<Self>> {
        Pairs::list(guide, PairSet::from_iter([(0, 0)]), Some(most_moves))
    }

    /// Those that good play reaches.
    pub fn likely(guide: &'a Guide<'a>, most_moves: usize) -> Result<Self> {
        let listed = Pairs::list(guide, likely_pairs(guide, most_moves)?, None)?;
        listed.ok_or_else(|| Error::Internal("a fixed set of pairs has grown".into()))
    }

    /// Adds the pairs that answers lead to, if there is `room` for moves.
    fn list(guide: &'a Guide<'a>, pairs: PairSet, room: Option<usize>) -> Result<Option<Self>> {
        let (Boards { target, adaptee, chances, .. }, job) = (guide.boards, guide.job);
        let most_answers = job.tuning.adapter.answers_per_move;
        job.enter("pairs of states");
        let (move_ends, moves, answers) = Default::default();
        let mut all = Pairs { guide, pairs, move_ends, moves, answers, is_whole: room.is_some() };
        let (mut moves, mut answers) = (target.row(0).len(), Vec::new());
        while let Some(&(own, other)) = all.pairs.get_index(all.move_ends.len()) {
            job.check()?;
            job.advance(1);
            let (own, other) = (own as usize, other as usize);
            // Transitions that differ only in their inputs are worth the same.
            let weights = chances.rows[own].iter().map(|chance| chance * chances.going_on[own]);
            let wanted = target.row(own).iter().map(Vertex::of).zip(weights);
            let wanted = wanted
                .sorted_by_key(|&(vertex, _)| vertex)
                .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
            let given = adaptee.row(other).iter().map(Vertex::of).sorted_unstable().dedup();
            let given = given.collect_vec();
            for (wanted, chance) in wanted {
                for endings in given.chunk_by(|a, b| a.state == b.state) {
                    if !guide.allows(wanted.state, endings[0].state) {
                        continue;
                    }
                    let next = (wanted.state as u32, endings[0].state as u32);
                    let number = all.pairs.get_index_of(&next).unwrap_or(all.pairs.len());
                    if room.is_some() && number == all.pairs.len() {
                        all.pairs.insert(next);
                        moves += target.row(wanted.state).len();
                    }
                    let matches =
                        |given: &Vertex| guide.boards.matching.holds(wanted.output, given.output);
                    answers.push(2 * number as u32 + u32::from(!endings.iter().any(matches)));
                }
                if room.is_none() {
                    all.keep_likeliest(&mut answers, most_answers);
                }
                all.answers.append(&mut answers);
                all.moves.push((chance, all.answers.len() as u32));
            }
            all.move_ends.push(all.moves.len() as u32);
            if room.is_some_and(|room| moves > room || all.answers.len() > room * most_answers) {
                return Ok(None);
            }
        }
        Ok(Some(all))
    }

    fn keep_likeliest(&self, answers: &mut Vec<u32>, most: usize) {
        answers.sort_unstable();
        answers.dedup();
        if answers.len() > most {
            let guess = |answer: &u32| match self.pairs.get_index(*answer as usize / 2) {
                Some(&(own, other)) => self.guide.guess(own as usize, other as usize),
                None => HORIZON as f64,
            };
            // Floats that are not negative are ordered as their bits are.
            answers.sort_by_cached_key(|answer| (f64::from(answer % 2) + guess(answer)).to_bits());
            answers.truncate(most);
        }
    }

    pub fn count(&self) -> usize {
        self.pairs.len()
    }

    /// The transitions of an adapter with a state for each pair.
    pub fn transitions(&self) -> usize {
        self.pairs.iter().map(|&(own, _)| self.guide.boards.target.row(own as usize).len()).sum()
    }

    pub fn number(&self, target: usize, adaptee: usize) -> Option<usize> {
        self.pairs.get_index_of(&(target as u32, adaptee as u32))
    }

    /// The costs one step earlier, and the least and the most by which one has grown.
    fn sweep(&self, later: &Costs, discount: f64) -> Result<(Costs, [f64; 2])> {
        self.guide.job.check()?;
        self.guide.job.advance(1);
        let (mut first_move, mut first_answer) = (0, 0);
        let cost = |&end: &u32| {
            let mut expected = 0.0;
            for &(chance, end) in &self.moves[first_move..end as usize] {
                let mut least = f64::INFINITY;
                for &answer in &self.answers[first_answer..end as usize] {
                    let cost = f64::from(answer % 2) + later[answer as usize / 2];
                    least = if cost < least { cost } else { least };
                }
                expected += chance * least;
                first_answer = end as usize;
            }
            first_move = end as usize;
            discount * expected
        };
        let mut costs: Costs = self.move_ends.iter().map(cost).collect();
        costs.push(if self.is_whole { 0.0 } else { discount * (1.0 + later[self.count()]) });
        let used = costs.iter().zip(later).take(self.count() + usize::from(!self.is_whole));
        let growth =
            used.map(|(now, later)| now - later).minmax().into_option().unwrap_or_default();
        Ok((costs, growth.into()))
    }

    fn free(&self) -> Costs {
        vec![0.0; self.count() + 1]
    }

    /// By value iteration. It ends when all costs grow alike, since only differences decide.
    pub fn discounted(&self, discount: f64) -> Result<Costs> {
        let tuning = &self.guide.job.tuning.adapter;
        self.guide.job.enter("expected mismatches");
        let mut costs = self.free();
        for _ in 0..tuning.sweeps.min(tuning.iteration_work / self.answers.len().max(1)) {
            let (earlier, [least, most]) = self.sweep(&costs, discount)?;
            costs = earlier;
            if most - least < 1e-9 {
                break;
            }
        }
        Ok(costs)
    }

    /// For each step within the horizon, the costs of the steps that remain after it.
    pub fn by_step(&self) -> Result<Vec<Costs>> {
        let mut costs = vec![self.free()];
        for left in 1..HORIZON {
            costs.push(self.sweep(&costs[left - 1], 1.0)?.0);
        }
        costs.reverse();
        Ok(costs)
    }

    /// The most that allowed replies can reach, by backward induction.
    pub fn best_agreement(&self) -> Result<f64> {
        self.guide.job.enter("best agreement");
        let mut costs = self.free();
        for left in (0..HORIZON).rev() {
            let (earlier, [least, most]) = self.sweep(&costs, 1.0)?;
            costs = earlier;
            if most - least < 1e-12 {
                costs[0] += least * left as f64;
                break;
            }
        }
        Ok(Score { steps: expected_steps(self.guide.boards), mismatches: costs[0] }.agreement())
    }

    /// The best reply to a move of the Target. Among pairs that are not listed, looks decide.
    pub fn reply(&self, costs: &Costs, wanted: Edge, state: usize) -> Option<Edge> {
        let guide = self.guide;
        cheapest(guide.replies(wanted, state), |given| {
            let later = match self.number(wanted.target, given.target) {
                Some(number) => costs[number],
                None => {
                    costs[self.count()] + guide.guess(wanted.target, given.target) / HORIZON as f64
                }
            };
            guide.cost(wanted.output, given.output) + later
        })
    }
}

/// Within the horizon. It is less than that if the Target's runs can end.
fn expected_steps(Boards { target, chances, .. }: &Boards) -> f64 {
    let mut steps = vec![0.0; target.state_count()];
    for _ in 0..HORIZON {
        let from = |(state, chances): (usize, &Vec<f64>)| {
            let edges = target.row(state).iter().zip(chances);
            edges.map(|(edge, chance)| chance * (1.0 + steps[edge.target])).sum()
        };
        steps = chances.rows.iter().enumerate().map(from).collect();
    }
    steps[0]
}
