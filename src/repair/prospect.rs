//! What the system could achieve with the environment's help.

use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::explain::{Board, demands, minimal_core, without};
use crate::game::{Condition, Game, Quote, Rule};
use itertools::Itertools;
use sepgrk_oracle::Player::Environment;

/// Which `GF` assumptions a repair must leave possible, where implications assume different things.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fairness {
    All,
    /// Those of every implication.
    Common,
}

impl Fairness {
    pub fn atoms(self, game: &Game) -> Vec<usize> {
        let conjuncts = game
            .condition
            .conjuncts
            .iter()
            .map(Rule::term)
            .filter(|it| it.literals().next().is_some());
        let each = conjuncts.map(|conjunct| conjunct.assumptions()).collect_vec();
        let formula = |atom: &usize| &game.condition.atoms[*atom].nodes;
        let is_common = |atom: &usize| {
            each.iter().all(|atoms| atoms.iter().map(formula).contains(formula(atom)))
        };
        each.iter()
            .flatten()
            .copied()
            .filter(|atom| self == Fairness::All || is_common(atom))
            .unique_by(formula)
            .collect()
    }
}

pub(super) struct Prospect {
    /// The pairs from which some play keeps all statements. An input is *fatal* if it has no answer among
    /// them, and no excuse.
    pub hopeful: Bdd,
    /// Ever smaller parts of those, from which no fatal input can be forced in 0, 1, 2, ... steps.
    pub peels: Vec<Bdd>,
    /// The hopeful pairs among which the system can stay, with some such play among them too. From these it
    /// beats an environment that tries each of its moves again and again.
    pub secure: Bdd,
    /// The inputs after a pair with which the environment gives up its assumptions, and loses by that.
    pub excused: Bdd,
    /// The same for the first input.
    excused_first: Bdd,
}

impl Prospect {
    /// There is none if no play keeps all statements.
    pub fn of(board: &Board, fairness: Fairness) -> Result<Option<Prospect>> {
        let (symbolic, job, atoms) = (&board.symbolic, &board.job, fairness.atoms(&board.game));
        let demanding = demanding(&board.game, &atoms);
        let hopeful = symbolic.cooperative_region(&demanding, &board.open, job)?;
        if !hopeful.meets(&board.first_pairs()) {
            return Ok(None);
        }
        let [viable, doomed] = symbolic.viable_and_doomed(&board.game, &atoms, &board.open, job);
        let answers = |set: &Bdd| symbolic.answers(symbolic.next(set));
        let excused =
            if doomed.is_false() { doomed.clone() } else { answers(&doomed) - answers(&viable) };
        let excused_first = symbolic.answers_first(&doomed) - symbolic.answers_first(&viable);
        let peeled = |set: &Bdd| set - symbolic.allows(!(answers(set) | &excused));
        let peels = board.iterated(hopeful.clone(), peeled).collect_vec();
        let (mut secure, mut safe) = (hopeful.clone(), peels[peels.len() - 1].clone());
        while safe != secure {
            secure = symbolic.cooperative_region(&demanding, &safe, job)?;
            safe = board.limit(secure.clone(), peeled);
        }
        Ok(Some(Prospect { hopeful, peels, secure, excused, excused_first }))
    }

    /// The first inputs that have no answer in a set, and no excuse.
    pub fn unanswered_starts(&self, board: &Board, set: &Bdd) -> Bdd {
        &board.symbolic.side(Environment).initial
            - board.symbolic.answers_first(set)
            - &self.excused_first
    }

    /// Whether no more safety assumption is needed.
    pub fn is_secure(&self, board: &Board) -> bool {
        self.secure.meets(&board.first_pairs())
            && self.unanswered_starts(board, &self.secure).is_false()
    }
}

/// The game in which these atoms must recur too.
fn demanding(game: &Game, atoms: &[usize]) -> Game {
    let mut game = game.clone();
    game.condition
        .conjuncts
        .extend(atoms.iter().map(|&atom| Rule::new([Condition::literal(atom, true)], 0)));
    game
}

/// A minimal set of guarantees that no play keeps together with the assumptions. Monitors and counters count
/// only if they contradict themselves.
pub(super) fn contradiction(board: &Board) -> Result<Vec<Quote>> {
    let (game, atoms) = (&board.game, Fairness::Common.atoms(&board.game));
    let (definitions, guarantees): (Vec<_>, Vec<_>) =
        demands(game).into_iter().partition(|it| it.defines.is_some());
    let mut dropped = Vec::new();
    for group in [guarantees, definitions] {
        let kept = minimal_core(group.len(), |kept| {
            let others = (0..group.len())
                .filter(|number| !kept.contains(number))
                .map(|number| &group[number]);
            let weaker = board.beside(&without(game, others.chain(&dropped)));
            let hopeful = weaker.symbolic.cooperative_region(
                &demanding(&weaker.game, &atoms),
                &weaker.open,
                &board.job,
            )?;
            Ok(!hopeful.meets(&weaker.first_pairs()))
        })?;
        if !kept.is_empty() {
            return Ok(kept.into_iter().map(|number| group[number].quote.clone()).collect());
        }
        dropped = group;
    }
    Ok(Vec::new())
}
