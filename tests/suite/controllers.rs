//! Strategies, and the files written from them.

use crate::support::{RandomSpec, assert_has, example, property, solved, stored_games};
use itertools::{Itertools, iproduct};
use sepgrk::ControllerFormat::{Aag, Aig, Dot, Hoa, Verilog};
use sepgrk::{Check, ControllerFile, ControllerSize, Engine, Family, Options, Player, Spec, State};

#[test]
fn strategies_agree_and_win_on_the_stored_games() {
    for ((path, _), seed) in stored_games().into_iter().zip(0..) {
        let options = Options::new().random_tuning(seed);
        let report = sepgrk::crosscheck(&Spec::read(&path).unwrap(), &options).unwrap();
        assert_eq!(
            (report.engines.len(), report.skipped.len(), report.difference),
            (3, 0, None),
            "{path:?}"
        );
    }
}

fn written_controllers_verify(RandomSpec(spec): RandomSpec) -> bool {
    let solution = sepgrk::solve(&spec, &Options::new()).unwrap();
    iproduct!([Aag, Aig, Hoa], [Engine::Product, Engine::Symbolic]).all(|(format, check)| {
        let file = ControllerFile::parse("file", &solution.export(format).unwrap().bytes).unwrap();
        sepgrk::verify(&spec, &file, solution.winner(), &Options::new().engine(check))
            .unwrap()
            .failure
            .is_none()
    })
}

/// The stored games include the trivially won ones.
#[test]
fn written_controllers_pass_both_checks() {
    for (path, _) in stored_games() {
        assert!(written_controllers_verify(RandomSpec(Spec::read(&path).unwrap())), "{path:?}");
    }
    property(200, 4, written_controllers_verify as fn(_) -> _);
}

#[test]
fn all_engines_write_the_same_files() {
    fn same(RandomSpec(spec): RandomSpec) -> bool {
        [Hoa, Dot, Verilog].into_iter().all(|format| {
            let write = |&engine| {
                sepgrk::solve(&spec, &Options::new().engine(engine))
                    .unwrap()
                    .export(format)
                    .unwrap()
                    .bytes
            };
            Engine::ALL.iter().map(write).all_equal()
        })
    }
    property(100, 3, same as fn(_) -> _);
}

#[test]
fn machines_are_minimal() {
    // Four goals keep the memory turning, but the outputs just alternate.
    let spec = r#"1; "out:a"; 1; "out:a" ^ X "out:a"; GF "out:a" & GF !"out:a" & GF "out:a" & GF !"out:a""#;
    assert!(matches!(
        solved(spec, Engine::Auto).export(Hoa).unwrap().size,
        ControllerSize::Machine { states: 2, .. }
    ));
}

#[test]
fn games_with_many_dead_ends_or_states_get_the_other_checks() {
    for (family, check) in
        [(Family::railway(9, 2), Check::Mixed), (Family::cleaning(17), Check::Symbolic)]
    {
        let solution = solved(&family.unwrap().to_string(), Engine::Auto);
        let file = ControllerFile::parse("file", &solution.export(Aig).unwrap().bytes).unwrap();
        let engine = if check == Check::Mixed { Engine::Factored } else { Engine::Auto };
        let options = Options::new().engine(engine);
        let verification =
            sepgrk::verify(solution.spec(), &file, Player::System, &options).unwrap();
        assert_eq!((verification.check, verification.failure.is_none()), (check, true));
    }
}

#[test]
fn an_illegal_input_is_refused_and_changes_nothing() {
    let mut controller = solved(&example("arbiter.sgrk"), Engine::Auto).controller().unwrap();
    let state = |bits: &str| bits.parse::<State>().unwrap();
    assert_has(
        &controller.step(&state("10")).unwrap_err().to_string(),
        "the initial assumption on line 4",
    );
    assert_has(&controller.step(&state("0")).unwrap_err().to_string(), "2 inputs");
    for _ in 0..2 {
        let outputs = ["00", "11", "11", "11"]
            .map(|input| controller.step(&state(input)).unwrap().state.to_string());
        assert_eq!(outputs, ["00", "10", "00", "01"]);
        controller.reset();
    }
}
