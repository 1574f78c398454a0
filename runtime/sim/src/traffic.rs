//! The record of the bus, and how it prints.

use std::fmt::{self, Debug, Display, Formatter};
use std::sync::Arc;
use std::time::Duration;

use super::decoding::event::Decoded;
use super::decoding::map::Map;
use super::decoding::table::Bus;
use super::decoding::text::describe;
use super::decoding::transfer::Transfer;

/// What has crossed the bus. It prints as one line for each transfer: its bytes, then their meaning.
///
/// The chip sends what follows `<`.
///
/// ```text
/// [FE C5] unlock
/// [FD 01] page function
/// [51 80] global_current = { level: 0x80 }
/// [51 < 80] read global_current: { level: 0x80 }
/// ```
#[derive(Clone)]
pub struct Traffic {
    pub(crate) map: Arc<Map>,
    pub(crate) bus: Bus,
    pub(crate) is_chain: bool,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone)]
pub enum Entry {
    Transfer(Box<Recorded>),
    WaitNs(u64),
    Remark(String),
}

#[derive(Clone)]
pub struct Recorded {
    pub transfer: Transfer,
    pub decoded: Decoded,
    /// Those of I2C: one for each start and restart.
    pub address_bytes: usize,
    /// The last of those asks for a read.
    pub ends_in_read: bool,
}

impl Traffic {
    /// I2C transactions, chip-select periods, or runs of bytes before a latch pulse.
    pub fn transfers(&self) -> usize {
        self.decoded().count()
    }

    /// Bytes on the wire in either direction, I2C address bytes included.
    pub fn bytes(&self) -> usize {
        let mut total = 0;
        for entry in &self.entries {
            if let Entry::Transfer(recorded) = entry {
                let decoded = &recorded.decoded;
                total += recorded.address_bytes + decoded.sent.len() + decoded.answer.len();
            }
        }
        total
    }

    #[doc(hidden)]
    pub fn decoded(&self) -> impl Iterator<Item = &Decoded> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Transfer(recorded) => Some(&recorded.decoded),
            Entry::WaitNs(_) | Entry::Remark(_) => None,
        })
    }

    #[doc(hidden)]
    pub fn map(&self) -> &Map {
        &self.map
    }
}

impl Display for Traffic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for entry in &self.entries {
            match entry {
                Entry::Transfer(recorded) => {
                    let decoded = &recorded.decoded;
                    let meaning = describe::meaning(&self.map, decoded, self.is_chain);
                    let line = format!("{} {meaning}", describe::bytes(decoded));
                    writeln!(f, "{}", line.trim_end())?;
                }
                Entry::WaitNs(time) => writeln!(f, "wait {:?}", Duration::from_nanos(*time))?,
                Entry::Remark(text) => writeln!(f, "{text}")?,
            }
        }
        Ok(())
    }
}

impl Debug for Traffic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
