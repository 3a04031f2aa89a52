//! Plays a counter-strategy against a system that does its best.
//!
//! The system heads for the goal that it would otherwise miss, by safe moves if some lead there. If
//! none do, it takes the risk. Once it cannot escape, it holds out as long as it can.

use super::board::{Board, Pair, Step, first_meeting, outermost, preferring};
use super::duel::Ending;
use crate::bdd::managed::Bdd;
use crate::engine::Policy;
use crate::error::{Error, Result};
use crate::game::{Term, TraceStep};
use crate::state::State;
use indexmap::IndexSet;
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};
use std::cell::OnceCell;
use std::rc::Rc;

pub(crate) struct Attempt<'a> {
    board: &'a Board,
    /// As [`Board::traps`], up to the first that the environment can begin in.
    pub traps: Vec<Bdd>,
    /// It is not needed if the environment can begin in a trap.
    counter: Option<Box<dyn Policy>>,
    /// The sets of pairs through which the system may head for a goal, the best first.
    ways: Vec<Bdd>,
    /// A game with more guarantees, which the system keeps too if it changes its outputs and that costs nothing.
    manners: Option<&'a Board>,
}

/// An atom of the condition that the system wants to be true, or else false.
pub(crate) struct Aim {
    pub atom: usize,
    wanted: bool,
    /// The pairs that meet it even with the input that starved it, and all that meet it.
    targets: [Bdd; 2],
    /// For each target and each of the ways, its [`Board::rings`].
    routes: Vec<OnceCell<Vec<Bdd>>>,
}

pub(crate) struct Played {
    pub pairs: Vec<Pair>,
    /// The input that has no answer, if the play ends so.
    pub last_input: Option<State>,
    pub ending: Ending,
    /// The step in which the system entered a trap though it need not have.
    pub risk: Option<usize>,
    /// What it was heading for then, or else what it misses in the cycle.
    pub aim: Option<Rc<Aim>>,
}

impl<'a> Attempt<'a> {
    /// The game must be unrealizable. The system heads for its goals through the pairs that are
    /// `preferred`, if it can.
    pub fn new(
        board: &'a Board,
        preferred: Option<&Bdd>,
        manners: Option<&'a Board>,
    ) -> Result<Self> {
        let (symbolic, mut is_trapped) = (&board.symbolic, false);
        let traps = board.traps().take_while_inclusive(|trap| {
            is_trapped = symbolic.starts_in(Environment, trap);
            !is_trapped
        });
        let traps = traps.collect_vec();
        let (mut counter, mut ways) = (None, Vec::new());
        if !is_trapped {
            counter = Some(symbolic.counter_strategy(&board.game, &board.open, &board.job)?);
            let safe = &board.open - &traps[traps.len() - 1];
            ways = match preferred {
                Some(preferred) => vec![preferred & safe],
                None => vec![safe, board.lasting(), &board.open & board.invariant()],
            };
        }
        Ok(Attempt { board, traps: board.ahead(traps.into_iter()), counter, ways, manners })
    }

    /// The system first drifts. Whenever that starves a goal, it begins again and heads for that too.
    pub fn best_play(&self) -> Result<Played> {
        let mut aims = Vec::<Rc<Aim>>::new();
        loop {
            let played = self.play(&aims)?;
            let Some((atom, wanted)) = self.starved(&played) else { return Ok(played) };
            if let Some(aim) = aims.iter().find(|aim| (aim.atom, aim.wanted) == (atom, wanted)) {
                return Ok(Played { aim: Some(aim.clone()), ..played });
            }
            let goal = self.board.all([&self.board.game.condition.atoms[atom]]);
            let target = if wanted { goal } else { !goal };
            // The system must not count on an input that the environment is withholding.
            let withheld = self.board.symbolic.layout.values(
                Environment,
                false,
                &played.pairs[played.pairs.len() - 1][0],
            );
            let unaided = target.simplified(&target.manager.cube(withheld));
            let routes = (0..2 * self.ways.len()).map(|_| OnceCell::new()).collect();
            aims.insert(
                0,
                Rc::new(Aim { atom, wanted, targets: [unaided & &target, target], routes }),
            );
        }
    }

    /// The rings around a goal, by each of the ways in turn.
    pub fn routes<'r>(&'r self, aim: &'r Aim) -> impl Iterator<Item = &'r [Bdd]> {
        aim.routes.iter().zip(aim.targets.iter().cartesian_product(&self.ways)).map(
            |(route, (target, way))| {
                &route.get_or_init(|| self.board.ahead(self.board.rings(target, way)))[..]
            },
        )
    }

    /// The moves that meet a goal at once.
    pub fn meeting(&self, aim: &Aim) -> Bdd {
        self.board.symbolic.next(&aim.targets[1])
    }

    /// How many steps a pair is from a goal at best, and the moves that would bring it nearer.
    pub fn nearer<'r>(&'r self, aim: &'r Aim, pair: &Pair) -> Option<(usize, &'r Bdd)> {
        self.routes(aim).find_map(|rings| {
            let distance = rings.partition_point(|ring| !self.board.holds(ring, pair));
            (distance < rings.len()).then(|| (distance, &rings[distance.saturating_sub(1)]))
        })
    }

    /// An atom that should recur in the cycle, or should not, for the system to do better.
    fn starved(&self, played: &Played) -> Option<(usize, bool)> {
        let (Ending::Cycle(start), game) = (played.ending, &self.board.game) else { return None };
        let recurs = game.recurring(&played.steps()[start..]);
        let holds = |term: Term, flipped| {
            term.holds(&|atom| recurs[atom.index as usize] ^ (Some(atom.index) == flipped))
        };
        let parts = game.condition.broken(|atom| recurs[atom])?.term().guarantees();
        let (term, wanted) =
            parts.into_iter().find(|&(term, wanted)| holds(term, None) != wanted)?;
        let atom =
            term.literals().find_or_first(|atom| holds(term, Some(atom.index)) == wanted)?.index
                as usize;
        Some((atom, !recurs[atom]))
    }

    fn play(&self, aims: &[Rc<Aim>]) -> Result<Played> {
        let (board, trap) = (self.board, &self.traps[self.traps.len() - 1]);
        // Each is a pair, the memory of the environment, and the aim whose turn it is.
        let mut positions = IndexSet::<(Pair, usize, usize)>::new();
        let (mut last_input, mut risk, mut aim) = (None, None, None);
        let ending = loop {
            if positions.len() == board.job.tuning.diagnosis.attempted_steps {
                break Ending::Unfinished;
            }
            let (last, memory, turn) =
                positions.last().map_or((None, 0, 0), |it| (Some(&it.0), it.1, it.2));
            let step = board.step(last);
            let input = self.input(&step, memory);
            board.symbolic.manager.check()?;
            let (input, memory) =
                input.ok_or(Error::Internal("a counter-strategy has no move".into()))?;
            let answers = step.answers(&input);
            let was_safe = !answers.is_subset(trap);
            let Some(output) = self.output(&step, &input, answers, aims.get(turn).map(Rc::as_ref))
            else {
                last_input = Some(input);
                break Ending::Stuck;
            };
            let pair = [input, output];
            if was_safe && board.holds(trap, &pair) {
                (risk, aim) = (Some(positions.len()), aims.get(turn).cloned());
            }
            let is_met = aims.get(turn).is_some_and(|aim| board.holds(&aim.targets[1], &pair));
            let turn = if is_met { (turn + 1) % aims.len() } else { turn };
            if let (first_time, false) = positions.insert_full((pair, memory, turn)) {
                break Ending::Cycle(first_time);
            }
        };
        let pairs = positions.into_iter().map(|(pair, ..)| pair).collect();
        Ok(Played { pairs, last_input, ending, risk, aim })
    }

    /// In a trap, the environment takes the shortest way.
    fn input(&self, step: &Step, memory: usize) -> Option<(State, usize)> {
        let is_in = |trap: &Bdd, pair| self.board.holds(trap, pair);
        let inner = match step.last {
            Some(pair) => Some(self.traps.partition_point(|trap| !is_in(trap, pair)))
                .filter(|&depth| depth < self.traps.len()),
            None => self.counter.is_none().then_some(self.traps.len()),
        };
        match inner {
            Some(depth) => {
                let escapes = step.inputs_into(&!&self.traps[depth.checked_sub(1)?]);
                Some((step.calmest(Environment, &step.legal[0] - escapes)?, 0))
            }
            None => {
                let made = self
                    .counter
                    .as_ref()?
                    .play(step.last.map(|pair| (pair.each_ref(), memory)), None)?;
                Some((made.state, made.memory))
            }
        }
    }

    fn output(
        &self,
        step: &Step,
        input: &State,
        mut answers: Bdd,
        aim: Option<&Aim>,
    ) -> Option<State> {
        let symbolic = &self.board.symbolic;
        if answers.is_subset(&self.traps[self.traps.len() - 1]) {
            answers = outermost(&self.traps, answers);
        }
        let routes = aim.into_iter().flat_map(|aim| self.routes(aim));
        if let Some(ring) = routes.into_iter().find_map(|rings| first_meeting(rings, &answers)) {
            answers = answers & ring;
        }
        answers =
            preferring(outermost(&self.traps, answers), &symbolic.next(self.board.invariant()));
        if let Some([_, output]) = step.last {
            answers = preferring(
                answers,
                &symbolic.manager.cube(symbolic.layout.values(System, true, output)),
            );
        }
        if let Some(whole) = self.manners {
            answers = preferring(answers, &symbolic.next(whole.invariant()));
            answers = preferring(answers, &whole.step(step.last).answers(input));
        }
        step.calmest(System, answers)
    }
}

impl Played {
    pub fn steps(&self) -> Vec<TraceStep> {
        let whole = self
            .pairs
            .iter()
            .cloned()
            .map(|[input, output]| TraceStep::new(Some(input), Some(output)));
        whole
            .chain(self.last_input.clone().map(|input| TraceStep::new(Some(input), None)))
            .collect()
    }

    /// The pair before a step. That before the first step of a cycle is its last.
    pub fn before(&self, step: usize) -> Option<&Pair> {
        if self.ending == Ending::Cycle(step) {
            self.pairs.last()
        } else {
            self.pairs.get(step.checked_sub(1)?)
        }
    }
}
