//! Stands in for `linux.rs` on other systems, where only the simulator runs.

use std::time::Duration;

use crate::failure::{Failure, Outcome};
use crate::ports::{I2cPort, SpiPort};

pub fn i2c(_path: &str) -> Outcome<I2cPort> {
    Err(Failure::Message("--i2c works only on Linux".to_owned()))
}

pub fn spi(_path: &str, _mode: u8, _hertz: u32) -> Outcome<SpiPort> {
    Err(Failure::Message("--spi works only on Linux".to_owned()))
}

pub struct Delay;

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        std::thread::sleep(Duration::from_nanos(ns.into()));
    }
}
