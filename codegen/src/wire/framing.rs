//! Fills a pattern in, which gives the parts of one transfer.

use crc_any::CRCu8;

use super::transfer::{Byte, Part, Role};
use crate::model::{BusKind, Header};
use crate::plan::{
    Checksum, Coverage, Direction, HeaderBits, HeaderField, HeaderRole, Pattern, PatternPart,
};

/// The first byte of an I2C transfer to the chip at a 7-bit `address`.
pub fn i2c_address_byte(address: u8, direction: Direction) -> u8 {
    (address << 1) | u8::from(direction == Direction::Read)
}

/// A register address, and the number of its page if it is in one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub page: Option<u8>,
    pub address: u16,
}

/// The chips that a transfer goes to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chain {
    pub chips: usize,
    /// One header precedes the data of all chips. Otherwise each chip has its own.
    pub one_header: bool,
}

impl Chain {
    pub const SINGLE_CHIP: Self = Self { chips: 1, one_header: false };

    pub(super) fn headers(self) -> usize {
        if self.one_header { 1 } else { self.chips }
    }
}

/// Some bytes for each chip of a chain, the nearest to the controller first.
pub type PerChip = Vec<Vec<Byte>>;

/// What the header of one transfer says.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub header: Header,
    pub location: Location,
    /// The transfer covers more than one address.
    pub is_burst: bool,
}

impl Target {
    pub const BARE: Self = Self::single(Header::None, Location { page: None, address: 0 });

    pub const fn single(header: Header, location: Location) -> Self {
        Self { header, location, is_burst: false }
    }
}

/// How one driver is wired to its chips.
#[derive(Clone, Copy)]
pub(super) struct Wiring {
    pub kind: BusKind,
    pub chain: Chain,
    /// The I2C address, or else the bits that the straps set in the header.
    pub straps: u8,
}

impl Wiring {
    pub fn parts(
        self,
        pattern: &Pattern,
        target: Target,
        sent: &PerChip,
        answer: &PerChip,
    ) -> Vec<Part> {
        let header: Vec<_> =
            pattern.header().map(|field| self.header(field, target, sent)).collect();
        let mut parts = Vec::new();
        let mut rest = pattern.parts.iter().peekable();
        while let Some(part) = rest.next() {
            match *part {
                PatternPart::Status => {
                    parts.push(Part { role: Role::Status, bytes: Byte::unknown(1) })
                }
                PatternPart::Header(ref field) => parts.push(self.header(field, target, sent)),
                PatternPart::Skipped(count) => {
                    parts.push(Part { role: Role::Dummy, bytes: Byte::unknown(count as usize) });
                }
                PatternPart::Data(direction) => {
                    let of_words = rest.peek().and_then(|part| word_checksum(part));
                    let is_sent = direction == Direction::Write;
                    for (index, data) in
                        (if is_sent { sent } else { answer }).iter().rev().enumerate()
                    {
                        if is_sent && (1..self.chain.headers()).contains(&index) {
                            parts.extend(header.clone());
                        }
                        parts.extend(data_parts(direction, data, of_words));
                    }
                }
                PatternPart::Checksum(checksum) if checksum.covers == Coverage::Transfer => {
                    parts.push(checksum_part(checksum, &self.with_addresses(&parts)));
                }
                PatternPart::Checksum(_) => {}
            }
        }
        parts
    }

    fn header(self, field: &HeaderField, target: Target, sent: &PerChip) -> Part {
        let role = match field.role {
            HeaderRole::Command => Role::Command,
            HeaderRole::Address => Role::Address,
            HeaderRole::Control => Role::Control,
            HeaderRole::Opcode => Role::Opcode,
        };
        let Location { page, address } = target.location;
        let mut number = u32::from(field.fixed);
        for bits in &field.bits {
            number |= match *bits {
                HeaderBits::Address { lsb, width } => {
                    (u32::from(address) % (1 << width.unwrap_or(u16::BITS))) << lsb
                }
                HeaderBits::Page { lsb, unpaged } => u32::from(page.unwrap_or(unpaged)) << lsb,
                HeaderBits::Straps => self.straps.into(),
                HeaderBits::Burst(bits) if target.is_burst => bits.into(),
                HeaderBits::Burst(_) => 0,
                HeaderBits::Value => match sent[0][0] {
                    Byte::Known(value) => value.into(),
                    unknown => return Part { role, bytes: vec![unknown] },
                },
            };
        }
        let bytes = number.to_be_bytes();
        Part::known(role, &bytes[bytes.len() - field.bytes as usize..])
    }

    /// The bytes of `parts`. On I2C, each change of direction starts with the chip's address.
    fn with_addresses(self, parts: &[Part]) -> Vec<Byte> {
        let clocked: Vec<_> = parts.iter().filter(|part| part.role != Role::Status).collect();
        let mut bytes = Vec::new();
        for run in clocked.chunk_by(|a, b| a.role.is_from_chip() == b.role.is_from_chip()) {
            if self.kind == BusKind::I2c {
                let direction =
                    if run[0].role.is_from_chip() { Direction::Read } else { Direction::Write };
                bytes.push(Byte::Known(i2c_address_byte(self.straps, direction)));
            }
            bytes.extend(run.iter().flat_map(|part| &part.bytes));
        }
        bytes
    }
}

fn word_checksum(part: &PatternPart) -> Option<(Checksum, usize)> {
    match *part {
        PatternPart::Checksum(checksum @ Checksum { covers: Coverage::EachWord(bytes), .. }) => {
            Some((checksum, bytes as usize))
        }
        _ => None,
    }
}

fn data_parts(
    direction: Direction,
    data: &[Byte],
    of_words: Option<(Checksum, usize)>,
) -> Vec<Part> {
    let role = if direction == Direction::Write { Role::Data } else { Role::Answer };
    let mut parts = Vec::new();
    for word in data.chunks(of_words.map_or(usize::MAX, |(_, bytes)| bytes)) {
        parts.push(Part { role, bytes: word.to_vec() });
        parts.extend(of_words.map(|(checksum, _)| checksum_part(checksum, word)));
    }
    parts
}

/// The checksum of `covered`, which is unknown if any of those bytes is.
fn checksum_part(checksum: Checksum, covered: &[Byte]) -> Part {
    let is_sent = checksum.direction == Direction::Write;
    let role = if is_sent { Role::Checksum } else { Role::AnswerChecksum };
    let byte =
        Byte::values(covered).map_or(Byte::Unknown(0), |bytes| Byte::Known(crc(checksum, &bytes)));
    Part { role, bytes: vec![byte] }
}

fn crc(checksum: Checksum, bytes: &[u8]) -> u8 {
    let Checksum { polynomial, initial, final_xor, .. } = checksum;
    let mut crc = CRCu8::create_crc(polynomial, 8, initial, final_xor, false);
    crc.digest(bytes);
    crc.get_crc()
}
