//! Checks a controller that recovers. The checker verifies it, and the oracle's region shows that it
//! refuses only what it must.

use super::report::{Checked, Crosscheck, ensure};
use super::sameness;
use crate::controller::plays::{Plays, Replies};
use crate::engine::Solution;
use crate::engine::zielonka::SolvedPairs;
use crate::job::Job;
use crate::options::Options;
use crate::state::State;
use crate::synth::ControllerFormat::{Aag, Hoa};
use sepgrk_oracle::Player::{Environment, System};

pub(super) fn check(solution: &Solution, job: &Job, report: &mut Crosscheck) -> Checked {
    let game = solution.game();
    let is_small = game.width(Environment) + game.width(System)
        <= job.tuning.crosscheck.variables_for_recovery;
    if !solution.is_realizable() || game.is_formula || !is_small {
        return Ok(());
    }
    let recovering = solution.recovering()?;
    let (tolerant, mut always_recovers) = (recovering.game(), None);
    for (name, format) in [("the recovering circuit", Aag), ("the recovering machine", Hoa)] {
        let Some(export) = report.attempt(name, recovering.export(format))? else { return Ok(()) };
        let Some(checked) =
            report.attempt(name, export.check(recovering.spec(), &Options::within(job)))?
        else {
            return Ok(());
        };
        report
            .skipped
            .extend(checked.check.is_none().then(|| format!("{name}: too large to verify")));
        always_recovers = always_recovers.or(checked.always_recovers);
        sameness::check(&recovering, name, &export.bytes, job, report)?;
    }

    let mut anywhere = game.as_general();
    anywhere.sides.iter_mut().for_each(|side| side.initial.clear());
    let region = SolvedPairs::of(&anywhere, job)?;
    let wins = |pair: [&State; 2]| {
        region.pairs.vertex(Some(pair)).is_some_and(|vertex| region.winner(vertex) == System)
    };
    let without_reports = |output: &State| State::from_iter(output.iter().take(game.width(System)));
    let plays = Plays::of_policy(tolerant, System, &*recovering.winning_policy()?, job)?;
    let (mut replies, mut refuses) = (Replies::new(game, System, usize::MAX - 1), false);
    for (position, edge) in plays.mealy.edges() {
        let (input, output) = (&plays.letters[edge.input], &plays.moves[edge.output]);
        let last = plays.positions[position]
            .as_ref()
            .map(|([input, output], _)| [input.clone(), without_reports(output)]);
        let answers = replies.after(last.as_ref().map(<[State; 2]>::each_ref), Some(input))?;
        refuses |= tolerant.is_refusal(output);
        let is_right = match tolerant.is_refusal(output) {
            true => !answers.iter().any(|answer| wins([input, answer])),
            false => wins([input, &without_reports(output)]),
        };
        ensure(is_right, || {
            format!(
                "recovering from the input {input} with {output} goes against the oracle's region"
            )
        })?;
    }
    ensure(always_recovers != Some(refuses), || {
        "the checker is wrong on whether a step is refused".into()
    })?;
    report.checks.push("recovery");
    Ok(())
}
