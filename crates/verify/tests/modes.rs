//! Random controllers for tiny games, on which all modes must agree under any thresholds.

use fastrand::Rng;
use itertools::Itertools;
use sepgrk_game::game::{Game, PLAYERS, TraceStep};
use sepgrk_game::input::Source;
use sepgrk_game::job::Job;
use sepgrk_game::tuning::{Fault, Tuning};
use sepgrk_language::Language;
use sepgrk_oracle::Player;
use sepgrk_verify::{Check, ControllerFile, Effort, Mode, Refutation, Verdict, verify};
use std::collections::HashSet;

const NAMES: [[&str; 2]; 2] = [["in:a", "in:b"], ["out:x", "out:y"]];
const MODES: [Mode; 5] = [Mode::Explicit, Mode::Mixed, Mode::Symbolic, Mode::Auto, Mode::Sampling];

fn formula(random: &mut Rng, depth: usize, leaf: &mut dyn FnMut(&mut Rng) -> String) -> String {
    let sign = if random.bool() { "!" } else { "" };
    if depth == 0 || random.u8(..4) == 0 {
        return format!("{sign}({})", leaf(random));
    }
    let [left, right] = [0, 1].map(|_| formula(random, depth - 1, leaf));
    format!("{sign}({left} {} {right})", random.choice(["&", "|", "->", "<->"]).unwrap())
}

fn random_game(random: &mut Rng) -> Game {
    let [inputs, outputs] = NAMES.map(|names| names.map(|name| format!("\"{name}\"")).to_vec());
    let both = [&inputs[..], &outputs].concat();
    let then = |names: &[String]| {
        both.iter().cloned().chain(names.iter().map(|name| format!("X {name}"))).collect_vec()
    };
    let over = |random: &mut Rng, depth, names: &[String]| {
        formula(random, depth, &mut |random| random.choice(names).unwrap().clone())
    };
    let mut rule = |names: &[String]| match random.u8(..3) {
        0 => format!("({} | {})", over(random, 1, names), over(random, 1, names)),
        _ => "1".to_owned(),
    };
    let declared = |names: &[String]| names.iter().map(|name| format!("({name} | 1)")).join(" & ");
    let rules = [
        format!("{} & {}", declared(&inputs), rule(&inputs)),
        format!("{} & {}", declared(&outputs), rule(&both)),
        format!("{} & {}", rule(&inputs), rule(&then(&inputs))),
        format!("{} & {}", rule(&outputs), rule(&then(&both))),
    ];
    let fifth = formula(random, 3, &mut |random| format!("GF ({})", over(random, 1, &both)));
    let source = Source::new("game", format!("{}; {fifth}", rules.join("; ")));
    sepgrk_language::read(Language::Sgrk, &source, &Default::default()).unwrap().game
}

/// Two inputs, three latches and two outputs, of which one may be left out. The first gates read only latches.
fn circuit(random: &mut Rng, player: Player) -> String {
    let signal = |random: &mut Rng, from: usize, to: usize| random.usize(2 * from..2 * to);
    let gate = |v: usize| {
        let [a, b] = [0, 1].map(|_| signal(random, if v < 9 { 3 } else { 1 }, v));
        format!("{} {a} {b}\n", 2 * v)
    };
    let gates = (6..14).map(gate).join("");
    let latch = |v: usize| {
        format!("{} {} {}\n", 2 * v, signal(random, 0, 14), random.choice([0, 1, 2 * v]).unwrap())
    };
    let latches = (3..6).map(latch).join("");
    let (from, to) = if player == Player::System { (0, 14) } else { (3, 9) };
    let [first, second] = [0, 1].map(|_| signal(random, from, to));
    let ([i, j], [o, p]) = (NAMES[player.opponent() as usize], NAMES[player as usize]);
    let (count, second, symbol) = match random.u8(..5) {
        0 => (1, String::new(), String::new()),
        _ => (2, format!("{second}\n"), format!("o1 {p}\n")),
    };
    format!(
        "aag 13 2 3 {count} 8\n2\n4\n{latches}{first}\n{second}{gates}i0 {i}\ni1 {j}\no0 {o}\n{symbol}"
    )
}

/// Three states, with a few edges missing and a few outputs left open.
fn automaton(random: &mut Rng, player: Player) -> String {
    let own =
        |random: &mut Rng| random.choice(["2&3", "!2&3", "2&!3", "!2&!3", "2", "!3"]).unwrap();
    let state = |state| {
        let opening = own(random);
        let edges = ["0&1", "!0&1", "0&!1", "!0&!1"].into_iter().filter_map(|seen| {
            let own = if player == Player::System { own(random) } else { opening };
            (random.u8(..16) > 0).then(|| format!("[{seen} & {own}] {}", random.usize(..3)))
        });
        format!("State: {state} {}", edges.format(" "))
    };
    let body = (0..3).map(state).join("\n");
    let names = [player.opponent(), player].map(|side| NAMES[side as usize]);
    let names = names.as_flattened().iter().map(|name| format!("\"{name}\"")).join(" ");
    format!("HOA: v1 Start: 0 AP: 4 {names} Acceptance: 0 t --BODY-- {body} --END--")
}

fn random_case(random: &mut Rng) -> (Game, Player, String, ControllerFile) {
    let (game, player) = (random_game(random), random.choice(PLAYERS).unwrap());
    let text = if random.bool() { circuit(random, player) } else { automaton(random, player) };
    let file = ControllerFile::parse("file", text.as_bytes()).unwrap();
    (game, player, text, file)
}

/// Only the player breaks a rule, in the last step, and a cycle is one that it loses.
fn assert_is_lost(game: &Game, player: Player, failure: &Refutation) {
    let (steps, start) = (&failure.steps, failure.cycle_start);
    let played = steps.iter().chain(start.map(|start| &steps[start])).collect_vec();
    fn pair(step: &TraceStep) -> Option<[&sepgrk_game::state::State; 2]> {
        Some([step.input.as_ref()?, step.output.as_ref().or(step.input.as_ref())?])
    }
    let breaks = |&(step, mover): &(usize, Player)| {
        let last = step.checked_sub(1).and_then(|last| pair(played[last]));
        let next = pair(played[step]).filter(|_| played[step].of(mover).is_some());
        next.is_some_and(|next| game.rule_broken_by(mover, last, next).is_some())
    };
    let broken = (0..played.len()).cartesian_product(PLAYERS).filter(breaks).collect_vec();
    let is_illegal = start.is_none() && failure.rule.is_some();
    assert_eq!(broken, Vec::from_iter(is_illegal.then_some((steps.len() - 1, player))));
    let Some(start) = start else {
        return assert!(is_illegal || steps[steps.len() - 1].of(player).is_none());
    };
    let condition = &game.condition;
    let meets = |step: &TraceStep, atom: usize| {
        condition.atoms[atom].term().holds(&|l| step.of(l.player).unwrap().get(l.index as usize))
    };
    let holds = condition.holds(|atom| steps[start..].iter().any(|step| meets(step, atom)));
    assert_eq!(holds, player == Player::Environment);
}

/// Whether the controller loses by a cycle or otherwise, or how the modes differ.
fn outcome(seed: u64, fault: Option<Fault>) -> Result<(Player, Option<bool>), String> {
    let random = &mut Rng::with_seed(seed);
    let (game, player, text, file) = random_case(random);
    let mut tuning = Tuning { fault, ..Tuning::random(random) };
    tuning.verify.sampled_plays = tuning.verify.sampled_plays.min(8);
    let job = Job::default().tuned(tuning);
    let found =
        MODES.map(|mode| verify(&game, &file, player, (mode, Effort::Bounded), &job).unwrap());
    let verdicts = found
        .each_ref()
        .map(|found| found.as_ref().map(|found| matches!(found, Verdict::Refuted(..))));
    if !verdicts[..4].iter().all_equal()
        || ![None, verdicts[0].filter(|&lost| lost)].contains(&verdicts[4])
    {
        return Err(format!("seed {seed}: {verdicts:?} for the {player:?}\n{game}\n{text}"));
    }
    let failures = found.map(|found| match found {
        Some(Verdict::Refuted(_, lost)) => Some(lost),
        _ => None,
    });
    failures
        .iter()
        .flatten()
        .filter(|_| fault.is_none())
        .for_each(|failure| assert_is_lost(&game, player, failure));
    Ok((player, failures[0].as_ref().map(|failure| failure.cycle_start.is_some())))
}

#[test]
fn all_modes_agree_and_give_plays_that_are_lost() {
    let outcomes = (0..1_500).map(|seed| outcome(seed, None).unwrap_or_else(|why| panic!("{why}")));
    let counts = outcomes.counts();
    // For each player: a win, a lost cycle and a loss at once.
    assert!(counts.len() == 6 && counts.values().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn each_planted_fault_makes_the_modes_differ() {
    for fault in [
        Fault::DeadEndAnswerUnread,
        Fault::VerifierReachStopsEarly,
        Fault::VerifierSkipsLastGoal,
        Fault::VerifierIgnoresOpenReset,
    ] {
        assert!((0..5_000).any(|seed| outcome(seed, Some(fault)).is_err()), "{fault:?}");
    }
}

/// Each budget grows from nothing, by one at a time, until it is enough. So the check runs out of it
/// at every point: before it has seen the loss, and while it builds the trace.
#[test]
fn a_spent_budget_never_verifies_a_loser() {
    use Mode::{Explicit, Listed, Mixed, Symbolic};
    type Set = fn(&mut Tuning, usize);
    let budgets: [(&[Mode], Set); 7] = [
        (&[Explicit, Listed], |t, n| {
            (t.verify.head_start, t.verify.listing_steps) = ([n as u64 / 2; 2], [n as u64; 2]);
        }),
        (&[Explicit, Mixed], |t, n| t.verify.max_edges = n),
        (&[Explicit, Mixed], |t, n| t.verify.max_moves = n),
        (&[Explicit, Mixed], |t, n| t.verify.max_labels = n),
        (&[Symbolic, Mixed], |t, n| t.verify.symbolic_steps = [n as u64; 2]),
        (&[Symbolic, Mixed], |t, n| t.managed.max_nodes = n),
        (&[Symbolic], |t, n| {
            (t.verify.care_gates, t.verify.care_steps) = (0, n as u64 / 2);
            t.verify.symbolic_steps = [n as u64; 2];
        }),
    ];
    let (mut kinds, mut give_ups) = (HashSet::new(), [0; 7]);
    for seed in 0..4_000 {
        let (game, player, text, file) = random_case(&mut Rng::with_seed(seed));
        let run = |mode, tuning| {
            verify(&game, &file, player, (mode, Effort::Bounded), &Job::default().tuned(tuning))
                .unwrap()
        };
        let Some(Verdict::Refuted(check, lost)) = run(Mixed, Tuning::default()) else { continue };
        let (is_cycle, is_at_once) = (lost.cycle_start.is_some(), lost.steps.len() == 1);
        if !kinds.insert((player, is_cycle, is_at_once && !is_cycle, check == Check::Mixed)) {
            continue;
        }
        for ((modes, set), give_ups) in budgets.iter().zip(&mut give_ups) {
            for &mode in *modes {
                let verdict = (0..).find_map(|budget| {
                    let mut tuning = Tuning::default();
                    tuning.managed.poll = 1;
                    set(&mut tuning, budget);
                    *give_ups += usize::from(budget > 0);
                    run(mode, tuning)
                });
                assert!(matches!(verdict, Some(Verdict::Refuted(..))), "{mode:?}\n{game}\n{text}");
            }
        }
    }
    assert!(kinds.len() >= 8 && !give_ups.contains(&0), "{kinds:?} {give_ups:?}");
}
