//! A strategy that leaves moves open.

use super::stage::{ByStep, Definition, Stage};
use super::wishes::Wishes;
use crate::bdd::managed::Bdd;
use crate::engine::general::course::Course;
use crate::engine::general::product::Product;
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player::{Environment, System};

/// Any strategy that makes such moves wins.
#[derive(Clone)]
pub(crate) struct Permissive {
    /// Conjunctions on the player's variables of the next step. The system's read the next input.
    pub moves: ByStep<Vec<Bdd>>,
    /// The memory after a later step; it is false after the first. Without this, the moves choose it.
    pub(super) next_memory: Option<Vec<Bdd>>,
    /// The later steps that its plan wants, if it has one. It is right among those that it was made for.
    pub(super) wanted: Option<Bdd>,
}

impl Permissive {
    /// It chooses its memory as a part of its move.
    pub fn new(moves: ByStep<Bdd>) -> Self {
        Permissive { moves: moves.map(|moves| vec![moves]), next_memory: None, wanted: None }
    }

    /// A plan's moves in some situations of its region. All legal steps obey the `known` rules.
    pub(in crate::engine::general) fn of(
        stage: &Stage,
        course: &Course,
        situations: &Bdd,
        known: &[Bdd],
    ) -> Self {
        let (symbolic, Course { won, refuges, hurry, .. }) = (stage.symbolic, course);
        let steps = &known.iter().fold(situations.clone(), |steps, rule| steps & rule);
        let Wishes { best, wanted, next_memory } = Wishes::of(stage, course, steps);
        let room = hurry.as_ref().map(|hurry| stage.monitored(symbolic.next(&hurry.room)));
        let mut wanted = stage.preferring(best, wanted);
        if let [first, .., last] = &refuges[..]
            && hurry.is_none()
        {
            wanted = stage.preferring(wanted, stage.entering(&(last - first), steps));
        }
        let wanted = wanted.shrunk(steps);
        let first = match stage.player {
            System => stage.first_answers(refuges),
            Environment => {
                let initial = &symbolic.side(Environment).initial;
                symbolic.next(&(initial - symbolic.answers_first(&!&won.region)))
            }
        };
        let later =
            chain!(&stage.rules[stage.player as usize], &room, [&wanted]).cloned().collect();
        Permissive {
            moves: [vec![first], later],
            next_memory: Some(next_memory.iter().map(|bit| bit.shrunk(situations)).collect()),
            wanted: Some(wanted),
        }
    }

    /// The variables that follow from the move and the situation, each after those that it reads.
    pub(super) fn derived(&self, stage: &Stage) -> ByStep<Vec<Definition>> {
        let [mut first, mut later] = stage.monitors.clone();
        for (&[_, next], value) in stage.memory.iter().zip(self.next_memory.iter().flatten()) {
            first.push((next, stage.manager().constant(false)));
            later.push((next, value.clone()));
        }
        [first, later]
    }

    /// Only the moves from these situations that stay among them.
    pub fn within(&self, stage: &Stage, situations: &Bdd) -> Permissive {
        let (manager, symbolic) = (stage.manager(), stage.symbolic);
        let [first, later] = self.derived(stage).map(|derived| {
            let literals = stage.bits().map(|[now, next]| (now, manager.literal(next, true)));
            let memory = derived[stage.game.monitors().len()..].iter();
            let memory = memory.map(|(next, value)| (next - 1, value.clone()));
            situations.substitute(&manager.substitution(chain(literals, memory)))
        });
        let first = match stage.player {
            System => first,
            Environment => {
                let answers = symbolic.next(&symbolic.side(System).initial);
                !answers.and_exists(&!first, &symbolic.variables(System, true))
            }
        };
        let mut narrower = self.clone();
        narrower.moves[0].push(first);
        narrower.moves[1].push(stage.forcing(&later, situations));
        narrower.moves[1].iter_mut().for_each(|moves| *moves = moves.shrunk(situations));
        narrower
    }
}

impl Stage<'_> {
    /// For each input, the first of two relations that has a legal answer to it.
    pub(super) fn preferring(&self, better: Bdd, worse: Bdd) -> Bdd {
        if better == worse {
            better
        } else {
            self.symbolic.answers(better.clone()).ite(&better, &worse)
        }
    }

    /// The system's first moves, into the first of these sets that the input allows.
    pub(super) fn first_answers(&self, refuges: &[Bdd]) -> Bdd {
        let (symbolic, outputs) = (self.symbolic, self.symbolic.variables(System, false));
        let legal = refuges.iter().map(|set| set & &symbolic.side(System).initial);
        let best = legal.reduce(|better, worse| (worse - better.exists(&outputs)) | better);
        symbolic.next(&best.unwrap_or_else(|| self.manager().constant(false)))
    }

    /// The variables that decide whether a step leaves or enters sets on these ones.
    pub fn near(&self, variables: &[usize]) -> Vec<usize> {
        let mut near: FxHashSet<usize> = variables.iter().flat_map(|&v| [v, v + 1]).collect();
        for (monitor, value) in self.monitors[1].iter().rev() {
            if near.remove(monitor) {
                near.extend(value.support());
            }
        }
        if self.player == Environment {
            near.extend(self.symbolic.layout.variables(Environment, true));
        }
        near.into_iter().sorted().collect()
    }

    /// What the rules up to the player's move say of some variables, which are in ascending order.
    pub fn rules_on(&self, near: &[usize]) -> Vec<Bdd> {
        let projection = |rule: &Bdd| {
            let far =
                rule.support().into_iter().filter(|variable| near.binary_search(variable).is_err());
            rule.exists(&self.manager().variables(far))
        };
        let rules = self.rules[..=self.player as usize].iter().flatten();
        let projections = rules.map(projection).filter(|rule| !rule.is_true()).collect_vec();
        let clustered =
            Product::new(self.manager(), &projections, near, self.job.tuning.general.cluster);
        clustered.clusters().cloned().collect()
    }
}
