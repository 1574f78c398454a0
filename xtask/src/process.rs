//! Running other programs.

use std::process::{Command, Stdio};

use regsmith::commands::Failure;

/// The cargo that started this task.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub fn cannot_start(command: &Command, error: std::io::Error) -> Failure {
    format!("error: cannot start {}: {error}", command.get_program().display()).into()
}

/// Runs a command to its end, and returns its standard output. Its standard error is shown.
pub fn output(command: &mut Command) -> Result<String, Failure> {
    let output =
        command.stderr(Stdio::inherit()).output().map_err(|error| cannot_start(command, error))?;
    if !output.status.success() {
        return Err(format!("error: {command:?} failed").into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
