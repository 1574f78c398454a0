//! Which bus a capture shows, and which addresses on it are the chip's.

use anyhow::{Result, anyhow, bail};

use super::flags::Flags;
use crate::capture::{Capture, Protocol, Selection, Warn, pins_help};
use crate::commands::UsageError;
use crate::model::{Bus, BusKind, Chip};

/// What to look for in a capture.
pub struct Choice<'a> {
    pub bus: &'a Bus,
    pub protocol: Protocol,
    pub selection: Selection,
    /// I2C addresses, or numbers on the address pins of an SPI chip. Most SPI chips have none.
    pub addresses: Vec<u8>,
    pub chain: usize,
}

fn wrong_call(text: String) -> anyhow::Error {
    anyhow!(UsageError(format!("error: {text}")))
}

impl<'a> Choice<'a> {
    pub fn new(chip: &'a Chip, capture: &Capture, flags: &Flags, warn: Warn<'_>) -> Result<Self> {
        let mut pins = flags.pins.clone().unwrap_or_default();
        pins.lacks_miso = flags.no_miso;
        if flags.no_miso && pins.names_miso() {
            bail!(wrong_call("`--no-miso` is given, but `--pins` names MISO".to_owned()));
        }
        let selection = Selection { pins, analyzer: flags.analyzer.clone() };
        let bus = match flags.bus {
            Some(named) => named_bus(chip, named.kind())?,
            None => shown_bus(chip, capture, flags, &selection)?,
        };
        let label = bus.kind.label();
        let protocol = protocol(bus, flags);
        if !selection.pins.suit(protocol) {
            bail!(wrong_call(format!("`--pins` names a pin that {label} does not have")));
        }
        if flags.spi_mode.is_some() && bus.kind == BusKind::I2c {
            bail!(wrong_call("`--spi-mode` does not apply to I2C".to_owned()));
        }
        if flags.no_miso && bus.kind == BusKind::I2c {
            bail!(wrong_call("`--no-miso` does not apply to I2C".to_owned()));
        }
        if flags.chain > 1 && !bus.chain {
            bail!(wrong_call(format!("{} cannot be chained on {label}", chip.name)));
        }
        let addresses = addresses(chip, bus, flags.address, warn)?;
        Ok(Self { bus, protocol, selection, addresses, chain: flags.chain.into() })
    }
}

/// The lowest bit of the command byte that an address pin sets.
pub fn strap_shift(bus: &Bus) -> u32 {
    bus.straps.iter().map(|strap| strap.lsb).min().unwrap_or(0)
}

fn protocol(bus: &Bus, flags: &Flags) -> Protocol {
    let mode = flags.spi_mode.unwrap_or(bus.mode);
    match bus.kind {
        BusKind::I2c => Protocol::I2c,
        BusKind::Spi => Protocol::Spi(mode),
        BusKind::Vsb => Protocol::Vsb(mode),
    }
}

fn named_bus(chip: &Chip, kind: BusKind) -> Result<&Bus> {
    chip.bus(kind).ok_or_else(|| {
        let help = bus_help(&chip.buses.iter().collect::<Vec<_>>());
        wrong_call(format!("{} has no {}\n{help}", chip.name, kind.label()))
    })
}

fn shown_bus<'a>(
    chip: &'a Chip,
    capture: &Capture,
    flags: &Flags,
    selection: &Selection,
) -> Result<&'a Bus> {
    let mut buses: Vec<&Bus> = chip.buses.iter().collect();
    narrow(&mut buses, |bus| selection.pins.suit(protocol(bus, flags)));
    narrow(&mut buses, |bus| flags.chain == 1 || bus.chain);
    narrow(&mut buses, |bus| flags.spi_mode.is_none() || bus.kind != BusKind::I2c);
    narrow(&mut buses, |bus| !flags.no_miso || bus.kind != BusKind::I2c);
    narrow(&mut buses, |bus| flags.address.is_none() || has_addresses(bus));
    narrow(&mut buses, |bus| capture.has(protocol(bus, flags), selection));
    // SPI and VSB have the same pins, and only the name of the last one tells them apart.
    match capture.names_a_latch(selection) {
        Some(true) => narrow(&mut buses, |bus| bus.kind != BusKind::Spi),
        Some(false) if buses.iter().any(|bus| bus.kind == BusKind::Spi) => {
            buses.retain(|bus| bus.kind != BusKind::Vsb);
        }
        _ => {}
    }
    if let [only] = buses[..] {
        return Ok(only);
    }
    if let Some(channels) = capture.channels()
        && !capture.has(protocol(buses[0], flags), selection)
    {
        let protocols: Vec<Protocol> = buses.iter().map(|bus| protocol(bus, flags)).collect();
        let help = pins_help(&protocols, channels);
        bail!("error: the capture's channels do not have the usual names of a bus\n{help}");
    }
    let help = bus_help(&buses);
    Err(wrong_call(format!("the capture does not show which bus {} is on\n{help}", chip.name)))
}

/// Keeps the buses that fit, unless none does. A later step then says what is wrong.
fn narrow(buses: &mut Vec<&Bus>, fits: impl Fn(&Bus) -> bool) {
    if buses.iter().any(|bus| fits(bus)) {
        buses.retain(|bus| fits(bus));
    }
}

fn bus_help(buses: &[&Bus]) -> String {
    let flags: Vec<String> =
        buses.iter().map(|bus| format!("`--bus {}`", bus.kind.key())).collect();
    format!("help: give {}", flags.join(" or "))
}

fn has_addresses(bus: &Bus) -> bool {
    bus.kind == BusKind::I2c || !bus.straps.is_empty()
}

fn addresses(chip: &Chip, bus: &Bus, given: Option<u8>, warn: Warn<'_>) -> Result<Vec<u8>> {
    let name = &chip.name;
    let label = bus.kind.label();
    if !has_addresses(bus) {
        return match given {
            Some(_) => Err(wrong_call(format!("{name} has no address on {label}"))),
            None => Ok(Vec::new()),
        };
    }
    let shift = if bus.kind == BusKind::I2c { 0 } else { strap_shift(bus) };
    let possible: Vec<u8> =
        bus.addresses(&chip.enums).into_iter().map(|(bits, _)| bits >> shift).collect();
    let Some(given) = given else {
        return Ok(possible);
    };
    if !possible.contains(&given) {
        if bus.kind != BusKind::I2c {
            bail!(wrong_call(format!("on {label}, the address of {name} is one of {possible:?}")));
        }
        // A translator on the bus, or a part from another maker, can still put it there.
        warn(&format!("{name} cannot have the address {given:#04X}, by its description"));
    }
    Ok(vec![given])
}
