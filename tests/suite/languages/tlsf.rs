//! TLSF: what its texts mean, which are refused, and how the commands show them.

use super::{errors, meanings};
use crate::support::{Sandbox, assert_has};
use sepgrk::{Class, Player, Spec};

fn info(semantics: &str, target: &str) -> String {
    format!("INFO {{ TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: {semantics} TARGET: {target} }}\n")
}

const SIGNALS: &str = "MAIN { INPUTS { a; b; bus[3]; } OUTPUTS { c; d; }";

fn main_of(semantics: &str, sections: &str) -> String {
    format!("{}{SIGNALS} {sections} }}", info(semantics, "Mealy"))
}

/// Each claim must hold of every play, and so its negation of none.
#[track_caller]
fn check_claims(definitions: &str, claims: &[&str]) {
    let info = info("Mealy", "Mealy");
    let start = format!(
        "{info}GLOBAL {{ DEFINITIONS {{ {definitions} }} }}
        MAIN {{ INPUTS {{ a; b; c; bus[3]; }} GUARANTEE {{ "
    );
    for claim in claims {
        let [holds, fails] = ["", "!"].map(|not| format!("{not}({claim}) }} }}"));
        meanings::check(&start, &[(&holds, true), (&fails, false)]);
    }
}

#[test]
fn operators_bind_as_in_syfco() {
    check_claims(
        "",
        &[
            "(a -> b U c) <-> ((a -> b) U c)",
            "(a && b W c) <-> ((a && b) W c)",
            "(a -> b <-> c) <-> (a -> (b <-> c))",
            "(! a || X b && c) <-> ((! a) || ((X b) && c))",
            "(G a -> F b) <-> ((G a) -> (F b))",
            "(NOT a AND b OR c IMPLIES a EQUIV b) <-> (!a && b || c -> a <-> b)",
            "(&&[0 <= i < 3] bus[i] || a) <-> (bus[0] && bus[1] && bus[2] || a)",
            "12 / 2 * 3 == 2 && 12 / 6 / 2 == 4 && 9 - 3 - 2 == 4 && 1 + 7 % 4 == 4",
            "(0 - 7) / 2 == 0 - 4 && (0 - 7) % 2 == 1",
            "1 LE 2 && ! 2 LE 2 && 2 LEQ 2 && 3 GE 2 && 2 GEQ 2 && 1 /= 2 && 1 NEQ 2",
        ],
    );
}

#[test]
fn sets_and_big_operators() {
    check_claims(
        "odd = {1, 3 .. 8};",
        &[
            "odd == {7, 5, 3, 1} && {9, 6 .. 1} == {3, 6, 9} && {3, 4 .. 2} == {}",
            "|odd| == 4 && SIZE odd == 4 && MIN odd == 1 && MAX odd == 7 && SIZEOF bus == 3",
            "{1} (+) {2, 3} (*) {3} == {1, 3} && odd (\\) {1} (-) {1} == odd",
            "3 IN odd && ! 2 <- odd && a ELEM {a, b}",
            "+[i IN odd] i == 16 && PROD[1 < i <= 4] i == 24 && SUM[i IN {}] i == 0",
            "(+)[0 <= i < 2, i <= j < 2] {2 * i + j} == {0, 1, 3} && CAP[i IN odd] {i, 0} == {0}",
            "(&&[i IN {}] a) && ! ||[i IN {}] a",
            "(EXISTS[f IN {a, X b}] f) <-> (a || X b)",
            "(X[2] a <-> X X a) && (G[1:2] a <-> X a && X X a) && (F[0:1] a <-> a || X a)",
        ],
    );
}

#[test]
fn functions_and_patterns() {
    check_claims(
        "log(x) = x <= 1 : 0  otherwise : 1 + log(x / 2);
        parity(v, i) = i == SIZEOF v : false  i < SIZEOF v : !(v[i] <-> parity(v, i + 1));
        goal(f) = f ~ _ U g : g  f ~ X g : goal(g)  otherwise : f;
        twice(a) = a + later; later = early; early = 2;
        enum Mode = OFF: 000, 011 ON: 1**;",
        &[
            "log(1024) == 10 && twice(2) == 4",
            "parity(bus, 1) <-> !(bus[1] <-> bus[2])",
            "goal(X (a U b)) <-> b",
            "(bus == ON <-> bus[0]) && (OFF != bus <-> bus[0] || !(bus[1] <-> bus[2]))",
        ],
    );
}

#[test]
fn an_enumerated_bus_holds_only_its_values() {
    let start = format!(
        "{}GLOBAL {{ DEFINITIONS {{ enum E = A: 00 B: 01 C: 10; }} }}
        MAIN {{ INPUTS {{ E i; }} OUTPUTS {{ E o; }}",
        info("Mealy", "Mealy")
    );
    let cases = [
        ("ASSERT { o == i } }", true),
        ("ASSERT { !(i[0] && i[1]) } }", true),
        ("GUARANTEE { F (o[0] && o[1]) } }", false),
    ];
    meanings::check(&start, &cases);
}

#[test]
fn each_semantics_has_its_own_verdict() {
    let verdicts = |sections: &str, wanted: [bool; 4]| {
        let names = ["Mealy", "Strict,Mealy", "Moore", "Moore,Strict"];
        for (semantics, wins) in names.into_iter().zip(wanted) {
            meanings::check("", &[(&main_of(semantics, sections), wins)]);
        }
    };
    verdicts("ASSERT { c <-> a }", [true, true, false, false]);
    verdicts("ASSERT { X c <-> a }", [true; 4]);
    // The system can break its assertion first, and the environment's requirement later.
    verdicts("REQUIRE { !c } ASSERT { !c && X !c } GUARANTEE { false }", [true, true, true, true]);
    verdicts("PRESET { !c } REQUIRE { !c } ASSERT { c }", [true, false, true, false]);
    verdicts("ASSUME { F G !c } ASSERT { false }", [true, false, true, false]);
    verdicts("REQUIRE { a } PRESET { a }", [false; 4]);
    verdicts("INITIALLY { a } PRESET { a }", [true; 4]);
}

#[test]
fn common_shapes_take_few_bits_and_stay_gr1() {
    let cases = [
        (
            "Mealy,Strict",
            "REQUIRE { c -> X a } ASSERT { a -> X c; d } ASSUME { G F b } GUARANTEE { G F c }",
            0,
        ),
        (
            "Mealy",
            "REQUIRE { c -> X a } ASSERT { a -> X c } ASSUME { G F b } GUARANTEE { G F c }",
            0,
        ),
        ("Mealy", "GUARANTEE { G (a -> X !a) && G F b -> G (a -> c) && G F d }", 0),
        ("Mealy", "GUARANTEE { G (a -> F c) }", 1),
        ("Mealy", "GUARANTEE { G (a -> X (c U b)) }", 1),
        ("Mealy", "GUARANTEE { G (a -> X X X c) }", 2),
        ("Mealy", "ASSUME { G (c -> F a) } ASSERT { b -> F d; a -> (c W b) }", 3),
    ];
    for (semantics, sections, monitors) in cases {
        let spec: Spec = main_of(semantics, sections).parse().unwrap();
        assert_eq!(spec.variables(Player::System).len(), 2 + monitors, "{sections}");
        assert!([Class::Separated, Class::Gr1].contains(&spec.class()), "{sections}");
    }
}

#[test]
fn bad_headers() {
    errors::check(
        "INFO { TITLE: \"t\" DESCRIPTION: \"d\"",
        &[
            ("SEMANTICS: »Mealey TARGET: Mealy }", "did you mean `Mealy`?"),
            (
                "SEMANTICS: Mealy,»Finite TARGET: Mealy }",
                "`Finite`, on finite words, is not supported",
            ),
            ("SEMANTICS: Mealy,»Moore TARGET: Mealy }", "expected `Mealy` or `Moore`"),
            ("SEMANTICS: Mealy »}", "INFO has no TARGET"),
            ("»TITLE: \"again\"", "declared twice"),
            ("SEMANTICS: Mealy TARGET: Mealy } MAIN { »GARANTEE {} }", "did you mean `GUARANTEE`?"),
            ("SEMANTICS: Mealy TARGET: Mealy } MAIN {} »MAIN {}", "expected the end of the file"),
        ],
    );
}

#[test]
fn bad_definitions() {
    let used = "} } MAIN { GUARANTEE { f(1) } }";
    let cases = [
        ("f(x) = »f(x + 1);", "the recursion of `f` does not end"),
        ("f(x) = x > 99 : true  otherwise : »f(x + 1) && f(x + 1);", "expands past the limit"),
        ("n = m; m = »n; f(x) = true;", "circular"),
        ("f(x) = true; unused(width) = »widht;", "did you mean `width`?"),
        ("f(x) = x == 1 : true  otherwise : »y;", "unknown name `y`"),
        ("f(x) = »g(x); g(x) = x > 1 : true;", "no case of `g` fits the arguments (1)"),
        ("f(x) = »f(x, x);", "takes 1 argument, not 2"),
        ("f(x, »x) = true;", "declared twice"),
        ("f(x) = »x : true;", "type error"),
        ("f(x) = true g »= 1;", "a `;` is missing"),
        ("enum E = A: 0* »B: 01; f(x) = true;", "overlaps"),
        ("enum E = A: 00 B: »1;", "has 2 bits"),
    ];
    for (definitions, cause) in cases {
        let start = format!("{}GLOBAL {{ DEFINITIONS {{", info("Mealy", "Mealy"));
        match cause {
            "expands past the limit" => {
                let text = format!("{start}{}{used}", definitions.replace('»', ""));
                assert_has(&text.parse::<Spec>().unwrap_err().to_string(), cause);
            }
            _ => errors::check(&start, &[(&format!("{definitions}{used}"), cause)]),
        }
    }
}

#[test]
fn bad_signals_and_formulas() {
    errors::check(
        &format!("{}{SIGNALS}", info("Mealy", "Mealy")),
        &[
            ("OUTPUTS { »a; } }", "declared twice"),
            ("OUTPUTS { »bus_1; } }", "two signals are called `bus_1`"),
            ("OUTPUTS { e[»0 - 1]; } }", "out of range"),
            ("OUTPUTS { »e[1000000000]; } }", "bits of variables"),
            ("OUTPUTS { »Mode e; } }", "unknown enumeration"),
            ("ASSERT { »buss[0] } }", "did you mean `bus`?"),
            ("ASSERT { bus[»3] } }", "the index 3 is out of range"),
            ("ASSERT { a && »bus } }", "type error: `bus` is a bus"),
            ("ASSERT { X[»a] b } }", "where a number is needed"),
            ("ASSERT { »a[0] } }", "where a bus is needed"),
            ("ASSERT { bus[»1 / 0] } }", "divides by zero"),
            ("ASSERT { bus[»99999999999999999999] } }", "out of range"),
            ("ASSERT { &&[»0 <= i < 1000000000000] a } }", "expands past the limit"),
            ("ASSERT { &&[i IN »{1, 1 .. 2}] a } }", "the range does not end"),
            ("ASSERT { &&[»i < 3] a } }", "expected a range"),
            ("ASSERT { a »b } }", "expected `;` or `}`"),
            ("ASSERT { a »& b } }", "write `&&`"),
            ("ASSERT { a »/* } }", "never closed"),
            ("ASSERT { »O F a } }", "`O F a` is not supported"),
        ],
    );
}

#[test]
fn a_circuit_has_just_the_signals_and_a_wrong_one_is_refuted() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, "sepgrk synth examples/arbiter.tlsf -o c.aag");
    let ports = sandbox.expect(0, "grep '^[io][0-9]' c.aag | cut -d' ' -f2 | xargs").out;
    assert_eq!(ports.trim(), "request_0 request_1 request_2 done grant_0 grant_1 grant_2");
    sandbox.expect(0, "sepgrk verify examples/arbiter.tlsf c.aag");
    let names =
        "i0 done\ni1 request_2\ni2 request_1\ni3 request_0\no0 grant_0\no1 grant_1\no2 grant_2\n";
    sandbox.write("first.aag", format!("aag 4 4 0 3 0\n2\n4\n6\n8\n1\n0\n0\n{names}"));
    let refuted = sandbox.expect(1, "sepgrk verify examples/arbiter.tlsf first.aag").out;
    assert_has(&refuted, "G (request[i] -> F grant[i]) for i = ");
    assert!(!refuted.contains("monitor"), "{refuted}");
}

#[test]
fn explain_blames_statements_as_they_are_written() {
    let sandbox = Sandbox::new();
    let sections = "\nASSERT { a -> X X c;\nd -> !a;\nb -> X (!c U d) }";
    sandbox.write("s.tlsf", main_of("Mealy", sections));
    let shown = sandbox.expect(1, "sepgrk explain s.tlsf").out;
    assert_has(&shown, "b -> X (!c U d)");
    assert!(!shown.contains("monitor"), "{shown}");
}
