//! Propositional formulas, stored flat in postfix order.

use crate::input::descend;
use crate::state::State;
use sepgrk_oracle::Player;

/// A variable, now or in the next step, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// Its place among its side's variables.
    pub index: u32,
    pub player: Player,
    pub next: bool,
    pub positive: bool,
}

impl Literal {
    /// The value of its variable in a step from `last` to `next`. With no `last`, it reads `next`.
    #[inline]
    pub fn read(self, last: Option<[&State; 2]>, next: [&State; 2]) -> bool {
        last.filter(|_| !self.next).unwrap_or(next)[self.player as usize].get(self.index as usize)
    }
}

/// `And`, `Or` and `Xor` take any number of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    /// Its last operand, in which the earlier ones are [`Node::Shared`]. None holds another `Let`.
    Let,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Const(bool),
    Literal(Literal),
    /// An earlier operand of the `Let` around it, by its place.
    Shared(u32),
    /// Its operands are the `span` nodes before it.
    Gate {
        op: Op,
        span: u32,
    },
}

impl Node {
    /// The gate over everything from `start` to the end of `nodes`.
    pub fn gate_over(op: Op, nodes: &[Node], start: usize) -> Node {
        Node::Gate { op, span: (nodes.len() - start) as u32 }
    }
}

/// A whole formula or a part of one. Its last node is its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term<'a>(pub &'a [Node]);

impl<'a> Term<'a> {
    #[inline]
    pub fn root(self) -> Node {
        self.0[self.0.len() - 1]
    }

    /// The root's operands, last first.
    #[inline]
    pub fn operands_backwards(self) -> impl Iterator<Item = Term<'a>> + Clone {
        let mut rest = &self.0[..self.0.len() - 1];
        std::iter::from_fn(move || {
            let length = match *rest.last()? {
                Node::Gate { span, .. } => span as usize + 1,
                _ => 1,
            };
            let operand;
            (rest, operand) = rest.split_at(rest.len() - length);
            Some(Term(operand))
        })
    }

    pub fn operands(self) -> Vec<Term<'a>> {
        let mut operands: Vec<_> = self.operands_backwards().collect();
        operands.reverse();
        operands
    }

    /// The operands if the root is `And`, else the term itself.
    pub fn conjuncts(self) -> Vec<Term<'a>> {
        match self.root() {
            Node::Gate { op: Op::And, .. } => self.operands(),
            _ => vec![self],
        }
    }

    pub fn literals(self) -> impl Iterator<Item = Literal> + Clone + 'a {
        self.0.iter().filter_map(|node| match *node {
            Node::Literal(literal) => Some(literal),
            _ => None,
        })
    }

    pub fn mentions_next(self) -> bool {
        self.literals().any(|literal| literal.next)
    }

    /// The formula's value, given that of each literal's variable.
    pub fn holds(self, variable: &impl Fn(Literal) -> bool) -> bool {
        self.evaluate(&|literal| if variable(literal) { usize::MAX } else { 0 }) != 0
    }

    /// Evaluates the formula under many assignments at once, one in each bit of a word.
    #[inline]
    pub fn evaluate(self, variable: &impl Fn(Literal) -> usize) -> usize {
        self.evaluate_with(variable, &[])
    }

    #[inline(always)]
    fn evaluate_with(self, variable: &impl Fn(Literal) -> usize, shared: &[usize]) -> usize {
        let flip = |negated: bool| if negated { usize::MAX } else { 0 };
        match self.root() {
            Node::Const(value) => flip(value),
            Node::Literal(literal) => variable(literal) ^ flip(!literal.positive),
            Node::Shared(place) => shared[place as usize],
            Node::Gate { op, .. } => descend(|| self.evaluate_gate(op, variable, shared)),
        }
    }

    fn evaluate_gate(
        self,
        op: Op,
        variable: &impl Fn(Literal) -> usize,
        shared: &[usize],
    ) -> usize {
        let mut values =
            self.operands_backwards().map(|operand| operand.evaluate_with(variable, shared));
        let unless_zero = |value: usize| Some(value).filter(|&value| value != 0);
        match op {
            Op::And => values.try_fold(!0, |all, value| unless_zero(all & value)).unwrap_or(0),
            Op::Or => !values.try_fold(!0, |none, value| unless_zero(none & !value)).unwrap_or(0),
            Op::Xor => values.fold(0, |odd, value| odd ^ value),
            Op::Not | Op::Iff => values.fold(!0, |even, value| even ^ value),
            Op::Implies => values.reduce(|then, premise| then | !premise).unwrap_or(!0),
            Op::Let => self.fold_shared(|operand, shared| operand.evaluate_with(variable, shared)),
        }
    }

    /// The value of a `Let`, given how to find that of an operand from those of the earlier ones.
    pub fn fold_shared<T>(self, mut value: impl FnMut(Term<'a>, &[T]) -> T) -> T {
        let mut values = Vec::new();
        for operand in self.operands() {
            values.push(value(operand, &values));
        }
        values.pop().expect("a gate has operands")
    }

    /// The number of nodes if all that is shared were written out.
    pub fn unshared_size(self) -> usize {
        fn size(term: Term, shared: &[usize]) -> usize {
            let size = |node: &Node| match *node {
                Node::Shared(place) => shared[place as usize],
                _ => 1,
            };
            term.0.iter().map(size).fold(0, usize::saturating_add)
        }
        match self.root() {
            Node::Gate { op: Op::Let, .. } => self.fold_shared(size),
            _ => self.0.len(),
        }
    }

    /// The opposite formula.
    pub fn negation(self) -> Vec<Node> {
        let (root, mut nodes) = (self.root(), self.0[..self.0.len() - 1].to_vec());
        match root {
            Node::Const(value) => nodes.push(Node::Const(!value)),
            Node::Literal(l) => nodes.push(Node::Literal(Literal { positive: !l.positive, ..l })),
            Node::Gate { op: Op::Not, .. } => {}
            _ => nodes.extend([root, Node::gate_over(Op::Not, self.0, 0)]),
        }
        nodes
    }
}
