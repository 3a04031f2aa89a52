//! General games, beside slugs and gr1c.

use crate::process::{Bench, Run, outside, sepgrk};
use crate::{Settings, geometric_mean, plot, print_header, print_row};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIMIT: u64 = 60;

/// A row of the field's `expected.tsv`.
struct Listed {
    path: PathBuf,
    verdict: String,
    /// The peer's time when the table was made; infinite if it was cut off.
    seconds: f64,
}

impl Listed {
    fn name(&self) -> String {
        self.path.file_stem().unwrap().to_string_lossy().into_owned()
    }

    fn solve(&self) -> Run {
        let run = sepgrk("solve", &[&self.path], &[], LIMIT);
        let is_right = self.verdict == "?" || run.output.starts_with(&self.verdict);
        assert!(is_right || !run.has_answer(), "a wrong verdict for {}", self.name());
        run
    }
}

fn listed(settings: &Settings, prefix: &str) -> Vec<Listed> {
    let Some(field) = settings.folder("field") else { return Vec::new() };
    let table = std::fs::read_to_string(field.join("expected.tsv")).unwrap();
    let rows = table.lines().filter(|row| row.starts_with(prefix)).map(|row| {
        let [file, verdict, _, seconds] = row.split('\t').collect_array().unwrap();
        let seconds = seconds.parse().unwrap_or(f64::INFINITY);
        Listed { path: field.join(file), verdict: verdict.into(), seconds }
    });
    rows.filter(|row| row.verdict != "Refused" && settings.wants(&row.name())).collect()
}

pub fn from_environment(variable: &str) -> Option<String> {
    let path = std::env::var(variable).ok();
    if path.is_none() {
        println!("\n{variable} is not set, so this runs without that peer.");
    }
    path.map(|path| shlex::try_quote(&path).unwrap().into_owned())
}

/// The games that take slugs from 0.5 to 20 s, and gr1c over 0.1 s.
pub fn beside_peers(bench: &Bench, settings: &Settings) {
    let slugs = from_environment("SLUGS").zip(from_environment("SLUGS_COMPILER"));
    let by_slugs = |game: &Path| {
        // The time to compile the infix form is not counted against slugs.
        let (slugs, compiler) = slugs.as_ref()?;
        let (script, compiled) =
            (format!("{compiler} \"$0\" > \"$1\""), bench.path("game.slugsin"));
        let status = Command::new("sh").args(["-c", &script]).arg(game).arg(&compiled).status();
        assert!(status.unwrap().success());
        Some(outside(&format!("{slugs} {{}} 2>&1"), &compiled, LIMIT))
    };
    let gr1c = from_environment("GR1C");
    let by_gr1c = |game: &Path| Some(outside(&format!("{} -r {{}}", gr1c.as_ref()?), game, LIMIT));
    let slugs_games = listed(settings, "slugs/scalable/").into_iter();
    let gr1c_games = listed(settings, "gr1c/").into_iter();
    print_header(&["game", "sepgrk", "peer", "its run", "ratio"]);
    let times = [
        compare("slugs", slugs_games.filter(|game| (0.5..20.0).contains(&game.seconds)), by_slugs),
        compare("gr1c", gr1c_games.filter(|game| game.seconds > 0.1), by_gr1c),
    ];
    if let Some(path) = &settings.plot {
        plot::against_peers(path, &times).unwrap();
    }
}

/// Gives the peer's seconds and ours for each game.
fn compare(
    peer: &'static str,
    games: impl Iterator<Item = Listed>,
    by_peer: impl Fn(&Path) -> Option<Run>,
) -> (&'static str, Vec<(f64, f64)>) {
    let mut times = Vec::new();
    for game in games {
        let (ours, theirs) = (game.solve(), by_peer(&game.path));
        let cells = theirs.map_or(["-".into(), "-".into()], |theirs| {
            assert!(theirs.timed_out || theirs.has_answer(), "{peer} fails on {}", game.name());
            times.push((theirs.seconds, ours.seconds));
            [theirs.to_string(), format!("{:.1}", theirs.seconds / ours.seconds)]
        });
        print_row([game.name(), ours.to_string(), peer.into()].into_iter().chain(cells));
    }
    if !times.is_empty() {
        let mean =
            format!("{:.1}", geometric_mean(times.iter().map(|(theirs, ours)| theirs / ours)));
        print_row(["geometric mean", "", peer, "", &mean].map(String::from));
    }
    (peer, times)
}

/// The games that slugs does not finish in 20 s, and the large ones of SYNTCOMP.
pub fn hard(settings: &Settings) {
    let unfinished = listed(settings, "slugs/scalable/").into_iter().filter(|g| g.seconds > 20.0);
    let large = ["amba_gr_", "robot_grid_gr_"].map(|name| format!("tlsf/large/{name}"));
    print_header(&["game", "verdict", "sepgrk"]);
    for game in unfinished.chain(large.iter().flat_map(|prefix| listed(settings, prefix))) {
        let run = game.solve();
        print_row([game.name(), run.output.lines().take(1).collect(), run.to_string()]);
    }
}

/// Arbiters that grant only on request, and a condition that is too large.
pub fn arbiters(bench: &Bench) {
    print_header(&["game", "`solve`", "`synth`", "verified"]);
    let (game, circuit) = (bench.path("arbiter.sgrk"), bench.path("arbiter.aag"));
    for clients in [10, 30, 60] {
        std::fs::write(&game, arbiter(clients)).unwrap();
        let synth = sepgrk("synth", &[&game], &["--json", "-o", circuit.to_str().unwrap()], LIMIT);
        print_row([
            format!("arbiter({clients})"),
            sepgrk("solve", &[&game], &[], LIMIT).to_string(),
            synth.to_string(),
            synth.json()["verified"].to_string(),
        ]);
    }
    let choice = |n| format!(r#"(FG !("in:a{n}" & "out:x") | FG !("in:b{n}" & "out:x"))"#);
    std::fs::write(&game, format!("1; 1; 1; 1; {}", (0..40).map(choice).join(" & "))).unwrap();
    let run = sepgrk("solve", &[&game], &[], LIMIT);
    print_row(["2^40 ways to win", &run.to_string(), "", ""].map(String::from));
}

/// A four-phase handshake with each client, which must give the bus back in the end.
fn arbiter(clients: usize) -> String {
    let each = |rule: &str| {
        let [request, grant] = ["in:r", "out:g"].map(|name| move |n| format!("\"{name}{n}\""));
        (0..clients).map(|n| rule.replace('r', &request(n)).replace('#', &grant(n))).join(" & ")
    };
    let pairs = (0..clients).tuple_combinations();
    let exclusion = pairs.map(|(a, b)| format!(r#"X !("out:g{a}" & "out:g{b}")"#)).join(" & ");
    let sections = [
        each("!r"),
        each("!#"),
        each("((r ^ #) -> (r <-> X r))"),
        format!("{exclusion} & {}", each("((r <-> #) -> (# <-> X #))")),
        format!("({}) -> ({})", each("GF !(r & #)"), each("GF (r <-> #)")),
    ];
    sections.join(";\n")
}
