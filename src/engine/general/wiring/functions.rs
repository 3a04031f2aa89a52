//! The one way in which a plan's moves are made: as BDDs to evaluate, and as a circuit.

use super::attempt::Attempt;
use super::certificate::certify;
use super::draft::{Draft, Style};
use super::recovery::Recovery;
use super::stage::{ByStep, Definition, Stage};
use crate::engine::general::course::Course;
use crate::engine::general::follower::Settling;
use crate::engine::general::layout::Layout;
use crate::engine::solved::Wired;
use crate::error::Result;
use crate::state::State;
use itertools::chain;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

pub(in crate::engine::general) struct Functions {
    layout: Layout,
    variable_count: usize,
    memory: Vec<[usize; 2]>,
    /// The variables of the move and of the next memory, each after those that it reads.
    definitions: ByStep<Vec<Definition>>,
    pub wired: Wired,
}

impl Functions {
    pub fn of(stage: &Stage, course: &Course, settling: &Settling) -> Result<Self> {
        let (style, region) = (&Style { settling, reads_all: false }, &course.won.region);
        let (permissive, draft, certificate) = match Recovery::of(stage, course) {
            Some(recovery) => (
                recovery.permissive.clone(),
                Draft::recovering(stage, recovery, region, style),
                None,
            ),
            None => {
                let mut attempt = Attempt::first(stage, course, style)?.polished(stage, style);
                let certificate = certify(stage, course, &mut attempt);
                (attempt.permissive, attempt.draft, certificate)
            }
        };
        let mut definitions = draft.moves.clone();
        for (all, derived) in definitions.iter_mut().zip(permissive.derived(stage)) {
            let monitors = if stage.player == System { 0 } else { stage.game.monitors().len() };
            all.extend(derived.into_iter().skip(monitors));
        }
        Ok(Functions {
            layout: stage.symbolic.layout,
            variable_count: stage.manager().variable_count(),
            memory: stage.memory.clone(),
            definitions,
            wired: Wired { circuit: draft.circuit(stage), certificate: certificate.map(Arc::new) },
        })
    }

    /// The move and the next memory, with the arguments of a policy.
    pub fn evaluate(
        &self,
        player: Player,
        last: Option<([&State; 2], usize)>,
        input: Option<&State>,
    ) -> (State, usize) {
        let (layout, mut values) = (self.layout, vec![false; self.variable_count]);
        let past = last.iter().flat_map(|&([input, output], memory)| {
            let bits = self.memory.iter().enumerate();
            chain!(
                layout.values(Environment, false, input),
                layout.values(System, false, output),
                bits.map(move |(place, bit)| (bit[0], memory >> place & 1 == 1))
            )
        });
        let seen = input.into_iter().flat_map(|input| layout.values(Environment, true, input));
        chain(past, seen).for_each(|(variable, value)| values[variable] = value);
        for (variable, function) in &self.definitions[usize::from(last.is_some())] {
            values[*variable] = function.evaluate(|read| values[read]);
        }
        let memory =
            self.memory.iter().rfold(0, |high, bit| 2 * high + usize::from(values[bit[1]]));
        (layout.variables(player, true).map(|variable| values[variable]).collect(), memory)
    }
}
