//! The flags, checked against the chip.

use std::ffi::OsString;

use clap::Parser;
use clap::error::ErrorKind;

use crate::chip::{Bus, BusKind, Chip};

/// Brings up a chip on a Linux bus. With no bus, runs it on the simulator.
#[derive(Parser)]
struct Flags {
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
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=64))]
    chain: u8,
    /// The most bytes that the adapter takes in one transfer, not counting an I2C address byte.
    #[arg(long, value_name = "BYTES")]
    transfer_limit: Option<usize>,
}

/// What the flags ask for, once it is known to be possible.
pub struct Setup {
    /// The chip's part number.
    pub name: &'static str,
    /// The bus to use.
    pub bus: &'static Bus,
    /// The Linux device, or `None` for the simulator.
    pub device: Option<String>,
    /// The I2C address; 0 on other buses.
    pub address: u8,
    /// The length of the chain; 1 for a single chip.
    pub chips: usize,
    /// The most bytes in one transfer, if the bus has a limit.
    pub transfer_limit: Option<usize>,
}

impl Setup {
    /// The first argument is the name of the program.
    pub fn from_arguments(
        chip: &'static Chip,
        arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    ) -> Result<Self, clap::Error> {
        let refusal = |problem: String| clap::Error::raw(ErrorKind::InvalidValue, problem + "\n");
        let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
        // Messages repeat the arguments, and a terminal would act on such a character.
        let has_control = |text: &&OsString| text.to_string_lossy().contains(char::is_control);
        if let Some(argument) = arguments.iter().skip(1).find(has_control) {
            return Err(refusal(format!("the argument {argument:?} has a control character")));
        }
        Self::from_flags(chip, Flags::try_parse_from(arguments)?).map_err(refusal)
    }

    fn from_flags(chip: &'static Chip, flags: Flags) -> Result<Self, String> {
        let bus = choose_bus(chip, &flags)?;
        let chips = usize::from(flags.chain);
        if chips > 1 && !bus.chains {
            return Err(format!("the {} cannot be chained on {}", chip.name, bus.kind));
        }
        if chips > chip.longest_built_in_chain && chips != chip.long_chain {
            return Err(format!(
                "this program was built for chains of up to {}\n\
                 help: build it again with BRING_UP_CHAIN={chips} in the environment",
                chip.longest_built_in_chain
            ));
        }
        let address = match flags.address {
            Some(address) => check_address(chip, bus, address)?,
            None => bus.addresses.first().copied().unwrap_or(0),
        };
        let device = flags.i2c.or(flags.spi);
        let transfer_limit = flags.transfer_limit;
        Ok(Self { name: chip.name, bus, device, address, chips, transfer_limit })
    }
}

fn choose_bus(chip: &'static Chip, flags: &Flags) -> Result<&'static Bus, String> {
    let kind = if flags.i2c.is_some() {
        BusKind::I2c
    } else if flags.spi.is_some() {
        BusKind::Spi
    } else {
        let for_chain = chip.buses.iter().find(|bus| bus.chains && flags.chain > 1);
        return Ok(for_chain.unwrap_or(&chip.buses[0]));
    };
    let bus = chip.buses.iter().find(|bus| bus.kind == kind);
    bus.ok_or_else(|| format!("the {} has no {kind}", chip.name))
}

fn check_address(chip: &Chip, bus: &Bus, address: u8) -> Result<u8, String> {
    if bus.addresses.contains(&address) {
        return Ok(address);
    }
    let hint = if bus.addresses.contains(&(address >> 1)) {
        format!("that is the 8-bit form of {:#04X}", address >> 1)
    } else {
        let known: Vec<_> = bus.addresses.iter().map(|known| format!("{known:#04X}")).collect();
        format!("it can have {}", known.join(", "))
    };
    Err(format!("the {} cannot have the address {address:#04X}; {hint}", chip.name))
}

/// Decimal, `0x60` or `60h`.
fn parse_address(text: &str) -> Result<u8, &'static str> {
    let text = text.to_lowercase();
    let number = match text.strip_prefix("0x").or(text.strip_suffix('h')) {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => text.parse(),
    };
    number.map_err(|_| "write a 7-bit address such as 0x60")
}
