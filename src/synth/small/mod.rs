//! Small controllers. Any winning strategy will do that is cooperative if one can be, and only legal
//! plays matter.
//!
//! Candidates come from several strategies, the cheapest first. Each is settled into simple
//! functions and then shrunk; in a small game it is also mutated. All budgets count steps, never
//! time, so the result is always the same.

mod board;
mod candidates;
mod care;
mod closed_loop;
mod cooperation;
mod draft;
mod function;
mod merge;
mod mutate;
mod net;
mod patterns;
mod permissive;
mod referee;
mod replay;
mod resubstitute;
mod windows;

use super::plain;
use crate::circuit::Circuit;
use crate::controller::machine::Machine;
use crate::engine::{Outlook, Solution};
use crate::error::{Error, Result};
use crate::game::Plant;
use board::Board;
use candidates::{Search, Source};
use closed_loop::ClosedLoop;
use mutate::{Aim, Mutator};
use net::Net;
use sepgrk_oracle::Player;
use sepgrk_verify::{
    ControllerFile, Cooperation, Effort, Mode, Verdict, verify, verify_cooperative,
};

/// A circuit on the shown variables.
struct Candidate {
    circuit: Circuit,
    /// Otherwise the check could not finish, but it wins by its construction.
    is_verified: bool,
}

impl Candidate {
    fn gates(&self) -> usize {
        self.circuit.aig.and_gates.len()
    }
}

/// A circuit of few gates, on the shown variables.
pub(super) fn circuit(solution: &Solution, effort: u64) -> Result<Circuit> {
    let circuits = search(solution, effort)?.circuits(solution, Aim::Gates)?;
    let smallest =
        circuits.into_iter().min_by_key(|c| (c.aig.and_gates.len(), c.aig.latches.len()));
    smallest.ok_or_else(|| Error::Internal("there is no circuit to choose".into()))
}

/// A machine of few states.
pub(super) fn machine(solution: &Solution, effort: u64) -> Result<Machine> {
    let (search, mut machines) = (search(solution, effort)?, Vec::new());
    let Search { game, player, job, .. } = search;
    let most = job.tuning.synth.max_edges;
    for circuit in search.circuits(solution, Aim::States)? {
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
    fn circuits(&self, solution: &Solution, aim: Aim) -> Result<Vec<Circuit>> {
        let mut candidates = self.candidates(solution)?;
        if candidates.iter().any(|candidate| candidate.is_verified) {
            candidates.retain(|candidate| candidate.is_verified);
        }
        candidates.sort_by_key(Candidate::gates);
        let mut circuits = Vec::from_iter(candidates.into_iter().map(|c| c.circuit));
        circuits.truncate(self.job.tuning.small.finalists.saturating_mul(self.effort as usize));
        if let Some(mut mutator) = Mutator::new(self, aim) {
            self.job.enter("mutating the circuit");
            let work = self.job.tuning.small.mutation_work.saturating_mul(self.effort);
            let work = work / circuits.len() as u64;
            for circuit in &mut circuits {
                let start = Net::of(circuit, self.player == Player::Environment);
                let Some(net) = mutator.improve(&start, self.effort, work) else { continue };
                log::info!("mutation: {} gates become {}", start.gates.len(), net.gates.len());
                let ports = [circuit.input_names.clone(), circuit.output_names.clone()];
                if aim == Aim::States || net.size() < start.size() {
                    *circuit = net.circuit(ports, None);
                }
                if aim == Aim::Gates && net.gates.is_empty() {
                    break;
                }
            }
        }
        self.job.check().map(|()| circuits)
    }

    fn candidates(&self, solution: &Solution) -> Result<Vec<Candidate>> {
        let (tuning, mut found) = (&self.job.tuning.small, Vec::new());
        // Once there is a circuit, a further strategy gets time in proportion to what it can save.
        let steps = |found: &[Candidate]| {
            let gates = found.iter().filter(|c| c.is_verified).map(Candidate::gates).min();
            let steps = gates.map(|gates| tuning.steps_per_gate.saturating_mul(gates as u64));
            steps.unwrap_or(u64::MAX).min(tuning.strategy_steps).saturating_mul(self.effort)
        };
        let few_goals = self.game.condition.atoms.len() <= tuning.fixpoint_goals;
        let sources = [Source::Windows(1), Source::Windows(2), Source::Fixpoint];
        for source in
            sources.into_iter().take(if few_goals || !self.game.is_separated() { 3 } else { 2 })
        {
            let is_sure = matches!(source, Source::Fixpoint);
            let steps = steps(&found).min(if is_sure {
                u64::MAX
            } else {
                tuning.window_steps.saturating_mul(self.effort)
            });
            found.extend(self.judged(self.circuit_from(source, steps), source)?);
        }
        let is_worthwhile = steps(&found) / self.effort >= tuning.strategy_steps;
        if is_worthwhile || (self.game.is_tiny() && steps(&found) > 0) {
            let plain = match plain::repeatable_circuit(solution) {
                Err(Error::Limit(_)) if !found.is_empty() => {
                    return self.job.check().map(|()| found);
                }
                plain => plain?,
            };
            let source = Source::Circuit(&plain);
            let rebuilt = self.circuit_from(source, steps(&found));
            let rebuilt =
                rebuilt.filter(|new| new.aig.and_gates.len() <= plain.aig.and_gates.len());
            found.extend(self.judged(rebuilt.or_else(|| Some(plain.clone())), source)?);
        }
        Ok(found)
    }

    /// `None` for a guess that is not verified.
    fn judged(&self, circuit: Option<Circuit>, source: Source) -> Result<Option<Candidate>> {
        let (game, player, job) = (self.game, self.player, self.job);
        job.check()?;
        let Some(circuit) = circuit.map(|circuit| circuit.without_monitors(game, player)) else {
            log::info!("{source}: no circuit");
            return Ok(None);
        };
        let file = ControllerFile::of_circuit(circuit.with_ports_only(game, player));
        let how = (Mode::Auto, Effort::Brief);
        let verdict = match self.plant {
            Some(_) => verify_cooperative(game, &file, how, job)?,
            None => verify(game, &file, player, how, job)?,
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
        log::info!("{source}: {} gates, {outcome}", circuit.aig.and_gates.len());
        match (is_verified, source) {
            (Ok(false) | Err(_), Source::Windows(_)) => Ok(None),
            (Ok(is_verified), _) => Ok(Some(Candidate { circuit, is_verified })),
            (Err(reason), _) => Err(Error::Internal(reason)),
        }
    }
}
