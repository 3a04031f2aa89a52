//! Random games that reach the hard cases.

mod dice;
mod general;
mod ltl;
mod plant;

pub(super) use ltl::Shape;

use crate::engine::Class;
use crate::game::{PLAYERS, Plant};
use crate::spec::Spec;
use crate::spec::encode::{rules_text, spec_text, variable_names};
use crate::tuning::Tuning;
use crate::weak_buchi::WeakBuchiGame;
use dice::{Dice, quoted};
use itertools::Itertools;
use sepgrk_language::Ltl;

/// A source of random games. A seed gives the same game on every machine.
///
/// ```
/// let games = sepgrk::RandomGames::new().max_variables(2);
/// assert_eq!(games.spec(7).to_string(), games.spec(7).to_string());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RandomGames {
    max_variables: usize,
    pub(super) class: Class,
    pub(super) are_plants: bool,
    /// If they are LTL formulas.
    max_symbols: Option<usize>,
}

/// How a side was made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Graph,
    Formulas,
}

impl Default for RandomGames {
    fn default() -> Self {
        RandomGames {
            max_variables: 4,
            class: Class::Separated,
            are_plants: false,
            max_symbols: None,
        }
    }
}

impl RandomGames {
    /// The most variables a side that may be asked for.
    pub const MAX_VARIABLES: usize = 8;

    /// Separated games with at most 4 variables a side.
    pub fn new() -> Self {
        RandomGames::default()
    }

    /// Sets the most variables a side, up to [`RandomGames::MAX_VARIABLES`].
    #[must_use]
    pub fn max_variables(self, count: usize) -> Self {
        RandomGames { max_variables: count.min(RandomGames::MAX_VARIABLES), ..self }
    }

    /// Sets the class of the games.
    #[must_use]
    pub fn class(self, class: Class) -> Self {
        RandomGames { class, are_plants: false, max_symbols: None, ..self }
    }

    /// Makes plants in place of that: GR(1) games whose inputs follow the outputs.
    #[must_use]
    pub fn plants(self) -> Self {
        RandomGames { class: Class::Gr1, are_plants: true, max_symbols: None, ..self }
    }

    /// Makes LTL formulas in place of that, each of up to so many operators and names.
    #[must_use]
    pub fn formulas(self, max_symbols: u8) -> Self {
        RandomGames {
            max_symbols: Some(max_symbols.max(1).into()),
            ..self.class(Class::EmersonLei)
        }
    }

    /// The game of a seed. For a formula that is too large, it is that of a shorter one.
    pub fn spec(&self, seed: u64) -> Spec {
        if let Some(((formula, _), symbols)) = self.formula(seed).zip(self.max_symbols) {
            let shorter = |_| self.formulas((symbols / 2) as u8).spec(seed);
            return Spec::of_formula(&formula, &Tuning::default()).unwrap_or_else(shorter);
        } else if self.class == Class::Separated {
            return self.styled(seed).0;
        }
        // Each class has dice of its own, so that one seed gives unrelated games.
        let mut dice = Dice::new(seed ^ (self.class as u64) << 60);
        loop {
            let text = match self.class == Class::Gr1 && dice.one_in(8) {
                _ if self.are_plants => dice.plant(self.max_variables.max(1)),
                true => weak_buchi_text(&mut dice, self.max_variables.min(3)),
                false => dice.general_game(self.class, self.max_variables.max(1)),
            };
            let spec: Spec = text.parse().expect("a generated spec is well formed");
            let is_plant = || matches!(spec.game().plant(), Plant::Driven { .. });
            if spec.class() == self.class && (!self.are_plants || is_plant()) {
                return spec;
            }
        }
    }

    pub(super) fn formula(&self, seed: u64) -> Option<(Ltl, Shape)> {
        self.max_symbols.map(|symbols| Dice::new(seed).ltl(self.max_variables, symbols))
    }

    pub(super) fn styled(&self, seed: u64) -> (Spec, [Style; 2]) {
        let mut dice = Dice::new(seed);
        let mut goals = [0; 2];
        let mut implication = |dice: &mut Dice| {
            [0, 1].map(|side| {
                let count = dice.pick(if side == 0 {
                    &[0, 1, 1, 1, 1, 2, 2, 3]
                } else {
                    &[1, 1, 1, 1, 2, 2, 2, 3]
                });
                goals[side] += count;
                goals[side] - count..goals[side]
            })
        };
        let implications = (0..dice.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4]))
            .map(|_| implication(&mut dice))
            .collect_vec();
        let styles = [0; 2].map(|_| if dice.one_in(3) { Style::Formulas } else { Style::Graph });
        let sides = PLAYERS.map(|player| {
            let variables = variable_names(player, dice.width(self.max_variables));
            match styles[player as usize] {
                Style::Graph => dice.graph_side(variables, goals[player as usize]),
                Style::Formulas => dice.formula_side(
                    &quoted(&variables, ""),
                    &quoted(&variables, ""),
                    &[],
                    goals[player as usize],
                ),
            }
        });
        (
            spec_text(&sides, implications.into_iter())
                .parse()
                .expect("a generated spec is well formed"),
            styles,
        )
    }

    /// The Büchi game of a seed. Most such games are weak.
    pub fn weak_buchi(&self, seed: u64) -> WeakBuchiGame {
        let text = weak_buchi_text(&mut Dice::new(seed), self.max_variables);
        text.parse().expect("a generated game is well formed")
    }
}

fn weak_buchi_text(dice: &mut Dice, most: usize) -> String {
    let [inputs, outputs] = PLAYERS.map(|player| variable_names(player, dice.width(most)));
    let all = quoted(&[&inputs[..], &outputs].concat(), "");
    let mut sides = [
        dice.formula_side(&quoted(&inputs, ""), &all, &[], 0),
        dice.formula_side(&quoted(&outputs, ""), &all, &quoted(&inputs, "X "), 0),
    ];
    sides[1].initial.extend(dice.one_in(3).then(|| dice.formula(&all, 2)));
    // A formula that stays true once it is true, or false once it is false, makes the game weak.
    let accepting = dice.formula(&all, 2);
    if !dice.one_in(8) {
        let sign = dice.pick(&["", "!"]);
        sides[1].safety.push(format!("({sign}{accepting} -> X {sign}{accepting})"));
    }
    format!("{}GF {accepting}", rules_text(&sides))
}
