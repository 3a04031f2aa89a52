//! Settles a strategy's open moves, one variable at a time and each in the simplest way.

use super::care::Care;
use super::gates::net_of;
use super::options::{Options, exactly, options};
use super::permissive::Permissive;
use super::recovery::Recovery;
use super::stage::{ByStep, Definition, Stage, equation};
use crate::bdd::managed::Bdd;
use crate::circuit::Circuit;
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
            let options = match stage.is_held_true(variable) {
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
        let settled = self.moves[0].iter().map(|&(variable, _)| variable);
        let (net, columns) = net_of(stage, settled, &self.functions);
        Draft { net, columns, moves: self.moves, preconditions: self.preconditions }
    }

    fn settle(&mut self, variable: usize, options: ByStep<Options>, last: Option<usize>) {
        let is_large = options[1]
            .halves
            .iter()
            .any(|half| half.size() >= self.stage.job.tuning.wiring.precondition_nodes);
        let (function, precondition) = self.function(options, last);
        self.preconditions.push(if is_large { precondition } else { Vec::new() });
        let manager = self.stage.manager();
        let past = function.variables().iter().copied().filter(|&v| self.stage.is_latched(v));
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
        let start =
            stage.start(read.iter().copied().filter(|&variable| self.stage.is_latched(variable)));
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
            let next = variable + usize::from(self.stage.is_latched(variable));
            if let Some(value) = values.get(&next).filter(|_| !self.functions.contains_key(&next)) {
                let function = self.function(value.map(exactly), None).0;
                read.extend(function.variables());
                self.functions.insert(next, function);
            }
        }
    }
}
