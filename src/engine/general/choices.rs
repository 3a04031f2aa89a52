//! A plan as relations that keep all its moves open, and as functions that pick one.

use super::fixpoint::Won;
use super::game::SymbolicGame;
use super::layout::Layout;
use super::plan::{Counters, Plan};
use crate::bdd::managed::Bdd;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{self, Environment, System};
use std::ops::Range;
use std::sync::Arc;

/// Any strategy that makes such moves wins. The move is in the player's variables of the next step.
pub(crate) struct Choices {
    pub layout: Layout,
    /// The variables of the memory, which begins as zeros.
    pub memory: Range<usize>,
    pub first: Relation,
    /// It also reads the last pair and the memory.
    pub later: Relation,
    /// Each bit of the memory after a later move, from the last pair and the memory.
    pub next_memory: Vec<Bdd>,
}

pub(crate) struct Relation {
    /// The system's moves read the next input.
    pub moves: Bdd,
    /// Only here must there be a move.
    pub care: Bdd,
}

impl Relation {
    /// A function for each variable of the move. It may read the variables before it in the list.
    pub fn functions(&self, layout: Layout, player: Player) -> Vec<(usize, Bdd)> {
        let manager = &self.moves.manager;
        let is_own =
            |variable: &usize| variable % 2 == 1 && layout.bits(player).contains(&(variable / 2));
        let mut moves = self.moves.simplified(&self.care);
        let mut functions = Vec::new();
        for variable in manager.order().into_iter().filter(is_own).rev() {
            let [low, high] = moves.cofactors(variable);
            let matters = (&low ^ &high) & &self.care;
            let candidates = [!&low, high.clone()].map(|function| function.simplified(&matters));
            let best = candidates.into_iter().chain([!&low, high.clone()]).min_by_key(Bdd::size);
            functions.extend(
                best.map(|best| (variable, if matters.is_false() { matters } else { best })),
            );
            moves = low | high;
        }
        functions.reverse();
        functions
    }
}

/// The legal steps that a plan wants, and then each bit of the next memory.
type Wishes = Vec<Bdd>;

struct Reader<'a> {
    symbolic: &'a SymbolicGame,
    /// The legal steps from the region. What a plan wants of all steps would be far larger.
    legal: Bdd,
    counters: &'a Counters,
    memory: Vec<Bdd>,
    /// The plans that several others share.
    known: FxHashMap<*const Plan, Wishes>,
}

impl Choices {
    pub(super) fn of(symbolic: &SymbolicGame, player: Player, won: &Won) -> Self {
        let manager = &symbolic.manager;
        let memory = manager.add_variables(won.counters.width());
        let bits = memory.clone().map(|variable| manager.literal(variable, true)).collect();
        let with_rules =
            |set: &Bdd, player| symbolic.rules(player).fold(set.clone(), |set, rule| set & rule);
        let assumed = with_rules(&won.region, Environment);
        let legal = with_rules(&assumed, System);
        let mut reader = Reader {
            symbolic,
            legal: legal.clone(),
            counters: &won.counters,
            memory: bits,
            known: FxHashMap::default(),
        };
        let mut next_memory = reader.wishes(&won.plan, &legal);
        let wanted = next_memory.remove(0);
        let initial = |player| symbolic.next(&symbolic.side(player).initial);
        let (first, later) = match player {
            System => (
                Relation {
                    moves: initial(System) & symbolic.next(&won.region),
                    care: initial(Environment),
                },
                Relation { moves: wanted, care: assumed },
            ),
            Environment => {
                let first =
                    initial(Environment) - symbolic.next(&symbolic.answers_first(&!&won.region));
                (
                    Relation { moves: first, care: manager.constant(true) },
                    Relation {
                        moves: assumed
                            - legal.and_exists(&!wanted, &symbolic.variables(System, true)),
                        care: won.region.clone(),
                    },
                )
            }
        };
        let next_memory = next_memory.iter().map(|bit| bit.simplified(&won.region)).collect();
        Choices { layout: symbolic.layout, memory, first, later, next_memory }
    }
}

fn ite(test: &Bdd, then: Wishes, otherwise: Wishes) -> Wishes {
    then.iter().zip(&otherwise).map(|(then, otherwise)| test.ite(then, otherwise)).collect()
}

impl Reader<'_> {
    fn entering(&self, target: &Bdd, steps: &Bdd) -> Wishes {
        [steps & self.symbolic.next(target)]
            .into_iter()
            .chain(self.memory.iter().cloned())
            .collect()
    }

    /// They are right for these `steps`, and perhaps for no others.
    fn wishes(&mut self, plan: &Arc<Plan>, steps: &Bdd) -> Wishes {
        if let Some(known) = self.known.get(&Arc::as_ptr(plan)) {
            return known.clone();
        }
        let is_shared = Arc::strong_count(plan) > 1;
        let steps = &if is_shared { &self.legal } else { steps }.clone();
        let wishes = crate::input::descend(|| match &**plan {
            Plan::Enter(target) => self.entering(target, steps),
            Plan::Descend(layers) => self.descending(layers, steps),
            Plan::Tour { region, tours, counter } => {
                let bits = self.counters.bits(*counter);
                let turns = tours.iter().enumerate().map(|(turn, tour)| {
                    let mut moving_on = self.entering(region, &(steps & &tour.reached));
                    let next = (turn + 1) % tours.len();
                    for (place, bit) in bits.clone().enumerate() {
                        moving_on[1 + bit] = self.symbolic.manager.constant(next >> place & 1 == 1);
                    }
                    ite(&tour.reached, moving_on, self.wishes(&tour.plan, &(steps - &tour.reached)))
                });
                let mut turns = turns.collect_vec();
                for bit in &self.memory[bits] {
                    let pair =
                        |pair: &[Wishes]| ite(bit, pair[pair.len() - 1].clone(), pair[0].clone());
                    turns = turns.chunks(2).map(pair).collect();
                }
                turns.swap_remove(0)
            }
        });
        if is_shared {
            self.known.insert(Arc::as_ptr(plan), wishes.clone());
        }
        wishes
    }

    fn descending(&mut self, layers: &[(Bdd, Arc<Plan>)], steps: &Bdd) -> Wishes {
        match layers {
            [] => self.entering(&self.symbolic.manager.constant(true), steps),
            [(_, plan)] => self.wishes(plan, steps),
            _ => {
                let (near, far) = layers.split_at(layers.len() / 2);
                let is_near = &near[near.len() - 1].0;
                let near = self.descending(near, &(steps & is_near));
                ite(is_near, near, self.descending(far, &(steps - is_near)))
            }
        }
    }
}
