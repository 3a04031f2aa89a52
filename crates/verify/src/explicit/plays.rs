//! The closed loop, listed breadth first. Only what it reaches is ever listed.

use super::answers::{Answers, Numbers};
use super::moves::{Coverage, Moves};
use super::referee::{Pair, Referee};
use super::runner::Question;
use crate::budget::{Budget, Finished, GaveUp, within};
use crate::game::TraceStep;
use crate::report::{Loss, Lost};
use crate::state::State;
use crate::task::Task;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sepgrk_oracle::{Graph, Player};
use std::rc::Rc;

/// What an edge costs, in steps of the budget.
const EDGE_STEPS: usize = 100;

pub(super) enum Halt {
    Lost(Lost),
    GaveUp,
}

impl From<GaveUp> for Halt {
    fn from(_: GaveUp) -> Self {
        Halt::GaveUp
    }
}

/// A step in the making. States and memories go by their numbers.
#[derive(Clone, Copy)]
struct Step {
    /// The position before it, unless it is the first.
    from: Option<u32>,
    /// The input and the output, as far as they are chosen.
    moves: [Option<u32>; 2],
    memory: u32,
}

/// What differs between the first step and the later ones.
struct Rules<'a> {
    opponent: Moves,
    /// The opponent's moves in each context so far.
    known: FxHashMap<State, Rc<[u32]>>,
    referee: Referee<'a>,
}

pub(super) struct Plays<'a> {
    task: &'a Task<'a>,
    coverage: Coverage,
    pub budget: Budget<'a>,
    numbers: Numbers,
    answers: Answers<'a>,
    /// Each input, output and memory, with the position from which it was first reached.
    positions: IndexMap<[u32; 3], Option<u32>, FxBuildHasher>,
    /// In the order of their sources.
    edges: Vec<[u32; 2]>,
}

impl<'a> Plays<'a> {
    pub fn new(task: &'a Task, coverage: Coverage, steps: u64) -> Self {
        let (numbers, positions, edges) = Default::default();
        let budget = Budget { steps, job: task.job };
        Plays { task, coverage, budget, numbers, answers: Answers::new(task), positions, edges }
    }

    /// Lists every position, or a sample of them, and checks each of the controller's moves.
    pub fn explore(&mut self) -> Result<(), Halt> {
        let (task, tuning) = (self.task, &self.task.job.tuning.verify);
        let [mut first, mut later] = [true, false].map(|is_first| Rules {
            opponent: Moves::new(task, is_first),
            known: FxHashMap::default(),
            referee: Referee::new(task, is_first),
        });
        let resets = self.answers.resets(&mut self.numbers, &mut self.budget);
        let begin = |from, memory| Step { from, moves: [None; 2], memory };
        let resets = resets?.into_iter();
        self.advance(resets.map(|memory| begin(None, memory)).collect(), &mut first)?;
        let most =
            if self.coverage == Coverage::Sample { tuning.sampled_edges } else { usize::MAX };
        let mut done = 0;
        while done < self.count() && self.edges.len() < most {
            let batch = done..self.count().min(done + tuning.batch);
            let steps = self.positions[batch.clone()].keys().zip(done as u32..);
            let steps = steps.map(|(&[.., memory], from)| begin(Some(from), memory)).collect();
            self.advance(steps, &mut later)?;
            task.job.advance(batch.len());
            done = batch.end;
        }
        Ok(())
    }

    /// Plays these steps out in every way, and notes where they lead.
    fn advance(&mut self, mut steps: Vec<Step>, rules: &mut Rules) -> Result<(), Halt> {
        if self.task.player == Player::Environment {
            steps = self.react(steps)?;
            steps = self.judge(steps, &mut rules.referee)?;
        }
        steps = self.oppose(steps, rules)?;
        steps = self.react(steps)?;
        if self.task.player == Player::System {
            steps = self.judge(steps, &mut rules.referee)?;
        }
        for Step { from, moves, memory } in steps {
            let [input, output] = moves.map(|made| made.expect("both players have moved"));
            let entry = self.positions.entry([input, output, memory]);
            self.edges.extend(from.map(|from| [from, entry.index() as u32]));
            entry.or_insert(from);
        }
        Ok(())
    }

    /// Adds each of the opponent's moves.
    fn oppose(&mut self, steps: Vec<Step>, rules: &mut Rules) -> Finished<Vec<Step>> {
        let draws = self.task.job.tuning.verify.sampled_plays.div_ceil(steps.len().max(1));
        let mut longer = Vec::new();
        for step in steps {
            let (last, next) = self.proposal(&step);

            let context = rules.opponent.context(|l| l.read(last, next));
            let moves = match rules.known.get(&context) {
                Some(moves) => moves.clone(),
                None if self.coverage == Coverage::Sample => {
                    let drawn = (0..draws).map(|_| rules.opponent.draw(&context, &mut self.budget));
                    let drawn = drawn.collect::<Finished<Vec<_>>>()?.into_iter().flatten();
                    drawn.map(|state| self.numbers.of(state)).unique().collect()
                }
                None => {
                    let is_live = self.coverage == Coverage::Live;
                    let moves =
                        rules.opponent.all(&context, is_live, &mut self.budget)?.into_iter();
                    let moves = moves.map(|state| self.numbers.of(state)).collect();
                    rules.known.entry(context).or_insert(moves).clone()
                }
            };
            self.make_room(longer.len(), moves.len())?;
            longer.extend(moves.iter().map(|&made| step.with(self.task.player.opponent(), made)));
        }
        Ok(longer)
    }

    /// Adds all that the controller might do.
    fn react(&mut self, steps: Vec<Step>) -> Result<Vec<Step>, Halt> {
        let player = self.task.player;
        let question = |step: &Step| Question {
            memory: step.memory,
            seen: step.moves[player.opponent() as usize],
            own: step.moves[player as usize],
        };
        let answers =
            self.answers.ask(steps.iter().map(question), &mut self.numbers, &mut self.budget)?;
        if let Some(stuck) = answers.iter().position(|reactions| reactions.is_empty()) {
            return Err(self.lose(&steps[stuck], Loss::NoMove));
        }
        let count: usize = answers.iter().map(|reactions| reactions.len()).sum();
        within(count <= self.task.job.tuning.verify.max_edges)?;
        let longer = steps.iter().zip(answers).flat_map(|(step, reactions)| {
            // The environment's memory stays until it has seen the answer.
            let has_seen = question(step).seen.is_some();
            let react = move |&(own, memory): &(u32, u32)| {
                (own, if has_seen { memory } else { step.memory })
            };
            let reactions = reactions.iter().map(react).dedup();
            reactions.map(move |(own, memory)| Step { memory, ..step.with(player, own) })
        });
        let longer = longer.collect_vec();
        self.make_room(steps.len(), longer.len().saturating_sub(steps.len()))?;
        Ok(longer)
    }

    /// Checks the controller's moves, and fills in the variables that it does not drive.
    fn judge(&mut self, steps: Vec<Step>, referee: &mut Referee) -> Result<Vec<Step>, Halt> {
        let moves = steps.iter().map(|step| self.proposal(step)).collect_vec();
        let (mut legal, mut budget) = (Vec::new(), Budget { ..self.budget });
        let judged = referee.judge(&moves, &mut budget, |step, state| legal.push((step, state)));
        self.budget = budget;
        judged?;
        let mut approved = legal.iter().map(|&(step, _)| step).dedup();
        if let Some(illegal) = (0..steps.len()).find(|&step| approved.next() != Some(step)) {
            return Err(self.lose(&steps[illegal], Loss::IllegalMove));
        } else if self.task.candidate.hidden().is_empty() {
            return Ok(steps);
        }
        let filled =
            |(step, state): (usize, _)| steps[step].with(Player::System, self.numbers.of(state));
        Ok(legal.into_iter().map(filled).collect())
    }

    fn make_room(&mut self, pending: usize, more: usize) -> Finished<()> {
        self.budget.spend(more * EDGE_STEPS)?;
        within(self.edges.len() + pending + more <= self.task.job.tuning.verify.max_edges)
    }

    /// No rule reads a move that is not made yet, so any state stands in for that.
    fn proposal(&self, step: &Step) -> (Option<Pair<'_>>, Pair<'_>) {
        let next = step.moves.map(|made| self.numbers.state(made.unwrap_or(step.memory)));
        (step.from.map(|from| self.pair(from as usize)), next)
    }

    fn lose(&self, step: &Step, loss: Loss) -> Halt {
        let mut steps = self.trace_to(step.from.map(|from| from as usize));
        let [input, output] = step.moves.map(|made| Some(self.numbers.state(made?).clone()));
        // A machine that cannot read the answer has no move in the next step.
        let is_unread = matches!(loss, Loss::NoMove) && output.is_some();
        steps.push(TraceStep::new(input, output));
        steps.extend(is_unread.then(TraceStep::default));
        Halt::Lost(Lost { steps, loss })
    }

    pub fn count(&self) -> usize {
        self.positions.len()
    }

    /// Whether the first step reaches a position.
    pub fn is_first(&self, position: usize) -> bool {
        self.positions[position].is_none()
    }

    /// A position's input, output and memory.
    pub fn states(&self, position: usize) -> [&State; 3] {
        let (numbers, _) = self.positions.get_index(position).expect("the position is listed");
        numbers.map(|number| self.numbers.state(number))
    }

    pub fn pair(&self, position: usize) -> Pair<'_> {
        let [input, output, _] = self.states(position);
        [input, output]
    }

    pub fn step(&self, position: usize) -> TraceStep {
        let [input, output] = self.pair(position).map(|state| Some(state.clone()));
        TraceStep::new(input, output)
    }

    /// The steps from the start up to and including this position.
    pub fn trace_to(&self, position: Option<usize>) -> Vec<TraceStep> {
        let parent = |&later: &usize| self.positions[later].map(|earlier| earlier as usize);
        let mut steps = std::iter::successors(position, parent).map(|p| self.step(p)).collect_vec();
        steps.reverse();
        steps
    }

    pub fn graph(&self) -> Graph {
        let mut rest = &self.edges[..];
        Graph::from_successors((0..self.count() as u32).map(|from| {
            let row;
            (row, rest) = rest.split_at(rest.iter().take_while(|edge| edge[0] == from).count());
            row.iter().map(|&[_, to]| to as usize)
        }))
    }
}

impl Step {
    fn with(mut self, player: Player, state: u32) -> Step {
        self.moves[player as usize] = Some(state);
        self
    }
}
