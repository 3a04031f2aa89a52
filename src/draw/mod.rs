//! Pictures of a game: who wins from each pair of components, or of states.

mod dot;
mod html;
mod pairs;
mod picture;
mod svg;

use crate::engine::factored::Factored;
use crate::engine::zielonka::SolvedPairs;
use crate::enumeration::{DeadEnds, Enumerator, Size};
use crate::error::{Error, Result};
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::Spec;
use itertools::Itertools;
use pairs::PairsPicture;
use picture::{Cell, Component, Picture, SidePicture, verdict};
use std::path::Path;

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// For Graphviz: `.dot`.
    Dot,
    /// One page that needs no network and no scripts: `.html`.
    Html,
}

impl PictureFormat {
    /// The format that a file's extension names.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self> {
        crate::input::format_of(
            path.as_ref(),
            &[("dot", PictureFormat::Dot), ("html", PictureFormat::Html)],
        )
    }
}

/// Draws the two arenas with their components and goals, and the grid of input components against
/// output components. A side with many states shows only its components. For a general game, it
/// draws the reachable pairs, coloured by winner.
///
/// # Errors
/// [`Error::Limit`] if the game has too many states or components to draw, or the job is stopped.
pub fn draw(spec: &Spec, title: &str, format: PictureFormat, options: &Options) -> Result<String> {
    let (spec, job) = (spec.game(), &options.job);
    Ok(match (spec.is_separated(), format) {
        (true, PictureFormat::Dot) => dot::write(&sides(spec, title, job)?),
        (true, PictureFormat::Html) => html::write(&sides(spec, title, job)?),
        (false, PictureFormat::Dot) => dot::write_pairs(&pairs(spec, title, job)?),
        (false, PictureFormat::Html) => html::write_pairs(&pairs(spec, title, job)?),
    })
}

fn too_large(reason: String) -> Error {
    Error::Limit(format!("the game is too large to draw: {reason}"))
}

fn check_grid(counts: [usize; 2], what: &str, job: &Job) -> Result<()> {
    let limit = job.tuning.diagnosis.grid_size;
    match counts.into_iter().find(|&count| count > limit) {
        Some(count) => {
            Err(too_large(format!("a side has {count} {what}, and the limit is {limit}")))
        }
        None => Ok(()),
    }
}

fn sides<'a>(spec: &Game, title: &'a str, job: &Job) -> Result<Picture<'a>> {
    let tuning = &job.tuning.diagnosis;
    let is_small = |size: &Size| {
        size.states <= tuning.drawn_states as u64 && size.edges <= tuning.drawn_moves as u64
    };
    let fits =
        |sizes: [Size; 2]| if sizes.iter().all(is_small) { Ok(()) } else { Err(String::new()) };
    let enumerated =
        Enumerator::new(spec, Engine::Factored, job).fitting(fits).list(DeadEnds::Skipped);
    job.check()?;
    let enumerated = enumerated.map_err(|_| {
        too_large(format!("a side has more than {} states, or too many moves", tuning.drawn_states))
    })?;
    let solved = Factored::of(enumerated.game, job)?;
    let sides =
        PLAYERS.map(|p| SidePicture::of(spec, &solved, p, &enumerated.states[p as usize], tuning));
    check_grid(sides.each_ref().map(|side| side.components.len()), "components", job)?;
    let row = |input: &Component| {
        sides[1].components.iter().map(|output| Cell::of(spec, &solved, input, output)).collect()
    };
    let grid = sides[0].components.iter().map(row).collect();
    Ok(Picture { title, verdict: verdict(&solved, &sides), sides, grid })
}

fn pairs<'a>(spec: &Game, title: &'a str, job: &Job) -> Result<PairsPicture<'a>> {
    let mut tuning = (*job.tuning).clone();
    tuning.enumeration.max_positions = tuning.diagnosis.drawn_states;
    tuning.enumeration.max_moves = tuning.diagnosis.drawn_moves;
    tuning.enumeration.max_pair_work = tuning.diagnosis.drawn_work;
    let solved = SolvedPairs::of(spec, &job.clone().tuned(tuning));
    job.check()?;
    let solved =
        solved.map_err(|_| too_large("it has too many pairs, moves or goals".to_owned()))?;
    let count = |side: usize| solved.pairs.iter().map(|(_, pair)| pair[side]).unique().count();
    check_grid([0, 1].map(count), "reachable states", job)?;
    Ok(PairsPicture::of(spec, &solved, title, &job.tuning.diagnosis))
}
