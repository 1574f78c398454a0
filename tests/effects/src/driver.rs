//! What a way of running calls must offer, and the bus that it is given.

use std::cell::RefCell;
use std::rc::Rc;

use crate::call::{Call, Outcome};

/// A driver for one subject.
pub trait Driver {
    /// Makes a new `Device`, inside a `Matrix` if the chip has one.
    ///
    /// A transfer limit that is too low for the chip is raised to the least that works. The result
    /// is the limit that holds.
    fn start(&mut self, bus: SharedBus, transfer_limit: usize) -> usize;

    fn call(&mut self, call: &Call) -> Outcome;
}

pub type SharedBus = Rc<RefCell<dyn Bus>>;

pub trait Bus {
    /// One I2C transaction or chip-select period. It fills in what the chip sends.
    fn transfer(&mut self, parts: &mut [Part]) -> Result<(), Interruption>;

    fn wait_ns(&mut self, time: u32);
}

pub enum Part {
    Send(Vec<u8>),
    Receive(Vec<u8>),
    /// SPI only: each byte is sent, and replaced by the chip's.
    Exchange(Vec<u8>),
}

pub enum Interruption {
    Error,
    /// The transfer never ends.
    Stall,
}
