//! `cargo xtask demo`: generates a chip's bring-up program in `target/`, and runs it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use regsmith::commands::UsageError;
use regsmith::{Chip, Emit, Options};

use crate::{process, regenerate};

const FOLDER: &str = "target/bring-up";
const RUNTIME_FROM_FOLDER: &str = "../../runtime";

/// The program checks the values.
#[derive(clap::Args)]
pub struct Flags {
    /// The part number, in either case.
    chip: String,
    /// Drives a real chip on this Linux I2C bus, such as /dev/i2c-1.
    #[arg(long, value_name = "DEVICE")]
    i2c: Option<String>,
    /// The chip's 7-bit I2C address, such as 0x60; its lowest unless given.
    #[arg(long)]
    address: Option<String>,
    /// Drives a real chip on this Linux SPI device, such as /dev/spidev0.0.
    #[arg(long, value_name = "DEVICE")]
    spi: Option<String>,
    /// How many chips are daisy-chained.
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=64))]
    chain: u8,
    /// The most bytes that the adapter takes in one transfer, not counting an I2C address byte.
    #[arg(long, value_name = "BYTES")]
    transfer_limit: Option<String>,
}

pub fn run(flags: &Flags) -> Result<()> {
    let chips = regenerate::chips()?;
    let chip = find(&chips, &flags.chip)?;
    let mut options = Options::default();
    options.emit = vec![Emit::BringUp];
    options.runtime = Some(RUNTIME_FROM_FOLDER.to_owned());
    regsmith::generate(std::slice::from_ref(chip), &options).write(FOLDER)?;

    let program = Path::new(FOLDER).join(chip.crate_name()).join("bring-up");
    // The same versions as the workspace, whose builds are then used again.
    fs::copy("Cargo.lock", program.join("Cargo.lock")).context("error: cannot copy Cargo.lock")?;

    let mut cargo = process::cargo();
    cargo.args(["run", "--quiet", "--manifest-path"]).arg(program.join("Cargo.toml"));
    cargo.env("BRING_UP_CHAIN", flags.chain.to_string());
    cargo.arg("--").arg(format!("--chain={}", flags.chain));
    for (name, value) in [
        ("i2c", &flags.i2c),
        ("address", &flags.address),
        ("spi", &flags.spi),
        ("transfer-limit", &flags.transfer_limit),
    ] {
        if let Some(value) = value {
            cargo.arg(format!("--{name}={value}"));
        }
    }
    let status = cargo.status().map_err(|error| process::cannot_start(&cargo, error))?;
    // The program, or cargo, has already said why it failed.
    std::process::exit(status.code().filter(|code| matches!(code, 0 | 2)).unwrap_or(1))
}

fn find<'a>(chips: &'a [Chip], name: &str) -> Result<&'a Chip, UsageError> {
    let is_meant = |chip: &&Chip| {
        chip.name().eq_ignore_ascii_case(name) || chip.crate_name().eq_ignore_ascii_case(name)
    };
    chips.iter().find(is_meant).ok_or_else(|| {
        let known: Vec<&str> = chips.iter().map(Chip::crate_name).collect();
        let name = name.escape_debug();
        UsageError(format!("error: there is no chip `{name}`; the chips are {}", known.join(", ")))
    })
}
