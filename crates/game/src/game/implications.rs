//! Reads a conjunct of a general game's condition as an implication, as far as it is written as one.

use super::{Node, Op, Term};

/// A formula, and the value that is wanted of it.
type Wanted<'a> = (Term<'a>, bool);

impl<'a> Term<'a> {
    /// The parts that the conjunct demands, perhaps under assumptions. Giving any of them the value
    /// that is wanted weakens the conjunct, and giving it to all makes it true.
    pub fn guarantees(self) -> Vec<Wanted<'a>> {
        let (mut pending, mut found) = (vec![(self, true)], Vec::new());
        while let Some(part) = pending.pop() {
            match (operands(part, Op::And), implication(part)) {
                (Some(operands), _) => pending.extend(operands.into_iter().rev()),
                (None, Some((_, consequence))) => pending.push(consequence),
                (None, None) => found.push(part),
            }
        }
        found
    }

    /// The atoms that must all recur before the conjunct demands anything.
    pub fn assumptions(self) -> Vec<usize> {
        let (mut part, mut pending, mut atoms) = ((self, true), Vec::new(), Vec::new());
        while let Some((excuses, consequence)) = implication(part) {
            pending.extend(excuses.into_iter().map(|(excuse, wanted)| (excuse, !wanted)));
            part = consequence;
        }
        while let Some(assumed) = pending.pop() {
            pending.extend(operands(assumed, Op::And).into_iter().flatten());
            atoms.extend(recurrence(assumed));
        }
        atoms
    }

    /// The assumed and the guaranteed atoms, if the conjunct is just `GF a & … -> GF g & …`.
    pub fn as_gr1(self) -> Option<[Vec<usize>; 2]> {
        let (mut part, mut assumed) = ((self, true), Vec::new());
        loop {
            if let Some(guaranteed) = recurrences(part) {
                return Some([assumed, guaranteed]);
            }
            let (excuses, consequence) = implication(part)?;
            for (excuse, wanted) in excuses {
                assumed.extend(recurrences((excuse, !wanted))?);
            }
            part = consequence;
        }
    }
}

/// The atoms, if the part says just that they all recur.
fn recurrences(part: Wanted) -> Option<Vec<usize>> {
    let (mut pending, mut atoms) = (vec![part], Vec::new());
    while let Some(part) = pending.pop().map(plain) {
        match operands(part, Op::And) {
            Some(operands) => pending.extend(operands.into_iter().rev()),
            None if part.0.root() == Node::Const(part.1) => {}
            None => atoms.push(recurrence(part)?),
        }
    }
    Some(atoms)
}

/// The atom, if the part says that it recurs.
pub fn recurrence(part: Wanted) -> Option<usize> {
    let (term, wanted) = plain(part);
    let Node::Literal(atom) = term.root() else { return None };
    (atom.positive == wanted).then_some(atom.index as usize)
}

fn plain((mut term, mut wanted): Wanted) -> Wanted {
    while let Node::Gate { op: Op::Not, .. } = term.root() {
        (term, wanted) = (Term(&term.0[..term.0.len() - 1]), !wanted);
    }
    (term, wanted)
}

/// Those of a part that means a conjunction, or a disjunction.
fn operands(part: Wanted, meant: Op) -> Option<Vec<Wanted>> {
    let (term, wanted) = plain(part);
    let Node::Gate { op: op @ (Op::And | Op::Or | Op::Implies), .. } = term.root() else {
        return None;
    };
    let is_premise = |place| op == Op::Implies && place == 0;
    let operands = term.operands().into_iter().enumerate();
    (((op == Op::And) == wanted) == (meant == Op::And))
        .then(|| operands.map(|(place, operand)| (operand, wanted != is_premise(place))).collect())
}

/// A disjunction as the ways in which the environment can excuse the system, and what is left to the
/// system. Without an arrow, an excuse is a `GF` that fails, or anything beside the one conjunction.
fn implication(part: Wanted) -> Option<(Vec<Wanted>, Wanted)> {
    let mut excuses = operands(part, Op::Or)?;
    let only = |is_demand: &dyn Fn(Wanted) -> bool| {
        let mut places = (0..excuses.len()).filter(|&place| is_demand(excuses[place]));
        places.next().filter(|_| places.next().is_none())
    };
    let place = match plain(part).0.root() {
        Node::Gate { op: Op::Implies, .. } => 1,
        _ => only(&|(term, wanted)| recurrence((term, !wanted)).is_none())
            .or_else(|| only(&|operand| operands(operand, Op::And).is_some()))?,
    };
    let consequence = excuses.remove(place);
    Some((excuses, consequence))
}
