//! One side's moves, and the states that it can reach and keep going from.

use super::rules::{SideRules, legal_moves, without_free};
use crate::bdd::{Bdd, Direction, Group, Ops, Relation, Variable};
use crate::enumeration::Size;
use crate::game::SideSpec;
use num_bigint::BigUint;

pub(crate) struct Arena {
    pub group: Group,
    pub initial: Bdd,
    /// The moves within the arena.
    pub moves: Relation,
    pub states: Bdd,
    pub(super) core: Option<Core>,
}

/// An arena without its free variables. A move says nothing about their next values, so where a
/// side can go, and come back from, depends only on the others.
pub(super) struct Core {
    /// Sorted.
    pub free: Vec<Variable>,
    pub moves: Relation,
    pub states: Bdd,
    /// From a whole state to the rest of the next.
    pub steps: Relation,
    /// The whole states of the arena that some move enters.
    pub entered: Bdd,
}

impl Arena {
    pub(super) fn of(ops: &Ops, side: &SideSpec, rules: &SideRules, group: Group) -> Self {
        let (groups, initial) = (&[group], ops.rules(&side.initial));
        let start = ops.and(&initial, &rules.invariant);
        let (steps, enterable) = (&rules.steps, &rules.enterable);
        log::debug!(
            "{group:?}: {} free variables; {} nodes for states and {} for steps, after {} BDD steps",
            rules.free.len(),
            enterable.size(),
            steps.size(),
            ops.spent()
        );
        if rules.free.len() < ops.job.tuning.engine.free_variables {
            let mut moves =
                Relation::new(ops.and(steps, &ops.space.primed(enterable, groups)), groups);
            let states = confine_to_arena(ops, &mut moves, start);
            return Arena { group, initial, moves, states, core: None };
        }

        let moves = without_free(ops, &rules.free, enterable, steps);
        let mut moves = Relation::without(&rules.free, moves, groups);
        let steps = Relation::new(steps.clone(), groups);
        let states =
            confine_to_arena(ops, &mut moves, steps.image(ops, &start, Direction::Forward));
        let goes_on = steps.before(ops, &states);
        let entered = ops.and(enterable, &ops.and(&states, &goes_on));
        let core = Core { free: rules.free.clone(), moves, states, steps, entered };
        let states = ops.or(&core.entered, &ops.and(&start, &goes_on));
        let steps = rules.steps.clone();
        let moves = Relation::between(states.clone(), steps, core.entered.clone(), groups);
        Arena { group, initial, moves, states, core: Some(core) }
    }

    pub fn count(&self, ops: &Ops) -> BigUint {
        self.states.count(ops.space.width(self.group))
    }

    /// Numbers too large to multiply are cut off, and the moves are counted only if the states can
    /// be listed.
    pub fn size(&self, ops: &Ops) -> Size {
        let narrow = |count: BigUint| i32::try_from(count).unwrap_or(i32::MAX) as u64;
        let states = narrow(self.count(ops));
        let least = Size { states, edges: states };
        if crate::enumeration::fits([least; 2], &ops.job).is_err() {
            return least;
        }
        Size { states, edges: narrow(self.moves.whole(ops).count(2 * ops.space.width(self.group))) }
    }
}

/// Keeps the moves among the states that `start` leads to and that have an endless path, and gives
/// those states.
fn confine_to_arena(ops: &Ops, moves: &mut Relation, start: Bdd) -> Bdd {
    let reached = moves.reach(ops, start, &ops.constant(true), Direction::Forward);
    let states = moves.beyond_cycles(ops, reached, Direction::Backward);
    moves.confine(ops, &states);
    states
}

/// A side with its dead ends, for when its arena is empty and every step counts.
pub(super) struct Lifetimes {
    pub moves: Relation,
    /// Entry `n` holds the reachable states that have a path of `n` moves. None is empty.
    pub surviving: Vec<Bdd>,
}

impl Lifetimes {
    pub fn of(ops: &Ops, side: &SideSpec, arena: &Arena) -> Self {
        let moves = legal_moves(ops, side, arena.group);
        let mut alive =
            moves.reach(ops, arena.initial.clone(), &ops.constant(true), Direction::Forward);
        let mut surviving = Vec::new();
        while !alive.is_false() {
            let longer = ops.and(&alive, &moves.before(ops, &alive));
            surviving.push(std::mem::replace(&mut alive, longer));
        }
        Lifetimes { moves, surviving }
    }
}
