//! An assumption of the simple kinds that a repair adds.

use super::builder::{Formula, Formulas};
use super::{Comparison, Condition, Game, Node, Op, Rule, Vocabulary};

/// When an assumption must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tense {
    /// In the first step. It reads only inputs.
    Initially,
    /// In every step. It reads only inputs.
    Always,
    /// From each step to the next, of which it reads only inputs.
    Step,
    /// Again and again.
    Recurring,
}

/// If all of the premise holds, so does all of the conclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Assumption {
    pub tense: Tense,
    pub premise: Vec<Comparison>,
    pub conclusion: Vec<Comparison>,
}

impl Assumption {
    pub fn comparisons(&self) -> impl Iterator<Item = Comparison> + Clone {
        self.premise.iter().chain(&self.conclusion).copied()
    }

    /// As [`Comparison::holds`].
    pub fn holds(&self, number: impl Fn(usize, bool) -> usize) -> bool {
        let all = |comparisons: &[Comparison]| comparisons.iter().all(|it| it.holds(&number));
        !all(&self.premise) || all(&self.conclusion)
    }

    /// The assumption on the bits of the game.
    pub fn formula(&self, vocabulary: &Vocabulary, formulas: &mut Formulas) -> Formula {
        let [premise, conclusion] = [&self.premise, &self.conclusion].map(|comparisons| {
            let each =
                Vec::from_iter(comparisons.iter().map(|&it| vocabulary.formula(it, formulas)));
            formulas.all(each)
        });
        formulas.implies(premise, conclusion)
    }
}

impl Game {
    /// The general game with more assumptions. Their rules and atoms come after its own.
    #[must_use]
    pub fn assuming(&self, vocabulary: &Vocabulary, assumptions: &[Assumption]) -> Game {
        let (mut game, formulas) = (self.as_general(), &mut Formulas::default());
        let (side, atoms) = (&mut game.sides[0], &mut game.condition.atoms);
        for assumption in assumptions {
            let now = assumption.formula(vocabulary, formulas);
            let later = if assumption.tense == Tense::Always { formulas.next(now) } else { now };
            let [now, later] = [now, later].map(|it| Rule::new(formulas.nodes(it, usize::MAX), 0));
            match assumption.tense {
                Tense::Initially => side.initial.push(now),
                Tense::Always => {
                    side.initial.push(now);
                    side.safety.push(later);
                }
                Tense::Step => side.safety.push(later),
                Tense::Recurring => atoms.push(now),
            }
        }
        for atom in self.condition.atoms.len()..atoms.len() {
            for conjunct in &mut game.condition.conjuncts {
                let mut nodes = [&[Condition::literal(atom, true)], &*conjunct.nodes].concat();
                nodes.push(Node::gate_over(Op::Implies, &nodes, 0));
                conjunct.nodes = nodes.into();
            }
        }
        game
    }
}
