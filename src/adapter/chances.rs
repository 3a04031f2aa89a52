//! How likely each input of the Target is in each state, and how likely a run is to end there.

use super::recording::Recording;
use super::transducer::Tables;
use crate::mealy::Edge;
use itertools::Itertools;

/// What all the inputs of a state count for together, in recorded inputs, before any is recorded.
const UNSEEN: f64 = 0.01;
/// However long the recorded runs are, an early mismatch must cost more than a late one.
const MOST_GOING_ON: f64 = 0.9999;

#[derive(Debug)]
pub(super) struct Chances {
    /// For each state, the chance of each transition's input. Where an input has several
    /// transitions, the first has all of it.
    pub rows: Vec<Vec<f64>>,
    /// For each state, the chance that a run which has entered it takes another step.
    pub going_on: Vec<f64>,
}

impl Chances {
    pub fn uniform(target: &Tables, going_on: f64) -> Chances {
        let rows = target.machine.rows.iter().map(|row| by_input(row, |input| target.share(input)));
        Chances { rows: rows.collect(), going_on: vec![going_on; target.states.len()] }
    }

    /// A state that no run visits draws as the whole recording does.
    pub fn recorded(target: &Tables, recording: &Recording) -> Chances {
        let rows = &target.machine.rows;
        let mut counts = rows.iter().map(|row| vec![0.0; row.len()]).collect_vec();
        let mut overall = vec![0.0; target.inputs.len()];
        let (mut arrivals, mut ends) = (vec![0.0; rows.len()], vec![0.0; rows.len()]);
        for prefix in &recording.prefixes[1..] {
            let before = &recording.prefixes[prefix.parent].states;
            let taken = before.iter().filter_map(|&state| {
                Some((state, target.place_of(state, recording.label(prefix))?))
            });
            let taken = taken.collect_vec();
            for &(state, place) in &taken {
                let weight = prefix.runs as f64 / taken.len() as f64;
                counts[state][place] += weight;
                overall[rows[state][place].input] += weight;
            }
            for &state in &prefix.states {
                arrivals[state] += prefix.runs as f64 / prefix.states.len() as f64;
                ends[state] += prefix.ends as f64 / prefix.states.len() as f64;
            }
        }
        let row = |(row, counts): (&Vec<Edge>, Vec<f64>)| {
            let uniform: f64 = row.iter().map(|edge| target.share(edge.input)).sum();
            let prior = by_input(row, |i| overall[i] + UNSEEN * target.share(i) / uniform);
            normalized(prior.iter().zip(counts).map(|(p, count)| count + UNSEEN * p).collect())
        };
        let usual_end = recording.runs() as f64 / (arrivals.iter().sum::<f64>() + 1.0);
        let going_on = |(arrivals, ends): (&f64, f64)| {
            (1.0 - (ends + UNSEEN * usual_end) / (arrivals + UNSEEN)).clamp(1e-6, MOST_GOING_ON)
        };
        Chances {
            rows: rows.iter().zip(counts).map(row).collect(),
            going_on: arrivals.iter().zip(ends).map(going_on).collect(),
        }
    }

    /// The place of a random transition, unless the state has none.
    pub fn draw(&self, state: usize, random: &mut fastrand::Rng) -> Option<usize> {
        draw(self.rows[state].iter().copied(), random.f64())
    }
}

/// The place of the chance in which `point` falls, when they are laid end to end.
pub(super) fn draw(
    mut chances: impl ExactSizeIterator<Item = f64>,
    mut point: f64,
) -> Option<usize> {
    let last = chances.len().checked_sub(1);
    let place = chances.position(|chance| {
        point -= chance;
        point < 0.0
    });
    place.or(last)
}

fn normalized(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

fn by_input(row: &[Edge], weight: impl Fn(usize) -> f64) -> Vec<f64> {
    let is_first = |place: usize| place == 0 || row[place - 1].input != row[place].input;
    let weight = |place| if is_first(place) { weight(row[place].input) } else { 0.0 };
    normalized((0..row.len()).map(weight).collect())
}
