//! Lists the opponent's legal moves.

use crate::budget::{Budget, Finished};
use crate::completion::Completion;
use crate::game::{Literal, Node, Op};
use crate::sat::{Cases, conjunction};
use crate::state::State;
use crate::task::Task;
use indexmap::IndexSet;

/// Which of the opponent's moves are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coverage {
    All,
    /// Not those that break one of its invariants. A state can have exponentially many.
    Live,
    /// A few, drawn at random.
    Sample,
}

/// The opponent's moves in the first step, or in any later one.
pub(super) struct Moves {
    /// What the rules read besides the move.
    context: Vec<Literal>,
    /// The rules, with the move under `X` and with the context as the current state.
    rules: Cases,
    /// The same, without the moves into dead ends.
    live_rules: Cases,
    width: usize,
    completion: Completion,
    random: fastrand::Rng,
}

impl Moves {
    pub fn new(task: &Task, is_first: bool) -> Self {
        let opponent = task.player.opponent();
        let mut context = IndexSet::new();
        let mut rules = conjunction(task.rules(opponent, is_first));
        for literal in literals(&mut rules) {
            let is_move = literal.player == opponent && (literal.next || is_first);
            if !is_move {
                let variable = Literal { positive: true, ..*literal };
                literal.index = context.insert_full(variable).0 as u32;
            }
            literal.next = is_move;
        }
        let mut live_rules = conjunction(task.invariants());
        literals(&mut live_rules).for_each(|literal| literal.next = true);
        live_rules.extend(&rules);
        live_rules.push(Node::gate_over(Op::And, &live_rules, 0));
        let width = task.game.width(opponent);
        Moves {
            context: context.into_iter().collect(),
            rules: Cases::new(rules, task.job),
            live_rules: Cases::new(live_rules, task.job),
            width,
            completion: Completion::new(width, (0..width).collect()),
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// All that the moves depend on.
    pub fn context(&self, value: impl Fn(Literal) -> bool) -> State {
        self.context.iter().map(|&variable| value(variable)).collect()
    }

    pub fn all(
        &mut self,
        context: &State,
        is_live: bool,
        budget: &mut Budget,
    ) -> Finished<Vec<State>> {
        let rules = if is_live { &mut self.live_rules } else { &mut self.rules }.for_state(context);
        self.completion.all(rules, known(context), &State::zeros(self.width), budget)
    }

    /// A random move, if there is any. Most avoid the dead ends, so that plays get long.
    pub fn draw(&mut self, context: &State, budget: &mut Budget) -> Finished<Vec<State>> {
        let base = (0..self.width).map(|_| self.random.bool()).collect();
        let rules = if self.random.u8(..16) > 0 { &mut self.live_rules } else { &mut self.rules };
        self.completion.some(rules.for_state(context), known(context), &base, 1, budget)
    }
}

fn known(context: &State) -> impl Fn(Literal) -> Option<bool> {
    |literal| (!literal.next).then(|| context.get(literal.index as usize))
}

fn literals(nodes: &mut [Node]) -> impl Iterator<Item = &mut Literal> {
    nodes.iter_mut().filter_map(|node| if let Node::Literal(l) = node { Some(l) } else { None })
}
