//! What the decoder gives back.

use super::map::{BufferId, Element, Target};
use super::state::value::Byte;
use super::transfer::{End, Listening, Transfer};
use super::violation::Violation;

/// One transfer and its meaning.
#[derive(Clone, Debug)]
pub struct Decoded {
    /// The controller's bytes, without those that only clock an answer out.
    pub sent: Vec<u8>,
    /// The chip's bytes, without those that cross MISO before the answer.
    pub answer: Vec<Byte>,
    /// The first byte on MISO, if the chip sends its status there.
    pub status: Option<u8>,
    pub events: Vec<ChipEvent>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ChipEvent {
    /// 0 is the chip nearest to the controller.
    pub chip: usize,
    pub event: Event,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// Bytes of `value` that the transfer did not carry are as the chip held them.
    Wrote {
        element: Element,
        value: Vec<Byte>,
    },
    /// Bytes of `value` that the transfer did not carry are as the chip held them.
    Read {
        element: Element,
        value: Vec<Byte>,
    },
    /// A read differs from `expected` in bits that were written. The chip may have changed them.
    Contradiction {
        element: Element,
        expected: Vec<Byte>,
    },
    /// The controller named what it will read next.
    Requested(Target),
    /// The status byte differs from that of the transfer before.
    Status {
        element: Element,
        value: Vec<Byte>,
    },
    WroteBuffer {
        buffer: BufferId,
        bytes: Vec<u8>,
    },
    ReadBuffer {
        buffer: BufferId,
        bytes: Vec<Byte>,
    },
    /// A write did nothing, because the register is read-only or its `write_when` does not hold.
    Ignored(Element),
    /// A burst stayed at one address, for want of auto-increment or of the burst flag.
    DidNotStep,
    /// A test had a simulated chip send a wrong checksum.
    ChecksumCorrupted,
    /// `obeyed` is `None` if the chip must be running, and that is not known.
    Command {
        id: usize,
        obeyed: Option<bool>,
    },
    PageSelected(u8),
    /// A read of the page register. `expected` is the selected page, if that is another one.
    ReadPage {
        page: Option<u8>,
        expected: Option<u8>,
    },
    ReadLock,
    Unlocked,
    Locked,
    /// Zeros that clock out an answer which nobody asked for.
    IdleClocks,
    /// A shift register got too few or too many bytes, and acted on the last that it held.
    Shifted,
    NotAcknowledged(u8),
    /// The transfer was for this other I2C address, or for these other address pins on SPI.
    OtherChip(u8),
    Unknown(Unknown),
    Violation(Violation),
}

/// Why the meaning of some bytes is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unknown {
    /// The capture began inside the transfer.
    Start,
    /// The capture ended before a shift register acted.
    End,
    /// An access to this address depends on a page that is not known.
    Page { address: usize },
    /// A change to this page needs an unlock, which may have come before the capture.
    Lock { page: u8 },
    /// A read names no address, and where the chip had got to is not known.
    Pointer,
    /// A read is the output of a command that was not seen.
    Command,
    /// What this address holds depends on a mode that is not known.
    Mode { address: usize },
    /// Whether a burst goes on to the next address is not known.
    AutoIncrement,
    /// Whether the `write_when` of this element holds is not known.
    Condition(Element),
    /// Nothing says whether the access to this address is a read or a write.
    Direction { address: usize },
}

impl From<Violation> for Event {
    fn from(violation: Violation) -> Self {
        Self::Violation(violation)
    }
}

impl Decoded {
    /// The bytes of `transfer`, with no events yet. On SPI the answer starts at `answer_start`.
    pub fn new(transfer: &Transfer, answer_start: usize) -> Self {
        let mut sent = transfer.sent.clone();
        let mut answer = Vec::new();
        if transfer.i2c.is_some() {
            answer.extend((0..transfer.received.len()).map(|index| transfer.received_byte(index)));
        } else {
            for index in answer_start..sent.len() {
                answer.push(transfer.received_byte(index));
            }
            sent.truncate(answer_start);
        }
        Self { sent, answer, status: None, events: Vec::new(), end: transfer.end }
    }

    /// A transfer whose bytes are given no meaning.
    pub fn undecoded(transfer: &Transfer, reason: Option<Event>) -> Self {
        let answer_start = match transfer.listening {
            Listening::From(first) => first,
            Listening::Unknown | Listening::Never => transfer.sent.len(),
        };
        let mut decoded = Self::new(transfer, answer_start);
        if let Some(reason) = reason {
            decoded.push(0, reason);
        }
        decoded
    }

    pub fn push(&mut self, chip: usize, event: impl Into<Event>) {
        self.events.push(ChipEvent { chip, event: event.into() });
    }

    pub fn violations(&self) -> impl Iterator<Item = &Violation> {
        self.events.iter().filter_map(|it| match &it.event {
            Event::Violation(violation) => Some(violation),
            _ => None,
        })
    }
}
