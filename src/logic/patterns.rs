//! The values of a net's signals in many situations, one in each bit.

use super::net::Net;
use crate::circuit::{Signal, variable};

/// Situations, each a value for every input and latch.
pub(crate) struct Patterns {
    /// For each 64 situations, a word for each input and latch.
    blocks: Vec<Vec<u64>>,
    count: usize,
}

impl Patterns {
    pub fn new() -> Self {
        Patterns { blocks: Vec::new(), count: 0 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn add(&mut self, values: impl Iterator<Item = bool>) {
        let lane = self.count % 64;
        match self.blocks.last_mut().filter(|_| lane > 0) {
            Some(block) => block.iter_mut().zip(values).for_each(|(word, value)| {
                *word = *word & !(1 << lane) | u64::from(value) << lane;
            }),
            // The spare lanes repeat the first.
            None => self.blocks.push(values.map(|value| u64::from(value).wrapping_neg()).collect()),
        }
        self.count += 1;
    }
}

/// A row of words for each variable of a net.
#[derive(Clone, Default)]
pub(crate) struct Values {
    pub words: usize,
    rows: Vec<u64>,
}

/// All ones if the signal is negated.
pub(crate) fn sign(signal: Signal) -> u64 {
    u64::from(signal & 1).wrapping_neg()
}

impl Values {
    pub fn simulate(&mut self, net: &Net, patterns: &Patterns) {
        self.words = patterns.blocks.len();
        self.rows.clear();
        self.rows.resize(self.words * net.variable_count(), 0);
        for (place, block) in patterns.blocks.iter().enumerate() {
            (1..).zip(block).for_each(|(v, &word)| self.rows[v * self.words + place] = word);
        }
        (net.first_gate()..).zip(&net.gates).for_each(|(v, &gate)| self.compute(v, gate));
    }

    fn compute(&mut self, v: usize, [a, b]: [Signal; 2]) {
        let words = self.words;
        let (earlier, rest) = self.rows.split_at_mut(v * words);
        let row = |signal| &earlier[variable(signal) * words..][..words];
        for ((result, x), y) in rest[..words].iter_mut().zip(row(a)).zip(row(b)) {
            *result = (x ^ sign(a)) & (y ^ sign(b));
        }
    }

    pub fn row(&self, v: usize) -> &[u64] {
        &self.rows[v * self.words..][..self.words]
    }

    /// The situations in which negating a variable changes an output or a latch. `readers` are the
    /// variable and those that read it.
    pub fn observed(&mut self, net: &Net, v: usize, readers: &[bool]) -> Vec<u64> {
        let roots = Vec::from_iter(net.roots().map(variable).filter(|&root| readers[root]));
        let (words, mut changed) = (self.words, vec![0; self.words * roots.len()]);
        // The second round undoes the first.
        for _ in 0..2 {
            self.rows[v * words..][..words].iter_mut().for_each(|word| *word = !*word);
            for (reader, &gate) in (net.first_gate()..).zip(&net.gates) {
                if readers[reader] && reader != v {
                    self.compute(reader, gate);
                }
            }
            let values = roots.iter().flat_map(|&root| self.row(root));
            changed.iter_mut().zip(values).for_each(|(change, word)| *change ^= word);
        }
        (0..words)
            .map(|word| changed.iter().skip(word).step_by(words).fold(0, |a, b| a | b))
            .collect()
    }
}
