//! Joins the functions of a move's variables into one net, with a latch for each that they read.

use super::stage::Stage;
use crate::circuit::Signal;
use crate::circuit::builder::{Builder, FALSE, TRUE};
use crate::logic::Function;
use crate::logic::net::Net;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::Environment;

/// The functions of the `settled` variables in that order, and then those of the derived ones. Also
/// gives the BDD variable of each input and latch.
pub(super) fn net_of(
    stage: &Stage,
    settled: impl Iterator<Item = usize>,
    functions: &FxHashMap<usize, Function>,
) -> (Net, Vec<usize>) {
    let player = stage.player;
    let (layout, order) = (stage.symbolic.layout, stage.manager().order());
    let seen = layout.variables(player.opponent(), true).collect_vec();
    let latched = order.iter().copied().filter(|&v| v == stage.has_begun || stage.is_latched(v));
    let latched = latched.collect_vec();
    let columns = [&seen[..], &latched].concat();
    let mut gates = Builder::new(seen.len(), latched.len());
    let mut signals = vec![FALSE; order.len()];
    for (&variable, signal) in columns.iter().zip(chain(gates.inputs(), gates.latches())) {
        signals[variable] = signal;
    }
    let derived =
        chain(stage.monitors[0].iter().map(|it| it.0), stage.memory.iter().map(|it| it[1]));
    for variable in chain(settled, derived).unique() {
        if let Some(function) = functions.get(&variable) {
            signals[variable] = function.build(&mut gates, |read| signals[read]);
        }
    }
    let next = |&v: &usize| if v == stage.has_begun { TRUE } else { signals[v + 1] };
    let (mut next, moved) = (latched.iter().map(next).collect_vec(), layout.bits(player).start);
    let mut outputs = vec![FALSE; stage.game.width(player)];
    for index in stage.game.shown(player) {
        outputs[index] = signals[2 * (moved + index) + 1];
    }
    if let (Some(line), Some(refusal)) = (stage.game.broken_line(), stage.game.refusal) {
        // A refused step changes nothing but the reports.
        let (is_refused, latches) = (outputs[refusal], gates.latches());
        let held = stage.game.shown(player).into_iter().filter(|&index| index < line.bits[0]);
        let mut hold = |new: &mut Signal, old| *new = gates.mux(is_refused, old, *new);
        held.for_each(|index| hold(&mut outputs[index], signals[2 * (moved + index)]));
        next.iter_mut().zip(latches).for_each(|(new, old)| hold(new, old));
    }
    let net = Net {
        inputs: seen.len(),
        next: next.into_iter().map(Some).collect(),
        gates: gates.gates().collect(),
        outputs,
        is_moore: player == Environment,
    };
    (net.rebuilt(None).unwrap_or(net), columns)
}
