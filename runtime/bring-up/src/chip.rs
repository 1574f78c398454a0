//! What a description says about a chip, as far as bring-up needs it.

use std::fmt;

/// A chip, and the chains that its program was built for.
pub struct Chip {
    /// The part number.
    pub name: &'static str,
    /// At least one.
    pub buses: &'static [Bus],
    /// The program has code for every chain up to this length.
    pub longest_built_in_chain: usize,
    /// One more length that it has code for.
    pub long_chain: usize,
}

/// One way to reach a chip.
pub struct Bus {
    /// Which bus it is.
    pub kind: BusKind,
    /// The 7-bit I2C addresses that the chip can have, lowest first.
    pub addresses: &'static [u8],
    /// The SPI mode, 0 to 3.
    pub mode: u8,
    /// The fastest clock, if the description gives one.
    pub max_clock_hz: Option<u32>,
    /// Whether chips can be daisy-chained.
    pub chains: bool,
    /// Those that apply on this bus.
    pub assumptions: &'static [Assumption],
}

/// A kind of bus.
#[derive(Clone, Copy, PartialEq)]
pub enum BusKind {
    /// I2C.
    I2c,
    /// SPI with a chip select.
    Spi,
    /// SPI with a latch pulse in place of the chip select.
    Vsb,
}

impl fmt::Display for BusKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::I2c => "I2C",
            Self::Spi => "SPI",
            Self::Vsb => "VSB",
        })
    }
}

/// Something that a description takes to be so, with no proof.
pub struct Assumption {
    /// The item that it is about.
    pub place: &'static str,
    /// As the description has it.
    pub text: &'static str,
    /// The test that decides it.
    pub check: Check,
}

/// A test that bring-up makes.
#[derive(Clone, Copy)]
pub enum Check {
    /// No test covers the assumption.
    Nothing,
    /// The registers hold what the description says.
    ReadBack,
    /// Those with these names do.
    ReadBackOf(&'static [&'static str]),
    /// The registers read as described with exactly one of the two chain framings.
    ChainFraming,
    /// The dots light in the order in which they are walked.
    Picture,
}

/// A register that can be read. Its values are bytes in the order of the wire.
#[derive(Clone, Copy)]
pub struct Register {
    /// As the description has it.
    pub name: &'static str,
    /// Whether the most significant byte is the first on the wire.
    pub is_big_endian: bool,
    /// The bits that only the controller changes. It is as long as the register.
    pub mask: &'static [u8],
    /// What those bits hold after a reset, if that is known.
    pub power_on: Option<&'static [u8]>,
    /// What they hold after `Matrix::init`, if that is known.
    pub after_init: Option<&'static [u8]>,
}

/// The chain length in the variable `BRING_UP_CHAIN`, or 1 without it.
pub const fn chain_length(variable: Option<&str>) -> usize {
    let Some(text) = variable else { return 1 };
    match usize::from_str_radix(text, 10) {
        Ok(length @ 1..=64) => length,
        _ => panic!("BRING_UP_CHAIN must be a number from 1 to 64"),
    }
}
