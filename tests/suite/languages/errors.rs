//! Bad input gets its place and its cause.

use crate::support::assert_has;
use sepgrk::{Error, Source, Spec};

fn refusal(text: &str) -> sepgrk::Diagnostic {
    match Spec::parse(&Source::new("file", text)) {
        Err(Error::Input(diagnostic)) => *diagnostic,
        other => panic!("{:.200}: {:?}", text, other.map(drop)),
    }
}

/// In each case, `»` marks the place.
#[track_caller]
pub(super) fn check(start: &str, cases: &[(&str, &str)]) {
    for (rest, cause) in cases {
        let text = format!("{start}\n{rest}");
        let (before, error) = (text.split('»').next().unwrap(), refusal(&text.replace('»', "")));
        let place = (before.split('\n').count(), before.rsplit('\n').next().unwrap().len() + 1);
        assert_has(&error.to_string(), cause);
        assert_eq!(error.position(), Some(place), "{rest}: {error}");
    }
}

#[test]
fn slugs() {
    check(
        "[INPUT]\nrequest\n[OUTPUT]\nlevel: 0...3",
        &[
            ("»[SYS_TRANZ]", "did you mean `[SYS_TRANS]`?"),
            ("»[OUTPUT_F]", "`[OUTPUT_F]` is for a plug-in"),
            ("x: »3...1", "is empty"),
            ("»level", "declared twice"),
            ("[SYS_TRANS]\n»reqest'", "did you mean `request`?"),
            ("[SYS_TRANS]\nrequest & »level", "type error"),
            ("[SYS_TRANS]\nlevel »- 1 = 0", "subtraction"),
            ("[SYS_TRANS]\n»G request", "temporal operator"),
            ("[ENV_TRANS]\n»level' = 0", "cannot read the next value of the output `level`"),
            ("[SYS_INIT]\n& request»", "the line ends"),
            ("[SYS_INIT]\n$ 2 »? 1 1", "no buffer holds"),
            ("[SYS_INIT]\nlevel = »99999999999999999999", "out of range"),
        ],
    );
}

#[test]
fn gr1c() {
    check(
        "ENV: rain;\nSYS: level [0,3];",
        &[
            ("SYS: x [»1,3];", "starts at 0"),
            ("SYSGOAL: »<> rain;", "reachability"),
            ("SYSGOAL: []<> »rain';", "cannot read the next value"),
            ("SYSTRANS: [] »level;", "type error"),
            ("SYSINIT: »levl = 1;", "did you mean `level`?"),
            ("SYSINIT: level = 1\n»SYSGOAL:;", "`;` to end SYSINIT"),
        ],
    );
}

#[test]
fn spectra() {
    check(
        "spec s env boolean[2] call; sys Int(0..3) floor; sys {OPEN, SHUT} door; sys {UP} way;",
        &[
            ("gar »flor = 1;", "did you mean `floor`?"),
            ("»garantee true;", "did you mean `guarantee`?"),
            ("sys »bool x;", "did you mean `boolean`?"),
            ("gar call[0] & »floor;", "`floor` is an integer, where a Boolean is needed"),
            ("gar door = »1;", "type error"),
            ("gar »call;", "is an array"),
            ("gar G next(floor) = »4;", "out of range: the values of `floor` are 0..3"),
            ("gar door = »UP;", "the values of `door` are OPEN, SHUT"),
            ("gar call»[2];", "the index is 2, which is out of range"),
            ("gar call»[floor];", "the index can be 3"),
            ("sys Int»(3..1) x;", "is empty"),
            ("sys Int(0..»floor) x;", "a constant"),
            ("sys boolean »door;", "declared twice"),
            ("gar 4 / »floor = 1;", "can be zero"),
            ("define p := q; q := !»p; gar p;", "the recursion does not end"),
            ("predicate f(Int(0..3) i): »f(i + 1); gar f(0);", "the recursion does not end"),
            ("type A = B; type B = »A[2]; sys A x;", "the recursion does not end"),
            ("predicate f(boolean p): p; gar »f(true, true);", "takes 1 argument, not 2"),
            ("predicate f(boolean p): p; gar f(»floor);", "type error"),
            ("pattern r(p) { GF p; } gar !»r(true);", "must be a whole assumption or guarantee"),
            ("gar »next(floor) = 1;", "an initial condition cannot use `next`"),
            ("gar »G next(next(call[0]));", "cannot be nested"),
            (
                "asm G »next(floor) = 1;",
                "cannot read the next value of the system's variable `floor`",
            ),
            ("asm »floor = 1;", "an initial assumption cannot read"),
            ("gar »call[0] -> GF call[1];", "speaks of one step"),
            ("gar »GE call[0];", "existential guarantees (`GE`) are not supported"),
            ("gar G !»regexp([true]);", "`regexp(...)` is not supported here"),
            ("gar G »regexp([true]) | call[0];", "`regexp(...)` is not supported here"),
            ("gar forall i in Int»(0..1000000000). true;", "expands past the limit of"),
            ("sys boolean[100000000] »x;", "more than 10000 bits"),
            ("gar call[0]\n»gar call[1];", "expected an operator or `;`"),
            ("»/* gar", "never closed"),
        ],
    );
}

#[test]
fn deep_nesting_is_refused_and_long_chains_are_read() {
    let starts = ["spec s sys boolean b; gar ", "[OUTPUT]\nb\n[SYS_INIT]\n", "SYS: b; SYSINIT: "];
    for (start, end) in starts.into_iter().zip([";", "", ";"]) {
        for opening in ["(", "!"] {
            let text = format!("{start}{}b{end}", opening.repeat(20_000));
            assert_has(refusal(&text).message(), "nests more than");
        }
        for chain in ["b <-> ", "b | b & "] {
            format!("{start}{}b{end}", chain.repeat(20_000)).parse::<Spec>().unwrap();
        }
    }
    let arrows = |count| format!("spec s sys boolean b; gar {}b;", "b -> ".repeat(count));
    arrows(9_000).parse::<Spec>().unwrap();
    assert_has(refusal(&arrows(20_000)).message(), "nests more than");
    let defines: String = (0..20_000).map(|n| format!("d{n} := !d{};", n + 1)).collect();
    format!("spec s sys boolean d20000; gar d0; define {defines}").parse::<Spec>().unwrap();
}
