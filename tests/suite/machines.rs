//! Reading Targets and Adaptees.

mod diagrams;
mod dot;
mod tables;

use crate::support::{assert_has, example};
use itertools::Itertools;
use sepgrk::{Result, Source, Transducer};

pub fn machine(text: &str) -> Result<Transducer> {
    Transducer::parse(&Source::new("machine", text))
}

fn outputs(text: &str, word: &[&str]) -> Vec<String> {
    let machine = machine(text).unwrap();
    let step = |state: &mut usize, input: &&str| {
        let (next, output) = machine.step(*state, input)?;
        *state = next;
        Some(output.to_owned())
    };
    word.iter().scan(0, step).collect()
}

/// Each as `state input/output next`, with the states in the order in which they are reached.
fn transitions(text: &str) -> Vec<String> {
    let machine = machine(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let (mut states, mut found, mut from) = (vec![0], Vec::new(), 0);
    while let Some(&state) = states.get(from) {
        for input in machine.inputs().sorted() {
            let Some((next, output)) = machine.step(state, input) else { continue };
            states.extend(Some(next).filter(|next| !states.contains(next)));
            let to = states.iter().position(|&state| state == next).unwrap();
            found.push(format!("{from} {input}/{output} {to}"));
        }
        from += 1;
    }
    found
}

#[track_caller]
fn assert_is_door(text: &str) {
    assert_eq!(transitions(text), ["0 open/ack 1", "1 close/bye 0"], "{text}");
    assert_eq!(machine(text).unwrap().warnings().iter().join("\n"), "", "{text}");
}

#[track_caller]
fn assert_warns(text: &str, doubt: &str) {
    assert_has(&machine(text).unwrap().warnings().iter().join("\n"), doubt);
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    assert_has(&machine(text).expect_err(text).to_string(), cause);
}

#[test]
fn every_format_passes_on_several_outputs_for_one_input() {
    for text in [
        r#"digraph { __start0 -> a; a -> a [label="send/ack\nsend/busy"] }"#,
        r#"digraph { __start0 -> a; a -> a [label="send, put/ack"]; a -> b [label="send, put/busy"] }"#,
        r#"digraph { __start0 -> a; a -> a [label="x/1, y/2"]; a -> a [label="send/ack\nsend/busy"] }"#,
        "stateDiagram\n[*] --> a\na --> a : send / ack<br>send / busy",
        "@startuml\n[*] -> c\nstate c {\n[*] -> a\n}\nc -> c : send / ack\nc -> b : send / busy",
        "state,input,output,next\ns0,send,ack,s0\n,send,busy,b",
    ] {
        assert_refused(text, "two transitions on input `send`");
        let machine = Transducer::parse_nondeterministic(&Source::new("machine", text)).unwrap();
        assert_eq!(machine.step(0, "send"), Some((0, "ack")));
        assert_eq!(machine.has_input("y"), text.contains("y/2"));
    }
    let one_line = r#"digraph { __start0 -> a; a -> a [label="send/ack, send/busy"] }"#;
    assert_warns(one_line, "is read as one transition");
    let listed = r#"digraph { __start0 -> a; a -> a [label="send, put/ack\nsend/busy"] }"#;
    assert_warns(listed, "`send, put` is read as one input");
}

#[test]
fn the_examples_are_one_machine_in_three_formats() {
    for extension in ["mmd", "puml", "csv"] {
        let found = transitions(&example(&format!("turnstile/turnstile.{extension}")));
        assert_eq!(
            found,
            ["0 coin/unlock 1", "0 push/alarm 0", "1 coin/refund 1", "1 push/lock 0"]
        );
    }
}

#[test]
fn bit_machines_take_each_valuation_and_keep_open_outputs() {
    let kiss = ".i 2\n.o 2\n0- s t 1-\n11 * s 01\n10 t * --\n";
    assert_eq!(outputs(kiss, &["01", "11", "11", "00", "10"]), ["1-", "01", "01", "1-", "--"]);
    assert_eq!(outputs(&example("bits/button.hoa"), &["0", "1", "0", "1"]), ["0", "1", "1", "0"]);
}

#[test]
fn a_bad_machine_is_refused_with_its_cause() {
    let hoa = |header: &str, body: &str| {
        format!("HOA: v1 {header} AP: 2 \"i\" \"o\" --BODY-- {body} --END--")
    };
    let machines = [
        (
            r#"digraph { __start0 -> p; p -> p [label="a/1"]; p -> q [label="a/1"] }"#.to_owned(),
            "state `p` has two transitions on input `a`",
        ),
        (r#"digraph { p -> p [label="a/1"] }"#.to_owned(), "no start state"),
        ("digraph { __start0 -> p; __start0 -> q }".to_owned(), "starts in `p` and in `q`"),
        ("digraph { __start0 -> p; p -> p [label=a] }".to_owned(), "has no output"),
        ("digraph { __start0 -> p; p -> p }".to_owned(), "has no label"),
        ("digraph { __start0 -> p".to_owned(), "the file ends"),
        (
            ".i 2\n.o 1\n0- s s 1\n-0 s s 0\n".to_owned(),
            "state `s` has two transitions on input `00`",
        ),
        (".i 2\n.o 1\n0 s s 1\n".to_owned(), "machine:3:1: the input `0` is not 2"),
        (".i 1\n.o 1\n.r t\n0 s s 1\n".to_owned(), "start state `t`"),
        (".i 6400\n.o 1\n".to_owned(), "limit"),
        (
            hoa("Start: 0 controllable-AP: 1", "State: 0 [0 & 1] 0 [!1] 0"),
            "state `0` has two transitions on input `1`",
        ),
        (hoa("controllable-AP: 1", ""), "no start state"),
        (hoa("Start: 0", ""), "controllable-AP"),
        (example("arbiter.sgrk"), "looks like a .sgrk spec"),
    ];
    for (text, cause) in machines {
        assert_refused(&text, cause);
    }
}
