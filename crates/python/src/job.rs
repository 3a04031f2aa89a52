//! Long work runs on a thread of its own, while the caller waits without the GIL and hears Ctrl-C.

use crate::errors::{OrRaise, raised};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sepgrk::{Error, Options, Result, Watch};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(20);
/// Work that has not ended so long after it was stopped is left to end by itself.
const GRACE: Duration = Duration::from_millis(200);
/// That of a program's main thread.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub timeout: Option<f64>,
    pub max_memory: Option<u64>,
}

impl From<Option<f64>> for Limits {
    fn from(timeout: Option<f64>) -> Self {
        Limits { timeout, max_memory: None }
    }
}

impl Limits {
    fn watch(self) -> PyResult<Watch> {
        let watch = self.max_memory.map_or_else(Watch::new, |bytes| Watch::new().max_memory(bytes));
        match self.timeout {
            None => Ok(watch),
            Some(seconds @ 0.0..) => {
                Ok(watch.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
            }
            Some(other) => Err(PyValueError::new_err(format!("a timeout cannot be {other}"))),
        }
    }
}

pub fn run<T: Send + 'static>(
    py: Python,
    limits: impl Into<Limits>,
    work: impl FnOnce(&Options) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (watch, (sender, mut receiver)) = (limits.into().watch()?, channel());
    let options = Options::new().watch(watch.clone());
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let result = catch_unwind(AssertUnwindSafe(|| with_threads(|| work(&options))));
        _ = sender.send(result.unwrap_or_else(|_| Err(Error::Internal("it has panicked".into()))));
    })?;
    loop {
        if let Some(result) = wait(py, &mut receiver, POLL) {
            return result.or_raise(py);
        }
        let ended = py.check_signals().and_then(|()| watch.check().map_err(|it| raised(py, &it)));
        if let Err(error) = ended {
            watch.stop();
            wait(py, &mut receiver, GRACE);
            return Err(error);
        }
    }
}

fn wait<T: Send>(py: Python, receiver: &mut Receiver<T>, time: Duration) -> Option<T> {
    py.detach(move || receiver.recv_timeout(time).ok())
}

/// A child of `fork`, as in `multiprocessing`, inherits rayon's pool but not its threads.
fn with_threads<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    if *FIRST_PROCESS.get_or_init(std::process::id) == std::process::id() {
        return work();
    }
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?.install(work)
}
