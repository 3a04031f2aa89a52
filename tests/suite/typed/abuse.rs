//! No public function panics on what a user can pass it.

use crate::support::{assert_has, example, project, solved};
use itertools::iproduct;
use sepgrk::{
    Class, Controller, ControllerFile, ControllerFormat, Engine, Equivalence, FaithfulTerms, Fuzz,
    Options, Player, RandomGames, SolverInput, Source, Spec, State, Transducer,
};

const SPECS: [&str; 5] =
    ["arbiter.sgrk", "one_way_door.sgrk", "on_request.sgrk", "tank/tank.spectra", "arbiter.tlsf"];
const PLAYERS: [Player; 2] = [Player::Environment, Player::System];

#[test]
fn states_of_any_length_are_refused_or_answered() {
    let mut short = State::zeros(2);
    short.set(usize::MAX, true);
    assert_eq!((short.get(64), short.try_get(2), short.to_string()), (false, None, "00".into()));
    for (name, player, width) in iproduct!(SPECS, PLAYERS, [0, 1, 2, 3, 5, 200]) {
        let solution = solved(&example(name), Engine::Auto);
        let (spec, state) = (solution.spec(), State::from_iter(vec![true; width]));
        let fits = width == spec.variables(player).len();
        assert_eq!(spec.valuation(player, &state).is_ok(), fits);
        assert!(fits || spec.broken_rule(player, Some(&state), &state).is_err());
        assert!(fits || !solution.wins(&state, &state));
        _ = (spec.show(player, &state), spec.values(player, &state), spec.remembered(&state));
        _ = solution.controller().map(|mut it| it.step(&it.completed(&state)));
        assert_eq!((spec.goal(player, usize::MAX), spec.rule_on_line(usize::MAX)), (None, None));
    }
}

#[test]
fn what_belongs_to_one_game_can_be_passed_with_another() {
    let options = Options::new();
    let solutions = SPECS.map(|name| solved(&example(name), Engine::Auto));
    let trace = sepgrk::explain(solutions[1].spec(), &options).unwrap().unwrap().play;
    for (own, other) in iproduct!(&solutions, &solutions) {
        let spec = other.spec();
        assert_has(&trace.table(spec), "step");
        _ = trace.values(spec);
        for format in [ControllerFormat::Aig, ControllerFormat::Hoa] {
            let export = own.export(format).unwrap();
            assert_eq!(export.check(spec, &options).is_ok(), std::ptr::eq(own, other));
            let file = ControllerFile::parse("file", &export.bytes).unwrap();
            _ = PLAYERS.map(|player| Controller::of_file(spec, &file, player, &options));
        }
    }
}

#[test]
fn a_form_that_cannot_hold_a_game_gives_no_game() {
    let spec: Spec =
        r#"1; 1; 1; 1; (GF "in:a" <-> GF "out:b") & (GF "in:c" <-> GF "out:d")"#.parse().unwrap();
    let text = SolverInput::Gr1c.write(&spec);
    assert!(text.starts_with("error: ") && text.parse::<Spec>().is_err(), "{text}");
}

#[test]
fn extreme_numbers_are_taken_or_refused() {
    let options = Options::new();
    let (spec, source) =
        (example("lift.spectra").parse::<Spec>().unwrap(), Source::new("move", "é=é"));
    for (start, end) in iproduct!([0, 1, 4, 99, usize::MAX], [0, 1, 4, 99, usize::MAX]) {
        assert_has(&source.error_at(start..end, "here").render(true), "here");
        assert!(!matches!(spec.parse_move(Player::System, &source, start..end), Ok(Some(_))));
    }
    let [a, b] = ["v1", "v2"]
        .map(|it| Transducer::read(project(&format!("examples/upload/{it}.dot"))).unwrap());
    assert_eq!(a.step(usize::MAX, "PUT"), None);
    for burst in [0, usize::MAX] {
        assert!(
            sepgrk::adapt_faithfully(&a, &b, &FaithfulTerms::new().burst(burst), &options).is_err()
        );
        let adapter = sepgrk::adapt(&a, &b, &Equivalence::closest().burst(burst), &options)
            .and_then(|it| it.adapter());
        assert!(adapter.ok().flatten().is_none_or(|it| it.step(usize::MAX, "PUT").is_none()));
    }
    for most in [0, usize::MAX] {
        let games = RandomGames::new().max_variables(most);
        _ = (games.plants().spec(u64::MAX), games.formulas(0).spec(0), games.weak_buchi(u64::MAX));
        Class::ALL.iter().for_each(|&class| _ = games.class(class).spec(u64::MAX));
    }
    let report = Fuzz::new().seed(u64::MAX).cases(2).shrink_first(0).run(&options, |_| Ok(()));
    assert!(report.unwrap().failures.is_empty());
}
