//! What it means for an Adaptee to behave like a Target.

use super::boards::{Board, Boards, Terms, Vertex};
use super::game::Demand;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Result;
use crate::game::{Game, Literal, Node, PLAYERS, Rule, short_name};
use crate::input::Source;
use crate::sat::residual;
use itertools::{Itertools, chain};
use sepgrk_language::sgrk::parse_equivalence;
use sepgrk_oracle::Player;
use std::ops::Range;

/// When the adapted Adaptee counts as behaving like the Target, and what the adapter may do for it.
///
/// ```
/// use sepgrk::{Equivalence, Source};
///
/// let same = Source::new("same.csv", "250 OK,250 Accepted");
/// let equivalence = Equivalence::closest().burst(3).same(same);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Equivalence {
    pub(super) kind: Kind,
    pub(super) terms: Terms,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Kind {
    #[default]
    RecurringOutputs,
    Exact,
    Closest,
    Implications(Box<Implications>),
}

#[derive(Clone, Debug)]
pub(super) struct Implications {
    source: Source,
    /// Its variables are labels.
    spec: Game,
    /// Where each label first appears.
    places: [Vec<Range<usize>>; 2],
}

impl Equivalence {
    fn of(kind: Kind) -> Self {
        Equivalence { kind, terms: Terms::default() }
    }

    /// The default: each output that the Target gives infinitely often, the Adaptee gives
    /// infinitely often. An exact adapter is preferred if there is one.
    pub fn recurring_outputs() -> Self {
        Equivalence::of(Kind::RecurringOutputs)
    }

    /// Equal outputs at every step.
    pub fn exact() -> Self {
        Equivalence::of(Kind::Exact)
    }

    /// None at all: only agreement counts, and that the Adaptee never gets stuck.
    pub fn closest() -> Self {
        Equivalence::of(Kind::Closest)
    }

    /// Lets one input of the Target become up to `most` inputs of the Adaptee. The last output is
    /// the answer, and the earlier ones are swallowed.
    #[must_use]
    pub fn burst(mut self, most: usize) -> Self {
        self.terms.burst = most;
        self
    }

    /// A table in CSV or TSV, whose rows are an output of the Target and one of the Adaptee that
    /// counts as the same. For KISS2 and HOA they are signals. [`adapt`](crate::adapt) reads it.
    #[must_use]
    pub fn same(mut self, table: Source) -> Self {
        self.terms.same = Some(table);
        self
    }

    /// Recorded inputs of the Target, one on a line, with a blank line between runs, or a log
    /// with headed columns. Agreement is then taken over these runs. [`adapt`](crate::adapt) reads them.
    #[must_use]
    pub fn traffic(mut self, runs: Source) -> Self {
        self.terms.traffic = Some(runs);
        self
    }

    /// Never lets the adapter count its steps. Counting can gain agreement in the first 100, at the
    /// cost of states and of the steps after them.
    #[must_use]
    pub fn steady(mut self) -> Self {
        self.terms.is_steady = true;
        self
    }

    /// Implications as in a spec's fifth section. `"in:LABEL"` holds when the Target gives that
    /// output, and `"in:@STATE"` when it has just entered that state; `"out:..."` is the same for
    /// the Adaptee. For KISS2 and HOA, a label is an output signal.
    ///
    /// # Errors
    /// With the place and the cause. Labels are looked up later, by [`adapt`](crate::adapt).
    pub fn parse(source: &Source) -> Result<Self> {
        let (parts, places) = parse_equivalence(source)?;
        Ok(Equivalence::of(Kind::Implications(Box::new(Implications {
            source: source.clone(),
            spec: parts,
            places,
        }))))
    }
}

/// What a label tests: for each output or for each state, whether it holds there.
enum Atom {
    /// `None` where the output leaves it open.
    Outputs(Vec<Option<bool>>),
    States(Vec<bool>),
}

impl Implications {
    pub fn demands(&self, boards: &Boards) -> Result<Vec<Demand>> {
        let atoms = PLAYERS.map(|player| {
            let labels = self.spec.variables(player).iter().zip(&self.places[player as usize]);
            let atom = |(label, place): (&String, &Range<usize>)| {
                atom(boards.of(player), short_name(label))
                    .ok_or_else(|| self.unknown(boards.of(player), player, label, place))
            };
            labels.map(atom).collect::<Result<Vec<_>, _>>()
        });
        let [inputs, outputs] = atoms;
        let atoms = [inputs?, outputs?];
        let holding = |player: Player, goal: &Rule| {
            let vertices = boards.of(player).vertices.iter();
            let mut rest = Vec::new();
            // A goal holds only if it does however the open bits turn out.
            let holds = |vertex: &Vertex| {
                let known = |literal: Literal| match &atoms[player as usize][literal.index as usize]
                {
                    Atom::Outputs(holds) => holds[vertex.output],
                    Atom::States(holds) => Some(holds[vertex.state]),
                };
                residual(goal.term().0, known, &mut rest);
                rest == [Node::Const(true)]
            };
            vertices.positions(holds).collect()
        };
        let demands = self.spec.implications().iter().map(|implication| Demand {
            goals: PLAYERS.map(|player| {
                self.spec.goals(player)[implication.goals_of(player)]
                    .iter()
                    .map(|goal| holding(player, goal))
                    .collect()
            }),
            text: self.spec.quote_implication(implication).to_string(),
        });
        Ok(demands.collect())
    }

    fn unknown(
        &self,
        board: &Board,
        player: Player,
        label: &str,
        place: &Range<usize>,
    ) -> Diagnostic {
        let (tables, name) = (&board.tables, short_name(label));
        let outputs = tables.signals.as_ref().map_or_else(
            || tables.outputs.iter().cloned().collect(),
            |signals| signals.outputs.clone(),
        );
        let known = chain(outputs, tables.states.iter().flatten().map(|state| format!("@{state}")));
        let role = if player == Player::System { "Adaptee" } else { "Target" };
        let kind = if name.starts_with('@') { "state" } else { "output" };
        let message = format!("the {role}, {}, has no {kind} `{}`", tables.file, excerpt(name));
        self.source.error_at(place.clone(), message).or_help(did_you_mean(name, known))
    }
}

fn atom(board: &Board, label: &str) -> Option<Atom> {
    let tables = &board.tables;
    let one_of =
        |count: usize, chosen: usize| (0..count).map(|place| place == chosen).collect_vec();
    // A node's own name goes before another node's label.
    let state = label.strip_prefix('@').and_then(|name| {
        let by_name = tables.states.iter().position(|names| names[names.len() - 1] == name);
        let by_label = || {
            Some(tables.states.iter().map(|names| names[0] == name).collect_vec())
                .filter(|holds| holds.contains(&true))
        };
        by_name.map(|state| one_of(tables.states.len(), state)).or_else(by_label)
    });
    let signal = || {
        let mut names = tables.signals.as_ref()?.outputs.iter();
        let bit = names
            .clone()
            .position(|name| name == label)
            .or_else(|| names.position(|name| short_name(name) == label))?;
        let value = |output: &String| {
            let value =
                output.split('|').map(|cube| cube.as_bytes()[bit]).all_equal_value().ok()?;
            (value != b'-').then_some(value == b'1')
        };
        Some(tables.outputs.iter().map(value).collect())
    };
    let output = || {
        let chosen = tables.outputs.get_index_of(label)?;
        Some(one_of(tables.outputs.len(), chosen).into_iter().map(Some).collect())
    };
    state.map(Atom::States).or_else(|| signal().or_else(output).map(Atom::Outputs))
}
