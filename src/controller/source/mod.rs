//! Controllers as source code. A spec's text gets into it only as identifiers that we have made,
//! and as string literals.

mod c;
mod interface;
mod names;
mod python;
mod routine;
mod rust;
mod style;
mod verilog;

pub(crate) use c::c;
pub(crate) use python::python;
pub(crate) use rust::rust;
pub(crate) use style::Style;
pub(crate) use verilog::verilog;

use crate::circuit::Circuit;
use crate::circuit::builder::{Builder, FALSE, not};
use crate::circuit::ports::Step;
use crate::diagnostic::excerpt;
use crate::game::{Game, rule_role};
use crate::job::Job;
use indexmap::IndexMap;
use sepgrk_oracle::Player;

/// What every language's controller is made of.
pub(crate) struct Program<'a> {
    game: &'a Game,
    player: Player,
    /// On the shown variables.
    logic: &'a Circuit,
    /// Reads the inputs and then the outputs of `logic`, and has an output for each of `rules` that
    /// says that the opponent has broken it.
    checker: Circuit,
    /// Each with its line and its text.
    rules: Vec<(usize, String)>,
    style: &'a Style,
    straight_line_gates: usize,
}

impl<'a> Program<'a> {
    pub fn new(
        game: &'a Game,
        player: Player,
        logic: &'a Circuit,
        style: &'a Style,
        job: &Job,
    ) -> Self {
        let names = [&logic.input_names[..], &logic.output_names].concat();
        let mut gates = Builder::new(names.len(), Step::latch_count(game));
        let (inputs, latches) = (gates.inputs(), gates.latches());
        let (seen, own) = inputs.split_at(logic.input_names.len());
        let shown = if player == Player::System { [seen, own] } else { [own, seen] };
        let step = Step::new(game, &mut gates, &latches, shown);

        let (side, mut broken) = (game.side(player.opponent()), IndexMap::new());
        for (is_safety, rules) in [(false, &side.initial), (true, &side.safety)] {
            for rule in rules.iter().filter(|rule| !rule.is_added) {
                let (applies, holds) = match is_safety {
                    true => (step.has_begun, gates.term(rule.term(), &|l| step.later(l))),
                    false => (not(step.has_begun), gates.term(rule.term(), &|l| step.at_start(l))),
                };
                let quote = game.quote(rule_role(player.opponent(), is_safety), rule);
                let any = broken.entry((quote.line, excerpt(&quote.text))).or_insert(FALSE);
                let fails = gates.and(applies, not(holds));
                *any = gates.or(*any, fails);
            }
        }
        broken.retain(|_, signal| *signal != FALSE);
        let (rules, outputs): (Vec<_>, Vec<_>) = broken.into_iter().unzip();
        let checker =
            gates.named([names, vec![String::new(); rules.len()]], &outputs, &step.next());
        let straight_line_gates = job.tuning.synth.straight_line_gates;
        Program {
            game,
            player,
            logic,
            checker: checker.tidied(),
            rules,
            style,
            straight_line_gates,
        }
    }

    fn title(&self) -> &'static str {
        match self.player {
            Player::System if self.game.is_moore() => {
                "A Moore controller, whose step takes the input of the step before"
            }
            Player::Environment if self.game.is_moore() => {
                "A counter-strategy against a Moore machine, whose step gives the input of the step before"
            }
            Player::System => "A controller",
            Player::Environment => "The environment's counter-strategy",
        }
    }
}

/// Each item on a line of its own.
fn lines(indent: usize, items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| format!("{:indent$}{item}\n", "")).collect()
}
