//! What the two players of a general game could do together. Each question has a budget, and no
//! answer past it.

use super::cooperative::{PlantGame, goals};
use super::diagnosis::unless_too_large;
use super::force::wins_only_by_force;
use super::game::SymbolicGame;
use super::separation::Sabotage;
use crate::bdd::managed::Bdd;
use crate::engine::Solution;
use crate::error::Result;
use crate::game::{Game, Rule};
use crate::job::Job;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};

pub(crate) struct Plays<'a> {
    symbolic: &'a SymbolicGame,
    job: &'a Job,
    first: Bdd,
}

impl Plays<'_> {
    /// Gives them to `work`, in BDDs of the order that solved the game if any did.
    pub fn of<T>(solution: &Solution, work: impl FnOnce(&Plays) -> Result<T>) -> Result<T> {
        let (game, job) = (solution.game(), &solution.job);
        let manager = SymbolicGame::manager(game, solution.solved.bdd_order().as_deref(), job);
        let symbolic = &SymbolicGame::new(game, manager, job);
        let first = &symbolic.side(Environment).initial & &symbolic.side(System).initial;
        let result = work(&Plays { symbolic, job, first });
        symbolic.manager.check().and(result)
    }

    pub fn has_start(&self, player: Player) -> bool {
        !self.symbolic.side(player).initial.is_false()
    }

    /// A legal first input after which the system has no legal output.
    pub fn unanswered_start(&self) -> Option<State> {
        let answered = self.symbolic.answers_first(&self.symbolic.manager.constant(true));
        let path = (&self.symbolic.side(Environment).initial - answered).path(false)?;
        let inputs = self.symbolic.layout.variables(Environment, false);
        Some(inputs.map(|variable| path.contains(&(variable, true))).collect())
    }

    /// Whether some legal play goes on forever, and meets all these goals again and again.
    pub fn can_recur<'r>(&self, goals: impl Iterator<Item = &'r Rule>) -> Option<bool> {
        self.attempt(|| {
            let everything = self.symbolic.manager.constant(true);
            let goals =
                goals.map(self.symbolic.layout.translator(&self.symbolic.manager)).collect_vec();
            let mut kept = everything;
            while kept.meets(&self.first) && !self.symbolic.manager.has_failed() {
                let lasting = &kept & self.predecessor(&kept);
                let narrow = |kept: Bdd, goal| self.leading_to(&kept & goal, &kept, |_| false);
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
            let manager = &self.symbolic.manager;
            let broken = !self.symbolic.layout.translator(manager)(rule);
            let has_first = |set: &Bdd| set.meets(&self.first);
            has_first(&self.leading_to(
                self.predecessor(&broken),
                &manager.constant(true),
                has_first,
            ))
        })
    }

    /// As [`wins_only_by_force`].
    pub fn is_won_by_force(&self, with_goals: bool) -> Result<Option<bool>> {
        self.unless_too_large(|| wins_only_by_force(self.symbolic, with_goals, self.job))
    }

    /// Gives `work` the game in which the system tries to defeat the assumptions.
    pub fn sabotaging<T>(
        &self,
        game: &Game,
        work: impl FnOnce(&Sabotage) -> Result<T>,
    ) -> Result<Option<T>> {
        self.unless_too_large(|| work(&Sabotage::new(game, self.symbolic, self.job)))
    }

    /// Whether the environment can keep these atoms and its safety rules from each reachable pair,
    /// against a system that obeys its own.
    pub fn is_shielded(&self, game: &Game, atoms: &[usize]) -> bool {
        let (symbolic, job) = (self.symbolic, self.job);
        let plant = PlantGame {
            symbolic,
            assumptions: goals(symbolic, game, atoms),
            open: symbolic.reachable(job),
            job,
        };
        plant.independent(&symbolic.manager.constant(true)) == plant.open
    }

    fn unless_too_large<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        unless_too_large(
            &self.symbolic.manager,
            self.job.tuning.diagnosis.lint_steps,
            self.job,
            work,
        )
    }

    fn attempt<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.symbolic.manager.attempt(self.job.tuning.diagnosis.lint_steps, work)
    }

    fn predecessor(&self, set: &Bdd) -> Bdd {
        self.job.advance(1);
        self.symbolic.predecessor(set)
    }

    /// The pairs from which a play leads to `set` without leaving `within`; or enough of them.
    fn leading_to(&self, mut set: Bdd, within: &Bdd, is_enough: impl Fn(&Bdd) -> bool) -> Bdd {
        while !is_enough(&set) && !self.symbolic.manager.has_failed() {
            let more = (self.predecessor(&set) & within) | &set;
            if std::mem::replace(&mut set, more) == set {
                break;
            }
        }
        set
    }
}
