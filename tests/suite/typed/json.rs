//! Strategies in gr1c's JSON.

use crate::support::{RandomSpec, Sandbox, assert_has, example, property, solved};
use sepgrk::{ControllerFile, ControllerFormat, Engine, ExportOptions, Options, Player, Solution};
use serde_json::{Value, json};

/// The checker reads the JSON itself, with the reader that it has for gr1c's own files.
fn verified(solution: &Solution, small: Option<u32>) -> Value {
    let (spec, mut options) = (solution.spec(), ExportOptions::default());
    options.small = small;
    let export = solution.export_with(ControllerFormat::Json, &options).unwrap();
    assert!(export.check(spec, &Options::new()).unwrap().check.is_some());
    let file = ControllerFile::parse("strategy.json", &export.bytes).unwrap();
    let failure = sepgrk::verify(spec, &file, Player::System, &Options::new()).unwrap().failure;
    assert!(failure.is_none(), "{failure:?}");
    serde_json::from_slice(&export.bytes).unwrap()
}

#[test]
fn the_examples_get_strategies_that_win() {
    for name in ["arbiter.sgrk", "on_request.sgrk", "arbiter.tlsf", "tank/tank.spectra"] {
        let solution = solved(&example(name), Engine::Auto);
        verified(&solution, None);
        verified(&solution, Some(1));
    }
    let tank =
        verified(&solved(&example("tank/tank.spectra"), Engine::Auto).recovering().unwrap(), None);
    assert_eq!(tank["ENV"], json!([{"level": [0, 9]}, {"stop": "boolean"}]));
    assert_has(tank["extra"].as_str().unwrap(), "mode: 0=idle, 1=fill, 2=drain");
    let moore = "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Moore TARGET: Moore } MAIN { \
        INPUTS { r; } OUTPUTS { g; } GUARANTEE { !g; G (r <-> X g); } }";
    verified(&solved(moore, Engine::Auto), None);
    let twins = verified(&solved(r#"1; "out:x" <-> "in:x"; 1; 1; 1"#, Engine::Auto), None);
    assert_eq!(twins["SYS"], json!([{"out_x": "boolean"}]));
}

#[test]
fn so_do_random_games() {
    fn wins(RandomSpec(spec): RandomSpec) {
        let solution = sepgrk::solve(&spec, &Options::new()).unwrap();
        match solution.is_realizable() {
            true => drop(verified(&solution, None)),
            false => assert!(solution.export(ControllerFormat::Json).is_err()),
        }
    }
    property(150, 3, wins as fn(RandomSpec));
}

#[test]
fn an_integer_is_written_as_its_value() {
    let solution =
        solved("spec Shift env Int(-1..0) a; sys Int(4..5) b; gar alw b = a + 5;", Engine::Auto);
    let strategy = verified(&solution, None);
    assert_eq!(strategy["ENV"], json!([{"a": [-1, 0]}]));
    let states = strategy["nodes"].as_object().unwrap().values().map(|node| node["state"].clone());
    assert_eq!(Value::from_iter(states), json!([[-1, 4], [0, 5]]));
}

#[test]
fn the_command_writes_the_system_s_strategy_only() {
    let sandbox = Sandbox::new();
    let ran =
        sandbox.expect(0, "sepgrk synth examples/tank/tank.spectra -o tank.json --timeout 600");
    assert_has(&ran.out, "Verified");
    sandbox.expect(0, "sepgrk verify examples/tank/tank.spectra tank.json");
    let ran = sandbox.expect(2, "sepgrk synth examples/one_way_door.sgrk --counter -o door.json");
    assert_has(&ran.err, "only strategies of the system");
    assert!(!sandbox.path("door.json").exists());
}
