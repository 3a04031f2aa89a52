//! Writes files so that a failure leaves the old ones untouched.

use super::console::Console;
use itertools::Itertools;
use sepgrk::{Diagnostic, Error, Result, Source};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    // The full text would name the temporary file.
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such directory".to_owned(),
        io::ErrorKind::Unsupported => "it is not a regular file".to_owned(),
        kind => kind.to_string(),
    };
    Diagnostic::new(format!("cannot write {}: {cause}", path.display())).into()
}

/// Whether a header that the user has not named would replace something that we did not write.
pub fn is_foreign(header: &Path) -> bool {
    let is_ours = |old: Source| {
        old.text().trim().is_empty()
            || old.text().lines().next().is_some_and(|first| first.contains("written by sepgrk"))
    };
    header.exists() && !(header.is_file() && Source::read(header).is_ok_and(is_ours))
}

/// Refuses an output that would replace one of the inputs.
pub fn check_distinct(output: &Path, inputs: &[&Path]) -> Result<()> {
    match output.canonicalize().is_ok_and(|output| {
        inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == output))
    }) {
        true => Err(Diagnostic::new(format!(
            "{} is an input, so it cannot be the output",
            output.display()
        ))
        .into()),
        false => Ok(()),
    }
}

/// Ends the command's work, and then replaces the files.
pub fn finish_with(console: &Console, files: &[(&Path, &[u8])]) -> Result<()> {
    console.finish();
    replace(files)
}

/// Writes every file in full before it moves any into place.
pub fn replace(files: &[(&Path, &[u8])]) -> Result<()> {
    let staged = files
        .iter()
        .map(|&(path, bytes)| stage(path, bytes).map_err(|error| cannot_write(path, &error)));
    let staged = staged.collect::<Result<Vec<_>>>()?;
    if let Some(path) = staged.iter().map(|(_, path)| path).duplicates().next() {
        return Err(Diagnostic::new(format!("two outputs are both {}", path.display())).into());
    }
    for (file, path) in staged {
        file.persist(&path).map_err(|error| cannot_write(&path, &error.error))?;
    }
    Ok(())
}

/// The file that writing to a path reaches, whether it exists or not. So a link stays a link.
fn destination(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let path = std::path::absolute(path)?;
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
            // Links in a circle give another error, so this ends.
            match path.read_link() {
                Ok(target) => destination(&folder.join(target)),
                Err(_) => Ok(folder.canonicalize()?.join(name)),
            }
        }
        resolved => resolved,
    }
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<(NamedTempFile, PathBuf)> {
    let path = destination(path)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let old = path.metadata().ok();
    if let Some(other) = old.as_ref().filter(|old| !old.is_file()) {
        return Err(if other.is_dir() {
            io::ErrorKind::IsADirectory
        } else {
            io::ErrorKind::Unsupported
        }
        .into());
    }
    let mut file = builder.tempfile_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    old.into_iter().try_for_each(|old| file.as_file().set_permissions(old.permissions()))?;
    Ok((file, path))
}
