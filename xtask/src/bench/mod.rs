//! `cargo xtask bench`. docs/benchmarks.md gives the method.

mod decode;
mod generation;
mod on_target;
mod table;
mod timing;

use anyhow::Result;

use crate::figures;

#[derive(clap::Args)]
pub struct Flags {
    /// Only prints the figures of this program of tests/firmware, which is quicker while tuning.
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    program: Vec<String>,
    /// Only measures `regsmith decode`.
    #[arg(long, conflicts_with = "program")]
    decode: bool,
    /// Only measures `regsmith generate`, and `cargo check` of its output.
    #[arg(long, conflicts_with_all = ["program", "decode"])]
    generate: bool,
}

pub fn run(flags: &Flags) -> Result<()> {
    if !flags.program.is_empty() {
        let programs: Vec<&str> = flags.program.iter().map(String::as_str).collect();
        for (name, figure) in figures::measure(&programs)? {
            println!("{name} = {figure}");
        }
        return Ok(());
    }
    let rows = if flags.generate {
        generation::rows()?
    } else if flags.decode {
        decode::rows()?
    } else {
        [generation::rows()?, on_target::rows()?, decode::rows()?].into_iter().flatten().collect()
    };
    table::print(&rows);
    Ok(())
}
