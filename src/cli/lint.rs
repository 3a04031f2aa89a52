//! `lint`.

use super::console::Console;
use super::shared::{GameArgs, count, quote_json, trace_json};
use super::status::Status;
use itertools::Itertools;
use sepgrk::{Lint, Quote, Result, Review};
use serde_json::json;

const SHOWN_CHARACTERS: usize = 120;
const SHOWN_CROSSINGS: usize = 20;

pub fn lint(args: &GameArgs, console: &Console) -> Result<Status> {
    let (spec, source) = args.spec.read(console)?;
    let Review { lints, unchecked, crossings, notes, unchecked_notes, .. } =
        sepgrk::solve(&spec, &console.options(args.engine))?.review()?;
    let (file, lines) = (source.name(), source.text().lines().collect_vec());
    let report = |Lint { line, code, message, help, assumptions, trace, .. }: &Lint| {
        let shown = shortened(lines.get(line.saturating_sub(1)).map_or("", |line| line.trim()));
        let shown = match &assumptions[..] {
            [] => format!("  | {shown}\n"),
            _ => assumptions.iter().map(quoted).join(""),
        };
        let table = trace.as_ref().map(|trace| trace.table(&spec)).unwrap_or_default();
        let table = table.lines().map(|row| format!("  {row}\n")).join("");
        format!("{file}:{line}: {code}: {message}\n{shown}{table}  help: {help}\n")
    };
    let mut text = lints.iter().map(report).join("");
    let status = match () {
        () if !lints.is_empty() => Status::No,
        () if !unchecked.is_empty() => Status::Unknown,
        () => {
            text += "No likely mistakes.\n";
            Status::Yes
        }
    };
    if !unchecked.is_empty() {
        text += &format!("Not checked, since the game is too large: {}.\n", unchecked.join(", "));
    }
    for Lint { line, code, message, help, .. } in &notes {
        text += &format!("note: {file}:{line}: {code}: {message}\n  help: {help}\n");
    }
    if !unchecked_notes.is_empty() {
        text += &format!(
            "note: the game is too large to look everywhere for: {}.\n",
            unchecked_notes.join(", ")
        );
    }
    text += &separation(&crossings);
    let lint = |l: &Lint| {
        let mut json =
            json!({"code": l.code, "line": l.line, "message": l.message, "help": l.help});
        if let Some(trace) = &l.trace {
            json["assumptions"] = l.assumptions.iter().map(quote_json).collect();
            json["trace"] = trace_json(&spec, trace);
        }
        json
    };
    let json = json!({
        "lints": lints.iter().map(lint).collect_vec(),
        "unchecked": unchecked,
        "notes": notes.iter().map(lint).collect_vec(),
        "unchecked_notes": unchecked_notes,
        "not_separated": crossings.iter().map(quote_json).collect_vec(),
    });
    console.answer(&text, &json).map(|()| status)
}

fn separation(crossings: &[Quote]) -> String {
    if crossings.is_empty() {
        return String::new();
    }
    let rest = crossings.get(SHOWN_CROSSINGS..).filter(|rest| !rest.is_empty());
    let rest = rest
        .map(|rest| format!("  and {}, which `--json` lists\n", count(rest.len(), "more rule")));
    format!(
        "note: the game is not separated. Without these rules, far faster engines would take it:\n{}{}",
        crossings.iter().take(SHOWN_CROSSINGS).map(quoted).format(""),
        rest.unwrap_or_default()
    )
}

fn quoted(quote: &Quote) -> String {
    format!("  line {}, {}: {}\n", quote.line, quote.role, shortened(&quote.text))
}

fn shortened(line: &str) -> String {
    let shown = line.chars().take(SHOWN_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c });
    String::from_iter(shown) + if line.chars().nth(SHOWN_CHARACTERS).is_some() { "..." } else { "" }
}
