//! The spec language: what it means, what it forgives, and what it says to the rest.

use crate::any_bytes;
use crate::support::{RandomSpec, Sandbox, assert_has, example, project, property, solved};
use itertools::Itertools;
use sepgrk::{Engine, Error, MAX_FILE_BYTES, MAX_NESTING, MAX_VARIABLES, Player, Source, Spec};

fn refusal(text: &str) -> sepgrk::Diagnostic {
    match Spec::parse_separated(&Source::new("<text>", text)) {
        Err(Error::Input(diagnostic)) => *diagnostic,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn operators_bind_as_documented() {
    let pairs = [
        ("!a & b ^ c | d", "((((!a) & b) ^ c) | d)"),
        ("a | b ^ c & d", "a | (b ^ (c & d))"),
        ("a -> b -> c <-> d", "a -> (b -> (c <-> d))"),
        ("a && b || c && true -> d || 0", "((a & b) | c) -> d"),
    ];
    for pair in pairs {
        let [loose, strict] = <[&str; 2]>::from(pair).map(|formula| {
            let formula = ('a'..='d').fold(formula.to_owned(), |text, name| {
                text.replace(name, &format!("\"out:{}\"", name.to_ascii_uppercase()))
            });
            solved(&format!("1; {formula}; 1; X ({formula}); 1"), Engine::Product)
                .arena(Player::System)
                .collect_vec()
        });
        assert_eq!(loose, strict, "{pair:?}");
    }
}

#[test]
fn printing_is_strict_and_keeps_the_game() {
    let spec: Spec =
        r#"1; true; X ("in:a" | "in:b" & !"in:a"); "out:a" ^ "out:b" ^ "out:c"; GF "out:a"; # end"#
            .parse()
            .unwrap();
    let strict = "1 ;\n1 ;\n(X \"in:a\" | (X \"in:b\" & !X \"in:a\")) ;\n((\"out:a\" ^ \"out:b\") ^ \"out:c\") ;\n((GF 1) -> (GF \"out:a\"))\n";
    assert_eq!(spec.to_string(), strict);
    fn keeps(RandomSpec(spec): RandomSpec) -> bool {
        solved(&spec.to_string(), Engine::Auto).region().eq(sepgrk::solve(
            &spec,
            &sepgrk::Options::new(),
        )
        .unwrap()
        .region())
    }
    property(300, 4, keeps as fn(_) -> _);
}

#[test]
fn near_misses_name_the_cause_and_the_fix() {
    let misses = [
        (r#"1; 1; 1; GF "out:a""#, "a section or a `;` is missing"),
        (r#"1; "out:a" 1; 1; 1"#, "`;` to end the initial guarantee"),
        ("1; 1; 1; 1; 1; 1", "a `;` too many"),
        ("in:req; 1; 1; 1; 1", r#"write "in:req""#),
        (r#""req"; 1; 1; 1; 1"#, r#"write "in:req" or "out:req""#),
        (r#"1; 1; 1; 1; FG "out:a""#, "not `FG`"),
        (r#""out:a"; 1; 1; 1; 1"#, r#""out:a" is an output"#),
        (r#"1; 1; 1; X "in:a"; 1"#, r#""in:a" is an input"#),
        (r#"1; X "out:a"; 1; 1; 1"#, r#"`X` on "out:a""#),
        (r#"1; 1; X X "in:a"; 1; 1"#, r#""in:a" is under more than one `X`"#),
        (r#"1; 1; 1; 1; GF X "out:a""#, r#"`X` on "out:a""#),
        (r#"1; 1; 1; 1; GF "out:a" -> GF "out:b""#, r#""out:a" is an output"#),
        (
            r#"1; 1; 1; 1; GF "out:a" | GF "out:b""#,
            r#"`|` outside `GF`, as it does for the goal on "out:a""#,
        ),
        (r#"1; 1; 1; 1; "out:a""#, "outside any `GF`"),
        (r#"1; 1; G "in:a"; 1; 1"#, "drop the `G`"),
        ("(1; 1; 1; 1; 1", "never closed"),
        ("digraph g { a -> b }", "DOT"),
        ("", "empty"),
        (r#""in:a" = "in:b"; 1; 1; 1; 1"#, "`a <-> b` for \"equals\""),
        (r#""in:a" != "in:b"; 1; 1; 1; 1"#, "write `^`"),
        (r#""in:a" => "in:b"; 1; 1; 1; 1"#, "the arrows are"),
        (r#""in:a" <= 1; 1; 1; 1; 1"#, "variables are Boolean"),
        (r#"1; 1; Y "in:a"; 1; 1"#, "no past operators"),
        (r#"1; 1; "in:a" S "in:b"; 1; 1"#, "no past operators"),
        (r#"1; 1; next("in:a"); 1; 1"#, "write `X`"),
        (r#"1; 1; Y & "in:a"; 1; 1"#, r#"write "in:Y""#),
        (r#"1; 1; 1; 1; G ("in:a" -> F "out:b")"#, "remembers what is still owed"),
        (r#"1; 1; 1; G ("out:a" -> F "out:b"); 1"#, "remembers what is still owed"),
        (r#"1; 1; 1; "out:a" -> F "out:b"; 1"#, "remembers what is still owed"),
        (r#"1; 1; 1; 1; G ("out:a" | "out:b")"#, "to a safety section"),
        (r#"1; 1; 1; 1; []<> "out:a""#, "write `GF`"),
    ];
    for (text, part) in misses {
        assert_has(&refusal(text).to_string(), part);
    }
}

#[test]
fn a_file_in_another_language_is_named_as_such() {
    let sandbox = Sandbox::new();
    let files = [
        ("# two clients\n[INPUT]\nr\n", "slugs"),
        ("ENV: r;\nSYS: g;\n", "gr1c"),
        ("/* a\nlift */ spec Lift\nenv boolean r;\n", "Spectra"),
        ("INFO {\n  TITLE: \"x\"\n}\n", "TLSF"),
        ("-- a model\nMODULE main\nVAR r : boolean;\n", "SMV"),
        ("always guarantee {\n  F [g <- r];\n}\n", "TSL"),
    ];
    for (text, language) in files {
        for name in ["a.sgrk", "a.slugsin", "a.spc", "a.tlsf", "a.spectra"] {
            let owners = [
                ("slugs", "a.slugsin"),
                ("gr1c", "a.spc"),
                ("TLSF", "a.tlsf"),
                ("Spectra", "a.spectra"),
            ];
            if !owners.contains(&(language, name)) {
                sandbox.write(name, text);
                let errors = sandbox.expect(2, &format!("sepgrk {name}")).err;
                assert!(
                    errors.contains("looks like") && errors.contains(language),
                    "{name}: {errors}"
                );
            }
        }
    }
}

#[test]
fn an_error_shows_its_place_and_only_the_near_part_of_a_long_line() {
    let padding = "1 & ".repeat(10_000);
    let diagnostic = refusal(&format!("1;\n1;\n{padding}\"out:late\" & {padding}1;\n1;\n1"));
    assert_eq!(diagnostic.position(), Some((3, 40_001)));
    let shown = diagnostic.render(false);
    assert!(shown.len() < 600 && !shown.contains(":::"));
    assert_has(&shown, "<text>:3:40001");
    assert_has(&shown, "1 & \"out:late\" & 1");
}

#[test]
fn limits_are_refused_past_their_value_and_work_up_to_it() {
    for opener in ["(", "!", "1 -> "] {
        assert_has(refusal(&opener.repeat(1_000_000)).message(), "nests deeper");
    }
    let levels = MAX_NESTING / 2 - 1;
    let deep = format!(
        "1; {}1{}; 1; 1; 1",
        r#"("out:a" | ("out:b" & "#.repeat(levels),
        "))".repeat(levels)
    );
    for &engine in Engine::ALL {
        assert!(solved(&deep.parse::<Spec>().unwrap().to_string(), engine).is_realizable());
    }
    let wide = |count| {
        format!(
            "1; {0}; 1; X ({0}); 1",
            (0..count).map(|number| format!("\"out:v{number}\"")).join(" & ")
        )
    };
    assert_has(refusal(&wide(MAX_VARIABLES + 1)).message(), "limit");
    assert_eq!(solved(&wide(MAX_VARIABLES), Engine::Symbolic).winning_pairs(), 1u8.into());

    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge.sgrk"))
        .unwrap()
        .set_len(MAX_FILE_BYTES as u64 + 1)
        .unwrap();
    assert_has(&sandbox.expect(2, "sepgrk huge.sgrk").err, "limit");
}

/// The text as editors and word processors save it.
pub fn as_saved(text: &str, comment: [&str; 2]) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let outside_quotes = |space| {
        text.split('"')
            .enumerate()
            .map(|(n, part)| if n % 2 == 0 { part.replace(' ', space) } else { part.into() })
            .join("\"")
    };
    let curly = text
        .split('"')
        .enumerate()
        .map(|(n, part)| if n % 2 == 1 { format!("“{part}”") } else { part.into() })
        .join("");
    vec![
        text.replace('\n', "\r\n").into(),
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        [comment[0].as_bytes(), b" caf\xe9 ", comment[1].as_bytes(), b"\n", text.as_bytes()]
            .concat(),
        outside_quotes("\t").into(),
        outside_quotes("\u{a0}").into(),
        curly.into(),
        text.trim_end().into(),
    ]
}

#[test]
fn files_as_people_save_them_give_the_clean_result() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, "sepgrk synth examples/arbiter.sgrk -o examples/arbiter.hoa");
    let files = [
        ("arbiter.sgrk", ["#", ""], "region file"),
        ("arbiter.inputs", ["#", ""], "play examples/arbiter.sgrk --inputs file"),
        ("arbiter.hoa", ["/*", "*/"], "verify examples/arbiter.sgrk file"),
        ("modes/target.dot", ["//", ""], "adapt file examples/modes/adaptee.dot --run U S"),
        (
            "modes/same_mode.equiv",
            ["#", ""],
            "adapt examples/modes/target.dot examples/modes/adaptee.dot --equiv file --run D S",
        ),
        ("bits/switch.kiss2", ["#", ""], "adapt file examples/bits/button.hoa --run 1 1 0"),
        ("bits/button.hoa", ["/*", "*/"], "adapt examples/bits/switch.kiss2 file --run 1 1 0"),
    ];
    for (name, comment, arguments) in files {
        let text = sandbox.read(&format!("examples/{name}"));
        let outputs =
            [text.clone().into()].into_iter().chain(as_saved(&text, comment)).map(|bytes| {
                sandbox.write("file", bytes);
                sandbox.expect(0, &format!("sepgrk {arguments}")).out
            });
        assert!(outputs.collect_vec().iter().all_equal(), "{name}");
    }
}

#[test]
fn exports_say_what_the_spec_means() {
    let spec: Spec =
        r#""in:a"; "out:a"; X "in:a"; X "out:a"; GF "in:a" -> GF "out:a""#.parse().unwrap();
    let ltl = r#"("in:a") -> (("out:a") && ((X "out:a") W !(X "in:a")) && ((G (X "in:a")) -> (((G F "in:a") -> (G F "out:a")))))"#;
    assert_eq!(spec.to_ltl().trim(), ltl);
    let tlsf = example("arbiter.sgrk").parse::<Spec>().unwrap().to_tlsf();
    assert_has(&tlsf, "Mealy,Strict");
    assert!(!tlsf.split_once("MAIN").unwrap().1.contains([':', '"']));
}

/// Also every prefix of each, as if the file were cut off.
#[test]
fn the_fuzzers_seeds_and_findings_pass_every_parser() {
    use any_bytes::*;
    let folders = ["fuzz/seeds", "fuzz/regressions"]
        .into_iter()
        .flat_map(|folder| project(folder).read_dir().unwrap().flatten());
    let files =
        folders.flat_map(|folder| folder.path().read_dir().unwrap().flatten()).collect_vec();
    assert!(files.len() > 10);
    for bytes in files.iter().map(|file| std::fs::read(file.path()).unwrap()) {
        for parse in [
            parse_spec,
            parse_slugsin,
            parse_structuredslugs,
            parse_gr1c,
            parse_spectra,
            parse_tlsf,
            parse_ltl,
            parse_equivalence,
            parse_moves,
            parse_dot,
            parse_mermaid,
            parse_plantuml,
            parse_table,
            parse_kiss2,
            parse_hoa,
            parse_aiger,
        ] {
            (0..=bytes.len()).rev().step_by(13).for_each(|length| parse(&bytes[..length]));
        }
    }
}
