//! A controller's inputs and outputs, as typed fields with names that suit one language.

use super::Program;
use super::names::Scope;
use crate::diagnostic::excerpt;
use crate::game::{Role, Signal, Values};
use indexmap::IndexMap;
use itertools::Itertools;

/// How a language names things.
pub(super) struct Naming {
    /// Its keywords, and the names that our own code needs.
    pub reserved: &'static str,
    pub type_name: fn(prefix: &str, signal: &str) -> String,
    pub member_name: fn(type_name: &str, value: &str) -> String,
    pub field_name: fn(signal: &str) -> String,
    /// Whether the members of all enumerations are in one scope, which they share with our macros.
    pub has_global_members: bool,
}

pub(super) struct Interface {
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
    pub enumerations: Vec<Enumeration>,
    /// What an input can break, with line and text: the fields' ranges, then the program's rules.
    pub assumptions: Vec<(usize, String)>,
}

pub(super) struct Field {
    pub name: String,
    pub kind: Kind,
    /// Its places among the circuit's inputs or outputs, least significant first.
    pub bits: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Bool,
    Integer {
        min: i64,
        max: i64,
    },
    /// By its place among the enumerations.
    Enumeration(usize),
}

impl Kind {
    /// Whether 32 bits hold an integer's values, and their distances.
    pub fn is_narrow(min: i64, max: i64) -> bool {
        [min, max, max.saturating_sub(min)].iter().all(|n| n.unsigned_abs() <= i32::MAX as u64)
    }
}

pub(super) struct Enumeration {
    pub name: String,
    pub members: Vec<String>,
}

impl Interface {
    pub fn of(program: &Program, naming: &Naming) -> Self {
        let seen = program.game.shown_signals(program.player.opponent());
        let mut own = program.game.shown_signals(program.player);
        own.retain(|signal| signal.role == Role::Port);

        // Signals with the same values share a type, which is named after the first.
        let mut types = IndexMap::new();
        for signal in seen.iter().chain(&own) {
            if let Values::Names(names) = &signal.values {
                types.entry(names).or_insert(&signal.name);
            }
        }
        let [prefix, capitals] = &program.style.prefix;
        let macros = format!("{capitals}_DECLARATIONS_ONLY SEPGRK_{prefix}_H");
        let reserved = &format!(
            "{} {}",
            naming.reserved,
            if naming.has_global_members { &macros } else { "" }
        );
        let mut global = Scope::new(reserved);
        let type_names =
            global.claim_all(types.values().map(|name| (naming.type_name)(prefix, name)));
        let enumeration = |(name, values): (&String, &&Vec<String>)| {
            let mut local = Scope::new(naming.reserved);
            let scope = if naming.has_global_members { &mut global } else { &mut local };
            let members = scope.claim_all(values.iter().map(|v| (naming.member_name)(name, v)));
            Enumeration { name: name.clone(), members }
        };
        let enumerations = type_names.iter().zip(types.keys()).map(enumeration).collect();

        let fields = |signals: &[Signal]| {
            let mut scope = Scope::new(&format!("{reserved} {}", type_names.join(" ")));
            let names = scope.claim_all(signals.iter().map(|s| (naming.field_name)(&s.name)));
            let field = |(signal, name): (&Signal, String)| {
                let kind = match &signal.values {
                    Values::Bool => Kind::Bool,
                    &Values::Range { min, max } => Kind::Integer { min, max },
                    Values::Names(names) => {
                        Kind::Enumeration(types.get_index_of(&names).unwrap_or(0))
                    }
                };
                Field { name, kind, bits: signal.bits.clone() }
            };
            signals.iter().zip(names).map(field).collect_vec()
        };
        let ranges = seen.iter().filter(|signal| signal.values != Values::Bool);
        let ranges = ranges.map(|s| (0, excerpt(&format!("{} in {{{}}}", s.name, s.values))));
        let assumptions = ranges.chain(program.rules.iter().cloned()).collect();
        Interface { inputs: fields(&seen), outputs: fields(&own), enumerations, assumptions }
    }

    /// The inputs that are not Boolean, each with the number of the assumption on its range.
    pub fn ranged_inputs(&self) -> impl Iterator<Item = (usize, &Field)> {
        self.inputs.iter().filter(|field| field.kind != Kind::Bool).enumerate()
    }

    /// The least and the greatest value of a field, as numbers.
    pub fn bounds(&self, field: &Field) -> (i64, i64) {
        match field.kind {
            Kind::Bool => (0, 1),
            Kind::Integer { min, max } => (min, max),
            Kind::Enumeration(place) => (0, self.enumerations[place].members.len() as i64 - 1),
        }
    }
}
