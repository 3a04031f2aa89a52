//! What the picture of a general game shows: its reachable pairs, and who wins from each.

use super::picture::{Cell, Component, Node, SidePicture, goal_list, goal_texts, label, word};
use crate::engine::Solved;
use crate::engine::zielonka::SolvedPairs;
use crate::enumeration::Pairs;
use crate::game::{Game, PLAYERS};
use crate::state::State;
use crate::tuning::DiagnosisTuning;
use indexmap::IndexMap;
use itertools::Itertools;
use petgraph::graph::DiGraph;
use sepgrk_oracle::Player::{self, Environment, System};
use std::collections::BTreeMap;

pub(super) struct PairsPicture<'a> {
    pub title: &'a str,
    /// A word, and a sentence.
    pub verdict: (&'static str, String),
    /// The conjuncts of the winning condition.
    pub condition: Vec<String>,
    /// The labels of the inputs and of the outputs that occur.
    pub headers: [Vec<String>; 2],
    /// A row for each input. A reachable pair has a cell, and says whether it is initial.
    pub grid: Vec<Vec<Option<(Cell, bool)>>>,
    /// It has no nodes if there are too many pairs or moves to follow.
    pub graph: SidePicture,
}

struct Drawer<'a> {
    spec: &'a Game,
    solved: &'a SolvedPairs,
    /// For each player, the label of each state.
    labels: [BTreeMap<&'a State, String>; 2],
    initial: Vec<usize>,
}

impl<'a> PairsPicture<'a> {
    pub fn of(spec: &Game, solved: &SolvedPairs, title: &'a str, tuning: &DiagnosisTuning) -> Self {
        let labels = PLAYERS.map(|player| labels(spec, &solved.pairs, player));
        let initial = successors(&solved.pairs, Pairs::START);
        let drawer = Drawer { spec, solved, labels, initial };
        let row = |&input| {
            let vertices = drawer.labels[1].keys().map(|&o| solved.pairs.vertex(Some([input, o])));
            let cell = |vertex| (drawer.cell(vertex), drawer.initial.contains(&vertex));
            vertices.map(|vertex| vertex.map(cell)).collect()
        };
        let quotes = spec.condition.conjuncts.iter().map(|c| spec.quote_conjunct(c)).collect_vec();
        PairsPicture {
            title,
            verdict: (word(solved.is_realizable()), drawer.reason()),
            condition: quotes.iter().map(|q| format!("{} (line {})", q.text, q.line)).collect(),
            headers: drawer.labels.each_ref().map(|labels| labels.values().cloned().collect()),
            grid: drawer.labels[0].keys().map(row).collect(),
            graph: drawer.graph(tuning),
        }
    }
}

pub(super) fn pair_legend() -> [Cell; 2] {
    [(true, "the system wins"), (false, "the environment wins")].map(|(wins, why)| Cell {
        wins,
        accepts: false,
        why: why.to_owned(),
    })
}

/// The pairs that can follow a pair, or the start.
fn successors(pairs: &Pairs, vertex: usize) -> Vec<usize> {
    let graph = &pairs.game.graph;
    graph.successors(vertex).flat_map(|between| graph.successors(between)).collect()
}

/// States that differ only in monitors are told apart by a number.
fn labels<'a>(spec: &Game, pairs: &'a Pairs, player: Player) -> BTreeMap<&'a State, String> {
    let states = pairs.iter().map(|(_, pair)| pair[player as usize]).sorted().dedup();
    let alike = states.into_group_map_by(|state| label(spec, player, state));
    let numbered = alike.into_iter().flat_map(|(label, states)| {
        let is_alone = states.len() == 1;
        let name = move |n| if is_alone { label.clone() } else { format!("{label} #{n}") };
        states.into_iter().zip((1..).map(name))
    });
    numbered.collect()
}

impl Drawer<'_> {
    fn states(&self, vertex: usize) -> [&State; 2] {
        self.solved.pairs.pair(vertex).expect("the vertex is a pair")
    }

    fn cell(&self, vertex: usize) -> Cell {
        let (graph, wins) = (&self.solved.pairs.game.graph, self.solved.winner(vertex) == System);
        let mut inputs = graph.successors(vertex);
        let outlook = match () {
            () if inputs.len() == 0 => "the environment has no move",
            () if inputs.any(|between| graph.successors(between).len() == 0) => {
                "the system has no answer to some input"
            }
            () if wins => "the system wins",
            () => "the environment wins",
        };
        let [input, output] = PLAYERS.map(|p| self.spec.show(p, self.states(vertex)[p as usize]));
        Cell { wins, accepts: false, why: format!("After {input} / {output}, {outlook}.") }
    }

    fn reason(&self) -> String {
        let pairs = &self.solved.pairs;
        let mut firsts = pairs.game.graph.successors(Pairs::START);
        if firsts.len() == 0 {
            return "The environment has no first move.".to_owned();
        }
        match firsts.find(|&first| self.solved.winner(first) == Environment) {
            Some(first) => format!(
                "The environment can start with {}, to which the system has no winning answer.",
                self.spec.show(Environment, pairs.choice(first))
            ),
            None => "Each first input has an answer from which the system wins.".to_owned(),
        }
    }

    fn graph(&self, tuning: &DiagnosisTuning) -> SidePicture {
        let (spec, pairs) = (self.spec, &self.solved.pairs);
        let mut picture = SidePicture {
            heading: "Pairs",
            variables: PLAYERS.iter().flat_map(|&p| super::picture::variables(spec, p)).collect(),
            goals: goal_texts(spec, System),
            shows_states: true,
            ..SidePicture::default()
        };
        let vertices = pairs.iter().map(|(vertex, _)| vertex).collect_vec();
        if vertices.len() > tuning.shown_states {
            return picture;
        }
        let mut graph = DiGraph::<usize, ()>::new();
        let places: IndexMap<_, _> = vertices.iter().map(|&v| (v, graph.add_node(v))).collect();
        let moves =
            vertices.iter().flat_map(|&v| successors(pairs, v).into_iter().map(move |to| (v, to)));
        let moves = moves.collect_vec();
        graph.extend_with_edges(moves.iter().map(|(from, to)| (places[from], places[to])));
        let components = petgraph::algo::tarjan_scc(&graph);
        if moves.len() > tuning.shown_moves
            || components.iter().any(|c| c.len() > tuning.shown_members)
        {
            return picture;
        }
        let mut node_of = IndexMap::new();
        for (number, members) in components.iter().rev().enumerate() {
            let first = picture.nodes.len();
            for vertex in members.iter().map(|&member| graph[member]).sorted() {
                node_of.insert(vertex, picture.nodes.len());
                picture.nodes.push(self.node(vertex, number));
            }
            picture.components.push(Component {
                number,
                name: format!("C{number}"),
                is_cyclic: members.len() > 1 || graph.contains_edge(members[0], members[0]),
                is_initial: picture.nodes[first..].iter().any(|node| node.is_initial),
                goals: String::new(),
                nodes: first..picture.nodes.len(),
            });
        }
        picture.edges = moves.iter().map(|(from, to)| (node_of[from], node_of[to])).collect();
        picture
    }

    fn node(&self, vertex: usize, component: usize) -> Node {
        let [input, output] = [0, 1].map(|side| &self.labels[side][self.states(vertex)[side]]);
        let (cell, goals) = (self.cell(vertex), &self.solved.pairs.game.goals);
        let gap = if self.spec.is_typed() { "\n" } else { " " };
        Node {
            label: format!("{input}{gap}/ {output}"),
            goals: goal_list(System, (0..goals.len()).filter(|&goal| goals[goal][vertex])),
            colour: Some(cell.colour()),
            tooltip: cell.why,
            is_initial: self.initial.contains(&vertex),
            component,
        }
    }
}
