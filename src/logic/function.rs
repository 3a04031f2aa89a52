//! A simple function that is true on one set and false on another.

use super::support::{Difference, small_support};
use crate::bdd::managed::{Bdd, Cover};
use crate::circuit::Signal;
use crate::circuit::builder::{Builder, FALSE, TRUE, image, negated_if, not};
use crate::input::descend;
use crate::job::Job;
use crate::state::Cube;
use fastrand::Rng;
use itertools::{Itertools, chain};

/// The functions that hold all of `on` and none of `off`.
#[derive(Clone)]
pub(crate) struct Interval {
    pub on: Bdd,
    pub off: Bdd,
}

pub(crate) struct Function {
    pub set: Bdd,
    /// The variables of the inputs of `gates`, in ascending order.
    variables: Vec<usize>,
    gates: Builder,
    root: Signal,
}

impl Interval {
    fn map(&self, change: impl Fn(&Bdd) -> Bdd) -> Interval {
        Interval { on: change(&self.on), off: change(&self.off) }
    }

    /// The same functions, but for those that read more than a few of the `variables`.
    pub fn on_few(&self, variables: &[usize], job: &Job) -> Interval {
        let (Interval { on, off }, manager) = (self, &self.on.manager);
        if on.is_false() || off.is_false() {
            return self.clone();
        }
        let others = |support: &[usize]| {
            let unread = (0..variables.len()).filter(|place| support.binary_search(place).is_err());
            manager.variables(unread.map(|place| variables[place]))
        };
        let random = &mut Rng::with_seed(1);
        let support = small_support(variables.len(), job.tuning.synth.support_rounds, |support| {
            let clash = on.exists(&others(support)) & off;
            differences(on, &clash, variables, support, random, job)
        });
        self.map(|set| set.exists(&others(&support)))
    }

    /// The same by trying to do without each variable in turn, the last first, for so many BDD steps.
    pub fn without_many(mut self, variables: &[usize], steps: u64) -> Interval {
        let manager = self.on.manager.clone();
        let end = manager.steps().saturating_add(steps);
        for &variable in variables.iter().rev() {
            if self.on.is_false() || self.off.is_false() || manager.steps() >= end {
                break;
            }
            let bound = manager.variables([variable]);
            let on = self.on.exists(&bound);
            if !on.meets(&self.off) {
                self = Interval { on, off: self.off.exists(&bound) };
            }
        }
        self
    }

    /// The one of fewest gates that is found in about so many BDD steps. It may begin by testing `split`.
    pub fn simplest(&self, split: Option<usize>, most_steps: u64, job: &Job) -> Function {
        let (Interval { on, off }, tuning) = (self, &job.tuning.wiring);
        let set = match () {
            _ if on.is_false() => on.clone(),
            _ if off.is_false() => !off,
            _ => on.simplified(&(on | off)),
        };
        let mut best = Function::new(set, |set, gates, signal| {
            set.fold([FALSE, TRUE], |v, &low, &high| gates.mux(signal(v), high, low))
        });
        let nodes = (on.size() + off.size() + 100) as u64;
        let steps = tuning.cover_steps.saturating_mul(nodes).min(most_steps / 2);
        let nodes = 2 * best.set.size() + tuning.cover_nodes;
        for (on, off, negated) in [(on, off, false), (off, on, true)] {
            let most = best.gates.gate_count();
            let cover = || {
                (most > 1 && steps > 0)
                    .then(|| on.cover(&!off, 2 * most + 2))
                    .flatten()
                    .filter(|it| it.0.size() <= nodes)
            };
            let Some((set, cover)) = on.manager.attempt(steps, cover).flatten() else { continue };
            let set = if negated { !set } else { set };
            best = best.or_smaller(Function::new(set.clone(), |_, gates, signal| {
                negated_if(shared(gates, signal, &cover), negated)
            }));
            if cover.fold([0.0, 1.0], |_, parts| parts.into_iter().sum()) <= tuning.cubes as f64 {
                best = best.or_smaller(Function::new(set, |_, gates, signal| {
                    negated_if(factored(gates, signal, cubes(&cover)), negated)
                }));
            }
        }
        let Some(split) =
            split.filter(|v| best.reads(*v) && best.gates.gate_count() > 3 && steps > 0)
        else {
            return best;
        };
        let [low, high] = [false, true].map(|value| {
            let literal = on.manager.literal(split, value);
            self.map(|set| set.simplified(&literal)).simplest(None, most_steps / 2, job)
        });
        best.or_smaller(Function::mux(split, [low, high]))
    }
}

impl Function {
    /// `build` gets the signal of each variable that the set reads.
    fn new(
        set: Bdd,
        build: impl FnOnce(&Bdd, &mut Builder, &dyn Fn(usize) -> Signal) -> Signal,
    ) -> Function {
        let variables = set.support();
        let mut gates = Builder::new(variables.len(), 0);
        let inputs = gates.inputs();
        // A variable that the set does not read may have any value.
        let signal = |v: usize| variables.binary_search(&v).map_or(FALSE, |place| inputs[place]);
        let root = build(&set, &mut gates, &signal);
        Function { set, variables, gates, root }
    }

    fn mux(test: usize, [low, high]: [Function; 2]) -> Function {
        let set = low.set.manager.literal(test, true).ite(&high.set, &low.set);
        Function::new(set, |_, gates, signal| {
            let [low, high] = [low, high].map(|half| half.build(gates, signal));
            gates.mux(signal(test), high, low)
        })
    }

    fn or_smaller(self, other: Function) -> Function {
        if other.gates.gate_count() < self.gates.gate_count() { other } else { self }
    }

    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    fn reads(&self, variable: usize) -> bool {
        self.variables.contains(&variable)
    }

    pub fn build(&self, gates: &mut Builder, signal: impl Fn(usize) -> Signal) -> Signal {
        let mut images = chain([FALSE], self.variables.iter().map(|&v| signal(v))).collect_vec();
        for operands in self.gates.gates() {
            let [a, b] = operands.map(|operand| image(&images, operand));
            images.push(gates.and(a, b));
        }
        image(&images, self.root)
    }
}

/// A solution that has the preferred values as far as it can, from the top.
pub(crate) fn solution_near(set: &Bdd, preferred: &[bool]) -> Vec<bool> {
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
    random: &mut Rng,
    job: &Job,
) -> Vec<Difference> {
    let (mut found, mut values) = (Vec::new(), vec![false; on.manager.variable_count()]);
    for tries_left in (0..job.tuning.wiring.clash_tries).rev().filter(|_| !clash.is_false()) {
        variables.iter().for_each(|&variable| values[variable] = random.bool());
        let point = solution_near(clash, &solution_near(on, &values));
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

/// Gates for each sum of a cover.
fn shared(gates: &mut Builder, signal: &dyn Fn(usize) -> Signal, cover: &Cover) -> Signal {
    cover.fold([FALSE, TRUE], |variable, [&low, &high, &absent]| {
        let tested = gates.mux(signal(variable), high, low);
        gates.or(tested, absent)
    })
}

fn cubes(cover: &Cover) -> Vec<Cube> {
    cover.fold([Vec::new(), vec![Vec::new()]], |variable, parts: [&Vec<Cube>; 3]| {
        let literals = [Some((variable, false)), Some((variable, true)), None];
        let cubes = parts.into_iter().zip(literals).flat_map(|(cubes, literal)| {
            cubes.iter().map(move |cube| chain(cube.iter().copied(), literal).collect())
        });
        cubes.collect()
    })
}

/// Takes the most frequent literal out of the cubes that have it, again and again.
fn factored(gates: &mut Builder, signal: &dyn Fn(usize) -> Signal, mut cubes: Vec<Cube>) -> Signal {
    let mut sum = FALSE;
    while !cubes.iter().any(Vec::is_empty) {
        let counts = cubes.iter().flatten().copied().sorted_unstable().dedup_with_count();
        let Some((_, literal)) = counts.max() else { return sum };
        let mut with = cubes.extract_if(.., |cube| cube.contains(&literal)).collect_vec();
        with.iter_mut().for_each(|cube| cube.retain(|other| *other != literal));
        let rest = descend(|| factored(gates, signal, with));
        let product = gates.and(negated_if(not(signal(literal.0)), literal.1), rest);
        sum = gates.or(sum, product);
    }
    TRUE
}
