//! The nodes of all BDDs of a manager, each stored once.

/// Twice the number of a node, plus one for its negation. Node 0 is false.
pub(super) type Edge = u32;

pub(super) const FALSE: Edge = 0;
pub(super) const TRUE: Edge = 1;

/// Its `low` edge is never negated, which makes the form canonical.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub level: u32,
    pub low: Edge,
    pub high: Edge,
    /// The next node of its bucket. While sifting, the number of edges to it.
    pub link: u32,
}

const TERMINAL: Node = Node { level: u32::MAX, low: FALSE, high: FALSE, link: 0 };

pub(super) struct Store {
    pub nodes: Vec<Node>,
    buckets: Vec<u32>,
    /// The last result of [`Store::reached`], as a list and for each node.
    found: Vec<u32>,
    is_found: Vec<bool>,
}

#[inline(always)]
pub(super) fn hash(key: [u32; 3]) -> usize {
    let pair = (u64::from(key[0]) << 32 | u64::from(key[1])).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((pair ^ pair >> 29).wrapping_add(key[2].into()).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32)
        as usize
}

pub(super) fn index(edge: Edge) -> usize {
    (edge >> 1) as usize
}

impl Store {
    pub fn new() -> Self {
        Store {
            nodes: vec![TERMINAL],
            buckets: vec![0; 256],
            found: Vec::new(),
            is_found: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn level(&self, edge: Edge) -> u32 {
        self.nodes[index(edge)].level
    }

    /// The function with the variable at `level`, which is not below its top, false and true.
    #[inline(always)]
    pub fn branches(&self, edge: Edge, level: u32) -> [Edge; 2] {
        let node = &self.nodes[index(edge)];
        if node.level == level { [node.low ^ edge & 1, node.high ^ edge & 1] } else { [edge; 2] }
    }

    #[inline(always)]
    pub fn node(&mut self, level: u32, low: Edge, high: Edge) -> Edge {
        if low == high {
            return low;
        }
        let sign = low & 1;
        let (low, high) = (low ^ sign, high ^ sign);
        let bucket = hash([low, high, level]) & (self.buckets.len() - 1);
        let link = self.buckets[bucket];
        let mut number = link;
        while number != 0 {
            let node = &self.nodes[number as usize];
            if node.low == low && node.high == high && node.level == level {
                return number << 1 | sign;
            }
            number = node.link;
        }
        number = self.nodes.len() as u32;
        self.nodes.push(Node { level, low, high, link });
        self.buckets[bucket] = number;
        if 2 * self.nodes.len() > self.buckets.len() {
            self.rehash(2 * self.buckets.len());
        }
        number << 1 | sign
    }

    #[cold]
    fn rehash(&mut self, size: usize) {
        self.buckets.clear();
        self.buckets.resize(size, 0);
        for (number, node) in self.nodes.iter_mut().enumerate().skip(1) {
            let bucket = hash([node.low, node.high, node.level]) & (size - 1);
            node.link = std::mem::replace(&mut self.buckets[bucket], number as u32);
        }
    }

    /// The number of each node that the roots reach, but for the terminal.
    pub fn reached(&mut self, roots: impl IntoIterator<Item = Edge>) -> &[u32] {
        let (found, is_found) = (&mut self.found, &mut self.is_found);
        is_found.resize(is_found.len().max(self.nodes.len()), false);
        found.drain(..).for_each(|number| is_found[number as usize] = false);
        let mut add = |found: &mut Vec<u32>, edge: Edge| {
            if edge > TRUE && !std::mem::replace(&mut is_found[index(edge)], true) {
                found.push(edge >> 1);
            }
        };
        roots.into_iter().for_each(|root| add(found, root));
        let mut done = 0;
        while let Some(&number) = found.get(done) {
            let Node { low, high, .. } = self.nodes[number as usize];
            add(found, low);
            add(found, high);
            done += 1;
        }
        found
    }

    /// The levels of those nodes, from the top.
    pub fn levels(&mut self, roots: impl IntoIterator<Item = Edge>) -> Vec<u32> {
        self.reached(roots);
        let mut levels = Vec::new();
        for &number in &self.found {
            let level = self.nodes[number as usize].level;
            if let Err(place) = levels.binary_search(&level) {
                levels.insert(place, level);
            }
        }
        levels
    }

    /// Keeps only what the roots reach, with children next to their parents, and renumbers the roots.
    pub fn compact(&mut self, roots: &mut [Edge]) {
        let mut kept = vec![TERMINAL];
        roots.iter_mut().for_each(|root| *root = self.move_out(*root, &mut kept));
        self.nodes.clear();
        self.nodes.extend(kept);
        self.rehash(self.buckets.len().max((2 * self.nodes.len()).next_power_of_two()));
    }

    /// A moved node looks like the terminal, and its `low` edge leads to its new place.
    fn move_out(&mut self, edge: Edge, kept: &mut Vec<Node>) -> Edge {
        let node = self.nodes[index(edge)];
        if node.level != TERMINAL.level {
            let [low, high] = [node.low, node.high].map(|child| self.move_out(child, kept));
            self.nodes[index(edge)] = Node { low: 2 * kept.len() as Edge, ..TERMINAL };
            kept.push(Node { low, high, ..node });
        }
        self.nodes[index(edge)].low ^ edge & 1
    }
}
