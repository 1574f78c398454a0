//! Transfers written as hex, so that the simulator is tested with no driver in between.

use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::{Operation, SpiDevice};
use regsmith_sim::{I2c, Simulator, Spi};

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

pub trait Raw {
    /// Transfers with commas between them.
    fn send(&self, transfers: &str);
    fn ask(&self, header: &str, len: usize) -> Vec<u8>;
}

/// The I2C address is 60, or 30 on the chip that cannot have that.
fn address(chip: &Simulator<I2c>) -> u8 {
    if format!("{chip:?}").contains("3761") { 0x30 } else { 0x60 }
}

impl Raw for Simulator<I2c> {
    fn send(&self, transfers: &str) {
        for hex in transfers.split(',') {
            self.clone().write(address(self), &bytes(hex)).unwrap();
        }
    }

    fn ask(&self, header: &str, len: usize) -> Vec<u8> {
        let mut answer = vec![0; len];
        self.clone().write_read(address(self), &bytes(header), &mut answer).unwrap();
        answer
    }
}

impl Raw for Simulator<Spi> {
    fn send(&self, transfers: &str) {
        for hex in transfers.split(',') {
            self.clone().write(&bytes(hex)).unwrap();
        }
    }

    fn ask(&self, header: &str, len: usize) -> Vec<u8> {
        let header = bytes(header);
        let mut answer = vec![0; len];
        let mut operations = [Operation::Write(&header), Operation::Read(&mut answer)];
        self.clone().transaction(&mut operations).unwrap();
        answer
    }
}

/// Drops a future that is still pending after this many polls.
pub fn drop_after(polls: usize, future: impl Future) {
    let mut future = pin!(future);
    for _ in 0..polls {
        assert!(future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    }
}

pub fn violations<B>(chip: &Simulator<B>) -> Vec<String> {
    chip.violations().iter().map(ToString::to_string).collect()
}

pub fn chip_3728() -> Simulator<I2c> {
    is31fl3728::sim::i2c(Default::default())
}

pub fn chip_3746a() -> Simulator<I2c> {
    is31fl3746a::sim::i2c(Default::default())
}

pub fn chip_3761() -> Simulator<I2c> {
    is32fl3761::sim::i2c(Default::default())
}
