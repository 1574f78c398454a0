//! What the `regsmith` command and the repository's xtask share.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, fs};

use crate::output::{Output, Update};

/// A command's failure, as the text to show.
pub type Failure = Box<dyn Error>;

/// A failure that lies in the arguments, with the text to show.
#[derive(Debug)]
pub struct WrongCall(pub String);

impl fmt::Display for WrongCall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Error for WrongCall {}

/// Shows a failure and gives the exit status.
pub fn finish(result: Result<(), Failure>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{failure}");
            ExitCode::from(if failure.is::<WrongCall>() { 2 } else { 1 })
        }
    }
}

/// Writes `output`, or with `check` fails if that would change anything, and says to run `remedy`.
pub fn deliver(output: &Output, folder: &Path, check: bool, remedy: &str) -> Result<(), Failure> {
    if check {
        let stale: String =
            output.check(folder)?.iter().map(|update| format!("error: {update}\n")).collect();
        return if stale.is_empty() {
            Ok(())
        } else {
            Err(format!("{stale}help: run `{remedy}`").into())
        };
    }
    let updates = output.write(folder)?;
    let removed = updates.iter().filter(|update| matches!(update, Update::Remove(_))).count();
    match updates.len() {
        0 => eprintln!("{} is up to date", folder.display()),
        all => eprintln!("{}: {} written, {removed} removed", folder.display(), all - removed),
    }
    Ok(())
}

/// Each TOML file right in `folder` is a chip. Includes live in its subfolders.
pub fn descriptions(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let entries = fs::read_dir(folder)
        .map_err(|error| format!("error: cannot read {}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, Failure>>()?;
    let is_hidden = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
            && !is_hidden(path)
    });
    paths.sort();
    Ok(paths)
}
