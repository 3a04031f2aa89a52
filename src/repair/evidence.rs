//! Samples of the inputs that defeat the system, and of those that do not.

use super::prospect::Prospect;
use crate::bdd::managed::Bdd;
use crate::explain::{Board, Pair, Step, first_meeting, outermost, preferring};
use crate::game::Vocabulary;
use crate::state::State;
use fastrand::Rng;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};

/// The most samples of each kind.
pub(super) const HARMFUL: usize = 128;
pub(super) const HARMLESS: usize = 384;
const WALKS: usize = 16;
const SHORTEST_WALK: usize = 32;
const LONGEST_WALK: usize = 400;

/// An input with the pair before it, as the numbers of the words' values.
#[derive(Clone)]
pub(super) struct Sample {
    /// It is empty in the first step.
    pub now: Vec<usize>,
    pub next: Vec<usize>,
}

impl Sample {
    pub fn number(&self, word: usize, next: bool) -> usize {
        if next { self.next[word] } else { self.now[word] }
    }
}

#[derive(Default)]
pub(super) struct Evidence {
    pub harmful: Vec<Sample>,
    pub harmless: Vec<Sample>,
    /// Inputs of either kind, as often as they are legal.
    pub legal: Vec<Sample>,
}

/// How the environment plays in a walk. It never makes a fatal move.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Helping,
    /// It helps in every step.
    Leading,
    Hindering,
    Careless,
}

/// A prospect, with its sets as sets of moves.
struct Course<'a> {
    prospect: &'a Prospect,
    /// The rings around each goal.
    routes: Vec<Vec<Bdd>>,
    hopeful: Bdd,
    secure: Bdd,
    /// What lies outside each peel.
    dangers: Vec<Bdd>,
}

impl<'a> Course<'a> {
    fn new(board: &Board, prospect: &'a Prospect, goals: impl Iterator<Item = Bdd>) -> Self {
        let routes = goals.map(|goal| board.ahead(board.rings(&goal, &prospect.hopeful))).collect();
        let [hopeful, secure] =
            [&prospect.hopeful, &prospect.secure].map(|set| board.symbolic.next(set));
        Course {
            prospect,
            routes,
            hopeful,
            secure,
            dangers: board.ahead(prospect.peels.iter().map(|peel| !peel)),
        }
    }
}

pub(super) struct Sampler<'a> {
    pub board: &'a Board,
    pub vocabulary: &'a Vocabulary,
    random: Rng,
}

impl<'a> Sampler<'a> {
    /// It has a fixed seed, so that a spec always gets the same repairs.
    pub fn new(board: &'a Board, vocabulary: &'a Vocabulary) -> Self {
        Sampler { board, vocabulary, random: Rng::with_seed(0) }
    }

    /// So many of these inputs after a step's last pair, or none if there is none.
    pub fn draw(&mut self, step: &Step, inputs: &Bdd, count: usize) -> Vec<Sample> {
        let inputs = (0..count).map_while(|_| self.any(Environment, inputs)).collect_vec();
        inputs.iter().map(|input| self.sample(step.last, input)).collect()
    }

    pub fn sample(&self, last: Option<&Pair>, input: &State) -> Sample {
        let words = &self.vocabulary;
        let now = last
            .into_iter()
            .flat_map(|pair| (0..words.0.len()).map(|word| words.number(word, pair.each_ref())));
        Sample {
            now: now.collect(),
            next: words.of_player(Environment).map(|word| words.number(word, [input; 2])).collect(),
        }
    }

    /// The first inputs that have no answer in `wanted`, and those that have.
    pub fn starts(&mut self, prospect: &Prospect, wanted: &Bdd) -> Evidence {
        let (board, step) = (self.board, self.board.step(None));
        let harmful = board.symbolic.next(&prospect.unanswered_starts(board, wanted));
        let harmless = step.inputs_into(&board.symbolic.next(wanted));
        Evidence {
            harmful: self.draw(&step, &harmful, HARMFUL / 2),
            harmless: self.draw(&step, &harmless, HARMFUL),
            legal: Vec::new(),
        }
    }

    /// The fatal inputs along plays in which the system tours its goals, and avoids what it can. Some of the
    /// environments help it, some hinder it, and some do not care.
    pub fn walks(&mut self, prospect: &Prospect) -> Evidence {
        let board = self.board;
        // Goals can wait until the system can be safe at all.
        let is_safe =
            prospect.unanswered_starts(board, &prospect.peels[prospect.peels.len() - 1]).is_false();
        let (mut course, mut evidence) =
            (Course::new(board, prospect, board.goals().filter(|_| is_safe)), Evidence::default());
        for walk in 0..WALKS {
            // The aimless ones show what is harmless elsewhere.
            self.walk(
                &course,
                [Manner::Helping, Manner::Hindering, Manner::Careless][walk % 3],
                walk % 4 == 3,
                &mut evidence,
            );
        }
        if let [hopeful, safer, ..] = &prospect.peels[..]
            && evidence.harmful.is_empty()
            && !prospect.is_secure(board)
        {
            // The fatal inputs lie too deep to be met by chance.
            course =
                Course::new(board, prospect, std::iter::once(hopeful - safer - &prospect.secure));
            (0..WALKS / 2).for_each(|_| self.walk(&course, Manner::Leading, false, &mut evidence));
        }
        self.thinned(evidence)
    }

    fn walk(&mut self, course: &Course, manner: Manner, is_aimless: bool, evidence: &mut Evidence) {
        let (board, Course { prospect, routes, hopeful, secure, dangers }) = (self.board, course);
        let longest = routes.iter().chain([dangers]).map(Vec::len).max().unwrap_or(0);
        let (mut last, mut turn) = (None::<Pair>, self.random.usize(..routes.len().max(1)));
        let mut exposed = Vec::new();
        for _ in 0..(2 * longest).clamp(SHORTEST_WALK, LONGEST_WALK) {
            let step = board.step(last.as_ref());
            let mut inputs = step.inputs_into(hopeful);
            if let Some(pair) = &last {
                if !board.holds(secure, pair) {
                    let fatal = &step.legal[0] - &inputs - prospect.excused.simplified(&step.known);
                    if !fatal.is_false() {
                        exposed.push([&fatal, &inputs].map(|inputs| self.draw(&step, inputs, 3)));
                    }
                }
                evidence.harmless.extend(self.draw(&step, &inputs, 1));
                evidence.legal.extend(self.draw(&step, &step.legal[0], 1));
                let inner = |sets: &[Bdd]| {
                    sets.partition_point(|set| !board.holds(set, pair)).checked_sub(1)
                };
                let wished = match (manner, routes.get(turn)) {
                    _ if manner != Manner::Leading && self.random.u8(..4) == 0 => None,
                    (Manner::Helping | Manner::Leading, Some(rings)) => {
                        inner(rings).map(|ring| step.inputs_into(&rings[ring]))
                    }
                    (Manner::Hindering, _) => {
                        inner(dangers).map(|danger| !step.inputs_into(&!&dangers[danger]))
                    }
                    _ => None,
                };
                inputs = wished.iter().fold(inputs, preferring);
            }
            let Some(input) = self.any(Environment, &inputs) else { break };
            let mut answers = step.answers(&input) & hopeful;
            if !is_aimless {
                answers = preferring(answers, secure);
                let ring = routes.get(turn).and_then(|rings| first_meeting(rings, &answers));
                answers = outermost(dangers, ring.into_iter().fold(answers, preferring));
            }
            let Some(output) = self.any(System, &answers) else { break };
            let pair = last.insert([input, output]);
            if routes.get(turn).is_some_and(|rings| board.holds(&rings[0], pair)) {
                turn = (turn + 1) % routes.len();
            }
        }
        // A walk that lingers in one danger must not drown the others.
        let mut exposed = exposed.into_iter();
        let first = exposed.next().filter(|_| !is_aimless);
        for [harmful, harmless] in first.into_iter().chain(self.random.choose_multiple(exposed, 2))
        {
            evidence.harmful.extend(harmful);
            evidence.harmless.extend(harmless);
        }
    }

    pub fn thinned(&mut self, Evidence { harmful, harmless, legal }: Evidence) -> Evidence {
        Evidence {
            legal,
            harmful: self.random.choose_multiple(harmful, HARMFUL),
            harmless: self.random.choose_multiple(harmless, HARMLESS),
        }
    }

    fn any(&mut self, player: Player, moves: &Bdd) -> Option<State> {
        let mut wish = State::zeros(self.board.game.width(player));
        for signal in self.board.game.displayed(player) {
            signal.set(&mut wish, self.random.usize(..signal.values.count()));
        }
        self.board.pick(player, moves, &wish)
    }
}
