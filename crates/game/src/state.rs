//! The values of one side's variables.

use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Error;
use smallvec::{SmallVec, smallvec};
use std::fmt;
use std::str::FromStr;

/// A value for each variable of one side, in order of first appearance in the spec. States print,
/// parse and compare as strings of bits.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State {
    /// The first variable is the highest bit, so that words compare as the strings do.
    words: SmallVec<[u64; 2]>,
    len: usize,
}

impl State {
    /// The state in which all `len` variables are false.
    pub fn zeros(len: usize) -> Self {
        State { words: smallvec![0; len.div_ceil(64)], len }
    }

    /// The binary digits of `value`, highest first.
    #[doc(hidden)]
    pub fn from_number(value: usize, len: usize) -> Self {
        (0..len).rev().map(|bit| value.checked_shr(bit as u32).unwrap_or(0) & 1 == 1).collect()
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the side has no variables.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value of a variable. One that the state does not have is false, which
    /// [`State::try_get`] tells apart.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.try_get(index).unwrap_or(false)
    }

    /// The value of a variable, if the state has it.
    #[inline]
    pub fn try_get(&self, index: usize) -> Option<bool> {
        (index < self.len).then(|| self.words[index / 64] & mask(index) != 0)
    }

    /// Sets a variable, if the state has it.
    #[inline]
    pub fn set(&mut self, index: usize, value: bool) {
        if self.try_get(index) == Some(!value) {
            self.words[index / 64] ^= mask(index);
        }
    }

    /// The same state, but false wherever `mask` is.
    #[doc(hidden)]
    pub fn masked(&self, mask: &State) -> State {
        let words = self.words.iter().zip(&mask.words).map(|(word, mask)| word & mask);
        State { words: words.collect(), len: self.len }
    }

    /// The values of all variables.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> + Clone + '_ {
        (0..self.len).map(|index| self.get(index))
    }
}

fn mask(index: usize) -> u64 {
    1 << (63 - index % 64)
}

/// How many bits it takes to number `count` things.
pub fn bits_for(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}

impl FromIterator<bool> for State {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut state = State::default();
        for value in values {
            if state.len.is_multiple_of(64) {
                state.words.push(0);
            }
            state.len += 1;
            state.set(state.len - 1, value);
        }
        state
    }
}

impl FromStr for State {
    type Err = Error;

    fn from_str(bits: &str) -> Result<Self, Error> {
        let value = |bit| match bit {
            '0' | '1' => Ok(bit == '1'),
            _ => {
                Err(Diagnostic::new(format!("`{}` is not a string of bits", excerpt(bits))).into())
            }
        };
        bits.chars().map(value).collect()
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().map(|value| if value { '1' } else { '0' }).collect::<String>())
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "State({self})")
    }
}

/// Variables by their numbers, each with its value.
pub type Cube = Vec<(usize, bool)>;

/// The states in a set, in ascending order. `split` gives what is left of a set when a variable is
/// false and when it is true.
pub fn members<S>(
    (set, width): (S, usize),
    is_empty: impl Fn(&S) -> bool,
    split: impl Fn(&S, usize) -> [S; 2],
) -> impl Iterator<Item = State> {
    let mut pending = vec![(set, State::zeros(width), 0)];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                (set, ..) if is_empty(&set) => {}
                (_, state, known) if known == width => return Some(state),
                (set, state, known) => {
                    let ([low, high], mut raised) = (split(&set, known), state.clone());
                    raised.set(known, true);
                    pending.extend([(high, raised, known + 1), (low, state, known + 1)]);
                }
            }
        }
    })
}
