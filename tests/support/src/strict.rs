//! A bus that refuses every operation which some common HAL gets wrong.
//!
//! It is one type for every kind of bus, blocking and async. A driver is compiled anew for each type
//! of bus, so tests that share this one share that work.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::{i2c, spi};

use crate::operations::is_listed;

/// An I2C bus, SPI device, VSB with its latch pin, and delay. Clones lead to the same chip.
#[derive(Clone)]
pub struct StrictBus(Rc<RefCell<Handler>>);

type Handler = dyn FnMut(Step<'_, '_>) -> Result<(), Stop>;

/// One call of the HAL.
#[derive(Debug)]
pub(crate) enum Step<'a, 'b> {
    I2c(u8, &'a mut [i2c::Operation<'b>]),
    Spi(&'a mut [spi::Operation<'b, u8>]),
    Vsb(spi::Operation<'b, u8>),
    Flush,
    Latch { is_high: bool },
    WaitNs(u32),
}

/// Why a step does not succeed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    Fail,
    /// The step never ends, which only an async one can do.
    Stall,
}

impl StrictBus {
    pub(crate) fn new(handler: impl FnMut(Step<'_, '_>) -> Result<(), Stop> + 'static) -> Self {
        Self(Rc::new(RefCell::new(handler)))
    }

    /// A bus that leads to `chip`, which must take every transfer.
    pub fn i2c(mut chip: impl i2c::I2c + DelayNs + 'static) -> Self {
        Self::new(move |step| {
            match step {
                Step::I2c(address, operations) => chip.transaction(address, operations).unwrap(),
                Step::WaitNs(time) => chip.delay_ns(time),
                _ => panic!("the chip is on I2C"),
            }
            Ok(())
        })
    }

    /// Like [`Self::i2c`].
    pub fn spi(mut chip: impl spi::SpiDevice + DelayNs + 'static) -> Self {
        Self::new(move |step| {
            match step {
                Step::Spi(operations) => chip.transaction(operations).unwrap(),
                Step::WaitNs(time) => chip.delay_ns(time),
                _ => panic!("the chip is on SPI"),
            }
            Ok(())
        })
    }

    /// Like [`Self::i2c`].
    pub fn vsb(mut chip: impl spi::SpiBus + OutputPin + DelayNs + 'static) -> Self {
        use spi::Operation::{Read, Transfer, TransferInPlace, Write};
        Self::new(move |step| {
            match step {
                Step::Vsb(Read(bytes)) => chip.read(bytes).unwrap(),
                Step::Vsb(Write(bytes)) => chip.write(bytes).unwrap(),
                Step::Vsb(Transfer(read, sent)) => chip.transfer(read, sent).unwrap(),
                Step::Vsb(TransferInPlace(bytes)) => chip.transfer_in_place(bytes).unwrap(),
                Step::Flush => chip.flush().unwrap(),
                Step::Latch { is_high } => chip.set_state(is_high.into()).unwrap(),
                Step::WaitNs(time) => chip.delay_ns(time),
                _ => panic!("the chip is on VSB"),
            }
            Ok(())
        })
    }

    fn take(&self, step: Step<'_, '_>) -> Result<(), Stop> {
        assert!(is_listed(&step), "a driver may not issue {step:02X?}");
        self.0.borrow_mut()(step)
    }

    async fn take_or_stall(&self, step: Step<'_, '_>) -> Result<(), Stop> {
        match self.take(step) {
            Err(Stop::Stall) => std::future::pending().await,
            result => result,
        }
    }

    fn set_latch(&self, is_high: bool) -> Result<(), Infallible> {
        self.take(Step::Latch { is_high }).expect("a latch pin cannot fail");
        Ok(())
    }
}

impl i2c::ErrorType for StrictBus {
    type Error = i2c::ErrorKind;
}

impl spi::ErrorType for StrictBus {
    type Error = spi::ErrorKind;
}

impl digital::ErrorType for StrictBus {
    type Error = Infallible;
}

impl OutputPin for StrictBus {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_latch(true)
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_latch(false)
    }
}

type I2cResult = Result<(), i2c::ErrorKind>;

fn i2c_result(result: Result<(), Stop>) -> I2cResult {
    result.map_err(|_| i2c::ErrorKind::Other)
}

type SpiResult = Result<(), spi::ErrorKind>;

fn spi_result(result: Result<(), Stop>) -> SpiResult {
    result.map_err(|_| spi::ErrorKind::Other)
}

/// Implements the traits of one of the two HALs.
macro_rules! buses {
    ($hal:ident, $take:ident $(, $async:ident, $await:ident)?) => {
        impl $hal::i2c::I2c for StrictBus {
            $($async)? fn write(&mut self, address: u8, bytes: &[u8]) -> I2cResult {
                let operations = &mut [i2c::Operation::Write(bytes)];
                i2c_result(self.$take(Step::I2c(address, operations))$(.$await)?)
            }

            $($async)? fn read(&mut self, address: u8, bytes: &mut [u8]) -> I2cResult {
                let operations = &mut [i2c::Operation::Read(bytes)];
                i2c_result(self.$take(Step::I2c(address, operations))$(.$await)?)
            }

            $($async)? fn write_read(&mut self, address: u8, sent: &[u8], read: &mut [u8]) -> I2cResult {
                let operations = &mut [i2c::Operation::Write(sent), i2c::Operation::Read(read)];
                i2c_result(self.$take(Step::I2c(address, operations))$(.$await)?)
            }

            $($async)? fn transaction(&mut self, _: u8, all: &mut [i2c::Operation<'_>]) -> I2cResult {
                panic!("a driver may not issue an I2C transaction: {all:02X?}")
            }
        }

        impl $hal::spi::SpiDevice for StrictBus {
            $($async)? fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> SpiResult {
                spi_result(self.$take(Step::Spi(all))$(.$await)?)
            }
        }

        impl $hal::spi::SpiBus for StrictBus {
            $($async)? fn read(&mut self, bytes: &mut [u8]) -> SpiResult {
                spi_result(self.$take(Step::Vsb(spi::Operation::Read(bytes)))$(.$await)?)
            }

            $($async)? fn write(&mut self, bytes: &[u8]) -> SpiResult {
                spi_result(self.$take(Step::Vsb(spi::Operation::Write(bytes)))$(.$await)?)
            }

            $($async)? fn transfer(&mut self, read: &mut [u8], sent: &[u8]) -> SpiResult {
                spi_result(self.$take(Step::Vsb(spi::Operation::Transfer(read, sent)))$(.$await)?)
            }

            $($async)? fn transfer_in_place(&mut self, bytes: &mut [u8]) -> SpiResult {
                spi_result(self.$take(Step::Vsb(spi::Operation::TransferInPlace(bytes)))$(.$await)?)
            }

            $($async)? fn flush(&mut self) -> SpiResult {
                spi_result(self.$take(Step::Flush)$(.$await)?)
            }
        }

        impl $hal::delay::DelayNs for StrictBus {
            $($async)? fn delay_ns(&mut self, time: u32) {
                self.$take(Step::WaitNs(time))$(.$await)?.expect("a wait cannot fail");
            }
        }
    };
}

buses!(embedded_hal, take);
buses!(embedded_hal_async, take_or_stall, async, await);
