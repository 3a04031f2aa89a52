//! Conditions on whole signals, as a person writes them: `alarm`, `level >= 3`, `next(door) = door`.

use super::builder::{Formula, Formulas};
use super::{Game, Literal, PLAYERS, Role, Signal, Values};
use crate::state::State;
use sepgrk_oracle::Player;
use std::cmp::Ordering;

/// A signal that a statement can name.
#[derive(Clone, Debug)]
pub struct Word {
    pub player: Player,
    pub signal: Signal,
}

/// The words of a game, inputs first. A [`Comparison`] names them by their places.
#[derive(Clone, Debug)]
pub struct Vocabulary(pub Vec<Word>);

/// Values are given by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Is(usize),
    IsNot(usize),
    AtMost(usize),
    AtLeast(usize),
    /// It has the current value of that word, which has the same values.
    Equals(usize),
    Differs(usize),
    /// Whether it compares so with its own current value plus 1, 0 or -1.
    Moves(Ordering, i8, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Comparison {
    /// Whether it reads the word's value in the next step.
    pub next: bool,
    pub word: usize,
    pub relation: Relation,
}

impl Vocabulary {
    /// It leaves out the state of patterns and triggers, which has no name in the spec.
    pub fn of(game: &Game) -> Self {
        let words = PLAYERS.into_iter().flat_map(|player| {
            let has_name =
                |signal: &&Signal| signal.role == Role::Port || !signal.name.contains('.');
            let named =
                game.displayed(player).filter(has_name).filter(|signal| !signal.bits.is_empty());
            named.map(move |signal| Word { player, signal: signal.clone() })
        });
        Vocabulary(words.collect())
    }

    /// The places of a player's words.
    pub fn of_player(&self, player: Player) -> impl Iterator<Item = usize> + Clone {
        (0..self.0.len()).filter(move |&word| self.0[word].player == player)
    }

    pub fn values(&self, word: usize) -> &Values {
        &self.0[word].signal.values
    }

    /// The number of a word's value in a pair.
    pub fn number(&self, word: usize, pair: [&State; 2]) -> usize {
        self.0[word].signal.number(pair[self.0[word].player as usize])
    }

    pub fn opposite(&self, comparison: Comparison) -> Comparison {
        let relation = match comparison.relation {
            Relation::Is(value) => Relation::IsNot(value),
            Relation::IsNot(value) => Relation::Is(value),
            Relation::AtMost(value) => Relation::AtLeast(value + 1),
            Relation::AtLeast(value) => Relation::AtMost(value - 1),
            Relation::Equals(other) => Relation::Differs(other),
            Relation::Differs(other) => Relation::Equals(other),
            Relation::Moves(order, by, holds) => Relation::Moves(order, by, !holds),
        };
        self.plainest(Comparison { relation, ..comparison })
    }

    /// The same with `=` if just one value is left, and else with `!=` if just one is ruled out of an enumeration.
    pub fn plainest(&self, comparison: Comparison) -> Comparison {
        let last = self.values(comparison.word).count() - 1;
        let relation = match comparison.relation {
            Relation::IsNot(value) if last == 1 && value <= 1 => Relation::Is(1 - value),
            Relation::AtMost(0) => Relation::Is(0),
            Relation::AtLeast(value) if value == last => Relation::Is(last),
            other => other,
        };
        Comparison { relation, ..comparison }
    }

    /// The comparison on the bits of the game.
    pub fn formula(&self, comparison: Comparison, formulas: &mut Formulas) -> Formula {
        let mut bits = |word: usize, next: bool| {
            let Word { player, ref signal } = self.0[word];
            let literal =
                |&bit: &usize| Literal { index: bit as u32, player, next, positive: true };
            Vec::from_iter(signal.bits.iter().map(|bit| formulas.literal(literal(bit))))
        };
        let own = bits(comparison.word, comparison.next);
        let constant = |value: usize| {
            Vec::from_iter((0..own.len()).map(|place| (value >> place & 1 == 1).into()))
        };
        let (other, order, by, holds) = match comparison.relation {
            Relation::Is(value) => (constant(value), Ordering::Equal, 0, true),
            Relation::IsNot(value) => (constant(value), Ordering::Equal, 0, false),
            Relation::AtMost(value) => (constant(value), Ordering::Greater, 0, false),
            Relation::AtLeast(value) => (constant(value), Ordering::Less, 0, false),
            Relation::Equals(other) => (bits(other, false), Ordering::Equal, 0, true),
            Relation::Differs(other) => (bits(other, false), Ordering::Equal, 0, false),
            Relation::Moves(order, by, holds) => (bits(comparison.word, false), order, by, holds),
        };
        let [own, other] = [(own, by < 0), (other, by > 0)]
            .map(|(bits, carry)| plus(bits, carry.into(), formulas));
        // From the lowest bit up, each that differs decides anew.
        let compared = own.into_iter().zip(other).fold(
            (order == Ordering::Equal).into(),
            |lower, (own, other)| {
                let (less, greater) = (formulas.and(!own, other), formulas.and(own, !other));
                let (decides, denies) = match order {
                    Ordering::Equal => (Formula::FALSE, formulas.xor(own, other)),
                    Ordering::Less => (less, greater),
                    Ordering::Greater => (greater, less),
                };
                let stays = formulas.and(lower, !denies);
                formulas.or(decides, stays)
            },
        );
        compared.negated_if(!holds)
    }
}

/// The bits of a number plus a carry, with one bit more.
fn plus(mut bits: Vec<Formula>, mut carry: Formula, formulas: &mut Formulas) -> Vec<Formula> {
    for bit in &mut bits {
        (*bit, carry) = (formulas.xor(*bit, carry), formulas.and(*bit, carry));
    }
    bits.push(carry);
    bits
}

impl Comparison {
    /// `number` gives the value of a word, in this step or the next.
    pub fn holds(self, number: impl Fn(usize, bool) -> usize) -> bool {
        let own = number(self.word, self.next);
        match self.relation {
            Relation::Is(value) => own == value,
            Relation::IsNot(value) => own != value,
            Relation::AtMost(value) => own <= value,
            Relation::AtLeast(value) => own >= value,
            Relation::Equals(other) => own == number(other, false),
            Relation::Differs(other) => own != number(other, false),
            Relation::Moves(order, by, holds) => {
                let moved = number(self.word, false) as i128 + i128::from(by);
                ((own as i128).cmp(&moved) == order) == holds
            }
        }
    }

    /// The words that it reads.
    pub fn words(self) -> impl Iterator<Item = usize> {
        let other = match self.relation {
            Relation::Equals(other) | Relation::Differs(other) => Some(other),
            Relation::Moves(..) => Some(self.word),
            _ => None,
        };
        std::iter::once(self.word).chain(other)
    }
}
