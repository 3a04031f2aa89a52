//! Games that are not separated.

use crate::support::{Sandbox, assert_has, example, solved};
use itertools::Itertools;
use sepgrk::{Class, Engine, Error, Options, Spec};

/// Four free variables under a rule that crosses the sides but binds nobody.
fn with_condition(condition: &str) -> String {
    let quoted = |word: &str| match word {
        "a" | "b" => format!("\"in:{word}\""),
        "g" | "h" => format!("\"out:{word}\""),
        _ => word.to_owned(),
    };
    let condition = condition.split_whitespace().map(quoted).join(" ");
    format!(r#"1; 1; 1; "in:a" -> X "out:spare"; {condition}"#)
}

#[test]
fn the_class_goes_by_meaning() {
    let cases = [
        ("GF a -> GF g", Class::Gr1),
        ("FG ! a | GF g", Class::Gr1),
        ("! ( GF a & FG ! g )", Class::Gr1),
        ("( GF a -> GF g ) & ( GF a -> GF h )", Class::Gr1),
        ("GF a -> ( GF b -> GF g & GF h )", Class::Gr1),
        ("FG g", Class::Gr1),
        ("GF g | GF h", Class::Gr1),
        ("( GF a -> GF g ) & ( GF b -> GF h )", Class::Grk),
        ("FG g & GF h", Class::Grk),
        ("GF a <-> GF g", Class::Gr1),
        ("( FG a & GF g ) | ( FG b & GF h )", Class::EmersonLei),
        ("( GF a -> GF g ) -> ( GF b & FG h )", Class::EmersonLei),
    ];
    for (condition, class) in cases {
        let spec: Spec = with_condition(condition).parse().unwrap();
        assert_eq!(spec.class(), class, "{condition}");
    }
    assert_eq!(example("arbiter.sgrk").parse::<Spec>().unwrap().class(), Class::Separated);
}

#[test]
fn both_engines_know_who_wins_each_kind_of_condition() {
    let cases = [
        ("GF ( a <-> g )", true),
        ("FG ( a <-> g ) & GF g", false),
        ("FG ( a <-> g ) & ( GF a -> GF g )", true),
        ("GF a <-> GF g", true),
        ("FG a <-> FG g", true),
        // No system can tell that an input has ceased for good.
        ("GF a <-> FG g", false),
        ("GF a <-> FG ! g", false),
        ("GF ( a & g )", false),
        ("GF ( a & g ) | FG ( ! a & h )", true),
    ];
    let engines = [Engine::Product, Engine::Symbolic];
    for ((condition, is_realizable), engine) in cases.into_iter().cartesian_product(engines) {
        let solution = solved(&with_condition(condition), engine);
        assert_eq!(solution.is_realizable(), is_realizable, "{condition} with {engine}");
    }
}

#[test]
fn a_player_who_cannot_move_loses_also_by_the_other_ones_doing() {
    let system_blocks = r#"1; 1; !"out:g"; 1; GF 0"#;
    let environment_blocks = r#"1; 1; 1; !X "in:a"; GF 1"#;
    for engine in [Engine::Product, Engine::Symbolic] {
        assert!(solved(system_blocks, engine).is_realizable());
        assert!(!solved(environment_blocks, engine).is_realizable());
    }
}

#[test]
fn a_condition_that_is_too_large_ends_with_its_cause() {
    let pair = |n| format!(r#"(FG !("in:a{n}" & "out:x") | FG !("in:b{n}" & "out:x"))"#);
    let text = format!(r#"1; 1; 1; 1; {}"#, (0..20).map(pair).join(" & "));
    let error = sepgrk::solve(&text.parse().unwrap(), &Options::new()).unwrap_err();
    assert!(matches!(error, Error::Limit(_)), "{error}");
    assert_has(&error.to_string(), "the winning condition is too large to solve");
}

#[test]
fn a_game_always_gets_the_same_circuit() {
    let sandbox = Sandbox::new();
    let chase = "spec Chase env Int(0..23) u; env Int(0..23) v; sys Int(0..23) x; sys Int(0..23) y;
        asm u = 0 & v = 0; gar x = 5 & y = 5;
        asm G next(u) <= u + 1 & u <= next(u) + 1 & next(v) <= v + 1 & v <= next(v) + 1;
        gar G next(x) <= x + 2 & x <= next(x) + 2 & next(y) <= y + 2 & y <= next(y) + 2;
        gar alw x != u | y != v; gar GF x = 0; gar GF y = 23; gar GF x + y = u + v + 3 | u + v > 23;";
    sandbox.write("chase.spectra", chase);
    // The runs disturb each other's timing.
    let line =
        "for n in 1 2 3; do sepgrk synth -v --no-verify chase.spectra -o $n.aag & done; wait";
    assert_eq!(sandbox.expect(0, line).err.matches("two variable orders raced").count(), 3);
    assert!(["1.aag", "2.aag", "3.aag"].iter().map(|file| sandbox.read(file)).all_equal());
}

#[test]
fn the_command_says_what_keeps_a_game_from_being_separated() {
    let sandbox = Sandbox::new();
    let answer = sandbox.expect(0, "sepgrk solve --json examples/on_request.sgrk").json();
    assert_eq!((answer["class"].as_str(), answer["winning_pairs"].as_str()), (Some("gr1"), None));
    let counted = sandbox.expect(0, "sepgrk solve --json --count examples/on_request.sgrk").json();
    assert_eq!(counted["winning_pairs"], "8");
    assert_has(&sandbox.expect(0, "sepgrk solve -v examples/on_request.sgrk").err, "not separated");
    let refused = sandbox.expect(2, "sepgrk solve --engine factored examples/on_request.sgrk");
    assert_has(&refused.err, "solves each side alone");
    sandbox.expect(2, "sepgrk solve --separated examples/on_request.sgrk");
}
