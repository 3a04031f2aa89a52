//! Advice for those who bring the spellings of another language, and the lints' advice in each.

use crate::support::assert_has;
use sepgrk::{Error, Options, Source, Spec};

fn read(extension: &str, rule: &str) -> sepgrk::Result<Spec> {
    let text = match extension {
        "spectra" => format!("spec S env boolean a; sys boolean b; sys Int(0..3) t;\n{rule};"),
        "structuredslugs" => format!("[INPUT]\na\n[OUTPUT]\nb\nt: 0...3\n[SYS_TRANS]\n{rule}"),
        "spc" => format!("ENV: a; SYS: b t [0,3];\nSYSTRANS: {rule};"),
        _ => format!(
            "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy TARGET: Mealy }}\nMAIN {{ INPUTS {{ a; }} OUTPUTS {{ b; }} ASSERT {{ {rule}; }} }}"
        ),
    };
    Spec::parse(&Source::new(format!("s.{extension}"), text))
}

#[test]
fn a_foreign_spelling_gets_this_languages_own() {
    let cases = [
        ("spectra", "gar G t == 1", "`=`"),
        ("spectra", "gar G a && b", "`&`"),
        ("spectra", "gar G (a||b)", "`|`"),
        ("spectra", "gar G a => b", "`->`"),
        ("spectra", "gar G a <=> b", "`<->`"),
        ("spectra", "gar G ~a | b", "`!`"),
        ("spectra", "gar G a -> not b", "`!`"),
        ("spectra", "gar G (a -> X b)", "`next(x)`"),
        ("spectra", "gar G a -> X(b)", "`next(x)`"),
        ("spectra", "gar G a -> X !b", "`next(x)`"),
        ("spectra", "gar G a -> next b", "`next(x)`"),
        ("spectra", "gar G t' = t", "`next(x)`"),
        ("spectra", "gar G a' -> b'", "`next(x)`"),
        ("spectra", "gar G b = True", "`true`"),
        ("spectra", "gar G b = False", "`false`"),
        ("spectra", "gar []<> b", "`GF`"),
        ("spectra", "sys Int n", "range"),
        ("spectra", "sys int n", "`Int(0..9)`"),
        ("spectra", "sys Int(0...3) n", "`0..9`"),
        ("spectra", "sys bool n", "`boolean`"),
        ("spectra", "# a comment", "`//`"),
        ("structuredslugs", "t == 1", "`=`"),
        ("structuredslugs", "a => b", "`->`"),
        ("structuredslugs", "b -> true", "`TRUE`"),
        ("spc", "[](t == 1)", "`=`"),
        ("spc", "[](a && b)", "`&`"),
        ("spc", "[](a -> X b)", "`x'`"),
        ("spc", "[](a -> next(b))", "`x'`"),
        ("spc", "[](b -> true)", "`True`"),
        ("spc", "G (a -> b)", "`[]`"),
        ("tlsf", "a & b", "`&&`"),
        ("tlsf", "a -> b'", "`X x`"),
        ("tlsf", "a -> next(b)", "`X x`"),
        ("tlsf", "a -> True", "`true`"),
        ("tlsf", "a = b", "`==`"),
    ];
    let help = |extension, rule| match read(extension, rule) {
        Err(Error::Input(error)) => {
            format!("{} {}", error.message(), error.help().unwrap_or_default())
        }
        other => format!("{:?}", other.map(drop)),
    };
    let missed = cases.iter().map(|&(extension, rule, own)| (rule, own, help(extension, rule)));
    assert_eq!(Vec::from_iter(missed.filter(|(_, own, help)| !help.contains(own))), []);
    assert_eq!(help("spectra", "gar G b = level"), "unknown name `level` ");
    assert!(!help("tlsf", "a && && b").contains("write"));
}

#[test]
fn a_lints_advice_is_in_the_language_of_the_file() {
    let cases = [
        ("spectra", "gar G b | t = 0", "write `alw` in place of `G`"),
        ("spectra", "gar G (b | t = 0) & (a -> next(b))", "a statement of its own"),
        ("spectra", "gar G a -> next(b); gar G next(t) = t + 1", "the end of a range"),
        ("spectra", "gar a", "an `asm` without"),
        ("structuredslugs", "b | t = 0", "`[SYS_INIT]`"),
        ("spc", "[](b | t = 0)", "`SYSINIT`"),
    ];
    for (extension, rule, advice) in cases {
        let lints = sepgrk::solve(&read(extension, rule).unwrap(), &Options::new())
            .unwrap()
            .lints()
            .unwrap();
        assert_has(&lints[0].help, advice);
    }
}
