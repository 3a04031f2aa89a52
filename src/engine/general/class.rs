//! Tells the class of a winning condition by its meaning.

use super::condition::{Colouring, closure, zielonka_children};
use super::layout::{Layout, Words};
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use crate::spec::Spec;
use itertools::Itertools;
use std::fmt;

/// The kind of a game. Each game has the first kind that fits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Assumptions use only inputs, and guarantees only outputs.
    Separated,
    /// If some formulas all recur, then so do all of some others.
    Gr1,
    /// A conjunction of such implications.
    Grk,
    /// Any other Boolean combination of `GF` and `FG` formulas.
    EmersonLei,
}

impl Class {
    /// Every class.
    pub const ALL: &[Class] = &[Class::Separated, Class::Gr1, Class::Grk, Class::EmersonLei];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Class::Separated => "separated",
            Class::Gr1 => "gr1",
            Class::Grk => "grk",
            Class::EmersonLei => "emerson-lei",
        }
    }

    /// The class of the condition alone.
    pub(crate) fn of_general(game: &Game) -> Class {
        let job = Job::default();
        colouring(game, &job).map_or(Class::EmersonLei, |c| Class::of(&c.condition, &job))
    }

    pub(super) fn of(condition: &Bdd, job: &Job) -> Class {
        let class = condition.manager.attempt(job.tuning.general.class_steps, || {
            match gr1_parts(condition) {
                Some(_) => Class::Gr1,
                None if is_horn(&merge_alternatives(condition)) => Class::Grk,
                None => Class::EmersonLei,
            }
        });
        class.unwrap_or(Class::EmersonLei)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Spec {
    /// The kind of the game, by the meaning of its fifth section: `FG !a | GF g` is GR(1).
    pub fn class(&self) -> Class {
        if self.is_separated() { Class::Separated } else { Class::of_general(self.game()) }
    }
}

fn colouring(game: &Game, job: &Job) -> Result<Colouring> {
    let manager = Layout::of(game).manager(game, Words::Interleaved, job);
    let colouring = Colouring::new(game, Layout::of(game).translator(&manager), job);
    manager.check().and(colouring.condition.manager.check()).map(|()| colouring)
}

/// The assumptions and the guarantees of a condition that means GR(1). Each is a list of the
/// condition's atoms, one of which must recur.
pub(crate) fn gr1_form(game: &Game, job: &Job) -> Result<Option<[Vec<Vec<usize>>; 2]>> {
    let Colouring { colours, condition } = colouring(game, job)?;
    let atoms =
        |goal: Vec<usize>| goal.into_iter().map(|c| colours[c].atoms[0]).sorted().collect_vec();
    let limit = job.tuning.general.max_branches;
    let goals =
        |all: Bdd| zielonka_children(&!all).map(atoms).take(limit + 1).sorted().collect_vec();
    let form = gr1_parts(&condition).map(|parts| parts.map(goals));
    condition.manager.check()?;
    Ok(form.filter(|form| form.iter().all(|goals| goals.len() <= limit)))
}

/// What is assumed and what is guaranteed, if both only gain from more colours.
pub(super) fn gr1_parts(condition: &Bdd) -> Option<[Bdd; 2]> {
    if condition.is_true() {
        return Some([condition.clone(), condition.clone()]);
    }
    let [assumed, broken] = [true, false].map(|more| closure(&!condition, more));
    (&assumed & &broken == !condition).then(|| [assumed, !broken])
}

/// `GF f | GF g` is `GF (f | g)`, so colours that occur only as such alternatives count as one.
fn merge_alternatives(condition: &Bdd) -> Bdd {
    let mut merged = condition.clone();
    for (first, second) in condition.support().into_iter().tuple_combinations() {
        let [[neither, only_second], [only_first, both]] =
            merged.cofactors(first).map(|half| half.cofactors(second));
        if only_first == both && only_second == both {
            merged = merged.manager.literal(first, true).ite(&both, &neither);
        }
    }
    merged
}

/// Conjunctions of implications are the functions whose solutions are closed under intersection.
fn is_horn(condition: &Bdd) -> bool {
    let kept_out = |colour| {
        let recurs = condition.manager.literal(colour, true);
        closure(&(condition - &recurs), false) | recurs
    };
    let each = condition.support().into_iter().map(kept_out);
    condition.manager.all(each.chain([closure(condition, false)])) == *condition
}
