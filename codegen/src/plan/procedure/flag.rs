//! Flags: what the driver has yet to do.

use crate::model::RegisterId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flag {
    /// A write of this register has begun, and its closing has not ended.
    Unfinished(RegisterId),
    /// Levels have been sent since the last latch, or are being sent.
    LatchDue,
    /// The chip may hold half of a level, so the latch has to wait.
    LatchHeld,
    /// A chip was shut down during the last latch, and may have ignored it.
    LatchMissed,
}
