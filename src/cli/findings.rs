//! Saves a finding, with what the solver's maintainer needs to confirm it.

use super::files;
use super::shared::verdict;
use itertools::Itertools;
use sepgrk::{ControllerFormat, Error, Finding, FindingKind, Options, OutsideSolver, Result};
use std::path::{Path, PathBuf};

/// The lines of a solver's output that a report quotes.
const QUOTED_LINES: usize = 200;

pub struct Folder<'a> {
    pub path: &'a Path,
    pub solver: Option<&'a OutsideSolver>,
    pub options: Options,
}

/// The files of one finding, by their extensions.
pub struct Bundle {
    stem: PathBuf,
    files: Vec<(&'static str, Vec<u8>)>,
}

impl Folder<'_> {
    /// If the folder has the game already, for the same kind of failure, the bundle has its name.
    pub fn bundle(&self, name: &str, finding: &Finding) -> Result<Bundle> {
        let (kind, texts) = (finding.kind.name(), finding.files());
        let is_same = |stem: &PathBuf| {
            stem.file_name().is_some_and(|name| name.to_string_lossy().starts_with(kind))
                && texts.iter().all(|(extension, text)| {
                    let path = stem.with_added_extension(extension);
                    path.metadata()
                        .is_ok_and(|file| file.is_file() && file.len() == text.len() as u64)
                        && std::fs::read(path).is_ok_and(|saved| saved == text.as_bytes())
                })
        };
        let saved = std::fs::read_dir(self.path).into_iter().flatten().flatten();
        let known = saved.map(|file| file.path().with_extension("")).filter(is_same).min();
        let stem = known.unwrap_or_else(|| self.path.join(format!("{kind}-{name}")));
        let files = texts.into_iter().map(|(extension, text)| (extension, text.into_bytes()));
        let mut bundle = Bundle { stem, files: files.collect() };
        if let Some(solver) = self.solver.filter(|_| finding.kind != FindingKind::Difference) {
            bundle.add_report(finding, solver, &self.options)?;
        }
        Ok(bundle)
    }

    pub fn save(&self, bundle: &Bundle) -> Result<()> {
        std::fs::create_dir_all(self.path)
            .map_err(|error| files::cannot_write(self.path, &error))?;
        let paths = bundle.files.iter().map(|(extension, _)| bundle.path(extension)).collect_vec();
        files::replace(
            &paths.iter().zip(&bundle.files).map(|(path, file)| (&**path, &*file.1)).collect_vec(),
        )
    }
}

impl Bundle {
    /// The file of the game.
    pub fn game(&self) -> String {
        self.path(self.files[0].0).display().to_string()
    }

    /// The file with this extension, if it has one.
    pub fn file(&self, extension: &str) -> Option<String> {
        let has_it = self.files.iter().any(|file| file.0 == extension);
        has_it.then(|| self.path(extension).display().to_string())
    }

    fn path(&self, extension: &str) -> PathBuf {
        self.stem.with_added_extension(extension)
    }

    fn add_report(
        &mut self,
        finding: &Finding,
        solver: &OutsideSolver,
        options: &Options,
    ) -> Result<()> {
        let (spec, question) = (&finding.spec, solver.question(&finding.spec, &self.stem)?);
        if self.file(question.extension).is_none() {
            self.files.push((question.extension, question.text.into_bytes()));
        }
        let indented = |text: &str| {
            text.lines().take(QUOTED_LINES).map(|line| format!("    {line}\n")).join("")
        };
        let mut report = format!("{}: {}\n", finding.kind.name(), finding.detail);
        report += &format!(
            "\nThe game:\n{}",
            indented(&finding.files().into_iter().map(|file| file.1).join(""))
        );
        report += &format!("\nThe command:\n{}", indented(&question.command));
        if !finding.output.trim().is_empty() {
            report += &format!("\nIt prints:\n{}", indented(&finding.output));
        }
        if let Some(trace) = &finding.trace {
            report +=
                &format!("\nIts controller loses this run:\n{}", indented(&trace.table(spec)));
        }
        // The proof is for the file, in which a typed spec's monitors are outputs like any other.
        let spec = &match &finding.files()[..] {
            [("sgrk", text)] => text.parse()?,
            _ => spec.clone(),
        };
        let proof = sepgrk::solve(spec, options).and_then(|solution| {
            let export = solution.export_small(ControllerFormat::Aag, 1)?;
            let check =
                export.verify(spec, options)?.ok_or(Error::Limit("its check gives up".into()));
            check.map(|_| (solution.is_realizable(), export.bytes))
        });
        report += &match proof {
            Ok((is_realizable, circuit)) => {
                self.files.push(("aag", circuit));
                let (what, flag) = if is_realizable {
                    ("controller", "")
                } else {
                    ("counter-strategy", " --counter")
                };
                let files = [self.game(), self.path("aag").display().to_string()];
                let files = shlex::try_join(files.iter().map(String::as_str)).unwrap_or_default();
                format!(
                    "\nThe game is {}. This checks the {what} that proves it:\n    sepgrk verify {files}{flag}\n",
                    verdict(is_realizable)
                )
            }
            Err(Error::Limit(reason)) => {
                format!("\nsepgrk has no verified circuit for the winner: {reason}\n")
            }
            Err(error) => return Err(error),
        };
        self.files.push(("txt", report.into_bytes()));
        Ok(())
    }
}
