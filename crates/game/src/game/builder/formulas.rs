//! Formulas that share their parts.

use crate::game::{Literal, Node, Op};
use crate::input::descend;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A handle on a formula in [`Formulas`]. Formulas that are built alike are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    pub const FALSE: Formula = Formula(0);
    pub const TRUE: Formula = Formula(1);

    /// The gate at a place.
    pub fn at(place: usize) -> Formula {
        Formula(2 * place as u32)
    }

    /// Its root's place among the gates. Operands have lower ones.
    pub fn place(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Its root, without negation.
    pub fn plain(self) -> Formula {
        Formula(self.0 & !1)
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negated: bool) -> Formula {
        Formula(self.0 ^ u32::from(negated))
    }
}

impl From<bool> for Formula {
    fn from(value: bool) -> Self {
        Formula(value.into())
    }
}

impl std::ops::Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    Variable(Literal),
    And([Formula; 2]),
    Xor([Formula; 2]),
}

pub struct Formulas {
    gates: IndexSet<Gate, FxBuildHasher>,
}

impl Default for Formulas {
    fn default() -> Self {
        Formulas { gates: IndexSet::from_iter([Gate::False]) }
    }
}

impl Formulas {
    /// The number of different gates so far.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    pub fn root(&self, formula: Formula) -> Gate {
        self.gates[formula.place()]
    }

    pub fn literal(&mut self, literal: Literal) -> Formula {
        let variable = self.gate(Gate::Variable(Literal { positive: true, ..literal }));
        variable.negated_if(!literal.positive)
    }

    pub fn and(&mut self, a: Formula, b: Formula) -> Formula {
        match (a.min(b), a.max(b)) {
            (low, high) if low == Formula::FALSE || low == !high => Formula::FALSE,
            (low, high) if low == Formula::TRUE || low == high => high,
            (low, high) => self.gate(Gate::And([low, high])),
        }
    }

    pub fn xor(&mut self, a: Formula, b: Formula) -> Formula {
        let odd = match (a.min(b).plain(), a.max(b).plain()) {
            (Formula::FALSE, high) => high,
            (low, high) if low == high => Formula::FALSE,
            (low, high) => self.gate(Gate::Xor([low, high])),
        };
        odd.negated_if(a.is_negated() != b.is_negated())
    }

    pub fn or(&mut self, a: Formula, b: Formula) -> Formula {
        !self.and(!a, !b)
    }

    pub fn implies(&mut self, premise: Formula, then: Formula) -> Formula {
        !self.and(premise, !then)
    }

    pub fn iff(&mut self, a: Formula, b: Formula) -> Formula {
        !self.xor(a, b)
    }

    pub fn ite(&mut self, test: Formula, then: Formula, otherwise: Formula) -> Formula {
        if then == otherwise {
            return then;
        }
        let (then, otherwise) = (self.and(test, then), self.and(!test, otherwise));
        self.or(then, otherwise)
    }

    pub fn all(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        formulas.into_iter().fold(Formula::TRUE, |all, formula| self.and(all, formula))
    }

    pub fn any(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        !self.all(formulas.into_iter().map(|formula| !formula))
    }

    /// The formula one step later. It must hold no `X`.
    pub fn next(&mut self, formula: Formula) -> Formula {
        self.substitute(formula, |formulas, variable| {
            assert!(!variable.next);
            formulas.literal(Literal { next: true, ..variable })
        })
    }

    /// Replaces each variable, which is given as a positive literal.
    pub fn substitute(
        &mut self,
        formula: Formula,
        mut replacement: impl FnMut(&mut Formulas, Literal) -> Formula,
    ) -> Formula {
        let mut done = FxHashMap::<usize, Formula>::default();
        for (place, _) in self.cone(formula) {
            let new = |old: Formula| done[&old.place()].negated_if(old.is_negated());
            let replaced = match self.gates[place] {
                Gate::False => Formula::FALSE,
                Gate::Variable(variable) => replacement(self, variable),
                Gate::And([a, b]) => self.and(new(a), new(b)),
                Gate::Xor([a, b]) => self.xor(new(a), new(b)),
            };
            done.insert(place, replaced);
        }
        done[&formula.place()].negated_if(formula.is_negated())
    }

    /// The variables of a formula, each once, as positive literals.
    pub fn variables(&self, formula: Formula) -> impl Iterator<Item = Literal> {
        self.cone(formula).into_iter().filter_map(|(place, _)| match self.gates[place] {
            Gate::Variable(variable) => Some(variable),
            _ => None,
        })
    }

    /// The literal that a formula is, if it is one.
    pub fn as_literal(&self, formula: Formula) -> Option<Literal> {
        let Gate::Variable(variable) = self.gates[formula.place()] else { return None };
        Some(Literal { positive: !formula.is_negated(), ..variable })
    }

    /// Formulas that are no conjunctions, and whose conjunction this one is.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        let mut conjuncts = self.operands(formula, |_| true);
        conjuncts.retain(|&conjunct| conjunct != Formula::TRUE);
        conjuncts
    }

    /// The formula in postfix order. Its shared parts are written out, unless that makes it more
    /// than `growth` times as large.
    pub fn nodes(&self, formula: Formula, growth: usize) -> Vec<Node> {
        let cone = self.cone(formula);
        let mut sizes = FxHashMap::<usize, usize>::default();
        for &(place, _) in &cone {
            let operands = self.inputs(place).iter().map(|operand| sizes[&operand.place()]);
            sizes.insert(place, operands.fold(1, usize::saturating_add));
        }
        let shares = sizes[&formula.place()] > growth.saturating_mul(cone.len());
        let (mut nodes, mut shared) = (Vec::new(), FxHashMap::default());
        for (place, uses) in cone {
            if shares && uses > 1 && !self.inputs(place).is_empty() {
                self.write(Formula::at(place), &shared, &mut nodes);
                shared.insert(place, shared.len() as u32);
            }
        }
        self.write(formula, &shared, &mut nodes);
        if !shared.is_empty() {
            nodes.push(Node::gate_over(Op::Let, &nodes, 0));
        }
        nodes
    }

    fn write(&self, formula: Formula, shared: &FxHashMap<usize, u32>, nodes: &mut Vec<Node>) {
        let (start, negated) = (nodes.len(), formula.is_negated());
        if let Some(&number) = shared.get(&formula.place()) {
            nodes.push(Node::Shared(number));
            return nodes.extend(negated.then_some(Node::Gate { op: Op::Not, span: 1 }));
        }
        let (op, operands) = match self.gates[formula.place()] {
            Gate::False => return nodes.push(Node::Const(negated)),
            Gate::Variable(_) => return nodes.extend(self.as_literal(formula).map(Node::Literal)),
            Gate::Xor(operands) => (if negated { Op::Iff } else { Op::Xor }, operands.to_vec()),
            Gate::And(_) => {
                let is_open = |place| !shared.contains_key(&place);
                let operands = self.operands(formula.negated_if(negated), is_open).into_iter();
                let op = if negated { Op::Or } else { Op::And };
                (op, operands.map(|operand| operand.negated_if(negated)).collect())
            }
        };
        descend(|| operands.into_iter().for_each(|operand| self.write(operand, shared, nodes)));
        nodes.push(Node::gate_over(op, nodes, start));
    }

    /// Takes conjunctions apart, as far as they are open.
    fn operands(&self, formula: Formula, is_open: impl Fn(usize) -> bool) -> Vec<Formula> {
        let mut seen = IndexSet::<Formula, FxBuildHasher>::default();
        let (mut pending, mut operands) = (vec![formula], Vec::new());
        while let Some(formula) = pending.pop() {
            match self.gates[formula.place()] {
                _ if !seen.insert(formula) => {}
                Gate::And(inputs) if !formula.is_negated() && is_open(formula.place()) => {
                    pending.extend(inputs)
                }
                _ => operands.push(formula),
            }
        }
        operands.sort_unstable();
        operands
    }

    /// The places of a formula's gates, operands first, each with the number of its uses.
    fn cone(&self, formula: Formula) -> Vec<(usize, usize)> {
        let (mut uses, mut pending) = (FxHashMap::default(), vec![formula]);
        while let Some(place) = pending.pop().map(Formula::place) {
            if *uses.entry(place).and_modify(|uses| *uses += 1).or_insert(1) == 1 {
                pending.extend(self.inputs(place));
            }
        }
        let mut cone = Vec::from_iter(uses);
        cone.sort_unstable();
        cone
    }

    fn inputs(&self, place: usize) -> &[Formula] {
        match &self.gates[place] {
            Gate::And(inputs) | Gate::Xor(inputs) => inputs,
            _ => &[],
        }
    }

    fn gate(&mut self, gate: Gate) -> Formula {
        Formula::at(self.gates.insert_full(gate).0)
    }
}
