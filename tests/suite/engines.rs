//! Verdicts, counts and regions.

use crate::support::{RandomSpec, assert_has, property, solved, stored_games};
use itertools::Itertools;
use sepgrk::Player::{Environment, System};
use sepgrk::{Engine, Error, Family, Options, RandomGames, Solution, Spec, WeakBuchiGame};

fn summary(solution: &Solution) -> String {
    let verdict = if solution.is_realizable() { "Realizable" } else { "Unrealizable" };
    format!(
        "{verdict}\t{}\t{}\t{}",
        solution.arena_size(Environment),
        solution.arena_size(System),
        solution.winning_pairs()
    )
}

#[test]
fn every_engine_gives_the_stored_verdicts_counts_and_regions() {
    assert_eq!(stored_games().len(), 66);
    for ((path, expected), &engine) in stored_games().iter().cartesian_product(Engine::ALL) {
        let spec = Spec::read(path).unwrap();
        let solution = sepgrk::solve(&spec, &Options::new().engine(engine)).unwrap();
        assert_eq!(&summary(&solution), expected, "{path:?} on {engine}");
        let names = [spec.variables(Environment), spec.variables(System)].concat().join(" ");
        let region = solution.region().map(|(input, output)| format!("{input}{output}\n")).join("");
        assert_eq!(
            format!("{names}\n{region}"),
            std::fs::read_to_string(path.with_extension("region")).unwrap()
        );
    }
}

fn engines_agree(RandomSpec(spec): RandomSpec) -> bool {
    let solutions = Engine::ALL
        .iter()
        .map(|&engine| sepgrk::solve(&spec, &Options::new().engine(engine)).unwrap());
    solutions.map(|solution| (summary(&solution), solution.region().collect_vec())).all_equal()
}

#[test]
fn engines_agree_on_small_random_games() {
    property(2000, 4, engines_agree as fn(_) -> _);
}

/// These are large enough for the variable ordering, and for dead ends to be skipped.
#[test]
fn engines_agree_on_larger_random_games() {
    property(100, 7, engines_agree as fn(_) -> _);
}

#[test]
fn the_papers_own_algorithm_gives_the_same_verdicts() {
    fn agrees(RandomSpec(spec): RandomSpec) -> bool {
        sepgrk::solve_as_in_paper(&spec, &Options::new()).unwrap()
            == sepgrk::solve(&spec, &Options::new()).unwrap().is_realizable()
    }
    property(500, 3, agrees as fn(_) -> _);
}

#[test]
fn the_families_have_the_known_counts() {
    let small = [Engine::Product, Engine::Factored, Engine::Symbolic];
    let members: [(_, &[Engine], _); 7] = [
        (Family::multimode(1), &small, "2\t2\t4"),
        (Family::multimode(7), &small, "128\t128\t508"),
        (Family::cleaning(3), &small, "28\t14\t114"),
        (Family::railway(5, 2), &small, "62\t46\t994"),
        (Family::railway(4, 3), &small, "151\t124\t5788"),
        (Family::cleaning(40), &[Engine::Auto], "4398046511100\t2199023255550\t261134011596642"),
        (Family::railway(20, 2), &[Engine::Auto], "842\t4683104\t785015168"),
    ];
    for (family, engines, counts) in members {
        let text = family.unwrap().to_string();
        engines.iter().for_each(|&engine| {
            assert_eq!(summary(&solved(&text, engine)), format!("Realizable\t{counts}"))
        });
    }
}

/// A game in which one side counts, and the other has one state. Its path stops at the last value
/// unless it `wraps`.
fn counter(side: &str, bits: usize, wraps: bool) -> String {
    let bit = |number| format!("\"{side}:b{number}\"");
    let all_below = |number| (0..number).map(bit).chain(["1".into()]).join(" & ");
    let stuck = if wraps { "0".to_owned() } else { all_below(bits) };
    let counts =
        (0..bits).map(|n| format!("(X {0} <-> ({0} ^ ({1})))", bit(n), all_below(n))).join(" & ");
    let safety =
        format!("({stuck} -> X ({stuck})) & ({stuck} | {counts})").replace("(0 -> X (0)) & ", "");
    let zero = (0..bits).map(|number| format!("!{}", bit(number))).join(" & ");
    match side {
        "in" => format!("{zero}; 1; {safety}; 1; GF !{} -> GF 0", bit(0)),
        _ => format!("1; {zero}; 1; {safety}; GF ({})", all_below(bits)),
    }
}

#[test]
fn a_path_or_a_cycle_of_131072_states_overflows_no_stack() {
    let games = [
        ("out", true, "Realizable\t1\t131072\t131072"),
        ("in", false, "Realizable\t131072\t1\t131072"),
    ];
    std::thread::scope(|scope| {
        for ((side, wraps, expected), engine) in games.into_iter().cartesian_product([
            Engine::Product,
            Engine::Factored,
            Engine::Symbolic,
        ]) {
            scope.spawn(move || {
                assert_eq!(summary(&solved(&counter(side, 17, wraps), engine)), expected)
            });
        }
    });
}

#[test]
fn auto_solves_a_long_cycle_that_bdds_cannot_leap() {
    let bit = |number| format!("\"out:b{number}\"");
    let shifts =
        (1..16).map(|number| format!("(X {} <-> {})", bit(number), bit(number - 1))).join(" & ");
    let zero = (0..16).map(|number| format!("!{}", bit(number))).join(" & ");
    let text = format!(
        "1; {zero}; 1; {shifts} & (X {} ^ {}); GF {}",
        bit(0),
        [15, 14, 12, 3].map(bit).join(" ^ "),
        bit(5)
    );
    assert_eq!(summary(&solved(&text, Engine::Auto)), "Realizable\t1\t65535\t65535");
}

#[test]
fn algorithm_1_agrees_with_the_oracle_on_general_games() {
    let outcome = |seed| match RandomGames::new()
        .max_variables(3)
        .weak_buchi(seed)
        .crosscheck(&Options::new())
    {
        Ok(solution) => Some(solution.is_realizable()),
        Err(Error::Input(_)) => None,
        Err(error) => panic!("seed {seed}: {error}"),
    };
    let outcomes = (0..1500).map(outcome).counts();
    assert!(
        [Some(true), Some(false), None].iter().all(|outcome| outcomes[outcome] > 30),
        "{outcomes:?}"
    );
}

#[test]
fn a_game_that_is_not_weak_is_refused_with_two_states() {
    let game: WeakBuchiGame = r#"1; 1; 1; 1; GF "out:a""#.parse().unwrap();
    for engine in [Engine::Product, Engine::Symbolic] {
        let message = game.solve(&Options::new().engine(engine)).unwrap_err().to_string();
        assert_has(&message, "output 1 [a] satisfies");
        assert_has(&message, "output 0 [-] does not");
    }
}
