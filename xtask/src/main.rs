//! The repository's chores. `cargo xtask` runs them from its root.

mod api;
mod bench;
mod budgets;
mod cortex_m;
mod demo;
mod diff;
mod figures;
mod firmware;
mod package;
mod process;
mod regenerate;

use std::process::ExitCode;

use clap::Parser;

/// The repository's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Brings generated/ up to date with devices/.
    Regenerate {
        /// Writes nothing, and fails if a file is stale or a description has a warning.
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
    /// Fails if a public item of the last release is gone or has changed.
    Api {
        /// Records the present interface as released.
        #[arg(long)]
        record: bool,
    },
    /// Builds all crates for a Cortex-M0, runs them under QEMU, and checks their budgets.
    Firmware,
    /// Measures regsmith beside device-driver, and prints one table.
    Bench(bench::Flags),
    /// Runs an animation on a simulated chip, or brings up a real one on a Linux bus.
    Demo(demo::Flags),
    /// Packs the `regsmith` crate into target/package, also in a checkout without symbolic links.
    Package {
        /// Does not build the package to see that it is whole.
        #[arg(long)]
        no_verify: bool,
    },
}

fn main() -> ExitCode {
    regsmith::commands::finish(match Task::parse() {
        Task::Regenerate { check } => regenerate::run(check),
        Task::Demo(flags) => demo::run(&flags),
        Task::Diff { base, flags } => diff::run(base.as_deref(), &flags),
        Task::Api { record } => api::run(record),
        Task::Firmware => firmware::run(),
        Task::Package { no_verify } => package::run(no_verify),
        Task::Bench(flags) => bench::run(&flags),
    })
}
