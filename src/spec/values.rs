//! A typed spec's variables, for programs and prompts.

use super::Spec;
use crate::game::{Role, Signal, Values};
use crate::state::State;
use sepgrk_oracle::Player;

impl Spec {
    /// The name and the value of each variable that the spec declares for a player, as its author
    /// writes them. The integers of a compiled `.slugsin` file follow their bits. `None` for a `.sgrk` spec, which declares nothing, or a state of the wrong length.
    pub fn values(&self, player: Player, state: &State) -> Option<Vec<(&str, String)>> {
        let side = self.game().side(player);
        let declared =
            side.signals.iter().chain(&side.compiled).filter(|it| it.role != Role::Monitor);
        let values = declared.map(|s| (s.name.as_str(), s.values.text(s.number(state))));
        (self.game().is_typed() && state.len() == self.game().width(player))
            .then(|| values.collect())
    }

    /// The bits of an output that no declared variable holds: those of the monitors, which remember
    /// what the spec's temporal formulas need of the past.
    pub fn remembered(&self, output: &State) -> State {
        let monitors =
            self.game().signals(Player::System).iter().filter(|s| s.role == Role::Monitor);
        let bits = monitors.flat_map(|signal| &signal.bits).filter(|&&bit| bit < output.len());
        bits.map(|&bit| output.get(bit)).collect()
    }

    /// Tells a person what [`Spec::parse_move`] takes from this player.
    pub fn move_help(&self, player: Player) -> String {
        if !self.game().is_typed() {
            let names = self.variables(player).join(" ");
            return format!("Type bits, or the names that are true, or `-` for none, for: {names}");
        }
        let line = |Signal { name, values, .. }: &Signal| match values {
            Values::Bool => format!("\n  {name}"),
            _ => format!("\n  {name}=  one of {values}"),
        };
        let ports = self.game().displayed(player).filter(|signal| signal.role == Role::Port);
        let lines: String = ports.map(line).collect();
        format!(
            "Type each `name=value`, and the Booleans that are true, or `-` for nothing:{lines}"
        )
    }
}
