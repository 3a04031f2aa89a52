//! Under `ulimit -v`, a failed allocation ends a process at once. So the work is done in a second
//! one, and the first is left to say `Unknown`.

use super::console::Console;
use indicatif::HumanBytes;
use rustix::process::{Resource, Signal, getpid, getppid, getrlimit};
use sepgrk::Error;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitCode};

/// Holds the supervisor's process number, so that it means nothing to a solver that the worker starts.
const SUPERVISOR: &str = "SEPGRK_SUPERVISOR";

/// With less room than this for a further stack, a panic is put down to the limit.
const SPARE_BYTES: usize = 256 << 20;

/// The status of the worker, or `None` if this process is to do the work.
pub fn run(console: &Console) -> Option<ExitCode> {
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let limit = limits.into_iter().flatten().min()?;
    let parent = getppid().map(|parent| parent.as_raw_nonzero().to_string());
    if parent.is_some() && std::env::var(SUPERVISOR).ok() == parent {
        become_worker();
        return None;
    }
    let mut worker = Command::new(std::env::current_exe().ok()?);
    worker.args(std::env::args_os().skip(1)).env(SUPERVISOR, getpid().as_raw_nonzero().to_string());
    let ended = worker.status().ok()?;
    Some(ExitCode::from(match (ended.code(), ended.signal()) {
        (Some(status), _) => status as u8,
        (_, Some(signal)) if signal != Signal::ABORT.as_raw() => 128 + signal as u8,
        _ => {
            let cause = format!("the system's memory limit of {} was reached", HumanBytes(limit));
            console.watch.enter("unknown");
            console.fail(&Error::Limit(cause)) as u8
        }
    }))
}

fn become_worker() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_parent_process_death_signal(Some(Signal::TERM));
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // A thread or a stack that cannot be had is a panic, and not a failed allocation.
        let cause = std::io::Error::last_os_error().kind();
        let is_refused =
            matches!(cause, std::io::ErrorKind::OutOfMemory | std::io::ErrorKind::WouldBlock);
        if is_refused && std::thread::Builder::new().stack_size(SPARE_BYTES).spawn(|| ()).is_err() {
            std::process::abort();
        }
        report(panic);
    }));
}
