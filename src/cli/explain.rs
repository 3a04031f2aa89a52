//! `explain`.

use super::console::Console;
use super::files;
use super::shared::{GameArgs, count, quote_json, trace_json};
use super::status::Status;
use clap::Args;
use itertools::Itertools;
use sepgrk::{Explanation, Quote, Repairs, Result, Spec, WayOut};
use serde_json::{Value, json};
use std::path::PathBuf;

const SHOWN_CHARACTERS: usize = 100;

#[derive(Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    pub game: GameArgs,
    /// Write the spec with the first repair to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Do not search for repairs
    #[arg(long, conflicts_with = "output")]
    no_repairs: bool,
}

/// What is left to do once the search has ended.
#[derive(Clone)]
struct Report {
    json: Value,
    core: Vec<Quote>,
    is_json: bool,
    output: Option<PathBuf>,
}

pub fn explain(args: &ExplainArgs, console: &Console) -> Result<Status> {
    args.output
        .iter()
        .try_for_each(|output| files::check_distinct(output, &[args.game.spec.path()]))?;
    let ((spec, _), options) = (args.game.spec.read(console)?, console.options(args.game.engine));
    let Some(explanation) = sepgrk::explain(&spec, &options)? else {
        console.answer(
            "Realizable\nThere is nothing to explain: `synth` writes a controller.\n",
            &json!({"verdict": "Realizable"}),
        )?;
        return Ok(Status::Yes);
    };
    let (text, json) = (cause_text(&explanation), cause_json(&spec, &explanation));
    if args.no_repairs {
        return console.answer(&text, &json).map(|()| Status::No);
    }
    let report = Report {
        json,
        core: explanation.core.clone(),
        is_json: args.game.json,
        output: args.output.clone(),
    };
    let keep = |repairs: &Repairs| {
        let (report, repairs) = (report.clone(), repairs.clone());
        console.replace_fallback(Some(Box::new(move |console, limit| {
            report.make(&repairs, Some(limit), console)
        })));
    };
    // A limit must find the verdict either printed and kept, or neither.
    let running = console.while_running();
    keep(&Repairs::default());
    if !report.is_json {
        console.print(&text, &Value::Null)?;
    }
    drop(running);
    console.note("Searching for repairs...");
    let mut kept = Vec::new();
    let repairs = explanation.repairs_with(&options, |repairs| {
        console.progress.set_prefix(format!(
            "{} tried, {} found, ",
            repairs.tried,
            repairs.found.len()
        ));
        if repairs.found != kept {
            kept.clone_from(&repairs.found);
            keep(repairs);
        }
    })?;
    console.finish();
    report.make(&repairs, None, console)
}

impl Report {
    /// `limit` says why the search was cut short, if it was.
    fn make(mut self, repairs: &Repairs, limit: Option<&str>, console: &Console) -> Result<Status> {
        let mut text = format!("\n{}", repairs_text(repairs, &self.core));
        if let Some(limit) = limit {
            console.warn(&format!("the search for repairs was cut short: {limit}"));
        }
        match (&self.output, repairs.found.first()) {
            (Some(path), Some(repair)) => {
                files::replace(&[(path, repair.text.as_bytes())])?;
                text += &format!("Wrote {}, with the first repair.\n", path.display());
            }
            (Some(_), None) => text += "Nothing was written.\n",
            (None, _) => {}
        }
        self.json["repairs"] =
            repairs.found.iter().map(|repair| json!(repair.statements)).collect();
        self.json["repairs_defeatable"] =
            repairs.found.iter().any(|repair| repair.is_defeatable).into();
        self.json["hopeless"] = repairs.is_hopeless.into();
        self.json["contradiction"] = repairs.contradiction.iter().map(quote_json).collect();
        if self.is_json && repairs.is_hopeless {
            console.note("No play keeps all the statements, so no assumption can help.");
        }
        console.print(&text, &self.json).map(|()| Status::No)
    }
}

fn cause_text(explanation: &Explanation) -> String {
    let Explanation { core, outcome, lost_at, ways_out, play, .. } = explanation;
    let effort = if lost_at.is_some() { " and does its best" } else { "" };
    let mut text = format!(
        "Unrealizable\nThese guarantees cannot all be kept, though they can without any one of them:\n{}\n\
         The environment beats a system that is bound by these alone{effort}, for example like this:\n{}\nHere {outcome}.\n",
        listed(core),
        explanation.table(),
    );
    if let Some(step) = lost_at.filter(|_| !ways_out.is_empty()) {
        text += &match play.cycle_start {
            Some(_) => format!("In step {step}, the outputs that would help are barred:\n"),
            None => format!("In step {step}, every output is barred:\n"),
        };
        text += &ways_out_text(ways_out);
    }
    text
}

pub fn ways_out_text(ways_out: &[WayOut]) -> String {
    let line = |WayOut { outputs, rule, .. }: &WayOut| match rule {
        Some(Quote { line, text, .. }) => {
            let short = text.chars().take(SHOWN_CHARACTERS).collect::<String>();
            format!(
                "  {outputs}  breaks line {line}: {short}{}\n",
                if short.len() < text.len() { "..." } else { "" }
            )
        }
        None => format!("  {outputs}  lets the environment force a breach later\n"),
    };
    ways_out.iter().map(line).join("")
}

pub fn ways_out_json(ways_out: &[WayOut]) -> Value {
    ways_out
        .iter()
        .map(|way| json!({"outputs": way.outputs, "rule": way.rule.as_ref().map(quote_json)}))
        .collect()
}

fn cause_json(spec: &Spec, explanation: &Explanation) -> Value {
    json!({
        "verdict": "Unrealizable",
        "core": explanation.core.iter().map(quote_json).collect_vec(),
        "play": trace_json(spec, &explanation.play),
        "outcome": explanation.outcome,
        "shown": explanation.shown,
        "lost_at": explanation.lost_at,
        "ways_out": ways_out_json(&explanation.ways_out),
    })
}

fn repairs_text(repairs: &Repairs, core: &[Quote]) -> String {
    if repairs.is_hopeless {
        let cause = match &repairs.contradiction[..] {
            quotes
                if quotes.iter().eq(core.iter().filter(|it| it.role != "range"))
                    || quotes.is_empty() =>
            {
                String::new()
            }
            quotes => format!(
                "No play that keeps the assumptions keeps all of these:\n{}",
                listed(quotes)
            ),
        };
        return format!(
            "No play keeps all the statements, whatever the inputs are, so no assumption can help.\n{cause}"
        );
    } else if repairs.tried == 0 {
        return "The game is too large to search for repairs in the time that there was.\n"
            .to_owned();
    } else if repairs.found.is_empty() {
        return format!(
            "No repair was found among {} of assumptions. Weaken one of the guarantees above instead.\n",
            count(repairs.tried, "set")
        );
    }
    let mut text =
        "Any one of these repairs makes the spec realizable, the weakest first:\n".to_owned();
    for (number, repair) in repairs.found.iter().enumerate() {
        text += &format!(
            "  {}. {}\n",
            number + 1,
            repair.statements.iter().flat_map(|it| it.lines()).join("\n     ")
        );
    }
    text += &format!("Pick one that is true of your environment. {}\n", repairs.found[0].place);
    if repairs.found.iter().any(|repair| repair.is_defeatable) {
        text += "The system could keep the environment from meeting these, though the controller that `synth` writes does not.\n";
    }
    text
}

fn listed(quotes: &[Quote]) -> String {
    quotes
        .iter()
        .map(|quote| format!("  line {}, {}: {}\n", quote.line, quote.role, quote.text))
        .join("")
}
