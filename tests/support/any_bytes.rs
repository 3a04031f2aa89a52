//! What must hold for each parser on any bytes. The fuzz targets and the regression tests share it.

use sepgrk::{
    AdapterFormat, ControllerFile, Engine, Equivalence, Error, Language, Options, Player, Result,
    Source, Spec, Transducer, WeakBuchiGame,
};

const SPEC: &str =
    r#"1; !"out:b"; "in:a" -> X !"in:a"; "out:b" -> X !"out:b"; GF "in:a" -> GF "out:b""#;
const MACHINE: &str = r#"digraph { __start0 -> p; p -> q [label="0/a"]; p -> p [label="1/b"]; q -> p [label="0/b"] }"#;

/// An error must be about the input or a limit, and must print.
fn accepted<T>(result: Result<T>) -> Option<T> {
    match &result {
        Err(Error::Input(diagnostic)) => assert!(diagnostic.render(false).starts_with("error: ")),
        Err(error) => assert!(matches!(error, Error::Limit(_)), "{error}"),
        Ok(_) => {}
    }
    result.ok()
}

pub fn parse_spec(bytes: &[u8]) {
    let source = Source::new("input", bytes);
    accepted(WeakBuchiGame::parse(&source));
    if let Some(spec) =
        accepted(Spec::parse(&source)).filter(|_| Language::of(&source) == Language::Sgrk)
    {
        let again: Spec = spec.to_string().parse().unwrap();
        assert_eq!(again.variables(Player::System), spec.variables(Player::System));
    }
}

/// Two engines agree on a small game that is read.
fn parse_language(bytes: &[u8], language: Language) {
    let source = &Source::new("input", bytes);
    let spec = match language {
        Language::Ltl => Spec::parse_ltl(source, None, Some(&["x", "y"])),
        _ => Spec::parse_as(source, language),
    };
    let Some(spec) = accepted(spec) else { return };
    if spec.variables(Player::Environment).len() + spec.variables(Player::System).len() <= 6 {
        let wins = [Engine::Product, Engine::Symbolic].map(|engine| {
            accepted(sepgrk::solve(&spec, &Options::new().engine(engine)))
                .map(|solution| solution.is_realizable())
        });
        assert!(wins[0].zip(wins[1]).is_none_or(|(explicit, symbolic)| explicit == symbolic));
    }
}

pub fn parse_slugsin(bytes: &[u8]) {
    parse_language(bytes, Language::Slugs);
}

pub fn parse_structuredslugs(bytes: &[u8]) {
    parse_language(bytes, Language::StructuredSlugs);
}

pub fn parse_gr1c(bytes: &[u8]) {
    parse_language(bytes, Language::Gr1c);
}

pub fn parse_spectra(bytes: &[u8]) {
    parse_language(bytes, Language::Spectra);
}

pub fn parse_tlsf(bytes: &[u8]) {
    parse_language(bytes, Language::Tlsf);
}

pub fn parse_ltl(bytes: &[u8]) {
    parse_language(bytes, Language::Ltl);
}

pub fn parse_equivalence(bytes: &[u8]) {
    let machine = Transducer::parse(&Source::new("machine", MACHINE)).unwrap();
    let equivalence = accepted(Equivalence::parse(&Source::new("input", bytes)));
    let adaptation = equivalence.and_then(|equivalence| {
        accepted(sepgrk::adapt(&machine, &machine, &equivalence, &Options::new()))
    });
    if let Some(adaptation) = adaptation {
        assert_eq!(adaptation.adapter().unwrap().is_some(), adaptation.is_realizable());
    }
}

pub fn parse_moves(bytes: &[u8]) {
    let (spec, source) = (SPEC.parse::<Spec>().unwrap(), Source::new("input", bytes));
    for start in 0..source.text().len().min(40) {
        let state =
            accepted(spec.parse_move(Player::Environment, &source, start..source.text().len()));
        assert!(state.flatten().is_none_or(|state| state.len() == 1));
    }
    static TYPED: std::sync::LazyLock<Spec> = std::sync::LazyLock::new(|| {
        "spec s env Int(1..3) floor; env {open, shut} door; env boolean alarm;".parse().unwrap()
    });
    let read = |source: &Source| {
        accepted(TYPED.parse_move(Player::Environment, source, 0..source.text().len()))
    };
    if let Some(Some(state)) = read(&source) {
        let shown = Source::new("shown", TYPED.describe(Player::Environment, &state));
        assert_eq!(read(&shown), Some(Some(state)));
    }
}

/// A machine adapts to itself exactly, and the adapter's files read back.
fn parse_machine(bytes: &[u8], format: AdapterFormat) {
    let Some(machine) = accepted(Transducer::parse(&Source::new("input", bytes))) else { return };
    if machine.state_count() * machine.inputs().count() <= 2000 {
        let adaptation =
            sepgrk::adapt(&machine, &machine, &Equivalence::exact(), &Options::new()).unwrap();
        let adapter = adaptation.adapter().unwrap().unwrap();
        if let Some(text) = accepted(adapter.export(format)) {
            accepted(Transducer::parse(&Source::new("adapter", text)));
        }
    }
}

pub fn parse_dot(bytes: &[u8]) {
    parse_machine(bytes, AdapterFormat::Dot);
}

/// Bytes that lack the format's `mark` get its `opening`, so that its reader sees them.
fn parse_machine_with(mark: &str, opening: &str, bytes: &[u8]) {
    let opening = if String::from_utf8_lossy(bytes).contains(mark) { "" } else { opening };
    parse_dot(&[opening.as_bytes(), bytes].concat());
}

pub fn parse_mermaid(bytes: &[u8]) {
    parse_machine_with("stateDiagram", "stateDiagram-v2\n", bytes);
}

pub fn parse_plantuml(bytes: &[u8]) {
    parse_machine_with("@startuml", "@startuml\n", bytes);
}

pub fn parse_table(bytes: &[u8]) {
    parse_machine_with("from", "from,input,output,next\n", bytes);
}

pub fn parse_kiss2(bytes: &[u8]) {
    parse_machine(bytes, AdapterFormat::Kiss2);
}

pub fn parse_hoa(bytes: &[u8]) {
    parse_machine(bytes, AdapterFormat::Hoa);
    parse_aiger(bytes);
}

/// Both checks agree on any controller.
pub fn parse_aiger(bytes: &[u8]) {
    let Some(file) = accepted(ControllerFile::parse("input", bytes)) else { return };
    let spec: Spec = SPEC.parse().unwrap();
    for player in [Player::System, Player::Environment] {
        let wins = [Engine::Product, Engine::Symbolic].map(|engine| {
            accepted(sepgrk::verify(&spec, &file, player, &Options::new().engine(engine)))
                .map(|found| found.failure.is_none())
        });
        assert!(wins[0].zip(wins[1]).is_none_or(|(explicit, symbolic)| explicit == symbolic));
    }
}
