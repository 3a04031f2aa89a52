//! Searches a closed loop for a cycle on which the strategy's owner loses.

use crate::closed_loop::ClosedLoop;
use crate::cycles::Scc;
use crate::outcome::{Failure, Fault, Outcome};
use crate::{Game, Player};

pub(crate) struct CycleSearch<'a> {
    pub game: &'a Game,
    pub plays: &'a ClosedLoop,
}

impl CycleSearch<'_> {
    /// Looks for a cycle with all the assumptions of an implication, and without one guarantee.
    pub fn against_system(&self) -> Outcome {
        for scc in self.all_sccs() {
            for (number, implication) in self.game.implications.iter().enumerate() {
                let assumes = |scc: &Scc| {
                    implication
                        .assumptions
                        .clone()
                        .all(|a| self.occurs(Player::Environment, a, scc))
                };
                if !assumes(&scc) {
                    continue;
                }
                for guarantee in implication.guarantees.clone() {
                    let starved = self.sccs_without(Player::System, guarantee, &scc);
                    if let Some(scc) = starved.into_iter().find(assumes) {
                        let goals = implication.assumptions.clone();
                        return self.lasso(&scc, Player::Environment, goals, |cycle_start| {
                            Fault::Starved { cycle_start, implication: number, guarantee }
                        });
                    }
                }
            }
        }
        Outcome::Verified
    }

    /// Looks for a cycle that satisfies every implication. Where a whole component breaks one, such a
    /// cycle must avoid one of its assumptions. Trying each can take exponential time.
    pub fn against_environment(&self, max_sccs: usize) -> Outcome {
        let mut candidates = self.all_sccs();
        for _ in 0..max_sccs {
            let Some(scc) = candidates.pop() else {
                return Outcome::Verified;
            };
            let broken = self.game.implications.iter().filter(|implication| {
                !implication.holds(
                    |goal| self.occurs(Player::Environment, goal, &scc),
                    |goal| self.occurs(Player::System, goal, &scc),
                )
            });
            let Some(broken) = broken.min_by_key(|implication| implication.assumptions.len())
            else {
                let goals = 0..self.game.output.goals.len();
                let fault = |cycle_start| Fault::Satisfied { cycle_start };
                return self.lasso(&scc, Player::System, goals, fault);
            };
            for assumption in broken.assumptions.clone() {
                candidates.extend(self.sccs_without(Player::Environment, assumption, &scc));
            }
        }
        Outcome::TooLarge
    }

    fn satisfies(&self, owner: Player, goal: usize, position: usize) -> bool {
        let (input, output) = self.plays.states[position];
        self.game.side(owner).goals[goal][if owner == Player::System { output } else { input }]
    }

    fn occurs(&self, owner: Player, goal: usize, scc: &Scc) -> bool {
        scc.iter().any(|&position| self.satisfies(owner, goal, position))
    }

    fn all_sccs(&self) -> Vec<Scc> {
        self.plays.graph.cyclic_sccs(0..self.plays.states.len())
    }

    fn sccs_without(&self, owner: Player, goal: usize, scc: &Scc) -> Vec<Scc> {
        let rest = scc.iter().copied().filter(|&position| !self.satisfies(owner, goal, position));
        self.plays.graph.cyclic_sccs(rest)
    }

    /// A trace into the component, and a cycle within it through those of the goals that occur there.
    fn lasso(
        &self,
        scc: &Scc,
        owner: Player,
        goals: std::ops::Range<usize>,
        fault: impl Fn(usize) -> Fault,
    ) -> Outcome {
        let meets = |position, goal| self.satisfies(owner, goal, position);
        let cycle = self.plays.graph.cycle(scc, goals, meets);
        let mut steps = self.plays.trace_to(scc[0]);
        let fault = fault(steps.len() - 1);
        steps.extend(cycle[1..].iter().map(|&position| self.plays.step(position)));
        Outcome::Refuted(Failure { steps, fault })
    }
}
