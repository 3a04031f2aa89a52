//! Proves a verdict from the spec's LTL formula alone: the oracle model-checks the winner's circuit.
//! No monitor takes part in that, so a wrong one cannot hide.

use super::report::{Checked, Crosscheck, Stop, verdict_name};
use crate::circuit::{Circuit, Lanes, read};
use crate::engine::Solution;
use crate::input::Source;
use crate::job::Job;
use crate::state::State;
use crate::synth::ControllerFormat;
use itertools::{Itertools, chain};
use sepgrk_language::{Ltl, Symbol};
use sepgrk_oracle::general::Outcome;
use sepgrk_oracle::ltl::{Flaw, Formula, Formulas, Step, verify};

pub(super) const NAME: &str = "against its formula";

/// Notes the check as skipped if it is not.
pub(super) fn is_small(formula: &Ltl, job: &Job, report: &mut Crosscheck) -> bool {
    let is_small = formula.names.iter().flatten().count()
        <= job.tuning.crosscheck.signals_for_formula
        && formula.symbols.len() <= job.tuning.crosscheck.symbols_for_formula;
    report
        .skipped
        .extend((!is_small).then(|| format!("{NAME}: it has too many signals or symbols")));
    is_small
}

/// Says whether the verdict is proved.
pub(super) fn prove(
    solution: &Solution,
    formula: &Ltl,
    job: &Job,
    report: &mut Crosscheck,
) -> Checked<bool> {
    let (tuning, winner) = (&job.tuning.crosscheck, solution.winner());
    let Some(export) = report.attempt(NAME, solution.export(ControllerFormat::Aag))? else {
        return Ok(false);
    };
    let circuit = Circuit::parse_ascii(&Source::new("", export.bytes), 0)?;
    // A Moore spec's formula has each input under an `X`, as its game has.
    let circuit = if solution.game().is_moore() { circuit.in_game_timing(winner) } else { circuit };
    let reset =
        circuit.aig.latches.iter().map(|latch| latch.initialization == Some(true)).collect();
    let mut values = Vec::<Lanes>::new();
    let react = |latches: &State, seen: usize| {
        let inputs = (0..circuit.aig.input_count).map(|bit| seen >> bit & 1 == 1);
        values.clear();
        values.extend(chain!([false], inputs, latches.iter()).map(|value| [u64::from(value); _]));
        circuit.simulate(&mut values);
        let bit = |signal| read(&values, signal)[0] & 1 == 1;
        let own = circuit
            .aig
            .outputs
            .iter()
            .rev()
            .fold(0, |own, &signal| 2 * own + usize::from(bit(signal)));
        (own, circuit.aig.latches.iter().map(|latch| bit(latch.next_state)).collect::<State>())
    };
    let (formulas, root) = for_oracle(formula);
    let opposed_bits = formula.names[winner.opponent() as usize].len() as u8;
    match verify(&formulas, root, winner, opposed_bits, (reset, react), tuning.max_closed_loop) {
        Outcome::Verified => {
            report.checks.push(NAME);
            Ok(true)
        }
        Outcome::TooLarge => {
            report.skipped.push(format!("{NAME}: the product with its tableau is too large"));
            Ok(false)
        }
        Outcome::Refuted(flaw) => {
            let fault = match flaw {
                Flaw::Play(stem, cycle) => {
                    format!(
                        "loses the play {} ({}) forever",
                        text(formula, &stem),
                        text(formula, &cycle)
                    )
                }
                _ => "reads an output before it is made".to_owned(),
            };
            let verdict = verdict_name(solution.is_realizable());
            Err(Stop::Difference(format!(
                "the game is {verdict}, but by the formula the winner's circuit {fault}"
            )))
        }
    }
}

fn for_oracle(formula: &Ltl) -> (Formulas, Formula) {
    let (mut formulas, mut stack) = (Formulas::default(), Vec::<Formula>::new());
    for &symbol in formula.symbols.iter().rev() {
        let operands = stack.split_off(stack.len() - symbol.arity());
        stack.push(match (symbol, &operands[..]) {
            (Symbol::Constant(value), _) => formulas.constant(value),
            (Symbol::Signal(player, bit), _) => formulas.signal(player, bit as usize),
            (Symbol::Not, &[a]) => !a,
            (Symbol::Next, &[a]) => formulas.next(a),
            (Symbol::Eventually, &[a]) => formulas.eventually(a),
            (Symbol::Always, &[a]) => !formulas.eventually(!a),
            (Symbol::And, &[b, a]) => formulas.and(a, b),
            (Symbol::Or, &[b, a]) => formulas.or(a, b),
            (Symbol::Xor, &[b, a]) => !formulas.iff(a, b),
            (Symbol::Implies, &[b, a]) => formulas.or(!a, b),
            (Symbol::Iff, &[b, a]) => formulas.iff(a, b),
            (Symbol::Until, &[b, a]) => formulas.until(a, b),
            (Symbol::WeakUntil, &[b, a]) => formulas.weak_until(a, b),
            (Symbol::Release, &[b, a]) => !formulas.until(!a, !b),
            (Symbol::StrongRelease, &[b, a]) => !formulas.weak_until(!a, !b),
            _ => unreachable!("each symbol has as many operands as its arity"),
        });
    }
    (formulas, stack[0])
}

/// Each step as the signals that are true in it.
fn text(formula: &Ltl, steps: &[Step]) -> String {
    let step = |step: &Step| {
        let names = formula.names.iter().zip(step).flat_map(|(names, bits)| {
            names
                .iter()
                .enumerate()
                .filter(move |(bit, _)| bits >> bit & 1 == 1)
                .map(|(_, name)| name)
        });
        format!("{{{}}}", names.format(" "))
    };
    steps.iter().map(step).join(" ")
}
