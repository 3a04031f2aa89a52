//! `adapt`.

mod args;
mod faithful;
mod report;
mod tables;

pub use args::AdaptArgs;

use super::console::Console;
use super::files;
use super::status::Status;
use itertools::{Itertools, chain};
use report::Report;
use sepgrk::{AdapterFormat, Diagnostic, Engine, Error, Result, RunStep, Source, Transducer};
use std::path::{Path, PathBuf};

/// What a command has found, before anything is written or printed.
struct Outcome {
    is_realizable: bool,
    report: Report,
    files: Vec<(PathBuf, String)>,
    run: Option<Vec<RunStep>>,
}

pub fn adapt(args: &AdaptArgs, console: &Console) -> Result<Status> {
    let outputs = adapter_files(args)?;
    let paths = chain(outputs.iter().map(|(path, _)| path), &args.save_game);
    paths.into_iter().try_for_each(|output| files::check_distinct(output, &args.inputs()))?;
    if args.output.is_some() && args.output == args.save_game {
        return Err(Diagnostic::new("the adapter and the game cannot go to the same file").into());
    }
    console.watch.enter("parsing");
    let read = |path| Transducer::parse_nondeterministic(&Source::read(path)?);
    let (target, adaptee) = rayon::join(|| read(&args.target), || read(&args.adaptee));
    let machines = [&target?, &adaptee?];
    let warnings = machines.iter().flat_map(|machine| machine.warnings());
    warnings.map(ToString::to_string).unique().for_each(|warning| console.warn(&warning));
    let Outcome { is_realizable, mut report, files, run } = match args.is_faithful() {
        true => faithfully(args, machines, &outputs, console)?,
        false => imitating(args, machines, &outputs, console)?,
    };
    let files = files.iter().map(|(path, text)| (path.as_path(), text.as_bytes())).collect_vec();
    files::finish_with(console, &files)?;

    report.summary.extend(files.iter().map(|(path, _)| format!("Wrote {}.\n", path.display())));
    if let Some(run) = &run {
        // The run that was asked for takes the place of those that we would pick.
        report.details = tables::run(run, None);
        report.json["run"] = tables::run_json(run);
    }
    console.answer(&(report.summary + &report.details), &report.json)?;
    Ok(is_realizable.into())
}

/// The file of `-o`, and beside a faithful adapter in C its header.
fn adapter_files(args: &AdaptArgs) -> Result<Vec<(PathBuf, AdapterFormat)>> {
    let Some(path) = &args.output else { return Ok(Vec::new()) };
    let mut files = vec![(path.clone(), AdapterFormat::of_path(path)?)];
    if args.is_faithful() && files[0].1 == AdapterFormat::C {
        let header = path.with_extension("h");
        refuse_foreign(&header)?;
        files.push((header, AdapterFormat::CHeader));
    }
    Ok(files)
}

/// The user has not named the header, and so may not expect to lose a file of that name.
fn refuse_foreign(header: &Path) -> Result<()> {
    if files::is_foreign(header) {
        let message =
            format!("the header would replace {}, which sepgrk did not write", header.display());
        return Err(Diagnostic::new(message)
            .with_help("remove it, or give `-o` another name")
            .into());
    }
    Ok(())
}

fn faithfully(
    args: &AdaptArgs,
    [target, adaptee]: [&Transducer; 2],
    outputs: &[(PathBuf, AdapterFormat)],
    console: &Console,
) -> Result<Outcome> {
    let options = console.options(Engine::Auto);
    let adapter = sepgrk::adapt_faithfully(target, adaptee, &args.faithful_terms()?, &options)?;
    adapter.warnings().iter().for_each(|warning| console.warn(&warning.to_string()));
    if args.exact && adapter.is_exact_undecided() {
        let reason = "not all pairs of states fit, and no exact adapter lies in those that do";
        return Err(Error::Limit(reason.to_owned()));
    }
    let is_realizable = adapter.is_exact() || !args.exact;
    let has_run = is_realizable && !args.run.is_empty();
    let run = has_run.then(|| adapter.run(&word(&args.run, target))).transpose()?;
    let files = outputs.iter().filter(|_| is_realizable).map(|(path, format)| {
        adapter.export_with_prefix(*format, &args.name).map(|text| (path.clone(), text))
    });
    let files = files.try_collect()?;
    let report = faithful::report(&adapter, is_realizable, args.json || !has_run)?;
    Ok(Outcome { is_realizable, report, files, run })
}

fn imitating(
    args: &AdaptArgs,
    [target, adaptee]: [&Transducer; 2],
    outputs: &[(PathBuf, AdapterFormat)],
    console: &Console,
) -> Result<Outcome> {
    let adaptation =
        sepgrk::adapt(target, adaptee, &args.equivalence()?, &console.options(Engine::Auto))?;
    adaptation.warnings().iter().for_each(|warning| console.warn(&warning.to_string()));
    let adapter = match args.output.is_some() || !args.run.is_empty() || args.closest {
        true => adaptation.adapter()?,
        false => adaptation.small_adapter().or_else(|error| {
            if matches!(error, Error::Limit(_)) { Ok(None) } else { Err(error) }
        })?,
    };
    let run = adapter
        .as_ref()
        .filter(|_| !args.run.is_empty())
        .map(|adapter| adapter.run(&word(&args.run, target)))
        .transpose()?;
    let mut files = Vec::new();
    for (adapter, (path, format)) in adapter.iter().cartesian_product(outputs) {
        files.push((path.clone(), adapter.export_with_prefix(*format, &args.name)?));
    }
    if let Some(path) = &args.save_game {
        files.push((path.clone(), adaptation.game_text()?));
    }
    let report = report::of(args, &adaptation, adapter.as_ref(), console)?;
    Ok(Outcome { is_realizable: adaptation.is_realizable(), report, files, run })
}

/// An argument that is not one input may be several, between commas or spaces.
fn word<'a>(arguments: &'a [String], target: &Transducer) -> Vec<&'a str> {
    let split = |text: &'a str, separator| {
        if target.has_input(text) {
            vec![text]
        } else {
            text.split(separator).map(str::trim).filter(|part| !part.is_empty()).collect()
        }
    };
    arguments
        .iter()
        .flat_map(|argument| split(argument, ','))
        .flat_map(|part| split(part, ' '))
        .collect()
}
