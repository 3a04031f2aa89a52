//! Who wins from each pair of components.
//!
//! The recurrence is our own, and rests on the delay property of Amram et al., *Adapting Behaviors
//! via Reactive Synthesis*. Each component comes after those that it leads to, so a row reads only
//! rows that are final.

use super::Condensation;
use super::rows::{Row, Rows};
use crate::error::Result;
use crate::job::Job;
use crate::options::Engine;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::{Graph, Implication};
use std::ops::Range;

pub(crate) struct Table {
    rows: Rows,
    /// For each input component, its row.
    row_of: Vec<usize>,
    /// For each cyclic input component, the implications whose assumptions all occur in it.
    assumed: Vec<Vec<u32>>,
    /// For each implication, the row of cyclic output components that have all its guarantees.
    guaranteed: Vec<usize>,
}

impl Table {
    pub(super) fn fill(
        [input, output]: &[Condensation; 2],
        implications: &[Implication],
        job: &Job,
    ) -> Result<Table> {
        let mut rows = Rows::default();
        let mut assumed = vec![Vec::new(); input.count()];
        let (inputs_with, outputs_with) = (GoalIndex::of(input), GoalIndex::of(output));
        let mut guaranteed = Vec::new();
        for (number, implication) in (0..).zip(implications) {
            inputs_with.all(&implication.assumptions).for_each(|c| assumed[c].push(number));
            let row = Row::of(output.count(), outputs_with.all(&implication.guarantees));
            guaranteed.push(rows.insert_full(row).0);
        }
        let mut filler = Filler {
            rows,
            output,
            backwards: output.graph.reversed(),
            closures: FxHashMap::default(),
            steps_back: FxHashMap::default(),
        };
        let cyclic = Row::of(output.count(), output.cyclic.iter_ones());
        let mut row_of: Vec<usize> = Vec::with_capacity(input.count());
        let mut known = FxHashMap::default();
        let nothing = filler.rows.insert_full(Row::empty(output.count())).0;
        for (c, active) in assumed.iter().enumerate() {
            if (c + 1).is_multiple_of(job.tuning.engine.rows_per_report) {
                job.advance(job.tuning.engine.rows_per_report);
                job.check()?;
            }
            if filler.rows.len() as u64 * output.count() as u64 > job.tuning.engine.max_table_bits {
                return Err(Engine::Factored.too_large("both sides have too many components"));
            }
            // The row is a function of these, and they often repeat.
            let later = input.graph.successors(c).map(|next| row_of[next]);
            let demands = active.iter().map(|&implication| guaranteed[implication as usize]);
            let key =
                (input.cyclic[c], later.chain(demands).sorted_unstable().dedup().collect_vec());
            row_of.push(match input.is_in_arena(c) {
                false => nothing,
                true => *known.entry(key).or_insert_with_key(|(is_cyclic, rows)| match is_cyclic {
                    true => filler.row_of_cyclic(rows, &cyclic),
                    false => filler.row_of_transient(rows),
                }),
            });
        }
        Ok(Table { rows: filler.rows, row_of, assumed, guaranteed })
    }

    pub fn wins(&self, input: usize, output: usize) -> bool {
        self.rows[self.row_of[input]].contains(output)
    }

    /// Whether a play that stays in two cyclic components can satisfy every implication.
    pub fn accepts(&self, input: usize, output: usize) -> bool {
        let mut demands =
            self.assumed[input].iter().map(|&number| self.guaranteed[number as usize]);
        demands.all(|row| self.rows[row].contains(output))
    }

    pub fn winning_outputs(&self, input: usize) -> impl Iterator<Item = usize> + '_ {
        self.rows[self.row_of[input]].members()
    }

    pub(super) fn winning_pairs(&self, [input, output]: &[Condensation; 2]) -> u64 {
        let mut inputs = vec![0; self.rows.len()];
        self.row_of
            .iter()
            .zip(&input.members)
            .for_each(|(&row, states)| inputs[row] += states.len() as u64);
        let outputs =
            |row: &Row| row.members().map(|d| output.members[d].len() as u64).sum::<u64>();
        let used = inputs.into_iter().zip(&self.rows).filter(|&(inputs, _)| inputs > 0);
        used.map(|(inputs, row)| inputs * outputs(row)).sum()
    }
}

struct Filler<'a> {
    rows: Rows,
    output: &'a Condensation,
    backwards: Graph,
    closures: FxHashMap<usize, usize>,
    steps_back: FxHashMap<usize, usize>,
}

impl Filler<'_> {
    /// The system wins where it can reach a cyclic component that lies in all these rows: one that
    /// meets the demands here, and still wins if the environment moves on.
    fn row_of_cyclic(&mut self, rows: &[usize], cyclic: &Row) -> usize {
        let mut homes = cyclic.clone();
        rows.iter().for_each(|&row| homes.intersect(&self.rows[row]));
        let homes = self.rows.insert_full(homes).0;
        *self.closures.entry(homes).or_insert_with(|| {
            let mut closure = self.rows[homes].clone();
            let mut pending = closure.members().collect_vec();
            while let Some(d) = pending.pop() {
                pending
                    .extend(self.backwards.successors(d).filter(|&before| closure.insert(before)));
            }
            self.rows.insert_full(closure).0
        })
    }

    /// The environment must move on, and the system must have an answer to each move.
    fn row_of_transient(&mut self, later: &[usize]) -> usize {
        let answers = later.iter().map(|&row| self.step_back(row)).collect_vec();
        let mut row = self.rows[answers[0]].clone();
        answers[1..].iter().for_each(|&answer| row.intersect(&self.rows[answer]));
        self.rows.insert_full(row).0
    }

    /// The components from which the system can be in the row after its next move.
    fn step_back(&mut self, row: usize) -> usize {
        *self.steps_back.entry(row).or_insert_with(|| {
            let staying = self.rows[row].members().filter(|&d| self.output.cyclic[d]);
            let moving = self.rows[row].members().flat_map(|d| self.backwards.successors(d));
            let before = Row::of(self.output.count(), staying.chain(moving));
            self.rows.insert_full(before).0
        })
    }
}

/// For each goal, the cyclic components in which it occurs.
struct GoalIndex<'a> {
    side: &'a Condensation,
    cyclic: Vec<u32>,
    with_goal: FxHashMap<usize, Vec<u32>>,
}

impl<'a> GoalIndex<'a> {
    fn of(side: &'a Condensation) -> Self {
        let cyclic = side.cyclic.iter_ones().map(|c| c as u32).collect_vec();
        let mut with_goal = FxHashMap::<usize, Vec<u32>>::default();
        for &c in &cyclic {
            side.goals[c as usize]
                .iter()
                .for_each(|&goal| with_goal.entry(goal as usize).or_default().push(c));
        }
        GoalIndex { side, cyclic, with_goal }
    }

    fn all(&self, goals: &Range<usize>) -> impl Iterator<Item = usize> {
        let candidates =
            if goals.is_empty() { Some(&self.cyclic) } else { self.with_goal.get(&goals.start) };
        let candidates = candidates.into_iter().flatten().map(|&c| c as usize);
        candidates.filter(|&c| self.side.has_goals(c, goals.clone()))
    }
}
