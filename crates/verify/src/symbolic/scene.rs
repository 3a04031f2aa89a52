//! What all parts of one symbolic check share.

use super::algebra::{Algebra, Bit};
use super::layout::{GROUPS, Layout};
use crate::bdd::{Group, Slot};
use crate::game::{Rule, TraceStep};
use crate::state::State;
use crate::task::Task;
use crate::tuning::VerifyTuning;
use sepgrk_oracle::Player;

pub(super) struct Scene<'a, A> {
    pub algebra: &'a A,
    pub task: &'a Task<'a>,
    pub layout: &'a Layout,
}

impl<A: Algebra> Scene<'_, A> {
    pub fn tuning(&self) -> &VerifyTuning {
        &self.task.job.tuning.verify
    }

    /// As [`Algebra::attempt`].
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Scene<A>) -> T) -> Option<T> {
        self.algebra.attempt(steps, |algebra| work(&Scene { algebra, ..*self }))
    }

    pub fn bits(&self, groups: &[Group], slot: Slot) -> impl Iterator<Item = Bit> {
        let variables = self.layout.order.iter().filter(|(group, _)| groups.contains(group));
        variables.map(move |&variable| (variable, slot))
    }

    /// A rule, as a condition on a step. The first step has only a `Next` slot.
    pub fn rule(&self, rule: &Rule, is_first: bool) -> A::Set {
        let set = self.algebra.term(rule.term());
        if is_first { self.algebra.shift(&set, Slot::Next) } else { set }
    }

    pub fn rules(&self, owner: Player, is_first: bool) -> Vec<A::Set> {
        self.task.rules(owner, is_first).iter().map(|rule| self.rule(rule, is_first)).collect()
    }

    /// One position of a set, as a set.
    pub fn pick(&self, set: &A::Set) -> A::Set {
        let value = self.algebra.solution(set);
        let point = self.algebra.cube(self.bits(&GROUPS, Slot::Now).map(|bit| (bit, value(bit))));
        self.algebra.and(&point, set)
    }

    /// The input and output of one position of a set.
    pub fn step(&self, set: &A::Set) -> TraceStep {
        let value = self.algebra.solution(set);
        let [input, output] = [Group::Input, Group::Output].map(|group| {
            let indices = 0..self.layout.widths[group as usize];
            Some(State::from_iter(indices.map(|index| value(((group, index), Slot::Now)))))
        });
        TraceStep::new(input, output)
    }
}
