//! A simple function that is true on one set and false on another.
//!
//! The cubes come from Minato and Morreale's irredundant sum of products. Each result holds the
//! whole on-set and none of the off-set.

use crate::bdd::managed::Bdd;
use crate::circuit::Signal;
use crate::circuit::builder::{Builder, FALSE, TRUE, negated_if, not};
use crate::controller::wiring::support::{Difference, small_support};
use crate::input::descend;
use crate::job::Job;
use crate::state::Cube;
use fastrand::Rng;
use itertools::Itertools;

pub(super) struct Function {
    pub set: Bdd,
    /// The cubes of the function or of its negation, if they take fewer gates than its BDD.
    cover: Option<(Vec<Cube>, bool)>,
}

impl Function {
    /// `variables` are those that it may read, the cheapest first.
    pub fn between(
        on: &Bdd,
        off: &Bdd,
        variables: &[usize],
        random: &mut Rng,
        job: &Job,
    ) -> Function {
        let (manager, order) = (&on.manager, on.manager.order());
        let others = |support: &[usize]| {
            let unread = (0..variables.len()).filter(|place| support.binary_search(place).is_err());
            manager.variables(unread.map(|place| variables[place]))
        };
        let support = small_support(variables.len(), job.tuning.synth.support_rounds, |support| {
            let clash = on.exists(&others(support)) & off;
            differences(on, &clash, variables, support, order.len(), random)
        });
        let [on, off] = [on, off].map(|set| set.exists(&others(&support)));
        let read = order.iter().copied().filter(|v| support.iter().any(|&p| variables[p] == *v));
        let read = read.collect_vec();

        let mut options = vec![Function { set: on.simplified(&(&on | &off)), cover: None }];
        for (on, off, negated) in [(&on, &off, false), (&off, &on, true)] {
            let mut room = job.tuning.small.cubes;
            options.extend(cover(on, &!off, &read, &mut room).map(|(set, cubes)| Function {
                set: if negated { !set } else { set },
                cover: Some((cubes, negated)),
            }));
        }
        let gates = |function: &Function| {
            let mut gates = Builder::new(order.len(), 0);
            let signals = gates.inputs();
            function.build(&mut gates, &signals);
            gates.gate_count()
        };
        options.swap_remove(options.iter().map(gates).position_min().unwrap_or(0))
    }

    /// `signals` has one for each BDD variable.
    pub fn build(&self, gates: &mut Builder, signals: &[Signal]) -> Signal {
        match &self.cover {
            Some((cubes, negated)) => negated_if(factored(gates, signals, cubes.clone()), *negated),
            None => self.set.fold([FALSE, TRUE], |v, &low, &high| gates.mux(signals[v], high, low)),
        }
    }
}

/// A solution that has the preferred values as far as it can, from the top.
pub(super) fn solution_near(set: &Bdd, preferred: &[bool]) -> Vec<bool> {
    let (path, mut values) = (set.path_near(|variable| preferred[variable]), preferred.to_vec());
    path.into_iter().flatten().for_each(|(variable, value)| values[variable] = value);
    values
}

/// Between points of `clash` and near points of `on` that `support` cannot tell from them.
fn differences(
    on: &Bdd,
    clash: &Bdd,
    variables: &[usize],
    support: &[usize],
    width: usize,
    random: &mut Rng,
) -> Vec<Difference> {
    let mut found = Vec::new();
    for tries_left in
        (0..crate::tuning::SmallTuning::default().clash_tries).rev().filter(|_| !clash.is_false())
    {
        let start = solution_near(on, &(0..width).map(|_| random.bool()).collect_vec());
        let point = solution_near(clash, &start);
        let difference = |on: &Bdd| {
            let near = solution_near(on, &point);
            variables.iter().positions(|&v| near[v] != point[v]).collect_vec()
        };
        let cheap = difference(on);
        if !cheap.iter().any(|place| support.contains(place)) {
            found.push(cheap);
        } else if found.len() < 2 && tries_left < 2 {
            let same = support.iter().map(|&place| (variables[place], point[variables[place]]));
            found.push(difference(&on.simplified(&on.manager.cube(same))));
        }
    }
    // A failed manager gives sets that mean nothing.
    found.retain(|_| !on.manager.has_failed());
    found
}

/// Minato and Morreale's irredundant sum of products from `lower` up to `upper`, unless it has more
/// cubes than there is `room` for.
fn cover(
    lower: &Bdd,
    upper: &Bdd,
    variables: &[usize],
    room: &mut usize,
) -> Option<(Bdd, Vec<Cube>)> {
    if lower.is_false() {
        return Some((lower.clone(), Vec::new()));
    } else if upper.is_true() {
        *room = room.checked_sub(1)?;
        return Some((upper.clone(), vec![Vec::new()]));
    }
    let (&variable, rest) = variables.split_first()?;
    let ([lower0, lower1], [upper0, upper1]) =
        (lower.cofactors(variable), upper.cofactors(variable));
    let mut part = |lower: Bdd, upper: &Bdd| descend(|| cover(&lower, upper, rest, room));
    let (low, mut low_cubes) = part(&lower0 - &upper1, &upper0)?;
    let (high, mut high_cubes) = part(&lower1 - &upper0, &upper1)?;
    let (both, cubes) = part((lower0 - &low) | (lower1 - &high), &(upper0 & upper1))?;
    low_cubes.iter_mut().for_each(|cube| cube.push((variable, false)));
    high_cubes.iter_mut().for_each(|cube| cube.push((variable, true)));
    let set = lower.manager.literal(variable, true).ite(&high, &low) | both;
    Some((set, [low_cubes, high_cubes, cubes].concat()))
}

/// Takes the most frequent literal out of the cubes that have it, again and again.
fn factored(gates: &mut Builder, signals: &[Signal], mut cubes: Vec<Cube>) -> Signal {
    let mut sum = FALSE;
    while !cubes.iter().any(Vec::is_empty) {
        let counts = cubes.iter().flatten().copied().sorted().dedup_with_count();
        let Some((_, literal)) = counts.max() else { return sum };
        let mut with = cubes.extract_if(.., |cube| cube.contains(&literal)).collect_vec();
        with.iter_mut().for_each(|cube| cube.retain(|other| *other != literal));
        let rest = descend(|| factored(gates, signals, with));
        let product = gates.and(negated_if(not(signals[literal.0]), literal.1), rest);
        sum = gates.or(sum, product);
    }
    TRUE
}
