//! The one way in which transfers are written down. The alternate form, `{:#}`, shortens no runs.

use std::fmt::{self, Display, Formatter};

use super::transfer::{Byte, Event, Traffic, Transfer};

/// A longer run of one byte is written with its length.
const LONGEST_SPELT_RUN: usize = 6;

impl Display for Byte {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(byte) => write!(f, "{byte:02X}"),
            Self::Unknown(_) => f.write_str("??"),
        }
    }
}

impl Display for Transfer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut words = Vec::new();
        let mut chip_is_sending = false;
        for part in self.clocked_parts() {
            if part.role.is_from_chip() && !chip_is_sending {
                words.push("<".to_owned());
                chip_is_sending = true;
            }
            let bytes: Vec<String> = part.bytes.iter().map(Byte::to_string).collect();
            for run in bytes.chunk_by(PartialEq::eq) {
                if run.len() > LONGEST_SPELT_RUN && !f.alternate() {
                    words.push(format!("{}×{}", run[0], run.len()));
                } else {
                    words.extend_from_slice(run);
                }
            }
        }
        write!(f, "[{}]", words.join(" "))
    }
}

impl Display for Event {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Transfer(transfer) => transfer.fmt(f),
            Self::WaitUs(time) if time.is_multiple_of(1000) => write!(f, "{}ms", time / 1000),
            Self::WaitUs(time) => write!(f, "{time}us"),
        }
    }
}

impl Display for Traffic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, event) in self.events.iter().enumerate() {
            if index > 0 {
                f.write_str(" ")?;
            }
            event.fmt(f)?;
        }
        Ok(())
    }
}
