//! Picks between the factored and the symbolic engine by trying them.
//!
//! Each engine can use two cores, so a race costs time too: listing runs beside the BDDs only
//! where it could plausibly win.

mod race;

use super::Solution;
use crate::enumeration;
use crate::error::{Error, Result};
use crate::game::PLAYERS;
use crate::job::Job;
use crate::options::Engine::{Factored, Symbolic};
use crate::spec::Spec;
use log::info;
use race::{Finish, Race};
use std::ops::ControlFlow::{Break, Continue};

pub(super) fn solve(spec: &Spec, job: &Job) -> Result<Solution> {
    let tuning = &job.tuning.auto;
    let head_start = tuning.head_start + tuning.head_start_per_node * spec.game().size();
    info!(
        "auto: listing first, for up to {head_start} steps, as that suits small games and tables"
    );
    let solution = race::by_listing(spec, &job.part(), head_start).or_else(|_| {
        job.check()?;
        info!("auto: starting BDDs, because listing did not finish in its head start");
        match run(spec, &mut Race::new(spec, job), job) {
            Break(result) => result,
            Continue(()) => Err(Error::Limit(
                "the game has too many states to list, and its BDDs outgrow memory".into(),
            )),
        }
    });
    job.check()?;
    let solution = solution?.within(job);
    info!("auto: the {} engine answered", solution.engine());
    Ok(solution)
}

/// Breaks off with the first answer, and runs to its end only if both engines give up.
fn run(spec: &Spec, race: &mut Race, job: &Job) -> Finish {
    let tuning = &job.tuning.auto;
    let variables: u64 = PLAYERS.iter().map(|&player| spec.game().width(player) as u64).sum();
    let [crawl_in_arenas, crawl_later] =
        [tuning.crawl_in_arenas, tuning.crawl_later].map(|[base, each]| base + each * variables);

    race.start(Symbolic)?;
    race.follow_bdds(|race| race.sizes.is_some() || race.elapsed() >= tuning.grace)?;
    if race.sizes.is_none() {
        info!("auto: listing joins in, because BDDs have not found the arenas quickly");
        race.start(Factored)?;
        race.follow_bdds(|race| race.sizes.is_some() || race.images() > crawl_in_arenas)?;
    }

    if let Some(sizes) = race.sizes {
        if let Err(reason) = enumeration::fits(sizes, job) {
            info!("auto: BDDs go on alone, because {reason}");
            race.stop(Factored);
            return race.finish(Symbolic);
        }
        let edges = u32::try_from(sizes[0].edges.max(sizes[1].edges)).unwrap_or(u32::MAX);
        let due = tuning.grace.max(tuning.grace_per_edge * edges);
        if race.elapsed() < due {
            info!(
                "auto: BDDs run alone until {due:.0?}, because listing {edges} moves takes longer"
            );
            race.stop(Factored);
            race.follow_bdds(|race| race.elapsed() >= due || race.images() > crawl_later)?;
        }
        info!("auto: listing runs, because {edges} moves may be listed before BDDs finish");
        race.start(Factored)?;
        race.follow_bdds(|race| race.images() > crawl_later)?;
    }

    if race.is_running(Symbolic) && race.is_running(Factored) {
        let images = race.images();
        info!("auto: stopping BDDs, because {images} images mean that they take states one by one");
        race.stop(Symbolic);
    }
    race.finish(Factored)?;
    info!("auto: BDDs are left, because listing gave up");
    race.finish(Symbolic)
}
