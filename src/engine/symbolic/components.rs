//! Finds the moves that lie on a cycle. A transitive closure would give them too, but its BDD is
//! about the square of a set's, and this needs only sets.
//!
//! Trimming and the search each way from a root are as in Xie and Beerel, *Implicit Enumeration of
//! Strongly Connected Components* (1999); finding all roots at once is our own. `rest` is always a
//! union of components, and no move on a cycle is ever cut.

use crate::bdd::{Bdd, Direction, Ops, Relation, Slot};
use crate::tuning::Fault;

pub(super) struct Components {
    /// The moves that stay in a component.
    pub inner: Relation,
    /// The states that have such a move.
    pub cyclic: Bdd,
    /// Whether these are known to be one component.
    pub is_single: bool,
}

impl Components {
    /// Some of the `hints` may be sets that no move enters, or that none leaves.
    pub fn of(ops: &Ops, moves: &Relation, states: &Bdd, hints: &[Bdd]) -> Self {
        let all = moves.whole(ops);
        let inner = if let Some(paths) = moves.leaps(ops, 0) {
            ops.and(all, &paths.inverse(ops, paths.whole(ops)))
        } else {
            let (constants, one_way) = constant_on_cycles(ops, moves, hints);
            if one_way <= ops.job.tuning.engine.one_way_sets
                && let Some(cyclic) = single_component(ops, moves, states)
            {
                let inner = moves.with(moves.among(ops, &cyclic));
                return Components { inner, cyclic, is_single: true };
            }
            let same = moves.identity(ops, Slot::Next);
            let changes = moves.with(ops.minus(&ops.and(all, &constants), &same));
            ops.or(&ops.and(all, &same), &moves_on_cycles(ops, changes, states.clone()))
        };
        let inner = moves.with(inner);
        Components { cyclic: inner.before(ops, &ops.constant(true)), inner, is_single: false }
    }
}

/// A variable or a hint that moves change in one direction only is constant on every cycle. Gives
/// the condition that all of those stay as they are, and their number.
fn constant_on_cycles(ops: &Ops, moves: &Relation, hints: &[Bdd]) -> (Bdd, usize) {
    let changes = ops.space.changes(moves.whole(ops));
    let variables = moves.variables(ops).into_iter().filter(|&v| changes(v)[0] != changes(v)[1]);
    let variables = Vec::from_iter(variables);
    let sets = hints.iter().filter_map(|set| {
        let after = moves.primed(ops, set);
        let happens = |change: Bdd| ops.overlap(moves.whole(ops), &change);
        let is_one_way = happens(ops.minus(set, &after)) != happens(ops.minus(&after, set));
        is_one_way.then(|| ops.iff(set, &after))
    });
    let sets = Vec::from_iter(sets);
    let count = variables.len() + sets.len();
    (ops.and(&ops.space.identity_of(variables.into_iter(), Slot::Next), &ops.all(sets)), count)
}

/// The cyclic states, if they are one component: a search each way from one of them finds all.
fn single_component(ops: &Ops, moves: &Relation, states: &Bdd) -> Option<Bdd> {
    let rest = moves.beyond_cycles(ops, states.clone(), Direction::Forward);
    let value = rest.least_solution()?;
    let levels = moves.variables(ops).into_iter().map(|v| ops.space.variable(v, Slot::Now));
    let pivot = ops.space.cube(levels.map(|level| (level, value(level))).collect());
    let finds_all = |way| ops.minus(&rest, &moves.reach(ops, pivot.clone(), &rest, way)).is_false();
    let is_one_way = ops.job.tuning.has(Fault::OneSearchMakesAComponent);
    (finds_all(Direction::Forward) && (is_one_way || finds_all(Direction::Backward)))
        .then_some(rest)
}

fn moves_on_cycles(ops: &Ops, mut moves: Relation, mut rest: Bdd) -> Bdd {
    let mut found = ops.constant(false);
    // A chain of components that one direction takes singly, the other takes all at once.
    let mut direction = Direction::Forward;
    loop {
        rest = moves.beyond_cycles(ops, rest, Direction::Backward);
        rest = moves.beyond_cycles(ops, rest, Direction::Forward);
        if rest.is_false() {
            return found;
        }
        moves.confine(ops, &rest);
        if has_only_short_cycles(ops, &moves) {
            return ops.or(&found, moves.whole(ops));
        }
        let roots = separate(ops, &mut moves, &rest, direction);
        direction = direction.opposite();
        let components = moves.reach(ops, roots, &rest, direction);
        found = ops.or(&found, &moves.among(ops, &components));
        rest = ops.minus(&rest, &components);
    }
}

/// Whether it is cheap to show that every move lies on a short cycle.
fn has_only_short_cycles(ops: &Ops, moves: &Relation) -> bool {
    let (tuning, all) = (&ops.job.tuning, moves.whole(ops));
    let proof = ops.attempt(tuning.engine.short_cycle_steps * all.size() as u64, |ops| {
        let mut ways_back = ops.minus(&moves.inverse(ops, all), all);
        let mut paths = all.clone();
        for _ in 2..tuning.engine.short_cycle {
            if !ways_back.is_false() {
                paths = moves.compose(ops, &paths, all);
                ways_back = ops.minus(&ways_back, &paths);
            }
        }
        ways_back.is_false()
    });
    proof == Some(true) || tuning.has(Fault::AllCyclesAreShort)
}

/// Cuts moves that lie on no cycle, until `states` falls into unconnected parts that each have a
/// root from which the whole part can be reached. Gives the roots. A state's root is the least
/// state that reaches it, which is found for all states at once, bit by bit.
fn separate(ops: &Ops, moves: &mut Relation, states: &Bdd, direction: Direction) -> Bdd {
    let mut roots = states.clone();
    for variable in moves.variables(ops) {
        let is_set = ops.space.literal(variable, Slot::Now, true);
        let (low, high) = (ops.minus(&roots, &is_set), ops.and(&roots, &is_set));
        if low.is_false() || high.is_false() {
            continue;
        }
        let claimed = moves.reach(ops, low.clone(), states, direction);
        roots = ops.or(&low, &ops.minus(&high, &claimed));
        let unclaimed = ops.minus(states, &claimed);
        if ops.overlap(&moves.image(ops, &unclaimed, direction), &claimed) {
            let claimed = claimed.simplified(states);
            *moves = moves.such_that(ops, &ops.iff(&claimed, &moves.primed(ops, &claimed)));
        }
    }
    roots
}
