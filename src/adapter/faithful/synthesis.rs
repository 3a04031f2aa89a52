//! Searches for an adapter, and has the check confirm and measure it.

use super::check::{self, Composition, Dialogue, Score};
use super::program::Program;
use super::search::{Budget, Search};
use super::setting::Setting;
use crate::adapter::check::{too_large, wrong};
use crate::error::Result;
use crate::job::Job;
use log::info;
use std::collections::BTreeSet;

const PRECISION: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct Synthesis {
    pub program: Program,
    pub is_exact: bool,
    pub is_exact_undecided: bool,
    /// If not all states fit, how many were searched.
    pub partial_states: Option<usize>,
    /// Whether the wire's runs were kept by a search that did not fit.
    pub is_wire_rule_partial: bool,
    /// The least loss of any adapter, where sessions are drawn at random.
    pub least_loss: Option<f64>,
    pub score: Score,
    pub wire_score: Score,
    pub is_sampled: bool,
    pub wrong_run: Vec<([usize; 2], Dialogue)>,
    pub uses: Uses,
}

/// All that an adapter ever does besides delivering, however rarely.
#[derive(Debug, Default)]
pub(super) struct Uses {
    /// Inputs of the Adaptee, each with a reply that is swallowed.
    pub added: BTreeSet<[usize; 2]>,
    /// Inputs of the Target, each with an answer that the adapter gives by itself.
    pub answered: BTreeSet<[usize; 2]>,
    pub longest_burst: usize,
}

/// The usual budget, divided by `thrift`.
pub(super) fn budget(thrift: usize, job: &Job) -> Budget {
    let tuning = &job.tuning.adapter;
    let [moves, work] = [tuning.faithful_moves, tuning.faithful_work].map(|most| most / thrift);
    Budget { moves, work, precision: PRECISION }
}

impl Synthesis {
    /// Each budget is divided by `thrift`.
    pub fn of(setting: &Setting, thrift: usize, job: &Job) -> Result<Synthesis> {
        let tuning = &job.tuning.adapter;
        let (most_requests, limit) = (tuning.composed_requests / thrift, tuning.max_game_edges);
        let search = Search::of_pairs(setting, budget(thrift, job), true, job)?;
        let (loss, is_whole) = (search.loss(), search.is_whole());
        let partial_states = (!is_whole).then(|| search.state_count());
        let may_be_exact = !search.rules_out_exact()?;
        let (mut program, mut is_wire_rule_partial) = (search.program()?, false);
        // An exact adapter keeps the rule, and most others do without being asked.
        if loss > 0.0
            && setting.is_deterministic()
            && !program.planned.is_empty()
            && check::keeps_wire(setting, &program, [most_requests; 2], job)? != Some(true)
        {
            let search = search.keeping_wire(tuning.wire_rule_moves / thrift)?;
            (program, is_wire_rule_partial) = (search.program()?, !search.is_whole());
            let is_kept = check::keeps_wire(setting, &program, [most_requests, limit], job)?;
            if !is_kept.ok_or_else(too_large)? {
                return Err(wrong("it spoils a run that the wire gets right"));
            }
        } else {
            drop(search);
        }

        job.enter("measuring");
        let wire = Program::wire();
        let (own, plain) = rayon::join(
            || {
                Composition::of(
                    setting,
                    &program,
                    if loss > 0.0 { most_requests } else { limit },
                    job,
                )
            },
            || Composition::of(setting, &wire, most_requests, job),
        );
        let (own, plain) = (own?, plain?);
        if loss == 0.0 && !own.is_exact() {
            return Err(if own.is_whole() { wrong("it is not exact") } else { too_large() });
        }
        let is_sampled = setting.recording.is_none() && !(own.is_whole() && plain.is_whole());
        let samples = is_sampled.then_some(tuning.sampled_sessions / thrift);
        let (score, wire_score) =
            rayon::join(|| own.score(samples, job), || plain.score(samples, job));
        let (mut score, wire_score) = (score?, wire_score?);
        // A search that is partial, or that goes by the chances in a recording, can be misled.
        let is_wire_better = !own.is_exact()
            && (plain.is_exact() || wire_score.flawless_share() > score.flawless_share() + 1e-10);
        let chosen = if is_wire_better { &plain } else { &own };
        let (is_exact, wrong_run) = (chosen.is_exact(), chosen.shortest_wrong_run()?);
        if is_wire_better {
            info!("the wire does better than the adapter that was found");
            (program, score) = (wire.clone(), wire_score.clone());
        }
        Ok(Synthesis {
            uses: Uses::of(setting, &program, job)?,
            program,
            is_exact,
            is_exact_undecided: may_be_exact && !is_exact,
            partial_states,
            is_wire_rule_partial,
            least_loss: is_whole.then_some(loss),
            score,
            wire_score,
            is_sampled,
            wrong_run,
        })
    }
}

impl Uses {
    /// Goes through each way in which a planned request can go, whether or not a session reaches it.
    /// All other requests are plainly delivered, so this confirms the permissions for every session.
    fn of(setting: &Setting, program: &Program, job: &Job) -> Result<Uses> {
        job.enter("verifying");
        let mut uses = Uses { longest_burst: 1, ..Uses::default() };
        for &request in program.planned.keys() {
            job.check()?;
            job.advance(1);
            let note = |added, _| _ = uses.added.insert(added);
            for dialogue in check::dialogues(setting, program, request, note)? {
                let own = dialogue.answer.filter(|_| dialogue.burst.is_empty());
                uses.answered.extend(own.map(|output| [request.input as usize, output]));
                uses.longest_burst = uses.longest_burst.max(dialogue.burst.len());
            }
        }
        Ok(uses)
    }
}
