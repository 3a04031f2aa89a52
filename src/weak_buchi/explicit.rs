//! Solves a listed weak Büchi game with the oracle, and checks other solutions against that.

use super::{WeakBuchiGame, WeakBuchiSolution};
use crate::engine::Solution;
use crate::enumeration::Pairs;
use crate::error::Result;
use crate::job::Job;
use crate::state::State;
use bitvec::vec::BitVec;
use num_bigint::BigUint;
use sepgrk_oracle::general::{Outcome, verify};
use sepgrk_oracle::{Player, solve_weak_buchi};

pub(super) struct GameGraph {
    pairs: Pairs,
    winning: BitVec,
}

impl GameGraph {
    pub fn solve(game: &WeakBuchiGame, job: &Job) -> Result<Self> {
        let pairs = Pairs::list(game.rules.game(), job)?;
        let listed = &pairs.game;
        let accepts = |vertex| pairs.pair(vertex).map(|_| listed.goals[0][vertex]);
        let winning = solve_weak_buchi(&listed.graph, |vertex| listed.owners[vertex], accepts);
        let winning = winning.map_err(|shared| {
            let state = |vertex| pairs.pair(vertex).map(|[i, o]| (i.clone(), o.clone()));
            let [accepting, rejecting] = [shared.accepting, shared.rejecting].map(state);
            game.not_weak(&accepting.unwrap_or_default(), &rejecting.unwrap_or_default())
        })?;
        Ok(GameGraph { pairs, winning })
    }

    pub fn is_realizable(&self) -> bool {
        self.winning[Pairs::START]
    }

    pub fn winning_states(&self) -> impl Iterator<Item = [&State; 2]> {
        self.winning.iter_ones().filter_map(|vertex| self.pairs.pair(vertex))
    }

    pub fn wins(&self, input: &State, output: &State) -> bool {
        self.pairs.vertex(Some([input, output])).is_some_and(|vertex| self.winning[vertex])
    }

    /// Where Algorithm 1's region differs, or its strategy fails.
    pub fn difference(&self, other: &WeakBuchiSolution) -> Option<String> {
        let (name, count) = ("the symbolic engine", other.winning_states());
        self.differs(name, other.is_realizable(), count, |i, o| other.wins(i, o))
            .or_else(|| self.flaw(other))
    }

    /// Where the region of the same game as a general one differs.
    pub fn general_difference(&self, other: &Solution) -> Option<String> {
        let name = format!("as a general game, the {} engine", other.engine());
        self.differs(&name, other.is_realizable(), other.winning_pairs(), |i, o| other.wins(i, o))
    }

    fn differs(
        &self,
        name: &str,
        is_realizable: bool,
        count: BigUint,
        wins: impl Fn(&State, &State) -> bool,
    ) -> Option<String> {
        if let Some([input, output]) = self.winning_states().find(|[i, o]| !wins(i, o)) {
            Some(format!("{name} loses from input {input} with output {output}, unlike the oracle"))
        } else if count != BigUint::from(self.winning_states().count()) {
            Some(format!("{name} wins from more states than the oracle"))
        } else {
            (is_realizable != self.is_realizable()).then(|| format!("{name} has another verdict"))
        }
    }

    fn flaw(&self, other: &WeakBuchiSolution) -> Option<String> {
        let (pairs, owners) = (&self.pairs, &self.pairs.game.owners);
        let starts = self.winning.iter_ones().filter(|&vertex| owners[vertex] != Player::System);
        // The memory is the last pair, which the system's vertex does not tell.
        let strategy = |vertex: usize, &last: &usize| match owners[vertex] {
            Player::Environment => (None, vertex),
            Player::System => {
                let answer = other.answer(pairs.pair(last).map(Into::into), pairs.choice(vertex));
                (answer.and_then(|output| pairs.after(vertex, &output)), 0)
            }
        };
        match verify(&pairs.game, Player::System, starts.map(|v| (v, 0)), usize::MAX, strategy) {
            Outcome::Verified => None,
            _ => Some("the symbolic engine's strategy loses from a winning state".into()),
        }
    }
}
