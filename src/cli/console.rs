//! Everything that reaches the user: results, warnings, errors and progress.

use super::status::Status;
use indicatif::ProgressBar;
use sepgrk::{Diagnostic, Engine, Error, Limit, Lint, Options, OutsideSolver, Result, Watch};
use serde_json::{Value, json};
use std::io::{self, BufWriter, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct AnswerFormat {
    pub json: bool,
    /// Whether the first line is a verdict, and so must be `Unknown` at a limit.
    pub has_verdict: bool,
}

/// Gives the best result so far, in place of `Unknown`. It is told which limit was reached.
pub type Fallback = Box<dyn FnOnce(&Console, &str) -> Result<Status> + Send>;

pub struct Console {
    pub watch: Watch,
    pub progress: ProgressBar,
    format: AnswerFormat,
    is_finished: Mutex<bool>,
    /// It is unset unless there is a limit.
    pub fallback: OnceLock<Mutex<Option<Fallback>>>,
    /// Its processes and folders must not outlive ours.
    pub solver: OnceLock<OutsideSolver>,
}

impl Console {
    pub fn new(format: AnswerFormat) -> Self {
        Console {
            watch: Watch::new(),
            progress: ProgressBar::hidden(),
            format,
            is_finished: Mutex::new(false),
            fallback: OnceLock::new(),
            solver: OnceLock::new(),
        }
    }

    pub fn options(&self, engine: Engine) -> Options {
        Options::new().engine(engine).watch(self.watch.clone())
    }

    /// Sends the library's log to standard error, around the progress display.
    pub fn show_log(&self) {
        let (progress, start) = (self.progress.clone(), Instant::now());
        let line = move |_: &mut _, record: &log::Record| {
            let seconds = start.elapsed().as_secs_f64();
            progress.suspend(|| writeln!(io::stderr(), "[{seconds:.3} s] {}", record.args()))
        };
        env_logger::Builder::new()
            .filter_module("sepgrk", log::LevelFilter::Info)
            .parse_env("SEPGRK_LOG")
            .format(line)
            .init();
    }

    /// Holds the lock that keeps the command from finishing, unless it has.
    pub fn while_running(&self) -> Option<MutexGuard<'_, bool>> {
        Some(self.is_finished.lock().unwrap_or_else(PoisonError::into_inner))
            .filter(|is_finished| !**is_finished)
    }

    /// Ends the progress display. From here on no limit cuts the command short.
    pub fn finish(&self) {
        if let Some(mut is_finished) = self.while_running() {
            *is_finished = true;
            self.progress.finish_and_clear();
        }
    }

    /// Gives the fallback that was there before.
    pub fn replace_fallback(&self, fallback: Option<Fallback>) -> Option<Fallback> {
        let mut held = self.fallback.get()?.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut held, fallback)
    }

    /// Stops the job, and waits until the process can end without leaving anything behind.
    pub fn wind_down(&self) {
        self.watch.stop();
        if let Some(solver) = self.solver.get() {
            solver.wait_until_idle();
        }
    }

    /// Prints the command's result.
    pub fn answer(&self, text: &str, json: &Value) -> Result<()> {
        self.finish();
        self.print(text, json)
    }

    /// Prints a part of the result.
    pub fn print(&self, text: &str, json: &Value) -> Result<()> {
        self.progress.suspend(|| {
            write_out(|out| {
                if self.format.json {
                    writeln!(out, "{json}")
                } else {
                    out.write_all(text.as_bytes())
                }
            })
        })
    }

    /// Prints a result that may be too long to hold. Limits still apply.
    pub fn stream(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.progress.finish_and_clear();
        write_out(write)
    }

    pub fn note(&self, message: &str) {
        self.progress.suspend(|| _ = writeln!(anstream::stderr(), "{message}"));
    }

    pub fn warn(&self, message: &str) {
        self.note(&format!("\x1b[1;33mwarning\x1b[0m: {message}"));
    }

    pub fn warn_of(&self, lint: Option<Lint>, file: &str) {
        lint.iter().for_each(|lint| {
            self.warn(&format!("{file}:{}: {} ({})", lint.line, lint.message, lint.help))
        });
    }

    pub fn report(&self, error: &Error) {
        self.note(&match error {
            Error::Input(diagnostic) => diagnostic.render(true),
            _ => format!("\x1b[1;31merror\x1b[0m: {error}"),
        });
    }

    pub fn fail(&self, error: &Error) -> Status {
        self.finish();
        self.give_up(error)
    }

    pub fn give_up(&self, error: &Error) -> Status {
        self.progress.finish_and_clear();
        if Status::from(error) == Status::Unknown && self.format.has_verdict {
            let json = json!({"verdict": "Unknown", "phase": self.watch.phase(), "reason": error.to_string(), "cause": error.limit().map(Limit::name)});
            // The error that follows matters more than one in printing this.
            _ = self.print("Unknown\n", &json);
        }
        self.report(error);
        error.into()
    }
}

/// A reader that has closed the pipe has all that it wants, which is no error.
fn write_out(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format!("cannot write to standard output: {error}")).into())
        }
        _ => Ok(()),
    }
}
