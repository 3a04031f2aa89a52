//! The situations that a strategy's plays reach.

use super::draft::Draft;
use super::permissive::Permissive;
use super::stage::{ByStep, Stage, equation};
use crate::bdd::managed::{Bdd, Substitution};
use crate::engine::general::course::Course;
use crate::engine::general::follower::Settling;
use crate::engine::general::product::Product;
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player;

/// Takes steps, and forgets the variables that no later step reads.
struct Image {
    products: ByStep<Product>,
    to_now: Substitution,
}

impl Image {
    /// Each step obeys the `rules`. The moves that come with it read at most the variables `read`.
    fn new(stage: &Stage, rules: &ByStep<Vec<Bdd>>, mut read: FxHashSet<usize>) -> Self {
        let (manager, cluster) = (stage.manager(), stage.job.tuning.general.cluster);
        read.extend(rules[1].iter().flat_map(Bdd::support));
        let bound = stage
            .bits()
            .flat_map(|[now, next]| chain([now], (!read.contains(&now)).then_some(next)));
        let bound = bound.collect_vec();
        Image {
            products: rules.each_ref().map(|rules| Product::new(manager, rules, &bound, cluster)),
            to_now: manager
                .substitution(stage.bits().map(|[now, next]| (next, manager.literal(now, true)))),
        }
    }

    /// `moves` gives the later steps from some situations.
    fn search(&self, first: Bdd, mut moves: impl FnMut(Bdd) -> Bdd, stage: &Stage) -> Bdd {
        let mut reached = self.products[0].apply(first).substitute(&self.to_now);
        let mut fresh = reached.clone();
        while !fresh.is_false() {
            stage.job.advance(1);
            stage.manager().rest();
            fresh = self.products[1].apply(moves(fresh)).substitute(&self.to_now) - &reached;
            reached = reached | &fresh;
        }
        reached
    }
}

impl Permissive {
    /// Of the situations that its moves can lead to, what its later moves read.
    pub fn reachable(&self, stage: &Stage) -> Bdd {
        self.reached_by(stage, self.moves.clone())
    }

    /// The same for the moves of a draft.
    pub fn reached_in(&self, stage: &Stage, draft: &Draft) -> Bdd {
        self.reached_by(
            stage,
            draft.moves.each_ref().map(|moves| moves.iter().map(equation).collect()),
        )
    }

    fn reached_by(&self, stage: &Stage, mut rules: ByStep<Vec<Bdd>>) -> Bdd {
        for ((rules, opposed), derived) in
            rules.iter_mut().zip(stage.opposed()).zip(self.derived(stage))
        {
            rules.extend(chain(opposed, derived.iter().map(equation)));
        }
        let read = self.moves[1].iter().flat_map(Bdd::support).collect();
        Image::new(stage, &rules, read).search(stage.manager().constant(true), |from| from, stage)
    }
}

/// Follows a plan from the start, and so never builds its moves for the whole region. Each variable
/// is false if it can be, or if the settling is calm, as it was.
pub(super) fn explore(stage: &Stage, course: &Course, read: &[usize], settling: &Settling) -> Bdd {
    let (manager, layout, player) = (stage.manager(), stage.symbolic.layout, stage.player);
    let own =
        settling.order.iter().map(|bit| 2 * (layout.bits(player).start + bit) + 1).collect_vec();
    let least = |steps: Bdd, is_calm: bool| {
        let mut possible = vec![steps.clone()];
        for &variable in own.iter().skip(1).rev() {
            possible.push(possible[possible.len() - 1].exists(&manager.variables([variable])));
        }
        own.iter().zip(possible.iter().rev()).fold(steps, |steps, (&variable, possible)| {
            let [low, high] = possible.cofactors(variable);
            let value =
                if is_calm { manager.literal(variable - 1, true).ite(&high, &!low) } else { !low };
            steps & equation(&(variable, value))
        })
    };
    let opposed = stage.opposed();
    let memory = stage.memory.iter().map(|bit| bit[0]);
    let rules = stage.rules[player as usize].iter().flat_map(Bdd::support);
    let last = own.iter().map(|variable| variable - 1).filter(|_| settling.is_calm);
    let image =
        Image::new(stage, &opposed, chain!(read.iter().copied(), memory, rules, last).collect());
    let first = Permissive::of(stage, course, &manager.constant(false), &[]).moves[0][0].clone();
    let first = least(first, false) & manager.cube(stage.memory.iter().map(|bit| (bit[1], false)));
    let movers = [Player::Environment, Player::System].into_iter().take(1 + player as usize);
    let clusters = movers.flat_map(|mover| stage.symbolic.rules(mover)).collect_vec();
    let moves = |from: Bdd| {
        let Permissive { moves: [_, moves], next_memory, .. } =
            Permissive::of(stage, course, &from, &[]);
        let wishes = &moves[stage.rules[player as usize].len()..];
        let legal = chain(wishes, clusters.iter().copied()).fold(from, |steps, rule| steps & rule);
        let updates = stage.memory.iter().map(|bit| bit[1]).zip(next_memory.into_iter().flatten());
        updates.fold(least(legal, settling.is_calm), |steps, update| steps & equation(&update))
    };
    image.search(first, moves, stage)
}
