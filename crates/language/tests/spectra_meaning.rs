//! What Spectra decides from the text. Each spec must come to the same game as a plainer one.

use sepgrk_game::game::{Game, Literal};
use sepgrk_game::input::Source;
use sepgrk_game::tuning::Tuning;
use sepgrk_language::{Language, Reading};
use sepgrk_oracle::Player::{Environment, System};

const START: &str = "spec S env boolean a; env boolean b; sys boolean x;";

fn try_read(rest: &str) -> Result<Reading, String> {
    let source = Source::new("test", format!("{START} {rest}"));
    sepgrk_language::read(Language::Spectra, &source, &Tuning::default())
        .map_err(|error| error.to_string())
}

fn read(rest: &str) -> Reading {
    try_read(rest).unwrap_or_else(|error| panic!("{rest}: {error}"))
}

/// For each two steps in a row, whether each player's initial and safety rules hold.
fn legal_moves(game: &Game) -> Vec<bool> {
    let inputs = game.width(Environment);
    let width = inputs + game.width(System);
    let sides = [Environment, System].map(|player| game.side(player));
    let mut table = Vec::new();
    for rules in sides.iter().flat_map(|side| [&side.initial, &side.safety]) {
        table.extend((0..1usize << (2 * width)).map(|steps| {
            let value = |literal: Literal| {
                let start = usize::from(literal.next) * width + literal.player as usize * inputs;
                steps >> (start + literal.index as usize) & 1 == 1
            };
            rules.iter().all(|rule| rule.term().holds(&value))
        }));
    }
    table
}

#[track_caller]
fn assert_same(spec: &str, plain: &str) {
    let [moves, wanted] = [spec, plain].map(|rest| legal_moves(&read(rest).game));
    assert!(moves == wanted, "`{spec}` does not mean `{plain}`");
}

#[track_caller]
fn assert_warns(spec: &str, start: &str) {
    let warnings = read(spec).warnings;
    let is_it = matches!(&warnings[..], [only] if only.message().starts_with(start));
    assert!(is_it, "{spec}: {warnings:?}");
}

#[test]
fn alw_means_g_if_its_text_has_a_next_or_assumes_something_of_the_system() {
    for spec in [
        "asm alw a & (x -> b);",
        "gar alw !a & (x -> next(x));",
        "asm alw a & (b -> next(b));",
        "asm alw a & !PREV(b);",
        "asm alw a | PREV(false);",
        "asm alw a | (x & !x);",
        "gar alw x & next(true);",
        "define ON := false; asm alw a | (ON & x);",
        "define off := false & x; asm alw a | off;",
        "define off := false & next(a); gar alw x | off;",
        "aux boolean y; asm alw a | (false & y);",
        "monitor boolean m { G next(m) = a; } asm alw a | (false & m);",
        "counter n (0..1) { inc: a; } asm alw a | n > 1;",
        "asm alw forall i in Int(0..1). (i = 0 -> a) & (i = 1 -> x);",
        "asm alw forall i in Int(0..1). a & (i > 1 -> x);",
        "gar alw exists i in Int(0..1). x | (i > 1 & next(x));",
        "asm each{Int(0..1) i}: alw a & (i = 1 -> x);",
        "predicate p(boolean q): false & q; asm alw a | p(x);",
        "predicate p(boolean q): false & next(q); gar alw x | p(a);",
        "predicate p(boolean q): false & q; predicate r(boolean s): p(s); asm alw a | r(x);",
        "predicate p(boolean q): (exists q in boolean. q) | q; asm alw a & p(x);",
        "define d[2] := {b, false & x}; asm alw a | d[1];",
        "define d[2] := {a, x}; asm alw forall i in Int(0..1). d[i];",
        "define d[2] := {x, !x}; asm alw a | (false & d[0 + 1]);",
        "sys Int(0..1) i; define d[2] := {a, a}; asm alw d[i];",
        "monitor boolean m { alw m | (false & next(a)); } gar m -> x;",
    ] {
        assert_same(spec, &spec.replace("alw", "G"));
    }
}

#[test]
fn any_other_alw_forbids_the_move_itself() {
    for (before, formula) in [
        ("gar", "x & a"),
        ("asm", "a & b"),
        ("predicate first(boolean p, boolean q): p; asm", "first(a, x)"),
        ("asm", "forall x in boolean. a | x"),
        ("asm each{boolean x}:", "a | x"),
        ("predicate p(boolean x): x; asm", "p(a)"),
        ("define d[2] := {a, x}; asm", "d[0]"),
        ("define d[2] := {a, x}; predicate p(Int(0..1) k): d[k]; asm", "p(0)"),
        ("define d[2][2] := {{x, a}, {x, x}}; asm", "d[0][1]"),
        ("env {V, W} e; sys boolean V; asm", "e = V"),
    ] {
        let statement = before.rsplit(';').next().unwrap().replace("each", "again");
        let plain = format!("{before} {formula}; {statement} G next({formula});");
        assert_same(&format!("{before} alw {formula};"), &plain);
    }
    assert_same("gar alw x = PREV(next(a));", "gar !x; gar G next(x) = next(a);");
    assert_same(
        "predicate p(boolean q, boolean r): q; gar alw p(x, next(a));",
        "gar x; gar G next(x);",
    );
    assert_same(
        "define d[2] := {a, x -> b}; asm each{Int(0..1) i}: alw d[i];",
        "asm a; asm G next(a); asm G x -> b;",
    );
}

#[test]
fn a_monitor_that_is_named_is_in_the_game_though_nothing_reads_it() {
    let counter = "counter n (0..1) { inc: a; } define low := n < 1;";
    for naming in [
        "gar each{Int(0..1) i}: G i > 1 -> n < 1;",
        "gar G forall i in Int(0..1). i > 1 -> low;",
        "predicate p(boolean q): q | low; gar G p(true);",
    ] {
        assert_same(&format!("{counter} {naming}"), &format!("{counter} gar G low | !low;"));
    }
    assert_same(&format!("{counter} gar G forall n in Int(0..1). true | n = 0;"), "");
    let faulty = "monitor boolean m { G m + 1; } gar forall i in boolean. true | m;";
    assert_same(faulty, "");
    assert_warns(faulty, "type error");
    let endless = "define p := !p; gar alw forall i in boolean. true | p;";
    assert_warns(endless, "`p` is defined in terms of itself");
}

#[test]
fn a_name_of_a_value_and_a_definition_means_what_spectra_finds_first() {
    let mode = "sys {idle, busy} mode;";
    let [is_idle, is_busy] = ["idle", "busy"].map(|value| format!("{mode} gar mode = {value};"));
    for rest in [
        "define busy := mode != idle; gar mode = busy;",
        "define busy := idle; gar mode = busy;",
        "define busy := true; wanted := busy; gar wanted = mode;",
        "define busy := true; predicate is({idle, busy} m): mode = m; gar is(busy);",
        "monitor boolean busy { false; } gar mode > idle & mode <= busy;",
        "define busy := 1; type T = Int(0..busy); gar forall i in T. mode = busy;",
    ] {
        assert_same(&format!("{mode} {rest}"), &is_busy);
        assert_warns(&format!("{mode} {rest}"), "`busy` is a value of an enumeration already");
    }
    assert_same(&format!("define busy := idle; {mode} gar mode = busy;"), &is_idle);
    assert_same(&format!("define busy := idle; {mode} gar mode in {{busy}};"), &is_busy);
    let predicate = "predicate p(): mode = busy; gar p();";
    assert_same(&format!("{mode} define busy := idle; {predicate}"), &is_idle);
    assert_same(
        &format!("sys boolean busy; {mode} {predicate}"),
        &format!("sys boolean other; {is_busy}"),
    );
    let pattern = "pattern p(q) { var {S0, S1} s; s = S1; } gar p(a);";
    assert_same(&format!("define S1 := true; {pattern}"), pattern);
}

#[test]
fn a_spec_that_needs_the_definition_instead_is_read_with_a_warning() {
    let start = "sys {idle, busy} mode; define busy := mode != idle;";
    assert_same(&format!("{start} gar busy;"), "sys {idle, busy} mode; gar mode = busy;");
    assert_warns(&format!("{start} gar busy;"), "type error: `busy` is a value");
    let error = try_read(&format!("{start} gar busy; gar mode = busy;")).unwrap_err();
    assert!(error.contains("`busy` is a value of an enumeration, where a Boolean"), "{error}");
}

#[test]
fn a_local_name_hides_a_definition_and_is_warned_of_where_spectra_differs() {
    for spec in [
        "define q := b; predicate p(boolean q): q & q; gar p(x);",
        "define q := b; d := forall q in boolean. q | x; gar d;",
        "counter q (0..1) { } pattern p(q) { q; } gar p(x);",
    ] {
        assert_same(spec, "gar x;");
        assert_warns(spec, "`q` is the local name here");
    }
    let agreed = "define q := b; predicate p(boolean a): a; gar forall q in boolean. q | p(x);";
    assert_same(agreed, "gar x;");
    assert!(read(agreed).warnings.is_empty());
}
