//! The most that any adapter can reach on a recording, if it is made for that recording alone.

use super::{Budget, Search};
use crate::adapter::chances::Chances;
use crate::adapter::faithful::setting::Setting;
use crate::adapter::recording::Recording;
use crate::error::Result;
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use itertools::Itertools;
use std::sync::Arc;

/// Searches with a Target that is unrolled along the recorded runs. `None` if that does not fit.
pub(in crate::adapter::faithful) fn best_replay(
    setting: &Setting,
    recording: &Recording,
    budget: Budget,
    job: &Job,
) -> Result<Option<f64>> {
    let prefixes = &recording.prefixes;
    if prefixes.iter().map(|prefix| prefix.states.len()).sum::<usize>() > budget.moves / 8 {
        return Ok(None);
    }
    let mut children = vec![Vec::new(); prefixes.len()];
    for (number, prefix) in prefixes.iter().enumerate().skip(1) {
        let input = setting.target.inputs.get_index_of(recording.label(prefix));
        children[prefix.parent].extend(input.map(|input| (input, number)));
    }
    let mut chances = Chances { rows: Vec::new(), going_on: Vec::new() };
    let machine = Mealy::explore((0, 0), |&(number, state): &(usize, usize)| {
        job.check()?;
        let (runs, ends) = (prefixes[number].runs as f64, prefixes[number].ends as f64);
        let (mut row, mut weights) = (Vec::new(), Vec::new());
        for &(input, child) in children[number].iter().sorted() {
            let wanted = setting.wanted(state, input).iter();
            row.extend(wanted.map(|edge: &Edge| (input, edge.output, (child, edge.target))));
            weights.resize(row.len(), prefixes[child].runs as f64 / (runs - ends));
        }
        chances.rows.push(weights);
        chances.going_on.push(((runs - ends) / runs).max(1e-12));
        Ok::<_, crate::error::Error>(row)
    })?;
    let target = Arc::new(setting.target.with_machine(machine));
    let unrolled = Setting { target, chances: Arc::new(chances), ..setting.clone() };
    let search = Search::of_pairs(&unrolled, budget, false, job)?;
    Ok(search.is_whole().then(|| 1.0 - search.loss()))
}
