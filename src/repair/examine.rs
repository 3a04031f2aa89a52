//! Judges a set of assumptions, and proposes what to add if it is not enough.

use super::evidence::Sampler;
use super::fairness::Stall;
use super::learn::{CAUTIONS, Grammar};
use super::prospect::{Fairness, Prospect};
use crate::error::Result;
use crate::explain::Board;
use crate::game::Assumption;
use itertools::Itertools;

/// What a set of assumptions comes to.
pub(super) enum Outcome {
    /// It leaves no play that keeps all statements, or takes too long to judge.
    Useless,
    Works,
    /// For each of the cautions, what to add next, the best first.
    Lacks([Vec<Assumption>; 3]),
}

pub(super) fn examine(board: &Board, grammar: &Grammar, fairness: Fairness) -> Result<Outcome> {
    let Some(prospect) = Prospect::of(board, fairness)? else { return Ok(Outcome::Useless) };
    let sampler = &mut Sampler::new(board, grammar.vocabulary);
    if !prospect.is_secure(board) {
        let moves = grammar.forbidding(&sampler.walks(&prospect));
        let wanted = if prospect.secure.meets(&board.first_pairs()) {
            &prospect.secure
        } else {
            &prospect.hopeful
        };
        let mut starts = grammar.forbidding(&sampler.starts(&prospect, wanted)).into_iter();
        return Ok(Outcome::Lacks(moves.map(|moves| {
            moves.into_iter().interleave(starts.next().unwrap_or_default()).collect()
        })));
    } else if board.is_realizable()? {
        return Ok(if board.can_cooperate()? { Outcome::Works } else { Outcome::Useless });
    }
    let Some(mut stall) = Stall::find(sampler, &prospect)? else { return Ok(Outcome::Useless) };
    let recurring = stall.assumptions(grammar);
    stall.evidence.harmless.extend(sampler.walks(&prospect).harmless);
    let mut proposals = grammar.forbidding(&sampler.thinned(stall.evidence));
    // A search that minds no harm goes straight for a safety assumption.
    for (proposals, caution) in proposals.iter_mut().zip(CAUTIONS) {
        let (fair, safe) = (recurring.iter().cloned(), std::mem::take(proposals));
        *proposals = match caution {
            1.0.. => fair.chain(safe).collect(),
            0.5.. => fair.interleave(safe).collect(),
            _ => safe.into_iter().interleave(fair).collect(),
        };
    }
    Ok(Outcome::Lacks(proposals))
}
