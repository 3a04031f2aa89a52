//! Random LTL formulas, aimed at what a solver does before it builds a game.
//!
//! Solvers rewrite the formula, fix signals of one polarity, merge signals that are always equal,
//! split it by outputs, and solve some fragments with no game at all. A uniformly random formula
//! seldom sets off any of that, so each style makes what one such step looks for.

use super::dice::Dice;
use sepgrk_language::Ltl;
use sepgrk_language::Symbol::{
    self, Always, And, Constant, Eventually, Iff, Implies, Next, Not, Or, Release, Signal,
    StrongRelease, Until, WeakUntil, Xor,
};
use sepgrk_oracle::Player::{self, Environment, System};

const NAMES: [[&str; 8]; 2] =
    [["a", "b", "c", "d", "e", "f", "g", "h"], ["x", "y", "z", "w", "v", "u", "s", "r"]];

const BOOLEAN: &[Symbol] = &[Not, And, Or, Implies, Iff, Xor];
const ANY: &[Symbol] = &[
    Not,
    Next,
    Eventually,
    Eventually,
    Always,
    Always,
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
];
const PARITY: &[Symbol] =
    &[Iff, Iff, Iff, Xor, Xor, Not, Next, Eventually, Always, Until, WeakUntil, And, Or];
const NESTED: &[Symbol] =
    &[Until, Until, WeakUntil, Release, StrongRelease, Always, Eventually, Next, And, Or, Not];
const MONOTONE: &[Symbol] = &[Next, Eventually, Always, And, Or, Until, WeakUntil, Release];
const SAFETY: &[Symbol] = &[Next, Always, Always, And, Or, WeakUntil, Release];
const COSAFETY: &[Symbol] = &[Next, Eventually, Eventually, And, Or, Until, StrongRelease];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::crosscheck) enum Shape {
    Any,
    /// Mostly `<->` and `xor`.
    Parity,
    /// Mostly `U`, `W` and `R`.
    Nested,
    /// Most signals have one polarity.
    Unate,
    /// A conjunction whose parts share no output, perhaps under an assumption.
    Split,
    /// A Boolean combination of safety formulas and their negations.
    Obligation,
    /// A formula on the inputs, equivalent to `GF` or `FG` of a Boolean one.
    Mirror,
    /// Beside any formula, `G` of a Boolean one, which often makes two signals equal.
    Invariant,
    /// Assumptions that imply guarantees, in the shapes that people write.
    Contract,
}

const SHAPES: &[Shape] = &[
    Shape::Any,
    Shape::Any,
    Shape::Any,
    Shape::Parity,
    Shape::Parity,
    Shape::Parity,
    Shape::Nested,
    Shape::Nested,
    Shape::Unate,
    Shape::Split,
    Shape::Split,
    Shape::Obligation,
    Shape::Mirror,
    Shape::Invariant,
    Shape::Contract,
];

type Formula = Vec<Symbol>;

struct Maker<'d> {
    dice: &'d mut Dice,
    /// What a formula may end in.
    leaves: Vec<Formula>,
    /// The subformulas so far, to be used again.
    made: Vec<Formula>,
}

impl Dice {
    pub fn ltl(&mut self, max_variables: usize, max_symbols: usize) -> (Ltl, Shape) {
        loop {
            let widths = [(); 2].map(|()| match max_variables == 0 || self.one_in(20) {
                true => 0,
                false => self.pick(&[1, 1, 2, 2, 2, 2, 3, 3, max_variables]).min(max_variables),
            });
            let (shape, size) =
                (self.pick(SHAPES), 1 + self.below(max_symbols).max(self.below(max_symbols)));
            let signals = |player: Player| {
                Vec::from_iter((0..widths[player as usize] as u32).map(|n| Signal(player, n)))
            };
            let mut maker = Maker { dice: self, leaves: Vec::new(), made: Vec::new() };
            let symbols = maker.shaped(shape, size, [signals(Environment), signals(System)]);
            let names = [0, 1]
                .map(|side| NAMES[side][..widths[side]].iter().map(|&name| name.into()).collect());
            let declared = Ltl { names, symbols };
            let used = declared.without_unused_signals();
            let is_game = used.names.iter().all(|names| !names.is_empty());
            if declared.symbols.len() <= max_symbols && (is_game || self.one_in(4)) {
                return (if self.one_in(4) { declared } else { used }, shape);
            }
        }
    }
}

fn applied<const N: usize>(symbols: &[Symbol], operands: [Formula; N]) -> Formula {
    symbols.iter().copied().chain(operands.into_iter().flatten()).collect()
}

impl Maker<'_> {
    fn shaped(
        &mut self,
        shape: Shape,
        size: usize,
        [inputs, outputs]: [Vec<Symbol>; 2],
    ) -> Formula {
        let all = [&inputs[..], &outputs].concat();
        self.use_only(&all);
        match shape {
            Shape::Any => self.formula(ANY, size),
            Shape::Parity => self.formula(PARITY, size),
            Shape::Nested => self.formula(NESTED, size),
            Shape::Unate => {
                let signs = |&signal: &Symbol| {
                    let both = [vec![signal], vec![Not, signal]];
                    self.dice.pick(&[&both[..1], &both[1..], &both[..]]).to_vec()
                };
                self.leaves = all.iter().flat_map(signs).collect();
                self.formula(MONOTONE, size)
            }
            Shape::Split => {
                let assumed = self.dice.one_in(2).then(|| self.formula(ANY, size / 4));
                let (some, others) = outputs.split_at(outputs.len() / 2);
                let parts = [some, others].map(|own| {
                    self.use_only(&[&inputs, own, own].concat());
                    self.formula(ANY, size / 3)
                });
                let joint =
                    self.dice.pick(&[&[And][..], &[And], &[Always, And], &[Next, And], &[Not, Or]]);
                let whole = applied(joint, parts);
                assumed.map_or(whole.clone(), |assumed| applied(&[Implies], [assumed, whole]))
            }
            Shape::Obligation => self.obligation(size),
            Shape::Mirror => {
                let limit = self.dice.pick(&[[Always, Eventually], [Eventually, Always]]);
                let shown = applied(&limit, [self.boolean()]);
                let invariant = self.dice.one_in(2).then(|| self.boolean());
                self.use_only(&inputs);
                let watched = if self.dice.one_in(2) {
                    self.obligation(size / 3)
                } else {
                    self.formula(ANY, size / 3)
                };
                let whole = applied(&[self.dice.pick(&[Iff, Iff, Xor])], [watched, shown]);
                invariant.map_or(whole.clone(), |kept| applied(&[And, Always], [kept, whole]))
            }
            Shape::Invariant => {
                let equal =
                    applied(&[self.dice.pick(&[Iff, Xor, Implies])], [self.leaf(), self.leaf()]);
                let kept = if self.dice.one_in(3) { self.boolean() } else { equal };
                let joint = self.dice.pick(&[And, And, And, Implies]);
                applied(&[joint, Always], [kept, self.formula(ANY, size * 2 / 3)])
            }
            Shape::Contract => {
                let guaranteed = applied(&[And], [self.requirement(), self.requirement()]);
                if self.dice.one_in(2) {
                    self.use_only(&inputs);
                }
                applied(&[Implies], [self.requirement(), guaranteed])
            }
        }
    }

    fn use_only(&mut self, signals: &[Symbol]) {
        let literals =
            |&signal: &Symbol| [vec![signal], vec![signal], vec![signal], vec![Not, signal]];
        (self.leaves, self.made) = (signals.iter().flat_map(literals).collect(), Vec::new());
    }

    fn leaf(&mut self) -> Formula {
        match self.leaves.is_empty() || self.dice.one_in(60) {
            true => vec![Constant(self.dice.one_in(2))],
            false => self.dice.pick(&self.leaves),
        }
    }

    /// It has about `size` symbols.
    fn formula(&mut self, operators: &[Symbol], size: usize) -> Formula {
        let fits = |old: &&Formula| {
            (size / 2..=size).contains(&old.len())
                && old.iter().all(|s| s.arity() == 0 || *s == Not || operators.contains(s))
        };
        let repeats = Vec::from_iter(self.made.iter().filter(fits));
        if !repeats.is_empty() && self.dice.one_in(2) {
            return self.dice.pick(&repeats).clone();
        }
        let fitting =
            Vec::from_iter(operators.iter().copied().filter(|symbol| symbol.arity() < size));
        let formula = match (!fitting.is_empty()).then(|| self.dice.pick(&fitting)) {
            None => self.leaf(),
            Some(symbol) if symbol.arity() == 1 => {
                applied(&[symbol], [self.formula(operators, size - 1)])
            }
            Some(symbol) => {
                let left = 1 + self.dice.below(size - 2);
                applied(
                    &[symbol],
                    [left, size - 1 - left].map(|size| self.formula(operators, size)),
                )
            }
        };
        self.made.extend(
            (formula.iter().filter(|&&symbol| symbol != Not).count() > 1).then(|| formula.clone()),
        );
        formula
    }

    fn boolean(&mut self) -> Formula {
        let size = self.dice.pick(&[1, 1, 3, 3, 5]);
        self.formula(BOOLEAN, size)
    }

    fn obligation(&mut self, size: usize) -> Formula {
        if size < 5 || self.dice.one_in(4) {
            let operators = self.dice.pick(&[SAFETY, COSAFETY]);
            return self.formula(operators, size);
        }
        let joint = self.dice.pick(&BOOLEAN[1..]);
        applied(&[joint], [(); 2].map(|()| self.obligation((size - 1) / 2)))
    }

    fn requirement(&mut self) -> Formula {
        match self.dice.below(6) {
            0 => applied(&[Always], [self.boolean()]),
            1 => applied(&[Always, Eventually], [self.boolean()]),
            2 => applied(&[Eventually, Always], [self.boolean()]),
            _ => {
                let size = self.dice.pick(&[2, 2, 3, 4]);
                applied(&[Always, Implies], [self.leaf(), self.formula(NESTED, size)])
            }
        }
    }
}
