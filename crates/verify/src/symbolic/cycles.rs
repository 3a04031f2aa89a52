//! Searches a closed loop for a cycle on which the controller loses, under any Boolean combination
//! of goals that recur.
//!
//! A position can lie on such a cycle only if the wanted formula could hold there: a goal can recur
//! only if the position reaches it, and can fail to only if the position does not meet it. The
//! search drops all other positions until none is left to drop. For Büchi and Streett conditions,
//! each bottom component of the rest then holds a cycle. Otherwise it splits on a goal.

use super::algebra::Algebra;
use super::memory::returning_steps;
use super::relation::Direction::{Backward, Forward};
use super::relation::Relation;
use crate::bdd::Slot;
use crate::game::Literal;
use crate::game::builder::{Formula, Formulas, Gate};
use crate::input::descend;
use crate::tuning::Fault;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// The cycles within `set` that meet the `required` goals, and whose goals satisfy `wanted`.
struct Case<A: Algebra> {
    set: A::Set,
    required: Vec<usize>,
    wanted: Formula,
}

pub(super) struct CycleSearch<'a, A: Algebra> {
    algebra: &'a A,
    /// From the reached positions, at least the steps that lie on a cycle.
    moves: Relation<'a, A>,
    goals: Vec<A::Set>,
    formulas: Formulas,
}

/// The positions of a losing cycle, in order.
pub(super) fn losing_cycle<A: Algebra>(
    steps: &Relation<A>,
    reached: &A::Set,
) -> Option<Vec<A::Set>> {
    let (algebra, task) = (steps.scene.algebra, steps.scene.task);
    let (condition, mut formulas) = (task.game.condition(), Formulas::default());
    let skipped = usize::from(task.job.tuning.has(Fault::VerifierSkipsLastGoal));
    let conjuncts = condition.conjuncts.iter().dropping_back(skipped);
    let conjuncts = conjuncts.map(|conjunct| formulas.import(conjunct.term())).collect_vec();
    let wanted = formulas.all(conjuncts).negated_if(task.player == Player::System);
    if wanted == Formula::FALSE {
        return None;
    }
    let (moves, set) = core(steps, reached);
    log::debug!("the positions that may lie on cycles take {} nodes", algebra.size(&set));
    let goals = condition.atoms.iter().map(|atom| algebra.term(atom.term())).collect();
    let mut search = CycleSearch { algebra, moves, goals, formulas };
    let mut cases = vec![Case { set, required: Vec::new(), wanted }];
    while let Some(case) = cases.pop().filter(|_| !algebra.has_failed()) {
        if let Some(component) = search.examine(case, &mut cases) {
            return Some(search.tour(&component));
        }
    }
    None
}

/// Drops positions and steps that lie on no cycle. A variable that no step turns off, or none
/// turns on, is constant on every cycle.
fn core<'a, A: Algebra>(steps: &Relation<'a, A>, reached: &A::Set) -> (Relation<'a, A>, A::Set) {
    let (scene, algebra) = (steps.scene, steps.scene.algebra);
    let mut moves = steps.from(reached);
    let trimmed = |moves: &Relation<A>, set| moves.trimmed(moves.trimmed(set, Forward), Backward);
    let mut set = trimmed(&moves, reached.clone());
    let mut changing = scene.layout.order.clone();
    for _ in 0..scene.tuning().freezing_passes {
        let before = changing.len();
        changing.retain(|&variable| {
            let change = |to: bool| {
                algebra.cube([((variable, Slot::Now), !to), ((variable, Slot::Next), to)])
            };
            let happens =
                |to| algebra.meet(&moves.image(&algebra.and(&set, &change(to)), Forward), &set);
            let [falls, rises] = [false, true].map(happens);
            if falls != rises {
                let mut clusters = std::mem::take(&mut moves.clusters);
                let reads =
                    |cluster: &A::Set| algebra.support(cluster).contains(&(variable, Slot::Next));
                let place = clusters.iter().position(reads).unwrap_or(0);
                clusters[place] = algebra.minus(&clusters[place], &change(rises));
                moves = Relation::of_clusters(scene, clusters);
            }
            falls && rises
        });
        if changing.len() == before {
            break;
        }
        set = trimmed(&moves, set);
        moves = moves.from(&set);
        changing.reverse();
    }
    (moves, set)
}

impl<A: Algebra> CycleSearch<'_, A> {
    /// A strongly connected set on a tour of which the controller loses. Otherwise it adds the cases
    /// that cover what is left of this one.
    fn examine(&mut self, mut case: Case<A>, cases: &mut Vec<Case<A>>) -> Option<A::Set> {
        let conjuncts = self.take_units(&mut case);
        if case.wanted == Formula::FALSE || self.algebra.is_empty(&case.set) {
            return None;
        }
        let part = |wanted| Case { set: case.set.clone(), required: case.required.clone(), wanted };
        if let [only] = conjuncts[..]
            && let Gate::And(_) = self.formulas.root(only)
        {
            cases.extend(self.formulas.conjuncts(!only).into_iter().rev().map(|not| part(!not)));
            return None;
        }
        let is_long = case.required.len() >= self.moves.scene.tuning().goals_for_memory;
        let returning = is_long.then(|| returning_steps(&self.moves, &case.set)).flatten();
        let set = self.pruned(&case, returning.as_ref().unwrap_or(&self.moves));
        let component = self.bottom_component(&set)?;
        let occurs =
            self.goals.iter().map(|goal| self.algebra.meet(goal, &component)).collect_vec();
        let value = |_: &mut Formulas, goal: Literal| occurs[goal.index as usize].into();
        let is_broken =
            |&conjunct: &Formula| self.formulas.substitute(conjunct, value) == Formula::FALSE;
        let Some(broken) = conjuncts.into_iter().find(is_broken) else { return Some(component) };
        let goal =
            self.formulas.variables(broken).max_by_key(|goal| occurs[goal.index as usize])?;
        for recurs in [true, false] {
            let unit = self.formulas.literal(Literal { positive: recurs, ..goal });
            let wanted = self.formulas.and(case.wanted, unit);
            cases.push(Case { set: set.clone(), required: case.required.clone(), wanted });
        }
        None
    }

    /// Acts on the conjuncts that are single goals or their negations, and gives the others.
    fn take_units(&mut self, case: &mut Case<A>) -> Vec<Formula> {
        loop {
            let conjuncts = self.formulas.conjuncts(case.wanted);
            let units = conjuncts.iter().filter_map(|&conjunct| self.formulas.as_literal(conjunct));
            let units: FxHashMap<_, _> =
                units.map(|unit| (unit.index as usize, unit.positive)).collect();
            if units.is_empty() {
                return conjuncts;
            }
            for (&goal, &recurs) in units.iter().sorted() {
                match recurs {
                    true => case.required.push(goal),
                    false => case.set = self.algebra.minus(&case.set, &self.goals[goal]),
                }
            }
            case.wanted = self.formulas.substitute(case.wanted, |formulas, goal| {
                units
                    .get(&(goal.index as usize))
                    .map_or_else(|| formulas.literal(goal), |&v| v.into())
            });
        }
    }

    fn pruned(&self, case: &Case<A>, moves: &Relation<A>) -> A::Set {
        let mut set = moves.trimmed(case.set.clone(), Backward);
        loop {
            let kept = case
                .required
                .iter()
                .fold(set.clone(), |set, &goal| self.reaching(goal, &set, moves));
            let kept = self.possible(case.wanted, &kept, moves, &mut FxHashMap::default());
            if self.algebra.is_empty(&self.algebra.minus(&set, &kept)) {
                return kept;
            }
            set = moves.trimmed(kept, Backward);
        }
    }

    fn reaching(&self, goal: usize, set: &A::Set, moves: &Relation<A>) -> A::Set {
        match self.algebra.is_empty(&self.algebra.minus(set, &self.goals[goal])) {
            true => set.clone(),
            false => moves.reach(&self.goals[goal], set, Backward),
        }
    }

    /// At least the positions of `set` on a cycle within it that satisfies the formula.
    fn possible(
        &self,
        formula: Formula,
        set: &A::Set,
        moves: &Relation<A>,
        known: &mut FxHashMap<Formula, A::Set>,
    ) -> A::Set {
        if let Some(known) = known.get(&formula) {
            return known.clone();
        }
        let (algebra, negated) = (self.algebra, formula.is_negated());
        let mut part = |formula| descend(|| self.possible(formula, set, moves, known));
        let possible = match self.formulas.root(formula) {
            Gate::False if negated => set.clone(),
            Gate::False => algebra.nothing(),
            Gate::Variable(goal) if negated => algebra.minus(set, &self.goals[goal.index as usize]),
            Gate::Variable(goal) => self.reaching(goal.index as usize, set, moves),
            Gate::And([a, b]) if negated => algebra.or(&part(!a), &part(!b)),
            Gate::And([a, b]) => algebra.and(&part(a), &part(b)),
            Gate::Xor([a, b]) => {
                let b = b.negated_if(negated);
                algebra.or(&algebra.and(&part(a), &part(!b)), &algebra.and(&part(!a), &part(b)))
            }
        };
        known.entry(formula).or_insert(possible).clone()
    }

    /// A component that no step within `set` leaves, unless the set is empty.
    fn bottom_component(&self, set: &A::Set) -> Option<A::Set> {
        let (algebra, scene) = (self.algebra, self.moves.scene);
        let mut further = set.clone();
        while !algebra.is_empty(&further) {
            let position = scene.pick(&further);
            let (farthest, onward) = self.moves.rounds(&position, set, Forward).last()?;
            further = algebra.minus(&onward, &self.moves.reach(&position, &onward, Backward));
            if algebra.is_empty(&further) {
                return Some(onward);
            } else if algebra.meet(&further, &farthest) {
                further = algebra.and(&further, &farthest);
            }
        }
        None
    }

    /// A cycle within a component, round all the goals that occur there.
    fn tour(&self, component: &A::Set) -> Vec<A::Set> {
        let algebra = self.algebra;
        let entry = self.moves.scene.pick(component);
        let mut cycle = vec![entry.clone()];
        let walk_to = |cycle: &mut Vec<A::Set>, targets: &A::Set| {
            let next = self.moves.image(&cycle[cycle.len() - 1], Forward);
            cycle.extend(self.moves.path(&next, targets, component));
        };
        for goal in self.goals.iter().filter(|goal| algebra.meet(goal, component)) {
            if !cycle.iter().any(|position| algebra.meet(position, goal)) {
                walk_to(&mut cycle, goal);
            }
        }
        walk_to(&mut cycle, &entry);
        cycle.pop();
        cycle
    }
}
