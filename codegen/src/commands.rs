//! What the `regsmith` command and the repository's xtask share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fmt, fs};

use anyhow::{Result, anyhow, bail};

use crate::load::load_with_warnings;
use crate::model::Chip;
use crate::output::{Output, Update};
use crate::terminal::{escaped, escaped_lines, is_active};

/// Why a command failed. Its text is shown as it is, so it starts with `error: `.
pub type Failure = anyhow::Error;

/// A failure that lies in the arguments, with the text to show. It gives exit status 2.
#[derive(Debug)]
pub struct UsageError(pub String);

impl fmt::Display for UsageError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for UsageError {}

/// Reads the command line. As clap does, it may show a text and end the process.
pub fn arguments<T: clap::Parser>() -> Result<T> {
    let is_harmless = |argument: OsString| !argument.to_string_lossy().contains(is_active);
    match T::try_parse() {
        Ok(arguments) => Ok(arguments),
        // clap would repeat a wrong argument as it is.
        Err(error) if error.use_stderr() && !env::args_os().all(is_harmless) => {
            bail!(UsageError(error.to_string().trim_end().to_owned()))
        }
        Err(error) => error.exit(),
    }
}

/// Shows a failure with its causes, and gives the exit status.
pub fn finish(result: Result<()>) -> ExitCode {
    let Err(failure) = result else {
        return ExitCode::SUCCESS;
    };
    eprintln!("{}", escaped_lines(&format!("{failure:#}")));
    if failure.is::<UsageError>() { ExitCode::from(2) } else { ExitCode::FAILURE }
}

/// Loads descriptions and shows their warnings. With `deny_warnings`, a warning is a failure.
pub fn load_and_warn(paths: &[PathBuf], deny_warnings: bool) -> Result<Vec<Chip>> {
    let loaded = load_with_warnings(paths)?;
    for warning in &loaded.warnings {
        eprintln!("{warning}\n");
    }
    if deny_warnings && !loaded.warnings.is_empty() {
        bail!("error: warnings are denied\nhelp: mend each one, or allow it as its note says");
    }
    Ok(loaded.chips)
}

/// Writes `output`, or with `check` fails if that would change anything, and says to run `remedy`.
pub fn deliver(output: &Output, folder: &Path, check: bool, remedy: &str) -> Result<()> {
    if check { fail_if_stale(output, folder, remedy) } else { write(output, folder) }
}

fn fail_if_stale(output: &Output, folder: &Path, remedy: &str) -> Result<()> {
    let mut errors = String::new();
    for update in output.check(folder)? {
        errors += &format!("error: {update}\n");
    }
    if !errors.is_empty() {
        bail!("{errors}help: run `{remedy}`");
    }
    Ok(())
}

fn write(output: &Output, folder: &Path) -> Result<()> {
    let updates = output.write(folder)?;
    let folder = escaped(&folder.to_string_lossy());
    if updates.is_empty() {
        eprintln!("{folder} is up to date");
        return Ok(());
    }
    let removed = updates.iter().filter(|update| matches!(update, Update::Remove(_))).count();
    let written = updates.len() - removed;
    eprintln!("{folder}: {written} written, {removed} removed");
    Ok(())
}

/// The TOML files directly in `folder`, each of which is a chip. Includes live in subfolders.
pub fn descriptions(folder: &Path) -> Result<Vec<PathBuf>> {
    let cannot_read = |error| anyhow!("error: cannot read {}: {error}", folder.display());
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(cannot_read)? {
        let entry = entry.map_err(cannot_read)?;
        let path = entry.path();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let is_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        if is_toml && !is_hidden {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
