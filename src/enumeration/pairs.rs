//! Lists the reachable pairs of a general game, as a graph on which the players take turns.

use crate::error::{Error, Result};
use crate::game::{Game, Node, PLAYERS, Rule, oracle_condition};
use crate::job::Job;
use crate::options::Engine;
use crate::sat::{Cases, Search, Visitor, conjunction, residual};
use crate::state::State;
use bitvec::vec::BitVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::{Graph, Player, general};
use std::ops::ControlFlow::{self, Break, Continue};

/// What the player to move knows.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Vertex {
    /// The last input and output, unless the game begins. Where the system is to move, the variables
    /// that its rules do not read are false, so that many pairs share the vertex.
    last: Option<[State; 2]>,
    /// The new input, if the system is to move.
    input: Option<State>,
}

impl Vertex {
    fn owner(&self) -> Player {
        if self.input.is_some() { Player::System } else { Player::Environment }
    }

    /// The values of all known variables, in one row.
    fn known(&self) -> State {
        self.last.iter().flatten().chain(&self.input).flat_map(State::iter).collect()
    }

    /// `read` marks the variables of the last pair that the system's rules read.
    fn after(&self, choice: &State, read: &[State; 2]) -> Vertex {
        match &self.input {
            Some(input) => Vertex { last: Some([input.clone(), choice.clone()]), input: None },
            None => {
                let masked = |last: &[State; 2]| [0, 1].map(|side| last[side].masked(&read[side]));
                Vertex { last: self.last.as_ref().map(masked), input: Some(choice.clone()) }
            }
        }
    }
}

/// A game's reachable pairs, dead ends included. The environment moves at each pair and at the
/// start; between them lie the vertices of the system. Only pairs meet goals.
pub(crate) struct Pairs {
    spec: Game,
    vertices: IndexSet<Vertex, FxBuildHasher>,
    read: [State; 2],
    pub game: general::Game,
}

impl Pairs {
    /// The vertex at which the game begins.
    pub const START: usize = 0;

    pub fn list(spec: &Game, job: &Job) -> Result<Pairs> {
        job.enter("listing");
        let mut read = PLAYERS.map(|player| State::zeros(spec.width(player)));
        let literals = spec.side(Player::System).safety.iter().flat_map(|r| r.term().literals());
        for literal in literals.filter(|literal| !literal.next) {
            read[literal.player as usize].set(literal.index as usize, true);
        }
        let from = Vertex { last: None, input: None };
        let vertices = IndexSet::from_iter([from.clone()]);
        let mut rows = Rows { job, read, vertices, from, targets: Vec::new(), work: 0 };
        let graph = rows.explore(spec)?;
        let condition = &spec.condition;
        let goals = condition.atoms.iter().map(|atom| rows.meeting(atom)).collect::<Result<_>>()?;
        let owners = rows.vertices.iter().map(Vertex::owner).collect();
        let game = general::Game::new(graph, owners, goals, oracle_condition(condition));
        Ok(Pairs { spec: spec.clone(), vertices: rows.vertices, read: rows.read, game })
    }

    /// The input and output of a vertex that is a pair.
    pub fn pair(&self, vertex: usize) -> Option<[&State; 2]> {
        let Vertex { last, input } = &self.vertices[vertex];
        last.as_ref().filter(|_| input.is_none()).map(<[State; 2]>::each_ref)
    }

    /// Each pair with its vertex, in the order of a breadth-first search.
    pub fn iter(&self) -> impl Iterator<Item = (usize, [&State; 2])> + Clone {
        (0..self.vertices.len()).filter_map(|vertex| Some((vertex, self.pair(vertex)?)))
    }

    /// The vertex of a pair, or the start.
    pub fn vertex(&self, pair: Option<[&State; 2]>) -> Option<usize> {
        let last = pair.map(|pair| pair.map(State::clone));
        self.vertices.get_index_of(&Vertex { last, input: None })
    }

    /// Where the owner of a vertex gets by choosing a state, if that is a legal move.
    pub fn after(&self, vertex: usize, choice: &State) -> Option<usize> {
        let to = self.vertices.get_index_of(&self.vertices[vertex].after(choice, &self.read));
        to.filter(|&to| self.game.graph.has_edge(vertex, to))
    }

    /// The state that was chosen in each move to this vertex, which is not the start.
    pub fn choice(&self, vertex: usize) -> &State {
        let Vertex { last, input } = &self.vertices[vertex];
        input
            .as_ref()
            .or(last.as_ref().map(|[_, output]| output))
            .expect("no move leads to the start")
    }

    /// The least legal move after any pair, reachable or not. The system's follows an `input`.
    pub fn least_move(&self, last: Option<[&State; 2]>, input: Option<&State>) -> Option<State> {
        let vertex =
            Vertex { last: last.map(|pair| pair.map(State::clone)), input: input.cloned() };
        let (owner, mut rest) = (vertex.owner(), Vec::new());
        put_in(&rules(&self.spec, owner, last.is_some()), &vertex.known(), &mut rest);
        Search::new(self.spec.width(owner)).least(&rest).flatten()
    }
}

/// The rules for one move. What the player chooses is under `X`, and each other variable has its
/// place in [`Vertex::known`].
fn rules(spec: &Game, player: Player, is_safety: bool) -> Vec<Node> {
    let side = spec.side(player);
    let mut nodes = conjunction(if is_safety { &side.safety } else { &side.initial });
    let [inputs, outputs] = PLAYERS.map(|player| spec.width(player) as u32);
    for node in &mut nodes {
        let Node::Literal(literal) = node else { continue };
        let is_chosen = literal.player == player && (literal.next || !is_safety);
        literal.index += match (literal.next, literal.player) {
            _ if is_chosen => 0,
            (false, Player::Environment) => 0,
            (false, Player::System) => inputs,
            (true, _) => inputs + outputs,
        };
        literal.next = is_chosen;
    }
    nodes
}

fn put_in(rules: &[Node], known: &State, rest: &mut Vec<Node>) {
    residual(rules, |l| (!l.next).then(|| known.get(l.index as usize)), rest);
}

struct Rows<'a> {
    job: &'a Job,
    read: [State; 2],
    vertices: IndexSet<Vertex, FxBuildHasher>,
    /// The vertex whose moves are being listed.
    from: Vertex,
    targets: Vec<u32>,
    work: usize,
}

impl Rows<'_> {
    fn explore(&mut self, spec: &Game) -> Result<Graph> {
        let mut cases = PLAYERS.map(|player| {
            [false, true].map(|is_safety| Cases::new(rules(spec, player, is_safety), self.job))
        });
        let mut searches = PLAYERS.map(|player| Search::new(spec.width(player)));
        let (mut ends, mut rest) = (vec![0], Vec::new());
        while let Some(from) = self.vertices.get_index(ends.len() - 1).cloned() {
            let (owner, known) = (from.owner() as usize, from.known());
            let rules = cases[owner][usize::from(from.last.is_some())].for_state(&known);
            self.spend(rules.len())?;
            put_in(rules, &known, &mut rest);
            self.from = from;
            searches[owner].run(&rest, self).break_value().map_or(Ok(()), Err)?;
            ends.push(self.targets.len());
            self.job.advance(1);
        }
        let targets = std::mem::take(&mut self.targets);
        let row = |ends: &[usize]| targets[ends[0]..ends[1]].iter().map(|&to| to as usize);
        Ok(Graph::from_successors(ends.windows(2).map(row)))
    }

    fn meeting(&mut self, atom: &Rule) -> Result<BitVec> {
        self.spend(atom.nodes.len().saturating_mul(self.vertices.len()))?;
        let meets = |vertex: &Vertex| {
            let pair = vertex.last.as_ref().filter(|_| vertex.input.is_none());
            pair.is_some_and(|pair| atom.term().holds(&|l| l.read(None, pair.each_ref())))
        };
        Ok(self.vertices.iter().map(meets).collect())
    }

    fn spend(&mut self, nodes: usize) -> Result<()> {
        self.work = self.work.saturating_add(nodes);
        let limits = &self.job.tuning.enumeration;
        let reason = if self.vertices.len() > limits.max_positions {
            format!("it has more than {} positions", limits.max_positions)
        } else if self.targets.len() > limits.max_moves {
            format!("it has more than {} moves", limits.max_moves)
        } else if self.work > limits.max_pair_work {
            "listing it takes too long".to_owned()
        } else {
            return self.job.check();
        };
        Err(Engine::Product.too_large(reason))
    }
}

impl Visitor for Rows<'_> {
    type Stop = Error;

    fn solution(&mut self, choice: &State) -> ControlFlow<Error> {
        let (to, _) = self.vertices.insert_full(self.from.after(choice, &self.read));
        self.targets.push(to as u32);
        self.work(1)
    }

    fn work(&mut self, nodes: usize) -> ControlFlow<Error> {
        self.spend(nodes).err().map_or(Continue(()), Break)
    }
}
