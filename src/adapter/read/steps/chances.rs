//! Tells probabilistic models by their distributions. AALpy labels the edges of a Markov decision
//! process `input:0.9`, of a stochastic Mealy machine `input/output:0.9`, and of a chain `0.9`.

use super::{Output, Step};
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::Result;
use indexmap::IndexMap;
use itertools::Itertools;

/// How far rounding to two places moves a probability.
const ROUNDING: f64 = 0.005;

/// The end of a label, if it could be a probability.
struct Chance<'a> {
    step: &'a Step<'a>,
    input: &'a str,
    written: &'a str,
    value: f64,
    kind: &'static str,
}

const MEALY: &str = "a stochastic Mealy machine";

impl<'a> Chance<'a> {
    fn of(step: &'a Step<'a>) -> Option<Self> {
        let (input, written, kind) = match (step.output, step.input.rsplit_once(':')) {
            (Output::OnEdge(output), _) => (step.input, output.rsplit_once(':')?.1, MEALY),
            (_, Some((input, written))) => (input.trim(), written, "a Markov decision process"),
            (_, None) => ("", step.input, "a Markov chain"),
        };
        let value = written.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value))?;
        Some(Chance { step, input, written: written.trim(), value, kind })
    }

    fn is_fraction(&self) -> bool {
        self.value > 0.0 && self.value < 1.0
    }

    fn shown(&self) -> String {
        excerpt(&match self.step.output {
            Output::OnEdge(output) => format!("{}/{output}", self.step.input),
            _ => self.step.input.to_owned(),
        })
    }
}

pub(super) fn check(steps: &[Step], doubts: &mut Doubts) -> Result<()> {
    let chances = steps.iter().filter_map(Chance::of).collect_vec();
    let is_everywhere = chances.len() == steps.len();
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for chance in &chances {
        groups.entry((chance.step.from, chance.input)).or_default().push(chance);
    }
    let adds_up = |group: &&Vec<&Chance>| {
        let sum: f64 = group.iter().map(|chance| chance.value).sum();
        (sum - 1.0).abs() <= ROUNDING * (group.len() + 1) as f64
    };
    let shared = groups.values().filter(|group| group.len() > 1).filter(adds_up);
    let split = shared.flatten().copied().find(|chance| chance.is_fraction());
    let is_certain = is_everywhere && groups.values().all(|group| adds_up(&group));
    if let Some(chance) = split.filter(|chance| is_certain || chance.kind == MEALY) {
        let message = format!(
            "`{}` gives a probability, so this is {}, which cannot be adapted",
            chance.shown(),
            chance.kind
        );
        let help = "without the probabilities, `--faithful` takes several outputs for one input";
        return Err(doubts.refusal(chance.step.offset, message, help));
    }
    let decimal = || chances.iter().find(|chance| is_everywhere && chance.written.contains('.'));
    if let Some(chance) = split.or_else(decimal) {
        doubts.add(chance.step.offset, "if these numbers are probabilities, remove them", || {
            format!("the number in `{}` is read as text, and not as a probability", chance.shown())
        });
    }
    Ok(())
}
