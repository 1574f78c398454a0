//! The `regsmith` command.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Parser;
use regsmith::commands::{UsageError, arguments, deliver, descriptions, finish, load_and_warn};
use regsmith::{Chip, Emit, ModulePart, Options};

/// Turns TOML descriptions of I2C and SPI chips into typed no_std crates and manuals.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 fine; 1 bad description or capture, denied warning, stale output, \
                  or --fail-on or --fail-on-violation met; 2 wrong call."
)]
enum Command {
    /// Reports the errors in the descriptions, and warns of what is probably a slip.
    Check {
        /// Descriptions, or folders of them.
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Fails if there is a warning.
        #[arg(long)]
        deny_warnings: bool,
    },
    /// Writes a crate for each description, the runtime crates that they need, and the manuals.
    Generate {
        /// Descriptions, or folders of them.
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The output folder. A file with the `@generated` line is replaced, even if it has been edited.
        /// Other files are left alone.
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Writes nothing, and fails if the output is stale.
        #[arg(long)]
        check: bool,
        /// Fails, and writes nothing, if there is a warning.
        #[arg(long)]
        deny_warnings: bool,
        /// The kinds of output; all but bring-up unless given.
        #[arg(long, value_delimiter = ',', value_name = "KINDS")]
        emit: Option<Vec<Emit>>,
        /// Uses the runtime crates in this folder, such as other/regsmith-runtime, and writes none.
        #[arg(long, value_name = "DIR")]
        runtime: Option<PathBuf>,
        /// Writes only DIR/mod.rs: one chip's driver and its runtime, as a module for your crate.
        #[arg(long, conflicts_with_all = ["emit", "runtime"])]
        module: bool,
        /// Leaves these parts out of the module.
        #[arg(long, value_delimiter = ',', value_name = "PARTS", requires = "module")]
        #[arg(conflicts_with_all = ["emit", "runtime"])]
        without: Vec<ModulePart>,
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
    /// Reads a logic analyser's capture as registers and fields, and marks what the chip forbids.
    Decode {
        /// The chip's description.
        file: PathBuf,
        /// A sigrok .sr file, a VCD, a CSV from Saleae's Logic 2, or text such as [FE C5] [FD 01].
        capture: PathBuf,
        #[command(flatten)]
        flags: regsmith::decode::Flags,
    },
}

fn main() -> ExitCode {
    finish(arguments().and_then(run))
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Check { files, deny_warnings } => {
            load(files, deny_warnings)?;
            Ok(())
        }
        Command::Generate { files, out, check, deny_warnings, emit, runtime, module, without } => {
            let chips = load(files, deny_warnings)?;
            let output = if module {
                regsmith::generate_module_without(only_chip(&chips)?, &without)
            } else {
                regsmith::generate(&chips, &options(emit, runtime, &out)?)
            };
            deliver(&output, &out, check, &command_line_without_check())
        }
        Command::Diff { old, new, flags } => regsmith::diff::run(&old, &new, &flags),
        Command::Decode { file, capture, flags } => regsmith::decode::run(&file, &capture, &flags),
    }
}

fn options(emit: Option<Vec<Emit>>, runtime: Option<PathBuf>, out: &Path) -> Result<Options> {
    let mut options = Options::default();
    if let Some(emit) = emit {
        options.emit = emit;
    }
    if let Some(runtime) = runtime {
        options.runtime = Some(regsmith::shared_runtime::locate(&runtime, out, &options)?);
    }
    Ok(options)
}

fn only_chip(chips: &[Chip]) -> Result<&Chip> {
    let [chip] = chips else {
        let message = "error: --module takes one description\n\
                       help: run it once for each chip, each with its own --out";
        bail!(UsageError(message.to_owned()));
    };
    Ok(chip)
}

/// A folder among `paths` stands for the descriptions in it.
fn load(paths: Vec<PathBuf>, deny_warnings: bool) -> Result<Vec<Chip>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        let found = descriptions(&path)?;
        if found.is_empty() {
            bail!("error: {} has no .toml file", path.display());
        }
        files.extend(found);
    }
    load_and_warn(&files, deny_warnings)
}

/// The command that brings stale output up to date.
fn command_line_without_check() -> String {
    let mut line = String::from("regsmith");
    for argument in std::env::args_os().skip(1) {
        let argument = argument.to_string_lossy();
        if argument.contains(' ') {
            line += &format!(" \"{argument}\"");
        } else if argument != "--check" {
            line += &format!(" {argument}");
        }
    }
    line
}
