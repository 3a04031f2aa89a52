//! Turns LTL into bounded checks and `GF` goals over past formulas, whose bits are the monitors.
//!
//! Most formulas get a `tableau`, with a bit for each thing that is still due. Any other is brought
//! into a `normal_form`, whose pieces get deterministic automata from the `breakpoint` construction.
//! Where the pieces would be many, the whole formula gets one from that of `safra`.

mod acceptance;
mod automaton;
mod breakpoint;
mod conditions;
mod diagrams;
mod expansion;
mod guesses;
mod limits;
mod normal_form;
mod polarity;
mod registers;
mod safra;
mod stretch;
mod tableau;
mod timing;
mod unfolding;

use crate::game::builder::Formula;
use crate::model::logic::Logic;
use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};

/// A bounded formula that must not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Check {
    pub breach: Formula,
    /// Whether only the first step counts.
    pub is_initial: bool,
}

/// A play meets a formula just if it passes these checks and meets these goals.
#[derive(Default)]
pub(super) struct Duties {
    pub checks: Vec<Check>,
    /// Boolean combinations of `Recurs` atoms. Until [`Monitors::duties`] returns, they may also
    /// hold past formulas whose atoms settle, each of which stands for its final value.
    pub goals: Vec<Formula>,
}

/// With the subformula at fault, if one is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct TooLarge(pub Option<Formula>);

type Attempt<T> = Result<T, TooLarge>;

pub(super) struct Monitors<'l> {
    logic: &'l mut Logic,
    /// The work that is still allowed.
    pub steps: usize,
    tuning: &'l Tuning,
    /// The most that one try at a tableau may take of those.
    tableau_steps: usize,
    /// The formulas that have no tableau.
    unfit: FxHashSet<Formula>,
    acceptances: FxHashMap<Formula, Attempt<Formula>>,
    recurrences: FxHashMap<Formula, Attempt<Formula>>,
    unfoldings: FxHashMap<Formula, unfolding::Edges>,
    simplified: FxHashMap<Formula, Formula>,
}

impl<'l> Monitors<'l> {
    pub fn new(logic: &'l mut Logic, steps: usize, tuning: &'l Tuning) -> Self {
        let (unfit, acceptances, recurrences, unfoldings, simplified) = Default::default();
        Monitors {
            logic,
            steps,
            tableau_steps: steps,
            tuning,
            unfit,
            acceptances,
            recurrences,
            unfoldings,
            simplified,
        }
    }

    /// Each check looks at most one step ahead, and an initial one does not look ahead.
    pub fn duties(&mut self, formula: Formula) -> Attempt<Duties> {
        self.spend_on_delays(formula)?;
        let (mut raw, mut duties) = (Duties::default(), Duties::default());
        self.demand(formula, &mut raw)?;
        for goal in raw.goals {
            for goal in self.logic.conjuncts(goal) {
                let goal = self.simplify(goal);
                if self.falls(goal) {
                    raw.checks.push(Check { breach: !goal, is_initial: false });
                } else {
                    let goal = self.as_condition(goal);
                    duties.goals.extend(self.logic.conjuncts(goal));
                }
            }
        }
        duties.checks = raw.checks.into_iter().flat_map(|check| self.prompt(check)).collect();
        Ok(duties)
    }

    fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.steps = self.steps.saturating_sub(steps);
        if self.steps == 0 { Err(TooLarge(None)) } else { Ok(()) }
    }

    fn disjuncts(&self, formula: Formula) -> Vec<Formula> {
        self.logic.conjuncts(!formula).into_iter().map(|conjunct| !conjunct).collect()
    }

    /// The disjunction of the bounded disjuncts, and the others.
    fn guarded(&mut self, formula: Formula) -> (Formula, Vec<Formula>) {
        let mut unbounded = self.disjuncts(formula);
        let bounded = Vec::from_iter(unbounded.extract_if(.., |&mut d| self.logic.is_bounded(d)));
        (self.logic.any(bounded), unbounded)
    }
}
