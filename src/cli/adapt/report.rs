//! What `adapt` says about its result.

use super::args::AdaptArgs;
use super::tables::{self, percent, shown};
use crate::cli::console::Console;
use crate::cli::shared::count;
use itertools::Itertools;
use sepgrk::{
    Adaptation, Adapter, AdapterReport, Baselines, MissingOutput, Obstacle, Result, RunStep,
};
use serde_json::{Value, json};

pub struct Report {
    /// The verdict, and the figures.
    pub summary: String,
    /// Where the outputs differ, and what may help.
    pub details: String,
    pub json: Value,
}

pub fn of(
    args: &AdaptArgs,
    adaptation: &Adaptation,
    adapter: Option<&Adapter>,
    console: &Console,
) -> Result<Report> {
    let measured = adapter.map(Adapter::report);
    let baselines = measured.map_or_else(|| adaptation.baselines(), |it| Ok(it.baselines))?;
    let is_exact = adapter.map_or(adaptation.is_exact(), Adapter::is_exact);
    let mut report = match adaptation.obstacle() {
        Some(obstacle) => of_obstacle(obstacle),
        None => of_adapter(args, adaptation, adapter, is_exact, console),
    };
    report.json["agreement"] = measured.map(|it| it.agreement).or(is_exact.then_some(1.0)).into();
    report.json["best_agreement"] = baselines.best.into();
    report.json["wire_agreement"] = baselines.wire.into();
    if let Some(measured) = measured {
        report.add_figures(measured, is_exact);
        report.add_differences(measured);
        warn_of_drops(&measured.first_dropped, console);
    }
    if !is_exact {
        report.add_missing(&adaptation.missing_outputs());
        report.add_ways_out(args, adaptation, baselines);
    }
    Ok(report)
}

fn warn_of_drops(run: &[RunStep], console: &Console) {
    let Some(last) = run.last() else { return };
    console.warn(&format!(
        "the adapter does not deliver `{}` in the last step of this run, though the Adaptee knows it\n\
        {}If messages matter, and not only their answers, use `--faithful`.",
        tables::plain(&last.target_input),
        tables::run(run, None)
    ));
}

fn of_adapter(
    args: &AdaptArgs,
    adaptation: &Adaptation,
    adapter: Option<&Adapter>,
    is_exact: bool,
    console: &Console,
) -> Report {
    let exact_one = match adaptation.is_exact_undecided() {
        true => "The search for an exact one was cut short; `--exact` goes further.",
        false => "There is no exact one.",
    };
    let (kind, sentence) = match () {
        () if args.equiv.is_some() => ("equivalence", "keeps the given equivalence.".to_owned()),
        () if is_exact => ("exact", "is exact: the outputs are equal at every step.".to_owned()),
        () if args.closest => ("closest", format!("agrees as often as it can. {exact_one}")),
        () => ("recurring", format!("makes the same outputs recur. {exact_one}")),
    };
    let ignores_input = adapter.map(Adapter::ignores_input);
    if ignores_input == Some(true) {
        console.warn(match is_exact {
            true => "the adapter ignores its input, since the Target's outputs do not depend on it",
            false => "the adapter ignores its input, since reading it would agree no more often",
        });
    }
    let states = adapter.map(Adapter::state_count);
    let size = match states {
        Some(states) => format!("It has {}, and is verified.", count(states, "state")),
        None => "It is large, and is built and measured only for `-o` or `--run`.".to_owned(),
    };
    let verdict = if kind == "closest" { "Approximate" } else { "Realizable" };
    Report {
        summary: format!("{verdict}\nThe adapter {sentence}\n{size}\n"),
        details: String::new(),
        json: json!({"verdict": verdict, "kind": kind, "states": states, "ignores_input": ignores_input, "longest_burst": adapter.map(Adapter::longest_burst)}),
    }
}

fn of_obstacle(obstacle: &Obstacle) -> Report {
    Report {
        summary: format!("Unrealizable\nThere is no adapter: {}.\n", obstacle.reason),
        details: format!(
            "These Target inputs force it, against one way of driving the Adaptee:\n{}",
            tables::run(&obstacle.play, obstacle.cycle_start)
        ),
        json: json!({
            "verdict": "Unrealizable",
            "reason": obstacle.reason,
            "demands": obstacle.demands,
            "play": tables::run_json(&obstacle.play),
            "cycle_start": obstacle.cycle_start,
        }),
    }
}

impl Report {
    fn add_figures(&mut self, measured: &AdapterReport, is_exact: bool) {
        let AdapterReport { agreement, baselines, search, .. } = measured;
        self.json["later_agreement"] = measured.later_agreement.into();
        self.json["sampled"] = measured.is_sampled.into();
        self.json["searched_pairs"] = search.partial_pairs.into();
        let about = |is_sampled| if is_sampled { "about " } else { "" };
        let wire = baselines.wire.map_or("is not possible".to_owned(), |wire| {
            format!("gives {}{}", about(baselines.is_wire_sampled), percent(wire))
        });
        let best = baselines.best.filter(|_| !is_exact);
        let mut lines = vec![format!(
            "Agreement: {}{}.{} Passing inputs on unchanged {wire}.",
            about(measured.is_sampled && !is_exact),
            percent(*agreement),
            best.map_or(String::new(), |best| format!(" The best possible is {}.", percent(best))),
        )];
        let later = measured.later_agreement.filter(|later| agreement - later > 0.01);
        lines.extend(later.map(|later| {
            format!("That is for the first 100 steps. In the next 100 it is {}.", percent(later))
        }));
        lines.extend(search.steady.map(|[first, later]| {
            let [first, later] = [first, later].map(percent);
            format!("It counts its first 100 steps. `--steady` does not, and agrees in {first} of them and {later} of the next 100.")
        }));
        lines.extend(search.partial_pairs.map(|pairs| {
            format!("Not all pairs of states fit, so the best possible is not known. The search covers the {pairs} that good play reaches.")
        }));
        lines.extend(search.patience.map(|patience| {
            let steps = count(patience, "step");
            format!("To keep the equivalence, it goes round the outputs that it owes after {steps} without them.")
        }));
        if search.only_keeps_equivalence {
            lines.push("It only keeps the equivalence, since imitating as well takes too many states. Try `--closest`.".to_owned());
        }
        self.summary += &(lines.join("\n") + "\n");
    }

    fn add_differences(&mut self, measured: &AdapterReport) {
        let AdapterReport { first_difference, mismatches, swallowed, .. } = measured;
        self.json["first_difference"] = tables::run_json(first_difference);
        self.json["first_dropped"] = tables::run_json(&measured.first_dropped);
        self.json["mismatches"] = tables::mismatches_json(mismatches);
        self.json["swallowed"] = (swallowed.iter())
            .map(|(output, often)| json!({"output": output, "per_100_steps": often}))
            .collect();
        if !first_difference.is_empty() {
            self.details += "\nThe shortest run on which the outputs differ:\n";
            self.details += &tables::run(first_difference, None);
        }
        self.details += &tables::mismatches(mismatches);
        if !swallowed.is_empty() {
            self.details += "\nThe outputs that bursts swallow, in 100 steps:\n";
            self.details += &tables::swallowed(shown(swallowed));
            self.details += &tables::rest(swallowed.len());
        }
    }

    fn add_missing(&mut self, missing: &[MissingOutput]) {
        let entry = |it: &MissingOutput| json!({"output": it.output, "nearest": it.nearest});
        self.json["missing_outputs"] = missing.iter().map(entry).collect();
        if missing.is_empty() {
            return;
        }
        self.details += "\nThe Adaptee never gives these outputs. If it only spells one differently, use `--same`.\n";
        let quoted = |label: &String| format!("`{}`", tables::plain(label));
        for MissingOutput { output, nearest, .. } in shown(missing) {
            self.details += &match nearest.iter().map(quoted).join(" or ") {
                nearest if nearest.is_empty() => format!("  {}\n", quoted(output)),
                nearest => format!("  {}, nearest to {nearest}\n", quoted(output)),
            };
        }
        self.details += &tables::rest(missing.len());
    }

    fn add_ways_out(&mut self, args: &AdaptArgs, adaptation: &Adaptation, baselines: Baselines) {
        let mut ways = Vec::new();
        let is_hopeless = !adaptation.is_realizable();
        if is_hopeless && !args.closest {
            let reach =
                baselines.best.map(|best| format!(", up to {} of the steps", percent(best)));
            let reach = reach.unwrap_or_default();
            ways.push(format!("`--closest` builds the adapter that agrees most often{reach}."));
        }
        match adaptation.exact_burst() {
            Some(burst) => ways.push(format!("With `--burst {burst}` there is an exact adapter.")),
            None if is_hopeless => {
                ways.push(
                    "`--burst K` lets one Target input become up to K Adaptee inputs.".to_owned(),
                );
            }
            None => {}
        }
        if !ways.is_empty() {
            self.details += &format!("\n{}\n", ways.join("\n"));
        }
    }
}
