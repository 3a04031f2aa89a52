//! The moves of a side that stay in their component, and the goals that occur in each component.

use super::Arena;
use super::components::Components;
use super::rules::without_free;
use crate::bdd::{Bdd, Direction, Ops, Relation};
use crate::game::Game;
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::Player;

pub(crate) struct Cycles {
    /// The states that lie on a cycle.
    pub cyclic: Bdd,
    /// The moves that stay in a component.
    pub inner: Relation,
    pub goals: Vec<Bdd>,
    /// For each goal, whether it occurs in the component of a cyclic state. On other states this
    /// means nothing.
    pub occurs: Vec<Bdd>,
}

impl Cycles {
    pub fn of(ops: &Ops, game: &Game, player: Player, arena: &Arena) -> Self {
        let tuning = &ops.job.tuning.engine;
        let batch = if game.width(player) < tuning.narrow_side { tuning.batch } else { 1 };
        let mut distinct = IndexSet::<_, FxBuildHasher>::default();
        let numbers =
            Vec::from_iter(game.goals(player).iter().map(|g| distinct.insert_full(&g.nodes).0));
        let goals = Vec::from_iter(distinct).into_par_iter().with_min_len(batch);
        let goals: Vec<Bdd> = goals.map(|nodes| ops.term(crate::game::Term(nodes))).collect();

        let (components, cyclic, inner) = match &arena.core {
            None => {
                let some = &goals[..goals.len().min(tuning.one_way_goals * game.width(player))];
                let components = Components::of(ops, &arena.moves, &arena.states, some);
                let cyclic = components.cyclic.clone();
                (components, cyclic, None)
            }
            Some(core) => {
                let components = Components::of(ops, &core.moves, &core.states, &[]);
                let stays = components.inner.whole(ops).simplified(core.moves.whole(ops));
                let steps = core.steps.such_that(ops, &stays);
                let cyclic = ops.and(&core.entered, &steps.before(ops, &core.states));
                let (steps, groups) = (steps.whole(ops).clone(), &[arena.group]);
                let inner = Relation::between(cyclic.clone(), steps, cyclic.clone(), groups);
                (components, cyclic, Some(inner))
            }
        };

        let free = arena.core.as_ref().map_or(&[][..], |core| &core.free);
        let occurs = |goal: &Bdd| {
            if components.is_single {
                return ops.constant(ops.overlap(goal, &cyclic));
            }
            let (seeds, within) = (without_free(ops, free, goal, &cyclic), &components.cyclic);
            components.inner.reach(ops, seeds, within, Direction::Backward).simplified(within)
        };
        let occurs: Vec<Bdd> = goals.par_iter().with_min_len(batch).map(occurs).collect();
        let [goals, occurs] =
            [goals, occurs].map(|sets| numbers.iter().map(|&n| sets[n].clone()).collect());
        Cycles { cyclic, inner: inner.unwrap_or(components.inner), goals, occurs }
    }

    /// Whether all these goals occur in the component of a cyclic state.
    pub fn with_all(&self, ops: &Ops, goals: std::ops::Range<usize>) -> Bdd {
        ops.all(self.occurs[goals].iter().cloned())
    }
}
