//! The one strategy that is stepped, listed as a machine and wired into a circuit.

use super::course::{Course, Planner};
use super::follower::{Follower, Settling};
use super::restriction::Restriction;
use super::solver::Solver;
use super::wiring::{Functions, Stage};
use crate::bdd::Variable;
use crate::engine::solved::{Chosen, Move, Outlook, Policy, Wired};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use crate::state::State;
use sepgrk_oracle::Player::{Environment, System};
use std::sync::{Arc, OnceLock};

pub(super) struct ChosenStrategy {
    solver: Arc<Solver>,
    game: Game,
    /// Those of a [`Restriction`].
    constants: Vec<(Variable, bool)>,
    follower: Follower,
    functions: OnceLock<Functions>,
}

impl ChosenStrategy {
    /// A game [with reports](Game::with_reports) gets one that recovers from broken steps.
    pub fn of(solver: Arc<Solver>, game: &Game, cooperates: bool, job: &Job) -> Result<Self> {
        let is_realizable = solver.is_realizable;
        if !is_realizable
            && !solver.is_searched
            && let Some(restriction) = Restriction::find(game, job)
        {
            return ChosenStrategy::restricted(restriction, job);
        }
        let chosen = ChosenStrategy::new(solver, game, cooperates, job)?;
        let is_hard =
            chosen.solver.symbolic.manager.steps() >= job.tuning.restriction.steps_before_sampling;
        if is_realizable || !game.is_formula || !is_hard {
            return Ok(chosen);
        }
        let restriction = chosen
            .solver
            .working_for(job, |_| Ok(Restriction::like(&chosen.follower, game, job)))?;
        restriction.map_or(Ok(chosen), |restriction| ChosenStrategy::restricted(restriction, job))
    }

    pub fn restricted(
        Restriction { game, constants, solver }: Restriction,
        job: &Job,
    ) -> Result<Self> {
        Ok(ChosenStrategy { constants, ..ChosenStrategy::new(solver, &game, false, job)? })
    }

    fn new(solver: Arc<Solver>, game: &Game, cooperates: bool, job: &Job) -> Result<Self> {
        let (symbolic, is_whole) = (&solver.symbolic, game.refusal.is_some());
        let player = if solver.is_realizable { System } else { Environment };
        let course = solver.working_for(job, |bound| {
            job.enter("strategy");
            let (bound, open) = match is_whole {
                true => (symbolic.manager.constant(true), symbolic.manager.constant(true)),
                false => (bound.clone(), symbolic.around_reachable(job)),
            };
            let planner = Planner { symbolic, player, bound, open, is_whole, job };
            let course = match cooperates {
                _ if game.is_formula && !is_whole => planner.simplest()?,
                true => planner.cooperative(game)?,
                false => planner.ordinary()?,
            };
            let course = match player {
                _ if is_whole => course.preferring_sound_pairs(symbolic),
                System if !game.is_formula => course.hurried_if_large(&planner.open, job),
                _ => course,
            };
            let (counters, steps) = (&course.won.counters.0, symbolic.manager.steps());
            log::debug!("the plan has counters of {counters:?} bits, after {steps} steps");
            Ok(course)
        })?;
        Ok(ChosenStrategy::following(solver, game, course))
    }

    pub fn following(solver: Arc<Solver>, game: &Game, course: Course) -> Self {
        let settling = Settling::of(game, course.player, &solver.symbolic.manager);
        let follower = Follower { symbolic: solver.symbolic.clone(), course, settling };
        let (game, constants, functions) = (game.clone(), Vec::new(), OnceLock::new());
        ChosenStrategy { solver, game, constants, follower, functions }
    }

    pub fn is_in_region(&self, pair: [&State; 2]) -> bool {
        let Follower { symbolic, course, .. } = &self.follower;
        course.won.region.evaluate(|variable| symbolic.layout.value(pair, variable))
    }

    /// Whether its moves are known only through its functions. Otherwise stepping needs none of them.
    fn needs_functions(&self) -> bool {
        !self.follower.settling.is_calm || self.game.refusal.is_some()
    }

    fn functions(&self, job: &Job) -> Result<&Functions> {
        if let Some(functions) = self.functions.get() {
            return Ok(functions);
        }
        let (Follower { symbolic, course, settling }, game) = (&self.follower, &self.game);
        let functions = self.solver.working_for(job, |_| {
            job.enter("circuit");
            let stage = Stage::new(game, symbolic, course.player, course.won.counters.width(), job)
                .holding(&self.constants);
            symbolic.manager.in_one_pass(|| Functions::of(&stage, course, settling))
        })?;
        Ok(self.functions.get_or_init(|| functions))
    }
}

impl Chosen for ChosenStrategy {
    fn outlook(&self) -> Outlook {
        self.follower.course.outlook
    }

    fn policy(self: Arc<Self>, job: &Job) -> Result<Arc<dyn Policy>> {
        self.follower.course.won.counters.check_width()?;
        if self.needs_functions() {
            self.functions(job)?;
        }
        Ok(self)
    }

    fn circuit(&self, job: &Job) -> Result<Wired> {
        Ok(self.functions(job)?.wired.clone())
    }

    fn has_viable_answer(&self, last: Option<[&State; 2]>, input: &State) -> bool {
        let Follower { symbolic, course, .. } = &self.follower;
        let (Some(viable), known) = (&course.viable, self.follower.known(last, Some(input))) else {
            return true;
        };
        let answers = match last {
            Some(_) => symbolic
                .rules(System)
                .fold(symbolic.next(viable) & known, |steps, rule| steps & rule),
            None => viable & known & &symbolic.side(System).initial,
        };
        !answers.is_false()
    }
}

impl Policy for ChosenStrategy {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let Some(functions) = self.functions.get().filter(|_| self.needs_functions()) else {
            return self.follower.play(last, input);
        };
        let player = self.follower.course.player;
        let (mut state, memory) =
            functions.evaluate(player, last, input.filter(|_| player == System));
        if let Some(line) = self.game.broken_line().filter(|_| self.game.is_refusal(&state)) {
            (0..line.bits[0])
                .for_each(|bit| state.set(bit, last.is_some_and(|(pair, _)| pair[1].get(bit))));
            return Some(Move::plain(state));
        }
        let pursued = last.and_then(|(pair, memory)| self.follower.aim(pair, memory).pursued);
        Some(Move { state, memory, pursued })
    }
}
