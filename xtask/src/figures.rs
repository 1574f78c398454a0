//! What the programs of tests/firmware measure on a Cortex-M0. These figures do not vary from run to run.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result};
use object::{Object, ObjectSegment};

use crate::{cortex_m, process};

/// Numbers by name, such as `instructions, is32fl3761 spi, one dot`.
pub type Figures = BTreeMap<String, u64>;

/// The start of the name of a program that is sized, and not run.
const SIZED: &str = "flash_";
/// What the other programs' flash is measured against.
const EMPTY: &str = "flash_empty";
const PEER: &str = "flash_device_driver";

/// The programs that use regsmith.
pub const OWN_PROGRAMS: &[&str] = &[
    "flash_registers",
    "flash_is31fl3728_i2c",
    "flash_is31fl3746a_i2c",
    "flash_is31fl3746b_spi",
    "flash_is31fl3749_spi",
    "flash_is32fl3761_i2c",
    "flash_is32fl3761_spi",
    "flush_cost",
    "processor_is31fl3746b",
    "processor_is32fl3761",
    "processor_variants",
    "processor_async",
];

/// The programs that do the same jobs by hand, or with device-driver.
pub const BASELINES: &[&str] =
    &["flash_by_hand", PEER, "processor_is31fl3746b_by_hand", "processor_is32fl3761_by_hand"];

/// Builds `programs`, and sizes or runs each.
pub fn measure(programs: &[&str]) -> Result<Figures> {
    let mut cargo = cortex_m::build()?;
    cargo.args(["--features", "async", "--bin", EMPTY]);
    if programs.contains(&PEER) {
        cargo.args(["--features", "device-driver"]);
    }
    for program in programs {
        cargo.args(["--bin", program]);
    }
    process::output(&mut cargo)?;

    let mut figures = Figures::new();
    for program in programs {
        match program.strip_prefix(SIZED) {
            Some(job) => {
                let name = format!("flash, {}", job.replace('_', " "));
                figures.insert(name, flash_bytes(program)? - flash_bytes(EMPTY)?);
            }
            None => figures.extend(parse(&cortex_m::run(program)?)?),
        }
    }
    Ok(figures)
}

/// Reads lines of `name = number`. A line that starts with `#` is a comment.
pub fn parse(text: &str) -> Result<Figures> {
    let mut figures = Figures::new();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let unreadable = || format!("error: the line {line:?} is not `name = number`");
        let (name, number) = line.split_once(" = ").with_context(unreadable)?;
        figures.insert(name.to_owned(), number.parse().with_context(unreadable)?);
    }
    Ok(figures)
}

/// Code and initialised data.
fn flash_bytes(program: &str) -> Result<u64> {
    let bytes = fs::read(cortex_m::elf(program))?;
    let elf = object::File::parse(&*bytes)?;
    Ok(elf.segments().map(|segment| segment.file_range().1).sum())
}
