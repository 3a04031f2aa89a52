//! Says why a game is unrealizable.

mod core;
mod demands;
mod duel;

pub(crate) use core::minimal_core;
pub(crate) use duel::{Ending, duel};

use crate::engine::{Move, Solution, solve};
use crate::error::Result;
use crate::game::{Game, PLAYERS, Quote, TraceStep};
use crate::options::Options;
use crate::spec::{Spec, Trace};
use crate::state::State;
use demands::{Demand, demands, without};
use itertools::Itertools;
use sepgrk_oracle::Player;

/// Why the system cannot win.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Guarantees that cannot all be kept, though they can without any one of them.
    pub core: Vec<Quote>,
    /// How the environment beats a system that is bound by the core alone.
    pub play: Trace,
    /// How that play ends, as a sentence.
    pub outcome: String,
}

/// Explains an unrealizable game, and gives `None` for a realizable one.
///
/// # Errors
/// As [`solve`], for the game or for a weaker one.
pub fn explain(spec: &Spec, options: &Options) -> Result<Option<Explanation>> {
    if solve(spec, options)?.is_realizable() {
        return Ok(None);
    }
    let demands = demands(spec.game());
    let weakened = |kept: &[usize]| {
        let dropped = (0..demands.len()).filter(|number| kept.binary_search(number).is_err());
        Spec::of(without(spec.game(), dropped.map(|number| &demands[number])))
    };
    let kept = minimal_core(demands.len(), |kept| {
        log::info!("solving the game with {} of its {} guarantees", kept.len(), demands.len());
        Ok(!solve(&weakened(kept), options)?.is_realizable())
    })?;
    let core = kept.iter().map(|&number| &demands[number]).collect_vec();
    let solution = solve(&weakened(&kept), options)?;
    let (steps, ending) = play(&solution)?;
    let (outcome, cycle_start) = match ending {
        Ending::Stuck => {
            (format!("the system has no legal output in step {}", steps.len() - 1), None)
        }

        Ending::Cycle(start) => (breach(solution.game(), &core, &steps[start..]), Some(start)),
        Ending::Unfinished => {
            (format!("the play takes more than {} steps to repeat or end", steps.len()), None)
        }
    };
    let core = core.into_iter().map(|demand| demand.quote.clone()).collect();
    Ok(Some(Explanation { core, play: Trace { steps, cycle_start }, outcome }))
}

fn play(solution: &Solution) -> Result<(Vec<TraceStep>, Ending)> {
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
    let step = |(input, output)| TraceStep::new(Some(input), output);
    Ok((steps.into_iter().map(step).collect(), ending))
}

fn breach(game: &Game, core: &[&Demand], cycle: &[TraceStep]) -> String {
    let recurring = game.recurring(cycle);
    if let Some((reason, _)) = game.starved(&recurring) {
        return reason;
    }
    let sentence = |demand: &&Demand| {
        let though = match demand.is_broken(game, &recurring)? {
            true => ", though it meets the assumptions",
            false => "",
        };
        Some(format!("the cycle breaks {}{though}", demand.quote))
    };
    core.iter().find_map(sentence).unwrap_or_else(|| "the system loses the cycle".to_owned())
}
