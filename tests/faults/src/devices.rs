//! The ways in which a driver reaches a simulated chip: directly, or through a real bus crate.
//!
//! Each side has one enum for all of them, so that a driver is compiled once.

use std::cell::RefCell;

use embassy_embedded_hal::adapter::YieldingAsync;
use embassy_embedded_hal::shared_bus::{asynch as embassy, blocking as embassy_blocking};
use embassy_sync::blocking_mutex::NoopMutex;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal::{i2c, spi};
use embedded_hal_bus::spi::{ExclusiveDevice, NoDelay};
use regsmith_sim::{ChipSelect, I2c, Simulator, Spi, SpiBus};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Via {
    /// The simulator itself. On SPI it leaves chip select low when a future is dropped.
    Simulator,
    /// embedded-hal-bus's `ExclusiveDevice`. SPI only.
    Exclusive,
    /// The same on a bus whose `flush` has to wait, so that no drop can raise chip select.
    /// Async SPI only.
    ExclusiveWithSlowFlush,
    /// embedded-hal-bus's `RefCellDevice`. Blocking only.
    RefCell,
    /// embassy-embedded-hal's shared bus.
    Embassy,
}

/// The shared-bus devices borrow their bus, which would otherwise need an owner in each rig.
fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub mod blocking {
    use super::*;

    pub enum AnyI2c {
        Simulator(Simulator<I2c>),
        RefCell(embedded_hal_bus::i2c::RefCellDevice<'static, Simulator<I2c>>),
        Embassy(embassy_blocking::i2c::I2cDevice<'static, NoopRawMutex, Simulator<I2c>>),
    }

    impl i2c::ErrorType for AnyI2c {
        type Error = i2c::ErrorKind;
    }

    impl embedded_hal::i2c::I2c for AnyI2c {
        fn transaction(
            &mut self,
            address: u8,
            operations: &mut [i2c::Operation<'_>],
        ) -> Result<(), Self::Error> {
            let succeeded = match self {
                Self::Simulator(device) => device.transaction(address, operations).is_ok(),
                Self::RefCell(device) => device.transaction(address, operations).is_ok(),
                Self::Embassy(device) => device.transaction(address, operations).is_ok(),
            };
            if succeeded { Ok(()) } else { Err(i2c::ErrorKind::Other) }
        }
    }

    pub enum AnySpi {
        Simulator(Simulator<Spi>),
        Exclusive(ExclusiveDevice<SpiBus, ChipSelect, NoDelay>),
        RefCell(embedded_hal_bus::spi::RefCellDevice<'static, SpiBus, ChipSelect, NoDelay>),
        Embassy(embassy_blocking::spi::SpiDevice<'static, NoopRawMutex, SpiBus, ChipSelect>),
    }

    impl spi::ErrorType for AnySpi {
        type Error = spi::ErrorKind;
    }

    impl embedded_hal::spi::SpiDevice for AnySpi {
        fn transaction(
            &mut self,
            operations: &mut [spi::Operation<'_, u8>],
        ) -> Result<(), Self::Error> {
            let succeeded = match self {
                Self::Simulator(device) => device.transaction(operations).is_ok(),
                Self::Exclusive(device) => device.transaction(operations).is_ok(),
                Self::RefCell(device) => device.transaction(operations).is_ok(),
                Self::Embassy(device) => device.transaction(operations).is_ok(),
            };
            if succeeded { Ok(()) } else { Err(spi::ErrorKind::Other) }
        }
    }

    pub fn i2c(chip: &Simulator<I2c>, via: Via) -> AnyI2c {
        let bus = RefCell::new(chip.clone());
        match via {
            Via::Simulator => AnyI2c::Simulator(chip.clone()),
            Via::RefCell => AnyI2c::RefCell(embedded_hal_bus::i2c::RefCellDevice::new(leak(bus))),
            Via::Embassy => {
                AnyI2c::Embassy(embassy_blocking::i2c::I2cDevice::new(leak(NoopMutex::new(bus))))
            }
            _ => panic!("{via:?} is no blocking I2C device"),
        }
    }

    pub fn spi(chip: &Simulator<Spi>, via: Via) -> AnySpi {
        let bus = chip.spi_bus();
        let pin = chip.chip_select();
        match via {
            Via::Simulator => AnySpi::Simulator(chip.clone()),
            Via::Exclusive => AnySpi::Exclusive(ExclusiveDevice::new_no_delay(bus, pin).unwrap()),
            Via::RefCell => {
                let bus = leak(RefCell::new(bus));
                let device = embedded_hal_bus::spi::RefCellDevice::new_no_delay(bus, pin);
                AnySpi::RefCell(device.unwrap())
            }
            Via::Embassy => {
                let bus = leak(NoopMutex::new(RefCell::new(bus)));
                AnySpi::Embassy(embassy_blocking::spi::SpiDevice::new(bus, pin))
            }
            Via::ExclusiveWithSlowFlush => panic!("{via:?} is no blocking SPI device"),
        }
    }
}

pub mod asynch {
    use super::*;

    pub enum AnyI2c {
        Simulator(Simulator<I2c>),
        Embassy(embassy::i2c::I2cDevice<'static, NoopRawMutex, Simulator<I2c>>),
    }

    impl i2c::ErrorType for AnyI2c {
        type Error = i2c::ErrorKind;
    }

    impl embedded_hal_async::i2c::I2c for AnyI2c {
        async fn transaction(
            &mut self,
            address: u8,
            operations: &mut [i2c::Operation<'_>],
        ) -> Result<(), Self::Error> {
            let succeeded = match self {
                Self::Simulator(device) => device.transaction(address, operations).await.is_ok(),
                Self::Embassy(device) => device.transaction(address, operations).await.is_ok(),
            };
            if succeeded { Ok(()) } else { Err(i2c::ErrorKind::Other) }
        }
    }

    pub enum AnySpi {
        Simulator(Simulator<Spi>),
        Exclusive(ExclusiveDevice<SpiBus, ChipSelect, NoDelay>),
        SlowFlush(ExclusiveDevice<YieldingAsync<SpiBus>, ChipSelect, NoDelay>),
        Embassy(embassy::spi::SpiDevice<'static, NoopRawMutex, SpiBus, ChipSelect>),
    }

    impl spi::ErrorType for AnySpi {
        type Error = spi::ErrorKind;
    }

    impl embedded_hal_async::spi::SpiDevice for AnySpi {
        async fn transaction(
            &mut self,
            operations: &mut [spi::Operation<'_, u8>],
        ) -> Result<(), Self::Error> {
            let succeeded = match self {
                Self::Simulator(device) => device.transaction(operations).await.is_ok(),
                Self::Exclusive(device) => device.transaction(operations).await.is_ok(),
                Self::SlowFlush(device) => device.transaction(operations).await.is_ok(),
                Self::Embassy(device) => device.transaction(operations).await.is_ok(),
            };
            if succeeded { Ok(()) } else { Err(spi::ErrorKind::Other) }
        }
    }

    pub fn i2c(chip: &Simulator<I2c>, via: Via) -> AnyI2c {
        match via {
            Via::Simulator => AnyI2c::Simulator(chip.clone()),
            Via::Embassy => {
                AnyI2c::Embassy(embassy::i2c::I2cDevice::new(leak(Mutex::new(chip.clone()))))
            }
            _ => panic!("{via:?} is no async I2C device"),
        }
    }

    pub fn spi(chip: &Simulator<Spi>, via: Via) -> AnySpi {
        let bus = chip.spi_bus();
        let pin = chip.chip_select();
        match via {
            Via::Simulator => AnySpi::Simulator(chip.clone().with_chip_select_left_low()),
            Via::Exclusive => AnySpi::Exclusive(ExclusiveDevice::new_no_delay(bus, pin).unwrap()),
            Via::ExclusiveWithSlowFlush => {
                let bus = YieldingAsync::new(bus);
                AnySpi::SlowFlush(ExclusiveDevice::new_no_delay(bus, pin).unwrap())
            }
            Via::Embassy => {
                AnySpi::Embassy(embassy::spi::SpiDevice::new(leak(Mutex::new(bus)), pin))
            }
            Via::RefCell => panic!("{via:?} is no async SPI device"),
        }
    }
}
