//! `fuzz` and `shrink`.

use super::console::Console;
use super::crosscheck::TuningArgs;
use super::findings::Folder;
use super::monitor;
use super::reading::SpecArgs;
use super::shared::{count, seconds};
use super::specs::SpecFormat;
use super::status::Status;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use sepgrk::{
    Class, Depth, Diagnostic, Engine, Finding, FindingKind, Fuzz, Options, OutsideSolver,
    RandomGames, Result,
};
use serde_json::{Map, Value, json};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

#[derive(Args)]
struct SolverArgs {
    /// The outside solver, as a shell command; {} is the game's file, {ins} and {outs} its variables
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
    /// The form in which the solver gets its games
    #[arg(long, default_value = "sgrk", requires = "solver")]
    format: SpecFormat,
    /// How long the solver may take on one game
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, requires = "solver")]
    solver_timeout: Duration,
    /// How far our own engines are checked; each depth includes those before it [default: deeper
    /// for some games than for others]
    #[arg(long, value_parser = one_of(Depth::ALL, Depth::name), conflicts_with = "solver")]
    depth: Option<Depth>,
}

impl SolverArgs {
    fn solver(&self, console: &Arc<Console>) -> Option<OutsideSolver> {
        let solver = OutsideSolver::new(self.solver.as_ref()?);
        let solver = solver.input(self.format.into()).timeout(self.solver_timeout);
        monitor::guard(console, &solver);
        Some(solver)
    }

    fn campaign(&self, solver: &Option<OutsideSolver>) -> Fuzz {
        let campaign = self.depth.into_iter().fold(Fuzz::new(), Fuzz::depth);
        solver.iter().cloned().fold(campaign, Fuzz::solver)
    }
}

const LTL: &str = "ltl";

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |text: String| all.iter().copied().find(|&value| name(value) == text);
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |text| named(text).ok_or("there is no such value"))
}

#[derive(Args)]
pub struct FuzzArgs {
    /// The first game's seed; the next game has the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of games
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// The kind of games
    #[arg(long, default_value = "separated", value_parser = PossibleValuesParser::new(Class::ALL.iter().map(|class| class.name()).chain([LTL])))]
    class: String,
    /// Make plants: GR(1) games whose inputs follow the outputs
    #[arg(long, conflicts_with = "class")]
    plants: bool,
    /// The most variables on each side
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(..=RandomGames::MAX_VARIABLES as i64))]
    max_variables: u8,
    /// The most operators and names in an LTL formula [default: 25]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    max_symbols: Option<u8>,
    #[command(flatten)]
    solver: SolverArgs,
    /// How many failures of each kind are shrunk and saved; the rest are only counted
    #[arg(long, value_name = "N", default_value_t = 5)]
    shrink_first: usize,
    /// The folder for the shrunk failing games
    #[arg(long, value_name = "DIR", default_value = "sepgrk-failures")]
    out: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl FuzzArgs {
    /// With the name of their class.
    fn games(&self) -> Result<(RandomGames, &'static str)> {
        let games = RandomGames::new().max_variables(self.max_variables.into());
        let class = Class::ALL.iter().find(|class| class.name() == self.class);
        let refusal = match (if self.plants { Some(&Class::Gr1) } else { class }, self.max_symbols)
        {
            (None, symbols) => return Ok((games.formulas(symbols.unwrap_or(25)), LTL)),
            (_, Some(_)) => "`--max-symbols` needs `--class ltl`",
            (Some(&class), _) if self.max_variables == 0 && class != Class::Separated => {
                "general games need `--max-variables` of at least 1"
            }
            (Some(&class), _) => {
                return Ok((
                    if self.plants { games.plants() } else { games.class(class) },
                    class.name(),
                ));
            }
        };
        Err(Diagnostic::new(refusal).into())
    }
}

pub fn fuzz(args: &FuzzArgs, console: &Arc<Console>) -> Result<Status> {
    let ((games, class), solver) = (args.games()?, args.solver.solver(console));
    let folder = Folder { path: &args.out, solver: solver.as_ref(), options: Options::new() };
    let campaign = args.solver.campaign(&solver).seed(args.seed).cases(args.cases).games(games);
    let campaign = campaign.shrink_first(args.shrink_first);
    console.progress.set_length(args.cases);
    let (start, mut findings) = (Instant::now(), Vec::<Value>::new());
    let report = campaign.run(&console.options(Engine::Auto), |(seed, finding)| {
        let bundle = folder.bundle(&seed.to_string(), finding)?;
        // No limit or signal cuts the writing short.
        let _running = console.while_running();
        folder.save(&bundle)?;
        let file = bundle.game();
        let is_new = findings.iter().all(|earlier| earlier["file"] != file);
        let Finding { kind, detail, tuning, .. } = finding;
        findings.push(json!({"seed": seed, "kind": kind.name(), "file": file, "detail": detail, "tuning": tuning, "report": bundle.file("txt"), "proof": bundle.file("aag")}));
        let tuning = tuning.map_or(String::new(), |seed| format!("with `--tuning {seed}`, "));
        match args.json || !is_new {
            true => Ok(()),
            false => console.print(&format!("{file}: {tuning}{detail}\n"), &Value::Null),
        }
    })?;
    let seconds = start.elapsed().as_secs_f64();
    console.note(&format!("{seconds:.1} s, {:.0} games a second", args.cases as f64 / seconds));

    let mut text = format!("Games: {}, from seed {}\n", args.cases, args.seed);
    text.extend(report.mix.iter().map(|(name, games)| {
        format!("{:5.1}% {name}\n", 100.0 * *games as f64 / args.cases as f64)
    }));
    let kinds = [
        (FindingKind::Difference, "difference"),
        (FindingKind::WrongVerdict, "wrong verdict"),
        (FindingKind::Crash, "crash"),
        (FindingKind::Timeout, "time-out"),
        (FindingKind::WrongController, "wrong controller"),
    ];
    let kinds = &kinds[..if args.solver.solver.is_some() { kinds.len() } else { 1 }];
    let found = |&(kind, noun)| {
        count(report.failures.iter().filter(|failure| failure.1 == kind).count(), noun)
    };
    text += &format!("Found: {}\n", kinds.iter().map(found).join(", "));
    if let Some((seed, check)) = report.skipped.first() {
        let games = count(report.skipped.len(), "game");
        text += &format!("Skipped: a check on {games}, first at seed {seed}: {check}\n");
    }
    let failures =
        report.failures.iter().map(|(seed, kind)| json!({"seed": seed, "kind": kind.name()}));
    let skipped = report.skipped.iter().map(|(seed, check)| json!({"seed": seed, "check": check}));
    let mix =
        Map::from_iter(report.mix.iter().map(|&(name, games)| (name.to_owned(), games.into())));
    console.answer(
        &text,
        &json!({
            "seed": args.seed, "cases": args.cases, "class": class, "mix": mix,
            "findings": findings, "failures": Value::from_iter(failures), "skipped": Value::from_iter(skipped),
        }),
    )?;
    Ok(report.failures.is_empty().into())
}

#[derive(Args)]
pub struct ShrinkArgs {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    tuning: TuningArgs,
    /// Also save the shrunk game in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

pub fn shrink(args: &ShrinkArgs, console: &Arc<Console>) -> Result<Status> {
    let (spec, _) = args.spec.read(console)?;
    let solver = args.solver.solver(console);
    let finding = args.solver.campaign(&solver).shrink(&spec, &args.tuning.options(console))?;
    console.finish();
    let Some(finding) = finding else {
        console.note("Nothing fails on this game, so there is nothing to shrink.");
        return console.answer("", &json!({"kind": null})).map(|()| Status::Yes);
    };
    let stem = args.spec.path().file_stem().unwrap_or_default().to_string_lossy();
    let mut file = None;
    if let Some(path) = &args.out {
        let folder = Folder { path, solver: solver.as_ref(), options: Options::new() };
        let bundle = folder.bundle(stem.trim_matches(['<', '>']), &finding)?;
        folder.save(&bundle)?;
        file = Some(bundle.game());
    }
    console.note(&format!("{}: {}", finding.kind.name(), finding.detail));
    let mut texts = finding.files().into_iter().map(|(_, text)| text);
    let text = texts.next().unwrap_or_default();
    texts.for_each(|signals| console.note(signals.trim_end()));
    let json =
        json!({"kind": finding.kind.name(), "detail": finding.detail, "spec": text, "file": file});
    console.answer(&text, &json).map(|()| Status::No)
}
