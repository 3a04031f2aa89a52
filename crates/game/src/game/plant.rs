//! The assumptions, read as the model of a plant that the system should not get in the way of.
//!
//! A pair is *viable* if some endless play of legal moves from it meets each assumption again and
//! again. A controller is *cooperative* if it wins and, whenever a legal input has some viable
//! answer, the environment can still make such a play against it after the answer that it gives.

use super::{Game, Rule};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plant {
    /// The spec is a formula, or its condition is not `GF` assumptions implying `GF` guarantees.
    Absent,
    /// No assumption reads an output, so every winning controller is cooperative.
    Unaffected,
    /// The atoms of the condition.
    Driven { assumptions: Vec<usize>, guarantees: Vec<usize> },
}

impl Game {
    pub fn plant(&self) -> Plant {
        if self.is_formula {
            return Plant::Absent;
        } else if self.is_separated() {
            return Plant::Unaffected;
        }
        let Some([assumptions, guarantees]) = self.written_gr1() else { return Plant::Absent };
        match self.assumptions_read_outputs(&assumptions) {
            true => Plant::Driven { assumptions, guarantees },
            false => Plant::Unaffected,
        }
    }

    /// Whether a safety assumption does, or one of these atoms.
    pub fn assumptions_read_outputs(&self, atoms: &[usize]) -> bool {
        let goals = atoms.iter().map(|&atom| &self.condition.atoms[atom]);
        let reads_outputs =
            |rule: &Rule| rule.term().literals().any(|l| l.player == Player::System);
        self.side(Player::Environment).safety.iter().chain(goals).any(reads_outputs)
    }

    /// Several conjuncts count as one implication if they assume the same.
    fn written_gr1(&self) -> Option<[Vec<usize>; 2]> {
        let conjuncts = self.condition.conjuncts.iter().map(|conjunct| conjunct.term().as_gr1());
        let mut conjuncts: Vec<[Vec<usize>; 2]> = conjuncts.collect::<Option<_>>()?;
        conjuncts.retain(|goals| goals.iter().any(|atoms| !atoms.is_empty()));
        let formula = |&atom: &usize| &self.condition.atoms[atom].nodes;
        let assumed =
            conjuncts.iter().map(|[atoms, _]| FxHashSet::from_iter(atoms.iter().map(formula)));
        let all = |side: usize| {
            conjuncts.iter().flat_map(|it| &it[side]).copied().unique_by(formula).collect()
        };
        assumed.into_iter().all_equal().then(|| [all(0), all(1)])
    }
}
