//! The files of SYNTCOMP beside ltlsynt: verdicts, and circuits.

use crate::controllers::{Synthesis, print_summary};
use crate::peers::from_environment;
use crate::process::{Bench, Run, outside, sepgrk};
use crate::{Settings, geometric_mean, plot, print_header, print_row};
use itertools::{Itertools, chain};
use rayon::prelude::*;
use sepgrk::{SolverInput, Spec};
use std::path::{Path, PathBuf};

struct Row {
    ours: Run,
    /// For the winner, if we have a verdict.
    circuit: Option<Synthesis>,
    theirs: Option<Peer>,
    was_undecided: bool,
}

/// What ltlsynt does with a file.
struct Peer {
    verdict: Run,
    circuit: Option<PeerCircuit>,
}

struct PeerCircuit {
    seconds: f64,
    gates: f64,
    path: PathBuf,
    /// Our `verify` on it, once that has run.
    check: Option<Run>,
}

impl Peer {
    /// The time to turn TLSF into LTL is not counted against it.
    fn run(ltlsynt: &str, file: &Path, bench: &Bench, limit: u64) -> Peer {
        let name = file.file_name().unwrap().display();
        let (spec, formula) = (Spec::read(file).unwrap(), bench.path(&format!("{name}.ltl")));
        std::fs::write(&formula, SolverInput::Formula.write(&spec)).unwrap();
        let [inputs, outputs] = SolverInput::Formula.signals(&spec).unwrap().map(|n| n.join(","));
        let [inputs, outputs] = [&inputs, &outputs].map(|list| shlex::try_quote(list).unwrap());
        let ask = |option| {
            let command =
                format!("exec {ltlsynt} {option} -F {{}} --ins={inputs} --outs={outputs}");
            outside(&command, &formula, limit)
        };
        let verdict = ask("--realizability");
        let written = (verdict.status == Some(0)).then(|| ask("--aiger"));
        let circuit = written.and_then(|Run { output, seconds, .. }| {
            let gates = output.lines().nth(1)?.split(' ').nth(5)?.parse().ok()?;
            let path = bench.path(&format!("{name}.aag"));
            std::fs::write(&path, output).unwrap();
            Some(PeerCircuit { seconds, gates, path, check: None })
        });
        Peer { verdict, circuit }
    }
}

pub fn beside_ltlsynt(bench: &Bench, settings: &Settings) {
    let Some(folder) = settings.folder("syntcomp") else { return };
    let (ltlsynt, limit) = (from_environment("LTLSYNT"), settings.limit);
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    print_header(&["file", "verdict", "`solve`", "`synth`", "ltlsynt", "with `--aiger`"]);
    let rows = table.lines().skip(1).filter(|row| settings.wants(row));
    let rows =
        rows.map(|row| row.split('\t').next_tuple().unwrap()).collect::<Vec<(_, _, _, _, _)>>();
    // It uses one core, so it gets as many files at a time as there are cores.
    let peer = |name| Some(Peer::run(ltlsynt.as_ref()?, &folder.join(name), bench, limit));
    let peers: Vec<_> = rows.par_iter().with_max_len(1).map(|row| peer(row.0)).collect();
    let rows = rows.into_iter().zip(peers).map(|((name, _, known, _, released), mut theirs)| {
        let file = &folder.join(name);
        let ours = sepgrk("solve", &[file], &[], limit);
        let circuit =
            ours.has_answer().then(|| Synthesis::of(file, ours.status == Some(1), bench, limit));
        for written in theirs.iter_mut().flat_map(|it| &mut it.circuit) {
            written.check = Some(sepgrk("verify", &[file, &written.path], &[], limit));
        }
        let runs =
            chain([&ours], theirs.iter().map(|it| &it.verdict)).filter(|run| run.has_answer());
        let verdicts =
            runs.map(|run| if run.status == Some(0) { "Realizable" } else { "Unrealizable" });
        let written = theirs.iter().flat_map(|it| &it.circuit);
        print_row([
            name.into(),
            verdicts.chain((known != "?").then_some(known)).unique().join(" DIFFERS FROM "),
            ours.to_string(),
            circuit.iter().join(""),
            theirs.iter().map(|it| &it.verdict).join(""),
            written
                .map(|it| {
                    format!(
                        "{:.3} s, {} gates; verify {}",
                        it.seconds,
                        it.gates,
                        it.check.iter().join("")
                    )
                })
                .join(""),
        ]);
        Row { ours, circuit, theirs, was_undecided: released != "decided" }
    });
    summarize(&rows.collect_vec(), settings);
}

fn summarize(rows: &[Row], settings: &Settings) {
    let peers = || rows.iter().flat_map(|row| &row.theirs);
    let times =
        |runs: Vec<&Run>| runs.iter().filter(|it| it.has_answer()).map(|it| it.seconds).collect();
    let verdicts: [Vec<f64>; 2] =
        [rows.iter().map(|row| &row.ours).collect(), peers().map(|it| &it.verdict).collect()]
            .map(times);
    let hard =
        rows.iter().filter(|row| row.was_undecided).map(|row| row.ours.has_answer()).counts();
    println!(
        "\nOf {} files, sepgrk decides {} and ltlsynt {}. Of those that 862bc50 does not decide: {hard:?}.",
        rows.len(),
        verdicts[0].len(),
        verdicts[1].len()
    );
    print_summary(rows.iter().flat_map(|row| &row.circuit));
    let controllers = rows.iter().filter(|row| row.ours.status == Some(0));
    let controllers = controllers.filter_map(|row| Some((row, row.circuit.as_ref()?.verified()?)));
    let both = controllers
        .clone()
        .filter_map(|(row, ours)| Some((ours, row.theirs.as_ref()?.circuit.as_ref()?)));
    let both = both.collect_vec();
    let theirs = peers().flat_map(|it| &it.circuit).collect_vec();
    println!(
        "On the {} that both finish, we have {:.3} times the gates, with one added to both, and take \
         {:.2} times as long. `verify` accepts {} of its {} circuits in 2 s each.",
        both.len(),
        geometric_mean(both.iter().map(|((_, gates), peer)| (gates + 1.0) / (peer.gates + 1.0))),
        geometric_mean(both.iter().map(|((seconds, _), peer)| seconds / peer.seconds)),
        theirs
            .iter()
            .flat_map(|it| &it.check)
            .filter(|it| it.status == Some(0) && it.seconds <= 2.0)
            .count(),
        theirs.len(),
    );
    let circuits = [
        controllers.map(|(_, (seconds, _))| seconds).collect_vec(),
        theirs.iter().map(|it| it.seconds).collect(),
    ];
    println!("Controllers: sepgrk {}, ltlsynt {}.", circuits[0].len(), circuits[1].len());
    if let Some(path) = &settings.plot {
        plot::finished(path, [("verdicts", verdicts), ("controllers", circuits)], settings.limit)
            .unwrap();
    }
}
