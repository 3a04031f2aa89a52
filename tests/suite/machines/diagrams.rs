//! State diagrams in Mermaid and PlantUML.

use super::{assert_is_door, assert_refused, assert_warns, machine, outputs, transitions};
use crate::support::{Sandbox, assert_has};

const DOOR: &str = "[*] --> Idle\nIdle --> Open : open / ack\nOpen --> Idle : close / bye\n";

fn mermaid(body: &str) -> String {
    format!("stateDiagram-v2\n{body}\n")
}

fn plantuml(body: &str) -> String {
    format!("@startuml\n{body}\n@enduml\n")
}

fn both(body: &str) -> [String; 2] {
    [mermaid(body), plantuml(body)]
}

#[test]
fn what_only_shapes_a_mermaid_picture_is_passed_over() {
    for extra in [
        "%% Idle --> Open : ghost / boo",
        "%%{init: {\n'theme': 'dark'\n}}%%",
        "direction LR\nhide empty description\nscale 350 width",
        "classDef hot fill:#f00,color:white;\nclass Idle, Open hot\nstyle Idle fill:#0f0",
        "accTitle: A --> B\naccDescr {\nIdle --> Open : ghost / boo\n}",
        "note right of Idle : Idle --> Open",
        "note left of Idle\n  Idle --> Open : ghost / boo\n  --\nend note",
        "note \"Idle --> Open\" as N1",
        "click Idle href \"doors.html\"",
        "state \"Waits for I/O\" as Idle\nOpen : The door is open\nOpen:::hot\nstate Spare",
        "Open --> [*]",
    ] {
        assert_is_door(&mermaid(&format!("{DOOR}{extra}")));
        assert_is_door(&mermaid(&format!("{extra}\n{DOOR}")));
    }
    assert_is_door(&mermaid(
        "[*]-->State:::a %% go\nState:::a-->Note:::b:open/ack %% in/out\nNote --> State: close / bye;",
    ));
    assert_is_door("stateDiagram\n[*] --> a; a --> b : open / ack; b --> a : close / bye");
}

#[test]
fn what_only_shapes_a_plantuml_picture_is_passed_over() {
    for extra in [
        "' Idle --> Open : ghost / boo",
        "/' a\nIdle --> Open : ghost / boo\n'/",
        "title Idle --> Open : ghost\nleft to right direction\nhide empty description\n!theme plain",
        "title\nIdle --> Open : ghost / boo\nend title\ncenter footer page 1",
        "legend top left\nIdle --> Open : ghost / boo\nendlegend",
        "skinparam monochrome true\nskinparam state {\nBackgroundColor<<hot>> red\n}",
        "<style>\nstateDiagram {\n  arrow {\n LineColor red\n }\n}\n</style>",
        "note left of Idle : Idle --> Open\nnote on link #pink\nIdle --> Open : ghost / boo\nend note",
        "note \"two: parts\" as N1\nN1 --> Idle\nnote as N2\n--\nendnote\nN2 .. Open",
        "state \"Waits\\nlong\" as Idle <<hot>> #pink;line:red ##[dashed] : it waits",
        "state Open as \"Is open\" $tag [[doors.html]] #red-green\nOpen : wide",
        "Idle -[hidden]-> Open\nOpen --> [*]\n!define HOT #f00",
    ] {
        assert_is_door(&plantuml(&format!("{DOOR}{extra}")));
        assert_is_door(&plantuml(&format!("{extra}\n{DOOR}")));
    }
    assert_is_door(&plantuml(
        "s -> a\nstate s <<start>>\na -> b : open \\\n / ack /' why '/\nb -> a <<t>> : close / bye",
    ));
}

#[test]
fn plantuml_arrows_have_many_spellings() {
    let door = |arrow: &str| plantuml(&DOOR.replace("Idle --> Open", arrow));
    for arrow in
        ["->", "---->", "-up->", "-l->", "-do->", "-RIGHT>", "-[#red,dashed]->", "-left[bold]->"]
    {
        assert_is_door(&door(&format!("Idle {arrow} Open")));
        assert_is_door(&door(&format!("Idle{arrow}Open")));
    }
    for arrow in [
        "Idle x-->o Open",
        "Open <- Idle",
        "Open<--Idle",
        "Open <-[#red]up- Idle",
        "Open o <--x Idle",
    ] {
        assert_is_door(&door(arrow));
    }
    assert_eq!(
        outputs(&plantuml("[*] -> up\ndown<-up : a/b\ndown->open:c/d"), &["a", "c"]),
        ["b", "d"]
    );
}

#[test]
fn no_break_spaces_are_spaces() {
    for text in both(&format!("title A door\nstate \"At rest\" as Idle\n{DOOR}")) {
        assert_is_door(&text.replace(' ', "\u{a0}"));
    }
}

#[test]
fn a_diagram_is_found_within_a_document() {
    let [mermaid, plantuml] = both(DOOR);
    let others = "```mermaid\nflowchart TD\nA --> B\n```\n@startuml\nAlice -> Bob : hi\n@enduml\n";
    for text in [
        format!("---\ntitle: a --> b\nconfig:\n  theme: dark\n---\n%% a door\n{mermaid}"),
        format!(
            "# Door\n\nStrict rules:\n\n{others}```mermaid\n{mermaid}```\nIdle --> Open : x / y"
        ),
        format!("Graph of a door\n~~~ plantuml\n{plantuml}~~~\n{others}"),
        format!("```puml\n{DOOR}```"),
        format!("Any text\n{plantuml}Idle --> Open : x / y"),
    ] {
        assert_is_door(&text);
    }
    assert_refused(&format!("```mermaid\n{mermaid}```\n{plantuml}"), "a second state diagram");
    assert_refused("flowchart TD\nA --> B", "not a state diagram");
}

#[test]
fn labels_are_read_as_the_picture_shows_them() {
    let looped = |label: &str| format!("[*] --> a\na --> a : {label}");
    let read =
        |language: fn(&str) -> String, label| transitions(&language(&looped(label))).join(", ");
    for (label, found) in [
        ("a / 1<br/>b / 2\\nc / 3", "0 a/1 0, 0 b/2 0, 0 c/3 0"),
        ("a, b / 1", "0 a/1 0, 0 b/1 0"),
        ("a / 1; b / 2", "0 a/1 0, 0 b/2 0"),
        ("<b>a</b>\\n/ **1**", "0 a/1 0"),
        ("GET /a / 200: text/html", "0 GET /a/200: text/html 0"),
        ("read[0] / list<T> &#38; [x]", "0 read[0]/list<T> & [x] 0"),
        (r"AT / b'OK\r\n'", r"0 AT/b'OK\r\n' 0"),
        ("tick", "0 tick/ 0"),
        ("\"a b / 1\"", "0 a b/1 0"),
    ] {
        assert_eq!([read(mermaid, label), read(plantuml, label)], [found; 2]);
    }
    assert_eq!(read(mermaid, "a#47;b#91;c#93; / #quot;#59;"), "0 a/b[c]/\"; 0");
    let marked = r"<color:red>a</color> / //x//\lb / <U+0041>~**%n()c / C:\\new";
    assert_eq!(read(plantuml, marked), r"0 a/x 0, 0 b/A** 0, 0 c/C:\new 0");
}

#[test]
fn composite_states_are_flattened() {
    let body = "[*] --> Off
        state On {
            [*] --> Work
            state Work {
                [*] --> Slow
                Slow --> Fast : up / faster
                Fast --> Slow : power / slower
            }
            Work --> [*] : finish / done
        }
        Off --> On : power / on
        On --> Off : power / off
        On --> Spent
        Spent --> [*] : drop / gone";
    for text in both(body) {
        let found = [
            "0 power/on 1",
            "1 finish/done 2",
            "1 power/off 0",
            "1 up/faster 3",
            "2 drop/gone 4",
            "3 finish/done 2",
            "3 power/slower 1",
        ];
        assert_eq!(transitions(&text), found);
        assert!(machine(&text).unwrap().warnings().is_empty());
    }
    assert_is_door(&plantuml(
        "state A {\nstate x\n}\n[*] -> A.x\nx -> y : open/ack\ny -> A.x : close/bye",
    ));
}

#[test]
fn messages_and_equivalences_use_the_names_in_the_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("same.equiv", r#"GF "in:@Wide open" -> GF "out:@Open""#);
    for text in both(&format!("state \"Wide open\" as Open\n{DOOR}")) {
        sandbox.write("door", &text);
        assert_has(
            &sandbox.expect(0, "sepgrk adapt door door --equiv same.equiv").out,
            "Realizable",
        );
        assert_refused(&text.replace("close / bye", "x/1\\nx/2"), "state `Wide open`");
    }
}

#[test]
fn what_has_no_meaning_is_refused_by_name_at_its_place() {
    for (extra, cause) in [
        ("state A {\n--\n}", "machine:6:1: `--` starts a parallel region"),
        ("state f <<fork>>", "`f` is a fork or a join"),
        ("state c <<choice>>", "`c` is a choice"),
        ("Open --> Idle[H*] : back / ok", "is a history state"),
        ("Open : entry / beep", "`entry / beep` is an entry, exit or do action"),
        ("state \"Open\\ndo/ hum\" as Open", "entry, exit or do action"),
        ("Open --> Open : push [n > 0] / ok", "machine:5:1: `[n > 0]` is a guard"),
        ("Open --> Open : a / 1\\npush[ready]/ok", "`[ready]` is a guard"),
        ("Open --> Gone", "the arrow from `Open` to `Gone` has no input"),
        ("Open --> Gone : / bye", "has no input"),
        ("state A {\n[*] --> x\nx --> [*]\n}\nA --> Idle", "from `x` to `[*] in A` has no input"),
        ("state A {\n[*] --> [*]\n}\nA --> A\nIdle --> A : go / ok", "leads back to itself"),
        ("state A {\nx --> y : a / b\n}\nIdle --> A : go / ok", "`A` is entered, but has no start"),
        ("[*] --> Open", "starts in `Idle` and in `Open`"),
        ("state A {", "never closed"),
        ("}", "closes no state"),
        ("note left of Idle", "no `end note` ends this"),
        ("My door --> Open : a / b", "machine:5:"),
        ("Open --> Open : send/a:0.5\\nsend/b:0.5", "a probability"),
    ] {
        both(&format!("{DOOR}{extra}")).iter().for_each(|text| assert_refused(text, cause));
    }
    for (extra, cause) in [
        ("||", "parallel region"),
        ("Open --> ==bar==", "a fork or a join"),
        ("state p <<entryPoint>>", "entry or exit point"),
        ("!if %true()", "preprocessor"),
        ("!$reply = \"ok\"\nOpen -> Open : a / $reply", "the preprocessor's `$reply`"),
        ("Idle -> Open.x : a / b", "not declared yet"),
        ("remove Open", "not part of a state diagram"),
    ] {
        assert_refused(&plantuml(&format!("{DOOR}{extra}")), cause);
    }
    assert_refused(&mermaid("a --> b : x / y"), "no start state");
    assert_refused(&mermaid("[*] --> c\nstate a { b }\nstate b { a }"), "lies within itself");
}

#[test]
fn each_guess_gets_a_warning() {
    for (extra, doubt) in [
        ("Open --> Open : tick", "`tick` has no output"),
        ("Open : tick / tock", "read as a description"),
        ("[*] --> Idle : boot", "`boot` is ignored"),
        ("state A {\n[*] --> x\n}\nstate B {\n[*] --> x\n}", "`x` is one state"),
    ] {
        both(&format!("{DOOR}{extra}")).iter().for_each(|text| assert_warns(text, doubt));
    }
    assert_warns(&plantuml(&format!("!include more.puml\n{DOOR}")), "is not read");
}

#[test]
fn deep_nesting_and_long_labels_are_read() {
    let depth = 30_000;
    let level = |n| format!("[*] --> s{n}\ns{n} --> s{n} : e{n} / o{n}\nstate s{n} {{\n");
    let nested =
        (0..depth).map(level).collect::<String>() + "[*] --> last\n" + &"}\n".repeat(depth);
    for text in both(&nested) {
        assert_eq!(outputs(&text, &["e7", "e29999"]), ["o7", "o29999"]);
    }
    let long = "< #~ '".repeat(depth) + "x";
    for text in both(&format!("[*] --> a\na --> a : go / {long}")) {
        assert_eq!(outputs(&text, &["go"]), [long.as_str()]);
    }
}
