//! Says why a game is unrealizable.

mod attempt;
mod board;
mod coach;
mod core;
mod demands;
mod duel;
mod ranges;
mod relevance;
mod story;
#[cfg(test)]
mod tests;
mod ways_out;

pub(crate) use attempt::Attempt;
pub(crate) use board::{Board, Pair, Step, first_meeting, outermost, preferring};
pub use coach::Coach;
pub(crate) use core::minimal_core;
pub(crate) use demands::{Demand, assumptions, demands, without};
pub(crate) use duel::{Ending, duel};
pub use ways_out::WayOut;
pub(crate) use ways_out::bisect;

use crate::engine::solve;
use crate::error::Result;
use crate::game::{Game, Quote, Signal, TraceStep};
use crate::options::Options;
use crate::spec::{Spec, Trace};
use itertools::{Itertools, chain};
use relevance::Relevance;
use story::Story;

/// Why the system cannot win. [`Explanation::repairs`] finds what to assume so that it can.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Guarantees that cannot all be kept, though they can without any one of them. The monitors,
    /// counters and ranges that it takes come after them.
    pub core: Vec<Quote>,
    /// How the environment beats a system that is bound by the core alone, and does its best.
    pub play: Trace,
    /// How that play ends, as a sentence.
    pub outcome: String,
    /// The variables that matter to the core.
    pub shown: Vec<String>,
    /// The step in which each output breaks a rule, or in which a cycle comes nearest to its goal. There
    /// is none if the game is too large to find the system's best play.
    pub lost_at: Option<usize>,
    /// What the system would like to do in that step, and why it cannot.
    pub ways_out: Vec<WayOut>,
    pub(crate) spec: Spec,
    /// That of the BDD variables in which the spec was solved.
    pub(crate) order: Option<Vec<usize>>,
}

/// Explains an unrealizable game, and gives `None` for a realizable one.
///
/// # Errors
/// As [`solve`], for the game or for a weaker one.
pub fn explain(spec: &Spec, options: &Options) -> Result<Option<Explanation>> {
    let (game, solution) = (spec.game(), solve(spec, options)?);
    if solution.is_realizable() {
        return Ok(None);
    }
    let (definitions, guarantees): (Vec<_>, Vec<_>) =
        demands(game).into_iter().partition(|it| it.defines.is_some());
    let (guarantees, mut dropped) = narrowed(game, guarantees, &[], options)?;
    let (definitions, unneeded) = narrowed(game, definitions, &dropped, options)?;
    dropped.extend(unneeded);
    let (core, weaker) =
        ([&guarantees[..], &definitions].concat(), Spec::of(without(game, dropped.iter())));
    let story = Story::of(&solve(&weaker, options)?, game, &core)?;

    // The other definitions only keep the system from tampering with what the assumptions read.
    let is_met = |demand: &&Demand| {
        story.ways_out.iter().any(|way| way.rule.as_ref() == Some(&demand.quote))
    };
    let roots =
        chain(&guarantees, definitions.iter().filter(|it| guarantees.is_empty() || is_met(it)))
            .collect_vec();
    let relevance = Relevance::of(game, roots.iter().copied(), &definitions);
    let needed = definitions
        .iter()
        .filter(|it| relevance.needs(it) || roots.iter().any(|root| root.quote == it.quote));
    let needed = needed.sorted_by_key(|it| it.quote.line);
    let by_line = guarantees.iter().sorted_by_key(|it| it.quote.line);
    let mut quotes = chain(by_line, needed).map(|demand| demand.quote.clone()).collect_vec();
    let mut shown = relevance.names();
    for (name, range) in ranges::to_blame(spec, &core, &shown, &options.job)? {
        shown.extend((!shown.contains(&name)).then_some(name));
        quotes.push(range);
    }

    let outcome = outcome([game, weaker.game()], &core, &story);
    let Story { steps, ending, lost_at, ways_out, .. } = story;
    let cycle_start = if let Ending::Cycle(start) = ending { Some(start) } else { None };
    let (play, spec, order) =
        (Trace { steps, cycle_start }, spec.clone(), solution.solved.bdd_order());
    Ok(Some(Explanation { core: quotes, play, outcome, shown, lost_at, ways_out, spec, order }))
}

impl Explanation {
    /// The play as a table for a person, with just the variables that matter and a mark where it is lost.
    pub fn table(&self) -> String {
        let is_shown = |signal: &Signal| self.shown.contains(&signal.name);
        self.play.table_of(
            |player, state| self.spec.game().describe_part(player, state, is_shown),
            self.lost_at,
        )
    }
}

/// A minimal part of some demands with which the game stays unrealizable, and the rest of them.
fn narrowed(
    game: &Game,
    demands: Vec<Demand>,
    dropped: &[Demand],
    options: &Options,
) -> Result<(Vec<Demand>, Vec<Demand>)> {
    let kept = minimal_core(demands.len(), |kept| {
        log::info!("solving the game with {} of {} statements", kept.len(), demands.len());
        let others = (0..demands.len()).filter(|number| kept.binary_search(number).is_err());
        let weaker = without(game, chain(dropped, others.map(|number| &demands[number])));
        Ok(!solve(&Spec::of(weaker), options)?.is_realizable())
    })?;
    let mut numbers = 0..;
    Ok(demands
        .into_iter()
        .partition(|_| numbers.next().is_some_and(|number| kept.contains(&number))))
}

/// `games` are the whole game, and that of the core.
fn outcome(
    games: [&Game; 2],
    core: &[Demand],
    Story { steps, ending, lost_at, risk, .. }: &Story,
) -> String {
    match *ending {
        Ending::Stuck => {
            let last = steps.len() - 1;
            let end = match lost_at.filter(|&step| step < last) {
                Some(step) => format!(
                    "the system must break a rule in step {step}, and so has no legal output in step {last}"
                ),
                None => format!("the system has no legal output in step {last}"),
            };
            let why = |(step, goal): &(usize, Quote)| {
                let goal = Quote::new("guarantee", goal.line, goal.text.clone());
                format!(
                    ". It takes that risk in step {step}, since no safe moves let it meet {goal}"
                )
            };
            end + &risk.as_ref().map(why).unwrap_or_default()
        }
        Ending::Cycle(start) => breach(games, core, &steps[start..]),
        Ending::Unfinished => {
            format!("the play takes more than {} steps to repeat or end", steps.len())
        }
    }
}

fn breach([game, weaker]: [&Game; 2], core: &[Demand], cycle: &[TraceStep]) -> String {
    let recurring = game.recurring(cycle);
    if let Some((reason, _)) = weaker.starved(&weaker.recurring(cycle)) {
        return reason;
    }
    let sentence = |demand: &Demand| {
        let though = match demand.is_broken(game, &recurring)? {
            true => ", though it meets the assumptions",
            false => "",
        };
        Some(format!("the cycle breaks {}{though}", demand.quote))
    };
    core.iter().find_map(sentence).unwrap_or_else(|| "the system loses the cycle".to_owned())
}
