//! `explain`, `lint` and `draw`.

use crate::support::{assert_has, example, solved};
use itertools::Itertools;
use sepgrk::Player::{Environment, System};
use sepgrk::{Engine, Error, Family, Options, PictureFormat, RandomGames, Spec};

#[test]
fn a_core_is_unrealizable_and_minimal_and_its_play_is_legal() {
    let mut explained = 0;
    for seed in 0..150 {
        let text = RandomGames::new().max_variables(3).spec(seed).to_string();
        let spec: Spec = text.parse().unwrap();
        let Some(explanation) = sepgrk::explain(&spec, &Options::new()).unwrap() else {
            assert!(solved(&text, Engine::Product).is_realizable());
            continue;
        };
        // The printer puts each conjunct on a line of its own.
        let sections = text.split(';').collect_vec();
        let is_realizable_without = |dropped: usize| {
            let kept = |role| {
                let quotes = explanation
                    .core
                    .iter()
                    .enumerate()
                    .filter(|&(place, quote)| place != dropped && quote.role == role);
                quotes
                    .map(|(_, quote)| {
                        format!(" & ({})", if quote.text.is_empty() { "1" } else { &quote.text })
                    })
                    .join("")
            };
            let [initial, safety, implications] =
                ["initial guarantee", "safety guarantee", "implication"].map(kept);
            solved(
                &format!(
                    "{}; 1{initial}; {}; 1{safety}; 1{implications}",
                    sections[0], sections[2]
                ),
                Engine::Product,
            )
            .is_realizable()
        };
        assert!(
            !is_realizable_without(usize::MAX)
                && (0..explanation.core.len()).all(is_realizable_without),
            "seed {seed}"
        );
        let steps = &explanation.play.steps;
        for (last, step) in std::iter::once(None).chain(steps.iter().map(Some)).zip(steps) {
            let last = last.and_then(|last| last.of(Environment));
            assert_eq!(
                spec.broken_rule(Environment, last, step.of(Environment).unwrap()).unwrap(),
                None
            );
        }
        assert_eq!(
            steps.last().unwrap().of(System).is_some(),
            explanation.play.cycle_start.is_some()
        );
        assert!(!explanation.outcome.is_empty());
        explained += 1;
    }
    assert!(explained > 30);
}

#[test]
fn each_lint_names_its_line() {
    let specs = [
        ("\n\"in:a\" & !\"in:a\"; 1; 1; 1; 1", "no-initial-input", 2),
        ("\"in:a\"; 1;\n\"in:a\" & X !\"in:a\" | 0; 1; 1", "doomed-environment", 2),
        ("1; 1; X \"in:a\"; 1;\n\nGF !\"in:a\" -> GF \"out:b\"", "vacuous-win", 3),
        ("1; 1; 1; X \"out:b\";\nGF \"out:b\" &\nGF !\"out:b\"", "acyclic-guarantee", 3),
        ("1; 1; 1;\n!(\"out:a\" & \"out:b\"); 1", "dead-end", 2),
        ("1; \"out:grant\"; 1; X \"out:grant\";\nGF \"out:grnat\"", "lone-variable", 2),
        ("1;\n\"out:a\" & !\"out:a\"; 1; 1; GF \"out:a\"", "no-initial-output", 2),
        ("1; 1; 1;\n\"out:a\" -> X \"out:b\" &\n\"out:b\" -> X !\"out:a\"; 1", "chained-arrows", 2),
        ("1; 1; 1;\n\nX \"out:b\" &\n\"out:b\" -> X !\"out:a\"; 1", "chained-arrows", 3),
        ("1; 1; 1; \"out:a\" -> X \"out:b\"\n& X !\"out:a\"; 1", "chained-arrows", 2),
    ];
    for ((spec, code, line), &engine) in specs.into_iter().cartesian_product(Engine::ALL) {
        let lints = solved(spec, engine).lints().unwrap();
        assert_eq!(
            lints.iter().map(|lint| (lint.code, lint.line)).collect_vec(),
            [(code, line)],
            "{spec}"
        );
    }
}

#[test]
fn sound_specs_have_no_lints() {
    let guarded = r#"1; "out:a"; 1; "out:a" & X "out:a"; GF "out:req1" & GF "out:req2" & GF "out:pos_x" & GF "out:pos_y""#;
    let wrapped = "1; 1; 1;\n\"out:a\" -> X \"out:b\" &\n  X \"out:a\";\nGF \"in:a\" &\nGF \"in:b\" -> GF \"out:a\"";
    for spec in [
        example("arbiter.sgrk"),
        Family::cleaning(3).unwrap().to_string(),
        guarded.to_owned(),
        wrapped.to_owned(),
    ] {
        assert_eq!(solved(&spec, Engine::Auto).lints().unwrap(), []);
    }
}

#[test]
fn a_search_that_gives_up_finds_nothing() {
    const HOLES: usize = 9;
    let sits = |pigeon, hole| format!("\"in:p{pigeon}_{hole}\"");
    let housed = (0..=HOLES).map(|p| format!("({})", (0..HOLES).map(|h| sits(p, h)).join(" | ")));
    let pairs = (0..HOLES).cartesian_product((0..=HOLES).tuple_combinations());
    let apart = pairs.map(|(h, (p, q))| format!("!({} & {})", sits(p, h), sits(q, h)));
    let hard = housed.chain(apart).join(" & ");
    // The search gives up on both, though the second has a start.
    for (escape, code) in [("0", "no-initial-input"), ("\"in:a\"", "doomed-environment")] {
        let spec = format!("{escape} | {hard}; 1; 0; 1; 1");
        assert_eq!(solved(&spec, Engine::Symbolic).vacuity().unwrap().code, code);
    }
}

fn page(spec: &str, title: &str) -> sepgrk::Result<String> {
    sepgrk::draw(&spec.parse()?, title, PictureFormat::Html, &Options::new())
}

#[test]
fn the_grid_shows_who_wins_and_titles_stay_text() {
    let page = page(&example("one_way_door.sgrk"), "<script>\"&").unwrap();
    let marks = page
        .split("</td>")
        .filter_map(|cell| cell.rsplit('>').next())
        .take(6)
        .sorted()
        .collect_vec();
    assert_eq!(marks, ["AL", "AW", "L", "L", "L", "W"]);
    assert!(!page.contains("<script") && !page.contains("http:") && !page.contains("https:"));
}

#[test]
fn large_games_are_summarized_or_refused() {
    assert_has(&page(&Family::railway(3, 3).unwrap().to_string(), "").unwrap(), "summarized");
    for rooms in [8, 30] {
        assert!(matches!(
            page(&Family::cleaning(rooms).unwrap().to_string(), ""),
            Err(Error::Limit(_))
        ));
    }
}
