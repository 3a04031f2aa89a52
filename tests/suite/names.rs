//! A name may be a hint, but it never changes an answer.

use crate::support::{Sandbox, assert_has};
use fastrand::Rng;
use itertools::Itertools;
use sepgrk::{ControllerFile, ControllerFormat, Error, Options, Player, Spec};

/// What we call monitors, latches, helpers and wires, beside variables called `a`, `x` or `h`.
const OUR_NAMES: &str = "a x h monitor0 monitor1 Monitor0 monitor_0 out_monitor0 last_a last_x last_h \
    last_last_a last_monitor0 latch0 latch1 latch2 in_a out_x out_h controllable_x helper0 rst";

/// Over the inputs `$0` and `$1`, the outputs `$2` and `$3`, and the auxiliary `$4` and `$5`. The
/// rules define the first of those, and may leave the second open.
fn typed_spec(random: &mut Rng) -> String {
    let literal =
        |random: &mut Rng, end| format!("{}${}", ["", "!"][random.usize(..2)], random.u8(..end));
    let [a, b, c, d, e, f, g] = [2, 4, 4, 2, 5, 6, 2].map(|end| literal(random, end));
    let open = random.choice(["gar alw $5 = $0;", "gar G $5 -> !next($5); gar GF $5;"]).unwrap();
    format!(
        "spec S env boolean $0; env boolean $1; sys boolean $2; sys boolean $3; aux boolean $4; \
         aux boolean $5; gar !$4; gar G next($4) = {a}; {open} asm GF {g};
         gar G next($2) = ($4 & PREV({b}) | ({c} SINCE {d})); gar alw $3 -> {e}; gar GF {f} | $3;"
    )
}

/// Whether the controller wins, unless that rests on an open variable.
fn wins(spec: &Spec, text: &str, player: Player) -> Option<bool> {
    let file = ControllerFile::parse("file", text.as_bytes()).unwrap();
    match sepgrk::verify(spec, &file, player, &Options::new()) {
        Ok(verification) => Some(verification.failure.is_none()),
        Err(Error::Limit(why)) if why.contains("does not say which value") => None,
        Err(error) => panic!("{error}\n{text}"),
    }
}

/// The winner, and whether its circuit still wins with the first output negated.
fn answers(text: &str, names: &[&str], random: &mut Rng) -> (Player, Option<bool>) {
    let text =
        (0..).zip(names).fold(text.to_owned(), |t, (n, name)| t.replace(&format!("${n}"), name));
    let spec: Spec = text.parse().unwrap();
    let solution = sepgrk::solve(&spec, &Options::new()).unwrap();
    let [circuit, machine] = [ControllerFormat::Aag, ControllerFormat::Hoa]
        .map(|format| String::from_utf8(solution.export(format).unwrap().bytes).unwrap());
    let winner = solution.winner();
    assert_eq!(
        [&circuit, &machine].map(|file| wins(&spec, file, winner)),
        [Some(true); 2],
        "{text}"
    );

    let mut lines = circuit.lines().map(String::from).collect_vec();
    let counts = lines[0].split(' ').filter_map(|count| count.parse::<usize>().ok()).collect_vec();
    let mut output = |flip: usize| {
        let line = &mut lines[1 + counts[1] + counts[2]];
        *line = (line.parse::<usize>().unwrap() ^ flip).to_string();
        lines.join("\n")
    };
    let (sound, damaged) = (output(0), output(1));
    let verdicts = [Some(true), wins(&spec, &damaged, winner)];
    for (file, verdict) in [sound, damaged].iter().zip(verdicts) {
        let mut misname = |line: &str| match line.split_once(' ') {
            Some((latch, _)) if latch.starts_with('l') => {
                format!("{latch} {}", names[random.usize(..6)])
            }
            _ => line.to_owned(),
        };
        let misnamed = file.lines().map(&mut misname).join("\n");
        let found = wins(&spec, &misnamed, winner);
        let is_open = text.contains("!next(");
        assert!(found == verdict || is_open && found.zip(verdict).is_none(), "{text}\n{misnamed}");
    }
    (winner, verdicts[1])
}

#[test]
fn our_own_names_change_no_verdict_and_no_check() {
    let outcomes = (0..150).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let (text, mut names) = (typed_spec(random), OUR_NAMES.split(' ').collect_vec());
        let expected = answers(&text, &["p", "q", "r", "s", "t", "u"], random);
        for _ in 0..4 {
            random.shuffle(&mut names);
            assert_eq!(answers(&text, &names[..6], random), expected, "{names:?}\n{text}");
        }
        expected
    });
    let counts = outcomes.counts();
    assert!(counts[&(Player::System, Some(false))] > 20 && counts.len() > 2, "{counts:?}");
}

#[test]
fn a_register_or_an_output_may_have_any_name() {
    let sandbox = Sandbox::new();
    let edge = "spec E env boolean req; sys boolean rose; aux boolean last_req; gar !last_req; \
                gar G next(last_req) = req; gar alw rose = (req & !last_req);";
    sandbox.write("edge.spectra", edge);
    sandbox.write(
        "late.spectra",
        "spec L env boolean a; sys boolean monitor0; gar G next(monitor0) = PREV(a);",
    );
    for (spec, format) in ["edge", "late"].iter().cartesian_product(["aag", "c", "v", "hoa"]) {
        let ran = sandbox.expect(0, &format!("sepgrk synth {spec}.spectra -o out.{format}"));
        assert_has(&ran.out, "Verified");
    }
    // The register's value now, and not its next one, is that of the auxiliary variable.
    let circuit = "aag 3 1 1 2 1\n2\n4 2\n6\n5\n6 2 5\ni0 req\no0 rose\n";
    for (symbol, gate, status) in [("l0", "6 2 5", 0), ("o1", "6 2 5", 0), ("l0", "6 2 4", 1)] {
        sandbox.write("edge.aag", format!("{}{symbol} last_req\n", circuit.replace("6 2 5", gate)));
        sandbox.expect(status, "sepgrk verify edge.spectra edge.aag");
    }
}

#[test]
fn the_trace_of_a_counter_strategy_is_in_the_states_of_its_spec() {
    let sandbox = Sandbox::new();
    sandbox.write("never.aag", "aag 1 1 0 1 0\n2\n0\ni0 g\no0 a\n");
    for model in ["Mealy", "Moore"] {
        let text = format!(
            "INFO {{ TITLE: \"t\" DESCRIPTION: \"t\" SEMANTICS: {model} TARGET: {model} }} MAIN {{ \
             INPUTS {{ a; }} OUTPUTS {{ g; }} ASSUME {{ G F a; }} GUARANTEE {{ G (g <-> X a); }} }}"
        );
        sandbox.write("guess.tlsf", &text);
        let width = text.parse::<Spec>().unwrap().variables(Player::System).len();
        let ran = sandbox.expect(1, "sepgrk verify guess.tlsf never.aag --counter --json");
        for step in ran.json()["trace"]["steps"].as_array().unwrap() {
            assert_eq!(step["output"].as_str().unwrap().len(), width, "{ran:?}");
            assert!(step["output_values"].get("g").is_some(), "{ran:?}");
        }
    }
}
