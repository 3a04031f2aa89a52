//! Checks the lowering against native integers and against direct evaluation. All that is shared
//! with it is the text of the spec.

mod arithmetic;
mod temporal;
mod tlsf;
mod triggers;

use fastrand::Rng;
use itertools::Itertools;
use sepgrk_game::game::{Game, Literal, Rule, Signal};
use sepgrk_game::input::Source;
use sepgrk_game::state::State;
use sepgrk_game::tuning::Tuning;
use sepgrk_language::Language;
use sepgrk_oracle::Player::{self, Environment, System};

type Pair = [State; 2];

fn read(language: Language, text: &str, random: &mut Rng) -> Game {
    let game = sepgrk_language::read(language, &Source::new("test", text), &Tuning::random(random));
    game.unwrap_or_else(|error| panic!("{error}\n{text}")).game
}

/// Checks a property with each of so many seeds.
fn for_seeds(count: u64, property: impl Fn(&mut Rng)) {
    (0..count).for_each(|seed| property(&mut Rng::with_seed(seed)));
}

fn states(game: &Game, player: Player) -> impl Iterator<Item = State> + Clone {
    let width = game.width(player);
    (0..1usize << width).map(move |number| (0..width).map(|bit| number >> bit & 1 == 1).collect())
}

fn signal<'s>(game: &'s Game, player: Player, name: &str) -> &'s Signal {
    game.signals(player).iter().find(|signal| signal.name == name).unwrap()
}

fn holds(rule: &Rule, now: &Pair, next: &Pair) -> bool {
    let pair = |literal: Literal| if literal.next { next } else { now };
    rule.term().holds(&|literal| pair(literal)[literal.player as usize].get(literal.index as usize))
}

fn is_legal(game: &Game, player: Player, last: Option<&Pair>, next: &Pair) -> bool {
    let rules = if last.is_some() { &game.side(player).safety } else { &game.side(player).initial };
    rules.iter().all(|rule| holds(rule, last.unwrap_or(next), next))
}

/// The system's legal move, if it has one. It must not have two.
fn step(game: &Game, last: Option<&Pair>, input: &[bool]) -> Option<Pair> {
    let input: State = input.iter().copied().collect();
    assert_eq!(input.len(), game.width(Environment));
    let pairs = states(game, System).map(|output| [input.clone(), output]);
    pairs.filter(|pair| is_legal(game, System, last, pair)).at_most_one().ok().expect("one move")
}

/// The play on a word, as far as the system can move.
fn play(game: &Game, word: &[Vec<bool>]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for input in word {
        let Some(pair) = step(game, pairs.last(), input) else { break };
        pairs.push(pair);
    }
    pairs
}

fn random_word(length: usize, inputs: usize, random: &mut Rng) -> Vec<Vec<bool>> {
    (0..length).map(|_| (0..inputs).map(|_| random.bool()).collect()).collect()
}
