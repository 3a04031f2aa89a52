//! A safety formula, split into cases by the current state. A formula that is a table of moves
//! would otherwise be read whole for each of its rows.

use super::residual::residual;
use crate::game::{Node, Term};
use crate::job::Job;
use crate::state::State;

pub struct Cases {
    root: Case,
    /// A formula of fewer nodes is not split.
    small: usize,
}

enum Case {
    Untried(Vec<Node>),
    Whole(Vec<Node>),
    Split { variable: usize, cases: Box<[Case; 2]> },
}

impl Cases {
    pub fn new(formula: Vec<Node>, job: &Job) -> Self {
        Cases { root: Case::Untried(formula), small: job.tuning.enumeration.small_formula }
    }

    /// A formula that agrees with the whole one in this current state.
    pub fn for_state(&mut self, state: &State) -> &[Node] {
        let mut case = &mut self.root;
        loop {
            if let Case::Untried(formula) = case {
                *case = split(std::mem::take(formula), state.len(), self.small);
            }
            match case {
                Case::Split { variable, cases } => {
                    case = &mut cases[usize::from(state.get(*variable))]
                }
                Case::Whole(formula) | Case::Untried(formula) => return formula,
            }
        }
    }
}

fn split(formula: Vec<Node>, width: usize, small: usize) -> Case {
    if formula.len() < small {
        return Case::Whole(formula);
    }
    let mut uses = vec![0usize; width];
    for literal in Term(&formula).literals().filter(|literal| !literal.next) {
        uses[literal.index as usize] += 1;
    }
    let Some(variable) = (0..width).filter(|&v| uses[v] > 0).max_by_key(|&v| uses[v]) else {
        return Case::Whole(formula);
    };
    let cases = [false, true].map(|value| {
        let mut case = Vec::with_capacity(formula.len() / 2);
        residual(
            &formula,
            |l| (!l.next && l.index as usize == variable).then_some(value),
            &mut case,
        );
        case
    });
    // Cases that share most of their rules would take exponential space.
    match 8 * (cases[0].len() + cases[1].len()) <= 9 * formula.len() {
        true => Case::Split { variable, cases: Box::new(cases.map(Case::Untried)) },
        false => Case::Whole(formula),
    }
}
