//! Faithful adapters, from the command line and from the library.

use crate::support::{Sandbox, assert_has, example};
use sepgrk::{FaithfulTerms, Options, RequestError, Source, Transducer};
use serde_json::json;

const STORE: &str = "sepgrk adapt examples/store/old.dot examples/store/new.dot";
const TABLES: &str = "--send examples/store/send.csv --same examples/store/same.csv";
const UPLOAD: &str = "sepgrk adapt examples/upload/v1.dot examples/upload/v2.dot";

/// `old.csv` and `new.csv`, from rows of a state, an input, an output and the next state.
pub fn with_machines(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for (file, rows) in [("old.csv", old), ("new.csv", new)] {
        sandbox.write(file, format!("state,input,output,next\n{}\n", rows.replace("; ", "\n")));
    }
    sandbox
}

#[test]
fn the_report_leads_from_no_permission_to_an_exact_adapter() {
    let sandbox = Sandbox::new();
    let report = sandbox.expect(0, &format!("{STORE} {TABLES} --json")).json();
    assert_eq!((&report["verdict"], &report["sessions"]), (&json!("Approximate"), &json!(0.0)));
    assert_eq!(report["undeliverable"], json!(["PING"]));
    let exact = report["proposals"].as_array().unwrap().iter().find(|it| it["exact"] == true);
    let options = exact.unwrap()["options"].as_str().unwrap();
    assert_eq!(options, "--may-add HELLO --may-answer PING/OK");

    let report = sandbox.expect(0, &format!("{STORE} {TABLES} {options} --exact --json")).json();
    assert_eq!((&report["verdict"], &report["sessions"]), (&json!("Realizable"), &json!(1.0)));
    let [added, answered] = ["added", "answered"].map(|list| report[list].as_array().unwrap());
    assert_eq!((added.len(), &added[0]["input"]), (1, &json!("HELLO")));
    assert_eq!((answered.len(), &answered[0]["input"]), (1, &json!("PING")));
    assert!((answered[0]["per_100_steps"].as_f64().unwrap() - 100.0 / 6.0).abs() < 1e-6);
}

#[test]
fn rows_are_proposed_for_a_machine_with_other_words() {
    let sandbox = with_machines(
        "s0,open door,ok,s1; s0,read,shut,s0; s1,open door,ok,s1; s1,read,it's open,s0",
        "idle,HI,-1,a; a,R,-2,a; a,-O,-1,b; b,R,-3,a; b,-O,-1,b",
    );
    let line = "sepgrk adapt old.csv new.csv --faithful --json";
    let proposal = sandbox.expect(0, line).json()["proposals"][0].clone();
    let rows = "--may-add|HI|--send-row|open door|-O|--send-row|read|R|--same-row|ok|-1|\
        --same-row|shut|-2|--same-row|it's open|-3";
    assert_eq!(proposal["arguments"], json!(Vec::from_iter(rows.split('|'))));
    sandbox.expect(0, &format!("{line} --exact {}", proposal["options"].as_str().unwrap()));
}

#[test]
fn a_handshake_is_proposed_whole_and_a_failure_is_never_proposed_as_a_success() {
    let sandbox = with_machines("s0,PUT,ok,s0", "s0,A,1,a; s0,PUT,no,s0; a,B,2,b; b,PUT,ok,b");
    let line = "sepgrk adapt old.csv new.csv --faithful --json";
    let proposals = sandbox.expect(0, line).json()["proposals"].clone();
    assert_eq!(proposals.as_array().unwrap().len(), 1);
    assert_eq!(proposals[0]["options"], "--may-add A --may-add B");

    let sandbox = with_machines("s0,PUT,ok,s0", "s0,PUT,ok,s0; s0,PUT,busy,s0");
    let proposals = sandbox.expect(0, line).json()["proposals"].clone();
    assert_eq!(proposals.as_array().unwrap().len(), 1);
    assert_eq!(proposals[0]["options"], "--may-add PUT");
    // Each step is right with a chance of 15/16.
    assert!((proposals[0]["sessions"].as_f64().unwrap() - 0.6).abs() < 1e-9);
    assert_has(&sandbox.expect(2, "sepgrk adapt old.csv new.csv").err, "--faithful");
}

#[test]
fn a_forged_message_is_proposed_last_and_named() {
    let both = "s0,good,welcome,in; in,good,silence,in; in,bad,silence,in";
    let old = format!("{both}; s0,bad,silence,in");
    let sandbox = with_machines(&old, &format!("{both}; s0,bad,denied,s0"));
    let report = sandbox.expect(0, "sepgrk adapt old.csv new.csv --faithful --json").json();
    let [first, last] = [0, 1].map(|place| &report["proposals"][place]);
    assert!(first["options"].as_str().unwrap().starts_with("--may-answer"));
    assert_eq!((&last["options"], &last["unasked"]), (&json!("--may-add good"), &json!(["good"])));
}

#[test]
fn a_finer_reply_is_proposed_as_a_row() {
    let sandbox = with_machines("s0,PUT,ok,s0", "s0,PUT,created,s1; s1,PUT,ok,s1");
    let report =
        sandbox.expect(0, "sepgrk adapt old.csv new.csv --faithful --burst 1 --json").json();
    assert_eq!(report["proposals"][0]["options"], "--same-row ok created");
}

#[test]
fn bad_terms_get_the_nearest_name_and_leave_the_output_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("adapter.py", "old");
    sandbox.write("typo.csv", "PUT,STORE\nGET,FECTH\n");
    sandbox.write("twice.csv", "PUT,STORE\nPUT,ERASE\n");
    for (options, cause) in [
        ("--may-add HELO", "did you mean `HELLO`"),
        ("--may-add PING", "only the Target has"),
        ("--may-answer DENID", "did you mean `DENIED`"),
        ("--may-answer PING/EMPTY", "never answers `PING/EMPTY`"),
        ("--may-answer PNIG/OK", "did you mean `PING/OK`"),
        ("--send typo.csv", "typo.csv:2:1"),
        ("--send typo.csv", "did you mean `FETCH`"),
        ("--send twice.csv", "two counterparts"),
        ("--send-row STORE PUT", "the Target's column comes first"),
        ("--faithful --same-row OK 2000", "did you mean `200`"),
        ("--faithful --burst 101", "from 1 to 100"),
        ("--faithful --name 'a b'", "cannot begin a name in C"),
        ("--faithful --save-game game.sgrk", "cannot be used with"),
        ("--faithful --run PUT PIGN", "did you mean `PING`"),
    ] {
        assert_has(&sandbox.expect(2, &format!("{STORE} {options} -o adapter.py")).err, cause);
    }
    let ran = sandbox.expect(1, &format!("{STORE} {TABLES} --exact -o adapter.py"));
    assert!(ran.out.starts_with("Unrealizable\n"));
    assert_has(&sandbox.expect(2, &format!("{UPLOAD} -o adapter.py")).err, "--faithful");
    assert_has(&sandbox.expect(2, &format!("{UPLOAD} --faithful -o a.hoa")).err, "`.py`");
    assert_eq!(sandbox.read("adapter.py"), "old");
}

#[test]
fn labels_with_slashes_can_be_named_in_a_permission() {
    let rows = "s0,GET /a,text/html,s0; s0,GET /b,text/html,s0; s0,text,html,s0";
    let sandbox = with_machines(rows, "s0,other,reply,s0");
    for (permission, inputs) in [
        ("text/html", json!(["GET /a", "GET /b"])),
        ("GET /b/text/html", json!(["GET /b"])),
        ("text / html", json!(["text"])),
    ] {
        let line = format!("sepgrk adapt old.csv new.csv --may-answer '{permission}' --json");
        let report = sandbox.expect(0, &line).json();
        let answered = report["answered"].as_array().unwrap().iter().map(|it| &it["input"]);
        assert_eq!(json!(Vec::from_iter(answered)), inputs);
    }
}

#[test]
fn c_gets_a_header_but_never_in_place_of_the_users_own() {
    let sandbox = Sandbox::new();
    let line = format!("{UPLOAD} --may-add HELLO --name up -o up.c");
    sandbox.write("up.h", "int mine;");
    assert_has(&sandbox.expect(2, &line).err, "up.h");
    assert!(!sandbox.path("up.c").exists() && sandbox.read("up.h") == "int mine;");
    sandbox.expect(0, &format!("rm up.h; {line} && {line}"));
    assert_has(&sandbox.read("up.h"), "up_status up_request(");
}

#[test]
fn the_picture_marks_what_is_added_and_what_is_self_made() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, &format!("{UPLOAD} --may-add HELLO --may-answer LOGIN/ok -o a.dot"));
    let picture = sandbox.read("a.dot");
    assert_has(&picture, r#"label="LOGIN / +HELLO (ok); LOGIN (ok) = ok" color="blue""#);
    assert_has(&picture, r#"label="LOGIN / by itself = ok" color="darkgreen""#);
}

#[test]
fn a_bit_that_the_adaptee_leaves_open_is_a_choice_of_replies() {
    let sandbox = Sandbox::new();
    sandbox.write("t", ".i 2\n.o 2\n1- s s 1-\n0- s s 00\n");
    sandbox.write("a", ".i 2\n.o 2\n1- s s 1-\n0- s s 0-\n");
    let report = sandbox.expect(0, "sepgrk adapt t a --faithful --json").json();
    // Each step is right with a chance of 3/4.
    assert!((report["sessions"].as_f64().unwrap() - 0.075 / 0.325).abs() < 1e-9);
    sandbox.write("wide", format!(".i 40\n.o 2\n{} s s 00\n", "-".repeat(40)));
    assert_has(&sandbox.expect(3, "sepgrk adapt wide a --faithful").err, "wide has more than");
}

#[test]
fn a_session_reports_a_mismatch_and_goes_on() {
    let machine = |name| Transducer::parse(&Source::new(name, example(name))).unwrap();
    let [target, adaptee] = ["upload/v1.dot", "upload/v2.dot"].map(machine);
    let terms = FaithfulTerms::new().may_add("HELLO");
    let adapter = sepgrk::adapt_faithfully(&target, &adaptee, &terms, &Options::new()).unwrap();
    let (mut session, mut state, mut sent) = (adapter.session(), 0, Vec::new());
    let answers = ["LOGIN", "LOGIN", "PUT", "LIST"].map(|input| {
        session.request(input, |input| {
            let (next, reply) = adaptee.step(state, input).unwrap();
            state = next;
            sent.push(input);
            reply
        })
    });
    let (mismatch, unknown) =
        (RequestError::Mismatch(Some("denied".into())), RequestError::UnknownInput("LIST".into()));
    assert_eq!(answers, [Ok("ok"), Err(mismatch), Ok("stored"), Err(unknown)]);
    assert_eq!(sent, ["HELLO", "LOGIN", "LOGIN", "PUT"]);
    assert_eq!(session.request("PUT", |_| "bye"), Err(RequestError::UnknownReply("bye".into())));
}
