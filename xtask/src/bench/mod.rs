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
}

pub fn run(flags: &Flags) -> Result<()> {
    if !flags.program.is_empty() {
        let programs: Vec<&str> = flags.program.iter().map(String::as_str).collect();
        for (name, figure) in figures::measure(&programs)? {
            println!("{name} = {figure}");
        }
        return Ok(());
    }
    let mut rows = Vec::new();
    if !flags.decode {
        rows.extend(generation::rows()?);
        rows.extend(on_target::rows()?);
    }
    rows.extend(decode::rows()?);
    table::print(&rows);
    Ok(())
}
