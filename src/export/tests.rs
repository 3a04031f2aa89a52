//! Exports keep the winner, also with a helper variable for every shared part.

use super::SolverInput;
use crate::crosscheck::RandomGames;
use crate::engine::general::Class;
use crate::engine::solve;
use crate::options::Options;
use crate::spec::Spec;
use crate::tuning::DiagnosisTuning;

#[test]
fn exports_are_read_back_with_the_same_verdict() {
    use SolverInput::*;
    let eager = DiagnosisTuning {
        written_nodes: 0,
        written_growth: 0,
        helper_nodes: 0,
        ..DiagnosisTuning::default()
    };
    let verdict = |spec: &Spec| solve(spec, &Options::new()).unwrap().is_realizable();
    let (mut with_helpers, mut refused) = (0, 0);
    for (seed, &class) in (0..120).zip(Class::ALL.iter().cycle()) {
        let spec = RandomGames::new().max_variables(3).class(class).spec(seed);
        let expected = verdict(&spec);
        let shared = spec.game().unshared(crate::game::Operators::Plain, &eager);
        assert_eq!(verdict(&Spec::of(shared)), expected, "{spec}");
        for form in [Sgrk, Tlsf, StrictTlsf, Slugsin, Gr1c] {
            let tuning = if seed % 8 < 4 { &eager } else { &DiagnosisTuning::default() };
            let Ok((text, _)) = form.write_tuned(&spec, tuning) else {
                assert!(
                    matches!(form, Slugsin | Gr1c) && Class::of_general(spec.game()) != Class::Gr1
                );
                refused += 1;
                continue;
            };
            assert_eq!(verdict(&text.parse().unwrap()), expected, "{spec}\n{text}");
            with_helpers += usize::from(text.contains("helper"));
        }
    }
    assert!(with_helpers > 10 && refused > 10, "{with_helpers} {refused}");
}
