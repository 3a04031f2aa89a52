//! Finds a strategy that wins without getting in the plant's way, as [`crate::game::Plant`] defines it.
//!
//! The fixpoint is that of Majumdar, Piterman and Schmuck, *Environmentally-Friendly GR(1) Synthesis*
//! (2019). Here each assumption `a` is a goal `g` too, and an input without a viable answer needs
//! only a winning one. Within the viable pairs it is
//!
//! ```text
//! νZ. ⋀_g μY. ⋁_a νX. μW. (g ∧ Pre(Z, Z)) ∨ Pre(Y, Y) ∨ (¬a ∧ Pre(W, X))
//! ```
//!
//! where `Pre(S, T)` says that each input can be answered into `T`, and some input into `S`. So no
//! play leaves a layer of Y for a higher one, and from each pair some play leads to a lower one.

use super::fixpoint::{Won, fixpoint};
use super::game::SymbolicGame;
use super::plan::{Counters, Plan, Tour};
use crate::bdd::managed::Bdd;
use crate::game::Game;
use crate::job::Job;
use crate::tuning::Fault;
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

/// The atoms of a condition, each with its pairs.
pub(super) fn goals(symbolic: &SymbolicGame, game: &Game, atoms: &[usize]) -> Vec<(usize, Bdd)> {
    let translate = symbolic.layout.translator(&symbolic.manager);
    atoms.iter().map(|&atom| (atom, translate(&game.condition.atoms[atom]))).collect()
}

/// Its answers mean nothing if the manager has failed.
pub(super) struct PlantGame<'a> {
    pub symbolic: &'a SymbolicGame,
    pub assumptions: Vec<(usize, Bdd)>,
    /// No legal move leaves these pairs.
    pub open: Bdd,
    pub job: &'a Job,
}

impl PlantGame<'_> {
    pub fn viable(&self) -> Bdd {
        self.recurring(self.open.clone(), |set| self.may_enter(set))
    }

    /// The pairs from which the environment can keep its assumptions, against all moves within `bound`.
    pub fn independent(&self, bound: &Bdd) -> Bdd {
        self.recurring(bound & &self.open, |set| {
            self.symbolic.allows(!self.answers(&(bound - set)))
        })
    }

    /// Whether each input that has a viable answer has none in `bound` but `independent` ones.
    pub fn is_any_winner_cooperative(&self, bound: &Bdd, independent: &Bdd, viable: &Bdd) -> bool {
        let (symbolic, risky) = (self.symbolic, (bound & &self.open) - independent);
        let first = symbolic.answers_first(viable) & symbolic.answers_first(&risky);
        !first.meets(&symbolic.side(Environment).initial)
            && !independent.meets(&symbolic.allows(self.answers(viable) & self.answers(&risky)))
    }

    /// The pairs that are not viable, and from which the system can keep its safety rules. That wins.
    pub fn doomed(&self, viable: &Bdd) -> Bdd {
        fixpoint(&self.open - viable, self.job, |set| {
            set & self.symbolic.controllable_predecessor(System, set)
        })
    }

    /// The viable pairs of `bound` that have a cooperative strategy, unless the start has none.
    pub fn solve(
        &self,
        guarantees: Vec<(usize, Bdd)>,
        bound: &Bdd,
        viable: &Bdd,
        doomed: &Bdd,
    ) -> Option<Won> {
        let symbolic = self.symbolic;
        let excused = self.answers(doomed) - self.answers(viable);
        let keeps = |set: &Bdd| !symbolic.allows(!(self.answers(set) | &excused));
        let safe_part = |set: Bdd| fixpoint(set, self.job, |set| set & keeps(set));
        let first = &symbolic.side(Environment).initial
            - (symbolic.answers_first(doomed) - symbolic.answers_first(viable));
        let assumed =
            self.assumptions.iter().filter(|_| !self.job.tuning.has(Fault::AssumptionsAreNoGoals));
        let goals = guarantees.into_iter().chain(assumed.cloned()).collect_vec();

        let (mut region, mut tours, mut turn) = (safe_part(viable & bound), Vec::new(), 0);
        while first.is_subset(&symbolic.answers_first(&region)) && !symbolic.manager.has_failed() {
            if tours.len() == goals.len() {
                tours.rotate_right(turn % goals.len().max(1));
                let mut counters = Counters::default();
                let plan = match tours.len() {
                    0 => Plan::Enter(region.clone()),
                    count => {
                        Plan::Tour { region: region.clone(), counter: counters.add(count), tours }
                    }
                };
                return Some(Won { region, plan: Arc::new(plan), counters });
            }
            let (atom, reached) = goals[turn % goals.len()].clone();
            let (attracted, layers) = self.attract(&region, &reached, &keeps);
            turn += 1;
            if attracted == region {
                tours.push(Tour {
                    reached,
                    awaited: vec![vec![atom]],
                    plan: Arc::new(Plan::Descend(layers)),
                });
            } else {
                (region, tours) = (safe_part(attracted), Vec::new());
            }
        }
        None
    }

    /// The least fixpoint for one goal, with its layers.
    fn attract(
        &self,
        region: &Bdd,
        goal: &Bdd,
        keeps: &dyn Fn(&Bdd) -> Bdd,
    ) -> (Bdd, Vec<(Bdd, Arc<Plan>)>) {
        let mut layers = Vec::new();
        let attracted = fixpoint(region & goal, self.job, |lower| {
            let forced = (keeps(lower) & region) | lower;
            if forced != *lower {
                layers.push((forced.clone(), Arc::new(Plan::Transient(lower.clone()))));
                return forced;
            }
            for (_, assumption) in self.assumptions.iter().filter(|_| lower != region) {
                let mut rings = Vec::new();
                let waiting = fixpoint((region - assumption) | lower, self.job, |waiting| {
                    let room = keeps(waiting) & waiting;
                    rings.clear();
                    fixpoint(lower.clone(), self.job, |ring| {
                        rings.push(ring.clone());
                        (self.may_enter(ring) & &room) | ring
                    })
                });
                for (closer, ring) in rings.into_iter().tuple_windows() {
                    let is_still = self.job.tuning.has(Fault::ApproachStandsStill);
                    let closer = if is_still { waiting.clone() } else { closer };
                    layers.push((ring, Arc::new(Plan::Approach([closer, waiting.clone()]))));
                }
                if waiting != *lower {
                    return waiting;
                }
            }
            forced
        });
        (attracted, layers)
    }

    /// The part of a set from which such steps within it can go on forever, and meet each assumption.
    fn recurring(&self, within: Bdd, predecessor: impl Fn(&Bdd) -> Bdd) -> Bdd {
        fixpoint(within, self.job, |kept| {
            let lasting = fixpoint(kept.clone(), self.job, |set| set & predecessor(set));
            self.assumptions.iter().fold(lasting, |kept, (_, goal)| {
                fixpoint(&kept & goal, self.job, |set| {
                    if *set == kept { set.clone() } else { (predecessor(set) & &kept) | set }
                })
            })
        })
    }

    fn answers(&self, set: &Bdd) -> Bdd {
        self.symbolic.answers(self.symbolic.next(set))
    }

    fn may_enter(&self, set: &Bdd) -> Bdd {
        self.symbolic.allows(self.answers(set))
    }
}
