//! The first rule: with deterministic machines, each run on which the wire is right stays right.

use super::dialogue;
use crate::adapter::faithful::program::{Program, Request, State};
use crate::adapter::faithful::setting::Setting;
use crate::error::Result;
use crate::job::Job;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The adapter's state, and that of a second Adaptee behind the wire.
type Position = (State, usize);

/// Whether the rule is shown to hold. `None` if the runs do not fit: they get so many requests
/// directly, and then so many by induction.
pub(in crate::adapter::faithful) fn keeps_wire(
    setting: &Setting,
    program: &Program,
    [direct, inductive]: [usize; 2],
    job: &Job,
) -> Result<Option<bool>> {
    job.enter("verifying");
    let walk = Walk { setting, program, most_requests: direct, job };
    if let Some(is_kept) = walk.from([(program.start(), 0)], |_| false)? {
        return Ok(Some(is_kept));
    }
    // By induction: where it has no plan, an adapter that is in step with the wire stays so. It is
    // enough to follow the runs from each state that has a plan, until they are in step again.
    let in_step = |target, adaptee| (program.in_step_with_wire(target, adaptee), adaptee as usize);
    let planned = program.planned.keys().map(|request| in_step(request.target, request.adaptee));
    let is_in_step =
        |position: Position| position == in_step(position.0.target, position.0.adaptee);
    // No run need reach those states, so a failure here refutes nothing.
    let walk = Walk { most_requests: inductive, ..walk };
    Ok(walk.from(planned, is_in_step)?.filter(|&is_kept| is_kept))
}

struct Walk<'a> {
    setting: &'a Setting,
    program: &'a Program,
    most_requests: usize,
    job: &'a Job,
}

impl Walk<'_> {
    /// Follows the inputs that the wire gets right, and says whether the adapter does too.
    fn from(
        &self,
        starts: impl IntoIterator<Item = Position>,
        is_covered: impl Fn(Position) -> bool,
    ) -> Result<Option<bool>> {
        let Walk { setting, program, most_requests, job } = *self;
        let mut positions = IndexSet::<_, FxBuildHasher>::from_iter(starts);
        let (mut done, mut requests) = (0, 0);
        while let Some(&(state, wire)) = positions.get_index(done) {
            job.check()?;
            job.advance(1);
            for wanted in &setting.target.machine.rows[state.target as usize] {
                let Some(reply) = setting.deliveries(wire, wanted.input).first() else { continue };
                if !setting.matching.holds(wanted.output, reply.output) {
                    continue;
                }
                requests += 1;
                let request = Request::new(setting, state, wanted.input);
                for dialogue in dialogue::all(setting, program, request)? {
                    if dialogue.answer.is_none() {
                        return Ok(Some(false));
                    }
                    positions
                        .extend(Some((dialogue.next, reply.target)).filter(|&it| !is_covered(it)));
                }
            }
            done += 1;
            if requests > most_requests {
                return Ok(None);
            }
        }
        Ok(Some(true))
    }
}
