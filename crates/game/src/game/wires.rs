//! The variables that a controller's file shows: all but the monitors, which we added.

use crate::game::{Game, Role, Signal};
use crate::state::State;
use sepgrk_oracle::Player;

impl Game {
    /// The numbers of a player's shown variables.
    pub fn shown(&self, player: Player) -> Vec<usize> {
        let signals = self.signals(player).iter().filter(|signal| signal.role != Role::Monitor);
        signals.flat_map(|signal| signal.bits.iter().copied()).collect()
    }

    pub fn shown_names(&self, player: Player) -> Vec<String> {
        let wires = self.wires(player).into_iter();
        wires.filter(|(role, _)| *role != Role::Monitor).map(|(_, name)| name).collect()
    }

    /// A player's shown signals, with their bits numbered as places among the shown variables.
    pub fn shown_signals(&self, player: Player) -> Vec<Signal> {
        let mut places = 0..;
        let signals = self.signals(player).iter().filter(|signal| signal.role != Role::Monitor);
        let moved = |signal: &Signal| Signal {
            bits: places.by_ref().take(signal.bits.len()).collect(),
            ..signal.clone()
        };
        signals.map(moved).collect()
    }
}

/// The values of some of a state's variables.
pub fn project(state: &State, variables: &[usize]) -> State {
    variables.iter().map(|&variable| state.get(variable)).collect()
}
