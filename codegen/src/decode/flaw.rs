//! Accesses that are cut or damaged. A flaw spoils its own access, and no other.

use std::fmt::{self, Display, Formatter};

use super::access::Access;
use super::entry::Entry;
use super::follower::{Follower, add_undecoded_bracket};
use crate::capture::{Beginning, Ending};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    NoStart,
    NoEnd,
    Lost,
    ExtraBits(u8),
    UnknownAcknowledge,
}

impl Display for Flaw {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoStart => write!(f, "the capture lacks the start of this transfer"),
            Self::NoEnd => write!(f, "the capture lacks the end of this transfer"),
            Self::Lost => write!(f, "the analyzer lost track of this transfer"),
            Self::ExtraBits(1) => write!(f, "a bit is left over after the last byte"),
            Self::ExtraBits(bits) => write!(f, "{bits} bits are left over after the last byte"),
            Self::UnknownAcknowledge => write!(f, "the capture does not give every acknowledge"),
        }
    }
}

impl Follower {
    pub(super) fn flaw(&self, access: &Access) -> Option<Flaw> {
        let has_its_start = match access.beginning {
            Beginning::Seen => true,
            Beginning::Unsure => access.extra_bits == 0 && self.has_its_full_length(access),
            Beginning::Missing => false,
        };
        match access.ending {
            // No chip was listening, so what follows the address does not matter.
            _ if !access.is_acknowledged() && access.ending != Ending::Lost => None,
            _ if !has_its_start => Some(Flaw::NoStart),
            Ending::Lost => Some(Flaw::Lost),
            Ending::Seen if access.extra_bits > 0 => Some(Flaw::ExtraBits(access.extra_bits)),
            _ if access.has_unknown_acknowledge => Some(Flaw::UnknownAcknowledge),
            Ending::Missing => Some(Flaw::NoEnd),
            Ending::Seen => None,
        }
    }

    /// Takes from `access` what is still certain, and forgets what it may have changed.
    pub(super) fn take_flawed(&mut self, mut access: Access, flaw: Flaw, entry: &mut Entry) {
        let earlier_violations = entry.violations.len();
        let is_i2c_message =
            access.i2c.is_some() && matches!(flaw, Flaw::ExtraBits(_) | Flaw::UnknownAcknowledge);
        if flaw == Flaw::NoEnd {
            self.take_access(access, entry);
        } else if is_i2c_message && access.is_read {
            if access.is_off_by_one_clock() || access.has_unknown_acknowledge {
                access.received.fill(None);
            }
            self.take_access(access, entry);
            self.decoder.reset_bus_state();
        } else {
            add_undecoded_bracket(entry, &access);
            if is_i2c_message {
                self.forget_broken_write(access);
            } else {
                self.forget_everything();
            }
        }
        entry.remarks.push(format!("unknown: {flaw}"));
        entry.violations.truncate(earlier_violations);
    }

    /// Forgets what an I2C write may have changed, if the chip may not have taken all of it.
    fn forget_broken_write(&mut self, mut access: Access) {
        // With the clock before the stop, 7 bits can be a byte to the chip.
        if access.sent.is_empty() && access.extra_bits < 7 {
            return;
        }
        if access.is_off_by_one_clock() || access.first_refused.is_some() {
            self.forget_everything();
            return;
        }
        access.sent.push(None);
        self.forget_write(&access);
    }
}
