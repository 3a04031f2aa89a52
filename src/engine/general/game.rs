//! A general game as BDDs, and who can force what in one step.

use super::condition::Colouring;
use super::layout::{Layout, Words};
use super::product::Product;
use crate::bdd::managed::{Bdd, Manager, Substitution};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::tuning::Fault;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};

pub(crate) struct SymbolicGame {
    pub manager: Manager,
    pub layout: Layout,
    pub colouring: Colouring,
    pub sides: [Side; 2],
    to_next: Substitution,
    /// The pairs after which the environment has no move.
    dead_ends: Bdd,
}

#[derive(Clone)]
pub(crate) struct Side {
    pub initial: Bdd,
    /// The safety rules that read only the last pair.
    pub guard: Bdd,
    /// The others, with this player's next move bound.
    pub moves: Product,
}

impl SymbolicGame {
    pub fn new(game: &Game, manager: Manager, job: &Job) -> Self {
        let layout = Layout::of(game);
        let translate = layout.translator(&manager);
        let sides = PLAYERS.map(|player| {
            let (moves, guards): (Vec<_>, Vec<_>) =
                game.side(player).safety.iter().partition(|rule| rule.term().mentions_next());
            let moves = moves.into_iter().map(&translate).collect_vec();
            let own = layout.variables(player, true).collect_vec();
            Side {
                initial: manager.all(game.side(player).initial.iter().map(&translate)),
                guard: manager.all(guards.into_iter().map(&translate)),
                moves: Product::new(&manager, &moves, &own, job.tuning.general.cluster),
            }
        });
        SymbolicGame::with_sides(game, manager.clone(), sides, job)
    }

    /// Its sides hold the game's rules.
    pub(super) fn with_sides(game: &Game, manager: Manager, sides: [Side; 2], job: &Job) -> Self {
        let layout = Layout::of(game);
        let colouring = Colouring::new(game, layout.translator(&manager), job);
        let next = |bit| (2 * bit, manager.literal(2 * bit + 1, true));
        let to_next = manager.substitution((0..layout.width).map(next));
        let dead_ends = !(sides[0].moves.apply(manager.constant(true)) & &sides[0].guard);

        SymbolicGame { manager, layout, colouring, sides, to_next, dead_ends }
    }

    /// A store in the order that a game of the same variables was solved in, if that is known.
    pub fn manager(game: &Game, order: Option<&[usize]>, job: &Job) -> Manager {
        match order {
            Some(order) => Manager::new(order.chunks(2).map(<[_]>::to_vec), job),
            None => Layout::of(game).manager(game, Words::Interleaved, job),
        }
    }

    pub fn side(&self, player: Player) -> &Side {
        &self.sides[player as usize]
    }

    /// All of a player's safety rules.
    pub fn rules(&self, player: Player) -> impl Iterator<Item = &Bdd> {
        self.side(player).moves.clusters().chain([&self.side(player).guard])
    }

    /// A player's safety rules, with the `known` values put in.
    pub fn legal_moves(&self, player: Player, known: &Bdd) -> Bdd {
        self.manager.all(self.rules(player).map(|rule| rule.simplified(known)))
    }

    pub fn variables(&self, player: Player, next: bool) -> Bdd {
        self.manager.variables(self.layout.variables(player, next))
    }

    /// The same set of pairs, in the variables of the next step.
    pub fn next(&self, set: &Bdd) -> Bdd {
        set.substitute(&self.to_next)
    }

    /// The controllable predecessor, CPre: the pairs from which a player can force the next pair into
    /// `target`, or leave the other player with no move.
    pub fn controllable_predecessor(&self, player: Player, target: &Bdd) -> Bdd {
        if player == Environment {
            return !self.controllable_predecessor(System, &!target);
        }
        let [environment, system] = &self.sides;
        if self.manager.has(Fault::EnvironmentSeesAnswer) {
            let spoiled = environment
                .moves
                .apply(!self.next(target) | !self.manager.all(self.rules(System).cloned()));
            return !(spoiled & &environment.guard).for_all(&self.variables(System, true));
        }
        let spoiled = environment.moves.apply(!system.moves.apply(self.next(target)));
        (&system.guard - spoiled) | &self.dead_ends
    }

    /// With the last pair and the new input, whether the system has a legal move into `target`,
    /// which is over the next step.
    pub fn answers(&self, target: Bdd) -> Bdd {
        self.side(System).moves.apply(target) & &self.side(System).guard
    }

    /// The pairs after which some legal input makes `step` hold.
    pub fn allows(&self, step: Bdd) -> Bdd {
        self.side(Environment).moves.apply(step) & &self.side(Environment).guard
    }

    /// The first inputs that the system can answer with a pair of `target`.
    pub fn answers_first(&self, target: &Bdd) -> Bdd {
        self.side(System).initial.and_exists(target, &self.variables(System, false))
    }

    /// Whether a player can force the first pair into `target`.
    pub fn starts_in(&self, player: Player, target: &Bdd) -> bool {
        match player {
            System => self.side(Environment).initial.is_subset(&self.answers_first(target)),
            Environment => !self.starts_in(System, &!target),
        }
    }

    /// A set that holds the first pairs and that no legal move leaves: the reachable pairs if they
    /// are simple, and else all. Within it, a fixpoint need not think of what cannot happen.
    pub fn around_reachable(&self, job: &Job) -> Bdd {
        let tuning = &job.tuning.general;
        let reachable = self.manager.attempt(tuning.reach_steps, || self.reachable(job));
        let simple = reachable.filter(|set| set.size() <= tuning.reach_nodes);
        log::debug!("the reachable pairs take {:?} nodes", simple.as_ref().map(Bdd::size));
        simple.unwrap_or_else(|| self.manager.constant(true))
    }

    pub fn reachable(&self, job: &Job) -> Bdd {
        let manager = &self.manager;
        let rules = PLAYERS.iter().flat_map(|&player| self.rules(player)).cloned().collect_vec();
        let now = (0..self.layout.width).map(|bit| 2 * bit).collect_vec();
        let image = Product::new(manager, &rules, &now, job.tuning.general.cluster);
        let to_now = manager.substitution(now.iter().map(|&v| (v + 1, manager.literal(v, true))));
        let mut reached = &self.sides[0].initial & &self.sides[1].initial;
        let mut fresh = reached.clone();
        while !fresh.is_false() {
            job.advance(1);
            manager.rest();
            let next = image.apply(fresh).substitute(&to_now) - &reached;
            fresh = next.simplified(&!&reached);
            reached = reached | next;
        }
        reached
    }
}
