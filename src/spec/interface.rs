//! A spec's variables with their types, and its states as their values.

use super::Spec;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::game::{Game, PLAYERS, Role, Signal, signal_kind};
use crate::state::State;
use crate::typed::{Type, Valuation, Value, Variable};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// A name with more indices is not taken for an element of an array.
const MAX_DIMENSIONS: usize = 32;

/// One player's variables. The game has a signal for each element of an array, in order.
#[derive(Debug, Default)]
pub(super) struct Interface {
    variables: Vec<Variable>,
    signals: Vec<Signal>,
    /// For each variable, and each row and element of an array, its first signal and its type.
    places: FxHashMap<String, (usize, Type)>,
}

impl Spec {
    /// The environment's variables. Those of a `.sgrk` file are Booleans, named without their `in:`.
    pub fn inputs(&self) -> &[Variable] {
        &self.interface(Player::Environment).variables
    }

    /// The system's variables, with the auxiliary ones and without the monitors.
    pub fn outputs(&self) -> &[Variable] {
        &self.interface(Player::System).variables
    }

    /// The variable of this name. If a `.sgrk` file has it on both sides, this is the input.
    ///
    /// # Errors
    /// If there is none.
    pub fn variable(&self, name: &str) -> Result<&Variable> {
        let all = self.inputs().iter().chain(self.outputs());
        all.clone().find(|variable| variable.name() == name).ok_or_else(|| {
            let unknown = Diagnostic::new(format!("the spec has no variable `{}`", excerpt(name)));
            unknown.or_help(did_you_mean(name, all.map(Variable::name))).into()
        })
    }

    /// A player's state in the spec's own values.
    ///
    /// # Errors
    /// If the state has the wrong number of bits.
    pub fn valuation(&self, player: Player, state: &State) -> Result<Valuation> {
        self.game().check_width(player, state)?;
        let Interface { variables, signals, .. } = self.interface(player);
        let mut singles = signals.iter().map(|it| Value::numbered(&it.values, it.number(state)));
        let entry = |it: &Variable| Some((it.name().to_owned(), gather(it.kind(), &mut singles)?));
        Ok(Valuation(variables.iter().filter_map(entry).collect()))
    }

    /// The state with these values. Monitors, and auxiliary variables that are left out, stay zero.
    ///
    /// # Errors
    /// With the variable that is unknown, has a value outside its type, or has none.
    pub fn state(&self, player: Player, values: &Valuation) -> Result<State> {
        let (interface, kind) = (self.interface(player), signal_kind(player));
        let mut numbers = vec![None; interface.signals.len()];
        for (name, value) in values.iter() {
            let (first, wanted) =
                interface.places.get(name).ok_or_else(|| self.unknown(player, name))?;
            let mut singles = interface.signals[*first..].iter().zip(&mut numbers[*first..]);
            scatter(value, wanted, &mut singles).ok_or_else(|| mistyped(name, value, wanted))?;
        }
        let mut state = State::zeros(self.game().width(player));
        for (signal, number) in interface.signals.iter().zip(numbers) {
            let needs_none = signal.role != Role::Port || signal.values.count() == 1;
            let number = number.or(needs_none.then_some(0)).ok_or_else(|| {
                Diagnostic::new(format!("the {kind} `{}` needs a value", excerpt(&signal.name)))
                    .with_help(format!("its values are {}", excerpt(&signal.values.to_string())))
            })?;
            signal.set(&mut state, number);
        }
        Ok(state)
    }

    fn unknown(&self, player: Player, name: &str) -> Diagnostic {
        let (own, other) = (self.interface(player), self.interface(player.opponent()));
        let help = match other.places.contains_key(name) {
            true => Some(format!("it is an {}", signal_kind(player.opponent()))),
            false => did_you_mean(name, own.places.keys().sorted()),
        };
        Diagnostic::new(format!("`{}` is not an {}", excerpt(name), signal_kind(player)))
            .or_help(help)
    }

    fn interface(&self, player: Player) -> &Interface {
        let both = || PLAYERS.map(|player| Interface::of(self.game(), player));
        &self.1.interfaces.get_or_init(both)[player as usize]
    }
}

fn mistyped(name: &str, value: &Value, wanted: &Type) -> Diagnostic {
    let shown = value.as_name().map_or_else(|| value.to_string(), |name| format!("\"{name}\""));
    let [name, shown, wanted] = [name, &shown, &wanted.to_string()].map(excerpt);
    Diagnostic::new(format!("`{shown}` is not a value of `{name}`"))
        .with_help(format!("its type is {wanted}"))
}

fn gather(kind: &Type, singles: &mut impl Iterator<Item = Value>) -> Option<Value> {
    match kind {
        Type::Array(element, length) => (0..*length).map(|_| gather(element, singles)).collect(),
        _ => singles.next(),
    }
}

/// Notes the number of each single value. `None` if the value is not of the type.
fn scatter<'a>(
    value: &Value,
    kind: &Type,
    singles: &mut impl Iterator<Item = (&'a Signal, &'a mut Option<usize>)>,
) -> Option<()> {
    if let Type::Array(element, length) = kind {
        let elements = value.as_array().filter(|elements| elements.len() == *length)?;
        return elements.iter().try_for_each(|value| scatter(value, element, singles));
    }
    let (signal, number) = singles.next()?;
    *number = Some(value.number_among(&signal.values)?);
    Some(())
}

impl Interface {
    fn of(game: &Game, player: Player) -> Self {
        let signals = game.signals(player).iter().filter(|it| it.role != Role::Monitor);
        let signals = signals.cloned().collect_vec();
        let counts = signals.iter().map(stem).counts();
        let (mut interface, mut first) = (Interface::default(), 0);
        while let Some(signal) = signals.get(first) {
            let array = type_of(stem(signal), &signals[first..], MAX_DIMENSIONS);
            let (name, (kind, count)) = match array {
                Some(array) if array.1 == counts[stem(signal)] => (stem(signal), array),
                _ => (signal.name.as_str(), (Type::of(&signal.values), 1)),
            };
            interface.add_places(name.to_owned(), &kind, first);
            if !game.is_typed() && count == 1 {
                // A `.sgrk` file's variable also goes by its full name.
                interface.add_places(game.variables(player)[signal.bits[0]].clone(), &kind, first);
            }
            interface.variables.push(Variable::new(name, kind, player, signal.role != Role::Port));
            first += count;
        }
        Interface { signals, ..interface }
    }

    /// Gives the signal after its last.
    fn add_places(&mut self, name: String, kind: &Type, first: usize) -> usize {
        let end = match kind {
            Type::Array(element, length) => (0..*length)
                .fold(first, |at, index| self.add_places(format!("{name}[{index}]"), element, at)),
            _ => first + 1,
        };
        self.places.insert(name, (first, kind.clone()));
        end
    }
}

fn stem(signal: &Signal) -> &str {
    signal.name.split('[').next().unwrap_or_default()
}

/// The type that the first signals make under this name, and how many they are.
fn type_of(name: &str, signals: &[Signal], dimensions: usize) -> Option<(Type, usize)> {
    let first = &signals.first().filter(|it| it.name.starts_with(name))?.values;
    if signals[0].name == name {
        return Some((Type::of(first), 1));
    }
    let inner = dimensions.checked_sub(1)?;
    let element = type_of(&format!("{name}[0]"), signals, inner)?;
    let is_element = |index: &usize| {
        let rest = signals.get(index * element.1..).unwrap_or_default();
        type_of(&format!("{name}[{index}]"), rest, inner).is_some_and(|other| other == element)
    };
    let length = 1 + (1..).take_while(is_element).count();
    Some((element.0.array(length), length * element.1))
}
