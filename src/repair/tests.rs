//! Repairs of random games, judged by the oracle.

use crate::crosscheck::RandomGames;
use crate::engine::Class;
use crate::engine::zielonka::SolvedPairs;
use crate::enumeration::Pairs;
use crate::explain::{assumptions, explain, without};
use crate::game::{Assumption, Comparison, Game, Plant, Relation, Tense, Vocabulary};
use crate::job::Job;
use crate::options::Options;
use crate::spec::Spec;
use crate::state::State;
use sepgrk_oracle::Player::{Environment, System};
use sepgrk_oracle::general::has_cooperative_strategy;
use sepgrk_oracle::{Graph, general};
use std::cmp::Ordering;

/// What the oracle says of a GR(1) game.
#[derive(Debug, PartialEq)]
struct Judgement {
    is_realizable: bool,
    is_cooperative: bool,
    /// Whether some play keeps all statements.
    has_good_play: bool,
}

const SOUND: Judgement =
    Judgement { is_realizable: true, is_cooperative: true, has_good_play: true };

fn judge(game: &Game) -> Judgement {
    let game = game.as_general();
    let solved = SolvedPairs::of(&game, &Job::default()).unwrap();
    let (listed, is_realizable) = (&solved.pairs.game, solved.winner(Pairs::START) == System);
    let is_cooperative = is_realizable
        && match game.plant() {
            Plant::Driven { assumptions, guarantees } => has_cooperative_strategy(
                listed,
                &solved.solution,
                [&assumptions, &guarantees],
                Pairs::START,
            ),
            _ => true,
        };
    let assumed = super::prospect::Fairness::All.atoms(&game);
    let has_good_play = cyclic_components(&listed.graph).iter().any(|members| {
        let recurs = |atom: usize| members.iter().any(|&vertex| is_met(listed, atom, vertex));
        assumed.iter().all(|&atom| recurs(atom)) && game.condition.holds(recurs)
    });
    Judgement { is_realizable, is_cooperative, has_good_play }
}

fn is_met(game: &general::Game, atom: usize, vertex: usize) -> bool {
    game.goals[atom][vertex]
}

fn cyclic_components(graph: &Graph) -> Vec<Vec<usize>> {
    let edges =
        (0..graph.vertex_count()).flat_map(|from| graph.successors(from).map(move |to| (from, to)));
    let graph = petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges(edges);
    petgraph::algo::tarjan_scc(&graph).into_iter().filter(|members| members.len() > 1).collect()
}

/// How many repairs there are. The oracle must confirm each, and agree on whether there is hope.
fn confirmed_repairs(spec: &Spec, options: &Options) -> usize {
    let repairs = explain(spec, options).unwrap().unwrap().repairs(options).unwrap();
    assert_eq!(repairs.is_hopeless, !judge(spec.game()).has_good_play, "{spec}");
    assert!(repairs.found.len() <= 5);
    for repair in &repairs.found {
        assert_eq!(judge(repair.text.parse::<Spec>().unwrap().game()), SOUND, "{}", repair.text);
    }
    repairs.found.len()
}

#[test]
fn nine_in_ten_games_that_lost_an_assumption_get_a_repair() {
    let games = RandomGames::new().max_variables(3);
    for games in [games.class(Class::Gr1), games.plants()] {
        let mut random = fastrand::Rng::with_seed(1);
        let broken = (0..).map(|seed| games.spec(seed).game().as_general()).filter_map(|game| {
            let mut assumptions =
                if judge(&game) == SOUND { assumptions(&game) } else { Vec::new() };
            random.shuffle(&mut assumptions);
            let mut weaker = assumptions.iter().map(|it| without(&game, std::iter::once(it)));
            weaker.find(|weaker| !judge(weaker).is_realizable)
        });
        let specs = broken.take(100).map(|game| game.to_string().parse::<Spec>().unwrap());
        let repaired = specs.filter(|spec| confirmed_repairs(spec, &Options::new()) > 0).count();
        println!("{repaired} of 100 games of {games:?} get a repair");
        assert!(repaired >= 90, "{repaired}");
    }
}

#[test]
fn any_unrealizable_game_gets_only_true_repairs_under_any_tuning() {
    let specs = (0..120)
        .map(|seed| (seed, RandomGames::new().max_variables(2).class(Class::Gr1).spec(seed)));
    let lost = specs.filter(|(_, spec)| !judge(spec.game()).is_realizable);
    let counts = Vec::from_iter(
        lost.map(|(seed, spec)| confirmed_repairs(&spec, &Options::new().random_tuning(seed))),
    );
    assert!(counts.contains(&0) && counts.iter().any(|&count| count > 0));
}

#[test]
fn a_comparison_means_the_same_on_values_on_bits_and_as_text() {
    use Relation::*;
    let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    let moves = itertools::iproduct!(orders, -1..=1, [false, true])
        .map(|(order, by, holds)| Moves(order, by, holds));
    let relations = (0..6)
        .flat_map(|it| [Is(it), IsNot(it), AtMost(it), AtLeast(it)])
        .chain([Equals(1), Differs(0)]);
    let texts = [
        "spec S env Int(2..7) a; sys Int(2..7) b;",
        "[INPUT]\na: 2...7\n[OUTPUT]\nb: 2...7",
        "[INPUT]\na@0.2.7\na@1\na@2\n[OUTPUT]\nb@0.2.7\nb@1\nb@2",
    ];
    for (relation, text) in itertools::iproduct!(relations.chain(moves), texts) {
        let spec: Spec = text.parse().unwrap();
        let (vocabulary, conclusion) =
            (Vocabulary::of(spec.game()), vec![Comparison { word: 0, next: true, relation }]);
        let added = [Assumption { tense: Tense::Step, premise: Vec::new(), conclusion }];
        let amended =
            spec.0.text.as_ref().unwrap().amended(spec.game(), &vocabulary, &added).unwrap();
        let games = [
            spec.game().assuming(&vocabulary, &added),
            Spec::parse(&amended.text.source).unwrap().game().clone(),
        ];
        for (game, now, other, next) in itertools::iproduct!(&games, 0..6, 0..6, 0..6) {
            let states = [now, other, next]
                .map(|number| State::from_iter((0..3).map(|place| number >> place & 1 == 1)));
            let broken =
                game.rule_broken_by(Environment, Some([&states[0], &states[1]]), [&states[2]; 2]);
            let holds =
                added[0].holds(|word, is_next| if is_next { next } else { [now, other][word] });
            assert_eq!(broken.is_none(), holds, "{:?} at {states:?}", amended.statements);
        }
    }
}
