//! Interrupts a call at one I2C transfer of a [`Recorder`], and works out what a chip then holds.

use std::collections::BTreeMap;
use std::pin::pin;
use std::task::{Context, Waker};

use crate::recorder::Recorder;

#[derive(Clone, Copy, Debug)]
pub enum Interruption {
    /// This many transfers go through, and the next fails before it reaches the chip.
    Error(usize),
    /// This many transfers and waits go through, and the future is dropped at the next.
    Drop(usize),
}

impl Interruption {
    pub fn at_each_of(transfers: usize) -> impl Iterator<Item = Self> {
        (0..transfers).flat_map(|count| [Self::Error(count), Self::Drop(count)])
    }

    /// Runs `call` until it ends or is interrupted.
    pub fn during(self, bus: &Recorder, call: impl Future) {
        match self {
            Self::Error(count) => bus.fail_after(count),
            Self::Drop(count) => bus.stall_after(count),
        }
        let _ = pin!(call).poll(&mut Context::from_waker(Waker::noop()));
        bus.stop_interrupting();
    }
}

/// The bytes of a chip with 8-bit addresses and auto-increment. They start as garbage.
#[derive(Default)]
pub struct Memory {
    page_register: Option<u8>,
    page: u8,
    bytes: BTreeMap<(u8, u8), u8>,
}

impl Memory {
    pub fn with_page_register(address: u8) -> Self {
        Self { page_register: Some(address), ..Self::default() }
    }

    pub fn byte(&self, page: u8, address: u8) -> u8 {
        self.bytes.get(&(page, address)).copied().unwrap_or(0xA5)
    }

    /// Carries out the writes in a recorder's log, and shows `watch` the chip after each.
    pub fn replay(&mut self, log: &str, mut watch: impl FnMut(&Self)) {
        for text in log.split('[').filter_map(|entry| Some(entry.split_once(']')?.0)) {
            let mut bytes = text.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap());
            let first = bytes.next().unwrap();
            for (address, byte) in (first..=u8::MAX).zip(bytes) {
                if Some(address) == self.page_register {
                    self.page = byte;
                } else {
                    self.bytes.insert((self.page, address), byte);
                }
            }
            watch(self);
        }
    }
}
