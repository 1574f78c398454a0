//! The `regsmith` command.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use regsmith::commands::{Failure, deliver, descriptions, finish};
use regsmith::{Chip, Emit, Options};

/// Turns TOML descriptions of I2C and SPI chips into typed no_std crates and manuals.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 fine; 1 bad description, stale output or --fail-on met; 2 wrong call."
)]
enum Command {
    /// Reports every error in the descriptions.
    Check {
        /// Descriptions, or folders of them.
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Writes a crate for each description, the runtime crates that they need, and the manuals.
    Generate {
        /// Descriptions, or folders of them.
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The output folder. Files that regsmith did not write are left alone.
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Writes nothing, and fails if the output is stale.
        #[arg(long)]
        check: bool,
        /// The kinds of output; all unless given.
        #[arg(long, value_delimiter = ',', value_name = "KINDS")]
        emit: Option<Vec<Emit>>,
    },
    /// Says what changed between two descriptions, and what that does to programs.
    Diff {
        /// A description, or a folder of descriptions.
        old: PathBuf,
        /// The same after the change.
        new: PathBuf,
        #[command(flatten)]
        flags: regsmith::diff::Flags,
    },
}

fn main() -> ExitCode {
    finish(run(Command::parse()))
}

fn load(paths: Vec<PathBuf>) -> Result<Vec<Chip>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let found = if path.is_dir() { descriptions(&path)? } else { vec![path.clone()] };
        if found.is_empty() {
            return Err(anyhow::anyhow!("error: {} has no .toml file", path.display()));
        }
        files.extend(found);
    }
    Ok(regsmith::load_all(&files)?)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Check { files } => load(files).map(drop),
        Command::Diff { old, new, flags } => regsmith::diff::run(&old, &new, &flags),
        Command::Generate { files, out, check, emit } => {
            let mut options = Options::default();
            options.emit = emit.unwrap_or(options.emit);
            let output = regsmith::generate(&load(files)?, &options);
            let quoted =
                |word: String| if word.contains(' ') { format!("\"{word}\"") } else { word };
            let words = std::env::args_os().skip(1).filter(|word| word != "--check");
            let words: Vec<String> =
                words.map(|word| quoted(word.to_string_lossy().into_owned())).collect();
            deliver(&output, &out, check, &format!("regsmith {}", words.join(" ")))
        }
    }
}
