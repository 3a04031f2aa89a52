//! Campaigns on LTL formulas, and on solvers that print controllers.

use crate::support::{Sandbox, assert_has};
use serde_json::json;

const SYNTH: &str = r#"sepgrk synth {} --ins={ins} --outs={outs} -o "$TMPDIR/c.aag" >/dev/null \
    && echo REALIZABLE || { sepgrk synth {} --ins={ins} --outs={outs} --counter -o "$TMPDIR/c.aag" >/dev/null; echo UNREALIZABLE; }"#;

#[test]
fn each_formula_gets_a_verdict_that_the_oracle_proves() {
    let report = Sandbox::new()
        .expect(0, "sepgrk fuzz --class ltl --cases 300 --max-symbols 16 --json")
        .json();
    assert_eq!(report["mix"]["its verdict proved from the formula"], 300);
    assert!((90..=210).contains(&report["mix"]["realizable"].as_u64().unwrap()), "{report}");
    assert!(
        report["mix"].as_object().unwrap().values().all(|games| games.as_u64() >= Some(3)),
        "{report}"
    );
}

#[test]
fn right_controllers_pass_whatever_is_printed_around_them() {
    let solver =
        format!(r#"{SYNTH}; echo "{{ banner"; sed "/^c$/,\$d" "$TMPDIR/c.aag"; echo "took 0.1 s""#);
    let line = format!(
        "sepgrk fuzz --class ltl --format ltl --cases 30 --max-symbols 12 --json --solver '{solver}'"
    );
    let report = Sandbox::new().expect(0, &line).json();
    assert_eq!(report["mix"]["a controller from the solver, which was checked"], 30);
}

#[test]
fn a_wrong_controller_is_shrunk_and_saved_with_its_proof() {
    let sandbox = Sandbox::new();
    let solver = r#"sepgrk {} --ins={ins} --outs={outs} && echo "aag 0 0 0 0 0""#;
    let line = format!(
        "sepgrk fuzz --class ltl --format ltl --cases 12 --shrink-first 1 --json --solver '{solver}'"
    );
    let finding = &sandbox.expect(1, &line).json()["findings"][0];
    assert_eq!(finding["kind"], "wrong-controller");
    let file = |field: &str| finding[field].as_str().unwrap();
    assert_eq!(sandbox.read(file("file")).trim().len(), 1, "one output is enough");
    let report = sandbox.read(file("report"));
    assert_has(&report, "Its controller loses this run:");
    let after = |heading: &str| report.split_once(heading).unwrap().1.lines().nth(1).unwrap();
    assert_eq!(sandbox.expect(0, after("The command:")).out, "Realizable\naag 0 0 0 0 0\n");
    assert_has(after("that proves it:"), file("proof"));
    sandbox.expect(0, after("that proves it:"));
}

#[test]
fn shrinking_keeps_repeated_subformulas_equal() {
    let sandbox = Sandbox::new();
    let solver = r#"grep -qE "(\((.|\(G .\)) U .\)).*\1" {} && echo Unrealizable || sepgrk {} --ins={ins} --outs={outs}"#;
    let formula = "(((G a) U x) <-> y) && F (b || ((G a) U x) || y)";
    let line =
        format!("sepgrk shrink -f '{formula}' --outs x,y --format ltl --json --solver '{solver}'");
    let shrunk = sandbox.expect(1, &line).json();
    assert_eq!(shrunk["spec"].as_str().unwrap().split_whitespace().count(), 7, "{shrunk}");
}

#[test]
fn a_controller_that_cannot_be_read_is_a_finding() {
    let line = r#"sepgrk shrink -f x --outs x --format ltl --json --solver 'printf "REALIZABLE\naag 1 1 0 1 0\n"'"#;
    assert_eq!(Sandbox::new().expect(1, line).json()["kind"], json!("wrong-controller"));
}

#[test]
fn an_output_that_a_circuit_leaves_out_must_win_with_every_value() {
    let sandbox = Sandbox::new();
    sandbox.write("copy.aag", "aag 1 1 0 1 0\n2\n2\ni0 a\no0 x\n");
    sandbox.write("none.aag", "aag 0 0 0 0 0\n");
    for engine in ["product", "symbolic"] {
        let verify = |status, formula: &str, file: &str| {
            let line = format!(
                "sepgrk verify -f '{formula}' --ins a,b --outs x,y {file} --engine {engine}"
            );
            sandbox.expect(status, &line).out
        };
        verify(0, "G (a <-> x) & G (y | !y | b)", "copy.aag");
        verify(0, "G F y | F G !y", "none.aag");
        assert_has(&verify(1, "G (a <-> x) & G !y", "copy.aag"), "no output `y`");
        verify(1, "F G y | F G !y", "none.aag");
        verify(0, "G F a & F G !a", "none.aag --counter");
        verify(1, "G F a & G F !a & x", "none.aag --counter");
    }
}

const COUNTER: &str =
    "[INPUT]\nup\n[OUTPUT]\nn: 1...3\n[SYS_INIT]\nn = 1\n[SYS_TRANS]\nup' -> n' = 3\n";

#[test]
fn strategies_in_json_are_checked() {
    let sandbox = Sandbox::new();
    sandbox.write("s.structuredslugs", COUNTER);
    sandbox.write("s.spc", "ENV: up; SYS: n [0,2]; SYSINIT: n = 0; SYSTRANS: [](up' -> n' = 2);");
    let slugs = json!({"version": 0, "variables": ["up", "n@0.1.3", "n@1", "helper"], "nodes": {
        "0": {"state": [0, 0, 0, 0], "trans": [0, 2]},
        "1": {"state": [1, 0, 0, 1], "trans": [0, 2]},
        "2": {"state": [1, 0, 1, 1], "trans": [0, 2]}}});
    let gr1c = json!({"version": 1, "ENV": [{"up": "boolean"}], "SYS": [{"n": [0, 2]}], "nodes": {
        "0": {"state": [0, 0], "initial": true, "trans": ["0", "2"]},
        "1": {"state": [1, 0], "initial": true, "trans": ["0", "2"]},
        "2": {"state": [1, 2], "initial": false, "trans": ["0", "2"]}}});
    for (spec, strategy) in [("s.structuredslugs", &slugs), ("s.spc", &gr1c)] {
        let verify = |status, edit: &dyn Fn(&mut serde_json::Value), says: &str| {
            let mut strategy = strategy.clone();
            edit(&mut strategy);
            sandbox.write("s.json", strategy.to_string());
            let ran = sandbox.expect(status, &format!("sepgrk verify {spec} s.json"));
            assert_has(&(ran.out + &ran.err), says);
        };
        verify(0, &|_| {}, "Verified");
        verify(1, &|s| s["nodes"]["2"]["trans"] = json!([0, 1]), "safety guarantee");
        verify(1, &|s| s["nodes"]["2"]["trans"] = json!([2]), "no move");
        verify(1, &|s| _ = s["nodes"].as_object_mut().unwrap().remove("1"), "no move");
        verify(2, &|s| s["nodes"]["2"]["trans"] = json!([7]), "`7`, which is no node");
        verify(2, &|s| s["nodes"]["2"]["state"][1] = json!(3), "outside 0..");
        verify(2, &|s| s["nodes"]["2"]["state"] = json!([1]), "needs a list `state`");
        verify(2, &|s| s["version"] = json!(2), "versions 0 and 1");
        verify(
            2,
            &|s| {
                *s = serde_json::from_str(
                    &s.to_string().replace("\"n@1", "\"m@1").replace("\"n\"", "\"m\""),
                )
                .unwrap()
            },
            "no variable `m",
        );
        sandbox.expect(2, &format!("sepgrk verify {spec} s.json --counter"));
    }
    sandbox.write("s.json", "{\"nodes\": {\n\"0\": [,}");
    assert_has(&sandbox.expect(2, "sepgrk verify s.spc s.json").err, "s.json:2:7");
}
