//! A side's safety rules, sorted by whether they read the current state, the next, or both.

use crate::bdd::{Bdd, Group, Ops, Relation, Slot, Variable};
use crate::game::{Rule, SideSpec};
use std::cell::LazyCell;

/// What is needed to find the moves that enter no dead end at once.
pub(super) struct SideRules {
    /// The states that satisfy the rules on the current state.
    pub invariant: Bdd,
    /// Those of them that the rules on the next state allow.
    pub enterable: Bdd,
    /// The rules that link two states. They are right on moves from the invariant to an enterable
    /// state: those of a robot with a variable for each cell are small only there.
    pub steps: Bdd,
    /// The variables whose next values the steps do not read. Sorted.
    pub free: Vec<Variable>,
}

impl SideRules {
    pub fn of(ops: &Ops, side: &SideSpec, group: Group) -> Self {
        let [current, next, links] = by_time(side);
        let mut is_free = vec![true; side.variables.len()];
        for literal in links.iter().flat_map(|rule| rule.term().literals()) {
            is_free[literal.index as usize] &= !literal.next;
        }
        let free = Vec::from_iter((0..is_free.len()).filter(|&v| is_free[v]).map(|v| (group, v)));
        let invariant = ops.rules(current);
        let enterable = ops.and(&invariant, &entry(ops, next, group));
        let care = LazyCell::new(|| {
            let targets = without_free(ops, &free, &enterable, &ops.constant(true));
            ops.and(&invariant, &ops.space.primed(&targets, &[group]))
        });
        let steps = ops.rules_where(links, || &care);
        SideRules { invariant, enterable, steps, free }
    }
}

/// All legal moves, also those into dead ends.
pub(super) fn legal_moves(ops: &Ops, side: &SideSpec, group: Group) -> Relation {
    let [current, next, links] = by_time(side);
    Relation::between(ops.rules(current), ops.rules(links), entry(ops, next, group), &[group])
}

/// The conjunction, with the current values of the free variables quantified.
pub(super) fn without_free(ops: &Ops, free: &[Variable], left: &Bdd, right: &Bdd) -> Bdd {
    ops.product(left, right, ops.space.levels_among(free.iter().copied(), Slot::Now))
}

/// The rules on the current state, on the next, and on both.
fn by_time(side: &SideSpec) -> [Vec<&Rule>; 3] {
    let mut sorted: [Vec<_>; 3] = Default::default();
    for rule in &side.safety {
        let [now, next] = [false, true].map(|next| rule.term().literals().any(|l| l.next == next));
        sorted[usize::from(next) + usize::from(now && next)].push(rule);
    }
    sorted
}

/// The states that some rules on the next state allow.
fn entry(ops: &Ops, rules: Vec<&Rule>, group: Group) -> Bdd {
    ops.space.rename(ops.rules(rules), &[group], Slot::Next, Slot::Now)
}
