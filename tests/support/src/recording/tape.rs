//! Writes down what crosses the bus, answers reads, and interrupts a call.
//!
//! It notes the bytes on the wire, and not how the driver cut them into operations of the HAL.

use embedded_hal::{i2c, spi};

use super::answers::{Answers, Checksum, Question};
use crate::strict::{Step, Stop};

/// Shorter waits only time a latch pulse.
const SHORTEST_WAIT_NS: u32 = 1000;

#[derive(Default)]
pub struct Tape {
    pub checksum: Option<Checksum>,
    pub answers: Answers,
    /// What happens in place of the event with this index. It is `None` once it has happened.
    pub interruption: Option<(Stop, usize)>,
    /// The transfers and waits of the present call.
    pub events: Vec<String>,
    /// The words of the present transfer.
    words: Vec<String>,
    /// The bytes that the present transfer has sent.
    sent: Vec<u8>,
    /// Those of the transfer before, which a read with no header answers.
    sent_before: Vec<u8>,
    i2c_address: Option<u8>,
    pub expected_i2c_address: Option<u8>,
}

impl Tape {
    pub fn take(&mut self, step: Step<'_, '_>) -> Result<(), Stop> {
        match step {
            Step::I2c(address, operations) => {
                assert_eq!(Some(address), self.expected_i2c_address);
                self.interrupt(true)?;
                self.i2c_address = Some(address);
                for operation in operations {
                    match operation {
                        i2c::Operation::Write(bytes) => self.write(bytes),
                        i2c::Operation::Read(bytes) => self.read(bytes),
                    }
                }
                self.end_transfer();
            }
            Step::Spi(operations) => {
                self.interrupt(true)?;
                operations.iter_mut().for_each(|operation| self.clock(operation));
                self.end_transfer();
            }
            Step::Vsb(mut operation) => {
                self.interrupt(true)?;
                self.clock(&mut operation);
            }
            Step::Latch { is_high: true } => self.end_transfer(),
            Step::WaitNs(time) if time >= SHORTEST_WAIT_NS => {
                self.interrupt(false)?;
                self.events.push(match time % 1_000_000 {
                    0 => format!("{}ms", time / 1_000_000),
                    _ => format!("{}us", time / 1000),
                });
            }
            Step::Latch { .. } | Step::WaitNs(_) | Step::Flush => {}
        }
        Ok(())
    }

    /// The events since the last call.
    pub fn take_events(&mut self) -> Vec<String> {
        assert!(self.words.is_empty(), "a transfer was not ended: {:?}", self.words);
        self.sent_before.clear();
        std::mem::take(&mut self.events)
    }

    fn interrupt(&mut self, can_fail: bool) -> Result<(), Stop> {
        let next = self.events.len();
        let is_due =
            |&mut (stop, index): &mut _| index == next && (can_fail || stop == Stop::Stall);
        self.interruption.take_if(is_due).map_or(Ok(()), |(stop, _)| Err(stop))
    }

    fn clock(&mut self, operation: &mut spi::Operation<'_, u8>) {
        match operation {
            spi::Operation::Write(bytes) => self.write(bytes),
            spi::Operation::Read(bytes) | spi::Operation::TransferInPlace(bytes) => {
                self.read(bytes)
            }
            spi::Operation::Transfer(status, bytes) => {
                status.fill(self.answers.status());
                self.write(bytes);
            }
            spi::Operation::DelayNs(_) => unreachable!("the strict bus refuses it"),
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        self.sent.extend(bytes);
        self.words.extend(bytes.iter().map(|byte| format!("{byte:02X}")));
    }

    fn read(&mut self, bytes: &mut [u8]) {
        let question = Question {
            i2c_address: self.i2c_address,
            sent: &self.sent,
            sent_before: &self.sent_before,
        };
        self.answers.fill(&question, self.checksum, bytes);
        self.words.push("<".to_owned());
        self.words.extend(bytes.iter().map(|byte| format!("{byte:02X}")));
    }

    fn end_transfer(&mut self) {
        let mut words = Vec::new();
        for run in self.words.chunk_by(PartialEq::eq) {
            match run.len() {
                ..4 => words.extend_from_slice(run),
                len => words.push(format!("{}×{len}", run[0])),
            }
        }
        self.events.push(format!("[{}]", words.join(" ")));
        self.words.clear();
        self.sent_before = std::mem::take(&mut self.sent);
    }
}
