//! The BDD variables of a game, and their first order.

use crate::bdd::managed::{Bdd, Manager};
use crate::bdd::{Group, variable_order};
use crate::game::{Game, Literal, Node, PLAYERS, Rule};
use crate::job::Job;
use crate::state::State;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use sepgrk_oracle::Player;
use std::ops::Range;

/// The spec's *bits* are its inputs and then its outputs. Bit `n` has the variable `2n` for this
/// step and `2n + 1` for the next.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub inputs: usize,
    pub width: usize,
}

/// How to lay out the bits of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Words {
    /// Those that are added or compared alternate, from the highest bit down.
    Interleaved,
    /// Each stays in one piece.
    Apart,
    /// Each stays in one piece, in the order in which the rules first name them.
    AsWritten,
}

impl Layout {
    pub fn of(game: &Game) -> Self {
        let [inputs, outputs] = PLAYERS.map(|player| game.width(player));
        Layout { inputs, width: inputs + outputs }
    }

    pub fn bits(self, player: Player) -> Range<usize> {
        if player == Player::System { self.inputs..self.width } else { 0..self.inputs }
    }

    pub fn variables(self, player: Player, next: bool) -> impl Iterator<Item = usize> + Clone {
        self.bits(player).map(move |bit| 2 * bit + usize::from(next))
    }

    pub fn values(
        self,
        player: Player,
        next: bool,
        state: &State,
    ) -> impl Iterator<Item = (usize, bool)> {
        self.variables(player, next).zip(state.iter())
    }

    /// The value of a variable of this step.
    pub fn value(self, pair: [&State; 2], variable: usize) -> bool {
        match (variable / 2).checked_sub(self.inputs) {
            Some(output) => pair[1].get(output),
            None => pair[0].get(variable / 2),
        }
    }

    fn bit(self, literal: Literal) -> usize {
        self.bits(literal.player).start + literal.index as usize
    }

    pub(super) fn manager(self, game: &Game, words: Words, job: &Job) -> Manager {
        Manager::new(
            self.order(game, words, job).into_iter().map(|bit| [2 * bit, 2 * bit + 1]),
            job,
        )
    }

    /// Turns rules into sets.
    pub fn translator(self, manager: &Manager) -> impl Fn(&Rule) -> Bdd {
        let variables = (0..2 * self.width).map(|v| manager.literal(v, true)).collect_vec();
        move |rule| {
            let set = |l: Literal| variables[2 * self.bit(l) + usize::from(l.next)].clone();
            manager.term(rule.term(), &set)
        }
    }

    fn order(self, game: &Game, words: Words, job: &Job) -> Vec<usize> {
        let line = match words {
            Words::AsWritten => {
                let rules = game.sides.iter().rev().flat_map(|side| &side.safety);
                let named = rules.flat_map(|rule| rule.term().literals()).map(|l| self.bit(l));
                named.chain(0..self.width).unique().collect_vec()
            }
            _ => {
                let bit =
                    |(group, index)| index + usize::from(group == Group::Output) * self.inputs;
                variable_order(game, &job.tuning.order).into_iter().map(bit).collect()
            }
        };
        let mut digits = vec![Digit::default(); self.width];
        let signals = PLAYERS.iter().flat_map(|&p| game.signals(p).iter().map(move |s| (p, s)));
        for (word, (player, signal)) in signals.enumerate() {
            for (place, bit) in signal.bits.iter().enumerate() {
                digits[self.bits(player).start + bit] =
                    Digit { word, place, width: signal.bits.len() };
            }
        }
        let mut bundles = UnionFind::new(digits.last().map_or(0, |digit| digit.word + 1));
        if words == Words::Interleaved && digits.iter().any(|digit| digit.width > 2) {
            game.all_rules().for_each(|rule| self.bundle(rule, &digits, &mut bundles));
        }
        let placed = line.into_iter().enumerate();
        let bundles = placed.into_group_map_by(|&(_, bit)| bundles.find(digits[bit].word));
        let bundles = bundles.into_values().sorted_by_key(|members| members[members.len() / 2].0);
        let highest_first = |&bit: &usize| (std::cmp::Reverse(digits[bit].place), digits[bit].word);
        bundles
            .flat_map(|members| members.into_iter().map(|m| m.1).sorted_by_key(highest_first))
            .collect()
    }

    /// Arithmetic shows in a gate that reads one place of several integers, and nothing else.
    fn bundle(self, rule: &Rule, digits: &[Digit], bundles: &mut UnionFind<usize>) {
        let mut stack: Vec<(usize, Option<Digit>)> = Vec::new();
        for (end, &node) in rule.nodes.iter().enumerate() {
            let digit = match node {
                Node::Literal(literal) => Some(digits[self.bit(literal)]).filter(|d| d.width > 2),
                Node::Shared(operand) => stack[operand as usize].1,
                Node::Const(_) => None,
                Node::Gate { span, .. } => {
                    let first = stack.partition_point(|&(other, _)| other + (span as usize) < end);
                    let operands = stack.drain(first..).map(|(_, digit)| digit).collect_vec();
                    let place = |digit: &Option<Digit>| digit.map(|digit| digit.place);
                    let column = operands[0].filter(|_| operands.iter().map(place).all_equal());
                    for (a, b) in column.iter().cartesian_product(operands.iter().flatten()) {
                        bundles.union(a.word, b.word);
                    }
                    column
                }
            };
            stack.push((end, digit));
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Digit {
    word: usize,
    place: usize,
    width: usize,
}
