//! Checks a winner's cooperation on its listed closed loop. Only the viable pairs come from BDDs,
//! since they lie outside of it.

use super::plays::Plays;
use super::referee::goal_sets;
use crate::budget::{Budget, Finished, GaveUp};
use crate::cooperation::{Defeat, Missed};
use crate::symbolic::first_viable;
use crate::task::Task;
use bitvec::vec::BitVec;
use indexmap::IndexMap;
use itertools::{Itertools, chain};
use sepgrk_oracle::Graph;

/// The closed loop, with a further vertex for each position and input that has several answers.
struct Choices {
    graph: Graph,
    reversed: Graph,
    positions: usize,
    /// For each atom, the positions that meet it.
    goals: Vec<BitVec>,
}

pub(super) fn defeat(
    task: &Task,
    plays: &Plays,
    assumptions: &[usize],
) -> Finished<Option<Defeat>> {
    let (budget, graph) = (&mut Budget { ..plays.budget }, plays.graph());
    let choices = Choices::new(task, plays, &graph);
    let hopeful = choices.fair(assumptions, budget)?;
    let hopeless = (0..plays.count()).filter(|&position| !hopeful[position]);
    if hopeless.clone().next().is_none() {
        return Ok(None);
    }
    // Past an input without a viable answer, no input has one. So the first fatal step is among these.
    let later = hopeful.iter_ones().take_while(|&from| from < plays.count()).flat_map(|from| {
        graph.successors(from).filter(|&to| !hopeful[to]).map(move |to| (Some(from), to))
    });
    let steps =
        chain(hopeless.filter(|&to| plays.is_first(to)).map(|to| (None, to)), later).collect_vec();
    let inputs =
        steps.iter().map(|&(from, to)| (from.map(|from| plays.pair(from)), plays.pair(to)[0]));
    let Some(place) = first_viable(task, assumptions, inputs)? else { return Ok(None) };

    let (from, position) = steps[place];
    let missed = Missed::find(assumptions, |goals| Ok(choices.fair(goals, budget)?[position]))?;
    let onward =
        if missed == Missed::Move { to_dead_end(&graph, position)? } else { vec![position] };
    let mut steps = plays.trace_to(from);
    let fatal = steps.len();
    steps.extend(onward.into_iter().map(|position| plays.step(position)));
    Ok(Some(Defeat { steps, fatal, missed }))
}

/// A shortest path to a position without a move.
fn to_dead_end(graph: &Graph, start: usize) -> Finished<Vec<usize>> {
    let mut parents = IndexMap::from([(start, None)]);
    for place in 0.. {
        let (&position, _) = parents.get_index(place).ok_or(GaveUp)?;
        if graph.successors(position).len() == 0 {
            let path = std::iter::successors(Some(position), |later| parents[later]).collect_vec();
            return Ok(path.into_iter().rev().collect());
        }
        graph.successors(position).for_each(|to| _ = parents.entry(to).or_insert(Some(position)));
    }
    Err(GaveUp)
}

impl Choices {
    fn new(task: &Task, plays: &Plays, graph: &Graph) -> Self {
        let (positions, mut further) = (plays.count(), Vec::new());
        let input = |&position: &usize| plays.pair(position)[0];
        let row = |from| {
            let targets = graph.successors(from).sorted_unstable_by_key(input).collect_vec();
            let vertex = |answers: &[usize]| match answers {
                &[only] => only,
                _ => {
                    further.push(answers.to_vec());
                    positions + further.len() - 1
                }
            };
            targets.chunk_by(|a, b| input(a) == input(b)).map(vertex).collect_vec()
        };
        let rows = (0..positions).map(row).collect_vec();
        let graph = Graph::from_successors(chain(rows, further));
        let pairs = (0..positions).map(|position| plays.pair(position));
        let goals = goal_sets(task.game, &task.game.condition.atoms, pairs);
        Choices { reversed: graph.reversed(), graph, positions, goals }
    }

    /// The vertices from which the environment can force an endless play that meets each goal.
    fn fair(&self, goals: &[usize], budget: &mut Budget) -> Finished<BitVec> {
        let mut kept = BitVec::repeat(true, self.graph.vertex_count());
        loop {
            let before = kept.clone();
            for goal in goals.iter().map(Some).chain(goals.is_empty().then_some(None)) {
                budget.spend(4 * (self.graph.edge_count() + kept.len()))?;
                let is_target = |&position: &usize| {
                    goal.is_none_or(|&goal| self.goals[goal][position])
                        && self.graph.successors(position).any(|to| kept[to])
                };
                kept = self.attractor((0..self.positions).filter(is_target).collect());
            }
            if kept == before {
                return Ok(kept);
            }
        }
    }

    fn attractor(&self, mut pending: Vec<usize>) -> BitVec {
        let needed =
            |vertex| if vertex < self.positions { 1 } else { self.graph.successors(vertex).len() };
        let mut needed = (0..self.graph.vertex_count()).map(needed).collect_vec();
        pending.iter().for_each(|&target| needed[target] = 0);
        while let Some(to) = pending.pop() {
            for from in self.reversed.successors(to) {
                pending.extend((needed[from] == 1).then_some(from));
                needed[from] = needed[from].saturating_sub(1);
            }
        }
        needed.into_iter().map(|needed| needed == 0).collect()
    }
}
