//! Improves one side's order by building its rules in BDDs that can reorder themselves.

use crate::game::{Literal, Rule, SideSpec};
use crate::job::Job;
use crate::managed::Manager;
use itertools::Itertools;

/// Takes and gives the side's variables from the top. It ends with the best order so far when its
/// budget is spent.
pub fn sifted(side: &SideSpec, order: &[usize], job: &Job) -> Vec<usize> {
    let manager = Manager::new(order.iter().map(|&index| [2 * index, 2 * index + 1]), job);
    let places = order.iter().copied().zip(0..).sorted_unstable().collect_vec();
    let span = |rule: &&Rule| {
        rule.term().literals().map(|l| places[l.index as usize].1).minmax().into_option()
    };
    let reads_both = |rule: &&Rule| !rule.term().literals().map(|l| l.next).all_equal();
    let (links, invariants): (Vec<_>, Vec<_>) = side
        .safety
        .iter()
        .sorted_by_cached_key::<Option<(usize, _)>, _>(span)
        .partition(reads_both);
    let conjunction = |rules: Vec<&Rule>, has_next: bool| {
        let variable = |literal: Literal| {
            manager
                .literal(2 * literal.index as usize + usize::from(literal.next && has_next), true)
        };
        manager.all(rules.iter().map(|rule| manager.term(rule.term(), &variable)))
    };
    manager.attempt(job.tuning.order.sift_steps, || {
        let sets = [conjunction(invariants, false), conjunction(links, true)];
        let size = || sets.iter().map(|set| set.size()).sum::<usize>() as f64;
        loop {
            let before = size();
            manager.reorder();
            if manager.has_failed() || size() >= before * job.tuning.managed.good_sift {
                break;
            }
        }
    });
    manager.order().into_iter().step_by(2).map(|variable| variable / 2).collect()
}
