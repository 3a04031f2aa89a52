//! Small random machines and terms, and a plain value iteration on them.

use crate::{FaithfulTerms, Source, Transducer};
use itertools::{Itertools, iproduct};
use quickcheck::{Arbitrary, Gen};
use std::collections::BTreeMap;

pub const LABELS: usize = 3;

/// For each state and input, each output with its next state.
pub type Machine = Vec<[Vec<(usize, usize)>; LABELS]>;

/// The states of the Target and the Adaptee, and that behind the wire while it binds the adapter.
pub type Position = (usize, usize, Option<usize>);

#[derive(Clone, Debug)]
pub struct Case {
    pub target: Machine,
    pub adaptee: Machine,
    pub counterparts: [usize; LABELS],
    pub same: Vec<(usize, usize)>,
    pub may_add: Vec<usize>,
    pub may_answer: Vec<(Option<usize>, usize)>,
    pub burst: usize,
}

fn machine(random: &mut fastrand::Rng, may_choose: bool) -> Machine {
    let (states, gaps) = (random.usize(1..6), random.usize(..3));
    let mut edges = || {
        let count = usize::from(random.usize(..7) >= gaps);
        let more = usize::from(may_choose && random.usize(..3) == 0);
        let first = random.usize(..5) / 2;
        (0..count + count * more).map(|n| ((first + n) % LABELS, random.usize(..states))).collect()
    };
    let mut machine: Machine = (0..states).map(|_| [edges(), edges(), edges()]).collect();
    // A state that nothing enters gives each label a place in the file.
    machine.push([0, 1, 2].map(|_| vec![(0, 0)]));
    machine.extend([1, 2].map(|output| [0, 1, 2].map(|_| vec![(output, 0)])));
    machine
}

impl Arbitrary for Case {
    fn arbitrary(seeds: &mut Gen) -> Self {
        let seed = (0..8).fold(0u64, |seed, _| seed.rotate_left(8) ^ u64::arbitrary(seeds));
        let random = &mut fastrand::Rng::with_seed(seed);
        let [target, mut adaptee] =
            [5, 3].map(|odds| random.u8(..odds) == 0).map(|it| machine(random, it));
        if random.bool() {
            adaptee.clone_from(&target);
            for _ in 0..random.usize(1..4) {
                let states = target.len() - LABELS;
                let edge = (random.usize(..LABELS), random.usize(..states));
                adaptee[random.usize(..states)][random.usize(..LABELS)] = vec![edge];
            }
        }
        let mut rarely = |odds: u8| random.u8(..odds) == 0;
        let answers = iproduct!([None, Some(0), Some(1), Some(2)], 0..LABELS);
        Case {
            counterparts: [0, 1, 2]
                .map(|input| if rarely(8) { (input + 1) % LABELS } else { input }),
            same: iproduct!(0..LABELS, 0..LABELS).filter(|_| rarely(16)).collect(),
            may_add: (0..LABELS).filter(|_| rarely(2)).collect(),
            may_answer: answers.filter(|_| rarely(8)).collect(),
            burst: random.usize(1..5),
            target,
            adaptee,
        }
    }
}

pub fn read(machine: &Machine) -> Transducer {
    let edges = iproduct!(0..machine.len(), 0..LABELS).flat_map(|(from, input)| {
        let edge =
            move |(output, to): &_| format!("{from} -> {to} [label=\"i{input}/o{output}\"];");
        machine[from][input].iter().map(edge)
    });
    let text = format!("digraph {{ __start0 -> 0; {} }}", edges.format(" "));
    Transducer::parse_nondeterministic(&Source::new("machine", text)).unwrap()
}

/// For each position, the least chance of a wrong answer from there on.
pub type Losses = BTreeMap<Position, f64>;

impl Case {
    pub fn terms(&self) -> FaithfulTerms {
        let mut terms = FaithfulTerms::new().burst(self.burst);
        for (input, counterpart) in self.counterparts.iter().enumerate() {
            terms = terms.send_row(format!("i{input}"), format!("i{counterpart}"));
        }
        for (output, reply) in &self.same {
            terms = terms.same_row(format!("o{output}"), format!("o{reply}"));
        }
        terms = self.may_add.iter().fold(terms, |terms, input| terms.may_add(format!("i{input}")));
        self.may_answer.iter().fold(terms, |terms, (input, output)| {
            terms.may_answer(
                input.map_or(String::new(), |it| format!("i{it}/")) + &format!("o{output}"),
            )
        })
    }

    pub fn without_permissions(&self) -> Case {
        Case { may_add: Vec::new(), may_answer: Vec::new(), ..self.clone() }
    }

    pub fn is_deterministic(&self) -> bool {
        self.target.iter().chain(&self.adaptee).flatten().all(|edges| edges.len() < 2)
    }

    pub fn start(&self) -> Position {
        (0, 0, self.is_deterministic().then_some(0))
    }

    pub fn inputs(&self, target: usize) -> Vec<usize> {
        (0..LABELS).filter(|&input| !self.target[target][input].is_empty()).collect()
    }

    pub fn stands_for(&self, reply: usize, output: usize) -> bool {
        reply == output || self.same.contains(&(output, reply))
    }

    pub fn may_answer(&self, input: usize, output: usize) -> bool {
        self.may_answer.contains(&(None, output))
            || self.may_answer.contains(&(Some(input), output))
    }

    /// Where the wire goes, if it is right.
    pub fn wire_after(&self, (target, _, wire): Position, input: usize) -> Option<usize> {
        let &(reply, next) = self.adaptee[wire?][self.counterparts[input]].first()?;
        self.stands_for(reply, self.target[target][input][0].0).then_some(next)
    }

    /// The least loss with up to `left` inputs to send. `at` has the wire after this step.
    pub fn sending(&self, losses: &Losses, at: Position, input: usize, left: usize) -> f64 {
        let (target, adaptee, wire) = at;
        let wrong = if wire.is_some() { f64::INFINITY } else { 1.0 };
        let after = |sent: usize, &(reply, next): &(usize, usize)| {
            let answers = self.target[target][input].iter().filter(|(output, _)| {
                sent == self.counterparts[input] && self.stands_for(reply, *output)
            });
            let may_go_on = left > 1 && self.may_add.contains(&sent);
            let going_on =
                may_go_on.then(|| self.sending(losses, (target, next, wire), input, left - 1));
            answers
                .map(|&(_, to)| 0.9 * losses[&(to, next, wire)])
                .chain(going_on)
                .fold(wrong, f64::min)
        };
        let mean = |(sent, replies): (usize, &Vec<_>)| {
            let sum: f64 = replies.iter().map(|reply| after(sent, reply)).sum();
            if replies.is_empty() { wrong } else { sum / replies.len() as f64 }
        };
        self.adaptee[adaptee].iter().enumerate().map(mean).fold(wrong, f64::min)
    }

    /// The least loss of a request.
    pub fn least(&self, losses: &Losses, from: Position, input: usize) -> f64 {
        let (target, adaptee, wire) = (from.0, from.1, self.wire_after(from, input));
        let own = self.target[target][input].iter().filter(|it| self.may_answer(input, it.0));
        let sending = self.sending(losses, (target, adaptee, wire), input, self.burst);
        own.map(|&(_, to)| 0.9 * losses[&(to, adaptee, wire)]).fold(sending, f64::min)
    }

    pub fn losses(&self) -> Losses {
        let [targets, adaptees] = [&self.target, &self.adaptee].map(|it| 0..it.len() - LABELS);
        let wires = adaptees.clone().filter(|_| self.is_deterministic()).map(Some).chain([None]);
        let mut losses: Losses = iproduct!(targets, adaptees, wires).map(|at| (at, 0.0)).collect();
        loop {
            let loss = |&at: &Position| {
                let inputs = self.inputs(at.0);
                let each =
                    inputs.iter().map(|&it| self.least(&losses, at, it) / inputs.len() as f64);
                (at, each.sum::<f64>())
            };
            let next: Losses = losses.keys().map(loss).collect();
            let is_near = |(&a, &b): (&f64, &f64)| a == b || (a > 0.0 && b - a < 1e-11);
            if losses.values().zip(next.values()).all(is_near) {
                return next;
            }
            losses = next;
        }
    }
}
