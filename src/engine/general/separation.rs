//! Finds out whether the system could force the environment to break its assumptions.
//!
//! An environment against which it cannot is *well separated*, as in Maoz and Ringert, *On
//! Well-Separation of GR(1) Specifications* (2016). As there, the system ignores its guarantees.

use super::cooperative::{PlantGame, goals};
use super::course::Planner;
use super::follower::Follower;
use super::game::SymbolicGame;
use crate::bdd::managed::Bdd;
use crate::engine::solved::Policy;
use crate::error::Result;
use crate::game::{Condition, Game, Literal, Node, Op, PLAYERS, Role, Rule, TraceStep};
use crate::job::Job;
use crate::spec::Trace;
use crate::state::State;
use indexmap::IndexSet;
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};
use std::sync::Arc;

/// The questions mean nothing once the manager has failed.
pub(crate) struct Sabotage<'a> {
    /// The game without its condition, and without the guarantees that define no state.
    free: Game,
    symbolic: Arc<SymbolicGame>,
    reachable: Bdd,
    job: &'a Job,
}

impl<'a> Sabotage<'a> {
    /// It shares the manager of `original`.
    pub(super) fn new(game: &Game, original: &SymbolicGame, job: &'a Job) -> Self {
        let mut is_state = vec![false; game.width(System)];
        let state = game.signals(System).iter().filter(|signal| signal.role != Role::Port);
        state.flat_map(|signal| &signal.bits).for_each(|&bit| is_state[bit] = true);
        let defines = |rule: &Rule, next: bool| {
            let is_defined =
                |l: Literal| l.player == System && l.next == next && is_state[l.index as usize];
            rule.is_added || rule.term().literals().any(is_defined)
        };
        let mut free = game.as_general();
        free.condition.conjuncts.clear();
        free.sides[1].initial.retain(|rule| defines(rule, false));
        free.sides[1].safety.retain(|rule| defines(rule, true));
        let symbolic = Arc::new(SymbolicGame::new(&free, original.manager.clone(), job));
        Sabotage { reachable: symbolic.reachable(job), free, symbolic, job }
    }

    /// The reachable pairs from which the system can defeat these atoms and the safety assumptions
    /// that are `kept`. Fewer of either give fewer pairs.
    pub fn region(&self, kept: &dyn Fn(&Rule) -> bool, atoms: &[usize]) -> Bdd {
        let mut game = self.free.clone();
        game.sides[0].safety.retain(|rule| rule.is_added || kept(rule));
        let is_same = game.sides[0].safety.len() == self.free.sides[0].safety.len();
        let weaker =
            (!is_same).then(|| SymbolicGame::new(&game, self.symbolic.manager.clone(), self.job));
        let (symbolic, everything) =
            (weaker.as_ref().unwrap_or(&self.symbolic), self.symbolic.manager.constant(true));
        let open = if is_same { self.reachable.clone() } else { everything.clone() };
        let plant =
            PlantGame { symbolic, assumptions: goals(symbolic, &game, atoms), open, job: self.job };
        &self.reachable - plant.independent(&everything)
    }

    /// Whether the system can begin in the region, whatever the first input is.
    pub fn is_from_start(&self, region: &Bdd) -> bool {
        self.symbolic.starts_in(System, region)
    }

    /// A shortest play into the region, in which the system then defeats these atoms or the safety
    /// assumptions. It may be cut short.
    pub fn play(&self, region: &Bdd, atoms: &[usize]) -> Result<Trace> {
        let mut nodes = atoms.iter().map(|&atom| Condition::literal(atom, false)).collect_vec();
        nodes.push(Node::Const(false));
        nodes.push(Node::gate_over(Op::Or, &nodes, 0));
        let mut game = self.free.clone();
        game.condition.conjuncts.push(Rule::new(nodes, 0));
        let symbolic = Arc::new(SymbolicGame::new(&game, self.symbolic.manager.clone(), self.job));
        let (bound, open, job) = (self.reachable.clone(), self.reachable.clone(), self.job);
        let course =
            Planner { symbolic: &symbolic, player: System, bound, open, is_whole: true, job }
                .ordinary()?;
        let saboteur = Follower::least(symbolic.clone(), course);

        let mut steps = self.path_into(region, &saboteur);
        let mut positions = IndexSet::<_>::from_iter(steps.pop().map(|pair| (pair, 0)));
        let (mut cycle_start, hopes) = (None, self.hopes(atoms));
        while let Some((last, memory)) = positions.last().filter(|_| cycle_start.is_none()).cloned()
            && positions.len() < job.tuning.diagnosis.explained_steps
        {
            let known = saboteur.known(Some(last.each_ref()), None);
            let inputs = symbolic.rules(Environment).fold(known, |inputs, rule| inputs & rule);
            let mut best = hopes.iter().map(|hope| hope & &inputs).chain([inputs.clone()]);
            let input = best.find_map(|inputs| self.pick(&inputs, true)).map(|[input, _]| input);
            let own = input
                .as_ref()
                .and_then(|input| saboteur.play(Some((last.each_ref(), memory)), Some(input)));
            let Some((input, own)) = input.zip(own) else { break };
            let (place, is_new) = positions.insert_full(([input, own.state], own.memory));
            cycle_start = (!is_new).then_some(steps.len() + place);
        }
        let is_stuck =
            cycle_start.is_none() && positions.len() < job.tuning.diagnosis.explained_steps;
        steps.extend(positions.into_iter().map(|(pair, _)| pair));
        let steps =
            steps.into_iter().map(|[input, output]| TraceStep::new(Some(input), Some(output)));
        Ok(Trace { steps: steps.chain(is_stuck.then(TraceStep::default)).collect(), cycle_start })
    }

    /// The steps on which the environment may come near its first goal, the nearest first. It takes
    /// those, so that the play shows what the system does against it.
    fn hopes(&self, atoms: &[usize]) -> Vec<Bdd> {
        let (symbolic, mut hopes) = (&self.symbolic, Vec::new());
        let mut near = goals(symbolic, &self.free, atoms).into_iter().next().map(|(_, goal)| goal);
        while let Some(pairs) =
            near.filter(|_| hopes.len() < self.job.tuning.diagnosis.explained_steps)
        {
            let steps = symbolic.answers(symbolic.next(&pairs));
            near = Some(symbolic.allows(steps.clone()) | &pairs).filter(|wider| *wider != pairs);
            hopes.push(steps);
        }
        hopes
    }

    fn path_into(&self, region: &Bdd, saboteur: &Follower) -> Vec<[State; 2]> {
        let symbolic = &self.symbolic;
        let first = &symbolic.side(Environment).initial & &symbolic.side(System).initial;
        let (mut nearer, mut layer) = (Vec::new(), region.clone());
        while !layer.meets(&first) && !layer.is_false() {
            let wider = (symbolic.predecessor(&layer) & &self.reachable) | &layer;
            nearer.push(std::mem::replace(&mut layer, wider));
        }
        let step = |last: &[State; 2]| {
            let steps = symbolic.next(&nearer.pop()?) & saboteur.known(Some(last.each_ref()), None);
            let rules = PLAYERS.into_iter().flat_map(|player| symbolic.rules(player));
            self.pick(&rules.fold(steps, |steps, rule| steps & rule), true)
        };
        std::iter::successors(self.pick(&(first & layer), false), step).collect()
    }

    /// A pair of the set with few true bits, from the variables of this step or the next.
    fn pick(&self, set: &Bdd, next: bool) -> Option<[State; 2]> {
        let path = set.path(false)?;
        let state = |player| {
            self.symbolic
                .layout
                .variables(player, next)
                .map(|v| path.contains(&(v, true)))
                .collect()
        };
        Some(PLAYERS.map(state))
    }
}
