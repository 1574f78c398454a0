//! `cargo xtask demo`.
//!
//! The xtask must start without generated/, so it cannot link a chip's crate. It writes a small
//! program that joins that crate to demo/, and has cargo run it.

mod assumptions;
mod glue;

use std::fs;
use std::path::Path;

use clap::error::ErrorKind;
use regsmith::Chip;
use regsmith::commands::Failure;
use regsmith::model::{Bus, BusKind};

use crate::{process, regenerate};

#[derive(clap::Args)]
pub struct Flags {
    /// The part number, in either case.
    chip: String,
    /// Drives a real chip on this Linux I2C bus, such as /dev/i2c-1.
    #[arg(long, value_name = "DEVICE", conflicts_with = "spi")]
    i2c: Option<String>,
    /// The chip's 7-bit I2C address, such as 0x60; its lowest unless given.
    #[arg(long, requires = "i2c", conflicts_with = "spi", value_parser = parse_address)]
    address: Option<u8>,
    /// Drives a real chip on this Linux SPI device, such as /dev/spidev0.0.
    #[arg(long, value_name = "DEVICE")]
    spi: Option<String>,
    /// How many chips are daisy-chained.
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=64))]
    chain: u8,
}

/// What the flags ask for, once it is known to be possible.
struct Plan<'a> {
    chip: &'a Chip,
    bus: &'a Bus,
    /// The Linux device, or `None` for the simulator.
    device: Option<&'a str>,
    address: u8,
    chain: u8,
}

fn parse_address(text: &str) -> Result<u8, String> {
    let lower = text.to_lowercase();
    let hex = lower.strip_prefix("0x").or(lower.strip_suffix('h'));
    let number = hex.map_or_else(|| lower.parse(), |digits| u8::from_str_radix(digits, 16));
    number.map_err(|_| "write a 7-bit address such as 0x60".to_owned())
}

fn plan<'a>(chips: &'a [Chip], flags: &'a Flags) -> Result<Plan<'a>, String> {
    let is_meant = |name: &String| name.eq_ignore_ascii_case(&flags.chip);
    let Some(chip) = chips.iter().find(|chip| is_meant(&chip.name) || is_meant(&chip.crate_name))
    else {
        let known: Vec<_> = chips.iter().map(|chip| chip.crate_name.as_str()).collect();
        return Err(format!(
            "there is no chip `{}`; the chips are {}",
            flags.chip,
            known.join(", ")
        ));
    };
    let named = [(BusKind::I2c, &flags.i2c), (BusKind::Spi, &flags.spi)];
    let named = named.into_iter().find_map(|(kind, device)| Some((kind, device.as_deref()?)));
    let bus = match named {
        Some((kind, _)) => {
            chip.bus(kind).ok_or(format!("the {} has no {}", chip.name, kind.label()))?
        }
        None => {
            chip.buses.iter().find(|bus| bus.chain && flags.chain > 1).unwrap_or(&chip.buses[0])
        }
    };
    if flags.chain > 1 && !bus.chain {
        return Err(format!("the {} cannot be chained on {}", chip.name, bus.kind.label()));
    }
    let addresses: Vec<_> = bus.addresses(&chip.enums).iter().map(|found| found.0).collect();
    let address = flags.address.unwrap_or(addresses[0]);
    if !addresses.contains(&address) {
        let known: Vec<_> = addresses.iter().map(|known| format!("{known:#04X}")).collect();
        let hint = match addresses.contains(&(address >> 1)) {
            true => format!("that is the 8-bit form of {:#04X}", address >> 1),
            false => format!("it can have {}", known.join(", ")),
        };
        return Err(format!("the {} cannot have the address {address:#04X}; {hint}", chip.name));
    }
    if named.is_some() && !cfg!(target_os = "linux") {
        return Err("--i2c and --spi work only on Linux".to_owned());
    }
    Ok(Plan { chip, bus, device: named.map(|(_, device)| device), address, chain: flags.chain })
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    let chips = regenerate::chips()?;
    let plan = plan(&chips, flags)
        .unwrap_or_else(|problem| clap::Error::raw(ErrorKind::InvalidValue, problem + "\n").exit());
    // The program is written from the description, and would not fit a stale crate.
    regenerate::update(&chips, true)?;

    let folder = Path::new("target/demo").join(&plan.chip.crate_name);
    let write = || {
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), glue::manifest(plan.chip))?;
        fs::write(folder.join("src/main.rs"), glue::program(&plan))?;
        // The same versions as the workspace, whose builds are then used again.
        fs::copy("Cargo.lock", folder.join("Cargo.lock"))
    };
    write()
        .map_err(|error| anyhow::anyhow!("error: cannot write {}: {error}", folder.display()))?;

    let mut cargo = process::cargo();
    cargo.args(["run", "--quiet", "--manifest-path"]).arg(folder.join("Cargo.toml"));
    let status = cargo.status().map_err(|error| process::cannot_start(&cargo, error))?;
    // The program, or cargo, has already said why it failed.
    std::process::exit(i32::from(!status.success()))
}
