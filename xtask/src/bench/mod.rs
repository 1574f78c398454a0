//! `cargo xtask bench`. docs/benchmarks.md gives the method.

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
}

pub fn run(flags: &Flags) -> Result<()> {
    if !flags.program.is_empty() {
        let programs: Vec<&str> = flags.program.iter().map(String::as_str).collect();
        for (name, figure) in figures::measure(&programs)? {
            println!("{name} = {figure}");
        }
        return Ok(());
    }
    let mut rows = generation::rows()?;
    rows.extend(on_target::rows()?);
    table::print(&rows);
    Ok(())
}
