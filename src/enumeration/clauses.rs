//! A side's rules as clauses. A gate's variable implies its formula, and is implied by it only
//! under a parity or in a shared part, where both signs are needed.
//!
//! The source is Plaisted and Greenbaum, *A Structure-Preserving Clause Form Translation* (1986). A
//! state obeys the rules just if some values of the gates' variables satisfy the clauses with it.

use crate::game::{Node, Op, Term};
use crate::input::descend;

/// Twice a variable, plus one if it is negated. The next state's variables come first, then the
/// current state's, the constant true, and the gates.
pub(super) type Lit = u32;

pub(super) struct Clauses {
    pub width: usize,
    pub units: Vec<Lit>,
    /// For each literal, what the clauses of two literals make it imply.
    pub implied: Vec<Vec<Lit>>,
    pub longer: Vec<Box<[Lit]>>,
}

/// How to read a term.
#[derive(Clone, Copy)]
struct Reading<'a> {
    negated: bool,
    /// Whether the literal must be equivalent to the term, or may just imply it.
    is_exact: bool,
    /// Whether the current state stands for the next.
    is_ahead: bool,
    shared: &'a [Lit],
}

impl Clauses {
    pub fn new(width: usize) -> Self {
        let (units, implied) = (vec![4 * width as Lit], vec![Vec::new(); 4 * width + 2]);
        Clauses { width, units, implied, longer: Vec::new() }
    }

    /// With `is_ahead`, a rule on the current state is required of the next.
    pub fn require(&mut self, term: Term, is_ahead: bool) {
        let reading = Reading { negated: false, is_exact: false, is_ahead, shared: &[] };
        for_each_part(term, reading, Op::And, &mut |part, reading| {
            let clause = self.parts(part, reading, Op::Or);
            self.add(clause);
        });
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        clause.sort_unstable();
        clause.dedup();
        match clause[..] {
            [unit] => self.units.push(unit),
            [first, second] => self.add_implication(first ^ 1, second),
            _ => self.longer.push(clause.into()),
        }
    }

    fn add_implication(&mut self, premise: Lit, then: Lit) {
        self.implied[premise as usize].push(then);
        self.implied[then as usize ^ 1].push(premise ^ 1);
    }

    fn new_gate(&mut self) -> Lit {
        self.implied.extend([Vec::new(), Vec::new()]);
        self.implied.len() as Lit - 2
    }

    fn parts(&mut self, term: Term, reading: Reading, junction: Op) -> Vec<Lit> {
        let mut parts = Vec::new();
        for_each_part(term, reading, junction, &mut |part, reading| {
            parts.push(self.literal(part, reading));
        });
        parts
    }

    fn literal(&mut self, term: Term, reading: Reading) -> Lit {
        let sign = Lit::from(reading.negated);
        match term.root() {
            Node::Const(value) => (4 * self.width as Lit) ^ Lit::from(!value) ^ sign,
            Node::Shared(place) => reading.shared[place as usize] ^ sign,
            Node::Literal(literal) => {
                let first = if literal.next || reading.is_ahead { 0 } else { self.width as Lit };
                (2 * (first + literal.index)) ^ Lit::from(!literal.positive) ^ sign
            }
            Node::Gate { op, .. } => descend(|| self.gate(op, term, reading)),
        }
    }

    fn gate(&mut self, op: Op, term: Term, reading: Reading) -> Lit {
        let exactly = Reading { negated: false, is_exact: true, ..reading };
        match op {
            Op::Not => self.literal(Term(&term.0[..term.0.len() - 1]), reading.flipped(true)),
            Op::Let => {
                let value = term.fold_shared(|operand, shared| {
                    self.literal(operand, Reading { shared, ..exactly })
                });
                value ^ Lit::from(reading.negated)
            }
            Op::Xor | Op::Iff => {
                let operands = term.operands_backwards().map(|part| self.literal(part, exactly));
                let odd = Vec::from_iter(operands).into_iter().reduce(|a, b| self.xor(a, b));
                odd.expect("a gate has operands") ^ Lit::from(reading.negated ^ (op == Op::Iff))
            }
            Op::And | Op::Or | Op::Implies => {
                let is_and = junction_of(op, reading.negated) == Op::And;
                let parts = self.parts(term, reading, junction_of(op, reading.negated));
                // A disjunction is the negated conjunction of the negated parts.
                let (gate, sign) = (self.new_gate(), Lit::from(!is_and));
                if is_and || reading.is_exact {
                    parts.iter().for_each(|&part| self.add_implication(gate, part ^ sign));
                }
                if !is_and || reading.is_exact {
                    self.add(parts.iter().map(|&part| part ^ sign ^ 1).chain([gate]).collect());
                }
                gate ^ sign
            }
        }
    }

    fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let gate = self.new_gate();
        for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            self.add(vec![left ^ a, right ^ b, gate ^ a ^ b ^ 1]);
        }
        gate
    }
}

impl Reading<'_> {
    fn flipped(self, flips: bool) -> Self {
        Reading { negated: self.negated ^ flips, ..self }
    }
}

/// What `And`, `Or` or `Implies` comes to, with its negation pushed inwards.
fn junction_of(op: Op, negated: bool) -> Op {
    if (op == Op::And) != negated { Op::And } else { Op::Or }
}

/// Visits the parts of which a term is the conjunction, or the disjunction.
fn for_each_part(term: Term, reading: Reading, junction: Op, visit: &mut dyn FnMut(Term, Reading)) {
    match term.root() {
        Node::Gate { op: op @ (Op::Not | Op::And | Op::Or | Op::Implies), .. }
            if op == Op::Not || junction_of(op, reading.negated) == junction =>
        {
            descend(|| {
                for (place, operand) in term.operands_backwards().enumerate() {
                    let flips = op == Op::Not || (op == Op::Implies && place == 1);
                    for_each_part(operand, reading.flipped(flips), junction, visit);
                }
            })
        }
        _ => visit(term, reading),
    }
}
