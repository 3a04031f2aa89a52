//! Random general games. Each side is either rules that read the other, or a graph whose edges the
//! other side opens and closes.

use super::dice::{Dice, quoted};
use crate::engine::Class;
use crate::game::PLAYERS;
use crate::spec::encode::{Encoding, SideText, rules_text, variable_names};
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// A side's rules, with formulas that make good goals on it.
struct Side {
    rules: SideText,
    goals: Vec<String>,
}

impl Dice {
    /// A game whose fifth section has the shape of the class. It may happen to be of a lower one.
    pub(super) fn general_game(&mut self, class: Class, most: usize) -> String {
        // The pairs and their moves multiply, so wide sides are rare.
        let mut widths = [0; 2].map(|_| match self.one_in(30) {
            true => self.below(most + 1),
            false => self.pick(&[1, 1, 2, 2, 2, 2, 3, 3]).min(most),
        });
        let has_tour = most >= 2 && self.one_in(5);
        widths[1] = widths[1].max(if has_tour { 2 } else { 0 });
        let names = PLAYERS.map(|player| variable_names(player, widths[player as usize]));
        let all = quoted(&names.concat(), "");
        let [input, mut output] = PLAYERS.map(|player| {
            let own = &names[player as usize];
            let seen = if player == Player::System { quoted(&names[0], "X ") } else { Vec::new() };
            let is_tour = has_tour && player == Player::System;
            let mut side = if own.is_empty() || (!is_tour && self.one_in(3)) {
                let own = quoted(own, "");
                let goals = (0..4).map(|_| self.formula(&own, 1)).collect();
                Side { rules: self.formula_side(&own, &all, &seen, 0), goals }
            } else {
                let others = [quoted(&names[player.opponent() as usize], ""), seen].concat();
                self.guarded_graph(own, &others, is_tour)
            };
            if self.one_in(12) {
                let [one, other] = [0; 2].map(|_| self.formula(&quoted(own, ""), 1));
                side.rules.safety.push(format!("({one} | {other})"));
            }
            side
        });
        output.rules.initial.extend(
            self.one_in(8)
                .then(|| format!("({} | {})", self.formula(&all, 1), self.formula(&all, 1))),
        );
        let mut goals = Goals {
            dice: self,
            of_sides: [input.goals, output.goals],
            all,
            taken: [0; 2],
            has_tour,
        };
        let fifth = goals.condition(class);
        format!("{}{fifth}\n", rules_text(&[input.rules, output.rules]))
    }

    /// Sparse rows, or a hub with spokes that lead back. Several goals behind a hub take memory.
    fn guarded_graph(&mut self, variables: &[String], others: &[String], is_tour: bool) -> Side {
        let codes = 1 << variables.len();
        let count = (codes - self.below(codes / 2)).min(8);
        let mut unused = (0..codes).collect_vec();
        let code =
            |_| State::from_number(unused.swap_remove(self.below(unused.len())), variables.len());
        let encoding =
            Encoding { codes: (0..count).map(code).collect(), variables: variables.to_vec() };
        let at = |state: usize, next| encoding.set([state].into_iter(), next);
        let (has_hub, has_dead_ends) = (is_tour || self.one_in(2), !is_tour && self.one_in(4));
        let mut rule = |from: usize| {
            let mut targets = match (has_hub, from) {
                (true, 0) => (1..count).collect(),
                (true, _) => vec![0],
                (false, _) => vec![self.below(count), (from + 1) % count],
            };
            targets.extend(self.one_in(4).then(|| self.below(count)));
            let mut edge = |(place, &to): (usize, &usize)| match (place > 0 || has_dead_ends)
                && self.one_in(if is_tour { 12 } else { 3 })
            {
                true => format!("({} & {})", self.formula(others, 1), at(to, true)),
                false => at(to, true),
            };
            format!(
                "({} -> ({}))",
                at(from, false),
                targets.iter().enumerate().map(&mut edge).join(" | ")
            )
        };
        let safety = (0..count).map(&mut rule).collect();
        let initial =
            encoding.set([0].into_iter().chain(self.one_in(4).then_some(count - 1)), false);
        let goals = (0..count).rev().map(|state| at(state, false)).collect();
        Side { rules: SideText { initial: vec![initial], safety, goals: Vec::new() }, goals }
    }
}

struct Goals<'a> {
    dice: &'a mut Dice,
    of_sides: [Vec<String>; 2],
    all: Vec<String>,
    /// The goals of a side are taken in turn, so that those of one conjunction differ.
    taken: [usize; 2],
    /// Whether the system is to visit several spokes of its hub.
    has_tour: bool,
}

impl Goals<'_> {
    fn condition(&mut self, class: Class) -> String {
        match class {
            Class::Separated | Class::Gr1 => self.implication(3),
            Class::Grk => (0..self.dice.pick(&[2, 2, 3])).map(|_| self.implication(2)).join(" & "),
            Class::EmersonLei => {
                let atoms = self.dice.pick(&[2, 3, 3, 4, 4, 5, 6]);
                match self.has_tour {
                    true => format!("{} & {}", self.implication(3), self.combination(atoms.min(3))),
                    false => self.combination(atoms),
                }
            }
        }
    }

    /// With up to `most` guarantees, in one of several spellings.
    fn implication(&mut self, most: usize) -> String {
        let guarantees =
            self.dice.pick(&[1, 1, 2, 2, 3]).clamp(1 + usize::from(self.has_tour), most);
        let counts = [self.dice.pick(&[0, 1, 1, 1, 2]), guarantees];
        let [assumed, guaranteed] = PLAYERS
            .map(|player| (0..counts[player as usize]).map(|_| self.goal(player)).collect_vec());
        let guaranteed = guaranteed.iter().map(|goal| format!("GF {goal}")).join(" & ");
        let recurring = assumed.iter().map(|goal| format!("GF {goal}")).join(" & ");
        match self.dice.below(4) {
            _ if assumed.is_empty() => format!("({guaranteed})"),
            0 => format!("(FG !{} | ({guaranteed}))", assumed.join(" | FG !")),
            1 => format!("!({recurring} & !({guaranteed}))"),
            _ => format!("(({recurring}) -> ({guaranteed}))"),
        }
    }

    fn combination(&mut self, atoms: usize) -> String {
        if atoms == 1 {
            let goal = self.dice.pick(&PLAYERS);
            return format!(
                "{}{}",
                self.dice.pick(&["GF ", "GF ", "FG !", "FG "]),
                self.goal(goal)
            );
        }
        let left = 1 + self.dice.below(atoms - 1);
        let operator = self.dice.pick(&["&", "&", "&", "|", "|", "|", "->", "<->", "^"]);
        let sign = self.dice.pick(&["", "", "", "!"]);
        format!("{sign}({} {operator} {})", self.combination(left), self.combination(atoms - left))
    }

    /// Mostly on the player's side.
    fn goal(&mut self, player: Player) -> String {
        let (own, taken) = (&self.of_sides[player as usize], &mut self.taken[player as usize]);
        let own = &own[std::mem::replace(taken, *taken + 1) % own.len()];
        match self.dice.below(8) {
            _ if self.has_tour && player == Player::System => format!("({own})"),
            0 => format!("({})", self.dice.formula(&self.all, 2)),
            1 | 2 => {
                let other = self.dice.pick(&self.of_sides[player.opponent() as usize]);
                format!("({own} {} {other})", self.dice.pick(&["&", "|", "<->"]))
            }
            _ => format!("({own})"),
        }
    }
}
