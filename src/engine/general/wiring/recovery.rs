//! The moves and the reports of a controller that recovers from broken steps.

use super::permissive::Permissive;
use super::stage::{ByStep, Definition, Stage};
use super::wishes::Wishes;
use crate::bdd::managed::Bdd;
use crate::engine::general::course::Course;
use crate::game::Rule;
use itertools::{Itertools, chain};
use sepgrk_oracle::Player::{Environment, System};

pub(super) struct Recovery {
    /// It also answers illegal inputs, where it can do so and win.
    pub permissive: Permissive,
    /// The inputs that are in range. It must deal with all of them.
    pub opposed: ByStep<Vec<Bdd>>,
    /// The first line that an input breaks, and whether there is no answer to it.
    pub reports: ByStep<Vec<Definition>>,
}

impl Recovery {
    /// `None` unless the game has [reports](crate::game::Game::with_reports).
    pub fn of(stage: &Stage, course @ Course { won, refuges, .. }: &Course) -> Option<Recovery> {
        let (game, symbolic, manager) = (stage.game, stage.symbolic, stage.manager());
        let (line, refusal) = (game.broken_line()?, game.refusal?);
        let translate = symbolic.layout.translator(manager);
        let rules = chain(symbolic.rules(Environment), symbolic.rules(System));
        let legal = stage.monitored(rules.fold(won.region.clone(), |legal, rule| legal & rule));
        let Wishes { best, wanted, next_memory } = Wishes::of(stage, course, &legal);
        let planned = stage.preferring(best & &legal, wanted & &legal);
        let sound = stage.entering(&symbolic.side(System).guard, &planned) & &planned;
        let others = refuges.iter().map(|set| stage.entering(set, &won.region));
        let later = chain([planned], others).fold(sound, |a, b| stage.preferring(a, b));
        let first = stage.first_answers(refuges);
        let answered =
            [first.exists(&symbolic.variables(System, true)), symbolic.answers(later.clone())];

        let variable = |bit| 2 * (symbolic.layout.inputs + bit) + 1;
        let in_step = |is_later, set: Bdd| if is_later { set } else { symbolic.next(&set) };
        let reports = [false, true].map(|is_later| {
            let mut bits = vec![manager.constant(false); line.bits.len()];
            for (number, rules) in game.assumptions_by_line(is_later).into_iter().rev() {
                let kept = in_step(is_later, manager.all(rules.into_iter().map(&translate)));
                for (place, bit) in bits.iter_mut().enumerate() {
                    *bit = kept.ite(bit, &manager.constant(number >> place & 1 == 1));
                }
            }
            let is_refused = (refusal, !&answered[usize::from(is_later)]);
            let all = chain(line.bits.iter().copied().zip(bits), [is_refused]);
            all.map(|(bit, value)| (variable(bit), value)).collect_vec()
        });
        let ranges = |is_later, rules: &[Rule]| {
            let added = rules.iter().filter(|rule| rule.is_added).map(&translate);
            vec![in_step(is_later, manager.all(added))]
        };
        let side = game.side(Environment);
        let permissive = Permissive {
            moves: [vec![first], chain(stage.rules[1].iter().cloned(), [later]).collect()],
            next_memory: Some(next_memory),
            wanted: None,
        };
        let opposed = [ranges(false, &side.initial), ranges(true, &side.safety)];
        Some(Recovery { permissive, opposed, reports })
    }
}
