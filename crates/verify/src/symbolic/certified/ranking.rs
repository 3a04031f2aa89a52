//! Follows a certificate's ranking, which splits the positions into parts such that each cycle lies
//! within one, until the goals of each part show that its cycles are won.

use super::Given;
use super::condition::Condition;
use super::pullback::Pullback;
use crate::bdd::{Group, Slot};
use crate::budget::{Finished, GaveUp, within};
use crate::certificate::{Ranking, Turn};
use crate::input::descend;
use crate::symbolic::cooperation::fair;
use crate::symbolic::layout::GROUPS;
use crate::symbolic::sets::Set;
use crate::tuning::Fault;
use itertools::Itertools;
use std::ops::Range;
use std::sync::Arc;

pub(super) struct Ranker<'a> {
    pub later: &'a Pullback<'a>,
    pub condition: Condition,
    pub given: &'a Given,
    pub next_memory: &'a [Set],
    /// It holds each later move, with the position before it.
    pub moves: Set,
    /// If those are hurried, pairs that no step leaves.
    pub kept: Option<Set>,
}

/// The cycles that are still to be ranked.
#[derive(Clone)]
pub(super) struct Part {
    /// It holds their moves, like [`Ranker::moves`].
    pub among: Set,
    /// It holds none of their pairs.
    pub below: Set,
    /// Nor does this, which holds none of the layers that they lie in.
    pub outside: Set,
    /// It holds each set of atoms on which one of them can be lost.
    pub lost: Set,
}

impl Ranker<'_> {
    /// Gives up unless no cycle of the part is lost.
    pub fn rank(&self, ranking: &Ranking, mut part: Part) -> Finished<()> {
        self.later.scene.task.job.advance(1);
        if matches!(ranking, Ranking::Flat | Ranking::Turns { .. }) {
            part.lost = self.condition.narrowed(&part.lost, &part.among)?;
        }
        descend(|| match ranking {
            _ if part.among.is_empty()? || part.lost.is_empty()? => Ok(()),
            Ranking::Transient => self.descends(&part, &part.below),
            Ranking::Layers(layers) => {
                let sets = layers.iter().map(|&(place, _)| self.given.get(place));
                let sets: Vec<&Set> = sets.try_collect()?;
                sets.iter().tuple_windows().try_for_each(|(a, b)| within(a.is_subset(b)?))?;
                self.layers(layers, Part { outside: part.outside.or(&part.below), ..part }, true)
            }
            Ranking::Turns { counter, turns } => self.turns(counter, turns, &part),
            Ranking::Flat => self.search(&part),
        })
    }

    /// Whether each of some moves leads into a set of pairs.
    pub fn stays_in(&self, among: &Set, pairs: &Set) -> Finished<bool> {
        let leaving = self.later.entering(&pairs.not(), among).simplified(among);
        Ok(!leaving.and(among).meets(&self.moves)?)
    }

    /// Gives up unless each move leads into a set, or out of all the layers.
    fn descends(&self, Part { among, outside, .. }: &Part, set: &Set) -> Finished<()> {
        let stays_in = |set: &Set| match &self.kept {
            Some(_) if self.later.scene.task.job.tuning.has(Fault::HurriedMovesDescend) => Ok(true),
            Some(kept) => Ok(!self.later.may_enter(&kept.minus(set), &self.moves, among)?),
            None => self.stays_in(among, set),
        };
        within(stays_in(set)? || stays_in(&set.or(outside))?)
    }

    /// Each pair is in the first layer that holds it, or else in the last. If no step leads to a
    /// later layer, each cycle lies in one.
    fn layers(&self, layers: &[(usize, Arc<Ranking>)], part: Part, is_last: bool) -> Finished<()> {
        let (scene, (inner, outer)) = (self.later.scene, layers.split_at(layers.len() / 2));
        let border = |layers: &[(usize, _)]| {
            let set = layers.last().and_then(|&(place, _)| self.given.get(place).ok());
            set.filter(|set| scene.sets.is_of_pairs(set)).ok_or(GaveUp)
        };
        match layers {
            _ if part.among.is_empty()? => Ok(()),
            [] => self.search(&part),
            [(_, ranking)] => {
                let is_trusted = scene.task.job.tuning.has(Fault::CertifiedLayersAreTrusted);
                let is_free = is_trusted || is_last || matches!(**ranking, Ranking::Transient);
                if !is_free {
                    self.descends(&part, border(layers)?)?;
                }
                self.rank(ranking, part)
            }
            _ => {
                let border = border(inner)?;
                self.layers(inner, Part { among: part.among.and(border), ..part.clone() }, false)?;
                let below = border.clone();
                self.layers(outer, Part { among: part.among.minus(border), below, ..part }, is_last)
            }
        }
    }

    /// A cycle either stays in one turn and never meets what that awaits, or goes through all.
    fn turns(&self, counter: &Range<usize>, turns: &[Turn], part: &Part) -> Finished<()> {
        let sets = &self.later.scene.sets;
        let next = self.next_memory.get(counter.clone()).ok_or(GaveUp)?;
        let now = counter.clone().map(|bit| sets.bit(((Group::Memory, bit), Slot::Now)));
        let [now, next] = [&now.collect_vec(), next].map(|bits| self.counts(bits, turns.len()));
        let mut lost_on_tour = part.lost.clone();
        for (count, Turn { awaited, ranking }) in turns.iter().enumerate() {
            let [is_over, recurs] = self.condition.met(sets, awaited)?;
            lost_on_tour = lost_on_tour.and(&recurs);
            let among = part.among.and(&now[count]);
            let waiting = among.minus(&is_over);
            let ending = among.and(&is_over);
            for (from, to) in [(&ending, (count + 1) % turns.len()), (&waiting, count)] {
                within(!from.minus(&next[to]).meets(&self.moves)?)?;
            }
            let below = part.below.or(&is_over);
            self.rank(ranking, Part { among: waiting, below, ..part.clone() })?;
        }
        within(!turns.is_empty() && lost_on_tour.is_empty()?)
    }

    /// Where some bits hold each count. Those past the last belong to it.
    fn counts(&self, bits: &[Set], turns: usize) -> Vec<Set> {
        let sets = &self.later.scene.sets;
        let mut rest = sets.constant(true);
        let holds = |count: usize| {
            let digits = bits.iter().zip(0..).filter(|_| count + 1 < turns).map(|(bit, place)| {
                if count.checked_shr(place).unwrap_or(0) & 1 == 1 { bit.clone() } else { bit.not() }
            });
            let holds = rest.and(&sets.all(digits));
            rest = rest.minus(&holds);
            holds
        };
        (0..turns).map(holds).collect()
    }

    /// Where the ranking says no more, looks for a cycle through the atoms that each loss needs.
    fn search(&self, Part { among, lost, .. }: &Part) -> Finished<()> {
        let scene = self.later.scene;
        let positions = scene.sets.exists(among, scene.bits(&GROUPS, Slot::Next));
        if scene.task.game.is_separated() {
            let live = fair(scene, &[], &positions, |set| self.later.before(set))?;
            if self.condition.entailed(scene.task.game, lost, &live)?.is_empty()? {
                return Ok(());
            }
        }
        let needed = self.condition.needed(lost)?;
        within(fair(scene, &needed, &positions, |set| self.later.before(set))?.is_empty()?)
    }
}
