//! The paper's Algorithm 1: solves a weak Büchi game on BDDs, a layer of components at a time.
//!
//! The paper is Amram et al., *Adapting Behaviors via Reactive Synthesis*. A layer is decided only
//! after all that it leads to.

use super::WeakBuchiGame;
use crate::bdd::{Bdd, Direction, Group, Level, Ops, Relation, Slot, Space};
use crate::error::Result;
use crate::game::{Game, PLAYERS, Rule};
use crate::job::Job;
use crate::options::Options;
use crate::spec::Spec;
use crate::state::State;
use num_bigint::BigUint;
use std::sync::Arc;

const BOTH: &[Group] = &[Group::Input, Group::Output];

pub(super) struct Layered {
    space: Arc<Space>,
    pub is_realizable: bool,
    winning: Bdd,
    /// The winning first steps, in the `Next` slot.
    openings: Bdd,
    /// The steps that the strategy allows.
    strategy: Bdd,
}

impl Layered {
    pub fn solve(game: &WeakBuchiGame, job: &Job) -> Result<Self> {
        let ops = &Ops::of(game.rules.game(), job);
        let rules = Rules::of(ops, game.rules.game());
        let states = rules.steps.reach(ops, rules.start(), &ops.constant(true), Direction::Forward);
        let components = rules.components(states);
        let accepting = ops.term(game.accepting().term());
        let mixed =
            ops.minus(&ops.and(&components.same, &accepting), &ops.space.primed(&accepting, BOTH));
        if let Some(pair) = mixed.least_solution() {
            let state = |group, slot| {
                (0..ops.space.width(group))
                    .map(|index| pair(ops.space.variable((group, index), slot)))
                    .collect()
            };
            let [now, next] = [Slot::Now, Slot::Next]
                .map(|slot| (state(Group::Input, slot), state(Group::Output, slot)));
            return Err(game.not_weak(&now, &next));
        }
        rules.solve(&components, &accepting)
    }

    pub fn winning_states(&self) -> BigUint {
        self.winning.count(BOTH.iter().map(|&group| self.space.width(group)).sum())
    }

    pub fn wins(&self, input: &State, output: &State) -> bool {
        self.winning.restrict(&self.position(input, output)).is_true()
    }

    pub fn answer(&self, last: Option<(&State, &State)>, input: &State) -> Option<State> {
        let mut known = self.space.assignment(Group::Input, Slot::Next, input);
        known.extend(last.into_iter().flat_map(|(input, output)| self.position(input, output)));
        let allowed = if last.is_some() { &self.strategy } else { &self.openings };
        self.space.members(allowed.restrict(&known), Group::Output, Slot::Next).next()
    }

    fn position(&self, input: &State, output: &State) -> Vec<(Level, bool)> {
        [
            self.space.assignment(Group::Input, Slot::Now, input),
            self.space.assignment(Group::Output, Slot::Now, output),
        ]
        .concat()
    }
}

/// Whether a separated game is realizable, by the paper's algorithm as printed: the transitive
/// closure of the whole product, then Algorithm 1. It is a baseline to measure [`solve`](crate::solve)
/// against.
///
/// # Errors
/// If the BDDs grow too large, or the job is stopped.
pub fn solve_as_in_paper(spec: &Spec, options: &Options) -> Result<bool> {
    let spec = spec.game();
    let ops = &Ops::of(spec, &options.job);
    let rules = Rules::of(ops, spec);
    let components = rules.components(ops.constant(true));
    let occurs = |goal: &Rule| {
        ops.and_exists(
            &components.same,
            &ops.space.primed(&ops.term(goal.term()), BOTH),
            BOTH,
            Slot::Next,
        )
    };
    let accepting = ops.all(spec.implications().iter().map(|implication| {
        let [assumed, guaranteed] = PLAYERS.map(|player| {
            ops.all(spec.goals(player)[implication.goals_of(player)].iter().map(occurs))
        });
        ops.implies(&assumed, &guaranteed)
    }));
    Ok(rules.solve(&components, &accepting)?.is_realizable)
}

struct Rules<'a> {
    ops: &'a Ops,
    initial: [Bdd; 2],
    safety: [Bdd; 2],
    steps: Relation,
}

struct Components {
    states: Bdd,
    /// The pairs of states that lead to each other.
    same: Bdd,
    /// The pairs of which only the first leads to the second.
    below: Relation,
}

impl<'a> Rules<'a> {
    fn of(ops: &'a Ops, spec: &Game) -> Self {
        ops.job.enter("closure");
        let safety = PLAYERS.map(|player| ops.rules(&spec.side(player).safety));
        let steps = Relation::new(ops.and(&safety[0], &safety[1]), BOTH);
        Rules {
            ops,
            initial: PLAYERS.map(|player| ops.rules(&spec.side(player).initial)),
            safety,
            steps,
        }
    }

    fn start(&self) -> Bdd {
        self.ops.and(&self.initial[0], &self.initial[1])
    }

    /// No step may leave `states`.
    fn components(&self, states: Bdd) -> Components {
        let ops = self.ops;
        let mut paths = ops.and(&states, &ops.space.identity(BOTH, Slot::Next));
        loop {
            let longer = ops.minus(&self.steps.compose(ops, &paths, self.steps.whole(ops)), &paths);
            if longer.is_false() {
                break;
            }
            paths = ops.or(&paths, &longer);
        }
        let same = ops.and(&paths, &self.steps.inverse(ops, &paths));
        Components { states, below: Relation::new(ops.minus(&paths, &same), BOTH), same }
    }

    fn solve(&self, components: &Components, accepting: &Bdd) -> Result<Layered> {
        let ops = self.ops;
        ops.job.enter("layers");
        let (mut winning, mut strategy) = (ops.constant(false), ops.constant(false));
        let mut allow = |from: &Bdd, to: &Bdd| {
            let steps = ops.and(&ops.and(from, self.steps.whole(ops)), &ops.space.primed(to, BOTH));
            strategy = ops.or(&strategy, &steps);
        };
        let mut undecided = components.states.clone();
        while !undecided.is_false() {
            let layer = ops.minus(&undecided, &components.below.before(ops, &undecided));
            undecided = ops.minus(&undecided, &layer);
            // In an accepting component it is enough to stay.
            let mut safe = ops.and(&layer, accepting);
            loop {
                let unsafe_states =
                    ops.minus(&safe, &self.controllable_predecessor(&ops.or(&safe, &winning)));
                if unsafe_states.is_false() {
                    break;
                }
                safe = ops.minus(&safe, &unsafe_states);
            }
            winning = ops.or(&winning, &safe);
            allow(&safe, &winning);
            // From any other, the system must get out.
            let rejecting = ops.minus(&layer, accepting);
            loop {
                let attracted = ops.minus(
                    &ops.and(&rejecting, &self.controllable_predecessor(&winning)),
                    &winning,
                );
                if attracted.is_false() {
                    break;
                }
                allow(&attracted, &winning);
                winning = ops.or(&winning, &attracted);
            }
        }
        let openings = ops.and(&self.start(), &winning);
        let unanswered =
            ops.minus(&self.initial[0], &ops.exists(&openings, &[Group::Output], Slot::Now));
        let openings = ops.space.primed(&openings, BOTH);
        ops.check()?;
        Ok(Layered {
            space: ops.space.clone(),
            is_realizable: unanswered.is_false(),
            winning,
            openings,
            strategy,
        })
    }

    /// The controllable predecessor: the states from which each input has an answer that leads into `targets`.
    fn controllable_predecessor(&self, targets: &Bdd) -> Bdd {
        let ops = self.ops;
        let answered = ops.and_exists(
            &self.safety[1],
            &ops.space.primed(targets, BOTH),
            &[Group::Output],
            Slot::Next,
        );
        ops.and_exists(&self.safety[0], &answered.not(), &[Group::Input], Slot::Next).not()
    }
}
