//! Reachability along a relation: step by step, by sweeps, or by leaps.
//!
//! Squaring is from Burch et al., *Symbolic Model Checking: 10^20 States and Beyond* (1990), and
//! sweeps are our own. `reached` holds only reachable states, and only `frontier` can lead out of
//! it.

use super::{Bdd, Direction, Ops, Relation, Slot};
use crate::tuning::Fault;

impl Relation {
    /// `from`, and all of `within` that it leads to. No path between two such states may leave
    /// `within`.
    pub fn reach(&self, ops: &Ops, from: Bdd, within: &Bdd, direction: Direction) -> Bdd {
        self.extend(ops, from.clone(), from, within, direction)
    }

    /// As [`Relation::reach`], where only `frontier` can lead out of `reached`.
    pub fn extend(
        &self,
        ops: &Ops,
        mut reached: Bdd,
        mut frontier: Bdd,
        within: &Bdd,
        direction: Direction,
    ) -> Bdd {
        for round in 0.. {
            if let Some(leaps) = self.leaps(ops, round) {
                return ops.or(&reached, &ops.and(&leaps.image(ops, &reached, direction), within));
            }
            if round >= ops.job.tuning.bdd.sweep_after && round.is_power_of_two() {
                reached = self.sweep(ops, reached, within, direction);
                frontier = reached.clone();
            }
            let source = if frontier.size() < reached.size() { &frontier } else { &reached };
            frontier = ops.and(&ops.minus(&self.image(ops, source, direction), &reached), within);
            if frontier.is_false() {
                break;
            }
            reached = ops.or(&reached, &frontier);
        }
        reached
    }

    /// Follows the moves that change only a few neighbouring variables, down the order and up
    /// again. The states within `n` moves can need a BDD that counts to `n`; these sets do not.
    fn sweep(&self, ops: &Ops, mut reached: Bdd, within: &Bdd, direction: Direction) -> Bdd {
        let width = ops.job.tuning.bdd.window;
        let windows = self.windows.get_or_init(|| {
            let variables = self.variables(ops);
            let window = |start: usize| {
                let after = &variables[variables.len().min(start + width)..];
                let outside = variables[..start].iter().chain(after).copied();
                self.such_that(ops, &ops.space.identity_of(outside, Slot::Next))
            };
            (0..variables.len().saturating_sub(width / 2))
                .step_by(1.max(width / 2))
                .map(window)
                .collect()
        });
        let is_faulty = ops.job.tuning.has(Fault::SweepOnlyGoesForward);
        let direction = if is_faulty { Direction::Forward } else { direction };
        for window in windows.iter().chain(windows.iter().rev()) {
            for _ in 0..width {
                let new = ops.and(
                    &ops.minus(&window.uncounted_image(ops, &reached, direction), &reached),
                    within,
                );
                if new.is_false() {
                    break;
                }
                reached = ops.or(&reached, &new);
            }
        }
        reached
    }

    /// The states of `set` that a cycle leads to, going in this direction. No path between two
    /// states of `set` may leave it.
    pub fn beyond_cycles(&self, ops: &Ops, mut set: Bdd, direction: Direction) -> Bdd {
        for round in 0.. {
            if let Some(leaps) = self.leaps(ops, round) {
                let loops = ops.and(&set, &leaps.self_loops(ops));
                return ops.and(&set, &leaps.image(ops, &loops, direction));
            }
            let kept = self.image(ops, &set, direction);
            if ops.minus(&set, &kept).is_false() {
                break;
            }
            set = ops.and(&set, &kept);
        }
        set
    }

    /// The transitive closure, if it is known, or if it is time to try for it and it is cheap.
    pub fn leaps(&self, ops: &Ops, round: usize) -> Option<&Relation> {
        let tuning = &ops.job.tuning.bdd;
        if round == tuning.patience {
            self.leaps.get_or_init(|| {
                let width = self.variables(ops).len() as u64;
                let budget = tuning.leap_steps.min(tuning.leap_steps_per_pair * width * width);
                let closure = ops.attempt(budget, |ops| self.squared_closure(ops));
                closure.map(|closure| Box::new(self.with(closure)))
            });
        }
        self.leaps.get()?.as_deref()
    }

    /// The transitive closure, by repeated squaring.
    fn squared_closure(&self, ops: &Ops) -> Bdd {
        let mut paths = self.whole(ops).clone();
        loop {
            let longer = ops.minus(&self.compose(ops, &paths, &paths), &paths);
            paths = ops.or(&paths, &longer);
            if longer.is_false() || ops.job.tuning.has(Fault::ClosureStopsEarly) {
                return paths;
            }
        }
    }
}
