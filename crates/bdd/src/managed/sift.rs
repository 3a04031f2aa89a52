//! Rudell's sifting: each block of variables moves to the place where the BDDs are smallest.
//!
//! The source is Rudell, *Dynamic Variable Ordering for Ordered Binary Decision Diagrams* (1993).
//! Through every swap, each live node keeps its number and its function.

use super::store::{Edge, Node, hash, index};
use crate::tuning::{Fault, Tuning};
use itertools::Itertools;
use std::cmp::Reverse;
use std::ops::Range;

/// While it works, a node's `level` is its variable's *label*: the level that it had at first.
pub(super) struct Sifter<'a> {
    nodes: &'a mut Vec<Node>,
    tuning: &'a Tuning,
    /// The nodes of each label.
    members: Vec<Vec<u32>>,
    /// From the top.
    blocks: Vec<Range<u32>>,
    free: Vec<u32>,
    /// The upper variable's nodes in the current swap, by open addressing.
    table: Vec<u32>,
    moving: Vec<u32>,
    pub size: usize,
    visits: u64,
}

impl<'a> Sifter<'a> {
    /// The roots must reach all nodes.
    pub fn new(
        nodes: &'a mut Vec<Node>,
        roots: &[Edge],
        sizes: &[usize],
        tuning: &'a Tuning,
    ) -> Self {
        let mut members = vec![Vec::new(); sizes.iter().sum()];
        nodes.iter_mut().for_each(|node| node.link = 0);
        for number in 1..nodes.len() {
            let node = nodes[number];
            members[node.level as usize].push(number as u32);
            nodes[index(node.low)].link += 1;
            nodes[index(node.high)].link += 1;
        }
        roots.iter().for_each(|&root| nodes[index(root)].link += 1);
        let next_block =
            |end: &mut u32, &size| Some(std::mem::replace(end, *end + size as u32)..*end);
        let blocks = sizes.iter().scan(0, next_block).collect();
        let (size, (free, table, moving)) = (nodes.len(), Default::default());
        Sifter { nodes, tuning, members, blocks, free, table, moving, size, visits: 0 }
    }

    /// The work so far, in units that take about as long as a step of an operation.
    pub fn steps(&self) -> u64 {
        self.visits / 4
    }

    pub fn sift(&mut self, must_stop: impl Fn(u64) -> bool) {
        let weight = |block: &Range<u32>| -> usize {
            block.clone().map(|label| self.members[label as usize].len()).sum()
        };
        let used = self.blocks.iter().filter(|block| weight(block) > 0).cloned();
        for block in used.sorted_by_cached_key(|block| Reverse(weight(block))) {
            let mut place = self.blocks.iter().position(|other| *other == block).unwrap_or(0);
            let (mut best, last) = ((self.size, place), self.blocks.len() - 1);
            let start = place;
            for end in if 2 * place < last { [0, last] } else { [last, 0] } {
                while place != end {
                    if must_stop(self.steps()) {
                        return;
                    }
                    place = self.move_towards(place, end);
                    if self.size < best.0 {
                        best = (self.size, place);
                    }
                    let is_new_ground = place.abs_diff(end) < start.abs_diff(end);
                    if is_new_ground
                        && self.size as f64 > best.0 as f64 * self.tuning.managed.detour
                    {
                        break;
                    }
                }
            }
            while place != best.1 {
                place = self.move_towards(place, best.1);
            }
        }
    }

    /// Gives the nodes their new levels. Returns the label of each level, and the blocks' sizes.
    pub fn finish(self) -> (Vec<u32>, Vec<usize>) {
        let labels = self.blocks.iter().cloned().flatten().collect_vec();
        for (level, &label) in (0..).zip(&labels) {
            self.members[label as usize].iter().for_each(|&n| self.nodes[n as usize].level = level);
        }
        (labels, self.blocks.iter().map(Range::len).collect())
    }

    fn move_towards(&mut self, place: usize, end: usize) -> usize {
        let next = if end < place { place - 1 } else { place + 1 };
        let top = place.min(next);
        for (upper, lower) in
            self.blocks[top].clone().rev().cartesian_product(self.blocks[top + 1].clone())
        {
            self.swap(upper, lower);
        }
        self.blocks.swap(top, top + 1);
        next
    }

    /// Swaps the variables of two neighbouring levels. Each node keeps its meaning and its number.
    fn swap(&mut self, upper: u32, lower: u32) {
        self.visits += 1;
        if self.members[lower as usize].is_empty() {
            return;
        }
        let mut staying = std::mem::take(&mut self.members[upper as usize]);
        let mut moving = std::mem::take(&mut self.moving);
        self.visits += staying.len() as u64;
        staying.retain(|&number| {
            let node = &self.nodes[number as usize];
            let moves = self.nodes[index(node.low)].level == lower
                || self.nodes[index(node.high)].level == lower;
            moving.extend(moves.then_some(number));
            !moves
        });
        if !moving.is_empty() {
            self.visits += (staying.len() + 4 * moving.len()) as u64;
            self.table.clear();
            self.table.resize((2 * staying.len() + 4 * moving.len()).next_power_of_two(), 0);
            for &number in &staying {
                let node = &self.nodes[number as usize];
                let slot = self.slot(node.low, node.high);
                self.table[slot] = number;
            }
            moving.iter().for_each(|&number| self.turn(number, [upper, lower], &mut staying));
            self.drop_orphans(lower);
            self.members[lower as usize].append(&mut moving);
        }
        (self.members[upper as usize], self.moving) = (staying, moving);
    }

    /// Makes a node of the upper variable test the lower one first.
    #[inline]
    fn turn(&mut self, number: u32, [upper, lower]: [u32; 2], uppers: &mut Vec<u32>) {
        let Node { low, high, link, .. } = self.nodes[number as usize];
        let [low, mut high] = [low, high].map(|edge| {
            let child = &mut self.nodes[index(edge)];
            child.link = child.link.wrapping_sub(1);
            if child.level == lower {
                [child.low ^ edge & 1, child.high ^ edge & 1]
            } else {
                [edge; 2]
            }
        });
        if self.tuning.has(Fault::SwapCrossesBranches) {
            high.reverse();
        }
        let [low, high] = [0, 1].map(|side| {
            let edge = self.node(upper, low[side], high[side], uppers);
            self.refer(edge);
            edge
        });
        self.nodes[number as usize] = Node { level: lower, low, high, link };
    }

    /// Their children live on, below the new nodes.
    fn drop_orphans(&mut self, label: u32) {
        self.visits += self.members[label as usize].len() as u64;
        self.members[label as usize].retain(|&number| {
            let node = self.nodes[number as usize];
            if node.link == 0 {
                for child in [node.low, node.high] {
                    self.nodes[index(child)].link = self.nodes[index(child)].link.wrapping_sub(1);
                }
                self.free.push(number);
                self.size -= 1;
            }
            node.link != 0
        });
    }

    #[inline]
    fn refer(&mut self, edge: Edge) {
        self.nodes[index(edge)].link = self.nodes[index(edge)].link.wrapping_add(1);
    }

    #[inline]
    fn slot(&self, low: Edge, high: Edge) -> usize {
        let mask = self.table.len() - 1;
        let mut slot = hash([low, high, 0]) & mask;
        loop {
            let number = self.table[slot] as usize;
            if number == 0 || (self.nodes[number].low == low && self.nodes[number].high == high) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    fn node(&mut self, level: u32, low: Edge, high: Edge, members: &mut Vec<u32>) -> Edge {
        if low == high {
            return low;
        }
        let sign = low & 1;
        let node = Node { level, low: low ^ sign, high: high ^ sign, link: 0 };
        let slot = self.slot(node.low, node.high);
        if self.table[slot] == 0 {
            let number = self.free.pop().unwrap_or_else(|| {
                self.nodes.push(node);
                self.nodes.len() as u32 - 1
            });
            self.nodes[number as usize] = node;
            self.refer(low);
            self.refer(high);
            self.table[slot] = number;
            members.push(number);
            self.size += 1;
        }
        self.table[slot] << 1 | sign
    }
}
