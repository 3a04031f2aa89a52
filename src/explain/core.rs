//! Finds a minimal set of demands that still cannot be met.
//!
//! It deletes ever shorter runs, like Zeller and Hildebrandt, *Simplifying and Isolating Failure-
//! Inducing Input* (2002). The set that is kept always fails.

use crate::error::Result;

/// A subset of `0..count` that `fails`, while it does not without any one member. The whole set
/// must fail, and so must every superset of one that does.
pub(crate) fn minimal_core(
    count: usize,
    mut fails: impl FnMut(&[usize]) -> Result<bool>,
) -> Result<Vec<usize>> {
    let mut core: Vec<usize> = (0..count).collect();
    // Dropping long runs first takes few tests when the core is small.
    let mut run = count;
    while run > 0 {
        let mut end = core.len();
        while end > 0 {
            let start = end.saturating_sub(run);
            let rest = [&core[..start], &core[end..]].concat();
            if fails(&rest)? {
                core = rest;
            }
            end = start;
        }
        run = if run == 1 { 0 } else { run.div_ceil(2) };
    }
    Ok(core)
}
