//! LTL: its spellings, its signals, its limits, and its place in TLSF and Spectra.

use crate::support::{Sandbox, assert_has};
use itertools::Itertools;
use sepgrk::{Error, Language, Options, RandomGames, Result, SolverInput, Source, Spec};

fn formula(text: &str, outputs: &[&str]) -> Result<Spec> {
    Spec::parse_ltl(&Source::new("formula", text), None, Some(outputs))
}

fn is_realizable(spec: &Spec) -> bool {
    sepgrk::solve(spec, &Options::new()).unwrap().is_realizable()
}

#[test]
fn spellings_and_precedence_are_those_of_ltlsynt_and_strix() {
    for (text, meaning) in [
        ("GFa U b", "(G F a) U b"),
        ("[]<>a => ()b", "(G F a) -> (X b)"),
        ("X[]a", "X G a"),
        ("a <-> b -> c", "a <-> (b -> c)"),
        ("a -> b <=> c", "a -> (b <-> c)"),
        ("a | b xor c & d", "a || (b xor (c && d))"),
        ("a U b V c W d & e", "(a U (b R (c W d))) && e"),
        ("!a M b", "(!a) M b"),
        ("p=0Uq=1", "(!p) U q"),
        ("~a /\\ b \\/ c * d + e", "(!a && b) || (c && d) || e"),
        ("□(a → ◇¬b)", "G (a -> (F !b))"),
        ("NOT a AND tt OR ff IMP b BIIMP c", "((!a && true) || false) -> (b <-> c)"),
        ("FALSE | True | 1 ^ 0", "false || true || (true xor false)"),
        ("aUb & X1 & Xa1 & a.b", "aUb && \"X1\" && (X a1) && \"a.b\""),
        ("\"F\" U \"a \\\"b\\\"\"", "\"F\" U \"a \\\"b\\\"\""),
        ("X[2]a & X[!]b", "(X X a) && (X b)"),
        ("F[1:2]a U G[..1]b", "(X (a || (X a))) U (b && (X b))"),
        ("F[2..$]a /* a /* nested */ comment */", "X X F a"),
    ] {
        let printed = formula(text, &[]).unwrap().to_ltl();
        assert_eq!(printed.trim(), meaning, "{text}");
    }
}

#[test]
fn a_listed_name_is_never_cut_and_any_other_gets_a_warning() {
    let listed = formula("G (Grant <-> tt)", &["Grant", "tt"]).unwrap();
    assert_eq!((&*listed.to_ltl(), listed.warnings()), ("G (\"Grant\" <-> \"tt\")\n", &[][..]));
    assert_has(formula("G (Fault -> x)", &["x"]).unwrap().warnings()[0].message(), "on `ault`");
    assert_eq!(formula("GFreq -> GF (req & x)", &["x"]).unwrap().warnings(), []);
    assert_has(formula("G grant", &["grnat"]).unwrap().warnings()[0].message(), "does not use it");
}

#[test]
fn bad_formulas_and_lists_name_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("two.ltl", "G a\nF x\n");
    sandbox.write("typo.ltl", "G a");
    sandbox.write("typo.part", ".input a");
    for (arguments, cause) in [
        ("-f 'G (a -> x)'", "whether `a` is an input"),
        ("-f 'G (reqest -> x)' --ins request --outs x", "did you mean `request`"),
        ("-f a --ins a --outs a", "both an input and an output"),
        ("-f 'i0 -> o0' --ins '/^i/'", "is a pattern"),
        ("-f 'a U' --ins a", "expected a formula, but the formula ends"),
        ("-f '' --ins a", "expected a formula"),
        ("-f '(a' --ins a", "`)`"),
        ("-f 'r[0]' --outs x", "double quotes"),
        ("-f '{a;b}[]-> x' --outs x", "PSL"),
        ("-f 'F[3:1] x' --outs x", "before the first"),
        ("-f '\"\"' --outs x", "name of a wire"),
        ("two.ltl --outs x", "one formula"),
        ("typo.ltl", "did you mean `.inputs`"),
        ("examples/lift.spectra --ins call", "for LTL formulas"),
        ("examples/burst.ltl -f a", "cannot be used with"),
    ] {
        assert_has(&sandbox.expect(2, &format!("sepgrk solve {arguments}")).err, cause);
    }
}

#[test]
fn every_command_takes_a_formula() {
    let sandbox = Sandbox::new();
    let (won, lost) = (
        "-f 'G F b -> G (a -> x U (b & X G F x))' --ins a,b",
        "-f 'G F (a & X (x U y)) <-> G F x' --outs y",
    );
    for line in [
        won.into(),
        format!("region {won}"),
        format!("synth {won} -o c.aag"),
        format!("verify {won} c.aag"),
        format!("synth {won} --small -o c.hoa"),
        format!("verify c.hoa {won}"),
        format!("synth {lost} --counter -o e.aag"),
        format!("verify {lost} --counter e.aag"),
        format!("play {won} < /dev/null"),
        format!("lint {won}"),
        format!("draw {won} -o game.dot"),
        format!("export {won} --to tlsf > game.tlsf && sepgrk verify game.tlsf c.aag"),
        format!("export {won} --to sgrk | sepgrk solve -"),
        "solve examples/burst.ltl".into(),
        "export examples/arbiter.sgrk --to ltl > back.ltl && sepgrk back.ltl".into(),
    ] {
        sandbox.expect(0, &format!("sepgrk {line}"));
    }
    sandbox.expect(0, "echo 'G (a <-> x)' | sepgrk solve - --ins a");
    assert_has(&sandbox.expect(1, &format!("sepgrk explain {lost}")).out, "G F (a & X (x U y))");
    assert_has(&sandbox.expect(0, &format!("sepgrk crosscheck {won}")).out, "against its formula");
}

#[test]
fn a_formula_that_is_too_large_is_unknown_and_named() {
    let wide = (0..24).map(|n| format!("(a{n} U (b{n} & X (c{n} U x)))")).join(" | ");
    for (text, part) in
        [(format!("G F x & G ({wide})"), "`G ((a0 U"), ("F X[20000] x".into(), "`X[20000] x`")]
    {
        let Err(Error::Limit(reason)) = formula(&text, &["x"]) else { panic!("{text}") };
        assert_has(&reason, part);
    }
    let ran = Sandbox::new().expect(3, "sepgrk -f 'X[20000] x' --outs x");
    assert_eq!(ran.out, "Unknown\n");
}

#[test]
fn parts_of_an_automatons_goal_are_not_met_one_by_one() {
    let spec = formula("X F !X[2] F[0:2] !x & G (x -> X (x -> X !x))", &["x"]).unwrap();
    for tuning in 0..8 {
        let report = sepgrk::crosscheck(&spec, &Options::new().random_tuning(tuning)).unwrap();
        assert_eq!((report.difference, report.is_realizable), (None, false));
    }
}

#[test]
fn many_events_under_one_eventually_need_only_a_bit_each() {
    let silent = (0..40).map(|n| format!("G !seen{n}")).join(" | ");
    let spec = formula(&format!("G (G !report -> {silent})"), &["report"]).unwrap();
    assert!(is_realizable(&spec) && spec.variables(sepgrk::Player::System).len() < 45);
}

#[test]
fn a_tlsf_spec_exports_its_own_formula() {
    let sandbox = Sandbox::new();
    let spec = |semantics: &str, guarantee: &str| {
        let info = format!(
            "TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: {}",
            &semantics[..5]
        );
        let main =
            "INPUTS { r[2]; } OUTPUTS { G1; } INITIALLY { !r[0] } REQUIRE { r[1] } ASSERT { X G1 }";
        sandbox.write(
            "s.tlsf",
            format!("INFO {{ {info} }} MAIN {{ {main} GUARANTEE {{ {guarantee} }} }}"),
        );
    };
    for (semantics, meaning) in [
        ("Mealy", "(!r_0) -> ((G r_1) -> ((G X g1) && (F r_0)))"),
        ("Mealy,Strict", "(!r_0) -> (((X g1) W (!r_1)) && ((G r_1) -> (F r_0)))"),
        ("Moore", "(!X r_0) -> ((G X r_1) -> ((G X g1) && (F X r_0)))"),
    ] {
        spec(semantics, "F r[0]");
        let ran = sandbox.expect(0, "sepgrk export s.tlsf --to formula");
        assert_eq!(ran.out.trim(), meaning);
        assert_has(&ran.err, "--ins='r_0,r_1' --outs=g1");
        assert_has(&sandbox.expect(0, "sepgrk crosscheck s.tlsf").out, "against its formula");
    }
    spec("Mealy", "Y r[0]");
    assert_has(&sandbox.expect(2, "sepgrk export s.tlsf --to formula").err, "past operator");
}

#[test]
fn random_formulas_mean_the_same_in_tlsf_and_in_spectra() {
    let games = RandomGames::new().max_variables(2).formulas(14);
    let verdicts = (0..300).map(|seed| {
        let spec = games.spec(seed);
        let (text, verdict) = (spec.to_ltl(), is_realizable(&spec));
        let tlsf = SolverInput::Tlsf.write(&spec);
        assert_eq!(is_realizable(&tlsf.parse().unwrap()), verdict, "{tlsf}");
        // Behind `F`, no part of the formula is a safety rule.
        let (later, has_its_operators) =
            (format!("F ({})", text.trim()), !text.contains(['M', 'X']));
        let body = later.replace("&&", "&").replace("||", "|").replace('a', "(a = 2)");
        let spectra = format!(
            "spec S env Int(0..2) a; env boolean b; sys boolean x; sys boolean y; gar {body};"
        );
        if has_its_operators && !text.contains("false") {
            let bare = formula(&later, &["x", "y"]).unwrap();
            let typed = Spec::parse_as(&Source::new("typed", &*spectra), Language::Spectra);
            assert_eq!(is_realizable(&typed.unwrap()), is_realizable(&bare), "{spectra}");
        }
        verdict
    });
    assert!((90..210).contains(&verdicts.filter(|&verdict| verdict).count()));
}

fn spectra(statements: &str) -> Result<Spec> {
    format!("spec S env boolean call; env boolean stop; sys Int(0..3) level; {statements}").parse()
}

#[test]
fn spectra_statements_may_be_temporal() {
    for (statements, verdict) in [
        ("gar G (call -> F level = 3);", true),
        ("gar G call -> F level = 3; gar alw stop -> level = 0;", false),
        ("gar G call -> F level = 3; gar alw stop -> level = 0; asm G stop -> F !stop;", true),
        ("gar level < 3 U level = 3 & stop;", false),
        ("gar level < 3 U (level = 3 & stop); asm F stop;", true),
        ("gar level = 0 W call; gar G call -> next(G level = 1);", true),
        ("gar stop R level = 2; gar F level = 1;", false),
        ("gar GF (call & next(level = 1 U level = 2)); asm GF call;", true),
        ("gar G (PREV(call) -> GF level = 1);", true),
        ("gar forall n in Int(0..3). G (call -> F level = n);", true),
        (
            "predicate soon(boolean p): F p; define served := soon(level = 2); gar G call -> served;",
            true,
        ),
        // Such a statement is judged on the whole play, so a broken `GF` assumption excuses it.
        ("asm GF level = 0; gar call W false;", true),
        ("asm GF level = 0; gar G call;", false),
    ] {
        assert_eq!(is_realizable(&spectra(statements).unwrap()), verdict, "{statements}");
    }
    for statements in [
        "gar G PREV(F call);",
        "define soon := F call; monitor boolean m { G m = soon; } gar GF m;",
        "counter n (0..3) { inc: F call; } gar GF n = 0;",
        "pattern p(a) { G a; } gar p(F call);",
        "gar trig [F call] |=> [stop];",
    ] {
        assert_has(&spectra(statements).unwrap_err().to_string(), "cannot stand here");
    }
}

#[test]
fn spectra_names_that_look_like_those_operators_keep_their_meaning() {
    let text = "spec S env Int(1..2) F; env boolean U; env boolean R; sys boolean W; sys Int(0..1) G;
        gar G W = U; gar GF W | !U; gar alw G = F - 1; gar G PREV R -> next(W) | !next(U); gar G U -> W;";
    let renamed = text.replace(" F", " f").replace('U', "u").replace(" R", " r").replace('W', "w");
    let renamed = renamed.replace(") G;", ") g;").replace("alw G", "alw g");
    let game = |text: &str| text.parse::<Spec>().unwrap().to_string().to_lowercase();
    assert_eq!(game(text), game(&renamed));
    assert!(!is_realizable(
        &spectra("predicate F(boolean p): p; gar G F(call); asm GF call;").unwrap()
    ));
    assert!(is_realizable(&spectra("gar G F(call); asm GF call;").unwrap()));
}

#[test]
fn odd_names_stay_text_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.ltl",
        r#"G ("a */ \"b\" {}" <-> "x[0]") && G ("é\\" <-> X "x[0]" | "$(touch hit)")"#,
    );
    let spec = r#"odd.ltl --outs 'x[0],$(touch hit),é\'"#;
    for format in ["aag", "hoa", "dot", "c", "py", "rs", "v"] {
        assert_has(
            &sandbox.expect(0, &format!("sepgrk synth {spec} -o c.{format}")).out,
            "Verified",
        );
    }
    assert!(!sandbox.read("c.c").contains("*/ \"b") && !sandbox.read("c.v").contains("*/ \"b"));
    sandbox.expect(
        0,
        &format!(
            "sepgrk shrink {spec} --format ltl --solver 'sepgrk {{}} --ins {{ins}} --outs {{outs}}'"
        ),
    );
    assert!(!sandbox.path("hit").exists());
}
