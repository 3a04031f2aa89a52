//! The arguments of `adapt`.

use clap::{ArgGroup, Args};
use itertools::{Itertools, chain};
use sepgrk::{Equivalence, FaithfulTerms, Result, Source, SymbolPrefix};
use std::path::{Path, PathBuf};

const FAITHFUL: &str = "Faithful adapters";
const IMITATING: &str = "Adapters for which only the outputs matter";

#[derive(Args)]
#[command(group = ArgGroup::new("faithful mode")
    .args(["faithful", "send", "send_row", "may_add", "may_answer"])
    .multiple(true)
    .conflicts_with_all(["equiv", "save_game"]))]
pub struct AdaptArgs {
    /// The machine that you want: DOT, Mermaid, PlantUML, CSV, KISS2 or HOA
    pub target: PathBuf,
    /// The machine that you have
    pub adaptee: PathBuf,
    /// Ask for the right output at every step
    #[arg(long, conflicts_with = "equiv")]
    pub exact: bool,
    /// Send up to K Adaptee inputs for one Target input [default: 1, or 4 with --faithful]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..))]
    burst: Option<u16>,
    /// A table in CSV or TSV: a Target output, and an Adaptee output that counts as the same
    #[arg(long, value_name = "FILE")]
    same: Option<PathBuf>,
    /// Recorded Target inputs: one on a line with a blank line between runs, or a log with headings
    #[arg(long, value_name = "FILE")]
    traffic: Option<PathBuf>,
    /// Write the adapter: .rs, .c or .dot; .py or .h if it is faithful; .kiss2 or .hoa if it is not
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What the names in generated C begin with
    #[arg(long, value_name = "PREFIX", default_value = "adapter")]
    pub name: SymbolPrefix,
    /// Run these inputs through the Target and the adapted Adaptee, side by side
    #[arg(long, value_name = "INPUT", num_args = 1..)]
    pub run: Vec<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,

    /// Deliver every message, except as allowed. --send, --may-add and --may-answer imply it
    #[arg(long, help_heading = FAITHFUL)]
    faithful: bool,
    /// A table in CSV or TSV: a Target input, and its counterpart at the Adaptee
    #[arg(long, value_name = "FILE", help_heading = FAITHFUL)]
    send: Option<PathBuf>,
    /// The adapter may send this Adaptee input of its own accord, and swallow the reply. Repeatable
    #[arg(long, value_name = "INPUT", help_heading = FAITHFUL)]
    may_add: Vec<String>,
    /// The adapter may give this Target output by itself, and send nothing. Repeatable
    #[arg(long, value_name = "[INPUT/]OUTPUT", help_heading = FAITHFUL)]
    may_answer: Vec<String>,
    /// One more row for --send. Repeatable
    #[arg(long, num_args = 2, value_names = ["TARGET", "ADAPTEE"], allow_hyphen_values = true, help_heading = FAITHFUL)]
    send_row: Vec<String>,
    /// One more row for --same. Repeatable
    #[arg(long, num_args = 2, value_names = ["TARGET", "ADAPTEE"], allow_hyphen_values = true, requires = "faithful mode", help_heading = FAITHFUL)]
    same_row: Vec<String>,

    /// Implications that say when the two behave alike [default: the same outputs recur]
    #[arg(long, value_name = "FILE", help_heading = IMITATING)]
    pub equiv: Option<PathBuf>,
    /// Ask only for outputs that agree as often as they can
    #[arg(long, conflicts_with_all = ["equiv", "exact"], help_heading = IMITATING)]
    pub closest: bool,
    /// Never count steps to gain agreement in the first 100
    #[arg(long, help_heading = IMITATING)]
    steady: bool,
    /// Save the game as a .sgrk file
    #[arg(long, value_name = "FILE", help_heading = IMITATING)]
    pub save_game: Option<PathBuf>,
}

impl AdaptArgs {
    pub fn is_faithful(&self) -> bool {
        let lists = [&self.send_row, &self.may_add, &self.may_answer];
        self.faithful || self.send.is_some() || lists.iter().any(|list| !list.is_empty())
    }

    /// The files that are read.
    pub fn inputs(&self) -> Vec<&Path> {
        let optional = chain!(&self.equiv, &self.same, &self.send, &self.traffic);
        chain([&self.target, &self.adaptee], optional).map(PathBuf::as_path).collect()
    }

    pub fn equivalence(&self) -> Result<Equivalence> {
        let kind = match &self.equiv {
            Some(path) => Equivalence::parse(&Source::read(path)?)?,
            None if self.exact => Equivalence::exact(),
            None if self.closest => Equivalence::closest(),
            None => Equivalence::recurring_outputs(),
        };
        let equivalence = kind.burst(self.burst.map_or(1, usize::from));
        let equivalence = with_file(equivalence, &self.same, Equivalence::same)?;
        let equivalence = with_file(equivalence, &self.traffic, Equivalence::traffic)?;
        Ok(if self.steady { equivalence.steady() } else { equivalence })
    }

    pub fn faithful_terms(&self) -> Result<FaithfulTerms> {
        let mut terms = self.may_add.iter().fold(FaithfulTerms::new(), FaithfulTerms::may_add);
        terms = self.may_answer.iter().fold(terms, FaithfulTerms::may_answer);
        terms =
            self.send_row.iter().tuples().fold(terms, |it, (own, other)| it.send_row(own, other));
        terms =
            self.same_row.iter().tuples().fold(terms, |it, (own, other)| it.same_row(own, other));
        terms = self.burst.into_iter().map(usize::from).fold(terms, FaithfulTerms::burst);
        terms = with_file(terms, &self.send, FaithfulTerms::send)?;
        terms = with_file(terms, &self.same, FaithfulTerms::same)?;
        with_file(terms, &self.traffic, FaithfulTerms::traffic)
    }
}

fn with_file<T>(terms: T, path: &Option<PathBuf>, add: fn(T, Source) -> T) -> Result<T> {
    Ok(match path {
        Some(path) => add(terms, Source::read(path)?),
        None => terms,
    })
}
