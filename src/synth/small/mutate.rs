//! For a small game, changes a net at random and keeps each change after which it still wins. So it
//! finds other strategies, and other ways to remember.
//!
//! It is the neutral drift of Miller's Cartesian genetic programming. The net that is kept always
//! wins.

use super::board::Board;
use super::candidates::Search;
use super::closed_loop::ClosedLoop;
use super::cooperation::PlantReferee;
use super::referee::Referee;
use crate::circuit::builder::negated_if;
use crate::circuit::{Signal, variable};
use crate::job::Job;
use crate::logic::net::{Net, signal};
use crate::logic::resubstitute::{Complete, Stamina, Walk};
use crate::tuning::Fault;
use fastrand::Rng;
use itertools::{Itertools, chain};

/// What to make small.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Gates,
    States,
}

pub(super) struct Mutator<'a> {
    board: Board<'a>,
    referee: Referee,
    plant: Option<PlantReferee<'a>>,
    closed: ClosedLoop,
    aim: Aim,
    random: Rng,
    job: &'a Job,
    own_work: u64,
}

/// States if they count, gates and latches.
type Cost = (usize, usize, usize);

impl<'a> Mutator<'a> {
    /// `None` if the game is too large.
    pub fn new(search: &'a Search, aim: Aim) -> Option<Self> {
        let Search { game, player, job, .. } = *search;
        let board = Board::new(game, player, job.tuning.small.loop_steps, job)?;
        let referee = Referee::new(game, player, job.tuning.small.goals_in_demand)?;
        let (closed, random) = (ClosedLoop::default(), Rng::with_seed(1));
        let plant = search
            .plant
            .as_ref()
            .map(|(assumptions, chosen)| PlantReferee::new(assumptions, &**chosen));
        Some(Mutator { board, referee, plant, closed, aim, random, job, own_work: 0 })
    }

    fn work(&self) -> u64 {
        self.board.work + self.referee.work + self.own_work
    }

    /// `None` if the net loses, or does not cooperate as it must, or its closed loop has more steps than `most`.
    fn cost(&mut self, net: &Net, most: usize) -> Option<Cost> {
        self.closed.list(&mut self.board, net, most)?;
        let is_won =
            self.job.tuning.has(Fault::MutantsSkipLiveness) || self.referee.is_won(&self.closed);
        let states = if self.aim == Aim::States { self.closed.state_count() } else { 0 };
        let cooperates = |plant: &mut PlantReferee| {
            plant.is_cooperative(&self.board, &self.closed, &mut self.own_work)
        };
        (is_won && self.plant.as_mut().is_none_or(cooperates))
            .then(|| (states, net.size().0, net.size().1))
    }

    /// The best winning net that it finds with so much work, or `None` if `start` is too large.
    pub fn improve(&mut self, start: &Net, effort: u64, work: u64) -> Option<Net> {
        let (tuning, end) = (&self.job.tuning.small, self.work().saturating_add(work));
        let mut net = with_spare_latches(start);
        let mut cost = self.cost(&net, tuning.loop_steps)?;
        let most = (4 * self.closed.steps.len() + 256).min(tuning.loop_steps);
        let (mut best, mut least, mut idle) = (net.clone(), cost, 0);
        loop {
            let size = net.variable_count() as u64;
            let is_perfect = least <= (usize::from(self.aim == Aim::States), 0, 0)
                || (self.aim == Aim::States && least.0 == 1);
            let patience = effort.saturating_mul(tuning.mutations_per_pair * size * size);
            if is_perfect || idle >= patience || self.work() > end || self.job.is_stopped() {
                return Some(best);
            }
            idle += 1;
            self.job.advance(1);
            self.own_work += 500 + 60 * size;
            let changed = match idle % (4 * size * size) == 1 {
                true => self.rewired(&net),
                false => self.mutant(&net),
            };
            // Now and then it may grow a little, to leave a local minimum.
            let room =
                (least.1 + 2 + least.1 / 8).min(cost.1 + usize::from(self.random.u8(..4) == 0));
            let room =
                if self.aim == Aim::States { room + 2 } else { room }.max(cost.1.min(least.1));
            let Some(changed) = changed.filter(|new| new.gates.len() <= room && *new != net) else {
                continue;
            };
            if let Some(new_cost) = self.cost(&changed, most).filter(|new| new.0 <= cost.0) {
                (net, cost) = (changed, new_cost);
                if cost < least {
                    (best, least, idle) = (net.clone(), cost, 0);
                }
            }
        }
    }

    /// The same moves from fewer gates, if there is a way.
    fn rewired(&mut self, net: &Net) -> Option<Net> {
        self.closed.list(&mut self.board, net, usize::MAX)?;
        let mut patterns = self.closed.patterns(net);
        let mut walk = Walk::new(&mut patterns, &mut self.random, self.job);
        let stamina = Stamina { idle_passes: 4, work: self.job.tuning.small.rewiring_work / 32 };
        let net = walk.shrink(net.clone(), &mut Complete, stamina);
        self.own_work += walk.work;
        Some(net)
    }

    fn mutant(&mut self, net: &Net) -> Option<Net> {
        let mut changed = self.changed(net)?;
        if self.random.u8(..4) == 0 {
            changed = self.changed(&changed)?;
        }
        Some(changed)
    }

    fn changed(&mut self, net: &Net) -> Option<Net> {
        let (random, mut changed) = (&mut self.random, net.clone());
        let latches = (0..net.next.len()).filter(|&latch| net.next[latch].is_some());
        let kind = random.u8(..16);
        if kind == 0 {
            let latch = random.choice(latches.collect_vec())?;
            flip_reset(&mut changed, latch);
            return changed.rebuilt(None);
        }
        // A place where a signal is read, and the gate that reads it there, if any.
        let places = 2 * net.gates.len() + net.roots().count();
        let place = random.usize(..places.max(1));
        let reader = net.first_gate() + place / 2;
        let old = *operands(&mut changed).nth(place)?;
        let is_everywhere = kind < 5 && variable(old) >= net.first_latch();
        let forbidden = match is_everywhere {
            true => net.readers(variable(old)..variable(old) + 1),
            false => net.readers(reader..reader + usize::from(place < 2 * net.gates.len())),
        };
        let usable =
            (0..net.variable_count()).filter(|&v| !forbidden[v] && net.is_used(v)).collect_vec();
        let pick = |random: &mut Rng| {
            negated_if(signal(usable[random.usize(..usable.len())]), random.bool())
        };
        let (mut delayed, first) = (None, pick(random));
        let new = match kind {
            5 | 6 => negated_if(changed.add_gate(negated_if(old, kind == 5), first), kind == 5),
            7 | 8 => negated_if(changed.add_gate(first, pick(random)), kind == 7),
            9 | 10 => {
                let spare = net.next.iter().position(Option::is_none)?;
                let any = random.usize(..net.variable_count());
                let held = if net.is_used(any) { any } else { net.first_latch() + spare };
                delayed = Some((spare, negated_if(signal(held), random.bool())));
                negated_if(signal(net.first_latch() + spare), random.bool())
            }
            _ => first,
        };
        if is_everywhere {
            return changed.rebuilt(Some((variable(old), new)));
        }
        // A new gate has moved the later places.
        let shift = if place < 2 * net.gates.len() {
            0
        } else {
            2 * (changed.gates.len() - net.gates.len())
        };
        *operands(&mut changed).nth(place + shift)? = new;
        delayed.into_iter().for_each(|(latch, next)| changed.next[latch] = Some(next));
        changed.rebuilt(None)
    }
}

fn operands(net: &mut Net) -> impl Iterator<Item = &mut Signal> {
    chain!(net.gates.iter_mut().flatten(), &mut net.outputs, net.next.iter_mut().flatten())
}

/// A latch starts at 0, so one that stands for the negation in effect starts at 1.
fn flip_reset(net: &mut Net, latch: usize) {
    let flipped = net.first_latch() + latch;
    operands(net).filter(|signal| variable(**signal) == flipped).for_each(|signal| *signal ^= 1);
    net.next[latch].iter_mut().for_each(|next| *next ^= 1);
}

fn with_spare_latches(net: &Net) -> Net {
    let spares = 64usize.saturating_sub(net.next.len()).min(2);
    let (mut wider, first_gate) = (net.clone(), net.first_gate());
    operands(&mut wider).filter(|s| variable(**s) >= first_gate).for_each(|s| *s += signal(spares));
    wider.next.extend(vec![None; spares]);
    wider
}
