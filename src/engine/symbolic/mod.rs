//! The BDD engine. It finds each side's components on that side alone, and only then looks at
//! pairs of states.

mod arena;
mod certificate;
mod choice;
mod circuit;
mod components;
mod cycles;
mod ordering;
mod region;
mod rules;
mod strategy;

use super::{Region, Solved, SolvedSides, States, Strategy, Wired};
use crate::bdd::{Bdd, Group, Ops, Slot, Space};
use crate::enumeration::Size;
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::parallel::both_sides;
use crate::state::State;
use arena::{Arena, Lifetimes};
use cycles::Cycles;
use num_bigint::BigUint;
use rules::SideRules;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::Arc;
use strategy::{Purpose, SymbolicStrategy};

pub(crate) fn solve(game: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    Arenas::of(game, job)?.solve()
}

/// The sizes of the arenas, if they are cheap to find.
pub(crate) fn census(game: &Game, job: &Job) -> Option<[Size; 2]> {
    Ops::of(game, job).attempt(job.tuning.engine.census_steps, |ops| {
        PLAYERS.map(|player| {
            let (side, group) = (game.side(player), player.into());
            Arena::of(ops, side, &SideRules::of(ops, side, group), group).size(ops)
        })
    })
}

/// The first stage of solving, after which the game's size is known.
pub(super) struct Arenas {
    game: Game,
    ops: Ops,
    rules: [SideRules; 2],
    arenas: [Arena; 2],
}

impl Arenas {
    pub fn of(game: &Game, job: &Job) -> Result<Self> {
        job.enter("ordering");
        let (ops, rules) = ordering::ordered_rules(game, job);
        job.enter("arenas");
        let arenas = both_sides(game, job, |player| {
            Arena::of(&ops, game.side(player), &rules[player as usize], player.into())
        });
        ops.check()?;
        Ok(Arenas { game: game.clone(), ops, rules, arenas })
    }

    pub fn sizes(&self) -> [Size; 2] {
        self.arenas.each_ref().map(|arena| arena.size(&self.ops))
    }

    pub fn solve(self) -> Result<Arc<dyn Solved>> {
        let Arenas { game, ops, rules, arenas } = self;
        ops.job.enter("components");
        let cycles = both_sides(&game, &ops.job, |player| {
            Cycles::of(&ops, &game, player, &arenas[player as usize])
        });
        ops.check()?;
        log::debug!("the components are known after {} BDD steps", ops.spent());
        ops.job.enter("region");
        let accepting = region::accepting(&ops, &game, &cycles);
        let winning = region::winning(&ops, &arenas, &cycles, &accepting);
        let unanswered = unanswered_inputs(&ops, &game, &arenas, &winning);
        ops.check()?;
        log::debug!("the region has {} nodes, after {} BDD steps", winning.size(), ops.spent());
        let (steps, space) = (ops.spent(), ops.space);
        Ok(Arc::new(Symbolic {
            game,
            space,
            rules,
            arenas,
            cycles,
            accepting,
            winning,
            unanswered,
            steps,
        }))
    }
}

/// The initial inputs that beat every initial output; only those in the arena if it has any.
fn unanswered_inputs(ops: &Ops, game: &Game, [input, output]: &[Arena; 2], winning: &Bdd) -> Bdd {
    if !input.states.is_false() {
        let answered = ops.and_exists(winning, &output.initial, &[Group::Output], Slot::Now);
        return ops.minus(&ops.and(&input.initial, &input.states), &answered);
    } else if !output.states.is_false() {
        return ops.constant(false);
    }
    // Both run into a dead end, and the environment must last longer.
    let outputs = Lifetimes::of(ops, game.side(Player::System), output).surviving;
    let inputs = Lifetimes::of(ops, game.side(Player::Environment), input).surviving;
    inputs
        .get(outputs.len())
        .map_or_else(|| ops.constant(false), |outlasting| ops.and(&input.initial, outlasting))
}

struct Symbolic {
    game: Game,
    space: Arc<Space>,
    rules: [SideRules; 2],
    arenas: [Arena; 2],
    cycles: [Cycles; 2],
    accepting: Bdd,
    winning: Bdd,
    unanswered: Bdd,
    /// The BDD steps that solving took.
    steps: u64,
}

impl Region for Symbolic {
    fn arena_size(&self, player: Player) -> BigUint {
        self.arenas[player as usize].states.count(self.game.width(player))
    }

    fn winning_pairs(&self) -> BigUint {
        self.winning.count(PLAYERS.iter().map(|&player| self.game.width(player)).sum())
    }

    fn wins(&self, input: &State, output: &State) -> bool {
        self.winning.evaluate(|variable| {
            let ((group, index), _) = self.space.meaning(variable);
            if group == Group::Input { input.get(index) } else { output.get(index) }
        })
    }

    fn arena(&self, player: Player) -> States<'_> {
        let states = self.arenas[player as usize].states.clone();
        Box::new(self.space.members(states, player.into(), Slot::Now))
    }

    fn winning_outputs(&self, input: &State) -> States<'_> {
        let outputs = self.winning.restrict(&self.space.assignment(Group::Input, Slot::Now, input));
        Box::new(self.space.members(outputs, Group::Output, Slot::Now))
    }
}

impl SolvedSides for Symbolic {
    fn system_wins(&self) -> bool {
        self.unanswered.is_false()
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        let cycles = &self.cycles[player as usize];
        // The answer is not metered, since a stopped job would make it a wrong one.
        let ops = Ops::new(self.space.clone(), &Job::default());
        ops.overlap(&cycles.cyclic, &cycles.with_all(&ops, goals))
    }

    fn strategy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Strategy>> {
        let ops = Ops::new(self.space.clone(), job);
        let strategy = SymbolicStrategy::of(&ops, &self, player, Purpose::Stepping);
        ops.check()?;
        Ok(Arc::new(strategy))
    }

    fn wired(&self, job: &Job) -> Result<Option<Wired>> {
        let winner = if self.system_wins() { Player::System } else { Player::Environment };
        job.enter("strategy");
        let ops = Ops::new(self.space.clone(), job);
        let strategy = SymbolicStrategy::of(&ops, self, winner, Purpose::Wiring);
        ops.check()?;
        job.enter("circuit");
        let circuit = circuit::synthesize(&self.game, &strategy, winner);
        let steps = job.tuning.synth.certificate_steps.saturating_add(self.steps);
        let certify = |ops: &Ops| certificate::of(ops, self, winner, strategy.pursuits.len());
        let certificate = ops.attempt(steps, certify).flatten().map(Arc::new);
        job.check().map(|()| Some(Wired { circuit, certificate }))
    }
}
