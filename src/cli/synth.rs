//! `synth`.

use super::console::Console;
use super::delivery::{Checking, Delivery};
use super::files;
use super::shared::{GameArgs, solved_text, verdict};
use super::status::Status;
use super::strategy::StrategyArgs;
use clap::Args;
use itertools::Itertools;
use sepgrk::{
    ControllerFormat, Cooperation, Engine, ExportCheck, ExportOptions, Result, Source, SymbolPrefix,
};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct SynthArgs {
    #[command(flatten)]
    pub game: GameArgs,
    /// The file to write: .aag, .aig, .hoa, .dot, .json, .v, .c (with a header), .rs or .py
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write the environment's strategy for an unrealizable game
    #[arg(long, conflicts_with = "recover")]
    counter: bool,
    #[command(flatten)]
    strategy: StrategyArgs,
    /// Search all winning strategies for few gates, or for few states
    #[arg(long, conflicts_with = "recover")]
    small: bool,
    /// Give that search N times its usual budget
    #[arg(long, value_name = "N", default_value_t = 1, requires = "small", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    effort: u32,
    /// What the names in C begin with, and the name of the Verilog module [default: controller]
    #[arg(long, value_name = "PREFIX")]
    name: Option<SymbolPrefix>,
    /// In Verilog, let an integer's port hold its value, and not the distance from its least value
    #[arg(long)]
    typed_ports: bool,
    /// Write the file without verifying it
    #[arg(long)]
    no_verify: bool,
}

impl SynthArgs {
    fn export_options(&self, source: &Source) -> ExportOptions {
        let effort = format!("--effort {}", self.effort);
        let engine = format!("--engine {}", self.game.engine);
        let name = format!("--name {}", self.name.iter().format(""));
        let flags = [
            (self.counter, "--counter"),
            (self.strategy.any_strategy, "--any-strategy"),
            (self.strategy.recover, "--recover"),
            (self.small, "--small"),
            (self.effort != 1, &effort),
            (self.game.engine != Engine::Auto, &engine),
            (self.name.is_some(), &name),
            (self.typed_ports, "--typed-ports"),
            (self.no_verify, "--no-verify"),
        ];
        let flags = flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).join(" ");
        // The hash is that of the file as it is saved, whatever its encoding.
        let path = self.game.spec.path();
        let saved =
            (path.is_file() && path.as_os_str() != "-").then(|| std::fs::read(path).ok()).flatten();
        let hash = hmac_sha256::Hash::hash(saved.as_deref().unwrap_or(source.text().as_bytes()));
        let mut options = ExportOptions::default();
        options.origin = vec![
            format!("Spec: {}", path.file_name().unwrap_or_default().display()),
            format!("SHA-256: {:02x}", hash.iter().format("")),
            format!("Options: {}", if flags.is_empty() { "none" } else { &flags }),
        ];
        (options.small, options.name, options.typed_ports) =
            (self.small.then_some(self.effort), self.name.clone(), self.typed_ports);
        options
    }
}

pub fn synth(args: &SynthArgs, console: &Console) -> Result<Status> {
    let format = ControllerFormat::of_path(&args.output)?;
    files::check_distinct(&args.output, &[args.game.spec.path()])?;
    let (spec, source) = args.game.spec.read(console)?;
    let solution = solved_text(&spec, &source, args.game.engine, console)?;
    let word = verdict(solution.is_realizable());
    if solution.is_realizable() == args.counter {
        console.answer(&format!("{word}\n"), &json!({"verdict": word, "file": null}))?;
        console.note(match args.counter {
            true => "Nothing was written: the environment has no winning strategy.",
            false => "Nothing was written. `explain` shows why, and `--counter` writes the environment's strategy.",
        });
        return Ok(Status::No);
    }
    let solution = args.strategy.applied_to(solution)?;
    let delivery = |export, checking| Delivery {
        spec: solution.spec().clone(),
        is_realizable: solution.is_realizable(),
        path: args.output.clone(),
        recovers: args.strategy.recover,
        export,
        checking,
    };
    let mut has_verified = false;
    // If a limit ends the command, a verified controller beats a smaller one that is not.
    let mut keep = |export, checked: Option<ExportCheck>| {
        let unchecked = if args.no_verify {
            Checking::Skipped(Cooperation::Undecided)
        } else {
            Checking::Running
        };
        let kept = delivery(export, checked.map_or(unchecked, Checking::Done));
        if kept.is_verified() || !has_verified {
            has_verified = kept.is_verified();
            console
                .replace_fallback(Some(Box::new(|console, limit| kept.make(console, Some(limit)))));
        }
    };
    let options = args.export_options(&source);
    let export = match console.fallback.get() {
        Some(_) => solution
            .export_in_stages(format, &options, &mut keep)
            .inspect(|last| keep(last.clone(), None))?,
        None => solution.export_with(format, &options)?,
    };
    let checking = match args.no_verify {
        true => Checking::Skipped(solution.cooperation()?),
        false => Checking::Done(export.check(solution.spec(), &console.options(Engine::Auto))?),
    };
    console.finish();
    delivery(export, checking).make(console, None)
}
