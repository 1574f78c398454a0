//! The repository's chores. `cargo xtask` runs them from its root.

mod diff;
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
    /// Says how devices/ in the working tree differs from a revision, and what that does to programs.
    Diff {
        /// The revision to compare with; the merge base with main unless given.
        #[arg(long, value_name = "REV")]
        base: Option<String>,
        #[command(flatten)]
        flags: regsmith::diff::Flags,
    },
}

fn main() -> ExitCode {
    regsmith::commands::finish(match Task::parse() {
        Task::Regenerate { check } => regenerate::run(check),
        Task::Diff { base, flags } => diff::run(base.as_deref(), &flags),
    })
}
