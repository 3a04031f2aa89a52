//! The game for an equivalence of implications: its winning region, or why it is lost.

use super::boards::{Boards, Vertex};
use super::game::{Demand, game};
use super::run::{Obstacle, RunStep};
use crate::engine::Move;
use crate::engine::factored::{Factored, FactoredStrategy};
use crate::engine::listed::{GraphSolution, GraphStrategy};
use crate::error::Result;
use crate::explain::{Ending, duel, minimal_core};
use crate::game::PLAYERS;
use crate::job::Job;
use crate::mealy::Edge;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::sync::{Arc, OnceLock};

/// The pairs of states from which the equivalence can be kept, and a strategy that keeps it.
pub(super) struct Region<'a> {
    pub boards: &'a Boards,
    pub solved: &'a Arc<Factored>,
    /// For each state of each side, a vertex that enters it, on a cycle if there is one. Who wins
    /// depends only on what follows, so it stands for all the others.
    entries: [Vec<Option<usize>>; 2],
    strategy: OnceLock<FactoredStrategy>,
}

impl<'a> Region<'a> {
    pub fn new(boards: &'a Boards, solved: &'a Arc<Factored>) -> Self {
        let entries = PLAYERS.map(|player| {
            let (board, side) = (boards.of(player), solved.side(player));
            let mut entries = vec![None; board.state_count()];
            for (number, vertex) in board.vertices.iter().enumerate() {
                // Edges lead to components with lower numbers.
                let known = entries[vertex.state].into_iter().chain([number]);
                entries[vertex.state] = known.min_by_key(|&entry| side.containing(entry));
            }
            entries
        });
        Region { boards, solved, entries, strategy: OnceLock::new() }
    }

    /// Both states must be ones that a step can enter.
    pub fn contains(&self, target: usize, adaptee: usize) -> bool {
        match self.entries[0][target].filter(|&seen| self.solved.arena(Player::Environment)[seen]) {
            Some(seen) => self.entries[1][adaptee].is_some_and(|own| self.solved.wins(seen, own)),
            None => self.boards.can_last(target, adaptee),
        }
    }

    /// The winning strategy's reply and new memory, which is the guarantee that it heads for. It
    /// has no memory in the first step.
    pub fn reply(
        &self,
        wanted: Edge,
        state: usize,
        memory: Option<usize>,
    ) -> Option<(Edge, usize)> {
        let strategy = self
            .strategy
            .get_or_init(|| FactoredStrategy::new(self.solved.clone(), Player::System));
        let seen = Some(self.boards.target.vertex(&wanted));
        let next = match memory {
            Some(memory) => strategy.next(self.entries[1][state]?, memory, seen)?,
            None => Move::plain(strategy.first(seen)?),
        };
        let vertex = self.boards.adaptee.vertices[next.state];
        let given =
            self.boards.replies(state, wanted.input).find(|given| Vertex::of(given) == vertex);
        Some((given?, next.memory))
    }
}

/// The game must be lost. `are_outputs` says whether the demands are those of the default.
pub(super) fn obstacle(
    boards: &Boards,
    demands: &[Demand],
    are_outputs: bool,
    job: &Job,
) -> Result<Obstacle> {
    let solve = |kept: &[usize]| {
        Factored::of(game(boards, kept.iter().map(|&number| &demands[number]), job)?, job)
    };
    let core = minimal_core(demands.len(), |kept| {
        job.check().and_then(|()| Ok(!solve(kept)?.is_realizable()))
    })?;
    let solved = Arc::new(solve(&core)?);
    let strategies = PLAYERS.map(|player| FactoredStrategy::new(solved.clone(), player));
    let (steps, ending) =
        duel(job.tuning.adapter.max_shown_steps, |player, last: Option<&Move<usize>>, seen| {
            match last {
                Some(last) => {
                    strategies[player as usize].next(last.state, last.memory, seen.copied())
                }
                None => strategies[player as usize].first(seen.copied()).map(Move::plain),
            }
        });
    let before = std::iter::once((None, None))
        .chain(steps.iter().map(|&(input, output)| (Some(input), output)));
    let play = before.zip(&steps).map(|(last, &(input, output))| {
        let state = boards.adaptee.state_after(last.1);
        let reply = output.map(|output| (state, boards.adaptee.edge_to(last.1, output).input));
        RunStep::new(boards, boards.target.edge_to(last.0, input), reply)
    });
    let demands = core.iter().map(|&number| demands[number].text.clone()).collect_vec();
    let outputs = demands.iter().map(|output| format!("{output:?}")).join(", ");
    let reason = match (demands.len(), are_outputs) {
        (0, _) => "the Adaptee runs out of transitions before the Target does".to_owned(),
        (1, true) => {
            format!("the Adaptee cannot keep giving the output {outputs} whenever the Target does")
        }
        (_, true) => format!(
            "the Adaptee cannot keep giving each of the outputs {outputs} whenever the Target does"
        ),
        (_, false) => format!("the Adaptee cannot keep {}", demands.join(", together with ")),
    };
    let cycle_start = if let Ending::Cycle(start) = ending { Some(start) } else { None };
    Ok(Obstacle { reason, demands, play: play.collect(), cycle_start })
}
