//! Runs the factored and the symbolic engine side by side, each on threads of its own.

use crate::engine::symbolic::Arenas;
use crate::engine::{Solution, factored};
use crate::enumeration::{Enumerator, Size};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Engine;
use crate::spec::Spec;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

/// Breaks when the race is over: an engine has answered, or the job has failed.
pub(super) type Finish = ControlFlow<Result<Solution>>;

enum Event {
    Counted([Size; 2]),
    Done(Engine, Result<Solution>),
}

pub(super) struct Race<'a> {
    spec: &'a Spec,
    job: &'a Job,
    start: Instant,
    channel: (Sender<Event>, Receiver<Event>),
    running: Vec<Runner>,
    given_up: Vec<Engine>,
    /// The sizes of the arenas, once the BDDs have found them.
    pub sizes: Option<[Size; 2]>,
}

impl<'a> Race<'a> {
    pub fn new(spec: &'a Spec, job: &'a Job) -> Self {
        let (running, given_up) = (Vec::new(), Vec::new());
        Race {
            spec,
            job,
            start: Instant::now(),
            channel: channel(),
            running,
            given_up,
            sizes: None,
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The images that the symbolic engine has taken in its current phase.
    pub fn images(&self) -> u64 {
        self.runner(Engine::Symbolic).map_or(0, |runner| runner.job.steps())
    }

    pub fn is_running(&self, engine: Engine) -> bool {
        self.runner(engine).is_some()
    }

    /// Starts an engine, unless it runs or has given up.
    pub fn start(&mut self, engine: Engine) -> Finish {
        if !self.is_running(engine) && !self.given_up.contains(&engine) {
            match Runner::start(engine, self.spec, self.job, self.channel.0.clone()) {
                Ok(runner) => self.running.push(runner),
                Err(error) => return Break(Err(error)),
            }
        }
        Continue(())
    }

    pub fn stop(&mut self, engine: Engine) {
        self.running.retain(|runner| runner.engine != engine);
    }

    /// Waits until the condition holds or the symbolic engine gives up.
    pub fn follow_bdds(&mut self, until: impl Fn(&Self) -> bool) -> Finish {
        while self.is_running(Engine::Symbolic) && !until(self) {
            self.poll()?;
        }
        Continue(())
    }

    /// Runs an engine until it gives up.
    pub fn finish(&mut self, engine: Engine) -> Finish {
        self.start(engine)?;
        while self.is_running(engine) {
            self.poll()?;
        }
        Continue(())
    }

    fn poll(&mut self) -> Finish {
        if let Err(stopped) = self.job.check() {
            return Break(Err(stopped));
        }
        match self.channel.1.recv_timeout(self.job.tuning.auto.poll) {
            Ok(Event::Done(_, result @ (Ok(_) | Err(Error::Internal(_))))) => return Break(result),
            Ok(Event::Done(engine, Err(reason))) => {
                log::info!("auto: {reason}");
                self.stop(engine);
                self.given_up.push(engine);
            }
            Ok(Event::Counted(sizes)) => self.sizes = Some(sizes),
            Err(_) => {}
        }
        Continue(())
    }

    fn runner(&self, engine: Engine) -> Option<&Runner> {
        self.running.iter().find(|runner| runner.engine == engine)
    }
}

pub(super) fn by_listing(spec: &Spec, job: &Job, max_work: usize) -> Result<Solution> {
    let enumerator = Enumerator::new(spec.game(), Engine::Factored, job).within(max_work);
    Ok(Solution::new(spec, Engine::Factored, factored::solve_listed(&enumerator, job)?, job))
}

fn by_bdds(spec: &Spec, job: &Job, counted: impl FnOnce([Size; 2])) -> Result<Solution> {
    let arenas = Arenas::of(spec.game(), job)?;
    counted(arenas.sizes());
    Ok(Solution::new(spec, Engine::Symbolic, arenas.solve()?, job))
}

/// An engine at work, until this is dropped.
struct Runner {
    engine: Engine,
    job: Job,
}

impl Runner {
    /// In a shared pool, one engine's long tasks would keep the other's waiting.
    fn start(engine: Engine, spec: &Spec, job: &Job, events: Sender<Event>) -> Result<Runner> {
        let pool = rayon::ThreadPoolBuilder::new().build();
        let pool = pool.map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
        let (spec, job) = (spec.clone(), job.part());
        let runner = Runner { engine, job: job.clone() };
        pool.spawn(move || {
            let run = std::panic::AssertUnwindSafe(|| match engine {
                Engine::Symbolic => {
                    by_bdds(&spec, &job, |sizes| _ = events.send(Event::Counted(sizes)))
                }
                _ => by_listing(&spec, &job, usize::MAX),
            });
            let result = std::panic::catch_unwind(run)
                .unwrap_or_else(|_| Err(Error::Internal(format!("{engine} panicked"))));
            if !job.is_stopped() {
                _ = events.send(Event::Done(engine, result));
            }
        });
        Ok(runner)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.job.stop();
    }
}
