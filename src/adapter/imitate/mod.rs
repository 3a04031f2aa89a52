//! Searches for the adapter that agrees most, among those that keep the equivalence if there is
//! one. It builds a few, and compares them by composition.

pub(super) mod baselines;
mod explore;
mod guide;
mod pairs;
mod plan;
mod tours;

use super::boards::Boards;
use super::check::wrong;
use super::composition::{Composition, Driver, Score};
use super::recurrence::Region;
use super::report::{AdapterSearch, Baselines};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::Mealy;
use crate::tuning::AdapterTuning;
use baselines::Effort;
use guide::Guide;
use log::info;
use pairs::{Costs, Pairs};
use plan::{Memory, Plan};
use tours::Tours;

/// An adapter that is neither minimized nor verified yet.
pub(super) struct Found {
    pub machine: Mealy,
    pub baselines: Baselines,
    pub search: AdapterSearch,
}

struct Trial {
    machine: Mealy,
    agreement: f64,
    /// The demands that it may break.
    starved: Vec<usize>,
    search: AdapterSearch,
}

struct Searcher<'a> {
    boards: &'a Boards,
    pairs: &'a Pairs<'a>,
    tours: Option<Tours<'a>>,
    tuning: &'a AdapterTuning,
    job: &'a Job,
}

/// The Adaptee must be able to last, and to keep the equivalence of the `region`.
pub(super) fn adapter(
    boards: &Boards,
    region: Option<&Region>,
    effort: Effort,
    job: &Job,
) -> Result<Found> {
    let (guide, tuning) = (Guide::new(boards, region, job), &job.tuning.adapter);
    let pairs = match Pairs::all(&guide, effort.pair_moves(job))? {
        Some(pairs) => pairs,
        None if effort == Effort::Small => return Err(Error::Limit("the adapter is large".into())),
        None => Pairs::likely(&guide, tuning.pair_moves / 2)?,
    };
    let kind = if pairs.is_whole { "all" } else { "the likeliest" };
    info!("searching {kind} {} pairs of states", pairs.count());
    let is_recorded = boards.recording.is_some();
    let bound = (pairs.is_whole && !is_recorded).then(|| pairs.best_agreement()).transpose()?;
    let is_best = region.is_none() && !is_recorded;
    let best = if is_best { bound } else { baselines::best(boards, effort, job)? };
    let baselines = baselines::with_wire(best, boards, effort, job)?;

    let mut searcher =
        Searcher { boards, pairs: &pairs, tours: region.map(Tours::new), tuning, job };
    let (costs, greedy) = searcher.greedy(bound)?;
    let mut chosen = match greedy {
        Some(greedy) if greedy.starved.is_empty() => greedy,
        greedy => searcher.touring(&costs, greedy)?,
    };
    if let Some(wire) = searcher.wire(&baselines, &chosen)? {
        info!("the wire does as well");
        chosen = wire;
    }
    if bound.is_some_and(|bound| bound - chosen.agreement > tuning.counting_gain)
        && !boards.terms.is_steady
        && pairs.transitions() <= tuning.counting_moves
    {
        chosen = searcher.counting(&costs, chosen)?;
    }
    let partial_pairs = (!pairs.is_whole).then(|| pairs.count());
    Ok(Found {
        machine: chosen.machine,
        baselines,
        search: AdapterSearch { partial_pairs, ..chosen.search },
    })
}

impl Searcher<'_> {
    fn plan<'p>(&'p self, steady: &'p Costs, counted: &'p [Costs], patience: usize) -> Plan<'p> {
        Plan { pairs: self.pairs, steady, counted, tours: self.tours.as_ref(), patience }
    }

    fn most_transitions(&self) -> usize {
        let AdapterTuning { touring_transitions, touring_growth, max_transitions, .. } =
            *self.tuning;
        match self.tours {
            Some(_) => touring_transitions.max(touring_growth * self.pairs.transitions()),
            None => max_transitions,
        }
    }

    fn compose<'m>(&'m self, machine: &'m Mealy) -> Result<Option<Composition<'m>>> {
        self.job.enter("composing");
        Composition::of(self.boards, Driver::Adapter(machine), self.tuning.composed_moves, self.job)
    }

    /// `None` if the machine gets stuck.
    fn measured(&self, machine: Mealy) -> Result<Option<Trial>> {
        let Some(composition) = self.compose(&machine)? else { return Ok(None) };
        let agreement = composition.agreement(self.tuning.samples, self.job)?;
        let starved = self.tours.as_ref().map(|tours| tours.starved(&composition, self.job));
        drop(composition);
        let (starved, search) = (starved.unwrap_or_default(), AdapterSearch::default());
        Ok(Some(Trial { machine, agreement, starved, search }))
    }

    /// `None` if the machine is too large.
    fn tried(&self, plan: &Plan, start: Memory, most_transitions: usize) -> Result<Option<Trial>> {
        let Some(machine) = plan.machine(start, most_transitions)? else { return Ok(None) };
        self.measured(machine)?.ok_or_else(|| wrong("it gets stuck")).map(Some)
    }

    /// The best of the adapters that always give the cheapest reply, and its costs.
    fn greedy(&self, bound: Option<f64>) -> Result<(Costs, Option<Trial>)> {
        let mut best: (Costs, Option<Trial>) = (Costs::new(), None);
        for discount in self.tuning.discounts {
            let costs = self.pairs.discounted(discount)?;
            let plan = self.plan(&costs, &[], 1);
            let Some(trial) = self.tried(&plan, Memory::Steady(0), self.most_transitions())? else {
                return Ok(if best.1.is_some() { best } else { (costs, None) });
            };
            info!("with a discount of {discount}, the agreement is {:.6}", trial.agreement);
            let is_last = bound
                .is_none_or(|bound| bound - trial.agreement <= self.tuning.near_enough)
                || trial.machine.edges().count() > self.tuning.retried_transitions;
            if best.1.as_ref().is_none_or(|best| trial.agreement > best.agreement + 1e-9) {
                best = (costs, Some(trial));
            }
            if is_last {
                break;
            }
        }
        Ok(best)
    }

    /// Watches more demands until the adapter starves none. `None` if it grows too large.
    fn fair(&mut self, costs: &Costs, counted: &[Costs], patience: usize) -> Result<Option<Trial>> {
        let start = if counted.is_empty() { Memory::Steady(0) } else { Memory::Counting(0) };
        loop {
            let plan = self.plan(costs, counted, patience);
            let Some(mut trial) = self.tried(&plan, start, self.most_transitions())? else {
                return Ok(None);
            };
            let starved = std::mem::take(&mut trial.starved);
            if !self.tours.as_mut().is_some_and(|tours| tours.watch(starved)) {
                let has_tours = self.tours.as_ref().is_some_and(Tours::has_goals);
                trial.search.patience = has_tours.then_some(patience);
                return Ok(Some(trial));
            }
        }
    }

    /// The least patient adapter that loses next to nothing by its tours, since it is the smallest.
    fn touring(&mut self, costs: &Costs, greedy: Option<Trial>) -> Result<Trial> {
        let mut best: Option<Trial> = None;
        if let Some((greedy, tours)) = greedy.zip(self.tours.as_mut()) {
            info!("the cheapest replies may starve {} demands", greedy.starved.len());
            tours.watch(greedy.starved);
            let patiences = std::iter::successors(Some(1), |patience| Some(2 * patience));
            for patience in patiences.take_while(|&patience| patience <= self.tuning.most_patience)
            {
                let Some(trial) = self.fair(costs, &[], patience)? else { break };
                info!("with a patience of {patience}, the agreement is {:.6}", trial.agreement);
                let is_last = greedy.agreement - trial.agreement <= self.tuning.near_enough;
                if best.as_ref().is_none_or(|best| trial.agreement > best.agreement + 1e-9) {
                    best = Some(trial);
                }
                if is_last {
                    break;
                }
            }
        }
        best.map_or_else(|| self.only_winning(costs), Ok)
    }

    fn only_winning(&self, costs: &Costs) -> Result<Trial> {
        info!("imitating takes too many states");
        let most = self.tuning.max_transitions;
        let trial = (self.tours.as_ref())
            .map(|_| self.tried(&self.plan(costs, &[], 1), Memory::Winning(None), most));
        let trial = trial.transpose()?.flatten();
        let too_large = || Error::Limit(format!("the adapter has more than {most} transitions"));
        let search = AdapterSearch { only_keeps_equivalence: true, ..AdapterSearch::default() };
        Ok(Trial { search, ..trial.ok_or_else(too_large)? })
    }

    /// The wire, if it keeps the equivalence and is as good, since it is the simplest.
    fn wire(&self, baselines: &Baselines, rival: &Trial) -> Result<Option<Trial>> {
        let is_as_good = baselines.wire.is_some_and(|wire| wire > rival.agreement - 1e-9);
        let wire = is_as_good.then(|| baselines::wire(self.boards)).flatten();
        let trial = wire.map(|wire| self.measured(wire)).transpose()?.flatten();
        Ok(trial.filter(|trial| trial.starved.is_empty()))
    }

    /// Near the horizon, the best reply may be one that a longer run would regret.
    fn counting(&mut self, costs: &Costs, steady: Trial) -> Result<Trial> {
        let patience = steady.search.patience.unwrap_or(1);
        let trial = self.fair(costs, &self.pairs.by_step()?, patience)?;
        let gain = self.tuning.counting_gain;
        let Some(mut trial) = trial.filter(|trial| trial.agreement > steady.agreement + gain)
        else {
            return Ok(steady);
        };
        info!("counting steps raises the agreement to {:.6}", trial.agreement);
        let composition = self.compose(&steady.machine)?.ok_or_else(|| wrong("it gets stuck"))?;
        let scores = composition.scores(self.tuning.samples, self.job, |_, _, _| {})?;
        trial.search.steady = Some(scores.map(Score::agreement));
        Ok(trial)
    }
}
