//! Adapters for learned machines, for KISS2 machines, and for large random ones.

use crate::process::{self, Bench, Run, sepgrk};
use crate::separated::OLDER;
use crate::{Settings, print_header, print_row};
use itertools::{Itertools, chain};
use std::path::{Path, PathBuf};

const LIMIT: u64 = 120;

pub fn adapt(bench: &Bench, settings: &Settings) {
    settings.folder("machines").inspect(|folder| learned(bench, folder));
    settings.folder("kiss2").inspect(|folder| to_themselves(bench, folder));
    verdicts(bench);
    closest(bench);
}

pub fn faithful(bench: &Bench, settings: &Settings) {
    settings.folder("machines").inspect(|folder| with_permissions(bench, folder));
    let permissions = "--may-add i0 --may-add i1 --may-answer o0";
    print_header(&["Target", "Adaptee", "options", "sessions", "best", "wire", "time"]);
    let pairs = [2, 4, 10].map(|outputs| {
        let [small, large] = [300, 10000].map(|states| format!("machine({states},{outputs},0)"));
        [[small, format!("machine(300,{outputs},1)")], [large.clone(), large + " changed"]]
    });
    for (names, options) in pairs.concat().iter().cartesian_product(["--faithful", permissions]) {
        let [target, adaptee] = names.each_ref().map(|name| bench.game(name));
        let run = written(bench, [&target, &adaptee], options);
        let figures = figures(&run, ["sessions", "best_sessions", "wire_sessions"]);
        print_row(chain!(names.clone(), [format!("`{options}`")], figures, [run.to_string()]));
    }
}

/// The rows of the table, against the scores that it gives.
fn with_permissions(bench: &Bench, folder: &Path) {
    let table = std::fs::read_to_string(folder.join("faithful.tsv")).unwrap();
    let (file, mut gaps, mut seconds) = (bench.path("adapter.py"), [0.0; 2], Vec::new());
    for row in table.lines().skip(1).map(|row| row.split('\t').collect_vec()) {
        let each =
            |option, column: usize| row[column].split(" | ").flat_map(move |it| [option, it]);
        let fixed = ["--json", "-o", file.to_str().unwrap()];
        let options = chain!(each("--may-add", 2), each("--may-answer", 3), fixed).collect_vec();
        let run = sepgrk("adapt", &[&folder.join(row[0]), &folder.join(row[1])], &options, LIMIT);
        for (gap, (key, column)) in gaps.iter_mut().zip([("sessions", 5), ("wire_sessions", 4)]) {
            let distance = run.json()[key].as_f64().unwrap() - row[column].parse::<f64>().unwrap();
            *gap = distance.abs().max(*gap);
        }
        seconds.push(run.seconds);
    }
    print_header(&["pairs", "furthest from the best", "from the wire's figure", "slowest"]);
    let slowest = format!("{:.2} s", seconds.iter().copied().fold(0.0, f64::max));
    print_row(chain!([seconds.len().to_string()], gaps.map(|gap| format!("{gap:.5}")), [slowest]));
}

fn figures(run: &Run, keys: [&str; 3]) -> [String; 3] {
    keys.map(|key| run.json()[key].as_f64().map_or("-".into(), |share| format!("{share:.4}")))
}

fn written(bench: &Bench, machines: [&Path; 2], options: &str) -> Run {
    let file = bench.path("adapter.c");
    let fixed = ["--json", "-o", file.to_str().unwrap()];
    sepgrk("adapt", &machines, &options.split_whitespace().chain(fixed).collect_vec(), LIMIT)
}

/// The pairs that have no exact adapter, against the best agreements that the table gives.
fn learned(bench: &Bench, folder: &Path) {
    let table = std::fs::read_to_string(folder.join("agreement.tsv")).unwrap();
    print_header(&["options", "adapters", "furthest from the best", "most states", "slowest"]);
    for (options, column) in
        [("", 4), ("--closest", 4), ("--closest --burst 3", 5), ("--exact --burst 3", 5)]
    {
        let (mut count, mut gap, mut states, mut seconds) = (0, 0.0, 0, 0.0);
        for row in table.lines().skip(1).map(|row| row.split('\t').collect_vec()) {
            let run = written(bench, [&folder.join(row[0]), &folder.join(row[1])], options);
            seconds = run.seconds.max(seconds);
            if let Some(agreement) = run.json()["agreement"].as_f64() {
                gap = (row[column].parse::<f64>().unwrap() - agreement).max(gap);
                states = run.json()["states"].as_u64().unwrap().max(states);
                count += 1;
            }
        }
        let cells =
            [count.to_string(), format!("{gap:.4}"), states.to_string(), format!("{seconds:.2} s")];
        print_row([format!("`adapt {options}`")].into_iter().chain(cells));
    }
}

fn to_themselves(bench: &Bench, folder: &Path) {
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|it| it == "kiss2"));
    let runs = files.map(|file| (written(bench, [&file, &file], "--exact"), file)).collect_vec();
    let exact = runs.iter().filter(|(run, _)| run.status == Some(0)).count();
    let (run, file) = runs.iter().max_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)).unwrap();
    let name = file.file_stem().unwrap().display();
    println!(
        "\n{exact} of {} KISS2 machines adapt to themselves. The slowest is {name}: {run}.",
        runs.len()
    );
}

fn verdicts(bench: &Bench) {
    let older = std::env::var_os(OLDER).map(PathBuf::from);
    print_header(&["outputs of Target and Adaptee", "verdict", "`adapt`", "older"]);
    for outputs in [[2, 2], [10, 10], [1000, 1000], [11, 10]] {
        let [target, adaptee] =
            [0, 1].map(|side| bench.game(&format!("machine(10000,{},{side})", outputs[side])));
        let run = sepgrk("adapt", &[&target, &adaptee], &[], LIMIT);
        let then =
            older.as_ref().map(|it| process::run(it, "adapt", &[&target, &adaptee], &[], LIMIT));
        print_row([
            format!("{} and {}", outputs[0], outputs[1]),
            run.output.lines().next().unwrap().to_owned(),
            run.to_string(),
            then.map_or("-".into(), |run| run.to_string()),
        ]);
    }
}

fn closest(bench: &Bench) {
    print_header(&["Target", "Adaptee", "agreement", "best", "wire", "`--closest`"]);
    for names in [
        ["machine(300,10,0)", "machine(300,10,1)"],
        ["machine(10000,2,0)", "machine(10000,2,0) changed"],
        ["machine(10000,10,0)", "machine(10000,10,0) changed"],
    ] {
        let [target, adaptee] = names.map(|name| bench.game(name));
        let run = written(bench, [&target, &adaptee], "--closest");
        let figures = figures(&run, ["agreement", "best_agreement", "wire_agreement"]);
        print_row(chain!(names.map(String::from), figures, [run.to_string()]));
    }
}
