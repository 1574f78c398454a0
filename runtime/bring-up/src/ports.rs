//! Buses that several devices can take turns on, and whose errors say what to check.

use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::{self, SpiDevice};

use crate::failure::{Failure, Outcome};
use crate::lengths::{Lengths, i2c_bytes, spi_bytes};

const I2C_HINT: &str = "check the power, the pull-ups, SDA and SCL, and that the address pins give \
                        this address";

type I2cTransaction = dyn FnMut(u8, &mut [i2c::Operation<'_>]) -> Outcome;
type SpiTransaction = dyn FnMut(&mut [spi::Operation<'_, u8>]) -> Outcome;

/// An I2C bus.
#[derive(Clone)]
pub struct I2cPort(Rc<RefCell<I2cTransaction>>);

/// An SPI device.
#[derive(Clone)]
pub struct SpiPort(Rc<RefCell<SpiTransaction>>);

/// The delay that a device keeps.
#[derive(Clone)]
pub struct SharedDelay(Rc<RefCell<dyn DelayNs>>);

impl SharedDelay {
    pub(crate) fn new(delay: impl DelayNs + 'static) -> Self {
        Self(Rc::new(RefCell::new(delay)))
    }
}

impl DelayNs for SharedDelay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().delay_ns(ns);
    }
}

impl I2cPort {
    /// `name` is what messages call the bus.
    pub fn new(name: &str, mut bus: impl I2c<Error: Display> + 'static) -> Self {
        let name = name.to_owned();
        let mut lengths = Lengths::default();
        let transaction = move |address, operations: &mut [i2c::Operation<'_>]| {
            let result = bus.transaction(address, operations);
            let length_hint = lengths.note(operations.iter().map(i2c_bytes).sum(), result.is_ok());
            result.map_err(|error| explain(&name, address, error, length_hint))
        };
        Self(Rc::new(RefCell::new(transaction)))
    }
}

fn explain(
    bus: &str,
    address: u8,
    error: impl i2c::Error + Display,
    length_hint: Option<String>,
) -> Failure {
    if let i2c::ErrorKind::NoAcknowledge(_) = error.kind() {
        let message = format!("no acknowledge from {address:#04X} on {bus}\nhelp: {I2C_HINT}");
        return Failure::Message(message);
    }
    let hint = length_hint.unwrap_or(format!(
        "some adapters, the Raspberry Pi's among them, say this when there is no acknowledge; \
         {I2C_HINT}"
    ));
    Failure::Message(format!("a transfer to {address:#04X} on {bus} failed: {error}\nhelp: {hint}"))
}

impl SpiPort {
    /// `name` is what messages call the device.
    pub fn new(name: &str, mut device: impl SpiDevice<Error: Display> + 'static) -> Self {
        let name = name.to_owned();
        let mut lengths = Lengths::default();
        let transaction = move |operations: &mut [spi::Operation<'_, u8>]| {
            let result = device.transaction(operations);
            let length_hint = lengths.note(operations.iter().map(spi_bytes).sum(), result.is_ok());
            result.map_err(|error| {
                let help = length_hint.map(|hint| format!("\nhelp: {hint}")).unwrap_or_default();
                Failure::Message(format!("a transfer on {name} failed: {error}{help}"))
            })
        };
        Self(Rc::new(RefCell::new(transaction)))
    }
}

impl i2c::ErrorType for I2cPort {
    type Error = Failure;
}

impl I2c for I2cPort {
    fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Outcome {
        self.0.borrow_mut()(address, operations)
    }
}

impl spi::ErrorType for SpiPort {
    type Error = Failure;
}

impl SpiDevice for SpiPort {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Outcome {
        self.0.borrow_mut()(operations)
    }
}
