//! What a capture says of the voltage on each pin.

use super::pins::Pin;

/// A bit, or `None` where the capture does not say which it was.
pub type Bit = Option<bool>;

/// The level of every pin at one moment. Each is unknown until it is set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Levels {
    high: u8,
    known: u8,
}

impl Levels {
    pub fn get(self, pin: Pin) -> Bit {
        let mask = 1 << pin as u8;
        (self.known & mask != 0).then_some(self.high & mask != 0)
    }

    pub fn set(&mut self, pin: Pin, level: Bit) {
        let mask = 1 << pin as u8;
        self.high = if level == Some(true) { self.high | mask } else { self.high & !mask };
        self.known = if level.is_some() { self.known | mask } else { self.known & !mask };
    }

    pub fn is_high(self, pin: Pin) -> bool {
        self.get(pin) == Some(true)
    }

    pub fn is_low(self, pin: Pin) -> bool {
        self.get(pin) == Some(false)
    }
}

/// A level as a text format spells it.
#[derive(Clone, Copy)]
pub enum Symbol {
    Low,
    High,
    Undriven,
    Unknown,
}

impl Symbol {
    /// One of Verilog's four values, or of the nine of VHDL's `std_logic`.
    pub fn parse(letter: u8) -> Option<Self> {
        match letter.to_ascii_uppercase() {
            b'0' | b'L' => Some(Self::Low),
            b'1' | b'H' => Some(Self::High),
            b'Z' => Some(Self::Undriven),
            b'X' | b'U' | b'W' | b'-' => Some(Self::Unknown),
            _ => None,
        }
    }

    /// Its level on a pin that rests at `undriven`.
    pub fn level(self, undriven: Bit) -> Bit {
        match self {
            Self::Low => Some(false),
            Self::High => Some(true),
            Self::Undriven => undriven,
            Self::Unknown => None,
        }
    }
}

/// Bits on their way to a byte, the most significant first.
#[derive(Clone, Copy, Default)]
pub struct Shifter {
    bits: u8,
    unknown: u8,
}

impl Shifter {
    pub fn push(&mut self, bit: Bit) {
        self.bits = self.bits << 1 | u8::from(bit == Some(true));
        self.unknown = self.unknown << 1 | u8::from(bit.is_none());
    }

    /// The last eight bits, if all of them are known.
    pub fn byte(self) -> Option<u8> {
        (self.unknown == 0).then_some(self.bits)
    }
}
