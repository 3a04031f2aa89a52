//! `adapt`'s options for imitating, and its report.

use crate::faithful::with_machines;
use crate::support::{Ran, Sandbox, assert_has};

const UPLOAD: &str = "sepgrk adapt examples/upload/v1.dot examples/upload/v2.dot";

/// The same server, but it spells two answers differently.
fn with_respelled_server() -> Sandbox {
    let sandbox = Sandbox::new();
    let text = sandbox.read("examples/upload/v1.dot");
    sandbox.write("new.dot", text.replace("stored", "Stored, thanks").replace("bye", "221"));
    sandbox
}

fn figure(ran: &Ran, field: &str) -> f64 {
    ran.json()[field].as_f64().unwrap()
}

#[test]
fn the_default_adapter_imitates_and_says_how_well() {
    let ran = Sandbox::new().expect(0, &format!("{UPLOAD} --json"));
    assert_eq!(ran.json()["kind"], "recurring");
    assert!(figure(&ran, "best_agreement") - figure(&ran, "agreement") < 0.001);
    assert!(figure(&ran, "wire_agreement") < 0.6 && figure(&ran, "agreement") > 0.9);
    let difference = ran.json()["first_difference"].as_array().unwrap().clone();
    let agrees: Vec<_> = difference.iter().map(|step| step["agrees"] == true).collect();
    assert_eq!(agrees, [true, false]);
    assert_eq!(ran.json()["mismatches"][0]["input"], "PUT");
}

#[test]
fn a_burst_makes_it_exact_and_formats_that_cannot_hold_one_refuse() {
    let sandbox = Sandbox::new();
    sandbox.expect(1, &format!("{UPLOAD} --exact"));
    let ran = sandbox.expect(0, &format!("{UPLOAD} --exact --burst 3 -o a.dot --json"));
    assert_eq!((figure(&ran, "agreement"), figure(&ran, "longest_burst")), (1.0, 3.0));
    assert_eq!(ran.json()["swallowed"][0]["output"], "ok");
    assert_has(&sandbox.read("a.dot"), "label=\"LOGIN/HELLO; LOGIN\"");
    // HELLO alone would draw the same answer to a second LOGIN, but would not deliver it.
    assert_has(&sandbox.read("a.dot"), "LOGIN/QUIT; HELLO; LOGIN");

    sandbox.write("one.kiss2", ".i 1\n.o 1\n- s s 1\n");
    sandbox.write("blink.kiss2", ".i 1\n.o 1\n- s t 0\n- t s 1\n");
    for file in ["a.kiss2", "a.hoa"] {
        let ran =
            sandbox.expect(2, &format!("sepgrk adapt one.kiss2 blink.kiss2 --burst 2 -o {file}"));
        assert_has(&ran.err, "burst");
    }
    sandbox.expect(2, &format!("{UPLOAD} --burst 0"));
    sandbox.expect(2, &format!("{UPLOAD} --closest --exact"));
}

#[test]
fn an_output_that_is_never_given_is_named_with_the_ways_out() {
    let sandbox = with_respelled_server();
    let line = "sepgrk adapt examples/upload/v1.dot new.dot";
    let out = sandbox.expect(1, line).out;
    for part in ["`stored`, nearest to `Stored, thanks`", "--same", "--closest", "--burst"] {
        assert_has(&out, part);
    }
    assert!(sandbox.expect(0, &format!("{line} --closest")).out.starts_with("Approximate\n"));
}

#[test]
fn the_table_of_same_outputs_may_be_saved_in_any_way() {
    let sandbox = with_respelled_server();
    let line = "sepgrk adapt examples/upload/v1.dot new.dot --closest --same same.csv";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for table in [
        b"stored\tStored, thanks\nbye\t221".to_vec(),
        b"\xef\xbb\xbfTarget,Adaptee\r\nstored,\"Stored, thanks\"\r\nbye,221\r\n,\r\n".to_vec(),
        b"sep=;\rstored;Stored, thanks;\rbye;221;\r".to_vec(),
        b"adaptee, target\n\"Stored, thanks\", stored\n# the last one\n221, bye\n".to_vec(),
        b"note;adaptee;target\n\"two\nlines\";Stored, thanks;stored\n;221;bye\n".to_vec(),
        b"Replies,,\n,,\nTarget,Adaptee,target's note\nstored,\"Stored, thanks\",a, b\nbye,221"
            .to_vec(),
        utf16("\u{feff}stored\t\"Stored, thanks\"\r\nbye\t221\r\n"),
    ] {
        sandbox.write("same.csv", table);
        let ran = sandbox.expect(0, line);
        assert!(ran.out.starts_with("Realizable\n") && ran.err.is_empty(), "{ran:?}");
    }
    for (table, cause) in [
        ("bye,221\nstord,ok\n", "did you mean `stored`"),
        ("bye,221\nstored\n", "this has 1"),
        ("bye,221\n221,bye\n", "column comes first"),
    ] {
        sandbox.write("same.csv", table);
        let err = sandbox.expect(2, line).err;
        assert_has(&err, "same.csv:2:");
        assert_has(&err, cause);
    }
    sandbox.expect(2, &format!("{line} -o same.csv"));
}

#[test]
fn traffic_decides_the_choice_and_the_report() {
    // The Adaptee must choose once and for all which of two outputs it gives.
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.dot",
        r#"digraph { __start0 -> s; s -> t [label="go/ok"]; t -> t [label="a/A\nb/B"] }"#,
    );
    sandbox.write(
        "a.dot",
        r#"digraph { __start0 -> s; s -> a [label="l/ok"]; s -> b [label="r/ok"]
                     a -> a [label="x/A"]; b -> b [label="x/B"] }"#,
    );
    let line = "sepgrk adapt t.dot a.dot --closest --traffic runs.txt --json --run go a b";
    for (runs, first) in
        [("go\na\na\n\ngo\na\n", "l"), ("\u{feff}input\r\ngo\r\n\"b\"\r\nb\r\n", "r")]
    {
        sandbox.write("runs.txt", runs);
        let ran = sandbox.expect(0, line);
        assert_eq!(ran.json()["run"][0]["adaptee_input"], first);
        assert_eq!([figure(&ran, "agreement"), figure(&ran, "best_agreement")], [1.0; 2]);
    }
    for (runs, cause) in [("go\na\nc\n", "no input `c`"), ("go\na\ngo\n", "does not accept `go`")] {
        sandbox.write("runs.txt", runs);
        let err = sandbox.expect(2, line).err;
        assert_has(&err, "runs.txt:3:");
        assert_has(&err, cause);
    }
}

#[test]
fn recorded_runs_end_as_they_were_recorded_in_any_form_of_log() {
    // The wire is right for two steps, and wrong in the third.
    let sandbox = with_machines("s0,a,1,s1; s1,b,2,s2; s2,b,3,s2", "s0,a,1,s1; s1,b,2,s1");
    for log in [
        "a\nb\n\na\nb\nb\n\na",
        "time,input\n1,a\n2,b\n\n3,a\n4,b\n5,b\n,\n6,a\n",
        "A log;;\r\nEvent;Request;Note\r\nx;a;\"1\r\n2\"\r\nx;b;\r\n;;\r\nx;a\r\nx;b\r\nx;b\r\nEvent;Request;Note\r\nx;a",
        "input\tsession id\na\t7\na\t8\nb\t8\n# a remark\na\t9\nb\t7\nb\t8\n",
    ] {
        sandbox.write("log", log);
        let line = "sepgrk adapt old.csv new.csv --traffic log --json";
        let ran = sandbox.expect(0, &format!("{line} --closest"));
        assert!((figure(&ran, "wire_agreement") - 5.0 / 6.0).abs() < 1e-9, "{log}");
        let ran = sandbox.expect(0, &format!("{line} --faithful"));
        assert!((figure(&ran, "wire_sessions") - 2.0 / 3.0).abs() < 1e-9, "{log}");
    }
    for (log, cause) in [
        ("time,input\n1,a\n2,bb\n", "log:3:1"),
        ("time,input\n1,a\n2,\n", "nothing in the column `input`"),
        ("1,a\n2,b\n", "needs a heading"),
    ] {
        sandbox.write("log", log);
        assert_has(&sandbox.expect(2, "sepgrk adapt old.csv new.csv --traffic log").err, cause);
    }
}

#[test]
fn among_equal_bursts_the_input_is_delivered() {
    for (new, burst) in [
        ("s0,HI,ok,s1; s0,PUT,no,s0; s1,HI,ok,s1; s1,PUT,ok,s1", "HI; PUT"),
        ("s0,HI,ok,s0; s0,PUT,stored,s0", "PUT; HI"),
    ] {
        let sandbox = with_machines("s0,PUT,ok,s0", new);
        let ran = sandbox.expect(0, "sepgrk adapt old.csv new.csv --burst 2 --json --run PUT");
        assert_eq!(ran.json()["run"][0]["adaptee_input"], burst);
        assert!(!ran.err.contains("deliver"), "{ran:?}");
    }
}

#[test]
fn a_dropped_input_gets_a_warning_if_the_adaptee_knows_it() {
    let old = "s0,GO,ok,s1; s1,PUT,ok,s1";
    let sandbox = with_machines(old, "s0,GO,ok,s0; s0,PUT,no,s0");
    let ran = sandbox.expect(0, "sepgrk adapt old.csv new.csv --json");
    for part in ["does not deliver `PUT`", "1  PUT / ok  GO / ok", "--faithful"] {
        assert_has(&ran.err, part);
    }
    assert_eq!(ran.json()["first_dropped"].as_array().unwrap().len(), 2);
    let ran = with_machines(old, "s0,GO,ok,s0").expect(0, "sepgrk adapt old.csv new.csv");
    assert!(!ran.err.contains("deliver"), "{ran:?}");
}

#[test]
fn doubtful_comparisons_get_a_warning() {
    let sandbox = Sandbox::new();
    let moore = |start| {
        format!(
            r#"digraph {{ __start0 -> a; a [label="a|{start}"]; b [label="b|on"]; a, b -> b [label=x] }}"#
        )
    };
    let bits = |header| format!(".i 1\n.o 2\n{header}\n- s s 10\n");
    let once = r#"digraph { __start0 -> a; a -> b [label="x/1"] }"#;
    for (target, adaptee, doubt) in [
        (moore("off"), moore("on"), "start"),
        (bits(".ob red green"), bits(".ob amber blue"), "by position"),
        (bits(".p 2"), bits(""), "promises 2 rows"),
        (once.to_owned(), once.replace("/1", "/2"), "every run of the Target ends"),
    ] {
        sandbox.write("t", target);
        sandbox.write("a", adaptee);
        assert_has(&sandbox.expect(0, "sepgrk adapt t a").err, doubt);
    }
}

#[test]
fn an_open_output_of_the_adaptee_matches_only_where_the_target_does_not_care() {
    let sandbox = Sandbox::new();
    for (wanted, given, status) in [("1-", "10", 0), ("1-", "1-", 0), ("10", "1-", 1)] {
        sandbox.write("t", format!(".i 40\n.o 2\n{} s s {wanted}\n", "-".repeat(40)));
        sandbox.write("a", format!(".i 1\n.o 2\n- s s {given}\n"));
        sandbox.expect(status, "sepgrk adapt t a --exact");
    }
}
