//! Arguments and printing. All the work is the library's.

mod adapt;
mod args;
mod console;
mod crosscheck;
mod delivery;
mod explain;
mod files;
mod findings;
mod fuzzing;
mod lint;
mod monitor;
mod play;
mod reading;
mod region;
mod shared;
mod solving;
mod specs;
mod status;
mod strategy;
#[cfg(unix)]
mod supervisor;
mod synth;
mod verify;

use args::{Cli, Command};
use clap::CommandFactory;
use console::Console;
use sepgrk::Result;
use status::Status;
use std::process::ExitCode;
use std::sync::Arc;

pub fn run() -> ExitCode {
    let cli = Cli::from_arguments();
    let console = Arc::new(Console::new(cli.command.answer_format()));
    #[cfg(unix)]
    if let Some(status) = supervisor::run(&console) {
        return status;
    }
    if cli.verbose {
        console.show_log();
    }
    monitor::start(&console, cli.limits);
    let status = dispatch(cli.command, &console).unwrap_or_else(|error| console.fail(&error));
    console.finish();
    ExitCode::from(status as u8)
}

fn dispatch(command: Command, console: &Arc<Console>) -> Result<Status> {
    match command {
        Command::Solve(args) => solving::solve(&args, console),
        Command::Region(args) => region::region(&args, console),
        Command::WeakBuchi(args) => solving::weak_buchi(&args, console),
        Command::Explain(args) => explain::explain(&args, console),
        Command::Synth(args) => synth::synth(&args, console),
        Command::Verify(args) => verify::verify(&args, console),
        Command::Play(args) => play::play(&args, console),
        Command::Adapt(args) => adapt::adapt(&args, console),
        Command::Lint(args) => lint::lint(&args, console),
        Command::Draw(args) => specs::draw(&args, console),
        Command::Generate(args) => specs::generate(&args, console),
        Command::Export(args) => specs::export(&args, console),
        Command::Crosscheck(args) => crosscheck::crosscheck(&args, console),
        Command::Fuzz(args) => fuzzing::fuzz(&args, console),
        Command::Shrink(args) => fuzzing::shrink(&args, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sepgrk", &mut script);
            console.stream(|out| out.write_all(&script)).map(|()| Status::Yes)
        }
    }
}
