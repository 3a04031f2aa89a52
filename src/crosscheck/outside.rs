//! Runs another solver on a game.

use super::printed::{self, verdict};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::export::SolverInput;
use crate::job::Job;
use crate::spec::Spec;
use itertools::Itertools;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, RwLock};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// A program that prints `Realizable` or `Unrealizable`, in any letter case. If it also prints
/// the winner's controller, in AIGER, HOA or JSON, that is checked too.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    command: String,
    pub(super) input: SolverInput,
    timeout: Duration,
    /// Each run holds this while it has a process or a folder.
    runs: Arc<RwLock<()>>,
}

/// A game as a solver gets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// That of the game's file.
    pub extension: &'static str,
    /// What the file holds.
    pub text: String,
    /// The line for a shell that runs the solver on it.
    pub command: String,
}

pub(super) enum Answer {
    Verdict {
        is_realizable: bool,
        /// The bytes of the winner's controller, if it has printed one.
        controller: Option<Vec<u8>>,
    },
    /// With a description.
    Crash(String),
    Timeout,
    /// Why the solver's format cannot hold the game, or its answer cannot be read whole.
    Unfit(String),
}

impl OutsideSolver {
    /// A shell command. `{}` stands for the game's file, which is also the standard input; `{ins}`
    /// and `{outs}` stand for the variables, separated by commas.
    pub fn new(command: impl Into<String>) -> Self {
        OutsideSolver {
            command: command.into(),
            input: SolverInput::default(),
            timeout: Duration::from_secs(10),
            runs: Arc::default(),
        }
    }

    /// Sets the form of the games.
    #[must_use]
    pub fn input(self, input: SolverInput) -> Self {
        OutsideSolver { input, ..self }
    }

    /// Sets how long one run may take. The default is 10 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        OutsideSolver { timeout, ..self }
    }

    /// Waits until neither this solver nor a clone has a process or a temporary folder. After
    /// [`Watch::stop`](crate::Watch::stop) that is soon and for good, so a program may then exit.
    pub fn wait_until_idle(&self) {
        drop(self.runs.write());
    }

    /// How to run the solver on a game, once that is saved as `stem` with an extension added.
    ///
    /// # Errors
    /// If the solver's format cannot hold the game, or the path cannot be quoted.
    pub fn question(&self, spec: &Spec, stem: &Path) -> Result<Question> {
        let (text, variables) = self.input.write_tuned(spec, &Default::default())?;
        let (extension, error) =
            (self.input.extension(), |error: io::Error| Diagnostic::new(error.to_string()));
        let line = if self.command.contains("{}") {
            &self.command
        } else {
            &format!("({}) < {{}}", self.command)
        };
        let command =
            filled(line, &stem.with_added_extension(extension), variables).map_err(error)?;
        Ok(Question { extension, text, command })
    }

    /// Also gives all that it has printed.
    pub(super) fn ask(&self, spec: &Spec, job: &Job) -> Result<(Answer, String)> {
        let _running = self.runs.read();
        job.check()?;
        let cannot_run = |cause: String| {
            Diagnostic::new(format!("cannot run `{}`: {cause}", excerpt(&self.command))).into()
        };
        let (game, variables) = match self.input.write_tuned(spec, &job.tuning.diagnosis) {
            Err(Error::Input(refusal)) => {
                return Ok((Answer::Unfit(refusal.message().to_owned()), String::new()));
            }
            written => written?,
        };
        let Some((status, [output, errors])) =
            self.run(&game, variables, job).map_err(|error| cannot_run(error.to_string()))?
        else {
            return job.check().map(|()| (Answer::Timeout, String::new()));
        };
        let all = String::from_utf8_lossy(&[&output[..], &errors].concat()).into_owned();
        let last_words = || excerpt(all.trim().lines().next_back().unwrap_or("no output"));
        let controller = printed::controller(&output);
        // gr1c prints its strategy in place of a verdict.
        let implied = controller.filter(|bytes| bytes.starts_with(b"{")).map(|_| true);
        let aside = || verdict(&errors).or(implied).filter(|_| status.success());
        let answer = match verdict(&output).or_else(aside) {
            Some(_)
                if controller.is_some()
                    && output.len() as u64 == job.tuning.crosscheck.max_solver_output =>
            {
                Answer::Unfit("the solver's controller is too long to read".into())
            }
            Some(is_realizable) => {
                Answer::Verdict { is_realizable, controller: controller.map(Vec::from) }
            }
            // The shell's statuses for a command that it cannot start.
            None if matches!(status.code(), Some(126 | 127)) => {
                return Err(cannot_run(last_words()));
            }
            None => Answer::Crash(format!("no single verdict; {status}; {}", last_words())),
        };
        Ok((answer, all))
    }

    /// The exit status with the standard output and error, or `None` on a time-out or a stop.
    fn run(
        &self,
        text: &str,
        variables: [Vec<String>; 2],
        job: &Job,
    ) -> io::Result<Option<(ExitStatus, [Vec<u8>; 2])>> {
        let folder = tempfile::tempdir()?;
        let game = folder.path().join(format!("game.{}", self.input.extension()));
        std::fs::write(&game, text)?;
        // Files, unlike pipes, never block the solver, or us once it has ended.
        let logs = ["stdout", "stderr"].map(|name| folder.path().join(name));
        let mut child = shell(&filled(&self.command, &game, variables)?)
            // What a killed solver leaves there goes with the folder.
            .env("TMPDIR", folder.path())
            .stdin(Stdio::from(File::open(&game)?))
            .stdout(File::create(&logs[0])?)
            .stderr(File::create(&logs[1])?)
            .spawn()?;
        let status = self.wait(&mut child, job);
        kill(child)?;
        let Some(status) = status? else { return Ok(None) };
        let [output, errors] = logs.map(|log| {
            let mut bytes = Vec::new();
            File::open(log)?
                .take(job.tuning.crosscheck.max_solver_output)
                .read_to_end(&mut bytes)?;
            io::Result::Ok(bytes)
        });
        Ok(Some((status, [output?, errors?])))
    }

    fn wait(&self, child: &mut Child, job: &Job) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        loop {
            let left = self.timeout.saturating_sub(start.elapsed());
            let status = child.wait_timeout(left.min(job.tuning.crosscheck.solver_poll))?;
            if status.is_some() || left.is_zero() || job.is_stopped() {
                return Ok(status);
            }
        }
    }
}

/// The command with its placeholders filled in. What is put in is not searched for more of them.
fn filled(command: &str, game: &Path, variables: [Vec<String>; 2]) -> io::Result<String> {
    let quote = |text: &str| shlex::try_quote(text).map(String::from).map_err(io::Error::other);
    let [inputs, outputs] = variables.map(|names| quote(&names.join(",")));
    let (file, inputs, outputs) = (quote(&game.to_string_lossy())?, inputs?, outputs?);
    let with_outputs = |part: &str| part.replace("{outs}", &outputs);
    Ok(command
        .split("{}")
        .map(|part| part.split("{ins}").map(with_outputs).join(&inputs))
        .join(&file))
}

/// The solver gets a process group of its own, so that a time-out ends its children too.
#[cfg(unix)]
fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    std::os::unix::process::CommandExt::process_group(command.arg("-c").arg(line), 0);
    command
}

#[cfg(not(unix))]
fn shell(line: &str) -> Command {
    let mut command = Command::new("cmd");
    command.arg("/C").arg(line);
    command
}

/// Also ends what a solver that has ended left running.
fn kill(mut child: Child) -> io::Result<()> {
    // This fails if the group is empty.
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::KILL,
    );
    child.kill()?;
    child.wait().map(drop)
}
