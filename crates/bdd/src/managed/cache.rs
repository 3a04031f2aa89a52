//! Recent results of operations. A newer one may push out an older one.

use super::store::{Edge, hash};

pub(super) type Key = [u32; 3];

#[derive(Clone, Copy)]
pub(super) enum Operation {
    And = 1,
    Xor,
    Choose,
    AndExists,
    Simplify,
    Substitute,
    Meet,
}

/// The operation takes the top bits of a key's last word, which leaves room for this many nodes.
pub(super) const MAX_NODES: usize = 1 << 28;

impl Operation {
    #[inline(always)]
    pub fn on(self, first: Edge, second: Edge, third: Edge) -> Key {
        [first, second, third | (self as u32) << 29]
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Entry(Key, Edge);

pub(super) struct Cache(Vec<Entry>);

impl Cache {
    pub fn new() -> Self {
        Cache(vec![Entry::default(); 256])
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<Edge> {
        let entry = &self.0[hash(key) & (self.size() - 1)];
        (entry.0[0] == key[0] && entry.0[1] == key[1] && entry.0[2] == key[2]).then_some(entry.1)
    }

    #[inline(always)]
    pub fn put(&mut self, key: Key, result: Edge) -> Edge {
        let place = hash(key) & (self.size() - 1);
        self.0[place] = Entry(key, result);
        result
    }

    /// Each entry is then in both of the places that its hash can name.
    pub fn double(&mut self) {
        self.0.extend_from_within(..);
    }

    /// Also gives up the room that is far beyond `enough` entries.
    pub fn clear(&mut self, enough: usize) {
        self.0.truncate(enough.max(256).next_power_of_two());
        self.0.fill(Entry::default());
    }
}
