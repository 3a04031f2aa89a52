//! The variables of a closed loop, and their order in the BDDs.

use crate::bdd::{Group, Variable, variable_order};
use crate::binding::{BoundCircuit, Machine};
use crate::certificate::{Certificate, memory_name};
use crate::circuit::{INVERTED, LATCH_PREFIX, Signal, is_negated, variable};
use crate::game::PLAYERS;
use crate::state::{State, bits_for};
use crate::task::Task;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// What a latch holds after a step. One that copies a signal needs no variable of its own.
#[derive(Clone, Copy)]
pub(super) enum Latch {
    Constant(bool),
    Copy {
        of: Variable,
        negated: bool,
    },
    /// A copy, if a certificate is right. The check must show that it is.
    Claimed {
        of: Variable,
        negated: bool,
    },
    Memory(usize),
}

pub(super) struct Layout {
    /// Empty for an automaton, whose memory is the number of its state.
    pub latches: Vec<Latch>,
    /// From the top.
    pub order: Vec<Variable>,
    pub places: FxHashMap<Variable, usize>,
    /// The number of inputs, of outputs and of bits of memory.
    pub widths: [usize; 3],
    /// Those that a certificate names.
    pub constants: FxHashMap<Variable, bool>,
    /// The place of each variable of a move in a certificate's order of them.
    pub turns: FxHashMap<Variable, usize>,
}

pub(super) const GROUPS: [Group; 3] = [Group::Input, Group::Output, Group::Memory];

impl Layout {
    pub fn of(task: &Task) -> Self {
        let of_spec = || variable_order(task.game, &task.job.tuning.order);
        let (latches, order): (_, Vec<_>) = match &task.candidate.machine {
            Machine::Automaton(automaton) => {
                let memory = (0..bits_for(automaton.states.len())).map(|bit| (Group::Memory, bit));
                (Vec::new(), memory.chain(of_spec()).collect())
            }
            Machine::Circuit(bound) => {
                let latches = latches(bound, task.player);
                let hinted = hinted_order(task, bound, &latches);
                let order = chain(hinted, of_spec()).unique().collect_vec();
                let order = with_memory(task, bound, &latches, &order);
                (latches, order)
            }
        };
        Layout::new(latches, order)
    }

    /// `None` unless the certificate has the game's variables, and each latch is named after one.
    pub fn certified(task: &Task, certificate: &Certificate) -> Option<Self> {
        let Machine::Circuit(BoundCircuit { circuit, .. }) = &task.candidate.machine else {
            return None;
        };
        let width = certificate.order.iter().filter(|(group, _)| *group == Group::Memory).count();
        let memory = (0..width).map(|bit| (memory_name(bit), (Group::Memory, bit)));
        let named = chain(wires(task), memory).collect_vec();
        named
            .iter()
            .map(|(_, variable)| variable)
            .sorted()
            .eq(certificate.order.iter().sorted())
            .then_some(())?;
        let named = FxHashMap::from_iter(named);
        let names = circuit.latch_names.iter().map(String::as_str).chain(std::iter::repeat(""));
        let latches = circuit.aig.latches.iter().zip(names).map(|(latch, name)| {
            latch.initialization?;
            let (name, negated) =
                name.strip_prefix(INVERTED).map_or((name, false), |name| (name, true));
            let mut names =
                std::iter::successors(Some(name), |name| name.strip_prefix(LATCH_PREFIX));
            match names.find_map(|name| named.get(name)) {
                Some(&of) => Some(Latch::Claimed { of, negated }),
                None => (variable(latch.next_state) == 0)
                    .then(|| Latch::Constant(is_negated(latch.next_state))),
            }
        });
        Some(Layout {
            constants: certificate.constants.iter().copied().collect(),
            turns: certificate.moves.iter().map(|&(variable, _)| variable).zip(0..).collect(),
            ..Layout::new(latches.collect::<Option<_>>()?, certificate.order.clone())
        })
    }

    fn new(latches: Vec<Latch>, order: Vec<Variable>) -> Self {
        let (constants, turns) = Default::default();
        let widths = GROUPS.map(|group| order.iter().filter(|(of, _)| *of == group).count());
        Layout {
            latches,
            places: order.iter().copied().zip(0..).collect(),
            order,
            widths,
            constants,
            turns,
        }
    }

    /// Whether a latch is named after this variable.
    pub fn is_claimed(&self, variable: Variable) -> bool {
        self.latches
            .iter()
            .any(|latch| matches!(latch, Latch::Claimed { of, .. } if *of == variable))
    }

    /// The variables of a listed position, with their values.
    pub fn values<'a>(&'a self, states: [&'a State; 3]) -> impl Iterator<Item = (Variable, bool)> {
        let is_memory = |&(latch, _): &(usize, bool)| {
            self.latches.get(latch).is_none_or(|latch| matches!(latch, Latch::Memory(_)))
        };
        let memory = states[2].iter().enumerate().filter(is_memory).map(|(_, value)| value);
        let variables = |group: Group| (0..).map(move |index| (group, index));
        chain!(
            variables(Group::Input).zip(states[0].iter()),
            variables(Group::Output).zip(states[1].iter()),
            variables(Group::Memory).zip(memory),
        )
    }
}

fn latches(bound: &BoundCircuit, player: Player) -> Vec<Latch> {
    let inputs = (1..).zip(&bound.inputs);
    let inputs = inputs.filter_map(|(v, &index)| Some((2 * v, (player.opponent().into(), index?))));
    let outputs = bound.outputs.iter().map(|&(index, signal)| (signal, (player.into(), index)));
    let copies: FxHashMap<usize, (Signal, Variable)> =
        outputs.chain(inputs).map(|(signal, of)| (variable(signal), (signal, of))).collect();
    let mut bits = 0..;
    let latches = bound.circuit.aig.latches.iter().map(|latch| {
        match (latch.initialization, copies.get(&variable(latch.next_state))) {
            (Some(_), _) if variable(latch.next_state) == 0 => {
                Latch::Constant(is_negated(latch.next_state))
            }
            (Some(_), Some(&(signal, of))) => {
                Latch::Copy { of, negated: signal != latch.next_state }
            }
            _ => Latch::Memory(bits.next().unwrap_or_default()),
        }
    });
    latches.collect()
}

/// The game's variables, each with its name in a controller's file.
fn wires(task: &Task) -> impl Iterator<Item = (String, Variable)> {
    PLAYERS.into_iter().flat_map(|player| {
        let wires = task.game.wires(player).into_iter().enumerate();
        wires.map(move |(index, (_, name))| (name, (player.into(), index)))
    })
}

/// The order that a line `order: NAME ...` of the circuit's comment asks for. It can change only
/// how long the check takes. A latch that is named after a variable goes next to it.
fn hinted_order(task: &Task, bound: &BoundCircuit, latches: &[Latch]) -> Vec<Variable> {
    let comment = bound.circuit.aig.comment.iter().flat_map(|comment| comment.lines());
    let names = comment.filter_map(|line| line.strip_prefix("order:"));
    let memory = bound.circuit.latch_names.iter().zip(latches).filter_map(|(name, latch)| {
        let &Latch::Memory(bit) = latch else { return None };
        Some((
            name.trim_start_matches(INVERTED).trim_start_matches(LATCH_PREFIX).to_owned(),
            (Group::Memory, bit),
        ))
    });
    let named = wires(task).chain(memory).into_group_map();
    let names = names.flat_map(str::split_whitespace);
    names.filter_map(|name| named.get(name)).flatten().copied().collect()
}

/// Adds the memory that the order lacks. A bit that is computed from a few neighbouring variables
/// joins them. Any other goes on top, where it splits the BDDs into cases.
fn with_memory(
    task: &Task,
    bound: &BoundCircuit,
    latches: &[Latch],
    order: &[Variable],
) -> Vec<Variable> {
    let places: FxHashMap<Variable, usize> = order.iter().copied().zip(0..).collect();
    // For each signal, the first and the last place that it reads.
    let span = |variable: Variable| places.get(&variable).map(|&place| (place, place));
    let mut spans = vec![None];
    let seen = Group::from(task.player.opponent());
    spans.extend(bound.inputs.iter().map(|&index| span((seen, index?))));
    spans.extend(latches.iter().map(|latch| match *latch {
        Latch::Copy { of, .. } | Latch::Claimed { of, .. } => span(of),
        Latch::Constant(_) | Latch::Memory(_) => None,
    }));
    let driven = bound.outputs.iter().map(|&(index, signal)| (variable(signal), index));
    let driven: FxHashMap<usize, usize> = driven.collect();
    for gate in &bound.circuit.aig.and_gates {
        let operands = gate.inputs.into_iter().filter_map(|signal| spans[variable(signal)]);
        let own = driven.get(&spans.len()).and_then(|&index| span((task.player.into(), index)));
        spans.push(own.or(operands.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))));
    }
    let memory = latches.iter().zip(&bound.circuit.aig.latches).filter_map(|(kind, latch)| {
        let &Latch::Memory(bit) = kind else { return None };
        let near = spans[variable(latch.next_state)];
        let near = near.filter(|(first, last)| last - first < task.job.tuning.verify.latch_span);
        Some((near.map(|(_, last)| last), (Group::Memory, bit)))
    });
    let memory = memory.filter(|(_, variable)| !places.contains_key(variable));
    let all = chain((0..).map(Some).zip(order.iter().copied()), memory);
    all.sorted_by_key(|&(place, _)| place).map(|(_, variable)| variable).collect()
}
