//! The variables that matter to some demands.

use super::demands::Demand;
use crate::game::{Game, Literal, Role, Rule, Signal, Vocabulary};
use rustc_hash::FxHashSet;
use sepgrk_oracle::Player::{self, Environment, System};

/// A set of bits.
pub(super) struct Relevance<'a> {
    game: &'a Game,
    bits: FxHashSet<(Player, usize)>,
}

impl<'a> Relevance<'a> {
    /// What the `roots` read, also through monitors and through the `definitions` of their variables.
    pub fn of<'d>(
        game: &'a Game,
        roots: impl Iterator<Item = &'d Demand>,
        definitions: &[Demand],
    ) -> Self {
        let mut relevance = Relevance { game, bits: FxHashSet::default() };
        roots.for_each(|root| relevance.add_demand(root));
        loop {
            let known = relevance.bits.len();
            for monitor in game.monitors().iter().rev() {
                if relevance.bits.contains(&(System, monitor.variable)) {
                    relevance.add(&monitor.initial, |_| true);
                    relevance.add(&monitor.next, |_| true);
                }
            }
            for definition in definitions {
                if relevance.needs(definition) {
                    relevance.add_demand(definition);
                }
            }
            if relevance.bits.len() == known {
                return relevance;
            }
        }
    }

    /// Whether it defines a variable that matters.
    pub fn needs(&self, definition: &Demand) -> bool {
        let is_defined =
            |signal: &&Signal| signal.name.split('[').next() == definition.defines.as_deref();
        self.game.signals(System).iter().filter(is_defined).any(|signal| self.has(System, signal))
    }

    /// The names of those variables, and of the outputs by which the system can steer those inputs.
    pub fn names(mut self) -> Vec<String> {
        let (game, read) = (self.game, self.bits.clone());
        let ports = game.signals(System).iter().filter(|signal| signal.role == Role::Port);
        let ports = FxHashSet::from_iter(ports.flat_map(|signal| signal.bits.iter().copied()));
        for rule in &game.side(Environment).safety {
            if rule
                .term()
                .literals()
                .any(|l| l.next && read.contains(&(l.player, l.index as usize)))
            {
                self.add(rule, |l| l.player == System && ports.contains(&(l.index as usize)));
            }
        }
        let words = Vocabulary::of(game).0.into_iter();
        words
            .filter(|word| self.has(word.player, &word.signal))
            .map(|word| word.signal.name)
            .collect()
    }

    fn has(&self, player: Player, signal: &Signal) -> bool {
        signal.bits.iter().any(|&bit| self.bits.contains(&(player, bit)))
    }

    fn add_demand(&mut self, demand: &Demand) {
        let rules = demand.rules(self.game, false).chain(demand.rules(self.game, true));
        rules.chain(demand.goals(self.game)).for_each(|rule| self.add(rule, |_| true));
    }

    fn add(&mut self, rule: &Rule, is_wanted: impl Fn(&Literal) -> bool) {
        self.bits
            .extend(rule.term().literals().filter(is_wanted).map(|l| (l.player, l.index as usize)));
    }
}
