//! Files of SYNTCOMP beside ltlsynt.

use crate::peers::from_environment;
use crate::process::{Bench, outside, sepgrk};
use crate::{Settings, print_header, print_row};
use itertools::Itertools;
use sepgrk::{SolverInput, Spec};

/// Those that tableaux alone cannot hold.
pub fn beside_ltlsynt(bench: &Bench, settings: &Settings) {
    let Some(folder) = settings.folder("syntcomp") else { return };
    let ltlsynt = from_environment("LTLSYNT");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = table.lines().filter(|row| row.ends_with("Refused") && settings.wants(row));
    let mut decided = [0; 2];
    print_header(&["file", "verdict", "sepgrk", "ltlsynt"]);
    for row in rows {
        let (name, _, known) = row.split('\t').next_tuple().unwrap();
        let ours = sepgrk("solve", &[&folder.join(name)], &[], settings.limit);
        // The time to turn TLSF into LTL is not counted against ltlsynt.
        let theirs = ltlsynt.as_ref().map(|ltlsynt| {
            let (spec, formula) = (Spec::read(folder.join(name)).unwrap(), bench.path("game.ltl"));
            std::fs::write(&formula, SolverInput::Formula.write(&spec)).unwrap();
            let [inputs, outputs] =
                SolverInput::Formula.signals(&spec).unwrap().map(|n| n.join(","));
            let [inputs, outputs] = [&inputs, &outputs].map(|list| shlex::try_quote(list).unwrap());
            let command =
                format!("exec {ltlsynt} --realizability -F {{}} --ins={inputs} --outs={outputs}");
            outside(&command, &formula, settings.limit)
        });
        let runs = [Some(&ours), theirs.as_ref()].map(|run| run.filter(|run| run.has_answer()));
        decided.iter_mut().zip(runs).for_each(|(count, run)| *count += usize::from(run.is_some()));
        let verdicts = runs
            .iter()
            .flatten()
            .map(|run| if run.status == Some(0) { "Realizable" } else { "Unrealizable" });
        let verdicts = verdicts.chain([known].into_iter().filter(|&known| known != "?")).unique();
        let theirs = theirs.as_ref().map(ToString::to_string).unwrap_or_default();
        print_row([
            name.into(),
            verdicts.collect_vec().join(" DIFFERS FROM "),
            ours.to_string(),
            theirs,
        ]);
    }
    println!(
        "\nIn {} s each, sepgrk decides {} and ltlsynt {}.",
        settings.limit, decided[0], decided[1]
    );
}
