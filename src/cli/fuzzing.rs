//! `fuzz` and `shrink`.

use super::console::Console;
use super::crosscheck::TuningArgs;
use super::reading::SpecArgs;
use super::shared::{count, seconds};
use super::specs::SpecFormat;
use super::status::Status;
use super::{files, monitor};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use sepgrk::{
    Class, Depth, Diagnostic, Engine, Finding, FindingKind, Fuzz, OutsideSolver, RandomGames,
    Result,
};
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};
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
    /// How far our own engines are checked; each depth includes those before it [default: controllers
    /// for one game in eight, else algorithms]
    #[arg(long, value_parser = one_of(Depth::ALL, Depth::name), conflicts_with = "solver")]
    depth: Option<Depth>,
}

impl SolverArgs {
    fn campaign(&self, console: &Arc<Console>) -> Fuzz {
        let Some(command) = &self.solver else {
            return self.depth.into_iter().fold(Fuzz::new(), Fuzz::depth);
        };
        let solver =
            OutsideSolver::new(command).input(self.format.into()).timeout(self.solver_timeout);
        monitor::guard(console, &solver);
        Fuzz::new().solver(solver)
    }
}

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
    #[arg(long, default_value = "separated", value_parser = one_of(Class::ALL, Class::name))]
    class: Class,
    /// Make plants: GR(1) games whose inputs follow the outputs
    #[arg(long, conflicts_with = "class")]
    plants: bool,
    /// The most variables on each side
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(..=RandomGames::MAX_VARIABLES as i64))]
    max_variables: u8,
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

/// Saves a finding as a `.sgrk` file, and gives its path. If the folder has that game already, for
/// the same kind of failure, it gives that file's.
fn save(folder: &Path, stem: &str, finding: &Finding) -> Result<PathBuf> {
    let cannot_write = |error| files::cannot_write(folder, &error);
    std::fs::create_dir_all(folder).map_err(cannot_write)?;
    let (kind, text) = (finding.kind.name(), finding.spec.to_string());
    let is_same = |file: &std::fs::DirEntry| {
        file.file_name().to_string_lossy().starts_with(kind)
            && file.metadata().is_ok_and(|file| file.is_file() && file.len() == text.len() as u64)
            && std::fs::read(file.path()).is_ok_and(|saved| saved == text.as_bytes())
    };
    let saved = std::fs::read_dir(folder).map_err(cannot_write)?.flatten().filter(is_same);
    if let Some(path) = saved.map(|file| file.path()).min() {
        return Ok(path);
    }
    let path = folder.join(format!("{kind}-{stem}.sgrk"));
    files::replace(&[(&path, text.as_bytes())]).map(|()| path)
}

pub fn fuzz(args: &FuzzArgs, console: &Arc<Console>) -> Result<Status> {
    let class = if args.plants { Class::Gr1 } else { args.class };
    if args.max_variables == 0 && class != Class::Separated {
        return Err(Diagnostic::new("general games need `--max-variables` of at least 1").into());
    }
    let games = RandomGames::new().class(class).max_variables(args.max_variables.into());
    let games = if args.plants { games.plants() } else { games };
    let campaign = args.solver.campaign(console).seed(args.seed).cases(args.cases).games(games);
    let campaign = campaign.shrink_first(args.shrink_first);
    console.progress.set_length(args.cases);
    let (start, mut findings) = (Instant::now(), Vec::<Value>::new());
    let report = campaign.run(&console.options(Engine::Auto), |(seed, finding)| {
        // No limit or signal cuts the writing short.
        let _running = console.while_running();
        let file = save(&args.out, &seed.to_string(), finding)?.display().to_string();
        let is_new = findings.iter().all(|earlier| earlier["file"] != file);
        let Finding { kind, detail, tuning, .. } = finding;
        findings.push(json!({"seed": seed, "kind": kind.name(), "file": file, "detail": detail, "tuning": tuning}));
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
    ];
    let kinds = &kinds[..if args.solver.solver.is_some() { 4 } else { 1 }];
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
            "seed": args.seed, "cases": args.cases, "class": class.name(), "mix": mix,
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
    let finding = args.solver.campaign(console).shrink(&spec, &args.tuning.options(console))?;
    console.finish();
    let Some(finding) = finding else {
        console.note("Nothing fails on this game, so there is nothing to shrink.");
        return console.answer("", &json!({"kind": null})).map(|()| Status::Yes);
    };
    let stem = args.spec.path.file_stem().unwrap_or_default().to_string_lossy();
    let file = args.out.as_ref().map(|folder| save(folder, &stem, &finding)).transpose()?;
    console.note(&format!("{}: {}", finding.kind.name(), finding.detail));
    let (text, file) = (finding.spec.to_string(), file.map(|file| file.display().to_string()));
    console.answer(&text, &json!({"kind": finding.kind.name(), "detail": finding.detail, "spec": text, "file": file})).map(|()| Status::No)
}
