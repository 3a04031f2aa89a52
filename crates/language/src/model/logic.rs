//! Temporal formulas: Boolean gates over atoms, each of which is a bit or a temporal operator.

use crate::game::Literal;
use crate::game::builder::{Formula, Formulas, Gate};
use crate::syntax::tree::Op;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sepgrk_oracle::Player;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// By its number among all the model's bits.
    Bit(usize, Player),
    Next(Formula),
    /// False in the first step. Its operand looks at most one step ahead.
    Previous(Formula),
    /// The second has held, and the first ever since. Neither looks ahead.
    Since(Formula, Formula),
    /// A bit of an automaton's state, by its number. It is false in the first step.
    Register(usize),
    Until(Formula, Formula),
    /// `GF`, on a formula that does not look ahead. Only the winning condition holds these.
    Recurs(Formula),
}

/// The root of a formula, without its negation.
pub(crate) enum Shape {
    False,
    And(Formula, Formula),
    Xor(Formula, Formula),
    Atom(Atom),
}

/// What is known of a formula, and of its negation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Facts {
    /// How many steps it looks ahead, if it is bounded.
    pub depth: u32,
    /// How many `X` stand above every one of its bits and past operators.
    pub lead: u32,
    /// The latest step in which it reads a variable of the system. The past counts as -1.
    pub output_step: Option<i32>,
    pub has_past: bool,
    pub is_unbounded: bool,
    /// Its value changes only finitely often in a play.
    pub settles: bool,
    /// No finite part of a play affects it.
    pub is_limit: bool,
}

impl Facts {
    fn with(self, other: Facts) -> Facts {
        Facts {
            depth: self.depth.max(other.depth),
            lead: self.lead.min(other.lead),
            output_step: self.output_step.max(other.output_step),
            has_past: self.has_past || other.has_past,
            is_unbounded: self.is_unbounded || other.is_unbounded,
            settles: self.settles && other.settles,
            is_limit: self.is_limit && other.is_limit,
        }
    }
}

pub(crate) struct Register {
    /// Its value in the next step. That may read any register, and look one step ahead.
    pub next: Formula,
    output_step: Option<i32>,
}

#[derive(Default)]
pub(crate) struct Logic {
    gates: Formulas,
    atoms: IndexSet<Atom, FxBuildHasher>,
    pub registers: Vec<Register>,
    /// For each gate so far.
    facts: Vec<Facts>,
    /// The results of [`Logic::delayed`] and of its parts.
    pub(super) delays: FxHashMap<(Formula, u32, bool), (Formula, u32)>,
}

impl std::ops::Deref for Logic {
    type Target = Formulas;

    fn deref(&self) -> &Formulas {
        &self.gates
    }
}

impl std::ops::DerefMut for Logic {
    fn deref_mut(&mut self) -> &mut Formulas {
        &mut self.gates
    }
}

impl Logic {
    pub fn atom(&mut self, atom: Atom) -> Formula {
        let index = self.atoms.insert_full(atom).0 as u32;
        self.gates.literal(Literal { index, player: Player::System, next: false, positive: true })
    }

    pub fn shape(&self, formula: Formula) -> Shape {
        match self.gates.root(formula) {
            Gate::False => Shape::False,
            Gate::And([a, b]) => Shape::And(a, b),
            Gate::Xor([a, b]) => Shape::Xor(a, b),
            Gate::Variable(literal) => Shape::Atom(self.atoms[literal.index as usize]),
        }
    }

    /// The atom that a formula is, without negation.
    pub fn as_atom(&self, formula: Formula) -> Option<Atom> {
        let literal = self.as_literal(formula).filter(|literal| literal.positive)?;
        Some(self.atoms[literal.index as usize])
    }

    /// The outermost atoms of a formula, each once.
    pub fn atoms(&self, formula: Formula) -> impl Iterator<Item = Atom> {
        self.variables(formula).map(|literal| self.atoms[literal.index as usize])
    }

    pub fn next(&mut self, formula: Formula) -> Formula {
        match formula.plain() {
            Formula::FALSE => formula,
            plain => self.atom(Atom::Next(plain)).negated_if(formula.is_negated()),
        }
    }

    pub fn ahead(&mut self, formula: Formula, steps: u32) -> Formula {
        (0..steps).fold(formula, |formula, _| self.next(formula))
    }

    pub fn until(&mut self, stay: Formula, mut goal: Formula) -> Formula {
        while let (Formula::TRUE, Some(Atom::Until(_, inner))) = (stay, self.as_atom(goal)) {
            goal = inner;
        }
        let absorbs = matches!(self.as_atom(goal), Some(Atom::Until(inner, _)) if inner == Formula::TRUE || inner == stay);
        match absorbs || goal.plain() == Formula::FALSE || stay == Formula::FALSE || stay == goal {
            true => goal,
            false => self.atom(Atom::Until(stay, goal)),
        }
    }

    /// The bits of a new automaton that reads these formulas. Each is yet to be defined.
    pub fn registers(&mut self, count: usize, letters: &[Formula]) -> Vec<Formula> {
        let latest = letters.iter().filter_map(|&letter| self.facts(letter).output_step).max();
        let output_step = latest.map(|step| (step - 1).max(-1));
        let register = |_| {
            self.registers.push(Register { next: Formula::FALSE, output_step });
            self.atom(Atom::Register(self.registers.len() - 1))
        };
        (0..count).map(register).collect()
    }

    pub fn define(&mut self, register: Formula, next: Formula) {
        let Some(Atom::Register(number)) = self.as_atom(register) else {
            panic!("it is no register")
        };
        self.registers[number].next = next;
    }

    /// Applies one of LTL's operators that look ahead without bound, if it is one.
    pub fn unbounded(&mut self, op: Op, operands: &[Formula]) -> Option<Formula> {
        Some(match (op, operands) {
            (Op::Always, &[a]) => self.always(a),
            (Op::Eventually, &[a]) => self.eventually(a),
            (Op::Until, &[a, b]) => self.until(a, b),
            (Op::WeakUntil, &[a, b]) => self.weak_until(a, b),
            (Op::Release, &[a, b]) => !self.until(!a, !b),
            (Op::StrongRelease, &[a, b]) => !self.weak_until(!a, !b),
            (Op::InfinitelyOften, &[a]) => {
                let eventually = self.eventually(a);
                self.always(eventually)
            }
            (Op::FinallyAlways, &[a]) => !self.unbounded(Op::InfinitelyOften, &[!a])?,
            _ => return None,
        })
    }

    pub fn weak_until(&mut self, stay: Formula, release: Formula) -> Formula {
        let breach = self.and(!stay, !release);
        !self.until(!release, breach)
    }

    pub fn eventually(&mut self, formula: Formula) -> Formula {
        self.until(Formula::TRUE, formula)
    }

    pub fn always(&mut self, formula: Formula) -> Formula {
        !self.eventually(!formula)
    }

    pub fn is_bounded(&mut self, formula: Formula) -> bool {
        !self.facts(formula).is_unbounded
    }

    /// The bit that one reaches by always taking the operand with the greater key.
    pub fn extreme_bit<K: Ord>(&mut self, mut formula: Formula, key: fn(Facts) -> K) -> usize {
        loop {
            formula = match self.shape(formula) {
                Shape::False | Shape::Atom(Atom::Register(_)) => return 0,
                Shape::Atom(Atom::Bit(bit, _)) => return bit,
                Shape::Atom(Atom::Next(a) | Atom::Previous(a) | Atom::Recurs(a)) => a,
                Shape::And(a, b)
                | Shape::Xor(a, b)
                | Shape::Atom(Atom::Since(a, b) | Atom::Until(a, b)) => {
                    if key(self.facts(a)) >= key(self.facts(b)) { a } else { b }
                }
            };
        }
    }

    pub fn facts(&mut self, formula: Formula) -> Facts {
        while self.facts.len() <= formula.place() {
            self.facts.push(self.derive(Formula::at(self.facts.len())));
        }
        self.facts[formula.place()]
    }

    fn derive(&self, formula: Formula) -> Facts {
        let of = |operand: Formula| self.facts[operand.place()];
        let past = |facts: Facts| Facts { depth: 0, lead: 0, has_past: true, ..facts };
        let moved = |facts: Facts, steps: i32| Facts {
            output_step: facts.output_step.map(|step| (step + steps).max(-1)),
            ..facts
        };
        match self.shape(formula) {
            Shape::False => Facts { settles: true, ..Facts::default() },
            Shape::And(a, b) | Shape::Xor(a, b) => of(a).with(of(b)),
            Shape::Atom(Atom::Bit(_, owner)) => {
                Facts { output_step: (owner == Player::System).then_some(0), ..Facts::default() }
            }
            Shape::Atom(Atom::Next(a)) => {
                Facts { depth: of(a).depth + 1, lead: of(a).lead + 1, ..moved(of(a), 1) }
            }
            Shape::Atom(Atom::Previous(a)) => past(moved(of(a), -1)),
            Shape::Atom(Atom::Register(number)) => {
                past(Facts { output_step: self.registers[number].output_step, ..Facts::default() })
            }
            Shape::Atom(Atom::Since(a, b)) => {
                Facts { settles: a == Formula::TRUE, ..past(of(a).with(of(b))) }
            }
            Shape::Atom(Atom::Until(a, b)) => {
                let lasts = matches!(self.as_atom(!b), Some(Atom::Until(Formula::TRUE, _)));
                let is_limit = a == Formula::TRUE && (lasts || of(b).is_limit);
                Facts { is_unbounded: true, is_limit, settles: false, ..of(a).with(of(b)) }
            }
            Shape::Atom(Atom::Recurs(a)) => Facts { is_unbounded: true, is_limit: true, ..of(a) },
        }
    }
}
