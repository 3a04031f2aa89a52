//! The steps that a plan wants, as one relation.

use super::stage::Stage;
use crate::bdd::managed::Bdd;
use crate::engine::general::course::Course;
use crate::engine::general::plan::{Counters, Plan, Tour};
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::System;
use std::sync::Arc;

/// They read the situation and the next ports.
pub(super) struct Wishes {
    pub best: Bdd,
    /// Those that will also do.
    pub wanted: Bdd,
    /// Each bit of the memory after the step. It reads only the situation.
    pub next_memory: Vec<Bdd>,
}

/// The fields of [`Wishes`] in a row.
type Row = Vec<Bdd>;
const MEMORY: usize = 2;

struct Reader<'a> {
    stage: &'a Stage<'a>,
    all_steps: &'a Bdd,
    /// For a plan that hurries, the moves that stay in its region. Its wishes are right only among those.
    staying: Option<Bdd>,
    refuges: &'a [Bdd],
    counters: &'a Counters,
    memory: Vec<Bdd>,
    /// The plans that several others share.
    known: FxHashMap<*const Plan, Row>,
}

impl Wishes {
    /// They are right for these `steps`, which begin in the region, and perhaps for no others.
    pub fn of(stage: &Stage, Course { won, refuges, hurry, .. }: &Course, steps: &Bdd) -> Wishes {
        let staying = hurry.as_ref().map(|_| stage.monitored(stage.symbolic.next(&won.region)));
        let memory = stage.memory.iter().map(|bit| stage.manager().literal(bit[0], true)).collect();
        let (counters, known) = (&won.counters, FxHashMap::default());
        let mut row = Reader { stage, all_steps: steps, staying, refuges, counters, memory, known }
            .row(&won.plan, steps);
        let [best, wanted] = [(); MEMORY].map(|()| row.remove(0));
        Wishes { best, wanted, next_memory: row }
    }
}

fn ite(test: &Bdd, then: Row, otherwise: Row) -> Row {
    then.iter().zip(&otherwise).map(|(then, otherwise)| test.ite(then, otherwise)).collect()
}

impl Reader<'_> {
    fn entering(&self, targets: [&Bdd; MEMORY], steps: &Bdd) -> Row {
        let moves = targets.iter().dedup().map(|set| self.stage.entering(set, steps)).collect_vec();
        self.keeping_memory([&moves[0], &moves[moves.len() - 1]])
    }

    fn keeping_memory(&self, moves: [&Bdd; MEMORY]) -> Row {
        chain(moves, &self.memory).cloned().collect()
    }

    fn row(&mut self, plan: &Arc<Plan>, steps: &Bdd) -> Row {
        if steps.is_false() {
            return self.keeping_memory([steps; 2]);
        } else if let Some(known) = self.known.get(&Arc::as_ptr(plan)) {
            return known.clone();
        }
        self.stage.job.advance(1);
        let is_shared = Arc::strong_count(plan) > 1;
        let steps = if is_shared { self.all_steps } else { steps };
        let row = crate::input::descend(|| match &**plan {
            Plan::Enter(target) | Plan::Transient(target) => self.entering([target; 2], steps),
            Plan::Approach(targets) => self.entering(targets.each_ref(), steps),
            Plan::Hurry(targets) => self.hurrying(targets),
            Plan::Descend(layers) => self.descending(layers, steps),
            Plan::Tour { region, tours, counter } => self.touring(region, tours, *counter, steps),
        });
        if is_shared {
            self.known.insert(Arc::as_ptr(plan), row.clone());
        }
        row
    }

    fn touring(&mut self, region: &Bdd, tours: &[Tour], counter: usize, steps: &Bdd) -> Row {
        let (manager, bits) = (self.stage.manager(), self.counters.bits(counter));
        let turns = tours.iter().enumerate().map(|(turn, tour)| {
            // Other tours share the counter, and may leave it past the last turn.
            let count = bits.clone().enumerate().filter(|_| turn + 1 < tours.len());
            let count =
                count.map(|(place, bit)| (self.stage.memory[bit][0], turn >> place & 1 == 1));
            let steps = &steps.simplified(&manager.cube(count));
            let mut moving_on = match self.staying {
                Some(_) => self.hurrying(&[]),
                None => self.entering([region; 2], &(steps & &tour.reached)),
            };
            let next = (turn + 1) % tours.len();
            for (place, bit) in bits.clone().enumerate() {
                moving_on[MEMORY + bit] = manager.constant(next >> place & 1 == 1);
            }
            ite(
                &tour.reached.shrunk(steps),
                moving_on,
                self.row(&tour.plan, &(steps - &tour.reached)),
            )
        });
        let mut turns = turns.collect_vec();
        turns.resize(1 << bits.len(), turns[turns.len() - 1].clone());
        for bit in &self.memory[bits] {
            turns =
                turns.chunks(2).map(|pair| ite(bit, pair[1].clone(), pair[0].clone())).collect();
        }
        turns.swap_remove(0)
    }

    fn hurrying(&self, targets: &[Bdd]) -> Row {
        let targets = chain(targets, self.refuges).dedup().collect_vec();
        self.keeping_memory([&self.lowest(&targets); 2])
    }

    /// The moves into the first of these sets that the input allows, if it allows the last.
    fn lowest(&self, targets: &[&Bdd]) -> Bdd {
        let (stage, symbolic) = (self.stage, self.stage.symbolic);
        let (near, far) = targets.split_at(targets.len() / 2);
        let Some(last) = near.last() else {
            let moves = stage.monitored(symbolic.next(far[0]));
            return self.staying.iter().fold(moves, |moves, staying| moves.shrunk(staying));
        };
        let answered = |set: &Bdd| symbolic.side(System).moves.apply(symbolic.next(set));
        let is_near = answered(last).shrunk(&answered(targets[targets.len() - 1]));
        is_near.ite(&self.lowest(near), &self.lowest(far))
    }

    fn descending(&mut self, layers: &[(Bdd, Arc<Plan>)], steps: &Bdd) -> Row {
        match layers {
            _ if layers.is_empty() || steps.is_false() => self.keeping_memory([steps; 2]),
            [(_, plan)] => self.row(plan, steps),
            _ => {
                let (near, far) = layers.split_at(layers.len() / 2);
                let is_near = &near[near.len() - 1].0;
                let near = self.descending(near, &(steps & is_near));
                ite(&is_near.shrunk(steps), near, self.descending(far, &(steps - is_near)))
            }
        }
    }
}
