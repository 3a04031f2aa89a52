//! The commands.

use super::console::AnswerFormat;
use super::monitor::Limits;
use super::shared::GameArgs;
use super::{adapt, crosscheck, explain, fuzzing, play, solving, specs, synth, verify};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::Path;

const AFTER_HELP: &str = "\
`sepgrk SPEC` is `sepgrk solve SPEC`, and the file `-` is standard input.
Exit status: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached.

Example:
  sepgrk examples/arbiter.sgrk";

/// Solves GR(1), GR(k) and Emerson-Lei games, and synthesizes verified controllers and adapters
#[derive(Parser)]
#[command(name = "sepgrk", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Say which choices are made, and why
    #[arg(short, long, global = true)]
    pub verbose: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say whether a game is realizable
    #[command(after_help = "Example:\n  sepgrk solve examples/arbiter.sgrk --json")]
    Solve(solving::SolveArgs),
    /// List the winning region
    #[command(after_help = "Example:\n  sepgrk region examples/arbiter.sgrk")]
    Region(GameArgs),
    /// Write a verified controller
    #[command(after_help = "Example:\n  sepgrk synth examples/arbiter.sgrk -o arbiter.aag")]
    Synth(synth::SynthArgs),
    /// Check any tool's controller, in AIGER, HOA, or the JSON of slugs or gr1c
    #[command(
        allow_missing_positional = true,
        after_help = "Example:\n  sepgrk verify examples/arbiter.sgrk arbiter.aag"
    )]
    Verify(verify::VerifyArgs),
    /// Play against the winner's strategy
    #[command(
        after_help = "Example:\n  sepgrk play examples/arbiter.sgrk --inputs examples/arbiter.inputs"
    )]
    Play(play::PlayArgs),
    /// Show why a game is unrealizable, and propose repairs
    #[command(after_help = "Example:\n  sepgrk explain examples/one_way_door.sgrk")]
    Explain(explain::ExplainArgs),
    /// Find likely mistakes in a spec
    #[command(after_help = "Example:\n  sepgrk lint examples/arbiter.sgrk")]
    Lint(GameArgs),
    /// Draw a game, and who wins where
    #[command(after_help = "Example:\n  sepgrk draw examples/one_way_door.sgrk -o door.html")]
    Draw(specs::DrawArgs),
    /// Build the adapter that makes one machine behave like another
    #[command(
        after_help = "Example:\n  sepgrk adapt examples/upload/v1.dot examples/upload/v2.dot --may-add HELLO -o adapter.py"
    )]
    Adapt(Box<adapt::AdaptArgs>),
    /// Solve a weak Büchi game that need not be separated
    #[command(after_help = "Example:\n  sepgrk weak-buchi examples/weak_buchi/catch.sgrk --check")]
    WeakBuchi(solving::WeakBuchiArgs),
    /// Check all engines and the verifier against each other
    #[command(
        after_help = "Example:\n  sepgrk crosscheck examples/arbiter.sgrk examples/one_way_door.sgrk"
    )]
    Crosscheck(crosscheck::CrosscheckArgs),
    /// Test our engines, or another solver, on random games
    #[command(
        after_help = "Example:\n  sepgrk fuzz --cases 50 --solver 'sepgrk solve {}' --out failures"
    )]
    Fuzz(fuzzing::FuzzArgs),
    /// Make a game smaller while a solver keeps failing on it
    #[command(
        after_help = "Example:\n  sepgrk shrink examples/one_way_door.sgrk --solver 'echo Realizable'"
    )]
    Shrink(fuzzing::ShrinkArgs),
    /// Print a game of one of the paper's families
    #[command(after_help = "Example:\n  sepgrk generate railway 10 3")]
    Generate(specs::GenerateArgs),
    /// Print a spec for another tool
    #[command(after_help = "Example:\n  sepgrk export examples/arbiter.sgrk --to tlsf")]
    Export(specs::ExportArgs),
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  sepgrk completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Cli {
    /// Parses the arguments, with `solve` as the command if they name none.
    pub fn from_arguments() -> Cli {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        let mut words = arguments.iter().skip(1).map(|word| word.to_string_lossy());
        let first = loop {
            match words.next() {
                Some(word) if word == "--timeout" || word == "--max-memory" => _ = words.next(),
                Some(word)
                    if ["-v", "--verbose"].contains(&&*word)
                        || word.starts_with("--timeout=")
                        || word.starts_with("--max-memory=") => {}
                word => break word,
            }
        };
        let is_for_solve = first.is_some_and(|word| {
            let is_known = ["help", "-h", "--help", "-V", "--version"].contains(&&*word)
                || Cli::command().find_subcommand(&*word).is_some();
            // Any other bare word is more likely a misspelt command than a missing file.
            !is_known
                && (word.contains(['.', '/', '\\'])
                    || word.starts_with('-')
                    || Path::new(&*word).exists())
        });
        if is_for_solve {
            arguments.insert(1, "solve".into());
        }
        Cli::parse_from(arguments)
    }
}

impl Command {
    pub fn answer_format(&self) -> AnswerFormat {
        let (json, has_verdict) = match self {
            Command::Solve(solving::SolveArgs { game, .. })
            | Command::Explain(explain::ExplainArgs { game, .. }) => (game.json, true),
            Command::Region(game) | Command::Lint(game) => (game.json, false),
            Command::Synth(args) => (args.game.json, true),
            Command::Verify(args) => (args.json, true),
            Command::Play(args) => (args.game.json, false),
            Command::Adapt(args) => (args.json, true),
            Command::WeakBuchi(args) => (args.json, true),
            Command::Crosscheck(args) => (args.json, false),
            Command::Fuzz(args) => (args.json, false),
            Command::Shrink(args) => (args.json, false),
            Command::Draw(_)
            | Command::Generate(_)
            | Command::Export(_)
            | Command::Completions { .. } => (false, false),
        };
        AnswerFormat { json, has_verdict }
    }
}
