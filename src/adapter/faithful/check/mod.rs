//! Composes an adapter with both machines, to confirm what it promises and to measure it.
//!
//! Nothing here comes from the search. The adapter is only run: the check feeds it inputs and
//! replies, follows both machines by itself, and judges each answer.

mod composition;
mod dialogue;
mod scores;
mod wire_rule;

pub(super) use composition::Composition;
pub(super) use dialogue::{Dialogue, first as first_dialogue, with_swallowed as dialogues};
pub(super) use scores::Score;
pub(super) use wire_rule::keeps_wire;
