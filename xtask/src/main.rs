//! The repository's chores. `cargo xtask` runs them from its root.

mod regenerate;

use std::process::ExitCode;

use clap::Parser;

/// The repository's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Brings generated/ up to date with devices/.
    Regenerate {
        /// Writes nothing, and fails if a file is stale.
        #[arg(long)]
        check: bool,
    },
}

fn main() -> ExitCode {
    regsmith::commands::finish(match Task::parse() {
        Task::Regenerate { check } => regenerate::run(check),
    })
}
