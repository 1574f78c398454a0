//! A transfer that has begun and not ended.

use super::super::decoding::event::Event;
use super::super::decoding::framing::answer_order::Reading;
use super::super::decoding::transfer::Transfer;

pub struct OpenTransfer {
    pub transfer: Transfer,
    /// I2C address bytes: one for each start and restart.
    pub address_bytes: usize,
    /// The last of those asks for a read.
    pub ends_in_read: bool,
    /// Its command was shown to the test before the answer, and is not shown again at the end.
    pub is_announced: bool,
    /// The bytes that it may still deliver, if it is to be cut.
    pub bytes_until_cut: Option<usize>,
    pub phase: Phase,
}

pub enum Phase {
    /// The chips are taking bytes in.
    Receiving,
    Answering(Reading),
    /// The chips give zeros from here on. The decoder will say why.
    Silent,
    /// The chips miss the whole transfer, for a reason that the decoder cannot see.
    Missed(Option<Event>),
}
