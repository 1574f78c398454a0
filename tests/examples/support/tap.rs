//! A bus that records the bytes of any driver, and passes them on to a simulator.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use std::cell::RefCell;
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::{i2c, spi};

/// An I2C bus, SPI device and delay in front of `B`. Clones share one log.
///
/// The log has what the controller puts on the wire, however a driver divides it into operations.
/// On I2C, `[F7 < 8]` writes F7 and then reads 8 bytes. On SPI a read sends zeros: `[F7 00 00]`.
/// A wait is `15ms` or `130us`. The simulator has no part in the log.
#[derive(Clone)]
pub struct Tap<B> {
    bus: B,
    log: Rc<RefCell<Vec<String>>>,
}

impl<B: Clone> Tap<B> {
    pub fn new(bus: &B) -> Self {
        Self { bus: bus.clone(), log: Rc::default() }
    }
}

impl<B> Tap<B> {
    /// The log since the last call.
    pub fn take(&self) -> String {
        self.log.take().join(" ")
    }

    fn record_transfer(&self, words: &[String]) {
        self.log.borrow_mut().push(format!("[{}]", words.join(" ")));
    }

    fn record_i2c(&self, operations: &[i2c::Operation<'_>]) {
        let mut words = Vec::new();
        for operation in operations {
            match operation {
                i2c::Operation::Write(bytes) => words.extend(hex(bytes)),
                i2c::Operation::Read(bytes) => words.push(format!("< {}", bytes.len())),
            }
        }
        self.record_transfer(&words);
    }

    fn record_spi(&self, operations: &[spi::Operation<'_, u8>]) {
        let mut sent = Vec::new();
        for operation in operations {
            match operation {
                spi::Operation::Write(bytes) => sent.extend_from_slice(bytes),
                spi::Operation::TransferInPlace(bytes) => sent.extend_from_slice(bytes),
                spi::Operation::Read(bytes) => sent.resize(sent.len() + bytes.len(), 0),
                spi::Operation::Transfer(read, write) => {
                    let end = sent.len() + read.len().max(write.len());
                    sent.extend_from_slice(write);
                    sent.resize(end, 0);
                }
                spi::Operation::DelayNs(_) => {}
            }
        }
        self.record_transfer(&hex(&sent));
    }

    fn record_wait(&self, ns: u32) {
        let entry = if ns.is_multiple_of(1_000_000) {
            format!("{}ms", ns / 1_000_000)
        } else if ns.is_multiple_of(1000) {
            format!("{}us", ns / 1000)
        } else {
            format!("{ns}ns")
        };
        self.log.borrow_mut().push(entry);
    }
}

fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

impl<B: i2c::ErrorType> i2c::ErrorType for Tap<B> {
    type Error = B::Error;
}

impl<B: i2c::I2c> i2c::I2c for Tap<B> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), B::Error> {
        self.record_i2c(operations);
        self.bus.transaction(address, operations)
    }
}

impl<B: embedded_hal_async::i2c::I2c> embedded_hal_async::i2c::I2c for Tap<B> {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), B::Error> {
        self.record_i2c(operations);
        self.bus.transaction(address, operations).await
    }
}

impl<B: spi::ErrorType> spi::ErrorType for Tap<B> {
    type Error = B::Error;
}

impl<B: spi::SpiDevice> spi::SpiDevice for Tap<B> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), B::Error> {
        self.record_spi(operations);
        self.bus.transaction(operations)
    }
}

impl<B: embedded_hal_async::spi::SpiDevice> embedded_hal_async::spi::SpiDevice for Tap<B> {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), B::Error> {
        self.record_spi(operations);
        self.bus.transaction(operations).await
    }
}

impl<B: DelayNs> DelayNs for Tap<B> {
    fn delay_ns(&mut self, ns: u32) {
        self.record_wait(ns);
        self.bus.delay_ns(ns);
    }
}

impl<B: embedded_hal_async::delay::DelayNs> embedded_hal_async::delay::DelayNs for Tap<B> {
    async fn delay_ns(&mut self, ns: u32) {
        self.record_wait(ns);
        self.bus.delay_ns(ns).await;
    }
}

// Some public drivers still use embedded-hal 0.2.

impl<B: i2c::I2c> embedded_hal_02::blocking::i2c::Write for Tap<B> {
    type Error = B::Error;

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), B::Error> {
        i2c::I2c::write(self, address, bytes)
    }
}

impl<B: i2c::I2c> embedded_hal_02::blocking::i2c::WriteRead for Tap<B> {
    type Error = B::Error;

    fn write_read(&mut self, address: u8, bytes: &[u8], answer: &mut [u8]) -> Result<(), B::Error> {
        i2c::I2c::write_read(self, address, bytes, answer)
    }
}

impl<B: DelayNs> embedded_hal_02::blocking::delay::DelayMs<u8> for Tap<B> {
    fn delay_ms(&mut self, ms: u8) {
        DelayNs::delay_ms(self, ms.into());
    }
}
