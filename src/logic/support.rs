//! Picks few variables that suffice to tell where a function must be true from where it must be
//! false.

use itertools::Itertools;

/// The variables in which a true point and a false point differ. A support needs one of them.
pub(crate) type Difference = Vec<usize>;

/// `conflicts` gives some differences that a set of variables misses, or none if it suffices. Of
/// equally useful variables, the lowest is taken. After `fresh_starts` rounds the set only grows.
pub(crate) fn small_support(
    width: usize,
    fresh_starts: usize,
    mut conflicts: impl FnMut(&[usize]) -> Vec<Difference>,
) -> Vec<usize> {
    let (mut support, mut known) = (Vec::new(), Vec::new());
    for round in 0.. {
        let found = conflicts(&support);
        if found.is_empty() {
            break;
        }
        known.extend(found);
        if round < fresh_starts {
            support.clear();
        }
        hit_all(width, &known, &mut support);
    }
    support
}

/// Greedily adds variables until each difference has one, then drops those that have become idle.
fn hit_all(width: usize, differences: &[Difference], support: &mut Vec<usize>) {
    let is_missed = |difference: &Difference, support: &[usize]| {
        support.iter().all(|variable| difference.binary_search(variable).is_err())
    };
    let mut open = differences.iter().filter(|d| is_missed(d, support)).collect_vec();
    while !open.is_empty() {
        // A short difference leaves little choice, so it counts for more.
        let mut scores = vec![0; width];
        for difference in &open {
            assert!(!difference.is_empty(), "no point is both true and false");
            difference.iter().for_each(|&v| scores[v] += (1 << 20) / difference.len() + 1);
        }
        let best = (0..width).rev().max_by_key(|&variable| scores[variable]).unwrap_or_default();
        support.push(best);
        open.retain(|difference| is_missed(difference, &[best]));
    }
    support.sort_unstable();
    for place in (0..support.len()).rev() {
        let variable = support.remove(place);
        if differences.iter().any(|difference| is_missed(difference, support)) {
            support.insert(place, variable);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_variable_that_suffices_beats_many_that_do() {
        // Exactly one of nine variables holds, and the function is the fifth.
        let differences = (0..9).filter(|&v| v != 4).map(|v| vec![v.min(4), v.max(4)]);
        let missed = |support: &[usize]| {
            differences.clone().filter(|d| !d.iter().any(|v| support.contains(v))).take(1).collect()
        };
        assert_eq!(small_support(9, 8, missed), [4]);
    }
}
