//! Why a player wins, in a form from which its strategy can be read.

use crate::bdd::managed::Bdd;
use crate::error::{Error, Result};
use crate::state::bits_for;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A plan is for the pairs that its fixpoint won, and ends when the play reaches the fixpoint's exit.
pub(super) enum Plan {
    /// Move into this set.
    Enter(Bdd),
    /// The same, for a layer whose own pairs lie outside the set: no play stays among them.
    Transient(Bdd),
    /// Move into the first set if the input allows that, and else into the second.
    Approach([Bdd; 2]),
    /// Follow the first layer that holds the pair. Each holds those before it, and its plan either
    /// wins or leads to them.
    Descend(Vec<(Bdd, Arc<Plan>)>),
    /// Move into the first of these sets that the input allows. Each holds those before it.
    Hurry(Vec<Bdd>),
    /// Stay in the region, and take the tours in turn.
    Tour { region: Bdd, tours: Vec<Tour>, counter: usize },
}

/// The pairs that meet one atom of the condition from each list.
pub(super) type Awaited = Vec<Vec<usize>>;

/// Follows its plan until one of the colours that it awaits occurs.
#[derive(Clone)]
pub(super) struct Tour {
    pub reached: Bdd,
    pub awaited: Awaited,
    pub plan: Arc<Plan>,
}

impl Tour {
    /// The goal that a person is told it heads for.
    pub fn atom(&self) -> usize {
        self.awaited[0][0]
    }
}

impl Plan {
    /// Adds the sets by which it picks its moves. `seen` holds the plans that are added already.
    pub fn add_sets(&self, sets: &mut Vec<Bdd>, seen: &mut FxHashSet<*const Plan>) {
        if !seen.insert(self) {
            return;
        }
        let parts: Vec<(&Bdd, &Arc<Plan>)> = match self {
            Plan::Enter(target) | Plan::Transient(target) => return sets.push(target.clone()),
            Plan::Approach(targets) => return sets.extend_from_slice(targets),
            Plan::Hurry(targets) => return sets.extend_from_slice(targets),
            Plan::Descend(layers) => layers.iter().map(|(layer, plan)| (layer, plan)).collect(),
            Plan::Tour { region, tours, .. } => {
                sets.push(region.clone());
                tours.iter().map(|tour| (&tour.reached, &tour.plan)).collect()
            }
        };
        for (set, plan) in parts {
            sets.push(set.clone());
            crate::input::descend(|| plan.add_sets(sets, seen));
        }
    }
}

/// The bits of each counter. Only the tours that a play keeps coming back to need their count, and
/// those are nested. So all with the same number of tours below them share a counter.
#[derive(Clone, Default)]
pub(super) struct Counters(pub Vec<usize>);

impl Counters {
    pub fn cover(&mut self, other: &Counters) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(bits, &other)| *bits = other.max(*bits));
    }

    /// Adds one above the others, and gives its number.
    pub fn add(&mut self, tours: usize) -> usize {
        self.0.push(bits_for(tours));
        self.0.len() - 1
    }

    pub fn width(&self) -> usize {
        self.0.iter().sum()
    }

    /// A policy holds the memory in one word.
    pub fn check_width(&self) -> Result<()> {
        match self.width() < usize::BITS as usize {
            true => Ok(()),
            false => Err(Error::Limit("the strategy needs too much memory to be played".into())),
        }
    }

    /// A counter's places in the memory, least significant first.
    pub fn bits(&self, counter: usize) -> std::ops::Range<usize> {
        let start = self.0[..counter].iter().sum();
        start..start + self.0[counter]
    }
}
