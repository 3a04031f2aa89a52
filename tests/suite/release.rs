//! What worked with a release still works: its library, its commands and its files.

mod additions;
mod library;
mod oracle;

use crate::support::{Sandbox, copy, project};
use itertools::Itertools;
use sepgrk::{Class, RandomGames};
use serde_json::Value;
use std::path::PathBuf;

/// Fields that may get better: only their type is promised.
const FREE_FIELDS: &str = "seconds gates latches states check engine engines reason detail message \
                           help outcome phase trace spec run";

/// The folders of `tests/data/release`.
const RELEASES: [&str; 2] = ["933bd5b", "862bc50"];

fn stored(release: &str, name: &str) -> PathBuf {
    project("tests/data/release").join(release).join(name)
}

fn rows(release: &str, table: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(stored(release, table)).unwrap();
    text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect()
}

/// Whether a program that reads `old` can read `new`. `free` names more fields like [`FREE_FIELDS`].
fn extends(new: &Value, old: &Value, free: &str, is_free: bool) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().all(|(key, old)| {
            let is_free = is_free
                || [FREE_FIELDS, free]
                    .iter()
                    .any(|fields| fields.split_whitespace().contains(&&**key));
            match new.get(key) {
                Some(new) if key == "phases" => new.is_object(),
                Some(new) if key == "later_agreement" => new.is_number() || new.is_null(),
                new => new.is_some_and(|new| extends(new, old, free, is_free)),
            }
        }),
        (Value::Array(new), Value::Array(old)) => {
            (is_free || new.len() == old.len())
                && new.iter().zip(old).all(|(new, old)| extends(new, old, free, is_free))
        }
        _ if is_free => std::mem::discriminant(new) == std::mem::discriminant(old),
        (Value::Number(_), Value::Number(_)) => {
            new.as_f64().zip(old.as_f64()).is_some_and(|(new, old)| (new - old).abs() < 1e-6)
        }
        _ => new == old,
    }
}

#[test]
fn its_commands_give_the_same_statuses_and_fields_on_its_files() {
    let sandbox = Sandbox::new();
    copy(&project("tests/data/release"), &sandbox.path("release"));
    for release in RELEASES {
        let answers = rows(release, "answers.tsv");
        assert!(answers.len() > 40);
        for row in answers {
            let line = format!("cd release/{release}; sepgrk {}", row[0]);
            let ran = sandbox.expect(row[1].parse().unwrap(), &line);
            let lines = ran.out.lines().filter(|_| row[0].contains("--json"));
            let new = Value::from_iter(lines.map(|line| line.parse::<Value>().unwrap()));
            let free = row.get(3).map_or("", String::as_str);
            assert!(extends(&new, &row[2].parse().unwrap(), free, false), "{row:#?}\n{new}");
        }
    }
    sandbox.expect(1, "sepgrk release/933bd5b/door.tlsf");
}

#[test]
fn a_lost_field_a_new_type_and_a_new_verdict_are_each_noticed() {
    let old = serde_json::json!({"verdict": "Realizable", "gates": 3});
    let news = [
        r#"{"verdict": "Realizable", "gates": 2, "class": "gr1"}"#,
        r#"{"verdict": "Realizable"}"#,
        r#"{"verdict": "Realizable", "gates": "3"}"#,
        r#"{"verdict": "Unknown", "gates": 3}"#,
    ];
    assert_eq!(
        news.map(|new| extends(&new.parse().unwrap(), &old, "", false)),
        [true, false, false, false]
    );
    assert!(extends(&news[3].parse().unwrap(), &old, "verdict", false));
}

#[test]
fn its_flags_and_their_values_remain() {
    let sandbox = Sandbox::new();
    for row in RELEASES.iter().flat_map(|release| rows(release, "flags.tsv")) {
        let help = sandbox.expect(0, &format!("sepgrk {} -h", row[0])).out;
        let words = help.split([' ', ',', ']', '\n']).collect_vec();
        for flag in row[1].split(' ') {
            assert!(words.contains(&flag), "`{}` has lost `{flag}`", row[0]);
        }
    }
}

#[test]
fn its_seeds_give_the_same_games() {
    let digest = |text: String| {
        text.bytes().fold(0u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
    };
    let of =
        |games: RandomGames| digest((0..20).map(|seed| games.spec(seed).to_string()).collect());
    assert_eq!(of(RandomGames::new()), 3_643_430_109);
    let general = [Class::Gr1, Class::Grk, Class::EmersonLei];
    assert_eq!(
        general.map(|class| of(RandomGames::new().class(class))),
        [1_814_200_917, 1_905_951_855, 522_682_272]
    );
}
