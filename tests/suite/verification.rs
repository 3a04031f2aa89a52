//! `verify` on damaged and foreign controllers.

use crate::support::{assert_has, example, solved};
use itertools::Itertools;
use sepgrk::Player::{Environment, System};
use sepgrk::{
    Check, ControllerFile, ControllerFormat, Engine, Failure, Options, Player, RandomGames, Result,
    Spec, State,
};

pub const CHECKS: [Engine; 2] = [Engine::Product, Engine::Symbolic];

pub fn failure(
    spec: &str,
    file: impl AsRef<[u8]>,
    player: Player,
    check: Engine,
) -> Result<Option<Failure>> {
    let file = ControllerFile::parse("file", file.as_ref())?;
    Ok(sepgrk::verify(&spec.parse()?, &file, player, &Options::new().engine(check))?.failure)
}

fn written(spec: &str, format: ControllerFormat) -> String {
    String::from_utf8(solved(spec, Engine::Auto).export(format).unwrap().bytes).unwrap()
}

/// An ASCII circuit as we write it, with a simulator that shares nothing with the library.
#[derive(Clone)]
struct Aag {
    counts: Vec<usize>,
    rows: Vec<Vec<usize>>,
    symbols: String,
}

impl Aag {
    fn parse(text: &str) -> Self {
        let numbers =
            |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect_vec();
        let (rows, symbols): (Vec<_>, Vec<_>) =
            text.lines().skip(1).partition(|line| !line.starts_with(['i', 'l', 'o']));
        Aag {
            counts: numbers(text.lines().next().unwrap()),
            rows: rows.into_iter().map(numbers).collect(),
            symbols: symbols.join("\n"),
        }
    }

    fn text(&self) -> String {
        let rows = self.rows.iter().map(|row| row.iter().join(" ") + "\n").join("");
        format!("aag {}\n{rows}{}\n", self.counts.iter().join(" "), self.symbols)
    }

    /// The outputs for these inputs.
    fn run<'a>(&self, inputs: impl Iterator<Item = Option<&'a State>>) -> Vec<State> {
        let (latches, rest) = self.rows[self.counts[1]..].split_at(self.counts[2]);
        let (outputs, gates) = rest.split_at(self.counts[3]);
        let mut values = vec![false; self.counts[0] + 1];
        latches.iter().for_each(|latch| values[latch[0] / 2] = latch.get(2) == Some(&1));
        let read = |values: &[bool], literal: usize| values[literal / 2] ^ (literal % 2 == 1);
        let step = |input: Option<&State>| {
            input
                .into_iter()
                .flat_map(State::iter)
                .zip(1..)
                .for_each(|(value, variable)| values[variable] = value);
            gates.iter().for_each(|gate| {
                values[gate[0] / 2] = read(&values, gate[1]) && read(&values, gate[2])
            });
            let before = values.clone();
            latches.iter().for_each(|latch| values[latch[0] / 2] = read(&before, latch[1]));
            outputs.iter().map(|output| read(&before, output[0])).collect()
        };
        inputs.map(step).collect()
    }

    /// Each with one flipped output, wire or reset.
    fn damaged(&self) -> impl Iterator<Item = Aag> {
        let (first_output, first_gate) =
            (self.counts[1] + self.counts[2], self.counts[1] + self.counts[2] + self.counts[3]);
        (self.counts[1]..self.rows.len()).filter(move |&row| row < first_gate || row % 7 == 0).map(
            move |row| {
                let mut damaged = self.clone();
                match row < first_output {
                    true => damaged.rows[row].push(1),
                    false => *damaged.rows[row].last_mut().unwrap() ^= 1,
                }
                damaged
            },
        )
    }
}

/// The circuit really plays the trace, and only it breaks a rule, in the last step if at all.
fn assert_replays(spec: &Spec, circuit: &Aag, player: Player, failure: &Failure) {
    let trace = &failure.trace;
    let steps = trace
        .steps
        .iter()
        .chain(trace.cycle_start.map_or(&[][..], |start| &trace.steps[start..]))
        .collect_vec();
    let played = circuit.run(steps.iter().map(|step| step.of(player.opponent())));
    assert_eq!(played, steps.iter().map(|step| step.of(player).unwrap().clone()).collect_vec());
    let broken =
        (0..steps.len()).cartesian_product([Environment, System]).filter_map(|(step, mover)| {
            let last = step.checked_sub(1).and_then(|last| steps[last].of(mover));
            Some((step, mover, spec.broken_rule(mover, last, steps[step].of(mover)?).unwrap()?))
        });
    let expected = failure
        .rule
        .clone()
        .filter(|_| trace.cycle_start.is_none())
        .map(|rule| (steps.len() - 1, player, rule));
    assert_eq!(broken.collect_vec(), Vec::from_iter(expected));
}

#[test]
fn both_checks_reject_the_same_damaged_circuits_with_traces_that_replay() {
    let mut outcomes = Vec::new();
    for text in (0..150).map(|seed| RandomGames::new().max_variables(3).spec(seed).to_string()) {
        let (spec, player) = (text.parse().unwrap(), solved(&text, Engine::Auto).winner());
        for circuit in Aag::parse(&written(&text, ControllerFormat::Aag)).damaged() {
            let failures =
                CHECKS.map(|check| failure(&text, circuit.text(), player, check).unwrap());
            assert_eq!(failures[0].is_some(), failures[1].is_some(), "{text}{}", circuit.text());
            failures
                .iter()
                .flatten()
                .for_each(|failure| assert_replays(&spec, &circuit, player, failure));
            outcomes.push((
                player,
                failures[0].as_ref().map(|failure| failure.trace.cycle_start.is_some()),
            ));
        }
    }
    // For each player: harmless damage, a broken rule, and a bad cycle.
    assert_eq!(outcomes.iter().unique().count(), 6);
}

#[test]
fn a_skipped_guarantee_gives_a_lasso() {
    let spec = example("arbiter.sgrk");
    let lazy = spec.replace(r#"GF "out:grant_b""#, "GF 1");
    for (format, check) in
        [ControllerFormat::Aag, ControllerFormat::Hoa].into_iter().cartesian_product(CHECKS)
    {
        let failure = failure(&spec, written(&lazy, format), System, check).unwrap().unwrap();
        assert_eq!(failure.rule.unwrap().text, r#"GF "out:grant_b""#);
        let cycle = &failure.trace.steps[failure.trace.cycle_start.unwrap()..];
        assert!(cycle.iter().any(|step| step.input.as_ref().unwrap().get(1)));
        assert!(cycle.iter().all(|step| !step.output.as_ref().unwrap().get(1)));
    }
}

#[test]
fn a_wrong_answer_to_one_of_many_dead_ends_is_found() {
    let names = (0..30).map(|number| format!("\"in:x{number}\"")).collect_vec();
    let spec = format!(
        "1; !\"out:y\"; {}; X !\"out:y\"; 1",
        names.iter().map(|name| format!("!{name}")).join(" & ")
    );
    let inputs = (1..=30).map(|input| format!("{}\n", 2 * input)).join("");
    let symbols = (0..30).map(|number| format!("i{number} x{number}\n")).join("");
    // The output copies an input, from the second step on.
    let circuit = format!("aag 32 30 1 1 1\n{inputs}62 1\n64\n64 62 60\n{symbols}o0 y\n");
    let file = ControllerFile::parse("file", circuit.as_bytes()).unwrap();
    let options = Options::new().engine(Engine::Product);
    let found = sepgrk::verify(&spec.parse().unwrap(), &file, System, &options).unwrap();
    assert_eq!(found.check, Check::Mixed);
    assert_has(&found.failure.unwrap().reason, "step 1 breaks the safety guarantee");
}

#[test]
fn a_counter_strategy_must_read_every_move_into_a_dead_end() {
    for width in 2..=30 {
        let names = (0..width).map(|number| format!("\"out:a{number}\"")).collect_vec();
        let quiet = names.iter().map(|name| format!("!{name}")).join(" & ");
        let spec = format!("1; {quiet}; 1; {quiet}; GF \"in:r\" -> GF \"out:a0\"");
        let zeros = (1..=width).map(|number| format!("!{number}")).join("&");
        let ones = (1..=width).join("&");
        // The system can make any move once, and is stuck after all but one of them.
        let bodies = [
            (format!("[0&{zeros}] 0"), false),
            (format!("[0&!({ones})] 0"), false),
            (format!("[0&{zeros}] 0 [0&!({zeros})] 1 State: 1"), false),
            (format!("[0&{zeros}] 0 [0&!({zeros})] 1 State: 1 [!0&{ones}] 1"), true),
        ];
        for ((body, wins), check) in bodies.into_iter().cartesian_product(CHECKS) {
            let header = format!("HOA: v1 Start: 0 AP: {} \"in:r\" {}", width + 1, names.join(" "));
            let file = format!("{header} Acceptance: 0 t --BODY-- State: 0 {body} --END--");
            let found = failure(&spec, &file, Environment, check).unwrap();
            assert_eq!(found.is_none(), wins, "{check:?}: {file}");
        }
    }
}

#[test]
fn outputs_that_no_play_reaches_are_not_listed() {
    let names = (0..40).map(|number| format!("out:y{number}")).collect_vec();
    let any = names.iter().map(|name| format!("\"{name}\"")).join(" | ");
    let spec: Spec = format!("1; 1; 1; 1; GF \"in:x\" -> GF ({any})").parse().unwrap();
    let symbols =
        names.iter().enumerate().map(|(place, name)| format!("o{place} {name}\n")).join("");
    for (output, wins) in [("2\n", true), ("3\n", false)] {
        let circuit = format!("aag 1 1 0 40 0\n2\n{}i0 x\n{symbols}", output.repeat(40));
        let file = ControllerFile::parse("file", circuit.as_bytes()).unwrap();
        let options = Options::new().engine(Engine::Product);
        let found = sepgrk::verify(&spec, &file, System, &options).unwrap();
        assert_eq!((found.check, found.failure.is_none()), (Check::Explicit, wins));
    }
}

const TOGGLE: &str = r#"1; "out:y"; "in:x" | 1; "out:y" ^ X "out:y"; 1"#;

#[test]
fn latch_resets_are_honoured() {
    for ((reset, wins), check) in [("", false), (" 0", false), (" 1", true), (" 4", false)]
        .into_iter()
        .cartesian_product(CHECKS)
    {
        let circuit = format!("aag 2 1 1 1 0\n2\n4 5{reset}\n4\ni0 in_x\no0 y\n");
        assert_eq!(
            failure(TOGGLE, &circuit, System, check).unwrap().is_none(),
            wins,
            "reset{reset}"
        );
        let either_start = TOGGLE.replacen("\"out:y\"", "1", 1);
        assert!(failure(&either_start, &circuit, System, check).unwrap().is_none());
    }
}

#[test]
fn every_run_of_an_automaton_must_win() {
    let automaton = |body: &str| {
        format!(
            "HOA: v1 Start: 0 AP: 2 \"y\" \"in:x\" Acceptance: 0 t controllable-AP: 0 --BODY-- {body} --END--"
        )
    };
    let bodies = [
        ("State: 0 [0] 1 State: 1 [!0] 0", None),
        ("State: [0] 0 1 State: 1 [!0 & 1] 0 [!(0 | 1)] 0", None),
        ("State: 0 [0] 1 State: 1 [!0 & 1] 0", Some("no move in step 1")),
        ("State: 0 [0] 1 State: 1 [t] 0", Some("step 1 breaks")),
        ("State: 0 [0] 1 [0] 2 State: 1 [!0] 0 State: 2", Some("no move in step 1")),
    ];
    for ((body, reason), check) in bodies.into_iter().cartesian_product(CHECKS) {
        let found = failure(TOGGLE, automaton(body), System, check).unwrap();
        assert_eq!(found.is_some(), reason.is_some(), "{body}");
        found.iter().zip(reason).for_each(|(found, reason)| assert_has(&found.reason, reason));
    }
}

#[test]
fn what_cannot_be_checked_is_refused_by_name() {
    let files = [
        ("aag 1 1 0 1 0 0 1\n2\n1\n2\ni0 x\no0 y\n", "invariant constraints"),
        ("aag 1 1 0 1 0 0 0 1\n2\n1\n1\n2\ni0 x\no0 y\n", "justice"),
        ("aag 1 1 0 1 0\n2\n1\ni0 x\n", "symbol of output 0 is missing"),
        ("aag 1 1 0 1 0\n2\n1\ni0 x\ni0 x\no0 y\n", "duplicate symbol"),
        ("aag 2 2 0 1 0\n2\n4\n1\ni0 x\ni1 in:x\no0 y\n", "duplicate signals stand for \"in:x\""),
        ("HOA: v1 Start: 0 AP: 1 \"x\" --BODY-- --END--", "\"out:y\" is missing"),
        ("aag 1 1 0 1 0\n2\n2\no0 y\n", "symbol of input 0 is missing"),
        ("REALIZABLE\n", "no controller"),
        ("aag 1 1 0 1 0\n2\n2\ni0 xx\no0 y\n", "no variable `xx`"),
        ("aag 1 1 0 1 0\n2\n1\ni0 y\no0 x\n", "--counter"),
        ("aag 2 1 0 1 1\n2\n4\n4 4 2\ni0 x\no0 y\n", "cycle"),
        ("aag 2 1 1 1 0\n2\n2 2\n2\ni0 x\no0 y\n", "defined twice"),
        ("aag 2000000000 1 0 1 1999999999\n", "more inputs"),
        ("HOA: v1 Start: 0 Acceptance: 1 Inf(0) --BODY-- --END--", "acceptance condition"),
        ("HOA: v1 Start: 0&1 --BODY-- --END--", "alternating"),
        ("HOA: v1 Start: 0 AP: 1 \"x\" --BODY-- State: 0 [1] 0 --END--", "no proposition 1"),
        ("digraph { }", "looks like a DOT graph"),
    ];
    for (file, cause) in files {
        assert_has(&failure(TOGGLE, file, System, Engine::Auto).unwrap_err().to_string(), cause);
    }
    let peeking = "aag 1 1 0 1 0\n2\n2\ni0 y\no0 x\n";
    assert_has(
        &failure(TOGGLE, peeking, Environment, Engine::Auto).unwrap_err().to_string(),
        "moves first",
    );
    let unsure = "HOA: v1 Start: 0 AP: 1 \"a\" --BODY-- --END--";
    assert_has(
        &failure(r#""in:a"; "out:a"; 1; 1; 1"#, unsure, System, Engine::Auto)
            .unwrap_err()
            .to_string(),
        "ambiguous",
    );
}
