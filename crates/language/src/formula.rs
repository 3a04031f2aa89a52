//! An LTL formula as it is written, with no monitor and no rewriting.

use crate::game::PLAYERS;
use itertools::Itertools;
use sepgrk_oracle::Player;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Constant(bool),
    /// By its place among its player's names.
    Signal(Player, u32),
    Not,
    Next,
    Eventually,
    Always,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Symbol {
    /// The number of its operands.
    pub fn arity(self) -> usize {
        match self {
            Symbol::Constant(_) | Symbol::Signal(..) => 0,
            Symbol::Not | Symbol::Next | Symbol::Eventually | Symbol::Always => 1,
            _ => 2,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ltl {
    /// The inputs and the outputs, as a circuit names them.
    pub names: [Vec<String>; 2],
    /// Each operator stands before its operands.
    pub symbols: Vec<Symbol>,
}

impl Ltl {
    /// For each symbol, where the subformula ends that it begins.
    pub fn ends(&self) -> Vec<usize> {
        let mut ends = vec![0; self.symbols.len()];
        for (place, symbol) in self.symbols.iter().enumerate().rev() {
            ends[place] = (0..symbol.arity()).fold(place + 1, |operand, _| ends[operand]);
        }
        ends
    }

    /// `None` if two names would be equal.
    pub fn in_lower_case(&self) -> Option<Ltl> {
        let names = self
            .names
            .each_ref()
            .map(|names| Vec::from_iter(names.iter().map(|name| name.to_ascii_lowercase())));
        names.iter().flatten().all_unique().then(|| Ltl { names, symbols: self.symbols.clone() })
    }

    #[must_use]
    pub fn without_unused_signals(&self) -> Ltl {
        let kept = PLAYERS.map(|player| {
            let numbers = 0..self.names[player as usize].len() as u32;
            Vec::from_iter(
                numbers.filter(|&number| self.symbols.contains(&Symbol::Signal(player, number))),
            )
        });
        let renumbered = |&symbol: &Symbol| match symbol {
            Symbol::Signal(player, number) => Symbol::Signal(
                player,
                kept[player as usize].partition_point(|&n| n < number) as u32,
            ),
            _ => symbol,
        };
        Ltl {
            names: [0, 1].map(|side| {
                kept[side].iter().map(|&n| self.names[side][n as usize].clone()).collect()
            }),
            symbols: self.symbols.iter().map(renumbered).collect(),
        }
    }
}
