//! Controllers for plants: cooperation, one calm strategy, recovery, and the lint that goes with them.

use crate::support::{Sandbox, assert_has};
use serde_json::{Value, json};

/// Draining it when it is empty leaves it without a move, which wins too.
const TANK: &str = "spec Tank env Int(0..5) level; sys boolean pump; sys boolean drain;
    asm level = 0;
    asm G pump & !drain -> next(level) = level + 1;
    asm G pump = drain -> next(level) = level;
    asm G !pump & drain -> next(level) = level - 1;
    gar !pump & !drain; gar GF level = 3; gar GF level = 1;";

/// One that never sails wins too.
const FERRY: &str = "spec Ferry env boolean docked; sys boolean sail; sys boolean unload;
    asm !docked;
    asm G !sail -> next(docked) = docked;
    asm GF docked;
    gar alw unload -> docked;";

fn with_spec(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("spec.spectra", text);
    sandbox
}

fn outputs(sandbox: &Sandbox, inputs: &[&str], line: &str) -> Vec<Value> {
    sandbox.write("inputs", inputs.join("\n"));
    let steps = sandbox.expect(0, &format!("sepgrk play {line} --inputs inputs --json")).out;
    steps.lines().map(|step| step.parse::<Value>().unwrap()["output_values"].clone()).collect()
}

#[test]
fn every_kind_of_controller_is_cooperative_where_the_ordinary_one_is_not() {
    for text in [TANK, FERRY, &format!("{FERRY} gar GF unload;")] {
        let sandbox = with_spec(text);
        for (file, options) in [("a.aag", ""), ("a.hoa", ""), ("a.aag", "--engine product")] {
            let ran =
                sandbox.expect(0, &format!("sepgrk synth spec.spectra -o {file} {options} --json"));
            assert_eq!((&ran.json()["cooperative"], &*ran.err), (&json!(true), ""), "{text}");
            sandbox.expect(0, &format!("sepgrk verify spec.spectra {file} --cooperative"));
        }
        let ran = sandbox.expect(0, "sepgrk synth spec.spectra -o a.aag --any-strategy --json");
        assert_eq!(ran.json()["cooperative"], Value::Null);
        sandbox.expect(0, "sepgrk verify spec.spectra a.aag");
        for engine in ["product", "symbolic"] {
            let line = format!("sepgrk verify spec.spectra a.aag --cooperative --engine {engine}");
            let cause = if text == TANK { "without a move" } else { "on line 4, `GF docked`" };
            assert_has(&sandbox.expect(1, &line).out, cause);
        }
    }
    let sandbox = with_spec(FERRY);
    for file in ["a.aag", "a.hoa"] {
        let ran = sandbox.expect(0, &format!("sepgrk synth spec.spectra --small -o {file} --json"));
        assert_eq!(ran.json()["cooperative"], true);
    }
}

#[test]
fn a_machine_that_leaves_a_choice_must_cooperate_whatever_it_chooses() {
    let sandbox = with_spec(FERRY);
    for (label, status) in [("1 & !2", 0), ("!2", 1)] {
        let head = r#"HOA: v1 Start: 0 AP: 3 "docked" "sail" "unload" Acceptance: 0 t"#;
        sandbox.write("a.hoa", format!("{head} --BODY-- State: 0 [{label}] 0 --END--"));
        for engine in ["product", "symbolic"] {
            sandbox.expect(
                status,
                &format!("sepgrk verify spec.spectra a.hoa --cooperative --engine {engine}"),
            );
        }
    }
}

#[test]
fn without_a_cooperative_controller_there_is_a_warning_with_a_run() {
    let sandbox = with_spec(&TANK.replace("level = 3", "level = 3 & level = 4"));
    for line in [
        "synth spec.spectra -o a.aag --json",
        "synth spec.spectra -o a.c --no-verify --json",
        "play spec.spectra",
    ] {
        let ran = sandbox.expect(0, &format!("sepgrk {line}"));
        assert_has(&ran.err, "not cooperative");
        assert_has(&ran.err, "(no move)");
        assert!(ran.out.is_empty() || ran.json()["cooperative"] == false);
    }
}

#[test]
fn cooperation_is_judged_only_where_it_has_a_meaning() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "other.sgrk",
        r#"1; 1; "out:a" -> X "in:r"; 1; FG "out:a" | GF !"in:r" & FG !"out:a""#,
    );
    sandbox.expect(0, "sepgrk export examples/on_request.sgrk --to tlsf > a.tlsf");
    for (spec, expected) in [
        ("examples/arbiter.sgrk", json!(true)),
        ("other.sgrk", json!(null)),
        ("a.tlsf", json!(null)),
    ] {
        let ran = sandbox.expect(0, &format!("sepgrk synth {spec} -o a.aag --json"));
        assert_eq!(ran.json()["cooperative"], expected, "{spec}");
        sandbox.expect(
            if expected == true { 0 } else { 2 },
            &format!("sepgrk verify {spec} a.aag --cooperative"),
        );
    }
    assert_has(&sandbox.expect(2, "sepgrk synth a.tlsf -o a.aag --recover").err, "TLSF");
}

#[test]
fn the_idle_lift_stays_still_and_its_files_move_as_play_does() {
    let sandbox = Sandbox::new();
    let inputs =
        [&["-"; 12][..], &["call[2]"], &["-"; 12], &["call[0] blocked"], &["-"; 12]].concat();
    let played = outputs(&sandbox, &inputs, "examples/lift.spectra");
    assert!(played[..12].iter().all(|output| *output == json!({"floor": 0, "door": "shut"})));
    assert!(played.contains(&json!({"floor": 2, "door": "open"})));
    for file in ["lift.aig", "lift.hoa"] {
        sandbox.expect(0, &format!("sepgrk synth examples/lift.spectra -o {file} --no-verify"));
        assert_eq!(
            outputs(&sandbox, &inputs, &format!("examples/lift.spectra --controller {file}")),
            played
        );
    }
}

#[test]
fn a_file_that_breaks_its_rules_is_stopped_in_play() {
    let sandbox = with_spec(FERRY);
    sandbox.write("a.aag", "aag 1 1 0 2 0\n2\n1\n1\ni0 docked\no0 sail\no1 unload\n");
    let ran = sandbox.expect(2, "echo - | sepgrk play spec.spectra --controller a.aag");
    assert_has(&ran.err, "the controller's output `sail unload` breaks");
}

#[test]
fn a_recovering_controller_reports_goes_on_and_refuses_only_what_it_must() {
    let sandbox = with_spec(
        "spec S env Int(0..7) level; env boolean stop; sys boolean pump;
         asm level = 0;
         asm G next(level) <= level + 1;
         asm alw level <= 5 | !stop;
         gar alw pump = !stop; gar alw level > 5 -> pump;",
    );
    let inputs = ["level=3", "level=5", "level=5 stop", "level=6", "level=7 stop", "level=7"];
    let played = outputs(&sandbox, &inputs, "spec.spectra --recover");
    let expected = [
        (true, 2, false),
        (true, 3, false),
        (false, 0, false),
        (true, 0, false),
        (true, 4, true),
        (true, 0, false),
    ];
    let expected = expected.map(
        |(pump, line, refused)| json!({"pump": pump, "broken_line": line, "refused": refused}),
    );
    assert_eq!(played, expected);
    for file in ["a.aag", "a.hoa"] {
        let ran =
            sandbox.expect(0, &format!("sepgrk synth spec.spectra --recover -o {file} --json"));
        assert_eq!(
            (&ran.json()["verified"], &ran.json()["always_recovers"]),
            (&json!(true), &json!(false))
        );
        assert_has(&ran.err, "cannot recover from every broken step");
        sandbox.expect(0, &format!("sepgrk verify spec.spectra {file} --recover"));
        assert_eq!(
            outputs(&sandbox, &inputs, &format!("spec.spectra --recover --controller {file}")),
            played
        );
    }
    // A report of a broken step must be true.
    let lying = sandbox
        .read("a.aag")
        .replace("broken_line[0]", "x")
        .replace("refused", "broken_line[0]")
        .replace(" x\n", " refused\n");
    sandbox.write("a.aag", lying);
    sandbox.expect(1, "sepgrk verify spec.spectra a.aag --recover");
}

#[test]
fn lint_names_a_minimal_set_of_assumptions_that_the_system_can_defeat() {
    let mended = FERRY.replace("GF docked", "GF docked | !sail");
    for (text, lines, is_cycle) in [(TANK, &[5][..], false), (FERRY, &[3, 4], true)] {
        let found =
            with_spec(text).expect(1, "sepgrk lint spec.spectra --json").json()["lints"][0].clone();
        assert_eq!(found["code"], "not-well-separated");
        let named = Value::from_iter(
            found["assumptions"].as_array().unwrap().iter().map(|it| it["line"].clone()),
        );
        assert!(named == json!(lines) || (text == TANK && named == json!([3])), "{found}");
        assert_eq!(found["trace"]["cycle_start"].is_u64(), is_cycle);
    }
    with_spec(&mended).expect(0, "sepgrk lint spec.spectra");
}

#[test]
fn source_code_names_its_spec_and_spares_a_header_of_the_user() {
    let sandbox = Sandbox::new();
    sandbox.write("a*.sgrk", "1; 1; 1; 1; 1");
    sandbox.write("own.h", "int mine;");
    assert_has(
        &sandbox.expect(0, "sepgrk synth 'a*.sgrk' -o own.c --name pump").err,
        "own.h stays",
    );
    assert_eq!(sandbox.read("own.h"), "int mine;");
    let hash = sandbox.expect(0, "sha256sum 'a*.sgrk' || shasum -a 256 'a*.sgrk'").out;
    for part in ["Spec: a_.sgrk", &hash[..64], "Options: --name pump", "int pump_step("] {
        assert_has(&sandbox.read("own.c"), part);
    }
    assert_has(
        &sandbox.expect(2, "sepgrk synth 'a*.sgrk' -o missing/a.c").err,
        "no such directory",
    );
    sandbox.expect(2, "sepgrk synth 'a*.sgrk' -o a.c --name 'a b'");
}

#[test]
fn the_oracle_agrees_on_random_plants() {
    let report = Sandbox::new().expect(0, "sepgrk fuzz --plants --cases 200 --json").json();
    let count = |name: &str| report["mix"][name].as_u64().unwrap();
    assert!(
        5 * count("a cooperative controller, though the ordinary one is not")
            >= count("realizable"),
        "{report}"
    );
    assert!(count("a winning controller, but no cooperative one") > 5, "{report}");
}
