//! Composes an adapter with both machines, to see that it keeps its promise.

use super::boards::Boards;
use super::game::{Demand, game};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::{Outcome, Player, Start, verify};

pub(super) fn wrong(fault: &str) -> Error {
    Error::Internal(format!("the adapter is wrong: {fault}"))
}

pub(super) fn too_large() -> Error {
    Error::Limit("the adapter is too large to verify".into())
}

/// Asks the oracle's verifier. Without `demands`, the outputs must match at every step.
pub(super) fn keeps(
    boards: &Boards,
    adapter: &Mealy,
    demands: Option<&[Demand]>,
    job: &Job,
) -> Result<()> {
    let Boards { target, adaptee, matching, .. } = boards;
    let game = game(boards, demands.unwrap_or_default().iter(), job)?;
    // The memory is the state of the Target and that of the adapter.
    let limit = job.tuning.adapter.max_game_edges;
    let outcome = verify(&game, Player::System, Start::Initial, limit, |turn| {
        let (target_state, adapter_state) = turn.last.map_or((0, 0), |(_, &memory)| memory);
        let adaptee_state = adaptee.state_after(turn.last.map(|(vertex, _)| vertex));
        let answer = |wanted: &Edge| {
            let reply = adapter.edge(adapter_state, wanted.input)?;
            let given = *boards.perform(adaptee_state, reply.output)?.last()?;
            (demands.is_some() || matching.holds(wanted.output, given.output))
                .then(|| (adaptee.vertex(&given), (wanted.target, reply.target)))
        };
        // Each input that makes this move must have an answer.
        let seen = turn.seen.map(|vertex| target.vertices[vertex]);
        let seen = seen.map(|vertex| (vertex.output, vertex.state));
        let inputs =
            target.row(target_state).iter().filter(|edge| Some((edge.output, edge.target)) == seen);
        let answers: Vec<_> = inputs.map(answer).collect::<Option<_>>().unwrap_or_default();
        answers.into_iter().sorted_unstable().dedup().collect()
    });
    match outcome {
        Outcome::Verified => Ok(()),
        Outcome::Refuted(failure) => Err(wrong(&format!("{:?}", failure.fault))),
        Outcome::TooLarge => Err(too_large()),
    }
}

/// For an adapter whose composition with both machines is too large: it accepts whatever the
/// Target does, and the Adaptee accepts whatever it gives.
pub(super) fn never_stuck(boards: &Boards, adapter: &Mealy, job: &Job) -> Result<()> {
    let Boards { target, adaptee, .. } = boards;
    let may_refuse = may_refuse(adapter, target.tables.inputs.len());
    all_pairs(job, |own, other| {
        let moves = target.row(other).iter().filter(|_| may_refuse[own]);
        moves.map(|edge| Some((adapter.edge(own, edge.input)?.target, edge.target))).collect()
    })?;
    let replies = adapter.edges().map(|(_, edge)| edge.output).unique();
    if adaptee.tables.always_accepts(replies.flat_map(|reply| boards.bursts.inputs(reply))) {
        return Ok(());
    }
    all_pairs(job, |own, other| {
        let after = |edge: &Edge| Some(boards.perform(other, edge.output)?.last()?.target);
        adapter.rows[own].iter().map(|edge| Some((edge.target, after(edge)?))).collect()
    })
}

/// For each state, whether some word is refused from there.
fn may_refuse(machine: &Mealy, inputs: usize) -> Vec<bool> {
    let mut marked = machine.rows.iter().map(|row| row.len() < inputs).collect_vec();
    let (backwards, mut pending) =
        (machine.graph().reversed(), marked.iter().positions(|&is| is).collect_vec());
    while let Some(state) = pending.pop() {
        let before = backwards.successors(state);
        pending.extend(before.filter(|&before| !std::mem::replace(&mut marked[before], true)));
    }
    marked
}

/// Follows `next` from the two start states. It gives `None` where one machine is stuck.
fn all_pairs(job: &Job, next: impl Fn(usize, usize) -> Option<Vec<(usize, usize)>>) -> Result<()> {
    let mut pairs = IndexSet::<_, FxBuildHasher>::from_iter([(0, 0)]);
    let (mut done, mut edges) = (0, 0);
    while let Some(&(own, other)) = pairs.get_index(done) {
        job.check()?;
        let next = next(own, other).ok_or_else(|| wrong("it gets stuck"))?;
        (done, edges) = (done + 1, edges + next.len());
        if edges > job.tuning.adapter.max_game_edges {
            return Err(too_large());
        }
        pairs.extend(next);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adapter::boards::Terms;
    use crate::adapter::game::same_recurring_outputs;
    use crate::{Source, Transducer};

    fn boards(edges: [&str; 2]) -> Boards {
        let [target, adaptee] = edges.map(|edges| {
            let text = format!("digraph {{ __start0 -> s; {edges} }}");
            Transducer::parse(&Source::new("machine", text)).unwrap()
        });
        Boards::new([&target, &adaptee], &Terms::default(), &Job::default()).unwrap()
    }

    fn adapter(outputs: &[usize]) -> Mealy {
        let edge = |(input, &output)| Edge { input, output, target: 0 };
        Mealy { rows: vec![outputs.iter().enumerate().map(edge).collect()] }
    }

    const FREE: &str = r#"s -> s [label="a/0"]; s -> s [label="b/1"]"#;

    #[test]
    fn a_wrong_adapter_is_refused() {
        let (boards, job) = (boards([FREE, FREE]), Job::default());
        let demands = same_recurring_outputs(&boards);
        for demands in [None, Some(&demands[..])] {
            assert!(keeps(&boards, &adapter(&[0, 1]), demands, &job).is_ok());
            for wrong in [&[1, 0][..], &[0, 0], &[0]] {
                let outcome = keeps(&boards, &adapter(wrong), demands, &job);
                assert!(matches!(outcome, Err(Error::Internal(_))));
            }
        }
    }

    #[test]
    fn an_adapter_that_gets_stuck_on_either_side_is_refused() {
        let boards = boards([FREE, r#"s -> s [label="a/0"]; s -> end [label="b/1"]"#]);
        let outcome = |outputs| never_stuck(&boards, &adapter(outputs), &Job::default());
        assert!(outcome(&[0, 0]).is_ok());
        assert!(matches!(outcome(&[0, 1]), Err(Error::Internal(_))));
        assert!(matches!(outcome(&[0]), Err(Error::Internal(_))));
    }
}
