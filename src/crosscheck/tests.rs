//! Crosschecks typed specs, whose integers, shared parts and monitors no `.sgrk` game has.

use crate::input::Source;
use crate::options::Options;
use crate::spec::Spec;
use crate::tuning::Tuning;
use fastrand::Rng;
use sepgrk_language::Language;

fn number(random: &mut Rng, names: &[&str]) -> String {
    let [a, b] = [(); 2].map(|()| names[random.usize(..names.len())]);
    match random.u8(..5) {
        0 => format!("({a} + {b})"),
        1 => format!("(({a} * {b} + 1) % 5)"),
        2 => random.u8(..5).to_string(),
        _ => a.to_owned(),
    }
}

fn test(random: &mut Rng, names: &[&str]) -> String {
    let (left, right) = (number(random, names), number(random, names));
    format!(
        "({left} + {} {} {right} + 0)",
        names[0],
        ["=", "!=", "<=", ">=", ">="][random.usize(..5)]
    )
}

fn typed_spec(random: &mut Rng) -> String {
    let now = |random: &mut Rng| test(random, &["x", "a"]);
    let past = |random: &mut Rng| match random.u8(..3) {
        0 => format!("PREV({})", now(random)),
        1 => format!("({} SINCE {})", now(random), now(random)),
        _ => now(random),
    };
    let moves = test(random, &["next(a)", "a", "x"]);
    let answers = test(random, &["next(x)", "next(a)", "x"]);
    let (guard, assumed, goal, other) = (past(random), now(random), past(random), now(random));
    let hidden =
        random.bool().then_some("aux boolean seen; gar G next(seen) | a = 0; gar G seen | x < 4;");
    format!(
        "spec S env Int(0..4) a; sys Int(0..4) x; {} asm G {moves} | next(a) = a; asm GF {assumed};
         gar G {guard} -> {answers}; gar GF {goal}; gar GF {other};",
        hidden.unwrap_or_default()
    )
}

#[test]
fn all_checks_agree_on_typed_specs_under_any_tuning() {
    let mut realizable = 0;
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let text = typed_spec(random);
        let spec = sepgrk_language::read(
            Language::Spectra,
            &Source::new("", &*text),
            &Tuning::random(random),
        );
        let report =
            super::crosscheck(&Spec::of(spec.unwrap()), &Options::new().random_tuning(seed))
                .unwrap();
        assert_eq!((report.difference, report.skipped), (None, Vec::new()), "{text}");
        realizable += usize::from(report.is_realizable);
    }
    assert!((5..35).contains(&realizable), "{realizable}");
}
