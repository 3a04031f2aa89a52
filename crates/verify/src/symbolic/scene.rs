//! What all parts of one symbolic check share.

use super::layout::{GROUPS, Layout};
use super::sets::{Bit, Set, Sets};
use crate::bdd::{Group, Slot};
use crate::budget::Finished;
use crate::game::{Rule, TraceStep};
use crate::state::State;
use crate::task::{Effort, Task};
use crate::tuning::VerifyTuning;
use sepgrk_oracle::Player;

pub(super) struct Scene<'a> {
    pub sets: Sets,
    pub task: &'a Task<'a>,
    pub layout: Layout,
}

impl Scene<'_> {
    /// Does `work` within the task's budget.
    pub fn run<T>(task: &Task, work: impl FnOnce(&Scene) -> Finished<T>) -> Finished<T> {
        Scene::run_in(Layout::of(task), task, work)
    }

    pub fn run_in<T>(
        layout: Layout,
        task: &Task,
        work: impl FnOnce(&Scene) -> Finished<T>,
    ) -> Finished<T> {
        let sets = Sets::new(layout.order.clone(), layout.constants.clone(), task.job);
        let scene = Scene { sets, task, layout };
        let steps = match task.effort {
            Effort::Thorough => u64::MAX,
            _ => task.budget(scene.tuning().symbolic_steps),
        };
        scene.sets.attempt(steps, || work(&scene))
    }

    pub fn tuning(&self) -> &VerifyTuning {
        &self.task.job.tuning.verify
    }

    pub fn bits(&self, groups: &[Group], slot: Slot) -> impl Iterator<Item = Bit> {
        let variables = self.layout.order.iter().filter(|(group, _)| groups.contains(group));
        variables.map(move |&variable| (variable, slot))
    }

    /// A rule, as a condition on a step. The first step has only a `Next` slot.
    pub fn rule(&self, rule: &Rule, is_first: bool) -> Set {
        let set = self.sets.term(rule.term());
        if is_first { self.sets.shift(&set, Slot::Next) } else { set }
    }

    pub fn rules(&self, owner: Player, is_first: bool) -> Vec<Set> {
        self.task.rules(owner, is_first).iter().map(|rule| self.rule(rule, is_first)).collect()
    }

    /// One position of a set, as a set.
    pub fn pick(&self, set: &Set) -> Finished<Set> {
        let value = self.sets.solution(set)?;
        Ok(self.sets.cube(self.bits(&GROUPS, Slot::Now).map(|bit| (bit, value(bit)))))
    }

    /// The input and output of one position of a set.
    pub fn step(&self, set: &Set) -> Finished<TraceStep> {
        let value = self.sets.solution(set)?;
        let [input, output] = [Group::Input, Group::Output].map(|group| {
            let indices = 0..self.layout.widths[group as usize];
            Some(State::from_iter(indices.map(|index| value(((group, index), Slot::Now)))))
        });
        Ok(TraceStep::new(input, output))
    }
}
