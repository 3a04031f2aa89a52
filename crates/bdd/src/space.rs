//! Where each variable sits in the BDDs.

use super::diagram::{Bdd, Level};
use crate::state::{State, members};
use biodivine_lib_bdd::{BddNode, BddPointer, BddVariable};
use sepgrk_oracle::Player;

/// Whose variable it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    Input,
    Output,
    /// What a controller under test remembers.
    Memory,
}

impl From<Player> for Group {
    fn from(player: Player) -> Self {
        if player == Player::System { Group::Output } else { Group::Input }
    }
}

/// Each variable has three neighbouring BDD variables, so that renaming keeps the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Now,
    Next,
    /// For composing relations.
    Spare,
}

const SLOTS: [Slot; 3] = [Slot::Now, Slot::Next, Slot::Spare];

/// A group, and a place in it.
pub type Variable = (Group, usize);

pub struct Space {
    order: Vec<Variable>,
    levels: [Vec<usize>; 3],
    /// The [`kind`] of each level.
    kinds: Vec<u16>,
}

impl Space {
    pub fn new(order: Vec<Variable>) -> Self {
        let mut levels = [Group::Input, Group::Output, Group::Memory]
            .map(|group| vec![0; order.iter().filter(|variable| variable.0 == group).count()]);
        for (level, &(group, index)) in order.iter().enumerate() {
            levels[group as usize][index] = level;
        }
        let kinds =
            order.iter().flat_map(|&(group, _)| SLOTS.map(|slot| kind(group, slot))).collect();
        Space { order, levels, kinds }
    }

    pub fn width(&self, group: Group) -> usize {
        self.levels[group as usize].len()
    }

    pub fn top_down(&self, groups: &[Group]) -> impl DoubleEndedIterator<Item = Variable> {
        self.order.iter().copied().filter(|variable| groups.contains(&variable.0))
    }

    pub fn variable(&self, (group, index): Variable, slot: Slot) -> Level {
        Level(BddVariable::from_index(3 * self.levels[group as usize][index] + slot as usize))
    }

    #[inline]
    pub fn meaning(&self, Level(variable): Level) -> (Variable, Slot) {
        (self.order[variable.to_index() / 3], SLOTS[variable.to_index() % 3])
    }

    /// A quick test for one slot of these groups.
    pub fn levels_of(&self, groups: &[Group], slot: Slot) -> impl Fn(Level) -> bool + use<'_> {
        let wanted = groups.iter().fold(0, |all, &group| all | kind(group, slot));
        move |Level(level)| self.kinds[level.to_index()] & wanted != 0
    }

    /// The same for one slot of some variables.
    pub fn levels_among<I: Iterator<Item = Variable>>(
        &self,
        variables: I,
        slot: Slot,
    ) -> impl Fn(Level) -> bool + use<I> {
        let mut is_wanted = vec![false; self.kinds.len()];
        variables.for_each(|variable| is_wanted[self.variable(variable, slot).0.to_index()] = true);
        move |Level(level)| is_wanted[level.to_index()]
    }

    pub(super) fn variable_count(&self) -> usize {
        self.order.len()
    }

    pub fn constant(&self, value: bool) -> Bdd {
        Bdd::assemble(&self.terminals()[..=usize::from(value)])
    }

    pub fn literal(&self, variable: Variable, slot: Slot, value: bool) -> Bdd {
        self.cube(vec![(self.variable(variable, slot), value)])
    }

    /// The conjunction of literals, built without any operation.
    pub fn cube(&self, mut literals: Vec<(Level, bool)>) -> Bdd {
        literals.sort_unstable();
        literals.dedup();
        if literals.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return self.constant(false);
        }
        let mut nodes = self.terminals().to_vec();
        for (variable, value) in literals.into_iter().rev() {
            nodes.push(test(variable, value, BddPointer::from_index(nodes.len() - 1)));
        }
        Bdd::assemble(&nodes)
    }

    /// The states in a set over one slot of one group, in ascending order.
    pub fn members(&self, set: Bdd, group: Group, slot: Slot) -> impl Iterator<Item = State> {
        members((set, self.width(group)), Bdd::is_false, move |set, index| {
            [false, true].map(|value| set.restrict(&[(self.variable((group, index), slot), value)]))
        })
    }

    pub fn point(&self, group: Group, slot: Slot, state: &State) -> Bdd {
        self.cube(self.assignment(group, slot, state))
    }

    pub fn assignment(&self, group: Group, slot: Slot, state: &State) -> Vec<(Level, bool)> {
        (0..)
            .map(|index| (group, index))
            .zip(state.iter())
            .map(|(v, value)| (self.variable(v, slot), value))
            .collect()
    }

    /// That each variable of these groups is the same now and in a later slot.
    pub fn identity(&self, groups: &[Group], later: Slot) -> Bdd {
        self.identity_of(self.top_down(groups), later)
    }

    pub fn identity_of(
        &self,
        top_down: impl DoubleEndedIterator<Item = Variable>,
        later: Slot,
    ) -> Bdd {
        let mut nodes = self.terminals().to_vec();
        for variable in top_down.rev() {
            let [rest, low, high] =
                [0, 1, 2].map(|ahead| BddPointer::from_index(nodes.len() - 1 + ahead));
            nodes.extend(
                [false, true].map(|value| test(self.variable(variable, later), value, rest)),
            );
            nodes.push(BddNode::mk_node(self.variable(variable, Slot::Now).0, low, high));
        }
        Bdd::assemble(&nodes)
    }

    /// Renames one slot of these groups to a neighbouring slot, which the BDD must not use.
    pub fn rename(&self, bdd: Bdd, groups: &[Group], from: Slot, to: Slot) -> Bdd {
        let (mut nodes, is_renamed) = (bdd.0.to_nodes(), self.levels_of(groups, from));
        for node in nodes.iter_mut().skip(2).filter(|node| is_renamed(Level(node.var))) {
            node.var = BddVariable::from_index(node.var.to_index() + to as usize - from as usize);
        }
        Bdd::assemble(&nodes)
    }

    /// A set of current states as a set of next states.
    pub fn primed(&self, set: &Bdd, groups: &[Group]) -> Bdd {
        self.rename(set.clone(), groups, Slot::Now, Slot::Next)
    }

    pub(super) fn terminals(&self) -> [BddNode; 2] {
        let count = 3 * self.order.len() as u16;
        [BddNode::mk_zero(count), BddNode::mk_one(count)]
    }
}

/// A bit of its own for each slot of each group.
fn kind(group: Group, slot: Slot) -> u16 {
    1 << (3 * group as usize + slot as usize)
}

fn test(Level(variable): Level, value: bool, then: BddPointer) -> BddNode {
    let (low, high) = if value { (BddPointer::zero(), then) } else { (then, BddPointer::zero()) };
    BddNode::mk_node(variable, low, high)
}
