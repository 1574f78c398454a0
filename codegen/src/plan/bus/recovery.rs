//! The answer that a chip may still be waiting to give after an interruption.
//!
//! On SPI and VSB it would give that during the next transfer, and ignore what that sends. So the
//! driver first *drains* it, with a transfer of zeros. On I2C the next write ends it by itself.

use super::Framings;
use super::pattern::Pattern;
use crate::model::{BusKind, Chip, Header};

/// How many zeros the driver clocks for each chip, and when.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Drain {
    /// For an answer whose length is not known. 0 if the chip never waits with one.
    pub bytes: u32,
    /// Never fewer than this: as many zeros as a header has may ask for another answer.
    pub least_bytes: u32,
    /// A write that is cut short can look like a request, so they follow any failed transfer.
    /// Otherwise they follow only one that has no address, as a command with a late answer is.
    pub follows_any_failure: bool,
}

impl Drain {
    pub(super) fn of(chip: &Chip, kind: BusKind, framings: &Framings, max_data_bytes: u32) -> Self {
        let widest = widest_late_answer(chip, framings, max_data_bytes);
        if kind == BusKind::I2c || widest == 0 {
            return Self::default();
        }
        let framing = framings.addressed();
        let starts_with_zeros = |pattern: &Pattern| pattern.header().all(|field| field.fixed == 0);
        let zeros_are_an_access = !framing.answers_later()
            && chip.headers().contains(&Header::Address)
            && (starts_with_zeros(&framing.write) || starts_with_zeros(&framing.read[0]));
        if zeros_are_an_access {
            // The chip may not be waiting after all. One byte is at most a header, and moves no data.
            return Self { bytes: 1, least_bytes: 1, follows_any_failure: false };
        }
        // On a chip that steps, a byte after a short answer reads the next address, and may clear a
        // flag there. So it is left out, unless the zeros would then ask for address 0.
        let is_exact = chip.burst_reads && !framing.read.first().is_some_and(starts_with_zeros);
        Self {
            bytes: framings.of(Header::None).room(widest),
            least_bytes: if is_exact { 1 } else { framing.header_bytes() + 1 },
            follows_any_failure: true,
        }
    }
}

/// The most data bytes that come in a later transfer than their request.
fn widest_late_answer(chip: &Chip, framings: &Framings, max_data_bytes: u32) -> u32 {
    let answers_later = framings.addressed().answers_later();
    let skipped = framings.addressed().skipped_bytes();
    let mut lengths = Vec::new();
    for command in &chip.commands {
        if answers_later || command.wait_us > 0 {
            lengths.extend(command.output.as_ref().map(|output| output.size));
        }
    }
    if answers_later {
        let registers = chip.registers.iter().filter(|it| it.access.readable());
        lengths.extend(registers.map(|register| register.size + skipped));
        let buffers = chip.buffers.iter().filter(|it| it.access.readable());
        lengths.extend(buffers.map(|buffer| buffer.max_bytes.min(max_data_bytes)));
        lengths.extend(chip.commands.iter().filter(|it| it.by_reading).map(|_| 1 + skipped));
    }
    lengths.into_iter().max().unwrap_or(0)
}
