//! Shrinks a net on samples of the situations that it can reach, and has BDDs confirm each gain.

use super::function::solution_near;
use super::net::Net;
use super::patterns::Patterns;
use super::resubstitute::{Judge, Stamina, Walk};
use crate::bdd::managed::Bdd;
use crate::circuit::{Signal, is_negated, variable};
use crate::job::Job;
use crate::tuning::Fault;
use fastrand::Rng;
use itertools::{Itertools, chain};

struct Reference<'a> {
    care: &'a Bdd,
    columns: &'a [usize],
    /// What each output and each latch must compute.
    roots: Vec<Option<Bdd>>,
    width: usize,
    random: Rng,
    job: &'a Job,
}

/// `columns` has the BDD variable of each input and latch, and `care` is where the net matters.
pub(crate) fn shrink(net: &Net, columns: &[usize], care: &Bdd, stamina: Stamina, job: &Job) -> Net {
    let (manager, tuning) = (&care.manager, &job.tuning.small);
    let (width, random) = (manager.variable_count(), Rng::with_seed(1));
    let mut reference = Reference { care, columns, roots: Vec::new(), width, random, job };
    reference.roots = reference.functions(net);
    let mut patterns = Patterns::new();
    reference.sample(care, tuning.samples, &mut patterns);
    // Some values are too rare for chance to find, such as those of a one-hot code.
    let used = columns.iter().enumerate().filter(|&(place, _)| net.is_used(1 + place));
    for ((_, &variable), value) in
        used.cartesian_product([false, true]).filter(|_| tuning.samples > 1)
    {
        reference.sample(&(care & manager.literal(variable, value)), 4, &mut patterns);
    }
    if patterns.count() == 0 || manager.has_failed() {
        return net.clone();
    }
    Walk::new(&mut patterns, &mut Rng::with_seed(1), job).shrink(
        net.clone(),
        &mut reference,
        stamina,
    )
}

impl Reference<'_> {
    fn functions(&self, net: &Net) -> Vec<Option<Bdd>> {
        let manager = &self.care.manager;
        let sources = self.columns.iter().map(|&variable| manager.literal(variable, true));
        let mut values = chain([manager.constant(false)], sources).collect_vec();
        let read = |values: &[Bdd], signal: Signal| match is_negated(signal) {
            true => !&values[variable(signal)],
            false => values[variable(signal)].clone(),
        };
        net.gates.iter().for_each(|&[a, b]| values.push(read(&values, a) & read(&values, b)));
        let roots = net.outputs.iter().copied().map(Some).chain(net.next.iter().copied());
        roots.map(|root| root.map(|signal| read(&values, signal))).collect()
    }

    fn sample(&mut self, set: &Bdd, count: usize, patterns: &mut Patterns) {
        for _ in (0..count).filter(|_| !set.is_false()) {
            let point =
                solution_near(set, &(0..self.width).map(|_| self.random.bool()).collect_vec());
            patterns.add(self.columns.iter().map(|&variable| point[variable]));
        }
    }
}

impl Judge for Reference<'_> {
    fn accepts(&mut self, net: &Net, patterns: &mut Patterns) -> Option<bool> {
        let pairs = self.functions(net).into_iter().zip(&self.roots);
        let differences = pairs.filter_map(|(new, old)| Some(new? ^ old.as_ref()?));
        let wrong =
            differences.filter(|difference| difference.meets(self.care)).take(8).collect_vec();
        wrong.iter().for_each(|difference| self.sample(&(difference & self.care), 8, patterns));
        let is_right = wrong.is_empty() || self.job.tuning.has(Fault::SamplesAreTrusted);
        (!self.care.manager.has_failed()).then_some(is_right)
    }
}
