//! The game between a Target and an Adaptee.
//!
//! A side's vertex is a transition, since an output alone need not identify the state. Transitions
//! with the same output and the same target are one vertex.

use super::boards::{Board, Boards};
use crate::error::{Error, Result};
use crate::game::PLAYERS;
use crate::job::Job;
use crate::spec::encode::{Encoding, game_text, rules_text};
use bitvec::vec::BitVec;
use itertools::Itertools;
use sepgrk_oracle::{Game, Graph, Implication, Side};

/// An implication, as the sets of vertices that its goals hold in.
#[derive(Clone)]
pub(super) struct Demand {
    pub goals: [Vec<Vec<usize>>; 2],
    /// The output that the Adaptee must keep giving, or the implication's text.
    pub text: String,
}

/// Each output that the Target gives infinitely often, the Adaptee matches infinitely often.
pub(super) fn same_recurring_outputs(boards: &Boards) -> Vec<Demand> {
    let [wanting, giving] = PLAYERS.map(|player| {
        let board = boards.of(player);
        let mut vertices = vec![Vec::new(); board.tables.outputs.len()];
        board.vertices.iter().zip(0..).for_each(|(vertex, n)| vertices[vertex.output].push(n));
        vertices
    });
    let demand = |(output, wanting): (usize, Vec<usize>)| {
        let answers = boards.matching.answers(output).iter().flat_map(|&given| &giving[given]);
        let goals = [vec![wanting], vec![answers.copied().collect()]];
        Demand { goals, text: boards.target.tables.outputs[output].clone() }
    };
    wanting.into_iter().enumerate().map(demand).collect()
}

pub(super) fn game<'a>(
    boards: &Boards,
    demands: impl Iterator<Item = &'a Demand> + Clone,
    job: &Job,
) -> Result<Game> {
    let [input, output] = PLAYERS.map(|player| {
        let goals = demands.clone().flat_map(|demand| &demand.goals[player as usize]);
        side(boards.of(player), goals.collect(), job)
    });
    let mut ends = [0; 2];
    let implication = |demand: &Demand| {
        let [assumptions, guarantees] = [0, 1].map(|side| {
            ends[side] += demand.goals[side].len();
            ends[side] - demand.goals[side].len()..ends[side]
        });
        Implication::new(assumptions, guarantees)
    };
    Ok(Game::new(input?, output?, demands.map(implication).collect()))
}

fn side(board: &Board, goals: Vec<&Vec<usize>>, job: &Job) -> Result<Side> {
    let row = |state| {
        let vertices = board.row(state).iter().map(|edge| board.vertex(edge));
        vertices.sorted_unstable().dedup().collect_vec()
    };
    let rows = (0..board.state_count()).map(row).collect_vec();
    let edges: usize = board.vertices.iter().map(|vertex| rows[vertex.state].len()).sum();
    let goal_words = board.vertices.len().saturating_mul(goals.len()) / 64;
    if edges.max(goal_words) > job.tuning.adapter.max_game_edges {
        return Err(Error::Limit(format!(
            "{} has too many transitions and outputs to list its game",
            board.tables.file
        )));
    }
    let set = |members: &Vec<usize>| {
        let mut set = BitVec::repeat(false, board.vertices.len());
        members.iter().for_each(|&vertex| set.set(vertex, true));
        set
    };
    let graph = Graph::from_successors(
        board.vertices.iter().map(|vertex| rows[vertex.state].iter().copied()),
    );
    Ok(Side::new(graph, rows[0].clone(), goals.into_iter().map(set).collect()))
}

/// The game as a spec, after a legend of its states. An exact game has no demands and is not
/// separated, so it is written as a weak Büchi game.
pub(super) fn text(boards: &Boards, demands: Option<&[Demand]>, job: &Job) -> Result<String> {
    let encodings =
        PLAYERS.map(|player| Encoding::binary(player, boards.of(player).vertices.len()));
    let mut legend = String::new();
    for (player, encoding, role) in itertools::izip!(PLAYERS, &encodings, ["Target", "Adaptee"]) {
        let board = boards.of(player);
        let bits = encoding.variables.join(" ");
        legend += &format!("# The {role}'s last transition, by the bits {bits}:\n");
        for (vertex, code) in board.vertices.iter().zip(&encoding.codes) {
            let output = &board.tables.outputs[vertex.output];
            let state = board.tables.state_name(vertex.state);
            legend += &format!("#   {code}: gives {output:?} and enters {state:?}\n");
        }
    }
    let game = game(boards, demands.unwrap_or_default().iter(), job)?;
    if demands.is_some() {
        return Ok(legend + &game_text(&game));
    }
    let mut sides = PLAYERS.map(|player| encodings[player as usize].side(game.side(player)));
    for demand in same_recurring_outputs(boards) {
        let equal = |next| {
            let [wanted, given] =
                [0, 1].map(|side| encodings[side].set(demand.goals[side][0].iter().copied(), next));
            format!("({wanted} -> {given})")
        };
        sides[1].initial.push(equal(false));
        sides[1].safety.push(equal(true));
    }
    Ok(format!(
        "# Equal outputs tie the sides together: solve this with `sepgrk weak-buchi`.\n{legend}{}GF 1\n",
        rules_text(&sides)
    ))
}
