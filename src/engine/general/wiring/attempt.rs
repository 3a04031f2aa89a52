//! Decides for which situations a plan is drafted, and improves on the first draft.

use super::draft::{Draft, Style};
use super::permissive::Permissive;
use super::plays::explore;
use super::stage::Stage;
use crate::bdd::managed::Bdd;
use crate::engine::general::course::Course;
use crate::error::{Error, Result};
use crate::logic::resubstitute::Stamina;

/// A draft with what it was made for.
pub(super) struct Attempt {
    pub permissive: Permissive,
    /// The variables on which its plan relies on the rules.
    pub near: Vec<usize>,
    pub situations: Bdd,
    pub draft: Draft,
}

/// A plan's moves, if they are simple even without the help of the rules.
fn simple_wishes(stage: &Stage, course: &Course, situations: &Bdd) -> Option<Permissive> {
    let most = stage.job.tuning.wiring.wish_nodes;
    let plain = stage
        .manager()
        .attempt(200 * most as u64, || Permissive::of(stage, course, situations, &[]));
    plain.filter(|plain| plain.wanted.iter().all(|wanted| wanted.size() <= most))
}

impl Attempt {
    /// Nothing tells beforehand whether the plays reach far fewer situations than the region holds.
    /// So both are tried in turn, with more steps in each round.
    pub fn first(stage: &Stage, course: &Course, style: &Style) -> Result<Attempt> {
        let (manager, tuning) = (stage.manager(), &stage.job.tuning.wiring);
        let (read, region) = (course.won.variables(), &course.won.region);
        let mut found =
            simple_wishes(stage, course, region).map(|simple| (simple, Vec::new(), None));
        let mut steps = tuning.first_steps;
        let (permissive, near, explored) = loop {
            manager.check()?;
            if let Some(found) = found {
                break found;
            }
            let explore = || explore(stage, course, &read, style.settling);
            let explored = manager.attempt(steps / tuning.exploring_share, explore);
            let near = if course.hurry.is_some() { Vec::new() } else { stage.near(&read) };
            let before = manager.steps();
            let situations = explored.as_ref().unwrap_or(region);
            let wishes = || Permissive::of(stage, course, situations, &stage.rules_on(&near));
            found = manager.attempt(steps, wishes).map(|permissive| (permissive, near, explored));
            if found.is_none() && manager.steps() - before < steps {
                manager.check()?;
                return Err(Error::Limit(
                    "the strategy is too large: its BDDs outgrow memory".into(),
                ));
            }
            steps = steps.saturating_mul(8);
        };
        log::debug!(
            "it wants {:?} nodes, after {} steps",
            permissive.wanted.as_ref().map(Bdd::size),
            manager.steps()
        );
        if permissive.wanted.iter().any(|wanted| wanted.size() > tuning.wish_nodes) {
            manager.attempt(tuning.sifting_steps, || manager.reorder());
        }
        let permissive = match &explored {
            Some(explored) if !style.settling.is_calm => permissive.within(stage, explored),
            _ => permissive,
        };
        let situations = explored.unwrap_or_else(|| region.clone());
        let draft = Draft::new(stage, &permissive, &situations, style);
        log::debug!("drafted {:?}, after {} steps", draft.net.size(), manager.steps());
        Ok(Attempt { permissive, near, situations, draft })
    }

    /// A draft reaches fewer situations than its strategy could, so the next may ignore more.
    pub fn polished(mut self, stage: &Stage, style: &Style) -> Attempt {
        let (manager, tuning) = (stage.manager(), &stage.job.tuning.wiring);
        let steps =
            tuning.polishing_steps.saturating_add(manager.steps().min(tuning.leisure_steps) / 8);
        let end = manager.steps().saturating_add(steps);
        for _ in 0..tuning.redrafts {
            let next = manager
                .attempt(end.saturating_sub(manager.steps()), || self.redrafted(stage, style));
            match next.flatten().filter(|next| next.draft.net.size() < self.draft.net.size()) {
                Some(next) => self = next,
                None => break,
            }
        }
        if (2..=tuning.shrunk_gates).contains(&self.draft.net.gates.len()) {
            let stamina =
                Stamina { idle_passes: 1, work: tuning.rewiring_work.saturating_mul(steps) };
            manager.attempt(steps, || self.draft.shrink(stage, &self.situations, stamina));
        }
        log::debug!("polished to {:?}, after {} steps", self.draft.net.size(), manager.steps());
        self
    }

    fn redrafted(&self, stage: &Stage, style: &Style) -> Option<Attempt> {
        (!self.draft.net.gates.is_empty()).then_some(())?;
        let situations = self.permissive.reached_in(stage, &self.draft) & &self.situations;
        (situations != self.situations).then_some(())?;
        // A calm draft makes the same moves again, and so stays there.
        let permissive = match style.settling.is_calm {
            true => self.permissive.clone(),
            false => self.permissive.within(stage, &situations),
        };
        let draft = Draft::new(stage, &permissive, &situations, style);
        Some(Attempt { permissive, near: self.near.clone(), situations, draft })
    }
}
