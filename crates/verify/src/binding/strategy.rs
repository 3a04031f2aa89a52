//! What a strategy in JSON needs before and after it is bound as an automaton.

use super::names::Names;
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Literal, Node};
use crate::hoa::Automaton;
use crate::sat::{conjunction, residual};
use crate::strategy::Strategy;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// A variable that the spec does not have is only the strategy's memory, so no label keeps it.
pub(super) fn automaton(
    strategy: &Strategy,
    names: &Names,
    player: Player,
) -> Result<Automaton, Diagnostic> {
    if player == Player::Environment {
        return Err(Diagnostic::new("a strategy in JSON is the system's")
            .with_help("leave out `--counter`"));
    }
    let mut automaton = strategy.automaton.clone();
    let meanings = names.resolve(automaton.propositions.iter().map(|name| (name, None)))?;
    let edges = automaton.states.iter_mut().flat_map(|state| &mut state.edges);
    for node in edges.flat_map(|edge| &mut edge.label) {
        if matches!(node, Node::Literal(literal) if meanings[literal.index as usize].is_err()) {
            *node = Node::Const(true);
        }
    }
    Ok(automaton)
}

/// Where no node is marked as initial, a play may start at each that the initial guarantees allow.
pub(super) fn with_legal_starts(mut automaton: Automaton, game: &Game) -> Automaton {
    let (rules, mut rest) = (conjunction(&game.side(Player::System).initial), Vec::new());
    automaton.states[0].edges.retain(|edge| {
        let values = FxHashMap::from_iter(edge.label.iter().filter_map(|node| match *node {
            Node::Literal(Literal { player, index, positive, .. }) => {
                Some(((player, index), positive))
            }
            _ => None,
        }));
        residual(&rules, |l| values.get(&(l.player, l.index)).copied(), &mut rest);
        rest[..] != [Node::Const(false)]
    });
    automaton
}
