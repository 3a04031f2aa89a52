//! The repairs that `explain` proposes, in each language.

use crate::support::{Sandbox, assert_has, example};
use itertools::Itertools;
use sepgrk::{Options, Source, Spec};

fn repairs(name: &str, text: &str) -> Vec<String> {
    let (spec, options) = (Spec::parse(&Source::new(name, text)).unwrap(), Options::new());
    let repairs = sepgrk::explain(&spec, &options).unwrap().unwrap().repairs(&options).unwrap();
    for repair in &repairs.found {
        let repaired = Spec::parse(&Source::new(name, &*repair.text)).unwrap();
        assert!(sepgrk::solve(&repaired, &options).unwrap().is_realizable(), "{}", repair.text);
    }
    repairs.found.iter().map(|repair| repair.statements.join(" ")).collect()
}

fn tlsf(semantics: &str, main: &str) -> String {
    format!(
        "INFO {{ TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: {semantics} TARGET: {semantics} }}\n\
         MAIN {{ INPUTS {{ a; r[2]; }} OUTPUTS {{ g; }} {main} }} // the end }}"
    )
}

#[test]
fn the_first_repair_is_the_forgotten_assumption_in_the_files_own_syntax() {
    let spectra = |rest: &str| {
        format!(
            "spec S env boolean a; env Int(-2..9) n; env {{lo, mid, hi}} m; sys boolean g; {rest} // end"
        )
    };
    let slugs = |rest: &str| format!("[INPUT]\na\nn: 2...9\n[OUTPUT]\ng\n{rest}");
    let bits = |rest: &str| format!("[INPUT]\na\nn@0.0.3\nn@1\n[OUTPUT]\ng\n{rest}");
    let gr1c = |rest: &str| format!("ENV: a n [0,9]; SYS: g; {rest}");
    let cases = [
        ("spectra", spectra("gar alw g -> a; gar GF g;"), "asm GF a;"),
        ("spectra", spectra("gar alw g -> n > 3; gar GF g;"), "asm GF n >= 4;"),
        ("spectra", spectra("gar alw g -> m != mid; gar GF g;"), "asm GF m != mid;"),
        ("spectra", spectra("gar alw n > -1 | m = lo;"), "asm alw n <= -1 -> m = lo;"),
        ("spectra", spectra("gar !g; gar a -> g;"), "asm !a;"),
        (
            "spectra",
            spectra("gar G g -> next(g) & !next(a); gar GF g; asm !a; asm GF !a;"),
            "asm G g -> !next(a);",
        ),
        (
            "structuredslugs",
            slugs("[SYS_TRANS]\ng' -> n' > 4\n[SYS_LIVENESS]\ng"),
            "[ENV_LIVENESS]\nn >= 5",
        ),
        (
            "structuredslugs",
            slugs("[SYS_TRANS]\nn' != 3"),
            "[ENV_INIT]\nn != 3 [ENV_TRANS]\nn' != 3",
        ),
        ("slugsin", bits("[SYS_TRANS]\n| ! g' n@1'\n[SYS_LIVENESS]\ng"), "[ENV_LIVENESS]\nn@1"),
        ("spc", gr1c("SYSTRANS: [](g' -> n' < 3); SYSGOAL: []<>g;"), "ENVGOAL: []<>(n <= 2);"),
        (
            "spc",
            gr1c("ENVINIT: n = 1 | n = 2; SYSTRANS: [](!a');"),
            "ENVINIT: !a; ENVTRANS: [](!a');",
        ),
        (
            "tlsf",
            tlsf("Mealy", "ASSERT { g -> r[1]; } GUARANTEE { G F g; }"),
            "ASSUME { G F (r[1]); }",
        ),
        ("tlsf", tlsf("Moore", "ASSERT { a -> X g; r[0] -> X !g; }"), "REQUIRE { a -> !r[0]; }"),
        ("sgrk", "1; 1; 1; X \"out:g\" -> X \"in:a\"; GF \"out:g\" # end".into(), "GF \"in:a\""),
    ];
    for (extension, text, first) in cases {
        let found = repairs(&format!("spec.{extension}"), &text);
        assert_eq!(found.first().map(String::as_str), Some(first), "{text}\n{found:#?}");
    }
    let ran =
        Sandbox::new().expect(1, "sepgrk explain -f 'G (g -> \"Ok 1\") & GF g' --outs g --json");
    assert_eq!(ran.json()["repairs"][0][0], "G F \"Ok 1\"");
}

#[test]
fn a_repair_can_be_appended_or_written() {
    let sandbox = Sandbox::new();
    let careless =
        example("lift.spectra").lines().filter(|line| !line.contains("doorClears")).join("\n");
    sandbox.write("lift.spectra", &careless);
    let json = sandbox.expect(1, "sepgrk explain lift.spectra --json -o first.spectra").json();
    assert_eq!(json["repairs"][0], serde_json::json!(["asm GF !blocked;"]));
    assert_eq!(sandbox.read("first.spectra"), format!("{careless}asm GF !blocked;\n"));
    for repair in json["repairs"].as_array().unwrap() {
        let statements =
            repair.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).join("\n");
        sandbox.write("repaired.spectra", format!("{careless}\n{statements}"));
        sandbox.expect(0, "sepgrk solve repaired.spectra && sepgrk lint repaired.spectra");
    }
    sandbox.expect(2, "sepgrk explain lift.spectra -o lift.spectra");
    assert!(!sandbox.expect(1, "sepgrk explain lift.spectra --no-repairs").out.contains("asm"));
}

#[test]
fn a_plant_gets_the_law_that_it_lacks_and_not_its_own_guarantee() {
    let heater = "spec Heater env Int(0..30) heat; sys boolean on; sys boolean fan;
        asm heat = 20;
        asm G on -> next(heat) = heat + 1 | heat = 30 & next(heat) = 30;
        asm G !on & fan -> next(heat) = heat - 1 | heat = 0 & next(heat) = 0;
        gar !on & !fan;
        gar alw heat >= 15 & heat <= 25;";
    assert_eq!(repairs("heater.spectra", heater)[0], "asm G !on & !fan -> next(heat) = heat;");
    let gauge = "spec Gauge env Int(0..20) load; sys Int(0..20) needle;
        gar alw needle = load;
        gar G next(needle) <= needle + 1;";
    assert_eq!(repairs("gauge.spectra", gauge)[0], "asm G next(load) <= load + 1;");
}

#[test]
fn contradicting_guarantees_are_named_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.spectra",
        "spec S env boolean a; sys boolean g;\ngar early: alw a;\ngar on: GF g;\ngar off: alw !g;",
    );
    let out = sandbox.expect(1, "sepgrk explain s.spectra -o t.spectra").out;
    let (_, verdict) = out.split_once("no assumption can help").unwrap();
    assert_has(verdict, "off: alw !g");
    assert!(
        verdict.contains("on: GF g")
            && !verdict.contains("early")
            && !sandbox.path("t.spectra").exists()
    );
    let json = sandbox.expect(1, "sepgrk explain s.spectra --json").json();
    assert_eq!((&json["hopeless"], &json["repairs"]), (&true.into(), &serde_json::json!([])));
}
