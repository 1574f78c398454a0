//! Booleans in one byte, which keeps a device's state in two words besides its shadows.

#[derive(Clone, Copy)]
pub enum Flag {
    /// A chain takes one header before all data, rather than one for each chip.
    OneHeader = 1,
    /// The shadows hold the values that the chip ought to have, rather than those last written.
    /// So a reset leaves them alone, and `modify` starts from them.
    Authoritative = 2,
    /// The last transfer on SPI or VSB failed or was dropped, and may not have ended.
    Unfinished = 4,
    /// A wait was dropped or never begun, so the chip may still be ignoring the bus.
    OwesWait = 8,
}

#[derive(Clone, Copy, Default)]
pub struct Flags(u8);

impl Flags {
    pub fn get(self, flag: Flag) -> bool {
        self.0 & flag as u8 != 0
    }

    pub fn set(&mut self, flag: Flag, on: bool) {
        if on {
            self.0 |= flag as u8;
        } else {
            self.0 &= !(flag as u8);
        }
    }
}
