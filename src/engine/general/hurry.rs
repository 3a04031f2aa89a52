//! Has the system go as far down a plan's layers as it can, in each step.
//!
//! A plan asks which layer the last pair is in, and wants the next in a layer below. As one BDD, that is the
//! product of two functions. The lowest layer that can be entered hardly depends on the last pair.

use super::course::{Course, Hurry};
use super::plan::{Plan, Tour};
use crate::bdd::managed::Bdd;
use crate::job::Job;
use itertools::Itertools;
use std::sync::Arc;

impl Course {
    /// The same, unless its plan is large and has nothing but layers in its tours. No legal move leaves `open`.
    pub fn hurried_if_large(mut self, open: &Bdd, job: &Job) -> Course {
        let mut sets = Vec::new();
        self.won.plan.add_sets(&mut sets, &mut Default::default());
        let nodes: usize = sets.iter().dedup().map(Bdd::size).sum();
        let plan = match &*self.won.plan {
            // The last refuge serves the pairs that are won beyond the viable ones.
            Plan::Descend(layers) if self.refuges.len() > 1 => &layers[layers.len() - 1].1,
            _ => &self.won.plan,
        };
        let is_large = nodes >= job.tuning.wiring.hurrying_nodes;
        if let Some(plan) = is_large.then(|| hurried(plan)).flatten() {
            let ranked = std::mem::replace(&mut self.won.plan, plan);
            self.hurry = Some(Hurry { ranked, room: self.won.region.shrunk(open) });
        }
        self
    }
}

fn hurried(plan: &Arc<Plan>) -> Option<Arc<Plan>> {
    Some(Arc::new(match &**plan {
        Plan::Tour { region, tours, counter } => {
            let tours = tours
                .iter()
                .map(|tour| Some(Tour { plan: descent(&tour.plan)?.into(), ..tour.clone() }));
            Plan::Tour {
                region: region.clone(),
                tours: tours.collect::<Option<_>>()?,
                counter: *counter,
            }
        }
        plan => descent(plan)?,
    }))
}

/// `None` unless each layer asks for a single move.
fn descent(plan: &Plan) -> Option<Plan> {
    let mut targets = Vec::new();
    match plan {
        Plan::Enter(target) => targets.push(target),
        Plan::Descend(layers) => {
            for (layer, plan) in layers {
                match &**plan {
                    Plan::Enter(target) | Plan::Transient(target) => targets.push(target),
                    Plan::Approach([closer, _]) => targets.extend([closer, layer]),
                    _ => return None,
                }
            }
        }
        _ => return None,
    }
    Some(Plan::Hurry(targets.into_iter().dedup().cloned().collect()))
}
