//! Steps between positions, kept as a conjunction, and the searches along them.

use super::algebra::{Algebra, Bit};
use super::layout::GROUPS;
use super::scene::Scene;
use crate::bdd::Slot;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The clusters in the order in which they are conjoined, each with the bits that no later one reads.
type Schedule<A> = Vec<(usize, <A as Algebra>::Bound)>;

pub(super) struct Relation<'a, A: Algebra> {
    pub scene: &'a Scene<'a, A>,
    pub clusters: Vec<A::Set>,
    schedules: [OnceCell<Schedule<A>>; 2],
}

/// Joins the parts that are close in the order, as long as the results stay small.
pub(super) fn clustered<A: Algebra>(scene: &Scene<A>, mut parts: Vec<A::Set>) -> Vec<A::Set> {
    parts.sort_by_cached_key(|part| {
        let support = scene.algebra.support(part);
        let has_next = support.iter().any(|&(_, slot)| slot == Slot::Next);
        let written = support.iter().filter(|&&(_, slot)| slot == Slot::Next || !has_next);
        written.map(|(variable, _)| scene.layout.places[variable]).max()
    });
    let join = |mut left: Vec<A::Set>, mut right: Vec<A::Set>| {
        let (most, last) = (scene.tuning().cluster_nodes, left.len() - 1);
        let is_small = |set: &A::Set| scene.algebra.size(set) <= most;
        let pair = Some([&left[last], &right[0]]).filter(|pair| pair.iter().copied().all(is_small));
        let steps = 50 * most as u64 + 100;
        let both =
            pair.and_then(|[a, b]| scene.algebra.attempt(steps, |algebra| algebra.and(a, b)));
        if let Some(both) = both.filter(is_small) {
            left.pop();
            right[0] = both;
        }
        left.append(&mut right);
        left
    };
    parts.into_iter().map(|part| vec![part]).tree_reduce(join).unwrap_or_default()
}

impl<'a, A: Algebra> Relation<'a, A> {
    pub fn new(scene: &'a Scene<A>, parts: Vec<A::Set>) -> Self {
        Relation::of_clusters(scene, clustered(scene, parts))
    }

    pub fn of_clusters(scene: &'a Scene<A>, mut clusters: Vec<A::Set>) -> Self {
        clusters.extend(clusters.is_empty().then(|| scene.algebra.everything()));
        Relation { scene, clusters, schedules: Default::default() }
    }

    /// A relation that has the same steps from the positions of `set`, and is mostly smaller.
    pub fn from(&self, set: &A::Set) -> Self {
        let (scene, most) = (self.scene, self.scene.tuning().whole_nodes);
        let simplified = |cluster| scene.algebra.simplified(cluster, set);
        let parts = self.clusters.iter().map(simplified).collect_vec();
        let size: usize = parts.iter().map(|part| scene.algebra.size(part)).sum();
        let whole = scene.algebra.attempt(20 * most as u64, |algebra| {
            let whole = parts.iter().fold(set.clone(), |whole, part| algebra.and(&whole, part));
            algebra.simplified(&whole, set)
        });
        match whole.filter(|whole| scene.algebra.size(whole) <= most.min(4 * size)) {
            Some(whole) => Relation::of_clusters(scene, vec![whole]),
            None => Relation::new(scene, parts),
        }
    }

    /// Going forward, `set` may also read the `Next` slot, and so pick among the steps.
    pub fn image(&self, set: &A::Set, direction: Direction) -> A::Set {
        let algebra = self.scene.algebra;
        match direction {
            Direction::Forward => algebra.shift(&self.product(set, Slot::Now), Slot::Now),
            Direction::Backward => self.product(&algebra.shift(set, Slot::Next), Slot::Next),
        }
    }

    /// The conjunction with `set`, with one slot quantified.
    pub fn product(&self, set: &A::Set, slot: Slot) -> A::Set {
        self.scene.task.job.advance(1);
        let schedule =
            self.schedules[usize::from(slot == Slot::Next)].get_or_init(|| self.plan(slot));
        schedule.iter().fold(set.clone(), |product, (cluster, bound)| {
            self.scene.algebra.and_exists(&product, &self.clusters[*cluster], bound)
        })
    }

    /// Takes next the cluster that lets most bits go, for the bits that it brings in.
    fn plan(&self, slot: Slot) -> Schedule<A> {
        let algebra = self.scene.algebra;
        let supports = self.clusters.iter().map(|cluster| algebra.support(cluster)).collect_vec();
        let mut readers = supports.iter().flatten().copied().counts();
        let unread = self.scene.bits(&GROUPS, slot).filter(|bit| !readers.contains_key(bit));
        let mut leaving = unread.collect_vec();
        let (mut present, mut left) =
            (FxHashSet::<Bit>::default(), (0..supports.len()).collect_vec());
        let mut schedule = Vec::new();
        while let Some(place) = left.iter().position_min_by_key(|&&cluster| {
            let growth = |bit: &Bit| match bit.1 == slot {
                true => -isize::from(readers[bit] == 1),
                false => isize::from(!present.contains(bit)),
            };
            supports[cluster].iter().map(growth).sum::<isize>()
        }) {
            let cluster = left.remove(place);
            for &bit in &supports[cluster] {
                present.insert(bit);
                readers.entry(bit).and_modify(|count| *count -= 1);
                leaving.extend((bit.1 == slot && readers[&bit] == 0).then_some(bit));
            }
            schedule.push((cluster, algebra.bound(leaving.drain(..))));
        }
        schedule
    }

    /// The positions that are first reached in each round, each time with all so far. The paths
    /// stay `within` a set.
    pub fn rounds(
        &self,
        from: &A::Set,
        within: &A::Set,
        direction: Direction,
    ) -> impl Iterator<Item = (A::Set, A::Set)> {
        let algebra = self.scene.algebra;
        let first = algebra.and(from, within);
        let mut last: Option<(A::Set, A::Set)> = None;
        std::iter::from_fn(move || {
            last = Some(match &last {
                None => (first.clone(), first.clone()),
                Some((new, all)) => {
                    let source = if algebra.size(new) < algebra.size(all) { new } else { all };
                    let new =
                        algebra.and(&algebra.minus(&self.image(source, direction), all), within);
                    let all = algebra.or(all, &new);
                    (new, all)
                }
            });
            last.clone().filter(|(new, _)| !algebra.is_empty(new))
        })
    }

    /// The positions that paths `within` a set reach, with the sources.
    pub fn reach(&self, from: &A::Set, within: &A::Set, direction: Direction) -> A::Set {
        let last = self.rounds(from, within, direction).last();
        last.map_or_else(|| self.scene.algebra.nothing(), |(_, all)| all)
    }

    /// The positions of `set` that an endless path within it leads to, going in this direction.
    pub fn trimmed(&self, mut set: A::Set, direction: Direction) -> A::Set {
        let algebra = self.scene.algebra;
        loop {
            let kept = algebra.and(&set, &self.image(&set, direction));
            if algebra.is_empty(&algebra.minus(&set, &kept)) {
                return kept;
            }
            set = kept;
        }
    }

    /// A shortest path from `sources` to `targets`, all of it `within` a set, as single positions.
    pub fn path(&self, sources: &A::Set, targets: &A::Set, within: &A::Set) -> Vec<A::Set> {
        let (scene, algebra) = (self.scene, self.scene.algebra);
        let layers = self.rounds(sources, within, Direction::Forward).map(|(new, _)| new);
        let layers =
            layers.take_while_inclusive(|layer| !algebra.meet(layer, targets)).collect_vec();
        let mut path: Vec<A::Set> = Vec::new();
        for layer in layers.iter().rev() {
            let before = path.last().map(|later| {
                self.product(&algebra.and(layer, &algebra.shift(later, Slot::Next)), Slot::Next)
            });
            path.push(scene.pick(&before.unwrap_or_else(|| algebra.and(layer, targets))));
        }
        path.reverse();
        path
    }
}
