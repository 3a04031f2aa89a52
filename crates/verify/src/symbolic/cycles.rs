//! Searches a closed loop for a cycle on which the controller loses, under any Boolean combination
//! of goals that recur.
//!
//! It extends the fair-cycle search of Emerson and Lei, *Efficient Model Checking in Fragments of the
//! Propositional Mu-Calculus* (1986). Each losing cycle always lies within one of the open cases.
//!
//! A position can lie on such a cycle only if the wanted formula could hold there: a goal can recur
//! only if the position reaches it, and can fail to only if the position does not meet it. The
//! search drops all other positions until none is left to drop. For Büchi and Streett conditions,
//! each bottom component of the rest then holds a cycle. Otherwise it splits on a goal.

use super::memory::returning_steps;
use super::relation::Direction::{Backward, Forward};
use super::relation::Relation;
use super::sets::Set;
use crate::bdd::Slot;
use crate::budget::{Finished, GaveUp};
use crate::game::builder::{Formula, Formulas, Gate};
use crate::game::{Literal, Operators};
use crate::input::descend;
use crate::tuning::Fault;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

/// The cycles within `set` that meet the `required` goals, and whose goals satisfy `wanted`.
struct Case {
    set: Set,
    required: Vec<usize>,
    wanted: Formula,
}

pub(super) struct CycleSearch<'a> {
    /// From the reached positions, at least the steps that lie on a cycle.
    moves: Relation<'a>,
    goals: Vec<Set>,
    formulas: Formulas,
}

/// The positions of a losing cycle, in order.
pub(super) fn losing_cycle(steps: &Relation, reached: &Set) -> Finished<Option<Vec<Set>>> {
    let (sets, task) = (&steps.scene.sets, steps.scene.task);
    let (condition, mut formulas) = (&task.game.condition, Formulas::default());
    let skipped = usize::from(task.job.tuning.has(Fault::VerifierSkipsLastGoal));
    let conjuncts = condition.conjuncts.iter().dropping_back(skipped);
    let conjuncts = conjuncts
        .map(|conjunct| Operators::All.formula(&mut formulas, conjunct.term(), &[]))
        .collect_vec();
    let wanted = formulas.all(conjuncts).negated_if(task.player == Player::System);
    if wanted == Formula::FALSE {
        return Ok(None);
    }
    let (moves, set) = core(steps, reached)?;
    log::debug!("the positions that may lie on cycles take {} nodes", set.size());
    let goals = condition.atoms.iter().map(|atom| sets.term(atom.term())).collect();
    let mut search = CycleSearch { moves, goals, formulas };
    let mut cases = vec![Case { set, required: Vec::new(), wanted }];
    while let Some(case) = cases.pop() {
        if let Some(component) = search.examine(case, &mut cases)? {
            return search.tour(&component).map(Some);
        }
    }
    Ok(None)
}

/// Drops positions and steps that lie on no cycle. A variable that no step turns off, or none
/// turns on, is constant on every cycle.
fn core<'a>(steps: &Relation<'a>, reached: &Set) -> Finished<(Relation<'a>, Set)> {
    let (scene, sets) = (steps.scene, &steps.scene.sets);
    let mut moves = steps.from(reached);
    let trimmed = |moves: &Relation, set| moves.trimmed(moves.trimmed(set, Forward)?, Backward);
    let mut set = trimmed(&moves, reached.clone())?;
    let mut changing = scene.layout.order.clone();
    for _ in 0..scene.tuning().freezing_passes {
        let before = changing.len();
        for variable in std::mem::take(&mut changing) {
            let change =
                |to: bool| sets.cube([((variable, Slot::Now), !to), ((variable, Slot::Next), to)]);
            let happens = |to| moves.image(&set.and(&change(to)), Forward).meets(&set);
            let [falls, rises] = [happens(false)?, happens(true)?];
            if falls != rises {
                let mut clusters = std::mem::take(&mut moves.clusters);
                let reads = |cluster: &Set| sets.support(cluster).contains(&(variable, Slot::Next));
                let place = clusters.iter().position(reads).unwrap_or(0);
                clusters[place] = clusters[place].minus(&change(rises));
                moves = Relation::of_clusters(scene, clusters);
            }
            changing.extend((falls && rises).then_some(variable));
        }
        if changing.len() == before {
            break;
        }
        set = trimmed(&moves, set)?;
        moves = moves.from(&set);
        changing.reverse();
    }
    Ok((moves, set))
}

impl CycleSearch<'_> {
    /// A strongly connected set on a tour of which the controller loses. Otherwise it adds the cases
    /// that cover what is left of this one.
    fn examine(&mut self, mut case: Case, cases: &mut Vec<Case>) -> Finished<Option<Set>> {
        let conjuncts = self.take_units(&mut case);
        if case.wanted == Formula::FALSE || case.set.is_empty()? {
            return Ok(None);
        }
        let part = |wanted| Case { set: case.set.clone(), required: case.required.clone(), wanted };
        if let [only] = conjuncts[..]
            && let Gate::And(_) = self.formulas.root(only)
        {
            cases.extend(self.formulas.conjuncts(!only).into_iter().rev().map(|not| part(!not)));
            return Ok(None);
        }
        let is_long = case.required.len() >= self.moves.scene.tuning().goals_for_memory;
        let returning = if is_long { returning_steps(&self.moves, &case.set)? } else { None };
        let set = self.pruned(&case, returning.as_ref().unwrap_or(&self.moves))?;
        if set.is_empty()? {
            return Ok(None);
        }
        let component = self.bottom_component(&set)?;
        let occurs: Vec<bool> =
            self.goals.iter().map(|goal| goal.meets(&component)).try_collect()?;
        let value = |_: &mut Formulas, goal: Literal| occurs[goal.index as usize].into();
        let is_broken =
            |&conjunct: &Formula| self.formulas.substitute(conjunct, value) == Formula::FALSE;
        let Some(broken) = conjuncts.into_iter().find(is_broken) else {
            return Ok(Some(component));
        };
        let goal = self
            .formulas
            .variables(broken)
            .max_by_key(|goal| occurs[goal.index as usize])
            .ok_or(GaveUp)?;
        for recurs in [true, false] {
            let unit = self.formulas.literal(Literal { positive: recurs, ..goal });
            let wanted = self.formulas.and(case.wanted, unit);
            cases.push(Case { set: set.clone(), required: case.required.clone(), wanted });
        }
        Ok(None)
    }

    /// Acts on the conjuncts that are single goals or their negations, and gives the others.
    fn take_units(&mut self, case: &mut Case) -> Vec<Formula> {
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
                    false => case.set = case.set.minus(&self.goals[goal]),
                }
            }
            case.wanted = self.formulas.substitute(case.wanted, |formulas, goal| {
                units
                    .get(&(goal.index as usize))
                    .map_or_else(|| formulas.literal(goal), |&v| v.into())
            });
        }
    }

    fn pruned(&self, case: &Case, moves: &Relation) -> Finished<Set> {
        let mut set = moves.trimmed(case.set.clone(), Backward)?;
        loop {
            let mut goals = case.required.iter();
            let kept =
                goals.try_fold(set.clone(), |set, &goal| self.reaching(goal, &set, moves))?;
            let kept = self.possible(case.wanted, &kept, moves, &mut FxHashMap::default())?;
            if set.is_subset(&kept)? {
                return Ok(kept);
            }
            set = moves.trimmed(kept, Backward)?;
        }
    }

    fn reaching(&self, goal: usize, set: &Set, moves: &Relation) -> Finished<Set> {
        let goal = &self.goals[goal];
        if set.is_subset(goal)? { Ok(set.clone()) } else { moves.reach(goal, set, Backward) }
    }

    /// At least the positions of `set` on a cycle within it that satisfies the formula.
    fn possible(
        &self,
        formula: Formula,
        set: &Set,
        moves: &Relation,
        known: &mut FxHashMap<Formula, Set>,
    ) -> Finished<Set> {
        if let Some(known) = known.get(&formula) {
            return Ok(known.clone());
        }
        let negated = formula.is_negated();
        let mut part = |formula| descend(|| self.possible(formula, set, moves, known));
        let possible = match self.formulas.root(formula) {
            Gate::False if negated => set.clone(),
            Gate::False => moves.scene.sets.constant(false),
            Gate::Variable(goal) if negated => set.minus(&self.goals[goal.index as usize]),
            Gate::Variable(goal) => self.reaching(goal.index as usize, set, moves)?,
            Gate::And([a, b]) if negated => part(!a)?.or(&part(!b)?),
            Gate::And([a, b]) => part(a)?.and(&part(b)?),
            Gate::Xor([a, b]) => {
                let b = b.negated_if(negated);
                part(a)?.and(&part(!b)?).or(&part(!a)?.and(&part(b)?))
            }
        };
        Ok(known.entry(formula).or_insert(possible).clone())
    }

    /// A component that no step within `set` leaves. The set is not empty.
    fn bottom_component(&self, set: &Set) -> Finished<Set> {
        let mut further = set.clone();
        loop {
            let position = self.moves.scene.pick(&further)?;
            let mut farthest = position.clone();
            let onward = self.moves.search(&position, set, Forward, |new, _| {
                farthest = new.clone();
                Ok(false)
            })?;
            further = onward.minus(&self.moves.reach(&position, &onward, Backward)?);
            if further.is_empty()? {
                return Ok(onward);
            } else if further.meets(&farthest)? {
                further = further.and(&farthest);
            }
        }
    }

    /// A cycle within a component, round all the goals that occur there.
    fn tour(&self, component: &Set) -> Finished<Vec<Set>> {
        let entry = self.moves.scene.pick(component)?;
        let (mut cycle, mut visited) = (vec![entry.clone()], entry.clone());
        let onward = |cycle: &[Set], targets: &Set| {
            self.moves.path(&self.moves.image(&cycle[cycle.len() - 1], Forward), targets, component)
        };
        for goal in &self.goals {
            if goal.meets(component)? && !goal.meets(&visited)? {
                let path = onward(&cycle, goal)?;
                visited = path.iter().fold(visited, |visited, position| visited.or(position));
                cycle.extend(path);
            }
        }
        cycle.extend(onward(&cycle, &entry)?);
        cycle.pop();
        Ok(cycle)
    }
}
