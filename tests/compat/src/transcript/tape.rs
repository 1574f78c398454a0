//! A bus of every kind that writes the transcript.
//!
//! A line is `call: transfers -> result`. `[a < b]` is one transfer that sends `a` and reads `b`,
//! `60:` is an I2C address, and `FF*72` is a run of equal bytes.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::rc::Rc;

use embedded_hal::{digital, i2c, spi};

/// Clones write to the same transcript.
#[derive(Clone, Default)]
pub struct Tape(Rc<RefCell<State>>);

#[derive(Default)]
struct State {
    transcript: String,
    /// The transfers and waits of the present call.
    events: Vec<String>,
    /// The parts of the present transfer.
    parts: Vec<String>,
    /// Bytes sent since the last part, so that it does not matter how they were cut into writes.
    sent: Vec<u8>,
    bytes_read: u8,
}

impl Tape {
    pub fn heading(&self, title: &str) {
        self.0.borrow_mut().transcript += &format!("\n# {title}\n");
    }

    /// Ends the line of a call that has just returned `result`.
    pub fn line(&self, call: impl Display, result: impl Debug) {
        self.0.borrow_mut().line(&call, &result);
    }

    pub fn transcript(&self) -> String {
        self.0.borrow().transcript.clone()
    }
}

impl State {
    fn line(&mut self, call: &dyn Display, result: &dyn Debug) {
        assert!(self.sent.is_empty() && self.parts.is_empty(), "{call} did not end its transfer");
        self.transcript += &format!("{call}:");
        for event in self.events.drain(..) {
            self.transcript += &format!(" {event}");
        }
        let result = format!("{result:?}");
        if result != "Ok(())" && result != "()" {
            self.transcript += &format!(" -> {result}");
        }
        self.transcript += "\n";
        self.bytes_read = 0;
    }

    fn push_bytes(&mut self, bytes: &[u8]) {
        for run in bytes.chunk_by(|a, b| a == b) {
            if run.len() > 3 {
                self.parts.push(format!("{:02X}*{}", run[0], run.len()));
            } else {
                self.parts.extend(run.iter().map(|byte| format!("{byte:02X}")));
            }
        }
    }

    fn push_sent(&mut self) {
        let sent = std::mem::take(&mut self.sent);
        self.push_bytes(&sent);
    }

    /// Every call reads the same bytes, so that a change in one line leaves the others alone.
    fn read(&mut self, bytes: &mut [u8]) {
        for byte in bytes.iter_mut() {
            *byte = self.bytes_read.wrapping_mul(0x3B).wrapping_add(0x96);
            self.bytes_read = self.bytes_read.wrapping_add(1);
        }
        self.push_sent();
        self.parts.push("<".to_owned());
        self.push_bytes(bytes);
    }

    /// Sending zeros while reading is written like a plain read.
    fn exchange(&mut self, read: &mut [u8], sent: &[u8]) {
        if sent.iter().any(|&byte| byte != 0) || sent.len() > read.len() {
            self.sent.extend(sent);
            self.push_sent();
            self.parts.push("while".to_owned());
        }
        self.read(read);
    }

    fn spi(&mut self, operation: &mut spi::Operation<'_, u8>) {
        match operation {
            spi::Operation::Write(bytes) => self.sent.extend(*bytes),
            spi::Operation::Read(bytes) => self.read(bytes),
            spi::Operation::Transfer(read, sent) => self.exchange(read, sent),
            spi::Operation::TransferInPlace(bytes) => {
                let sent = bytes.to_vec();
                self.exchange(bytes, &sent);
            }
            spi::Operation::DelayNs(ns) => self.wait(*ns),
        }
    }

    fn end_transfer(&mut self) {
        self.push_sent();
        let parts = std::mem::take(&mut self.parts);
        self.events.push(format!("[{}]", parts.join(" ")));
    }

    fn wait(&mut self, ns: u32) {
        self.events.push(match ns {
            ..1000 => format!("{ns}ns"),
            _ => format!("{}us", ns / 1000),
        });
    }
}

impl i2c::ErrorType for Tape {
    type Error = Infallible;
}

impl spi::ErrorType for Tape {
    type Error = Infallible;
}

impl digital::ErrorType for Tape {
    type Error = Infallible;
}

/// The latch pin.
impl digital::OutputPin for Tape {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().end_transfer();
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

macro_rules! buses {
    ($hal:ident $($async:ident)?) => {
        impl $hal::i2c::I2c for Tape {
            $($async)? fn transaction(
                &mut self,
                address: u8,
                operations: &mut [i2c::Operation<'_>],
            ) -> Result<(), Infallible> {
                let mut state = self.0.borrow_mut();
                state.parts.push(format!("{address:02X}:"));
                for operation in operations {
                    match operation {
                        i2c::Operation::Write(bytes) => state.sent.extend(*bytes),
                        i2c::Operation::Read(bytes) => state.read(bytes),
                    }
                }
                state.end_transfer();
                Ok(())
            }
        }

        impl $hal::spi::SpiDevice for Tape {
            $($async)? fn transaction(
                &mut self,
                operations: &mut [spi::Operation<'_, u8>],
            ) -> Result<(), Infallible> {
                let mut state = self.0.borrow_mut();
                for operation in operations {
                    state.spi(operation);
                }
                state.end_transfer();
                Ok(())
            }
        }

        impl $hal::spi::SpiBus for Tape {
            $($async)? fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
                self.0.borrow_mut().read(bytes);
                Ok(())
            }

            $($async)? fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
                self.0.borrow_mut().sent.extend(bytes);
                Ok(())
            }

            $($async)? fn transfer(&mut self, to: &mut [u8], from: &[u8]) -> Result<(), Infallible> {
                self.0.borrow_mut().exchange(to, from);
                Ok(())
            }

            $($async)? fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
                self.0.borrow_mut().spi(&mut spi::Operation::TransferInPlace(bytes));
                Ok(())
            }

            $($async)? fn flush(&mut self) -> Result<(), Infallible> {
                Ok(())
            }
        }

        impl $hal::delay::DelayNs for Tape {
            $($async)? fn delay_ns(&mut self, ns: u32) {
                self.0.borrow_mut().wait(ns);
            }
        }
    };
}

buses!(embedded_hal);
buses!(embedded_hal_async async);
