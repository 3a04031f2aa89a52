//! Strategies as values to step, and as machines and circuits to write.

mod completion;
pub(crate) mod dot;
mod file;
pub(crate) mod hoa;
pub(crate) mod json;
pub(crate) mod machine;
pub(crate) mod plays;
pub(crate) mod source;
mod values;
pub(crate) mod wiring;

use crate::diagnostic::Diagnostic;
use crate::engine::{Move, Policy, Solution, Strategy};
use crate::error::{Error, Result};
use crate::game::{Game, signal_kind};
use crate::spec::Spec;
use crate::state::State;
use sepgrk_oracle::Player;
use std::sync::Arc;

/// A winning strategy that a program can step. Clones step on their own.
///
/// ```
/// let spec: sepgrk::Spec = r#"1; !"out:ack"; 1; 1; GF "in:req" -> GF "out:ack""#.parse()?;
/// let mut controller = sepgrk::solve(&spec, &sepgrk::Options::new())?.controller()?;
/// let request = "1".parse()?;
/// assert_eq!(controller.step(&request)?.state.to_string(), "0");
/// assert_eq!(controller.step(&request)?.state.to_string(), "1");
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone)]
pub struct Controller {
    spec: Spec,
    player: Player,
    policy: Arc<dyn Policy>,
    /// One from a file may break its rules.
    is_from_file: bool,
    own: Option<Move>,
    /// The input and output of the last whole step.
    last: Option<[State; 2]>,
}

/// A controller's move.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// The new values of its variables.
    pub state: State,
    /// The goal that it heads for, as [`Spec::goal`](crate::Spec::goal) numbers them.
    pub pursued: Option<usize>,
}

impl Solution {
    /// The winner's strategy: the system's controller if the game is realizable, and the
    /// environment's counter-strategy if it is not. It is cooperative if one can be.
    ///
    /// # Errors
    /// If the strategy's BDDs grow too large, or the watch stops the job.
    pub fn controller(&self) -> Result<Controller> {
        Ok(Controller::new(self.spec(), self.winner(), self.winning_policy()?))
    }

    /// The winner's canonical strategy in a separated game.
    pub(crate) fn strategy(&self) -> Result<Arc<dyn Strategy>> {
        self.job.enter("strategy");
        let solved = self.separated().ok_or(Error::Limit("the game is not separated".into()))?;
        solved.strategy(self.winner(), &self.job)
    }
}

impl Controller {
    fn new(spec: &Spec, player: Player, policy: Arc<dyn Policy>) -> Self {
        let spec = spec.clone();
        let mut controller =
            Controller { spec, player, policy, is_from_file: false, own: None, last: None };
        controller.reset();
        controller
    }

    /// The game that it plays.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    pub(crate) fn policy(&self) -> Arc<dyn Policy> {
        self.policy.clone()
    }

    /// Whose strategy it is.
    pub fn player(&self) -> Player {
        self.player
    }

    /// Goes back to the start of the game.
    pub fn reset(&mut self) {
        self.last = None;
        self.own = match self.player() {
            Player::System => None,
            Player::Environment => self.policy.play(None, None),
        };
    }

    /// Its latest move. The environment moves first, so it has one before any step.
    pub fn last_move(&self) -> Option<Reply> {
        self.own.as_ref().map(|own| Reply { state: own.state.clone(), pursued: own.pursued })
    }

    /// Answers the opponent's move: an input if this is the system, else an output.
    ///
    /// # Errors
    /// With the rule that the move breaks, or that the answer of a controller from a file does. The
    /// controller stays as it was.
    pub fn step(&mut self, seen: &State) -> Result<Reply> {
        let opponent = self.player().opponent();
        self.game().check_width(opponent, seen)?;
        let (last, pair) = self.pairs(seen);
        self.check_move(opponent, last, pair)?;
        let memory = self.own.as_ref().map(|own| own.memory);
        let own = match opponent {
            Player::Environment => self.policy.play(last.zip(memory), Some(seen)),
            Player::System => self.policy.play(Some(pair).zip(memory), None),
        };
        let own = own.ok_or_else(|| self.stuck())?;
        let reply = Reply { state: own.state.clone(), pursued: own.pursued };
        let pair = [pair[0], if opponent == Player::System { seen } else { &own.state }];
        if self.is_from_file {
            match self.player {
                Player::System => self.check_move(self.player, last, pair)?,
                Player::Environment => self.check_move(self.player, Some(pair), [&own.state; 2])?,
            }
        }
        if !self.game().is_refusal(pair[1]) {
            self.last = Some(pair.map(State::clone));
            self.own = Some(own);
        }
        Ok(reply)
    }

    /// The last pair, and what is known of the next once the opponent has made this move.
    fn pairs<'a>(&'a self, seen: &'a State) -> (Option<[&'a State; 2]>, [&'a State; 2]) {
        let announced = self.own.as_ref().filter(|_| self.player == Player::Environment);
        let pair = [announced.map_or(seen, |input| &input.state), seen];
        (self.last.as_ref().map(<[State; 2]>::each_ref), pair)
    }

    fn check_move(
        &self,
        mover: Player,
        last: Option<[&State; 2]>,
        next: [&State; 2],
    ) -> Result<()> {
        let (game, made) = (self.game(), next[mover as usize]);
        let Some(rule) = game.rule_broken_by(mover, last, next) else { return Ok(()) };
        let shown = if game.is_typed() {
            format!("`{}`", game.describe(mover, made))
        } else {
            made.to_string()
        };
        let whose = if mover == self.player { "the controller's" } else { "the" };
        Err(Diagnostic::new(format!("{whose} {} {shown} breaks {rule}", signal_kind(mover))).into())
    }

    fn stuck(&self) -> Error {
        match self.is_from_file {
            true => Diagnostic::new("the controller has no move here").into(),
            false => Error::Internal("a winning strategy has no move".into()),
        }
    }

    pub(crate) fn game(&self) -> &Game {
        self.spec.game()
    }
}

impl std::fmt::Debug for Controller {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Controller")
            .field("own", &self.own)
            .field("last", &self.last)
            .finish_non_exhaustive()
    }
}
