//! A program that uses every item of the library of 933bd5b. Most of it only has to compile.
#![expect(clippy::type_complexity, reason = "the signatures are what is tested")]

use sepgrk::{
    Adaptation, Adapter, AdapterFormat, BigUint, Check, Controller, ControllerFile,
    ControllerFormat, ControllerSize, Crosscheck, Diagnostic, Engine, Equivalence, Error,
    Explanation, Export, Failure, Family, Finding, FindingKind, Fuzz, FuzzReport, Lint,
    MAX_FILE_BYTES, MAX_NESTING, MAX_VARIABLES, Obstacle, Options, OutsideSolver, PictureFormat,
    Player, Quote, RandomGames, Reply, Result, RunStep, Solution, SolverInput, Source, Spec, State,
    Trace, TraceStep, Transducer, Verification, Watch, WeakBuchiGame, WeakBuchiSolution,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

/// Each type has these traits, and can be shared between threads.
macro_rules! traits {
    ($([$($bounds:tt)*]: $($type:ty),*;)*) => {$(
        const _: () = {
            const fn has<T: Debug + Send + Sync + $($bounds)*>() {}
            $(has::<$type>();)*
        };
    )*};
}

/// Each function or constant has this type.
macro_rules! signatures {
    ($($item:expr => $type:ty;)*) => {$(const _: $type = $item;)*};
}

/// Each struct has these public fields.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),* })*) => {$($(
        const _: fn($owner) -> $type = |owner| owner.$field;
    )*)*};
}

pub(super) use {fields, signatures, traits};

traits! {
    [Sized]: Adaptation, WeakBuchiSolution;
    [Clone]: Adapter, Obstacle, Transducer, Export, Controller, Finding, OutsideSolver, Solution,
        Explanation, Source, ControllerFile, Verification, Failure;
    [Clone + Default]: Equivalence, Fuzz, FuzzReport, Crosscheck, Options, Watch;
    [Clone + Eq]: RunStep, Reply, Lint;
    [Clone + Eq + Default]: Trace, TraceStep;
    [Clone + Eq + Display]: Quote;
    [Copy + Eq]: AdapterFormat, ControllerFormat, ControllerSize, PictureFormat;
    [Copy + Eq + Hash]: FindingKind;
    [Copy + Eq + Default]: SolverInput;
    [Copy + Eq + Display]: Check;
    [Copy + Default]: RandomGames;
    [Copy + Display]: Family;
    [Copy + Eq + Hash + Default + Display + FromStr<Err = Error>]: Engine;
    [Clone + Display + FromStr<Err = Error>]: Spec;
    [Clone + FromStr<Err = Error>]: WeakBuchiGame;
    [Clone + Ord + Hash + Default + Display + FromStr<Err = Error> + FromIterator<bool>]: State;
    [Clone + Eq + std::error::Error]: Diagnostic;
    [Clone + std::error::Error + From<Diagnostic>]: Error;
}

fields! {
    RunStep { target_input: String, target_output: String, adaptee: Option<(String, String)> }
    Obstacle { reason: String, demands: Vec<String>, play: Vec<RunStep>, cycle_start: Option<usize> }
    Export { bytes: Vec<u8>, size: ControllerSize }
    Reply { state: State, pursued: Option<usize> }
    FuzzReport { mix: Vec<(&'static str, u64)>, findings: Vec<(u64, Finding)> }
    Finding { kind: FindingKind, spec: Spec, detail: String }
    Crosscheck { engines: Vec<Engine>, is_realizable: bool, skipped: Vec<String> }
    Crosscheck { difference: Option<String> }
    Explanation { core: Vec<Quote>, play: Trace, outcome: String }
    Lint { code: &'static str, line: usize, message: String, help: String }
    Quote { role: &'static str, line: usize, text: String }
    Verification { check: Check, failure: Option<Failure> }
    Failure { reason: String, rule: Option<Quote>, trace: Trace }
    Trace { steps: Vec<TraceStep>, cycle_start: Option<usize> }
    TraceStep { input: Option<State>, output: Option<State> }
}

signatures! {
    sepgrk::solve => fn(&Spec, &Options) -> Result<Solution>;
    sepgrk::solve_as_in_paper => fn(&Spec, &Options) -> Result<bool>;
    sepgrk::verify => fn(&Spec, &ControllerFile, Player, &Options) -> Result<Verification>;
    sepgrk::explain => fn(&Spec, &Options) -> Result<Option<Explanation>>;
    sepgrk::draw => fn(&Spec, &str, PictureFormat, &Options) -> Result<String>;
    sepgrk::crosscheck => fn(&Spec, &Options) -> Result<Crosscheck>;
    sepgrk::adapt => fn(&Transducer, &Transducer, &Equivalence, &Options) -> Result<Adaptation>;

    Source::new => fn(String, Vec<u8>) -> Source;
    Source::read => fn(PathBuf) -> Result<Source>;
    [Source::name, Source::text] => [fn(&Source) -> &str; 2];
    Source::error_at => fn(&Source, Range<usize>, String) -> Diagnostic;
    Diagnostic::new => fn(String) -> Diagnostic;
    Diagnostic::with_help => fn(Diagnostic, String) -> Diagnostic;
    Diagnostic::message => fn(&Diagnostic) -> &str;
    [Diagnostic::help, Diagnostic::file] => [fn(&Diagnostic) -> Option<&str>; 2];
    Diagnostic::position => fn(&Diagnostic) -> Option<(usize, usize)>;
    Diagnostic::render => fn(&Diagnostic, bool) -> String;
    Error::Input => fn(Box<Diagnostic>) -> Error;
    [Error::Limit, Error::Internal] => [fn(String) -> Error; 2];

    Spec::parse => fn(&Source) -> Result<Spec>;
    Spec::read => fn(PathBuf) -> Result<Spec>;
    Spec::variables => fn(&Spec, Player) -> &[String];
    Spec::goal => fn(&Spec, Player, usize) -> Option<Quote>;
    Spec::broken_rule => fn(&Spec, Player, Option<&State>, &State) -> Result<Option<Quote>>;
    Spec::parse_move => fn(&Spec, Player, &Source, Range<usize>) -> Result<Option<State>>;
    Spec::describe => fn(&Spec, Player, &State) -> String;
    [Spec::to_ltl, Spec::to_tlsf] => [fn(&Spec) -> String; 2];
    [Family::multimode, Family::cleaning] => [fn(usize) -> Result<Family>; 2];
    Family::railway => fn(usize, usize) -> Result<Family>;
    State::zeros => fn(usize) -> State;
    State::len => fn(&State) -> usize;
    State::is_empty => fn(&State) -> bool;
    State::get => fn(&State, usize) -> bool;
    State::set => fn(&mut State, usize, bool);
    |state| (state.iter().clone().len(), state.iter().next()) => fn(&State) -> (usize, Option<bool>);
    TraceStep::of => fn(&TraceStep, Player) -> Option<&State>;
    Trace::table => fn(&Trace, &Spec) -> String;

    Engine::ALL => &[Engine];
    [Engine::Auto, Engine::Product, Engine::Factored, Engine::Symbolic] => [Engine; 4];
    Engine::name => fn(Engine) -> &'static str;
    Options::new => fn() -> Options;
    Options::engine => fn(Options, Engine) -> Options;
    Options::watch => fn(Options, Watch) -> Options;
    Watch::new => fn() -> Watch;
    Watch::stop => fn(&Watch);
    Watch::phase => fn(&Watch) -> &'static str;
    Watch::steps => fn(&Watch) -> u64;
    Watch::enter => fn(&Watch, &'static str);

    Solution::spec => fn(&Solution) -> &Spec;
    Solution::engine => fn(&Solution) -> Engine;
    Solution::phases => fn(&Solution) -> &[(&'static str, Duration)];
    Solution::is_realizable => fn(&Solution) -> bool;
    Solution::winner => fn(&Solution) -> Player;
    Solution::arena_size => fn(&Solution, Player) -> BigUint;
    Solution::winning_pairs => fn(&Solution) -> BigUint;
    Solution::wins => fn(&Solution, &State, &State) -> bool;
    |solution, player| solution.arena(player).next() => fn(&Solution, Player) -> Option<State>;
    |solution| solution.region().next() => fn(&Solution) -> Option<(State, State)>;
    Solution::controller => fn(&Solution) -> Result<Controller>;
    Solution::export => fn(&Solution, ControllerFormat) -> Result<Export>;
    Solution::vacuity => fn(&Solution) -> Option<Lint>;
    Solution::lints => fn(&Solution) -> Result<Vec<Lint>>;
    [PictureFormat::Dot, PictureFormat::Html] => [PictureFormat; 2];
    PictureFormat::of_path => fn(PathBuf) -> Result<PictureFormat>;

    Controller::player => fn(&Controller) -> Player;
    Controller::reset => fn(&mut Controller);
    Controller::last_move => fn(&Controller) -> Option<Reply>;
    Controller::step => fn(&mut Controller, &State) -> Result<Reply>;
    [ControllerFormat::Aag, ControllerFormat::Aig, ControllerFormat::Hoa] => [ControllerFormat; 3];
    [ControllerFormat::Dot, ControllerFormat::Verilog] => [ControllerFormat; 2];
    ControllerFormat::of_path => fn(PathBuf) -> Result<ControllerFormat>;
    Export::verify => fn(&Export, &Spec, &Options) -> Result<Option<Check>>;
    ControllerFile::read => fn(PathBuf) -> Result<ControllerFile>;
    ControllerFile::parse => fn(&str, &[u8]) -> Result<ControllerFile>;
    [Check::Explicit, Check::Symbolic, Check::Mixed] => [Check; 3];

    WeakBuchiGame::parse => fn(&Source) -> Result<WeakBuchiGame>;
    WeakBuchiGame::read => fn(PathBuf) -> Result<WeakBuchiGame>;
    WeakBuchiGame::variables => fn(&WeakBuchiGame, Player) -> &[String];
    WeakBuchiGame::solve => fn(&WeakBuchiGame, &Options) -> Result<WeakBuchiSolution>;
    WeakBuchiGame::crosscheck => fn(&WeakBuchiGame, &Options) -> Result<WeakBuchiSolution>;
    WeakBuchiSolution::is_realizable => fn(&WeakBuchiSolution) -> bool;
    WeakBuchiSolution::winning_states => fn(&WeakBuchiSolution) -> BigUint;
    WeakBuchiSolution::wins => fn(&WeakBuchiSolution, &State, &State) -> bool;
    WeakBuchiSolution::answer
        => fn(&WeakBuchiSolution, Option<(&State, &State)>, &State) -> Option<State>;

    Transducer::parse => fn(&Source) -> Result<Transducer>;
    Transducer::read => fn(PathBuf) -> Result<Transducer>;
    Transducer::state_count => fn(&Transducer) -> usize;
    |machine| machine.inputs().next() => fn(&Transducer) -> Option<&str>;
    Transducer::step => for<'a> fn(&'a Transducer, usize, &str) -> Option<(usize, &'a str)>;
    [Equivalence::recurring_outputs, Equivalence::exact] => [fn() -> Equivalence; 2];
    Equivalence::parse => fn(&Source) -> Result<Equivalence>;
    [Adaptation::is_realizable, Adaptation::is_exact] => [fn(&Adaptation) -> bool; 2];
    Adaptation::is_exact_undecided => fn(&Adaptation) -> bool;
    Adaptation::obstacle => fn(&Adaptation) -> Option<&Obstacle>;
    Adaptation::adapter => fn(&Adaptation) -> Result<Option<Adapter>>;
    Adaptation::small_adapter => fn(&Adaptation) -> Result<Option<Adapter>>;
    Adaptation::game_text => fn(&Adaptation) -> Result<String>;
    Adapter::state_count => fn(&Adapter) -> usize;
    Adapter::step => for<'a> fn(&'a Adapter, usize, &str) -> Option<(usize, &'a str)>;
    Adapter::ignores_input => fn(&Adapter) -> bool;
    Adapter::run => fn(&Adapter, &[String]) -> Result<Vec<RunStep>>;
    Adapter::export => fn(&Adapter, AdapterFormat) -> Result<String>;
    [AdapterFormat::Dot, AdapterFormat::Kiss2, AdapterFormat::Hoa] => [AdapterFormat; 3];
    [AdapterFormat::Rust, AdapterFormat::C] => [AdapterFormat; 2];
    AdapterFormat::of_path => fn(PathBuf) -> Result<AdapterFormat>;

    RandomGames::new => fn() -> RandomGames;
    RandomGames::max_variables => fn(RandomGames, usize) -> RandomGames;
    RandomGames::spec => fn(&RandomGames, u64) -> Spec;
    RandomGames::weak_buchi => fn(&RandomGames, u64) -> WeakBuchiGame;
    |spec| Box::new(sepgrk::smaller_specs(spec)) => fn(&Spec) -> Box<dyn Iterator<Item = Spec>>;
    Fuzz::new => fn() -> Fuzz;
    [Fuzz::seed, Fuzz::cases] => [fn(Fuzz, u64) -> Fuzz; 2];
    Fuzz::games => fn(Fuzz, RandomGames) -> Fuzz;
    Fuzz::solver => fn(Fuzz, OutsideSolver) -> Fuzz;
    Fuzz::run => fn(&Fuzz, &Options, Box<dyn FnMut(&(u64, Finding)) -> Result<()>>) -> Result<FuzzReport>;
    Fuzz::shrink => fn(&Fuzz, &Spec, &Options) -> Result<Option<Finding>>;
    [FindingKind::Difference, FindingKind::WrongVerdict] => [FindingKind; 2];
    [FindingKind::Crash, FindingKind::Timeout] => [FindingKind; 2];
    FindingKind::name => fn(FindingKind) -> &'static str;
    OutsideSolver::new => fn(String) -> OutsideSolver;
    OutsideSolver::input => fn(OutsideSolver, SolverInput) -> OutsideSolver;
    OutsideSolver::timeout => fn(OutsideSolver, Duration) -> OutsideSolver;
    [SolverInput::Sgrk, SolverInput::Ltl, SolverInput::Tlsf] => [SolverInput; 3];
    SolverInput::write => fn(SolverInput, &Spec) -> String;
}

const _: () = assert!(MAX_FILE_BYTES >= 256 << 20 && MAX_NESTING >= 10_000);
const _: () = assert!(MAX_VARIABLES >= 10_000 && RandomGames::MAX_VARIABLES >= 8);

fn stored(name: &str) -> PathBuf {
    super::stored("933bd5b", name)
}

#[test]
fn a_stored_spec_is_solved_stepped_and_written() -> Result<()> {
    let (spec, options) = (Spec::read(stored("arbiter.sgrk"))?, Options::new());
    let solution = sepgrk::solve(&spec, &options)?;
    assert_eq!(solution.winning_pairs(), BigUint::from(12u8));
    let mut controller = solution.controller()?;
    let mut answer =
        |input: &str| Ok::<_, Error>(controller.step(&input.parse()?)?.state.to_string());
    assert_eq!([answer("00")?, answer("10")?, answer("11")?], ["00", "10", "00"]);
    for format in [ControllerFormat::Aig, ControllerFormat::Hoa] {
        let export = solution.export(format)?;
        assert!(export.verify(&spec, &options)?.is_some());
        assert!(match export.size {
            ControllerSize::Machine { states, .. } => states > 0usize,
            ControllerSize::Circuit { gates, latches, .. } => gates + latches > 0usize,
            _ => false,
        });
    }
    Ok(())
}

#[test]
fn stored_adapters_open_whole() -> Result<()> {
    let outputs = |file: &str, word: &[&str]| {
        let (machine, mut state) = (Transducer::read(stored(file))?, 0);
        let outputs = word.iter().map_while(|input| {
            let output;
            (state, output) = machine.step(state, input)?;
            Some(output.to_owned())
        });
        Ok::<_, Error>((machine.state_count(), Vec::from_iter(outputs).join(" ")))
    };
    assert_eq!(outputs("adapter.dot", &["U", "S", "S"])?, (6, "U D U".into()));
    for file in ["adapter.kiss2", "adapter.hoa"] {
        assert_eq!(outputs(file, &["1", "1", "0"])?, (2, "1 0 1".into()), "{file}");
    }
    Ok(())
}
