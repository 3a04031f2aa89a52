//! `F (a & G x & F b & F c & ...)`, for bounded parts. A tableau or an automaton would list the
//! subsets of `b`, `c`, ..., but one bit for each will do.
//!
//! If the formula holds at all, it does so at the first `a` of the last stretch of `x`. So the bits
//! follow only the first `a` of each stretch.

use super::Monitors;
use crate::game::builder::Formula;

impl Monitors<'_> {
    /// As [`Monitors::acceptance`], if the formula has that shape.
    pub(super) fn by_last_stretch(&mut self, formula: Formula) -> Option<Formula> {
        let (Formula::TRUE, goal) = self.logic.as_until(formula)? else { return None };
        let (mut trigger, mut lasting, mut awaited) = (Formula::TRUE, Formula::TRUE, Vec::new());
        for conjunct in self.logic.conjuncts(goal) {
            match self.logic.as_until(conjunct.plain()) {
                _ if self.logic.is_bounded(conjunct) => trigger = self.logic.and(trigger, conjunct),
                Some((Formula::TRUE, event)) if self.logic.is_bounded(event) => {
                    match conjunct.is_negated() {
                        true => lasting = self.logic.and(lasting, !event),
                        false => awaited.push(event),
                    }
                }
                _ => return None,
            }
        }
        (awaited.len() >= self.tuning.ltl.stretch_events).then_some(())?;
        let start = self.logic.and(trigger, lasting);
        let has_begun = self.logic.since(lasting, start);
        let mut is_complete = has_begun;
        for event in awaited {
            let counts = self.logic.and(has_begun, event);
            let is_seen = self.logic.since(lasting, counts);
            is_complete = self.logic.and(is_complete, is_seen);
        }
        Some(if lasting == Formula::TRUE { is_complete } else { !self.recurs(!is_complete) })
    }
}
