//! Tells the checker why a draft wins.

use super::attempt::Attempt;
use super::draft::Draft;
use super::stage::Stage;
use crate::bdd::managed::Bdd;
use crate::bdd::{Group, Slot, Variable};
use crate::engine::general::course::Course;
use crate::engine::general::plan::{Counters, Plan};
use crate::game::Role;
use crate::logic::net::signal;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use sepgrk_verify::{Argument, Certificate, RankedMoves, Ranking, Turn};
use std::sync::Arc;

struct Writer<'a> {
    sets: Vec<Bdd>,
    counters: &'a Counters,
    known: FxHashMap<*const Plan, Arc<Ranking>>,
}

impl Writer<'_> {
    fn add(&mut self, set: &Bdd) -> usize {
        self.sets.push(set.clone());
        self.sets.len() - 1
    }

    fn ranking(&mut self, plan: &Arc<Plan>) -> Arc<Ranking> {
        if let Some(known) = self.known.get(&Arc::as_ptr(plan)) {
            return known.clone();
        }
        let ranking = crate::input::descend(|| match &**plan {
            Plan::Enter(_) | Plan::Approach(_) | Plan::Hurry(_) => Ranking::Flat,
            Plan::Transient(_) => Ranking::Transient,
            Plan::Descend(layers) => {
                // A play may leave a layer that it only approaches, until the last of those.
                let lasting = layers.iter().filter(|(layer, plan)| match &**plan {
                    Plan::Approach([_, waiting]) => layer == waiting,
                    _ => true,
                });
                let ranked = lasting.map(|(layer, plan)| (self.add(layer), self.ranking(plan)));
                Ranking::Layers(ranked.collect())
            }
            Plan::Tour { tours, counter, .. } => {
                let turns = tours.iter().map(|tour| Turn {
                    awaited: tour.awaited.clone(),
                    ranking: self.ranking(&tour.plan),
                });
                let turns = turns.collect();
                Ranking::Turns { counter: self.counters.bits(*counter), turns }
            }
        });
        self.known.entry(Arc::as_ptr(plan)).or_insert(ranking.into()).clone()
    }
}

/// The draft's latches that always agree become one.
pub(super) fn certify(
    stage: &Stage,
    Course { won, hurry, .. }: &Course,
    Attempt { permissive, near, situations, draft }: &mut Attempt,
) -> Option<Certificate> {
    let (manager, layout) = (stage.manager(), stage.symbolic.layout);
    let mut writer =
        Writer { sets: Vec::new(), counters: &won.counters, known: FxHashMap::default() };
    let region = (hurry.is_some() && *situations != won.region).then(|| won.region.clone());
    let invariant = chain!([situations.clone()], region, merge_latches(stage, draft)).collect_vec();
    let [invariant, next_memory] = [&invariant, permissive.next_memory.as_ref()?]
        .map(|sets| sets.iter().map(|set| writer.add(set)).collect());
    let wanted = writer.add(permissive.wanted.as_ref()?);
    let room =
        hurry.as_ref().map(|hurry| writer.add(&stage.monitored(stage.symbolic.next(&hurry.room))));
    let ranking = writer.ranking(hurry.as_ref().map_or(&won.plan, |hurry| &hurry.ranked));
    let bits: FxHashMap<usize, usize> =
        stage.bits().zip(0..).map(|([now, _], bit)| (now, bit)).collect();
    let order = manager.order().into_iter().filter_map(|v| Some((v, *bits.get(&v)?))).collect_vec();
    let numbers = order
        .iter()
        .zip(0..)
        .flat_map(|(&(now, _), place)| [(now, 2 * place), (now + 1, 2 * place + 1)]);
    let numbers: FxHashMap<usize, usize> = numbers.collect();
    let variable = |bit: usize| -> Variable {
        match (bit.checked_sub(layout.width), bit.checked_sub(layout.inputs)) {
            (Some(bit), _) => (Group::Memory, bit),
            (_, Some(output)) => (Group::Output, output),
            _ => (Group::Input, bit),
        }
    };
    let moves = draft.moves[1].iter().zip(&draft.preconditions).map(|((next, _), parts)| {
        (variable(next / 2), parts.iter().map(|part| writer.add(part)).collect())
    });
    let moves = moves.collect();
    Some(Certificate {
        order: order.iter().map(|&(_, bit)| variable(bit)).collect(),
        moves,
        sets: manager.export(&writer.sets).renamed(|v| numbers.get(&v).copied())?,
        constants: stage.constants.to_vec(),
        invariant,
        argument: Argument::Ranked(RankedMoves {
            wanted,
            near: near.iter().map(|&v| (variable(v / 2), [Slot::Now, Slot::Next][v % 2])).collect(),
            room,
            next_memory,
            ranking,
        }),
    })
}

/// Gives the equations between variables that the circuit then relies on.
fn merge_latches(stage: &Stage, draft: &mut Draft) -> Vec<Bdd> {
    let (manager, columns) = (stage.manager(), &draft.columns);
    let value = |column: usize| match column.checked_sub(1).map(|place| columns[place]) {
        Some(variable) if variable != stage.has_begun => manager.literal(variable, true),
        other => manager.constant(other.is_some()),
    };
    let mut equations = Vec::new();
    while let Some((latch, twin)) = draft.net.twin_latches() {
        equations.push(!(value(latch) ^ value(twin)));
        let Some(net) = draft.net.rebuilt(Some((latch, signal(twin)))) else { break };
        draft.net = net;
    }
    // A file has a latch for each auxiliary variable, which stands in for any other of that value.
    let signals = stage.game.signals(stage.player).iter().filter(|it| it.role == Role::Auxiliary);
    for bit in signals.flat_map(|signal| &signal.bits) {
        let held =
            manager.literal(2 * (stage.symbolic.layout.bits(Player::System).start + bit), true);
        let twins = draft.net.next.iter().positions(|&next| next == Some(draft.net.outputs[*bit]));
        equations.extend(twins.map(|latch| !(value(draft.net.first_latch() + latch) ^ &held)));
    }
    equations
}
