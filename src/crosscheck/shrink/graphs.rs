//! Smaller games by editing the two graphs, and writing them in as few variables as they need.

use crate::enumeration::{DeadEnds, Enumerator, Size};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Engine;
use crate::spec::encode::game_text;
use itertools::{Itertools, chain};
use sepgrk_oracle::{Graph, Player, Side};

/// A separated game as graphs, if they are small enough to edit.
pub(super) fn listed(spec: &Game) -> Option<sepgrk_oracle::Game> {
    let job = Job::default();
    let tuning = &job.tuning.crosscheck;
    let fits = |sizes: [Size; 2]| {
        let is_small = sizes.iter().all(|size| size.states <= tuning.max_edited_states);
        if is_small { Ok(()) } else { Err(String::new()) }
    };
    spec.is_separated().then_some(())?;
    Some(
        Enumerator::new(spec, Engine::Factored, &job)
            .fitting(fits)
            .within(tuning.work_for_editing)
            .list(DeadEnds::All)
            .ok()?
            .game,
    )
}

#[derive(Clone, Copy)]
enum Edit {
    Nothing,
    StartAt(usize),
    RemoveState(usize),
    /// Sends the edges into the first state to the second.
    Merge(usize, usize),
    RemoveEdge(usize, usize),
}

pub(super) fn variants(spec: &Game) -> impl Iterator<Item = String> + use<> {
    listed(spec).into_iter().flat_map(|game| {
        let edits = PLAYERS
            .map(|player| edits(game.side(player)).map(move |edit| (player, edit)).collect_vec());
        let [inputs, outputs] = edits;
        inputs.into_iter().interleave(outputs).map(move |(player, edit)| {
            let mut game = game.clone();
            let side = if player == Player::System { &mut game.output } else { &mut game.input };
            *side = reachable_part(&apply(side, edit));
            game_text(&game)
        })
    })
}

fn edits(side: &Side) -> impl Iterator<Item = Edit> {
    let states = 0..side.graph.vertex_count();
    let edges =
        states.clone().flat_map(|from| side.graph.successors(from).map(move |to| (from, to)));
    chain!(
        [Edit::Nothing],
        states.clone().map(Edit::StartAt),
        states.map(Edit::RemoveState),
        edges
            .clone()
            .filter(|(from, to)| from != to)
            .flat_map(|(from, to)| [Edit::Merge(from, to), Edit::Merge(to, from)]),
        edges.map(|(from, to)| Edit::RemoveEdge(from, to)),
    )
}

fn apply(side: &Side, edit: Edit) -> Side {
    let redirect = |from: Option<usize>, to: usize| match edit {
        Edit::RemoveState(state) if to == state => None,
        Edit::RemoveEdge(a, b) if (from, to) == (Some(a), b) => None,
        Edit::Merge(state, into) if to == state => Some(into),
        _ => Some(to),
    };
    let row = |from: usize| {
        let inherited = if let Edit::Merge(state, into) = edit
            && into == from
        {
            state
        } else {
            from
        };
        chain(side.graph.successors(from), side.graph.successors(inherited))
            .filter_map(move |to| redirect(Some(from), to))
    };
    let initial = match edit {
        Edit::StartAt(state) => vec![state],
        _ => side.initial.iter().filter_map(|&state| redirect(None, state)).collect(),
    };
    Side::new(
        Graph::from_successors((0..side.graph.vertex_count()).map(row)),
        initial,
        side.goals.clone(),
    )
}

/// Keeps the order of the states, on which strategies depend.
fn reachable_part(side: &Side) -> Side {
    let mut kept = indexmap::IndexSet::<usize>::from_iter(side.initial.iter().copied());
    for done in 0..side.graph.vertex_count() {
        let successors = kept.get_index(done).map(|&state| side.graph.successors(state));
        kept.extend(successors.into_iter().flatten());
    }
    kept.sort_unstable();
    let number = |state: usize| kept.get_index_of(&state);
    Side::new(
        Graph::from_successors(
            kept.iter().map(|&state| side.graph.successors(state).filter_map(number)),
        ),
        side.initial.iter().copied().filter_map(number).collect(),
        side.goals.iter().map(|goal| kept.iter().map(|&state| goal[state]).collect()).collect(),
    )
}
