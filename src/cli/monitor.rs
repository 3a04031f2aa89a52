//! A thread that shows progress, and ends a run that passes a limit.

use super::console::Console;
use super::shared::seconds;
use clap::Args;
use indicatif::{HumanBytes, HumanCount, ProgressDrawTarget, ProgressStyle};
use sepgrk::{Error, OutsideSolver};
use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
/// Shorter runs show no progress.
const QUIET: Duration = Duration::from_millis(400);

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// End with `Unknown` after this many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// End with `Unknown` above this much memory, such as 2G; a bare number is in MiB
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,
}

fn bytes(text: &str) -> Result<u64, parse_size::Error> {
    parse_size::Config::new().with_binary().with_default_factor(1 << 20).parse_size(text)
}

impl Limits {
    fn passed(&self, elapsed: Duration) -> Option<String> {
        let used = || memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        let time = self
            .timeout
            .filter(|&limit| elapsed >= limit)
            .map(|limit| format!("time limit of {} s", limit.as_secs_f64()));
        time.or_else(|| {
            self.max_memory
                .filter(|&limit| used() > limit)
                .map(|limit| format!("memory limit of {}", HumanBytes(limit)))
        })
    }
}

pub fn start(console: &Arc<Console>, limits: Limits) {
    let mut progress_is_due = std::io::stderr().is_terminal();
    if limits.timeout.is_some() || limits.max_memory.is_some() {
        console.fallback.get_or_init(Default::default);
    } else if !progress_is_due {
        return;
    }
    let (console, start) = (console.clone(), Instant::now());
    std::thread::spawn(move || {
        while let Some(running) = console.while_running() {
            if let Some(limit) = limits.passed(start.elapsed()) {
                // Not every phase can be stopped at once, but the process can.
                let cause =
                    format!("the {limit} was reached in the phase `{}`", console.watch.phase());
                let fallback = console.replace_fallback(None);
                console.wind_down();
                console.progress.finish_and_clear();
                let ended = fallback
                    .map_or_else(|| Err(Error::Limit(cause.clone())), |it| it(&console, &cause));
                std::process::exit(ended.unwrap_or_else(|error| console.give_up(&error)) as i32);
            }
            if !console.progress.is_finished() && start.elapsed() > QUIET {
                show_progress(&console, std::mem::take(&mut progress_is_due));
            }
            drop(running);
            std::thread::sleep(POLL);
        }
    });
}

/// A solver runs in a process group of its own, which the terminal's signals do not reach. So we
/// catch them, end the solver, and only then die of them.
pub fn guard(console: &Arc<Console>, solver: &OutsideSolver) {
    use signal_hook::{consts, flag, low_level};
    console.solver.get_or_init(|| solver.clone());
    let mut signals = consts::TERM_SIGNALS.to_vec();
    // Under `nohup`, which takes the terminal away, a hang-up stays ignored.
    #[cfg(unix)]
    signals.extend(std::io::stderr().is_terminal().then_some(consts::SIGHUP));
    let (caught, console) = (Arc::new(AtomicUsize::new(0)), console.clone());
    for signal in signals {
        // If this fails, the signal ends us at once, as it does without a solver.
        _ = flag::register_usize(signal, caught.clone(), signal as usize);
    }
    std::thread::spawn(move || {
        while caught.load(SeqCst) == 0 {
            std::thread::sleep(POLL);
        }
        let _running = console.while_running();
        console.wind_down();
        console.progress.finish_and_clear();
        _ = low_level::emulate_default_handler(caught.load(SeqCst) as i32);
    });
}

fn show_progress(console: &Console, is_new: bool) {
    let (progress, steps) = (&console.progress, console.watch.steps());
    if is_new {
        let template = match progress.length() {
            Some(_) => "{elapsed} [{bar:40}] {human_pos} of {human_len} games, {eta} left",
            None => "{elapsed} {prefix}{msg}",
        };
        progress.set_style(
            ProgressStyle::with_template(template)
                .expect("the template is valid")
                .progress_chars("=> "),
        );
        progress.set_draw_target(ProgressDrawTarget::stderr());
    }
    progress.set_position(steps);
    progress.set_message(format!("{}: {} steps", console.watch.phase(), HumanCount(steps)));
}
