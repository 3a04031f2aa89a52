//! Steps between positions, and the searches along them.
//!
//! The relation is partitioned, and each bit is quantified early, as in Burch, Clarke and Long,
//! *Symbolic Model Checking with Partitioned Transition Relations* (1991). It is always the
//! conjunction of its clusters, and a bit goes only after the last cluster that reads it.

use super::layout::GROUPS;
use super::scene::Scene;
use super::sets::{Bit, Set};
use crate::bdd::{Slot, Variable};
use crate::budget::Finished;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The clusters in the order in which they are conjoined, each with the bits that no later one reads.
type Schedule = Vec<(usize, Set)>;

pub(super) struct Relation<'a> {
    pub scene: &'a Scene<'a>,
    pub clusters: Vec<Set>,
    /// The variables that a product does not quantify.
    spared: FxHashSet<Variable>,
    schedules: [OnceCell<Schedule>; 2],
}

/// Joins the parts that are close in the order, as long as the results stay small.
pub(super) fn clustered(scene: &Scene, mut parts: Vec<Set>) -> Vec<Set> {
    parts.sort_by_cached_key(|part| {
        let support = scene.sets.support(part);
        let has_next = support.iter().any(|&(_, slot)| slot == Slot::Next);
        let written = support.iter().filter(|&&(_, slot)| slot == Slot::Next || !has_next);
        written.map(|(variable, _)| scene.layout.places[variable]).max()
    });
    let join = |mut left: Vec<Set>, mut right: Vec<Set>| {
        let (most, last) = (scene.tuning().cluster_nodes, left.len() - 1);
        let is_small = |set: &Set| set.size() <= most;
        let pair = Some([&left[last], &right[0]]).filter(|pair| pair.iter().copied().all(is_small));
        let steps = 50 * most as u64 + 100;
        let both = pair.and_then(|[a, b]| scene.sets.attempt(steps, || Ok(a.and(b))).ok());
        if let Some(both) = both.filter(is_small) {
            left.pop();
            right[0] = both;
        }
        left.append(&mut right);
        left
    };
    parts.into_iter().map(|part| vec![part]).tree_reduce(join).unwrap_or_default()
}

impl<'a> Relation<'a> {
    pub fn new(scene: &'a Scene, parts: Vec<Set>) -> Self {
        Relation::of_clusters(scene, clustered(scene, parts))
    }

    pub fn of_clusters(scene: &'a Scene, mut clusters: Vec<Set>) -> Self {
        clusters.extend(clusters.is_empty().then(|| scene.sets.constant(true)));
        Relation { scene, clusters, spared: FxHashSet::default(), schedules: Default::default() }
    }

    pub fn sparing(self, variables: impl Iterator<Item = Variable>) -> Self {
        let relation = Relation { spared: variables.collect(), ..self };
        // A schedule that was first made within an attempt would fail with it.
        relation.schedules[1].get_or_init(|| relation.plan(Slot::Next));
        relation
    }

    /// A relation that has the same steps from the positions of `set`, and is mostly smaller.
    pub fn from(&self, set: &Set) -> Self {
        let (scene, most) = (self.scene, self.scene.tuning().whole_nodes);
        let simplified = |cluster: &Set| cluster.simplified(set);
        let parts = self.clusters.iter().map(simplified).collect_vec();
        let size: usize = parts.iter().map(|part| part.size()).sum();
        let whole = scene.sets.attempt(20 * most as u64, || {
            Ok(parts.iter().fold(set.clone(), |whole, part| whole.and(part)).simplified(set))
        });
        match whole.ok().filter(|whole| whole.size() <= most.min(4 * size)) {
            Some(whole) => Relation::of_clusters(scene, vec![whole]),
            None => Relation::new(scene, parts),
        }
    }

    /// Going forward, `set` may also read the `Next` slot, and so pick among the steps.
    pub fn image(&self, set: &Set, direction: Direction) -> Set {
        let sets = &self.scene.sets;
        match direction {
            Direction::Forward => sets.shift(&self.product(set, Slot::Now), Slot::Now),
            Direction::Backward => self.product(&sets.shift(set, Slot::Next), Slot::Next),
        }
    }

    /// The conjunction with `set`, with one slot quantified.
    pub fn product(&self, set: &Set, slot: Slot) -> Set {
        self.scene.task.job.advance(1);
        let schedule =
            self.schedules[usize::from(slot == Slot::Next)].get_or_init(|| self.plan(slot));
        schedule.iter().fold(set.clone(), |product, (cluster, bound)| {
            product.and_exists(&self.clusters[*cluster], bound)
        })
    }

    /// Takes next the cluster that lets most bits go, for the bits that it brings in.
    fn plan(&self, slot: Slot) -> Schedule {
        let sets = &self.scene.sets;
        let supports = self.clusters.iter().map(|cluster| sets.support(cluster)).collect_vec();
        let mut readers = supports.iter().flatten().copied().counts();
        let is_bound = |bit: &Bit| bit.1 == slot && !self.spared.contains(&bit.0);
        let unread = self.scene.bits(&GROUPS, slot).filter(|bit| !readers.contains_key(bit));
        let mut leaving = unread.filter(is_bound).collect_vec();
        let (mut present, mut left) =
            (FxHashSet::<Bit>::default(), (0..supports.len()).collect_vec());
        let mut schedule = Vec::new();
        while let Some(place) = left.iter().position_min_by_key(|&&cluster| {
            let growth = |bit: &Bit| match is_bound(bit) {
                true => -isize::from(readers[bit] == 1),
                false => isize::from(!present.contains(bit)),
            };
            supports[cluster].iter().map(growth).sum::<isize>()
        }) {
            let cluster = left.remove(place);
            for &bit in &supports[cluster] {
                present.insert(bit);
                readers.entry(bit).and_modify(|count| *count -= 1);
                leaving.extend((is_bound(&bit) && readers[&bit] == 0).then_some(bit));
            }
            schedule.push((cluster, sets.bound(leaving.drain(..))));
        }
        schedule
    }

    /// Searches breadth first along paths `within` a set, and gives all that it has reached. After
    /// each round, `is_done` sees the new positions and all so far.
    pub fn search(
        &self,
        from: &Set,
        within: &Set,
        direction: Direction,
        mut is_done: impl FnMut(&Set, &Set) -> Finished<bool>,
    ) -> Finished<Set> {
        let mut all = from.and(within);
        let mut new = all.clone();
        while !new.is_empty()? && !is_done(&new, &all)? {
            let source = if new.size() < all.size() { &new } else { &all };
            new = self.image(source, direction).minus(&all).and(within);
            all = all.or(&new);
        }
        Ok(all)
    }

    /// The positions that paths `within` a set reach, with the sources.
    pub fn reach(&self, from: &Set, within: &Set, direction: Direction) -> Finished<Set> {
        self.search(from, within, direction, |_, _| Ok(false))
    }

    /// The positions of `set` that an endless path within it leads to, going in this direction.
    pub fn trimmed(&self, mut set: Set, direction: Direction) -> Finished<Set> {
        loop {
            let kept = set.and(&self.image(&set, direction));
            if set.is_subset(&kept)? {
                return Ok(kept);
            }
            set = kept;
        }
    }

    /// A shortest path from `sources` to `targets`, all of it `within` a set, as single positions.
    pub fn path(&self, sources: &Set, targets: &Set, within: &Set) -> Finished<Vec<Set>> {
        let (mut layers, mut path) = (Vec::new(), Vec::<Set>::new());
        self.search(sources, within, Direction::Forward, |layer, _| {
            layers.push(layer.clone());
            layer.meets(targets)
        })?;
        for layer in layers.iter().rev() {
            let before = path.last().map(|later| {
                self.product(&layer.and(&self.scene.sets.shift(later, Slot::Next)), Slot::Next)
            });
            path.push(self.scene.pick(&before.unwrap_or_else(|| layer.and(targets)))?);
        }
        path.reverse();
        Ok(path)
    }
}
