//! Picks one of the moves that a plan allows, as a function for each variable.

use super::choices::{Choices, Relation};
use super::layout::Layout;
use crate::bdd::managed::{Bdd, Manager};
use crate::game::{Game, Role};
use crate::state::State;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::{self, Environment, System};
use std::ops::Range;

/// Each variable of a move with its function, which may read the variables before it in the list.
pub(super) type Definitions = Vec<(usize, Bdd)>;

pub(super) struct Functions {
    pub manager: Manager,
    pub layout: Layout,
    /// As in [`Choices`].
    pub memory: Range<usize>,
    pub next_memory: Vec<Bdd>,
    /// For the first move, and for the later ones.
    pub moves: [Definitions; 2],
}

/// How the variables of a move are settled, one after another.
#[derive(Clone)]
pub(super) struct Settling {
    /// The player's bits, but for the reports of a controller that recovers.
    pub order: Vec<usize>,
    /// Whether each keeps its last value if it can, and is false at first. Otherwise it gets
    /// whichever function is simplest.
    pub is_calm: bool,
}

impl Settling {
    /// It follows the order of the BDDs. A calm one settles the ports first, and each signal in one
    /// piece, so that a signal changes only if it must or an earlier one could then stay.
    pub fn of(game: &Game, player: Player, manager: &Manager) -> Self {
        let (first, mut levels) =
            (Layout::of(game).bits(player).start, vec![0; game.width(player)]);
        for (level, variable) in manager.order().into_iter().enumerate() {
            if let Some(known) =
                (variable / 2).checked_sub(first).and_then(|bit| levels.get_mut(bit))
            {
                *known = level;
            }
        }
        if game.is_formula {
            return Settling {
                order: (0..levels.len()).sorted_by_key(|&bit| levels[bit]).collect(),
                is_calm: false,
            };
        }
        let reports = if game.refusal.is_some() { 2 } else { 0 };
        let signals = game.signals(player).iter().dropping_back(reports).sorted_by_key(|signal| {
            (
                signal.role != Role::Port,
                signal.role == Role::Monitor,
                signal.bits.iter().map(|&bit| levels[bit]).min(),
            )
        });
        Settling {
            order: signals.flat_map(|signal| signal.bits.iter().rev().copied()).collect(),
            is_calm: true,
        }
    }
}

impl Functions {
    pub fn of(game: &Game, player: Player, choices: Choices, settling: &Settling) -> Self {
        let Choices { layout, memory, first, later, next_memory } = choices;
        let manager = later.moves.manager.clone();
        let moves = [(false, first), (true, later)].map(|(is_later, relation)| {
            let mut definitions = reports(game, &relation, is_later);
            definitions.extend(settle(&relation, layout.bits(player).start, settling, is_later));
            definitions
        });
        Functions { manager, layout, memory, next_memory, moves }
    }

    /// The move and the next memory, with the arguments of a policy.
    pub fn evaluate(
        &self,
        player: Player,
        last: Option<([&State; 2], usize)>,
        input: Option<&State>,
    ) -> (State, usize) {
        let layout = self.layout;
        let mut values = vec![false; self.memory.end.max(2 * layout.width)];
        let past = last.iter().flat_map(|(pair, memory)| {
            let memory = self
                .memory
                .clone()
                .enumerate()
                .map(move |(place, bit)| (bit, memory >> place & 1 == 1));
            chain!(
                layout.values(Environment, false, pair[0]),
                layout.values(System, false, pair[1]),
                memory
            )
        });
        let seen = input.into_iter().flat_map(|input| layout.values(Environment, true, input));
        chain(past, seen).for_each(|(variable, value)| values[variable] = value);
        for (variable, function) in &self.moves[usize::from(last.is_some())] {
            values[*variable] = function.evaluate(|read| values[read]);
        }
        let bits =
            self.next_memory.iter().map(|bit| last.is_some() && bit.evaluate(|read| values[read]));
        let memory = bits.rev().fold(0, |high, low| 2 * high + usize::from(low));
        (layout.variables(player, true).map(|variable| values[variable]).collect(), memory)
    }
}

fn settle(
    Relation { moves, care }: &Relation,
    first_bit: usize,
    settling: &Settling,
    is_later: bool,
) -> Definitions {
    let (mut moves, mut definitions) = (moves.simplified(care), Vec::new());
    for variable in settling.order.iter().rev().map(|bit| 2 * (first_bit + bit) + 1) {
        let [low, high] = moves.cofactors(variable);
        moves = &low | &high;
        let (candidates, matters) = if !settling.is_calm || !(&low & &high).meets(care) {
            (vec![!&low, high.clone()], (low ^ high) & care)
        } else if is_later {
            (vec![care.manager.literal(variable - 1, true).ite(&high, &!low)], &moves & care)
        } else {
            (vec![!low], &moves & care)
        };
        let simplified =
            candidates.iter().map(|function| function.simplified(&matters)).collect_vec();
        let best = chain(simplified, candidates).min_by_key(Bdd::size);
        definitions
            .extend(best.map(|best| (variable, if matters.is_false() { matters } else { best })));
    }
    definitions.reverse();
    definitions
}

/// The first line that an input breaks, and whether the relation has no answer to it.
fn reports(game: &Game, Relation { moves, care }: &Relation, is_later: bool) -> Definitions {
    let (Some(line), Some(refusal)) = (game.broken_line(), game.refusal) else { return Vec::new() };
    let (layout, manager) = (Layout::of(game), &care.manager);
    let (translate, variable) = (layout.translator(manager), |bit| 2 * (layout.inputs + bit) + 1);
    let to_next = manager.substitution(
        layout.variables(Environment, false).map(|v| (v, manager.literal(v + 1, true))),
    );
    let mut bits = vec![manager.constant(false); line.bits.len()];
    for (number, rules) in game.assumptions_by_line(is_later).into_iter().rev() {
        let kept = manager.all(rules.into_iter().map(&translate));
        let kept = if is_later { kept } else { kept.substitute(&to_next) };
        for (place, bit) in bits.iter_mut().enumerate() {
            *bit = kept.ite(bit, &manager.constant(number >> place & 1 == 1));
        }
    }
    let is_refused = !moves.exists(&manager.variables(layout.variables(System, true)));
    let all = chain(line.bits.iter().copied().zip(bits), [(refusal, is_refused.simplified(care))]);
    all.map(|(bit, function)| (variable(bit), function)).collect()
}
