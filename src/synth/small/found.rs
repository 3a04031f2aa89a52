//! The circuits that a search has found, and who is told of them.

use crate::engine::Wired;
use crate::error::Result;

/// Hears of each circuit that is smaller than all before.
pub(in crate::synth) type Listener<'a> = Option<&'a mut dyn FnMut(&Wired) -> Result<()>>;

/// A circuit on the shown variables.
pub(super) struct Candidate {
    pub wired: Wired,
    /// Otherwise the check could not finish, but it wins by its construction.
    pub is_verified: bool,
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

    pub fn announce(&mut self, wired: &Wired) -> Result<()> {
        if self.least.is_none_or(|least| size(wired) < least) {
            self.least = Some(size(wired));
            self.listener.iter_mut().try_for_each(|listener| listener(wired))?;
        }
        Ok(())
    }

    pub fn add(&mut self, candidate: Option<Candidate>) -> Result<()> {
        candidate.iter().try_for_each(|candidate| self.announce(&candidate.wired))?;
        self.candidates.extend(candidate);
        Ok(())
    }

    /// The gates of the smallest that is verified.
    pub fn fewest_gates(&self) -> Option<usize> {
        self.candidates.iter().filter(|it| it.is_verified).map(|it| size(&it.wired).0).min()
    }
}
