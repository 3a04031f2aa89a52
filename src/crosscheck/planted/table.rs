//! Faults in a copy of the factored engine, which must be caught on games that shrink to almost
//! nothing.

use crate::crosscheck::separated::first_difference;
use crate::crosscheck::shrink::shrink;
use crate::crosscheck::{Contestant, RandomGames};
use crate::engine::Move;
use crate::engine::factored::{Factored, FactoredStrategy};
use crate::engine::listed::{GraphSolution, GraphStrategy, Listed};
use crate::enumeration::{DeadEnds, Enumerator};
use crate::game::PLAYERS;
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use bitvec::vec::BitVec;
use sepgrk_oracle::{Graph, Player};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    None,
    OnlyLastGuarantee,
    TransientAccepts,
    QuantifiersSwapped,
    DeadEndsIgnored,
    MemoryNeverAdvances,
}

/// The factored engine, with its table filled again by the definition, or nearly.
struct Faulty {
    sound: Arc<Factored>,
    wins: Vec<Vec<bool>>,
    fault: Fault,
}

fn faulty_engine(spec: &Spec, fault: Fault) -> Contestant {
    let job = Job::default();
    let mut enumerated =
        Enumerator::new(spec.game(), Engine::Factored, &job).list(DeadEnds::All).unwrap();
    if fault == Fault::DeadEndsIgnored {
        for graph in [&mut enumerated.game.input.graph, &mut enumerated.game.output.graph] {
            let row = |state| {
                graph.successors(state).chain((graph.successors(state).len() == 0).then_some(state))
            };
            *graph = Graph::from_successors((0..graph.vertex_count()).map(row));
        }
    }
    let sound = Factored::of(enumerated.game, &job).unwrap();
    let wins = table(&sound, fault);
    (
        Engine::Factored,
        Listed::solved(enumerated.states, Faulty { sound: Arc::new(sound), wins, fault })
            .sides()
            .unwrap(),
    )
}

fn table(sound: &Factored, fault: Fault) -> Vec<Vec<bool>> {
    let [input, output] = &sound.sides;
    let occurs = |player, component: usize, goal: usize| {
        sound.side(player).members[component]
            .iter()
            .any(|&state| sound.game.side(player).goals[goal][state as usize])
    };
    let mut wins = vec![vec![false; output.count()]; input.count()];
    for (c, d) in itertools::iproduct!(0..input.count(), 0..output.count()) {
        let accepts = sound.game.implications.iter().all(|implication| {
            let checked = if fault == Fault::OnlyLastGuarantee { 1 } else { usize::MAX };
            !implication.assumptions.clone().all(|goal| occurs(Player::Environment, c, goal))
                || implication
                    .guarantees
                    .clone()
                    .rev()
                    .take(checked)
                    .all(|goal| occurs(Player::System, d, goal))
        });
        let (mut later_inputs, later_outputs) =
            (input.graph.successors(c), || output.graph.successors(d));
        let can_wait = input.graph.successors(c).all(|next| wins[next][d]);
        let can_move = later_outputs().any(|next| wins[c][next]);
        wins[c][d] = match (input.cyclic[c], output.cyclic[d]) {
            (true, true) => (accepts && can_wait) || can_move,
            (true, false) => (fault == Fault::TransientAccepts && accepts) || can_move,
            (false, true) => can_wait,
            _ if fault == Fault::QuantifiersSwapped => {
                later_inputs.any(|c| later_outputs().all(|d| wins[c][d]))
            }
            (false, false) => later_inputs.all(|c| later_outputs().any(|d| wins[c][d])),
        };
    }
    wins
}

impl GraphSolution for Faulty {
    fn is_realizable(&self) -> bool {
        self.sound.is_realizable()
    }

    fn arena(&self, player: Player) -> &BitVec {
        self.sound.arena(player)
    }

    fn wins(&self, input: usize, output: usize) -> bool {
        self.wins[self.sound.sides[0].containing(input)][self.sound.sides[1].containing(output)]
    }

    fn winning_pairs(&self) -> u64 {
        self.sound.winning_pairs()
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        self.sound.can_recur(player, goals)
    }

    fn strategy(self: Arc<Self>, player: Player) -> impl GraphStrategy {
        (FactoredStrategy::new(self.sound.clone(), player), self.fault)
    }
}

impl GraphStrategy for (FactoredStrategy, Fault) {
    fn first(&self, seen: Option<usize>) -> Option<usize> {
        self.0.first(seen)
    }

    fn next(&self, own: usize, memory: usize, seen: Option<usize>) -> Option<Move<usize>> {
        let next = self.0.next(own, memory, seen)?;
        Some(if self.1 == Fault::MemoryNeverAdvances {
            Move { memory: next.pursued.unwrap_or(next.memory), ..next }
        } else {
            next
        })
    }
}

fn is_caught(spec: &Spec, contestants: &[Contestant]) -> bool {
    first_difference(spec.game(), contestants, &Job::default(), &mut Vec::new()).unwrap().is_some()
}

fn differs_from_reference(spec: &Spec, fault: Fault) -> bool {
    let reference = crate::engine::solve(spec, &Options::new().engine(Engine::Product)).unwrap();
    is_caught(
        spec,
        &[(Engine::Product, reference.separated().unwrap()), faulty_engine(spec, fault)],
    )
}

fn games() -> impl Iterator<Item = Spec> {
    (0..1000).map(|seed| RandomGames::new().spec(seed))
}

#[test]
fn without_a_fault_nothing_is_found() {
    assert!(!games().any(|spec| differs_from_reference(&spec, Fault::None)));
}

#[test]
fn each_fault_is_found_and_shrunk() {
    use Fault::*;
    for fault in [
        OnlyLastGuarantee,
        TransientAccepts,
        QuantifiersSwapped,
        DeadEndsIgnored,
        MemoryNeverAdvances,
    ] {
        let found = games()
            .find(|spec| differs_from_reference(spec, fault))
            .unwrap_or_else(|| panic!("{fault:?} is not found"));
        let small = shrink(&found, 5000, |spec| Ok(differs_from_reference(spec, fault))).unwrap();
        assert!(differs_from_reference(&small, fault));
        let variables: usize = PLAYERS.into_iter().map(|player| small.game().width(player)).sum();
        assert!(variables <= 3, "{fault:?} shrinks only to\n{small}");
    }
}

#[test]
fn the_verifier_catches_a_fault_that_all_engines_share() {
    let is_caught_alone =
        |spec: &Spec| is_caught(spec, &[faulty_engine(spec, Fault::MemoryNeverAdvances)]);
    assert!(games().any(|spec| is_caught_alone(&spec)));
}
