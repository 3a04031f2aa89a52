//! Whether a listed closed loop has a cycle that the player loses.

use super::closed_loop::ClosedLoop;
use crate::game::{Game, Node, Term};
use crate::sat::conjunction;
use itertools::Itertools;
use petgraph::algo::TarjanScc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use std::rc::Rc;

/// From a node, to a node, with the goals that it meets.
pub(super) type Arc = (u32, u32, u64);

pub(super) struct Referee {
    demands: Vec<Demand>,
    /// Roughly the nanoseconds spent.
    pub work: u64,
}

/// A formula on the recurring goals that must have a certain value.
struct Demand {
    formula: Vec<Node>,
    wanted: bool,
    goals: u64,
    /// For a set of goals, its greatest subsets that lose.
    losing: FxHashMap<u64, Rc<[u64]>>,
}

impl Referee {
    /// `None` if there are more than 64 goals, or more than `most_goals` in one demand.
    pub fn new(game: &Game, player: Player, most_goals: u32) -> Option<Self> {
        let condition = &game.condition;
        (condition.atoms.len() <= 64).then_some(())?;
        let formulas = match player {
            Player::System => condition.conjuncts.iter().map(|rule| rule.nodes.to_vec()).collect(),
            Player::Environment => vec![conjunction(&condition.conjuncts)],
        };
        let demand = |formula: Vec<Node>| {
            let goals = Term(&formula).literals().fold(0u64, |goals, atom| goals | 1 << atom.index);
            let (wanted, losing) = (player == Player::System, FxHashMap::default());
            (goals.count_ones() <= most_goals).then_some(Demand { formula, wanted, goals, losing })
        };
        Some(Referee { demands: formulas.into_iter().map(demand).collect::<Option<_>>()?, work: 0 })
    }

    pub fn is_won(&mut self, closed: &ClosedLoop) -> bool {
        let arcs = closed.steps.iter().map(|step| (step.from, step.to, step.goals));
        let components = components(&arcs.sorted_unstable().dedup().collect_vec(), &mut self.work);
        let work = &mut self.work;
        let lost = self.demands.iter_mut().position(|demand| {
            components.iter().any(|component| demand.is_broken_within(component, work))
        });
        // The next net is likely to break the same demand.
        lost.map(|lost| self.demands.swap(0, lost)).is_none()
    }
}

impl Demand {
    fn is_broken_within(&mut self, component: &[Arc], work: &mut u64) -> bool {
        let met = component.iter().fold(0, |met, arc| met | arc.2) & self.goals;
        *work += 30 + component.len() as u64;
        self.losing_subsets(met, work).iter().any(|&subset| {
            let avoided = met & !subset;
            let rest = component.iter().copied().filter(|arc| arc.2 & avoided == 0);
            avoided == 0
                || components(&rest.collect_vec(), work)
                    .iter()
                    .any(|c| self.is_broken_within(c, work))
        })
    }

    fn losing_subsets(&mut self, goals: u64, work: &mut u64) -> Rc<[u64]> {
        let (formula, wanted) = (Term(&self.formula), self.wanted);
        let find = || {
            *work += (5 * formula.0.len() as u64) << goals.count_ones();
            let mut greatest: Vec<u64> = Vec::new();
            // Each set comes before its subsets.
            for subset in
                std::iter::successors(Some(goals), |&set| Some(set.checked_sub(1)? & goals))
            {
                if greatest.iter().all(|larger| subset & !larger != 0)
                    && formula.holds(&|atom| subset >> atom.index & 1 == 1) != wanted
                {
                    greatest.push(subset);
                }
            }
            greatest.into()
        };
        self.losing.entry(goals).or_insert_with(find).clone()
    }
}

/// The arcs within each strongly connected component that has any.
pub(super) fn components(arcs: &[Arc], work: &mut u64) -> Vec<Vec<Arc>> {
    let graph = DiGraph::<(), ()>::from_edges(arcs.iter().map(|&(from, to, _)| (from, to)));
    *work += 300 + 30 * (arcs.len() + graph.node_count()) as u64;
    let (mut component, mut inner) = (vec![0; graph.node_count()], Vec::new());
    // The search recurses as deep as the longest path.
    stacker::maybe_grow(
        256 * graph.node_count() + (32 << 10),
        512 * graph.node_count() + (1 << 20),
        || {
            TarjanScc::new().run(&graph, |members| {
                members.iter().for_each(|member| component[member.index()] = inner.len());
                inner.push(Vec::new());
            });
        },
    );
    for &arc in arcs.iter().filter(|arc| component[arc.0 as usize] == component[arc.1 as usize]) {
        inner[component[arc.0 as usize]].push(arc);
    }
    inner.retain(|arcs| !arcs.is_empty());
    inner
}
