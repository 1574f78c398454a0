//! What was read from a chip's registers, compared with its description.

use std::io::{self, Write};

use crate::chip::Register;

/// Distinct values that are printed for one register.
const MOST_SHOWN: usize = 4;

/// What `From` turns a register's value into.
pub trait RawBits {
    /// The bytes in the order of the wire.
    fn wire_bytes(self, register: &Register) -> Vec<u8>;
}

impl<const SIZE: usize> RawBits for [u8; SIZE] {
    fn wire_bytes(self, _: &Register) -> Vec<u8> {
        self.to_vec()
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl RawBits for $integer {
            fn wire_bytes(self, register: &Register) -> Vec<u8> {
                let mut bytes = self.to_le_bytes().to_vec();
                bytes.truncate(register.mask.len());
                if register.is_big_endian {
                    bytes.reverse();
                }
                bytes
            }
        }
    )*};
}

integers!(u8, u16, u32, u64);

#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    PowerOn,
    AfterInit,
}

/// What was read at one moment.
pub struct Readings {
    moment: Moment,
    registers: Vec<Reading>,
}

pub struct Reading {
    pub name: &'static str,
    mask: &'static [u8],
    expected: Option<&'static [u8]>,
    /// One for each element and each chip of a chain.
    values: Vec<Vec<u8>>,
}

/// What the readings say about the bus, from the most to the least telling.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    AsDescribed,
    /// As described, but so they would be with the bits of each byte in reverse order.
    Symmetric,
    /// As described, once this is undone.
    Reordered(Reordering),
    Different,
    /// As described, but so they would be on a data line that is stuck.
    Featureless,
    /// Every byte is this one.
    Silent(u8),
    /// The chip has no setting that can be read and has a known value.
    NothingToCompare,
}

impl Finding {
    /// Whether a chip has answered, and with the right values.
    pub fn is_an_answer(self) -> bool {
        matches!(self, Self::AsDescribed | Self::Symmetric)
    }

    /// Whether a chip has answered with wrong values.
    pub fn is_wrong(self) -> bool {
        matches!(self, Self::Reordered(_) | Self::Different)
    }
}

/// What comes in reverse order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reordering {
    BitsOfRegister,
    BitsOfByte,
    Bytes,
}

impl Reordering {
    const ALL: [Self; 3] = [Self::BitsOfRegister, Self::BitsOfByte, Self::Bytes];

    pub fn describe(self) -> &'static str {
        match self {
            Self::BitsOfRegister => "the bits of each register come in reverse order",
            Self::BitsOfByte => "the bits of each byte come in reverse order",
            Self::Bytes => "the bytes of each register come in reverse order",
        }
    }

    fn undo(self, bytes: &[u8]) -> Vec<u8> {
        match self {
            Self::BitsOfRegister => bytes.iter().rev().map(|byte| byte.reverse_bits()).collect(),
            Self::BitsOfByte => bytes.iter().map(|byte| byte.reverse_bits()).collect(),
            Self::Bytes => bytes.iter().rev().copied().collect(),
        }
    }
}

impl Reading {
    pub fn is_as_described(&self) -> bool {
        self.values.iter().all(|value| self.is_expected(value))
    }

    fn is_expected(&self, value: &[u8]) -> bool {
        let Some(expected) = self.expected else { return true };
        (0..value.len()).all(|index| (value[index] ^ expected[index]) & self.mask[index] == 0)
    }

    /// The values, with equal neighbours counted.
    fn summary(&self) -> String {
        let mut runs = Vec::new();
        for run in self.values.chunk_by(PartialEq::eq) {
            if runs.len() == MOST_SHOWN {
                runs.push("...".to_owned());
                break;
            }
            runs.push(match run.len() {
                1 => hex(&run[0]),
                count => format!("{} (x{count})", hex(&run[0])),
            });
        }
        runs.join(", ")
    }
}

impl Readings {
    pub(crate) fn new(moment: Moment) -> Self {
        Self { moment, registers: Vec::new() }
    }

    /// Records a register, or one more element of the last one, with a value for each chip.
    pub fn add<const N: usize>(&mut self, register: &Register, values: [impl RawBits; N]) {
        let values = values.map(|value| value.wire_bytes(register));
        if let Some(last) = self.registers.last_mut().filter(|last| last.name == register.name) {
            last.values.extend(values);
            return;
        }
        let expected = match self.moment {
            Moment::PowerOn => register.power_on,
            Moment::AfterInit => register.after_init,
        };
        let Register { name, mask, .. } = *register;
        self.registers.push(Reading { name, mask, expected, values: values.into() });
    }

    /// The registers whose values are known.
    pub(crate) fn compared(&self) -> impl Iterator<Item = &Reading> {
        self.registers.iter().filter(|reading| reading.expected.is_some())
    }

    pub(crate) fn finding(&self) -> Finding {
        if self.compared().next().is_none() {
            return Finding::NothingToCompare;
        }
        let is_as_described = self.compared().all(Reading::is_as_described);
        match self.stuck_level() {
            Some(_) if is_as_described => Finding::Featureless,
            Some(level) => Finding::Silent(level),
            None if !is_as_described => {
                let found = Reordering::ALL.into_iter().find(|&reordering| self.fit(reordering));
                found.map_or(Finding::Different, Finding::Reordered)
            }
            None if self.fit(Reordering::BitsOfByte) => Finding::Symmetric,
            None => Finding::AsDescribed,
        }
    }

    /// The one byte that was read, if a data line that is stuck would give it.
    fn stuck_level(&self) -> Option<u8> {
        let bytes = || self.compared().flat_map(|reading| reading.values.iter().flatten());
        [0x00, 0xFF].into_iter().find(|level| bytes().all(|byte| byte == level))
    }

    /// Whether the values are as described once `reordering` is undone.
    fn fit(&self, reordering: Reordering) -> bool {
        self.compared().all(|reading| {
            reading.values.iter().all(|value| reading.is_expected(&reordering.undo(value)))
        })
    }

    pub(crate) fn print(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let readings: Vec<&Reading> = match self.moment {
            Moment::PowerOn => self.registers.iter().collect(),
            Moment::AfterInit => self.compared().collect(),
        };
        let Some(width) = readings.iter().map(|reading| reading.name.len()).max() else {
            return writeln!(out, "\n{title}: the chip has nothing to read.");
        };
        writeln!(out, "\n{title}")?;
        for reading in readings {
            let remark = match reading.expected {
                None => String::new(),
                Some(_) if reading.is_as_described() => "  ok".to_owned(),
                Some(expected) => format!("  EXPECTED {}", hex(expected)),
            };
            writeln!(out, "  {:width$}  {}{remark}", reading.name, reading.summary())?;
        }
        Ok(())
    }
}

fn hex(bytes: &[u8]) -> String {
    let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    bytes.join(" ")
}
