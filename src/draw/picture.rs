//! What a picture shows, whatever its format.

use crate::diagnostic::excerpt;
use crate::engine::factored::Factored;
use crate::engine::listed::GraphSolution;
use crate::game::{Game, Role};
use crate::state::State;
use crate::tuning::DiagnosisTuning;
use itertools::Itertools;
use sepgrk_oracle::Player;

pub(super) struct Picture<'a> {
    pub title: &'a str,
    /// A word, and a sentence.
    pub verdict: (&'static str, String),
    pub sides: [SidePicture; 2],
    /// A row for each input component.
    pub grid: Vec<Vec<Cell>>,
}

#[derive(Default)]
pub(super) struct SidePicture {
    pub heading: &'static str,
    pub variables: Vec<String>,
    /// The short name and the formula of each goal.
    pub goals: Vec<(String, String)>,
    /// Moves lead only to later components.
    pub components: Vec<Component>,
    /// Whether the single states are shown. If not, each component has one node.
    pub shows_states: bool,
    pub nodes: Vec<Node>,
    pub edges: Vec<(usize, usize)>,
}

pub(super) struct Component {
    /// Its number in the condensation.
    pub number: usize,
    pub name: String,
    pub is_cyclic: bool,
    pub is_initial: bool,
    /// The short names of the goals that occur in it.
    pub goals: String,
    pub nodes: std::ops::Range<usize>,
}

pub(super) struct Node {
    /// It may have several lines.
    pub label: String,
    pub colour: Option<&'static str>,
    /// The goals that hold in it.
    pub goals: String,
    pub tooltip: String,
    pub is_initial: bool,
    pub component: usize,
}

pub(super) struct Cell {
    pub wins: bool,
    pub accepts: bool,
    pub why: String,
}

fn goal_name(player: Player, goal: usize) -> String {
    format!("{}{goal}", if player == Player::System { 'g' } else { 'a' })
}

pub(super) fn goal_list(player: Player, goals: impl Iterator<Item = usize>) -> String {
    const SHOWN: usize = 4;
    let names = goals.map(|goal| goal_name(player, goal)).collect_vec();
    if names.len() > SHOWN + 1 {
        format!("{} +{}", names[..SHOWN].join(" "), names.len() - SHOWN)
    } else {
        names.join(" ")
    }
}

pub(super) fn goal_texts(spec: &Game, player: Player) -> Vec<(String, String)> {
    let text = |goal| {
        let quote = spec.goal(player, goal)?;
        Some((goal_name(player, goal), format!("{} (line {})", quote.text, quote.line)))
    };
    (0..).map_while(text).collect()
}

pub(super) fn variables(spec: &Game, player: Player) -> Vec<String> {
    let declared = spec.signals(player).iter().filter(|signal| signal.role != Role::Monitor);
    match spec.is_typed() {
        true => declared.map(|signal| signal.name.clone()).collect(),
        false => spec.variables(player).to_vec(),
    }
}

/// A state's bits, or in a typed spec its values in short lines.
pub(super) fn label(spec: &Game, player: Player, state: &State) -> String {
    const WIDTH: usize = 22;
    if !spec.is_typed() && !state.is_empty() {
        return state.to_string();
    }
    let text = excerpt(&spec.describe(player, state));
    let lines = text.split(' ').map(String::from).coalesce(|line, word| {
        if line.len() + word.len() < WIDTH {
            Ok(format!("{line} {word}"))
        } else {
            Err((line, word))
        }
    });
    { lines }.join("\n")
}

impl SidePicture {
    pub fn of(
        spec: &Game,
        solved: &Factored,
        player: Player,
        states: &[State],
        tuning: &DiagnosisTuning,
    ) -> Self {
        let (side, condensed) = (solved.game.side(player), solved.side(player));
        let shows_states = condensed.arena.count_ones() <= tuning.shown_states
            && condensed.members.iter().all(|members| members.len() <= tuning.shown_members);
        let (mut components, mut nodes) = (Vec::new(), Vec::new());
        let mut node_of = vec![0; states.len()];
        for number in (0..condensed.count()).rev().filter(|&number| condensed.is_in_arena(number)) {
            let members =
                condensed.members[number].iter().map(|&state| state as usize).collect_vec();
            let first = nodes.len();
            for group in members.chunks(if shows_states { 1 } else { members.len() }) {
                group.iter().for_each(|&state| node_of[state] = nodes.len());
                let state = &states[group[0]];
                let holding = (0..side.goals.len())
                    .filter(|&goal| shows_states && side.goals[goal][group[0]]);
                nodes.push(Node {
                    label: match group.len() {
                        1 if spec.is_typed() || (1..=16).contains(&state.len()) => {
                            label(spec, player, state)
                        }
                        1 => "1 state".to_owned(),
                        count => format!("{count} states"),
                    },
                    colour: None,
                    goals: goal_list(player, holding),
                    tooltip: format!(
                        "{}{}",
                        if group.len() > 1 { "such as " } else { "" },
                        spec.show(player, state)
                    ),
                    is_initial: group.iter().any(|state| side.initial.binary_search(state).is_ok()),
                    component: components.len(),
                });
            }
            components.push(Component {
                number,
                name: format!(
                    "{}{}",
                    if player == Player::System { 'O' } else { 'I' },
                    components.len()
                ),
                is_cyclic: condensed.cyclic[number],
                is_initial: nodes[first..].iter().any(|node| node.is_initial),
                goals: goal_list(player, condensed.goals[number].iter().map(|&goal| goal as usize)),
                nodes: first..nodes.len(),
            });
        }
        let moves = condensed
            .arena
            .iter_ones()
            .flat_map(|from| side.graph.successors(from).map(move |to| (from, to)));
        let edges = moves
            .filter(|&(_, to)| condensed.arena[to])
            .map(|(from, to)| (node_of[from], node_of[to]))
            .unique();
        SidePicture {
            heading: if player == Player::System { "Outputs" } else { "Inputs" },
            variables: variables(spec, player),
            goals: goal_texts(spec, player),
            components,
            shows_states,
            nodes,
            edges: edges.collect(),
        }
    }
}

impl Cell {
    pub fn of(spec: &Game, solved: &Factored, input: &Component, output: &Component) -> Self {
        let (c, d) = (input.number, output.number);
        let is_cyclic = input.is_cyclic && output.is_cyclic;
        let (wins, accepts) = (solved.table.wins(c, d), is_cyclic && solved.table.accepts(c, d));
        let is_broken = |implication: &&crate::game::Implication| {
            let [assumptions, guarantees] = implication.goals.clone();
            solved.sides[0].has_goals(c, assumptions) && !solved.sides[1].has_goals(d, guarantees)
        };
        let staying = match spec.implications().iter().find(is_broken) {
            _ if !is_cyclic => "No play stays here".to_owned(),
            Some(broken) => format!("Staying here breaks the implication on line {}", broken.line),
            None => "Staying here satisfies every implication".to_owned(),
        };
        let outlook = match (wins, accepts) {
            (true, true) => "and the system wins wherever the environment moves on to",
            (true, false) => "but the system can steer to a pair that is accepting and winning",
            (false, true) => "but the environment can move on to a losing pair",
            (false, false) => "and the system cannot steer to a pair that is accepting and winning",
        };
        Cell {
            wins,
            accepts,
            why: format!("{} with {}: {staying}, {outlook}.", input.name, output.name),
        }
    }

    pub fn mark(&self) -> &'static str {
        [["L", "AL"], ["W", "AW"]][usize::from(self.wins)][usize::from(self.accepts)]
    }

    pub fn colour(&self) -> &'static str {
        [["#f6d5d2", "#f3c58f"], ["#d3ead7", "#7fca92"]][usize::from(self.wins)]
            [usize::from(self.accepts)]
    }
}

/// The cells that a legend shows, each with its meaning.
pub(super) fn legend() -> [Cell; 4] {
    let cell = |wins, accepts, why: &str| Cell { wins, accepts, why: why.to_owned() };
    [
        cell(true, true, "accepting and winning"),
        cell(true, false, "winning"),
        cell(false, true, "accepting, but losing"),
        cell(false, false, "losing"),
    ]
}

pub(super) fn verdict(
    solved: &Factored,
    [inputs, outputs]: &[SidePicture; 2],
) -> (&'static str, String) {
    let initial = |side: &SidePicture| {
        side.components
            .iter()
            .filter(|c| c.is_initial)
            .map(|c| (c.number, c.name.clone()))
            .collect_vec()
    };
    let answers = initial(outputs);
    let unanswered = initial(inputs)
        .into_iter()
        .find(|(c, _)| !answers.iter().any(|(d, _)| solved.table.wins(*c, *d)));
    let reason = match (unanswered, solved.is_realizable()) {
        (Some((_, name)), _) => format!(
            "The environment can start in {name}, which loses for the system in every initial column."
        ),
        (None, true) if inputs.components.is_empty() => {
            "The environment runs out of moves first.".to_owned()
        }
        (None, true) => "Each initial row has a winning cell in an initial column.".to_owned(),
        (None, false) => "The system runs out of moves first.".to_owned(),
    };
    (word(solved.is_realizable()), reason)
}

pub(super) fn word(is_realizable: bool) -> &'static str {
    if is_realizable { "Realizable" } else { "Unrealizable" }
}
