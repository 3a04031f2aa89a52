//! Every measured figure of the manual, as Markdown tables. See docs/performance.md.

mod adapters;
mod circuits;
mod controllers;
mod field;
mod games;
mod grids;
mod languages;
mod library;
mod ltl;
mod others;
mod peers;
mod plot;
mod process;
mod repairs;
mod separated;
mod solving;

use clap::{Parser, ValueEnum};
use std::path::PathBuf;

#[derive(Parser)]
struct Settings {
    /// What to measure
    #[arg(default_values = ["families", "routers", "grids"])]
    parts: Vec<Part>,
    /// Only the games whose names contain one of these texts
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// The test data. Without it the paper's families are generated, and other files are left out
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// An outside solver to time as well, as a shell command in which {} is the .sgrk file
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
    /// The seconds for a game in `field`, `ltl` and `controllers`, and for the slow solvers in `suite` and `scale`
    #[arg(long, default_value_t = 10)]
    limit: u64,
    /// The seconds that `field` gives to writing and verifying a circuit
    #[arg(long, default_value_t = 60)]
    check_limit: u64,
    /// The seconds that it gives to a crosscheck
    #[arg(long, default_value_t = 10)]
    crosscheck_limit: u64,
    /// Plot the times of `peers` or `ltl` in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

impl Settings {
    /// A folder of the test data, or a note that it is left out.
    fn folder(&self, name: &str) -> Option<PathBuf> {
        if self.corpus.is_none() {
            println!("\nThe files of `{name}` are left out: they need --corpus.");
        }
        self.corpus.as_ref().map(|corpus| corpus.join(name))
    }

    fn wants(&self, game: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|text| game.contains(text))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The paper's benchmarks and far larger games, beside the binary that SEPGRK_OLDER names
    Families,
    /// The routers of the corpus, also shuffled and made unrealizable
    Routers,
    /// Robots on grids with one variable for each cell
    Grids,
    /// General games beside the programs that SLUGS, SLUGS_COMPILER and GR1C name
    Peers,
    /// The games that slugs does not finish, and the large ones of SYNTCOMP
    Hard,
    /// Verdicts and circuits for the files of SYNTCOMP, beside the program that LTLSYNT names
    Ltl,
    /// Verified circuits for specs in Spectra, beside the binary that SEPGRK_OLDER names
    Controllers,
    /// Arbiters that grant only on request
    Arbiters,
    /// How many of other tools' specs are read, decided, verified and crosschecked
    Field,
    /// Repairs for the unrealizable specs of other tools
    Repairs,
    /// The paper's benchmarks, on each engine and the baseline
    Suite,
    /// Far larger games and other shapes, on each engine and the baseline
    Scale,
    /// The product engine on ever more edges
    Linear,
    /// Parsing ever larger files
    Parse,
    /// Circuits for the paper's benchmarks
    Synth,
    /// The same with `--small`
    Small,
    /// Small circuits beside the best of SYNTCOMP
    Syntcomp,
    /// Crosschecking random games
    Fuzz,
    /// Adapters for learned machines, for KISS2 machines and for large random ones
    Adapt,
    /// Faithful adapters for learned machines and for large random ones
    Faithful,
    /// Building a robot's game from a map, and stepping a controller in typed values
    Library,
}

fn main() {
    if process::serve_as_child() {
        return;
    }
    let settings = Settings::parse();
    let bench = process::Bench::new();
    for part in &settings.parts {
        match part {
            Part::Families => separated::families(&bench, &settings),
            Part::Routers => separated::routers(&bench, &settings),
            Part::Grids => separated::grids(&bench, &settings),
            Part::Peers => peers::beside_peers(&bench, &settings),
            Part::Hard => peers::hard(&settings),
            Part::Ltl => ltl::beside_ltlsynt(&bench, &settings),
            Part::Controllers => controllers::controllers(&bench, &settings),
            Part::Arbiters => peers::arbiters(&bench),
            Part::Field => field::field(&bench, &settings),
            Part::Repairs => repairs::repairs(&bench, &settings),
            Part::Small => circuits::small(&bench, &settings),
            Part::Syntcomp => circuits::syntcomp(&bench, &settings),
            Part::Suite => solving::suite(&bench, &settings),
            Part::Scale => solving::scale(&bench, &settings),
            Part::Linear => others::linear(&bench),
            Part::Parse => languages::parse(&bench, &settings),
            Part::Synth => circuits::synth(&bench, &settings),
            Part::Library => library::library(),
            Part::Fuzz => others::fuzz(&bench),
            Part::Adapt => adapters::adapt(&bench, &settings),
            Part::Faithful => adapters::faithful(&bench, &settings),
        }
    }
}

fn print_header(columns: &[&str]) {
    println!("\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn print_row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", Vec::from_iter(cells).join(" | "));
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}
