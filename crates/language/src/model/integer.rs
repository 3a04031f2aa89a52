//! Arithmetic on bounded integers. It never wraps: each result has the bits that its range needs.

use crate::game::builder::{Formula, Formulas};
use crate::syntax::cursor::MAX_NUMBER;
use crate::syntax::tree::Comparison;

/// `offset` plus a number in binary. The bounds hold while every variable is in its range.
#[derive(Clone, Debug)]
pub(crate) struct Integer {
    offset: i128,
    /// Least significant first.
    bits: Vec<Formula>,
    pub min: i128,
    pub max: i128,
}

impl From<i128> for Integer {
    fn from(value: i128) -> Self {
        Integer::new(Vec::new(), value, value)
    }
}

impl Integer {
    /// The bits hold the distance from `min`.
    pub fn new(bits: Vec<Formula>, min: i128, max: i128) -> Self {
        Integer { offset: min, bits, min, max }
    }

    /// Any number that the bits can hold.
    pub fn unsigned(bits: Vec<Formula>) -> Self {
        let max = (1 << bits.len()) - 1;
        Integer::new(bits, 0, max)
    }

    pub fn as_constant(&self) -> Option<i128> {
        (self.min == self.max).then_some(self.min)
    }

    /// Every operation needs this of its operands.
    pub fn is_in_range(&self) -> bool {
        self.min.abs().max(self.max.abs()) <= MAX_NUMBER.into()
    }

    pub fn map(&self, change: impl FnMut(Formula) -> Formula) -> Self {
        Integer { bits: self.bits.iter().copied().map(change).collect(), ..*self }
    }

    /// The bits of the distance from `base`, which must be at most `min`.
    pub fn bits_from(&self, base: i128, gates: &mut Formulas) -> Vec<Formula> {
        let width = width(self.max - base);
        let shift =
            Vec::from_iter((0..width).map(|bit| ((self.offset - base) >> bit & 1 == 1).into()));
        sum(&self.bits, &shift, width, gates)
    }

    pub fn add(&self, other: &Integer, gates: &mut Formulas) -> Integer {
        let (offset, max) = (self.offset + other.offset, self.max + other.max);
        let bits = sum(&self.bits, &other.bits, width(max - offset), gates);
        Integer { offset, bits, min: self.min + other.min, max }
    }

    pub fn negate(&self, gates: &mut Formulas) -> Integer {
        let bits = Vec::from_iter(self.bits_from(self.min, gates).into_iter().map(|bit| !bit));
        let offset = -self.min - ((1 << bits.len()) - 1);
        Integer { offset, bits, min: -self.max, max: -self.min }
    }

    pub fn subtract(&self, other: &Integer, gates: &mut Formulas) -> Integer {
        self.add(&other.negate(gates), gates)
    }

    pub fn multiply(&self, other: &Integer, gates: &mut Formulas) -> Integer {
        let corners = [self.min, self.max].map(|end| [end * other.min, end * other.max]);
        let corners = corners.as_flattened().iter().copied();
        let (min, max) =
            corners.fold((i128::MAX, i128::MIN), |(min, max), c| (min.min(c), max.max(c)));
        // With u and v the distances from the minima a and b, this is ab + av + bu + uv.
        let [u, v] =
            [self, other].map(|x| Integer::new(x.bits_from(x.min, gates), 0, x.max - x.min));
        let mut total = Integer::from(self.min * other.min);
        for (factor, distance) in [(self.min, &v), (other.min, &u)] {
            let size =
                Integer::new(Integer::from(factor.abs()).bits_from(0, gates), 0, factor.abs());
            let term = size.unsigned_product(distance, gates);
            total = if factor < 0 { total.subtract(&term, gates) } else { total.add(&term, gates) };
        }
        let total = total.add(&u.unsigned_product(&v, gates), gates);
        Integer::new(Integer { min, max, ..total }.bits_from(min, gates), min, max)
    }

    fn unsigned_product(&self, other: &Integer, gates: &mut Formulas) -> Integer {
        let max = self.max * other.max;
        let mut bits = Vec::new();
        for (place, &bit) in self.bits.iter().enumerate() {
            let mut row = vec![Formula::FALSE; place];
            row.extend(other.bits.iter().map(|&other| gates.and(bit, other)));
            bits = sum(&bits, &row, width(max), gates);
        }
        Integer::new(bits, 0, max)
    }

    /// The quotient, rounded towards zero. The divisor must be positive.
    pub fn divide(&self, divisor: &Integer, gates: &mut Formulas) -> Integer {
        let (is_negative, quotient, _) = self.divide_size(divisor, gates);
        let quotient = Integer::select(is_negative, &quotient.negate(gates), &quotient, gates);
        let min = (self.min / divisor.min).min(self.min / divisor.max);
        let max = (self.max / divisor.min).max(self.max / divisor.max);
        Integer::new(Integer { min, max, ..quotient }.bits_from(min, gates), min, max)
    }

    /// The remainder that is not negative. The divisor must be positive.
    pub fn modulo(&self, divisor: &Integer, gates: &mut Formulas) -> Integer {
        if let (Some(dividend), Some(divisor)) = (self.as_constant(), divisor.as_constant()) {
            return dividend.rem_euclid(divisor).into();
        }
        let (is_negative, _, rest) = self.divide_size(divisor, gates);
        let is_inexact = rest.compare(Comparison::Unequal, &0.into(), gates);
        let wraps = gates.and(is_negative, is_inexact);
        let rest = Integer::select(wraps, &divisor.subtract(&rest, gates), &rest, gates);
        let max = if self.min < 0 { divisor.max - 1 } else { self.max.min(divisor.max - 1) };
        Integer::new(Integer { min: 0, max, ..rest }.bits_from(0, gates), 0, max)
    }

    /// The sign, and the quotient and remainder of the absolute value, by long division.
    fn divide_size(&self, divisor: &Integer, gates: &mut Formulas) -> (Formula, Integer, Integer) {
        let is_negative = self.compare(Comparison::Less, &0.into(), gates);
        let size = Integer::select(is_negative, &self.negate(gates), self, gates);
        let mut digits = Integer { min: 0, ..size }.bits_from(0, gates);
        let mut rest = Vec::new();
        for digit in digits.iter_mut().rev() {
            rest.insert(0, *digit);
            let so_far = Integer::unsigned(rest);
            *digit = so_far.compare(Comparison::AtLeast, divisor, gates);
            let left = Integer::select(*digit, &so_far.subtract(divisor, gates), &so_far, gates);
            rest = Integer { min: 0, max: so_far.max.min(divisor.max - 1), ..left }
                .bits_from(0, gates);
        }
        (is_negative, Integer::unsigned(digits), Integer::unsigned(rest))
    }

    pub fn select(
        test: Formula,
        then: &Integer,
        otherwise: &Integer,
        gates: &mut Formulas,
    ) -> Integer {
        if test.plain() == Formula::FALSE {
            return if test == Formula::TRUE { then } else { otherwise }.clone();
        }
        let (min, max) = (then.min.min(otherwise.min), then.max.max(otherwise.max));
        let pairs = then.paired_with(otherwise, min, gates).into_iter();
        Integer::new(pairs.map(|(a, b)| gates.ite(test, a, b)).collect(), min, max)
    }

    /// The greater of the two, or the lesser.
    pub fn extreme(&self, is_greater: bool, other: &Integer, gates: &mut Formulas) -> Integer {
        let is_other = self.is_less(other, gates).negated_if(!is_greater);
        let pick = if is_greater { i128::max } else { i128::min };
        let (min, max) = (pick(self.min, other.min), pick(self.max, other.max));
        Integer { min, max, ..Integer::select(is_other, other, self, gates) }
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        other: &Integer,
        gates: &mut Formulas,
    ) -> Formula {
        match comparison {
            Comparison::Equal => self.equals(other, gates),
            Comparison::Unequal => !self.equals(other, gates),
            Comparison::Less => self.is_less(other, gates),
            Comparison::AtLeast => !self.is_less(other, gates),
            Comparison::Greater => other.is_less(self, gates),
            Comparison::AtMost => !other.is_less(self, gates),
        }
    }

    fn equals(&self, other: &Integer, gates: &mut Formulas) -> Formula {
        if self.max < other.min || other.max < self.min {
            return Formula::FALSE;
        }
        let pairs = self.paired_with(other, self.offset.min(other.offset), gates);
        let same = Vec::from_iter(pairs.into_iter().map(|(a, b)| gates.iff(a, b)));
        gates.all(same)
    }

    fn is_less(&self, other: &Integer, gates: &mut Formulas) -> Formula {
        if self.max < other.min || other.max <= self.min {
            return (self.max < other.min).into();
        }
        let pairs = self.paired_with(other, self.offset.min(other.offset), gates);
        pairs.into_iter().fold(Formula::FALSE, |less, (a, b)| majority(!a, b, less, gates))
    }

    fn paired_with(
        &self,
        other: &Integer,
        base: i128,
        gates: &mut Formulas,
    ) -> Vec<(Formula, Formula)> {
        let (a, b) = (self.bits_from(base, gates), other.bits_from(base, gates));
        (0..a.len().max(b.len())).map(|place| (bit(&a, place), bit(&b, place))).collect()
    }
}

/// How many bits a number takes.
pub(crate) fn width(number: i128) -> usize {
    (i128::BITS - number.leading_zeros()) as usize
}

fn bit(bits: &[Formula], place: usize) -> Formula {
    bits.get(place).copied().unwrap_or(Formula::FALSE)
}

/// The low `width` bits of a sum.
fn sum(a: &[Formula], b: &[Formula], width: usize, gates: &mut Formulas) -> Vec<Formula> {
    let mut carry = Formula::FALSE;
    let digit = |place| {
        let (a, b) = (bit(a, place), bit(b, place));
        let half = gates.xor(a, b);
        let digit = gates.xor(half, carry);
        carry = majority(a, b, carry, gates);
        digit
    };
    (0..width).map(digit).collect()
}

/// It reads `chained` once, so that a chain of them stays small when it is written out.
fn majority(a: Formula, b: Formula, chained: Formula, gates: &mut Formulas) -> Formula {
    let (both, either) = (gates.and(a, b), gates.or(a, b));
    if either == Formula::TRUE {
        return gates.or(both, chained);
    }
    let passed = gates.and(either, chained);
    gates.or(both, passed)
}
