//! The default circuits: what they leave out, and that their checks are short.

use crate::support::{Sandbox, assert_has};
use itertools::Itertools;

/// Grants that exclude each other, each of which is asked for. With `clash`, some come in pairs.
fn arbiter(clients: usize, clash: bool) -> String {
    let pairs = || (0..clients).tuple_combinations::<(_, _)>();
    let exclusive = pairs().map(|(a, b)| format!("G !(g{a} && g{b})"));
    let served = (0..clients).map(|a| format!("G (r{a} -> F g{a})"));
    let together = pairs().map(|(a, b)| format!("G (r{a} && X r{b} -> F (g{a} && g{b}))"));
    exclusive.chain(served).chain(together.filter(|_| clash)).join(" && ")
}

fn with_formula(formula: &str, clients: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    let names = |letter| (0..clients).map(|client| format!("{letter}{client}")).join(" ");
    sandbox.write("spec.ltl", formula);
    sandbox.write("spec.part", format!(".inputs {}\n.outputs {}\n", names('r'), names('g')));
    sandbox
}

#[test]
fn a_game_that_is_lost_on_two_inputs_is_decided_however_many_it_has() {
    let sandbox = with_formula(&arbiter(24, true), 24);
    assert_has(&sandbox.expect(1, "sepgrk solve spec.ltl -v").err, "the environment wins with");
    let ran = sandbox.expect(0, "sepgrk synth spec.ltl --counter -o lost.aag --json -v");
    assert_eq!((&ran.json()["verified"], &ran.json()["gates"]), (&true.into(), &0.into()));
    assert!(!ran.err.contains("certificate does not"), "{}", ran.err);
}

#[test]
fn a_game_that_is_lost_only_on_its_last_inputs_is_still_lost() {
    let formula = format!("{} && G (r7 && X r6 -> F (g6 && g7))", arbiter(8, false));
    let sandbox =
        with_formula(&format!("{formula} && G (r0 -> X[12] (g0 || !g0 && r0 || !r0))"), 8);
    assert_eq!(
        sandbox.expect(0, "sepgrk synth spec.ltl --counter -o lost.aag --json").json()["verified"],
        true
    );
}

#[test]
fn goals_that_can_be_met_at_once_need_no_counter() {
    let formula = (0..20).map(|a| format!("G (r{a} -> F g{a})")).join(" && ");
    let json = with_formula(&formula, 20).expect(0, "sepgrk synth spec.ltl -o c.aag --json").json();
    assert_eq!(
        [&json["verified"], &json["gates"], &json["latches"]],
        [&true.into(), &0.into(), &0.into()] as [&serde_json::Value; 3]
    );
}

#[test]
fn a_wide_game_is_verified_by_its_certificate_and_also_without_it() {
    let sandbox = with_formula(&arbiter(10, false), 10);
    let ran = sandbox.expect(0, "sepgrk synth spec.ltl -o c.aag --json -v");
    assert_eq!(ran.json()["check"], "symbolic");
    assert!(!ran.err.contains("races"), "{}", ran.err);
    assert!(ran.json()["gates"].as_u64().unwrap() < 200, "{}", ran.out);
    sandbox.expect(0, "sepgrk verify spec.ltl c.aag");
}

#[test]
fn a_certificate_for_another_game_verifies_nothing() {
    let read = |formula: &str| {
        let sandbox = with_formula(formula, 10);
        sepgrk::Spec::read(sandbox.path("spec.ltl")).unwrap()
    };
    let (formula, options) = (arbiter(10, false), sepgrk::Options::new());
    let solution = sepgrk::solve(&read(&formula), &options).unwrap();
    let export = solution.export(sepgrk::ControllerFormat::Aag).unwrap();
    assert!(export.verify(solution.spec(), &options).unwrap().is_some());
    for harder in ["G !g3", "G F (g0 && g1)", "F G !g2", "G (r4 -> X g4)"] {
        let verified = export.verify(&read(&format!("{formula} && {harder}")), &options);
        assert!(matches!(verified, Err(sepgrk::Error::Internal(_))), "{harder}: {verified:?}");
    }
}

#[test]
fn the_certificate_of_a_moore_controller_fits_its_file() {
    let (sandbox, formula) = (Sandbox::new(), arbiter(12, false));
    let names = |letter| (0..12).map(|client| format!("{letter}{client};")).join(" ");
    let info = r#"TITLE: "a" DESCRIPTION: "a" SEMANTICS: Moore TARGET: Moore"#;
    let main = format!("INPUTS {{ {} }} OUTPUTS {{ {} }}", names('r'), names('g'));
    let main = format!("{main} ASSUME {{ G F r0; G F !r0; }} GUARANTEE {{ {formula}; }}");
    sandbox.write("spec.tlsf", format!("INFO {{ {info} }} MAIN {{ {main} }}"));
    let ran = sandbox.expect(0, "sepgrk synth spec.tlsf -o c.aag --json -v");
    assert_eq!(ran.json()["check"], "symbolic");
    assert!(!ran.err.contains("races"), "{}", ran.err);
}

/// The JSON of `synth` for a game of the paper, whose certificate must hold.
fn certified(sandbox: &Sandbox, family: &str) -> serde_json::Value {
    sandbox.write("spec.sgrk", sandbox.expect(0, &format!("sepgrk generate {family}")).out);
    let ran = sandbox.expect(0, "sepgrk synth spec.sgrk -o c.aag --json -v");
    assert!(!ran.err.contains("certificate does not"), "{}", ran.err);
    assert_eq!(ran.json()["check"], "symbolic");
    ran.json()
}

#[test]
fn a_separated_game_too_large_to_list_is_verified_and_counts_no_goals_in_vain() {
    assert_eq!(certified(&Sandbox::new(), "cleaning 24")["latches"], 48);
}

#[test]
fn a_large_separated_game_gets_a_prompt_controller_from_every_engine() {
    let sandbox = Sandbox::new();
    assert!(certified(&sandbox, "railway 6 3")["gates"].as_u64().unwrap() < 500);
    sandbox.expect(0, "sepgrk verify spec.sgrk c.aag");
    for engine in ["factored", "symbolic"] {
        sandbox.expect(0, &format!("sepgrk synth spec.sgrk -o {engine}.aag --engine {engine}"));
        assert_eq!(sandbox.read(&format!("{engine}.aag")), sandbox.read("c.aag"));
    }
}
