//! The relational product, in which the searches spend most of their time.
//!
//! The library's own computes both branches of a quantified variable even when the first is true,
//! walks to the bottom of `x | x`, and keeps every result in growing hash maps.

use super::{Bdd, Level, Meter, Ops};
use biodivine_lib_bdd::{self as library, BddNode, BddPointer, BddVariable};

const FALSE: u32 = 0;
const TRUE: u32 = 1;

impl Ops {
    /// The conjunction, with the bound levels quantified existentially.
    pub fn product(&self, left: &Bdd, right: &Bdd, is_bound: impl Fn(Level) -> bool) -> Bdd {
        if left.is_false() || right.is_false() {
            return self.constant(false);
        }
        self.metered(|meter| {
            let terminals = self.space.terminals();
            let slots = left.size().min(right.size()).next_power_of_two() * 4;
            let mut product = Product {
                operands: [&left.0, &right.0],
                is_bound,
                nodes: terminals.iter().map(Node::of).collect(),
                unique: vec![FALSE; slots],
                products: Cache::new(slots),
                unions: Cache::new(slots),
                meter,
            };
            // A call takes well under 512 bytes, and each level has at most one.
            let stack = 512 * usize::from(left.0.num_vars()) + (64 << 10);
            stacker::maybe_grow(stack, stack, || {
                let roots = product.operands.map(|bdd| bdd.root_pointer().to_index() as u32);
                let root = product.and_exists(roots);
                if root <= TRUE || meter.failed.get() {
                    return self.constant(root == TRUE);
                }
                Bdd::assemble(&product.nodes_under(root, terminals))
            })
        })
    }

    /// Whether they have a common solution. It ends at the first.
    pub fn overlap(&self, left: &Bdd, right: &Bdd) -> bool {
        self.product(left, right, |_| true).is_true()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    level: BddVariable,
    children: [u32; 2],
}

impl Node {
    fn of(node: &BddNode) -> Node {
        let children = [node.low_link, node.high_link].map(|link| link.to_index() as u32);
        Node { level: node.var, children }
    }

    fn hash(self) -> usize {
        hash([self.children[0] ^ (self.level.to_index() as u32).rotate_right(11), self.children[1]])
    }
}

#[inline]
fn hash([left, right]: [u32; 2]) -> usize {
    let mixed = (u64::from(left) << 32 | u64::from(right)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as usize
}

/// Results by their operands, which are never both false. A new entry replaces the one in its slot.
struct Cache {
    slots: Vec<[u32; 3]>,
    stored: usize,
}

impl Cache {
    fn new(slots: usize) -> Self {
        Cache { slots: vec![[FALSE; 3]; slots], stored: 0 }
    }

    #[inline]
    fn get(&self, key: [u32; 2]) -> Option<u32> {
        let [left, right, result] = self.slots[hash(key) & (self.slots.len() - 1)];
        (left == key[0] && right == key[1]).then_some(result)
    }

    #[inline]
    fn put(&mut self, key: [u32; 2], result: u32) {
        self.stored += 1;
        if self.stored > self.slots.len() {
            self.grow();
        }
        let slot = hash(key) & (self.slots.len() - 1);
        self.slots[slot] = [key[0], key[1], result];
    }

    /// Each entry is right in one of its two places, and harmless in the other.
    #[cold]
    fn grow(&mut self) {
        self.slots.extend_from_within(..);
    }
}

struct Product<'a, F> {
    operands: [&'a library::Bdd; 2],
    is_bound: F,
    /// The results, of which many are not part of the last.
    nodes: Vec<Node>,
    /// An open hash table of `nodes`, at most half full.
    unique: Vec<u32>,
    products: Cache,
    unions: Cache,
    meter: &'a Meter<'a>,
}

impl<F: Fn(Level) -> bool> Product<'_, F> {
    fn and_exists(&mut self, pair: [u32; 2]) -> u32 {
        if pair[0] == FALSE || pair[1] == FALSE {
            return FALSE;
        } else if pair[0] == TRUE && pair[1] == TRUE {
            return TRUE;
        } else if let Some(result) = self.products.get(pair) {
            return result;
        } else if !self.meter.step() {
            return FALSE;
        }
        let (level, low, high) = branches(pair, self.operand(0, pair[0]), self.operand(1, pair[1]));
        let low = self.and_exists(low);
        let result = match (self.is_bound)(Level(level)) {
            true if low == TRUE => TRUE,
            true => {
                let high = self.and_exists(high);
                self.or([low, high])
            }
            false => {
                let high = self.and_exists(high);
                self.node(Node { level, children: [low, high] })
            }
        };
        self.products.put(pair, result);
        result
    }

    #[inline]
    fn operand(&self, side: usize, node: u32) -> Node {
        let (bdd, node) = (self.operands[side], BddPointer::from_index(node as usize));
        let (low, high) = (bdd.low_link_of(node), bdd.high_link_of(node));
        Node { level: bdd.var_of(node), children: [low.to_index() as u32, high.to_index() as u32] }
    }

    fn or(&mut self, [left, right]: [u32; 2]) -> u32 {
        let pair = [left.min(right), left.max(right)];
        if pair[0] == FALSE || left == right {
            return pair[1];
        } else if pair[0] == TRUE {
            return TRUE;
        } else if let Some(result) = self.unions.get(pair) {
            return result;
        } else if !self.meter.step() {
            return FALSE;
        }
        let (level, low, high) =
            branches(pair, self.nodes[pair[0] as usize], self.nodes[pair[1] as usize]);
        let children = [self.or(low), self.or(high)];
        let result = self.node(Node { level, children });
        self.unions.put(pair, result);
        result
    }

    #[inline]
    fn node(&mut self, node: Node) -> u32 {
        if node.children[0] == node.children[1] {
            return node.children[0];
        }
        let slot = self.slot_of(node);
        if self.unique[slot] != FALSE {
            return self.unique[slot];
        }
        self.unique[slot] = self.nodes.len() as u32;
        self.nodes.push(node);
        if 2 * self.nodes.len() > self.unique.len() {
            self.rehash();
        }
        self.nodes.len() as u32 - 1
    }

    /// Where the node is, or belongs.
    #[inline]
    fn slot_of(&self, node: Node) -> usize {
        let mask = self.unique.len() - 1;
        let mut slot = node.hash() & mask;
        while self.unique[slot] != FALSE && self.nodes[self.unique[slot] as usize] != node {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn rehash(&mut self) {
        self.unique = vec![FALSE; 4 * self.unique.len()];
        for number in 2..self.nodes.len() {
            let slot = self.slot_of(self.nodes[number]);
            self.unique[slot] = number as u32;
        }
    }

    /// The nodes that the root leads to, as the library stores them. Children are made first.
    fn nodes_under(&self, root: u32, terminals: [BddNode; 2]) -> Vec<BddNode> {
        let made = &self.nodes[..=root as usize];
        let mut is_used = vec![false; made.len()];
        is_used[root as usize] = true;
        for (number, node) in made.iter().enumerate().rev() {
            if is_used[number] {
                node.children.iter().for_each(|&child| is_used[child as usize] = true);
            }
        }
        let (mut kept, mut places) = (terminals.to_vec(), vec![BddPointer::zero(); made.len()]);
        places[TRUE as usize] = BddPointer::one();
        for (number, node) in made.iter().enumerate().skip(2).filter(|&(n, _)| is_used[n]) {
            let [low, high] = node.children;
            places[number] = BddPointer::from_index(kept.len());
            kept.push(BddNode::mk_node(node.level, places[low as usize], places[high as usize]));
        }
        kept
    }
}

/// The top level of two nodes, and the pairs that its two values lead to.
#[inline]
fn branches(pair: [u32; 2], left: Node, right: Node) -> (BddVariable, [u32; 2], [u32; 2]) {
    let level = left.level.min(right.level);
    let left = if left.level == level { left.children } else { [pair[0]; 2] };
    let right = if right.level == level { right.children } else { [pair[1]; 2] };
    (level, [left[0], right[0]], [left[1], right[1]])
}
