//! Small controllers. Any winning strategy will do that is cooperative if one can be, and only legal
//! plays matter.
//!
//! Candidates come from several strategies, the cheapest first. Each is settled into simple
//! functions and then shrunk; in a small game it is also mutated. All budgets count steps, never
//! time, so the result is always the same.

mod board;
mod candidates;
mod closed_loop;
mod cooperation;
mod found;
mod merge;
mod mutate;
mod referee;
mod replay;
mod windows;

use super::plain;
use crate::controller::machine::Machine;
use crate::engine::{Outlook, Solution, Wired};
use crate::error::{Error, Result};
use crate::game::Plant;
use crate::logic::net::Net;
use crate::verify::Cooperation as Judged;
use board::Board;
use candidates::{Search, Source};
use closed_loop::ClosedLoop;
pub(super) use found::Standing;
use found::{Candidate, Found, Listener, size};
use itertools::chain;
use mutate::{Aim, Mutator};
use sepgrk_oracle::Player;
use sepgrk_verify::{
    ControllerFile, Cooperation, Effort, Mode, Verdict, verify, verify_cooperative,
};
use std::cell::LazyCell;

/// A circuit of few gates, on the shown variables.
pub(super) fn circuit(solution: &Solution, effort: u64, listener: Listener) -> Result<Wired> {
    let circuits =
        search(solution, effort)?.circuits(solution, Aim::Gates, Found::new(listener))?;
    circuits
        .into_iter()
        .min_by_key(size)
        .ok_or_else(|| Error::Internal("there is no circuit to choose".into()))
}

/// A machine of few states.
pub(super) fn machine(solution: &Solution, effort: u64) -> Result<Machine> {
    let (search, mut machines) = (search(solution, effort)?, Vec::new());
    let Search { game, player, job, .. } = search;
    let most = job.tuning.synth.max_edges;
    for Wired { circuit, .. } in search.circuits(solution, Aim::States, Found::new(None))? {
        job.enter("machine");
        let (net, mut closed) =
            (Net::of(&circuit, player == Player::Environment), ClosedLoop::default());
        let listed =
            Board::new(game, player, most, job).and_then(|mut b| closed.list(&mut b, &net, most));
        machines.extend(listed.map(|()| closed.machine(&net, player)));
    }
    // The engine's own machine can be the smaller one, and is quick to list in a small game.
    if machines.is_empty() || game.is_tiny() {
        machines.push(Machine::of(solution)?);
    }
    job.enter("merging states");
    let work = job.tuning.small.merging_work.saturating_mul(effort);
    let merged = machines.into_iter().map(|machine| merge::merged(machine, work, job));
    let smallest = merged.min_by_key(Machine::state_count);
    job.check()?;
    smallest.ok_or_else(|| Error::Internal("there is no machine to choose".into()))
}

fn search(solution: &Solution, effort: u64) -> Result<Search<'_>> {
    let plant = match (solution.game().plant(), solution.outlook()?) {
        (Plant::Driven { assumptions, .. }, Outlook::Planned) => {
            solution.chosen()?.map(|chosen| (assumptions, chosen))
        }
        _ => None,
    };
    Ok(Search {
        game: solution.game(),
        player: solution.winner(),
        effort,
        plant,
        job: &solution.job,
    })
}

impl Search<'_> {
    /// At least one. If any is verified, all are.
    fn circuits(&self, solution: &Solution, aim: Aim, mut found: Found) -> Result<Vec<Wired>> {
        self.find_candidates(solution, &mut found)?;
        let mut candidates = std::mem::take(&mut found.candidates);
        if candidates.iter().any(|candidate| candidate.is_verified) {
            candidates.retain(|candidate| candidate.is_verified);
        }
        candidates.sort_by_key(|candidate| size(&candidate.wired).0);
        let mut circuits = Vec::from_iter(candidates.into_iter().map(|c| c.wired));
        circuits.truncate(self.job.tuning.small.finalists.saturating_mul(self.effort as usize));
        if let Some(mut mutator) = Mutator::new(self, aim) {
            self.job.enter("mutating the circuit");
            let work = self.job.tuning.small.mutation_work.saturating_mul(self.effort);
            let work = work / circuits.len() as u64;
            for wired in &mut circuits {
                let circuit = &wired.circuit;
                let start = Net::of(circuit, self.player == Player::Environment);
                let Some(net) = mutator.improve(&start, self.effort, work) else { continue };
                log::info!("mutation: {} gates become {}", start.gates.len(), net.gates.len());
                let ports = [circuit.input_names.clone(), circuit.output_names.clone()];
                if aim == Aim::States || net.size() < start.size() {
                    *wired = net.circuit(ports, None).into();
                    found.announce(wired, &Standing::Unchecked)?;
                }
                if aim == Aim::Gates && net.gates.is_empty() {
                    break;
                }
            }
        }
        self.job.check().map(|()| circuits)
    }

    fn find_candidates(&self, solution: &Solution, found: &mut Found) -> Result<()> {
        let (tuning, is_separated) = (&self.job.tuning.small, self.game.is_separated());
        let plain = LazyCell::new(|| plain::repeatable_circuit(solution));
        let shown = |wired: Wired| plain::shown(solution, wired);
        // A general game's plain circuit is often hard to beat. A separated game's is only a stopgap.
        if (!is_separated || found.listener.is_some())
            && let Ok(plain) = &*plain
        {
            let wired = shown(plain.clone());
            if is_separated {
                found.announce(&wired, &Standing::Unchecked)?;
            } else {
                found.announce(&wired, &Standing::BeingChecked)?;
                found.add(self.judged(Some(wired), Source::Circuit(&plain.circuit))?)?;
            }
        }
        // Once there is a circuit, a further strategy gets time in proportion to what it can save.
        let steps = |found: &Found| {
            let steps = found
                .fewest_gates()
                .map(|gates| tuning.steps_per_gate.saturating_mul(gates as u64));
            steps.unwrap_or(u64::MAX).min(tuning.strategy_steps)
        };
        let few_goals = self.game.condition.atoms.len() <= tuning.fixpoint_goals;
        let windows = [1, 2].map(|window| (Source::Windows(window), tuning.window_steps));
        for (source, most) in
            chain(windows, (few_goals || !is_separated).then_some((Source::Fixpoint, u64::MAX)))
        {
            let circuit =
                self.circuit_from(source, steps(found).min(most).saturating_mul(self.effort));
            found.add(self.judged(circuit.map(|circuit| shown(circuit.into())), source)?)?;
        }
        let steps = steps(found);
        if steps < tuning.strategy_steps && (steps == 0 || !self.game.is_tiny()) {
            return Ok(());
        }
        let plain = match &*plain {
            Err(Error::Limit(_)) if !found.candidates.is_empty() => return self.job.check(),
            plain => plain.clone()?,
        };
        let source = Source::Circuit(&plain.circuit);
        let rebuilt = self.circuit_from(source, steps.saturating_mul(self.effort)).map(Wired::from);
        let smaller =
            rebuilt.filter(|new| size(new).0 <= size(&plain).0).unwrap_or_else(|| plain.clone());
        found.add(self.judged(Some(shown(smaller)), source)?)
    }

    /// `None` for a guess that is not verified.
    fn judged(&self, wired: Option<Wired>, source: Source) -> Result<Option<Candidate>> {
        let (game, player, job) = (self.game, self.player, self.job);
        job.check()?;
        let Some(wired) = wired else {
            log::info!("{source}: no circuit");
            return Ok(None);
        };
        let file = ControllerFile::of_circuit(wired.circuit.with_ports_only(game, player));
        let file = file.with_certificate(wired.certificate.clone());
        let how = (Mode::Auto, Effort::Brief);
        let verdict = match self.plant {
            Some(_) => verify_cooperative(game, &file, how, job)?,
            None => verify(game, &file, player, how, job)?,
        };
        let check = match &verdict {
            Some(Verdict::Verified(proof)) => Some(proof.check()),
            _ => None,
        };
        let is_verified = match verdict {
            Some(Verdict::Refuted(_, lost)) => Err(lost.reason),
            Some(Verdict::Verified(proof)) => match proof.cooperation(game) {
                Cooperation::Broken(play) => Err(play.reason),
                cooperation => Ok(!matches!(cooperation, Cooperation::Undecided)),
            },
            None => Ok(false),
        };
        let outcome = is_verified
            .as_ref()
            .map_or("fails", |&is| if is { "verified" } else { "not verified" });
        log::info!("{source}: {} gates, {outcome}", size(&wired).0);
        match (is_verified, source) {
            (Ok(false) | Err(_), Source::Windows(_)) => Ok(None),
            (Ok(is_verified), _) => {
                let standing = match (&self.plant, game.plant()) {
                    (None, Plant::Absent) => Standing::Checked(check, Judged::NotJudged),
                    (None, Plant::Driven { .. }) => Standing::Unchecked,
                    _ if is_verified => Standing::Checked(check, Judged::Holds),
                    _ => Standing::Checked(check, Judged::Undecided),
                };
                Ok(Some(Candidate { wired, is_verified, standing }))
            }
            (Err(reason), _) => Err(Error::Internal(reason)),
        }
    }
}
