//! `draw`, `generate` and `export`.

use super::console::Console;
use super::files;
use super::reading::SpecArgs;
use super::status::Status;
use clap::{Args, ValueEnum};
use sepgrk::{Diagnostic, Engine, Family, PictureFormat, Result, SolverInput};
use serde_json::Value;
use std::path::PathBuf;

#[derive(Args)]
pub struct DrawArgs {
    #[command(flatten)]
    spec: SpecArgs,
    /// The file to write: .html or .dot
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn draw(args: &DrawArgs, console: &Console) -> Result<Status> {
    let format = PictureFormat::of_path(&args.output)?;
    files::check_distinct(&args.output, &[args.spec.path()])?;
    let (spec, source) = args.spec.read(console)?;
    let title = args
        .spec
        .path()
        .file_name()
        .filter(|&name| name != "-")
        .map_or(source.name().into(), |name| name.to_string_lossy());
    let picture = sepgrk::draw(&spec, &title, format, &console.options(Engine::Auto))?;
    files::finish_with(console, &[(&args.output, picture.as_bytes())])?;
    console
        .answer(&format!("Wrote {}.\n", args.output.display()), &Value::Null)
        .map(|()| Status::Yes)
}

#[derive(Args)]
pub struct GenerateArgs {
    /// The family
    family: FamilyName,
    /// The number of mode bits, rooms or signals
    n: usize,
    /// For railway: the steps of red after which a signal's counter sticks [default: 2]
    m: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FamilyName {
    Multimode,
    Cleaning,
    Railway,
}

pub fn generate(args: &GenerateArgs, console: &Console) -> Result<Status> {
    let family = match (args.family, args.m) {
        (FamilyName::Railway, m) => Family::railway(args.n, m.unwrap_or(2))?,
        (_, Some(_)) => return Err(Diagnostic::new("only railway takes a second number").into()),
        (FamilyName::Multimode, None) => Family::multimode(args.n)?,
        (FamilyName::Cleaning, None) => Family::cleaning(args.n)?,
    };
    console.stream(|out| write!(out, "{family}")).map(|()| Status::Yes)
}

#[derive(Args)]
pub struct ExportArgs {
    #[command(flatten)]
    spec: SpecArgs,
    /// The format
    #[arg(long)]
    to: SpecFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SpecFormat {
    /// The strict grammar of the paper's tool
    Sgrk,
    /// One LTL formula, with any monitors as further outputs
    Ltl,
    /// The same, but a TLSF spec's own formula, with no monitors
    Formula,
    /// Basic TLSF, with `in:x` named `in_x`
    Tlsf,
    /// The same without `W`, for tools that honour `Strict`, such as syfco
    TlsfStrict,
    /// The prefix form of slugs, for GR(1) games
    Slugsin,
    /// The language of gr1c, for GR(1) games
    #[value(alias = "spc")]
    Gr1c,
}

impl From<SpecFormat> for SolverInput {
    fn from(format: SpecFormat) -> Self {
        match format {
            SpecFormat::Sgrk => SolverInput::Sgrk,
            SpecFormat::Ltl => SolverInput::Ltl,
            SpecFormat::Formula => SolverInput::Formula,
            SpecFormat::Tlsf => SolverInput::Tlsf,
            SpecFormat::TlsfStrict => SolverInput::StrictTlsf,
            SpecFormat::Slugsin => SolverInput::Slugsin,
            SpecFormat::Gr1c => SolverInput::Gr1c,
        }
    }
}

pub fn export(args: &ExportArgs, console: &Console) -> Result<Status> {
    let (spec, _) = args.spec.read(console)?;
    let form = SolverInput::from(args.to);
    console.answer(&form.try_write(&spec)?, &Value::Null)?;
    if form == SolverInput::Formula {
        let [inputs, outputs] = form
            .signals(&spec)?
            .map(|names| shlex::try_quote(&names.join(",")).map(String::from).unwrap_or_default());
        console.note(&format!("Its signals: --ins={inputs} --outs={outputs}"));
    }
    Ok(Status::Yes)
}
