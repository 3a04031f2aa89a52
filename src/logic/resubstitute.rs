//! Shrinks a net by computing its signals from others, where the situations that matter allow it.
//!
//! It is a random walk: most steps rewire a gate for no gain, which opens the way to later gains.
//!
//! The step is resubstitution with don't cares, as in Mishchenko and Brayton, *Scalable Logic
//! Synthesis using a Simple Circuit Structure* (2006). No step changes an output in a sampled
//! situation.

use super::net::{Net, signal};
use super::patterns::{Patterns, Values, sign};
use crate::circuit::builder::{FALSE, TRUE, negated_if};
use crate::circuit::{Signal, variable};
use crate::job::Job;
use fastrand::Rng;
use itertools::Itertools;

/// Says whether a changed net still does what it must, in situations that the patterns lack.
pub(crate) trait Judge {
    /// If not, it adds the patterns that show it. `None` if it cannot tell.
    fn accepts(&mut self, net: &Net, patterns: &mut Patterns) -> Option<bool>;
}

/// For patterns that hold all situations.
pub(crate) struct Complete;

impl Judge for Complete {
    fn accepts(&mut self, _: &Net, _: &mut Patterns) -> Option<bool> {
        Some(true)
    }
}

/// When a walk ends.
#[derive(Clone, Copy)]
pub(crate) struct Stamina {
    /// After this many passes over the gates without a gain.
    pub idle_passes: usize,
    /// After about this many operations on words.
    pub work: u64,
}

pub(crate) struct Walk<'a> {
    pub patterns: &'a mut Patterns,
    pub random: &'a mut Rng,
    pub job: &'a Job,
    values: Values,
    pub work: u64,
}

/// `a & rest` or its negation, where `rest` is the next link or the last signal.
#[derive(Default)]
struct Chain {
    /// From the inside out.
    links: Vec<(Signal, bool)>,
    last: Signal,
}

impl<'a> Walk<'a> {
    pub fn new(patterns: &'a mut Patterns, random: &'a mut Rng, job: &'a Job) -> Self {
        Walk { patterns, random, job, values: Values::default(), work: 0 }
    }

    /// The smallest net that the walk meets and the judge accepts.
    pub fn shrink(&mut self, mut best: Net, judge: &mut impl Judge, stamina: Stamina) -> Net {
        let (mut net, mut idle_steps) = (best.clone(), 0);
        // The judge is slow, so it sees several gains at once for as long as it accepts them.
        let (mut batch, mut place) = (1, 0);
        self.values.simulate(&net, self.patterns);
        loop {
            let targets = net.variable_count() - net.first_latch();
            let is_tired = idle_steps >= stamina.idle_passes * targets
                || self.work > stamina.work
                || self.job.is_stopped();
            let gain = best.gates.len().saturating_sub(net.gates.len());
            let is_due = gain >= batch || batch == 1 || is_tired || idle_steps == targets;
            if net.size() < best.size() && is_due {
                match judge.accepts(&net, self.patterns) {
                    Some(true) => (best, batch) = (net.clone(), 2 * batch),
                    Some(false) => {
                        (net, batch, idle_steps) = (best.clone(), batch.div_ceil(4), 0);
                        self.simulate(&net);
                        continue;
                    }
                    None => return best,
                }
            }
            if is_tired {
                return best;
            }
            place = (place + 1) % targets;
            idle_steps += 1;
            let slack = (best.gates.len() + 2).saturating_sub(net.gates.len());
            let may_grow =
                idle_steps > 2 * targets && slack > 0 && self.random.usize(..targets) < 2;
            if let Some(changed) = self.step(&net, net.first_latch() + place, may_grow) {
                if changed.size() < net.size().min(best.size()) {
                    idle_steps = 0;
                }
                net = changed;
                self.simulate(&net);
            }
        }
    }

    fn simulate(&mut self, net: &Net) {
        self.values.simulate(net, self.patterns);
        self.work += ((self.values.words + 40) * net.variable_count()) as u64;
    }

    /// The net with one variable computed in another way.
    fn step(&mut self, net: &Net, target: usize, may_grow: bool) -> Option<Net> {
        self.work += 1;
        if !net.is_used(target) {
            return None;
        }
        self.job.advance(1);
        let readers = net.readers(target..target + 1);
        let matters = self.values.observed(net, target, &readers);
        let affected = readers.iter().filter(|&&reads| reads).count();
        self.work += (2 * affected * self.values.words + 8 * readers.len()) as u64;
        let row = self.values.row(target).iter().zip(&matters);
        let (on, off): (Vec<_>, Vec<_>) =
            row.map(|(value, care)| (value & care, !value & care)).unzip();

        let freed = freed_with(net, target);
        let usable = (1..net.variable_count()).filter(|&v| !readers[v] && net.is_used(v));
        let (mut lasting, doomed): (Vec<_>, Vec<_>) = usable.partition(|v| !freed.contains(v));
        self.random.shuffle(&mut lasting);
        let mut chain =
            (0..freed.len().clamp(1, 4)).find_map(|gates| self.chain(&on, &off, &lasting, gates));
        if chain.is_none() {
            let gates = if may_grow {
                2 + self.random.usize(..2)
            } else {
                self.random.usize(1..=freed.len().clamp(1, 3))
            };
            lasting.extend(doomed);
            self.random.shuffle(&mut lasting);
            chain = self.chain(&on, &off, &lasting, gates);
        }
        let Chain { links, last } = chain?;
        let mut changed = net.clone();
        let link = |rest, (first, negated)| negated_if(changed.add_gate(first, rest), negated);
        let replacement = links.into_iter().fold(last, link);
        self.work += 40 * net.gates.len() as u64;
        let changed = changed.rebuilt(Some((target, replacement)))?;
        let allowed = net.gates.len() + if may_grow { 2 } else { 0 };
        (changed.gates.len() <= allowed && changed != *net).then_some(changed)
    }

    /// A function of at most this many gates that is true on `on` and false on `off`.
    fn chain(
        &mut self,
        on: &[u64],
        off: &[u64],
        divisors: &[usize],
        gates: usize,
    ) -> Option<Chain> {
        let is_empty = |set: &[u64]| set.iter().all(|&word| word == 0);
        if is_empty(on) || is_empty(off) {
            return Some(Chain {
                last: if is_empty(on) { FALSE } else { TRUE },
                ..Chain::default()
            });
        }
        self.work += 6 * divisors.len() as u64;
        let values = &self.values;
        let covers = |literal: Signal, set: &[u64]| {
            let mut words = values.row(variable(literal)).iter().zip(set);
            words.all(|(value, wanted)| wanted & !(value ^ sign(literal)) == 0)
        };
        let literals = divisors.iter().flat_map(|&v| [signal(v), signal(v) + 1]);
        if gates == 0 {
            let last = literals.into_iter().find(|&l| covers(l, on) && covers(l ^ 1, off))?;
            return Some(Chain { last, ..Chain::default() });
        }
        // A conjunct of the function, or of its negation, and what the other conjunct must exclude.
        let mut options = Vec::new();
        for (negated, on, off) in [(false, on, off), (true, off, on)] {
            let conjuncts = literals.clone().filter(|&literal| covers(literal, on));
            let conjuncts = conjuncts.take(self.job.tuning.small.conjuncts).collect_vec();
            self.work += (conjuncts.len() * (2 * on.len() + conjuncts.len())) as u64;
            for (place, &first) in conjuncts.iter().enumerate() {
                let row = values.row(variable(first)).iter().zip(off);
                let rest = row.map(|(value, off)| (value ^ sign(first)) & off).collect_vec();
                if gates > 1 {
                    options.extend((rest != off).then_some((first, negated, on, rest)));
                } else if let Some(&last) =
                    conjuncts[place..].iter().find(|&&l| covers(l ^ 1, &rest))
                {
                    return Some(Chain { links: vec![(first, negated)], last });
                }
            }
        }
        let left = |rest: &[u64]| rest.iter().map(|word| word.count_ones()).sum::<u32>();
        options.sort_by_cached_key(|(.., rest)| left(rest) * self.random.u32(2..6));
        options.into_iter().take(self.job.tuning.small.branches).find_map(
            |(first, negated, on, rest)| {
                let mut chain = self.chain(on, &rest, divisors, gates - 1)?;
                chain.links.push((first, negated));
                Some(chain)
            },
        )
    }
}

/// The gates that only this variable needs, itself included.
fn freed_with(net: &Net, target: usize) -> Vec<usize> {
    let mut uses = vec![0u32; net.variable_count()];
    net.gates.iter().flatten().copied().chain(net.roots()).for_each(|s| uses[variable(s)] += 1);
    let (mut freed, mut pending) = (Vec::new(), vec![target]);
    while let Some(v) = pending.pop() {
        let operands = match v.checked_sub(net.first_gate()) {
            Some(gate) => {
                freed.push(v);
                &net.gates[gate][..]
            }
            None if v == target => net.next[v - net.first_latch()].as_slice(),
            None => &[],
        };
        for operand in operands.iter().map(|&operand| variable(operand)) {
            uses[operand] -= 1;
            pending.extend((uses[operand] == 0 && operand != target).then_some(operand));
        }
    }
    freed
}
