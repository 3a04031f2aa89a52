//! Finds the variable that another tool means by a name.

use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::game::{Game, PLAYERS, Role, plain_name, short_name, signal_kind};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;
use std::collections::{HashMap, HashSet};

pub(super) type Variable = (Player, usize);

/// How far a spelling is from the spec's. The nearest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Distance {
    /// The name of the wire, as we write it.
    Wire,
    /// `in:x` or `in_x`.
    Full,
    /// `x`.
    Short,
    /// `req[0]` for `req_0`, and SYNTCOMP's `controllable_ack` for `ack`.
    Decorated,
    /// Another letter case.
    Recased,
    /// `req0` for `req[0]`.
    Squeezed,
    /// `req` for `req[0]`, if the bus has no other bit.
    Lone,
}

const LOOSE: [Distance; 3] = [Distance::Decorated, Distance::Recased, Distance::Squeezed];

pub(super) struct Names {
    /// For each player, the names of its wires.
    pub wires: [Vec<String>; 2],
    pub roles: [Vec<Role>; 2],
    meanings: HashMap<(Distance, String), Vec<Variable>>,
}

impl Names {
    pub fn of(game: &Game) -> Self {
        let [(input_roles, inputs), (output_roles, outputs)] =
            PLAYERS.map(|player| game.wires(player).into_iter().unzip());
        let (roles, wires): (_, [Vec<String>; 2]) =
            ([input_roles, output_roles], [inputs, outputs]);
        let mut spellings = Vec::new();
        for player in PLAYERS {
            let taken: HashSet<_> = wires[player as usize].iter().map(|w| squeezed(w)).collect();
            for (index, name) in game.variables(player).iter().enumerate() {
                let wire = &wires[player as usize][index];
                let is_alone =
                    bus_of(wire).is_some_and(|bus| !taken.contains(&(squeezed(bus) + "1")));
                let own = [
                    (Distance::Wire, wire.clone()),
                    (Distance::Full, name.clone()),
                    (Distance::Full, plain_name(name)),
                    (Distance::Short, short_name(name).to_owned()),
                ];
                let loose = own.iter().cartesian_product(LOOSE);
                let loose = loose.map(|((_, name), distance)| (distance, key(name, distance)));
                let buses = own.iter().filter(|_| is_alone).filter_map(|(_, name)| bus_of(name));
                let buses = buses.map(|bus| (Distance::Lone, squeezed(bus)));
                let all = chain!(loose, buses, own.clone()).unique();
                spellings.extend(all.map(|spelling| (spelling, (player, index))));
            }
        }
        Names { wires, roles, meanings: spellings.into_iter().into_group_map() }
    }

    /// The variable of each signal, or why it has none. A signal comes with its owner, if the file
    /// says who that is.
    ///
    /// # Errors
    /// If two signals have an equal claim to a variable.
    pub fn resolve<'s>(
        &self,
        signals: impl Iterator<Item = (&'s String, Option<Player>)>,
    ) -> Result<Vec<Result<Variable, Diagnostic>>, Diagnostic> {
        let claims = signals.map(|(signal, owner)| (signal, self.meaning(signal, owner)));
        let claims = claims.collect_vec();
        let rivals = claims.iter().filter_map(|(_, claim)| claim.as_ref().ok());
        let rivals = rivals.map(|&(distance, variable)| (variable, distance.max(Distance::Short)));
        let rivals = rivals.into_group_map();
        let settle = |(signal, claim): (&String, Result<(Distance, Variable), Diagnostic>)| {
            let Ok((distance, variable @ (player, index))) = claim else {
                return Ok(claim.map(|(_, variable)| variable));
            };
            match rivals[&variable].iter().min_set()[..] {
                [&nearest, ..] if nearest < distance => Ok(Err(self.unknown(signal))),
                [_] => Ok(Ok(variable)),
                _ => Err(Diagnostic::new(format!(
                    "duplicate signals stand for \"{}\"",
                    self.wires[player as usize][index]
                ))),
            }
        };
        claims.into_iter().map(settle).collect()
    }

    fn meaning(
        &self,
        signal: &str,
        owner: Option<Player>,
    ) -> Result<(Distance, Variable), Diagnostic> {
        let exact = [Distance::Wire, Distance::Full, Distance::Short];
        let distances = chain!(exact, LOOSE, [Distance::Lone]);
        // Yosys lists all the names of a wire, with blanks between them.
        let aliases = std::iter::once(signal).chain(signal.split_whitespace());
        let found = distances.cartesian_product(aliases).flat_map(|(distance, alias)| {
            let variables = self.meanings.get(&(distance, key(alias, distance)));
            variables.into_iter().flatten().map(move |&variable| (distance, variable))
        });
        let found = found.unique().collect_vec();
        let possible = found.iter().filter(|(_, (of, _))| owner.is_none_or(|owner| owner == *of));
        let shown = excerpt(signal);
        // We made up the monitors' names, so any variable that the author declared comes first.
        let rank = |&&(distance, (player, index)): &&(Distance, Variable)| {
            (self.roles[player as usize][index] == Role::Monitor, distance)
        };
        match (&possible.min_set_by_key(rank)[..], found.first()) {
            (&[&only], _) => Ok(only),
            (_, None) => Err(self.unknown(signal)),
            ([], Some(&(_, (player, _)))) => Err(Diagnostic::new(format!(
                "`{shown}` is an {} of the spec, but the controller has it on the other side",
                signal_kind(player)
            ))
            .with_help("`--counter` is for the environment's strategies, and for those only")),
            (several, _) => {
                let name = |&&(_, (player, index)): &&(_, Variable)| {
                    format!("`{}`", self.wires[player as usize][index])
                };
                let names = several.iter().take(2).map(name).join(" or ");
                Err(Diagnostic::new(format!("`{shown}` is ambiguous: it can mean {names}"))
                    .with_help("write the name as the spec has it"))
            }
        }
    }

    fn unknown(&self, signal: &str) -> Diagnostic {
        Diagnostic::new(format!("the spec has no variable `{}`", excerpt(signal)))
            .or_help(did_you_mean(signal, self.wires.iter().flatten()))
    }
}

/// What is left of a name when the differences of this distance are taken away.
fn key(name: &str, distance: Distance) -> String {
    let plain = || {
        let name = name.trim_start_matches('\\');
        // slugs calls the first bit of an integer `x@0.MIN.MAX`, and the others `x@1`, `x@2`, ...
        let name = name.split_once("@0.").map_or(name.to_owned(), |(stem, _)| format!("{stem}@0"));
        name.strip_prefix("controllable_")
            .unwrap_or(&name)
            .replace(['[', '@'], "_")
            .replace(']', "")
    };
    match distance {
        Distance::Wire | Distance::Full | Distance::Short => name.to_owned(),
        Distance::Decorated => plain(),
        Distance::Recased => plain().to_lowercase(),
        Distance::Squeezed | Distance::Lone => {
            plain().to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
        }
    }
}

fn squeezed(name: &str) -> String {
    key(name, Distance::Squeezed)
}

/// The bus whose first bit has this name.
fn bus_of(name: &str) -> Option<&str> {
    name.strip_suffix("[0]").or_else(|| name.strip_suffix("_0"))
}
