//! Random LTL formulas, each with its values on a lasso, straight from the definitions.

use fastrand::Rng;
use itertools::Itertools;

pub const SIGNALS: [&str; 3] = ["a", "b", "c"];

/// The loop is written out so often that every past formula here repeats in its last round.
const ROUNDS: usize = 8;

#[derive(Debug)]
pub struct Lasso {
    pub steps: Vec<[bool; 3]>,
    /// The step that follows the last.
    again: usize,
}

#[derive(Clone)]
pub struct Ltl {
    pub text: String,
    /// In each step of the lasso.
    pub values: Vec<bool>,
}

impl Lasso {
    pub fn random(random: &mut Rng) -> Self {
        // A signal that rarely changes lets `G` hold, and `U` wait.
        let odds = [(); 3].map(|()| random.choice([1, 4, 4, 7]).unwrap());
        let (stem, cycle) = (random.usize(..5), random.usize(1..4));
        let mut step = |_| odds.map(|odds| random.u8(..8) < odds);
        let mut steps = (0..stem + cycle).map(&mut step).collect_vec();
        (1..ROUNDS).for_each(|_| steps.extend_from_within(stem..stem + cycle));
        Lasso { again: steps.len() - cycle, steps }
    }

    pub fn after(&self, step: usize) -> usize {
        if step + 1 == self.steps.len() { self.again } else { step + 1 }
    }

    fn ltl(&self, text: String, value: impl Fn(usize) -> bool) -> Ltl {
        Ltl { text, values: (0..self.steps.len()).map(value).collect() }
    }

    /// The steps from this one on, until each has come.
    fn from(&self, step: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(step), |&step| Some(self.after(step))).take(self.steps.len())
    }

    pub fn constant(&self, truth: bool) -> Ltl {
        self.ltl(truth.to_string(), |_| truth)
    }

    pub fn unary(&self, operator: &str, operand: Ltl) -> Ltl {
        let x = &operand.values;
        self.ltl(format!("({operator} {})", operand.text), |t| match operator {
            "!" => !x[t],
            "X" => x[self.after(t)],
            "X[2]" => x[self.after(self.after(t))],
            "G[1:2]" => self.from(t).skip(1).take(2).all(|t| x[t]),
            "F[0:2]" => self.from(t).take(3).any(|t| x[t]),
            "G" => self.from(t).all(|t| x[t]),
            "F" => self.from(t).any(|t| x[t]),
            "Y" => t > 0 && x[t - 1],
            "H" => !x[..=t].contains(&false),
            "O" => x[..=t].contains(&true),
            _ => unreachable!("{operator}"),
        })
    }

    pub fn binary(&self, left: Ltl, operator: &str, right: Ltl) -> Ltl {
        let (x, y) = (&left.values, &right.values);
        let decides = |&t: &usize| y[t] || !x[t];
        let releases = |&t: &usize| x[t] || !y[t];
        self.ltl(format!("({} {operator} {})", left.text, right.text), |t| match operator {
            "&&" => x[t] && y[t],
            "||" => x[t] || y[t],
            "->" => !x[t] || y[t],
            "<->" => x[t] == y[t],
            "U" => self.from(t).find(decides).is_some_and(|t| y[t]),
            "W" => self.from(t).find(decides).is_none_or(|t| y[t]),
            "R" => self.from(t).find(releases).is_none_or(|t| y[t]),
            "S" => (0..=t).rfind(decides).is_some_and(|t| y[t]),
            "T" => (0..=t).rfind(releases).is_none_or(|t| y[t]),
            _ => unreachable!("{operator}"),
        })
    }

    fn literal(&self, random: &mut Rng) -> Ltl {
        let signal = random.usize(..SIGNALS.len());
        let value = self.ltl(SIGNALS[signal].into(), |t| self.steps[t][signal]);
        match random.u8(..40) {
            0 => self.constant(random.bool()),
            1..14 => self.unary("!", value),
            _ => value,
        }
    }

    /// Operators from the list, over what `leaf` makes.
    fn over(
        &self,
        operators: &[&str],
        depth: u32,
        leaf: &dyn Fn(&mut Rng) -> Ltl,
        random: &mut Rng,
    ) -> Ltl {
        if depth == 0 {
            return leaf(random);
        }
        let operator = operators[random.usize(..operators.len())];
        let first = self.over(operators, depth - 1, leaf, random);
        if operator.starts_with(['!', 'X', 'G', 'F', 'Y', 'H', 'O']) {
            return self.unary(operator, first);
        }
        let second = self.over(operators, random.u32(..depth), leaf, random);
        match random.bool() {
            true => self.binary(first, operator, second),
            false => self.binary(second, operator, first),
        }
    }

    fn over_literals(&self, operators: &[&str], depth: u32, random: &mut Rng) -> Ltl {
        self.over(operators, depth, &|random| self.literal(random), random)
    }

    pub fn bounded(&self, random: &mut Rng) -> Ltl {
        let operators = ["!", "&&", "||", "->", "<->", "X", "X", "X[2]", "G[1:2]", "F[0:2]"];
        let operators = &operators[..random.choice([5, 7, 7, 10]).unwrap()];
        self.over_literals(operators, random.choice([0, 0, 1, 1, 2, 3]).unwrap(), random)
    }

    pub fn past(&self, random: &mut Rng) -> Ltl {
        self.over_literals(&["&&", "||", "X", "Y", "H", "O", "S", "T"], random.u32(..4), random)
    }

    pub fn any(&self, leaf: fn(&Self, &mut Rng) -> Ltl, random: &mut Rng) -> Ltl {
        let operators = ["!", "&&", "||", "->", "<->", "X", "G", "G", "F", "F", "U", "W", "R"];
        self.over(&operators, random.u32(1..5), &|random| leaf(self, random), random)
    }

    fn obligation(&self, random: &mut Rng) -> Ltl {
        let depth = random.u32(..6).min(1);
        let core = self.over(&["F", "G", "U", "W", "R"], depth, &|r| self.bounded(r), random);
        self.over(&["!", "X"], random.u32(..3), &|_| core.clone(), random)
    }

    /// A conjunction of obligations, each perhaps behind guards, `X` or `G`.
    pub fn guarded(&self, depth: u32, random: &mut Rng) -> Ltl {
        if depth == 0 {
            return self.obligation(random);
        }
        let inner = self.guarded(depth - 1, random);
        match random.u8(..6) {
            0 => self.unary("X", inner),
            1 => self.unary("G", inner),
            2 => self.binary(inner, "&&", self.guarded(random.u32(..depth), random)),
            3 => self.binary(inner, "||", self.bounded(random)),
            _ => self.binary(self.bounded(random), "->", inner),
        }
    }

    /// A formula of the kind that is promised to be read.
    pub fn supported(&self, random: &mut Rng) -> Ltl {
        let part = |random: &mut Rng| match random.u8(..5) {
            0 => self.unary("F", self.unary("G", self.bounded(random))),
            1 | 2 => self.obligation(random),
            _ => self.unary("G", self.guarded(random.u32(..4), random)),
        };
        let depth = random.choice([0, 0, 1, 2]).unwrap();
        self.over(&["!", "&&", "||", "->", "<->"], depth, &part, random)
    }
}
