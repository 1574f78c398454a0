// The start of each program under test: a bus that prints what it is given.
#![allow(warnings)]

use std::convert::Infallible;
use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

use chip::embedded_hal::{delay, digital, i2c, spi};

/// What the chip answers to every read.
static ANSWER: AtomicU8 = AtomicU8::new(0);

/// Whether the next transfer on I2C or SPI fails.
static FAILS: AtomicBool = AtomicBool::new(false);

/// Makes one transfer fail, and then shows what the driver does before the next.
fn recover<B: chip::Interface<Error: Debug>>(mut device: chip::Device<B>) {
    FAILS.store(true, Ordering::Relaxed);
    show(chip::RawTransfers::raw_write(&mut device, &[1]));
    show(chip::RawTransfers::raw_write(&mut device, &[1]));
    FAILS.store(false, Ordering::Relaxed);
}

fn outcome<E>(error: E) -> Result<(), E> {
    if FAILS.swap(false, Ordering::Relaxed) { Err(error) } else { Ok(()) }
}

/// A value of any type, for code that is compiled but never run.
fn any<T>() -> T {
    unreachable!()
}

fn show(value: impl Debug) {
    println!("{value:?}");
}

/// Runs `body` once for each byte that the chip can answer with.
fn with_every_answer(body: &mut dyn FnMut()) {
    for answer in 0..=u8::MAX {
        ANSWER.store(answer, Ordering::Relaxed);
        body();
    }
}

fn answer(bytes: &mut [u8]) {
    bytes.fill(ANSWER.load(Ordering::Relaxed));
    println!("read {}", bytes.len());
}

fn send(bytes: &[u8]) {
    println!("write {bytes:02X?}");
}

/// An I2C bus, an SPI device, an SPI bus, a custom bus, a pin and a delay.
struct Printer;

impl i2c::ErrorType for Printer {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Printer {
    fn transaction(&mut self, to: u8, steps: &mut [i2c::Operation]) -> Result<(), Self::Error> {
        println!("to {to:02X}");
        for step in steps {
            match step {
                i2c::Operation::Write(bytes) => send(bytes),
                i2c::Operation::Read(bytes) => answer(bytes),
            }
        }
        outcome(i2c::ErrorKind::Other)
    }
}

impl spi::ErrorType for Printer {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Printer {
    fn transaction(&mut self, steps: &mut [spi::Operation<u8>]) -> Result<(), Self::Error> {
        println!("select");
        for step in steps {
            match step {
                spi::Operation::Write(bytes) => send(bytes),
                spi::Operation::Read(bytes) => answer(bytes),
                spi::Operation::Transfer(read, write) => spi::SpiBus::transfer(self, read, write)?,
                spi::Operation::TransferInPlace(bytes) => {
                    spi::SpiBus::transfer_in_place(self, bytes)?
                }
                spi::Operation::DelayNs(time) => delay::DelayNs::delay_ns(self, *time),
            }
        }
        outcome(spi::ErrorKind::Other)
    }
}

impl spi::SpiBus for Printer {
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        answer(bytes);
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error> {
        send(bytes);
        Ok(())
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        send(write);
        answer(read);
        Ok(())
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        send(bytes);
        answer(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl chip::bus::CustomBus for Printer {
    type Error = Infallible;

    fn write(&mut self, to: chip::bus::Target, data: &[u8]) -> Result<(), Infallible> {
        show(to);
        send(data);
        Ok(())
    }

    fn read(&mut self, to: chip::bus::Target, _: &[u8], data: &mut [u8]) -> Result<(), Infallible> {
        show(to);
        answer(data);
        Ok(())
    }
}

impl digital::ErrorType for Printer {
    type Error = Infallible;
}

impl digital::OutputPin for Printer {
    fn set_low(&mut self) -> Result<(), Infallible> {
        println!("low");
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        println!("high");
        Ok(())
    }
}

impl delay::DelayNs for Printer {
    fn delay_ns(&mut self, time: u32) {
        println!("wait {time}");
    }
}
