//! An I2C adapter that takes only short transfers, before a simulated chip.

use std::fmt;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, Operation};
use is32fl3761::{Address, Device, sim};
use regsmith_bring_up::{I2cPort, Setup, bring_up};

use crate::boards::{BUS, driver_3761};

/// What a CP2112 takes in one write.
const CP2112: usize = 61;

struct Adapter {
    chip: sim::Simulator<sim::I2c>,
    most_bytes: usize,
}

#[derive(Debug)]
struct InvalidArgument;

impl fmt::Display for InvalidArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Invalid argument")
    }
}

impl i2c::Error for InvalidArgument {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl ErrorType for Adapter {
    type Error = InvalidArgument;
}

impl I2c for Adapter {
    fn transaction(&mut self, to: u8, steps: &mut [Operation<'_>]) -> Result<(), InvalidArgument> {
        if matches!(steps, [Operation::Write(bytes), ..] if bytes.len() > self.most_bytes) {
            return Err(InvalidArgument);
        }
        self.chip.transaction(to, steps).unwrap();
        Ok(())
    }
}

/// The report, or the error.
fn bring_up_through(most_bytes: usize, transfer_limit: Option<usize>) -> Result<String, String> {
    let address = Address::new(0x30).unwrap();
    let mut chip = sim::i2c(address);
    let port = I2cPort::new("the adapter", Adapter { chip: chip.clone(), most_bytes });
    let setup =
        Setup { name: "CHIP", bus: &BUS, device: None, address: 0x30, chips: 1, transfer_limit };
    let connect = |_| Device::i2c(port.clone(), address);
    let mut out = Vec::new();
    bring_up(&setup, &driver_3761(), connect, &mut chip, &mut out).map_err(|it| it.to_string())?;
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn a_long_transfer_that_fails_after_short_ones_names_the_flag() {
    let error = bring_up_through(CP2112, None).unwrap_err();
    assert!(error.contains("Invalid argument") && error.contains("--transfer-limit"), "{error}");
    assert!(!error.contains("pull-ups"), "{error}");
}

#[test]
fn a_bus_on_which_nothing_works_names_the_wiring() {
    let error = bring_up_through(0, None).unwrap_err();
    assert!(error.contains("pull-ups") && !error.contains("--transfer-limit"), "{error}");
}

#[test]
fn the_adapters_limit_gets_every_dot_walked() {
    let report = bring_up_through(CP2112, Some(CP2112)).unwrap();
    assert!(report.contains("y = 11\n"), "{report}");
    assert!(bring_up_through(CP2112, Some(CP2112 + 2)).is_err());
}

#[test]
fn a_limit_below_the_chips_needs_is_refused() {
    let error = bring_up_through(CP2112, Some(1)).unwrap_err();
    assert!(error.starts_with("--transfer-limit 1 is too low: the chip needs"), "{error}");
}
