//! Machines in DOT.

use super::{assert_refused, assert_warns, machine, outputs, transitions};

#[test]
fn dot_labels_may_hold_anything() {
    let text = r#"strict digraph "g" { rankdir=LR
        7 [label="s0" shape=circle]; 8
        7 -> 8 [label="a [1] + b/ x/y & <z> | \"é\""]
        7 -> 8 [color=red, label="second/edge"]
        8 -> 7 [label=<p | q &amp; r<br />A / B>]
        8 -> 8 [label="u/1\nv/2"]
        __start0 -> 7 [label="means/nothing"] }"#;
    let word = ["a [1] + b", "q & r", "second", "v", "u", "p", "p"];
    assert_eq!(outputs(text, &word), ["x/y & <z> | \"é\"", "A / B", "edge", "2", "1", "A / B"]);
}

#[test]
fn a_moore_machine_gives_the_output_of_the_state_that_it_enters() {
    for (off, on) in [("{ A | off }", "{ B | on }"), ("A|off", "B|on"), ("A / off", "B / on")] {
        let text = format!(
            r#"digraph {{ __start0 -> A; A [label="{off}"]; B [label="{on}"]; A -> B -> A [label=push] }}"#
        );
        assert_eq!(outputs(&text, &["push", "push"]), ["on", "off"]);
    }
}

#[test]
fn dot_is_read_by_its_grammar() {
    for edges in [
        r#"a, b -> b [label="x/1"]; a, b -> a [label="y/2"]"#,
        r#"{a b} -> b [label="x/1"]; subgraph s { a; b } -> a [label="y/2"]"#,
        r#"edge [label="x/1"]; a -> b -> b; { edge [label="y/2"]; b -> a -> a }"#,
        r#"a:n -> b:p:s [label="x" + "/1\l"]; b -> b [label="x/1\r"]; /* ; */ b -> a [label="y/\
2"]"#,
        r#"a -> b [label=<<b>x</b>/<font color="red">1</font>>]; b -> b [label=<x/1>]; b -> a [label=<y/2>]"#,
    ] {
        for start in ["__start0 -> a", "i [shape=point]; i -> a", "i [style=invis]; i -> a"] {
            let text = format!("DiGraph {{ {start}; {edges} }}");
            assert_eq!(outputs(&text, &["x", "x", "y"]), ["1", "1", "2"], "{text}");
        }
    }
}

#[test]
fn the_whole_file_decides_where_an_input_ends() {
    let read = |labels: [&str; 2], input: &str| {
        let edges = labels.map(|label| format!("s -> s [label=\"{label}\"]")).join(";");
        let text = format!("digraph {{ __start0 -> s; {edges} }}");
        (outputs(&text, &[input]).concat(), machine(&text).unwrap().warnings().len())
    };
    assert_eq!(read(["GET /a / 200", "GET /b / text/html"], "GET /b"), ("text/html".into(), 0));
    assert_eq!(read(["f(a/b)/1", "g/2"], "f(a/b)"), ("1".into(), 0));
    assert_eq!(read(["get/a/1", "get/b/2"], "get/b"), ("2".into(), 1));
}

#[test]
fn dfas_and_nodes_with_bare_outputs_are_moore_machines() {
    let machine = |nodes| format!("digraph {{ __start0 -> a; {nodes}; a -> b -> a [label=push] }}");
    assert_eq!(outputs(&machine("b [shape=doublecircle]"), &["push"; 2]), ["accept", "reject"]);
    assert_eq!(outputs(&machine("a [label=off]; b [label=on]"), &["push"; 2]), ["on", "off"]);
}

/// A machine that starts in `a`.
fn graph(statements: &str) -> String {
    format!("digraph {{ __start0 -> a; {statements} }}")
}

fn loops(labels: &[&str]) -> String {
    graph(&labels.iter().map(|label| format!("a -> a [label=\"{label}\"];")).collect::<String>())
}

#[test]
fn probabilistic_models_are_refused_by_name() {
    let moore = |labels: [&str; 3]| {
        let [go, stay, back] = labels;
        graph(&format!(
            r#"a [label=wait]; b [label=ack]
            a -> b [label="{go}"]; a -> a [label="{stay}"]; b -> a [label="{back}"]"#
        ))
    };
    assert_refused(&moore(["send:0.9", "send:0.1", "send:1.0"]), "a Markov decision process");
    assert_refused(&moore(["0.99999", "1e-05", "1"]), "a Markov chain");
    let thirds = loops(&["send/a:0.33", "send/b:0.33", "send/c:0.33", "ping/pong"]);
    assert_refused(&thirds, "`send/a:0.33` gives a probability, so this is a stochastic Mealy");
    assert_warns(&loops(&["send/ack:1.0"]), "not as a probability");
    assert_warns(&moore(["dim:0.25", "dim:0.75", "off"]), "`dim:0.25` is read as text");
}

#[test]
fn numbers_that_are_no_distribution_are_text() {
    let text = loops(&["port:80/v:1.0", "v:1.0/port:80", "dim:0.5/level:0.5"]);
    assert_eq!(
        transitions(&text),
        ["0 dim:0.5/level:0.5 0", "0 port:80/v:1.0 0", "0 v:1.0/port:80 0"]
    );
    let bits = graph("b [shape=doublecircle]; a, b -> a [label=0]; a, b -> b [label=1]");
    assert_eq!(outputs(&bits, &["1", "0"]), ["accept", "reject"]);
    assert!(
        machine(&text).unwrap().warnings().is_empty()
            && machine(&bits).unwrap().warnings().is_empty()
    );
}

#[test]
fn escapes_and_marks_in_quotes_are_text() {
    let lines = [r"b'AT\r\n'/b'OK\r\n'", r"b'AT\n'/b'OK\\n'", r"b'GET /a, b'/('x\n', 1)"];
    let text = loops(&[&lines.join("\\n"), r"don't/x\nwon't/y", r"p/'\nq/'"]);
    let word = [r"b'AT\r\n'", r"b'AT\n'", "b'GET /a, b'", "won't", "q"];
    assert_eq!(outputs(&text, &word), [r"b'OK\r\n'", r"b'OK\\n'", r"('x\n', 1)", "y", "'"]);
    assert_eq!(outputs(&loops(&[r"AT/b'OK\\r\\n'"]), &["AT"]), [r"b'OK\r\n'"]);
    assert_warns(&loops(&[r"AT/OK\r\n"]), "end of a line");
    for (shape, name) in [("record", "s|"), ("circle", "")] {
        let text = graph(&format!(
            r#"node [shape={shape}]; a [shape={shape} label="{name}b'a/b\n'"]; b [label="{name}b'{{<x>|}}\r\n'"]
            a -> b -> a [label="b'\n'"]"#
        ));
        assert_eq!(outputs(&text, &[r"b'\n'"; 2]), [r"b'{<x>|}\r\n'", r"b'a/b\n'"]);
    }
}

#[test]
fn machines_that_send_in_steps_of_their_own_are_refused() {
    for nodes in ["", "a [label=Idle]; b [label=Busy]", "a [shape=circle label=s0]; b [label=s1]"] {
        for [receive, send] in [["?get", "!put"], ["get?", "put!"], ["net?get", "net!put"]] {
            let edges = format!(r#"a -> b [label="{receive}"]; b -> a [label="{send}"]"#);
            assert_refused(&graph(&format!("{nodes}; {edges}")), &format!("`{send}` sends"));
        }
    }
    assert_eq!(transitions(&loops(&["?get/!put", "!x/ok?"])), ["0 !x/ok? 0", "0 ?get/!put 0"]);
}

#[test]
fn labels_that_may_be_names_are_outputs_with_a_warning() {
    let nodes = "a [label=Idle]; b [label=Busy]; a -> b -> a [label=push]";
    assert_warns(&graph(nodes), "each node's label is read as its output");
    let twice = graph(&format!("{nodes}; c [label=Idle]; a -> c [label=pull]"));
    assert!(machine(&twice).unwrap().warnings().is_empty());
}

#[test]
fn an_event_with_no_action_gives_the_empty_output() {
    for nodes in ["", "a [label=Idle]; b [label=Open shape=doublecircle]"] {
        let text = graph(&format!(
            r#"{nodes}; a -> b [label="open / ack"]; b -> b [label=tick]; b -> a [label="close, quit"]"#
        ));
        assert_eq!(transitions(&text), ["0 open/ack 1", "1 close/ 0", "1 quit/ 0", "1 tick/ 1"]);
        assert_warns(&text, "`tick` has no output");
    }
    assert_warns(&loops(&["f(a/b)", "quit/bye"]), "`f(a/b)` is read as an input and an output");
    assert_warns(&loops(&[r"tick\nclose / bye"]), "the rest of the line before it");
    assert_warns(
        &loops(&["GET /home", "quit / bye"]),
        "`GET /home` is read as an input and an output",
    );
}

#[test]
fn a_state_that_alone_stands_out_is_the_start() {
    let text =
        |nodes| format!(r#"digraph {{ {nodes}; a -> b [label="x/1"]; b -> a [label="x/2"] }}"#);
    for nodes in [
        "b [color=red]",
        "b [style=bold]",
        "b [penwidth=3]",
        "node [style=filled fillcolor=white color=black]; a; b [fillcolor=gold]",
    ] {
        assert_eq!(outputs(&text(nodes), &["x"]), ["2"]);
        assert_warns(&text(nodes), "`b` is taken as the start");
    }
    for nodes in [
        "a [color=red]; b [color=blue]",
        "b [shape=doublecircle]",
        r#"c [color=red]; a -> c [label="y/3"]"#,
    ] {
        assert_refused(&text(nodes), "no start state");
    }
}
