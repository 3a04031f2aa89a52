//! A program that uses every item that 862bc50 added to the library and to the oracle.
#![expect(clippy::type_complexity, reason = "the signatures are what is tested")]

use super::library::{fields, signatures, traits};
use bitvec::prelude::*;
use sepgrk::{
    Adaptation, Adapter, AdapterReport, AdapterSearch, Baselines, Check, Class, Controller,
    ControllerFormat, Crosscheck, Depth, Diagnostic, Equivalence, Error, Export, Finding,
    FindingKind, Fuzz, FuzzReport, Language, Lint, Mismatch, MissingOutput, Options, OutsideSolver,
    Player, Quote, RandomGames, Result, Review, RunStep, Solution, SolverInput, Source, Spec,
    State, Transducer,
};
use sepgrk_oracle::Graph;
use sepgrk_oracle::general::{self, Condition, Game, Gate, Loss, Outcome};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::str::FromStr;

traits! {
    [Sized]: general::Solution;
    [Clone]: AdapterReport, Mismatch, MissingOutput;
    [Clone + Default]: Review;
    [Copy + Default]: AdapterSearch, Baselines;
    [Copy + Eq + Hash + Display]: Class;
    [Copy + Ord + Hash + Default]: Depth;
    [Copy + Eq + FromStr<Err = Error>]: Language;
    [Clone + Eq]: Condition, Game, Gate, Loss, Outcome<Loss>;
    [UnwindSafe + RefUnwindSafe]: Adaptation, Adapter, AdapterReport, Equivalence, Transducer, Spec,
        Options, Error, Review, Fuzz, FuzzReport, Game, general::Solution;
}

fields! {
    AdapterReport { agreement: f64, later_agreement: Option<f64>, is_sampled: bool }
    AdapterReport { baselines: Baselines, search: AdapterSearch, first_difference: Vec<RunStep> }
    AdapterReport { mismatches: Vec<Mismatch>, swallowed: Vec<(String, f64)> }
    AdapterSearch { only_keeps_equivalence: bool, partial_pairs: Option<usize> }
    AdapterSearch { patience: Option<usize>, steady: Option<[f64; 2]> }
    Baselines { best: Option<f64>, wire: Option<f64>, is_wire_sampled: bool }
    Mismatch { state: String, input: String, output: String, answer: String, share: f64 }
    MissingOutput { output: String, nearest: Vec<String> }
    RunStep { agrees: bool, burst: Vec<(String, String)> }
    Review { lints: Vec<Lint>, crossings: Vec<Quote>, unchecked: Vec<&'static str> }
    Crosscheck { checks: Vec<&'static str> }
    Finding { tuning: Option<u64> }
    FuzzReport { failures: Vec<(u64, FindingKind)>, skipped: Vec<(u64, String)> }
    Game { graph: Graph, owners: Vec<Player>, goals: Vec<BitVec>, condition: Condition }
}

signatures! {
    Language::ALL => &[Language];
    [Language::Sgrk, Language::Slugs, Language::StructuredSlugs] => [Language; 3];
    [Language::Gr1c, Language::Tlsf, Language::Spectra] => [Language; 3];
    [Language::name, Language::extension] => [fn(Language) -> &'static str; 2];
    Language::of => fn(&Source) -> Language;
    Class::ALL => &[Class];
    [Class::Separated, Class::Gr1, Class::Grk, Class::EmersonLei] => [Class; 4];
    Class::name => fn(Class) -> &'static str;

    [Spec::parse_as, Spec::parse_separated_as] => [fn(&Source, Language) -> Result<Spec>; 2];
    Spec::parse_separated => fn(&Source) -> Result<Spec>;
    Spec::class => fn(&Spec) -> Class;
    Spec::is_separated => fn(&Spec) -> bool;
    Spec::warnings => fn(&Spec) -> &[Diagnostic];
    Spec::move_help => fn(&Spec, Player) -> String;
    Spec::remembered => fn(&Spec, &State) -> State;
    Spec::show => fn(&Spec, Player, &State) -> String;
    Spec::values => for<'a> fn(&'a Spec, Player, &State) -> Option<Vec<(&'a str, String)>>;

    Options::random_tuning => fn(Options, u64) -> Options;
    Solution::find_region => fn(&Solution) -> Result<()>;
    Solution::review => fn(&Solution) -> Result<Review>;
    Solution::export_small => fn(&Solution, ControllerFormat, u32) -> Result<Export>;
    Controller::completed => fn(&Controller, &State) -> State;
    [ControllerFormat::C, ControllerFormat::Rust, ControllerFormat::Python] => [ControllerFormat; 3];
    Check::Sampled => Check;

    Transducer::has_input => fn(&Transducer, &str) -> bool;
    Transducer::warnings => fn(&Transducer) -> &[Diagnostic];
    Equivalence::closest => fn() -> Equivalence;
    Equivalence::burst => fn(Equivalence, usize) -> Equivalence;
    [Equivalence::same, Equivalence::traffic] => [fn(Equivalence, Source) -> Equivalence; 2];
    Equivalence::steady => fn(Equivalence) -> Equivalence;
    Adaptation::baselines => fn(&Adaptation) -> Result<Baselines>;
    Adaptation::exact_burst => fn(&Adaptation) -> Option<usize>;
    Adaptation::missing_outputs => fn(&Adaptation) -> Vec<MissingOutput>;
    Adaptation::warnings => fn(&Adaptation) -> &[Diagnostic];
    Adapter::burst => for<'a> fn(&'a Adapter, usize, &str) -> Option<(usize, &'a [String])>;
    Adapter::is_exact => fn(&Adapter) -> bool;
    Adapter::longest_burst => fn(&Adapter) -> usize;
    Adapter::report => fn(&Adapter) -> &AdapterReport;

    RandomGames::class => fn(RandomGames, Class) -> RandomGames;
    Depth::ALL => &[Depth];
    [Depth::Strategies, Depth::Algorithms, Depth::Controllers, Depth::Small] => [Depth; 4];
    Depth::name => fn(Depth) -> &'static str;
    Fuzz::depth => fn(Fuzz, Depth) -> Fuzz;
    Fuzz::shrink_first => fn(Fuzz, usize) -> Fuzz;
    OutsideSolver::wait_until_idle => fn(&OutsideSolver);
    [SolverInput::StrictTlsf, SolverInput::Slugsin, SolverInput::Gr1c] => [SolverInput; 3];
    SolverInput::try_write => fn(SolverInput, &Spec) -> Result<String>;

    [Gate::Recurs, Gate::Not] => [fn(usize) -> Gate; 2];
    [Gate::And, Gate::Or] => [fn(Vec<usize>) -> Gate; 2];
    Condition::new => fn(Vec<Gate>) -> Condition;
    Condition::winner => fn(&Condition, fn(usize) -> bool) -> Player;
    Game::new => fn(Graph, Vec<Player>, Vec<BitVec>, Condition) -> Game;
    general::Solution::of => fn(&Game, &dyn Fn(usize) -> bool) -> Option<general::Solution>;
    general::Solution::winner => fn(&general::Solution, usize) -> Player;
    general::Solution::play
        => fn(&general::Solution, &Game, Player, usize, usize) -> (Option<usize>, usize);
    general::losing_cycle
        => fn(&Graph, usize, fn(usize, usize) -> bool, &Condition, Player, usize) -> Outcome<Vec<usize>>;
    general::verify
        => fn(&Game, Player, Vec<(usize, String)>, usize, Box<dyn FnMut(usize, &String) -> (Option<usize>, String)>)
            -> Outcome<Loss>;
    // These two enums could be matched without a last arm.
    |outcome| match outcome {
        Outcome::Refuted(Loss::NoMove(play) | Loss::Illegal(play)) => vec![play],
        Outcome::Refuted(Loss::Cycle(prefix, cycle)) => vec![prefix, cycle],
        Outcome::Verified | Outcome::TooLarge => Vec::new(),
    } => fn(Outcome<Loss>) -> Vec<Vec<usize>>;
}

fn stored(name: &str) -> PathBuf {
    super::stored("862bc50", name)
}

#[test]
fn a_stored_typed_spec_is_stepped_by_name() -> Result<()> {
    let spec = Spec::parse_as(&Source::read(stored("dial.spectra"))?, "spectra".parse()?)?;
    let mut controller = sepgrk::solve(&spec, &Options::new())?.controller()?;
    let line = Source::new("move", "level=0 mode=fast key[1]");
    let input = spec.parse_move(Player::Environment, &line, 0..line.text().len())?.unwrap();
    let values = spec.values(Player::System, &controller.step(&input)?.state).unwrap();
    assert_eq!(values[..2], [("shown", "7".to_owned()), ("lamp", "on".to_owned())]);
    Ok(())
}

#[test]
fn a_stored_adapter_with_bursts_opens_whole() -> Result<()> {
    let adapter = Transducer::read(stored("bursts.dot"))?;
    let (greeted, hello) = adapter.step(0, "LOGIN").unwrap();
    let (_, burst) = adapter.step(greeted, "PUT").unwrap();
    assert_eq!((adapter.state_count(), hello, burst), (3, "HELLO", "LOGIN; PUT"));
    assert_eq!(adapter.warnings(), []);
    Ok(())
}

#[test]
fn a_burst_is_built_and_stepped() -> Result<()> {
    let [lamp, sleepy] = ["lamp.dot", "sleepy.dot"].map(|name| Transducer::read(stored(name)));
    let wanted = Equivalence::closest().burst(2).steady();
    let adapter = sepgrk::adapt(&lamp?, &sleepy?, &wanted, &Options::new())?.adapter()?.unwrap();
    assert_eq!(adapter.burst(0, "on").unwrap().1, ["wake", "up"]);
    assert!(adapter.is_exact() && adapter.report().agreement == 1.0);
    Ok(())
}
