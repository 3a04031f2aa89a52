//! The arguments and the words that several commands share.

use super::console::Console;
use super::reading::SpecArgs;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sepgrk::{Engine, Player, Quote, Result, Solution, Source, Spec, State, Trace, TraceStep};
use serde_json::{Value, json};
use std::time::Duration;

#[derive(Args)]
pub struct GameArgs {
    #[command(flatten)]
    pub spec: SpecArgs,
    /// The way to solve it
    #[arg(long, default_value = "auto", value_parser = engines(Engine::ALL))]
    pub engine: Engine,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

pub fn engines(allowed: &[Engine]) -> impl TypedValueParser<Value = Engine> + use<> {
    PossibleValuesParser::new(allowed.iter().map(|engine| engine.name()))
        .try_map(|name| name.parse())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds above 0")
}

/// Reads and solves a game, and warns if its verdict says nothing.
pub fn solved(args: &GameArgs, console: &Console) -> Result<Solution> {
    let (spec, source) = args.spec.read(console)?;
    solved_text(&spec, &source, args.engine, console)
}

pub fn solved_text(
    spec: &Spec,
    source: &Source,
    engine: Engine,
    console: &Console,
) -> Result<Solution> {
    let solution = sepgrk::solve(spec, &console.options(engine))?;
    console.warn_of(solution.vacuity(), source.name());
    Ok(solution)
}

pub fn quote_json(quote: &Quote) -> Value {
    json!({"role": quote.role, "line": quote.line, "text": quote.text})
}

pub fn trace_json(spec: &Spec, trace: &Trace) -> Value {
    let step = |step: &TraceStep| {
        let mut json = json!({});
        add_move(&mut json, spec, Player::Environment, step.input.as_ref());
        add_move(&mut json, spec, Player::System, step.output.as_ref());
        json
    };
    json!({"steps": Value::from_iter(trace.steps.iter().map(step)), "cycle_start": trace.cycle_start})
}

/// Adds a move's bits to a step, and for a typed spec its values too.
pub fn add_move(step: &mut Value, spec: &Spec, player: Player, state: Option<&State>) {
    let key = if player == Player::System { "output" } else { "input" };
    step[key] = state.map(State::to_string).into();
    if let Some(values) = state.and_then(|state| spec.values(player, state)) {
        step[format!("{key}_values")] = values_json(values);
    }
}

pub fn values_json(values: Vec<(&str, String)>) -> Value {
    let plain = |text: &str| text.parse().ok().filter(|v: &Value| v.is_boolean() || v.is_i64());
    values.into_iter().map(|(name, text)| (name, plain(&text).unwrap_or(text.into()))).collect()
}

pub fn verdict(is_realizable: bool) -> &'static str {
    if is_realizable { "Realizable" } else { "Unrealizable" }
}

/// A number with its noun, which takes an `s` unless the number is one.
pub fn count(number: usize, noun: &str) -> String {
    let ending = if noun.ends_with('h') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { ending })
}
