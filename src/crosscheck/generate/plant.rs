//! Random plants: small graphs in which the outputs of one step pick the inputs that may follow.

use super::dice::{Dice, quoted};
use crate::spec::encode::{Encoding, SideText, rules_text, variable_names};
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};

impl Dice {
    pub(super) fn plant(&mut self, most: usize) -> String {
        let inputs = variable_names(Environment, self.pick(&[1, 2, 2, 2, 3, 3, 3]).min(most));
        let outputs = variable_names(System, self.pick(&[1, 1, 2, 2]).min(most));
        let (sensed, commands) = (quoted(&inputs, ""), quoted(&outputs, ""));
        let count = (1 << inputs.len()) - self.below(1 << (inputs.len() - 1));
        let codes = (0..count).map(|state| State::from_number(state, inputs.len())).collect();
        let encoding = Encoding { codes, variables: inputs.clone() };
        let at = |state: usize, next| encoding.set([state].into_iter(), next);

        // Mostly a neighbour or the same state, as a level or a position has; and at times no move.
        let gaps = self.pick(&[2, 3, 6, 1000]);
        let onward = |dice: &mut Dice, from: usize| {
            let moves = if dice.one_in(gaps) { 0 } else { dice.pick(&[1, 1, 1, 2, 2, 3]) };
            let target = |_| {
                let anywhere = dice.below(count);
                at((from + dice.pick(&[0, 0, 1, 1, count - 1, anywhere])) % count, true)
            };
            (0..moves).map(target).chain(["0".to_owned()]).join(" | ")
        };
        let mut plant = SideText { initial: vec![at(0, false)], ..SideText::default() };
        // One command mostly leads round all the states, so that an honest controller exists.
        let has_round = !self.one_in(4);
        for from in 0..count {
            let command = self.formula(&commands, usize::from(!has_round));
            for sign in ["", "!"] {
                let is_honest = has_round && sign.is_empty() && !self.one_in(12);
                let next =
                    if is_honest { at((from + 1) % count, true) } else { onward(self, from) };
                plant
                    .safety
                    .push(format!("(({} & {sign}({command})) -> ({next}))", at(from, false)));
            }
        }
        let mut system = SideText::default();
        system.initial.extend(self.one_in(2).then(|| self.formula(&commands, 0)));
        if self.one_in(3) {
            let cause = self.formula(&[quoted(&inputs, "X "), commands.clone()].concat(), 1);
            system
                .safety
                .push(format!("({cause} -> {})", self.formula(&quoted(&outputs, "X "), 0)));
        }
        let counts = [self.pick(&[0, 1, 1, 1, 2]), self.pick(&[1, 1, 2])];
        let mut goal = |_| match self.below(6) {
            0 => format!("GF ({})", self.formula(&[&sensed[..], &commands].concat(), 1)),
            1 | 2 => format!("GF ({})", self.formula(&sensed, 1)),
            _ => format!("GF ({})", at(self.below(count), false)),
        };
        let [assumed, guaranteed] = counts.map(|count| (0..count).map(&mut goal).join(" & "));
        let premise = if assumed.is_empty() { assumed } else { format!("({assumed}) -> ") };
        format!("{}{premise}({guaranteed})\n", rules_text(&[plant, system]))
    }
}
