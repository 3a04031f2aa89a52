//! The explicit engine that never builds the product. The winning region is a union of blocks of
//! one input component and one output component, so it fills a table over those.

mod condensation;
mod rows;
mod strategy;
mod table;

pub(crate) use condensation::Condensation;
pub(crate) use strategy::FactoredStrategy;

use super::Solved;
use super::listed::{GraphSolution, GraphStrategy, Listed};
use super::symbolic::census;
use crate::enumeration::{DeadEnds, Enumerator};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use crate::options::Engine;
use crate::tuning::Tuning;
use bitvec::vec::BitVec;
use condensation::ENDLESS;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::Arc;
use table::Table;

pub(crate) fn solve(spec: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    solve_listed(&Enumerator::new(spec, Engine::Factored, job).counting(census), job)
}

pub(super) fn solve_listed(enumerator: &Enumerator, job: &Job) -> Result<Arc<dyn Solved>> {
    let enumerated = enumerator.list(DeadEnds::Skipped)?;
    Ok(Listed::solved(enumerated.states, Factored::of(enumerated.game, job)?))
}

pub(crate) struct Factored {
    pub game: sepgrk_oracle::Game,
    pub sides: [Condensation; 2],
    pub table: Table,
    tuning: Arc<Tuning>,
}

impl Factored {
    pub fn of(game: sepgrk_oracle::Game, job: &Job) -> Result<Self> {
        job.enter("components");
        let (input, output) = (|| Condensation::of(&game.input), || Condensation::of(&game.output));
        let sides = match game.input.graph.edge_count() < job.tuning.engine.serial_edges {
            true => [input(), output()],
            false => rayon::join(input, output).into(),
        };
        job.enter("table");
        let table = Table::fill(&sides, &game.implications, job)?;
        Ok(Factored { game, sides, table, tuning: job.tuning.clone() })
    }

    pub fn side(&self, player: Player) -> &Condensation {
        &self.sides[player as usize]
    }

    /// Whether some initial output wins against this initial input.
    fn has_initial_answer(&self, input: usize) -> bool {
        let [inputs, outputs] = &self.sides;
        let mut answers = self.game.output.initial.iter();
        match inputs.longest_path_from(input) {
            ENDLESS => answers.any(|&output| self.wins(input, output)),
            moves => answers.any(|&output| outputs.longest_path_from(output) >= moves),
        }
    }
}

impl GraphSolution for Factored {
    fn is_realizable(&self) -> bool {
        self.game.input.initial.iter().all(|&input| self.has_initial_answer(input))
    }

    fn arena(&self, player: Player) -> &BitVec {
        &self.side(player).arena
    }

    fn wins(&self, input: usize, output: usize) -> bool {
        self.table.wins(self.sides[0].containing(input), self.sides[1].containing(output))
    }

    fn winning_pairs(&self) -> u64 {
        self.table.winning_pairs(&self.sides)
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        let side = self.side(player);
        side.cyclic.iter_ones().any(|component| side.has_goals(component, goals.clone()))
    }

    fn strategy(self: Arc<Self>, player: Player) -> impl GraphStrategy {
        FactoredStrategy::new(self, player)
    }
}
