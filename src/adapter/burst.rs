//! Several inputs of the Adaptee as one reply, whose answer is the last output.

use crate::error::{Error, Result};
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;
use std::hash::Hash;

/// Numbers the replies. A single input keeps its own number.
#[derive(Debug)]
pub(super) struct Bursts {
    /// The most inputs of a reply.
    pub most: usize,
    singles: usize,
    /// Each longer reply, as a shorter one and one more input.
    longer: IndexSet<(usize, usize), FxBuildHasher>,
}

/// Where a burst has an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Delivery {
    Last,
    Earlier,
    None,
}

impl Bursts {
    pub fn new(most: usize, singles: usize) -> Bursts {
        Bursts { most, singles, longer: IndexSet::default() }
    }

    pub fn is_single(&self, reply: usize) -> bool {
        reply < self.singles
    }

    pub fn inputs(&self, mut reply: usize) -> SmallVec<[usize; 4]> {
        let mut inputs = SmallVec::new();
        while !self.is_single(reply) {
            let (shorter, last) = self.longer[reply - self.singles];
            inputs.push(last);
            reply = shorter;
        }
        inputs.push(reply);
        inputs.reverse();
        inputs
    }

    /// A single input is no burst, and gives `Delivery::None`.
    pub fn delivery(&self, reply: usize, input: Option<usize>) -> Delivery {
        let Some(input) = input.filter(|_| !self.is_single(reply)) else { return Delivery::None };
        match self.longer[reply - self.singles] {
            (_, last) if last == input => Delivery::Last,
            (shorter, _) if self.inputs(shorter).contains(&input) => Delivery::Earlier,
            _ => Delivery::None,
        }
    }

    /// For each state, its transitions, and then by length each burst that ends in a new way, or
    /// that reaches a known ending with a new delivery of one of the `namesakes`.
    pub fn replies(
        &mut self,
        machine: &Mealy,
        namesakes: &[Option<usize>],
        job: &Job,
    ) -> Result<Vec<Vec<Edge>>> {
        job.enter("bursts");
        let (mut count, limit) = (0, job.tuning.adapter.max_replies);
        let mut spare = job.tuning.adapter.delivering_replies;
        let mut is_namesake = vec![false; self.singles];
        namesakes.iter().flatten().for_each(|&input| is_namesake[input] = true);
        let row = |(state, singles): (usize, &Vec<Edge>)| {
            job.advance(1);
            job.check()?;
            let mut row = singles.clone();
            let (mut endings, mut passed) = (Seen::new(&is_namesake), Seen::new(&is_namesake));
            passed.is_new(state, &[], &mut spare);
            for edge in singles {
                endings.is_new((edge.output, edge.target), &[edge.input], &mut spare);
            }
            let mut newest = 0..row.len();
            for _ in 1..self.most.min(2 * machine.rows.len() + 1) {
                for place in newest.clone() {
                    let shorter = row[place];
                    let mut inputs = self.inputs(shorter.input);
                    if !passed.is_new(shorter.target, &inputs, &mut spare) {
                        continue;
                    }
                    for &last in &machine.rows[shorter.target] {
                        inputs.push(last.input);
                        if endings.is_new((last.output, last.target), &inputs, &mut spare) {
                            let number = self.longer.insert_full((shorter.input, last.input)).0;
                            row.push(Edge { input: self.singles + number, ..last });
                        }
                        inputs.pop();
                    }
                }
                newest = newest.end..row.len();
            }
            count += endings.places.len();
            match count > limit {
                true => Err(Error::Limit(format!(
                    "bursts of up to {} inputs give the Adaptee more than {limit} ways to reply",
                    self.most
                ))),
                false => Ok(row),
            }
        };
        machine.rows.iter().enumerate().map(row).collect()
    }
}

/// The places that bursts from one state have led to, and what they delivered on the way.
struct Seen<'a, Place> {
    is_namesake: &'a [bool],
    places: FxHashSet<Place>,
    deliveries: FxHashSet<(Place, usize, Delivery)>,
}

impl<'a, Place: Copy + Eq + Hash> Seen<'a, Place> {
    fn new(is_namesake: &'a [bool]) -> Self {
        Seen { is_namesake, places: <_>::default(), deliveries: <_>::default() }
    }

    /// A burst that is new only for what it delivers takes one of the `spare` ones.
    fn is_new(&mut self, place: Place, inputs: &[usize], spare: &mut usize) -> bool {
        let is_new_place = self.places.insert(place);
        if *spare == 0 {
            return is_new_place;
        }
        let known = self.deliveries.len();
        let anywhere = inputs.iter().map(|&input| (place, input, Delivery::Earlier));
        let last = inputs.last().map(|&input| (place, input, Delivery::Last));
        self.deliveries.extend(anywhere.chain(last).filter(|it| self.is_namesake[it.1]));
        let delivers_more = self.deliveries.len() > known;
        *spare -= usize::from(delivers_more && !is_new_place);
        is_new_place || delivers_more
    }
}
