//! Lists the plays of a strategy against every legal move of its opponent.

use crate::engine::Policy;
use crate::error::{Error, Result};
use crate::game::{Game, Literal, Node};
use crate::job::Job;
use crate::mealy::Mealy;
use crate::sat::{Search, conjunction, residual};
use crate::state::State;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sepgrk_oracle::Player;
use std::rc::Rc;

pub(crate) type Numbered<T> = IndexSet<T, FxBuildHasher>;

/// The last input and output, and the memory. There is none before the first step.
pub(crate) type Position<M> = Option<([State; 2], M)>;

/// The letter of an environment's move that the system has no answer to.
pub(crate) const UNANSWERED: usize = usize::MAX;

/// A closed loop. An edge's input is the number of a letter, and its output that of a move.
pub(crate) struct Plays<M> {
    pub player: Player,
    pub mealy: Mealy,
    pub positions: Vec<Position<M>>,
    /// The opponent's moves.
    pub letters: Numbered<State>,
    pub moves: Numbered<State>,
}

pub(crate) fn too_many_edges(most: usize) -> Error {
    Error::Limit(format!("the controller has more than {most} edges to list"))
}

impl Plays<usize> {
    pub fn of_policy(game: &Game, player: Player, policy: &dyn Policy, job: &Job) -> Result<Self> {
        let mut replies = Replies::new(game, player.opponent(), job.tuning.synth.max_edges);
        let [mut letters, mut moves] = [Numbered::default(), Numbered::default()];
        let (mut positions, mut edges) = (Vec::new(), 0);
        let lost = || Error::Internal("a winning strategy has no move".into());
        let mealy = Mealy::explore(None, |position: &Position<usize>| {
            job.advance(1);
            job.check()?;
            positions.push(position.clone());
            let last = position.as_ref().map(|(pair, memory)| (pair.each_ref(), *memory));
            let announced = match player {
                Player::Environment => Some(policy.play(last, None).ok_or_else(lost)?),
                Player::System => None,
            };
            let input = announced.as_ref().map(|own| &own.state);
            let mut row = Vec::new();
            for seen in replies.after(last.map(|(pair, _)| pair), input)?.iter() {
                let own = announced.clone().or_else(|| policy.play(last, Some(seen)));
                let own = own.ok_or_else(lost)?;
                let mut pair = [seen.clone(), seen.clone()];
                pair[player as usize] = own.state.clone();
                let (letter, own_move) =
                    (letters.insert_full(seen.clone()), moves.insert_full(own.state));
                let next = if game.is_refusal(&pair[1]) {
                    position.clone()
                } else {
                    Some((pair, own.memory))
                };
                row.push((letter.0, own_move.0, next));
            }
            if let Some(own) = announced.filter(|_| row.is_empty()) {
                row.push((UNANSWERED, moves.insert_full(own.state).0, position.clone()));
            }
            row.sort_unstable_by_key(|edge| edge.0);
            edges += row.len();
            if edges > replies.most { Err(too_many_edges(replies.most)) } else { Ok(row) }
        })?;
        Ok(Plays { player, mealy, positions, letters, moves })
    }
}

/// Lists one player's legal moves, and remembers them.
pub(crate) struct Replies {
    player: Player,
    /// The rules of the first step, and of the later ones.
    rules: [Vec<Node>; 2],
    search: Search,
    known: FxHashMap<Vec<Node>, Rc<[State]>>,
    most: usize,
}

impl Replies {
    pub fn new(game: &Game, player: Player, most: usize) -> Self {
        let side = game.side(player);
        let rules = [conjunction(&side.initial), conjunction(&side.safety)];
        let search = Search::new(game.width(player));
        Replies { player, rules, search, known: FxHashMap::default(), most }
    }

    /// The moves after the `last` pair. The system also knows the new `input`.
    pub fn after(
        &mut self,
        last: Option<[&State; 2]>,
        input: Option<&State>,
    ) -> Result<Rc<[State]>> {
        let known = |literal: Literal| {
            let state = match last.filter(|_| !literal.next) {
                Some(pair) => Some(pair[literal.player as usize]),
                None => input.filter(|_| literal.player != self.player),
            };
            state.map(|state| state.get(literal.index as usize))
        };
        let mut formula = Vec::new();
        residual(&self.rules[usize::from(last.is_some())], known, &mut formula);
        if let Some(moves) = self.known.get(&formula) {
            return Ok(moves.clone());
        }
        let moves =
            self.search.all(&formula, self.most).ok_or_else(|| too_many_edges(self.most))?;
        Ok(self.known.entry(formula).insert_entry(moves.into()).get().clone())
    }
}
