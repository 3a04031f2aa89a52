//! A plan as relations that keep all its moves open.

use super::course::Course;
use super::game::SymbolicGame;
use super::layout::Layout;
use super::plan::{Counters, Plan};
use crate::bdd::managed::Bdd;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{Environment, System};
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

/// The legal steps that a plan wants most, those that will also do, and then each bit of the next memory.
type Wishes = Vec<Bdd>;
const MEMORY: usize = 2;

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
    /// With `ranges`, the system also answers the illegal inputs that keep them, at first and later,
    /// where it can do so and win.
    pub(super) fn of(symbolic: &SymbolicGame, course: &Course, ranges: Option<[Bdd; 2]>) -> Self {
        let (manager, Course { player, won, refuges, .. }) = (&symbolic.manager, course);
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
        let [best, wanted] = [(); MEMORY].map(|()| next_memory.remove(0));
        let initial = |player| symbolic.next(&symbolic.side(player).initial);
        let (first, later) = match player {
            System => {
                let outputs = symbolic.variables(System, true);
                // For each input, the first of two relations that answers it.
                let prefer = |better: Bdd, worse: Bdd| match better == worse {
                    true => better,
                    false => (worse - better.exists(&outputs)) | better,
                };
                let into_refuges =
                    |steps: Bdd| refuges.iter().map(move |set| &steps & symbolic.next(set));
                let first = into_refuges(initial(System)).reduce(prefer).unwrap_or(initial(System));
                let (mut moves, mut cares) =
                    (prefer(best, wanted), [initial(Environment), assumed]);
                if let Some([first, later]) = ranges {
                    moves = prefer(&moves & symbolic.next(&symbolic.side(System).guard), moves);
                    cares = [first, later & &won.region];
                }
                if refuges.len() > 1 {
                    let unanswered = with_rules(&(&cares[1] - moves.exists(&outputs)), System);
                    moves = manager.any(chain([moves], into_refuges(unanswered).reduce(prefer)));
                }
                let [first_care, care] = cares;
                (Relation { moves: first, care: first_care }, Relation { moves, care })
            }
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
    fn entering(&self, targets: [&Bdd; MEMORY], steps: &Bdd) -> Wishes {
        let moves =
            targets.iter().dedup().map(|target| steps & self.symbolic.next(target)).collect_vec();
        chain([&moves[0], &moves[moves.len() - 1]], &self.memory).cloned().collect()
    }

    /// They are right for these `steps`, and perhaps for no others.
    fn wishes(&mut self, plan: &Arc<Plan>, steps: &Bdd) -> Wishes {
        if let Some(known) = self.known.get(&Arc::as_ptr(plan)) {
            return known.clone();
        }
        let is_shared = Arc::strong_count(plan) > 1;
        let steps = &if is_shared { &self.legal } else { steps }.clone();
        let wishes = crate::input::descend(|| match &**plan {
            Plan::Enter(target) => self.entering([target; 2], steps),
            Plan::Approach(targets) => self.entering(targets.each_ref(), steps),
            Plan::Descend(layers) => self.descending(layers, steps),
            Plan::Tour { region, tours, counter } => {
                let bits = self.counters.bits(*counter);
                let turns = tours.iter().enumerate().map(|(turn, tour)| {
                    let mut moving_on = self.entering([region; 2], &(steps & &tour.reached));
                    let next = (turn + 1) % tours.len();
                    for (place, bit) in bits.clone().enumerate() {
                        moving_on[MEMORY + bit] =
                            self.symbolic.manager.constant(next >> place & 1 == 1);
                    }
                    ite(&tour.reached, moving_on, self.wishes(&tour.plan, &(steps - &tour.reached)))
                });
                let mut turns = turns.collect_vec();
                // Other tours share the counter, and may leave it past the last turn.
                turns.resize(1 << bits.len(), turns[turns.len() - 1].clone());
                for bit in &self.memory[bits] {
                    let pair = |pair: &[Wishes]| ite(bit, pair[1].clone(), pair[0].clone());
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
            [] => self.entering([&self.symbolic.manager.constant(true); 2], steps),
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
