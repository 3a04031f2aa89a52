//! Writes a controller's files, and says what is known of it.

use super::console::Console;
use super::files;
use super::shared::{count, trace_json, verdict};
use super::status::Status;
use super::strategy::warn_of_cooperation;
use itertools::{Itertools, chain};
use sepgrk::{ControllerSize, Cooperation, Export, ExportCheck, Result, Spec};
use serde_json::json;
use std::path::PathBuf;

#[derive(Clone)]
pub struct Delivery {
    pub spec: Spec,
    pub is_realizable: bool,
    pub path: PathBuf,
    pub recovers: bool,
    pub export: Export,
    pub checking: Checking,
}

#[derive(Clone)]
pub enum Checking {
    /// As the user asks. The engine's word on cooperation is all there is.
    Skipped(Cooperation),
    Running,
    Done(ExportCheck),
}

impl Delivery {
    /// `limit` is the one that has cut the command short, if any has.
    pub fn make(self, console: &Console, limit: Option<&str>) -> Result<Status> {
        let Delivery { spec, is_realizable, path, recovers, export, checking } = &self;
        let header_path = path.with_extension("h");
        let header = export.header.as_ref().filter(|_| {
            let is_foreign = files::is_foreign(&header_path);
            if is_foreign {
                console.warn(&format!(
                    "{} stays as it is, since sepgrk did not write it",
                    header_path.display()
                ));
            }
            !is_foreign
        });
        let header = header.map(|bytes| (header_path.as_path(), &bytes[..]));
        files::replace(&chain([(path.as_path(), &export.bytes[..])], header).collect_vec())?;
        if let Some(limit) = limit {
            console.warn(&format!("{limit}, so this is the best controller so far"));
        }

        let (checked, cooperation) = match checking {
            Checking::Skipped(cooperation) => (None, cooperation),
            Checking::Running => (None, &Cooperation::Undecided),
            Checking::Done(checked) => (Some(checked), &checked.cooperation),
        };
        let check = checked.and_then(|checked| checked.check);
        let (word, file) = (verdict(*is_realizable), path.display().to_string());
        let mut json = json!({"verdict": word, "file": file, "verified": check.is_some(), "check": check.map(|check| check.to_string())});
        json["header"] = header.map(|(path, _)| path.display().to_string()).into();
        let is_unchecked =
            check.is_none() && matches!(cooperation, Cooperation::Holds | Cooperation::Undecided);
        json["cooperative"] = (!is_unchecked)
            .then(|| warn_of_cooperation(cooperation, spec, console))
            .flatten()
            .into();
        let mut recovery = "";
        if *recovers {
            let always = checked.and_then(|checked| checked.always_recovers);
            let refusal = checked.and_then(|checked| checked.refusal.as_ref());
            json["always_recovers"] = always.into();
            json["refusal"] = refusal.map(|trace| trace_json(spec, trace)).into();
            recovery =
                if always == Some(true) { "It recovers from every broken step.\n" } else { "" };
            if let Some(trace) = refusal {
                let table = trace.table(spec);
                console.warn(&format!("the controller cannot recover from every broken step. It refuses the last one here:\n{}", table.trim_end()));
            }
        }
        let size = self.size();
        size.iter().for_each(|&(key, _, number)| json[key] = number.into());
        let size = size.iter().map(|&(_, noun, number)| count(number, noun)).join(", ");
        let (outcome, checked) = match (check, checking) {
            (Some(check), _) => ("passed", format!("Verified ({check} check).")),
            (_, Checking::Skipped(_)) => {
                ("skipped", "Not verified, as `--no-verify` asks.".to_owned())
            }
            _ => (
                "unfinished",
                "Not verified: the check could not finish. `verify` tries for longer.".to_owned(),
            ),
        };
        json["verification"] = outcome.into();
        json["limit"] = limit.into();
        console.print(&format!("{word}\nWrote {file}: {size}.\n{checked}\n{recovery}"), &json)?;
        Ok(Status::Yes)
    }

    pub fn is_verified(&self) -> bool {
        matches!(&self.checking, Checking::Done(checked) if checked.check.is_some())
    }

    /// Each number with its key in JSON and its noun.
    fn size(&self) -> Vec<(&'static str, &'static str, usize)> {
        match self.export.size {
            ControllerSize::Machine { states, .. } => vec![("states", "state", states)],
            ControllerSize::Circuit { gates, latches, .. } => {
                vec![("gates", "gate", gates), ("latches", "latch", latches)]
            }
            _ => Vec::new(),
        }
    }
}
