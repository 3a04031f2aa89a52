//! Turns an automaton for a Moore spec into one for its game, whose steps hold each input a step
//! late. A state of the new one also holds a move of the player: the output that the system has
//! shown, or the input that the environment has yet to make.

use crate::budget::{Budget, Finished};
use crate::game::{Game, Literal, Node, Op};
use crate::hoa::{Automaton, HoaEdge, HoaState};
use crate::job::Job;
use crate::labels::{Labels, move_of};
use crate::sat::residual;
use crate::state::State;
use indexmap::IndexSet;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// What a node of a label costs, in steps of the budget. It keeps them within memory.
const NODE_STEPS: usize = 10;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    /// The system has not shown its first output.
    Start,
    At(usize, State),
    /// It has no edges.
    Stuck,
}

/// An edge, for one of the player's moves that it allows.
struct Branch {
    own: State,
    /// The condition on the opponent's move.
    seen: Vec<Node>,
    target: usize,
}

pub(super) fn in_game_timing(
    automaton: &Automaton,
    game: &Game,
    (player, driven): (Player, &[usize]),
    job: &Job,
) -> Finished<Automaton> {
    let budget = &mut Budget { steps: job.tuning.verify.listing_steps[0], job };
    let mut labels = Labels::new(game, player, driven);
    let rows = automaton.states.iter().map(|state| branches(state, player, &mut labels, budget));
    let rows: Vec<Vec<Branch>> = rows.collect::<Finished<_>>()?;
    // A state without edges shows any output, and goes no further.
    let showing = |state: usize| {
        let moves = rows[state].iter().map(|branch| &branch.own).unique();
        let moves = moves.map(move |own| (Some(own), Place::At(state, own.clone())));
        moves.chain(rows[state].is_empty().then_some((None, Place::Stuck)))
    };
    let begin = |&start: &usize| match player {
        Player::System => Place::Start,
        Player::Environment => Place::At(start, State::zeros(game.width(player))),
    };
    let mut places: IndexSet<Place> = automaton.starts.iter().map(begin).collect();
    let (starts, mut states) = ((0..places.len()).collect(), Vec::new());
    while let Some(place) = places.get_index(states.len()).cloned() {
        let mut edges = Vec::new();
        let mut add = |seen: &[Node], own: Option<&State>, target: Place| {
            let label = with_move(seen, player, own, driven);
            budget.spend(NODE_STEPS * label.len())?;
            edges.push(HoaEdge { label, target: places.insert_full(target).0, offset: 0 });
            Ok(())
        };
        match (&place, player) {
            (Place::Stuck, _) => {}
            (Place::Start, _) => {
                for (own, target) in automaton.starts.iter().copied().flat_map(showing) {
                    add(&[], own, target)?;
                }
            }
            (Place::At(state, shown), Player::System) => {
                for branch in rows[*state].iter().filter(|branch| branch.own == *shown) {
                    for (own, target) in showing(branch.target) {
                        add(&branch.seen, own, target)?;
                    }
                }
            }
            (Place::At(state, owed), Player::Environment) => {
                for Branch { own, seen, target } in &rows[*state] {
                    add(seen, Some(owed), Place::At(*target, own.clone()))?;
                }
                if rows[*state].is_empty() {
                    add(&[], Some(owed), Place::Stuck)?;
                }
            }
        }
        states.push(HoaState::with_edges(edges));
    }
    Ok(Automaton { starts, states, ..Automaton::default() })
}

fn branches(
    state: &HoaState,
    player: Player,
    labels: &mut Labels,
    budget: &mut Budget,
) -> Finished<Vec<Branch>> {
    let mut branches = Vec::new();
    for HoaEdge { label, target, .. } in &state.edges {
        for own in labels.openings(label, budget)? {
            let mut seen = Vec::new();
            residual(label, move_of(player, &own), &mut seen);
            budget.spend(NODE_STEPS * (seen.len() + own.len()))?;
            branches.push(Branch { own, seen, target: *target });
        }
    }
    Ok(branches)
}

/// The conjunction of a condition, which may be empty, with a move.
fn with_move(seen: &[Node], player: Player, own: Option<&State>, driven: &[usize]) -> Vec<Node> {
    let mut label = [&[Node::Const(true)], seen].concat();
    label.extend(own.into_iter().cartesian_product(driven).map(|(own, &index)| {
        Node::Literal(Literal { index: index as u32, player, next: true, positive: own.get(index) })
    }));
    if label.len() > 1 {
        label.push(Node::gate_over(Op::And, &label, 0));
    }
    label
}
