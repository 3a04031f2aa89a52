//! Settles a strategy's open moves, one variable at a time and each in the simplest way.

use super::care::Care;
use super::permissive::Permissive;
use super::recovery::Recovery;
use super::stage::{ByStep, Definition, Stage, equation};
use crate::bdd::managed::Bdd;
use crate::circuit::builder::{Builder, FALSE, TRUE};
use crate::circuit::{Circuit, Signal};
use crate::engine::general::follower::Settling;
use crate::logic::net::Net;
use crate::logic::resubstitute::Stamina;
use crate::logic::{Function, Interval, shrink};
use itertools::{Itertools, chain};
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player::{Environment, System};

pub(crate) struct Style<'a> {
    pub settling: &'a Settling,
    /// Whether a function may read any variable, and not only those of the rules that it is in.
    pub reads_all: bool,
}

pub(crate) struct Draft {
    /// It has a port for each variable of the game. The system's monitors are left false.
    pub net: Net,
    /// The BDD variable of each input and latch.
    pub(super) columns: Vec<usize>,
    /// The variables of the move, each after those that it reads.
    pub(super) moves: ByStep<Vec<Definition>>,
    /// For each, a conjunction on which its later value is right, unless that is easy to see.
    pub(super) preconditions: Vec<Vec<Bdd>>,
}

struct Drafter<'a> {
    stage: &'a Stage<'a>,
    style: &'a Style<'a>,
    cares: ByStep<Care>,
    /// For each variable that a function may read, how dear it is.
    costs: FxHashMap<usize, usize>,
    functions: FxHashMap<usize, Function>,
    moves: ByStep<Vec<Definition>>,
    preconditions: Vec<Vec<Bdd>>,
    /// The step of the manager from which no work goes into making functions simpler.
    leisure_ends: u64,
}

impl Draft {
    /// It is right in the `situations`, which the strategy must not leave.
    pub fn new(stage: &Stage, permissive: &Permissive, situations: &Bdd, style: &Style) -> Draft {
        Drafter::new(stage, style, situations, stage.opposed()).draft(permissive)
    }

    pub(super) fn recovering(
        stage: &Stage,
        recovery: Recovery,
        region: &Bdd,
        style: &Style,
    ) -> Draft {
        let mut drafter = Drafter::new(stage, style, region, recovery.opposed);
        for ((variable, first), (_, later)) in recovery.reports[0].iter().zip(&recovery.reports[1])
        {
            drafter.settle(*variable, [first, later].map(exactly), None);
        }
        drafter.draft(&recovery.permissive)
    }

    /// Has gates stand in for others, where the `situations` allow that.
    pub fn shrink(&mut self, stage: &Stage, situations: &Bdd, stamina: Stamina) {
        self.net = shrink(&self.net, &self.columns, &stage.care(situations), stamina, stage.job);
    }

    /// A latch that holds a variable of the game is named after it.
    pub fn circuit(&self, stage: &Stage) -> Circuit {
        let ports =
            [stage.player.opponent(), stage.player].map(|p| stage.game.variables(p).to_vec());
        self.net.circuit(ports, Some(stage.names(&self.columns[self.net.inputs..])))
    }
}

struct Options {
    /// Where a variable may be false, and where it may be true.
    halves: [Bdd; 2],
    /// A conjunction within which it may be one of them.
    needs: Vec<Bdd>,
}

fn exactly(value: &Bdd) -> Options {
    Options { halves: [!value, value.clone()], needs: Vec::new() }
}

/// For each variable, its options once the earlier ones are settled, and such that the later ones can
/// be. This is bucket elimination: each step reads only the conjuncts that hold its variable.
fn options(conjuncts: &[Bdd], order: &[usize], care: &Care) -> Vec<Options> {
    let places: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let mut buckets = vec![Vec::new(); order.len()];
    let file = |buckets: &mut Vec<Vec<Bdd>>, conjunct: Bdd| {
        let last =
            conjunct.support().iter().filter_map(|variable| places.get(variable)).max().copied();
        last.into_iter().for_each(|last| buckets[last].push(conjunct.clone()));
    };
    conjuncts.iter().for_each(|conjunct| file(&mut buckets, conjunct.clone()));
    let mut options = Vec::new();
    while let Some(bucket) = buckets.pop() {
        let halves = conjuncts[0].manager.all(bucket).cofactors(order[buckets.len()]);
        let possible = &halves[0] | &halves[1];
        let care = care.on(&possible.support().into_iter().collect());
        let possible = possible.shrunk(&care);
        file(&mut buckets, possible.clone());
        options.push(Options { halves, needs: vec![possible, care] });
    }
    options.reverse();
    options
}

impl<'a> Drafter<'a> {
    fn new(
        stage: &'a Stage,
        style: &'a Style,
        situations: &Bdd,
        opposed: ByStep<Vec<Bdd>>,
    ) -> Self {
        let (layout, player) = (stage.symbolic.layout, stage.player);
        let [first, later] = if player == System { opposed } else { Default::default() };
        let most = if style.reads_all { usize::MAX } else { stage.job.tuning.wiring.care_nodes };
        let cares = [first, chain([situations.clone()], later).collect()];
        let monitors = stage.monitors[1].iter().map(|(next, _)| next - 1).collect_vec();
        let last =
            chain(layout.variables(player, false), layout.variables(player.opponent(), false));
        // A latch for the memory or a monitor also takes the gates for its next value.
        let readable = chain!(
            layout.variables(Environment, true).filter(|_| player == System),
            last.filter(|variable| !monitors.contains(variable)),
            [stage.has_begun],
            monitors.iter().copied(),
            stage.memory.iter().map(|bit| bit[0]),
        );
        Drafter {
            stage,
            style,
            cares: cares.map(|conjuncts| Care::new(stage.manager(), conjuncts, most)),
            costs: readable.zip(1..).collect(),
            functions: FxHashMap::default(),
            moves: Default::default(),
            preconditions: Vec::new(),
            leisure_ends: stage
                .manager()
                .steps()
                .saturating_add(stage.job.tuning.wiring.leisure_steps),
        }
    }

    fn draft(mut self, permissive: &Permissive) -> Draft {
        let (stage, Settling { order, is_calm }) = (self.stage, self.style.settling);
        let first_bit = stage.symbolic.layout.bits(stage.player).start;
        let monitors = stage.monitors[1].iter().map(|&(variable, _)| variable).collect_vec();
        let moved = order.iter().map(|bit| 2 * (first_bit + bit) + 1);
        let memory = stage.memory.iter().filter(|_| permissive.next_memory.is_none());
        let picked = chain(moved.filter(|v| !monitors.contains(v)), memory.map(|bit| bit[1]));
        let picked = picked.collect_vec();
        let all = [&picked[..], &monitors].concat();
        let [first, later] =
            [0, 1].map(|step| options(&permissive.moves[step], &all, &self.cares[step]));
        for ((&variable, first), later) in picked.iter().zip(first).zip(later) {
            stage.job.advance(1);
            let options = match stage.held.contains(&variable) {
                true => [(); 2].map(|()| exactly(&stage.manager().constant(true))),
                false => [first, later],
            };
            self.settle(variable, options, is_calm.then_some(variable - 1));
        }
        if stage.player == Environment {
            for (care, rules) in self.cares.iter_mut().zip(stage.opposed()) {
                rules.into_iter().for_each(|rule| care.add(rule));
            }
            self.costs.extend(stage.symbolic.layout.variables(System, true).map(|v| (v, 0)));
            monitors.iter().for_each(|monitor| _ = self.costs.remove(monitor));
        }
        self.derive(&permissive.derived(stage));
        self.wired(&picked)
    }

    fn settle(&mut self, variable: usize, options: ByStep<Options>, last: Option<usize>) {
        let is_large = options[1]
            .halves
            .iter()
            .any(|half| half.size() >= self.stage.job.tuning.wiring.precondition_nodes);
        let (function, precondition) = self.function(options, last);
        self.preconditions.push(if is_large { precondition } else { Vec::new() });
        let manager = self.stage.manager();
        let past = function.variables().iter().copied().filter(|&v| self.is_latched(v));
        let steps = [self.stage.start(past), manager.literal(self.stage.has_begun, true)];
        for (step, known) in steps.iter().enumerate() {
            let definition = (variable, function.set.simplified(known));
            if self.style.reads_all
                || definition.1.size() <= self.stage.job.tuning.wiring.care_nodes
            {
                self.cares[step].add(equation(&definition));
            }
            self.moves[step].push(definition);
        }
        self.costs.insert(variable, 0);
        self.functions.insert(variable, function);
    }

    fn is_latched(&self, variable: usize) -> bool {
        match variable < 2 * self.stage.symbolic.layout.width {
            true => variable.is_multiple_of(2),
            false => self.stage.memory.iter().any(|bit| bit[0] == variable),
        }
    }

    /// With a `last` variable, it has that one's value if it can. Also gives sets on whose
    /// intersection it is right in a later step.
    fn function(&self, options: ByStep<Options>, last: Option<usize>) -> (Function, Vec<Bdd>) {
        let (stage, manager, reads_all) = (self.stage, self.stage.manager(), self.style.reads_all);
        let tuning = &stage.job.tuning.wiring;
        let mut relied_on = options[1].needs.clone();
        let support = |all: &ByStep<[Bdd; 2]>| {
            FxHashSet::from_iter(chain(manager.support(all.as_flattened()), last))
        };
        let halves = options.each_ref().map(|options| &options.halves);
        let possible = halves.map(|[low, high]| low | high);
        let halves =
            [0, 1].map(|step| halves[step].each_ref().map(|it| it.shrunk(&possible[step])));
        let mut read = support(&halves);
        if reads_all {
            let known = self.cares.iter().flat_map(Care::variables);
            read.extend(known.filter(|variable| self.costs.contains_key(variable)));
        }
        let cares = self.cares.each_ref().map(|care| care.on(&read));
        relied_on.push(cares[1].clone());
        let [first, later] = [0, 1].map(|step| {
            let unread = possible[step].support().into_iter().filter(|v| !read.contains(v));
            let care = &cares[step] & possible[step].exists(&manager.variables(unread));
            let [low, high] = &halves[step];
            match last.map(|last| manager.literal(last, true)) {
                None => Interval { on: &care - low, off: care - high },
                Some(last) => {
                    let value = if step == 0 { !low } else { last.ite(high, &!low) };
                    Interval { on: &care & &value, off: care - value }
                }
            }
        });
        let start = stage.start(read.iter().copied().filter(|&variable| self.is_latched(variable)));
        let begun = manager.literal(stage.has_begun, true);
        let interval = Interval {
            on: begun.ite(&later.on, &(first.on & &start)),
            off: begun.ite(&later.off, &(first.off & &start)),
        };
        let variables = chain(read, [stage.has_begun]);
        let variables = variables.sorted_by_key(|v| (self.costs.get(v).copied(), *v)).collect_vec();
        // A draft that has taken long makes do with the first function that it finds.
        let steps = || tuning.function_steps.min(self.leisure_ends.saturating_sub(manager.steps()));
        let function = match reads_all {
            true => interval.on_few(&variables, stage.job).simplest(last, u64::MAX, stage.job),
            false => interval.without_many(&variables, steps()).simplest(last, steps(), stage.job),
        };
        (function, relied_on)
    }

    /// Gives functions to the derived variables that the move depends on.
    fn derive(&mut self, [first, later]: &ByStep<Vec<Definition>>) {
        let values = first.iter().zip(later).map(|((v, first), (_, later))| (*v, [first, later]));
        let values: FxHashMap<_, _> = values.collect();
        let mut read =
            self.functions.values().flat_map(Function::variables).copied().sorted().collect_vec();
        while let Some(variable) = read.pop() {
            let next = variable + usize::from(self.is_latched(variable));
            if let Some(value) = values.get(&next).filter(|_| !self.functions.contains_key(&next)) {
                let function = self.function(value.map(exactly), None).0;
                read.extend(function.variables());
                self.functions.insert(next, function);
            }
        }
    }

    fn wired(self, picked: &[usize]) -> Draft {
        let (stage, player) = (self.stage, self.stage.player);
        let (layout, order) = (stage.symbolic.layout, stage.manager().order());
        let seen = layout.variables(player.opponent(), true).collect_vec();
        let latched = order.iter().copied().filter(|&v| v == stage.has_begun || self.is_latched(v));
        let latched = latched.collect_vec();
        let columns = [&seen[..], &latched].concat();
        let mut gates = Builder::new(seen.len(), latched.len());
        let mut signals = vec![FALSE; order.len()];
        for (&variable, signal) in columns.iter().zip(chain(gates.inputs(), gates.latches())) {
            signals[variable] = signal;
        }
        let settled = self.moves[0].iter().map(|&(variable, _)| variable);
        let derived =
            chain(stage.monitors[0].iter().map(|it| it.0), stage.memory.iter().map(|it| it[1]));
        for variable in chain(settled, derived.filter(|variable| !picked.contains(variable))) {
            if let Some(function) = self.functions.get(&variable) {
                signals[variable] = function.build(&mut gates, |read| signals[read]);
            }
        }
        let next = |&v: &usize| if v == stage.has_begun { TRUE } else { signals[v + 1] };
        let (mut next, moved) = (latched.iter().map(next).collect_vec(), layout.bits(player).start);
        let mut outputs = vec![FALSE; stage.game.width(player)];
        for index in stage.game.shown(player) {
            outputs[index] = signals[2 * (moved + index) + 1];
        }
        if let (Some(line), Some(refusal)) = (stage.game.broken_line(), stage.game.refusal) {
            // A refused step changes nothing but the reports.
            let (is_refused, latches) = (outputs[refusal], gates.latches());
            let held = stage.game.shown(player).into_iter().filter(|&index| index < line.bits[0]);
            let mut hold = |new: &mut Signal, old| *new = gates.mux(is_refused, old, *new);
            held.for_each(|index| hold(&mut outputs[index], signals[2 * (moved + index)]));
            next.iter_mut().zip(latches).for_each(|(new, old)| hold(new, old));
        }
        let net = Net {
            inputs: seen.len(),
            next: next.into_iter().map(Some).collect(),
            gates: gates.gates().collect(),
            outputs,
            is_moore: player == Environment,
        };
        Draft {
            net: net.rebuilt(None).unwrap_or(net),
            columns,
            moves: self.moves,
            preconditions: self.preconditions,
        }
    }
}
