//! Steps a circuit or a machine that was written earlier.

use super::Controller;
use super::plays::Numbered;
use crate::engine::{Move, Policy};
use crate::error::Result;
use crate::options::Options;
use crate::spec::Spec;
use crate::state::State;
use sepgrk_oracle::Player;
use sepgrk_verify::{ControllerFile, Stepper};
use std::sync::{Arc, Mutex, PoisonError};

/// A policy's memory is a number, so the file's memories get theirs as they come up.
struct FilePolicy(Stepper, Mutex<Numbered<State>>);

impl Controller {
    /// The strategy that a file holds for `player`. It is not verified, but each move is held to the
    /// rules. Where the file leaves a choice, the first is taken.
    ///
    /// # Errors
    /// If the file's signals are not the spec's, or if it is the environment's and has no legal start.
    pub fn of_file(
        spec: &Spec,
        file: &ControllerFile,
        player: Player,
        options: &Options,
    ) -> Result<Self> {
        let stepper = Stepper::new(spec.game(), file, player, &options.job)?;
        let policy = Arc::new(FilePolicy(stepper, Mutex::default()));
        let controller = Controller { is_from_file: true, ..Controller::new(spec, player, policy) };
        if player == Player::Environment {
            let first = controller.own.as_ref().ok_or_else(|| controller.stuck())?;
            controller.check_move(player, None, [&first.state; 2])?;
        }
        Ok(controller)
    }
}

impl Policy for FilePolicy {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let (stepper, mut memories) =
            (&self.0, self.1.lock().unwrap_or_else(PoisonError::into_inner));
        let memory = last.map_or(&stepper.reset, |(_, number)| &memories[number]);
        let (state, memory) = stepper.play(memory, last.map(|(pair, _)| pair), input)?;
        Some(Move { state, memory: memories.insert_full(memory).0, pursued: None })
    }
}
