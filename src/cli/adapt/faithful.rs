//! What `adapt` says about a faithful adapter.

use super::report::Report;
use super::tables::{self, percent, plain, shown};
use crate::cli::shared::count;
use indexmap::IndexMap;
use itertools::{Itertools, chain};
use sepgrk::{FaithfulAdapter, FaithfulReport, Proposal, Proposals, Result};
use serde_json::{Value, json};

/// `is_realizable` is false if an exact adapter was asked for, and there is none.
pub fn report(adapter: &FaithfulAdapter, is_realizable: bool, proposes: bool) -> Result<Report> {
    let (measured, states) = (adapter.report(), adapter.state_count()?);
    let (verdict, sentence) = match () {
        () if adapter.is_exact() => {
            ("Realizable", "The adapter is faithful, and every answer is right.")
        }
        () if !is_realizable => (
            "Unrealizable",
            "With these permissions, no faithful adapter is exact. This is the best.",
        ),
        () if adapter.is_exact_undecided() => (
            "Approximate",
            "The adapter is faithful, and reports each wrong answer as a mismatch. No exact one was found.",
        ),
        () => (
            "Approximate",
            "The adapter is faithful, and reports each wrong answer as a mismatch. There is no exact one.",
        ),
    };
    let size =
        states.map_or("It is large".to_owned(), |it| format!("It has {}", count(it, "state")));
    let figures = figures(measured, adapter.is_exact());
    let proposals = if proposes { adapter.proposals()? } else { Proposals::default() };
    let mut details = departures(measured);
    if !measured.first_difference.is_empty() {
        details += "\nThe shortest run that it gets wrong:\n";
        details += &tables::run(&measured.first_difference, None);
    }
    details += &tables::mismatches(&measured.mismatches);
    if !adapter.is_exact() {
        details += &proposal_list(&proposals);
    }
    let mut json = json!({
        "verdict": verdict,
        "kind": "faithful",
        "states": states,
        "longest_burst": measured.longest_burst,
        "sessions": measured.sessions,
        "best_sessions": measured.best_sessions,
        "wire_sessions": measured.wire_sessions,
        "sampled": measured.is_sampled,
        "recorded_sessions": measured.recorded_sessions,
        "searched_pairs": measured.partial_pairs,
        "undeliverable": measured.undeliverable,
        "first_difference": tables::run_json(&measured.first_difference),
        "mismatches": tables::mismatches_json(&measured.mismatches),
        "proposals": Value::from_iter(proposals.found.iter().map(proposal_json)),
        "proposals_cut_short": proposals.is_cut_short,
    });
    add_departures(&mut json, measured);
    let summary = format!("{verdict}\n{sentence}\n{size}, and is verified.\n{figures}");
    Ok(Report { summary, details, json })
}

fn figures(measured: &FaithfulReport, is_exact: bool) -> String {
    let about = if measured.is_sampled { "about " } else { "" };
    let sessions = match measured.recorded_sessions {
        Some(runs) => format!("Of {}, those", count(runs, "recorded session")),
        None => "Sessions".to_owned(),
    };
    let best = measured.best_sessions.filter(|_| !is_exact).map(percent);
    let mut lines = vec![format!(
        "{sessions} without a wrong answer: {}{}.{} A plain wire has {about}{}.",
        if is_exact { "" } else { about },
        percent(measured.sessions),
        best.map_or(String::new(), |best| format!(" The best possible is {best}.")),
        percent(measured.wire_sessions),
    )];
    let is_short = measured.best_sessions.is_some_and(|best| best - measured.sessions > 0.001);
    if is_short && measured.recorded_sessions.is_none() && !measured.is_sampled {
        lines.push(match measured.is_wire_rule_partial {
            true => "It must get each run right that the wire does. Not all ways to do so fit, so it stays close to the wire.",
            false => "The best would spoil a run that the wire gets right.",
        }.to_owned());
    }
    lines.extend(measured.partial_pairs.map(|pairs| {
        format!("Not all pairs of states fit. It is chosen for {pairs} of them, and is a plain wire in the others.")
    }));
    lines.join("\n") + "\n"
}

/// What the adapter does besides delivering. These lists are in full, since each row needs a look.
fn departures(measured: &FaithfulReport) -> String {
    let mut text = String::new();
    let often = |per_100_steps: f64| match per_100_steps {
        0.005.. => format!("{per_100_steps:.2}"),
        _ => "rare".to_owned(),
    };
    if !measured.undeliverable.is_empty() {
        text += "\nThese inputs have no counterpart, and are never delivered. `--send` gives them one.\n";
        text += &format!("  {}\n", names(&measured.undeliverable));
    }
    if !measured.added.is_empty() {
        let rows = measured.added.iter();
        let rows = rows.map(|it| [often(it.per_100_steps), it.input.clone(), it.reply.clone()]);
        text += "\nWhat it adds, in 100 steps:\n";
        text += &tables::columns(["times", "input", "swallowed reply"], rows.collect()).concat();
    }
    if !measured.answered.is_empty() {
        let rows = measured.answered.iter();
        let rows = rows.map(|it| [often(it.per_100_steps), it.input.clone(), it.output.clone()]);
        text += "\nWhat it answers by itself, and does not deliver, in 100 steps:\n";
        text += &tables::columns(["times", "input", "answer"], rows.collect()).concat();
    }
    text
}

fn add_departures(json: &mut Value, measured: &FaithfulReport) {
    let mut swallowed = IndexMap::<_, f64>::new();
    for added in &measured.added {
        *swallowed.entry(&added.reply).or_default() += added.per_100_steps;
    }
    json["added"] = (measured.added.iter())
        .map(|it| json!({"input": it.input, "output": it.reply, "per_100_steps": it.per_100_steps}))
        .collect();
    json["swallowed"] = (swallowed.iter())
        .map(|(output, often)| json!({"output": output, "per_100_steps": often}))
        .collect();
    json["answered"] = (measured.answered.iter())
        .map(
            |it| json!({"input": it.input, "output": it.output, "per_100_steps": it.per_100_steps}),
        )
        .collect();
}

fn names(labels: &[String]) -> String {
    let list = shown(labels).iter().map(|label| format!("`{}`", plain(label))).join(", ");
    match labels.len() - shown(labels).len() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}

fn proposal_list(proposals: &Proposals) -> String {
    let mut text = match proposals.found.is_empty() {
        true => "\nNo further permission or row was found that gains anything.\n",
        false => {
            "\nAdd one of these lines to do better, if it is harmless for what the messages mean:\n"
        }
    }
    .to_owned();
    for proposal in &proposals.found {
        let about = if proposal.is_estimate { "about " } else { "" };
        let reach = match proposal.is_exact {
            true => "exact".to_owned(),
            false => format!("{about}{} of sessions", percent(proposal.sessions)),
        };
        let gain = format!("a gain of {:.2} points", 100.0 * proposal.gain);
        text += &format!("  {}\n      {reach}, {gain}", plain(&options(proposal)));
        if !proposal.undelivered.is_empty() {
            text += &format!("; may then drop {}", names(&proposal.undelivered));
        }
        if !proposal.unasked.is_empty() {
            text += &format!("; may then send {} unasked", names(&proposal.unasked));
        }
        text += "\n";
    }
    if proposals.is_cut_short {
        text += "The machines are too large to try every permission in full.\n";
    }
    text
}

fn arguments(proposal: &Proposal) -> Vec<String> {
    let rows = |option: &str, rows: &[(String, String)]| {
        rows.iter().flat_map(|(own, other)| [option, own, other]).map(str::to_owned).collect_vec()
    };
    let each = |option: &str, values: &[String]| {
        let pair = |value: &String| match value.starts_with('-') {
            true => vec![format!("{option}={value}")],
            false => vec![option.to_owned(), value.clone()],
        };
        values.iter().flat_map(pair).collect_vec()
    };
    chain!(
        each("--may-add", &proposal.may_add),
        each("--may-answer", &proposal.may_answer),
        rows("--send-row", &proposal.send_rows),
        rows("--same-row", &proposal.same_rows),
    )
    .collect()
}

/// As a POSIX shell reads them.
fn options(proposal: &Proposal) -> String {
    let quoter = shlex::Quoter::new().allow_nul(true);
    quoter.join(arguments(proposal).iter().map(String::as_str)).unwrap_or_default()
}

fn proposal_json(proposal: &Proposal) -> Value {
    json!({
        "options": options(proposal),
        "arguments": arguments(proposal),
        "sessions": proposal.sessions,
        "gain": proposal.gain,
        "exact": proposal.is_exact,
        "estimate": proposal.is_estimate,
        "undelivered": proposal.undelivered,
        "unasked": proposal.unasked,
    })
}
