//! Booleans in one byte, which keeps a device's state in two words besides its shadows.

/// The methods of `State` say what each means.
#[derive(Clone, Copy)]
pub enum Flag {
    /// A chain takes one header before all data, rather than one for each chip.
    OneHeader = 1,
    KeepsSettings = 2,
    TransferOpen = 4,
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
