//! What the `regsmith` command and the repository's xtask share.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use crate::output::{Output, Update};

/// A command's failure, as the text to show.
pub type Failure = Box<dyn Error>;

/// Shows a failure and gives the exit status.
pub fn finish(result: Result<(), Failure>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{failure}");
            ExitCode::FAILURE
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
