//! `crosscheck`, `fuzz` and `shrink`, with solvers that are wrong in known ways.

use crate::support::{Sandbox, assert_has};
use itertools::Itertools;
use sepgrk::{Class, Player, RandomGames, Spec};

#[test]
fn a_campaign_finds_nothing_in_a_mix_of_hard_cases() {
    for class in Class::ALL {
        Sandbox::new().expect(0, &format!("sepgrk fuzz --class {class} --cases 120"));
        let line = format!("sepgrk fuzz --class {class} --cases 600 --depth strategies --json");
        let report = Sandbox::new().expect(0, &line).json();
        assert!((180..=420).contains(&report["mix"]["realizable"].as_u64().unwrap()), "{report}");
        let mix = report["mix"].as_object().unwrap();
        assert!(mix.values().all(|games| games.as_u64() >= Some(3)), "{report}");
        assert_eq!(report["skipped"], serde_json::json!([]));
    }
}

#[test]
fn seeds_give_the_games_that_they_gave_in_the_first_release() {
    let texts: String = (0..1000).map(|seed| RandomGames::new().spec(seed).to_string()).collect();
    let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    assert_eq!(texts.bytes().fold(0xcbf2_9ce4_8422_2325, fnv), 0x9cc6_d492_b8b2_045e);
}

#[test]
fn every_failure_is_counted_but_few_are_shrunk_and_no_game_is_saved_twice() {
    let sandbox = Sandbox::new();
    let line = "sepgrk fuzz --cases 60 --solver 'echo Realizable' --shrink-first 12 --json";
    let report = sandbox.expect(1, line).json();
    let unrealizable = 60 - report["mix"]["realizable"].as_u64().unwrap() as usize;
    let count = |field: &str| report[field].as_array().unwrap().len();
    assert!(unrealizable > 12);
    assert_eq!([count("failures"), count("findings")], [unrealizable, 12]);
    sandbox.expect(1, "sepgrk fuzz --seed 60 --cases 20 --solver 'echo Realizable'");
    let files = sandbox.path("sepgrk-failures").read_dir().unwrap().flatten();
    let files = files.filter(|file| file.path().extension().unwrap() == "sgrk");
    let games: Vec<_> = files.map(|file| std::fs::read(file.path()).unwrap()).collect();
    assert!((1..12).contains(&games.len()) && games.iter().all_unique());
}

#[test]
fn a_general_game_shrinks() {
    let sandbox = Sandbox::new();
    let solver = "grep -q FG {} && echo Realizable || sepgrk {}";
    let line = format!(
        "sepgrk fuzz --class emerson-lei --cases 9 --shrink-first 1 --solver '{solver}' --json"
    );
    let report = sandbox.expect(1, &line).json();
    let small = sandbox.read(report["findings"][0]["file"].as_str().unwrap());
    assert!(small.contains("FG") && small.len() < 60, "{small}");
}

#[cfg(unix)]
#[test]
fn an_interrupted_campaign_leaves_no_process_and_no_folder() {
    // The solver's child holds standard output open, so `cat` ends only when that child has.
    let solver = "mktemp -d; (sleep 30; echo survived) >&3 & ";
    for (ending, limit, status) in [
        ("kill -INT $PPID; wait", 600, "130"),
        ("kill -TERM $PPID; wait", 600, "143"),
        ("wait", 1, "3"),
        ("echo Realizable", 600, "0"),
    ] {
        let sandbox = Sandbox::new();
        let ran = sandbox.run(&format!(
            "mkdir tmp; (trap : INT; TMPDIR=$PWD/tmp sepgrk shrink examples/arbiter.sgrk --timeout {limit} \
             --solver '{solver}{ending}' --solver-timeout 600 3>&1 >/dev/null; echo $?) | cat"
        ));
        assert_eq!(ran.out.trim(), status, "{ran:?}");
        assert_eq!(sandbox.path("tmp").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn a_campaign_is_the_same_on_any_threads_and_in_any_parts() {
    let sandbox = Sandbox::new();
    let findings = |threads, seed, cases| {
        let line = format!(
            "RAYON_NUM_THREADS={threads} sepgrk fuzz --seed {seed} --cases {cases} --solver 'echo REALIZABLE' --shrink-first 0 --json"
        );
        sandbox.expect(1, &line).json()["failures"].as_array().unwrap().clone()
    };
    assert_eq!(findings(1, 5, 30), [findings(3, 5, 14), findings(2, 19, 16)].concat());
}

#[test]
fn wrong_verdicts_crashes_and_timeouts_are_shrunk_and_saved_apart() {
    let solvers = [
        ("echo unrealizable", "wrong-verdict"),
        ("grep -q out: {} && exit 9; sepgrk {}", "crash"),
        ("sleep 60", "timeout"),
    ];
    for (solver, kind) in solvers {
        let sandbox = Sandbox::new();
        let limit = if kind == "timeout" { 0.05 } else { 60.0 };
        let report = sandbox.expect(1, &format!("sepgrk fuzz --cases 4 --solver '{solver}' --solver-timeout {limit} --out 'a b' --json")).json();
        assert!(report["findings"][0].is_object(), "{report}");
        for finding in report["findings"].as_array().unwrap() {
            let spec = Spec::read(sandbox.path(finding["file"].as_str().unwrap())).unwrap();
            assert_eq!(finding["kind"], kind);
            assert!(
                kind == "timeout"
                    || spec.variables(Player::System).len() == usize::from(kind == "crash"),
                "{spec}"
            );
        }
    }
}

#[test]
fn a_right_solver_passes_even_in_an_awkward_folder() {
    let sandbox = Sandbox::new();
    sandbox.expect(0, "mkdir \"it's; {}\" && TMPDIR=\"$PWD/it's; {}\" sepgrk fuzz --cases 20 --solver 'sepgrk solve {}'");
    sandbox.expect(0, "sepgrk shrink examples/arbiter.sgrk --format tlsf --solver 'test {outs} = out_grant_a,out_grant_b && grep -q Mealy && echo Realizable'");
    assert!(!sandbox.path("sepgrk-failures").exists());
    assert_has(&sandbox.expect(2, "sepgrk fuzz --solver 'no-such-solver {}'").err, "cannot run");
}

#[test]
fn crosscheck_says_what_it_skipped() {
    let sandbox = Sandbox::new();
    let ran = sandbox.expect(
        3,
        "sepgrk generate cleaning 30 > big.sgrk; sepgrk crosscheck examples/arbiter.sgrk big.sgrk",
    );
    assert_has(&ran.out, "product, factored, symbolic agree on Realizable");
    assert_has(&ran.out, "also checked: auto, as a general game, a small circuit, controllers");
    assert_has(&ran.err, "skipped factored");
}
