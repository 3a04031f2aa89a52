//! What every check is given, and what it gives back.

use super::binding::Candidate;
use super::certificate::Certificate;
use super::report::{Check, Lost};
use crate::game::{Game, Rule};
use crate::job::Job;
use sepgrk_oracle::Player;

/// How far the checks go before they give up. They count steps, not time, so whether they find an
/// answer does not depend on the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// A few seconds.
    Brief,
    /// About a minute.
    Bounded,
    /// Until memory runs out.
    Thorough,
}

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub game: &'a Game,
    pub candidate: &'a Candidate<'a>,
    pub certificate: Option<&'a Certificate>,
    pub player: Player,
    pub effort: Effort,
    /// The atoms of the plant's assumptions, if a winner is also to be checked for cooperation.
    pub assumptions: Option<&'a [usize]>,
    pub job: &'a Job,
}

/// A sure answer: a proof, which only the check that found it can make, or a lost play.
pub(super) enum Outcome<Proof> {
    Won(Proof),
    Lost(Check, Lost),
}

impl<P> Outcome<P> {
    pub fn map<Q>(self, wrap: impl FnOnce(P) -> Q) -> Outcome<Q> {
        match self {
            Outcome::Won(proof) => Outcome::Won(wrap(proof)),
            Outcome::Lost(check, lost) => Outcome::Lost(check, lost),
        }
    }
}

impl<'a> Task<'a> {
    /// Picks from the budgets for a brief check and for any other.
    pub fn budget(&self, budgets: [u64; 2]) -> u64 {
        budgets[usize::from(self.effort != Effort::Brief)]
    }

    pub fn rules(&self, owner: Player, is_first: bool) -> &'a [Rule] {
        let side = self.game.side(owner);
        if is_first { &side.initial } else { &side.safety }
    }

    /// The opponent's rules on its current state alone. A state that breaks one is a dead end.
    pub fn invariants(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        let opponent = self.player.opponent();
        let rules = self.rules(opponent, false).iter();
        rules.filter(move |rule| rule.term().literals().all(|l| l.player == opponent && !l.next))
    }
}
