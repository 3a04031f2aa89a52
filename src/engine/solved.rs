//! What each engine gives for a solved game.

use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::game::Game;
use crate::job::Job;
use crate::state::State;
use num_bigint::BigUint;
use sepgrk_oracle::Player;
use sepgrk_verify::Certificate;
use std::ops::Range;
use std::sync::Arc;

pub(crate) type States<'a> = Box<dyn Iterator<Item = State> + 'a>;

/// A set of pairs. In a general game, an arena is a player's half of the reachable pairs.
pub(crate) trait Region: Send + Sync {
    fn arena_size(&self, player: Player) -> BigUint;
    fn winning_pairs(&self) -> BigUint;
    fn wins(&self, input: &State, output: &State) -> bool;
    /// In ascending order.
    fn arena(&self, player: Player) -> States<'_>;
    /// In ascending order.
    fn winning_outputs(&self, input: &State) -> States<'_>;
}

/// What every engine gives for a game that it has solved.
pub(crate) trait Solved: Send + Sync {
    fn is_realizable(&self) -> bool;
    /// The pairs from which this player wins. A separated game keeps only the system's.
    fn region(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Region>>;
    /// It wins from each pair of the player's region with the memory 0. Elsewhere it makes a legal
    /// move if there is one.
    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>>;
    /// The winner's policy with a port for each variable, if the engine holds it as functions.
    /// Otherwise a circuit is made by asking the policy for all its moves.
    fn circuit(&self, _: &Game, _: &Job) -> Result<Option<Wired>> {
        Ok(None)
    }
    /// The winner's strategy that users get, if that is not its policy.
    fn chosen(
        self: Arc<Self>,
        _: &Game,
        _cooperates: bool,
        _: &Job,
    ) -> Result<Option<Arc<dyn Chosen>>> {
        Ok(None)
    }
    /// The order of BDD variables that a general game was solved in.
    fn bdd_order(&self) -> Option<Vec<usize>> {
        None
    }
    fn sides(self: Arc<Self>) -> Option<Arc<dyn SolvedSides>> {
        None
    }
}

/// The winner's strategy from the start of a game. Its policy and its circuit make the same moves.
pub(crate) trait Chosen: Send + Sync {
    fn outlook(&self) -> Outlook;
    fn policy(self: Arc<Self>, job: &Job) -> Result<Arc<dyn Policy>>;
    fn circuit(&self, job: &Job) -> Result<Wired>;
    /// Whether the system has a viable answer to an input after the `last` pair. It is known only
    /// with [`Outlook::Planned`].
    fn has_viable_answer(&self, last: Option<[&State; 2]>, input: &State) -> bool;
}

/// A circuit with a port for each variable, and what may help to check it.
#[derive(Clone)]
pub(crate) struct Wired {
    pub circuit: Circuit,
    pub certificate: Option<Arc<Certificate>>,
}

impl From<Circuit> for Wired {
    fn from(circuit: Circuit) -> Self {
        Wired { circuit, certificate: None }
    }
}

/// Whether a strategy is cooperative, as far as its engine knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    NotJudged,
    /// Every winning strategy is.
    AnyWinner,
    /// This one is, and others may not be.
    Planned,
    Impossible,
    TooLarge,
}

impl Outlook {
    pub fn is_cooperative(self) -> bool {
        matches!(self, Outlook::AnyWinner | Outlook::Planned)
    }
}

/// What is also known of a separated game. An engine for those writes only this, and is [`Solved`].
pub(crate) trait SolvedSides: Region {
    fn system_wins(&self) -> bool;
    /// Whether some cycle of the arena meets all these goals.
    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool;
    fn strategy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Strategy>>;
    /// As [`Solved::circuit`].
    fn wired(&self, _: &Job) -> Result<Option<Wired>> {
        Ok(None)
    }
    /// As [`Solved::chosen`]. On legal plays it makes the moves of the winner's strategy.
    fn shortcut(&self, _: &Job) -> Result<Option<Arc<dyn Chosen>>> {
        Ok(None)
    }
}

impl<T: SolvedSides + 'static> Solved for T {
    fn is_realizable(&self) -> bool {
        self.system_wins()
    }

    fn region(self: Arc<Self>, player: Player, _: &Job) -> Result<Arc<dyn Region>> {
        match player {
            Player::System => Ok(self),
            Player::Environment => Err(Error::Internal("only the system's region is kept".into())),
        }
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        Ok(Arc::new((player, self.strategy(player, job)?)))
    }

    fn circuit(&self, _: &Game, job: &Job) -> Result<Option<Wired>> {
        self.wired(job)
    }

    fn chosen(self: Arc<Self>, _: &Game, _: bool, job: &Job) -> Result<Option<Arc<dyn Chosen>>> {
        self.shortcut(job)
    }

    fn sides(self: Arc<Self>) -> Option<Arc<dyn SolvedSides>> {
        Some(self)
    }
}

/// One player's strategy in any game.
pub(crate) trait Policy: Send + Sync {
    /// The move after the `last` pair of input and output, with the memory of the player's last
    /// move; or the first move. The system also sees the new `input`.
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move>;
}

impl Policy for (Player, Arc<dyn Strategy>) {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let (player, strategy) = self;
        let seen = if *player == Player::System { input } else { last.map(|(pair, _)| pair[1]) };
        strategy.reply(last.map(|(pair, memory)| (pair[*player as usize], memory)), seen)
    }
}

/// One player's canonical strategy in a separated game. The system has `seen` the new input, and
/// the environment the last output.
pub(crate) trait Strategy: Send + Sync {
    fn first(&self, seen: Option<&State>) -> Option<State>;
    /// `own` is in the arena, or reachable if the arena is empty.
    fn next(&self, own: &State, memory: usize, seen: &State) -> Option<Move>;

    /// The next move from the `last` state and memory, or the first if there are none.
    fn reply(&self, last: Option<(&State, usize)>, seen: Option<&State>) -> Option<Move> {
        match last.zip(seen) {
            Some(((own, memory), seen)) => self.next(own, memory, seen),
            None => self.first(seen).map(Move::plain),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Move<S = State> {
    pub state: S,
    pub memory: usize,
    /// The goal that the move heads for.
    pub pursued: Option<usize>,
}

impl<S> Move<S> {
    /// A move that pursues no goal, and clears the memory.
    pub fn plain(state: S) -> Self {
        Move { state, memory: 0, pursued: None }
    }

    /// A move to `state` in pursuit of one of `goal_count` goals.
    pub fn pursuing(state: S, goal: usize, reached: bool, goal_count: usize) -> Self {
        Move { state, memory: (goal + usize::from(reached)) % goal_count, pursued: Some(goal) }
    }
}
