//! Where the closed loop can take a step of some set. Each variable that the set reads is replaced
//! by its value, so the rest of the circuit plays no part.

use crate::bdd::{Group, Slot, Variable};
use crate::binding::Machine;
use crate::budget::{Finished, GaveUp, within};
use crate::symbolic::gates::values;
use crate::symbolic::layout::GROUPS;
use crate::symbolic::relation::{Relation, clustered};
use crate::symbolic::scene::Scene;
use crate::symbolic::sets::Set;
use itertools::{Itertools, chain};
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player::{Environment, System};
use std::cell::OnceCell;

/// A variable of the next step with its value. In a list, each reads only those before it.
type Definition = (Variable, Set);

/// The first step, or any later one.
pub(super) struct Pullback<'a> {
    pub scene: &'a Scene<'a>,
    /// The positions that it starts from.
    from: Set,
    /// Those with as much of the step as a small BDD can hold: the rules on an input that the
    /// controller sees, and then the first variables of its move.
    pub begun: Set,
    /// The rules on that input that it lacks, with the input bound.
    seen: Option<Relation<'a>>,
    /// All those rules.
    inputs: Relation<'a>,
    /// The next inputs, and the variables of the move that it has.
    bound: Set,
    /// The other variables of the move.
    moves: Vec<Definition>,
    /// The system's monitors, unless its moves are the opponent's, and the certificate's memory.
    derived: Vec<Definition>,
    /// What follows the move, with its variables bound: the monitors, or the system's answer.
    sequel: Relation<'a>,
    /// The controller's rules.
    rules: Vec<Set>,
    /// The same for the system, with its outputs bound.
    answers: OnceCell<Relation<'a>>,
    /// That each latch holds its variable.
    held: Vec<Set>,
    /// As in a certificate.
    pub preconditions: FxHashMap<Variable, Vec<Set>>,
}

impl<'a> Pullback<'a> {
    /// Without values for the `memory`, that is whatever its latches hold.
    pub fn new(
        scene: &'a Scene,
        is_first: bool,
        from: Set,
        memory: Option<&[Set]>,
    ) -> Finished<Self> {
        let (sets, task, layout) = (&scene.sets, scene.task, &scene.layout);
        let Machine::Circuit(circuit) = &task.candidate.machine else { return Err(GaveUp) };
        let equation = |(variable, value): &Definition| sets.equation(*variable, value);
        let [mut moves, mut latches] = values(scene, circuit, is_first, (&from, false));
        let monitors = task.game.monitors().iter().map(|monitor| {
            let rule = if is_first { &monitor.initial } else { &monitor.next };
            ((Group::Output, monitor.variable), scene.rule(rule, is_first))
        });
        let mut monitors = monitors.collect_vec();
        // Every set was built with the constants put in. That holds by induction if their values follow.
        let values: FxHashMap<_, _> =
            chain(&monitors, &moves).map(|(v, value)| (*v, value)).collect();
        within(values.len() == monitors.len() + moves.len())?;
        for (variable, &constant) in &layout.constants {
            within(values.get(variable).ok_or(GaveUp)?.is_same(&sets.constant(constant))?)?;
        }
        let binding = |parts, is_bound: &dyn Fn(&Variable) -> bool| {
            Relation::new(scene, parts)
                .sparing(layout.order.iter().copied().filter(|v| !is_bound(v)))
        };
        let opposed = scene.rules(task.player.opponent(), is_first);
        let (mut seen, sequel) = match task.player {
            System => {
                let monitored = FxHashSet::from_iter(monitors.iter().map(|&(monitor, _)| monitor));
                let equations = monitors.iter().map(equation).collect();
                (clustered(scene, opposed), binding(equations, &|v| monitored.contains(v)))
            }
            Environment => {
                monitors.clear();
                (Vec::new(), binding(opposed, &|&(group, _)| group == Group::Output))
            }
        };
        let (inputs, mut begun) = (binding(seen.clone(), &|_| true), from.clone());
        let mut absorbs = |part: &Set| {
            begun.and_within(part, scene.tuning().begun_nodes).map(|both| begun = both).is_some()
        };
        seen.retain(|rule| !absorbs(rule));
        let fitting = moves.iter().take_while(|definition| absorbs(&equation(definition))).count();
        let settled = moves.drain(..fitting).map(|(variable, _)| (variable, Slot::Next));
        let mut defined = FxHashSet::default();
        let memory: Vec<Definition> = match memory {
            Some(values) => (0..).map(|bit| (Group::Memory, bit)).zip(values.to_vec()).collect(),
            None => latches
                .extract_if(.., |(v, _)| v.0 == Group::Memory && defined.insert(*v))
                .collect(),
        };
        Ok(Pullback {
            scene,
            from,
            begun,
            seen: (!seen.is_empty()).then(|| binding(seen, &|&(group, _)| group == Group::Input)),
            inputs,
            bound: sets.bound(settled.chain(scene.bits(&[Group::Input], Slot::Next)).unique()),
            moves,
            derived: chain(monitors, memory).collect(),
            sequel,
            rules: scene.rules(task.player, is_first),
            answers: OnceCell::new(),
            held: latches.iter().map(equation).collect(),
            preconditions: FxHashMap::default(),
        })
    }

    /// Whether [`Pullback::begun`] is just the moves that can be made.
    pub fn is_whole(&self) -> bool {
        self.seen.is_none() && self.moves.is_empty()
    }

    /// All of some moves that can be made, and perhaps more.
    pub fn moves_among(&self, moves: &Set) -> Set {
        self.with(&self.moves, moves.and(&self.begun))
    }

    /// The same moves, each with the memory after it.
    pub fn remembering(&self, moves: Set) -> Set {
        self.with(self.derived.iter().filter(|((group, _), _)| *group == Group::Memory), moves)
    }

    fn with<'d>(&self, definitions: impl IntoIterator<Item = &'d Definition>, steps: Set) -> Set {
        definitions.into_iter().fold(steps, |steps, (variable, value)| {
            steps.and(&self.scene.sets.equation(*variable, &value.simplified(&steps)))
        })
    }

    /// Whether one of the system's `moves` may lead from some positions into a set of pairs, if both
    /// players keep their rules. It never joins the two sets, whose product can be large.
    pub fn may_enter(&self, pairs: &Set, moves: &Set, from: &Set) -> Finished<bool> {
        let (scene, sets) = (self.scene, &self.scene.sets);
        within(scene.task.player == System)?;
        let entering = self.sequel.product(&sets.shift(pairs, Slot::Next), Slot::Next);
        let moves = moves.simplified(&sets.exists(from, scene.bits(&GROUPS[..2], Slot::Now)));
        let are_possible = |inputs: Set| self.inputs.product(&inputs, Slot::Next).meets(from);
        let outputs = sets.bound(scene.bits(&[Group::Output], Slot::Next));
        // The system's rules mostly make no difference.
        if !are_possible(moves.and_exists(&entering, &outputs))? {
            return Ok(false);
        }
        let answers = self.answers.get_or_init(|| {
            let others = scene.layout.order.iter().filter(|(group, _)| *group != Group::Output);
            Relation::new(scene, self.rules.clone()).sparing(others.copied())
        });
        are_possible(answers.product(&entering.and(&moves), Slot::Next))
    }

    /// Whether one of some moves can lead into a set of pairs. It does not read what follows the move.
    pub fn entering(&self, pairs: &Set, among: &Set) -> Set {
        self.after_move(&self.scene.sets.shift(pairs, Slot::Next), among)
    }

    fn after_move(&self, steps: &Set, among: &Set) -> Set {
        let nodes = (steps.size() + among.size()) as u64;
        let budget = self.scene.tuning().entering_steps.saturating_mul(nodes);
        let everywhere =
            self.scene.sets.attempt(budget, || Ok(self.sequel.product(steps, Slot::Next)));
        everywhere.unwrap_or_else(|GaveUp| self.sequel.product(&steps.and(among), Slot::Next))
    }

    /// Whether each move is legal and one of these `moves`, and each step keeps the latches right and
    /// is one of these `steps`.
    pub fn always_keeps(&self, moves: &[Set], steps: &[Set]) -> Finished<bool> {
        let broken = [chain(&self.held, steps).collect(), chain(&self.rules, moves).collect()];
        let [steps, moves] = broken.map(|sets: Vec<_>| sets.into_iter().map(Set::not).collect());
        self.sources(steps, moves, false).is_empty()
    }

    pub fn can_take(&self, steps: Set) -> Finished<bool> {
        Ok(!self.sources(vec![steps], Vec::new(), true).is_empty()?)
    }

    /// The positions with a step into a set. No step leaves those that it starts from.
    pub fn before(&self, set: &Set) -> Set {
        let steps = self.scene.sets.shift(&set.simplified(&self.from), Slot::Next);
        self.sources(vec![steps], Vec::new(), true)
    }

    /// The positions from which one of the `steps` can be taken, or one of the `moves` be made, which
    /// need no answer. Unless it `is_exact`, there may be more.
    fn sources(&self, steps: Vec<Set>, moves: Vec<Set>, is_exact: bool) -> Set {
        let (derived, own) = (self.derived.iter(), self.moves.iter());
        let sets = match self.scene.task.player {
            System => {
                self.substituted([steps, moves].concat(), chain(own, derived).collect(), is_exact)
            }
            Environment => {
                let steps = self.substituted(steps, derived.collect(), is_exact);
                let answered = steps.iter().map(|steps| self.after_move(steps, &self.begun));
                self.substituted(chain(answered, moves).collect(), own.collect(), is_exact)
            }
        };
        let possible = sets.iter().filter(|set| self.may_hold(set));
        self.scene.sets.any(possible.map(|set| match &self.seen {
            Some(seen) => {
                seen.product(&set.and(&self.begun), Slot::Next).and_exists(&self.from, &self.bound)
            }
            None => set.and_exists(&self.begun, &self.bound),
        }))
    }

    fn may_hold(&self, steps: &Set) -> bool {
        steps.meets(&self.begun).unwrap_or(true)
    }

    /// Sets with the same union, within `begun`, that read none of the defined variables. Unless it
    /// `is_exact`, a set that only a broken precondition leads to gives way to that.
    fn substituted(
        &self,
        union: Vec<Set>,
        definitions: Vec<&Definition>,
        is_exact: bool,
    ) -> Vec<Set> {
        let sets = &self.scene.sets;
        let places: FxHashMap<_, _> =
            definitions.iter().map(|it| (it.0, Slot::Next)).zip(1..).collect();
        let mut buckets = vec![Vec::new(); 1 + definitions.len()];
        let file = |buckets: &mut Vec<Vec<Set>>, set: Set| {
            let last = sets.support(&set).iter().filter_map(|bit| places.get(bit)).max().copied();
            buckets[last.unwrap_or(0)].extend(self.may_hold(&set).then_some(set));
        };
        union.into_iter().for_each(|set| file(&mut buckets, set));
        for (place, (variable, value)) in definitions.into_iter().enumerate().rev() {
            let parts = self.preconditions.get(variable).filter(|_| !is_exact);
            let (precondition, mut is_used) = (parts.map(|it| sets.all(it.iter().cloned())), false);
            for set in std::mem::take(&mut buckets[1 + place]) {
                self.scene.task.job.advance(1);
                let set = sets.replaced(&set, *variable, value);
                match precondition.as_ref().map(|precondition| precondition.meets(&set)) {
                    Some(Ok(false)) => is_used |= !matches!(set.is_empty(), Ok(true)),
                    _ => file(&mut buckets, set.simplified(&self.from)),
                }
            }
            parts
                .into_iter()
                .flatten()
                .filter(|_| is_used)
                .for_each(|it| file(&mut buckets, it.not()));
            let is_crowded =
                |bucket: &&mut Vec<Set>| bucket.len() > self.scene.tuning().bucket_sets;
            for bucket in buckets.get_mut(place).into_iter().filter(is_crowded) {
                let kept = clustered(self.scene, bucket.iter().map(Set::not).collect());
                *bucket = kept.iter().map(Set::not).collect();
            }
        }
        // A precondition that reads a later variable keeps it, and so is not refuted.
        buckets.concat()
    }
}
