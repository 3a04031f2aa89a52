//! Comments on the moves of a person who plays the system against a counter-strategy.

use super::board::{Board, Pair, outermost};
use super::demands::{Demand, demands};
use super::ways_out::{Choice, WayOut};
use crate::bdd::managed::Bdd;
use crate::engine::Solution;
use crate::error::Result;
use crate::game::{PLAYERS, Rule, TraceStep, rule_role};
use crate::state::State;
use sepgrk_oracle::Player::{Environment, System};

/// Knows how long the system can hold out from each step of a game.
pub struct Coach {
    board: Board,
    demands: Vec<Demand>,
    traps: Vec<Bdd>,
}

impl Solution {
    /// A coach for the system, unless the game is too large for one.
    ///
    /// # Errors
    /// If the watch stops the job.
    pub fn coach(&self) -> Result<Option<Coach>> {
        let (order, steps) = (self.solved.bdd_order(), self.job.tuning.diagnosis.attempt_steps);
        Board::within(self.game(), order.as_deref(), steps, &self.job, |board| {
            Ok(Coach {
                board: board.clone(),
                demands: demands(&board.game),
                traps: board.ahead(board.traps()),
            })
        })
    }
}

impl Coach {
    /// If each answer to this input breaks a rule, which rule that is. `last` is the step before, if any.
    ///
    /// # Errors
    /// If a move has the wrong number of variables, or the watch stops the job.
    pub fn ways_out(&self, last: Option<&TraceStep>, input: &State) -> Result<Vec<WayOut>> {
        let (board, last) = (&self.board, self.pair(last)?);
        board.game.check_width(Environment, input)?;
        let (step, guard) = (board.step(last.as_ref()), board.invariant());
        let was_lost = last.as_ref().is_some_and(|last| !board.holds(guard, last));
        if was_lost || step.answers(input).meets(&board.symbolic.next(guard)) {
            return Ok(Vec::new());
        }
        Choice::new(&step, input).ways_out(
            &board.game,
            &self.demands,
            &board.constant(true),
            &board.constant(false),
        )
    }

    /// A sentence on a legal step, if its output breaks a rule on the current state, or another would have
    /// held out longer.
    ///
    /// # Errors
    /// As [`Coach::ways_out`].
    pub fn remark(&self, last: Option<&TraceStep>, made: &TraceStep) -> Result<Option<String>> {
        let (board, last) = (&self.board, self.pair(last)?);
        let Some(pair) = self.pair(Some(made))? else { return Ok(None) };
        let is_broken = |rule: &&Rule| !rule.term().holds(&|l| l.read(None, pair.each_ref()));
        if let Some(rule) = board.game.state_rules(System).find(is_broken) {
            let quote = board.game.quote(rule_role(System, true), rule);
            return Ok(Some(format!("This breaks {quote}, so the system has no move after it.")));
        }
        let step = board.step(last.as_ref());
        let best = outermost(&self.traps, step.answers(&pair[0]));
        let steps = self.traps.partition_point(|trap| !board.holds(trap, &pair));
        let better = step
            .calmest(System, best.clone())
            .filter(|_| steps < self.traps.len() && !board.holds(&best, &pair));
        board.symbolic.manager.check()?;
        Ok(better.map(|better| {
            let when = if steps == 1 { "in the next step".to_owned() } else { format!("within {steps} steps") };
            let better = board.game.describe(System, &better);
            format!("The environment can now leave the system without a move {when}. `{better}` holds out longer.")
        }))
    }

    fn pair(&self, step: Option<&TraceStep>) -> Result<Option<Pair>> {
        let Some(TraceStep { input: Some(input), output: Some(output), .. }) = step else {
            return Ok(None);
        };
        let pair = [input.clone(), output.clone()];
        PLAYERS
            .into_iter()
            .zip(&pair)
            .try_for_each(|(player, state)| self.board.game.check_width(player, state))?;
        Ok(Some(pair))
    }
}

impl std::fmt::Debug for Coach {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Coach").finish_non_exhaustive()
    }
}
