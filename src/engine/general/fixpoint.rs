//! The nested fixpoint of a condition's Zielonka tree, for either player.
//!
//! Where the player wins if all colours recur, the fixpoint is a greatest one, and else a least
//! one. For GR(1) the tree has three levels, which give the usual νZ. μY. νX.
//!
//! The tree is from Zielonka, *Infinite Games on Finitely Coloured Graphs with Applications to
//! Automata on Infinite Trees* (1998), and the fixpoint is like that of Hausmann, Lehaut and
//! Piterman, *Symbolic Solution of Emerson-Lei Games for Reactive Synthesis* (2024). In a greatest
//! fixpoint the region always holds all pairs that win, and in a least one only such pairs.

use super::condition::{Colouring, without, zielonka_children};
use super::plan::{Awaited, Counters, Plan, Tour};
use crate::bdd::managed::Bdd;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::tuning::Fault;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) struct Fixpoint<'a> {
    colouring: &'a Colouring,
    /// The player's controllable predecessor.
    predecessor: &'a dyn Fn(&Bdd) -> Bdd,
    job: &'a Job,
    keeps_plan: bool,
    /// Whether a set wins the start, if only that matters.
    wins_start: Option<&'a dyn Fn(&Bdd) -> bool>,
    /// For each set of colours, the last subgame with them. Branches of a deep tree meet again.
    solved: FxHashMap<Vec<usize>, (Subgame, Won)>,
    subgames: usize,
    depth: usize,
    /// From this depth on, a least fixpoint has only forced steps.
    shallow_depth: usize,
    /// Whether that has left out a subgame, so that the region may be too small.
    pub is_cut: bool,
}

/// The player must reach `exit`, or stay in `open` and meet the condition. The two are disjoint.
#[derive(Clone, PartialEq)]
pub(super) struct Subgame {
    pub condition: Bdd,
    pub open: Bdd,
    pub exit: Bdd,
}

#[derive(Clone)]
pub(super) struct Won {
    /// It includes the exit.
    pub region: Bdd,
    pub plan: Arc<Plan>,
    pub counters: Counters,
}

/// The depth of the tree of a GR(1) condition.
const GR1_DEPTH: usize = 3;

impl Won {
    pub fn staying_in(region: Bdd) -> Won {
        Won { plan: Arc::new(Plan::Enter(region.clone())), region, counters: Counters::default() }
    }

    /// The tours have no counters of their own.
    pub fn touring(region: Bdd, tours: Vec<Tour>) -> Won {
        if tours.is_empty() {
            return Won::staying_in(region);
        }
        let mut counters = Counters::default();
        let plan = Plan::Tour { region: region.clone(), counter: counters.add(tours.len()), tours };
        Won { region, plan: Arc::new(plan), counters }
    }

    /// The variables that the region and the plan read.
    pub fn variables(&self) -> Vec<usize> {
        let mut sets = vec![self.region.clone()];
        self.plan.add_sets(&mut sets, &mut Default::default());
        self.region.manager.support(&sets)
    }
}

impl<'a> Fixpoint<'a> {
    pub fn new(
        colouring: &'a Colouring,
        predecessor: &'a dyn Fn(&Bdd) -> Bdd,
        job: &'a Job,
    ) -> Self {
        let solved = FxHashMap::default();
        Fixpoint {
            colouring,
            predecessor,
            job,
            keeps_plan: false,
            wins_start: None,
            solved,
            subgames: 0,
            depth: 0,
            shallow_depth: usize::MAX,
            is_cut: false,
        }
    }

    /// Otherwise the plans are of no use.
    pub fn keeping_plan(self) -> Self {
        Fixpoint { keeps_plan: true, ..self }
    }

    /// Keeps to the top of the tree. What it wins, it wins with a simpler plan.
    pub fn shallow(self) -> Self {
        Fixpoint { shallow_depth: self.job.tuning.wiring.shallow_depth, ..self }
    }

    /// Ends once the start is decided. The region is then too large if the start is lost, and may
    /// be too small if it is won.
    pub fn until(self, wins_start: &'a dyn Fn(&Bdd) -> bool) -> Self {
        Fixpoint { wins_start: Some(wins_start), ..self }
    }

    pub fn solve(&mut self, mut subgame: Subgame) -> Result<Won> {
        if subgame.open.is_false() {
            return Ok(Won::staying_in(subgame.exit));
        }
        subgame.condition = self.colouring.within(&subgame.condition, &subgame.open);
        let colours = subgame.condition.support();
        if let Some((_, won)) = self.solved.get(&colours).filter(|(known, _)| *known == subgame) {
            return Ok(won.clone());
        }
        self.subgames += usize::from(self.depth >= GR1_DEPTH);
        if self.subgames > self.job.tuning.general.max_subgames {
            return Err(too_large(format!("it leads to over {} subgames", self.subgames - 1)));
        }
        self.depth += 1;
        let won = crate::input::descend(|| match subgame.condition.evaluate(|_| true) {
            true => self.greatest(&subgame),
            false => self.least(&subgame),
        })?;
        self.depth -= 1;
        subgame.open.manager.check().and(subgame.condition.manager.check())?;
        if self.depth >= GR1_DEPTH - 1 && !colours.is_empty() {
            self.solved.insert(colours, (subgame, won.clone()));
        }
        Ok(won)
    }

    fn is_decided(&self, region: &Bdd, won: bool) -> bool {
        self.depth == 1 && self.wins_start.is_some_and(|wins| wins(region) == won)
    }

    fn predecessor(&self, target: &Bdd) -> Result<Bdd> {
        self.job.advance(1);
        target.manager.rest();
        let predecessor = (self.predecessor)(target);
        predecessor.manager.check().map(|()| predecessor)
    }

    /// For each least set of colours without which `outcome` holds: its pairs, its atoms as in a tour,
    /// and the condition without it.
    fn branches(&self, condition: &Bdd, outcome: &Bdd) -> Result<Vec<(Bdd, Awaited, Bdd)>> {
        let limit = self.job.tuning.general.max_branches;
        let losses = zielonka_children(outcome).take(limit + 1).collect_vec();
        if losses.len() > limit {
            return Err(too_large(format!(
                "a vertex of its Zielonka tree has over {limit} children"
            )));
        }
        let colours = &self.colouring.colours;
        let branches = losses.into_iter().filter_map(|lost| {
            let pairs =
                lost.iter().map(|&colour| colours[colour].pairs.clone()).reduce(|a, b| a | b)?;
            let rest = condition.simplified(&without(&condition.manager, &lost));
            let atoms = lost.iter().map(|&colour| colours[colour].atoms.iter().copied());
            Some((pairs, atoms.multi_cartesian_product().collect_vec(), rest))
        });
        Ok(branches.sorted_by_key(|(_, awaited, _)| awaited[0][0]).collect())
    }

    /// Shrinks the region until the player can stay in it and make every tour from all of it.
    fn greatest(&mut self, subgame: &Subgame) -> Result<Won> {
        let branches = self.branches(&subgame.condition, &!&subgame.condition)?;
        let mut region = self.safe_part(&subgame.open | &subgame.exit, &subgame.exit)?;
        let mut confirmed = Vec::new();
        for (number, (reached, _, condition)) in branches.iter().enumerate().cycle() {
            if confirmed.len() == branches.len() || self.is_decided(&region, false) {
                break;
            }
            let open = &region - reached - &subgame.exit;
            let won =
                self.solve(Subgame { condition: condition.clone(), exit: &region - &open, open })?;
            if won.region == region {
                confirmed.push((number, won));
            } else {
                confirmed.clear();
                region = self.safe_part(won.region, &subgame.exit)?;
            }
        }
        if confirmed.is_empty() || !self.keeps_plan {
            return Ok(Won::staying_in(region));
        }
        let mut counters = Counters::default();
        confirmed.sort_by_key(|&(number, _)| number);
        confirmed.iter().for_each(|(_, won)| counters.cover(&won.counters));
        let tour = |((_, won), (reached, awaited, _)): ((_, Won), _)| Tour {
            reached,
            awaited,
            plan: won.plan,
        };
        let mut tours = confirmed.into_iter().zip(branches).map(tour).collect_vec();
        if self.job.tuning.has(Fault::CounterSticks) {
            tours.truncate(1);
        }
        let plan = Plan::Tour { region: region.clone(), counter: counters.add(tours.len()), tours };
        Ok(Won { region, plan: Arc::new(plan), counters })
    }

    fn safe_part(&self, mut region: Bdd, exit: &Bdd) -> Result<Bdd> {
        while region != *exit && !self.is_decided(&region, false) {
            let kept = (self.predecessor(&region)? & &region) | exit;
            if kept == region {
                break;
            }
            region = kept;
        }
        Ok(region)
    }

    /// Grows the region by forced steps, and when those end by the subgames that lack some colours.
    fn least(&mut self, subgame: &Subgame) -> Result<Won> {
        let branches = self.branches(&subgame.condition, &subgame.condition)?;
        let (mut region, mut open) = (subgame.exit.clone(), subgame.open.clone());
        let (mut layers, mut counters) = (Vec::new(), Counters::default());
        let (mut is_closed, mut turn, mut idle) = (false, 0, 0);
        let mut before_last = region.clone();
        while !open.is_false() && !self.is_decided(&region, true) {
            let won = if !is_closed {
                let target = if self.job.tuning.has(Fault::NoProgress) {
                    &subgame.open | &subgame.exit
                } else {
                    region.clone()
                };
                Won {
                    region: (self.predecessor(&region)? & &open) | &region,
                    plan: Arc::new(Plan::Transient(target)),
                    counters: Counters::default(),
                }
            } else if idle < branches.len() && self.depth >= self.shallow_depth {
                self.is_cut = true;
                break;
            } else if idle < branches.len() {
                let (ceased, _, condition) = &branches[turn % branches.len()];
                (turn, idle) = (turn + 1, idle + 1);
                self.solve(Subgame {
                    condition: condition.clone(),
                    open: &open - ceased,
                    exit: region.clone(),
                })?
            } else {
                break;
            };
            is_closed = won.region == region;
            if !is_closed {
                (open, idle) = (open - &won.region, 0);
                before_last = std::mem::replace(&mut region, won.region);
                counters.cover(&won.counters);
                layers.extend(self.keeps_plan.then(|| (region.clone(), won.plan)));
            }
        }
        if self.job.tuning.has(Fault::FixpointStopsEarly) {
            region = before_last;
        }
        Ok(Won { region, plan: Arc::new(Plan::Descend(layers)), counters })
    }
}

/// Applies `next` until the set stays as it is. The result means nothing if the manager has failed.
pub(super) fn fixpoint(mut set: Bdd, job: &Job, mut next: impl FnMut(&Bdd) -> Bdd) -> Bdd {
    loop {
        job.advance(1);
        set.manager.rest();
        let later = next(&set);
        if later == set || set.manager.has_failed() {
            return later;
        }
        set = later;
    }
}

fn too_large(cause: String) -> Error {
    Error::Limit(format!("the winning condition is too large to solve: {cause}"))
}
