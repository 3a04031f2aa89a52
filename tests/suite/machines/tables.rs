//! Tables of transitions.

use super::{assert_is_door, assert_refused, assert_warns, outputs, transitions};

const DOOR: &str = "state,input,output,next\nIdle,open,ack,Open\nOpen,close,bye,Idle\n";

fn table(rows: &str) -> String {
    format!("state,input,output,next\n{rows}")
}

#[test]
fn columns_go_by_their_usual_names_in_any_order() {
    for headings in [
        "From,Event,Action,To",
        "Current State,Trigger,Response,Next State",
        "source,action,reply,target",
        "state_id,Event / Trigger,Output (if any),state'",
        "Start state,message,outputs,\"End\nstate\"",
    ] {
        assert_is_door(&DOOR.replace("state,input,output,next", headings));
    }
    assert_is_door(
        "#,next,notes,output,state,input,guard\n1,Open,\"a, b\nc\",ack,Idle,open,\n2,Idle,,bye,Open,close,-",
    );
    assert_is_door("from,to,input/output\nIdle,Open,open / ack\nOpen,Idle,close/bye");
}

#[test]
fn any_separator_quoting_and_surroundings_will_do() {
    for separator in ["\t", ";", " | ", ":", "   ", ", "] {
        assert_is_door(&DOOR.replace(',', separator));
    }
    let quoted = |quote| {
        DOOR.lines()
            .map(|line| {
                format!("{quote}{}{quote}\n", line.replace(',', &format!("{quote}, {quote}")))
            })
            .collect::<String>()
    };
    for text in [
        quoted('"'),
        quoted('\''),
        format!("sep=,\nGraph of a door,,,\n,,,\nStrict, version 2\n{DOOR},,,\n# Idle,x,y,Idle\nDrawn in May\n{DOOR}"),
        DOOR.lines().map(|line| format!(",{line},,\r\n")).collect(),
        "# Door\n\n| state | input | output | next |\n|---|:--|---|---|\n| Idle | open | ack | Open |\n| Open | close | bye | Idle |\n\nThat is all.".to_owned(),
    ] {
        assert_is_door(&text);
    }
}

#[test]
fn cells_hold_any_text() {
    let text = table(
        "Idle, \"GET /a\",\"200, \"\"ok\"\"\n&amp;\",Idle\nIdle,\"a, b\",c/d,Idle\nIdle,#,,Idle",
    );
    assert_eq!(outputs(&text, &["GET /a", "a", "b", "#"]), ["200, \"ok\" &amp;", "c/d", "c/d", ""]);
    assert_warns(&text, "`#` has no output");
}

#[test]
fn a_blank_state_is_the_one_above_and_a_star_is_every_state() {
    let text = table("Idle,a,1,Open\n,b,2,Idle\nOpen,,,\n,a,3,Idle\n*,b,4,Open");
    assert_eq!(transitions(&text), ["0 a/1 1", "0 b/2 0", "1 a/3 0", "1 b/4 1"]);
}

#[test]
fn the_start_is_marked_or_else_comes_first() {
    let rows = "Open,close,bye,Shut\nShut,open,ack,Open\n";
    let flagged = |open, shut| {
        format!(
            "state,input,output,next,initial?\nOpen,close,bye,Shut,{open}\nShut,open,ack,Open,{shut}"
        )
    };
    for text in [
        table(&rows.replace("\nShut", "\n-> Shut")),
        table(&rows.replace("\nShut", "\nShut (initial)")),
        table(&format!("{rows}[*],,,Shut")),
        table(&format!("start,-,-,Shut\n{rows}")),
        table(&format!("{rows}start: Shut")),
        format!("Initial state,Shut,,\n{}", table(rows)),
        flagged("FALSE", "TRUE"),
        flagged("", "x"),
        flagged("Shut", ""),
    ] {
        assert_is_door(&text);
    }
    assert_eq!(outputs(&table(rows), &["close"]), ["bye"]);
    assert_warns(&table(rows), "`Open` is taken as the start");
    assert_refused(&flagged("x", "x"), "starts in `Open` and in `Shut`");
    assert_refused(&format!("start: Ajar\n{DOOR}"), "`Ajar` is in no transition");
}

#[test]
fn a_name_that_may_be_a_slip_gets_a_warning() {
    for [one, other] in [["go", "Go."], ["go", "ｇｏ"], ["café", "cafe\u{301}"]] {
        assert_warns(
            &table(&format!("Idle,{one},1,b\nb,{other},2,Idle")),
            "are read as two inputs",
        );
    }
    assert_warns(&table("Idle,go [n > 0],1,Idle"), "`go [n > 0]` is read as the name");
    assert_warns(&table("Idle,a,1,idle"), "`idle` is read as a state of its own");
    assert_warns(&table("Idle,a,1,(same)"), "`(same)` is read as a state of its own");
    assert_warns(&table("Idle,a,1,Idle\nany,b,2,Idle"), "no row leads to the state `any`");
}

#[test]
fn a_bad_table_is_refused_with_its_place_and_cause() {
    for (text, cause) in [
        (table("\nIdle,a,1,"), "machine:3:1: this row has no next state"),
        (table("Idle,,1,Idle"), "this row has no input"),
        (table(",a,1,Idle"), "this row has no state"),
        (table("Idle,a,1,2,Idle"), "`Idle` is in a column that has no heading"),
        (table("Idle,a,\"1,Idle\nIdle,b,2,Idle"), "machine:2:8: this quote is never closed"),
        ("from,to,label\nIdle,Idle,/ ack".into(), "this label has no input"),
        (table(""), "no transitions"),
        ("state,event,guard,action,next\nIdle,a,n > 0,1,Idle".into(), "`n > 0` is a guard"),
        ("state,input,output,next,probability\nIdle,a,1,Idle,0.5".into(), "a probability"),
        ("state,input,action,output,next\nIdle,a,1,2,Idle".into(), "`action` and `output`"),
        ("state,input,output\nIdle,a,1".into(), "no column for the next state"),
        (
            "state,open,close\nIdle,Open/ack,\nOpen,,Idle/bye".into(),
            "a matrix of states and inputs",
        ),
        (";Idle;Open\nopen;Open/ack;\nclose;;Idle/bye".into(), "a matrix"),
        ("Idle,open,ack,Open\nOpen,close,bye,Idle".into(), "with the headings `state`"),
    ] {
        assert_refused(&text, cause);
    }
}
