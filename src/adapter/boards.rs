//! The two machines, and the terms on which they are compared.

use super::burst::{Bursts, Delivery};
use super::chances::Chances;
use super::cube;
use super::matching::{InputBits, Matching, start_difference};
use super::recording::Recording;
use super::transducer::{Tables, Transducer};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::input::Source;
use crate::job::Job;
use crate::mealy::Edge;
use indexmap::IndexSet;
use itertools::{Either, Itertools, chain};
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::{Graph, Player};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// The life of a state from which a run can go on for ever.
pub(super) const ENDLESS: u32 = u32::MAX;

/// What the options of `adapt` say, besides the equivalence.
#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub burst: usize,
    pub same: Option<Source>,
    pub traffic: Option<Source>,
    pub is_steady: bool,
}

impl Default for Terms {
    fn default() -> Self {
        Terms { burst: 1, same: None, traffic: None, is_steady: false }
    }
}

/// A transition without its source and its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Vertex {
    pub state: usize,
    pub output: usize,
}

impl Vertex {
    pub fn of(edge: &Edge) -> Vertex {
        Vertex { state: edge.target, output: edge.output }
    }
}

/// One machine as a side of the game.
#[derive(Debug)]
pub(super) struct Board {
    pub tables: Arc<Tables>,
    pub vertices: IndexSet<Vertex, FxBuildHasher>,
    /// The rows with their bursts, if there may be any.
    replies: Option<Vec<Vec<Edge>>>,
    lives: OnceLock<Vec<u32>>,
}

#[derive(Debug)]
pub(super) struct Boards {
    pub target: Board,
    pub adaptee: Board,
    pub terms: Terms,
    pub bursts: Bursts,
    pub matching: Matching,
    pub chances: Chances,
    pub recording: Option<Recording>,
    /// For each input of the Target, the Adaptee's input of that name.
    pub namesakes: Vec<Option<usize>>,
    input_bits: InputBits,
    /// For each state of the Adaptee and input of the Target, the first reply with each ending.
    distinct_replies: Vec<OnceLock<Vec<Edge>>>,
    pub warnings: Vec<Diagnostic>,
}

impl Board {
    fn new(machine: &Transducer, job: &Job) -> Board {
        let most = job.tuning.adapter.listed_transitions / machine.state_count();
        let tables = match machine.0.has_few_bits(most.checked_ilog2().unwrap_or(0) as usize) {
            true => Arc::new(machine.0.listed()),
            false => machine.0.clone(),
        };
        let vertices = tables.machine.edges().map(|(_, edge)| Vertex::of(&edge)).collect();
        Board { tables, vertices, replies: None, lives: OnceLock::new() }
    }

    pub fn state_count(&self) -> usize {
        self.tables.states.len()
    }

    /// The moves from a state. For the Adaptee, their inputs are replies, the shortest first.
    pub fn row(&self, state: usize) -> &[Edge] {
        &self.replies.as_ref().unwrap_or(&self.tables.machine.rows)[state]
    }

    pub fn vertex(&self, edge: &Edge) -> usize {
        self.vertices.get_index_of(&Vertex::of(edge)).expect("each transition has a vertex")
    }

    /// The state after a vertex, or the start.
    pub fn state_after(&self, vertex: Option<usize>) -> usize {
        vertex.map_or(0, |vertex| self.vertices[vertex].state)
    }

    /// The first move that leads from `last` to a vertex that follows it.
    pub fn edge_to(&self, last: Option<usize>, vertex: usize) -> Edge {
        let mut edges = self.row(self.state_after(last)).iter();
        *edges.find(|edge| self.vertex(edge) == vertex).expect("the vertex is a successor")
    }

    /// The steps of the longest run from a state.
    pub fn life(&self, state: usize) -> u32 {
        self.lives.get_or_init(|| lives(&self.tables.machine.graph()))[state]
    }
}

fn lives(graph: &Graph) -> Vec<u32> {
    let (backwards, count) = (graph.reversed(), graph.vertex_count());
    let mut open = (0..count).map(|state| graph.successors(state).len()).collect_vec();
    let mut ending = open.iter().positions(|&open| open == 0).collect_vec();
    let mut lives = vec![ENDLESS; count];
    while let Some(state) = ending.pop() {
        lives[state] = graph.successors(state).map(|next| lives[next] + 1).max().unwrap_or(0);
        for before in backwards.successors(state) {
            open[before] -= 1;
            ending.extend((open[before] == 0).then_some(before));
        }
    }
    lives
}

impl Boards {
    pub fn new(machines: [&Transducer; 2], terms: &Terms, job: &Job) -> Result<Boards> {
        if terms.burst == 0 {
            return Err(Diagnostic::new("a burst has at least one input").into());
        }
        let [target, mut adaptee] = machines.map(|machine| Board::new(machine, job));
        let (tables, mut warnings) = ([&*target.tables, &*adaptee.tables], Vec::new());
        let matching = Matching::new(tables, terms.same.as_ref(), &mut warnings, job)?;
        warnings.extend(start_difference(tables, &matching));
        let recording = terms.traffic.as_ref().map(|log| Recording::read(tables[0], log));
        let recording = recording.transpose()?;
        let chances = match &recording {
            Some(recording) => Chances::recorded(tables[0], recording),
            None => Chances::uniform(tables[0], 1.0),
        };
        let input_bits = InputBits::of(tables);
        let namesakes = input_bits.namesakes(tables);
        let mut bursts = Bursts::new(terms.burst, adaptee.tables.inputs.len());
        let mut distinct_replies = Vec::new();
        if terms.burst > 1 {
            let rows = bursts.replies(&adaptee.tables.machine, &namesakes, job)?;
            let count = rows.iter().map(|row| row.len() + 1).sum::<usize>() * namesakes.len();
            if count <= job.tuning.adapter.remembered_replies {
                distinct_replies.resize_with(rows.len() * namesakes.len(), OnceLock::new);
            }
            adaptee.replies = Some(rows);
        }
        Ok(Boards {
            target,
            adaptee,
            terms: terms.clone(),
            bursts,
            matching,
            chances,
            recording,
            namesakes,
            input_bits,
            distinct_replies,
            warnings,
        })
    }

    pub fn of(&self, player: Player) -> &Board {
        if player == Player::System { &self.adaptee } else { &self.target }
    }

    /// An input of the Target, as the wire passes it on.
    pub fn passed(&self, input: usize) -> Cow<'_, str> {
        self.input_bits.passed(&self.target.tables.inputs[input])
    }

    /// The valuations of an input of the Target that the wire turns into an input of the Adaptee.
    pub fn passed_as(&self, input: usize, adaptee_input: usize) -> Option<String> {
        let both = cube::meet(&self.passed(input), &self.adaptee.tables.inputs[adaptee_input])?;
        Some(self.input_bits.passed_back(both))
    }

    /// The Adaptee's transition when the wire passes this input on.
    pub fn namesake(&self, state: usize, input: usize) -> Option<Edge> {
        let adaptee = &self.adaptee.tables;
        match adaptee.has_cubes {
            true => adaptee.edge_on(&adaptee.machine, state, &self.passed(input)),
            false => adaptee.machine.edge(state, self.namesakes[input]?),
        }
    }

    /// At least one move of the Adaptee for each ending, in the order in which they win ties.
    pub fn replies(&self, state: usize, input: usize) -> impl Iterator<Item = Edge> + '_ {
        let all = self.delivering_first(state, input);
        match self.distinct_replies.get(state * self.namesakes.len() + input) {
            Some(known) => Either::Left(
                known.get_or_init(|| all.unique_by(Vertex::of).collect()).iter().copied(),
            ),
            None => Either::Right(all),
        }
    }

    /// Those that deliver the Target's input come first: alone, then as the end of a burst, then
    /// anywhere in one.
    fn delivering_first(&self, state: usize, input: usize) -> impl Iterator<Item = Edge> + '_ {
        let (alone, row) = (self.namesake(state, input), self.adaptee.row(state).iter().copied());
        let delivery = move |edge: &Edge| self.bursts.delivery(edge.input, self.namesakes[input]);
        let bursts = row.clone().skip(self.adaptee.tables.machine.rows[state].len());
        chain!(
            alone,
            bursts.clone().filter(move |edge| delivery(edge) == Delivery::Last),
            bursts.filter(move |edge| delivery(edge) == Delivery::Earlier),
            row.filter(move |edge| Some(*edge) != alone && delivery(edge) == Delivery::None),
        )
    }

    /// Whether a reply withholds an input of the Target, though the Adaptee knows it.
    pub fn drops(&self, input: usize, state: usize, reply: usize) -> bool {
        let adaptee = &self.adaptee.tables;
        let is_known = self.namesakes[input].is_some()
            || (adaptee.has_cubes && adaptee.has_input(&self.passed(input)));
        let mut at = state;
        let is_delivery = |&given: &Edge| {
            self.namesake(std::mem::replace(&mut at, given.target), input) == Some(given)
        };
        is_known && !self.perform(state, reply).iter().flatten().any(is_delivery)
    }

    /// The transitions that the Adaptee itself makes on a reply, if it accepts all of it.
    pub fn perform(&self, mut state: usize, reply: usize) -> Option<SmallVec<[Edge; 2]>> {
        let step = |input| {
            let edge = self.adaptee.tables.machine.edge(state, input)?;
            state = edge.target;
            Some(edge)
        };
        self.bursts.inputs(reply).into_iter().map(step).collect()
    }

    /// Whether the Adaptee can keep moving for as long as the Target can.
    pub fn can_last(&self, target: usize, adaptee: usize) -> bool {
        self.adaptee.life(adaptee) >= self.target.life(target)
    }
}
