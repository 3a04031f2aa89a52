//! Tells from its heading what a column holds.

use super::rows::Row;
use crate::adapter::read::doubts::Doubts;
use crate::adapter::table::letters;
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    State,
    Input,
    Output,
    Next,
    /// `input / output` in one cell.
    Label,
    /// Marks the start state.
    Start,
    /// Marks final states, which are like any other here.
    Final,
    Guard,
    Probability,
    StateAction,
}

use Role::*;

/// Headings in lower case, with only their letters, and without `name`, `id` or the like at the end.
const HEADINGS: [(Role, &str); 10] = [
    (
        State,
        "state from source src current present origin old previous prev before currentstate \
        presentstate fromstate sourcestate srcstate oldstate previousstate prevstate statefrom statebefore",
    ),
    (
        Input,
        "input in event trigger stimulus request command symbol on when received receive \
        inputevent triggerevent",
    ),
    (
        Output,
        "output out action response reply answer effect result reaction send sent outputaction",
    ),
    (
        Next,
        "next to target destination dest dst new after goto successor nextstate tostate \
        targetstate destinationstate deststate dststate newstate stateto stateafter statenext \
        resultingstate resultstate successorstate followingstate",
    ),
    (Label, "label transition message"),
    (Start, "start initial init isstart isinitial startstate initialstate startingstate"),
    (Final, "end final endstate finalstate endingstate"),
    (Guard, "guard condition cond if unless precondition guardcondition"),
    (Probability, "probability prob chance"),
    (StateAction, "entry exit onentry onenter onexit entryaction exitaction"),
];

/// Where no column has the first role, one with the second stands in. So `start` and `end` may be
/// the ends of a transition, and an `action` beside a `response` is the input.
const STAND_INS: [(Role, Role); 4] =
    [(State, Start), (Next, Final), (Input, Label), (Input, Guard)];

pub(super) fn role(heading: &str) -> Option<Role> {
    let listed = |word: &str| {
        HEADINGS.iter().find(|(_, words)| words.split(' ').contains(&word)).map(|&(role, _)| role)
    };
    let of_part = |part: &str| {
        let word = letters(part);
        let endings = ["", "s", "name", "id", "symbol", "message", "signal"];
        endings.iter().find_map(|ending| listed(word.strip_suffix(ending)?))
    };
    if heading.len() > 60 {
        return None;
    }
    let is_primed = heading.ends_with(['\'', '′', '’', '+']) || heading.contains("+1");
    let main = heading.split(['(', '[']).next().unwrap_or_default();
    match main.split(['/', '\\']).map(of_part).dedup().collect_vec()[..] {
        [Some(State)] if is_primed && !heading.starts_with('\'') => Some(Next),
        [role] => role,
        [Some(Input), Some(Output)] => Some(Label),
        _ => None,
    }
}

/// The role of each column.
pub(super) struct Columns(pub Vec<Option<Role>>);

impl Columns {
    pub fn of(headings: &Row) -> Columns {
        let mut columns = Columns(headings.cells.iter().map(|heading| role(heading)).collect());
        let action = headings.cells.iter().position(|heading| letters(heading) == "action");
        if let Some(action) = action.filter(|_| {
            columns.find(Input).or(columns.find(Label)).or(columns.find(Guard)).is_none()
        }) {
            columns.0[action] = Some(Input);
        }
        for (missing, other) in STAND_INS {
            if let (None, Some(column)) = (columns.find(missing), columns.find(other)) {
                columns.0[column] = Some(missing);
            }
        }
        columns
    }

    pub fn find(&self, role: Role) -> Option<usize> {
        self.0.iter().position(|&other| other == Some(role))
    }

    /// What no table can do without, and this one lacks.
    pub fn missing(&self) -> Vec<&'static str> {
        let needed = [(State, "state"), (Input, "input"), (Next, "next state")];
        needed
            .iter()
            .filter(|(role, _)| self.find(*role).is_none())
            .map(|&(_, name)| name)
            .collect()
    }

    pub fn check_headings(&self, headings: &Row, doubts: &Doubts) -> Result<()> {
        for role in [State, Input, Output, Next] {
            let alike =
                headings.cells.iter().zip(&self.0).filter(|(_, other)| **other == Some(role));
            if let Some((first, second)) = alike.map(|(heading, _)| excerpt(heading)).next_tuple() {
                let message =
                    format!("the columns `{first}` and `{second}` seem to hold the same thing");
                let help = "join them, or give the one to ignore another heading, such as `notes`";
                return Err(doubts.refusal(headings.offset, message, help));
            }
        }
        Ok(())
    }

    /// Refuses a row that fills a column whose meaning a Mealy machine cannot have.
    pub fn check_row(&self, row: &Row, doubts: &Doubts) -> Result<()> {
        for (cell, role) in row.cells.iter().zip(&self.0) {
            let (name, help) = match role {
                _ if ["", "-", "–", "—", "none", "n/a", "true"]
                    .contains(&&*cell.to_lowercase()) =>
                {
                    continue;
                }
                Some(Guard) => {
                    ("a guard", "make the condition part of the input's name, or of the state")
                }
                Some(Probability) => (
                    "a probability",
                    "without it, `--faithful` takes several outputs for one input",
                ),
                Some(StateAction) => {
                    ("an entry or exit action", "write it in the column of outputs")
                }
                _ => continue,
            };
            let message =
                format!("`{}` is {name}, which has no meaning in a Mealy machine", excerpt(cell));
            return Err(doubts.refusal(row.offset, message, help));
        }
        Ok(())
    }
}

pub(super) const LAYOUT: &str =
    "write a row for each transition, under the headings `state`, `input`, `output` and `next`";

/// The error for rows that come close to a table of transitions, if these do.
pub(super) fn near_miss(rows: &[Row], doubts: &Doubts) -> Option<Error> {
    rows.iter().tuple_windows().find_map(|(headings, below)| {
        if headings.cells.len() < 2 || below.cells.len() != headings.cells.len() {
            return None;
        }
        let (columns, corner) = (Columns::of(headings), headings.cells[0].to_lowercase());
        let is_corner = ["state", "input", "event"].iter().any(|word| corner.contains(word))
            || (corner.is_empty() && !below.cells[0].is_empty());
        let message = match columns.missing()[..] {
            [missing] => format!("the table has no column for the {missing}"),
            _ if is_corner => "the table seems to be a matrix of states and inputs".to_owned(),
            _ => return None,
        };
        Some(doubts.refusal(headings.offset, message, LAYOUT))
    })
}
