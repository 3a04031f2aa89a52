//! The states that an adapter reaches for as long as its answers are right.

use super::dialogue::{self, Dialogue, Dialogues};
use crate::adapter::faithful::program::{Program, Request, State};
use crate::adapter::faithful::setting::Setting;
use crate::error::Result;
use crate::job::Job;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// An adapter's state holds those of both machines, and each dialogue confirms them. So the states
/// of the composition are the adapter's own. They are in breadth-first order, as far as they fit.
pub(in crate::adapter::faithful) struct Composition<'a> {
    pub(super) setting: &'a Setting,
    pub(super) program: &'a Program,
    pub(super) states: IndexSet<State, FxBuildHasher>,
    /// For each state, the chance of each right step, and where it leads.
    pub(super) rows: Vec<Vec<(f64, u32)>>,
    /// For each state, the one before it and the input between them.
    parents: Vec<(u32, u32)>,
    /// The first state and input with a mismatch.
    first_mismatch: Option<(usize, usize)>,
}

impl<'a> Composition<'a> {
    pub fn of(
        setting: &'a Setting,
        program: &'a Program,
        most_requests: usize,
        job: &Job,
    ) -> Result<Self> {
        let states = IndexSet::from_iter([program.start()]);
        let (rows, parents, first_mismatch) = (Vec::new(), vec![(0, 0)], None);
        let mut all = Composition { setting, program, states, rows, parents, first_mismatch };
        let requests_in = |state: State| setting.requests(state.target as usize).count();
        let mut requests = requests_in(program.start());
        // A composition that is not whole only serves to find a mismatch.
        while let Some(&state) = all.states.get_index(all.rows.len())
            && (requests <= most_requests || all.rows.is_empty())
        {
            job.check()?;
            job.advance(1);
            let (number, mut row) = (all.rows.len(), Vec::new());
            for (wanted, chance) in setting.requests(state.target as usize) {
                let input = wanted[0].input;
                for dialogue in all.dialogues(state, input)? {
                    if dialogue.answer.is_none() {
                        all.first_mismatch.get_or_insert((number, input));
                        continue;
                    }
                    let (next, is_new) = all.states.insert_full(dialogue.next);
                    row.push((chance * dialogue.chance, next as u32));
                    if is_new {
                        requests += requests_in(dialogue.next);
                        all.parents.push((number as u32, input as u32));
                    }
                }
            }
            all.rows.push(row);
        }
        Ok(all)
    }

    pub(super) fn dialogues(&self, state: State, input: usize) -> Result<Dialogues> {
        dialogue::all(self.setting, self.program, Request::new(self.setting, state, input))
    }

    pub fn is_whole(&self) -> bool {
        self.rows.len() == self.states.len()
    }

    /// Whether the adapter is shown to be right in every step of every session.
    pub fn is_exact(&self) -> bool {
        self.is_whole() && self.first_mismatch.is_none()
    }

    /// A shortest run that ends in a mismatch, as the Target's state and input in each step, and
    /// what came of them. It is empty if the listed part has none.
    pub fn shortest_wrong_run(&self) -> Result<Vec<([usize; 2], Dialogue)>> {
        let (mut run, mut step, mut after) = (Vec::new(), self.first_mismatch, None);
        while let Some((number, input)) = step {
            let state = self.states[number];
            let fits = |dialogue: &Dialogue| dialogue.answer.map(|_| dialogue.next) == after;
            let dialogue = self.dialogues(state, input)?.into_iter().find(fits);
            run.extend(dialogue.map(|dialogue| ([state.target as usize, input], dialogue)));
            let (parent, input) = self.parents[number];
            (step, after) =
                ((number > 0).then_some((parent as usize, input as usize)), Some(state));
        }
        run.reverse();
        Ok(run)
    }
}
