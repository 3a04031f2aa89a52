//! A game as BDDs, for those who follow single plays through it.
//!
//! A set of moves is always in the variables of the next step, also at the start of a play.

use crate::bdd::managed::{Bdd, Manager};
use crate::engine::general::{SymbolicGame, unless_too_large};
use crate::error::Result;
use crate::game::builder::Formulas;
use crate::game::{Assumption, Comparison, Game, PLAYERS, Rule, Vocabulary, recurrence};
use crate::job::Job;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::{Arc, OnceLock};

/// An input and an output.
pub(crate) type Pair = [State; 2];

#[derive(Clone)]
pub(crate) struct Board {
    /// It is a general one.
    pub game: Game,
    pub symbolic: Arc<SymbolicGame>,
    /// It holds the first pairs, and no legal move leaves it.
    pub open: Bdd,
    pub job: Job,
    invariant: OnceLock<Bdd>,
}

impl Board {
    /// What `work` makes of a game, unless that takes more than so many steps or is too large.
    pub fn within<T>(
        game: &Game,
        order: Option<&[usize]>,
        steps: u64,
        job: &Job,
        work: impl FnOnce(&Board) -> Result<T>,
    ) -> Result<Option<T>> {
        let game = game.as_general();
        let manager = SymbolicGame::manager(&game, order, job);
        unless_too_large(&manager, steps, job, || work(&Board::new(game, &manager, job)))
    }

    fn new(game: Game, manager: &Manager, job: &Job) -> Board {
        let symbolic = Arc::new(SymbolicGame::new(&game, manager.clone(), job));
        Board {
            open: symbolic.around_reachable(job),
            game,
            symbolic,
            job: job.clone(),
            invariant: OnceLock::new(),
        }
    }

    /// Another game with the same variables, in the same store.
    pub fn beside(&self, game: &Game) -> Board {
        Board::new(game.as_general(), &self.symbolic.manager, &self.job)
    }

    pub fn assuming(&self, vocabulary: &Vocabulary, assumptions: &[Assumption]) -> Board {
        let game = self.game.assuming(vocabulary, assumptions);
        let [old, new] = [&self.game, &game].map(|game| game.side(Environment));
        let added = [&new.initial[old.initial.len()..], &new.safety[old.safety.len()..]];
        let symbolic = Arc::new(self.symbolic.assuming(&game, added, &self.job));
        Board {
            game,
            symbolic,
            open: self.open.clone(),
            job: self.job.clone(),
            invariant: self.invariant.clone(),
        }
    }

    /// The result of `work`, unless that takes more than so many steps or is too large.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        unless_too_large(&self.symbolic.manager, steps, &self.job, work)
    }

    pub fn constant(&self, value: bool) -> Bdd {
        self.symbolic.manager.constant(value)
    }

    /// The conjunction of some rules.
    pub fn all<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Bdd {
        let manager = &self.symbolic.manager;
        manager.all(rules.into_iter().map(self.symbolic.layout.translator(manager)))
    }

    pub fn comparison(&self, vocabulary: &Vocabulary, comparison: Comparison) -> Bdd {
        let formulas = &mut Formulas::default();
        let formula = vocabulary.formula(comparison, formulas);
        self.all([&Rule::new(formulas.nodes(formula, usize::MAX), 0)])
    }

    pub fn conjunction(&self, vocabulary: &Vocabulary, comparisons: &[Comparison]) -> Bdd {
        self.symbolic.manager.all(comparisons.iter().map(|&it| self.comparison(vocabulary, it)))
    }

    /// The pairs that meet each `GF` guarantee.
    pub fn goals(&self) -> impl Iterator<Item = Bdd> {
        let condition = &self.game.condition;
        let parts = condition.conjuncts.iter().flat_map(|it| it.term().guarantees());
        parts.filter_map(recurrence).unique().map(|atom| self.all([&condition.atoms[atom]]))
    }

    /// The pairs that keep the system's [`Game::state_rules`].
    pub fn invariant(&self) -> &Bdd {
        self.invariant.get_or_init(|| self.all(self.game.state_rules(System)))
    }

    pub fn first_pairs(&self) -> Bdd {
        &self.symbolic.side(Environment).initial & &self.symbolic.side(System).initial
    }

    pub fn is_realizable(&self) -> Result<bool> {
        self.symbolic.is_realizable(&self.open, &self.job)
    }

    /// The game must be realizable.
    pub fn can_cooperate(&self) -> Result<bool> {
        // Its phases are not to be shown as ours.
        self.symbolic.can_cooperate(
            &self.game,
            &self.open,
            &self.job.clone().watched_by(Default::default()),
        )
    }

    /// The sets from `first` on, until one repeats.
    pub fn iterated(
        &self,
        first: Bdd,
        mut next: impl FnMut(&Bdd) -> Bdd,
    ) -> impl Iterator<Item = Bdd> {
        let mut last = None::<Bdd>;
        std::iter::from_fn(move || {
            self.job.advance(1);
            first.manager.rest();
            let set = last.as_ref().map_or_else(|| first.clone(), &mut next);
            let is_new = last.as_ref().is_none_or(|last| *last != set && !set.manager.has_failed());
            is_new.then(|| last.insert(set).clone())
        })
    }

    /// The last of those sets.
    pub fn limit(&self, first: Bdd, next: impl FnMut(&Bdd) -> Bdd) -> Bdd {
        self.iterated(first, next).last().expect("there is a first set")
    }

    /// The pairs from which some play reaches the target in at most 0, 1, 2, ... steps, and stays `within`.
    pub fn rings(&self, target: &Bdd, within: &Bdd) -> impl Iterator<Item = Bdd> {
        self.iterated(target & within, move |ring| {
            (self.symbolic.predecessor(ring) & within) | ring
        })
    }

    /// The pairs from which some legal play goes on forever.
    pub fn lasting(&self) -> Bdd {
        self.limit(self.open.clone(), |set| set & self.symbolic.predecessor(set))
    }

    /// The pairs from which the environment can leave the system without a move in at most 0, 1, 2, ... steps.
    pub fn traps(&self) -> impl Iterator<Item = Bdd> {
        self.iterated(self.constant(false), |trap| {
            self.symbolic.controllable_predecessor(Environment, trap) & &self.open
        })
    }

    /// Sets of pairs as sets of moves.
    pub fn ahead(&self, sets: impl Iterator<Item = Bdd>) -> Vec<Bdd> {
        sets.map(|set| self.symbolic.next(&set)).collect()
    }

    /// Whether a set of pairs, or of moves, holds this one.
    pub fn holds(&self, set: &Bdd, pair: &Pair) -> bool {
        set.evaluate(|variable| self.symbolic.layout.value(pair.each_ref(), variable))
    }

    /// The step after the `last` pair, or the first one.
    pub fn step<'a>(&'a self, last: Option<&'a Pair>) -> Step<'a> {
        let layout = self.symbolic.layout;
        let values = last.into_iter().flat_map(|pair| {
            PLAYERS.map(|player| layout.values(player, false, &pair[player as usize]))
        });
        let known = self.symbolic.manager.cube(values.flatten());
        let legal = PLAYERS.map(|player| match last {
            Some(_) => self.symbolic.legal_moves(player, &known),
            None => self.symbolic.next(&self.symbolic.side(player).initial),
        });
        Step { board: self, last, known, legal }
    }

    /// One of a player's moves in a set, with the bits that are wished for where it can.
    pub fn pick(&self, player: Player, moves: &Bdd, wish: &State) -> Option<State> {
        let bits = self.symbolic.layout.bits(player);
        let own =
            |variable: usize| bits.contains(&(variable / 2)).then(|| variable / 2 - bits.start);
        let mut state = wish.clone();
        for (variable, value) in
            moves.path_near(|variable| own(variable).is_some_and(|bit| wish.get(bit)))?
        {
            own(variable).into_iter().for_each(|bit| state.set(bit, value));
        }
        Some(state)
    }
}

/// What the players can do in one step.
pub(crate) struct Step<'a> {
    pub board: &'a Board,
    pub last: Option<&'a Pair>,
    /// The values of the last pair.
    pub known: Bdd,
    /// For the system it still reads the input.
    pub legal: [Bdd; 2],
}

impl Step<'_> {
    /// The legal inputs that have an answer in a set of moves.
    pub fn inputs_into(&self, moves: &Bdd) -> Bdd {
        self.legal[1].and_exists(moves, &self.board.symbolic.variables(System, true))
            & &self.legal[0]
    }

    /// An input as a set of moves.
    pub fn input(&self, input: &State) -> Bdd {
        self.known.manager.cube(self.board.symbolic.layout.values(Environment, true, input))
    }

    /// The legal moves that begin with this input.
    pub fn answers(&self, input: &State) -> Bdd {
        self.input(input) & &self.legal[1]
    }

    /// One of a player's moves in a set. Each signal keeps its value if it can.
    pub fn calmest(&self, player: Player, mut moves: Bdd) -> Option<State> {
        let (board, first) = (self.board, self.board.symbolic.layout.bits(player).start);
        let zeros = State::zeros(board.game.width(player));
        let wish = self.last.map_or(&zeros, |last| &last[player as usize]);
        for signal in board.game.displayed(player) {
            let kept = moves
                .manager
                .cube(signal.bits.iter().map(|&bit| (2 * (first + bit) + 1, wish.get(bit))));
            moves = preferring(moves, &kept);
        }
        board.pick(player, &moves, wish)
    }
}

/// The moves that are also `wished`, if there are any.
pub(crate) fn preferring(moves: Bdd, wished: &Bdd) -> Bdd {
    if moves.meets(wished) { moves & wished } else { moves }
}

/// The first of some growing sets that has any of the moves.
pub(crate) fn first_meeting<'a>(sets: &'a [Bdd], moves: &Bdd) -> Option<&'a Bdd> {
    sets.get(sets.partition_point(|set| !set.meets(moves)))
}

/// The moves that lie outside as many of some growing sets as can be.
pub(crate) fn outermost(sets: &[Bdd], moves: Bdd) -> Bdd {
    match sets.partition_point(|set| !moves.is_subset(set)).checked_sub(1) {
        Some(avoided) => moves - &sets[avoided],
        None => moves,
    }
}
