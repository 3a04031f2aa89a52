//! A spec's variables as its author declared them, each made of some bits of the Boolean game.

use super::{Game, Rule, SideSpec, short_name};
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub values: Values,
    pub role: Role,
    /// Its side's variables that hold the number of its value, least significant first.
    pub bits: Vec<usize>,
}

/// The values of a signal, which are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    Bool,
    Range { min: i64, max: i64 },
    Names(Vec<String>),
}

impl Values {
    pub fn count(&self) -> usize {
        match self {
            Values::Bool => 2,
            Values::Range { min, max } => max.abs_diff(*min) as usize + 1,
            Values::Names(names) => names.len(),
        }
    }

    /// A value as its author writes it. Bits can also hold a number past the last.
    pub fn text(&self, number: usize) -> String {
        match self {
            Values::Bool => (number == 1).to_string(),
            Values::Range { min, .. } => (i128::from(*min) + number as i128).to_string(),
            Values::Names(names) => names.get(number).cloned().unwrap_or(format!("#{number}")),
        }
    }

    /// The number of the value that a person typed. A name may be in any letter case.
    pub fn number(&self, text: &str) -> Option<usize> {
        let place = |names: &[&str]| {
            let similar = || names.iter().positions(|name| name.eq_ignore_ascii_case(text));
            names.iter().position(|&name| name == text).or_else(|| similar().exactly_one().ok())
        };
        match self {
            Values::Bool => place(&["false", "true", "0", "1"]).map(|place| place % 2),
            Values::Range { min, max } => {
                let value = text.parse().ok().filter(|value| (*min..=*max).contains(value));
                value.map(|value: i64| value.abs_diff(*min) as usize)
            }
            Values::Names(names) => place(&Vec::from_iter(names.iter().map(String::as_str))),
        }
    }
}

impl Signal {
    /// The number of its value in a state of its side.
    pub fn number(&self, state: &State) -> usize {
        self.bits.iter().rev().fold(0, |number, &bit| 2 * number + usize::from(state.get(bit)))
    }

    pub fn set(&self, state: &mut State, number: usize) {
        for (place, &bit) in self.bits.iter().enumerate() {
            state.set(bit, number >> place & 1 == 1);
        }
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Values::Bool => f.write_str("false, true"),
            Values::Range { min, max } => write!(f, "{min}..{max}"),
            Values::Names(names) => f.write_str(&names.join(", ")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An input or an output of a controller.
    Port,
    /// State that the spec declares and the system chooses.
    Auxiliary,
    /// State that we added, and that a [`Monitor`] defines.
    Monitor,
}

/// A variable of the system that is a function of the play so far. The system's added rules say
/// the same, so a solver need not know of monitors.
#[derive(Clone, Debug)]
pub struct Monitor {
    pub variable: usize,
    /// Its value in the first step. Of the monitors, it may read the earlier ones.
    pub initial: Rule,
    /// Its value under `X`. Under `X`, it may read only the earlier monitors.
    pub next: Rule,
}

/// How a controller's file names the bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    /// As the game's own variables, `in:x`. The signals are just those.
    #[default]
    Variables,
    /// By the declared signals, with `r[0]` for a bit of one.
    Indexed,
    /// The same with `r_0`, as in SYNTCOMP.
    Flat,
}

/// When a controller's outputs may depend on an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timing {
    /// In the same step.
    #[default]
    Mealy,
    /// A step later. Each step of the game then holds the input of the step before, and the first
    /// input means nothing.
    Moore,
}

impl Game {
    /// The same game, with a Boolean port for each variable in place of any signals and monitors.
    #[must_use]
    pub fn untyped(mut self) -> Game {
        let signal = |(bit, name): (usize, &String)| Signal {
            name: short_name(name).to_owned(),
            values: Values::Bool,
            role: Role::Port,
            bits: vec![bit],
        };
        for side in &mut self.sides {
            side.compiled.clear();
            side.signals = side.variables.iter().enumerate().map(signal).collect();
        }
        Game { naming: Naming::Variables, monitors: Vec::new(), ..self }
    }

    /// Each variable of the player is a bit of just one of these, in order.
    pub fn signals(&self, player: Player) -> &[Signal] {
        &self.side(player).signals
    }

    /// The signals as a person sees them: without monitors, and with compiled integers whole.
    pub fn displayed(&self, player: Player) -> impl Iterator<Item = &Signal> {
        let SideSpec { signals, compiled, .. } = self.side(player);
        let declared = signals.iter().filter(|signal| signal.role != Role::Monitor);
        declared.filter_map(|signal| {
            let bit = signal.bits.first();
            match compiled.iter().find(|whole| bit.is_some_and(|bit| whole.bits.contains(bit))) {
                Some(whole) => (whole.bits.first() == bit).then_some(whole),
                None => Some(signal),
            }
        })
    }

    pub fn monitors(&self) -> &[Monitor] {
        &self.monitors
    }

    /// Whether the spec declares its variables, which a `.sgrk` file does not.
    pub fn is_typed(&self) -> bool {
        self.naming != Naming::Variables
    }

    pub fn is_moore(&self) -> bool {
        self.timing == Timing::Moore
    }

    /// A state as one types it, without the monitors.
    pub fn describe(&self, player: Player, state: &State) -> String {
        self.describe_part(player, state, |_| true)
    }

    /// The same for some of the signals.
    pub fn describe_part(
        &self,
        player: Player,
        state: &State,
        is_wanted: impl Fn(&Signal) -> bool,
    ) -> String {
        let is_shown = |signal: &&Signal| {
            is_wanted(signal) && signal.bits.iter().all(|&bit| bit < state.len())
        };
        let word = |signal: &Signal| match (&signal.values, signal.number(state)) {
            (Values::Bool, number) => (number == 1).then(|| signal.name.clone()),
            (values, number) => Some(format!("{}={}", signal.name, values.text(number))),
        };
        let words = Vec::from_iter(self.displayed(player).filter(is_shown).filter_map(word));
        if words.is_empty() { "-".to_owned() } else { words.join(" ") }
    }

    /// The same, with an untyped game's bits in front.
    pub fn show(&self, player: Player, state: &State) -> String {
        let names = self.describe(player, state);
        if self.is_typed() { names } else { format!("{state} [{names}]") }
    }

    /// For each variable of the player, its role and its name in a controller's file.
    pub fn wires(&self, player: Player) -> Vec<(Role, String)> {
        let wires = self.signals(player).iter().flat_map(|signal| {
            signal.bits.iter().enumerate().map(move |(place, &bit)| match signal.values {
                _ if !self.is_typed() => (signal.role, self.variables(player)[bit].clone()),
                Values::Bool => (signal.role, signal.name.clone()),
                _ => (signal.role, format!("{}[{place}]", signal.name)),
            })
        });
        let flatten = |(role, name): (Role, String)| match self.naming == Naming::Flat {
            true => (role, name.replace('[', "_").replace(']', "")),
            false => (role, name),
        };
        wires.map(flatten).collect()
    }
}
