//! Looks for a counter-strategy that keeps most inputs constant.
//!
//! Most monitors then never change, so that game can be far smaller. The system has the same moves in
//! it, and so an environment that wins it wins the real one.

use super::follower::Follower;
use super::race::run_alone;
use super::solver::Solver;
use crate::bdd::{Group, Variable};
use crate::engine::solved::{Move, Policy};
use crate::game::{Game, Literal, Monitor, Node, PLAYERS, Rule};
use crate::job::Job;
use crate::sat::residual;
use crate::state::State;
use crate::tuning::Fault;
use fastrand::Rng;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

/// For each player, the value of each variable that has only one.
struct Constants([Vec<Option<bool>>; 2]);

/// A smaller game that the environment wins.
#[derive(Clone)]
pub(super) struct Restriction {
    /// It has all the variables, but reads no constant.
    pub game: Game,
    pub constants: Vec<(Variable, bool)>,
    pub solver: Arc<Solver>,
}

impl Restriction {
    pub fn is_worth_trying(game: &Game, job: &Job) -> bool {
        game.is_formula && game.monitors().len() >= job.tuning.restriction.least_monitors
    }

    /// Holds all but the first inputs false.
    pub fn find(game: &Game, job: &Job) -> Option<Restriction> {
        let tuning = &job.tuning.restriction;
        Restriction::is_worth_trying(game, job).then_some(())?;
        let mut steps = tuning.steps;
        for &count in tuning.free_inputs.iter().filter(|&&count| count < game.width(Environment)) {
            let constants = Constants::beside_first(count, game);
            let smaller = constants.put_into(game, job);
            if smaller.monitors().len() as f64 > tuning.kept_share * game.monitors().len() as f64 {
                return None;
            }
            match Restriction::of(smaller, &constants, steps, job) {
                Ok(restriction) => return Some(restriction),
                Err(left) => steps = left?,
            }
        }
        None
    }

    /// Holds the inputs that a counter-strategy never changes in some random plays.
    pub fn like(follower: &Follower, game: &Game, job: &Job) -> Option<Restriction> {
        let ([plays, length], mut random) =
            (job.tuning.restriction.sampled_plays, Rng::with_seed(1));
        let mut inputs = follower.play(None, None)?.state.iter().map(Some).collect_vec();
        for _ in 0..plays {
            let mut last: Option<([State; 2], usize)> = None;
            for _ in 0..length {
                let before = last.as_ref().map(|(pair, memory)| (pair.each_ref(), *memory));
                let Move { state, memory, .. } = follower.play(before, None)?;
                inputs
                    .iter_mut()
                    .zip(state.iter())
                    .for_each(|(it, now)| _ = it.take_if(|it| *it != now));
                let pair = before.map(|(pair, _)| pair);
                let Some(answer) = follower.random_answer(pair, &state, &mut random) else { break };
                last = Some(([state, answer], memory));
            }
        }
        inputs.iter().any(Option::is_some).then_some(())?;
        let constants = Constants::following(inputs, game);
        let steps = follower.symbolic.manager.steps() / 2;
        Restriction::of(constants.put_into(game, job), &constants, steps, job).ok()
    }

    /// Unless the environment wins the smaller game in so many steps, gives those that are left.
    fn of(game: Game, constants: &Constants, steps: u64, job: &Job) -> Result<Self, Option<u64>> {
        let decided = run_alone(&game, steps, job).map_err(|_| None)?;
        if decided.is_realizable {
            return Err(Some(steps.saturating_sub(decided.symbolic.manager.steps())));
        }
        log::info!("the environment wins with {} of the monitors", game.monitors().len());
        let solver = Solver::new(decided, job).map_err(|_| None)?;
        Ok(Restriction { game, constants: constants.listed(), solver })
    }
}

impl Constants {
    /// Besides so many of the first inputs, those stay free that an assumption or a goal needs.
    fn beside_first(count: usize, game: &Game) -> Constants {
        let mut inputs = (0..game.width(Environment))
            .map(|input| (input >= count).then_some(false))
            .collect_vec();
        let (constants, side) =
            (Constants::following(inputs.clone(), game), game.side(Environment));
        let rules = chain!(&side.initial, &side.safety, &game.condition.atoms);
        let mut pending = rules.filter(|rule| constants.value(rule) == Some(false)).collect_vec();
        if pending.is_empty() {
            return constants;
        }
        let mut definitions = vec![None; game.width(System)];
        game.monitors().iter().for_each(|monitor| definitions[monitor.variable] = Some(monitor));
        while let Some(rule) = pending.pop() {
            for Literal { player, index, .. } in rule.term().literals() {
                match player {
                    Environment => inputs[index as usize] = None,
                    System => pending.extend(definitions[index as usize].take().map(|it| &it.next)),
                }
            }
        }
        Constants::following(inputs, game)
    }

    /// Takes each monitor to keep its first value, and drops those that do not until all others do.
    fn following(inputs: Vec<Option<bool>>, game: &Game) -> Constants {
        let mut constants = Constants([inputs, vec![None; game.width(System)]]);
        for monitor in game.monitors() {
            constants.0[1][monitor.variable] = constants.value(&monitor.initial);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for Monitor { variable, initial, next } in game.monitors() {
                let taken = constants.0[1][*variable];
                if taken.is_some() && [initial, next].iter().any(|it| constants.value(it) != taken)
                {
                    (constants.0[1][*variable], has_changed) = (None, true);
                }
            }
        }
        constants
    }

    fn left_of(&self, rule: &Rule) -> Rule {
        let mut nodes = Vec::new();
        residual(&rule.nodes, |l| self.0[l.player as usize][l.index as usize], &mut nodes);
        Rule { nodes: nodes.into(), ..rule.clone() }
    }

    fn value(&self, rule: &Rule) -> Option<bool> {
        match self.left_of(rule).term().root() {
            Node::Const(value) => Some(value),
            _ => None,
        }
    }

    fn put_into(&self, game: &Game, job: &Job) -> Game {
        let mut game = game.clone();
        for rules in game.sides.iter_mut().flat_map(|side| [&mut side.initial, &mut side.safety]) {
            rules.iter_mut().for_each(|rule| *rule = self.left_of(rule));
            rules.retain(|rule| rule.term().root() != Node::Const(true));
        }
        if job.tuning.has(Fault::RestrictionDropsAssumptions) {
            game.sides[0].safety.clear();
        }
        game.condition.atoms.iter_mut().for_each(|atom| *atom = self.left_of(atom));
        game.monitors.retain(|monitor| self.0[1][monitor.variable].is_none());
        for Monitor { initial, next, .. } in &mut game.monitors {
            (*initial, *next) = (self.left_of(initial), self.left_of(next));
        }
        game
    }

    fn listed(&self) -> Vec<(Variable, bool)> {
        let values = PLAYERS.into_iter().zip(&self.0).flat_map(|(player, values)| {
            let values = values.iter().enumerate();
            values.filter_map(move |(index, &value)| Some(((Group::from(player), index), value?)))
        });
        values.collect()
    }
}
