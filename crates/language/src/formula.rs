//! An LTL formula as it is written, with no monitor and no rewriting.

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
}
