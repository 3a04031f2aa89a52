//! Lays a weighted graph on a line, so that heavy edges are short.
//!
//! It is a greedy heuristic of our own for the minimum linear arrangement. The result is always a
//! permutation, so a poor one costs only time.

use super::affinity::Affinities;
use crate::tuning::OrderTuning;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) fn arrange(affinities: &Affinities, tuning: &OrderTuning) -> Vec<usize> {
    let mut line = merge_chains(affinities);
    for _ in 0..tuning.passes {
        if !sift(affinities, &mut line, tuning.reach) {
            break;
        }
    }
    line
}

/// Joins the two chains that are most densely linked, again and again.
fn merge_chains(affinities: &Affinities) -> Vec<usize> {
    let count = affinities.len();
    let mut chains: Vec<Vec<usize>> = (0..count).map(|variable| vec![variable]).collect();
    let mut links: Vec<FxHashMap<usize, f64>> =
        affinities.iter().map(|edges| edges.iter().copied().collect()).collect();
    // Positive floats order as their bits do.
    let candidate =
        |density: f64, a: usize, b: usize| (density.to_bits(), Reverse((a.min(b), a.max(b))));
    let mut queue: BinaryHeap<_> = (0..count)
        .flat_map(|a| affinities[a].iter().map(move |&(b, w)| candidate(w, a, b)))
        .collect();
    while let Some((_, Reverse((a, b)))) = queue.pop() {
        if chains[a].is_empty() || chains[b].is_empty() {
            continue;
        }
        let chain =
            join(affinities, std::mem::take(&mut chains[a]), std::mem::take(&mut chains[b]));
        let mut merged = FxHashMap::default();
        for (other, weight) in
            std::mem::take(&mut links[a]).into_iter().chain(std::mem::take(&mut links[b]))
        {
            if !chains[other].is_empty() {
                *merged.entry(other).or_default() += weight;
            }
        }
        for (&other, &weight) in &merged {
            links[other].insert(chains.len(), weight);
            queue.push(candidate(
                weight / (chain.len() * chains[other].len()) as f64,
                other,
                chains.len(),
            ));
        }
        chains.push(chain);
        links.push(merged);
    }
    chains.concat()
}

/// Turns each chain so that its links to the other lie near the joint.
fn join(affinities: &Affinities, mut first: Vec<usize>, mut second: Vec<usize>) -> Vec<usize> {
    let middle = |chain: &[usize]| (chain.len() - 1) as f64 / 2.0;
    let places: FxHashMap<usize, usize> = second.iter().copied().zip(0..).collect();
    let (mut first_lean, mut second_lean) = (0.0, 0.0);
    for (place, &variable) in first.iter().enumerate() {
        for (other, weight) in &affinities[variable] {
            if let Some(&other_place) = places.get(other) {
                first_lean += weight * (place as f64 - middle(&first));
                second_lean += weight * (other_place as f64 - middle(&second));
            }
        }
    }
    if first_lean < 0.0 {
        first.reverse();
    }
    if second_lean > 0.0 {
        second.reverse();
    }
    first.append(&mut second);
    first
}

/// Moves each variable to the nearby place where the edges are shortest. Says whether any moved.
fn sift(affinities: &Affinities, line: &mut [usize], reach: usize) -> bool {
    let mut places = vec![0; line.len()];
    line.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
    // Swaps two neighbours, and gives the change in the total length of the edges.
    let swap = |line: &mut [usize], places: &mut [usize], left: usize| {
        let pull_right = |variable: usize| {
            let pull = |&(other, weight): &(usize, f64)| match places[other] {
                place if place < left => -weight,
                place if place > left + 1 => weight,
                _ => 0.0,
            };
            affinities[variable].iter().map(pull).sum::<f64>()
        };
        let change = pull_right(line[left + 1]) - pull_right(line[left]);
        line.swap(left, left + 1);
        places.swap(line[left], line[left + 1]);
        change
    };
    let mut moved = false;
    for variable in 0..line.len() {
        let start = places[variable];
        let (low, high) = (start.saturating_sub(reach), (start + reach).min(line.len() - 1));
        let mut length: f64 = (low..start).rev().map(|left| swap(line, &mut places, left)).sum();
        let mut best = (-1e-9, start);
        for place in low..=high {
            if length < best.0 {
                best = (length, place);
            }
            if place < high {
                length += swap(line, &mut places, place);
            }
        }
        (best.1..high).rev().for_each(|left| _ = swap(line, &mut places, left));
        moved |= best.1 != start;
    }
    moved
}
