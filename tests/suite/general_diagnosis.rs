//! `explain`, `lint`, `play` and `draw` on general games and typed specs.

use crate::support::{Sandbox, assert_has, solved};
use itertools::Itertools;
use sepgrk::Player::{Environment, System};
use sepgrk::{Class, Engine, Options, PictureFormat, RandomGames, Spec};

const LIFT: &str = "\
spec Lift
env Int(0..2) call;
sys Int(0..2) floor;
sys {OPEN, SHUT} door;
gar floor = 0 & door = SHUT;
gar G next(floor) = floor | next(floor) = floor + 1;
gar G door = OPEN -> PREV(door = SHUT);
gar GF door = OPEN;
gar GF floor = call;
asm G next(call) = call | door = OPEN;
";

#[test]
fn what_keeps_a_typed_spec_from_being_separated_is_told_in_its_own_words() {
    let sandbox = Sandbox::new();
    for file in ["lift.spectra", "arbiter.tlsf"] {
        let ran = sandbox.run(&format!("sepgrk lint examples/{file} 2>&1"));
        assert!(ran.out.contains("not separated") && !ran.out.contains("\"out:"), "{}", ran.out);
    }
}

#[test]
fn each_lint_of_a_general_game_names_its_line() {
    let crossing = r#"X "out:g" -> X "in:r""#;
    let specs: [(&str, &[_]); 11] = [
        ("\n0; 1; 1; {}; 1", &[("no-initial-input", 2)]),
        ("1;\n\"in:r\"; 1; {}; 1", &[("no-initial-output", 2)]),
        (
            "!\"in:r\"; 1;\n!\"in:r\" & X \"in:r\"; {}; 1",
            &[("doomed-environment", 2), ("dead-end", 2)],
        ),
        ("1; 1; X \"in:r\"; {};\nGF !\"in:r\" -> GF \"out:g\"", &[("vacuous-win", 2)]),
        ("1; 1; X !\"in:r\"; {}; GF !\"out:g\" &\nGF \"out:g\"", &[("acyclic-guarantee", 2)]),
        ("1; 1; 1; ({}) &\n!\"out:g\"; 1", &[("dead-end", 2)]),
        ("1; 1;\n!\"out:s\"; {}; GF \"out:g\"", &[("forced-win", 2)]),
        (
            "1; 1; 1; {};\nGF \"out:s\" -> GF (\"out:g\" & !\"in:r\")",
            &[("forced-win", 2), ("acyclic-guarantee", 2)],
        ),
        (
            "1; 1; \"out:s\" -> X !\"in:r\"; {}; GF \"in:r\" -> GF \"out:g\"",
            &[("not-well-separated", 1)],
        ),
        ("1; 1; 1; {}; FG !\"out:g\"", &[]),
        ("1; 1; 1; {}; GF \"in:r\" -> FG !\"out:g\"", &[]),
    ];
    for ((spec, expected), engine) in
        specs.into_iter().cartesian_product([Engine::Product, Engine::Auto])
    {
        let lints = solved(&spec.replace("{}", crossing), engine).lints().unwrap();
        assert_eq!(
            lints.iter().map(|lint| (lint.code, lint.line)).collect_vec(),
            expected,
            "{spec}"
        );
    }
}

#[test]
fn lint_names_what_crosses_the_sides_and_calls_it_no_mistake() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g.sgrk",
        "1; 1; 1;\n(\"out:g\" -> X !\"out:g\") &\n(X \"out:g\" -> X \"in:r\");\n1",
    );
    let out = sandbox.expect(0, "sepgrk lint g.sgrk").out;
    assert!(
        out.contains("line 3, safety guarantee: X \"out:g\" -> X \"in:r\"")
            && !out.contains("line 2")
    );
    assert_eq!(
        sandbox.expect(0, "sepgrk lint g.sgrk --json").json()["not_separated"][0]["line"],
        3
    );
}

#[test]
fn a_general_game_is_explained_by_a_legal_play_that_the_system_loses() {
    let mut cycles = 0;
    for (seed, &class) in (0..120).zip(Class::ALL[1..].iter().cycle()) {
        let spec = RandomGames::new().max_variables(3).class(class).spec(seed);
        let options = Options::new().engine([Engine::Product, Engine::Symbolic][seed as usize % 2]);
        let Some(explanation) = sepgrk::explain(&spec, &options).unwrap() else { continue };
        let is_stuck = explanation.play.steps.last().unwrap().of(System).is_none();
        assert!(!explanation.core.is_empty() && is_stuck != explanation.play.cycle_start.is_some());
        let blames = |quote: &sepgrk::Quote| explanation.outcome.contains(&quote.to_string());
        assert!(is_stuck || spec.is_separated() || explanation.core.iter().any(blames), "{spec}");
        cycles += usize::from(!is_stuck);
    }
    assert!(cycles > 10);
}

#[test]
fn a_core_holds_single_guarantees_of_one_implication() {
    let spec: Spec = "1; 1; 1; X \"out:g\" -> X \"in:r\"; GF \"in:s\" -> (\nGF \"out:h\" &\nGF \"out:g\" &\nFG \"out:k\")"
        .parse()
        .unwrap();
    let explanation = sepgrk::explain(&spec, &Options::new()).unwrap().unwrap();
    let core = explanation.core.iter().map(|quote| (quote.line, &*quote.text)).collect_vec();
    assert_eq!(core, [(1, "X \"out:g\" -> X \"in:r\""), (3, "GF \"out:g\"")]);
    assert_has(&explanation.outcome, "though it meets the assumptions");
}

#[test]
fn a_typed_spec_is_explained_in_its_own_words() {
    let sandbox = Sandbox::new();
    sandbox.write("lift.spectra", LIFT);
    let json = sandbox.expect(1, "sepgrk explain lift.spectra --json").json();
    let lines =
        json["core"].as_array().unwrap().iter().map(|quote| quote["line"].as_u64().unwrap());
    assert_eq!(lines.collect_vec(), [6, 8, 9]);
    assert!(json["play"]["steps"][0]["output_values"]["floor"].is_u64());
    let out = sandbox.expect(1, "sepgrk explain lift.spectra").out;
    assert!(out.contains("GF floor = call") && out.contains("door=OPEN"), "{out}");
    assert!(!out.contains("monitor") && !out.contains("out:"), "{out}");
}

#[test]
fn a_person_plays_the_system_without_typing_its_monitors() {
    let sandbox = Sandbox::new();
    sandbox.write("lift.spectra", LIFT);
    sandbox.write(
        "moves",
        "floor=0 door=SHUT\nfloor=1 door=OPEN\nfloor=1 door=SHUT\nfloor=0 door=SHUT\n",
    );
    let ran = sandbox.expect(2, "sepgrk play lift.spectra --inputs moves");
    assert_has(&ran.out, "step 3: input call=");
    assert_has(&ran.err, "the output `floor=0 door=SHUT` breaks the safety guarantee on line 6");
}

#[test]
fn a_picture_colours_each_reachable_pair_by_its_winner() {
    let draw = |spec: &Spec, format| sepgrk::draw(spec, "game", format, &Options::new()).unwrap();
    for seed in 0..30 {
        let spec = RandomGames::new().max_variables(3).class(Class::Gr1).spec(seed);
        let solution = sepgrk::solve(&spec, &Options::new()).unwrap();
        let page = draw(&spec, PictureFormat::Html);
        if !spec.is_separated() {
            assert_eq!(solution.winning_pairs(), page.matches(">W</td>").count().into(), "{spec}");
            assert_eq!(
                solution.arena_size(Environment),
                page.matches("scope=\"row\"").count().into()
            );
        }
    }
    for format in [PictureFormat::Html, PictureFormat::Dot] {
        let picture = draw(&LIFT.parse().unwrap(), format);
        assert!(picture.contains("floor=2 door=OPEN") && !picture.contains("out:"));
    }
}
