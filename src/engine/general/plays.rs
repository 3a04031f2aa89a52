//! What the two players of a general game could do together. Each question has a budget, and no
//! answer past it.

use super::force::wins_only_by_force;
use super::game::SymbolicGame;
use crate::bdd::managed::Manager;
use crate::bdd::managed::Set;
use crate::engine::Solution;
use crate::error::{Error, Result};
use crate::game::Rule;
use crate::job::Job;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};

pub(crate) struct Plays<'a> {
    game: &'a SymbolicGame,
    job: &'a Job,
    first: Set,
}

impl Plays<'_> {
    /// Gives them to `work`, in BDDs of the order that solved the game if any did.
    pub fn of<T>(solution: &Solution, work: impl FnOnce(&Plays) -> Result<T>) -> Result<T> {
        let (spec, job) = (solution.game(), &solution.job);
        let game = &match solution.solved.bdd_order() {
            Some(order) => {
                SymbolicGame::new(spec, Manager::new(order.chunks(2).map(<[_]>::to_vec), job), job)
            }
            None => SymbolicGame::plain(spec, job),
        };
        let first = &game.side(Environment).initial & &game.side(System).initial;
        let result = work(&Plays { game, job, first });
        game.manager.check().and(result)
    }

    pub fn has_start(&self, player: Player) -> bool {
        !self.game.side(player).initial.is_false()
    }

    /// A legal first input after which the system has no legal output.
    pub fn unanswered_start(&self) -> Option<State> {
        let answered = self.game.answers_first(&self.game.manager.constant(true));
        let path = (&self.game.side(Environment).initial - answered).path(false)?;
        let inputs = self.game.layout.variables(Environment, false);
        Some(inputs.map(|variable| path.contains(&(variable, true))).collect())
    }

    /// Whether some legal play goes on forever, and meets all these goals again and again.
    pub fn can_recur<'r>(&self, goals: impl Iterator<Item = &'r Rule>) -> Option<bool> {
        self.attempt(|| {
            let everything = self.game.manager.constant(true);
            let goals = goals.map(self.game.layout.translator(&self.game.manager)).collect_vec();
            let mut kept = everything;
            while kept.meets(&self.first) && !self.game.manager.has_failed() {
                let lasting = &kept & self.before(&kept);
                let narrow = |kept: Set, goal| self.leading_to(&kept & goal, &kept, |_| false);
                let fair =
                    if lasting == kept { goals.iter().fold(lasting, narrow) } else { lasting };
                if std::mem::replace(&mut kept, fair) == kept {
                    return true;
                }
            }
            false
        })
    }

    /// Whether a legal play has a step after its first that breaks a rule on the current state.
    pub fn can_step_out_of(&self, rule: &Rule) -> Option<bool> {
        self.attempt(|| {
            let manager = &self.game.manager;
            let broken = !self.game.layout.translator(manager)(rule);
            let has_first = |set: &Set| set.meets(&self.first);
            has_first(&self.leading_to(self.before(&broken), &manager.constant(true), has_first))
        })
    }

    /// As [`wins_only_by_force`].
    pub fn is_won_by_force(&self, with_goals: bool) -> Result<Option<bool>> {
        match self.attempt(|| wins_only_by_force(self.game, with_goals, self.job)) {
            Some(Err(Error::Limit(_))) | None => self.job.check().map(|()| None),
            Some(answer) => answer.map(Some),
        }
    }

    fn attempt<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.game.manager.attempt(self.job.tuning.diagnosis.lint_steps, work)
    }

    fn before(&self, set: &Set) -> Set {
        self.job.advance(1);
        self.game.allows(self.game.answers(self.game.next(set)))
    }

    /// The pairs from which a play leads to `set` without leaving `within`; or enough of them.
    fn leading_to(&self, mut set: Set, within: &Set, is_enough: impl Fn(&Set) -> bool) -> Set {
        while !is_enough(&set) && !self.game.manager.has_failed() {
            let more = (self.before(&set) & within) | &set;
            if std::mem::replace(&mut set, more) == set {
                break;
            }
        }
        set
    }
}
