//! Verified circuits for specs that people wrote: their size, and the share of the check in their time.

use crate::peers::from_environment;
use crate::process::{Bench, Run, run, sepgrk};
use crate::{Settings, geometric_mean, print_header, print_row};
use itertools::Itertools;
use std::fmt;
use std::path::Path;

/// A check may always take this many seconds.
const QUICK_CHECK: f64 = 0.5;

pub struct Synthesis {
    whole: Run,
    /// The seconds without the check, if the whole takes long enough for that to matter.
    building: Option<f64>,
}

impl Synthesis {
    pub fn of(file: &Path, is_counter: bool, bench: &Bench, limit: u64) -> Self {
        let circuit = bench.path("controller.aig");
        let synth = |more: &[&str]| {
            let counter = &["--counter"][..usize::from(is_counter)];
            let options = [&["--json", "-o", circuit.to_str().unwrap()], counter, more].concat();
            sepgrk("synth", &[file], &options, limit)
        };
        let whole = synth(&[]);
        let is_long = whole.seconds > QUICK_CHECK && !whole.timed_out;
        Synthesis { whole, building: is_long.then(|| synth(&["--no-verify"]).seconds) }
    }

    /// Its seconds and its gates.
    pub fn verified(&self) -> Option<(f64, f64)> {
        let json = self.whole.json();
        json["gates"]
            .as_f64()
            .filter(|_| json["verified"] == true)
            .map(|gates| (self.whole.seconds, gates))
    }

    fn has_quick_check(&self) -> bool {
        self.verified().is_some()
            && self.building.is_none_or(|it| self.whole.seconds - it <= it.max(QUICK_CHECK))
    }
}

impl fmt::Display for Synthesis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((_, gates)) = self.verified() else { return f.write_str("none verified") };
        write!(f, "{}, {gates} gates", self.whole)?;
        self.building.iter().try_for_each(|seconds| write!(f, "; built in {seconds:.2} s"))
    }
}

pub fn print_summary<'a>(all: impl Iterator<Item = &'a Synthesis> + Clone) {
    println!(
        "\nOf {} winners, {} get a verified circuit. For {}, the check takes no longer than the rest, or {QUICK_CHECK} s.",
        all.clone().count(),
        all.clone().filter(|it| it.verified().is_some()).count(),
        all.filter(|it| it.has_quick_check()).count(),
    );
}

pub fn controllers(bench: &Bench, settings: &Settings) {
    for (name, is_compared) in [("heavy", true), ("field/spectra/realizable", false)] {
        let Some(folder) = settings.folder(name) else { return };
        let older = from_environment("SEPGRK_OLDER").filter(|_| is_compared);
        let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let files = files.filter(|file| {
            sepgrk::Spec::read(file).is_ok() && settings.wants(&file.to_string_lossy())
        });
        print_header(&["file", "`synth`", "gates of the older binary"]);
        let mut ratios = Vec::new();
        let all = files.sorted().map(|file| {
            let (ours, circuit) =
                (Synthesis::of(&file, false, bench, settings.limit), bench.path("older.aig"));
            let options = ["--json", "--no-verify", "-o", circuit.to_str().unwrap()];
            let theirs = older
                .iter()
                .map(|older| run(Path::new(older), "synth", &[&file], &options, settings.limit));
            let theirs = theirs.filter_map(|run| run.json()["gates"].as_f64()).next();
            let is_spectra = file.extension().is_some_and(|it| it == "spectra");
            ratios.extend(
                ours.verified()
                    .zip(theirs)
                    .filter(|_| is_spectra)
                    .map(|((_, ours), theirs)| theirs / ours),
            );
            print_row([
                file.file_name().unwrap().display().to_string(),
                ours.to_string(),
                theirs.iter().join(""),
            ]);
            ours
        });
        print_summary(all.collect_vec().iter());
        if !ratios.is_empty() {
            let (count, mean) = (ratios.len(), geometric_mean(ratios.into_iter()));
            println!("On {count} Spectra files, the older binary has {mean:.1} times the gates.");
        }
    }
}
