//! A game's positions, listed as far as the circuits under trial lead.

use crate::controller::plays::{Numbered, Replies};
use crate::game::{Game, Node, PLAYERS, Term, project};
use crate::job::Job;
use crate::sat::conjunction;
use crate::state::State;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use std::rc::Rc;
use std::sync::Arc;

/// The values of a player's shown variables, the first in the lowest bit.
pub(super) type Bits = u64;

/// The opponent's legal moves in one situation.
pub(super) struct Menu {
    position: usize,
    moves: Rc<[State]>,
    pub letters: Vec<Bits>,
    /// For each 64 letters, a word for each variable.
    pub columns: Vec<Vec<u64>>,
}

/// The position after a legal step, and the goals that it meets, one in each bit.
pub(super) type Arrival = (u32, u64);

pub(super) struct Board<'a> {
    game: &'a Game,
    pub player: Player,
    /// The player's rules for the first step, and for the later ones.
    rules: [Vec<Node>; 2],
    goals: Vec<Arc<[Node]>>,
    /// For each side, whether the next step depends on each variable.
    is_state: [Vec<bool>; 2],
    shown: [Vec<usize>; 2],
    /// The last pair without what is not state. Position 0 is the start.
    positions: Numbered<Option<[State; 2]>>,
    replies: Replies,
    pub menus: Vec<Menu>,
    menu_numbers: FxHashMap<(u32, Bits), Option<u32>>,
    arrivals: FxHashMap<(u32, u32, Bits), Option<Arrival>>,
    /// Roughly the nanoseconds spent.
    pub work: u64,
    evaluation_work: u64,
    job: &'a Job,
}

impl<'a> Board<'a> {
    /// `None` if a move does not fit in a word. Only the first 64 goals are followed.
    pub fn new(game: &'a Game, player: Player, most_letters: usize, job: &'a Job) -> Option<Self> {
        let shown = PLAYERS.map(|owner| game.shown(owner));
        if shown.iter().any(|variables| variables.len() > Bits::BITS as usize) {
            return None;
        }
        let mut is_state = PLAYERS.map(|owner| vec![false; game.width(owner)]);
        let rules = PLAYERS.iter().flat_map(|&owner| &game.side(owner).safety);
        let rules = rules.chain(game.monitors().iter().map(|monitor| &monitor.next));
        for literal in rules.flat_map(|rule| rule.term().literals()).filter(|l| !l.next) {
            is_state[literal.player as usize][literal.index as usize] = true;
        }
        let side = game.side(player);
        Some(Board {
            game,
            player,
            rules: [conjunction(&side.initial), conjunction(&side.safety)],
            goals: game.condition.atoms.iter().take(64).map(|atom| atom.nodes.clone()).collect(),
            is_state,
            shown,
            positions: Numbered::from_iter([None]),
            replies: Replies::new(game, player.opponent(), most_letters),
            menus: Vec::new(),
            menu_numbers: FxHashMap::default(),
            arrivals: FxHashMap::default(),
            work: 0,
            evaluation_work: 200 + 4 * game.size() as u64,
            job,
        })
    }

    /// The number of the opponent's menu. The environment has `announced` its move; `None` if that is
    /// illegal, or if the menu is too long.
    pub fn menu(&mut self, position: u32, announced: Bits) -> Option<u32> {
        if let Some(&known) = self.menu_numbers.get(&(position, announced)) {
            return known;
        }
        self.work += 4 * self.evaluation_work;
        let menu = self.new_menu(position as usize, announced).map(|menu| {
            self.menus.push(menu);
            self.menus.len() as u32 - 1
        });
        self.menu_numbers.insert((position, announced), menu);
        menu
    }

    fn new_menu(&mut self, position: usize, announced: Bits) -> Option<Menu> {
        let last = self.positions[position].as_ref().map(<[State; 2]>::each_ref);
        let input =
            (self.player == Player::Environment).then(|| self.state(self.player, announced));
        if input.as_ref().is_some_and(|input| !holds(&self.rules, last, [input, input])) {
            return None;
        }
        let moves =
            self.replies.after(last, input.as_ref()).ok().filter(|_| !self.job.is_stopped())?;
        let shown = &self.shown[self.player.opponent() as usize];
        let letters = moves.iter().map(|state| bits(project(state, shown).iter())).collect_vec();
        self.work += (20 * letters.len() * shown.len()) as u64;
        let block = |block: &[Bits]| {
            (0..shown.len()).map(|v| bits(block.iter().map(|l| l >> v & 1 == 1))).collect()
        };
        Some(Menu { position, moves, columns: letters.chunks(64).map(block).collect(), letters })
    }

    /// Where the player's `own` move and a letter of a menu lead, if the move is legal.
    pub fn arrival(&mut self, menu: u32, letter: u32, own: Bits) -> Option<Arrival> {
        if let Some(&known) = self.arrivals.get(&(menu, letter, own)) {
            return known;
        }
        self.work += self.evaluation_work;
        let arrival = self.new_arrival(menu as usize, letter as usize, own);
        self.arrivals.insert((menu, letter, own), arrival);
        arrival
    }

    fn new_arrival(&mut self, menu: usize, letter: usize, own: Bits) -> Option<Arrival> {
        let menu = &self.menus[menu];
        let last = self.positions[menu.position].as_ref().map(<[State; 2]>::each_ref);
        let mut pair = [menu.moves[letter].clone(), self.state(self.player, own)];
        if self.player == Player::Environment {
            pair.reverse();
        } else {
            for monitor in self.game.monitors() {
                let value =
                    holds(&[&monitor.initial.nodes, &monitor.next.nodes], last, pair.each_ref());
                pair[1].set(monitor.variable, value);
            }
            holds(&self.rules, last, pair.each_ref()).then_some(())?;
        }
        let met = bits(self.goals.iter().map(|goal| holds(&[goal; 2], None, pair.each_ref())));
        let state = [0, 1].map(|side| {
            pair[side].iter().zip(&self.is_state[side]).map(|(value, &is)| value && is).collect()
        });
        Some((self.positions.insert_full(Some(state)).0 as u32, met))
    }

    /// What the next step depends on, unless it is the first.
    pub fn pair(&self, position: u32) -> Option<[&State; 2]> {
        self.positions[position as usize].as_ref().map(<[State; 2]>::each_ref)
    }

    /// A player's move, with its monitors false.
    pub fn state(&self, owner: Player, own: Bits) -> State {
        let mut state = State::zeros(self.game.width(owner));
        let shown = self.shown[owner as usize].iter().enumerate();
        shown.for_each(|(place, &variable)| state.set(variable, own >> place & 1 == 1));
        state
    }
}

pub(super) fn bits(values: impl Iterator<Item = bool>) -> u64 {
    values.enumerate().map(|(place, value)| u64::from(value) << place).sum()
}

/// The first formula on the first step, and the second on a later one.
fn holds(formulas: &[impl AsRef<[Node]>; 2], last: Option<[&State; 2]>, next: [&State; 2]) -> bool {
    Term(formulas[usize::from(last.is_some())].as_ref()).holds(&|l| l.read(last, next))
}
