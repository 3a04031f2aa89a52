//! The circuits that a search has found, and who is told of them.

use crate::engine::Wired;
use crate::error::Result;
use crate::verify::Cooperation;
use sepgrk_verify::Check;

/// Hears of each circuit that is smaller than all before, and again once the search has checked it.
pub(in crate::synth) type Listener<'a> = Option<&'a mut dyn FnMut(&Wired, Standing) -> Result<()>>;

/// What the search knows of a circuit.
#[derive(Clone)]
pub(in crate::synth) enum Standing {
    /// It will not say more of this one.
    Unchecked,
    BeingChecked,
    /// By a brief check, which has judged the cooperation if that was asked.
    Checked(Option<Check>, Cooperation),
}

/// A circuit on the shown variables.
pub(super) struct Candidate {
    pub wired: Wired,
    /// Otherwise the check could not finish, but it wins by its construction.
    pub is_verified: bool,
    pub standing: Standing,
}

pub(super) struct Found<'a> {
    pub candidates: Vec<Candidate>,
    pub listener: Listener<'a>,
    least: Option<(usize, usize)>,
}

/// Gates, and then latches.
pub(super) fn size(Wired { circuit, .. }: &Wired) -> (usize, usize) {
    (circuit.aig.and_gates.len(), circuit.aig.latches.len())
}

impl<'a> Found<'a> {
    pub fn new(listener: Listener<'a>) -> Self {
        Found { candidates: Vec::new(), listener, least: None }
    }

    pub fn announce(&mut self, wired: &Wired, standing: &Standing) -> Result<()> {
        if self.least.is_none_or(|least| size(wired) < least) {
            if !matches!(standing, Standing::BeingChecked) {
                self.least = Some(size(wired));
            }
            self.listener.iter_mut().try_for_each(|listener| listener(wired, standing.clone()))?;
        }
        Ok(())
    }

    pub fn add(&mut self, candidate: Option<Candidate>) -> Result<()> {
        candidate.iter().try_for_each(|it| self.announce(&it.wired, &it.standing))?;
        self.candidates.extend(candidate);
        Ok(())
    }

    /// The gates of the smallest that is verified.
    pub fn fewest_gates(&self) -> Option<usize> {
        self.candidates.iter().filter(|it| it.is_verified).map(|it| size(&it.wired).0).min()
    }
}
