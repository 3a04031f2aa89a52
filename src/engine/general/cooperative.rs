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
use super::plan::{Plan, Tour};
use crate::bdd::managed::Bdd;
use crate::game::Game;
use crate::job::Job;
use crate::tuning::Fault;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

type Layers = Vec<(Bdd, Arc<Plan>)>;

/// The pairs from which the system can answer into a set each input that has a viable answer.
type Keeps<'a> = &'a dyn Fn(&Bdd) -> Bdd;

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
        let is_faulty = self.job.tuning.has(Fault::AssumptionsAreNoGoals);
        let assumed = if is_faulty { &[] } else { &self.assumptions[..] };
        let goals = chain(&guarantees, assumed).collect_vec();

        let (mut region, mut plans) = (safe_part(viable & bound), vec![None; goals.len()]);
        let mut last = 0;
        while first.is_subset(&symbolic.answers_first(&region)) && !symbolic.manager.has_failed() {
            // An assumption is far cheaper as a goal, so those come first.
            let open = (0..goals.len()).filter(|&turn| plans[turn].is_none());
            let Some(turn) = open.min_by_key(|&turn| (turn < guarantees.len(), turn <= last, turn))
            else {
                let tour = |((atom, reached), plan): (&(usize, Bdd), Plan)| Tour {
                    reached: reached.clone(),
                    awaited: vec![vec![*atom]],
                    plan: Arc::new(plan),
                };
                let plans = plans.into_iter().flatten().map(Plan::Descend);
                return Some(Won::touring(
                    region,
                    goals.into_iter().zip(plans).map(tour).collect(),
                ));
            };
            let (goal, is_assumed) = (&goals[turn].1, turn >= guarantees.len());
            let (attracted, layers) = match is_assumed {
                // No other layers gain anything beside those that wait for this one.
                true => self.waiting_for(goal, &(&region & goal), &region, &keeps),
                false => self.attract(&region, goal, &keeps),
            };
            last = turn;
            if attracted == region {
                plans[turn] = Some(layers);
            } else {
                region = safe_part(attracted);
                plans.fill(None);
            }
        }
        None
    }

    /// The least fixpoint for one goal, with its layers.
    fn attract(&self, region: &Bdd, goal: &Bdd, keeps: Keeps) -> (Bdd, Layers) {
        let (mut layers, mut assumptions) = (Vec::new(), self.assumptions.iter().cycle());
        let attracted = fixpoint(region & goal, self.job, |lower| {
            let forced = (keeps(lower) & region) | lower;
            if forced != *lower {
                layers.push((forced.clone(), Arc::new(Plan::Transient(lower.clone()))));
                return forced;
            }
            let tries = if lower == region { 0 } else { self.assumptions.len() };
            for (_, assumption) in assumptions.by_ref().take(tries) {
                let (waiting, rings) = self.waiting_for(assumption, lower, region, keeps);
                if waiting != *lower {
                    layers.extend(rings);
                    return waiting;
                }
            }
            forced
        });
        (attracted, layers)
    }

    /// The pairs from which the play meets the assumption no sooner than `lower`, and can always come
    /// nearer to that. The layers are by that distance.
    fn waiting_for(
        &self,
        assumption: &Bdd,
        lower: &Bdd,
        region: &Bdd,
        keeps: Keeps,
    ) -> (Bdd, Layers) {
        let mut rings = Vec::new();
        let waiting = fixpoint((region - assumption) | lower, self.job, |waiting| {
            let room = keeps(waiting) & waiting;
            rings.clear();
            fixpoint(lower.clone(), self.job, |ring| {
                rings.push(ring.clone());
                if room.is_subset(ring) {
                    ring.clone()
                } else {
                    (self.may_enter(ring) & &room) | ring
                }
            })
        });
        let layers = rings.into_iter().tuple_windows().map(|(closer, ring)| {
            let is_still = self.job.tuning.has(Fault::ApproachStandsStill);
            let closer = if is_still { waiting.clone() } else { closer };
            (ring, Arc::new(Plan::Approach([closer, waiting.clone()])))
        });
        let layers = layers.collect();
        (waiting, layers)
    }

    /// The part of a set from which such steps within it can go on forever, and meet each assumption.
    fn recurring(&self, within: Bdd, predecessor: impl Fn(&Bdd) -> Bdd) -> Bdd {
        let lasting = |set: Bdd| fixpoint(set, self.job, |set| set & predecessor(set));
        let (mut kept, mut confirmed) = (lasting(within), 0);
        for (_, goal) in self.assumptions.iter().cycle() {
            if confirmed == self.assumptions.len() || kept.is_false() {
                break;
            }
            let leading = fixpoint(&kept & goal, self.job, |set| {
                if *set == kept { set.clone() } else { (predecessor(set) & &kept) | set }
            });
            confirmed = if leading == kept { confirmed + 1 } else { 0 };
            kept = if confirmed == 0 { lasting(leading) } else { kept };
        }
        kept
    }

    /// It is right after the open pairs, on legal inputs.
    fn answers(&self, set: &Bdd) -> Bdd {
        self.symbolic.answers(self.symbolic.next(&set.shrunk(&self.open)))
    }

    fn may_enter(&self, set: &Bdd) -> Bdd {
        self.symbolic.allows(self.answers(set))
    }
}
