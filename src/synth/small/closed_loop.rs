//! Lists the plays of a small net, fast enough to try many thousands of nets.

use super::board::{Bits, Board, bits};
use crate::circuit::{Signal, variable};
use crate::controller::machine::Machine;
use crate::controller::plays::{Numbered, UNANSWERED};
use crate::logic::net::Net;
use crate::logic::patterns::{Patterns, sign};
use crate::mealy::{Edge, Mealy};
use crate::state::State;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct ClosedLoop {
    /// Each is a position and the values of the latches. The first is the start.
    pub nodes: Numbered<(u32, Bits)>,
    pub steps: Vec<Step>,
    /// The environment's latches and move where the system has no answer.
    unanswered: Vec<(Bits, Bits)>,
    values: Vec<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub from: u32,
    pub to: u32,
    pub goals: u64,
    pub letter: Bits,
    own: Bits,
}

impl ClosedLoop {
    /// Lists a net's plays anew. `None` if it breaks a rule, or has more steps than `most`.
    pub fn list(&mut self, board: &mut Board, net: &Net, most: usize) -> Option<()> {
        self.nodes.clear();
        self.steps.clear();
        self.unanswered.clear();
        (net.next.len() <= Bits::BITS as usize).then(|| self.nodes.insert((0, 0)))?;
        let mut from = 0;
        while let Some(&(position, latches)) = self.nodes.get_index(from as usize) {
            let mut announced = 0;
            if board.player == Player::Environment {
                self.simulate(net, &vec![0; net.inputs], latches);
                announced = self.read(net.outputs.iter().copied(), 0);
            }
            let menu = board.menu(position, announced)?;
            let count = board.menus[menu as usize].letters.len();
            if count == 0 && board.player == Player::Environment {
                self.unanswered.push((latches, announced));
            }
            for letter in 0..count {
                let (entry, lane) = (&board.menus[menu as usize], letter % 64);
                if lane == 0 {
                    self.simulate(net, &entry.columns[letter / 64], latches);
                    board.work += 30 + 2 * net.variable_count() as u64;
                }
                let seen = entry.letters[letter];
                let own = self.read(net.outputs.iter().copied(), lane);
                let next = self.read(net.next.iter().map(|next| next.unwrap_or(0)), lane);
                board.work += 25 + (net.outputs.len() + net.next.len()) as u64;
                let (position, goals) = board.arrival(menu, letter as u32, own)?;
                let to = self.nodes.insert_full((position, next)).0 as u32;
                self.steps.push(Step { from, to, goals, letter: seen, own });
            }
            (self.steps.len() <= most).then_some(())?;
            from += 1;
        }
        Some(())
    }

    fn simulate(&mut self, net: &Net, inputs: &[u64], latches: Bits) {
        let latches = (0..net.next.len()).map(|latch| (latches >> latch & 1).wrapping_neg());
        self.values.clear();
        self.values.extend(chain!([0], inputs.iter().copied(), latches));
        for &[a, b] in &net.gates {
            let value = (self.values[variable(a)] ^ sign(a)) & (self.values[variable(b)] ^ sign(b));
            self.values.push(value);
        }
    }

    fn read(&self, signals: impl Iterator<Item = Signal>, lane: usize) -> Bits {
        bits(signals.map(|signal| (self.values[variable(signal)] ^ sign(signal)) >> lane & 1 == 1))
    }

    fn latches(&self, node: u32) -> Bits {
        self.nodes[node as usize].1
    }

    /// How many values the latches take together.
    pub fn state_count(&self) -> usize {
        self.nodes.iter().map(|&(_, latches)| latches).sorted_unstable().dedup().count()
    }

    /// All situations that the net meets.
    pub fn patterns(&self, net: &Net) -> Patterns {
        let answered = self.steps.iter().map(|step| (self.latches(step.from), step.letter));
        let unanswered = self.unanswered.iter().map(|&(latches, _)| (latches, 0));
        let mut patterns = Patterns::new();
        for (latches, letter) in answered.chain(unanswered).unique() {
            patterns.add(chain(unpacked(letter, net.inputs), unpacked(latches, net.next.len())));
        }
        patterns
    }

    /// A state for each value of the latches, with the edges that some play takes.
    pub fn machine(&self, net: &Net, player: Player) -> Machine {
        let states: Numbered<Bits> = self.nodes.iter().map(|&(_, latches)| latches).collect();
        let state = |latches| states.get_index_of(&latches).unwrap_or(0);
        let [mut letters, mut moves] = [Numbered::default(), Numbered::default()];
        let mut rows = vec![BTreeMap::new(); states.len()];
        for step in &self.steps {
            let (input, output) =
                (letters.insert_full(step.letter).0, moves.insert_full(step.own).0);
            let edge = Edge { input, output, target: state(self.latches(step.to)) };
            rows[state(self.latches(step.from))].insert(input, edge);
        }
        for &(latches, own) in &self.unanswered {
            let edge = Edge {
                input: UNANSWERED,
                output: moves.insert_full(own).0,
                target: state(latches),
            };
            if rows[edge.target].is_empty() {
                rows[edge.target].insert(edge.input, edge);
            }
        }
        let as_states = |all: Numbered<Bits>, width| {
            all.into_iter().map(|bits| unpacked(bits, width).collect::<State>()).collect()
        };
        Machine {
            player,
            mealy: Mealy {
                rows: rows.into_iter().map(|row| row.into_values().collect()).collect(),
            },
            letters: as_states(letters, net.inputs),
            moves: as_states(moves, net.outputs.len()),
        }
    }
}

fn unpacked(bits: Bits, width: usize) -> impl Iterator<Item = bool> {
    (0..width).map(move |place| bits >> place & 1 == 1)
}
