//! The winning condition of a game.

use super::{Implication, Literal, Node, Op, Rule, Term};
use sepgrk_oracle::Player;

/// A Boolean combination of `GF` formulas. `FG f` is held as `!GF !f`.
#[derive(Clone, Debug, Default)]
pub struct Condition {
    /// The `f` of each `GF f`, over the inputs and outputs of one step.
    pub atoms: Vec<Rule>,
    /// All must hold. A literal's `index` is the number of an atom, and says that it recurs.
    pub conjuncts: Vec<Rule>,
}

impl Condition {
    /// The literal that says that an atom recurs, or that it does not.
    pub fn literal(atom: usize, recurs: bool) -> Node {
        let index = atom as u32;
        Node::Literal(Literal { index, player: Player::System, next: false, positive: recurs })
    }

    /// A separated game's implications. The assumptions are the first atoms.
    pub(super) fn of_implications(implications: &[Implication], goals: [Vec<Rule>; 2]) -> Self {
        let firsts = [0, goals[0].len()];
        let conjuncts = implications.iter().map(|implication| {
            let mut nodes = Vec::new();
            for (goals, first) in implication.goals.iter().zip(firsts) {
                let start = nodes.len();
                nodes.extend(goals.clone().map(|goal| Condition::literal(first + goal, true)));
                match goals.len() {
                    0 => nodes.push(Node::Const(true)),
                    1 => {}
                    _ => nodes.push(Node::gate_over(Op::And, &nodes, start)),
                }
            }
            nodes.push(Node::gate_over(Op::Implies, &nodes, 0));
            Rule::new(nodes, implication.line)
        });
        Condition { conjuncts: conjuncts.collect(), atoms: goals.into_iter().flatten().collect() }
    }

    /// Whether a conjunct is written as an implication of a separated game.
    pub(super) fn is_separated(&self, conjunct: &Rule) -> bool {
        let are_goals_of = |player: Player, term: Term| {
            term.conjuncts().into_iter().all(|goal| match goal.root() {
                Node::Literal(Literal { index, positive: true, .. }) => {
                    self.atoms[index as usize].term().literals().all(|l| l.player == player)
                }
                other => other == Node::Const(true),
            })
        };
        match (conjunct.term().root(), &conjunct.term().operands()[..]) {
            (Node::Gate { op: Op::Implies, .. }, &[assumed, guaranteed]) => {
                are_goals_of(Player::Environment, assumed)
                    && are_goals_of(Player::System, guaranteed)
            }
            _ => are_goals_of(Player::System, conjunct.term()),
        }
    }

    /// Whether the system wins a play in which just these atoms recur.
    pub fn holds(&self, recurs: impl Fn(usize) -> bool) -> bool {
        self.broken(recurs).is_none()
    }

    /// The first conjunct that such a play breaks.
    pub fn broken(&self, recurs: impl Fn(usize) -> bool) -> Option<&Rule> {
        self.conjuncts.iter().find(|rule| !rule.term().holds(&|atom| recurs(atom.index as usize)))
    }
}
