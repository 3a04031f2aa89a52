//! The notes of `lint` on what a realizable spec could do without.

use crate::support::{Sandbox, assert_has, example};
use itertools::Itertools;
use sepgrk::{Options, Source, Spec};

fn notes(text: &str) -> Vec<(&'static str, usize)> {
    let spec = Spec::parse(&Source::new("spec", text)).unwrap();
    let review = sepgrk::solve(&spec, &Options::new()).unwrap().review().unwrap();
    assert!(review.unchecked_notes.is_empty());
    review.notes.iter().map(|note| (note.code, note.line)).collect_vec()
}

#[test]
fn each_note_names_its_line() {
    let (unneeded, implied, idle) = ("unneeded-assumption", "implied-guarantee", "idle-trigger");
    let responds =
        "pattern responds(t, r) { var boolean w; !w; G next(w) = ((w | t) & !r); GF !w; }";
    let cases: [(&str, &[_]); 13] = [
        ("", &[]),
        ("asm GF c;", &[(unneeded, 2)]),
        ("asm twice: GF a & c;", &[(unneeded, 2)]),
        ("asm G c -> next(c);", &[(unneeded, 2)]),
        ("gar GF g | h;", &[(implied, 2)]),
        ("gar alw g & h -> a;", &[(implied, 2)]),
        ("gar GF h;\ngar alw h <-> g;", &[(implied, 2)]),
        ("gar G g & !a -> next(h);", &[(idle, 2)]),
        ("gar GF (g & !a -> h);", &[(idle, 2)]),
        ("gar G (g & !a -> F h);", &[(idle, 2)]),
        ("gar responds(g & !a, h);", &[(idle, 2)]),
        ("gar responds(c, h);", &[]),
        ("gar G forall i in Int(0..1) . i = 1 & c -> next(h);", &[]),
    ];
    for (added, expected) in cases {
        let base = "env boolean a; env boolean c; sys boolean g; sys boolean h; asm GF a; gar alw g -> a; gar GF g;";
        assert_eq!(notes(&format!("spec S {responds} {base}\n{added}")), expected, "{added}");
    }
    assert_eq!(
        notes("[INPUT]\na\n[OUTPUT]\ng\nh\n[SYS_INIT]\n!g\n[SYS_TRANS]\n!g'\ng -> h'"),
        [(idle, 10)]
    );
    assert_eq!(notes(&example("lift.spectra")), []);
}

#[test]
fn notes_leave_the_status_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.write("s.spectra", "spec S env boolean a; sys boolean g;\nasm GF a;\ngar GF g;");
    assert_has(
        &sandbox.expect(0, "sepgrk lint s.spectra").out,
        "note: s.spectra:2: unneeded-assumption",
    );
    let json = sandbox.expect(0, "sepgrk lint s.spectra --json").json();
    assert_eq!((&json["lints"], &json["notes"][0]["line"]), (&serde_json::json!([]), &2.into()));
}
