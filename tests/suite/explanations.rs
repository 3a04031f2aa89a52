//! What `explain` and `play` say of why the system loses.

use crate::support::{Sandbox, assert_has};
use itertools::Itertools;
use sepgrk::{Explanation, Options, Source, Spec};

const TANK: &str =
    "spec Tank env boolean fault; env boolean other; sys boolean open; sys boolean refill;
gar refills: G open -> next(refill);
gar stops: G next(fault) -> !next(refill);
gar serves: GF open;";

fn explained(text: &str) -> Explanation {
    let spec = Spec::parse(&Source::new("spec", text)).unwrap();
    sepgrk::explain(&spec, &Options::new()).unwrap().unwrap()
}

fn core(rest: &str) -> Vec<String> {
    let core = explained(&format!("spec S env boolean a; sys boolean b;\n{rest}")).core;
    core.iter().map(|quote| format!("{} {}: {}", quote.line, quote.role, quote.text)).collect()
}

#[test]
fn the_system_takes_the_risk_that_its_goal_needs() {
    let explanation = explained(TANK);
    assert_eq!(explanation.shown, ["fault", "open", "refill"]);
    assert_has(&explanation.table(), "1  fault  (no move)   <- lost here");
    let ways =
        explanation.ways_out.iter().map(|way| (&*way.outputs, way.rule.as_ref().unwrap().line));
    assert_eq!(ways.collect_vec(), [("!refill", 2), ("refill", 3)]);
}

#[test]
fn a_long_play_shows_its_ends() {
    let explanation = explained("spec S sys Int(0..999) t; gar G next(t) = t + 1;");
    assert_eq!((explanation.lost_at, explanation.play.steps.len()), (Some(1000), 1001));
    assert!(explanation.table().lines().count() < 25);
    assert_has(&explanation.table(), " 999  -      t=999");
}

#[test]
fn a_core_has_whole_statements_and_the_definitions_and_ranges_that_it_takes() {
    let cases: [(&str, &[&str]); 9] = [
        ("gar both: G b &\n a;", &["2 safety guarantee: both: G b & a"]),
        ("gar both: (GF b) & (GF a);", &["2 guarantee: both: (GF b) & (GF a)"]),
        (
            "sys Int(0..3) t;\ngar G next(t) = t + 1;",
            &["3 safety guarantee: G next(t) = t + 1", "2 range: t is one of 0..3"],
        ),
        (
            "sys Int(0..3) t;\ngar GF t > 5;",
            &["3 guarantee: GF t > 5", "2 range: t is one of 0..3"],
        ),
        (
            "sys Int(0..9) t; gar t = 0;\ngar G t < 9 -> next(t) = t + 1;\ngar alw t < 7;",
            &["3 safety guarantee: G t < 9 -> next(t) = t + 1", "4 safety guarantee: alw t < 7"],
        ),
        ("sys Int(0..3) t;\ngar alw t > 1 & a;", &["3 safety guarantee: alw t > 1 & a"]),
        (
            "counter c(0..3) { c = 0; inc: a; overflow: keep; }\ngar alw c < 3;",
            &[
                "3 safety guarantee: alw c < 3",
                "2 counter: c(0..3) { c = 0; inc: a; overflow: keep; }",
            ],
        ),
        (
            "monitor boolean m { !m;\nG a -> next(m);\nG !b | a -> !next(m); }\nmonitor boolean k { !k; G next(k) = a; }\nasm GF k; gar GF m | b;",
            &["3 monitor: m { G a -> next(m) }", "4 monitor: m { G !b | a -> !next(m) }"],
        ),
        (
            "pattern never(p) { var boolean v; !v; G !p & !next(v); }\ngar calm: never(a);",
            &["3 safety guarantee: calm: never(a)"],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(core(text), expected, "{text}");
    }
    let slugs = explained("[INPUT]\n[OUTPUT]\nt: 0...5\n[SYS_TRANS]\nt' = t + 1").core;
    assert_eq!((slugs[1].line, &*slugs[1].text), (3, "t is one of 0..5"));
}

#[test]
fn play_says_where_a_person_goes_wrong_and_what_bars_each_output() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "tank.spectra",
        format!("{TANK}\ngar calm: G !(open & refill) & (a -> next(a));\naux boolean a;"),
    );
    let out = sandbox.expect(0, "echo open | sepgrk play tank.spectra").out;
    assert_has(&out, "without a move in the next step. `-` holds out longer.");
    assert_has(&out, "!refill  breaks line 2: refills");
    let out = sandbox.expect(0, "echo open refill | sepgrk play tank.spectra").out;
    assert_has(&out, "This breaks the safety guarantee on line 5, `calm: ... !(open & refill)`");
    assert!(!sandbox.expect(0, "echo - | sepgrk play tank.spectra").out.contains("holds out"));
}

#[test]
fn the_bits_of_a_compiled_slugs_file_are_shown_and_taken_as_integers() {
    let sandbox = Sandbox::new();
    sandbox.write("s.slugsin", "[INPUT]\nn@0.3.6\nn@1\nodd@0.0.7\n[OUTPUT]\nm@1\nm@0.0.3\n[SYS_INIT]\n& n@1 & m@1 ! m@0.0.3\n[ENV_INIT]\nn@1");
    assert_has(&sandbox.expect(0, "echo n=6 | sepgrk play s.slugsin").out, "input n=6  output m=2");
    let json = sandbox.expect(0, "echo n@1 | sepgrk play s.slugsin --json").json();
    assert_eq!(
        (&json["input_values"]["n"], &json["input_values"]["n@1"]),
        (&5.into(), &true.into())
    );
}
