//! Searches a closed loop for a cycle on which the strategy's owner loses.

use crate::closed_loop::ClosedLoop;
use crate::knots::Knot;
use crate::outcome::{Failure, Fault, Outcome};
use crate::{Game, Player};

pub(crate) struct CycleSearch<'a> {
    pub game: &'a Game,
    pub plays: &'a ClosedLoop,
}

impl CycleSearch<'_> {
    /// Looks for a cycle with all the assumptions of an implication, and without one guarantee.
    pub fn against_system(&self) -> Outcome {
        for knot in self.all_knots() {
            for (number, implication) in self.game.implications.iter().enumerate() {
                let assumes = |knot: &Knot| {
                    implication
                        .assumptions
                        .clone()
                        .all(|a| self.occurs(Player::Environment, a, knot))
                };
                if !assumes(&knot) {
                    continue;
                }
                for guarantee in implication.guarantees.clone() {
                    let starved = self.knots_without(Player::System, guarantee, &knot);
                    if let Some(knot) = starved.into_iter().find(assumes) {
                        let goals = implication.assumptions.clone();
                        return self.lasso(&knot, Player::Environment, goals, |cycle_start| {
                            Fault::Starved { cycle_start, implication: number, guarantee }
                        });
                    }
                }
            }
        }
        Outcome::Verified
    }

    /// Looks for a cycle that satisfies every implication. Where a whole knot breaks one, such a
    /// cycle must avoid one of its assumptions. Trying each can take exponential time.
    pub fn against_environment(&self, max_knots: usize) -> Outcome {
        let mut candidates = self.all_knots();
        for _ in 0..max_knots {
            let Some(knot) = candidates.pop() else {
                return Outcome::Verified;
            };
            let broken = self.game.implications.iter().filter(|implication| {
                !implication.holds(
                    |goal| self.occurs(Player::Environment, goal, &knot),
                    |goal| self.occurs(Player::System, goal, &knot),
                )
            });
            let Some(broken) = broken.min_by_key(|implication| implication.assumptions.len())
            else {
                let goals = 0..self.game.output.goals.len();
                let fault = |cycle_start| Fault::Satisfied { cycle_start };
                return self.lasso(&knot, Player::System, goals, fault);
            };
            for assumption in broken.assumptions.clone() {
                candidates.extend(self.knots_without(Player::Environment, assumption, &knot));
            }
        }
        Outcome::TooLarge
    }

    fn satisfies(&self, owner: Player, goal: usize, position: usize) -> bool {
        let (input, output) = self.plays.states[position];
        self.game.side(owner).goals[goal][if owner == Player::System { output } else { input }]
    }

    fn occurs(&self, owner: Player, goal: usize, knot: &Knot) -> bool {
        knot.iter().any(|&position| self.satisfies(owner, goal, position))
    }

    fn all_knots(&self) -> Vec<Knot> {
        self.plays.graph.knots(0..self.plays.states.len())
    }

    fn knots_without(&self, owner: Player, goal: usize, knot: &Knot) -> Vec<Knot> {
        let rest = knot.iter().copied().filter(|&position| !self.satisfies(owner, goal, position));
        self.plays.graph.knots(rest)
    }

    /// A trace into the knot, and a cycle within it through those of the goals that occur there.
    fn lasso(
        &self,
        knot: &Knot,
        owner: Player,
        goals: std::ops::Range<usize>,
        fault: impl Fn(usize) -> Fault,
    ) -> Outcome {
        let meets = |position, goal| self.satisfies(owner, goal, position);
        let cycle = self.plays.graph.cycle(knot, goals, meets);
        let mut steps = self.plays.trace_to(knot[0]);
        let fault = fault(steps.len() - 1);
        steps.extend(cycle[1..].iter().map(|&position| self.plays.step(position)));
        Outcome::Refuted(Failure { steps, fault })
    }
}
