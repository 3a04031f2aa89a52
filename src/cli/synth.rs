//! `synth`.

use super::console::Console;
use super::files;
use super::shared::{GameArgs, count, solved_text, trace_json, verdict};
use super::status::Status;
use super::strategy::{StrategyArgs, warn_of_cooperation};
use clap::Args;
use itertools::{Itertools, chain};
use sepgrk::{
    ControllerFormat, ControllerSize, Cooperation, Engine, ExportOptions, Result, Source,
    SymbolPrefix,
};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct SynthArgs {
    #[command(flatten)]
    pub game: GameArgs,
    /// The file to write: .aag, .aig, .hoa, .dot, .v, .c (with a header), .rs or .py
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
    let (spec, export) =
        (solution.spec(), solution.export_with(format, &args.export_options(&source))?);
    let checked = (!args.no_verify)
        .then(|| export.check(spec, &console.options(Engine::Auto)))
        .transpose()?;
    let cooperation = match &checked {
        Some(checked) => checked.cooperation.clone(),
        None => solution.cooperation()?,
    };
    let header_path = args.output.with_extension("h");
    let header = export.header.as_ref().filter(|_| {
        let is_foreign = files::is_foreign(&header_path);
        if is_foreign {
            console.warn(&format!(
                "{} stays as it is, since sepgrk did not write it",
                header_path.display()
            ));
        }
        !is_foreign
    });
    let header = header.map(|bytes| (header_path.as_path(), &bytes[..]));
    files::finish_with(
        console,
        &chain([(args.output.as_path(), &export.bytes[..])], header).collect_vec(),
    )?;

    let (check, file) =
        (checked.as_ref().and_then(|checked| checked.check), args.output.display().to_string());
    let mut json = json!({"verdict": word, "file": file, "verified": check.is_some(), "check": check.map(|check| check.to_string())});
    json["header"] = header.map(|(path, _)| path.display().to_string()).into();
    let is_unchecked =
        check.is_none() && matches!(cooperation, Cooperation::Holds | Cooperation::Undecided);
    json["cooperative"] =
        (!is_unchecked).then(|| warn_of_cooperation(&cooperation, spec, console)).flatten().into();
    let mut recovery = "";
    if args.strategy.recover {
        let (always, refusal) =
            checked.map_or((None, None), |checked| (checked.always_recovers, checked.refusal));
        json["always_recovers"] = always.into();
        json["refusal"] = refusal.as_ref().map(|trace| trace_json(spec, trace)).into();
        recovery = if always == Some(true) { "It recovers from every broken step.\n" } else { "" };
        if let Some(trace) = refusal {
            let table = trace.table(spec);
            console.warn(&format!("the controller cannot recover from every broken step. It refuses the last one here:\n{}", table.trim_end()));
        }
    }
    let size = match export.size {
        ControllerSize::Machine { states, .. } => vec![("states", "state", states)],
        ControllerSize::Circuit { gates, latches, .. } => {
            vec![("gates", "gate", gates), ("latches", "latch", latches)]
        }
        _ => Vec::new(),
    };
    size.iter().for_each(|&(key, _, number)| json[key] = number.into());
    let size: Vec<_> = size.iter().map(|&(_, noun, number)| count(number, noun)).collect();
    let (outcome, checked) = match check {
        Some(check) => ("passed", format!("Verified ({check} check).")),
        None if args.no_verify => ("skipped", "Not verified, as `--no-verify` asks.".to_owned()),
        None => (
            "unfinished",
            "Not verified: the check could not finish. `verify` tries for longer.".to_owned(),
        ),
    };
    json["verification"] = outcome.into();
    console
        .answer(
            &format!("{word}\nWrote {file}: {}.\n{checked}\n{recovery}", size.join(", ")),
            &json,
        )
        .map(|()| Status::Yes)
}
