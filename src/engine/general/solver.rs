//! A decided game, whose BDDs later questions share.

use super::game::SymbolicGame;
use super::race::Decided;
use crate::bdd::managed::Bdd;
use crate::error::Result;
use crate::job::Job;
use std::sync::{Arc, Mutex, PoisonError};

pub(super) struct Solver {
    pub symbolic: Arc<SymbolicGame>,
    pub is_realizable: bool,
    /// As in [`Decided`].
    pub is_searched: bool,
    /// The system wins from no other reachable pair. Whoever holds the lock has the managers.
    pub bound: Mutex<Bdd>,
}

impl Solver {
    pub fn new(
        Decided { symbolic, is_realizable, bound, is_searched }: Decided,
        job: &Job,
    ) -> Result<Arc<Self>> {
        let solver = Solver {
            symbolic: Arc::new(symbolic),
            is_realizable,
            is_searched,
            bound: Mutex::new(bound),
        };
        solver.working_for(job, |_| Ok(()))?;
        Ok(Arc::new(solver))
    }

    /// Outside of this, no job can stop the managers, so regions and policies stay right.
    pub fn working_for<T>(&self, job: &Job, work: impl FnOnce(&Bdd) -> Result<T>) -> Result<T> {
        let bound = self.bound.lock().unwrap_or_else(PoisonError::into_inner);
        let managers = [&self.symbolic.manager, &self.symbolic.colouring.condition.manager];
        managers.iter().for_each(|manager| manager.resume(job));
        let result = managers[0].on_one_stack(|| work(&bound));
        let checked = managers.iter().try_for_each(|manager| manager.check());
        let unwatched = job.clone().watched_by(Default::default());
        managers.iter().for_each(|manager| manager.resume(&unwatched));
        checked.and(result)
    }
}
