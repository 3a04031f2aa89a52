//! Gates for a function that is given as a table.

use crate::circuit::Signal;
use crate::circuit::builder::{Builder, FALSE, TRUE};
use crate::error::Result;
use crate::input::descend;
use crate::job::Job;
use crate::logic::support::{Difference, small_support};
use crate::state::State;
use itertools::Itertools;

/// Distinct rows of bits, and the signal that carries each column.
pub(super) struct Table<'a> {
    pub rows: &'a [State],
    pub columns: &'a [Signal],
}

impl Table<'_> {
    /// A function that has this value on each row, and reads few columns. Off the rows it is free.
    pub fn function(
        &self,
        gates: &mut Builder,
        value: impl Fn(usize) -> bool,
        job: &Job,
    ) -> Result<Signal> {
        let (tuning, mut rows) = (&job.tuning.synth, (0..self.rows.len()).collect_vec());
        let support = small_support(self.columns.len(), tuning.support_rounds, |support| {
            let mut found = Vec::new();
            if !job.is_stopped() {
                self.find_conflicts(&mut rows, support, &value, &mut found);
            }
            found
        });
        job.advance(1);
        job.check()?;
        Ok(self.decide(gates, &mut rows, &support, &value).unwrap_or(FALSE))
    }

    /// Whether the columns spell one of the rows.
    pub fn membership(&self, gates: &mut Builder) -> Signal {
        self.contains(gates, &mut (0..self.rows.len()).collect_vec(), 0)
    }

    fn contains(&self, gates: &mut Builder, rows: &mut [usize], column: usize) -> Signal {
        if rows.is_empty() || column == self.columns.len() {
            return if rows.is_empty() { FALSE } else { TRUE };
        }
        let halves = self.split(rows, column);
        let [low, high] = halves.map(|half| descend(|| self.contains(gates, half, column + 1)));
        gates.mux(self.columns[column], high, low)
    }

    /// The rows in which a column is false, and those in which it is true.
    fn split<'r>(&self, rows: &'r mut [usize], column: usize) -> [&'r mut [usize]; 2] {
        let lows = itertools::partition(&mut *rows, |&row| !self.rows[row].get(column));
        rows.split_at_mut(lows).into()
    }

    fn find_conflicts(
        &self,
        rows: &mut [usize],
        support: &[usize],
        value: &impl Fn(usize) -> bool,
        found: &mut Vec<Difference>,
    ) {
        let enough = crate::tuning::SynthTuning::default().conflicts;
        let Some(&first) = rows.first().filter(|_| found.len() < enough) else { return };
        let mut opposite = rows.iter().filter(|&&row| value(row) != value(first)).peekable();
        match support.split_first() {
            _ if opposite.peek().is_none() => {}
            Some((&column, rest)) => self.split(rows, column).into_iter().for_each(|half| {
                descend(|| self.find_conflicts(half, rest, value, found));
            }),
            None => {
                let difference = |&row: &usize| {
                    let bits = self.rows[first].iter().zip(self.rows[row].iter());
                    bits.positions(|(a, b)| a != b).collect_vec()
                };
                found.extend(opposite.take(enough).map(difference).k_smallest_by_key(4, Vec::len));
            }
        }
    }

    /// A decision diagram that skips each test with only one outcome.
    fn decide(
        &self,
        gates: &mut Builder,
        rows: &mut [usize],
        support: &[usize],
        value: &impl Fn(usize) -> bool,
    ) -> Option<Signal> {
        let first = value(*rows.first()?);
        if rows.iter().all(|&row| value(row) == first) {
            return Some(Signal::from(first));
        }
        let halves = self.split(rows, support[0]);
        match halves.map(|half| descend(|| self.decide(gates, half, &support[1..], value))) {
            [Some(low), Some(high)] => Some(gates.mux(self.columns[support[0]], high, low)),
            [low, high] => low.or(high),
        }
    }
}
