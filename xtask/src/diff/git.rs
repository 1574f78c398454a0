//! Runs git and collects what it prints.

use std::process::Command;

use anyhow::{Result, anyhow, bail};

/// Runs git in the current folder.
pub fn git(arguments: &[&str]) -> Result<String> {
    output(Command::new("git").args(arguments))
}

/// The standard output of a git command. If it fails, the error is its standard error.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| anyhow!("cannot run git: {error}"))?;
    if !output.status.success() {
        bail!(text(&output.stderr));
    }
    Ok(text(&output.stdout))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_end_matches(['\n', '\r']).to_owned()
}
