//! The strategies that slugs and gr1c write in JSON. A node is a whole step, with its inputs and
//! outputs, and lists the nodes that may follow it.

use crate::diagnostic::excerpt;
use crate::error::Result;
use crate::game::{Condition, Node, Op};
use crate::hoa::{Automaton, HoaEdge, HoaState};
use crate::input::Source;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde_json::Value;

#[derive(Clone, Debug)]
pub(super) struct Strategy {
    /// Its one start is no node. Each label is a conjunction of literals.
    pub automaton: Automaton,
    /// Whether the file says which nodes are initial. If not, the start has an edge to each.
    pub marks_initial: bool,
}

struct Variable {
    name: String,
    /// The least and the greatest value, unless it is a Boolean.
    range: Option<[i64; 2]>,
}

/// What is wrong with the file.
type Read<T> = std::result::Result<T, String>;

impl Strategy {
    /// The JSON begins at the byte `start`.
    pub fn parse(source: &Source, start: usize) -> Result<Strategy> {
        let text = &source.text()[start..];
        let json: Value = serde_json::from_str(text).map_err(|error| {
            let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
            let place =
                start + lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause);
            source.error_at(place..place + 1, format!("malformed JSON: {cause}"))
        })?;
        Strategy::of(&json).map_err(|fault| source.error(fault).into())
    }

    fn of(json: &Value) -> Read<Strategy> {
        let nodes = json["nodes"].as_object();
        let nodes = nodes
            .ok_or("this JSON has no object `nodes`, so it is no strategy of slugs or gr1c")?;
        if !matches!(json["version"].as_u64(), Some(0 | 1)) && !json["version"].is_null() {
            return Err("only versions 0 and 1 of the JSON strategies are supported".into());
        }
        let variables = variables(json)?;
        let numbers: FxHashMap<&str, usize> = nodes.keys().map(String::as_str).zip(0..).collect();
        let in_node = |name: &str, fault: String| format!("node `{}` {fault}", excerpt(name));
        let labels = nodes.iter().map(|(name, node)| {
            label(&node["state"], &variables).map_err(|fault| in_node(name, fault))
        });
        let labels: Vec<_> = labels.try_collect()?;
        let edge =
            |node: usize| HoaEdge { label: labels[node].clone(), target: node + 1, offset: 0 };

        let marks_initial = nodes.values().any(|node| !node["initial"].is_null());
        let (mut starts, mut states) = (Vec::new(), vec![HoaState::default()]);
        for (number, (name, node)) in nodes.iter().enumerate() {
            let mark = || {
                node["initial"]
                    .as_bool()
                    .ok_or_else(|| in_node(name, "needs `initial`: true or false".into()))
            };
            starts.extend((!marks_initial || mark()?).then(|| edge(number)));
            let following = node["trans"]
                .as_array()
                .ok_or_else(|| in_node(name, "has no list `trans`".into()))?;
            let edges = following.iter().map(|next| {
                let next = next.as_str().map_or_else(|| next.to_string(), String::from);
                let unknown =
                    || in_node(name, format!("leads to `{}`, which is no node", excerpt(&next)));
                numbers.get(&*next).map(|&next| edge(next)).ok_or_else(unknown)
            });
            states.push(HoaState::with_edges(edges.try_collect()?));
        }
        states[0].edges = starts;
        let propositions = variables.iter().flat_map(|Variable { name, range }| match range {
            None => vec![name.clone()],
            &Some(range) => (0..width(range)).map(|bit| format!("{name}[{bit}]")).collect(),
        });
        let automaton = Automaton {
            propositions: propositions.collect(),
            controllable: None,
            starts: vec![0],
            states,
        };
        Ok(Strategy { automaton, marks_initial })
    }
}

fn width([min, max]: [i64; 2]) -> usize {
    (u64::BITS - max.abs_diff(min).leading_zeros()) as usize
}

/// slugs lists names. gr1c has a list for each player, of names with their domains.
fn variables(json: &Value) -> Read<Vec<Variable>> {
    let lists = if json["variables"].is_null() { &["ENV", "SYS"][..] } else { &["variables"] };
    let variable = |entry: &Value| {
        let (name, domain) = match entry {
            Value::String(name) => return Some(Variable { name: name.clone(), range: None }),
            _ => entry.as_object()?.iter().exactly_one().ok()?,
        };
        let range = match domain.as_array().map(Vec::as_slice) {
            Some([min, max]) if min.as_i64()? <= max.as_i64()? => {
                Some([min.as_i64()?, max.as_i64()?])
            }
            _ => (domain == "boolean").then_some(None)?,
        };
        Some(Variable { name: name.clone(), range })
    };
    let mut variables = Vec::new();
    for &list in lists {
        for entry in json[list]
            .as_array()
            .ok_or("the strategy needs the list `variables`, or `ENV` and `SYS`")?
        {
            let unknown = || {
                format!(
                    "`{}` in `{list}` is no Boolean, and no range of integers",
                    excerpt(&entry.to_string())
                )
            };
            variables.push(variable(entry).ok_or_else(unknown)?);
        }
    }
    Ok(variables)
}

fn label(state: &Value, variables: &[Variable]) -> Read<Vec<Node>> {
    let values = state.as_array().filter(|values| values.len() == variables.len());
    let values =
        values.ok_or_else(|| format!("needs a list `state` of {} values", variables.len()))?;
    let mut bits = Vec::new();
    for (value, Variable { name, range }) in values.iter().zip(variables) {
        let range @ [min, max] = range.unwrap_or([0, 1]);
        let number = value.as_i64().or(value.as_bool().map(i64::from));
        let number = number.filter(|number| (min..=max).contains(number)).ok_or_else(|| {
            format!(
                "gives `{}` the value {}, outside {min}..{max}",
                excerpt(name),
                excerpt(&value.to_string())
            )
        })?;
        bits.extend((0..width(range)).map(|bit| number.abs_diff(min) >> bit & 1 == 1));
    }
    let mut label = vec![Node::Const(true)];
    label.extend(bits.into_iter().enumerate().map(|(bit, value)| Condition::literal(bit, value)));
    if label.len() > 1 {
        label.push(Node::gate_over(Op::And, &label, 0));
    }
    Ok(label)
}
