mod lasso;

use super::*;
use lasso::{Lasso, Ltl, SIGNALS};
use sepgrk_game::game::TraceStep;
use sepgrk_language::Reading;

const SECTIONS: [&str; 6] = ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME", "GUARANTEE"];

fn file(semantics: &str, target: &str, body: &str) -> String {
    format!(
        "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: {semantics} TARGET: {target} }}
        MAIN {{ INPUTS {{ a; b; }} OUTPUTS {{ c; }} {body} }}"
    )
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Won,
    Lost,
    /// The system breaks a rule, so the rest of the play does not count.
    Stuck,
}

/// Plays the lasso. Each player's signals may be a step late, with any values at first.
fn outcome(game: &Game, lasso: &Lasso, is_late: [bool; 2], random: &mut Rng) -> Outcome {
    let (mut step, mut before) = (0, [(); 3].map(|()| random.bool()));
    let mut seen = indexmap::IndexSet::<(usize, [bool; 3], Pair)>::new();
    let start = loop {
        let last = seen.last().map(|last| &last.2);
        let value = |signal: usize| match is_late[signal / 2] {
            true => before[signal],
            false => lasso.steps[step][signal],
        };
        let mut outputs = vec![false; game.width(System)];
        outputs[signal(game, System, SIGNALS[2]).bits[0]] = value(2);
        let pair =
            |outputs: &[bool]| [(0..2).map(value).collect(), outputs.iter().copied().collect()];
        for monitor in game.monitors() {
            let (next, rule) = (pair(&outputs), last.map_or(&monitor.initial, |_| &monitor.next));
            outputs[monitor.variable] = holds(rule, last.unwrap_or(&next), &next);
        }
        let pair = pair(&outputs);
        if !is_legal(game, Environment, last, &pair) {
            return Outcome::Won;
        } else if !is_legal(game, System, last, &pair) {
            return Outcome::Stuck;
        }
        (before, step) = (lasso.steps[step], lasso.after(step));
        if let (start, false) = seen.insert_full((step, before, pair)) {
            break start;
        }
    };
    let condition = &game.condition;
    let recurs =
        |atom| seen[start..].iter().any(|(_, _, pair)| holds(&condition.atoms[atom], pair, pair));
    if condition.holds(recurs) { Outcome::Won } else { Outcome::Lost }
}

/// Some lassos, each with the same random formulas on it.
fn on_lassos<T>(make: impl Fn(&Lasso, &mut Rng) -> T, random: &mut Rng) -> [(Lasso, T); 8] {
    let formulas = random.fork();
    [(); 8].map(|()| {
        let lasso = Lasso::random(random);
        let made = make(&lasso, &mut formulas.clone());
        (lasso, made)
    })
}

/// Behind `! !`, an implication is not taken for sections.
fn check_formula(make: impl Fn(&Lasso, &mut Rng) -> Ltl, random: &mut Rng) {
    let cases = on_lassos(make, random);
    let text = file("Mealy", "Mealy", &format!("GUARANTEE {{ ! ! {} }}", cases[0].1.text));
    let game = read(Language::Tlsf, &text, random);
    for (lasso, formula) in cases {
        let is_won = outcome(&game, &lasso, [false; 2], random) == Outcome::Won;
        assert_eq!(is_won, formula.values[0], "{text}\n{lasso:?}");
    }
}

#[test]
fn the_shapes_of_the_tableau_agree_on_lassos() {
    for_seeds(1500, |random| check_formula(Lasso::supported, random));
}

#[test]
fn any_formula_agrees_on_lassos() {
    for_seeds(4000, |random| {
        let leaf = if random.u8(..3) == 0 { Lasso::past } else { Lasso::bounded };
        check_formula(|lasso, random| lasso.any(leaf, random), random);
    });
}

/// The formula of each section. Some are empty, and most have the shape that people give them.
fn sections(lasso: &Lasso, random: &mut Rng) -> [Ltl; 6] {
    std::array::from_fn(|section| match (section, random.u8(..8)) {
        (_, 0..3) => lasso.constant(true),
        (0 | 1, 3) | (4 | 5, _) => lasso.supported(random),
        (2 | 3, 3) => lasso.guarded(1, random),
        _ => lasso.binary(lasso.bounded(random), "||", lasso.bounded(random)),
    })
}

#[test]
fn sections_mean_what_each_semantics_says() {
    for_seeds(1200, |random| {
        let [is_strict, is_moore, wants_moore] = [2, 4, 6].map(|odds| random.u8(..odds) == 0);
        let name = |is_moore| if is_moore { "Moore" } else { "Mealy" };
        let semantics = format!("{}{}", name(is_moore), if is_strict { ",Strict" } else { "" });
        let cases = on_lassos(sections, random);
        let written = |(name, formula): (&&str, &Ltl)| format!("{name} {{ {} }}", formula.text);
        let body = SECTIONS.iter().zip(&cases[0].1).map(written).join("\n");
        let text = file(&semantics, name(wants_moore), &body);
        let game = read(Language::Tlsf, &text, random);
        for (lasso, sections) in cases {
            let [initially, preset, required, asserted, assumed, guaranteed] = sections;
            let always = |formula: &Ltl| !formula.values.contains(&false);
            let is_kept = always(&required) && assumed.values[0];
            let is_met = guaranteed.values[0] && (is_strict || always(&asserted));
            let is_in_time = lasso.binary(asserted, "W", lasso.unary("!", required)).values[0];
            let holds = !initially.values[0]
                || preset.values[0] && (is_in_time || !is_strict) && (is_met || !is_kept);
            let is_late = [is_moore || wants_moore, !is_moore && wants_moore];
            // A guarantee is a rule if the environment could go on to keep its assumptions.
            match outcome(&game, &lasso, is_late, random) {
                Outcome::Stuck if !initially.values[0] || !is_kept => {}
                outcome => assert_eq!(outcome == Outcome::Won, holds, "{text}\n{lasso:?}"),
            }
        }
    });
}

#[test]
fn a_play_of_the_original_game_becomes_the_same_play_of_the_reduced_one() {
    let text = r#"INFO { TITLE: "" DESCRIPTION: "" SEMANTICS: Mealy TARGET: Mealy } MAIN {
        INPUTS { a; } OUTPUTS { g; } ASSUME { G F a; } GUARANTEE { G (g <-> X X a); } }"#;
    let reading =
        sepgrk_language::read(Language::Tlsf, &Source::new("", text), &Default::default());
    let Ok(Reading { game, reduction: Some(reduction), .. }) = reading else {
        panic!("{reading:?}")
    };
    // The monitors follow their definitions, whatever becomes of the guarantee.
    let play = |game: &Game, word: &[[bool; 2]]| {
        let mut pairs = Vec::<Pair>::new();
        for &[a, g] in word {
            let (side, last) = (game.side(System), pairs.last());
            let rules = if last.is_some() { &side.safety } else { &side.initial };
            let is_defined = |next: &Pair| {
                rules.iter().all(|rule| !rule.is_added || holds(rule, last.unwrap_or(next), next))
            };
            let mut all = states(game, System).map(|output| [State::from_iter([a]), output]);
            pairs.push(all.find(|pair| pair[1].get(0) == g && is_defined(pair)).unwrap());
        }
        pairs.into_iter().map(|[i, o]| TraceStep::new(Some(i), Some(o))).collect_vec()
    };
    for_seeds(50, |random| {
        let word = Vec::from_iter((0..6).map(|_| [random.bool(), random.bool()]));
        let (steps, start) =
            reduction.reduce_play(&game, &play(&reduction.original, &word), Some(4));
        let longer = word.iter().chain(word[4..].iter().cycle()).copied().take(20).collect_vec();
        let unrolled = steps.iter().chain(steps[start.unwrap()..].iter().cycle());
        assert_eq!(unrolled.take(20).cloned().collect_vec(), play(&game, &longer));
    });
}
