//! Compares the engine with the oracle on whether a cooperative controller exists, and has the oracle
//! judge the strategy that users get.

use super::general::{Memory, as_strategy, loss_text, play_text};
use super::report::{Checked, Crosscheck, Stop, ensure};
use crate::engine::zielonka::SolvedPairs;
use crate::engine::{Outlook, Policy, Solution};
use crate::enumeration::Pairs;
use crate::game::Plant;
use crate::job::Job;
use sepgrk_oracle::Player::System;
use sepgrk_oracle::general::{Outcome, cooperates, has_cooperative_strategy, verify};

const START: [(usize, Memory); 1] = [(Pairs::START, (0, 0))];

pub(super) fn check(
    reference: &SolvedPairs,
    solution: &Solution,
    job: &Job,
    report: &mut Crosscheck,
) -> Checked {
    let (pairs, winner, tuning) = (&reference.pairs, solution.winner(), &job.tuning.crosscheck);
    let Some(policy) = report.attempt("the controller", solution.winning_policy())? else {
        return Ok(());
    };
    match verify(
        &pairs.game,
        winner,
        START,
        tuning.max_closed_loop,
        as_strategy(pairs, &*policy, winner),
    ) {
        Outcome::Verified => {}
        Outcome::Refuted(loss) => {
            return Err(Stop::Difference(format!("the controller {}", loss_text(pairs, &loss))));
        }
        Outcome::TooLarge => {
            report.skipped.push("verifying the controller: the closed loop is too large".into())
        }
    }
    let (Plant::Driven { assumptions, guarantees }, System) = (solution.game().plant(), winner)
    else {
        return Ok(());
    };
    let outlook = solution.outlook()?;
    if outlook == Outlook::TooLarge || pairs.game.graph.edge_count() > tuning.moves_for_cooperation
    {
        report.skipped.push("cooperation: the game is too large".into());
        return Ok(());
    }
    let exists = has_cooperative_strategy(
        &pairs.game,
        &reference.solution,
        [&assumptions, &guarantees],
        Pairs::START,
    );
    ensure(exists == outlook.is_cooperative(), || {
        format!(
            "only {} finds a cooperative strategy",
            if exists { "the oracle" } else { "the symbolic engine" }
        )
    })?;
    let judge = |policy: &dyn Policy| {
        cooperates(
            &pairs.game,
            &assumptions,
            START,
            tuning.max_closed_loop,
            as_strategy(pairs, policy, System),
        )
    };
    let (Some(ours), Some(ordinary)) = (judge(&*policy), judge(&*solution.policy(System)?)) else {
        return Err(Stop::Difference("a winning strategy breaks a rule".into()));
    };
    if let (Outcome::Refuted(play), true) = (&ours, exists) {
        return Err(Stop::Difference(format!(
            "the controller defeats the assumptions after {}",
            play_text(pairs, play)
        )));
    } else if [&ours, &ordinary].contains(&&Outcome::TooLarge) {
        report.skipped.push("cooperation: the closed loop is too large".into());
        return Ok(());
    }
    ensure(exists || ![&ours, &ordinary].contains(&&Outcome::Verified), || {
        "a cooperative strategy was missed".into()
    })?;
    report.is_ordinary_uncooperative = ordinary != Outcome::Verified;
    ensure(outlook != Outlook::AnyWinner || !report.is_ordinary_uncooperative, || {
        "the ordinary strategy is not cooperative, though every winner should be".into()
    })?;
    report.has_cooperative_controller = Some(exists);
    report.checks.push("cooperation");
    Ok(())
}
