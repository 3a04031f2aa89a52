//! Each formula gets a verdict that the oracle proves from the formula alone, under any thresholds.
#![no_main]

use sepgrk::{Options, Source, Spec};

/// Reads the bytes as operators before their operands. Where they run out, a name stands.
fn formula(bytes: &mut impl Iterator<Item = u8>, made: &mut Vec<String>) -> String {
    const NAMES: [&str; 6] = ["a", "x", "b", "y", "true", "false"];
    const UNARY: [&str; 4] = ["!", "X", "F", "G"];
    const BINARY: [&str; 9] = ["&", "|", "->", "<->", "xor", "U", "W", "R", "M"];
    let byte = usize::from(bytes.next().unwrap_or(0));
    let (kind, choice) = (byte % 8, byte / 8);
    let text = match kind {
        0 | 1 => return NAMES[choice % NAMES.len()].into(),
        2 => return made.get(choice % 4).cloned().unwrap_or("x".into()),
        3 | 4 => format!("{} {}", UNARY[choice % UNARY.len()], formula(bytes, made)),
        _ => format!(
            "({} {} {})",
            formula(bytes, made),
            BINARY[choice % BINARY.len()],
            formula(bytes, made)
        ),
    };
    made.push(text.clone());
    text
}

libfuzzer_sys::fuzz_target!(|input: (u16, [u8; 14])| {
    let text = formula(&mut input.1.into_iter(), &mut Vec::new());
    if text.split_whitespace().count() <= 18 {
        let spec = Spec::parse_ltl(&Source::new("", &*text), None, Some(&["x", "y"])).unwrap();
        let report =
            sepgrk::crosscheck(&spec, &Options::new().random_tuning(input.0.into())).unwrap();
        assert_eq!(report.difference, None, "{text}");
        assert!(report.checks.contains(&"against its formula"), "{text}: {:?}", report.skipped);
    }
});
