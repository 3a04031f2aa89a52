//! `verify` on controllers as other tools write them, which know nothing of our monitors.

use crate::support::{Sandbox, assert_has};
use crate::verification::{CHECKS, failure};
use itertools::Itertools;
use sepgrk::Player::{Environment, System};
use sepgrk::{Engine, Player};

/// Why the controller loses, on which both checks must agree.
#[track_caller]
fn loss(spec: &str, file: &str, player: Player) -> Option<String> {
    let reasons = CHECKS.map(|check| Some(failure(spec, file, player, check).unwrap()?.reason));
    assert_eq!(reasons[0], reasons[1]);
    reasons[0].clone()
}

#[track_caller]
fn refusal(spec: &str, file: &str, player: Player) -> String {
    failure(spec, file, player, Engine::Auto).unwrap_err().to_string()
}

/// Two wires, straight or crossed.
fn wires([a, b, x, y]: [&str; 4], is_crossed: bool) -> String {
    let outputs = if is_crossed { "4\n2" } else { "2\n4" };
    format!("aag 3 3 0 2 0\n2\n4\n6\n{outputs}\ni0 {a}\ni1 {b}\ni2 clk\no0 {x}\no1 {y}\n")
}

const ECHO: &str =
    r#"1; 1; 1; 1; (GF "in:req_0" -> GF "out:ack_0") & (GF "in:req_1" -> GF "out:ack_1")"#;

#[test]
fn each_spelling_of_a_name_finds_its_own_variable() {
    for names in [
        ["req[0]", "req[1]", "ack[0]", "ack[1]"],
        ["in_req[0]", "in_req[1]", "out_ack[0]", "out_ack[1]"],
        ["req_0", "req_1", "controllable_ack_0", "controllable_ack_1"],
        ["REQ_0", "Req[1]", "controllable_ACK[0]", "ACK1"],
        ["\\req[0]", "a req[1]", "ack[0] n7", "out:ack_1"],
    ] {
        assert_eq!(loss(ECHO, &wires(names, false), System), None, "{names:?}");
        assert!(loss(ECHO, &wires(names, true), System).is_some(), "{names:?}");
    }
    let bare = wires(["req", "req[1]", "ack[0]", "ack[1]"], false);
    assert_has(&refusal(ECHO, &bare, System), "no variable `req`");
    let reset = wires(["rst_n", "req[1]", "ack[0]", "ack[1]"], false);
    assert_has(&refusal(ECHO, &reset, System), "tie the reset");
}

#[test]
fn the_nearest_spelling_wins_and_a_tie_is_refused() {
    let spec = r#"1; 1; 1; 1; (GF "in:ab" -> GF "out:x_0") & (GF "in:aB" -> GF "out:y")"#;
    assert_eq!(loss(spec, &wires(["ab", "aB", "x", "Y"], false), System), None);
    assert!(loss(spec, &wires(["aB", "ab", "x", "Y"], false), System).is_some());
    assert_has(&refusal(spec, &wires(["AB", "aB", "x", "y"], false), System), "ambiguous");
}

#[test]
fn verdicts_comments_and_unread_inputs_do_no_harm() {
    let symbols = "i0 req_0\ni1 req_1\no0 ack_0\no1 ack_1\n";
    let binary = format!("aig 2 2 0 2 0\n2\n4\n{symbols}").into_bytes();
    let machine = "HOA: v1 Start: 0 AP: 2 \"ack_0\" \"ack_1\" Acceptance: 0 t \
        controllable-AP: 0 1 --BODY-- State: 0 [0&1] 0 --END--";
    for file in [
        [b"REALIZABLE\n", &binary[..]].concat(),
        [&binary[..], b"cn\0\0\0\x04\xff\xfe\n\0"].concat(),
        format!("REALIZABLE\r\naag 2 2 0 2 0\r\n2\r\n4\r\n2\r\n4\r\n{symbols}c\r\n").into_bytes(),
        format!("REALIZABLE\n{machine}").into_bytes(),
    ] {
        assert!(failure(ECHO, file, System, Engine::Auto).unwrap().is_none());
    }
    let never = r#"1; !"out:y"; 1; X !"out:y"; GF "in:x" -> GF "out:y""#;
    assert_eq!(loss(never, "UNREALIZABLE\naag 1 1 0 1 0\n2\n1\ni0 y\no0 x\n", Environment), None);
}

/// A circuit from `r` to `g`, or the reverse, whose latch `m` holds its last input. Its output can
/// be 0, 1, the input as 2 or the latch as 4, and an odd number negates.
fn relay(player: Player, output: usize) -> String {
    let [seen, own] = if player == System { ["r", "g"] } else { ["g", "r"] };
    format!("aag 2 1 1 1 0\n2\n4 2\n{output}\ni0 {seen}\nl0 m\no0 {own}\n")
}

fn winners(spec: &str, player: Player, outputs: &[usize]) -> Vec<usize> {
    let wins = |&output: &usize| loss(spec, &relay(player, output), player).is_none();
    outputs.iter().copied().filter(wins).collect()
}

const ANY: [usize; 6] = [0, 1, 2, 3, 4, 5];
const MOORE: [usize; 4] = [0, 1, 4, 5];

fn tlsf(semantics: &str, target: &str, guarantee: &str) -> String {
    format!(
        "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: {target} }}\n\
         MAIN {{ INPUTS {{ r; }} OUTPUTS {{ g; }}\nGUARANTEE {{ {guarantee}; }} }}\n"
    )
}

#[test]
fn monitors_are_added_for_both_players() {
    let mealy = |guarantee| tlsf("Mealy", "Mealy", guarantee);
    assert_eq!(winners(&mealy("G (r -> F g)"), System, &ANY), [1, 2, 4]);
    assert_eq!(winners(&mealy("G (r -> X X g)"), System, &ANY), [1]);
    assert_eq!(winners(&mealy("!g W r"), System, &ANY), [0, 2, 4]);
    assert_eq!(winners(&mealy("G (g <-> X X r) && G F g"), Environment, &MOORE), [0]);
    assert_eq!(winners(&mealy("F (g <-> X r)"), Environment, &MOORE), [5]);
    let past = "spec S env boolean r; sys boolean g; gar alw g <-> PREV(r);";
    assert_eq!(winners(past, System, &ANY), [4]);
}

#[test]
fn a_counter_strategy_for_tlsf_keeps_its_assumptions_after_a_broken_guarantee() {
    // Only the environment that always requests wins. The others do make the system fail.
    let spec = tlsf("Mealy", "Mealy", "G F r -> G (g && X !g)");
    assert_eq!(winners(&spec, Environment, &[0, 1]), [1]);
}

#[test]
fn an_output_that_a_machine_leaves_out_may_take_any_value() {
    let silent = r#"HOA: v1 Start: 0 AP: 1 "r" Acceptance: 0 t controllable-AP: --BODY-- State: 0 [t] 0 --END--"#;
    assert_eq!(loss(&tlsf("Mealy", "Mealy", "G (g || !g)"), silent, System), None);
    for guarantee in ["F g", "F !g"] {
        assert!(loss(&tlsf("Mealy", "Mealy", guarantee), silent, System).is_some());
    }
}

#[test]
fn a_moore_machine_moves_before_it_sees_the_input() {
    let moore = |guarantee| tlsf("Moore", "Moore", guarantee);
    assert_eq!(winners(&moore("!g && G (r <-> X g)"), System, &MOORE), [4]);
    assert_eq!(winners(&moore("G (r <-> g)"), System, &MOORE), [0; 0]);
    assert_eq!(winners(&moore("F (r <-> g)"), Environment, &ANY), [3]);
    assert_eq!(winners(&tlsf("Mealy", "Moore", "G (r <-> g)"), System, &MOORE), [4]);
    assert_has(&refusal(&moore("G (r <-> g)"), &relay(System, 2), System), "Moore machine");

    let machine = |body: &str| {
        format!(
            "HOA: v1 Start: 0 AP: 2 \"r\" \"g\" Acceptance: 0 t --BODY-- State: 0 {body} --END--"
        )
    };
    let delay = machine("[!0&!1] 0 [0&!1] 1 State: 1 [!0&1] 0 [0&1] 1");
    assert_eq!(loss(&moore("!g && G (r <-> X g)"), &delay, System), None);
    assert!(loss(&moore("G (r <-> g)"), &delay, System).is_some());
    for peeking in ["[0&1 | !0&!1] 0", "[0&1] 0 [!0&!1] 0", "[t] 0 [t] 1 State: 1"] {
        assert_has(&loss(&moore("true"), &machine(peeking), System).unwrap(), "no edge");
    }
    let contrary = |body| loss(&moore("F (r <-> g)"), &machine(body), Environment).is_none();
    assert_eq!(["[0&!1 | !0&1] 0", "[0&!1] 0", "[0&!1 | 1] 0"].map(contrary), [true, false, false]);
}

#[test]
fn a_lost_play_of_a_moore_machine_has_the_timing_of_its_ports() {
    let spec = tlsf("Moore", "Moore", "F G (r <-> g)");
    for check in CHECKS {
        let trace = failure(&spec, relay(System, 4), System, check).unwrap().unwrap().trace;
        let steps = trace.steps.iter().chain(&trace.steps[trace.cycle_start.unwrap()..]);
        for (step, next) in steps.tuple_windows() {
            assert_eq!(step.input.as_ref().unwrap().get(0), next.output.as_ref().unwrap().get(0));
        }
    }
}

#[test]
fn what_we_write_for_a_moore_spec_has_its_timing() {
    let sandbox = Sandbox::new();
    let games = [("!g && G (r <-> X g)", ""), ("F (r <-> g)", "--counter")];
    for ((guarantee, flag), file) in games.into_iter().cartesian_product(["c.aag", "c.hoa"]) {
        sandbox.write("moore.tlsf", tlsf("Moore", "Moore", guarantee));
        assert_has(
            &sandbox.expect(0, &format!("sepgrk synth moore.tlsf -o {file} {flag}")).out,
            "Verified",
        );
        // A Mealy spec adds no delay, so this tests the timing from outside.
        let demand = if flag.is_empty() { guarantee.into() } else { format!("!({guarantee})") };
        let spec = tlsf("Mealy", "Mealy", &demand);
        let swapped = spec.replace("INPUTS { r; } OUTPUTS { g; }", "INPUTS { g; } OUTPUTS { r; }");
        let spec = if flag.is_empty() { spec } else { swapped };
        assert_eq!(loss(&spec, &sandbox.read(file), System), None, "{guarantee}: {file}");
    }
}

#[test]
fn auxiliary_variables_follow_from_the_rules_or_from_a_latch() {
    let spec = |rules| format!("spec S env boolean r; sys boolean g; aux boolean a; {rules}");
    let defined = spec("gar !a; gar G next(a) <-> r; gar alw g <-> a;");
    assert_eq!(winners(&defined, System, &ANY), [4]);
    assert_eq!(winners(&spec("gar alw a -> g; gar GF g;"), System, &[1]), [1]);
    // Only a controller that says when `a` holds can show that it recurs.
    let free = spec("gar GF a <-> r;");
    assert_has(&refusal(&free, &relay(System, 0), System), "auxiliary variable `a`");
    let named = relay(System, 0).replace("l0 m", "l0 a");
    assert_eq!(loss(&free, &named, System), None);
    // A latch that does not hold `a` shows nothing, whatever it is called.
    assert_has(&refusal(&free, &named.replace("4 2", "4 3"), System), "auxiliary variable `a`");
    // No choice of `a` saves these.
    for (rules, file) in ["gar GF g;", "gar G next(g);"]
        .map(spec)
        .iter()
        .cartesian_product([relay(System, 0), named])
    {
        let is_refuted = |check| failure(rules, &file, System, check).unwrap().is_some();
        assert!(CHECKS.into_iter().all(is_refuted), "{rules}");
    }
}

#[test]
fn a_lost_play_speaks_in_the_names_values_and_lines_of_the_spec() {
    let sandbox = Sandbox::new();
    let spec = "spec S\nenv {calm, storm} sky;\nsys Int(3..5) level;\n\
        gar alw PREV(sky = storm) -> level = 5;\n";
    sandbox.write("dyke.spectra", spec);
    sandbox.write("c.aag", "aag 1 1 0 2 0\n2\n1\n0\ni0 sky\no0 level[0]\no1 level[1]\n");
    for engine in ["product", "symbolic"] {
        let out =
            sandbox.expect(1, &format!("sepgrk verify dyke.spectra c.aag --engine {engine}")).out;
        for part in ["line 4", "PREV(sky = storm) -> level = 5", "0  sky=storm  level=4\n"] {
            assert_has(&out, part);
        }
    }
}
