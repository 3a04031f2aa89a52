//! The winning condition, as sets of the atoms that recur.

use crate::bdd::{Group, Slot};
use crate::budget::{Finished, GaveUp, within};
use crate::game::{Game, Implication};
use crate::symbolic::scene::Scene;
use crate::symbolic::sets::{Set, Sets};
use itertools::Itertools;
use sepgrk_oracle::Player;

pub(super) struct Condition {
    /// The positions of each atom.
    goals: Vec<Set>,
    /// It makes the sets of atoms.
    recurring: Sets,
    /// For each atom, that it recurs. Atoms with the same positions share a variable.
    recurs: Vec<Set>,
    /// The sets on which the controller loses.
    pub lost: Set,
}

impl Condition {
    pub fn of(Scene { sets, task, .. }: &Scene) -> Finished<Self> {
        let written = &task.game.condition;
        let goals = written.atoms.iter().map(|atom| sets.term(atom.term())).collect_vec();
        let used = written.conjuncts.iter().flat_map(|conjunct| conjunct.term().literals());
        let atoms = used.map(|atom| atom.index as usize).chain(0..goals.len()).unique();
        let order = atoms.map(|atom| (Group::Output, atom)).collect();
        let (recurring, mut recurs) = (Sets::new(order, Default::default(), task.job), Vec::new());
        for goal in &goals {
            let same = goals.iter().map(|other| other.is_same(goal));
            let first = same.process_results(|mut same| same.position(|is| is))?.ok_or(GaveUp)?;
            recurs.push(match (goal.is_empty()?, goal.not().is_empty()?) {
                (false, false) => recurring.bit(((Group::Output, first), Slot::Now)),
                (_, is_everywhere) => recurring.constant(is_everywhere),
            });
        }
        let conjuncts = written.conjuncts.iter().map(|conjunct| {
            recurring.term_of(conjunct.term(), &|atom| recurs[atom.index as usize].clone())
        });
        let won = recurring.all(conjuncts);
        let lost = if task.player == Player::System { won.not() } else { won };
        Ok(Condition { goals, recurring, recurs, lost })
    }

    /// On a cycle among some positions, an atom that none meets does not recur, and one that all do.
    pub fn narrowed(&self, lost: &Set, among: &Set) -> Finished<Set> {
        let mut known = Vec::new();
        for bit @ ((_, atom), _) in self.recurring.support(lost) {
            if !among.meets(&self.goals[atom])? {
                known.push((bit, false));
            } else if among.is_subset(&self.goals[atom])? {
                known.push((bit, true));
            }
        }
        Ok(lost.and(&self.recurring.cube(known)))
    }

    /// The same for a separated game. There a guarantee also recurs with each assumption of its
    /// implication that never holds without it.
    pub fn entailed(&self, game: &Game, lost: &Set, among: &Set) -> Finished<Set> {
        let (mut lost, first) =
            (self.narrowed(lost, among)?, game.goals(Player::Environment).len());
        for Implication { goals: [assumed, guaranteed], .. } in game.implications() {
            for (a, g) in assumed.clone().cartesian_product(guaranteed.clone().map(|g| first + g)) {
                if !among.meets(&self.goals[a].minus(&self.goals[g]))? {
                    lost = lost.and(&self.recurs[g].or(&self.recurs[a].not()));
                }
            }
        }
        Ok(lost)
    }

    /// The positions that meet an atom of each list, and what recurs if those do.
    pub fn met(&self, positions: &Sets, lists: &[Vec<usize>]) -> Finished<[Set; 2]> {
        within(lists.iter().flatten().all(|&atom| atom < self.goals.len()))?;
        Ok([(positions, &self.goals), (&self.recurring, &self.recurs)].map(|(sets, atoms)| {
            sets.all(
                lists.iter().map(|list| sets.any(list.iter().map(|&atom| atoms[atom].clone()))),
            )
        }))
    }

    /// The atoms that all of these sets hold.
    pub fn needed(&self, lost: &Set) -> Finished<Vec<usize>> {
        let mut needed = Vec::new();
        for atom in self.recurring.support(lost).into_iter().map(|((_, atom), _)| atom).sorted() {
            needed.extend(lost.is_subset(&self.recurs[atom])?.then_some(atom));
        }
        Ok(needed)
    }
}
