//! A play that the system loses, with the step at which it does.

use super::attempt::{Attempt, Played};
use super::board::Board;
use super::demands::Demand;
use super::duel::{Ending, duel};
use super::ways_out::{Choice, WayOut};
use crate::engine::{Move, Solution};
use crate::error::Result;
use crate::game::{Game, PLAYERS, Quote, TraceStep};
use crate::state::State;
use sepgrk_oracle::Player::{self, System};

pub(super) struct Story {
    pub steps: Vec<TraceStep>,
    pub ending: Ending,
    pub lost_at: Option<usize>,
    pub ways_out: Vec<WayOut>,
    /// The step in which the system left safety behind, and the goal that it did so for.
    pub risk: Option<(usize, Quote)>,
}

impl Story {
    /// `solution` is that of the `whole` game with just the `core` of its demands.
    pub fn of(solution: &Solution, whole: &Game, core: &[Demand]) -> Result<Story> {
        let (job, order) = (&solution.job, solution.solved.bdd_order());
        job.enter("best play");
        let steps = job.tuning.diagnosis.attempt_steps;
        let best = Board::within(solution.game(), order.as_deref(), steps, job, |board| {
            let manners = board.attempt(steps / 8, || Ok(board.beside(whole)))?;
            Story::best(board, manners.as_ref(), whole, core)
        });
        best?.map_or_else(|| Story::any(solution), Ok)
    }

    fn best(
        board: &Board,
        manners: Option<&Board>,
        whole: &Game,
        core: &[Demand],
    ) -> Result<Story> {
        let attempt = Attempt::new(board, None, manners)?;
        let played = attempt.best_play()?;
        let (steps, lost_at) = (played.steps(), lost_step(board, &attempt, &played));
        let mut ways_out = Vec::new();
        if let Some((number, input)) =
            lost_at.and_then(|number| Some((number, steps[number].input.as_ref()?)))
        {
            let step = board.step(played.before(number));
            let choice = Choice::new(&step, input);
            let aim = played.aim.as_ref().filter(|_| played.ending != Ending::Stuck);
            let wanted = aim.map_or(board.constant(true), |aim| {
                match step.last.and_then(|last| attempt.nearer(aim, last)) {
                    // What it would do after a kinder input.
                    Some((_, nearer)) => {
                        choice.outputs(&(nearer & &step.legal[0] & &step.legal[1]))
                    }
                    None => choice.outputs(&(attempt.meeting(aim) & step.input(input))),
                }
            });
            ways_out =
                choice.ways_out(whole, core, &wanted, &attempt.traps[attempt.traps.len() - 1])?;
        }
        let goal = played.aim.as_ref().and_then(|aim| board.game.goal(System, aim.atom));
        let risk = played.risk.zip(goal);
        Ok(Story { steps, ending: played.ending, lost_at, ways_out, risk })
    }

    /// The play of the engine's two strategies, in which the system only makes legal moves.
    fn any(solution: &Solution) -> Result<Story> {
        let [environment, system] = PLAYERS.map(|player| solution.policy(player));
        let (environment, system) = (environment?, system?);
        let mut last_input = State::default();
        let most = solution.job.tuning.diagnosis.explained_steps;
        let (steps, ending) = duel(most, |player, own: Option<&Move>, seen| match player {
            Player::Environment => {
                let last = own.zip(seen).map(|(own, output)| ([&own.state, output], own.memory));
                environment.play(last, None)
            }
            Player::System => {
                let input = std::mem::replace(&mut last_input, seen?.clone());
                system.play(own.map(|own| ([&input, &own.state], own.memory)), seen)
            }
        });
        let steps =
            steps.into_iter().map(|(input, output)| TraceStep::new(Some(input), output)).collect();
        Ok(Story { steps, ending, lost_at: None, ways_out: Vec::new(), risk: None })
    }
}

/// The first step in which each output breaks a rule, or the step of the cycle that starts nearest to its goal.
fn lost_step(board: &Board, attempt: &Attempt, played: &Played) -> Option<usize> {
    match played.ending {
        Ending::Stuck => Some(
            played.pairs.iter().take_while(|pair| board.holds(board.invariant(), pair)).count(),
        ),
        Ending::Cycle(start) => (start..played.pairs.len()).min_by_key(|&step| {
            let nearer = played
                .aim
                .as_ref()
                .zip(played.before(step))
                .and_then(|(aim, last)| attempt.nearer(aim, last));
            nearer.map_or(usize::MAX, |(distance, _)| distance)
        }),
        Ending::Unfinished => None,
    }
}
