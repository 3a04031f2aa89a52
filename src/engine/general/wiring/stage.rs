//! The variables and the rules with which one player's strategy is made into a circuit.

use crate::bdd::managed::{Bdd, Manager};
use crate::bdd::{Group, Variable};
use crate::engine::general::game::SymbolicGame;
use crate::engine::general::product::Product;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

/// Something for the first step, and for the later ones. Either step is in the variables of the next.
pub(super) type ByStep<T> = [T; 2];

/// A variable of the next step, with its value.
pub(super) type Definition = (usize, Bdd);

/// A *situation* is the last pair and the memory. In the first step, all of it is false.
pub(crate) struct Stage<'a> {
    pub game: &'a Game,
    pub symbolic: &'a SymbolicGame,
    pub player: Player,
    pub has_begun: usize,
    /// Each bit's variable now and next.
    pub memory: Vec<[usize; 2]>,
    /// The safety rules of each player, one by one.
    pub(super) rules: [Vec<Bdd>; 2],
    pub(super) monitors: ByStep<Vec<Definition>>,
    /// Their later definitions, with their next values bound.
    monitoring: Product,
    pub(super) constants: &'a [(Variable, bool)],
    pub job: &'a Job,
}

pub(super) fn equation((variable, value): &Definition) -> Bdd {
    value.manager.literal(*variable, false) ^ value
}

impl<'a> Stage<'a> {
    pub fn new(
        game: &'a Game,
        symbolic: &'a SymbolicGame,
        player: Player,
        memory_bits: usize,
        job: &'a Job,
    ) -> Self {
        let (manager, layout) = (&symbolic.manager, symbolic.layout);
        let translate = layout.translator(manager);
        let monitors = game.monitors().iter().map(|monitor| {
            let variable = 2 * (layout.inputs + monitor.variable) + 1;
            let first = symbolic.next(&translate(&monitor.initial));
            ((variable, first), (variable, translate(&monitor.next)))
        });
        let monitors: ByStep<Vec<Definition>> = <(_, _)>::from_iter(monitors).into();
        let (equations, bound): (Vec<_>, Vec<_>) =
            monitors[1].iter().map(|monitor| (equation(monitor), monitor.0)).unzip();
        let rules = PLAYERS.map(|owner| {
            let rules = game.side(owner).safety.iter().map(&translate);
            rules.filter(|rule| !rule.is_true()).collect()
        });
        Stage {
            game,
            symbolic,
            player,
            // The outer counters decide which of the inner ones matter, so they go on top.
            memory: manager
                .add_variables(memory_bits, 2)
                .step_by(2)
                .rev()
                .map(|v| [v, v + 1])
                .collect(),
            has_begun: manager.add_variables(1, 1).start,
            constants: &[],
            rules,
            monitors,
            monitoring: Product::new(manager, &equations, &bound, job.tuning.general.cluster),
            job,
        }
    }

    /// For a game whose rules do not read these constants.
    pub fn holding(self, constants: &'a [(Variable, bool)]) -> Self {
        Stage { constants, ..self }
    }

    /// Whether a variable of the next step is an input that is held true.
    pub(super) fn is_held_true(&self, variable: usize) -> bool {
        self.constants.contains(&((Group::Input, variable / 2), true))
    }

    pub fn manager(&self) -> &'a Manager {
        &self.symbolic.manager
    }

    /// The variables of a situation, each with that of the next.
    pub(super) fn bits(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let pair = (0..self.symbolic.layout.width).map(|bit| [2 * bit, 2 * bit + 1]);
        chain(pair, self.memory.iter().copied())
    }

    /// Whether one of some moves is sure to lead into a set of pairs. It does not read what follows the
    /// move: the monitors, or the system's answer.
    pub(super) fn entering(&self, pairs: &Bdd, among: &Bdd) -> Bdd {
        self.forcing(&self.symbolic.next(pairs), among)
    }

    /// The same for a set of steps.
    pub(super) fn forcing(&self, steps: &Bdd, among: &Bdd) -> Bdd {
        let within = |among: &Bdd| match self.player {
            Player::System => self.monitored(steps & among),
            Player::Environment => !self.symbolic.answers(among - steps),
        };
        let nodes = (steps.size() + among.size()) as u64;
        let budget = self.job.tuning.wiring.entering_steps.saturating_mul(nodes);
        let everywhere = self.manager().attempt(budget, || within(&self.manager().constant(true)));
        everywhere.unwrap_or_else(|| within(among)).shrunk(among)
    }

    /// The same steps, with the next values of the monitors put in.
    pub(super) fn monitored(&self, steps: Bdd) -> Bdd {
        self.monitoring.apply(steps)
    }

    /// Whether a variable is one of a situation.
    pub(super) fn is_latched(&self, variable: usize) -> bool {
        match variable < 2 * self.symbolic.layout.width {
            true => variable.is_multiple_of(2),
            false => self.memory.iter().any(|bit| bit[0] == variable),
        }
    }

    /// What the opponent may do, in clusters.
    pub(super) fn opposed(&self) -> ByStep<Vec<Bdd>> {
        let (symbolic, opponent) = (self.symbolic, self.player.opponent());
        let first = symbolic.next(&symbolic.side(opponent).initial);
        [vec![first], symbolic.rules(opponent).cloned().collect()]
    }

    /// The first step, as the values of `has_begun` and of these variables of a situation.
    pub(super) fn start(&self, variables: impl Iterator<Item = usize>) -> Bdd {
        self.manager().cube(chain(variables, [self.has_begun]).map(|variable| (variable, false)))
    }

    /// Where a circuit must be right: in the first step and in these situations, and the system's
    /// only on legal inputs.
    pub fn care(&self, situations: &Bdd) -> Bdd {
        let mut cares = [self.start(self.bits().map(|bit| bit[0])), situations.clone()];
        if self.player == Player::System {
            for (care, rules) in cares.iter_mut().zip(self.opposed()) {
                *care = rules.iter().fold(care.clone(), |care, rule| care & rule);
            }
        }
        self.manager().literal(self.has_begun, true).ite(&cares[1], &cares[0])
    }

    /// A name for each latch: that of its variable in the game, if it has one.
    pub(super) fn names(&self, variables: &[usize]) -> Vec<String> {
        let wires = PLAYERS.iter().flat_map(|&owner| self.game.wires(owner)).collect_vec();
        let name = |&variable: &usize| match self.memory.iter().position(|bit| bit[0] == variable) {
            Some(bit) => sepgrk_verify::memory_name(bit),
            None if variable == self.has_begun => "@begun".to_owned(),
            None => wires[variable / 2].1.clone(),
        };
        variables.iter().map(name).collect()
    }
}
