//! Steps a controller in the spec's own values.

use super::Controller;
use crate::error::Result;
use crate::game::Quote;
use crate::state::State;
use crate::typed::Valuation;
use sepgrk_oracle::Player;

impl Controller {
    /// Answers the opponent's move, which needs a value for each of its variables but the auxiliary
    /// ones. Under Moore semantics, the system's answer does not depend on the input of that step.
    ///
    /// ```
    /// use sepgrk::{Options, Spec, Valuation};
    ///
    /// let spec: Spec = "spec Echo env Int(0..9) n; sys Int(1..10) m; gar alw m = n + 1;".parse()?;
    /// let mut controller = sepgrk::solve(&spec, &Options::new())?.controller()?;
    /// assert_eq!(controller.step_values(&Valuation::new().with("n", 3))?.int("m")?, 4);
    /// # Ok::<(), sepgrk::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Spec::state`](crate::Spec::state) and [`Controller::step`]. The play stays where it was.
    pub fn step_values(&mut self, seen: &Valuation) -> Result<Valuation> {
        let seen = self.opposing_state(seen)?;
        let own = match self.moves_first() {
            true => {
                let shown = self.shown_in_advance()?;
                self.step(&seen)?;
                shown
            }
            false => self.step(&seen)?.state,
        };
        self.spec.valuation(self.player, &own)
    }

    /// [`Controller::last_move`] in the spec's own values. For the environment, that is the input
    /// which the system has yet to answer. For the system of a Moore spec, it is the next output.
    pub fn last_values(&self) -> Option<Valuation> {
        // The first input of a Moore spec's game means nothing.
        let own = self.own.as_ref().filter(|_| self.last.is_some() || !self.game().is_moore())?;
        self.spec.valuation(self.player, &own.state).ok()
    }

    /// The first rule that the opponent would break by making this move now.
    ///
    /// # Errors
    /// As [`Spec::state`](crate::Spec::state).
    pub fn rule_broken_by(&self, seen: &Valuation) -> Result<Option<Quote>> {
        let seen = self.opposing_state(seen)?;
        let (last, pair) = self.pairs(&seen);
        Ok(self.game().rule_broken_by(self.player.opponent(), last, pair))
    }

    fn opposing_state(&self, seen: &Valuation) -> Result<State> {
        let state = self.spec.state(self.player.opponent(), seen)?;
        Ok(if self.player == Player::System { state } else { self.completed(&state) })
    }

    fn moves_first(&self) -> bool {
        self.player == Player::System && self.game().is_moore()
    }

    /// The game of a Moore spec gets each input a step late, so its last output is that of this step.
    fn shown_in_advance(&mut self) -> Result<State> {
        match &self.own {
            Some(own) => Ok(own.state.clone()),
            None => Ok(self.step(&State::zeros(self.game().width(Player::Environment)))?.state),
        }
    }
}
