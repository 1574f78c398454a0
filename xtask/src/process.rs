//! Running other programs.

use std::process::{Command, Stdio};

use regsmith::commands::Failure;

/// The cargo that started this task.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub fn cannot_start(command: &Command, error: std::io::Error) -> Failure {
    anyhow::anyhow!("error: cannot start {}: {error}", command.get_program().display())
}

/// Runs a command to its end, and returns its standard output. Its standard error is shown.
pub fn output(command: &mut Command) -> Result<String, Failure> {
    let output =
        command.stderr(Stdio::inherit()).output().map_err(|error| cannot_start(command, error))?;
    if !output.status.success() {
        return Err(anyhow::anyhow!("error: {command:?} failed"));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
